/* Decoding values on demand. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "p21/file.h"
#include "p21/token.h"

static inline bool is_typed(const char *text)
{
    return p21_char_is(*text, P21_UPPER) || *text == '!';
}

P21Kind p21_kind(P21Value value)
{
    const char *text = value.text;
    switch (*text) {
    case '$':
        return P21_UNSET;
    case '*':
        return P21_DERIVED;
    case '\'':
        return P21_STRING;
    case '"':
        return P21_BINARY;
    case '(':
        return P21_LIST;
    case '#':
        return p21_char_is(text[1], P21_DIGIT) ? P21_REF : P21_EXTERNAL;
    case '@':
    case '<':
        return P21_EXTERNAL;
    case '.':
        return p21_char_is(text[1], P21_DIGIT) ? P21_REAL : P21_ENUM;
    default:
        if (is_typed(text))
            return P21_TYPED;
        return p21_char_is(*p21_skip(text + 1, P21_DIGIT), P21_ENDS_VALUE | P21_SPACE) ? P21_INTEGER
                                                                                       : P21_REAL;
    }
}

bool p21_is_set(P21Value value)
{
    return *value.text != '$' && *value.text != '*';
}

const char *p21_typed_name(Arena *arena, P21Value value)
{
    if (!is_typed(value.text))
        return NULL;
    return arena_text(arena, value.text, (size_t)(p21_skip_keyword(value.text) - value.text));
}

P21Value p21_as_chosen(P21Value typed)
{
    typed.text = p21_skip_space(p21_skip_until(typed.text, P21_OPENS) + 1);
    return typed;
}

static inline P21Value untyped(P21Value value)
{
    while (__builtin_expect(is_typed(value.text), 0))
        value = p21_as_chosen(value);
    return value;
}

P21Value p21_untyped(P21Value value)
{
    return untyped(value);
}

NO_RETURN static void fail_dangling(P21Value value, bool is_external)
{
    const char *name = p21_excerpt(value.file->arena, value);
    if (is_external)
        p21_fail(value.file, value.instance, "%s is in another file; export the model as one file", name);
    p21_fail(value.file, value.instance, "refers to %s, which is not in the file; export it again", name);
}

static inline const char *read_ref(P21Value value, Index *target)
{
    uint64_t id;
    const char *end = *value.text == '#' ? number_parse_padded(value.text + 1, &id) : NULL;
    if (!end && p21_kind(value) != P21_REF && p21_kind(value) != P21_EXTERNAL)
        p21_fail_value(value, "a reference");
    if (!end || (*target = p21_find(value.file, id)) == NO_INDEX)
        fail_dangling(value, end ? p21_is_external(value.file, id) : p21_kind(value) == P21_EXTERNAL);
    return end;
}

Index p21_as_ref(P21Value value)
{
    Index target;
    read_ref(untyped(value), &target);
    return target;
}

static inline const char *read_real(P21Value value, double *real)
{
    const char *end = number_parse_real(value.text, real);
    if (!end || !isfinite(*real))
        p21_fail_value(value, end ? "a finite number" : "a number");
    return end;
}

double p21_as_real(P21Value value)
{
    double real;
    read_real(untyped(value), &real);
    return real;
}

int64_t p21_as_integer(P21Value value)
{
    value = untyped(value);
    int64_t integer;
    const char *end = number_parse_integer(value.text, &integer);
    if (end && p21_char_is(*end, P21_ENDS_VALUE | P21_SPACE))
        return integer;
    double real;
    if (!number_parse_real(value.text, &real) || real != floor(real) || fabs(real) >= 0x1p63)
        p21_fail_value(value, "an integer");
    return (int64_t)real;
}

P21Logical p21_as_logical(P21Value value)
{
    static const char *const words[] = {
        [P21_FALSE] = ".FALSE.", [P21_TRUE] = ".TRUE.", [P21_UNKNOWN] = ".UNKNOWN."};
    const char *text = untyped(value).text;
    for (P21Logical logical = 0; *text == '.' && logical < COUNT_OF(words); logical++)
        if (text[1] == words[logical][1] &&
            (text[2] == '.' || !strncmp(text, words[logical], strlen(words[logical]))))
            return logical;
    p21_fail_value(value, ".T. or .F.");
}

const char *p21_as_enum(Arena *arena, P21Value value)
{
    value = untyped(value);
    if (p21_kind(value) != P21_ENUM)
        p21_fail_value(value, "an enumeration");
    return arena_text(arena, value.text + 1, (size_t)(p21_skip_keyword(value.text) - value.text - 1));
}

const char *p21_as_string(Arena *arena, P21Value value)
{
    value = untyped(value);
    if (!p21_is_set(value))
        return "";
    if (*value.text != '\'')
        p21_fail_value(value, "a string");
    size_t size;
    char *text = p21_decode_string(arena, value.file, value.text, &size);
    for (char *zero = text; (zero += strlen(zero)) < text + size;)
        *zero = ' ';
    return text;
}

const char *p21_as_bits(Arena *arena, P21Value value)
{
    value = untyped(value);
    if (*value.text != '"')
        p21_fail_value(value, "a binary");
    const char *digits = value.text + 2;
    size_t count = 4 * strcspn(digits, "\""), unused = (size_t)(value.text[1] - '0');
    char *bits = NEW(arena, char, count + 4);
    for (size_t i = 0; i < count; i++)
        bits[i] = (char)('0' + (number_hex_digit(digits[i / 4]) >> (3 - i % 4) & 1));
    return bits + unused;
}

P21List p21_as_list(P21Value value)
{
    value = untyped(value);
    if (p21_is_set(value) && *value.text != '(')
        p21_fail_value(value, "a list");
    value.text = p21_is_set(value) ? p21_skip_space(value.text + 1) : ")";
    return (P21List){value};
}

bool p21_next(P21List *list, P21Value *item)
{
    if (*list->next.text == ')')
        return false;
    *item = list->next;
    list->next.text = p21_skip_separator(p21_skip_value(item->text));
    return true;
}

Index p21_list_count(P21List list)
{
    Index count = 0;
    for (P21Value item; p21_next(&list, &item);)
        count++;
    return count;
}

Index p21_append_refs(Arena *arena, P21Value list, IndexArray *out)
{
    Index first = out->count;
    for (P21Value item = p21_as_list(list).next; *item.text != ')';
         item.text = p21_skip_separator(item.text)) {
        if (*item.text == '#') {
            Index target;
            item.text = read_ref(item, &target);
            PUSH(arena, *out, target);
            continue;
        }
        if (*untyped(item).text == '(')
            p21_append_refs(arena, item, out);
        else
            PUSH(arena, *out, p21_as_ref(item));
        item.text = p21_skip_value(item.text);
    }
    return out->count - first;
}

static inline double take_real(P21Value *item)
{
    double real;
    const char *end = read_real(untyped(*item), &real);
    item->text = p21_skip_separator(is_typed(item->text) ? p21_skip_value(item->text) : end);
    return real;
}

Index p21_append_reals(Arena *arena, P21Value list, DoubleArray *out)
{
    Index first = out->count;
    for (P21Value item = p21_as_list(list).next; *item.text != ')';) {
        if (*untyped(item).text == '(') {
            p21_append_reals(arena, item, out);
            item.text = p21_skip_separator(p21_skip_value(item.text));
        } else {
            PUSH(arena, *out, take_real(&item));
        }
    }
    return out->count - first;
}

Index p21_as_coordinates(P21Value list, double *out, Index most)
{
    Index count = 0;
    for (P21Value item = p21_as_list(list).next; *item.text != ')'; count++) {
        if (count == most)
            p21_fail_value(list, arena_format(list.file->arena, "a list of at most %u numbers", most));
        out[count] = take_real(&item);
    }
    return count;
}
