/* Growable arrays in an arena. A zeroed array is empty; growth may move the items. */
#ifndef BASE_ARRAY_H
#define BASE_ARRAY_H

#include <stdint.h>

#include "base/arena.h"

typedef uint32_t Index;
#define NO_INDEX UINT32_MAX

#define COUNT_OF(items) (sizeof(items) / sizeof((items)[0]))

// NOLINTBEGIN(bugprone-macro-parentheses): a type name cannot stand in parentheses
#define ARRAY(Type)                                                                                          \
    struct {                                                                                                 \
        Type *items;                                                                                         \
        Index count, capacity;                                                                               \
    }
// NOLINTEND(bugprone-macro-parentheses)

typedef ARRAY(Index) IndexArray;
typedef ARRAY(double) DoubleArray;
typedef ARRAY(char) CharArray;

void *array_grow(Arena *arena, void *items, Index *capacity, size_t wanted, size_t item_size)
    __attribute__((returns_nonnull));

/* Makes room for `wanted` items in all. `array` is evaluated more than once, here and below. */
#define RESERVE(arena, array, wanted)                                                                        \
    ((array).items =                                                                                         \
         (array).items && (size_t)(wanted) <= (array).capacity                                               \
             ? (array).items                                                                                 \
             : array_grow(arena, (array).items, &(array).capacity, wanted, sizeof *(array).items))

/* Appends one item, and gives its index. The item's expression must not itself append to the array. */
#define PUSH(arena, array, ...)                                                                              \
    (RESERVE(arena, array, (size_t)(array).count + 1), (array).items[(array).count] = (__VA_ARGS__),         \
     (array).count++)

/* Gives back the room that the array does not use, where the arena can take it. The items may move. */
#define SHRINK(arena, array)                                                                                 \
    ((array).items =                                                                                         \
         array_shrink(arena, (array).items, &(array).capacity, (array).count, sizeof *(array).items))
void *array_shrink(Arena *arena, void *items, Index *capacity, Index count, size_t item_size);

#define LAST(array) ((array).items[(array).count - 1])

/* A stable sort, so that results do not depend on the C library. `compare` works as qsort_r's does. */
void array_sort(Job *job, void *items, size_t count, size_t item_size,
                int (*compare)(const void *a, const void *b, void *user), void *user);
void indices_sort(Job *job, IndexArray *indices);

#endif
