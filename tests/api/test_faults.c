/* Each allocation fails in turn, and each write: the call must fail with a message, and leak nothing. */
#include "support.h"

#include <errno.h>
#include <locale.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/input.h"

/* Past this many allocations, evenly spread ones fail, unless STEPSMITH_EVERY_FAULT is set. */
enum { MOST_ALLOCATIONS_FAILED = 40 };

typedef struct {
    const char *input;         /* below tests/, unless it begins with a slash */
    const char *options[3][2]; /* names and values */
    ssm_status (*write_document)(ssm_document *document, ssm_output *output);
    ssm_status (*write_file)(ssm_context *context, const char *path, ssm_output *output);
    Input bytes; /* if set, they are read in place of the file */
} Task;

typedef struct {
    long failing_allocation, failing_write; /* counted from 1 */
    atomic_long allocations, live_blocks;
    long writes, errors;
    uint64_t digest; /* of the bytes written */
    bool says_memory, says_disk;
} Trial;

static void *allocate(void *block, size_t size, void *user)
{
    Trial *trial = user;
    if (!size) {
        trial->live_blocks -= block != NULL;
        free(block);
        return NULL;
    }
    if (++trial->allocations == trial->failing_allocation)
        return NULL;
    trial->live_blocks += block == NULL;
    return realloc(block, size);
}

static int take_bytes(const void *bytes, size_t size, void *user)
{
    Trial *trial = user;
    trial->digest = hash_mix(trial->digest, hash_bytes(bytes, size));
    return ++trial->writes == trial->failing_write ? ENOSPC : 0;
}

static void take_message(const ssm_message *message, void *user)
{
    Trial *trial = user;
    trial->errors += message->severity == SSM_ERROR;
    trial->says_memory |= strstr(message->text, "out of memory") != NULL;
    trial->says_disk |= strstr(message->text, "No space left") != NULL;
}

static bool has_result(ssm_status status)
{
    return status == SSM_OK || status == SSM_INCOMPLETE;
}

static ssm_status convert(ssm_context *context, const Task *task, const char *path, ssm_output *output)
{
    if (task->write_file)
        return task->write_file(context, path, output);
    ssm_document *document;
    ssm_status status = task->bytes.size
                            ? ssm_read_memory(context, path, task->bytes.bytes, task->bytes.size, &document)
                            : ssm_read_file(context, path, &document);
    if (document)
        status = task->write_document(document, output);
    ssm_document_free(document);
    return status;
}

static ssm_status set_options(ssm_context *context, const Task *task)
{
    ssm_status status = SSM_OK;
    for (size_t i = 0; i < COUNT_OF(task->options) && task->options[i][0] && status == SSM_OK; i++)
        status = ssm_set_option(context, task->options[i][0], task->options[i][1]);
    return status;
}

static ssm_status run_trial(const Task *task, const char *path, Trial *trial)
{
    ssm_context *context = ssm_context_new_with(allocate, trial);
    assert_non_null(context);
    ssm_on_message(context, take_message, trial);
    ssm_output *output = NULL;
    ssm_status status = set_options(context, task);
    if (status == SSM_OK)
        status = ssm_output_open_handler(context, take_bytes, trial, &output);
    if (status == SSM_OK)
        status = convert(context, task, path, output);
    if (has_result(status))
        status = ssm_output_commit(output);
    else
        ssm_output_discard(output);
    ssm_context_free(context);
    assert_int_equal(trial->live_blocks, 0);
    return status;
}

