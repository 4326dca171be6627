#include "base/array.h"

#include <string.h>

#include "base/job.h"

enum { FIRST_CAPACITY = 4 };

void *array_grow(Arena *arena, void *items, Index *capacity, size_t wanted, size_t item_size)
{
    if (wanted >= NO_INDEX || wanted > SIZE_MAX / 2 / item_size)
        job_fail_memory(arena_job(arena));
    size_t grown = *capacity ? 2 * (size_t)*capacity : FIRST_CAPACITY;
    if (grown < wanted || grown >= NO_INDEX)
        grown = wanted;
    items = arena_resize(arena, items, *capacity * item_size, grown * item_size);
    *capacity = (Index)grown;
    return items;
}

void *array_shrink(Arena *arena, void *items, Index *capacity, Index count, size_t item_size)
{
    if (!count || count >= *capacity)
        return items;
    items = arena_resize(arena, items, *capacity * item_size, count * item_size);
    *capacity = count;
    return items;
}

typedef struct {
    size_t item_size;
    int (*compare)(const void *a, const void *b, void *user);
    void *user;
    char *spare;
} Sort;

static void merge_sort(const Sort *sort, char *items, size_t count)
{
    if (count < 2)
        return;
    size_t size = sort->item_size, half = count / 2;
    char *right = items + half * size;
    const char *end = items + count * size;
    merge_sort(sort, items, half);
    merge_sort(sort, right, count - half);
    if (sort->compare(right - size, right, sort->user) <= 0)
        return;
    char *left = memcpy(sort->spare, items, half * size);
    for (const char *left_end = left + half * size; left < left_end; items += size) {
        char **next = right < end && sort->compare(left, right, sort->user) > 0 ? &right : &left;
        memcpy(items, *next, size);
        *next += size;
    }
}

void array_sort(Job *job, void *items, size_t count, size_t item_size,
                int (*compare)(const void *a, const void *b, void *user), void *user)
{
    if (count < 2)
        return;
    Arena *scratch = arena_open(job);
    Sort sort = {item_size, compare, user, arena_alloc_unzeroed(scratch, count / 2, item_size)};
    merge_sort(&sort, items, count);
    arena_close(scratch);
}

static int compare_indices(const void *a, const void *b, void *user)
{
    (void)user;
    return (*(const Index *)a > *(const Index *)b) - (*(const Index *)a < *(const Index *)b);
}

void indices_sort(Job *job, IndexArray *indices)
{
    array_sort(job, indices->items, indices->count, sizeof(Index), compare_indices, NULL);
}
