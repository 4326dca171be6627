/* GEOS allocates with C++'s operator new, which this program replaces so that it can fail. */
#include "support.h"

#include <dlfcn.h>

#include "toolpath/shadow.h"

static int allocations_left = -1;

void *failing_new(size_t size) __asm__("_Znwm") __attribute__((visibility("default")));

void *failing_new(size_t size)
{
    static void *(*usual_new)(size_t);
    if (!usual_new)
        *(void **)&usual_new = dlsym(RTLD_NEXT, "_Znwm");
    return usual_new(allocations_left >= 0 && allocations_left-- == 0 ? PTRDIFF_MAX : size);
}

static void shade_two_roofs(Job *job, void *shadow)
{
    Roof roofs[] = {{.corners = {{0, 0, 1}, {4, 0, 1}, {0, 4, 1}}},
                    {.corners = {{1, 1, 1}, {5, 1, 1}, {1, 5, 1}}}};
    shadow_deepen(job->arena, shadow, &(RoofArray){roofs, COUNT_OF(roofs), COUNT_OF(roofs)}, 0, 2);
}

static void a_lack_of_memory_in_geos_is_called_that(Job *job)
{
    Shadow whole = {0};
    shade_two_roofs(job, &whole);
    assert_int_equal(whole.count, 1);
    assert_int_equal(whole.items[0].count, 7);
    /* The first makes GEOS's context, where it catches nothing. */
    for (int trial = 1;; trial++) {
        Shadow shadow = {0};
        allocations_left = trial;
        bool is_done = job_try(job, shade_two_roofs, &shadow), has_failed = allocations_left < 0;
        allocations_left = -1;
        if (!has_failed) {
            assert_true(is_done && trial > 100);
            return;
        }
        assert_false(is_done);
        assert_string_equal(job->failure.text, "out of memory");
    }
}

int main(void)
{
#ifdef __SANITIZE_ADDRESS__
    return 77; /* Automake's "skipped": the sanitizer's operator new does not throw */
#endif
    const struct CMUnitTest tests[] = {job_test(a_lack_of_memory_in_geos_is_called_that)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
