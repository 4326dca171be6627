#include "formats/ap224/read/items.h"

#include <ctype.h>
#include <string.h>

#include "formats/ap224/mapping/sketch.h"
#include "formats/ap224/mapping/supplement.h"
#include "formats/step/names.h"
#include "formats/step/representation.h"
#include "geom/tolerance.h"

static const char *as_word(Arena *arena, const char *text)
{
    text += strspn(text, " ");
    size_t size = strlen(text);
    while (size && text[size - 1] == ' ')
        size--;
    char *word = arena_text(arena, text, size);
    for (char *c = word; *c; c++)
        *c = (char)(*c == '_' ? ' ' : tolower((unsigned char)*c));
    return word;
}

const char *read_word(Arena *arena, const P21Record *record, Index position)
{
    return as_word(arena, p21_string(arena, record, position));
}

/* The names of the older dialect and of other writers, as edition 2 has them. */
static const char *current_name(const char *name, Entity holder)
{
    static const struct {
        const char *old, *current;
        Entity holder; /* ENTITY_COUNT for any */
    } NAMES[] = {
        {"chamfer angle", "offset angle", ENTITY_COUNT},
        {"floor radius", "radius", ENTITY_POCKET_BOTTOM},
        {"area length", "effective length", ENTITY_COUNT},
        {"blind bottom orientation", "end of path", ENTITY_COUNT},
        {"pocket bottom orientation", "end of path", ENTITY_COUNT},
        {"boss top orientation", "end of path", ENTITY_COUNT},
        {"depth", "distance", ENTITY_PATH},
        {"linear profile length", "profile length", ENTITY_COUNT},
        {"first side length", "first length", ENTITY_COUNT},
        {"second side length", "second length", ENTITY_COUNT},
        {"feature length", "length", ENTITY_OUTER_ROUND},
        {"removal direction", "thread side", ENTITY_THREAD},
    };
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if ((NAMES[i].holder == ENTITY_COUNT || NAMES[i].holder == holder) && strcmp(NAMES[i].old, name) == 0)
            return NAMES[i].current;
    return name;
}

StepScope representation_scope(StepReader *reader, Index representation)
{
    /* Directions, names and planes often stand in a context without units, which deserves no warning. */
    Units units = {0, 0};
    if (representation != NO_INDEX) {
        P21Record record = step_representation(reader->file, representation);
        units = step_context_units(reader->file, p21_optional_ref(&record, 2));
    }
    StepScope scope = {.file = reader->file, .units = units};
    if (units.length == 0)
        scope.units = (Units){reader->model->millimetres_per_unit, DEGREE};
    scope.arena = reader->scratch;
    return scope;
}

void append_users(StepReader *reader, Index target, const char *entity, Index position, IndexArray *users)
{
    P21Instances found = p21_users(reader->file, target, entity);
    for (Index i = 0; i < found.count; i++) {
        P21Record record = p21_partial(reader->file, found.items[i], entity);
        if (p21_optional_ref(&record, position) == target)
            PUSH(reader->scratch, *users, found.items[i]);
    }
}

IndexArray properties_of(StepReader *reader, Index owner)
{
    IndexArray properties = {0};
    append_users(reader, owner, "PRODUCT_DEFINITION_SHAPE", 2, &properties);
    append_users(reader, owner, "PROPERTY_DEFINITION", 2, &properties);
    return properties;
}

IndexArray representations_of(StepReader *reader, Index property)
{
    IndexArray found = {0};
    append_users(reader, property, "SHAPE_DEFINITION_REPRESENTATION", 0, &found);
    append_users(reader, property, "PROPERTY_DEFINITION_REPRESENTATION", 0, &found);
    for (Index i = 0; i < found.count; i++) {
        P21Record link = p21_own(reader->file, found.items[i], "PROPERTY_DEFINITION_REPRESENTATION", 0);
        found.items[i] = p21_ref(&link, 1);
    }
    return found;
}

