/* From a part's stated features to the model's: their supplements, members and parents. */
#include <string.h>

#include "formats/ap224/mapping/sketch.h"
#include "formats/ap224/mapping/supplement.h"
#include "formats/ap224/read/workpiece.h"

typedef struct {
    WorkpieceReader *reader;
    const P21File *file;
    Arena *arena;
    Part *part;
    Mapping mapping;
    IndexArray instances; /* by feature, as are the next two */
    ARRAY(Aspect) aspects;
    ARRAY(bool) is_supplemented;
} FeatureInput;

static bool read_supplemented(const FeatureInput *input, const Aspect *aspect, Index instance,
                              Feature *feature)
{
    if (!aspect->supplement.count)
        return false;
    if (supplement_holds(aspect) && !feature_from_parameters(&input->mapping, aspect, feature) &&
        supplement_apply(input->arena, aspect, feature))
        return true;
    p21_warn(input->file, instance,
             "it was changed after Stepsmith wrote it, so only the standard's parameters are read");
    return false;
}

static void read_feature(FeatureInput *input, Index instance, Index part, bool trusts_supplements)
{
    Arena *scratch = input->reader->step->scratch;
    Aspect aspect = aspect_read(input->reader, instance, part);
    if (!trusts_supplements)
        aspect.supplement.count = 0;
    if (aspect.supplement.count &&
        strcmp(aspect.name, transition_label(scratch, input->instances.count)) == 0)
        aspect.name = "";
    Feature feature;
    const char *missing = aspect.entity == ENTITY_COUNT ? "a known subtype" : NULL;
    bool is_supplemented = !missing && read_supplemented(input, &aspect, instance, &feature);
    if (!missing && !is_supplemented)
        missing = feature_from_aspect(&input->mapping, &aspect, &feature);
    if (missing) {
        p21_lose(input->file, instance, "the feature is left out, since it lacks %s", missing);
        return;
    }
    /* A toolpath feature of another program is only a peg for its operations. */
    if (aspect.entity == ENTITY_TOOLPATH_FEATURE && !aspect.supplement.count && !aspect.faces.count)
        return;
    feature.source = p21_id(input->file, instance);
    if (!is_supplemented && entity_is_transition(aspect.entity))
        blend_place(&input->part->brep, &feature);
    if (entity_is_compound(aspect.entity) || entity_is_pattern(aspect.entity))
        feature.faces = (IndexArray){0};
    *map_slot(scratch, &input->reader->feature_by_instance, instance) =
        PUSH(input->arena, input->part->features, feature);
    PUSH(scratch, input->instances, instance);
    PUSH(scratch, input->aspects, aspect);
    PUSH(scratch, input->is_supplemented, is_supplemented);
}

/* NO_INDEX unless the instance became one of this part's features. */
static Index feature_of(const FeatureInput *input, Index instance)
{
    Index feature = map_get(&input->reader->feature_by_instance, instance);
    return feature < input->instances.count && input->instances.items[feature] == instance ? feature
                                                                                           : NO_INDEX;
}

/* The features that the supplement's relationships of that name lead to. */
static IndexArray linked_features(const FeatureInput *input, Index feature, const char *name)
{
    StepReader *step = input->reader->step;
    IndexArray properties = properties_of(step, input->instances.items[feature]), links = {0}, linked = {0};
    for (Index i = 0; i < properties.count; i++)
        append_users(step, properties.items[i], "PROPERTY_DEFINITION_RELATIONSHIP", 2, &links);
    for (Index i = 0; i < links.count; i++) {
        P21Record link = p21_record(input->file, links.items[i]);
        if (!p21_string_is(&link, 0, name) || !p21_string_is(&link, 1, SUPPLEMENT_NAME))
            continue;
        P21Record property = p21_own(input->file, p21_ref(&link, 3), "PROPERTY_DEFINITION", 0);
        Index other = feature_of(input, p21_ref(&property, 2));
        if (other != NO_INDEX)
            PUSH(input->arena, linked, other);
    }
    return linked;
}

static void link_feature(FeatureInput *input, Index index)
{
    Feature *feature = &input->part->features.items[index];
    const Aspect *aspect = &input->aspects.items[index];
    if (aspect->supplement.count) {
        IndexArray parents = linked_features(input, index, LINK_PARENT);
        feature->parent = parents.count ? parents.items[0] : NO_INDEX;
        feature->members = linked_features(input, index, LINK_MEMBER);
    }
    bool is_listed = feature->members.count > 0;
    for (Index i = 0; !is_listed && i < aspect->members.count; i++)
        if (feature_of(input, aspect->members.items[i]) != NO_INDEX)
            PUSH(input->arena, feature->members, feature_of(input, aspect->members.items[i]));
    if (is_listed && entity_is_pattern(aspect->entity) && !input->is_supplemented.items[index])
        p21_lose(input->file, input->instances.items[index],
                 "the pattern's members are listed one by one, and they are kept as they are");
}

typedef enum { UNVISITED, VISITING, VISITED } Visit;

