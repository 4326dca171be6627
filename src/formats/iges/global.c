/* The Global section: delimiters, units and names. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "formats/iges/file.h"

/* Counted from zero. */
enum { GLOBAL_PRODUCT = 2, GLOBAL_SCALE = 12, GLOBAL_UNIT_FLAG = 13 };
enum { UNIT_INCH = 1, UNIT_BY_NAME = 3 };
/* A product's name that begins as the system's does for this long is the translator's. */
enum { SYSTEM_NAME_PREFIX = 10 };

typedef struct {
    int flag;
    double millimetres;
    const char *names[6];
} Unit;

static const Unit UNITS[] = {
    {1, 25.4, {"IN", "INCH", "INCHES"}},
    {2, 1, {"MM", "MILLIMETRE", "MILLIMETER", "MILLIMETRES", "MILLIMETERS"}},
    {4, 304.8, {"FT", "FOOT", "FEET"}},
    {5, 1609344, {"MI", "MILE", "MILES"}},
    {6, 1000, {"M", "METRE", "METER", "METRES", "METERS"}},
    {7, 1e6, {"KM", "KILOMETRE", "KILOMETER"}},
    {8, 0.0254, {"MIL", "MILS", "THOU"}},
    {9, 1e-3, {"UM", "MICRON", "MICRONS"}},
    {10, 10, {"CM", "CENTIMETRE", "CENTIMETER", "CENTIMETRES", "CENTIMETERS"}},
    {11, 25.4e-6, {"UIN", "MICROINCH"}},
    {UNIT_BY_NAME, 100, {"DM"}},
    {UNIT_BY_NAME, 914.4, {"YD", "YARD"}},
    {UNIT_BY_NAME, 1e-6, {"NM"}},
};

static const Unit *unit_by_flag(double flag)
{
    for (size_t i = 0; i < COUNT_OF(UNITS) && flag != UNIT_BY_NAME; i++)
        if (UNITS[i].flag == flag)
            return &UNITS[i];
    return NULL;
}

static const Unit *unit_by_name(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(UNITS); i++)
        for (const char *const *known = UNITS[i].names; *known; known++)
            if (strcasecmp(*known, name) == 0)
                return &UNITS[i];
    return NULL;
}

/* The flag decides, as the standard says; and its default is inches. */
static const Unit *choose_unit(Job *job, uint64_t line, double flag, const char *name)
{
    const Unit *flagged = unit_by_flag(flag), *named = unit_by_name(name);
    if (flagged && named && flagged != named)
        job_warn(
            job, line,
            "the unit flag says %s but the unit name says %s; the flag is followed, so check a dimension",
            flagged->names[0], name);
    if (flagged || named)
        return flagged ? flagged : named;
    if (isnan(flag))
        return unit_by_flag(UNIT_INCH);
    if (flag == UNIT_BY_NAME && name)
        job_fail(job, line, "the unit '%s' is unknown; export the file in millimetres or inches", name);
    job_warn(job, line,
             "the file states no valid unit; inches, the default of IGES, are assumed, so check a dimension");
    return unit_by_flag(UNIT_INCH);
}

/* Each delimiter is either a string of one character or left out. Gives the start of the third field. */
static const char *read_delimiters(IgesFile *file, const char *at)
{
    char *delimiters[] = {&file->delimiter, &file->terminator};
    file->delimiter = ',';
    file->terminator = ';';
    for (size_t i = 0; i < COUNT_OF(delimiters); i++) {
        at += strspn(at, " ");
        if (strncasecmp(at, "1H", 2) == 0 && at[2]) {
            *delimiters[i] = at[2];
            at += 3 + strspn(at + 3, " ");
        }
        at += *at == file->delimiter;
    }
    if (file->delimiter == file->terminator || strchr(" 0123456789+-.DEH", file->delimiter) ||
        strchr(" 0123456789+-.DEH", file->terminator))
        job_fail(file->job, file->global_cards.items[0].line,
                 "the Global section names delimiters that cannot be told from data; export the file again");
    return at;
}

static void add_to_sample(Arena *arena, CharArray *sample, const Fields *fields)
{
    for (Index i = 0; i < fields->texts.count; i++) {
        FieldText text = fields->texts.items[i];
        if (utf8_is_valid(text.bytes, text.size))
            continue;
        for (size_t j = 0; j < text.size; j++)
            PUSH(arena, *sample, text.bytes[j]);
        PUSH(arena, *sample, '\n');
    }
}

