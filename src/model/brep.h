/* The boundary of one solid or one open shell: arrays linked by index.
 * Queries on a finished one are in brep/face.h, brep/convexity.h, brep/index.h and brep/mesh.h. */
#ifndef MODEL_BREP_H
#define MODEL_BREP_H

#include "base/job.h"
#include "geom/transform.h"

typedef struct {
    Vec3 point;
    SourceId source;
} Vertex;

/* An edge always runs the way its curve does. */
typedef struct {
    Index start, end;
    const Curve *curve;
    Interval range; /* a reader may leave it zero, for brep_finish to find from the vertices */
    SourceId source;

    /* Set by brep_finish. */
    const Curve
        *stated_curve; /* the file's, where `curve` is a recovered line, circle or ellipse; else `curve` */
    Index coedges[2];  /* two of its uses, opposite ones if it has them; or NO_INDEX */
    Index use_count;
    Interval stated_range; /* on stated_curve */
    double gap;            /* from its ends to its vertices */
    bool was_turned;       /* it ran against its curve */
} Edge;

/* One use of an edge by a loop. Seen from outside the material, the face lies to its left. */
typedef struct {
    Index edge;
    bool reversed;

    Index loop, face; /* set by brep_finish */
} Coedge;

typedef struct {
    Index first_coedge, coedge_count;
    Index vertex; /* the whole loop, if coedge_count is 0 */
    SourceId source;

    /* Set by brep_finish. */
    bool is_outer;      /* by the geometry; both rims of a tube are outer */
    bool was_turned;    /* it now runs the other way */
    bool was_reordered; /* its coedges were not head to tail */
} Loop;

typedef struct {
    bool is_set;
    double red, green, blue; /* 0 to 1 */
} Colour;

static inline bool colour_equals(Colour a, Colour b)
{
    return a.is_set == b.is_set && a.red == b.red && a.green == b.green && a.blue == b.blue;
}

typedef struct FaceTrim FaceTrim;

/* A face without loops is its whole surface. */
typedef struct {
    const Surface *surface;
    bool reversed;          /* the outward normal is against the surface's natural one */
    bool region_is_guessed; /* for sewing: it may be the rest of its closed surface instead */
    Index first_loop, loop_count;
    SourceId source;
    const char *name, *layer; /* may be NULL */
    Colour colour;

    /* Set by brep_finish. */
    const Surface
        *stated_surface;  /* the file's, where `surface` is a recovered analytic one; else `surface` */
    bool stated_reversed; /* as `reversed`, for stated_surface */
    const FaceTrim *trim; /* its loops in the surface's parameters */
    Box box;              /* tight */
    double gap;           /* from its edges to its surface */
    bool was_turned;      /* its normal now points the other way */
    bool is_unbounded;    /* its loops do not enclose it, so it has no area */
    double area;
    double
        volume_share; /* a third of the integral of point . outward normal; a solid's add up to its volume */
} Face;

/* The first shell is the outside and the others are voids. All normals point out of the material. */
typedef struct {
    Index first_face, face_count;
    SourceId source;

    bool is_void; /* set by brep_finish: false for the first, and for one that proves to lie outside it */
} Shell;

typedef struct {
    ARRAY(Vertex) vertices;
    ARRAY(Edge) edges;
    ARRAY(Coedge) coedges;
    ARRAY(Loop) loops;
    ARRAY(Face) faces;
    ARRAY(Shell) shells;

    /* Set by brep_finish. */
    bool closed;      /* every edge is used as often forward as backward, and by at least two coedges */
    double tolerance; /* how far vertices, edges and faces really lie apart, with a floor */
    double volume;    /* 0 unless closed */
    double area;
    Box box; /* tight */
} Brep;

/* Completes a B-rep that a reader has filled from job->arena: links, edge ranges, analytic recovery (unless
 * --keep-splines), parameter loops, orientation, and measures. Indices of faces stay as they were. */
void brep_finish(Job *job, Brep *brep);

/* A moved copy, from job->arena, of a B-rep that is finished or not. The copy needs brep_finish. */
Brep brep_transform(Job *job, const Brep *brep, const Transform *transform);

/* The tight box of the B-rep, or of one face, in the coordinates of `frame`. */
Box brep_box_in(const Brep *brep, const Frame *frame);
Box face_box_in(const Brep *brep, Index face, const Frame *frame);

/* The unit normal, out of the material, at the point of the face's surface that is nearest to `point`. */
Vec3 face_normal_at(const Brep *brep, Index face, Vec3 point);

static inline Index coedge_start(const Brep *brep, Index coedge)
{
    const Coedge *use = &brep->coedges.items[coedge];
    const Edge *edge = &brep->edges.items[use->edge];
    return use->reversed ? edge->end : edge->start;
}

static inline Index coedge_end(const Brep *brep, Index coedge)
{
    const Coedge *use = &brep->coedges.items[coedge];
    const Edge *edge = &brep->edges.items[use->edge];
    return use->reversed ? edge->start : edge->end;
}

static inline Index coedge_next(const Brep *brep, Index coedge)
{
    const Loop *loop = &brep->loops.items[brep->coedges.items[coedge].loop];
    return coedge + 1 < loop->first_coedge + loop->coedge_count ? coedge + 1 : loop->first_coedge;
}

static inline Index coedge_previous(const Brep *brep, Index coedge)
{
    const Loop *loop = &brep->loops.items[brep->coedges.items[coedge].loop];
    return (coedge > loop->first_coedge ? coedge : coedge + loop->coedge_count) - 1;
}

static inline Index first_coedge_from(const Brep *brep, const Face *face, Index loop)
{
    for (; loop < face->first_loop + face->loop_count; loop++)
        if (brep->loops.items[loop].coedge_count)
            return brep->loops.items[loop].first_coedge;
    return NO_INDEX;
}

/* With face_next_coedge, goes through the coedges of all the face's loops, and then gives NO_INDEX. */
static inline Index face_first_coedge(const Brep *brep, Index face)
{
    return first_coedge_from(brep, &brep->faces.items[face], brep->faces.items[face].first_loop);
}

static inline Index face_next_coedge(const Brep *brep, Index coedge)
{
    const Coedge *use = &brep->coedges.items[coedge];
    const Loop *loop = &brep->loops.items[use->loop];
    return coedge + 1 < loop->first_coedge + loop->coedge_count
               ? coedge + 1
               : first_coedge_from(brep, &brep->faces.items[use->face], use->loop + 1);
}

/* The point at a share, from 0 to 1, of the edge's range. */
static inline Vec3 edge_point(const Edge *edge, double share)
{
    return curve_point(edge->curve, interval_at(edge->range, share));
}

/* The other use of the same edge; NO_INDEX on a free edge. */
static inline Index coedge_partner(const Brep *brep, Index coedge)
{
    const Edge *edge = &brep->edges.items[brep->coedges.items[coedge].edge];
    return edge->coedges[edge->coedges[0] == coedge];
}

#endif
