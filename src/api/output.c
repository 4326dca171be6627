#include "api/output.h"

static ssm_output *output_new(const ssm_context *context)
{
    ssm_output *output = context->allocator(NULL, sizeof *output, context->allocator_user);
    if (!output) {
        context_report_no_memory(context);
        return NULL;
    }
    *output = (ssm_output){.destination.descriptor = -1};
    job_begin(&output->job, context);
    return output;
}

void ssm_output_discard(ssm_output *output)
{
    if (!output)
        return;
    const ssm_context *context = output->job.context;
    destination_close(&output->destination);
    job_end(&output->job);
    context->allocator(output, 0, context->allocator_user);
}

static void open_destination(Job *job, ssm_output *output)
{
    Sink *sink = &output->sink;
    const char *path = sink->name && strcmp(sink->name, "-") != 0 ? sink->name : NULL;
    job->file = sink->name = path ? arena_text(job->arena, path, strlen(path)) : "standard output";
    sink->write = destination_write;
    sink->user = &output->destination;
    int error = destination_open(&output->destination, path);
    if (error)
        job_fail(job, 0, "cannot write: %s", strerror(error));
}

static void prepare(Job *job, void *argument)
{
    ssm_output *output = argument;
    output->sink.buffer = arena_alloc_unzeroed(job->arena, SINK_BUFFER_SIZE, 1);
    if (!output->sink.write)
        open_destination(job, output);
    output->stylesheet = xslt_intercept(job, &output->sink);
    if (output->stylesheet && destination_replaces(&output->destination, xslt_path(output->stylesheet)))
        job_fail(job, 0, "the output is also an input; name another file");
}

static ssm_status open_with(const ssm_context *context, Sink sink, ssm_output **output)
{
    *output = output_new(context);
    if (!*output)
        return SSM_FAILED;
    (*output)->sink = sink;
    ssm_status status = job_run(&(*output)->job, prepare, *output);
    if (status != SSM_OK) {
        ssm_output_discard(*output);
        *output = NULL;
    }
    return status;
}

ssm_status ssm_output_open(ssm_context *context, const char *path, ssm_output **output)
{
    return open_with(context, (Sink){.name = path}, output);
}

ssm_status ssm_output_open_handler(ssm_context *context, ssm_write_handler *handler, void *user,
                                   ssm_output **output)
{
    return open_with(context, (Sink){.write = handler, .user = user}, output);
}

static void commit(Job *job, void *argument)
{
    ssm_output *output = argument;
    if (output->has_failed)
        job_fail(job, 0, "the output is not whole, so it is not kept");
    output->sink.job = job;
    if (output->sink.trailer)
        sink_text(&output->sink, output->sink.trailer);
    sink_flush(&output->sink);
    if (output->stylesheet)
        xslt_finish(job, output->stylesheet, &output->sink);
    int error = destination_commit(&output->destination);
    if (error)
        job_fail(job, 0, "cannot write: %s", strerror(error));
}

ssm_status ssm_output_commit(ssm_output *output)
{
    ssm_status status = job_run(&output->job, commit, output);
    ssm_output_discard(output);
    return status;
}

bool ssm_output_replaces(const ssm_output *output, const char *path)
{
    return destination_replaces(&output->destination, path);
}

bool ssm_output_is_empty(const ssm_output *output)
{
    return sink_is_empty(&output->sink);
}

bool ssm_output_is_whole(const ssm_output *output)
{
    return !output->has_failed;
}

typedef struct {
    ssm_output *output;
    const char *input;
    SinkWork *work;
    void *argument;
    bool is_done;
} Writing;

static void write_to_output(Job *job, void *argument)
{
    Writing *writing = argument;
    ssm_output *output = writing->output;
    if (writing->input && destination_replaces(&output->destination, writing->input)) {
        output->has_failed = true;
        job_fail(job, 0, "the output '%s' is the input itself; name another file", output->sink.name);
    }
    output->sink.job = job;
    writing->work(job, &output->sink, writing->argument);
    writing->is_done = true;
}

ssm_status output_run(Job *job, ssm_output *output, const char *input, SinkWork *work, void *argument)
{
    Sink before = output->sink;
    Writing writing = {output, input, work, argument, false};
    ssm_status status = job_run(job, write_to_output, &writing);
    if (writing.is_done)
        return status;
    if (output->sink.flushed == before.flushed)
        output->sink = before;
    else
        output->has_failed = true;
    return status;
}