static bool is_ascii(const IgesFile *file, const Card *card)
{
    for (size_t i = 0; i < card->length; i++)
        if (file->text[card->offset + i] & 0x80)
            return false;
    return true;
}

/* From the strings that can become names. */
static const char *choose_encoding(const IgesFile *file, const Fields *global)
{
    CharArray sample = {0};
    add_to_sample(file->arena, &sample, global);
    for (Index i = 0; i < file->entities.count; i++) {
        const Entity *entity = &file->entities.items[i];
        if ((entity->type == TYPE_SUBFIGURE || entity->type == TYPE_PROPERTY) &&
            entity->first_card != NO_INDEX && !is_ascii(file, &file->cards.items[entity->first_card])) {
            Fields fields = fields_read(file->arena, file, entity);
            add_to_sample(file->arena, &sample, &fields);
        }
    }
    return text_choose_encoding(file->job, sample.count ? sample.items : "", sample.count);
}

/* Without its folders and its extension. */
static const char *stem_of(Arena *arena, const char *path)
{
    for (const char *at = path; *at; at++)
        if ((*at == '/' || *at == '\\') && at[1])
            path = at + 1;
    const char *dot = strrchr(path, '.');
    bool has_extension = dot && dot > path && isalpha((unsigned char)dot[1]) && !strchr(dot, ' ');
    return arena_text(arena, path, has_extension ? (size_t)(dot - path) : strlen(path));
}

/* Some translators give their own name as the product's, and some a path. The name on the command line is not
 * used, so that a file gives the same output from a pipe. */
static const char *choose_name(Arena *arena, const char *product, const char *file_name, const char *system)
{
    if (product && !(system && strncmp(product, system, SYSTEM_NAME_PREFIX) == 0))
        return strchr(product, '\\') || product[0] == '/' ? stem_of(arena, product) : product;
    const char *stem = file_name ? stem_of(arena, file_name) : NULL;
    return stem && strcasecmp(stem, "filename") != 0 ? stem : "part";
}

/* Without one of its lines, the fields would shift, and another would be taken for the unit. */
static void check_whole(const IgesFile *file, const Fields *fields)
{
    bool has_gap = file->global_cards.count && !fields->is_terminated &&
                   file->stray_line > file->global_cards.items[0].line;
    for (Index i = 0; i < file->global_cards.count; i++)
        has_gap |= file->global_cards.items[i].sequence > i + 1;
    if (has_gap && file->stray_line)
        job_fail(
            file->job, file->stray_line,
            "this line of the Global section is damaged, so the unit is not known; export the file again");
    if (has_gap)
        job_warn(file->job, file->global_cards.items[0].line,
                 "the Global section's line numbers have a gap, so the unit may be wrong; check a dimension");
}

void iges_read_global(IgesFile *file)
{
    size_t size;
    const char *text =
        cards_join(file->arena, file, file->global_cards.items, file->global_cards.count, &size);
    uint64_t line = file->global_cards.count ? file->global_cards.items[0].line : 1;
    const char *rest = read_delimiters(file, text);
    Fields fields = {.file = file};
    for (int i = 0; i < GLOBAL_PRODUCT; i++)
        PUSH(file->arena, fields.values, NAN);
    fields_parse(file->arena, &fields, rest, size - (size_t)(rest - text));
    check_whole(file, &fields);
    file->encoding = choose_encoding(file, &fields);

    fields.next = GLOBAL_PRODUCT;
    const char *product = field_text(&fields);
    const char *file_name = field_text(&fields);
    file->system_name = field_text(&fields);
    file->product_name = choose_name(file->job->arena, product, file_name, file->system_name);
    fields.next = GLOBAL_UNIT_FLAG;
    double flag = field_real_or(&fields, size ? NAN : 0);
    file->unit = choose_unit(file->job, line, flag, field_text(&fields))->millimetres;

    /* The scale is model space over the real world: 0.125 for a model at one eighth of full size. */
    fields.next = GLOBAL_SCALE;
    double scale = field_real_or(&fields, 1);
    if (!(scale > 1e-9 && scale < 1e9)) {
        job_warn(file->job, line, "the model scale is not a usable number; 1 is assumed");
        scale = 1;
    }
    file->scale = file->unit / scale;
}
