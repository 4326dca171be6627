#include "recognize/recognize.h"

#include "recognize/parents.h"
#include "recognize/removal/removal.h"
#include "recognize/stages.h"
#include "recognize/stock.h"

/* Overlaps are measured to about this share, so a smaller shortfall is not worth a second look. */
#define NOTABLE_SHORTFALL 0.004
/* Blends state their volumes from their sections and lengths, to about this share. */
#define AMOUNT_DOUBT 0.1
enum { OTHER_FEATURES = 16 };

static void measure_volumes(Recognition *state)
{
    double air = stock_volume(&state->part->stock) - state->brep->volume;
    double doubt = NOTABLE_SHORTFALL * air;
    for (Index i = 0; i < state->volumes.count; i++)
        doubt += state->volumes.items[i].shape == VOLUME_AMOUNT
                     ? AMOUNT_DOUBT * fabs(state->volumes.items[i].amount)
                     : 0;
    if (measure_removal(state) > doubt && state->brep->closed && air > 0) {
        Index count = state->volumes.count;
        find_approaches(state);
        /* Beside a lug or a blade, a turned face lies deeper than the lathe goes. */
        for (Index i = 0; i < count; i++)
            state->volumes.items[i].is_shaded |= feature_property(feature_at(state, i), "end") != NULL;
        measure_removal(state);
        /* A profile without faces is kept only if it removes something. */
        if (state->volumes.count > count && feature_at(state, count)->faces.count == 0 &&
            feature_at(state, count)->removed_volume < NOTABLE_SHORTFALL * air)
            state->volumes.count = state->part->features.count = count;
    }
}

static void find_features(Recognition *state)
{
    mark_blends(state);
    recognize_threads(state);
    if (!recognize_turned(state))
        stock_choose(state, NULL);
    recognize_voids(state);
    recognize_annular_grooves(state);
    recognize_holes(state);
    recognize_prisms(state);
    recognize_blends(state);
    recognize_partial_holes(state);
    recognize_revolved_faces(state);
    recognize_freeform(state);
    recognize_faces(state);
    measure_volumes(state);
    join_chamfer_chains(state);
    find_parents(state);
    recognize_patterns(state);
}

static void complete_lists(Recognition *state)
{
    Part *part = state->part;
    for (Index face = 0; face < state->brep->faces.count; face++)
        if (patch_is_free(state, state->graph.patch_of_face[face]))
            PUSH(state->job->arena, part->unrecognized, face);
    indices_sort(state->job, &part->stock_faces);
    for (Index i = 0; i < part->features.count; i++) {
        Feature *feature = feature_at(state, i);
        indices_sort(state->job, &feature->faces);
        if (feature->access.count == 0)
            PUSH(state->job->arena, feature->access, feature->frame.z);
    }
}

/* Only holes come in thousands. Room for them from the start saves the copies that growth leaves behind. */
static void reserve_features(Recognition *state)
{
    Index hollows = 0;
    for (Index i = 0; i < state->graph.patches.count; i++)
        hollows += patch_at(state, i)->is_hollow;
    RESERVE(state->job->arena, state->part->features, (size_t)hollows + OTHER_FEATURES);
    RESERVE(state->scratch, state->volumes, (size_t)hollows + OTHER_FEATURES);
}

void recognize_part(Job *job, Part *part)
{
    part->is_stated = false;
    part->is_recognized = true;
    part->family = FAMILY_PRISMATIC;
    part->stock = (Stock){0};
    part->features = (FeatureArray){0};
    part->stock_faces = part->unrecognized = (IndexArray){0};
    part->turning = NULL;
    if (part->brep.faces.count == 0)
        return;

    Recognition state = {.job = job, .scratch = arena_open(job), .part = part, .brep = &part->brep};
    graph_build(state.scratch, state.brep, &state.graph);
    Index count = state.graph.patches.count;
    state.blends = NEW(state.scratch, BlendMark, count);
    state.owners = NEW(state.scratch, Index, count);
    for (Index i = 0; i < count; i++)
        state.owners[i] = OWNER_NONE;
    reserve_features(&state);
    find_features(&state);
    complete_lists(&state);
    finish_prisms(&state);
    arena_close(state.scratch);
}
