/* Curve entities as paths. */
#include "formats/iges/reader.h"
#include "geom/approximate.h"
#include "geom/tolerance.h"

/* Forms of type 106. The others are points, or belong to drawings. */
enum { FORM_PATH_2D = 11, FORM_PATH_WITH_VECTORS = 13, FORM_CLOSED_PATH = 63 };
enum { TUPLE_PAIR = 1, TUPLE_WITH_VECTOR = 3 };
enum { OFFSET_UNIFORM = 1, OFFSET_LINEAR, OFFSET_BY_FUNCTION };
enum { TAPER_BY_LENGTH = 1 };

bool entity_is_curve(const Entity *entity)
{
    switch (entity->type) {
    case TYPE_COPIOUS_DATA:
        return (entity->form >= FORM_PATH_2D && entity->form <= FORM_PATH_WITH_VECTORS) ||
               entity->form == FORM_CLOSED_PATH;
    case TYPE_ARC:
    case TYPE_COMPOSITE_CURVE:
    case TYPE_CONIC:
    case TYPE_LINE:
    case TYPE_CUBIC_CURVE:
    case TYPE_SPLINE_CURVE:
    case TYPE_OFFSET_CURVE:
    case TYPE_CURVE_ON_SURFACE:
        return true;
    default:
        return false;
    }
}

static Vec3 checked_point(const Fields *fields, Vec3 point)
{
    if (!(vec3_length(point) < COORDINATE_LIMIT))
        entity_fail(fields->file, fields->entity, "lies beyond the limit of %g mm", COORDINATE_LIMIT);
    return point;
}

Vec3 iges_read_point(IgesReader *reader, const Entity *entity, const Matrix *outer)
{
    if (entity->type != TYPE_POINT)
        entity_fail(&reader->file, entity, "is used as a point");
    Matrix matrix = entity_matrix(reader, entity, outer);
    Fields fields = read_fields(reader, entity);
    return checked_point(&fields, matrix_point(&matrix, field_point(&fields)));
}

Vec3Array iges_read_copious_points(Arena *arena, Fields *fields, const Matrix *matrix)
{
    int tuple = field_integer(fields);
    Index count = field_count(fields, 2);
    double common_z = tuple == TUPLE_PAIR ? field_real(fields) : 0;
    fields_expect(fields, count * (tuple == TUPLE_PAIR ? 2.0 : 3.0));
    Vec3Array points = {0};
    for (Index i = 0; i < count; i++) {
        Vec3 point = {.x = field_real(fields)};
        point.y = field_real(fields);
        point.z = tuple == TUPLE_PAIR ? common_z : field_real(fields);
        fields->next += tuple == TUPLE_WITH_VECTOR ? 3 : 0;
        PUSH(arena, points, checked_point(fields, matrix_point(matrix, point)));
    }
    return points;
}

static Span read_polyline(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    Vec3Array points = iges_read_copious_points(reader->scratch, fields, matrix);
    if (points.count < 2)
        entity_fail(&reader->file, fields->entity, "has fewer than two points");
    Vec3 first = points.items[0];
    if (fields->entity->form == FORM_CLOSED_PATH && vec3_distance(first, LAST(points)) > LENGTH_TOLERANCE)
        PUSH(reader->scratch, points, first);
    Interval range = {0, points.count - 1};
    return (Span){{{curve_new_polyline(reader->job->arena, points.items, points.count), range}, false},
                  range};
}

static Span read_line(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    Vec3 ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = checked_point(fields, matrix_point(matrix, field_point(fields)));
    Arena *arena = reader->job->arena;
    bool has_length = vec3_distance(ends[0], ends[1]) > 0;
    CurvePiece piece = has_length ? curve_segment(arena, ends[0], ends[1])
                                  : (CurvePiece){curve_new_polyline(arena, ends, 2), {0, 1}};
    return (Span){{piece, false}, {0, 1}};
}

Interval iges_path_domain(const Path *path)
{
    return (Interval){path->items[0].parameter.low, LAST(*path).parameter.high};
}

static double span_curve_parameter(const Span *span, double t)
{
    const CurvePiece *piece = &span->along.piece;
    double share = (t - span->parameter.low) / interval_length(span->parameter);
    if (piece->curve->kind != CURVE_HYPERBOLA)
        return interval_at(piece->range, share);
    return asinh(
        tan(interval_at((Interval){atan(sinh(piece->range.low)), atan(sinh(piece->range.high))}, share)));
}

