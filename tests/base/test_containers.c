#include "support.h"

#include "base/map.h"

static void arrays_keep_their_items_as_they_grow(Job *job)
{
    IndexArray first = {0}, second = {0};
    for (Index i = 0; i < 50000; i++) {
        assert_int_equal(PUSH(job->arena, first, i), i);
        PUSH(job->arena, second, ~i);
    }
    for (Index i = 0; i < first.count; i++)
        assert_true(first.items[i] == i && second.items[i] == ~i);
}

/* Sizes on both sides of the one from which an allocation has a block of its own. */
static void growing_and_shrinking_spare_the_neighbours(Job *job)
{
    enum { ARRAYS = 5 };
    Random random = {3};
    IndexArray arrays[ARRAYS] = {0};
    for (int round = 0; round < 3000; round++) {
        Index which = random_below(&random, ARRAYS), wanted = random_below(&random, round % 9 ? 40 : 6000);
        IndexArray *array = &arrays[which];
        array->count = array->count < wanted ? array->count : wanted;
        while (array->count < wanted) {
            Index value = ARRAYS * array->count + which;
            PUSH(job->arena, *array, value);
        }
        if (round % 2)
            SHRINK(job->arena, *array);
        assert_true(round % 2 == 0 || wanted == 0 || array->capacity == wanted);
        for (Index k = 0; k < ARRAYS; k++)
            for (Index i = 0; i < arrays[k].count; i++)
                if (arrays[k].items[i] != ARRAYS * i + k)
                    fail_msg("round %d spoils array %u at %u", round, k, i);
    }
}

static void every_byte_changes_the_hash(Job *job)
{
    (void)job;
    unsigned char bytes[40] = {0};
    for (size_t size = 1; size <= sizeof bytes; size++) {
        uint64_t plain = hash_bytes(bytes, size);
        assert_true(plain != hash_bytes(bytes, size - 1));
        for (size_t i = 0; i < size; i++) {
            bytes[i] = 0x80;
            assert_true(hash_bytes(bytes, size) != plain);
            bytes[i] = 0;
        }
    }
}

static void reused_memory_is_zeroed(Job *job)
{
    Arena *scratch = arena_open(job);
    memset(NEW(scratch, char, 1000), 0xFF, 1000);
    arena_reset(scratch);
    assert_memory_equal(NEW(scratch, char, 1000), (char[1000]){0}, 1000);
}

static void allocate_too_much(Job *job, void *argument)
{
    (void)argument;
    NEW(job->arena, double, SIZE_MAX / 4);
}

static void a_size_that_overflows_fails(Job *job)
{
    assert_fails(job, allocate_too_much, NULL, "out of memory");
    assert_true(job->failure.is_fatal);
}

static void a_map_agrees_with_a_plain_array(Job *job)
{
    enum { KEYS = 3000 };
    Random random = {1};
    Map map = {0};
    Index *wanted = NEW(job->arena, Index, KEYS);
    for (Index i = 1; i <= 2 * KEYS; i++) {
        Index key = random_below(&random, KEYS);
        *map_slot(job->arena, &map, (uint64_t)key << 40) = wanted[key] = i;
    }
    for (Index key = 0; key < KEYS; key++)
        assert_int_equal(map_get(&map, (uint64_t)key << 40), wanted[key] ? wanted[key] : NO_INDEX);
}

static int by_x(const void *a, const void *b, void *user)
{
    (void)user;
    return (int)(((const Vec2 *)a)->x - ((const Vec2 *)b)->x);
}

static void sorting_is_stable(Job *job)
{
    Random random = {2};
    for (Index count = 0; count < 200; count += 7) {
        Vec2 *items = NEW(job->arena, Vec2, count);
        double sum = 0;
        for (Index i = 0; i < count; i++)
            items[i] = (Vec2){random_below(&random, 9), i};
        array_sort(job, items, count, sizeof *items, by_x, NULL);
        for (Index i = 0; i < count; i++) {
            sum += items[i].y - i;
            assert_true(i == 0 || items[i - 1].x < items[i].x ||
                        (items[i - 1].x == items[i].x && items[i - 1].y < items[i].y));
        }
        assert_near(sum, 0, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {job_test(arrays_keep_their_items_as_they_grow),
                                       job_test(reused_memory_is_zeroed),
                                       job_test(a_size_that_overflows_fails),
                                       job_test(a_map_agrees_with_a_plain_array),
                                       job_test(sorting_is_stable),
                                       job_test(growing_and_shrinking_spare_the_neighbours),
                                       job_test(every_byte_changes_the_hash)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
