/* The part's faces in canonical form: the same graph, however the exporter split them. */
#ifndef RECOGNIZE_GRAPH_H
#define RECOGNIZE_GRAPH_H

#include "model/brep.h"
#include "recognize/spans.h"

/* Directions within this angle are parallel. Files with six digits stay well inside it; a draft does not. */
#define GRAPH_ANGLE 5e-4

typedef enum { JOINT_CONVEX, JOINT_CONCAVE, JOINT_SMOOTH } Joint;

/* All the edges of one kind of joint between a patch and one neighbour. */
typedef struct {
    Index patch; /* the neighbour */
    Joint joint;
    IndexArray coedges; /* on this patch's side */
    double length;
} Link;

/* Connected faces on one surface. */
typedef struct {
    IndexArray faces;
    ARRAY(Link) links;
    Index sheet;

    const Surface *surface; /* of its largest face, as is `kind` */
    SurfaceKind kind;
    Vec3 axis;      /* a plane's outward normal; else the surface's z, in either sense, if it has one */
    bool is_hollow; /* the air is on the side of the axis, the sphere's centre or the torus's spine */
    double area;
    Vec3Array rim; /* its vertices, and points along its curved edges; of a plane, the outer ones only */
    Box box;
} FacePatch;

/* All the patches on one plane, cylinder, cone, sphere or torus that face the same way. */
typedef struct {
    IndexArray patches;
} Sheet;

typedef struct {
    const Brep *brep;
    ARRAY(FacePatch) patches;
    ARRAY(Sheet) sheets;
    Index *patch_of_face;
    Joint *joint_of_edge;   /* smooth inside a patch, and convex on a free edge */
    Vec3Array *edge_points; /* for each edge, from its start to its end; two on a line */
    double size;            /* the part's, which does not depend on how it lies */
    double tolerance;       /* lengths closer than this are equal */
} FaceGraph;

void graph_build(Arena *arena, const Brep *brep, FaceGraph *graph);

/* The patch on the other side of a coedge; NO_INDEX on a free edge. */
Index graph_patch_across(const FaceGraph *graph, Index coedge);
/* The longest link between two patches, or NULL. Takes time in the number of links of `from`. */
const Link *graph_link(const FaceGraph *graph, Index from, Index to);
/* The least and greatest of dot(point, direction) on the patch's edges; exact on lines and circles. */
Interval patch_span(const FaceGraph *graph, Index patch, Vec3 direction);
/* The outward normal at the point of the patch's surface that is nearest to `point`. */
Vec3 patch_normal_at(const FaceGraph *graph, Index patch, Vec3 point);

typedef struct {
    Index first, end;
} IndexRange;

/* The coedges of all the face's loops, which lie together. */
static inline IndexRange face_coedges(const Brep *brep, Index face)
{
    const Face *self = &brep->faces.items[face];
    const Loop *loops = self->loop_count ? &brep->loops.items[self->first_loop] : NULL;
    IndexRange range = {NO_INDEX, 0};
    for (Index i = 0; i < self->loop_count; i++) {
        if (loops[i].coedge_count && loops[i].first_coedge < range.first)
            range.first = loops[i].first_coedge;
        if (loops[i].coedge_count && loops[i].first_coedge + loops[i].coedge_count > range.end)
            range.end = loops[i].first_coedge + loops[i].coedge_count;
    }
    return range.end ? range : (IndexRange){0, 0};
}

/* For unit vectors; either sense is parallel. */
static inline bool are_parallel(Vec3 a, Vec3 b)
{
    Vec3 cross = vec3_cross(a, b);
    return vec3_dot(cross, cross) < GRAPH_ANGLE * GRAPH_ANGLE;
}

static inline bool are_aligned(Vec3 a, Vec3 b)
{
    return vec3_dot(a, b) > 0 && are_parallel(a, b);
}

static inline bool are_perpendicular(Vec3 a, Vec3 b)
{
    return fabs(vec3_dot(a, b)) < GRAPH_ANGLE;
}

#endif
