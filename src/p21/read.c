/* The statements and sections of an exchange file. */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "base/text.h"
#include "p21/scanner.h"
#include "p21/vector.h"

enum {
    /* Below what real files have, so that the table does not move. Its unused end is never touched. */
    SMALL_INSTANCE_SIZE = 40,
    EXCERPT_SIZE = 24,
    /* A leading comment must end within this many bytes for p21_detect to see past it. */
    DETECTION_WINDOW = 65536,
};

typedef enum {
    AT_START,
    BEFORE_HEADER,
    IN_HEADER,
    BETWEEN_SECTIONS,
    IN_DATA,
    IN_ANCHORS,
    IN_REFERENCES,
    AT_END
} Place;

typedef struct {
    P21Scanner scanner;
    P21File *file;
    Place place;
    char *at; /* where reading stopped */
    uint64_t statement_count;
    IndexArray members;
} Reader;

static const char first_keyword[] = "ISO-10303-21";

static uint32_t offset_of(const Reader *reader, const char *at)
{
    return (uint32_t)(at - reader->file->text);
}

static inline char *expect(Reader *reader, char *at, char c, const char *wanted)
{
    if (!at)
        return NULL;
    if (*at != c)
        at = p21_scan_space(&reader->scanner, at);
    return *at == c ? at + 1 : p21_scan_fault(&reader->scanner, at, wanted);
}

/* The end of `word` if the text begins with it, else NULL. */
static char *match(char *at, const char *word)
{
    size_t length = strlen(word);
    bool is_there =
        !strncasecmp(at, word, length) && !p21_char_is(at[length], P21_UPPER | P21_LOWER | P21_DIGIT);
    return is_there ? at + length : NULL;
}

static char *read_marker(Reader *reader, char *at, const char *word, Place next)
{
    char *end = match(at, word);
    end = end ? expect(reader, end, ';', "';'") : p21_scan_fault(&reader->scanner, at, word);
    if (end)
        reader->place = next;
    return end;
}

/* NAME(parameters) */
static inline char *read_record(Reader *reader, char *name, Index *type, uint32_t *body)
{
    char *name_end = p21_scan_keyword(&reader->scanner, name);
    if (!name_end)
        return NULL;
    char *open = p21_scan_space(&reader->scanner, name_end), *end = p21_scan_list(&reader->scanner, open);
    if (end) {
        *type = p21_intern_type(reader->file->arena, &reader->file->types, name, (size_t)(name_end - name));
        *body = offset_of(reader, open);
    }
    return end;
}

static char *read_partials(Reader *reader, char *open, P21Instance *instance)
{
    reader->members.count = 0;
    char *at = p21_scan_space(&reader->scanner, open + 1);
    do {
        Index member;
        if (!(at = read_record(reader, at, &member, &instance->body)))
            return NULL;
        PUSH(reader->scanner.scratch, reader->members, member);
        at = p21_scan_space(&reader->scanner, at);
    } while (*at != ')');
    instance->body = offset_of(reader, open);
    instance->type = p21_intern_complex_type(reader->file->arena, &reader->file->types, reader->members.items,
                                             reader->members.count);
    return at + 1;
}

static inline char *read_instance(Reader *reader, char *hash)
{
    P21Instance instance = {0};
    const char *id_end = number_parse_padded(hash + 1, &instance.id);
    if (!id_end)
        return p21_scan_fault(&reader->scanner, hash + 1, "an instance number below 2^64");
    char *at = expect(reader, hash + (id_end - hash), '=', "'='");
    if (!at)
        return NULL;
    at = p21_scan_space(&reader->scanner, at);
    if (*at == '&')
        return p21_scan_fault(&reader->scanner, at, "an entity name (scopes were withdrawn in 2002)");
    at = *at == '(' ? read_partials(reader, at, &instance)
                    : read_record(reader, at, &instance.type, &instance.body);
    if ((at = expect(reader, at, ';', "';'")))
        PUSH(reader->file->arena, reader->file->instances, instance);
    return at;
}

