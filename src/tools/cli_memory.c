/* A part of ordinary size needs a few megabytes, for a few milliseconds. Taken a small page at a time, the
 * faults cost as much as the translation, above all in a virtual machine. These settings are the process's,
 * so the library leaves them to its caller. */
#include "tools/cli_memory.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(M_TOP_PAD) && defined(MADV_HUGEPAGE)

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    LEAST_HEAP_STEP = 8 << 20,
    MOST_HEAP_STEP = 64 << 20,
    LEAST_STEPS_IN_CAP = 64,
    OWN_MAPPING_SIZE = 4 << 20, /* from here on a block grows without a copy, and is given back when freed */
    PAST_FIRST_HEAP = 256 << 10,
    LEAST_WATCHED_SIZE = 16 << 10
};

/* Never used: they take up the heap's ragged start, which lies on small pages. */
static void *volatile fillers[2];

/* The untouched part of a step costs nothing, but a cap counts it. */
static size_t step_within_cap(int resource, size_t step)
{
    struct rlimit cap;
    if (getrlimit(resource, &cap) != 0)
        return 0;
    return cap.rlim_cur / LEAST_STEPS_IN_CAP < step ? cap.rlim_cur / LEAST_STEPS_IN_CAP : step;
}

static void prefer_huge_pages(char *from, const char *to)
{
    from -= (uintptr_t)from % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise(from, (size_t)(to - from), MADV_HUGEPAGE);
}

/* Each step of the heap is a new mapping, which does not inherit the advice. */
static void *allocate(void *block, size_t size, void *user)
{
    if (!size) {
        free(block);
        return NULL;
    }
    char *moved = realloc(block, size);
    if (!moved || size < LEAST_WATCHED_SIZE)
        return moved;
    char *end = sbrk(0), *advised = atomic_exchange((char *_Atomic *)user, end);
    if (end > advised)
        prefer_huge_pages(advised, end);
    if (size >= OWN_MAPPING_SIZE)
        prefer_huge_pages(moved, moved + size);
    return moved;
}

ssm_context *memory_new_context(void)
{
    static char *_Atomic advised_end;
    /* Otherwise each thread reserves 64 MB for a heap of its own, on small pages. */
    mallopt(M_ARENA_MAX, 1);
    size_t step = step_within_cap(RLIMIT_AS, step_within_cap(RLIMIT_DATA, MOST_HEAP_STEP));
    if (step < LEAST_HEAP_STEP)
        return ssm_context_new();
    mallopt(M_TOP_PAD, (int)step);
    mallopt(M_TRIM_THRESHOLD, 2 * (int)step);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_SIZE);
    char *first = fillers[0] = malloc(PAST_FIRST_HEAP), *end = sbrk(0);
    uintptr_t used = (uintptr_t)first + PAST_FIRST_HEAP, room = (uintptr_t)end - used;
    /* Another allocator may stand in for the C library's. */
    if (!first || room < step / 2 || room > 2 * step)
        return ssm_context_new();
    size_t ragged = HUGE_PAGE_SIZE - used % HUGE_PAGE_SIZE;
    prefer_huge_pages(first + PAST_FIRST_HEAP + ragged, end);
    fillers[1] = malloc(ragged);
    advised_end = end;
    return ssm_context_new_with(allocate, (void *)&advised_end);
}

#else

ssm_context *memory_new_context(void)
{
    return ssm_context_new();
}

#endif
