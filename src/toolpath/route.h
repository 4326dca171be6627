/* Writes one operation's moves, keeps the site's stock up to date, and finds safe ways between cuts. */
#ifndef TOOLPATH_ROUTE_H
#define TOOLPATH_ROUTE_H

#include "toolpath/site.h"

/* How far above the stock a rapid stops. */
#define RAPID_GAP 1.0

typedef struct {
    Index feature;
    double length;
} FeatureShare;

typedef struct {
    Site *site;
    Tool tool;
    Cutter cutter;
    Cutting cutting;
    Operation operation;
    Vec3 at;
    ARRAY(FeatureShare) shares;
} Route;

Route route_begin(Site *site, OperationKind kind, const Tool *tool);
/* Adds the operation to the plan if it has moves. The route may go on, as another operation of its kind. */
void route_end(Route *route);
static inline bool route_has_begun(const Route *route)
{
    return route->operation.moves.count > 0;
}

/* The operation is named for the feature that it spends most of its length on. */
void route_credit(Route *route, Index feature, double length);

/* These two add a move as it is. `feed` is 0 for the operation's own. */
void route_add(Route *route, Move move);
void route_line(Route *route, Vec3 to, double feed);
/* To the end of the piece at `z`. A level move is taken out of the stock. */
void route_follow(Route *route, const Piece *piece, double z, double feed);
/* Takes the tool's own shape out of the stock, with its tip at `tip`. */
void route_mark_plunge(Route *route, Vec3 tip);

/* The lowest level that the tool can be sure to reach by a rapid at that place. */
double route_rapid_level(const Route *route, Vec2 place);
/* For moves through what is almost surely air. */
double route_air_feed(const Route *route);
/* Goes over the stock to `to`, and down until the stock is just below, or to `to`. The way straight down to
 * `to` must be clear of the part. */
void route_approach(Route *route, Vec3 to);

#endif
