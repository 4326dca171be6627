#include "model/contour.h"

/* Enough for a micrometre on a circle of ten metres. */
enum { MOST_CHORDS_PER_ARC = 4096 };

Vec2 segment_centre(const Segment *arc)
{
    Vec2 chord = vec2_sub(arc->end, arc->start);
    return vec2_add_scaled(vec2_lerp(arc->start, arc->end, 0.5), vec2_left(chord), 0.5 / tan(arc->sweep / 2));
}

double segment_radius(const Segment *arc)
{
    return vec2_distance(arc->start, arc->end) / (2 * sin(fabs(arc->sweep) / 2));
}

double segment_length(const Segment *segment)
{
    if (segment->sweep == 0)
        return vec2_distance(segment->start, segment->end);
    return segment_radius(segment) * fabs(segment->sweep);
}

static Vec2 turned(Vec2 vector, double angle)
{
    return vec2_add_scaled(vec2_scale(vector, cos(angle)), vec2_left(vector), sin(angle));
}

Vec2 segment_point(const Segment *segment, double share)
{
    if (segment->sweep == 0)
        return vec2_lerp(segment->start, segment->end, share);
    /* By way of the chord, which stays exact on a nearly straight arc whose centre is far away. */
    double half = segment->sweep / 2;
    Vec2 chord = turned(vec2_sub(segment->end, segment->start), (share - 1) * half);
    return vec2_add_scaled(segment->start, chord, sin(share * half) / sin(half));
}

Vec2 segment_tangent(const Segment *segment, double share)
{
    return turned(vec2_unit(vec2_sub(segment->end, segment->start)), (share - 0.5) * segment->sweep);
}

double contour_length(const Contour *contour)
{
    double length = 0;
    for (Index i = 0; i < contour->count; i++)
        length += segment_length(&contour->items[i]);
    return length;
}

double contour_area(const Contour *contour)
{
    double twice = 0;
    for (Index i = 0; i < contour->count; i++) {
        const Segment *segment = &contour->items[i];
        twice += vec2_cross(segment->start, segment->end);
        if (segment->sweep != 0) {
            double radius = segment_radius(segment);
            twice += radius * radius * (segment->sweep - sin(segment->sweep));
        }
    }
    return twice / 2;
}

/* Points on a chord count as nudged toward +x, then +y, so that both tests below agree on them. */
static bool is_left_of_chord(const Segment *segment, Vec2 point)
{
    Vec2 chord = vec2_sub(segment->end, segment->start);
    double side = vec2_cross(chord, vec2_sub(point, segment->start));
    if (side != 0)
        return side > 0;
    return chord.y != 0 ? chord.y < 0 : chord.x > 0;
}

bool contour_contains(const Contour *contour, Vec2 point)
{
    bool inside = false;
    for (Index i = 0; i < contour->count; i++) {
        const Segment *segment = &contour->items[i];
        bool left = is_left_of_chord(segment, point);
        bool rises = segment->end.y > point.y;
        if ((segment->start.y > point.y) != rises && left == rises)
            inside = !inside;
        if (segment->sweep != 0 && left == (segment->sweep < 0) &&
            vec2_distance(point, segment_centre(segment)) < segment_radius(segment))
            inside = !inside;
    }
    return inside;
}

void contour_flatten(Arena *arena, const Contour *contour, double tolerance, Vec2Array *points)
{
    for (Index i = 0; i < contour->count; i++) {
        const Segment *segment = &contour->items[i];
        if (i == 0)
            PUSH(arena, *points, segment->start);
        if (segment->sweep != 0) {
            double step = 2 * acos(max2(1 - tolerance / segment_radius(segment), 0));
            Index chords = (Index)clamp(ceil(fabs(segment->sweep) / step), 1, MOST_CHORDS_PER_ARC);
            for (Index k = 1; k < chords; k++)
                PUSH(arena, *points, segment_point(segment, (double)k / chords));
        }
        PUSH(arena, *points, segment->end);
    }
}
