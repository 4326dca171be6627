/* Values, placements and representations, each written once however often it is used. */
#ifndef FORMATS_AP224_WRITE_ITEMS_H
#define FORMATS_AP224_WRITE_ITEMS_H

#include "formats/step/write/shape.h"
#include "model/feature.h"

typedef struct {
    const char *key;
    Index size;
    P21Id id;
} SharedItem;

typedef struct {
    Arena *arena;
    P21Writer *out;
    ShapeWriter *shapes;
    P21Id context;
    bool has_signed_limits; /* a lower limit is a negative number, as in AP224, and not a size */

    P21Id no_dimensions, count_unit, ratio_unit; /* 0 until used */
    Map item_by_hash;
    ARRAY(SharedItem) items;
    CharArray key; /* being built */
} ItemWriter;

/* Writes the units, and a context of millimetres and degrees. */
ItemWriter *items_open(Arena *arena, P21Writer *out, double tolerance);

/* To share an instance: describe it with items_key, then write it only if items_slot points to 0. The slot is
 * valid until the next key. */
void items_key(ItemWriter *writer, const void *bytes, size_t size);
void items_key_text(ItemWriter *writer, const char *text);
P21Id *items_slot(ItemWriter *writer);

P21Id items_no_dimensions(ItemWriter *writer);
P21Id items_count_unit(ItemWriter *writer);
P21Id items_value(ItemWriter *writer, const Property *value);
P21Id items_length(ItemWriter *writer, const char *name, double length);
P21Id items_text(ItemWriter *writer, const char *name, const char *text);
P21Id items_ratio(ItemWriter *writer, const char *name, double ratio);
P21Id items_placement(ItemWriter *writer, const char *name, const Frame *frame);
P21Id items_plane(ItemWriter *writer, const Frame *frame);
/* A polyline, or a path of edges if it has arcs, at z = 0. */
P21Id items_contour(ItemWriter *writer, const char *name, const Contour *contour);

P21Id items_representation(ItemWriter *writer, const char *entity, const char *name, const P21Id *items,
                           Index count);
P21Id items_values(ItemWriter *writer, const char *entity, const char *name, const PropertyArray *values);

#endif
