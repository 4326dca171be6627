/* The sections of an IGES file. Parameters stay as text until an entity is asked for. */
#ifndef FORMATS_IGES_FILE_H
#define FORMATS_IGES_FILE_H

#include "base/input.h"
#include "base/map.h"
#include "formats/iges/types.h"
#include "geom/vec.h"

/* The data columns of one line. */
typedef struct {
    uint32_t offset, line;
    uint32_t sequence;
    uint16_t length;
    bool starts_record;
} Card;

typedef enum {
    USE_GEOMETRY,
    USE_ANNOTATION,
    USE_DEFINITION,
    USE_OTHER,
    USE_POSITIONAL,
    USE_PARAMETRIC,
    USE_CONSTRUCTION
} EntityUse;

/* A directory entry. */
typedef struct {
    uint32_t number, line;
    int type, form;
    int level, colour, matrix; /* pointers, where the standard says so, are as the file gives them */
    bool is_blanked, is_dependent;
    EntityUse use;
    char label[9];
    Index first_card; /* of its parameters; NO_INDEX if the file lacks them */
} Entity;

typedef struct {
    Job *job;
    Arena *arena; /* for the time of the reading */
    const char *text;
    ARRAY(Card) global_cards, cards;
    uint32_t stray_line; /* the last one in or beside the Global section that is no card, or 0 */
    ARRAY(Entity) entities;
    Map entity_by_number; /* only those that are not where their number says */
    bool is_terminated;

    char delimiter, terminator;
    double unit;  /* in millimetres */
    double scale; /* millimetres for each unit of a coordinate, with the model's scale */
    const char *product_name, *system_name;
    const char *encoding;
} IgesFile;

/* Reads all but the Parameter section's contents. */
void iges_file_open(IgesFile *file, Input input);
void iges_read_global(IgesFile *file);

/* NULL if there is no such entry. */
const Entity *entity_find(const IgesFile *file, double number);

/* Fails with "entity N (type T) ", and then the text. */
void entity_fail(const IgesFile *file, const Entity *entity, const char *format, ...)
    PRINTF_LIKE(3, 4) NO_RETURN;

typedef struct {
    Index field;
    const char *bytes;
    size_t size;
} FieldText;

/* The parameters of one record, and how far they have been read. A field that is empty, or text, is NaN. */
typedef struct {
    const IgesFile *file;
    const Entity *entity; /* NULL for the Global section */
    DoubleArray values;
    ARRAY(FieldText) texts;
    Index next;
    bool is_terminated;
} Fields;

/* Begins after the entity's type number. */
Fields fields_read(Arena *arena, const IgesFile *file, const Entity *entity);
/* Splits the text of cards that have been joined, and terminated. */
void fields_parse(Arena *arena, Fields *fields, const char *text, size_t size);
char *cards_join(Arena *arena, const IgesFile *file, const Card *cards, Index count, size_t *size);

/* A field that is empty, or past the record's end, has its default: `fallback`, or else zero. */
double field_real_or(Fields *fields, double fallback);
double field_real(Fields *fields);
int field_integer(Fields *fields);
Vec3 field_point(Fields *fields);
/* UTF-8 from the job's arena, without blanks at its ends. NULL if nothing is left of it. */
const char *field_text(Fields *fields);
/* Fails unless at least `count` fields are left. */
void fields_expect(const Fields *fields, double count);
/* The length of a list whose items each take `width` fields or more. */
Index field_count(Fields *fields, Index width);
/* NULL for a zero pointer. */
const Entity *field_entity_or_null(Fields *fields);
const Entity *field_entity(Fields *fields);

#endif
