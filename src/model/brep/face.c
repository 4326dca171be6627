#include "model/brep/face.h"

#include "model/brep/trim.h"

enum { CHORDS_PER_ARC = 8, CENTRAL_TRIES = 12, TRIES_PER_SAMPLE = 6, INWARD_HALVINGS = 24 };

Patch face_patch(const Brep *brep, Index face)
{
    return trim_patch(brep->faces.items[face].trim);
}

Vec2Array loop_parameters(Arena *arena, const Brep *brep, Index loop)
{
    const Loop *stated = &brep->loops.items[loop];
    Vec2Array points = {0};
    if (stated->coedge_count == 0)
        return points;
    const Face *face = &brep->faces.items[brep->coedges.items[stated->first_coedge].face];
    const Index *starts = face->trim->loop_starts + (loop - face->first_loop);
    for (Index i = starts[0]; i < starts[1]; i++) {
        const Arc *arc = &face->trim->arcs[i];
        int count = arc->is_straight ? 1 : CHORDS_PER_ARC;
        for (int k = 0; k < count; k++)
            PUSH(arena, points, arc_point(arc, (double)k / count));
        if (i + 1 == starts[1])
            PUSH(arena, points, arc->points[3]);
    }
    return points;
}

bool face_contains(const Brep *brep, Index face, Vec2 uv)
{
    const FaceTrim *trim = brep->faces.items[face].trim;
    return trim_locate(trim, uv, trim_margin(trim, 0)) != PLACE_OUTSIDE;
}

bool face_touches(const Brep *brep, Index face, Vec3 point, double tolerance)
{
    const Face *stated = &brep->faces.items[face];
    double reach = tolerance + stated->trim->tolerance;
    if (box_squared_distance(stated->box, point) > reach * reach)
        return false;
    SurfacePoint foot;
    Vec2 uv = surface_project(stated->surface, point, NULL, &foot);
    if (vec3_distance(foot.point, point) > reach)
        return false;
    return face_contains(brep, face, uv) ||
           vec3_distance(face_nearest(brep, face, point).point, point) <= reach;
}

FaceSample face_sample_at(const Brep *brep, Index face, Vec2 uv)
{
    const Face *stated = &brep->faces.items[face];
    Vec3 normal = surface_normal(stated->surface, uv);
    return (FaceSample){surface_point(stated->surface, uv), stated->reversed ? vec3_negate(normal) : normal,
                        uv};
}

/* A point of the face is found sooner from its grid than by a search of the whole surface. */
static Vec2 face_invert(const Brep *brep, Index face, Vec3 point)
{
    const Face *stated = &brep->faces.items[face];
    if (!stated->trim->grid.u_count || stated->surface->kind < SURFACE_OFFSET)
        return surface_invert(stated->surface, point, NULL);
    return trim_invert(stated, point, grid_nearest(&stated->trim->grid, point));
}

Vec3 face_normal_at(const Brep *brep, Index face, Vec3 point)
{
    const Face *stated = &brep->faces.items[face];
    const Surface *surface = stated->surface;
    Vec3 normal = surface_is_analytic(surface) ? surface_normal_near(surface, point)
                                               : surface_normal(surface, face_invert(brep, face, point));
    return stated->reversed ? vec3_negate(normal) : normal;
}

typedef struct {
    const Brep *brep;
    const Face *face;
    Vec3 point;
    Index last_tried, coedge;
    double share, distance;
} EdgeSearch;

static void try_arc(EdgeSearch *search, Index arc)
{
    Index coedge = search->face->trim->arcs[arc].coedge;
    if (coedge == NO_INDEX || coedge == search->last_tried)
        return;
    search->last_tried = coedge;
    const Edge *edge = &search->brep->edges.items[search->brep->coedges.items[coedge].edge];
    double t = curve_invert_within(edge->curve, edge->range, search->point);
    double distance = vec3_distance(curve_point(edge->curve, t), search->point);
    if (distance < search->distance) {
        search->coedge = coedge;
        search->share = (t - edge->range.low) / interval_length(edge->range);
        search->distance = distance;
    }
}

static double try_run(Index run, double reach, void *user)
{
    EdgeSearch *search = user;
    const Index *starts = search->face->trim->tree->starts;
    for (Index i = starts[run]; i < starts[run + 1]; i++)
        try_arc(search, i);
    return min2(reach, search->distance);
}

FaceSample face_nearest(const Brep *brep, Index face, Vec3 point)
{
    const Face *stated = &brep->faces.items[face];
    const FaceTrim *trim = stated->trim;
    Vec2 uv = surface_invert(stated->surface, point, NULL);
    if (face_contains(brep, face, uv))
        return face_sample_at(brep, face, uv);
    EdgeSearch search = {brep, stated, point, NO_INDEX, NO_INDEX, 0, HUGE_VAL};
    if (trim->tree && stated->surface->kind == SURFACE_PLANE)
        box_tree_nearest(&trim->tree->boxes, (Vec3){uv.x, uv.y, 0}, HUGE_VAL, try_run, &search);
    else
        for (Index i = 0; i < trim->arc_count; i++)
            try_arc(&search, i);
    for (Index i = trim->loop_starts[stated->loop_count]; i < trim->arc_count; i++) {
        double distance = vec3_distance(surface_point(stated->surface, trim->arcs[i].points[0]), point);
        if (trim->arcs[i].kind == ARC_POLE && distance < search.distance) {
            search = (EdgeSearch){.coedge = NO_INDEX, .distance = distance};
            uv = trim->arcs[i].points[0];
        }
    }
    if (search.coedge == NO_INDEX)
        return face_sample_at(brep, face, uv);
    Vec3 on_edge = edge_point(&brep->edges.items[brep->coedges.items[search.coedge].edge], search.share);
    return face_sample_at(brep, face, coedge_uv(brep, search.coedge, search.share, on_edge));
}