static void check_members(const FeatureInput *input, Visit *visits, Index feature, Index depth)
{
    if (visits[feature] == VISITING || depth > FEATURE_NESTING_LIMIT)
        p21_fail(input->file, input->instances.items[feature],
                 "it is its own member in a cycle of references, or nested past the limit of %d",
                 FEATURE_NESTING_LIMIT);
    if (visits[feature] == VISITED)
        return;
    visits[feature] = VISITING;
    const IndexArray *members = &input->part->features.items[feature].members;
    for (Index i = 0; i < members->count; i++)
        check_members(input, visits, members->items[i], depth + 1);
    visits[feature] = VISITED;
}

static void refuse_cycles(const FeatureInput *input)
{
    Index count = input->instances.count;
    Visit *visits = NEW(input->reader->step->scratch, Visit, count);
    Index *reached_from = NEW(input->reader->step->scratch, Index, count); /* plus one */
    for (Index i = 0; i < count; i++) {
        check_members(input, visits, i, 0);
        Index at = i;
        for (; at != NO_INDEX && !reached_from[at]; at = input->part->features.items[at].parent)
            reached_from[at] = i + 1;
        if (at != NO_INDEX && reached_from[at] == i + 1)
            p21_fail(input->file, input->instances.items[at], "it opens in itself, in a cycle of references");
    }
}

/* The two holes of a counterbore or a countersunk hole, the wider first. They may start at the same mouth. */
static void complete_stack(Arena *arena, Part *part, Feature *stack)
{
    Feature *features = part->features.items;
    Index *members = stack->members.items;
    if (feature_value(&features[members[0]], "diameter", 0) <
        feature_value(&features[members[1]], "diameter", 0)) {
        Index swapped = members[0];
        members[0] = members[1];
        members[1] = swapped;
    }
    Feature *large = &features[members[0]], *small = &features[members[1]];
    if (stack->kind == KIND_COUNTERSUNK_HOLE)
        large->kind = KIND_COUNTERSINK;
    if (small->parent == NO_INDEX && large->parent == NO_INDEX)
        small->parent = members[0];
    double diameter = feature_value(small, "diameter", 0), depth = feature_value(small, "depth", 0);
    double start = -frame_local_point(&large->frame, small->frame.origin).z;
    double overlap = clamp(feature_value(large, "depth", 0) - start, 0, depth);
    small->removed_volume -= PI / 4 * diameter * diameter * overlap;
    stack->frame = large->frame;
    feature_set_length(arena, stack, "diameter", diameter);
    feature_set_length(arena, stack, "depth", start + depth);
}

static bool is_stack(const Part *part, const Aspect *aspect, const Feature *compound)
{
    return aspect->entity == ENTITY_COMPOSITE_HOLE && compound->members.count == 2 &&
           part->features.items[compound->members.items[0]].type == TYPE_ROUND_HOLE &&
           part->features.items[compound->members.items[1]].type == TYPE_ROUND_HOLE;
}

/* A file may give one face to several features. It goes to the one with the fewest faces. */
static void share_out_faces(Arena *scratch, Part *part)
{
    Index *owners = NEW(scratch, Index, part->brep.faces.count); /* plus one */
    Feature *features = part->features.items;
    for (Index i = 0; i < part->features.count; i++)
        for (Index k = 0; k < features[i].faces.count; k++) {
            Index *owner = &owners[features[i].faces.items[k]];
            if (!*owner || features[i].faces.count < features[*owner - 1].faces.count)
                *owner = i + 1;
        }
    for (Index i = 0; i < part->features.count; i++) {
        IndexArray *faces = &features[i].faces;
        Index kept = 0;
        for (Index k = 0; k < faces->count; k++)
            if (owners[faces->items[k]] == i + 1) {
                owners[faces->items[k]] = 0;
                faces->items[kept++] = faces->items[k];
            }
        faces->count = kept;
    }
}

void features_read(WorkpieceReader *reader, const Workpiece *workpiece, bool trusts_supplements)
{
    StepReader *step = reader->step;
    Part *part = &step->model->parts.items[workpiece->part];
    bool is_inch = fabs(step->model->millimetres_per_unit - INCH) < PROFILE_TOLERANCE;
    FeatureInput input = {
        .reader = reader,
        .file = step->file,
        .arena = step->job->arena,
        .part = part,
        .mapping = {step->job->arena, part, reader->protocol, is_inch, !trusts_supplements}};
    for (Index i = 0; i < workpiece->feature_instances.count; i++)
        read_feature(&input, workpiece->feature_instances.items[i], workpiece->part, trusts_supplements);
    for (Index i = 0; i < input.instances.count; i++)
        link_feature(&input, i);
    refuse_cycles(&input);
    for (Index i = 0; i < input.instances.count; i++)
        if (!input.is_supplemented.items[i] &&
            is_stack(part, &input.aspects.items[i], &part->features.items[i]))
            complete_stack(input.arena, part, &part->features.items[i]);
    patterns_expand(reader, part, input.aspects.items, &input.instances);
    share_out_faces(step->scratch, part);
}
