#include "recognize/holes/stack.h"

#include "recognize/turned/meridian.h"

/* Half a turn, with a margin for rounding, is the end of a slot. */
#define STRICT_WRAP (182 * DEGREE)
/* Less than this is a scoop that no drill could follow. */
#define LENIENT_WRAP (60 * DEGREE)
/* A drill keeps its line across a crossing hole of up to this many of its own diameters. */
#define BRIDGE_DIAMETERS 3
/* A patch with more neighbours than this is not searched again for each of them, so that time stays linear.
 */
enum { LINK_LIMIT = 256 };

typedef enum { UNTESTED, REFUSED, ACCEPTED, GATHERED } Verdict;

struct StackFinder {
    Recognition *state;
    Arena *arena, *stack_arena;
    bool is_lenient;
    double tolerance;
    Verdict *verdicts; /* for each patch */
    Index *ring_of;    /* for each accepted patch that is not a plane */
    bool *is_split;    /* for each sheet: its patches have been sorted into rings */
    ARRAY(Ring) rings;
    ARRAY(Frame) axes; /* that each ring's path was traced about */
    IndexArray queue;
};

typedef struct {
    Index patch;
    Contour path;
} Piece;

StackFinder *stack_finder_new(Recognition *state, bool is_lenient)
{
    Arena *arena = arena_open(state->job);
    StackFinder *finder = NEW(arena, StackFinder, 1);
    Index count = state->graph.patches.count;
    *finder = (StackFinder){state,
                            arena,
                            arena_open(state->job),
                            is_lenient,
                            meridian_tolerance(state),
                            NEW(arena, Verdict, count),
                            NEW(arena, Index, count),
                            .is_split = NEW(arena, bool, state->graph.sheets.count)};
    return finder;
}

void stack_finder_close(StackFinder *finder)
{
    arena_close(finder->stack_arena);
    arena_close(finder->arena);
}

static bool is_empty_inside(StackFinder *finder, const Ring *ring, const Frame *axis)
{
    double radius = min2(ring->start.y, ring->end.y), length = ring->end.x - ring->start.x;
    return axis_clearance(finder->state, axis, ring->start.x, radius, 1) > length - 2 * finder->tolerance;
}

static bool is_convex_blend(const Recognition *state, Index patch)
{
    return state->blends[patch].role != BLEND_NONE && !state->blends[patch].is_concave;
}

/* Whether material rises from the far side of the link. */
static bool is_raised(const Recognition *state, const Link *link)
{
    return link->joint == JOINT_CONCAVE ||
           (link->joint == JOINT_SMOOTH && !is_convex_blend(state, link->patch));
}

/* Whether something stands on the plane within `radius` of the axis. */
static bool has_island(const StackFinder *finder, Index plane, const Frame *axis, double radius)
{
    const Recognition *state = finder->state;
    const FacePatch *floor = patch_at(state, plane);
    if (floor->links.count > LINK_LIMIT)
        return true;
    for (Index i = 0; i < floor->links.count; i++) {
        const Link *link = &floor->links.items[i];
        for (Index k = 0; is_raised(state, link) && k < link->coedges.count; k++) {
            const Edge *edge =
                &state->brep->edges.items[state->brep->coedges.items[link->coedges.items[k]].edge];
            if (meridian_point(axis, edge_point(edge, 0.5)).y < radius - finder->tolerance)
                return true;
        }
    }
    return false;
}

/* Whether the ring meets only air and coaxial surfaces. Notes the floors that close it. */
static bool stands_alone(const StackFinder *finder, Ring *ring, const Frame *axis)
{
    const Recognition *state = finder->state;
    bool is_alone = true;
    for (Index i = 0; i < ring->patches.count; i++) {
        const FacePatch *patch = patch_at(state, ring->patches.items[i]);
        for (Index k = 0; k < patch->links.count; k++) {
            const Link *link = &patch->links.items[k];
            if (!is_raised(state, link))
                continue;
            const FacePatch *other = patch_at(state, link->patch);
            if (!patch_is_coaxial(state, link->patch, axis)) {
                is_alone = false;
            } else if (other->kind == SURFACE_PLANE) {
                bool is_low = vec3_dot(other->axis, axis->z) > 0;
                ring->is_closed_low |= is_low;
                ring->is_closed_high |= !is_low;
                is_alone &= !has_island(finder, link->patch, axis, is_low ? ring->start.y : ring->end.y);
            }
        }
    }
    return is_alone;
}

