#include "base/inflate.h"

#include <limits.h>

#define ZLIB_CONST
#include <zlib.h>

/* CAD text shrinks by 5 to 40 to 1; deflate's best is 1,000 to 1. Small files may do as they like. */
enum { RATIO_LIMIT = 200, RATIO_FREE_BYTES = 64 * 1000 * 1000, GZIP_WINDOW_FLAG = 16 };

struct Inflater {
    Arena *arena;
    z_stream stream;
    InflateSource *source;
    void *user;
    const unsigned char *pending; /* from the source, not yet given to zlib */
    size_t pending_size;
    uint64_t taken, given, file_size;
    bool gzip, ended;
};

bool is_gzip(const void *bytes, size_t size)
{
    const unsigned char *start = bytes;
    return size >= 2 && start[0] == 0x1F && start[1] == 0x8B;
}

/* zlib holds nothing but this memory, so a failure may unwind through it. */
static void *allocate(void *arena, unsigned count, unsigned size)
{
    return arena_alloc(arena, count, size);
}

static void leave_to_arena(void *arena, void *block)
{
    (void)arena;
    (void)block;
}

Inflater *inflater_open(Arena *arena, bool gzip, InflateSource *source, void *user)
{
    Inflater *inflater = NEW(arena, Inflater, 1);
    *inflater =
        (Inflater){.arena = arena, .source = source, .user = user, .gzip = gzip, .file_size = UINT64_MAX};
    inflater->stream = (z_stream){.zalloc = allocate, .zfree = leave_to_arena, .opaque = arena};
    if (inflateInit2(&inflater->stream, gzip ? MAX_WBITS + GZIP_WINDOW_FLAG : -MAX_WBITS) != Z_OK)
        job_fail_memory(arena_job(arena));
    return inflater;
}

void inflater_count_from(Inflater *inflater, uint64_t file_size)
{
    inflater->file_size = file_size;
}

static unsigned fit_unsigned(size_t size)
{
    return size < UINT_MAX ? (unsigned)size : UINT_MAX;
}

static bool has_input(Inflater *inflater)
{
    z_stream *stream = &inflater->stream;
    if (stream->avail_in)
        return true;
    if (!inflater->pending_size)
        inflater->pending = inflater->source(inflater->user, &inflater->pending_size);
    if (!inflater->pending_size)
        return false;
    stream->next_in = inflater->pending;
    stream->avail_in = fit_unsigned(inflater->pending_size);
    inflater->pending += stream->avail_in;
    inflater->pending_size -= stream->avail_in;
    return true;
}

/* Concatenated gzip files are one file; anything else after the end is padding. */
static bool starts_another_member(Inflater *inflater)
{
    return inflater->gzip && has_input(inflater) && *inflater->stream.next_in == 0x1F &&
           inflateReset(&inflater->stream) == Z_OK;
}

size_t inflater_read(Inflater *inflater, void *buffer, size_t size)
{
    Job *job = arena_job(inflater->arena);
    z_stream *stream = &inflater->stream;
    unsigned room = fit_unsigned(size);
    stream->next_out = buffer;
    stream->avail_out = room;
    while (stream->avail_out && !inflater->ended) {
        bool fed = has_input(inflater);
        unsigned offered = stream->avail_in;
        int result = inflate(stream, Z_NO_FLUSH);
        inflater->taken += offered - stream->avail_in;
        if (result == Z_STREAM_END)
            inflater->ended = !starts_another_member(inflater);
        else if (result == Z_BUF_ERROR && !fed)
            job_fail(job, 0, "the compressed data is cut short; copy or download the file again");
        else if (result != Z_OK)
            job_fail(job, 0, "the compressed data is damaged (%s); copy or download the file again",
                     stream->msg ? stream->msg : "unknown cause");
    }
    inflater->given += room - stream->avail_out;
    uint64_t packed = inflater->taken < inflater->file_size ? inflater->taken : inflater->file_size;
    if (inflater->given > RATIO_FREE_BYTES && inflater->given / RATIO_LIMIT > packed)
        job_fail(job, 0,
                 "the file inflates past the limit of %d times its size; if it is sound, unpack it first",
                 RATIO_LIMIT);
    return room - stream->avail_out;
}
