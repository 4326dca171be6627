#include "plan/setups.h"

#include "base/parallel.h"

/* A setup is worth making for this share of one face, or of all the stock that must go. */
static const double WORTHY_FACE_SHARE = 0.3, WORTHY_VOLUME_SHARE = 0.005;
/* A ball does a face more slowly than an end mill, so reaching it as a slope is worth less. */
static const double SLOPE_WORTH = 0.4;
/* Between equals, the model's own top and the stock's broad sides are the natural ones. */
static const double PREFERENCE = 0.02;
/* Grains lie unevenly, so each stands for its face this many mean spacings around. */
static const double GRAIN_REACH = 2;
/* A part is faced and cut with this much room above it. */
static const double CLEARANCE = 5;
enum { SAMPLES_PER_THREAD = 100, FACES_PER_THREAD = 16 };

typedef struct {
    const Directions *directions;
    const Choice *reachers; /* by sample */
} Cover;

/* How many of the samples the direction reaches and the others do not. */
static Index added_by(const Cover *cover, Index first, Index end, Index direction, Choice others)
{
    Index added = 0;
    for (Index i = first; i < end; i++)
        added += (cover->reachers[i] & only(direction)) && !(cover->reachers[i] & others);
    return added;
}

static Index bulk_added_by(const Cover *cover, Index direction, Choice others)
{
    const Directions *directions = cover->directions;
    return added_by(cover, directions->face_samples[face_count(directions)], directions->samples.count,
                    direction, others);
}

static bool is_worthy(const Cover *cover, Index direction, Choice others)
{
    const Directions *directions = cover->directions;
    const Index *starts = directions->face_samples;
    for (Index face = 0; face < face_count(directions); face++)
        if (added_by(cover, starts[face], starts[face + 1], direction, others) >
            WORTHY_FACE_SHARE * (starts[face + 1] - starts[face]))
            return true;
    return bulk_added_by(cover, direction, others) * directions->bulk_share > WORTHY_VOLUME_SHARE;
}

/* What few directions reach counts most, so that those which cannot be done without are picked first. */
static double score_of(const Cover *cover, Index d, Choice chosen)
{
    const Directions *directions = cover->directions;
    const Direction *direction = &directions->all.items[d];
    double score = 0, bulk_weight = (2 + face_count(directions) / 4.0) * directions->bulk_share;
    for (Index i = 0; i < directions->samples.count; i++) {
        Choice reachers = cover->reachers[i];
        if (!(reachers & only(d)) || (reachers & chosen))
            continue;
        const Grain *grain = sample_grain(directions, i);
        double weight =
            grain->kind == GRAIN_BULK
                ? bulk_weight
                : 1.0 / (directions->face_samples[grain->face + 1] - directions->face_samples[grain->face]);
        int rivals = __builtin_popcountll(reachers);
        score += weight * (direction->reaches[i] == REACH_SLOPE ? SLOPE_WORTH : 1) / (rivals * rivals);
    }
    const Workpiece *work = &directions->planner->shop.work;
    Frame frame = frame_make(work->frame.origin, direction->up, work->frame.x);
    double shallowness = 1 - box_size(blank_box_in(work, &frame)).z / vec3_length(box_size(work->box));
    return score * (1 + PREFERENCE * (direction->up.z + direction->is_main) + SLOPE_WORTH * shallowness);
}

/* Picking the best each time may take two directions where one other would do. */
static bool merge_a_pair(const Cover *cover, Choice *chosen)
{
    for (Choice firsts = *chosen; firsts; firsts &= firsts - 1)
        for (Choice seconds = firsts & (firsts - 1); seconds; seconds &= seconds - 1)
            for (Index d = 0; d < cover->directions->all.count && cover->directions->all.items[d].is_main;
                 d++) {
                Index first = (Index)__builtin_ctzll(firsts), second = (Index)__builtin_ctzll(seconds);
                Choice merged = (*chosen & ~only(first) & ~only(second)) | only(d);
                if (!(*chosen & only(d)) && !is_worthy(cover, first, merged) &&
                    !is_worthy(cover, second, merged)) {
                    *chosen = merged;
                    return true;
                }
            }
    return false;
}

static Choice choose_directions(const Cover *cover)
{
    Index count = cover->directions->all.count, order[MOST_DIRECTIONS], chosen_count = 0;
    Choice chosen = 0;
    for (;;) {
        Index best = NO_INDEX;
        double best_score = 0;
        for (Index d = 0; d < count; d++) {
            double score = chosen & only(d) ? 0 : score_of(cover, d, chosen);
            if (score > best_score && is_worthy(cover, d, chosen)) {
                best_score = score;
                best = d;
            }
        }
        if (best == NO_INDEX)
            break;
        chosen |= only(best);
        order[chosen_count++] = best;
    }
    while (chosen_count-- > 0)
        if (!is_worthy(cover, order[chosen_count], chosen & ~only(order[chosen_count])))
            chosen &= ~only(order[chosen_count]);
    for (bool has_merged = true; has_merged;)
        has_merged = merge_a_pair(cover, &chosen);
    return chosen;
}

/* The heaviest cutting comes first, while the stock is still easy to hold. */
static Index first_of(const Cover *cover, Choice chosen)
{
    Index first = NO_INDEX;
    double most = -1;
    for (Index d = 0; d < cover->directions->all.count; d++) {
        const Direction *direction = &cover->directions->all.items[d];
        double bulk =
            (bulk_added_by(cover, d, 0) + 1) * (1 + PREFERENCE * direction->up.z) * (1 + direction->is_main);
        if ((chosen & only(d)) && bulk > most) {
            most = bulk;
            first = d;
        }
    }
    return first;
}