static void judge_ring(StackFinder *finder, Ring ring, const Frame *axis)
{
    ring.wrap = patches_wrap(finder->state, ring.patches.items, ring.patches.count, axis);
    if (ring.surface->kind == SURFACE_SPHERE)
        ring.wrap = TWO_PI; /* its parameters need not turn about this axis */
    bool is_hole = ring.wrap > (finder->is_lenient ? LENIENT_WRAP : STRICT_WRAP) && ring.end.x > ring.start.x;
    if (is_hole && !stands_alone(finder, &ring, axis))
        is_hole = finder->is_lenient && is_empty_inside(finder, &ring, axis);
    for (Index i = 0; i < ring.patches.count; i++) {
        finder->verdicts[ring.patches.items[i]] = is_hole ? ACCEPTED : REFUSED;
        finder->ring_of[ring.patches.items[i]] = finder->rings.count;
    }
    PUSH(finder->arena, finder->rings, ring);
    PUSH(finder->arena, finder->axes, *axis);
}

static bool is_crossing_hole(const FacePatch *wall, const FacePatch *other)
{
    return other->kind == SURFACE_CYLINDER && other->is_hollow && !are_parallel(other->axis, wall->axis);
}

/* Whether both pieces open into one crossing hole, so that the gap between them is that hole. */
static bool share_crossing_hole(const Recognition *state, Index first, Index second)
{
    const FacePatch *a = patch_at(state, first), *b = patch_at(state, second);
    for (Index i = 0; i < a->links.count && a->links.count <= LINK_LIMIT; i++) {
        const FacePatch *crossing = patch_at(state, a->links.items[i].patch);
        if (!is_crossing_hole(a, crossing))
            continue;
        for (Index k = 0; k < b->links.count; k++)
            if (patch_at(state, b->links.items[k].patch)->sheet == crossing->sheet)
                return true;
    }
    return false;
}

static int compare_pieces(const void *a, const void *b, void *user)
{
    (void)user;
    double first = ((const Piece *)a)->path.items[0].start.x,
           second = ((const Piece *)b)->path.items[0].start.x;
    return (first > second) - (first < second);
}

/* Adds the piece if it overlaps the ring, or lies just across a crossing hole. */
static bool extend_ring(StackFinder *finder, Ring *ring, const Piece *piece)
{
    double gap = piece->path.items[0].start.x - ring->end.x;
    if (gap > finder->tolerance) {
        if (gap > BRIDGE_DIAMETERS * 2 * ring->end.y || ring->surface->kind != SURFACE_CYLINDER ||
            !share_crossing_hole(finder->state, LAST(ring->patches), piece->patch))
            return false;
        ring->is_interrupted = true;
    }
    PUSH(finder->arena, ring->patches, piece->patch);
    Vec2 end = LAST(piece->path).end;
    if (end.x > ring->end.x + finder->tolerance && LAST(ring->path).sweep == 0)
        ring->end = LAST(ring->path).end = end;
    return true;
}

/* Sorts the free patches of one sheet into rings, and judges each. */
static void split_sheet(StackFinder *finder, Index sheet, const Frame *axis)
{
    Recognition *state = finder->state;
    const IndexArray *patches = &state->graph.sheets.items[sheet].patches;
    Piece *pieces = NEW(finder->stack_arena, Piece, patches->count);
    Index count = 0;
    for (Index i = 0; i < patches->count; i++) {
        finder->verdicts[patches->items[i]] = REFUSED;
        if (!patch_is_free(state, patches->items[i]))
            continue;
        pieces[count] = (Piece){patches->items[i], patch_meridian(state, patches->items[i], axis)};
        count += pieces[count].path.count > 0;
    }
    array_sort(state->job, pieces, count, sizeof *pieces, compare_pieces, NULL);
    for (Index i = 0; i < count;) {
        Ring ring = {.surface = patch_at(state, pieces[i].patch)->surface, .path = pieces[i].path};
        ring.start = ring.path.items[0].start;
        ring.end = LAST(ring.path).end;
        PUSH(finder->arena, ring.patches, pieces[i].patch);
        for (i++; i < count && extend_ring(finder, &ring, &pieces[i]);)
            i++;
        judge_ring(finder, ring, axis);
    }
    finder->is_split[sheet] = true;
}

