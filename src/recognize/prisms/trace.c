#include "recognize/prisms/trace.h"

/* A wall in more faces than this is taken to go right round. */
enum { MOST_RANGES = 64 };
/* Of a curve's own size, so that a faulty one far larger than its part does not become endless chords. */
#define LEAST_SAG_SHARE 1e-6

Interval angles_covered(const Interval *ranges, Index count)
{
    Interval best = {ranges[0].low, ranges[0].low + TWO_PI};
    for (Index i = 0; i < count && count <= MOST_RANGES; i++) {
        double reach = 0;
        for (Index k = 0; k < count; k++) {
            double start = angle_wrapped(ranges[k].low - ranges[i].low + GRAPH_ANGLE) - GRAPH_ANGLE;
            reach = max2(reach, start + interval_length(ranges[k]));
        }
        if (reach < interval_length(best) - GRAPH_ANGLE)
            best = (Interval){ranges[i].low, ranges[i].low + reach};
    }
    return best;
}

Interval wall_angles(const Mill *mill, Index patch, const Frame *frame)
{
    const Brep *brep = mill->graph->brep;
    const IndexArray *faces = &mill_patch(mill, patch)->faces;
    Interval *ranges = NEW(mill->arena, Interval, faces->count);
    for (Index i = 0; i < faces->count; i++) {
        const Frame *own = &brep->faces.items[faces->items[i]].surface->frame;
        Interval u = face_patch(brep, faces->items[i]).u;
        Vec2 x = direction_in_plane(frame, own->x);
        ranges[i] = interval_shifted(vec3_dot(own->z, frame->z) > 0 ? u : (Interval){-u.high, -u.low},
                                     atan2(x.y, x.x));
    }
    return angles_covered(ranges, faces->count);
}

static void trace_plane(const Mill *mill, Index index, const Frame *frame, Contour *trace)
{
    const FacePatch *patch = mill_patch(mill, index);
    Vec2 normal = vec2_unit(direction_in_plane(frame, patch->axis)), along = {normal.y, -normal.x};
    Vec3 direction = direction_out_of_plane(frame, along);
    Interval span = interval_shifted(patch_span(mill->graph, index, direction),
                                     -vec3_dot(patch->rim.items[0], direction));
    Vec2 anchor = in_plane(frame, patch->rim.items[0]);
    PUSH(mill->arena, *trace,
         (Segment){.start = vec2_add_scaled(anchor, along, span.low),
                   .end = vec2_add_scaled(anchor, along, span.high)});
}

static void trace_curve(const Mill *mill, CurvePiece piece, bool backward, const Frame *frame, bool is_open,
                        Contour *trace)
{
    DoubleArray parameters = {0};
    double size = vec3_length(box_size(curve_box_in(piece.curve, piece.range, NULL)));
    curve_sample(mill->arena, piece.curve, piece.range, max2(chord_sag(mill), LEAST_SAG_SHARE * size),
                 &parameters);
    Vec2 start = {0, 0};
    for (Index i = 0; i < parameters.count; i++) {
        Vec2 end = in_plane(
            frame, curve_point(piece.curve, parameters.items[backward ? parameters.count - 1 - i : i]));
        if (i > 0)
            PUSH(mill->arena, *trace, (Segment){start, end, 0, is_open, true});
        start = end;
    }
}

static void trace_extrusion(const Mill *mill, Index index, const Frame *frame, Contour *trace)
{
    const Face *face = &mill->graph->brep->faces.items[mill_patch(mill, index)->faces.items[0]];
    Interval range = face_patch(mill->graph->brep, mill_patch(mill, index)->faces.items[0]).u;
    /* The natural normal lies to the right of the profile, seen from where the surface's z points. */
    bool backward = (vec3_dot(face->surface->frame.z, frame->z) > 0) != face->reversed;
    trace_curve(mill, (CurvePiece){face->surface->profile, range}, backward, frame, false, trace);
}

static Vec2 axis_in_plane(const FacePatch *patch, const Frame *frame)
{
    Vec3 radial = vec3_reject(vec3_sub(patch->rim.items[0], patch->surface->frame.origin), patch->axis);
    return in_plane(frame, vec3_sub(patch->rim.items[0], radial));
}

