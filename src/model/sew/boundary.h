/* The loops of a loose face, as curves in space. */
#ifndef MODEL_SEW_BOUNDARY_H
#define MODEL_SEW_BOUNDARY_H

#include "model/brep.h"

/* One stretch of a boundary. `reversed` runs it from high to low. */
typedef struct {
    CurvePiece piece;
    bool reversed;
} BoundaryPiece;

typedef ARRAY(BoundaryPiece) Boundary;

/* The point at a share, from 0 to 1, of the way along it. */
static inline Vec3 piece_point(const BoundaryPiece *piece, double share)
{
    return curve_point(piece->piece.curve,
                       interval_at(piece->piece.range, piece->reversed ? 1 - share : share));
}

/* The unit tangent at the point of the piece that is nearest to `*point`, which is moved there. */
Vec3 piece_project(const BoundaryPiece *piece, Vec3 *point);
/* The unit tangent at the curve's parameter `t`. */
Vec3 piece_tangent(const BoundaryPiece *piece, double t);
/* Within a few per cent, and cheap. */
double piece_rough_length(const BoundaryPiece *piece);
double boundary_rough_length(const Boundary *boundary);
void boundary_reverse(Boundary *boundary);
/* Appends a piece; a spline as several, if it has corners. */
void boundary_append_split(Arena *arena, Boundary *boundary, BoundaryPiece whole);

/* A copy without pieces of no length, with splines split at their corners, and with the pieces turned and
 * ordered so that each begins where the last ends. A straight piece bridges any wide gap, and `*bridged` is
 * set. */
Boundary boundary_chain(Arena *arena, const Boundary *boundary, bool *bridged);

/* Turns a chained boundary to run as `guide` does, which is roughly the same loop. False if they cannot
 * agree. */
bool boundary_follow(Boundary *boundary, const Boundary *guide);

/* The four sides of a patch, anticlockwise. */
Boundary boundary_of_patch(Arena *arena, const Surface *surface, Patch patch);

typedef struct {
    bool is_certain;  /* false if the curves alone cannot tell which side the face is on */
    bool is_guess;    /* the rest of a closed surface fits the curves as well */
    double deviation; /* how far the boundaries lie from the surface */
} Orientation;

/* Turns chained boundaries so that the face is on their left, seen from the side of the natural normal.
 * `window` is the part of a closed surface that the face is known to lie in. On a surface without a border,
 * any loop bounds two faces; `are_directed` then leaves the choice to the way that the boundaries run
 * already. */
Orientation boundaries_orient(Job *job, const Surface *surface, Patch window, Boundary *boundaries,
                              Index count, bool are_directed);

#endif
