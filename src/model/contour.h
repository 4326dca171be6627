/* Plane outlines of lines and arcs. */
#ifndef MODEL_CONTOUR_H
#define MODEL_CONTOUR_H

#include "geom/vec.h"

typedef struct {
    Vec2 start, end;
    double sweep;  /* 0 for a line; else the arc's angle, positive counter-clockwise, at most PI either way */
    bool is_open;  /* no wall stands here: air or the stock's boundary lies beyond */
    bool is_chord; /* one of a run of short lines that stand for a spline or an ellipse */
} Segment;

/* Each segment starts where the one before it ends. A closed contour runs counter-clockwise. */
typedef ARRAY(Segment) Contour;
typedef ARRAY(Contour) ContourArray;

/* For arcs only. */
Vec2 segment_centre(const Segment *arc);
double segment_radius(const Segment *arc);

double segment_length(const Segment *segment);
/* `share` runs from 0 at the start to 1 at the end. */
Vec2 segment_point(const Segment *segment, double share);
Vec2 segment_tangent(const Segment *segment, double share);

double contour_length(const Contour *contour);
/* Positive if counter-clockwise. */
double contour_area(const Contour *contour);
bool contour_contains(const Contour *contour, Vec2 point);
/* Appends the first point and then every chord's end, within `tolerance` of the arcs. */
void contour_flatten(Arena *arena, const Contour *contour, double tolerance, Vec2Array *points);

#endif
