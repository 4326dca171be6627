#include "plan/planner.h"

#include "base/options.h"
#include "plan/setups.h"
#include "toolpath/lathe/lathe.h"
#include "toolpath/milling.h"

enum { DEFAULT_SETUPS = 12 };
/* A part may stand this far out of its stock, as rounded sizes make it. */
static const double OVERHANG = 0.015;
/* Parts outside these sizes, in millimetres, are more likely in the wrong unit than meant for a machine. */
static const double SMALLEST_PART = 0.1, LARGEST_PART = 10000;
/* No more uncut features than this are named on standard error. */
enum { MOST_MESSAGES = 10 };

static void check_part(Job *job, const Part *part)
{
    if (part->brep.faces.count == 0)
        job_fail(job, 0,
                 "the file states features but no shape, and toolpaths are checked against the shape; "
                 "export the part with its solid");
    if (!part->brep.closed)
        job_fail(job, 0,
                 "the part is not a closed solid, so no toolpath can be proven safe; "
                 "run stepcheck to find its open edges");
    double size = vec3_length(box_size(part->brep.box));
    if (!(size >= SMALLEST_PART && size <= LARGEST_PART))
        job_fail(job, 0,
                 "the part is %g mm across, and parts from %g to %g mm can be planned; check its unit", size,
                 SMALLEST_PART, LARGEST_PART);
    if (part->stock.shape == STOCK_NONE)
        job_fail(job, 0, "the part has no stock; give one with --stock");
}

static void check_stock(Job *job, const Workpiece *blank, const Mesh *mesh)
{
    double overhang = 0;
    for (Index i = 0; i < mesh->points.count; i++) {
        Vec3 point = frame_local_point(&blank->frame, mesh->points.items[i]);
        Vec3 over = vec3_sub(point, blank->box.high), under = vec3_sub(blank->box.low, point);
        overhang = max2(overhang, max2(over.z, under.z));
        overhang = max2(overhang, blank->outline.count ? vec2_length(xy_of(point)) - blank->box.high.x
                                                       : max2(max2(over.x, over.y), max2(under.x, under.y)));
    }
    if (overhang > RAPID_GAP / 2)
        job_fail(job, 0, "the part stands %.3f mm out of its stock; give a larger one with --stock",
                 overhang);
    if (overhang > OVERHANG)
        job_warn(job, 0, "the part stands %.3f mm out of its stock; give a larger one with --stock",
                 overhang);
    if (!(vec3_length(box_size(blank->box)) <= 2 * LARGEST_PART))
        job_fail(job, 0, "the stock is more than %g mm across; give a smaller one with --stock",
                 2 * LARGEST_PART);
}

/* A thread that a file states lies on its hole's faces, and the hole keeps them. */
static const Index *features_by_face(Arena *arena, const Part *part)
{
    Index *features = NEW(arena, Index, part->brep.faces.count);
    for (Index face = 0; face < part->brep.faces.count; face++)
        features[face] = NO_INDEX;
    for (Index f = 0; f < part->features.count; f++)
        for (Index i = 0; i < part->features.items[f].faces.count; i++) {
            Index *owner = &features[part->features.items[f].faces.items[i]];
            if (*owner == NO_INDEX || part->features.items[*owner].kind == KIND_THREAD)
                *owner = f;
        }
    return features;
}

static Planner planner_begin(Job *job, const Model *model, const Part *part, Plan *plan)
{
    Arena *arena = job->arena;
    Planner planner = {.shop = {.job = job, .plan = plan, .part = part}};
    Shop *shop = &planner.shop;
    shop->tooling = tooling_load(job, part->material, model->millimetres_per_unit == INCH);
    shop->accuracy = accuracy_for(job, &part->brep);
    shop->leans_tool = option_choice(job, "tool-axis") == 1;
    check_slopes_fit(shop);

    shop->work = workpiece_of_stock(arena, &part->stock);
    shop->solid = solid_make(arena, brep_mesh(job, &part->brep, shop->accuracy.mesh), &shop->work.frame);
    check_stock(job, &shop->work, &shop->solid.mesh);
    planner.face_count = part->brep.faces.count;
    planner.spare_volume = max2(shop->work.volume - part->brep.volume, 1e-9);
    planner.is_settled = NEW(arena, bool, part->features.count);

    plan->material = shop->tooling->material->name;
    return planner;
}

/* The lathe works from the recognized outline, so what it leaves is checked against the part itself. */
static bool holds_part(const Workpiece *turned, const Workpiece *bar, const Mesh *mesh)
{
    for (Index i = 0; i < mesh->points.count; i++)
        if (!turned_blank_is_near(turned, mesh->points.items[i], OVERHANG) &&
            blank_contains(bar, mesh->points.items[i]))
            return false;
    return true;
}

