#include "recognize/removal/removal.h"

#include "base/parallel.h"
#include "recognize/outline.h"
#include "recognize/removal/overlap.h"
#include "recognize/stock.h"

/* Rays over all the faces that are measured so, shared out by area. */
enum { RAY_BUDGET = 500, LEAST_RAYS_PER_FACE = 1, MOST_RAYS_PER_FACE = 200 };
/* About a millisecond of each. */
enum { CLAIMS_PER_THREAD = 32, RAYS_PER_THREAD = 200 };
/* Volumes within this share of each other are equal, so rounding does not decide which goes first. */
#define SAME_VOLUME 1e-6

/* Who gets the volume that two features share: the order in which a shop would cut them. */
typedef enum { RANK_FACING, RANK_TURNED, RANK_MILLED, RANK_PROFILE, RANK_HOLE, RANK_HEADROOM } Rank;

typedef struct {
    Index feature;
    Rank rank;
    Solid solid;
    double share; /* that is its own */
} Claim;

typedef ARRAY(Claim) ClaimArray;

static Rank rank_of(const Feature *feature, const Volume *volume)
{
    if (feature_kind_group(feature->kind) == GROUP_HOLE)
        return RANK_HOLE;
    if (volume->shape == VOLUME_REVOLVED)
        return RANK_TURNED;
    if (volume->is_facing)
        return RANK_FACING;
    return feature->kind == KIND_OUTSIDE_PROFILE ? RANK_PROFILE : RANK_MILLED;
}

static int compare_claims(const void *left, const void *right, void *user)
{
    (void)user;
    const Claim *a = left, *b = right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    double more = b->solid.volume - a->solid.volume;
    if (a->rank == RANK_TURNED || fabs(more) <= SAME_VOLUME * a->solid.volume)
        return 0;
    return more > 0 ? 1 : -1;
}

static void add_claim(Arena *arena, ClaimArray *claims, Claim claim, const Volume *volume, Interval span)
{
    claim.solid = solid_of_volume(arena, volume, span);
    if (claim.solid.volume > 0)
        PUSH(arena, *claims, claim);
}

static ClaimArray gather_claims(Recognition *state, Arena *arena)
{
    ClaimArray claims = {0};
    RESERVE(arena, claims, state->volumes.count);
    for (Index i = 0; i < state->volumes.count; i++) {
        const Volume *volume = &state->volumes.items[i];
        if ((volume->shape != VOLUME_PRISM && volume->shape != VOLUME_REVOLVED) || volume->contour.count == 0)
            continue;
        add_claim(arena, &claims, (Claim){i, .rank = rank_of(feature_at(state, i), volume)}, volume,
                  volume->span);
        Interval beyond[2] = {{volume->span.high, volume->span.high + volume->headroom},
                              {volume->span.low - volume->footroom, volume->span.low}};
        for (int k = 0; k < 2; k++)
            if (interval_length(beyond[k]) > 2 * state->graph.tolerance)
                add_claim(arena, &claims, (Claim){i, .rank = RANK_HEADROOM}, volume, beyond[k]);
    }
    for (Index i = 0; i < state->approaches.count; i++) {
        const Approach *approach = &state->approaches.items[i];
        add_claim(arena, &claims, (Claim){approach->feature, .rank = RANK_HEADROOM}, &approach->prism,
                  approach->prism.span);
    }
    array_sort(state->job, claims.items, claims.count, sizeof(Claim), compare_claims, NULL);
    return claims;
}

static bool uses_rays(const Recognition *state, Index owner)
{
    return owner < state->volumes.count &&
           (state->volumes.items[owner].shape == VOLUME_OVER_FACES || state->volumes.items[owner].is_shaded);
}

/* For each patch, the feature that gets the unclaimed air in front of it, or NO_INDEX. A floor that the lathe
 * cuts only in part is a turned feature's face, but the rest goes to a planar face without faces, if one lies
 * there. */
static Index *find_takers(const Recognition *state, Arena *arena)
{
    IndexArray faceless = {0};
    for (Index i = 0; state->part->turning && i < state->volumes.count; i++)
        if (feature_at(state, i)->kind == KIND_PLANAR_FACE && feature_at(state, i)->faces.count == 0 &&
            uses_rays(state, i))
            PUSH(arena, faceless, i);
    Index *takers = NEW(arena, Index, state->graph.patches.count);
    for (Index i = 0; i < state->graph.patches.count; i++) {
        const FacePatch *patch = patch_at(state, i);
        takers[i] = uses_rays(state, state->owners[i]) ? state->owners[i] : NO_INDEX;
        bool is_turned_floor = takers[i] != NO_INDEX && patch->kind == SURFACE_PLANE &&
                               feature_property(feature_at(state, takers[i]), "end");
        for (Index k = 0; k < faceless.count && is_turned_floor; k++) {
            const Feature *floor = feature_at(state, faceless.items[k]);
            if (are_aligned(patch->axis, floor->frame.z) &&
                fabs(height_in(&floor->frame, patch->rim.items[0])) < state->graph.tolerance)
                takers[i] = faceless.items[k];
        }
    }
    return takers;
}

