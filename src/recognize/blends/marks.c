/* Tells blends by their curvature: a blend bends across the edges where it meets its supports, and more
 * tightly than they do. */
#include "model/brep/convexity.h"
#include "recognize/blends/blends.h"
#include "recognize/spans.h"
#include "recognize/stages.h"

/* As shares of the part's size. A spline must be smaller, because nothing else tells it from a styled face.
 */
#define LARGEST_BLEND 0.3
#define LARGEST_SPLINE_BLEND 0.12
/* Across a side, a blend has at least this share of its curvature; across its ends, much less. */
#define SIDE_CURVATURE_SHARE 0.7
/* A support may bend the same way by up to this share of the blend's curvature, or the other way by this. */
#define SUPPORT_SAME_WAY 0.9
#define SUPPORT_OTHER_WAY 3
/* A fitted spline's curvature wanders by this ratio; a blend of varying radius, by up to the second. */
#define STEADY_RATIO 1.3
#define VARYING_RATIO 5
/* A full round, with a margin for the estimate of its length. */
#define WIDEST_TURN (200 * DEGREE)
/* A corner patch is no larger than this many squares of the radius of the largest blend that meets it. */
#define CORNER_AREA_RATIO 7
enum { CURVATURE_SAMPLES = 6 };

/* The tighter principal curvature over the patch, which is positive where it is convex. */
static Interval patch_curvature(const Recognition *state, const FacePatch *patch, double *middle)
{
    if (surface_is_analytic(patch->surface)) {
        double radius = patch->kind == SURFACE_TORUS ? patch->surface->minor_radius : patch->surface->radius;
        *middle = (patch->is_hollow ? -1 : 1) / radius;
        return (Interval){*middle, *middle};
    }
    const Face *face = &state->brep->faces.items[patch->faces.items[0]];
    FaceSample samples[CURVATURE_SAMPLES];
    Index count = face_samples(state->brep, patch->faces.items[0], samples, CURVATURE_SAMPLES);
    Interval range = count ? EMPTY_SPAN : (Interval){0, 0};
    *middle = 0;
    for (Index i = 0; i < count; i++) {
        Interval principal = surface_curvature_range(face->surface, samples[i].uv);
        double tighter = fabs(principal.low) > fabs(principal.high) ? principal.low : principal.high;
        range = interval_add(range, face->reversed ? -tighter : tighter);
        *middle += (face->reversed ? -tighter : tighter) / count;
    }
    return range;
}

/* Whether the coedge is a side of a blend whose loosest curvature is `least`. */
static bool is_side(const Brep *brep, Index coedge, double least)
{
    double own = coedge_curvature(brep, coedge);
    if (!(own / least >= SIDE_CURVATURE_SHARE))
        return false;
    double support = coedge_curvature(brep, coedge_partner(brep, coedge)) / own;
    return support < SUPPORT_SAME_WAY && support >= -SUPPORT_OTHER_WAY;
}

static const Edge *first_edge(const Recognition *state, const Link *link)
{
    return &state->brep->edges.items[state->brep->coedges.items[link->coedges.items[0]].edge];
}

/* Two links on the same side of a blend follow one another, and so share a vertex. */
static bool links_touch(const Recognition *state, const Link *a, const Link *b)
{
    for (Index i = 0; i < a->coedges.count; i++)
        for (Index k = 0; k < b->coedges.count; k++) {
            const Edge *first =
                &state->brep->edges.items[state->brep->coedges.items[a->coedges.items[i]].edge];
            const Edge *second =
                &state->brep->edges.items[state->brep->coedges.items[b->coedges.items[k]].edge];
            if (first->start == second->start || first->start == second->end || first->end == second->start ||
                first->end == second->end)
                return true;
        }
    return false;
}

static void find_sides(const Recognition *state, const FacePatch *patch, double least, BlendShape *shape)
{
    const Link *sides[2] = {NULL, NULL};
    bool *is_a_side = NEW(state->scratch, bool, patch->links.count);
    for (Index i = 0; i < patch->links.count; i++) {
        const Link *link = &patch->links.items[i];
        is_a_side[i] = link->joint == JOINT_SMOOTH && is_side(state->brep, link->coedges.items[0], least);
        shape->length += is_a_side[i] ? link->length : 0;
        if (is_a_side[i] && (!sides[0] || link->length > sides[0]->length))
            sides[0] = link;
    }
    if (!sides[0])
        return;
    for (Index i = 0; i < patch->links.count; i++) {
        const Link *link = &patch->links.items[i];
        if (is_a_side[i] && link != sides[0] && (!sides[1] || link->length > sides[1]->length) &&
            !links_touch(state, link, sides[0]))
            sides[1] = link;
    }
    shape->side_count = sides[1] ? 2 : 1;
    shape->length /= shape->side_count;
    shape->mark.supports[0] = sides[0]->patch;
    shape->mark.supports[1] = sides[1] ? sides[1]->patch : NO_INDEX;
    const Edge *edge = first_edge(state, sides[0]);
    shape->along = curve_derivative(edge->curve, interval_at(edge->range, 0.5));
    if (sides[1] && !surface_is_analytic(patch->surface)) {
        const Edge *opposite = first_edge(state, sides[1]);
        Vec3 point = edge_point(edge, 0.5);
        Vec3 across =
            curve_point(opposite->curve, curve_invert_within(opposite->curve, opposite->range, point));
        shape->turn = vec3_angle(face_normal_at(state->brep, patch->faces.items[0], point),
                                 face_normal_at(state->brep, patch->faces.items[0], across));
    }
}

