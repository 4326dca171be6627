/* The outside profile: the stock around the part's shadow. */
#include "recognize/prisms/breaks.h"
#include "recognize/prisms/clearance.h"
#include "recognize/prisms/emit.h"
#include "recognize/prisms/rules.h"
#include "recognize/prisms/silhouette.h"
#include "recognize/prisms/trace.h"

#define LEAST_EXPOSED_SHARE 0.6

/* A wall that is more than a broken corner of the block. */
static bool shapes_outline(const Mill *mill, Index patch, Vec3 up)
{
    if (!mill_may_take(mill, patch) || !is_wall_for(mill_patch(mill, patch), up))
        return false;
    const BlendMark *mark = &mill->state->blends[patch];
    if (is_round(mill, patch) && mark->role == BLEND_EDGE)
        return !mill->is_skin[mark->supports[0]] || !mill->is_skin[mark->supports[1]];
    return !is_edge_break(mill, patch, up);
}

static bool has_exposed_wall(Mill *mill, const Frame *frame)
{
    for (Index i = 0; i < mill->graph->patches.count; i++) {
        Contour trace = {0};
        if (shapes_outline(mill, i, frame->z))
            trace_wall(mill, i, frame, &trace);
        for (Index k = 0; k < trace.count; k += 1 + trace.count / 3)
            if (trace_is_exposed(mill, frame, &trace.items[k]))
                return true;
    }
    return false;
}

/* One flat wall is a face or a step. From the side, so are flat walls that are square to the block. */
static bool is_worth_a_profile(const Mill *mill, const IndexArray *walls, Vec3 up)
{
    bool is_main = are_parallel(up, mill->state->main_axis);
    Index sheet = NO_INDEX;
    for (Index i = 0; i < walls->count; i++) {
        const FacePatch *wall = mill_patch(mill, walls->items[i]);
        if (!shapes_outline(mill, walls->items[i], up) ||
            (!is_main && is_edge_break(mill, walls->items[i], up)))
            continue;
        if (wall->kind != SURFACE_PLANE || (is_main && sheet != NO_INDEX && sheet != wall->sheet))
            return true;
        sheet = wall->sheet;
    }
    return false;
}

/* The free walls, but for flat ones that mostly stand in the part's shadow: those are floors, seen edge on.
 */
static IndexArray own_walls(const Mill *mill, const Frame *frame, const Silhouette *silhouette)
{
    double *exposed = NEW(mill->arena, double, mill->graph->patches.count);
    for (Index i = 0; i < silhouette->walls.count; i++)
        exposed[silhouette->walls.items[i]] += silhouette->lengths.items[i];
    IndexArray walls = {0};
    for (Index i = 0; i < mill->graph->patches.count; i++) {
        if (exposed[i] == 0 || !mill_may_take(mill, i))
            continue;
        Contour trace = {0};
        if (mill_patch(mill, i)->kind == SURFACE_PLANE)
            trace_wall(mill, i, frame, &trace);
        if (exposed[i] > LEAST_EXPOSED_SHARE * contour_length(&trace))
            PUSH(mill->arena, walls, i);
    }
    return walls;
}

/* A true silhouette touches every side of the block. One that misses a bulging face does not. */
static bool fills_block(const Mill *mill, const Frame *frame, const Contour *outline)
{
    Contour shadow = block_shadow(mill, &mill->block, frame);
    for (Index i = 0; i < 2; i++) {
        Vec2 along = segment_tangent(&shadow.items[i], 0);
        if (interval_length(outline_span(outline, along)) <
            segment_length(&shadow.items[i]) - 4 * chord_sag(mill))
            return false;
    }
    return true;
}

/* Adds the feature if the stock around the silhouette is clear.  */
static void add_profile(Mill *mill, const Frame *frame, const Silhouette *silhouette, const IndexArray *walls)
{
    Prism part = {.frame = *frame, .outline = silhouette->outline, .span = EMPTY_SPAN};
    part.patches = *walls;
    for (Index i = 0; i < walls->count; i++)
        part.span = interval_union(part.span, patch_heights(mill, walls->items[i], frame));
    /* On other parts, facing takes the stock down to the block. */
    bool is_turned = mill->state->part->family == FAMILY_TURNED;
    Prism air = {.frame = *frame,
                 .outline = block_shadow(mill, is_turned ? &mill->state->part->stock : &mill->block, frame),
                 .span = stock_heights(mill, frame)};
    PUSH(mill->arena, air.islands, part.outline);
    if (!fills_block(mill, frame, &part.outline) ||
        ((silhouette->has_gaps || part.patches.count == 0) && !prism_is_clear(mill, &air)))
        return;
    part.span = part.patches.count ? span_through_breaks(mill, &part.patches, frame, part.span) : air.span;
    Footprint footprint = footprint_along(frame, &part.outline, (Vec2){1, 0}, part.span.high);
    Feature feature = feature_on(mill, TYPE_OUTSIDE_PROFILE, KIND_OUTSIDE_PROFILE, &part, &footprint);
    set_length(mill, &feature, "depth", interval_length(part.span));
    PUSH(mill->state->job->arena, feature.access, frame->z);
    PUSH(mill->state->job->arena, feature.access, vec3_negate(frame->z));
    mill->has_main_profile |= are_parallel(frame->z, mill->state->main_axis);
    if (part.patches.count > 0) {
        add_with_patches(mill, feature, &part, prism_volume(mill, &air, 0));
    } else {
        Index index = recognition_add(mill->state, feature, (Volume){.shape = VOLUME_AMOUNT});
        PUSH(mill->state->scratch, mill->state->approaches, (Approach){index, prism_volume(mill, &air, 0)});
    }
}

void find_outside_profile(Mill *mill, Vec3 up)
{
    Frame frame = frame_along(mill, up);
    if (!has_exposed_wall(mill, &frame))
        return;
    SilhouetteArray loops = find_silhouettes(mill, &frame);
    Silhouette silhouette = outer_silhouette(mill, &loops);
    IndexArray walls = own_walls(mill, &frame, &silhouette);
    if (silhouette.outline.count > 0 && is_worth_a_profile(mill, &walls, up))
        add_profile(mill, &frame, &silhouette, &walls);
}

void find_roughing_profile(Mill *mill, const Frame *frame, const SilhouetteArray *loops)
{
    Silhouette silhouette = outer_silhouette(mill, loops);
    if (!mill->has_main_profile && silhouette.outline.count > 0 && mill->state->part->family != FAMILY_TURNED)
        add_profile(mill, frame, &silhouette, &(IndexArray){0});
}
