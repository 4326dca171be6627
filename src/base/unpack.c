#include "base/unpack.h"

#include <string.h>
#include <zlib.h>

#include "base/inflate.h"
#include "base/text.h"
#include "base/zip.h"

enum {
    FIRST_BUFFER_SIZE = 1 << 16,
    MOST_BYTES_PER_READ = 1 << 24, /* so that the inflater's limit is tested often */
    MOST_LAYERS = 3,               /* a .stpZ in a zip, and one to spare; an archive can hold itself */
    SNIFF_SIZE = 4096,
    MOST_MEMBERS_SNIFFED = 1000,
    IGES_SECTION_COLUMN = 72
};

Input input_gather(Arena *arena, ByteReader *read, void *source, size_t expected)
{
    /* One byte more than expected shows the end without growing. */
    size_t capacity = expected ? expected + 1 : FIRST_BUFFER_SIZE, size = 0;
    char *bytes = arena_alloc_unzeroed(arena, capacity + INPUT_PADDING, 1);
    for (;;) {
        size_t room = capacity - size < MOST_BYTES_PER_READ ? capacity - size : MOST_BYTES_PER_READ;
        size_t got = read(source, bytes + size, room);
        size += got;
        input_check_size(arena_job(arena), size);
        if (got < room)
            break;
        if (size == capacity) {
            capacity += capacity / 2 + FIRST_BUFFER_SIZE;
            bytes = arena_resize(arena, bytes, size + INPUT_PADDING, capacity + INPUT_PADDING);
        }
    }
    memset(bytes + size, 0, INPUT_PADDING);
    return (Input){bytes, size};
}

typedef struct {
    const char *bytes;
    size_t size;
} Memory;

static const void *take_all(void *user, size_t *size)
{
    Memory *memory = user;
    *size = memory->size;
    memory->size = 0;
    return memory->bytes;
}

static size_t read_memory(void *source, void *buffer, size_t size)
{
    Memory *memory = source;
    size = size < memory->size ? size : memory->size;
    memcpy(buffer, memory->bytes, size);
    memory->bytes += size;
    memory->size -= size;
    return size;
}

static size_t read_inflated(void *source, void *buffer, size_t size)
{
    return inflater_read(source, buffer, size);
}

/* `file_size` is that of the outermost layer. */
static Input inflate_all(Arena *arena, Memory data, bool gzip, size_t file_size)
{
    Inflater *inflater = inflater_open(arena, gzip, take_all, &data);
    inflater_count_from(inflater, file_size);
    return input_gather(arena, read_inflated, inflater, 0);
}

static Input unpack_member(Arena *arena, const ZipMember *member, size_t file_size)
{
    input_check_size(arena_job(arena), member->stated_size);
    Memory data = {member->data, member->data_size};
    Input input = member->is_deflated ? inflate_all(arena, data, false, file_size)
                                      : input_gather(arena, read_memory, &data, data.size);
    if (crc32_z(0, (const unsigned char *)input.bytes, input.size) != member->checksum)
        job_fail(arena_job(arena), 0, "'%s' in the zip archive is damaged; copy or download it again",
                 member->name);
    return input;
}

static bool holds_cad_text(Job *job, const ZipMember *member)
{
    Arena *scratch = arena_open(job);
    Memory data = {member->data, member->data_size};
    char *start = NEW(scratch, char, SNIFF_SIZE + 1);
    if (member->is_deflated)
        inflater_read(inflater_open(scratch, false, take_all, &data), start, SNIFF_SIZE);
    else
        read_memory(&data, start, SNIFF_SIZE);
    bool is_iges = strcspn(start, "\r\n") > IGES_SECTION_COLUMN && start[IGES_SECTION_COLUMN] == 'S' &&
                   strspn(start + IGES_SECTION_COLUMN + 1, " 0") == 6;
    bool holds = is_iges || strcasestr(start, "ISO-10303-21") || strstr(start, "iso_10303_28");
    arena_close(scratch);
    return holds;
}

