/* Another system's pattern names one base feature. The model has a feature at each place. */
#include "formats/ap224/read/workpiece.h"
#include "model/brep/face.h"

typedef struct {
    WorkpieceReader *reader;
    Arena *arena;
    Part *part;
    const Aspect *aspects;
    const IndexArray *instances;
    bool *is_done;
    Index pattern; /* the instance in hand */
} Expansion;

static void reserve_features(Expansion *expansion, double count)
{
    if (count > PATTERN_FEATURE_LIMIT - expansion->reader->pattern_features)
        p21_fail(expansion->reader->step->file, expansion->pattern,
                 "the file's patterns add more than the limit of %d features", PATTERN_FEATURE_LIMIT);
}

static void move_feature(Arena *arena, Feature *feature, const Frame *motion)
{
    Vec3Array access = {0};
    for (Index i = 0; i < feature->access.count; i++)
        PUSH(arena, access, frame_direction(motion, feature->access.items[i]));
    feature->access = access;
    feature->frame = frame_compose(motion, &feature->frame);
}

static Index copy_feature(Expansion *expansion, Index original, const Frame *motion)
{
    reserve_features(expansion, 1);
    expansion->reader->pattern_features++;
    Feature copy = expansion->part->features.items[original];
    IndexArray members = copy.members;
    copy.members = copy.faces = (IndexArray){0};
    UNSHARE(expansion->arena, copy.properties);
    move_feature(expansion->arena, &copy, motion);
    for (Index i = 0; i < members.count; i++) {
        Index member = copy_feature(expansion, members.items[i], motion);
        Index *parent = &expansion->part->features.items[member].parent;
        if (i && *parent == members.items[i - 1])
            *parent = LAST(copy.members);
        PUSH(expansion->arena, copy.members, member);
    }
    return PUSH(expansion->arena, expansion->part->features, copy);
}

static void move_in_place(Expansion *expansion, Index index, const Frame *motion)
{
    reserve_features(expansion, 1);
    expansion->reader->pattern_features++;
    Feature *feature = &expansion->part->features.items[index];
    move_feature(expansion->arena, feature, motion);
    for (Index i = 0; i < feature->members.count; i++)
        move_in_place(expansion, feature->members.items[i], motion);
}

/* Each face that the pattern lists goes to the nearest member. */
static void give_faces(Expansion *expansion, const IndexArray *faces, const IndexArray *members)
{
    enum { MOST_PAIRS = 100000000 };
    Feature *features = expansion->part->features.items;
    for (Index i = 0; i < faces->count && (double)faces->count * members->count < MOST_PAIRS; i++) {
        Vec3 centre = face_centroid(&expansion->part->brep, faces->items[i]);
        Feature *nearest = &features[members->items[0]];
        for (Index k = 1; k < members->count; k++)
            if (vec3_distance(features[members->items[k]].frame.origin, centre) <
                vec3_distance(nearest->frame.origin, centre))
                nearest = &features[members->items[k]];
        while (nearest->members.count)
            nearest = &features[nearest->members.items[0]];
        PUSH(expansion->arena, nearest->faces, faces->items[i]);
    }
}

static void expand(Expansion *expansion, Index index)
{
    if (index >= expansion->instances->count || expansion->is_done[index])
        return;
    expansion->is_done[index] = true;
    IndexArray listed = expansion->part->features.items[index].members;
    for (Index i = 0; i < listed.count; i++)
        expand(expansion, listed.items[i]);
    const Aspect *pattern = &expansion->aspects[index];
    if (!entity_is_pattern(pattern->entity) || listed.count != 1)
        return;

    expansion->pattern = expansion->instances->items[index];
    reserve_features(expansion, pattern_size(pattern));
    Index base = listed.items[0];
    FrameArray motions = pattern_motions(expansion->reader->step->scratch, pattern,
                                         &expansion->part->features.items[base].frame);
    if (!motions.count)
        return;
    for (Index i = 1; i < motions.count; i++) {
        Index copy = copy_feature(expansion, base, &motions.items[i]);
        PUSH(expansion->arena, listed, copy);
    }
    move_in_place(expansion, base, &motions.items[0]);
    Feature *feature = &expansion->part->features.items[index];
    feature->members = listed;
    feature_set(expansion->arena, feature, "count", PROPERTY_NUMBER, listed.count);
    give_faces(expansion, &pattern->faces, &listed);
}

void patterns_expand(WorkpieceReader *reader, Part *part, const Aspect *aspects, const IndexArray *instances)
{
    Expansion expansion = {reader,    reader->step->job->arena,
                           part,      aspects,
                           instances, NEW(reader->step->scratch, bool, instances->count),
                           NO_INDEX};
    for (Index i = 0; i < instances->count; i++)
        expand(&expansion, i);
}