/* For a coaxial patch that is not a plane. */
static Verdict wall_verdict(StackFinder *finder, Index patch, const Frame *axis)
{
    Index sheet = patch_at(finder->state, patch)->sheet;
    if (!finder->is_split[sheet])
        split_sheet(finder, sheet, axis);
    return finder->verdicts[patch];
}

/* A floor belongs to a hole if only that hole's walls rise from it, and it does not reach past them. */
static bool is_floor(StackFinder *finder, Index plane, const Frame *axis)
{
    const Recognition *state = finder->state;
    const FacePatch *floor = patch_at(state, plane);
    double radius = 0;
    for (Index i = 0; i < floor->links.count; i++) {
        Index wall = floor->links.items[i].patch;
        if (!is_raised(state, &floor->links.items[i]))
            continue;
        if (patch_at(state, wall)->kind == SURFACE_PLANE || !patch_is_coaxial(state, wall, axis) ||
            wall_verdict(finder, wall, axis) == REFUSED)
            return false;
        const Ring *ring = &finder->rings.items[finder->ring_of[wall]];
        radius = max2(radius, max2(ring->start.y, ring->end.y));
    }
    for (Index i = 0; i < floor->rim.count; i++)
        if (meridian_point(axis, floor->rim.items[i]).y > radius + finder->tolerance)
            return false;
    return radius > 0;
}

static void ring_move(Arena *arena, Ring *ring, double origin, bool is_reversed)
{
    Contour path = {0};
    for (Index i = 0; i < ring->path.count; i++) {
        Segment segment = ring->path.items[i];
        double sense = is_reversed ? -1 : 1;
        segment.start.x = (segment.start.x - origin) * sense;
        segment.end.x = (segment.end.x - origin) * sense;
        segment.sweep *= sense;
        PUSH(arena, path, segment);
    }
    if (is_reversed) {
        path_reverse(&path);
        bool was_closed_low = ring->is_closed_low;
        ring->is_closed_low = ring->is_closed_high;
        ring->is_closed_high = was_closed_low;
    }
    ring->path = path;
    ring->start = path.items[0].start;
    ring->end = LAST(path).end;
}

static void add_ring(StackFinder *finder, Ring ring, HoleStack *stack)
{
    for (Index i = 0; i < ring.patches.count; i++) {
        finder->verdicts[ring.patches.items[i]] = GATHERED;
        PUSH(finder->arena, finder->queue, ring.patches.items[i]);
    }
    UNSHARE(stack->arena, ring.patches);
    PUSH(stack->arena, stack->rings, ring);
}

static void try_floor(StackFinder *finder, Index plane, HoleStack *stack)
{
    Recognition *state = finder->state;
    if (finder->verdicts[plane] == GATHERED || patch_at(state, plane)->links.count > LINK_LIMIT ||
        !is_floor(finder, plane, &stack->axis))
        return;
    Ring ring = {.surface = patch_at(state, plane)->surface,
                 .path = patch_meridian(state, plane, &stack->axis)};
    ring.start = ring.path.items[0].start;
    ring.end = ring.path.items[0].end;
    PUSH(finder->arena, ring.patches, plane);
    add_ring(finder, ring, stack);
}

static void try_patch(StackFinder *finder, Index patch, HoleStack *stack)
{
    Recognition *state = finder->state;
    if (!patch_is_free(state, patch) || !patch_is_coaxial(state, patch, &stack->axis))
        return;
    if (patch_at(state, patch)->kind == SURFACE_PLANE) {
        try_floor(finder, patch, stack);
    } else if (wall_verdict(finder, patch, &stack->axis) == ACCEPTED) {
        Ring ring = finder->rings.items[finder->ring_of[patch]];
        const Frame *traced = &finder->axes.items[finder->ring_of[patch]];
        ring_move(stack->arena, &ring, frame_local_point(traced, stack->axis.origin).z,
                  vec3_dot(traced->z, stack->axis.z) < 0);
        add_ring(finder, ring, stack);
    }
}

