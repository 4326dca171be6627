#include "formats/ap224/write/items.h"

#include "formats/ap224/mapping/supplement.h"
#include "geom/tolerance.h"

ItemWriter *items_open(Arena *arena, P21Writer *out, double tolerance)
{
    ItemWriter *writer = NEW(arena, ItemWriter, 1);
    *writer = (ItemWriter){
        .arena = arena, .out = out, .shapes = shape_writer_open(arena_job(arena), out, ANGLES_IN_DEGREES)};
    writer->context = shape_write_context(writer->shapes, tolerance);
    return writer;
}

void items_key(ItemWriter *writer, const void *bytes, size_t size)
{
    RESERVE(writer->arena, writer->key, writer->key.count + size);
    memcpy(writer->key.items + writer->key.count, bytes, size);
    writer->key.count += (Index)size;
}

void items_key_text(ItemWriter *writer, const char *text)
{
    items_key(writer, text, strlen(text) + 1);
}

P21Id *items_slot(ItemWriter *writer)
{
    const char *key = writer->key.items;
    Index size = writer->key.count;
    writer->key.count = 0;
    Index *slot = map_slot(writer->arena, &writer->item_by_hash, hash_bytes(key, size));
    SharedItem *known = *slot == NO_INDEX ? NULL : &writer->items.items[*slot];
    if (known && known->size == size && memcmp(known->key, key, size) == 0)
        return &known->id;
    *slot =
        PUSH(writer->arena, writer->items, (SharedItem){arena_copy(writer->arena, key, size, 1), size, 0});
    return &LAST(writer->items).id;
}

P21Id items_no_dimensions(ItemWriter *writer)
{
    if (!writer->no_dimensions)
        writer->no_dimensions = p21_emit(writer->out, "DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)");
    return writer->no_dimensions;
}

static P21Id plain_unit(ItemWriter *writer, P21Id *unit, const char *format)
{
    if (!*unit)
        *unit = p21_emit(writer->out, format, items_no_dimensions(writer));
    return *unit;
}

P21Id items_count_unit(ItemWriter *writer)
{
    return plain_unit(writer, &writer->count_unit, "CONTEXT_DEPENDENT_UNIT(%r,'count')");
}

/* A lower limit above the value could be taken for a size, so it says what it is. */
static void write_limits(ItemWriter *writer, const Property *value, P21Id limits[2])
{
    bool is_signed = writer->has_signed_limits || value->lower > 0;
    limits[0] = p21_emit(writer->out, "STANDARD_UNCERTAINTY('upper limit','plus',%f)", value->upper);
    limits[1] = p21_emit(writer->out, "STANDARD_UNCERTAINTY('lower limit',%s,%f)",
                         value->lower > 0 ? "plus" : "minus", is_signed ? value->lower : fabs(value->lower));
}

static P21Id write_measure(ItemWriter *writer, const Property *value)
{
    P21Writer *out = writer->out;
    P21Id limits[2] = {0, 0};
    if (value->has_tolerance)
        write_limits(writer, value, limits);
    P21Id id =
        p21_open(out,
                 value->kind == PROPERTY_LENGTH ? "(LENGTH_MEASURE_WITH_UNIT()MEASURE_REPRESENTATION_ITEM()"
                                                  "MEASURE_WITH_UNIT(LENGTH_MEASURE(%f),%r)"
                                                : "(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(PLANE_"
                                                  "ANGLE_MEASURE(%f),%r)PLANE_ANGLE_MEASURE_WITH_UNIT()",
                 value->value,
                 value->kind == PROPERTY_LENGTH ? writer->shapes->length_unit : writer->shapes->angle_unit);
    if (value->has_tolerance)
        p21_more(out, "QUALIFIED_REPRESENTATION_ITEM(%R)", limits, (Index)2);
    p21_close(out, "REPRESENTATION_ITEM(%s))", value->name);
    return id;
}

static P21Id write_value(ItemWriter *writer, const Property *value)
{
    if (value->kind == PROPERTY_TEXT)
        return p21_emit(writer->out, "DESCRIPTIVE_REPRESENTATION_ITEM(%s,%s)", value->name, value->text);
    if (value->kind == PROPERTY_LENGTH || value->kind == PROPERTY_ANGLE)
        return write_measure(writer, value);
    return p21_emit(writer->out, "MEASURE_REPRESENTATION_ITEM(%s,%t(%f),%r)", value->name,
                    value->kind == PROPERTY_FLAG ? "CONTEXT_DEPENDENT_MEASURE" : "COUNT_MEASURE",
                    value->value, items_count_unit(writer));
}

P21Id items_value(ItemWriter *writer, const Property *value)
{
    double unit = value->kind == PROPERTY_ANGLE ? DEGREE : 1;
    Property stated = *value;
    stated.value = number_tidy(value->value / unit);
    stated.upper = number_tidy(value->upper / unit);
    stated.lower = number_tidy(value->lower / unit);
    double numbers[] = {stated.kind, stated.value, stated.upper, stated.lower, stated.has_tolerance};
    items_key(writer, numbers, sizeof numbers);
    items_key_text(writer, value->name);
    items_key_text(writer, value->text ? value->text : "");
    P21Id *id = items_slot(writer);
    if (!*id)
        *id = write_value(writer, &stated);
    return *id;
}