/* Roberts's sequence, which covers the unit square evenly however far it is taken. It starts at the middle.
 */
static Vec2 spread_shares(Index number)
{
    double u = 0.5 + number * 0.7548776662466927, v = 0.5 + number * 0.5698402909980532;
    return (Vec2){u - floor(u), v - floor(v)};
}

/* Whether the point is inside, and further from every edge than a share of the patch. */
static bool is_clear(const FaceTrim *trim, const Patch *patch, Vec2 shares, double clearance, Vec2 *uv)
{
    *uv = patch_uv(patch, shares.x, shares.y);
    return trim_locate(trim, *uv, vec2_scale(patch_size(patch), clearance)) == PLACE_INSIDE;
}

/* For a face that fills little of its patch: steps in from an edge, about halfway to the other side. */
static bool step_inward(const Face *face, Index number, Vec2 *uv)
{
    const FaceTrim *trim = face->trim;
    Vec2 shares = spread_shares(number), slope, scale = trim->scale;
    Vec2 start = arc_evaluate(&trim->arcs[(Index)(shares.x * trim->arc_count)], 0.1 + 0.8 * shares.y, &slope);
    Vec2 inward = vec2_unit(vec2_left((Vec2){slope.x * scale.x, slope.y * scale.y}));
    Vec2 size = patch_size(&trim->patch);
    double depth = min2(size.x * scale.x, size.y * scale.y) / (face->reversed ? -2 : 2);
    for (int i = 0; i < INWARD_HALVINGS; i++) {
        *uv = (Vec2){start.x + inward.x * depth / scale.x, start.y + inward.y * depth / scale.y};
        depth /= 2;
        if (trim_locate(trim, *uv, (Vec2){fabs(depth) / scale.x, fabs(depth) / scale.y}) == PLACE_INSIDE)
            return true;
    }
    return false;
}

static bool find_central(const Face *face, const Patch *patch, Vec2 *uv)
{
    static const double clearances[] = {0.2, 0.05};
    for (size_t level = 0; level < COUNT_OF(clearances); level++)
        for (Index i = 0; i < CENTRAL_TRIES; i++)
            if (is_clear(face->trim, patch, spread_shares(i), clearances[level], uv))
                return true;
    for (Index i = 0; i < CENTRAL_TRIES; i++)
        if (step_inward(face, i, uv))
            return true;
    return false;
}

Index face_samples(const Brep *brep, Index face, FaceSample *samples, Index count)
{
    const Face *stated = &brep->faces.items[face];
    Patch patch = trim_patch(stated->trim);
    Vec2 uv;
    if (count == 0 || !(stated->trim->moments.area > 0) || !find_central(stated, &patch, &uv))
        return 0;
    samples[0] = face_sample_at(brep, face, uv);
    Index found = 1, last_try = CENTRAL_TRIES + TRIES_PER_SAMPLE * count;
    for (Index i = CENTRAL_TRIES; found < count && i < last_try; i++)
        if (is_clear(stated->trim, &patch, spread_shares(i), 0.01, &uv))
            samples[found++] = face_sample_at(brep, face, uv);
    for (Index i = CENTRAL_TRIES; found < count && i < last_try; i++)
        if (step_inward(stated, i, &uv))
            samples[found++] = face_sample_at(brep, face, uv);
    return found;
}

double face_volume_from(const Brep *brep, Index face, Vec3 origin)
{
    const Moments *moments = &brep->faces.items[face].trim->moments;
    const Vec3 *rows = moments->product_sum.rows;
    return (rows[0].x + rows[1].y + rows[2].z +
            vec3_dot(vec3_sub(moments->origin, origin), moments->normal_sum)) /
           3;
}

Vec3 face_vector_area(const Brep *brep, Index face)
{
    return brep->faces.items[face].trim->moments.normal_sum;
}

double face_volume_along(const Brep *brep, Index face, Vec3 origin, Vec3 axis)
{
    const Moments *moments = &brep->faces.items[face].trim->moments;
    return vec3_dot(axis, matrix3_apply(&moments->product_sum, axis)) +
           vec3_dot(vec3_sub(moments->origin, origin), axis) * vec3_dot(moments->normal_sum, axis);
}

Vec3 face_centroid(const Brep *brep, Index face)
{
    const Moments *moments = &brep->faces.items[face].trim->moments;
    return vec3_add_scaled(moments->origin, moments->point_sum, moments->area > 0 ? 1 / moments->area : 0);
}