/* A slope is left for a later setup that has it as a wall or a floor, unless it is a chamfer. */
static bool is_better_later(const Cover *cover, Index face, Index now, Choice later)
{
    const Directions *directions = cover->directions;
    const Shop *shop = &directions->planner->shop;
    if (shop->face_features[face] != NO_INDEX &&
        shop->part->features.items[shop->face_features[face]].kind == KIND_CHAMFER)
        return false;
    Choice square = 0;
    for (Index d = 0; d < directions->all.count; d++)
        square |= directions->all.items[d].aspects[face] != FACE_SLOPE ? later & only(d) : 0;
    Index first = directions->face_samples[face], end = directions->face_samples[face + 1];
    return directions->all.items[now].aspects[face] == FACE_SLOPE && square &&
           added_by(cover, first, end, now, square) < added_by(cover, first, end, now, 0) * WORTHY_FACE_SHARE;
}

/* No point of the face is farther from a grain. A long thin face has its grains in a row. */
static double grain_spacing(const Planner *planner, Index face)
{
    const Simulation *simulation = &planner->simulation;
    Index first = simulation->film_starts[face], count = simulation->film_starts[face + 1] - first;
    double length = vec3_length(box_size(planner->shop.part->brep.faces.items[face].box));
    return GRAIN_REACH * max2(sqrt(simulation->grains.items[first].size), 2 * length / count);
}

/* False if the direction reaches nothing that is left of the face. */
static bool find_remainder(Arena *arena, const Directions *directions, const Direction *direction, Index face,
                           Remainder *remainder)
{
    const Simulation *simulation = &directions->planner->simulation;
    const Grain *grains = simulation->grains.items;
    bool is_begun = false;
    for (Index i = simulation->film_starts[face]; i < simulation->film_starts[face + 1]; i++)
        is_begun |= grains[i].is_cut && !grains[i].is_void;
    for (Index i = simulation->film_starts[face]; i < simulation->film_starts[face + 1]; i++) {
        if (grains[i].is_cut || grain_reach(directions, direction, &grains[i]) == REACH_NONE)
            continue;
        if (!is_begun)
            return true;
        PUSH(arena, remainder->points, grains[i].at);
        remainder->reach = grain_spacing(directions->planner, face);
    }
    return remainder->points.count > 0;
}

static bool is_stranded(const Cover *cover, Index face, Choice chosen)
{
    const Directions *directions = cover->directions;
    Index first = directions->face_samples[face], end = directions->face_samples[face + 1];
    for (Index i = first; i < end; i++)
        if (!sample_grain(directions, i)->is_cut && !(cover->reachers[i] & chosen))
            return true;
    return false;
}

/* Zero is on top of the blank: at its near left corner if it is a block, else over its middle. X runs along
 * the longest side. */
static Setup setup_toward(const Workpiece *work, Vec3 up)
{
    Vec3 size = box_size(work->box), along = {0};
    const Vec3 sides[] = {vec3_scale(work->frame.x, size.x), vec3_scale(work->frame.y, size.y),
                          vec3_scale(work->frame.z, size.z)};
    for (int i = 0; i < 3; i++)
        if (vec3_length(vec3_reject(sides[i], up)) > vec3_length(vec3_reject(along, up)) * (1 + 1e-9))
            along = sides[i];
    Frame frame = frame_make(work->frame.origin, up, along);
    Box box = blank_box_in(work, &frame);
    Vec3 corner = work->outline.count ? vec3_lerp(box.low, box.high, 0.5) : box.low;
    frame.origin = frame_point(&frame, (Vec3){corner.x, corner.y, box.high.z});
    return (Setup){.machine = MACHINE_MILL, .frame = frame, .clearance = CLEARANCE};
}

typedef struct {
    Directions *directions;
    Choice *reachers;
} Survey;

static void survey_sample(Job *worker, Index sample, void *argument)
{
    (void)worker;
    const Survey *survey = argument;
    survey->reachers[sample] = reachers_of(survey->directions, sample);
}

typedef struct {
    const Cover *cover;
    Index now;
    Choice later;
    SetupChoice *choice;
} Allotment;

static void allot_face(Job *worker, Index face, void *argument)
{
    const Allotment *allotment = argument;
    const Directions *directions = allotment->cover->directions;
    allotment->choice->is_wanted[face] =
        !is_better_later(allotment->cover, face, allotment->now, allotment->later) &&
        find_remainder(worker->arena, directions, &directions->all.items[allotment->now], face,
                       &allotment->choice->remainders[face]);
}

bool choose_setup(Directions *directions, SetupChoice *choice)
{
    Job *job = arena_job(directions->arena);
    Choice *reachers = NEW(directions->arena, Choice, directions->samples.count);
    parallel_for(job, directions->samples.count, SAMPLES_PER_THREAD, survey_sample,
                 &(Survey){directions, reachers});
    Cover cover = {directions, reachers};
    Choice chosen = choose_directions(&cover);
    if (!chosen)
        return false;

    Index now = first_of(&cover, chosen);
    Direction *direction = &directions->all.items[now];
    direction->is_used = true;
    *choice = (SetupChoice){.setup = setup_toward(&directions->planner->shop.work, direction->up),
                            .is_wanted = NEW(directions->arena, bool, face_count(directions)),
                            .remainders = NEW(directions->arena, Remainder, face_count(directions))};
    parallel_for(job, face_count(directions), FACES_PER_THREAD, allot_face,
                 &(Allotment){&cover, now, chosen & ~only(now), choice});
    for (Index face = 0; face < face_count(directions); face++)
        if (is_stranded(&cover, face, chosen))
            PUSH(directions->arena, choice->stranded, face);
    return true;
}
