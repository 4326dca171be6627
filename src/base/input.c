#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/inflate.h"
#include "base/unpack.h"
#include "base/zip.h"

enum { CHUNK_SIZE = 1 << 16, SIGNATURE_SIZE = 4 };

typedef struct {
    Job *job;
    int descriptor;
    bool is_owned;
    uint64_t size; /* 0 if unknown */
} File;

struct InputStream {
    File *file;
    Input ahead; /* read already, and not yet handed out */
    char *chunk;
    Inflater *inflater;
};

void input_check_size(Job *job, uint64_t size)
{
    if (size > INPUT_SIZE_LIMIT)
        job_fail(job, 0, "the input is past the limit of %zu MB; export the assembly in parts",
                 INPUT_SIZE_LIMIT / 1000000);
}

static void close_file(void *resource)
{
    const File *file = resource;
    if (file->is_owned)
        close(file->descriptor);
}

static File *open_file(Job *job, const char *path)
{
    File *file = NEW(job->arena, File, 1);
    *file = (File){job, STDIN_FILENO, path && strcmp(path, "-") != 0, 0};
    job->file = file->is_owned ? arena_text(job->arena, path, strlen(path)) : "-";
    if (file->is_owned && (file->descriptor = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        job_fail(job, 0, "cannot open: %s", strerror(errno));
    job_defer(job, close_file, file);
    struct stat facts;
    if (fstat(file->descriptor, &facts) == 0 && S_ISREG(facts.st_mode))
        file->size = (uint64_t)facts.st_size;
    return file;
}

static size_t read_file(void *source, void *buffer, size_t size)
{
    const File *file = source;
    size_t filled = 0;
    while (filled < size) {
        ssize_t got = read(file->descriptor, (char *)buffer + filled, size - filled);
        if (got == 0)
            break;
        if (got > 0)
            filled += (size_t)got;
        else if (!descriptor_should_retry(file->descriptor, POLLIN))
            job_fail(file->job, 0, "cannot read: %s", strerror(errno));
    }
    return filled;
}

Input input_load(Job *job, Arena *arena, const char *path)
{
    File *file = open_file(job, path);
    input_check_size(job, file->size);
    Input raw = input_gather(arena, read_file, file, (size_t)file->size);
    job_release(job, file);
    return unpack_unicode(arena, unpack_archive(arena, raw));
}

Input input_from_memory(Job *job, Arena *arena, const char *name, const void *bytes, size_t size)
{
    job->file = name ? arena_text(job->arena, name, strlen(name)) : "-";
    input_check_size(job, size);
    Input raw = {NEW(arena, char, size + INPUT_PADDING), size};
    if (size)
        memcpy(raw.bytes, bytes, size);
    return unpack_unicode(arena, unpack_archive(arena, raw));
}

static size_t read_raw(void *source, void *buffer, size_t size)
{
    InputStream *stream = source;
    size_t early = size < stream->ahead.size ? size : stream->ahead.size;
    memcpy(buffer, stream->ahead.bytes, early);
    stream->ahead = (Input){stream->ahead.bytes + early, stream->ahead.size - early};
    return early + read_file(stream->file, (char *)buffer + early, size - early);
}

static const void *next_chunk(void *user, size_t *size)
{
    InputStream *stream = user;
    *size = read_raw(stream, stream->chunk, CHUNK_SIZE);
    return stream->chunk;
}

InputStream *input_open(Job *job, const char *path)
{
    InputStream *stream = NEW(job->arena, InputStream, 1);
    stream->file = open_file(job, path);
    stream->ahead.bytes = NEW(job->arena, char, SIGNATURE_SIZE);
    stream->ahead.size = read_file(stream->file, stream->ahead.bytes, SIGNATURE_SIZE);
    if (is_gzip(stream->ahead.bytes, stream->ahead.size)) {
        stream->chunk = NEW(job->arena, char, CHUNK_SIZE);
        stream->inflater = inflater_open(job->arena, true, next_chunk, stream);
    } else if (is_zip(stream->ahead.bytes, stream->ahead.size)) {
        /* Its directory is at the end. */
        stream->ahead = unpack_archive(job->arena, input_gather(job->arena, read_raw, stream, 0));
    }
    return stream;
}

size_t input_read(InputStream *stream, void *buffer, size_t size)
{
    return stream->inflater ? inflater_read(stream->inflater, buffer, size) : read_raw(stream, buffer, size);
}
