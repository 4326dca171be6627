/* libxml2 and libxslt allocate for themselves. When that fails, the result is an error, never other output.
 */
#include "support.h"

#include <libxml/xmlmemory.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ALLOCATIONS_FAILED = 80 };

typedef struct {
    long allocations;
    ssm_status status;
    uint64_t digest;
    bool says_memory;
} Outcome;

static long failing_allocation;
static Outcome outcome;

static void *reallocate(void *block, size_t size)
{
    return ++outcome.allocations == failing_allocation ? NULL : realloc(block, size);
}

static void *allocate(size_t size)
{
    return reallocate(NULL, size);
}

static char *duplicate(const char *text)
{
    char *copy = allocate(strlen(text) + 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

static int take_bytes(const void *bytes, size_t size, void *user)
{
    (void)user;
    outcome.digest = hash_mix(outcome.digest, hash_bytes(bytes, size));
    return 0;
}

static void take_message(const ssm_message *message, void *user)
{
    (void)user;
    outcome.says_memory |= strcmp(message->text, "out of memory") == 0;
}

static ssm_status write_xml(const char *path, const char *stylesheet)
{
    ssm_context *context = ssm_context_new();
    ssm_on_message(context, take_message, NULL);
    ssm_output *output;
    if ((stylesheet && ssm_set_option(context, "xslt", stylesheet) != SSM_OK) ||
        ssm_output_open_handler(context, take_bytes, NULL, &output) != SSM_OK)
        return SSM_USAGE;
    ssm_status status = ssm_step_to_xml(context, path, output);
    return status == SSM_OK ? ssm_output_commit(output) : status;
}

/* In a process of its own, since libxslt is of no use after it has lacked memory. */
static Outcome run_trial(const char *path, const char *stylesheet, long failing)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        xmlInitParser();
        xmlMemSetup(free, allocate, reallocate, duplicate);
        failing_allocation = failing;
        outcome.status = write_xml(path, stylesheet);
        _exit(write(ends[1], &outcome, sizeof outcome) != sizeof outcome);
    }
    close(ends[1]);
    Outcome result;
    ssize_t size = read(ends[0], &result, sizeof result);
    close(ends[0]);
    assert_int_equal(waitpid(child, NULL, 0), child);
    if (size != sizeof result)
        fail_msg("the process died when allocation %ld failed", failing);
    return result;
}

static void fail_allocations(const char *path, const char *stylesheet)
{
    Outcome clean = run_trial(path, stylesheet, 0);
    assert_int_equal(clean.status, SSM_OK);
    long step = getenv("STEPSMITH_EVERY_FAULT") ? 1 : clean.allocations / MOST_ALLOCATIONS_FAILED + 1,
         errors = 0;
    for (long failing = 1; failing <= clean.allocations; failing += step) {
        Outcome trial = run_trial(path, stylesheet, failing);
        errors += trial.status == SSM_FAILED;
        if (trial.status == SSM_OK ? trial.digest != clean.digest : !trial.says_memory)
            fail_msg("allocation %ld failed, with status %d", failing, trial.status);
    }
    assert_true(errors > 0);
}

static void writing_xml(Job *job)
{
    fail_allocations(test_path(job, "data/one-hole-block.stp"), NULL);
}

static void applying_a_stylesheet(Job *job)
{
    fail_allocations(test_path(job, "xml/data/kinds.stp"), test_path(job, "../xslt/product-summary.xsl"));
}

int main(void)
{
    setenv("SOURCE_DATE_EPOCH", "0", 1);
    const struct CMUnitTest tests[] = {job_test(writing_xml), job_test(applying_a_stylesheet)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