static char *read_header_entry(Reader *reader, char *name)
{
    char *name_end = p21_scan_keyword(&reader->scanner, name);
    if (!name_end)
        return NULL;
    char *open = p21_scan_space(&reader->scanner, name_end);
    char *end = expect(reader, p21_scan_list(&reader->scanner, open), ';', "';'");
    if (end) {
        Arena *arena = reader->file->arena;
        P21HeaderEntry entry = {arena_text(arena, name, (size_t)(name_end - name)), offset_of(reader, open)};
        PUSH(arena, reader->file->header, entry);
    }
    return end;
}

/* <name> = value {tag: value}...; in an anchor section, and #12 = <uri>; in a reference section. */
static char *read_link(Reader *reader, char *start)
{
    P21Scanner *scanner = &reader->scanner;
    if (reader->place == IN_ANCHORS ? *start != '<' : *start != '#' && *start != '@')
        return p21_scan_fault(scanner, start,
                              reader->place == IN_ANCHORS ? "an anchor or ENDSEC" : "a reference or ENDSEC");
    char *at = expect(reader, p21_scan_value(scanner, start, 0), '=', "'='");
    at = at ? p21_scan_value(scanner, p21_scan_space(scanner, at), 0) : NULL;
    while (at && *(at = p21_scan_space(scanner, at)) == '{') {
        at = p21_scan_space(scanner, at + 1);
        at = expect(reader, at + (p21_skip(at, P21_UPPER | P21_LOWER | P21_DIGIT) - at), ':', "':'");
        at = expect(reader, at ? p21_scan_value(scanner, p21_scan_space(scanner, at), 0) : NULL, '}', "'}'");
    }
    uint64_t id;
    if ((at = expect(reader, at, ';', "';'")) && *start == '#' && number_parse_unsigned(start + 1, &id))
        PUSH(reader->file->arena, reader->file->external_ids, id);
    return at;
}

static char *read_section_start(Reader *reader, char *at)
{
    static const struct {
        const char *word;
        Place place;
    } kinds[] = {[P21_DATA_SECTION] = {"DATA", IN_DATA},
                 [P21_ANCHOR_SECTION] = {"ANCHOR", IN_ANCHORS},
                 [P21_REFERENCE_SECTION] = {"REFERENCE", IN_REFERENCES}};
    for (P21SectionKind kind = 0; kind < COUNT_OF(kinds); kind++) {
        char *start = match(at, kinds[kind].word);
        if (!start)
            continue;
        start = p21_scan_space(&reader->scanner, start);
        char *end =
            *start == '(' && kind == P21_DATA_SECTION ? p21_scan_list(&reader->scanner, start) : start;
        char *next = expect(reader, end, ';', "';'");
        if (next) {
            P21Section section = {kind, offset_of(reader, kind == P21_DATA_SECTION ? start : next),
                                  offset_of(reader, end), reader->file->instances.count};
            PUSH(reader->file->arena, reader->file->sections, section);
            reader->place = kinds[kind].place;
        }
        return next;
    }
    if (match(at, "END-ISO-10303-21"))
        return read_marker(reader, at, "END-ISO-10303-21", AT_END);
    return p21_scan_fault(&reader->scanner, at, "DATA or END-ISO-10303-21");
}

static char *read_statement(Reader *reader, char *at)
{
    if (reader->place == AT_START)
        return read_marker(reader, at, first_keyword, BEFORE_HEADER);
    if (reader->place == BEFORE_HEADER)
        return read_marker(reader, at, "HEADER", IN_HEADER);
    if (reader->place == BETWEEN_SECTIONS)
        return read_section_start(reader, at);
    if (match(at, "ENDSEC")) {
        if (reader->place == IN_ANCHORS || reader->place == IN_REFERENCES)
            LAST(reader->file->sections).end = offset_of(reader, at);
        return read_marker(reader, at, "ENDSEC", BETWEEN_SECTIONS);
    }
    if (reader->place == IN_HEADER)
        return read_header_entry(reader, at);
    if (reader->place != IN_DATA)
        return read_link(reader, at);
    return *at == '#' ? read_instance(reader, at)
                      : p21_scan_fault(&reader->scanner, at, "an instance or ENDSEC");
}

