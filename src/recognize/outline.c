#include "recognize/outline.h"

#include "recognize/graph.h"

Contour outline_rectangle(Arena *arena, Interval x, Interval y, bool is_open)
{
    Vec2 corners[4] = {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}};
    Contour outline = {0};
    for (int i = 0; i < 4; i++)
        PUSH(arena, outline, (Segment){corners[i], corners[(i + 1) % 4], .is_open = is_open});
    return outline;
}

Contour outline_circle(Arena *arena, Vec2 centre, double radius)
{
    Vec2 right = {centre.x + radius, centre.y}, left = {centre.x - radius, centre.y};
    Contour outline = {0};
    PUSH(arena, outline, (Segment){right, left, .sweep = PI});
    PUSH(arena, outline, (Segment){left, right, .sweep = PI});
    return outline;
}

void outline_add_arc(Arena *arena, Contour *outline, Vec2 centre, double radius, double from, double sweep)
{
    int pieces = fabs(sweep) > PI + GRAPH_ANGLE ? 2 : 1;
    double step = sweep / pieces;
    Vec2 start = vec2_add_scaled(centre, (Vec2){cos(from), sin(from)}, radius);
    for (int i = 1; i <= pieces; i++) {
        Vec2 end = vec2_add_scaled(centre, (Vec2){cos(from + i * step), sin(from + i * step)}, radius);
        PUSH(arena, *outline, (Segment){start, end, .sweep = clamp(step, -PI, PI)});
        start = end;
    }
}

Contour outline_copy(Arena *arena, const Contour *outline)
{
    return (Contour){arena_copy(arena, outline->items, outline->count, sizeof(Segment)), outline->count,
                     outline->count};
}

Contour outline_reversed(Arena *arena, const Contour *outline)
{
    Contour reversed = {0};
    for (Index i = outline->count; i-- > 0;) {
        const Segment *old = &outline->items[i];
        PUSH(arena, reversed, (Segment){old->end, old->start, -old->sweep, old->is_open, old->is_chord});
    }
    return reversed;
}

Contour outline_moved(Arena *arena, const Contour *outline, const Frame *from, const Frame *to)
{
    bool flips = vec3_dot(from->z, to->z) < 0;
    Contour moved = {0};
    RESERVE(arena, moved, outline->count);
    for (Index i = 0; i < outline->count; i++) {
        Segment segment = outline->items[i];
        segment.start = in_plane(to, out_of_plane(from, segment.start, 0));
        segment.end = in_plane(to, out_of_plane(from, segment.end, 0));
        segment.sweep = flips ? -segment.sweep : segment.sweep;
        PUSH(arena, moved, segment);
    }
    return flips ? outline_reversed(arena, &moved) : moved;
}

static bool continues(const Segment *first, const Segment *second, double tolerance)
{
    if (first->is_open != second->is_open || first->is_chord != second->is_chord ||
        (first->sweep == 0) != (second->sweep == 0))
        return false;
    if (first->sweep != 0)
        return first->sweep * second->sweep > 0 &&
               vec2_distance(segment_centre(first), segment_centre(second)) < 4 * tolerance;
    Vec2 whole = vec2_sub(second->end, first->start), part = vec2_sub(first->end, first->start);
    return vec2_dot(part, vec2_sub(second->end, second->start)) > 0 &&
           fabs(vec2_cross(whole, part)) < tolerance * vec2_length(whole);
}

static void extend(Segment *first, const Segment *second)
{
    first->end = second->end;
    first->sweep += second->sweep;
}

/* Joined arcs may pass half a turn, which a Segment must not. */
static void push_split(Arena *arena, Contour *outline, Segment segment, const Segment *first_piece)
{
    if (fabs(segment.sweep) <= PI + GRAPH_ANGLE) {
        segment.sweep = clamp(segment.sweep, -PI, PI);
        PUSH(arena, *outline, segment);
        return;
    }
    Vec2 centre = segment_centre(first_piece), radial = vec2_sub(segment.start, centre);
    double half = clamp(segment.sweep / 2, -PI, PI);
    Vec2 middle = vec2_add_scaled(vec2_add_scaled(centre, radial, cos(half)), vec2_left(radial), sin(half));
    PUSH(arena, *outline, (Segment){segment.start, middle, half, segment.is_open, false});
    PUSH(arena, *outline, (Segment){middle, segment.end, half, segment.is_open, false});
}