/* A lower limit is negative in AP224 files and a size in AP238's. Only "plus" puts it above the value. */
static void read_limits(StepReader *reader, Index item, double unit, Property *value)
{
    if (!p21_is(reader->file, item, "QUALIFIED_REPRESENTATION_ITEM"))
        return;
    P21Record record = p21_partial(reader->file, item, "QUALIFIED_REPRESENTATION_ITEM");
    P21List qualifiers = p21_list(&record, 0);
    for (P21Value next; p21_next(&qualifiers, &next);) {
        if (!p21_is(reader->file, p21_as_ref(next), "STANDARD_UNCERTAINTY"))
            continue;
        P21Record limit = p21_record(reader->file, p21_as_ref(next));
        const char *name = read_word(reader->scratch, &limit, 0);
        double deviation =
            p21_has(&limit, 2) ? clamp(p21_real(&limit, 2) * unit, -COORDINATE_LIMIT, COORDINATE_LIMIT) : 0;
        if (strcmp(name, "upper limit") == 0)
            value->upper = deviation;
        else if (strcmp(name, "lower limit") == 0)
            value->lower = p21_string_is(&limit, 1, "plus") ? deviation : 0 - fabs(deviation);
        else
            continue;
        value->has_tolerance = true;
    }
}

static bool read_measure(StepReader *reader, Index item, Property *value)
{
    P21Record record = p21_own(reader->file, item, "MEASURE_WITH_UNIT", 1);
    if (!p21_has(&record, 0) || !p21_has(&record, 1) ||
        p21_kind(p21_untyped(p21_arg(&record, 0))) == P21_STRING)
        return false;
    Measure unit = step_unit(reader->file, p21_ref(&record, 1));
    const char *type = p21_typed_name(reader->scratch, p21_arg(&record, 0));
    if (unit.quantity == QUANTITY_OTHER) {
        value->kind =
            type && strcmp(type, "CONTEXT_DEPENDENT_MEASURE") == 0 ? PROPERTY_FLAG : PROPERTY_NUMBER;
        unit.value = 1;
    } else {
        value->kind = unit.quantity == QUANTITY_LENGTH ? PROPERTY_LENGTH : PROPERTY_ANGLE;
    }
    value->value = p21_real(&record, 0) * unit.value;
    if (!(fabs(value->value) < (value->kind == PROPERTY_NUMBER ? LARGEST_NUMBER : COORDINATE_LIMIT)))
        p21_fail(reader->file, item, "its value is larger than any part");
    if (fabs(value->value) < SMALLEST_MEASURE)
        value->value = 0;
    read_limits(reader, item, unit.value, value);
    return true;
}

bool read_value(StepReader *reader, Index item, Property *value)
{
    const P21File *file = reader->file;
    *value = (Property){0};
    if (p21_is(file, item, "DESCRIPTIVE_REPRESENTATION_ITEM")) {
        P21Record record = p21_own(file, item, "DESCRIPTIVE_REPRESENTATION_ITEM", 1);
        value->kind = PROPERTY_TEXT;
        value->text = p21_string(reader->job->arena, &record, 0);
    } else if (!p21_is(file, item, "MEASURE_REPRESENTATION_ITEM") || !read_measure(reader, item, value)) {
        return false;
    }
    value->name = step_item_name(reader->scratch, file, item);
    return true;
}

/* A profile's curve is in the profile's own coordinates, unless it lies in the profile's plane and not in
 * the part's xy. */
static Contour flatten_trace(Arena *arena, const MoveArray *moves, const Aspect *aspect)
{
    bool is_local = true, is_in_plane = aspect->has_frame;
    for (Index i = 0; i < moves->count; i++) {
        is_local &= fabs(moves->items[i].end.z) < PROFILE_TOLERANCE;
        is_in_plane &= fabs(frame_local_point(&aspect->frame, moves->items[i].end).z) < PROFILE_TOLERANCE;
    }
    Frame plane = is_in_plane && !is_local ? aspect->frame : WORLD_FRAME;
    Contour contour = {0};
    for (Index i = 1; i < moves->count; i++) {
        const Move *move = &moves->items[i];
        Vec3 from = moves->items[i - 1].end;
        double sweep = move->kind == MOVE_ARC ? copysign(move->sweep, vec3_dot(move->normal, plane.z)) : 0;
        int pieces = fabs(sweep) > PI + ANGLE_TOLERANCE ? 2 : 1;
        for (int piece = 0; piece < pieces; piece++) {
            Vec3 start = frame_local_point(&plane, piece ? move_point(from, move, 0.5) : from);
            Vec3 end =
                frame_local_point(&plane, piece + 1 < pieces ? move_point(from, move, 0.5) : move->end);
            if (hypot(end.x - start.x, end.y - start.y) > LENGTH_EPSILON)
                PUSH(arena, contour,
                     (Segment){.start = {start.x, start.y},
                               .end = {end.x, end.y},
                               .sweep = clamp(sweep / pieces, -PI, PI)});
        }
    }
    return contour;
}

typedef struct {
    StepReader *reader;
    StepScope scope;
    const char *name; /* of the representation */
    bool is_path;
    Index part;
    Aspect *aspect;
    IndexArray faces;
    MoveArray trace;
} ItemInput;