NO_RETURN static void fail_statement(const Reader *reader, const char *start, const char *first_fault,
                                     uint64_t line)
{
    const P21Scanner *scanner = &reader->scanner;
    Job *job = reader->file->job;
    if (reader->place == AT_START)
        job_fail(job, 0, "%s; give a STEP file, which begins with %s;",
                 start == scanner->end ? "the file is empty" : "this is not a Part 21 file", first_keyword);
    uint64_t id;
    bool has_id = *start == '#' && number_parse_unsigned(start + 1, &id);
    const char *subject = has_id ? arena_format(scanner->scratch, "#%" PRIu64 ": ", id) : "";
    if (!scanner->wanted)
        job_fail(job, line, "%slists nest deeper than the limit of %d", subject, P21_NESTING_LIMIT);
    if (first_fault >= scanner->end || !memchr(first_fault, ';', (size_t)(scanner->end - first_fault)))
        job_fail(job, p21_line_at(reader->file, start),
                 "%sthe file ends before %s; it is truncated, so copy or export it again", subject,
                 first_fault == start ? "END-ISO-10303-21" : scanner->wanted);
    if (!strncmp(first_fault, "/*", 2))
        job_fail(job, line, "%sthe file ends inside this comment; close it, or export the file again",
                 subject);
    int length = 0;
    while (length < EXCERPT_SIZE && scanner->fault[length] >= ' ' && scanner->fault[length] <= '~')
        length++;
    const char *found = length
                            ? arena_format(scanner->scratch, "\"%.*s\"", length, scanner->fault)
                            : arena_format(scanner->scratch, "byte 0x%02X", (unsigned char)*scanner->fault);
    job_fail(job, line, "%sexpected %s but found %s; correct the file or export it again", subject,
             scanner->wanted, found);
}

static char *read_again_or_fail(Reader *reader, char *start)
{
    const char *fault = reader->scanner.fault;
    uint64_t breaks = 0;
    for (const char *at = start; at < fault; at++)
        breaks += *at == '\n' || (*at == '\r' && at[1] != '\n');
    char *end = p21_join_lines(&reader->scanner, start) ? read_statement(reader, start) : NULL;
    if (!end)
        fail_statement(reader, start, fault, p21_line_at(reader->file, start) + breaks);
    return end;
}

static void read_statements(Reader *reader, char *at)
{
    for (; reader->place != AT_END; reader->statement_count++) {
        char *start = p21_scan_space(&reader->scanner, at);
        at = reader->place == IN_DATA && *start == '#' ? read_instance(reader, start)
                                                       : read_statement(reader, start);
        if (!at)
            at = read_again_or_fail(reader, start);
    }
    reader->at = at;
}

static const char *read_schema_name(const P21File *file)
{
    P21Record record;
    if (!p21_header(file, "FILE_SCHEMA", &record) || !record.count)
        return "";
    P21Value value = p21_arg(&record, 0);
    if (p21_kind(value) == P21_LIST) {
        P21List names = p21_as_list(value);
        p21_next(&names, &value);
    }
    if (p21_kind(value) != P21_STRING)
        return "";
    size_t size;
    char *name = p21_decode_string(file->arena, file, value.text, &size);
    name += strspn(name, " ");
    char *end = name;
    for (; p21_char_is(*end, P21_UPPER | P21_LOWER | P21_DIGIT); end++)
        if (p21_char_is(*end, P21_LOWER))
            *end = (char)(*end - 'a' + 'A');
    *end = '\0';
    return name;
}

static Reader read_file(Arena *arena, Arena *scratch, Input input)
{
    P21File *file = NEW(arena, P21File, 1);
    *file = (P21File){.job = arena_job(arena), .arena = arena, .text = input.bytes, .size = input.size};
    file->stretch_lines = arena_alloc(arena, input.size / P21_LINE_STRETCH + 1, sizeof *file->stretch_lines);
    file->user_indices = NEW(arena, P21UserIndex *, 1);
    RESERVE(arena, file->instances, input.size / SMALL_INSTANCE_SIZE + 1);

    Reader reader = {.file = file, .scanner = {.file = file, .end = input.bytes + input.size}};
    reader.scanner.has_vectors = p21_vector_is_available();
    reader.scanner.scratch = scratch;
    read_statements(&reader, input.bytes);
    return reader;
}