static bool has_smooth_link(const FacePatch *patch)
{
    for (Index i = 0; i < patch->links.count; i++)
        if (patch->links.items[i].joint == JOINT_SMOOTH)
            return true;
    return false;
}

static BlendShape blend_shape(const Recognition *state, Index index)
{
    const FacePatch *patch = patch_at(state, index);
    BlendShape shape = {0};
    if (patch->kind == SURFACE_PLANE || patch->kind == SURFACE_CONE || patch->kind == SURFACE_SPHERE ||
        !has_smooth_link(patch))
        return shape;
    double middle;
    Interval range = patch_curvature(state, patch, &middle);
    double least = middle > 0 ? range.low : range.high, most = middle > 0 ? range.high : range.low;
    bool is_analytic = surface_is_analytic(patch->surface);
    if (!(range.low * range.high > 0) || most / least > VARYING_RATIO ||
        1 / fabs(middle) > (is_analytic ? LARGEST_BLEND : LARGEST_SPLINE_BLEND) * state->graph.size)
        return shape;
    find_sides(state, patch, least, &shape);
    if (shape.side_count == 0)
        return shape;
    /* A spline's width in radii bounds its turn, since the two normals may be from different sections. */
    double width = patch->area * fabs(middle) / shape.length;
    shape.turn = shape.turn > 0 && width <= WIDEST_TURN ? min2(shape.turn, width) : width;
    if (is_analytic && patch->faces.count == 1) {
        Patch uv = face_patch(state->brep, patch->faces.items[0]);
        shape.turn = interval_length(patch->kind == SURFACE_TORUS ? uv.v : uv.u);
        shape.length = patch->area * fabs(middle) / shape.turn;
    }
    bool is_steady = most / least <= STEADY_RATIO;
    shape.mark.role = shape.turn > 0 && shape.turn <= WIDEST_TURN ? BLEND_EDGE : BLEND_NONE;
    shape.mark.is_concave = middle < 0;
    shape.mark.radius = 1 / fabs(is_steady ? middle : most);
    shape.largest_radius = 1 / fabs(is_steady ? middle : least);
    return shape;
}

static BlendMark corner_mark(const Recognition *state, const FacePatch *patch)
{
    BlendMark mark = {0};
    Index blends = 0;
    double concave_length = 0;
    for (Index i = 0; i < patch->links.count; i++) {
        const Link *link = &patch->links.items[i];
        const BlendMark *other = &state->blends[link->patch];
        if (link->joint != JOINT_SMOOTH || other->role != BLEND_EDGE ||
            other->supports[0] == patch - state->graph.patches.items ||
            other->supports[1] == patch - state->graph.patches.items)
            continue;
        blends++;
        concave_length += other->is_concave ? link->length : -link->length;
        mark.radius = max2(mark.radius, other->radius);
    }
    if (blends < 2 || patch->area > CORNER_AREA_RATIO * mark.radius * mark.radius)
        return (BlendMark){0};
    mark.role = BLEND_CORNER;
    mark.is_concave = surface_is_analytic(patch->surface) ? patch->is_hollow : concave_length > 0;
    mark.radius = patch->kind == SURFACE_SPHERE ? patch->surface->radius : mark.radius;
    mark.radius = patch->kind == SURFACE_TORUS ? patch->surface->minor_radius : mark.radius;
    return mark;
}

void mark_blends(Recognition *state)
{
    state->blend_shapes = NEW(state->scratch, const BlendShape *, state->graph.patches.count);
    for (Index i = 0; i < state->graph.patches.count; i++) {
        BlendShape shape = blend_shape(state, i);
        if (shape.side_count > 0)
            state->blend_shapes[i] = arena_copy(state->scratch, &shape, 1, sizeof shape);
        if (shape.side_count == 2 && shape.mark.role == BLEND_EDGE)
            state->blends[i] = shape.mark;
    }
    for (Index i = 0; i < state->graph.patches.count; i++) {
        const FacePatch *patch = patch_at(state, i);
        if (state->blends[i].role == BLEND_NONE && patch->kind > SURFACE_CONE)
            state->blends[i] = corner_mark(state, patch);
    }
}