/* The air from a point of a face, along the main axis, that no shape holds. Where it ends on another face
 * that is measured so, each has half. */
static double column_over(const Recognition *state, Overlay *overlay, const Index *takers,
                          const FaceSample *sample, Vec3 up)
{
    Interval range = {0, stock_span(&state->part->stock, up).high - vec3_dot(sample->point, up)};
    if (range.high <= 0)
        return 0;
    double free = overlay_free_length(overlay, sample->point, up, range);
    RayHit hit;
    if (free == 0 || !brep_first_hit(state->index, sample->point, up,
                                     (Interval){state->graph.tolerance, range.high}, &hit))
        return free;
    bool is_shared = takers[state->graph.patch_of_face[hit.face]] != NO_INDEX;
    range.high = hit.distance;
    return hit.enters ? overlay_free_length(overlay, sample->point, up, range) / (is_shared ? 2 : 1) : 0;
}

static bool is_edge_on(const Recognition *state, Index index)
{
    const FacePatch *patch = patch_at(state, index);
    if (patch->kind == SURFACE_PLANE)
        return are_perpendicular(patch->axis, state->main_axis);
    return (patch->kind == SURFACE_CYLINDER || patch->kind == SURFACE_EXTRUSION) &&
           are_parallel(patch->axis, state->main_axis);
}

/* Samples are spread evenly in the parameters, so those near a pole stand for less of the face. */
static double sample_weight(const Face *face, const FaceSample *sample)
{
    SurfacePoint at = surface_evaluate(face->surface, sample->uv);
    return vec3_length(vec3_cross(at.du, at.dv));
}

static double air_over_face(const Recognition *state, Overlay *overlay, const Index *takers, Index face,
                            double rays_per_area)
{
    FaceSample samples[MOST_RAYS_PER_FACE];
    double area = state->brep->faces.items[face].area;
    Index wanted = (Index)clamp(area * rays_per_area, LEAST_RAYS_PER_FACE, MOST_RAYS_PER_FACE);
    Index count = face_samples(state->brep, face, samples, wanted);
    Vec3 axis = state->main_axis;
    double found = 0, whole = 0, weights = 0;
    Index rising = 0;
    for (Index i = 0; i < count; i++) {
        double slope = vec3_dot(samples[i].normal, axis);
        double weight = sample_weight(&state->brep->faces.items[face], &samples[i]);
        weights += weight;
        if (fabs(slope) < GRAPH_ANGLE)
            continue;
        Vec3 up = slope > 0 ? axis : vec3_negate(axis);
        rising += slope > 0;
        found += weight * fabs(slope) * column_over(state, overlay, takers, &samples[i], up);
        whole += weight * fabs(slope) *
                 (stock_span(&state->part->stock, up).high - vec3_dot(samples[i].point, up));
    }
    if (found <= 0 || whole <= 0)
        return 0;
    if (state->brep->faces.items[face].surface->kind != SURFACE_PLANE && (count < 4 || rising % count != 0))
        return found * area / weights;
    /* The face looks one way, so the whole column is known exactly, and the rays only give the share. */
    Vec3 up = rising > 0 ? axis : vec3_negate(axis);
    Vec3 top = vec3_scale(up, stock_span(&state->part->stock, up).high);
    return found / whole * max2(-face_volume_along(state->brep, face, top, up), 0);
}

typedef struct {
    const Recognition *state;
    const Overlay *overlay;
    const Index *takers;
    double rays_per_area;
    IndexArray faces;
    double *airs;
} Sounding;

static void sound_face(Job *worker, Index index, void *argument)
{
    const Sounding *sounding = argument;
    Overlay overlay = overlay_for_thread(sounding->overlay, arena_open(worker));
    sounding->airs[index] = air_over_face(sounding->state, &overlay, sounding->takers,
                                          sounding->faces.items[index], sounding->rays_per_area);
    arena_close(overlay.caster.arena);
}

