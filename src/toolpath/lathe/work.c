#include "toolpath/lathe/work.h"

#include <string.h>

void lathe_warn(Lathe *lathe, Index feature, const char *text)
{
    PUSH(lathe->job->arena, lathe->plan.warnings, (PlanWarning){feature, text});
}

static double distance_to_slice(const Slice *slice, Vec2 point)
{
    double z = clamp(point.x, slice->z[0], slice->z[1]),
           share = (z - slice->z[0]) / (slice->z[1] - slice->z[0]);
    double bottom = slice->bottom[0] + share * (slice->bottom[1] - slice->bottom[0]);
    double top = slice->top[0] + share * (slice->top[1] - slice->top[0]);
    return vec2_distance(point, (Vec2){z, clamp(point.y, bottom, top)});
}

Index lathe_feature_at(const Lathe *lathe, Vec2 point)
{
    Index nearest = NO_INDEX;
    double least = HUGE_VAL;
    for (Index i = 0; i < lathe->part->features.count && least > 0; i++)
        for (Index k = 0; k < lathe->sections[i].count; k++) {
            double distance = distance_to_slice(&lathe->sections[i].items[k], point);
            if (distance < least) {
                least = distance;
                nearest = i;
            }
        }
    return nearest;
}

Profile lathe_part_profile(Arena *arena, const Lathe *lathe, LatheSide side)
{
    Profile profile = slices_profile(arena, lathe->envelope, side);
    if (side == SIDE_FACE)
        return profile;
    Stretch behind = {-FAR, lathe->crest[side]};
    return profile_max(arena, profile, profile_step(arena, behind, profile_peak(profile, EVERYWHERE), -FAR));
}

bool lathe_has_used(const Lathe *lathe, const Tool *tool)
{
    for (Index i = 0; i < lathe->plan.tools.count; i++)
        if (lathe->plan.tools.items[i].name == tool->name)
            return true;
    return false;
}

static void report_fault(Lathe *lathe, const Operation *operation, const Tool *tool, Fault fault)
{
    static const char *const WOULD[] = {[FAULT_GOUGE] = "cut into the part",
                                        [FAULT_RAPID_IN_STOCK] = "rapid into the stock",
                                        [FAULT_HOLDER_IN_STOCK] = "run its holder into the stock"};
    const char *text = arena_format(lathe->job->arena, "%s with the %s is left out, since it would %s",
                                    operation_kind_name(operation->kind), tool->name, WOULD[fault]);
    const Plan *plan = &lathe->plan;
    if (!plan->warnings.count || strcmp(LAST(plan->warnings).text, text) != 0)
        lathe_warn(lathe, operation->feature, text);
}

static void append(Lathe *lathe, Operation operation, const Tool *tool)
{
    Arena *arena = lathe->job->arena;
    Plan *plan = &lathe->plan;
    if (!lathe->is_setup_listed)
        PUSH(arena, plan->setups, lathe->setup);
    lathe->is_setup_listed = true;
    operation.setup = plan->setups.count - 1;
    operation.tool = plan_use_tool(arena, plan, tool);
    UNSHARE(arena, operation.moves);
    operation.seconds = operation_seconds(lathe->job, &operation, lathe->tooling->limits.rapid_rate);
    PUSH(arena, plan->operations, operation);
}

bool lathe_commit(Lathe *lathe, Operation operation, const Tool *tool, ToolBody body, double least_volume)
{
    Arena *scratch = arena_open(lathe->job);
    Slices stock = slices_copy(scratch, lathe->stock);
    Removal removal = {0};
    Fault fault = lathe_simulate(scratch, &operation, body, lathe->envelope, &stock, &removal);
    bool is_kept = !fault && removal.volume >= least_volume;
    if (fault)
        report_fault(lathe, &operation, tool, fault);
    if (is_kept) {
        RESERVE(lathe->arena, lathe->stock, stock.count);
        memcpy(lathe->stock.items, stock.items, stock.count * sizeof(Slice));
        lathe->stock.count = stock.count;
        if (operation.feature == NO_INDEX && !operation.name)
            operation.feature = lathe_feature_at(lathe, slice_middle(&removal.largest));
        operation.removed_volume += removal.volume;
        append(lathe, operation, tool);
    }
    arena_close(scratch);
    return is_kept;
}