static void fail_allocations(const Task *task, const char *path, const Trial *clean)
{
    long step = getenv("STEPSMITH_EVERY_FAULT") ? 1 : clean->allocations / MOST_ALLOCATIONS_FAILED + 1;
    /* The first is the context's own, which has no way to report. */
    for (long failing = 2; failing <= clean->allocations; failing += step) {
        Trial trial = {.failing_allocation = failing};
        ssm_status status = run_trial(task, path, &trial);
        /* Threads share the work differently each time, so a run may need fewer allocations. */
        bool is_right = trial.allocations < failing
                            ? status == SSM_OK && trial.digest == clean->digest
                            : status == SSM_FAILED && trial.says_memory && trial.errors == 1;
        if (!is_right)
            fail_msg("%s: allocation %ld failed, with status %d and %ld errors", path, failing, status,
                     trial.errors);
    }
}

static void survives_faults(Task task, const char *path)
{
    Trial clean = {0};
    assert_int_equal(run_trial(&task, path, &clean), SSM_OK);
    assert_true(clean.writes > 0);
    fail_allocations(&task, path, &clean);
    for (long failing = 1; failing <= clean.writes; failing++) {
        Trial trial = {.failing_write = failing};
        assert_int_equal(run_trial(&task, path, &trial), SSM_FAILED);
        assert_true(trial.says_disk);
        assert_int_equal(trial.writes, failing);
    }
}

static void ignores_the_locale(Task task, const char *path)
{
    Trial plain = {0}, localized = {0};
    assert_int_equal(run_trial(&task, path, &plain), SSM_OK);
    assert_non_null(setlocale(LC_ALL, ""));
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_int_equal(run_trial(&task, path, &localized), SSM_OK);
    setlocale(LC_ALL, "C");
    assert_int_equal(localized.digest, plain.digest);
}

/* locale.sh runs this program with the variable set, under a locale whose decimal sign is a comma. */
static void try_task(Job *job, Task task)
{
    const char *path = *task.input == '/' ? task.input : test_path(job, task.input);
    if (getenv("STEPSMITH_DECIMAL_COMMA"))
        ignores_the_locale(task, path);
    else
        survives_faults(task, path);
}

static ssm_status plan_and_post(ssm_document *document, ssm_output *output)
{
    ssm_status status = ssm_plan(document);
    return has_result(status) ? ssm_write_nc(document, output) : status;
}

static void iges_to_step(Job *job)
{
    try_task(job, (Task){"../examples/bracket.igs", .write_document = ssm_write_step});
}

static void step_to_ap224(Job *job)
{
    try_task(job, (Task){"data/four-feature-block.stp", .write_document = ssm_write_ap224});
}

static void step_to_reports(Job *job)
{
    try_task(job, (Task){"data/two-sided-shaft.stp",
                         {{"interpretations"}},
                         .write_document = ssm_write_feature_report});
    try_task(job, (Task){"data/grooved-shaft.stp", {{"json"}}, .write_document = ssm_write_plan_report});
}

static void step_to_programs(Job *job)
{
    try_task(job, (Task){"data/one-hole-block.stp", .write_document = ssm_write_ap238});
    try_task(job, (Task){"data/three-shoulder-shaft.stp", .write_document = plan_and_post});
}

static void step_to_page(Job *job)
{
    try_task(job, (Task){"data/grooved-shaft.stp", .write_document = ssm_write_html});
}

static void step_to_picture(Job *job)
{
    try_task(job, (Task){"data/slotted-plate.stp", {{"svg"}}, .write_document = ssm_write_html});
}

static void plans_with_tool_libraries(Job *job)
{
    const char *const libraries[] = {"tooling/shop.csv", "tooling/shop.tbl"};
    for (size_t i = 0; i < COUNT_OF(libraries); i++)
        try_task(job, (Task){"data/one-hole-block.stp",
                             {{"tools", test_path(job, libraries[i])}, {"tolerance", "0.05"}, {"csv"}},
                             .write_document = ssm_write_plan_report});
}

static void remove_file(void *path)
{
    unlink(path);
}

