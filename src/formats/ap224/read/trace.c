#include <string.h>

#include "formats/ap224/mapping/supplement.h"
#include "formats/ap224/read/items.h"
#include "formats/step/names.h"
#include "geom/tolerance.h"

/* The chords that stand for a spline lie this close to it. */
#define CHORD_TOLERANCE 1e-3

typedef struct {
    StepScope *scope;
    MoveArray *moves;
    Index first; /* the move to the start of the whole curve */
} Trace;

static void trace_item(Trace *trace, Index item);

/* A gap between two pieces is bridged by a line. */
static void line_to(Trace *trace, Vec3 point)
{
    bool is_start = trace->moves->count == trace->first;
    PUSH(trace->scope->arena, *trace->moves, (Move){.kind = is_start ? MOVE_RAPID : MOVE_LINE, .end = point});
}

static void start_at(Trace *trace, Vec3 point)
{
    if (trace->moves->count == trace->first ||
        vec3_distance(LAST(*trace->moves).end, point) > LENGTH_TOLERANCE)
        line_to(trace, point);
}

/* Counter-clockwise about `normal`; a whole turn if it ends where it starts. */
static void arc_to(Trace *trace, Vec3 centre, Vec3 normal, Vec3 end)
{
    Vec3 start = LAST(*trace->moves).end;
    Vec3 from = vec3_reject(vec3_sub(start, centre), normal), to = vec3_reject(vec3_sub(end, centre), normal);
    double sweep = atan2(vec3_dot(vec3_cross(from, to), normal), vec3_dot(from, to));
    sweep = vec3_distance(from, to) < LENGTH_EPSILON ? TWO_PI : sweep > 0 ? sweep : sweep + TWO_PI;
    if (vec3_length(from) < LENGTH_TOLERANCE)
        line_to(trace, end);
    else
        PUSH(trace->scope->arena, *trace->moves,
             (Move){.kind = MOVE_ARC,
                    .end = end,
                    .centre = vec3_sub(start, from),
                    .normal = normal,
                    .sweep = sweep});
}

/* The arc through three points, or the helix about `axis` unless that is zero. Lines if they are in line. */
static void arc_through(Trace *trace, Vec3 via, Vec3 end, Vec3 axis)
{
    Vec3 start = LAST(*trace->moves).end;
    Vec3 a = vec3_reject(vec3_sub(via, start), axis), b = vec3_reject(vec3_sub(end, start), axis);
    Vec3 normal = vec3_cross(a, b);
    if (vec3_length(normal) <= LENGTH_EPSILON * max2(vec3_length(a), vec3_length(b))) {
        line_to(trace, via);
        line_to(trace, end);
        return;
    }
    Vec3 sum = vec3_sub(vec3_scale(b, vec3_dot(a, a)), vec3_scale(a, vec3_dot(b, b)));
    Vec3 centre = vec3_add_scaled(start, vec3_cross(sum, normal), 0.5 / vec3_dot(normal, normal));
    arc_to(trace, centre, vec3_unit(normal), end);
}

static bool is_via(const P21File *file, Index point)
{
    return p21_is(file, point, "VIA_ARC_POINT") || p21_is(file, point, "VIA_HELIX_POINT");
}

static Vec3 any_point(Trace *trace, Index point)
{
    if (!is_via(trace->scope->file, point))
        return step_point(trace->scope, point);
    P21Record record = p21_record(trace->scope->file, point);
    double xyz[3] = {0, 0, 0};
    p21_as_coordinates(p21_arg(&record, 1), xyz, 3);
    Vec3 via = vec3_scale((Vec3){xyz[0], xyz[1], xyz[2]}, trace->scope->units.length);
    if (!(vec3_length(via) < COORDINATE_LIMIT))
        p21_fail(trace->scope->file, point, "it lies further out than any part");
    return via;
}

static void trace_polyline(Trace *trace, Index polyline)
{
    const P21File *file = trace->scope->file;
    P21Record record = p21_own(file, polyline, "POLYLINE", 1);
    IndexArray points = p21_refs(trace->scope->arena, &record, 0);
    if (!points.count)
        p21_fail(file, polyline, "it has no points");
    start_at(trace, any_point(trace, points.items[0]));
    for (Index i = 1; i < points.count; i++) {
        Vec3 point = any_point(trace, points.items[i]);
        if (!is_via(file, points.items[i]) || i + 1 == points.count) {
            line_to(trace, point);
            continue;
        }
        Vec3 axis = {0, 0, p21_is(file, points.items[i], "VIA_HELIX_POINT")};
        arc_through(trace, point, any_point(trace, points.items[++i]), axis);
        /* After two via points in a row, the rest of the way is on the same circle. */
        Move arc = LAST(*trace->moves);
        while (arc.kind == MOVE_ARC && is_via(file, points.items[i]) && i + 1 < points.count)
            arc_to(trace, arc.centre, arc.normal, any_point(trace, points.items[++i]));
    }
}

