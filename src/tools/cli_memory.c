/* A part of ordinary size needs a few megabytes, for a few milliseconds. Taken a small page at a time, the
 * faults cost as much as the translation, above all in a virtual machine. These settings are the process's,
 * so the library leaves them to its caller. */
#include "tools/cli_memory.h"

#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(M_TOP_PAD) && defined(MADV_HUGEPAGE)

enum {
    HUGE_PAGE_SIZE = 2 << 20,
    HEAP_STEP = 64 << 20,       /* costs nothing until it is touched */
    OWN_MAPPING_SIZE = 4 << 20, /* from here on a block grows without a copy, and is given back when freed */
    PAST_FIRST_HEAP = 256 << 10
};

/* Never used: they take up the heap's ragged start, which lies on small pages. */
static void *volatile fillers[2];

static bool is_capped(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

void memory_prepare(void)
{
    /* A cap counts the untouched part of a step too. */
    if (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA))
        return;
    mallopt(M_TOP_PAD, HEAP_STEP);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_STEP);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_SIZE);
    mallopt(M_ARENA_MAX, 1);
    char *first = fillers[0] = malloc(PAST_FIRST_HEAP);
    uintptr_t used = (uintptr_t)first + PAST_FIRST_HEAP, end = (uintptr_t)sbrk(0);
    /* Another allocator may stand in for the C library's. */
    if (!first || used > end || end - used < HEAP_STEP / 2 || end - used > 2 * (uintptr_t)HEAP_STEP)
        return;
    size_t ragged = HUGE_PAGE_SIZE - used % HUGE_PAGE_SIZE;
    if (madvise(first + PAST_FIRST_HEAP + ragged, end - used - ragged, MADV_HUGEPAGE) == 0)
        fillers[1] = malloc(ragged);
}

#else

void memory_prepare(void)
{
}

#endif