Vec3 iges_path_point(const Path *path, double t)
{
    Index low = 0, high = path->count - 1;
    while (low < high) {
        Index middle = (low + high) / 2;
        if (t > path->items[middle].parameter.high)
            low = middle + 1;
        else
            high = middle;
    }
    return curve_point(path->items[low].along.piece.curve, span_curve_parameter(&path->items[low], t));
}

const Curve *iges_path_spline(Arena *arena, const Path *path)
{
    if (path->count == 1)
        return curve_to_spline(arena, path->items[0].along.piece);
    CurvePiece *pieces = NEW(arena, CurvePiece, path->count);
    for (Index i = 0; i < path->count; i++)
        pieces[i] = path->items[i].along.piece;
    return curve_join(arena, pieces, NULL, path->count);
}

/* The parameter starts at zero, and each part adds the length of its own. */
static Path read_composite(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    Path path = {0};
    double end = 0;
    for (Index left = field_count(fields, 1); left > 0; left--) {
        const Entity *member = field_entity(fields);
        if (member->type == TYPE_POINT || member->type == TYPE_CONNECT_POINT)
            continue;
        Path part = iges_read_path(reader, member, matrix);
        for (Index i = 0; i < part.count; i++) {
            Span span = part.items[i];
            span.parameter = (Interval){end, end + interval_length(span.parameter)};
            end = span.parameter.high;
            PUSH(reader->scratch, path, span);
        }
    }
    if (!path.count)
        entity_fail(&reader->file, fields->entity, "holds no curve");
    return path;
}

static Path read_curve_on_surface(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    fields->next++;
    const Entity *surface = field_entity_or_null(fields);
    const Entity *in_parameters = field_entity_or_null(fields);
    const Entity *in_space = field_entity_or_null(fields);
    if (in_space)
        return iges_read_path(reader, in_space, matrix);
    if (!surface || !in_parameters)
        entity_fail(&reader->file, fields->entity, "points to no curve");
    Matrix identity = matrix_scaling(1);
    Path flat = iges_read_path(reader, in_parameters, &identity);
    return lift_path(reader, iges_read_carrier(reader, surface, matrix), in_parameters, &flat);
}

typedef struct {
    Path base, function;
    const Span *span; /* of the base */
    const Matrix *matrix;
    int kind, coordinate;
    bool tapers_by_length;
    Vec2 from, to; /* the distance, y, at two places, x */
    Vec3 normal;
} Offset;

static double length_along(const Offset *offset, double t)
{
    double length = 0;
    for (const Span *span = offset->base.items; span <= offset->span; span++) {
        Interval range = span->along.piece.range;
        if (span == offset->span)
            range.high = span_curve_parameter(span, t);
        length += curve_length(span->along.piece.curve, range);
    }
    return length;
}

static double offset_distance(const Offset *offset, double t)
{
    if (offset->kind == OFFSET_UNIFORM)
        return offset->from.y;
    double place = offset->tapers_by_length ? length_along(offset, t) : t;
    if (offset->kind == OFFSET_LINEAR)
        return offset->from.y +
               (offset->to.y - offset->from.y) * (place - offset->from.x) / (offset->to.x - offset->from.x);
    Vec3 value = iges_path_point(&offset->function, place);
    return offset->coordinate == 1 ? value.x : offset->coordinate == 2 ? value.y : value.z;
}

static Vec3 offset_point(double t, const void *user)
{
    const Offset *offset = user;
    CurvePoint base = curve_evaluate(offset->span->along.piece.curve, span_curve_parameter(offset->span, t));
    Vec3 side = vec3_unit(vec3_cross(offset->normal, base.first));
    return matrix_point(offset->matrix, vec3_add_scaled(base.point, side, offset_distance(offset, t)));
}

static Path read_offset_curve(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    Matrix identity = matrix_scaling(1);
    Offset offset = {.base = iges_read_path(reader, field_entity(fields), &identity), .matrix = matrix};
    offset.kind = field_integer(fields);
    if (offset.kind == OFFSET_BY_FUNCTION)
        offset.function = iges_read_path(reader, field_entity(fields), &identity);
    else
        fields->next++;
    if (offset.kind < OFFSET_UNIFORM || offset.kind > OFFSET_BY_FUNCTION)
        entity_fail(&reader->file, fields->entity, "has the unknown kind of offset %d", offset.kind);
    offset.coordinate = field_integer(fields);
    offset.tapers_by_length = field_integer(fields) == TAPER_BY_LENGTH;
    offset.from.y = field_real(fields);
    offset.from.x = field_real(fields);
    offset.to.y = field_real(fields);
    offset.to.x = field_real(fields);
    offset.normal = field_point(fields);
    Interval range = {.low = field_real(fields)};
    range.high = field_real(fields);
    if (!(range.low < range.high))
        range = iges_path_domain(&offset.base);

    Path path = {0};
    for (offset.span = offset.base.items; offset.span < offset.base.items + offset.base.count;
         offset.span++) {
        Interval part = {max2(range.low, offset.span->parameter.low),
                         min2(range.high, offset.span->parameter.high)};
        if (interval_length(part) <= ANGLE_TOLERANCE * interval_length(offset.span->parameter))
            continue;
        const Curve *curve = iges_fit_curve(reader, fields->entity, offset_point, &offset, part);
        PUSH(reader->scratch, path, (Span){{{curve, part}, false}, part});
    }
    if (!path.count)
        entity_fail(&reader->file, fields->entity, "covers no part of the curve that it is offset from");
    return path;
}