static void read_placement(ItemInput *input, Index item)
{
    Arena *arena = input->reader->scratch;
    const char *name = as_word(arena, step_item_name(arena, input->reader->file, item));
    Frame frame = step_placement(&input->scope, item);
    if (strcmp(name, "base feature placement") == 0) {
        aspect_attach_frame(arena, input->aspect, ATTACHED_PLACEMENT, name, frame);
    } else if (strcmp(name, "orientation") == 0 || !input->aspect->has_frame) {
        input->aspect->frame = frame;
        input->aspect->has_frame = true;
    }
}

static void read_item(ItemInput *input, Index item)
{
    StepReader *reader = input->reader;
    const P21File *file = reader->file;
    Arena *arena = reader->scratch;
    Aspect *aspect = input->aspect;
    Property value;
    Index part, face;
    if (p21_is(file, item, "ADVANCED_FACE") || p21_is(file, item, "FACE_SURFACE") ||
        p21_is(file, item, "ORIENTED_FACE")) {
        if (input->part != NO_INDEX && step_find_face(reader, item, &part, &face) && part == input->part)
            PUSH(reader->job->arena, input->faces, face);
    } else if (p21_is(file, item, "AXIS2_PLACEMENT_3D")) {
        read_placement(input, item);
    } else if (read_value(reader, item, &value)) {
        value.name = current_name(as_word(arena, value.name), aspect->entity);
        PUSH(arena, aspect->parameters, value);
    } else if (p21_is(file, item, "DIRECTION")) {
        aspect_attach_direction(arena, aspect, input->name, step_direction(&input->scope, item));
    } else if (p21_is(file, item, "CARTESIAN_POINT")) {
        aspect_attach_frame(arena, aspect, ATTACHED_LOCATION, input->name,
                            (Frame){.origin = step_point(&input->scope, item)});
    } else if (p21_is(file, item, "PLANE")) {
        P21Record plane = p21_own(file, item, "ELEMENTARY_SURFACE", 1);
        aspect_attach_frame(arena, aspect, ATTACHED_PLANE, input->name,
                            step_placement(&input->scope, p21_ref(&plane, 0)));
    } else if (input->is_path) {
        if (input->trace.count + trace_least_moves(&input->scope, &(Map){0}, item) > TRACE_MOVE_LIMIT)
            p21_fail(input->scope.file, item, "the path has more than the limit of %d pieces",
                     TRACE_MOVE_LIMIT);
        trace_curve(&input->scope, item, &input->trace);
    }
}

void read_representation(StepReader *reader, Index representation, Index part, Aspect *aspect)
{
    Arena *arena = reader->scratch;
    P21Record record = step_representation(reader->file, representation);
    ItemInput input = {.reader = reader,
                       .scope = representation_scope(reader, representation),
                       .name = read_word(arena, &record, 0),
                       .is_path = p21_is(reader->file, representation, "PATH_SHAPE_REPRESENTATION"),
                       .part = part,
                       .aspect = aspect};
    bool is_supplement = strcmp(input.name, SUPPLEMENT_NAME) == 0;
    P21List items = p21_list(&record, 1);
    for (P21Value next; p21_next(&items, &next);) {
        Property value;
        if (!is_supplement) {
            read_item(&input, p21_as_ref(next));
        } else if (read_value(reader, p21_as_ref(next), &value)) {
            PUSH(arena, aspect->supplement, value);
        }
    }
    if (input.faces.count)
        aspect_attach_faces(arena, aspect, input.name, input.faces);
    Contour curve = flatten_trace(reader->job->arena, &input.trace, aspect);
    if (curve.count)
        PUSH(arena, aspect->attachments,
             (Attachment){.kind = ATTACHED_CURVE, .name = input.name, .curve = curve});
}

void read_properties(StepReader *reader, Index owner, Index part, Aspect *aspect)
{
    IndexArray properties = properties_of(reader, owner), curves = {0};
    for (Index i = 0; i < properties.count; i++) {
        IndexArray representations = representations_of(reader, properties.items[i]);
        for (Index k = 0; k < representations.count; k++)
            if (p21_is(reader->file, representations.items[k], "PATH_SHAPE_REPRESENTATION"))
                PUSH(reader->scratch, curves, representations.items[k]);
            else
                read_representation(reader, representations.items[k], part, aspect);
    }
    /* Last, since they need the orientation. */
    for (Index i = 0; i < curves.count; i++)
        read_representation(reader, curves.items[i], part, aspect);
}
