#include "tooling/entry.h"

#include <ctype.h>
#include <string.h>

#include "base/number.h"
#include "tooling/library.h"
#include "tooling/words.h"

/* Libraries must stay readable: a heading may be added here, but never taken away or given another sense. */
static const struct {
    const char *name, *headings;
} FIELDS[FIELD_COUNT] = {
    [FIELD_NUMBER] = {"number", "number|tool number|tool no|tool|no|nr|t"},
    [FIELD_KIND] = {"kind", "kind|type|tool type|tool kind"},
    [FIELD_NAME] = {"name", "name|description|tool name|comment"},
    [FIELD_UNIT] = {"unit", "unit|units"},
    [FIELD_MATERIAL] = {"material", "material|tool material"},
    [FIELD_SIDE] = {"side", "side"},
    [FIELD_FLUTES] = {"flutes", "flutes|teeth|number of flutes"},
    [FIELD_TPI] = {"tpi", "tpi"},
    [FIELD_TIP_ANGLE] = {"tip_angle", "tip angle|point angle|angle"},
    [FIELD_INSERT_ANGLE] = {"insert_angle", "insert angle"},
    [FIELD_LEAD_ANGLE] = {"lead_angle", "lead angle"},
    [FIELD_DIAMETER] = {"diameter", "diameter|dia|tool diameter|d"},
    [FIELD_CORNER_RADIUS] = {"corner_radius", "corner radius|nose radius"},
    [FIELD_TIP_DIAMETER] = {"tip_diameter", "tip diameter"},
    [FIELD_FLUTE_LENGTH] = {"flute_length", "flute length|cutting length|length of cut|edge length|loc"},
    [FIELD_REACH] = {"reach", "reach|stick out"},
    [FIELD_NECK_DIAMETER] = {"neck_diameter", "neck diameter"},
    [FIELD_PITCH] = {"pitch", "pitch|thread pitch"},
    [FIELD_LEAST_BORE] = {"min_bore", "min bore|minimum bore"},
    [FIELD_WIDTH] = {"width", "width"},
    [FIELD_DEPTH] = {"depth", "depth|max depth"},
};

/* No tool is larger in any sense, in millimetres or degrees; and no tool number is. */
static const double MOST_SIZE = 2000, MOST_NUMBER = 99999;

const char *field_name(Field field)
{
    return FIELDS[field].name;
}

/* Millimetres; 0 if the text is not a unit of length. */
static double unit_named(const char *text)
{
    if (words_equal(text, "mm|millimet*|metric"))
        return 1;
    bool is_mark = strcmp(text, "\"") == 0 || strcmp(text, "\u201D") == 0 || strcmp(text, "\u2033") == 0;
    return is_mark || words_equal(text, "in|inch|inches|imperial") ? INCH : 0;
}

static bool is_degrees(const char *text)
{
    return strcmp(text, "\u00B0") == 0 || words_equal(text, "deg|degrees");
}

static Field field_of_words(const char *words)
{
    Field field = 0;
    while (field < FIELD_COUNT && !words_equal(words, FIELDS[field].headings))
        field++;
    return field;
}

Field field_named(Arena *arena, const char *heading, double *unit)
{
    size_t length = strlen(heading);
    while (length && strchr(")] ", heading[length - 1]))
        length--;
    size_t split = length;
    while (split && !strchr("([ _/,", heading[split - 1]))
        split--;
    const char *last_word = arena_text(arena, heading + split, length - split);
    *unit = unit_named(last_word);
    return field_of_words(*unit > 0 || is_degrees(last_word) ? arena_text(arena, heading, split) : heading);
}

static size_t space_length(const char *text, size_t size)
{
    if (size >= 2 && memcmp(text, "\u00A0", 2) == 0)
        return 2;
    return size && isspace((unsigned char)*text);
}

const char *entry_text(Arena *arena, const char *text, size_t size)
{
    size_t start = 0, end = 0;
    for (size_t at = 0; at < size;) {
        size_t space = space_length(text + at, size - at);
        if (space && start == at)
            start += space;
        at += space ? space : 1;
        if (!space)
            end = at;
    }
    return end > start ? arena_text(arena, text + start, end - start) : NULL;
}

void entry_append(Arena *arena, EntryArray *entries, const Entry *entry)
{
    if (entries->count == MOST_TOOLS)
        job_fail(arena_job(arena), entry->line, "the library has more than the limit of %d tools; split it",
                 MOST_TOOLS);
    PUSH(arena, *entries, *entry);
}

/* A decimal, a fraction, or a whole number and a fraction: 0.25, 1/4, 1 1/4, 1-1/4. NULL if there is none. */
static const char *parse_quantity(const char *text, double *value)
{
    const char *end = number_parse_real(text, value);
    if (!end)
        return NULL;
    double whole = 0, over = *value, under;
    const char *slash = end;
    if ((*end == ' ' || *end == '-') && isdigit((unsigned char)end[1])) {
        whole = *value;
        slash = number_parse_real(end + 1, &over);
    }
    if (!slash || *slash != '/')
        return end;
    end = number_parse_real(slash + 1, &under);
    if (!end || under <= 0)
        return NULL;
    *value = whole + over / under;
    return end;
}

static double row_unit(Job *job, const Entry *entry)
{
    const char *text = entry->text[FIELD_UNIT];
    if (text && unit_named(text) <= 0)
        job_fail(job, entry->line, "the unit '%.40s' is not known; write mm or inch", text);
    return text ? unit_named(text) : 0;
}

static bool is_blank_mark(const char *text)
{
    return strcmp(text, "-") == 0 || words_equal(text, "n a|none|null");
}

double entry_number(Job *job, const Entry *entry, Field field, double *unit)
{
    const char *stated = entry->text[field];
    double assumed = *unit, value = 0;
    *unit = 0;
    if (!stated || is_blank_mark(stated))
        return 0;
    /* Nothing here reaches a thousand in earnest, so a comma can only be a decimal one. */
    char *text = arena_text(job->arena, stated, strlen(stated));
    for (char *comma = strchr(text, ','); comma; comma = strchr(comma, ','))
        *comma = '.';
    text += *text == '\'';
    text += field == FIELD_NUMBER && (*text == 'T' || *text == 't' || *text == '#');
    const char *end = parse_quantity(text, &value);
    const char *suffix = end ? entry_text(job->arena, end, strlen(end)) : NULL;
    bool is_length = field >= FIELD_DIAMETER;
    if (!end || (suffix && !(is_length ? unit_named(suffix) > 0 : is_degrees(suffix))) ||
        (suffix && strchr("-/.", *suffix)))
        job_fail(job, entry->line,
                 "the %s '%.40s' is not a number; write it as 6, 6.35, 1/4 in or 6 mm (a spreadsheet turns "
                 "a bare 1/4 into a date)",
                 field_name(field), stated);
    if (is_length) {
        double named = suffix ? unit_named(suffix) : row_unit(job, entry);
        named = named > 0 ? named : entry->unit[field];
        *unit = named > 0 ? 0 : assumed;
        value *= named > 0 ? named : assumed;
    }
    if (!(value >= 0 && value <= (field == FIELD_NUMBER ? MOST_NUMBER : MOST_SIZE)))
        job_fail(job, entry->line, "the %s '%.40s' is out of range; correct it", field_name(field), stated);
    return value;
}
