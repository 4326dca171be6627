/* The passes of a ball over faces: what of their layout is clear of the rest of the part. */
#ifndef TOOLPATH_SURFACE_PASS_H
#define TOOLPATH_SURFACE_PASS_H

#include "toolpath/milling.h"

/* In the site's coordinates. */
typedef struct {
    Vec3Array tips;
    Vec3Array axes; /* empty unless the tool leans */
} SurfacePass;

typedef ARRAY(SurfacePass) SurfacePassArray;

/* The passes of each of `count` faces. */
SurfacePassArray *trace_faces(Arena *arena, const Site *site, const Tool *ball, const SurfaceWork *work,
                              Index count);

/* Whether the ball, with its axis along `up`, can touch the part at a point with that normal and nowhere
 * else. All three are in the part's coordinates. */
bool ball_can_touch(const Shop *shop, const Tool *ball, Vec3 point, Vec3 normal, Vec3 up);

/* The direction from tip to holder for a point of the face with that normal. */
Vec3 ball_axis(const Site *site, Index face, Vec3 normal);

/* What a ball of that radius needs to finish so much doubly curved area, were it nearly flat. */
double fewest_ball_moves(double area, double radius, double scallop);

#endif
