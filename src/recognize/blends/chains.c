/* Joins the blends that no other feature took into chains: one round or fillet for each run of one radius. */
#include "recognize/blends/blends.h"
#include "recognize/sets.h"
#include "recognize/stages.h"

/* A blend that has lost one side is believed only if it is this small a share of the part's size, and turns
 * no more than a square corner needs. */
#define LARGEST_CUT_BLEND 0.1
#define WIDEST_CUT_BLEND (100 * DEGREE)
/* The radius of a fitted spline is known to this share. */
#define SPLINE_RADIUS_SHARE 0.1
/* Past this turn the supports hardly meet, and the blend replaces two edges with the land between them. */
#define FULL_ROUND_TURN (150 * DEGREE)

typedef struct {
    Index leader; /* the patch that states the chain's radius and frame */
    Index feature;
    double length, volume, largest_radius;
} Chain;

Frame blend_frame(const Recognition *state, Index patch, Vec3 along)
{
    const FacePatch *at = patch_at(state, patch);
    FaceSample sample;
    if (face_samples(state->brep, at->faces.items[0], &sample, 1) == 0)
        sample = face_nearest(state->brep, at->faces.items[0], at->rim.items[0]);
    return frame_make(sample.point, sample.normal, along);
}

static BlendShape free_blend(const Recognition *state, Index patch)
{
    if (!patch_is_free(state, patch))
        return (BlendShape){0};
    if (state->blends[patch].role == BLEND_CORNER)
        return (BlendShape){.mark = state->blends[patch], .largest_radius = state->blends[patch].radius};
    BlendShape shape = state->blend_shapes[patch] ? *state->blend_shapes[patch] : (BlendShape){0};
    if (shape.side_count == 1 &&
        (shape.mark.radius > LARGEST_CUT_BLEND * state->graph.size || shape.turn > WIDEST_CUT_BLEND))
        shape.mark.role = BLEND_NONE;
    return shape;
}

static bool is_exact(const Recognition *state, Index patch)
{
    return surface_is_analytic(patch_at(state, patch)->surface);
}

static bool are_alike(const Recognition *state, const BlendShape *shapes, Index a, Index b)
{
    if (shapes[b].mark.role == BLEND_NONE || shapes[a].mark.is_concave != shapes[b].mark.is_concave)
        return false;
    double margin = is_exact(state, a) && is_exact(state, b)
                        ? 4 * state->graph.tolerance
                        : SPLINE_RADIUS_SHARE * min2(shapes[a].mark.radius, shapes[b].mark.radius);
    return shapes[a].mark.radius < shapes[b].largest_radius + margin &&
           shapes[b].mark.radius < shapes[a].largest_radius + margin;
}

/* A corner patch between unlike blends goes with the one that it shares the most edge with. */
static void join_lone_corner(const Recognition *state, const BlendShape *shapes, Index *sets, Index corner)
{
    const FacePatch *patch = patch_at(state, corner);
    const Link *longest = NULL;
    for (Index i = 0; i < patch->links.count; i++) {
        const Link *link = &patch->links.items[i];
        if (shapes[link->patch].mark.role != BLEND_EDGE)
            continue;
        if (are_alike(state, shapes, corner, link->patch))
            return;
        if (!longest || link->length > longest->length)
            longest = link;
    }
    if (longest)
        sets_join(sets, corner, longest->patch);
}

/* What the blend takes off a sharp corner, or adds to it. */
static double sliver_volume(const Recognition *state, Index index, const BlendShape *shape)
{
    const FacePatch *patch = patch_at(state, index);
    double radius = (shape->mark.radius + shape->largest_radius) / 2;
    if (shape->mark.role == BLEND_CORNER) /* as for the eighth of a ball in a cube */
        return patch->area * radius * (2 / PI - 1.0 / 3);
    double corners = shape->turn > FULL_ROUND_TURN ? 2 : 1, half = shape->turn / corners / 2;
    double length = shape->length;
    /* A round that a later one trims went on to the old corner. */
    for (Index i = 0; i < patch->links.count && !shape->mark.is_concave; i++) {
        const BlendMark *later = &state->blends[patch->links.items[i].patch];
        if (later->role == BLEND_EDGE && !later->is_concave && later->radius < radius &&
            (later->supports[0] == index || later->supports[1] == index))
            length += later->radius * min2(patch->links.items[i].length / (radius * shape->turn), 1);
    }
    return corners * radius * radius * (tan(half) - half) * length;
}

