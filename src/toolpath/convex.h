/* The method of Gilbert, Johnson and Keerthi, for any convex set that can name its farthest point. */
#ifndef TOOLPATH_CONVEX_H
#define TOOLPATH_CONVEX_H

#include "geom/vec.h"

typedef Vec3 FarthestPoint(const void *shape, Vec3 direction);

/* Whether the set comes within `reach` of the origin. False only on proof: a plane that parts them.
 * `guess` points roughly toward the set. */
bool convex_nears_origin(FarthestPoint *farthest, const void *shape, double reach, Vec3 guess);

/* The point of a triangle that is nearest to the origin. */
Vec3 triangle_nearest_origin(const Vec3 corners[3]);

#endif
