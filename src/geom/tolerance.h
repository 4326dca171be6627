/* The tolerances that all geometry shares, in millimetres and radians. */
#ifndef GEOM_TOLERANCE_H
#define GEOM_TOLERANCE_H

/* Shorter than this is no length: near the rounding of coordinates in a part of some metres. */
#define LENGTH_EPSILON 1e-9
/* The floor of a B-rep's tolerance. Exporters that print nine or ten digits leave gaps of this size. */
#define LENGTH_TOLERANCE 1e-6
/* The widest gap between an edge and its faces that real exporters leave in a sound model. */
#define GAP_LIMIT 0.1
/* How far a spline may lie from the plane, quadric or conic that replaces it: below what a machine cuts. */
#define RECOVERY_TOLERANCE 1e-4
/* Directions closer than this are the same one, after printing with seven digits. */
#define ANGLE_TOLERANCE 1e-6
/* Faces that meet within this angle are tangent. Fitted blends miss by tenths of a degree, and the least
 * draft that designers use is half a degree. */
#define TANGENT_ANGLE 0.007
/* A spline is closed if its ends are nearer than this share of its size. */
#define CLOSURE_SHARE 1e-5
/* A little more than a quarter turn, so that rounding does not cut a circle into five. */
#define QUARTER_TURN_STEP 1.5708
/* No part is this large, and squares of such coordinates are still far from overflow. */
#define COORDINATE_LIMIT 1e12
/* Below this, squares of curvatures overflow. */
#define SMALLEST_RADIUS 1e-30

#endif