static void trace_piece(Trace *trace, CurvePiece piece)
{
    start_at(trace, curve_point(piece.curve, piece.range.low));
    if (piece.curve->kind == CURVE_CIRCLE) {
        arc_to(trace, piece.curve->frame.origin, piece.curve->frame.z,
               curve_point(piece.curve, piece.range.high));
        return;
    }
    DoubleArray parameters = {0};
    curve_sample(trace->scope->arena, piece.curve, piece.range, CHORD_TOLERANCE, &parameters);
    for (Index i = 1; i < parameters.count; i++)
        line_to(trace, curve_point(piece.curve, parameters.items[i]));
}

/* From the first span: its ends, and the corner where their tangents meet. */
static bool trace_helix(Trace *trace, const SplineCurve *spline)
{
    Index count = spline->basis.count, spans = count / 2;
    if (spline->basis.degree != 2 || count % 2 == 0 || !spline->weights || !(spline->weights[1] < 1))
        return false;
    const Vec3 *points = spline->points, axis = {0, 0, 1};
    Vec3 in = vec3_reject(vec3_sub(points[1], points[0]), axis),
         out = vec3_reject(vec3_sub(points[2], points[1]), axis);
    double half = acos(spline->weights[1]);
    Vec3 normal = {0, 0, copysign(1, vec3_cross(in, out).z)};
    Move helix = {.kind = MOVE_ARC,
                  .end = points[count - 1],
                  .normal = normal,
                  .sweep = min2(2 * half * spans, TWO_PI),
                  .centre = vec3_add_scaled(points[0], vec3_cross(normal, in), 1 / tan(half))};
    for (Index span = 1; span <= spans; span++) {
        Vec3 radial = vec3_reject(vec3_sub(points[2 * (size_t)span], helix.centre), axis);
        if (!(vec3_distance(move_point(points[0], &helix, (double)span / spans), points[2 * (size_t)span]) <
              CHORD_TOLERANCE) ||
            !(fabs(vec3_length(radial) - vec3_distance(points[0], helix.centre)) < CHORD_TOLERANCE))
            return false;
    }
    start_at(trace, points[0]);
    PUSH(trace->scope->arena, *trace->moves, helix);
    return true;
}

static void trace_geometry(Trace *trace, Index curve)
{
    CurvePiece piece = step_curve_piece(trace->scope, curve);
    bool is_helix = piece.curve->kind == CURVE_SPLINE &&
                    strcmp(step_item_name(trace->scope->arena, trace->scope->file, curve), HELIX_NAME) == 0;
    if (!is_helix || !trace_helix(trace, &piece.curve->spline))
        trace_piece(trace, piece);
}

static void trace_circle(Trace *trace, Index circle, Vec3 start, Vec3 end, bool is_forward)
{
    P21Record record = p21_own(trace->scope->file, circle, "CONIC", 1);
    Frame frame = step_placement(trace->scope, p21_ref(&record, 0));
    start_at(trace, start);
    arc_to(trace, frame.origin, is_forward ? frame.z : vec3_negate(frame.z), end);
}

static Index trimming_point(const P21Record *trimmed, Index position)
{
    P21List trims = p21_list(trimmed, position);
    for (P21Value trim; p21_next(&trims, &trim);)
        if (p21_kind(trim) == P21_REF)
            return p21_as_ref(trim);
    return NO_INDEX;
}

/* An arc keeps the points that trim it, which the moves before and after it share. */
static void trace_trimmed(Trace *trace, Index curve)
{
    const P21File *file = trace->scope->file;
    P21Record record = p21_own(file, curve, "TRIMMED_CURVE", 1);
    Index basis = p21_ref(&record, 0), start = trimming_point(&record, 1), end = trimming_point(&record, 2);
    if (!p21_is(file, basis, "CIRCLE") || start == NO_INDEX || end == NO_INDEX) {
        trace_geometry(trace, curve);
        return;
    }
    Vec3 from = step_point(trace->scope, start);
    trace_circle(trace, basis, from, step_point(trace->scope, end), p21_bool(&record, 3));
}

static Vec3 vertex_point(Trace *trace, const P21Record *edge, Index position)
{
    P21Record vertex = p21_record(edge->file, p21_ref_to(edge, position, "VERTEX_POINT"));
    return step_point(trace->scope, p21_ref(&vertex, 1));
}

static void trace_directed(Trace *trace, Index item, bool is_forward)
{
    if (is_forward) {
        trace_item(trace, item);
        return;
    }
    MoveArray moves = {0};
    trace_item(&(Trace){trace->scope, &moves, 0}, item);
    trace_reverse(&moves);
    for (Index i = 0; i < moves.count; i++)
        if (i)
            PUSH(trace->scope->arena, *trace->moves, moves.items[i]);
        else
            start_at(trace, moves.items[0].end);
}

