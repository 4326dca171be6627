#include "base/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <string.h>

#include "base/job.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define CHECKED_MEMORY
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define CHECKED_MEMORY
#endif

/* An allocation of OWN_BLOCK_SIZE or more has a block to itself, so it can grow without leaving a copy
 * behind. Under AddressSanitizer all do, which lets it see overruns. */
#ifdef CHECKED_MEMORY
static const size_t OWN_BLOCK_SIZE = 1;
#else
static const size_t OWN_BLOCK_SIZE = 16384;
#endif
enum { SHARED_BLOCK_SIZE = 65536, MOST_SPARE_BLOCKS = 16, ALIGNMENT = alignof(max_align_t) };

struct ArenaBlock {
    alignas(max_align_t) ArenaBlock *next;
    ArenaBlock **link; /* what points at this block */
};

struct Arena {
    Job *job;
    Arena *next, **link;
    ArenaBlock *shared, *own;
    char *free;
    size_t room;
};

static void *reallocate(Job *job, void *block, size_t size)
{
    void *moved = job->context->allocator(block, size, job->context->allocator_user);
    if (!moved)
        job_fail_memory(job);
    return moved;
}

static void release(const Job *job, void *block)
{
    job->context->allocator(block, 0, job->context->allocator_user);
}

static void release_blocks(const Job *job, ArenaBlock **list)
{
    for (ArenaBlock *block = *list, *next; block; block = next) {
        next = block->next;
        release(job, block);
    }
    *list = NULL;
}

static void enlist(Job *job, Arena *arena)
{
    arena->job = job;
    arena->next = job->arenas;
    arena->link = &job->arenas;
    if (arena->next)
        arena->next->link = &arena->next;
    job->arenas = arena;
}

Arena *arena_open(Job *job)
{
    Arena *arena = reallocate(job, NULL, sizeof *arena);
    *arena = (Arena){0};
    enlist(job, arena);
    return arena;
}

static void keep_or_release(Job *job, ArenaBlock *block)
{
    if (job->spare_block_count == MOST_SPARE_BLOCKS) {
        release(job, block);
        return;
    }
    block->next = job->spare_blocks;
    job->spare_blocks = block;
    job->spare_block_count++;
}

void arena_reset(Arena *arena)
{
    release_blocks(arena->job, &arena->own);
    while (arena->shared) {
        ArenaBlock *block = arena->shared;
        arena->shared = block->next;
        keep_or_release(arena->job, block);
    }
    arena->free = NULL;
    arena->room = 0;
}

void arena_close(Arena *arena)
{
    arena_reset(arena);
    *arena->link = arena->next;
    if (arena->next)
        arena->next->link = arena->link;
    release(arena->job, arena);
}

void arena_close_all(Job *job)
{
    while (job->arenas)
        arena_close(job->arenas);
    release_blocks(job, &job->spare_blocks);
    job->spare_block_count = 0;
}

void arena_adopt_all(Job *to, Job *from)
{
    for (Arena *arena = from->arenas, *next; arena; arena = next) {
        next = arena->next;
        enlist(to, arena);
    }
    from->arenas = from->arena = NULL;
}

Job *arena_job(const Arena *arena)
{
    return arena->job;
}

static void *resize_own_block(Arena *arena, ArenaBlock *old, size_t size)
{
    if (size > PTRDIFF_MAX - sizeof *old)
        job_fail_memory(arena->job);
    ArenaBlock *block = reallocate(arena->job, old, sizeof *old + size);
    if (!old)
        *block = (ArenaBlock){arena->own, &arena->own};
    *block->link = block;
    if (block->next)
        block->next->link = &block->next;
    return block + 1;
}

static void add_shared_block(Arena *arena)
{
    ArenaBlock *block = arena->job->spare_blocks;
    if (block) {
        arena->job->spare_blocks = block->next;
        arena->job->spare_block_count--;
    } else {
        block = reallocate(arena->job, NULL, SHARED_BLOCK_SIZE);
    }
    block->next = arena->shared;
    arena->shared = block;
    arena->free = (char *)(block + 1);
    arena->room = SHARED_BLOCK_SIZE - sizeof *block;
}

static size_t aligned(size_t size)
{
    return (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
}

void *arena_alloc_unzeroed(Arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        job_fail_memory(arena->job);
    if (bytes >= OWN_BLOCK_SIZE)
        return resize_own_block(arena, NULL, bytes);
    bytes = aligned(bytes);
    if (bytes >= arena->room)
        add_shared_block(arena);
    void *memory = arena->free;
    arena->free += bytes;
    arena->room -= bytes;
    return memory;
}

void *arena_alloc(Arena *arena, size_t count, size_t size)
{
    void *memory = arena_alloc_unzeroed(arena, count, size);
    return memset(memory, 0, count * size);
}

void *arena_resize(Arena *arena, void *block, size_t old_size, size_t new_size)
{
    if (block && old_size >= OWN_BLOCK_SIZE)
        return resize_own_block(arena, (ArenaBlock *)block - 1, new_size);
    /* The latest allocation can change its size where it is. */
    if (block && new_size < OWN_BLOCK_SIZE && (char *)block + aligned(old_size) == arena->free &&
        aligned(new_size) < aligned(old_size) + arena->room) {
        arena->room += aligned(old_size) - aligned(new_size);
        arena->free = (char *)block + aligned(new_size);
        return block;
    }
    if (block && new_size <= old_size)
        return block;
    void *moved = arena_alloc_unzeroed(arena, new_size, 1);
    return block ? memcpy(moved, block, old_size) : moved;
}

void arena_discard(Arena *arena, void *memory, size_t size)
{
    if (!memory || size < OWN_BLOCK_SIZE)
        return;
    ArenaBlock *block = (ArenaBlock *)memory - 1;
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    release(arena->job, block);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = arena_alloc_unzeroed(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_text(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc_unzeroed(arena, length + 1, 1);
    copy[length] = '\0';
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_format(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        job_fail_memory(arena->job);
    char *text = arena_alloc_unzeroed(arena, (size_t)length + 1, 1);
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}