static void measure_over_faces(Recognition *state, Overlay *overlay)
{
    double area = 0;
    const Index *takers = find_takers(state, overlay->caster.arena);
    for (Index i = 0; i < state->graph.patches.count; i++)
        if (takers[i] != NO_INDEX && !is_edge_on(state, i))
            area += patch_at(state, i)->area;
    /* Faces with little air in front of them need few rays. */
    double columns = area * interval_length(stock_span(&state->part->stock, state->main_axis));
    if (!(columns > 0))
        return;
    double budget = RAY_BUDGET * sqrt(columns / max2(overlay->air, columns));
    Sounding sounding = {state, overlay, takers, .rays_per_area = budget / area};
    for (Index face = 0; face < state->brep->faces.count; face++) {
        Index patch = state->graph.patch_of_face[face];
        if (takers[patch] != NO_INDEX && !is_edge_on(state, patch))
            PUSH(overlay->caster.arena, sounding.faces, face);
    }
    Index count = sounding.faces.count;
    sounding.airs = NEW(overlay->caster.arena, double, count);
    recognition_index(state);
    parallel_for(state->job, count, (Index)ceil(RAYS_PER_THREAD * (double)count / (budget + count)),
                 sound_face, &sounding);
    for (Index i = 0; i < count; i++)
        feature_at(state, takers[state->graph.patch_of_face[sounding.faces.items[i]]])->removed_volume +=
            sounding.airs[i];
}

/* A fillet fills a corner of a feature beside it: the one that removes most. */
static void deduct_fillet(Recognition *state, Index fillet)
{
    const IndexArray *faces = &feature_at(state, fillet)->faces;
    Feature *host = NULL;
    for (Index i = 0; i < faces->count; i++) {
        const FacePatch *patch = patch_at(state, state->graph.patch_of_face[faces->items[i]]);
        for (Index k = 0; k < patch->links.count; k++) {
            Index owner = state->owners[patch->links.items[k].patch];
            if (owner >= state->volumes.count || patch->links.items[k].joint == JOINT_CONVEX ||
                (state->volumes.items[owner].shape != VOLUME_PRISM &&
                 state->volumes.items[owner].shape != VOLUME_REVOLVED))
                continue;
            if (!host || feature_at(state, owner)->removed_volume > host->removed_volume)
                host = feature_at(state, owner);
        }
    }
    if (host)
        host->removed_volume = max2(host->removed_volume + state->volumes.items[fillet].amount, 0);
}

/* The features of a turned outline split the bar among themselves, and come first. */
static bool is_apart(const Recognition *state, const Claim *claim)
{
    return claim->rank == RANK_TURNED && state->part->stock.shape == STOCK_CYLINDER &&
           feature_property(feature_at(state, claim->feature), "end");
}

typedef struct {
    const Recognition *state;
    const Overlay *overlay;
    Claim *claims;
} Sharing;

static void find_share(Job *worker, Index index, void *argument)
{
    const Sharing *sharing = argument;
    Overlay overlay = overlay_for_thread(sharing->overlay, arena_open(worker));
    Claim *claim = &sharing->claims[index];
    claim->share = is_apart(sharing->state, claim) ? 1 : overlay_own_share(&overlay, index);
    arena_close(overlay.caster.arena);
}

double measure_removal(Recognition *state)
{
    for (Index i = 0; i < state->volumes.count; i++)
        feature_at(state, i)->removed_volume = 0;
    Arena *arena = arena_open(state->job);
    ClaimArray claims = gather_claims(state, arena);
    Overlay overlay = {.caster = {.arena = arena},
                       .tolerance = state->graph.tolerance,
                       .air = stock_volume(&state->part->stock) - state->brep->volume,
                       .stock = solid_of_stock(arena, &state->part->stock)};
    RESERVE(arena, overlay.solids, claims.count);
    for (Index i = 0; i < claims.count; i++)
        PUSH(arena, overlay.solids, &claims.items[i].solid);
    overlay_index(&overlay);
    parallel_for(state->job, claims.count, CLAIMS_PER_THREAD, find_share,
                 &(Sharing){state, &overlay, claims.items});
    for (Index i = 0; i < claims.count; i++)
        feature_at(state, claims.items[i].feature)->removed_volume +=
            claims.items[i].solid.volume * claims.items[i].share;
    measure_over_faces(state, &overlay);
    for (Index i = 0; i < state->volumes.count; i++) {
        Feature *feature = feature_at(state, i);
        feature->has_removed_volume = state->volumes.items[i].shape != VOLUME_NONE;
        feature->removed_volume = max2(feature->removed_volume + state->volumes.items[i].amount, 0);
    }
    for (Index i = 0; i < state->volumes.count; i++)
        if (state->volumes.items[i].shape == VOLUME_AMOUNT && state->volumes.items[i].amount < 0)
            deduct_fillet(state, i);
    double left = stock_volume(&state->part->stock) - state->brep->volume;
    for (Index i = 0; i < state->volumes.count; i++)
        left -= feature_at(state, i)->removed_volume;
    arena_close(arena);
    return left;
}
