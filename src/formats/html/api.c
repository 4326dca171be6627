#include "api/document.h"
#include "base/options.h"
#include "formats/html/scene.h"
#include "plan/planner.h"

/* A larger part can take minutes to plan, which nobody expects of a viewer. */
enum { MOST_FACES_PLANNED = 250 };

/* 0 unless the model has exactly one solid. */
static Index faces_of_only_solid(const Model *model)
{
    Index solids = 0, faces = 0;
    for (Index i = 0; i < model->parts.count; i++)
        if (model->parts.items[i].brep.closed) {
            solids++;
            faces = model->parts.items[i].brep.faces.count;
        }
    return solids == 1 ? faces : 0;
}

static void plan(Job *job, void *model)
{
    plan_make(job, model);
}

/* The page is worth having without toolpaths, and it lists what they leave uncut. */
static void try_to_plan(Job *job, Model *model)
{
    Index faces = faces_of_only_solid(model);
    if (faces > MOST_FACES_PLANNED)
        job_warn(
            job, 0,
            "the page has no toolpaths, as the part has over %d faces; pipe step2ap238 into it to see them",
            MOST_FACES_PLANNED);
    if (!faces || faces > MOST_FACES_PLANNED)
        return;
    const char *part_file = job->file;
    job->expects_loss = true;
    bool planned = job_try(job, plan, model);
    job->expects_loss = false;
    if (planned)
        return;
    if (job->failure.is_fatal || job->failure.status == SSM_USAGE || job->failure.file != part_file)
        job_rethrow(job);
    model->plan = NULL;
    job_warn(job, 0, "the page has no toolpaths: %s", job->failure.text);
}

static void write_html(Job *job, Model *model, Sink *sink)
{
    if (model->parts.count || !model->plan)
        document_recognize(job, model);
    bool is_picture = option_is_set(job, "svg");
    if (!is_picture && !model->plan && !option_is_set(job, "no-plan"))
        try_to_plan(job, model);
    Scene scene = scene_build(job, model);
    if (is_picture)
        picture_write(job, &scene, sink);
    else
        page_write(job, &scene, sink);
}

ssm_status ssm_write_html(ssm_document *document, ssm_output *output)
{
    return document_write(document, output, write_html);
}
