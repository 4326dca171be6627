#include "model/brep/convexity.h"

#include "geom/tolerance.h"
#include "model/brep/trim.h"

/* Freeform faces that were meant to be tangent miss by more than analytic ones. */
#define FREEFORM_TANGENT_ANGLE (2.5 * TANGENT_ANGLE)
/* Curvatures that differ by less than this share are equal. */
#define CURVATURE_SHARE 0.02
/* A radius of ten metres is flat. */
#define FLAT_CURVATURE 1e-4

/* One of an edge's two faces, at a point of the edge. */
typedef struct {
    const Face *face;
    Vec3 point, normal;
    Vec2 uv; /* unless the face is analytic */
} Side;

static Side side_at(const Brep *brep, Index coedge, double share, Vec3 point)
{
    Side side = {.face = &brep->faces.items[brep->coedges.items[coedge].face], .point = point};
    const Surface *surface = side.face->surface;
    if (surface_is_analytic(surface)) {
        side.normal = surface_normal_near(surface, point);
    } else {
        side.uv = coedge_uv(brep, coedge, share, point);
        side.normal = surface_normal(surface, side.uv);
    }
    side.normal = vec3_scale(side.normal, side.face->reversed ? -1 : 1);
    return side;
}

static double curvature_across(const Side *side, Vec3 tangent)
{
    const Surface *surface = side->face->surface;
    Vec2 uv = surface_is_analytic(surface) ? surface_invert(surface, side->point, NULL) : side->uv;
    double curvature = surface_curvature(surface, uv, vec3_cross(side->normal, tangent));
    return side->face->reversed ? -curvature : curvature;
}

double coedge_curvature(const Brep *brep, Index coedge)
{
    if (brep->faces.items[brep->coedges.items[coedge].face].surface->kind == SURFACE_PLANE)
        return 0;
    const Edge *edge = &brep->edges.items[brep->coedges.items[coedge].edge];
    CurvePoint middle = curve_evaluate(edge->curve, interval_at(edge->range, 0.5));
    Side side = side_at(brep, coedge, 0.5, middle.point);
    return curvature_across(&side, vec3_unit(middle.first));
}

/* How far the normal turns from the first face to the second: positive over a convex edge. Fills
 * `curvatures`, unless that is NULL, if the faces are tangent there. */
static double turn_at(const Brep *brep, const Edge *edge, double share, double tangent_angle,
                      double *curvatures)
{
    CurvePoint at = curve_evaluate(edge->curve, interval_at(edge->range, share));
    Vec3 tangent = vec3_scale(vec3_unit(at.first), brep->coedges.items[edge->coedges[0]].reversed ? -1 : 1);
    Side first = side_at(brep, edge->coedges[0], share, at.point),
         second = side_at(brep, edge->coedges[1], share, at.point);
    double turn = atan2(vec3_dot(vec3_cross(first.normal, second.normal), tangent),
                        vec3_dot(first.normal, second.normal));
    if (fabs(turn) > PI - tangent_angle) {
        /* At a cusp the faces part into air if they bend away from each other, else they close on a blade. */
        bool is_crack = curvature_across(&first, tangent) + curvature_across(&second, tangent) > 0;
        return is_crack ? -fabs(turn) : fabs(turn);
    }
    if (curvatures && fabs(turn) < tangent_angle) {
        curvatures[0] = curvature_across(&first, tangent);
        curvatures[1] = curvature_across(&second, tangent);
    }
    return turn;
}

static Convexity sense_of(const double curvatures[2])
{
    double sum = curvatures[0] + curvatures[1];
    if (fabs(sum) <= FLAT_CURVATURE + CURVATURE_SHARE * max2(fabs(curvatures[0]), fabs(curvatures[1])))
        return EDGE_TANGENT;
    return sum > 0 ? EDGE_CONVEX : EDGE_CONCAVE;
}

EdgeShape edge_shape(const Brep *brep, Index edge)
{
    static const double shares[] = {0.5, 0.13, 0.9, 0.31, 0.72};
    const Edge *stated = &brep->edges.items[edge];
    EdgeShape shape = {EDGE_FREE, EDGE_FREE, PI, {PI, PI}, {0, 0}};
    if (stated->use_count < 2 || !(stated->range.low < stated->range.high))
        return shape;
    const Surface *first = brep->faces.items[brep->coedges.items[stated->coedges[0]].face].surface;
    const Surface *second = brep->faces.items[brep->coedges.items[stated->coedges[1]].face].surface;
    bool is_analytic = surface_is_analytic(first) && surface_is_analytic(second);
    /* Along a line that lies in an analytic surface, the normal does not change. */
    size_t count = !is_analytic                          ? COUNT_OF(shares)
                   : stated->curve->kind == CURVE_LINE   ? 1
                   : stated->curve->kind == CURVE_CIRCLE ? 2
                                                         : COUNT_OF(shares);
    double tangent_angle = is_analytic ? TANGENT_ANGLE : FREEFORM_TANGENT_ANGLE, sum = 0;
    size_t sharp_count = 0;
    int votes = 0;
    for (size_t i = 0; i < count; i++) {
        double turn = turn_at(brep, stated, shares[i], tangent_angle, i == 0 ? shape.curvatures : NULL);
        if (i == 0)
            shape.dihedral = shape.dihedral_range.low = shape.dihedral_range.high = PI - turn;
        shape.dihedral_range =
            (Interval){min2(shape.dihedral_range.low, PI - turn), max2(shape.dihedral_range.high, PI - turn)};
        sum += turn;
        if (fabs(turn) >= tangent_angle) {
            votes += turn > 0 ? 1 : -1;
            sharp_count++;
        }
    }
    /* A fitted blend strays here and there; a sharp edge is sharp on average too. */
    bool is_tangent = 2 * sharp_count < count && fabs(sum) < tangent_angle * (double)count;
    shape.convexity = is_tangent ? EDGE_TANGENT : (votes ? votes > 0 : sum > 0) ? EDGE_CONVEX : EDGE_CONCAVE;
    shape.sense = is_tangent ? sense_of(shape.curvatures) : shape.convexity;
    return shape;
}

EdgeShape *brep_edge_shapes(Arena *arena, const Brep *brep)
{
    EdgeShape *shapes = arena_alloc_unzeroed(arena, brep->edges.count, sizeof *shapes);
    for (Index i = 0; i < brep->edges.count; i++)
        shapes[i] = edge_shape(brep, i);
    return shapes;
}

LoopClass loop_class(const Brep *brep, const EdgeShape *shapes, Index loop)
{
    const Loop *stated = &brep->loops.items[loop];
    bool has_convex = false, has_concave = false;
    for (Index i = stated->first_coedge; i < stated->first_coedge + stated->coedge_count; i++) {
        Index partner = coedge_partner(brep, i);
        if (partner != NO_INDEX && brep->coedges.items[partner].face == brep->coedges.items[i].face)
            continue;
        has_convex |= shapes[brep->coedges.items[i].edge].sense == EDGE_CONVEX;
        has_concave |= shapes[brep->coedges.items[i].edge].sense == EDGE_CONCAVE;
    }
    return has_convex ? (has_concave ? LOOP_HYBRID : LOOP_CONVEX) : has_concave ? LOOP_CONCAVE : LOOP_SMOOTH;
}

const char *convexity_name(Convexity convexity)
{
    static const char *const names[] = {"convex", "concave", "tangent", "free"};
    return names[convexity];
}

const char *loop_class_name(LoopClass kind)
{
    static const char *const names[] = {"convex", "concave", "hybrid", "smooth"};
    return names[kind];
}
