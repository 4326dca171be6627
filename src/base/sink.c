#include "base/sink.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

Sink *sink_open_memory(Arena *arena)
{
    Sink *sink = NEW(arena, Sink, 1);
    sink->job = arena_job(arena);
    sink->arena = arena;
    sink->buffer = arena_alloc_unzeroed(arena, SINK_BUFFER_SIZE, 1);
    return sink;
}

const char *sink_kept_text(Sink *sink)
{
    sink_flush(sink);
    return sink->kept.items;
}

static void keep(Sink *sink, const void *bytes, size_t size)
{
    RESERVE(sink->arena, sink->kept, sink->kept.count + size + 1);
    memcpy(sink->kept.items + sink->kept.count, bytes, size);
    sink->kept.count += (Index)size;
    sink->kept.items[sink->kept.count] = '\0';
}

static void pass_on(Sink *sink, const void *bytes, size_t size)
{
    sink->flushed += size;
    if (!sink->write) {
        keep(sink, bytes, size);
        return;
    }
    int error = size ? sink->write(bytes, size, sink->user) : 0;
    if (error == ENOMEM)
        job_fail_memory(sink->job);
    if (error) {
        Failure *failure = &sink->job->failure;
        *failure = (Failure){.status = SSM_FAILED, .file = sink->name, .is_fatal = true};
        snprintf(failure->text, sizeof failure->text, "cannot write: %s", strerror(error));
        job_rethrow(sink->job);
    }
}

void sink_flush(Sink *sink)
{
    size_t size = sink->used;
    sink->used = 0;
    pass_on(sink, sink->buffer, size);
}

void sink_bytes(Sink *sink, const void *bytes, size_t size)
{
    if (size > SINK_BUFFER_SIZE) {
        sink_flush(sink);
        pass_on(sink, bytes, size);
    } else if (size) {
        memcpy(sink_room(sink, size), bytes, size);
        sink->used += size;
    }
}

void sink_format(Sink *sink, const char *format, ...)
{
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (length < 0)
        job_fail_memory(sink->job);
    if ((size_t)length < sizeof line) {
        sink_bytes(sink, line, (size_t)length);
        return;
    }
    Arena *scratch = arena_open(sink->job);
    char *text = NEW(scratch, char, (size_t)length + 1);
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    sink_bytes(sink, text, (size_t)length);
    arena_close(scratch);
}

static void write_digits(Sink *sink, uint64_t value, size_t least_count)
{
    char digits[20];
    size_t count = 0;
    do {
        digits[sizeof digits - ++count] = (char)('0' + value % 10);
        value /= 10;
    } while (value || count < least_count);
    sink_bytes(sink, digits + sizeof digits - count, count);
}

void sink_unsigned(Sink *sink, uint64_t value)
{
    write_digits(sink, value, 1);
}

void sink_decimal(Sink *sink, double value, int decimals)
{
    if (!isfinite(value))
        job_fail(sink->job, 0, "a result is not a finite number; check the geometry with stepcheck");
    double size = fabs(value);
    if (size >= 1e18) {
        sink_format(sink, "%.0f", value);
        return;
    }
    uint64_t scale = 1;
    for (int i = 0; i < decimals; i++)
        scale *= 10;
    uint64_t whole = (uint64_t)size, fraction = (uint64_t)llround((size - (double)whole) * (double)scale);
    if (fraction == scale) {
        whole++;
        fraction = 0;
    }
    if (value < 0 && (whole || fraction))
        sink_char(sink, '-');
    sink_unsigned(sink, whole);
    if (!fraction)
        return;
    for (; fraction % 10 == 0; fraction /= 10)
        decimals--;
    sink_char(sink, '.');
    write_digits(sink, fraction, (size_t)decimals);
}
