/* Memory that is freed all at once. An allocation never returns NULL: it fails the arena's job. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <stddef.h>

typedef struct Job Job;
typedef struct Arena Arena;
typedef struct ArenaBlock ArenaBlock;

/* A scratch arena is cheap. It ends at arena_close or with its job, whichever is first. */
Arena *arena_open(Job *job) __attribute__((returns_nonnull));
void arena_close(Arena *arena);
void arena_close_all(Job *job);
/* Frees all that was allocated, and keeps the arena. */
void arena_reset(Arena *arena);
/* Hands every open arena of `from` to `to`. */
void arena_adopt_all(Job *to, Job *from);
Job *arena_job(const Arena *arena) __attribute__((returns_nonnull));

void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_alloc_unzeroed(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
/* Moves or extends `block`, which came from this arena or is NULL. New bytes are not zeroed. */
void *arena_resize(Arena *arena, void *block, size_t old_size, size_t new_size)
    __attribute__((returns_nonnull));
/* Frees one allocation early, if it is large enough for that. */
void arena_discard(Arena *arena, void *memory, size_t size);

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) __attribute__((returns_nonnull));
/* A terminated copy of `length` bytes. */
char *arena_text(Arena *arena, const char *text, size_t length) __attribute__((returns_nonnull));
char *arena_format(Arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));

/* `count` zeroed items. */
#define NEW(arena, Type, count) ((Type *)arena_alloc(arena, count, sizeof(Type)))

#endif