/* The only file; or the root that ISO 10303-21 names; or the only CAD file among drawings and notes. */
static const ZipMember *choose_member(Job *job, const ZipMemberArray *members)
{
    if (members->count == 1)
        return members->items;
    for (Index i = 0; i < members->count; i++)
        if (strcasecmp(members->items[i].name, "ISO-10303.p21") == 0)
            return &members->items[i];
    if (members->count > MOST_MEMBERS_SNIFFED)
        job_fail(job, 0, "the zip archive holds more than the limit of %d files; unpack it and name one",
                 MOST_MEMBERS_SNIFFED);
    const ZipMember *chosen = NULL;
    for (Index i = 0; i < members->count; i++) {
        if (!holds_cad_text(job, &members->items[i]))
            continue;
        if (chosen)
            job_fail(job, 0,
                     "the zip archive holds several CAD files, such as '%s' and '%s'; unpack it and name one",
                     chosen->name, members->items[i].name);
        chosen = &members->items[i];
    }
    if (!chosen)
        job_fail(job, 0, "the zip archive holds no STEP or IGES file");
    return chosen;
}

Input unpack_archive(Arena *arena, Input packed)
{
    size_t file_size = packed.size;
    for (int layers = 0; is_gzip(packed.bytes, packed.size) || is_zip(packed.bytes, packed.size); layers++) {
        if (layers == MOST_LAYERS)
            job_fail(arena_job(arena), 0,
                     "the file is compressed more than the limit of %d times over; unpack it first",
                     MOST_LAYERS);
        if (is_zip(packed.bytes, packed.size)) {
            ZipMemberArray members = zip_members(arena, packed.bytes, packed.size);
            packed = unpack_member(arena, choose_member(arena_job(arena), &members), file_size);
        } else {
            packed = inflate_all(arena, (Memory){packed.bytes, packed.size}, true, file_size);
        }
    }
    return packed;
}

typedef struct {
    size_t unit_size;
    bool big_endian;
} WideForm;

static uint32_t unit_at(const char *bytes, WideForm form)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form.unit_size; i++)
        unit = unit << 8 | (unsigned char)bytes[form.big_endian ? i : form.unit_size - 1 - i];
    return unit;
}

/* By its byte-order mark; without one, by the ASCII that every CAD file starts with. */
static bool is_written_in(Input input, WideForm form)
{
    if (input.size < 2 * form.unit_size)
        return false;
    uint32_t first = unit_at(input.bytes, form), second = unit_at(input.bytes + form.unit_size, form);
    return first == 0xFEFF ? second != 0 && second <= 0x10FFFF
                           : first && first < 0x80 && second && second < 0x80;
}

static Input narrow(Arena *arena, Input wide, WideForm form)
{
    char *bytes = arena_alloc_unzeroed(arena, wide.size / 2 * 3 + INPUT_PADDING, 1);
    size_t size = 0;
    for (size_t at = 0; at + form.unit_size <= wide.size; at += form.unit_size) {
        uint32_t character = unit_at(wide.bytes + at, form),
                 next = unit_at(wide.bytes + at + form.unit_size, form);
        if ((character & ~0x3FFU) == 0xD800 && (next & ~0x3FFU) == 0xDC00) {
            character = 0x10000 + ((character & 0x3FF) << 10) + (next & 0x3FF);
            at += form.unit_size;
        }
        size += utf8_encode(character, bytes + size);
    }
    input_check_size(arena_job(arena), size);
    memset(bytes + size, 0, INPUT_PADDING);
    return (Input){bytes, size};
}

Input unpack_unicode(Arena *arena, Input packed)
{
    static const WideForm FORMS[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++)
        if (is_written_in(packed, FORMS[i])) {
            packed = narrow(arena, packed, FORMS[i]);
            break;
        }
    while (memcmp(packed.bytes, "\xEF\xBB\xBF", 3) == 0)
        packed = (Input){packed.bytes + 3, packed.size - 3};
    return packed;
}
