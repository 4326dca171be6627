/* How the faces of a finished B-rep meet. Each call computes its answer anew. */
#ifndef MODEL_BREP_CONVEXITY_H
#define MODEL_BREP_CONVEXITY_H

#include "model/brep.h"

typedef enum {
    EDGE_CONVEX,
    EDGE_CONCAVE,
    EDGE_TANGENT, /* seams too */
    EDGE_FREE     /* it has one face, or no length */
} Convexity;

typedef struct {
    Convexity convexity; /* where it changes along the edge, what most of the sharp part is */
    /* For a tangent edge, how the two faces together bend across it: convex beside a round, concave beside a
     * fillet, tangent where they are flat or bend equally in opposite ways. Otherwise as `convexity`. */
    Convexity sense;
    double dihedral;         /* through the material, at the middle: PI/2 on a cube, PI where tangent */
    Interval dihedral_range; /* over the points that were tried */
    /* For a tangent edge, the curvature across it of the faces of coedges[0] and [1]; positive is convex. */
    double curvatures[2];
} EdgeShape;

EdgeShape edge_shape(const Brep *brep, Index edge);
/* Every edge's, by index. */
EdgeShape *brep_edge_shapes(Arena *arena, const Brep *brep);

/* By its sharp edges; a tangent edge counts by its sense. Loop.is_outer tells external from internal. */
typedef enum { LOOP_CONVEX, LOOP_CONCAVE, LOOP_HYBRID, LOOP_SMOOTH } LoopClass;

LoopClass loop_class(const Brep *brep, const EdgeShape *shapes, Index loop);

/* "convex", "concave", "tangent" or "free". */
/* Of the coedge's face, square to the edge at its middle; positive where the face is convex. */
double coedge_curvature(const Brep *brep, Index coedge);

const char *convexity_name(Convexity convexity);
/* "convex", "concave", "hybrid" or "smooth". */
const char *loop_class_name(LoopClass kind);

#endif
