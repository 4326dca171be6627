/* The attributes of an instance, by position. */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "p21/file.h"
#include "p21/token.h"

static inline P21Record split(const P21File *file, Index instance, const char *name, const char *at)
{
    P21Record record = {file, name, instance, 0, {0}};
    for (; *at != ')'; at = p21_skip_separator(p21_skip_value(at)), record.count++)
        if (record.count < P21_RECORD_STARTS)
            record.starts[record.count] = (uint32_t)(at - file->text);
    return record;
}

P21Record p21_record_at(const P21File *file, Index instance, const char *name, const char *open)
{
    return split(file, instance, name, p21_skip_space(open + 1));
}

P21Record p21_partial_at(const P21File *file, Index instance, Index partial)
{
    const P21Type *type = p21_type(file, instance);
    const char *open = file->text + file->instances.items[instance].body;
    if (type->is_complex) {
        open = p21_skip_until(open + 1, P21_OPENS);
        for (Index i = 0; i < partial; i++)
            open = p21_skip_until(p21_skip_list(open), P21_OPENS);
    }
    return p21_record_at(file, instance, type->partials[partial], open);
}

P21Record p21_record(const P21File *file, Index instance)
{
    const P21Type *type = p21_type(file, instance);
    if (type->is_complex && type->partial_count > 1)
        p21_fail(file, instance,
                 "a complex instance is not supported here; export the file with other settings");
    return p21_partial_at(file, instance, 0);
}

P21Record p21_partial(const P21File *file, Index instance, const char *name)
{
    const P21Type *type = p21_type(file, instance);
    for (Index i = 0; i < type->partial_count; i++)
        if (!strcmp(type->partials[i], name))
            return p21_partial_at(file, instance, i);
    p21_fail(file, instance, "%s is needed here; correct the file or export it again", name);
}

static inline const char *skip_inherited(const P21File *file, Index instance, Index inherited)
{
    const char *at = p21_skip_space(file->text + file->instances.items[instance].body + 1);
    for (Index i = 0; i < inherited && *at != ')'; i++)
        at = p21_skip_separator(p21_skip_value(at));
    return at;
}

static inline bool is_complex(const P21File *file, Index instance)
{
    return file->types.entries.items[file->instances.items[instance].type].type.is_complex;
}

P21Record p21_own(const P21File *file, Index instance, const char *entity, Index inherited)
{
    return is_complex(file, instance)
               ? p21_partial(file, instance, entity)
               : split(file, instance, entity, skip_inherited(file, instance, inherited));
}

P21Value p21_first_own(const P21File *file, Index instance, const char *entity, Index inherited)
{
    const char *at = is_complex(file, instance) ? ")" : skip_inherited(file, instance, inherited);
    if (*at != ')')
        return (P21Value){file, at, instance};
    P21Record record = p21_own(file, instance, entity, inherited);
    return p21_arg(&record, 0);
}

bool p21_header(const P21File *file, const char *name, P21Record *record)
{
    for (Index i = 0; i < file->header.count; i++) {
        const P21HeaderEntry *entry = &file->header.items[i];
        if (!strcmp(entry->name, name)) {
            *record = p21_record_at(file, NO_INDEX, entry->name, file->text + entry->body);
            return true;
        }
    }
    return false;
}

static P21Value find_late_arg(const P21Record *record, Index position)
{
    if (position >= record->count)
        p21_fail(record->file, record->instance,
                 "%s has too few attributes (%u); correct the file or export it again", record->name,
                 record->count);
    const char *at = record->file->text + record->starts[P21_RECORD_STARTS - 1];
    for (Index i = P21_RECORD_STARTS - 1; i < position; i++)
        at = p21_skip_separator(p21_skip_value(at));
    return (P21Value){record->file, at, record->instance};
}

P21Value p21_arg(const P21Record *record, Index position)
{
    if (position >= record->count || position >= P21_RECORD_STARTS)
        return find_late_arg(record, position);
    return (P21Value){record->file, record->file->text + record->starts[position], record->instance};
}

bool p21_has(const P21Record *record, Index position)
{
    return position < record->count && p21_is_set(p21_arg(record, position));
}

Index p21_ref(const P21Record *record, Index position)
{
    return p21_as_ref(p21_arg(record, position));
}

Index p21_ref_to(const P21Record *record, Index position, const char *name)
{
    const P21File *file = record->file;
    Index target = p21_ref(record, position);
    if (!p21_is(file, target, name))
        p21_fail(file, record->instance,
                 "refers to #%" PRIu64 " %s where %s belongs; correct the file or export it again",
                 p21_id(file, target), p21_name(file, target), name);
    return target;
}

Index p21_optional_ref(const P21Record *record, Index position)
{
    return p21_has(record, position) ? p21_ref(record, position) : NO_INDEX;
}

double p21_real(const P21Record *record, Index position)
{
    return p21_as_real(p21_arg(record, position));
}

int64_t p21_integer(const P21Record *record, Index position)
{
    return p21_as_integer(p21_arg(record, position));
}

bool p21_bool(const P21Record *record, Index position)
{
    return p21_logical(record, position) == P21_TRUE;
}

P21Logical p21_logical(const P21Record *record, Index position)
{
    return p21_as_logical(p21_arg(record, position));
}

const char *p21_enum(Arena *arena, const P21Record *record, Index position)
{
    return p21_as_enum(arena, p21_arg(record, position));
}

bool p21_enum_is(const P21Record *record, Index position, const char *name)
{
    if (position >= record->count)
        return false;
    const char *text = p21_untyped(p21_arg(record, position)).text;
    size_t length = strlen(name);
    return *text == '.' && !strncmp(text + 1, name, length) && text[length + 1] == '.';
}

const char *p21_string(Arena *arena, const P21Record *record, Index position)
{
    return p21_as_string(arena, p21_arg(record, position));
}

bool p21_string_is(const P21Record *record, Index position, const char *text)
{
    if (position >= record->count)
        return false;
    P21Value value = p21_untyped(p21_arg(record, position));
    if (*value.text != '\'')
        return false;
    size_t length = (size_t)(p21_skip_string(value.text) - value.text) - 2;
    if (p21_is_plain_text(value.text + 1, length))
        return !strncasecmp(value.text + 1, text, length) && !text[length];
    Arena *scratch = arena_open(record->file->job);
    bool is_same = !strcasecmp(p21_as_string(scratch, value), text);
    arena_close(scratch);
    return is_same;
}

P21List p21_list(const P21Record *record, Index position)
{
    return p21_as_list(p21_arg(record, position));
}

IndexArray p21_refs(Arena *arena, const P21Record *record, Index position)
{
    IndexArray refs = {0};
    p21_append_refs(arena, p21_arg(record, position), &refs);
    return refs;
}

DoubleArray p21_reals(Arena *arena, const P21Record *record, Index position)
{
    DoubleArray reals = {0};
    p21_append_reals(arena, p21_arg(record, position), &reals);
    return reals;
}