/* What the task writes, as a file that lasts as long as the test. */
static const char *result_of(Job *job, Task task)
{
    char *path = arena_format(job->arena, "/tmp/stepsmith-XXXXXX");
    assert_int_equal(close(mkstemp(path)), 0);
    job_defer(job, remove_file, path);
    ssm_context *context = ssm_context_new();
    ssm_output *output;
    assert_int_equal(set_options(context, &task), SSM_OK);
    assert_int_equal(ssm_output_open(context, path, &output), SSM_OK);
    assert_int_equal(convert(context, &task, test_path(job, task.input), output), SSM_OK);
    assert_int_equal(ssm_output_commit(output), SSM_OK);
    ssm_context_free(context);
    return path;
}

static void reads_stated_features_and_plans(Job *job)
{
    try_task(job, (Task){"ap224/data/format-1.224.gz",
                         {{"xml"}, {"topology"}},
                         .write_document = ssm_write_feature_report});
    const char *plan = result_of(job, (Task){"data/three-hole-plate.stp", .write_document = ssm_write_ap238});
    const char *const posts[] = {"linuxcnc", "fanuc", "grbl", "maho"};
    for (size_t i = 0; i < COUNT_OF(posts); i++)
        try_task(job, (Task){plan, {{"post", posts[i]}}, .write_document = ssm_write_nc});
    try_task(job, (Task){"ap238/data/format-1.238.gz", .write_document = ssm_write_html});
}

static ssm_status recognize_and_write(ssm_document *document, ssm_output *output)
{
    ssm_status status = ssm_recognize(document);
    return has_result(status) ? ssm_write_ap224(document, output) : status;
}

static void reads_archives_and_memory(Job *job)
{
    try_task(job, (Task){"api/block.zip", {{"schema", "ap242"}}, .write_document = ssm_write_step});
    try_task(job, (Task){"block",
                         {{"stock", "+0.5"}},
                         .write_document = recognize_and_write,
                         .bytes = input_load(job, job->arena, test_path(job, "data/one-hole-block.stp"))});
}

static void applies_stylesheets(Job *job)
{
    try_task(job, (Task){"data/three-hole-plate.stp",
                         {{"xslt", test_path(job, "../xslt/hole-table.xsl")}},
                         .write_document = ssm_write_feature_report});
}

static void step_to_xml_and_back(Job *job)
{
    const char *schema = test_path(job, "xml/data/kinds.exp");
    const Task tasks[] = {{"data/one-hole-block.stp", .write_file = ssm_step_to_xml},
                          {"ap224/data/format-1.224.gz", {{"terse"}}, .write_file = ssm_step_to_xml},
                          {"xml/data/kinds.stp", {{"express", schema}}, .write_file = ssm_step_to_xml}};
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        try_task(job, tasks[i]);
        Task back = tasks[i];
        back.input = result_of(job, tasks[i]);
        back.write_file = ssm_xml_to_step;
        try_task(job, back);
    }
    try_task(job,
             (Task){"xml/data/kinds.stp", {{"express", schema}, {"xsd"}}, .write_file = ssm_step_to_xml});
}

static void checks(Job *job)
{
    try_task(job, (Task){"ap224/data/format-1.224.gz", {{"json"}}, .write_file = ssm_check});
    try_task(job, (Task){"iges/data/block-brep.igs.gz", .write_file = ssm_check});
    try_task(
        job,
        (Task){"api/rules.stp", {{"express", test_path(job, "api/rules.exp")}}, .write_file = ssm_check});
}

int main(void)
{
    setenv("SOURCE_DATE_EPOCH", "0", 1);
    const struct CMUnitTest tests[] = {
        job_test(iges_to_step),
        job_test(step_to_ap224),
        job_test(step_to_reports),
        job_test(step_to_programs),
        job_test(step_to_page),
        job_test(step_to_picture),
        job_test(plans_with_tool_libraries),
        job_test(reads_stated_features_and_plans),
        job_test(reads_archives_and_memory),
        job_test(applies_stylesheets),
        job_test(step_to_xml_and_back),
        job_test(checks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