static void turn(Planner *planner)
{
    Shop *shop = &planner->shop;
    Plan unturned = *shop->plan;
    TurnedStock left;
    if (!lathe_plan(shop->job, shop->part, shop->tooling, shop->plan, &left))
        return;
    Workpiece turned = workpiece_turned(shop->job->arena, &left.frame, left.outline, left.volume);
    if (!holds_part(&turned, &shop->work, &shop->solid.mesh)) {
        *shop->plan = unturned;
        planner_warn(planner, NO_INDEX,
                     "turning to the recognized outline would cut into the part, so all of it is milled");
        return;
    }
    shop->work = turned;
    for (Index f = 0; f < shop->part->features.count; f++)
        planner->is_settled[f] = left.is_settled[f];
}

/* What a thread's faces show cannot be simulated, so they are taken as finished with their feature. */
static void settle_threads(Planner *planner)
{
    Simulation *simulation = &planner->simulation;
    for (Index face = 0; face < planner->shop.part->brep.faces.count; face++) {
        Index feature = planner->shop.face_features[face];
        if (feature != NO_INDEX && planner->is_settled[feature])
            for (Index i = simulation->film_starts[face]; i < simulation->film_starts[face + 1]; i++)
                simulation->grains.items[i].is_cut = true;
    }
}

static void check_simulation(const Planner *planner)
{
    const Fault *fault = &planner->simulation.fault;
    if (fault->kind == FAULT_NONE)
        return;
    const Operation *operation = &planner->shop.plan->operations.items[fault->operation];
    job_fail(planner->shop.job, 0,
             "the simulation rejects the plan: %s in setup %u %s on its way to X%.3f Y%.3f Z%.3f; "
             "run stepcheck on the part, or try a --tolerance of 0.03",
             operation_kind_name(operation->kind), operation->setup + 1,
             fault->kind == FAULT_GOUGE ? "cuts into the part" : "rapids into material", fault->at.x,
             fault->at.y, fault->at.z);
}

static void mill_setup(Planner *planner, SetupChoice *choice)
{
    Shop *shop = &planner->shop;
    Plan *plan = shop->plan;
    Index operation_count = plan->operations.count;
    PUSH(shop->job->arena, plan->setups, choice->setup);
    Site site = site_open(shop, choice->is_wanted, choice->remainders);

    HolePlan *holes = reserve_holes(planner, &site);
    site_survey(&site);
    use_end_mills(planner, &site);
    make_holes(planner, &site, holes);
    finish_slopes(planner, &site);
    mill_undercuts(&site, &choice->stranded);
    site_close(&site);

    simulation_catch_up(&planner->simulation, plan);
    check_simulation(planner);
    settle_threads(planner);
    if (plan->operations.count == operation_count) {
        plan->setups.count--;
        shop->work.sides.count--;
    }
}

static void mill(Planner *planner)
{
    Shop *shop = &planner->shop;

    planner->simulation =
        simulation_begin(shop->job->arena, &shop->solid, &shop->part->brep, &shop->work, &shop->accuracy);
    settle_threads(planner);

    Arena *arena = arena_open(shop->job);
    Directions *directions = directions_make(planner, arena);
    Index most = (Index)option_number(shop->job, "setups", DEFAULT_SETUPS);
    for (SetupChoice choice; choose_setup(directions, &choice);) {
        planner->ran_out_of_setups = shop->work.sides.count == most;
        if (planner->ran_out_of_setups)
            break;
        job_progress(shop->job, "planning", 1 - 1 / (1.0 + shop->work.sides.count));
        mill_setup(planner, &choice);
    }
    arena_close(arena);
}

static void say_what_is_uncut(Job *job, const Part *part, const Plan *plan)
{
    for (Index i = 0; i < plan->uncut.count && i < MOST_MESSAGES; i++) {
        const Uncut *uncut = &plan->uncut.items[i];
        if (uncut->feature == NO_INDEX)
            job_lose(job, 0, "%.3g mm3 of stock is left uncut: %s", uncut->volume, uncut->why);
        else
            job_lose(job, 0, "%.3g mm3 of feature %u (%s) is left uncut: %s", uncut->volume,
                     uncut->feature + 1, feature_kind_name(part->features.items[uncut->feature].kind),
                     uncut->why);
    }
    if (plan->uncut.count > MOST_MESSAGES)
        job_lose(job, 0, "%u more features are not wholly cut; stepplan lists them",
                 plan->uncut.count - MOST_MESSAGES);
}

void plan_make(Job *job, Model *model)
{
    if (model->plan)
        return;
    const Part *part = model_only_part(job, model);
    check_part(job, part);
    Plan *plan = NEW(job->arena, Plan, 1);
    *plan = (Plan){.name = part->name, .part = (Index)(part - model->parts.items), .stock = part->stock};

    Planner planner = planner_begin(job, model, part, plan);
    turn(&planner);
    leave_tabs(&planner);
    planner.shop.face_features = features_by_face(job->arena, planner.shop.part);
    mill(&planner);
    report_findings(&planner);
    say_what_is_uncut(job, part, plan);
    model->plan = plan;
}