static bool leads(const Recognition *state, const BlendShape *shapes, Index patch, Index leader)
{
    int rank = 2 * (shapes[patch].mark.role == BLEND_EDGE) + is_exact(state, patch);
    int leader_rank = 2 * (shapes[leader].mark.role == BLEND_EDGE) + is_exact(state, leader);
    return rank != leader_rank ? rank > leader_rank
                               : patch_at(state, patch)->area > patch_at(state, leader)->area;
}

static Index add_chain(Recognition *state, const BlendShape *shapes, const Chain *chain)
{
    Arena *arena = state->job->arena;
    const BlendShape *leader = &shapes[chain->leader];
    bool is_concave = leader->mark.is_concave;
    Feature blend =
        feature_make(is_concave ? TYPE_FILLET : TYPE_EDGE_ROUND, is_concave ? KIND_FILLET : KIND_ROUND,
                     blend_frame(state, chain->leader, leader->along));
    feature_set_length(arena, &blend, "radius", leader->mark.radius);
    feature_set_length(arena, &blend, "length", chain->length);
    if (chain->largest_radius > leader->mark.radius * (1 + 2 * SPLINE_RADIUS_SHARE)) {
        feature_set(arena, &blend, "varying", PROPERTY_FLAG, 1);
        feature_set_length(arena, &blend, "largest_radius", chain->largest_radius);
    }
    return recognition_add(state, blend,
                           (Volume){VOLUME_AMOUNT, .amount = is_concave ? -chain->volume : chain->volume});
}

static Index *join_chains(const Recognition *state, const BlendShape *shapes)
{
    Index *sets = sets_make(state->scratch, state->graph.patches.count);
    for (Index i = 0; i < state->graph.patches.count; i++) {
        const FacePatch *patch = patch_at(state, i);
        for (Index k = 0; k < patch->links.count && shapes[i].mark.role != BLEND_NONE; k++)
            if (are_alike(state, shapes, i, patch->links.items[k].patch))
                sets_join(sets, i, patch->links.items[k].patch);
        if (shapes[i].mark.role == BLEND_CORNER)
            join_lone_corner(state, shapes, sets, i);
    }
    return sets;
}

void recognize_blends(Recognition *state)
{
    Index count = state->graph.patches.count;
    Arena *brief = arena_open(state->job);
    BlendShape *shapes = NEW(brief, BlendShape, count);
    for (Index i = 0; i < count; i++)
        shapes[i] = free_blend(state, i);
    Index *sets = join_chains(state, shapes);
    Chain *chains = NEW(brief, Chain, count);
    for (Index i = 0; i < count; i++) {
        if (shapes[i].mark.role == BLEND_NONE)
            continue;
        Chain *chain = &chains[sets_find(sets, i)];
        if (sets_find(sets, i) == i || leads(state, shapes, i, chain->leader))
            chain->leader = i;
        chain->length += shapes[i].length;
        chain->volume += sliver_volume(state, i, &shapes[i]);
        if (shapes[i].mark.role == BLEND_EDGE)
            chain->largest_radius = max2(chain->largest_radius, shapes[i].largest_radius);
    }
    for (Index i = 0; i < count; i++) {
        if (shapes[i].mark.role == BLEND_NONE)
            continue;
        Chain *chain = &chains[sets_find(sets, i)];
        if (sets_find(sets, i) == i)
            chain->feature = add_chain(state, shapes, chain);
        recognition_claim(state, i, chain->feature);
    }
    arena_close(brief);
    recognize_curved_chamfers(state);
}