static void trace_edge(Trace *trace, Index edge)
{
    const P21File *file = trace->scope->file;
    P21Record record = p21_record(file, edge);
    Vec3 start = vertex_point(trace, &record, 1), end = vertex_point(trace, &record, 2);
    Index geometry = p21_ref(&record, 3);
    bool is_forward = p21_bool(&record, 4);
    if (p21_is(file, geometry, "CIRCLE")) {
        trace_circle(trace, geometry, start, end, is_forward);
        return;
    }
    if (p21_is(file, geometry, "POLYLINE")) {
        trace_directed(trace, geometry, is_forward);
        return;
    }
    const Curve *curve = step_curve(trace->scope, geometry).curve;
    Interval range = {curve_invert(curve, is_forward ? start : end),
                      curve_invert(curve, is_forward ? end : start)};
    if (range.high <= range.low && curve->kind == CURVE_ELLIPSE)
        range.high += TWO_PI;
    else if (range.high <= range.low && curve->kind == CURVE_SPLINE)
        range = curve_domain(curve);
    DoubleArray parameters = {0};
    if (range.low < range.high)
        curve_sample(trace->scope->arena, curve, range, CHORD_TOLERANCE, &parameters);
    start_at(trace, start);
    for (Index i = 1; i + 1 < parameters.count; i++)
        line_to(trace, curve_point(curve, parameters.items[is_forward ? i : parameters.count - 1 - i]));
    line_to(trace, end);
}

static void trace_list(Trace *trace, Index item, const char *entity)
{
    const P21File *file = trace->scope->file;
    P21Record record = p21_own(file, item, entity, 1);
    P21List list = p21_list(&record, 0);
    bool is_path = strcmp(entity, "PATH") == 0;
    for (P21Value next; p21_next(&list, &next);) {
        P21Record use = p21_record(file, p21_as_ref(next));
        trace_directed(trace, p21_ref(&use, is_path ? 3 : 2), p21_bool(&use, is_path ? 4 : 1));
    }
}

static void trace_item(Trace *trace, Index item)
{
    const P21File *file = trace->scope->file;
    step_enter(trace->scope, item);
    if (p21_is(file, item, "POLYLINE"))
        trace_polyline(trace, item);
    else if (p21_is(file, item, "TRIMMED_CURVE"))
        trace_trimmed(trace, item);
    else if (p21_is(file, item, "COMPOSITE_CURVE"))
        trace_list(trace, item, "COMPOSITE_CURVE");
    else if (p21_is(file, item, "PATH") || p21_is(file, item, "EDGE_LOOP"))
        trace_list(trace, item, "PATH");
    else if (p21_is(file, item, "EDGE_CURVE"))
        trace_edge(trace, item);
    else
        trace_geometry(trace, item);
    step_leave(trace->scope);
}

void trace_curve(StepScope *scope, Index curve, MoveArray *moves)
{
    trace_item(&(Trace){scope, moves, moves->count}, curve);
}

static Index count_list(StepScope *scope, Map *known, Index item, const char *entity)
{
    const P21File *file = scope->file;
    P21Record record = p21_own(file, item, entity, 1);
    P21List list = p21_list(&record, 0);
    Index count = 0;
    for (P21Value next; count <= TRACE_MOVE_LIMIT + 1 && p21_next(&list, &next);) {
        if (strcmp(entity, "POLYLINE") == 0) {
            count += !is_via(file, p21_as_ref(next));
            continue;
        }
        P21Record use = p21_record(file, p21_as_ref(next));
        count += trace_least_moves(scope, known, p21_ref(&use, strcmp(entity, "PATH") == 0 ? 3 : 2));
    }
    return count;
}

Index trace_least_moves(StepScope *scope, Map *known, Index curve)
{
    const P21File *file = scope->file;
    const char *entity = p21_is(file, curve, "POLYLINE")                                   ? "POLYLINE"
                         : p21_is(file, curve, "COMPOSITE_CURVE")                          ? "COMPOSITE_CURVE"
                         : p21_is(file, curve, "PATH") || p21_is(file, curve, "EDGE_LOOP") ? "PATH"
                                                                                           : NULL;
    Index count = entity ? map_get(known, curve) : 1;
    if (count != NO_INDEX)
        return count;
    step_enter(scope, curve);
    count = count_list(scope, known, curve, entity);
    count -= count && strcmp(entity, "POLYLINE") == 0;
    step_leave(scope);
    return *map_slot(scope->arena, known, curve) = count > TRACE_MOVE_LIMIT ? TRACE_MOVE_LIMIT + 1 : count;
}

void trace_reverse(MoveArray *moves)
{
    Move *items = moves->items;
    Index count = moves->count;
    if (!count)
        return;
    Move start = {.kind = MOVE_RAPID, .end = items[count - 1].end};
    for (Index i = count - 1; i > 0; i--) {
        Move *move = &items[i];
        move->centre = vec3_add_scaled(move->centre, move->normal,
                                       vec3_dot(vec3_sub(move->end, move->centre), move->normal));
        move->normal = vec3_negate(move->normal);
        move->end = items[i - 1].end;
    }
    items[0] = start;
    for (Index low = 1, high = count - 1; low < high; low++, high--) {
        Move swapped = items[low];
        items[low] = items[high];
        items[high] = swapped;
    }
}
