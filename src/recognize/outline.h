/* Building and measuring the plane outlines of features. */
#ifndef RECOGNIZE_OUTLINE_H
#define RECOGNIZE_OUTLINE_H

#include "model/contour.h"
#include "recognize/spans.h"

static inline Vec2 in_plane(const Frame *frame, Vec3 point)
{
    Vec3 offset = vec3_sub(point, frame->origin);
    return (Vec2){vec3_dot(offset, frame->x), vec3_dot(offset, frame->y)};
}

static inline Vec2 direction_in_plane(const Frame *frame, Vec3 direction)
{
    return (Vec2){vec3_dot(direction, frame->x), vec3_dot(direction, frame->y)};
}

static inline Vec3 out_of_plane(const Frame *frame, Vec2 point, double z)
{
    return frame_point(frame, (Vec3){point.x, point.y, z});
}

static inline Vec3 direction_out_of_plane(const Frame *frame, Vec2 direction)
{
    return frame_direction(frame, (Vec3){direction.x, direction.y, 0});
}

static inline double height_in(const Frame *frame, Vec3 point)
{
    return vec3_dot(vec3_sub(point, frame->origin), frame->z);
}

/* From `from` to `to`, between -PI and PI. */
static inline double turn_between(Vec2 from, Vec2 to)
{
    return atan2(vec2_cross(from, to), vec2_dot(from, to));
}

Contour outline_rectangle(Arena *arena, Interval x, Interval y, bool is_open);
Contour outline_circle(Arena *arena, Vec2 centre, double radius);
/* An arc of any sweep, as segments of at most half a turn. */
void outline_add_arc(Arena *arena, Contour *outline, Vec2 centre, double radius, double from, double sweep);
Contour outline_copy(Arena *arena, const Contour *outline);
Contour outline_reversed(Arena *arena, const Contour *outline);
/* The same outline in the coordinates of `to`, whose z is parallel to that of `from`. Keeps its sense. */
Contour outline_moved(Arena *arena, const Contour *outline, const Frame *from, const Frame *to);
/* Without slivers, with pieces of one line or one circle joined, and with each end on the next start. */
Contour outline_simplified(Arena *arena, const Contour *outline, double tolerance);

/* Of the segments that have no wall. */
double open_length(const Contour *outline);
Interval segment_span(const Segment *segment, Vec2 direction);
Interval outline_span(const Contour *outline, Vec2 direction);
/* The share of the segment at which it comes nearest to the point. */
double segment_nearest(const Segment *segment, Vec2 point);
double segment_distance(const Segment *segment, Vec2 point);
double outline_distance(const Contour *outline, Vec2 point);
/* Writes the values of t at which from + t along crosses the segment, and gives their count. */
Index segment_crossings(const Segment *segment, Vec2 from, Vec2 along, double crossings[2]);

#endif