P21Id items_length(ItemWriter *writer, const char *name, double length)
{
    return items_value(writer, &(Property){.name = name, .kind = PROPERTY_LENGTH, .value = length});
}

P21Id items_text(ItemWriter *writer, const char *name, const char *text)
{
    return items_value(writer, &(Property){.name = name, .kind = PROPERTY_TEXT, .text = text});
}

P21Id items_ratio(ItemWriter *writer, const char *name, double ratio)
{
    return p21_emit(writer->out,
                    "(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(RATIO_MEASURE(%f),%r)RATIO_MEASURE_WITH_"
                    "UNIT()REPRESENTATION_ITEM(%s))",
                    number_tidy(ratio), plain_unit(writer, &writer->ratio_unit, "RATIO_UNIT(%r)"), name);
}

P21Id items_placement(ItemWriter *writer, const char *name, const Frame *frame)
{
    items_key(writer, frame, sizeof *frame);
    items_key_text(writer, name);
    P21Id *id = items_slot(writer);
    if (!*id)
        *id = shape_write_placement(writer->shapes, name, frame);
    return *id;
}

P21Id items_plane(ItemWriter *writer, const Frame *frame)
{
    return p21_emit(writer->out, "PLANE('',%r)", items_placement(writer, "", frame));
}

static P21Id write_plane_point(ItemWriter *writer, Vec2 point)
{
    return shape_write_point(writer->shapes, (Vec3){point.x, point.y, 0});
}

/* The geometry of the edge that begins with segment `first`, which ends before segment *next. */
static P21Id write_edge_geometry(ItemWriter *writer, const char *name, const Contour *contour,
                                 const P21Id *points, Index first, Index *next)
{
    const Segment *segment = &contour->items[first];
    *next = first + 1;
    if (segment->sweep != 0) {
        Vec2 centre = segment_centre(segment);
        Frame frame = WORLD_FRAME;
        frame.origin = (Vec3){centre.x, centre.y, 0};
        return p21_emit(writer->out, "CIRCLE('',%r,%f)", items_placement(writer, "", &frame),
                        number_tidy(segment_radius(segment)));
    }
    while (*next < contour->count && contour->items[*next].sweep == 0)
        ++*next;
    return p21_emit(writer->out, "POLYLINE(%s,%R)", name, points + first, *next - first + 1);
}

P21Id items_contour(ItemWriter *writer, const char *name, const Contour *contour)
{
    P21Writer *out = writer->out;
    Index count = contour->count, next = 0;
    bool is_closed = vec2_distance(contour->items[0].start, LAST(*contour).end) < LENGTH_TOLERANCE,
         has_arcs = false;
    P21Id *points = NEW(writer->arena, P21Id, count + 1);
    for (Index i = 0; i < count; i++) {
        points[i] = write_plane_point(writer, contour->items[i].start);
        has_arcs |= contour->items[i].sweep != 0;
    }
    points[count] = is_closed ? points[0] : write_plane_point(writer, LAST(*contour).end);
    if (!has_arcs)
        return write_edge_geometry(writer, name, contour, points, 0, &next);

    P21IdArray edges = {0};
    P21Id first_vertex = p21_emit(out, "VERTEX_POINT('',%r)", points[0]), start = first_vertex;
    for (Index first = 0; first < count; first = next) {
        P21Id geometry = write_edge_geometry(writer, "", contour, points, first, &next);
        P21Id end =
            is_closed && next == count ? first_vertex : p21_emit(out, "VERTEX_POINT('',%r)", points[next]);
        P21Id edge = p21_emit(out, "EDGE_CURVE('',%r,%r,%r,%b)", start, end, geometry,
                              contour->items[first].sweep >= 0);
        PUSH(writer->arena, edges, p21_emit(out, "ORIENTED_EDGE('',*,*,%r,.T.)", edge));
        start = end;
    }
    return p21_emit(out, "PATH(%s,%R)", name, edges.items, edges.count);
}

P21Id items_representation(ItemWriter *writer, const char *entity, const char *name, const P21Id *items,
                           Index count)
{
    items_key_text(writer, entity);
    items_key_text(writer, name);
    items_key(writer, items, count * sizeof *items);
    P21Id *id = items_slot(writer);
    if (!*id)
        *id = p21_emit(writer->out, "%t(%s,%R,%r)", entity, name, items, count, writer->context);
    return *id;
}

P21Id items_values(ItemWriter *writer, const char *entity, const char *name, const PropertyArray *values)
{
    P21Id *items = NEW(writer->arena, P21Id, values->count);
    for (Index i = 0; i < values->count; i++)
        items[i] = items_value(writer, &values->items[i]);
    return items_representation(writer, entity, name, items, values->count);
}
