#include "support.h"

#include <sched.h>

#include "base/parallel.h"

static void count_release(void *resource)
{
    ++*(int *)resource;
}

static void hold_and_fail(Job *job, void *releases)
{
    job_defer(job, count_release, releases);
    job_fail(job, 7, "bad %s", "name\n\033[2J");
}

static void a_failure_releases_what_was_deferred(Job *job)
{
    int releases = 0;
    assert_fails(job, hold_and_fail, &releases, "bad name??[2J");
    assert_int_equal(releases, 1);
    assert_int_equal(job->failure.line, 7);
    job_defer(job, count_release, &releases);
    job_release(job, &releases);
    assert_int_equal(releases, 2);
}

enum { PIECES = 500 };

static void name_piece(Job *worker, Index index, void *names)
{
    ((const char **)names)[index] = arena_format(worker->arena, "%u", index);
    if (index % 200 == 0)
        job_lose(worker, 0, "piece %u", index);
}

static void workers_results_and_messages_come_in_order(Job *job)
{
    test_set_option(job, "threads", "5");
    const char *names[PIECES];
    parallel_for(job, PIECES, 1, name_piece, names);
    for (Index i = 0; i < PIECES; i++)
        assert_string_equal(names[i], arena_format(job->arena, "%u", i));
    assert_string_equal(test_messages(job), "piece 0\npiece 200\npiece 400\n");
    assert_true(job->incomplete);
}

static void fail_late_pieces(Job *worker, Index index, void *argument)
{
    (void)argument;
    if (index >= 123)
        job_fail(worker, 0, "piece %u.", index);
}

static void run_failing_pieces(Job *job, void *argument)
{
    parallel_for(job, PIECES, 1, fail_late_pieces, argument);
}

static void the_first_failure_wins(Job *job)
{
    test_set_option(job, "threads", "8");
    for (int run = 0; run < 20; run++)
        assert_fails(job, run_failing_pieces, NULL, "piece 123.");
}

static void note_cores(Job *worker, Index index, void *cores)
{
    (void)worker;
    sched_getaffinity(0, sizeof(cpu_set_t), &((cpu_set_t *)cores)[index]);
}

/* Such short work lets threads end at every stage of being moved. */
static void no_thread_stays_bound_to_a_core(Job *job)
{
    test_set_option(job, "threads", "4");
    cpu_set_t before, cores[16];
    assert_int_equal(sched_getaffinity(0, sizeof before, &before), 0);
    for (int run = 0; run < 300; run++) {
        parallel_for(job, COUNT_OF(cores), 1, note_cores, cores);
        for (Index i = 0; i < COUNT_OF(cores); i++)
            assert_true(CPU_EQUAL(&cores[i], &before));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(a_failure_releases_what_was_deferred), job_test(workers_results_and_messages_come_in_order),
        job_test(the_first_failure_wins), job_test(no_thread_stays_bound_to_a_core)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