static Span read_span(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    switch (fields->entity->type) {
    case TYPE_ARC:
        return iges_read_arc(reader, fields, matrix);
    case TYPE_CONIC:
        return iges_read_conic(reader, fields, matrix);
    case TYPE_COPIOUS_DATA:
        return read_polyline(reader, fields, matrix);
    case TYPE_LINE:
        return read_line(reader, fields, matrix);
    case TYPE_CUBIC_CURVE:
        return iges_read_cubic_curve(reader, fields, matrix);
    case TYPE_SPLINE_CURVE:
        return iges_read_spline_curve(reader, fields, matrix);
    default:
        entity_fail(&reader->file, fields->entity, "is used as a curve");
    }
}

Path iges_read_path(IgesReader *reader, const Entity *entity, const Matrix *outer)
{
    nesting_enter(reader, entity);
    Matrix matrix = entity_matrix(reader, entity, outer);
    Fields fields = read_fields(reader, entity);
    Path path = {0};
    if (entity->type == TYPE_COMPOSITE_CURVE) {
        path = read_composite(reader, &fields, &matrix);
    } else if (entity->type == TYPE_CURVE_ON_SURFACE) {
        path = read_curve_on_surface(reader, &fields, &matrix);
    } else if (entity->type == TYPE_OFFSET_CURVE) {
        path = read_offset_curve(reader, &fields, &matrix);
    } else {
        Span span = read_span(reader, &fields, &matrix);
        /* The curve is new, and nothing else holds it yet. */
        ((Curve *)span.along.piece.curve)->source = entity->number;
        const char *fault =
            span.along.piece.curve->kind == CURVE_SPLINE ? NULL : curve_fault(span.along.piece.curve);
        if (fault)
            entity_fail(&reader->file, entity, "is not a curve: %s", fault);
        path = (Path){arena_copy(reader->scratch, &span, 1, sizeof span), 1, 1};
    }
    nesting_leave(reader);
    return path;
}

const Curve *iges_fit_curve(IgesReader *reader, const Entity *entity, CurveFunction *function,
                            const void *user, Interval range)
{
    double error;
    const Curve *curve =
        curve_approximate(reader->job->arena, function, user, range, IGES_FIT_TOLERANCE, &error);
    if (!curve || curve_fault(curve))
        entity_fail(&reader->file, entity, "cannot be evaluated");
    budget_spend(reader, entity, curve->spline.basis.count);
    return curve;
}

typedef struct {
    const Carrier *carrier;
    const Curve *curve;
} Lift;

static Vec3 lifted_point(double t, const void *user)
{
    const Lift *lift = user;
    Vec3 uv = curve_point(lift->curve, t);
    return lift->carrier->point(lift->carrier, (Vec2){uv.x, uv.y});
}

Path lift_path(IgesReader *reader, const Carrier *carrier, const Entity *curve, const Path *flat)
{
    Path lifted = {0};
    for (Index i = 0; i < flat->count; i++) {
        Boundary smooth = {0};
        boundary_append_split(reader->scratch, &smooth, flat->items[i].along);
        for (Index j = 0; j < smooth.count; j++) {
            CurvePiece piece = smooth.items[j].piece;
            piece.curve =
                iges_fit_curve(reader, curve, lifted_point, &(Lift){carrier, piece.curve}, piece.range);
            double start = lifted.count ? LAST(lifted).parameter.high : flat->items[0].parameter.low;
            double share = interval_length(piece.range) / interval_length(flat->items[i].along.piece.range);
            Interval parameter = {start, start + share * interval_length(flat->items[i].parameter)};
            PUSH(reader->scratch, lifted, (Span){{piece, false}, parameter});
        }
    }
    return lifted;
}
