/* A face as a region of its surface's parameters. Private to src/model/brep.
 *
 * The arcs form closed chains in the plane of the parameters, which is unrolled where the surface is closed.
 * A point is in the face if the chains wind round it, or round a copy of it some periods away. Nothing else
 * needs to know whether the file had seams, vertex loops or neither. */
#ifndef MODEL_BREP_TRIM_H
#define MODEL_BREP_TRIM_H

#include "geom/box_tree.h"
#include "geom/linear.h"
#include "model/brep.h"
#include "model/brep/arc.h"

/* Integrals over the face. Points are measured from `origin`, and normals point out of the material. */
typedef struct {
    Vec3 origin;
    double area;
    Vec3 normal_sum, point_sum;
    Matrix3 product_sum; /* of the point as a column times the normal as a row */
} Moments;

/* Points over the patch of a face that is not analytic. Each cell is three by three of them, and nearly
 * flat. */
typedef struct {
    Index u_count, v_count; /* odd, or 0 if there is no grid */
    const double *u, *v;
    const Vec3 *points; /* points[i * v_count + j] */
} Grid;

/* Over short runs of arcs. A run's box, in parameters times `scale`, holds all the points that it can decide.
 */
typedef struct {
    BoxTree boxes;
    const Index *starts; /* run i ends where run i + 1 starts */
} ArcTree;

struct FaceTrim {
    Arc *arcs; /* loop by loop, then those that belong to none */
    Index arc_count;
    const Index *loop_starts; /* one more than the face has loops */
    const ArcTree *tree;      /* NULL if the arcs are few */
    Patch patch;              /* of the arcs; it may span more than a period */
    Vec2 periods;
    Vec2 scale; /* the usual millimetres per unit of each parameter */

    double tolerance; /* how far the arcs may lie from the edges */
    bool is_two_way;  /* the same loops, the other way round, would bound the rest of a closed surface */

    bool has_pole;
    Moments moments;
    Grid grid;
};

/* Builds the trim from `arena`, and sets the face's `trim`, `box`, `gap` and `is_unbounded` and its loops'
 * `is_outer`. Turns round the loops that run against the face's normal, which outdates their edges' links. */
void trim_build(Arena *arena, Arena *scratch, Brep *brep, Index face, const Box *edge_boxes);
/* Turns the face inside out: its normal, its loops and its trim. Outdates its edges' links. */
void trim_flip(Arena *arena, Brep *brep, Index face);
/* Turns the normal alone. The trim must then be built again. */
void face_turn_normal(Face *face);
void loop_reverse(Brep *brep, Index loop);

const ArcTree *arc_tree_build(Arena *arena, const FaceTrim *trim, Index loop_count);

typedef enum { PLACE_OUTSIDE, PLACE_NEAR_EDGE, PLACE_INSIDE } Place;

/* `margin` is how near counts as near, in each parameter. */
Place trim_locate(const FaceTrim *trim, Vec2 uv, Vec2 margin);
/* The margin for a distance, to which the trim's own tolerance is added. */
Vec2 trim_margin(const FaceTrim *trim, double distance);
/* The patch, cut down to one period. */
Patch trim_patch(const FaceTrim *trim);
/* The parameters of a point of the face's boundary, which lie near `near`. */
Vec2 trim_invert(const Face *face, Vec3 point, Vec2 near);
/* The first of the coedge's arcs, if it has any. */
Index trim_first_arc(const Brep *brep, Index coedge);
/* The parameters, on the coedge's face, of the point at a share of its edge's range. */
Vec2 coedge_uv(const Brep *brep, Index coedge, double share, Vec3 point);

/* For a cylinder, cone, sphere or torus whose loops run anticlockwise. */
Moments turned_moments(const FaceTrim *trim, const Surface *surface);
/* Needs the grid. */
Moments trim_moments(const FaceTrim *trim, const Surface *surface, bool reversed);
Grid grid_build(Arena *arena, const Surface *surface, const Patch *patch);
/* The parameters of the nearest middle of a cell. */
Vec2 grid_nearest(const Grid *grid, Vec3 point);

/* The tight box, in the world's coordinates. */
Box face_box(const Brep *brep, Index face, const Box *edge_boxes);

#endif
