/* The feature generator. Cutting one step of a staircase first leaves two smaller staircases that no longer
 * interact, so an interpretation is a binary tree over the steps, and the Catalan numbers count them. */
#include "model/turning.h"

#include <stdio.h>

/* The count is kept in limbs of nine decimal digits. */
enum { LIMB_DIGITS = 9, LIMB = 1000000000 };

/* The steps from `low` up to `high`, to be cut in the way of this rank. */
typedef struct {
    Index low, high;
    uint64_t rank;
} Staircase;

static uint64_t saturated_product(uint64_t a, uint64_t b)
{
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

static uint64_t ways_to_cut(Index steps)
{
    uint64_t ways = 1;
    for (uint64_t k = 0; k < steps && ways != UINT64_MAX; k++) {
        uint64_t factor = 4 * k + 2, divisor = k + 2;
        uint64_t whole = saturated_product(ways / divisor, factor), rest = ways % divisor * factor / divisor;
        ways = whole > UINT64_MAX - rest ? UINT64_MAX : whole + rest;
    }
    return ways;
}

/* The limbs run from the least. The division leaves nothing over. */
static void scale_limbs(Arena *arena, IndexArray *limbs, uint64_t factor, uint64_t divisor)
{
    uint64_t carry = 0;
    for (Index i = 0; i < limbs->count || carry > 0; i++) {
        if (i == limbs->count)
            PUSH(arena, *limbs, 0);
        carry += limbs->items[i] * factor;
        limbs->items[i] = (Index)(carry % LIMB);
        carry /= LIMB;
    }
    for (Index i = limbs->count; i-- > 0;) {
        carry = carry * LIMB + limbs->items[i];
        limbs->items[i] = (Index)(carry / divisor);
        carry %= divisor;
    }
    while (limbs->count > 1 && LAST(*limbs) == 0)
        limbs->count--;
}

void turning_count(Arena *arena, Turning *turning)
{
    IndexArray limbs = {0};
    PUSH(arena, limbs, 1);
    turning->count = 1;
    for (Index r = 0; r < REGION_COUNT; r++) {
        Index steps = turning->regions[r].steps.count;
        turning->count = saturated_product(turning->count, ways_to_cut(steps));
        for (uint64_t k = 0; k < steps; k++)
            scale_limbs(arena, &limbs, 4 * k + 2, k + 2);
    }
    char *text = NEW(arena, char, (size_t)limbs.count *LIMB_DIGITS + 1);
    turning->count_text = text;
    for (Index i = limbs.count; i-- > 0;)
        text +=
            snprintf(text, LIMB_DIGITS + 1, "%0*u", i + 1 < limbs.count ? LIMB_DIGITS : 1, limbs.items[i]);
}

void turning_place(Arena *arena, const Turning *turning, const Contour *section, bool is_left,
                   Feature *feature)
{
    SectionBox box = section_box(section);
    double z = is_left ? box.low.x : box.high.x;
    const Frame *frame = &turning->frame;
    feature->frame = frame_make(vec3_add_scaled(frame->origin, frame->z, z),
                                is_left ? vec3_negate(frame->z) : frame->z, frame->x);
    feature->section = section_moved(arena, section, z, is_left ? -1 : 1);
    feature->access = (Vec3Array){0};
    PUSH(arena, feature->access, feature->frame.z);
    feature->has_removed_volume = true;
    feature->removed_volume = revolved_volume(&feature->section);
    feature_set_text(arena, feature, "end", is_left ? "left" : "right");
}

Contour turning_section(Arena *arena, const Turning *turning, const Feature *feature)
{
    double sense = vec3_dot(feature->frame.z, turning->frame.z) > 0 ? 1 : -1;
    double z = frame_local_point(&turning->frame, feature->frame.origin).z;
    return section_moved(arena, &feature->section, -z * sense, sense);
}

/* A copy whose properties and faces can change without changing the original's. */
static Feature feature_copy(Arena *arena, const Feature *feature)
{
    Feature copy = *feature;
    UNSHARE(arena, copy.properties);
    UNSHARE(arena, copy.faces);
    return copy;
}

/* The run's feature, where it reaches along the axis to limit.x and across it to limit.y. */
static Feature grow_run(Arena *arena, const Turning *turning, const TurnedRegion *region,
                        const TurnedRun *run, Vec2 limit)
{
    Vec2 start = run->path.items[0].start, end = LAST(run->path).end;
    Contour section = {arena_copy(arena, run->path.items, run->path.count, sizeof(Segment)), run->path.count,
                       run->path.count};
    path_line_to(arena, &section, (Vec2){limit.x, end.y}, false);
    path_line_to(arena, &section, limit, true);
    path_line_to(arena, &section, (Vec2){start.x, limit.y}, true);
    path_line_to(arena, &section, start, false);

    Feature feature = feature_copy(arena, &run->feature);
    bool is_diameter = feature.kind == KIND_SHOULDER || feature.kind == KIND_OUTER_DIAMETER;
    double length = feature_value(&feature, "length", 0) + fabs(limit.x - end.x);
    if (is_diameter || feature.kind == KIND_BORE)
        feature_set_length(arena, &feature, "length", length);
    if (feature.kind == KIND_BORE)
        feature_set_length(arena, &feature, "depth", length);
    if (is_diameter)
        feature_set_length(arena, &feature, "radial_depth", limit.y - end.y);
    feature_set_text(arena, &feature, "class", region->steps.count > 1 ? "imperfect" : "perfect");
    turning_place(arena, turning, &section, region->is_left, &feature);
    return feature;
}

static void cut_step(Arena *arena, const Turning *turning, const TurnedRegion *region, Staircase within,
                     Index step, FeatureArray *features)
{
    const TurnedRun *runs = region->runs.items;
    TurnedStep own = region->steps.items[step], last = region->steps.items[within.high - 1];
    Vec2 limit = {LAST(runs[last.first_run + last.run_count - 1].path).end.x,
                  runs[region->steps.items[within.low].first_run].path.items[0].start.y};
    /* The run at the free end comes first: the tool passes there to reach the others. */
    for (Index i = own.first_run + own.run_count; i-- > own.first_run;) {
        PUSH(arena, *features, grow_run(arena, turning, region, &runs[i], limit));
        limit.x = runs[i].path.items[0].start.x;
    }
}

static void cut_region(Arena *arena, const Turning *turning, const TurnedRegion *region, uint64_t rank,
                       FeatureArray *features)
{
    ARRAY(Staircase) pending = {0};
    PUSH(arena, pending, (Staircase){0, region->steps.count, rank});
    while (pending.count > 0) {
        Staircase stairs = pending.items[--pending.count];
        for (Index step = stairs.low; step < stairs.high; step++) {
            uint64_t after = ways_to_cut(stairs.high - step - 1);
            uint64_t ways = saturated_product(ways_to_cut(step - stairs.low), after);
            if (stairs.rank < ways) {
                cut_step(arena, turning, region, stairs, step, features);
                PUSH(arena, pending, (Staircase){step + 1, stairs.high, stairs.rank % after});
                PUSH(arena, pending, (Staircase){stairs.low, step, stairs.rank / after});
                break;
            }
            stairs.rank -= ways;
        }
    }
}

static void copy_features(Arena *arena, const FeatureArray *from, FeatureArray *to)
{
    Index offset = to->count;
    for (Index i = 0; i < from->count; i++) {
        PUSH(arena, *to, feature_copy(arena, &from->items[i]));
        if (LAST(*to).parent != NO_INDEX)
            LAST(*to).parent += offset;
    }
}

void turning_features(Arena *arena, const Turning *turning, uint64_t number, FeatureArray *features)
{
    uint64_t ranks[REGION_COUNT], rest = number - 1;
    for (Index r = REGION_COUNT; r-- > 0;) {
        uint64_t ways = ways_to_cut(turning->regions[r].steps.count);
        ranks[r] = rest % ways;
        rest /= ways;
    }
    copy_features(arena, &turning->first, features);
    for (Index r = 0; r < REGION_COUNT; r++)
        cut_region(arena, turning, &turning->regions[r], ranks[r], features);
    copy_features(arena, &turning->last, features);
}
