/* Joins a ball's passes into operations. */
#include "toolpath/fit.h"
#include "toolpath/surface_pass.h"

/* Points this close to a line add nothing to it; and a pass whose heights differ by no more is level. */
static const double STRAIGHT = 2e-4;
static const double SHORTEST_PASS = 0.1;
/* In ball radii: the longest way to the next pass that stays by the surface, and how high it may hop. */
static const double LONGEST_LINK = 4;
static const double HOPS[] = {0, 0.1, 0.5, 1.5};

static void reverse_points(Vec3Array *points)
{
    for (Index i = 0; i < points->count / 2; i++) {
        Vec3 swapped = points->items[i];
        points->items[i] = points->items[points->count - 1 - i];
        points->items[points->count - 1 - i] = swapped;
    }
}

/* Removes the pass with an end nearest to `at`, and turns it to start there. */
static SurfacePass take_nearest(SurfacePassArray *passes, Vec3 at)
{
    Index best = 0;
    double least = HUGE_VAL;
    for (Index i = 0; i < passes->count; i++) {
        const Vec3Array *tips = &passes->items[i].tips;
        double distance = min2(vec3_distance(tips->items[0], at), vec3_distance(LAST(*tips), at));
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    SurfacePass pass = passes->items[best];
    passes->items[best] = passes->items[--passes->count];
    if (vec3_distance(pass.tips.items[0], at) > least + SHORTEST_PASS) {
        reverse_points(&pass.tips);
        reverse_points(&pass.axes);
    }
    return pass;
}

static double pass_length(const SurfacePass *pass)
{
    double length = 0;
    for (Index i = 1; i < pass->tips.count; i++)
        length += vec3_distance(pass->tips.items[i - 1], pass->tips.items[i]);
    return length;
}

/* ---- Three axes ---- */

static bool link_by_surface(Route *route, Vec3 to)
{
    const Site *site = route->site;
    double radius = route->cutter.radius;
    if (!route_has_begun(route) || vec3_distance(route->at, to) > LONGEST_LINK * radius)
        return false;
    Cutter guard = cutter_shrunk(&route->cutter, site->shop->accuracy.graze);
    for (size_t i = 0; i < COUNT_OF(HOPS); i++) {
        Vec3 hop = {0, 0, HOPS[i] * radius}, up = vec3_add(route->at, hop), over = vec3_add(to, hop);
        if (solid_hit(&site->shop->solid, &site->frame, &guard, up, over) == NO_INDEX) {
            route_line(route, up, 0);
            route_line(route, over, 0);
            return true;
        }
    }
    return false;
}

static bool is_level(const Vec3Array *tips)
{
    for (Index i = 1; i < tips->count; i++)
        if (fabs(tips->items[i].z - tips->items[0].z) > STRAIGHT)
            return false;
    return true;
}

static void follow_level(Route *route, Arena *arena, const Vec3Array *tips)
{
    Vec2 *points = NEW(arena, Vec2, tips->count);
    for (Index i = 0; i < tips->count; i++)
        points[i] = xy_of(tips->items[i]);
    Path path = {0};
    fit_polyline(arena, points, tips->count, 0, 1.1 * route->site->shop->accuracy.mesh, &path);
    for (Index i = 0; i < path.count; i++)
        route_follow(route, &path.items[i], route->at.z, 0);
}

static void follow_points(Route *route, const Vec3Array *tips)
{
    Vec3 heading = {0};
    for (Index i = 1; i < tips->count; i++) {
        Vec3 tip = tips->items[i];
        if (vec3_dot(heading, heading) == 0)
            heading = vec3_unit(vec3_sub(tip, route->at));
        Vec3 next = vec3_sub(tips->items[i + 1 < tips->count ? i + 1 : i], route->at);
        if (vec3_dot(next, heading) > vec3_distance(tip, route->at) + STRAIGHT &&
            vec3_length(vec3_reject(next, heading)) <= STRAIGHT)
            continue;
        route_line(route, tip, 0);
        heading = (Vec3){0};
    }
}

static void cut_upright(Route *route, Arena *arena, const SurfacePass *pass)
{
    Vec3 start = pass->tips.items[0];
    if (!link_by_surface(route, start))
        route_approach(route, start);
    route_line(route, start, route->cutting.plunge_feed);
    if (is_level(&pass->tips))
        follow_level(route, arena, &pass->tips);
    else
        follow_points(route, &pass->tips);
}

/* ---- Five axes ---- */

static void lean_to(Route *route, MoveKind kind, Vec3 tip, Vec3 axis, double feed)
{
    Operation *operation = &route->operation;
    route_add(route, (Move){.kind = kind, .end = tip, .feed = feed});
    if (operation->tool_axes.count < operation->moves.count)
        PUSH(route->site->shop->job->arena, operation->tool_axes, axis);
}

/* The tool comes and goes along its own axis, where its shank has been found clear. */
static Vec3 out_of_the_work(const Route *route, Vec3 tip, Vec3 axis)
{
    return vec3_add_scaled(tip, axis, (route->site->clearance + route->cutter.radius - tip.z) / axis.z);
}

static void withdraw(Route *route)
{
    if (!route_has_begun(route))
        return;
    Vec3 axis = LAST(route->operation.tool_axes);
    lean_to(route, MOVE_LINE, out_of_the_work(route, route->at, axis), axis, route_air_feed(route));
}

static bool link_leaning(Route *route, Vec3 tip, Vec3 axis)
{
    const Site *site = route->site;
    double radius = route->cutter.radius;
    if (!route_has_begun(route) || vec3_distance(route->at, tip) > LONGEST_LINK * radius)
        return false;
    Cutter guard = cutter_shrunk(&route->cutter, site->shop->accuracy.graze);
    const Vec3 axes[] = {LAST(route->operation.tool_axes), axis};
    for (size_t i = 0; i < COUNT_OF(HOPS); i++) {
        const Vec3 tips[] = {vec3_add_scaled(route->at, axes[0], HOPS[i] * radius),
                             vec3_add_scaled(tip, axis, HOPS[i] * radius)};
        if (solid_hit_leaning(&site->shop->solid, &site->frame, &guard, tips, axes) == NO_INDEX) {
            lean_to(route, MOVE_LINE, tips[0], axes[0], 0);
            lean_to(route, MOVE_LINE, tips[1], axes[1], 0);
            return true;
        }
    }
    return false;
}

static void cut_leaning(Route *route, const SurfacePass *pass)
{
    Vec3 start = pass->tips.items[0], axis = pass->axes.items[0];
    if (!link_leaning(route, start, axis)) {
        withdraw(route);
        lean_to(route, MOVE_RAPID, out_of_the_work(route, start, axis), axis, 0);
        lean_to(route, MOVE_LINE, vec3_add_scaled(start, axis, 2 * route->cutter.radius), axis,
                route_air_feed(route));
    }
    lean_to(route, MOVE_LINE, start, axis, route->cutting.plunge_feed);
    for (Index i = 1; i < pass->tips.count; i++)
        lean_to(route, MOVE_LINE, pass->tips.items[i], pass->axes.items[i], 0);
}

/* ---- Operations ---- */

static void end_operation(Route *route)
{
    if (route->operation.tool_axes.count > 0)
        withdraw(route);
    route_end(route);
}

/* Only now and then: later setups need to know that the terraces are gone, but not to the scallop. */
static void mark_stock(Route *route, const SurfacePass *pass)
{
    Vec3 marked = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    for (Index i = 0; i < pass->tips.count && pass->axes.count == 0; i++)
        if (vec3_distance(marked, pass->tips.items[i]) > route->cutter.radius / 2) {
            marked = pass->tips.items[i];
            heights_cut_at(&route->site->stock, &route->cutter, marked, 0);
        }
}

static void cut_face(Route *route, Arena *arena, SurfacePassArray *passes, Index feature)
{
    while (passes->count > 0) {
        SurfacePass pass = take_nearest(passes, route->at);
        double length = pass_length(&pass);
        if (length < SHORTEST_PASS && passes->count > 0)
            continue;
        if ((pass.axes.count > 0) != (route->operation.tool_axes.count > 0))
            end_operation(route);
        route_credit(route, feature, length);
        if (pass.axes.count > 0)
            cut_leaning(route, &pass);
        else
            cut_upright(route, arena, &pass);
        mark_stock(route, &pass);
    }
}

void mill_surfaces(Site *site, const Tool *ball, const SurfaceWork *work, Index count)
{
    const Shop *shop = site->shop;
    Arena *arena = arena_open(shop->job);
    SurfacePassArray *passes = trace_faces(arena, site, ball, work, count);
    Route route = route_begin(site, OPERATION_FREEFORM_FINISHING, ball);
    for (Index i = 0; i < count; i++) {
        Index feature = shop->face_features[work[i].face];
        if (i > 0 && feature != shop->face_features[work[i - 1].face])
            end_operation(&route);
        cut_face(&route, arena, &passes[i], feature);
    }
    end_operation(&route);
    arena_close(arena);
}