/* A drill that ends just past a crossing hole leaves only its point there, apart from its wall. */
static void try_points_across(StackFinder *finder, const FacePatch *wall, const FacePatch *crossing,
                              HoleStack *stack)
{
    const Recognition *state = finder->state;
    if (wall->kind != SURFACE_CYLINDER || !is_crossing_hole(wall, crossing) ||
        crossing->links.count > LINK_LIMIT ||
        crossing->surface->radius > BRIDGE_DIAMETERS * wall->surface->radius)
        return;
    for (Index i = 0; i < crossing->links.count; i++) {
        const FacePatch *point = patch_at(state, crossing->links.items[i].patch);
        if (point->kind == SURFACE_CONE && point->links.count == 1 &&
            meridian_point(&stack->axis, point->rim.items[0]).y < wall->surface->radius + finder->tolerance)
            try_patch(finder, crossing->links.items[i].patch, stack);
    }
}

static int compare_rings(const void *a, const void *b, void *user)
{
    (void)user;
    const Ring *first = a, *second = b;
    double difference = first->start.x + first->end.x - second->start.x - second->end.x;
    return (difference > 0) - (difference < 0);
}

/* The pieces of one floor become one ring. */
static void join_floors(const StackFinder *finder, HoleStack *stack)
{
    Index count = 1;
    for (Index i = 1; i < stack->rings.count; i++) {
        Ring *last = &stack->rings.items[count - 1], *ring = &stack->rings.items[i];
        if (ring->surface->kind != SURFACE_PLANE || last->surface->kind != SURFACE_PLANE ||
            fabs(ring->start.x - last->start.x) > finder->tolerance) {
            stack->rings.items[count++] = *ring;
            continue;
        }
        PUSH(stack->arena, last->patches, ring->patches.items[0]);
        bool rises = last->end.y > last->start.y;
        last->start.y = rises ? min2(last->start.y, ring->start.y) : max2(last->start.y, ring->start.y);
        last->end.y = rises ? max2(last->end.y, ring->end.y) : min2(last->end.y, ring->end.y);
        last->path.items[0] = (Segment){.start = last->start, .end = last->end};
    }
    stack->rings.count = count;
}

/* A sphere alone has no axis of its own: a dimple takes that of the one circle that bounds it. */
static bool seed_axis(const StackFinder *finder, Index seed, Frame *axis)
{
    const Recognition *state = finder->state;
    const FacePatch *patch = patch_at(state, seed);
    if (patch->kind == SURFACE_CYLINDER || patch->kind == SURFACE_CONE)
        return patch_axis(state, seed, axis);
    if (patch->kind != SURFACE_SPHERE || !finder->is_lenient || patch->links.count != 1)
        return false;
    Index coedge = patch->links.items[0].coedges.items[0];
    const Curve *rim = state->brep->edges.items[state->brep->coedges.items[coedge].edge].curve;
    if (!rim || rim->kind != CURVE_CIRCLE)
        return false;
    *axis = rim->frame;
    return true;
}

bool stack_gather(StackFinder *finder, Index seed, HoleStack *stack)
{
    const Recognition *state = finder->state;
    *stack = (HoleStack){.arena = finder->stack_arena};
    if (!patch_at(state, seed)->is_hollow || !patch_is_free(state, seed) ||
        !seed_axis(finder, seed, &stack->axis))
        return false;
    arena_reset(finder->stack_arena);
    finder->queue.count = 0;
    try_patch(finder, seed, stack);
    for (Index i = 0; i < finder->queue.count; i++) {
        const FacePatch *patch = patch_at(state, finder->queue.items[i]);
        for (Index k = 0; k < patch->links.count; k++) {
            try_patch(finder, patch->links.items[k].patch, stack);
            try_points_across(finder, patch, patch_at(state, patch->links.items[k].patch), stack);
        }
    }
    if (stack->rings.count == 0)
        return false;
    array_sort(state->job, stack->rings.items, stack->rings.count, sizeof(Ring), compare_rings, NULL);
    join_floors(finder, stack);
    return true;
}

void stack_flip(HoleStack *stack)
{
    stack->axis = axis_at(&stack->axis, 0, true);
    Ring *rings = stack->rings.items;
    for (Index i = 0; i < stack->rings.count; i++)
        ring_move(stack->arena, &rings[i], 0, true);
    for (Index i = 0, k = stack->rings.count; i < k--; i++) {
        Ring first = rings[i];
        rings[i] = rings[k];
        rings[k] = first;
    }
}