Contour outline_simplified(Arena *arena, const Contour *outline, double tolerance)
{
    Contour kept = {0}, simple = {0};
    for (Index i = 0; i < outline->count; i++)
        if (vec2_distance(outline->items[i].start, outline->items[i].end) > tolerance)
            PUSH(arena, kept, outline->items[i]);
    Index count = kept.count, first = 0;
    while (first < count &&
           continues(&kept.items[(first + count - 1) % count], &kept.items[first], tolerance))
        first++;
    for (Index i = 0; i < count;) {
        const Segment *piece = &kept.items[(first + i) % count];
        Segment joined = *piece;
        for (i++; i < count; i++) {
            const Segment *next = &kept.items[(first + i) % count];
            if (!continues(joined.sweep == 0 ? &joined : piece, next, tolerance))
                break;
            extend(&joined, next);
        }
        push_split(arena, &simple, joined, piece);
    }
    for (Index i = 0; i < simple.count; i++)
        simple.items[i].end = simple.items[(i + 1) % simple.count].start;
    return simple;
}

double open_length(const Contour *outline)
{
    double length = 0;
    for (Index i = 0; i < outline->count; i++)
        length += outline->items[i].is_open ? segment_length(&outline->items[i]) : 0;
    return length;
}

/* Whether a point of the arc's circle is on the arc. */
static bool is_on_bulge(const Segment *arc, Vec2 point)
{
    return vec2_cross(vec2_sub(arc->end, arc->start), vec2_sub(point, arc->start)) * arc->sweep <= 0;
}

Interval segment_span(const Segment *segment, Vec2 direction)
{
    double start = vec2_dot(segment->start, direction), end = vec2_dot(segment->end, direction);
    Interval span = {min2(start, end), max2(start, end)};
    if (segment->sweep == 0)
        return span;
    Vec2 centre = segment_centre(segment);
    double radius = vec2_distance(centre, segment->start);
    for (int side = -1; side <= 1; side += 2) {
        Vec2 extreme = vec2_add_scaled(centre, direction, side * radius);
        if (is_on_bulge(segment, extreme))
            span = interval_add(span, vec2_dot(extreme, direction));
    }
    return span;
}

Interval outline_span(const Contour *outline, Vec2 direction)
{
    Interval span = EMPTY_SPAN;
    for (Index i = 0; i < outline->count; i++)
        span = interval_union(span, segment_span(&outline->items[i], direction));
    return span;
}

double segment_nearest(const Segment *segment, Vec2 point)
{
    if (segment->sweep == 0) {
        Vec2 along = vec2_sub(segment->end, segment->start);
        double square = vec2_dot(along, along);
        return square > 0 ? clamp(vec2_dot(vec2_sub(point, segment->start), along) / square, 0, 1) : 0;
    }
    Vec2 centre = segment_centre(segment);
    Vec2 middle = vec2_scale(vec2_left(vec2_sub(segment->start, segment->end)), segment->sweep);
    return clamp(0.5 + turn_between(middle, vec2_sub(point, centre)) / segment->sweep, 0, 1);
}

double segment_distance(const Segment *segment, Vec2 point)
{
    if (segment->sweep == 0)
        return vec2_distance(point, vec2_lerp(segment->start, segment->end, segment_nearest(segment, point)));
    Vec2 centre = segment_centre(segment), radial = vec2_sub(point, centre);
    double radius = vec2_distance(centre, segment->start);
    if (is_on_bulge(segment, vec2_add_scaled(centre, vec2_unit(radial), radius)))
        return fabs(vec2_length(radial) - radius);
    return min2(vec2_distance(point, segment->start), vec2_distance(point, segment->end));
}

double outline_distance(const Contour *outline, Vec2 point)
{
    double least = HUGE_VAL;
    for (Index i = 0; i < outline->count; i++)
        least = min2(least, segment_distance(&outline->items[i], point));
    return least;
}

Index segment_crossings(const Segment *segment, Vec2 from, Vec2 along, double crossings[2])
{
    if (segment->sweep == 0) {
        double start = vec2_cross(along, vec2_sub(segment->start, from));
        double end = vec2_cross(along, vec2_sub(segment->end, from));
        if ((start > 0) == (end > 0))
            return 0;
        Vec2 point = vec2_lerp(segment->start, segment->end, start / (start - end));
        crossings[0] = vec2_dot(vec2_sub(point, from), along) / vec2_dot(along, along);
        return 1;
    }
    Vec2 centre = segment_centre(segment), offset = vec2_sub(from, centre);
    Vec2 radial = vec2_sub(segment->start, centre);
    double a = vec2_dot(along, along), b = vec2_dot(offset, along);
    double square = b * b - a * (vec2_dot(offset, offset) - vec2_dot(radial, radial));
    Index count = 0;
    for (int side = -1; square > 0 && side <= 1; side += 2) {
        double t = (side * sqrt(square) - b) / a;
        if (is_on_bulge(segment, vec2_add_scaled(from, along, t)))
            crossings[count++] = t;
    }
    return count;
}
