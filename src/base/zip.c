#include "base/zip.h"

#include <string.h>

/* Signatures and fixed sizes of the records, from PKWARE's APPNOTE. */
enum {
    LOCAL_HEADER = 0x04034B50,
    LOCAL_HEADER_SIZE = 30,
    DIRECTORY_ENTRY = 0x02014B50,
    DIRECTORY_ENTRY_SIZE = 46,
    DIRECTORY_END = 0x06054B50,
    DIRECTORY_END_SIZE = 22,
    ZIP64_LOCATOR_SIZE = 20,
    ZIP64_FIELD = 1,
    METHOD_STORED = 0,
    METHOD_DEFLATED = 8,
    FLAG_ENCRYPTED = 1
};

typedef struct {
    Arena *arena;
    const char *bytes;
    size_t size;
} Archive;

NO_RETURN static void fail_damaged(const Archive *archive)
{
    job_fail(arena_job(archive->arena), 0,
             "the zip archive is damaged or cut short; copy or download it again");
}

static const char *span(const Archive *archive, uint64_t at, uint64_t size)
{
    if (at > archive->size || size > archive->size - at)
        fail_damaged(archive);
    return archive->bytes + at;
}

static uint64_t field(const Archive *archive, uint64_t at, size_t width)
{
    const unsigned char *bytes = (const unsigned char *)span(archive, at, width);
    uint64_t value = 0;
    while (width--)
        value = value << 8 | bytes[width];
    return value;
}

bool is_zip(const char *bytes, size_t size)
{
    return size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "PK\5\6", 4) == 0);
}

static uint64_t find_directory(const Archive *archive)
{
    span(archive, 0, DIRECTORY_END_SIZE);
    uint64_t end = archive->size - DIRECTORY_END_SIZE;
    for (; field(archive, end, 4) != DIRECTORY_END; end--)
        if (end == 0 || archive->size - end > DIRECTORY_END_SIZE + UINT16_MAX)
            fail_damaged(archive);
    uint64_t start = field(archive, end + 16, 4);
    if (start != UINT32_MAX)
        return start;
    uint64_t end64 = field(archive, end - ZIP64_LOCATOR_SIZE + 8, 8);
    span(archive, end64, 56);
    return field(archive, end64 + 48, 8);
}

/* Each of the entry's three sizes that does not fit 32 bits stands in an extra field, in order. */
static void widen(const Archive *archive, uint64_t extra, uint64_t extra_size, uint64_t values[3])
{
    for (uint64_t at = extra; at + 4 <= extra + extra_size; at += 4 + field(archive, at + 2, 2)) {
        if (field(archive, at, 2) != ZIP64_FIELD)
            continue;
        uint64_t next = at + 4;
        for (int i = 0; i < 3; i++)
            if (values[i] == UINT32_MAX) {
                values[i] = field(archive, next, 8);
                next += 8;
            }
    }
}

static ZipMember read_member(const Archive *archive, uint64_t entry, const char *name, uint64_t name_size)
{
    Job *job = arena_job(archive->arena);
    uint64_t method = field(archive, entry + 10, 2);
    if (field(archive, entry + 8, 2) & FLAG_ENCRYPTED)
        job_fail(job, 0, "the zip archive is encrypted; unpack it first");
    if (method != METHOD_STORED && method != METHOD_DEFLATED)
        job_fail(job, 0, "the zip archive uses compression method %u, not deflate; unpack it first",
                 (unsigned)method);
    uint64_t values[3] = {field(archive, entry + 24, 4), field(archive, entry + 20, 4),
                          field(archive, entry + 42, 4)};
    widen(archive, entry + DIRECTORY_ENTRY_SIZE + name_size, field(archive, entry + 30, 2), values);
    uint64_t size = values[0] == UINT32_MAX ? 0 : values[0], packed_size = values[1], header = values[2];
    if (field(archive, header, 4) != LOCAL_HEADER)
        fail_damaged(archive);
    uint64_t data =
        header + LOCAL_HEADER_SIZE + field(archive, header + 26, 2) + field(archive, header + 28, 2);
    return (ZipMember){name, span(archive, data, packed_size),        (size_t)packed_size,
                       size, (uint32_t)field(archive, entry + 16, 4), method == METHOD_DEFLATED};
}

ZipMemberArray zip_members(Arena *arena, const char *bytes, size_t size)
{
    const Archive archive = {arena, bytes, size};
    ZipMemberArray members = {0};
    for (uint64_t entry = find_directory(&archive); field(&archive, entry, 4) == DIRECTORY_ENTRY;) {
        uint64_t name_size = field(&archive, entry + 28, 2);
        const char *name =
            arena_text(arena, span(&archive, entry + DIRECTORY_ENTRY_SIZE, name_size), (size_t)name_size);
        if (name_size && name[name_size - 1] != '/' && strncmp(name, "__MACOSX/", 9) != 0) {
            ZipMember member = read_member(&archive, entry, name, name_size);
            PUSH(arena, members, member);
        }
        entry += DIRECTORY_ENTRY_SIZE + name_size + field(&archive, entry + 30, 2) +
                 field(&archive, entry + 32, 2);
    }
    return members;
}