void p21_check_fragment(Job *job, P21Fragment kind, const char *text)
{
    static const char head[] = "ISO-10303-21;HEADER;", tail[] = "ENDSEC;END-ISO-10303-21;";
    static const struct {
        const char *before, *after;
        uint64_t statements; /* of the whole file; 0 for any number */
    } frames[] = {[P21_HEADER_RECORD] = {"", ";", 5},
                  [P21_SECTION_START] = {"ENDSEC;", "", 0},
                  [P21_INSTANCE_BODY] = {"ENDSEC;DATA;#1=", ";", 7},
                  [P21_ONE_VALUE] = {"RECORD(TYPE(", "));", 5}};
    Arena *scratch = arena_open(job);
    const char *whole =
        arena_format(scratch, "%s%s%s%s%s", head, frames[kind].before, text, frames[kind].after, tail);
    Input input = {NEW(scratch, char, strlen(whole) + INPUT_PADDING), strlen(whole)};
    memcpy(input.bytes, whole, input.size);
    Reader reader = read_file(scratch, scratch, input);
    if (reader.at != reader.scanner.end || reader.file->instances.count != (kind == P21_INSTANCE_BODY) ||
        (frames[kind].statements && reader.statement_count != frames[kind].statements))
        job_fail(job, 0, "it holds more than it should");
    arena_close(scratch);
}

/* Signatures, padding and DOS end marks are harmless. More data is not, as when two files were joined. */
static void check_tail(Reader *reader)
{
    char *at = reader->at;
    while (at < reader->scanner.end && (unsigned char)*(at = p21_scan_space(&reader->scanner, at)) < ' ')
        at++;
    if (at >= reader->scanner.end || match(at, "SIGNATURE"))
        return;
    uint64_t line = p21_line_at(reader->file, at);
    const char *hash = memchr(at, '#', (size_t)(reader->scanner.end - at));
    if (hash && p21_char_is(hash[1], P21_DIGIT))
        job_lose(reader->file->job, line,
                 "the instances after END-ISO-10303-21 are not read; keep each exchange structure in a file "
                 "of its own");
    else
        job_warn(reader->file->job, line, "the text after END-ISO-10303-21 is not read");
}

P21File *p21_scan(Arena *arena, Input input)
{
    Reader reader = read_file(arena, arena_open(arena_job(arena)), input);
    P21File *file = reader.file;
    check_tail(&reader);
    CharArray sample = reader.scanner.raw_strings;
    if (sample.count)
        file->encoding = text_choose_encoding(file->job, sample.items, sample.count);
    arena_close(reader.scanner.scratch);

    file->schema = read_schema_name(file);
    p21_index_ids(file);
    return file;
}

const P21File *p21_read(Arena *arena, Input input)
{
    P21File *file = p21_scan(arena, input);
    p21_index_types(file);
    return file;
}

bool p21_detect(Input input)
{
    const char *end = input.bytes + (input.size < DETECTION_WINDOW ? input.size : DETECTION_WINDOW);
    const char *wanted = first_keyword;
    bool in_comment = false;
    char previous = 0;
    for (const char *at = input.bytes; at < end && *wanted; at++) {
        if (*at == '\n' || *at == '\r')
            continue;
        bool is_delimiter = in_comment ? previous == '*' && *at == '/' : previous == '/' && *at == '*';
        in_comment ^= is_delimiter;
        previous = (char)(is_delimiter ? 0 : *at);
        if (is_delimiter || in_comment || *at == '/' || p21_char_is(*at, P21_SPACE))
            continue;
        if (strncasecmp(at, wanted++, 1) != 0)
            return false;
    }
    return !*wanted;
}
