/* What the stages of planning share. */
#ifndef PLAN_STATE_H
#define PLAN_STATE_H

#include "toolpath/simulate.h"
#include "toolpath/site.h"

typedef struct {
    Shop shop;
    Simulation simulation;
    double spare_volume; /* the stock's, less the part's */
    bool *is_settled;    /* by feature: the lathe or a tap has seen to it, whatever the simulation shows */

    Index face_count; /* the part's own: any past these are tabs and their frame */
    bool ran_out_of_setups;
} Planner;

/* Warnings with the same text are made into one by merge_warnings. */
void planner_warn(Planner *planner, Index feature, const char *format, ...) PRINTF_LIKE(3, 4);

void merge_warnings(Planner *planner);

/* Whether the plan has a tool of this kind and size already. */
bool planner_has_tool(const Planner *planner, const Tool *tool);

/* The last of the library's tools of the same kind and diameter. */
const Tool *longest_like(const Tooling *tooling, const Tool *tool);

/* Whether the grain is nearer to a tab or the frame than to the part, so that it may stay. */
bool is_by_tabs(const Planner *planner, const Grain *grain);
/* Adds the frame and tabs that --tabs asks for to the shop's part. */
void leave_tabs(Planner *planner);

/* ---- The stages of one milling setup, in their order ---- */

typedef struct HolePlan HolePlan;
/* Picks tools for the holes along the setup's axis, and keeps the other stages off them. */
HolePlan *reserve_holes(Planner *planner, Site *site);

/* Faces the stock, and then roughs and finishes with each end mill that is worth its tool change. */
void use_end_mills(Planner *planner, Site *site);
void make_holes(Planner *planner, Site *site, HolePlan *holes);
/* Chamfer mills first, and balls for the slopes that are left. */
void finish_slopes(Planner *planner, Site *site);
/* Fails at once where even the widest ball would need more moves than a plan may have. */
void check_slopes_fit(const Shop *shop);

/* Lists what is left uncut and what will cost money, once all setups are done. */
void report_findings(Planner *planner);

#endif
