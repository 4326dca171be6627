#include "toolpath/route.h"

/* A feed through air stops this far above the stock. */
static const double FEED_GAP = 0.3;
static const double AIR_FEED_FACTOR = 3;
/* A shorter move is lost in a program's rounding. */
static const double SHORTEST_MOVE = 5e-4;
/* A control may take a shorter arc for a full circle; and a flatter one is as good as its chord. */
static const double SHORTEST_ARC = 0.03, FLATTEST_ARC = 3e-4;
/* Stock under the tool's rim alone does not keep it from going straight down. */
static const double CORE_SHARE = 0.8;

Route route_begin(Site *site, OperationKind kind, const Tool *tool)
{
    Route route = {.site = site, .tool = *tool, .cutter = cutter_of(tool)};
    route.cutting = tooling_cutting(site->shop->tooling, tool, kind);
    route.operation = (Operation){.kind = kind, .setup = site->setup, .technology = route.cutting.technology};
    return route;
}

void route_credit(Route *route, Index feature, double length)
{
    if (feature == NO_INDEX)
        return;
    for (Index i = 0; i < route->shares.count; i++)
        if (route->shares.items[i].feature == feature) {
            route->shares.items[i].length += length;
            return;
        }
    PUSH(route->site->arena, route->shares, (FeatureShare){feature, length});
}

static Index main_feature(const Route *route)
{
    FeatureShare main = {NO_INDEX, 0};
    for (Index i = 0; i < route->shares.count; i++)
        if (route->shares.items[i].length > main.length)
            main = route->shares.items[i];
    return main.feature;
}

static void rapid(Route *route, Vec2 place, double z)
{
    route_add(route, (Move){.kind = MOVE_RAPID, .end = at_level(place, z)});
}

void route_end(Route *route)
{
    Shop *shop = route->site->shop;
    Operation *operation = &route->operation;
    if (route_has_begun(route)) {
        if (route->at.z < route->site->clearance)
            rapid(route, xy_of(route->at), route->site->clearance);
        operation->tool = plan_use_tool(shop->job->arena, shop->plan, &route->tool);
        operation->feature = main_feature(route);
        operation->seconds = operation_seconds(shop->job, operation, shop->tooling->limits.rapid_rate);
        PUSH(shop->job->arena, shop->plan->operations, *operation);
    }
    operation->moves = (MoveArray){0};
    operation->tool_axes = (Vec3Array){0};
    route->shares.count = 0;
}

void route_add(Route *route, Move move)
{
    Shop *shop = route->site->shop;
    if (route_has_begun(route) && move.kind != MOVE_ARC && vec3_distance(route->at, move.end) < SHORTEST_MOVE)
        return;
    check_move_count(shop->job, (double)++shop->move_count);
    PUSH(shop->job->arena, route->operation.moves, move);
    if (move.kind != MOVE_CYCLE)
        route->at = move.end;
}

void route_line(Route *route, Vec3 to, double feed)
{
    route_add(route, (Move){.kind = MOVE_LINE, .end = to, .feed = feed});
}

/* From a cell's centre to its corners. */
static double cell_margin(const Site *site)
{
    return site->ceiling.grid.cell * M_SQRT1_2;
}

void route_follow(Route *route, const Piece *piece, double z, double feed)
{
    Site *site = route->site;
    double chord = vec2_distance(xy_of(route->at), piece->end);
    bool is_arc = chord >= SHORTEST_ARC && chord * fabs(piece->sweep) / 8 >= FLATTEST_ARC;
    if (chord < SHORTEST_ARC && piece_length(piece) > PATH_GAP && fabs(piece->sweep) > PI / 4)
        route_line(route, at_level(piece_point(piece, 0.5), (route->at.z + z) / 2), feed);
    Piece way = piece_between(xy_of(route->at), piece->end, is_arc ? piece->sweep : 0);
    if (route->at.z == z && route->cutter.neck == 0) {
        const Cutter *cutter = &route->cutter;
        double flat = cutter->slope > 0 ? cutter->tip_radius : cutter->radius - cutter->corner;
        heights_cut_along(&site->stock, &way, route->tool.kind == TOOL_END_MILL ? cutter->radius : flat, z);
        heights_cut_along(&site->ceiling, &way, flat - cell_margin(site), z);
    }
    if (is_arc)
        route_add(route, (Move){MOVE_ARC, at_level(way.end, z), feed, at_level(way.centre, route->at.z),
                                (Vec3){0, 0, way.sweep > 0 ? 1 : -1}, fabs(way.sweep)});
    else
        route_line(route, at_level(way.end, z), feed);
}

void route_mark_plunge(Route *route, Vec3 tip)
{
    heights_cut_at(&route->site->stock, &route->cutter, tip, 0);
    heights_cut_at(&route->site->ceiling, &route->cutter, tip, cell_margin(route->site));
}

static double rapid_level_along(const Route *route, Vec2 from, Vec2 to)
{
    const Site *site = route->site;
    Piece way = piece_line(from, to);
    double radius = route->cutter.radius + cell_margin(site);
    return heights_along(&site->ceiling, &way, radius, site->blank.high.z - FEED_GAP / 100) + RAPID_GAP;
}

double route_rapid_level(const Route *route, Vec2 place)
{
    return rapid_level_along(route, place, place);
}

double route_air_feed(const Route *route)
{
    return min2(AIR_FEED_FACTOR * route->cutting.technology.feed, route->site->shop->tooling->limits.feed);
}

static void cross_to(Route *route, Vec3 to)
{
    Vec2 from = xy_of(route->at), place = xy_of(to);
    if (!route_has_begun(route)) {
        rapid(route, place, route->site->clearance);
        return;
    }
    double level = max2(rapid_level_along(route, from, place), max2(route->at.z, to.z) + RAPID_GAP);
    rapid(route, from, level);
    rapid(route, place, level);
}

void route_approach(Route *route, Vec3 to)
{
    Vec2 place = xy_of(to);
    cross_to(route, to);
    rapid(route, place, min2(max2(route_rapid_level(route, place), to.z + RAPID_GAP), route->at.z));
    double stock = heights_around(&route->site->stock, place, CORE_SHARE * route->cutter.radius);
    double level = max2(stock, to.z) + FEED_GAP;
    if (level < route->at.z - RAPID_GAP)
        route_line(route, at_level(place, level), route_air_feed(route));
}