Vec2 wall_centre(const Mill *mill, Index patch, const Frame *frame)
{
    return axis_in_plane(mill_patch(mill, patch), frame);
}

void trace_wall(const Mill *mill, Index index, const Frame *frame, Contour *trace)
{
    const FacePatch *patch = mill_patch(mill, index);
    if (patch->kind == SURFACE_PLANE) {
        trace_plane(mill, index, frame, trace);
    } else if (patch->kind == SURFACE_CYLINDER) {
        Interval angles = wall_angles(mill, index, frame);
        outline_add_arc(mill->arena, trace, axis_in_plane(patch, frame), patch->surface->radius,
                        patch->is_hollow ? angles.low : angles.high,
                        patch->is_hollow ? interval_length(angles) : -interval_length(angles));
    } else {
        trace_extrusion(mill, index, frame, trace);
    }
}

static bool looks_straight(const Mill *mill, const Vec3Array *points, const Frame *frame)
{
    Segment chord = {.start = in_plane(frame, points->items[0]), .end = in_plane(frame, LAST(*points))};
    for (Index i = 1; i + 1 < points->count; i++)
        if (segment_distance(&chord, in_plane(frame, points->items[i])) > mill->tolerance)
            return false;
    return true;
}

/* The cylindrical wall that an edge lies on, whose arc is the edge's shadow whatever its curve is. */
static const FacePatch *wall_under(const Mill *mill, Index coedge, const Frame *frame)
{
    Index sides[2] = {graph_patch_across(mill->graph, coedge),
                      mill->graph->patch_of_face[mill->graph->brep->coedges.items[coedge].face]};
    for (int i = 0; i < 2; i++)
        if (sides[i] != NO_INDEX && mill_patch(mill, sides[i])->kind == SURFACE_CYLINDER &&
            is_wall_for(mill_patch(mill, sides[i]), frame->z))
            return mill_patch(mill, sides[i]);
    return NULL;
}

static void trace_about(const Mill *mill, const Vec3Array *points, bool backward, Vec2 centre,
                        const Frame *frame, Contour *trace)
{
    Vec2 first = vec2_sub(in_plane(frame, points->items[0]), centre), last = first;
    double sweep = 0;
    for (Index i = 1; i < points->count; i++) {
        Vec2 next = vec2_sub(in_plane(frame, points->items[i]), centre);
        sweep += turn_between(last, next);
        last = next;
    }
    Vec2 start = backward ? last : first;
    outline_add_arc(mill->arena, trace, centre, vec2_length(start), atan2(start.y, start.x),
                    backward ? -sweep : sweep);
}

void trace_edge_use(const Mill *mill, Index coedge, const Frame *frame, bool is_open, Contour *trace)
{
    const Coedge *use = &mill->graph->brep->coedges.items[coedge];
    const Edge *edge = &mill->graph->brep->edges.items[use->edge];
    const Vec3Array *points = &mill->graph->edge_points[use->edge];
    const FacePatch *wall = wall_under(mill, coedge, frame);
    Index first = trace->count;
    /* Circles come first: a short arc may bulge by less than the tolerance. */
    if (edge->curve->kind == CURVE_CIRCLE && are_parallel(edge->curve->frame.z, frame->z)) {
        trace_about(mill, points, use->reversed, in_plane(frame, edge->curve->frame.origin), frame, trace);
    } else if (looks_straight(mill, points, frame)) {
        Vec2 start = in_plane(frame, points->items[0]), end = in_plane(frame, LAST(*points));
        PUSH(mill->arena, *trace,
             (Segment){.start = use->reversed ? end : start, .end = use->reversed ? start : end});
    } else if (wall) {
        trace_about(mill, points, use->reversed, axis_in_plane(wall, frame), frame, trace);
    } else {
        trace_curve(mill, (CurvePiece){edge->curve, edge->range}, use->reversed, frame, is_open, trace);
    }
    for (Index i = first; i < trace->count; i++)
        trace->items[i].is_open = is_open;
}
