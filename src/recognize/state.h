/* What the stages of recognition share while they work on one part. */
#ifndef RECOGNIZE_STATE_H
#define RECOGNIZE_STATE_H

#include "model/brep/index.h"
#include "model/model.h"
#include "recognize/graph.h"
#include "recognize/volume.h"

/* A patch's owner is a feature's index, or one of these. */
#define OWNER_NONE NO_INDEX
#define OWNER_STOCK (NO_INDEX - 1)

typedef enum {
    BLEND_NONE,
    BLEND_EDGE,  /* runs along an edge that it replaces, tangent to both supports */
    BLEND_CORNER /* where such blends meet */
} BlendRole;

/* What a patch looks like, before it is known whose it is: a pocket's corner radius is marked too. */
typedef struct {
    BlendRole role;
    bool is_concave;
    double radius;
    Index supports[2]; /* patches, for BLEND_EDGE */
} BlendMark;

/* Air that a tool must pass through to cut a feature. It is the feature's if no other feature clears it. */
typedef struct {
    Index feature;
    Volume prism;
} Approach;

typedef struct Mill Mill;
typedef struct BlendShape BlendShape;

typedef struct Recognition {
    Job *job;       /* what a feature points to comes from job->arena */
    Arena *scratch; /* lasts until the part is done */
    Part *part;
    const Brep *brep;
    FaceGraph graph;
    const BrepIndex *index; /* NULL until recognition_index */

    /* Set by stock_choose: the smallest block in the part's own frame, whatever the stock is. */
    Frame frame; /* at a corner; on a turned part, z is the axis */
    Vec3 extent;
    Vec3 main_axis; /* the direction that most of the part is cut along; one of the frame's */

    Mill *mill; /* the prismatic rules' own state */

    Index *owners;                   /* for each patch */
    BlendMark *blends;               /* for each patch; zero until mark_blends */
    const BlendShape **blend_shapes; /* for each patch, from mark_blends; NULL if it has no side */
    ARRAY(Volume) volumes;           /* for each feature */
    ARRAY(Approach) approaches;
} Recognition;

static inline const FacePatch *patch_at(const Recognition *state, Index patch)
{
    return &state->graph.patches.items[patch];
}

static inline bool patch_is_free(const Recognition *state, Index patch)
{
    return state->owners[patch] == OWNER_NONE;
}

/* Valid until the next feature is added. */
static inline Feature *feature_at(const Recognition *state, Index feature)
{
    return &state->part->features.items[feature];
}

/* For rays and point tests. Built at the first call. */
const BrepIndex *recognition_index(Recognition *state);

/* Appends a feature without faces and gives its index, which stays as it is. The volume's contours may be in
 * scratch memory. The driver later sets `removed_volume`; `parent`, where it is NO_INDEX; and `access`, where
 * it is empty, to the frame's z. */
Index recognition_add(Recognition *state, Feature feature, Volume volume);
/* Gives the faces of a free patch to a feature, or to OWNER_STOCK. */
void recognition_claim(Recognition *state, Index patch, Index owner);

#endif
