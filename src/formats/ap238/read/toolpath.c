/* An operation's toolpaths as moves. One that cannot be followed exactly leaves the operation without any. */
#include <string.h>

#include "formats/ap238/read/reader.h"
#include "geom/tolerance.h"

/* Toolpaths whose ends are this close join: files print four or five decimals. */
#define JOIN_TOLERANCE 1e-4
/* The chords that stand for an arc in a plane that the machine has no arcs in lie this close to it. */
#define CHORD_TOLERANCE 1e-3

enum { MOST_CHORDS = 4096 };

typedef struct {
    PlanReader *reader;
    Operation *operation;
    const Frame *orientation;
    const Setup *setup;
    Index technology; /* the operation's instance */
    Arena *scratch;
    bool goes_by_clearance; /* to the next toolpath */
} PathInput;

static bool trace_property(PathInput *input, Index toolpath, const char *name, MoveArray *trace)
{
    PlanReader *reader = input->reader;
    Index representation, curve = toolpath_curve(reader, toolpath, name, &representation);
    if (curve == NO_INDEX)
        return false;
    StepScope scope = representation_scope(reader->step, representation);
    scope.arena = input->scratch;
    if (strcmp(name, "basic curve") != 0)
        size_check(reader, (PlanSize){.moves = trace_least_moves(&scope, &(Map){0}, curve)});
    trace_curve(&scope, curve, trace);
    return trace->count > 0;
}

static void add_move(PathInput *input, Move move, Vec3 axis)
{
    PlanReader *reader = input->reader;
    Operation *operation = input->operation;
    reader->size.moves++;
    bool is_tilted = axis.z < 1 - ANGLE_TOLERANCE * ANGLE_TOLERANCE;
    while ((is_tilted || operation->tool_axes.count) && operation->tool_axes.count < operation->moves.count)
        PUSH(reader->arena, operation->tool_axes, (Vec3){0, 0, 1});
    if (is_tilted || operation->tool_axes.count)
        PUSH(reader->arena, operation->tool_axes, axis);
    PUSH(reader->arena, operation->moves, move);
}

/* 0 if the machine has arcs in the move's plane, or the move is straight. */
static int chord_count(const PathInput *input, Vec3 from, const Move *move)
{
    double along = input->setup->machine == MACHINE_LATHE ? move->normal.y : move->normal.z;
    if (move->kind != MOVE_ARC || fabs(along) > 1 - ANGLE_TOLERANCE * ANGLE_TOLERANCE)
        return 0;
    return (int)clamp(ceil(move->sweep * sqrt(vec3_distance(from, move->centre) / (8 * CHORD_TOLERANCE))), 1,
                      MOST_CHORDS);
}

static void add_arc(PathInput *input, Move arc, Vec3 axis)
{
    Vec3 from = LAST(input->operation->moves).end;
    int chords = chord_count(input, from, &arc);
    if (!chords) {
        arc.normal = input->setup->machine == MACHINE_LATHE ? (Vec3){0, copysign(1, arc.normal.y), 0}
                                                            : (Vec3){0, 0, copysign(1, arc.normal.z)};
        add_move(input, arc, axis);
    }
    for (int i = 1; i <= chords; i++)
        add_move(input,
                 (Move){.kind = MOVE_LINE,
                        .end = i < chords ? move_point(from, &arc, (double)i / chords) : arc.end,
                        .feed = arc.feed},
                 axis);
}

static Vec3 at_clearance(const PathInput *input, Vec3 point)
{
    return (Vec3){point.x, point.y, max2(point.z, input->setup->clearance)};
}

/* A gap is crossed at the rate of the toolpath that follows it. */
static void reach_start(PathInput *input, Move rate, Vec3 start, Vec3 axis)
{
    const MoveArray *moves = &input->operation->moves;
    if (moves->count && input->goes_by_clearance) {
        add_move(input, (Move){.kind = MOVE_RAPID, .end = at_clearance(input, LAST(*moves).end)}, axis);
        add_move(input, (Move){.kind = MOVE_RAPID, .end = at_clearance(input, start)}, axis);
    }
    input->goes_by_clearance = false;
    if (!moves->count)
        add_move(input, (Move){.kind = MOVE_RAPID, .end = start}, axis);
    else if (vec3_distance(LAST(*moves).end, start) > JOIN_TOLERANCE)
        add_move(
            input,
            (Move){.kind = rate.kind == MOVE_RAPID ? MOVE_RAPID : MOVE_LINE, .end = start, .feed = rate.feed},
            axis);
}

static bool runs_alike(const Technology *a, const Technology *b)
{
    return b->speed + b->surface_speed == 0 ||
           (a->speed == b->speed && a->surface_speed == b->surface_speed && a->is_reversed == b->is_reversed);
}

/* An operation without a feed or a speed of its own takes that of its first cut. */
static void adopt_technology(PathInput *input, Index toolpath, const Technology *stated)
{
    Technology *own = &input->operation->technology;
    if (own->feed + own->feed_per_turn == 0) {
        own->feed = stated->feed;
        own->feed_per_turn = stated->feed_per_turn;
    }
    if (own->speed + own->surface_speed == 0) {
        own->speed = stated->speed;
        own->surface_speed = stated->surface_speed;
        own->is_reversed = stated->is_reversed;
    }
    if (!runs_alike(own, stated))
        p21_lose(input->reader->file, toolpath,
                 "it changes the spindle's speed within an operation; the operation's first speed is kept");
}

/* The kind and feed of the toolpath's straight moves. */
static Move read_rate(PathInput *input, Index toolpath)
{
    PlanReader *reader = input->reader;
    Operation *operation = input->operation;
    const Property *profile = method_value(reader, toolpath, "speed profile");
    if (profile && profile->text && strcmp(profile->text, "rapid") == 0)
        return (Move){.kind = MOVE_RAPID};
    Move rate = {.kind = MOVE_LINE};
    Index technology = method_related(reader, toolpath, "MACHINING_TECHNOLOGY_RELATIONSHIP");
    StatedTechnology stated = technology_read(reader, technology != NO_INDEX ? technology : input->technology,
                                              &reader->plan->tools.items[operation->tool]);
    if (stated.is_synchronized && stated.is_turning && stated.technology.feed_per_turn > 0) {
        operation->cycle.pitch = stated.technology.feed_per_turn;
        rate.kind = MOVE_THREAD;
    }
    if (technology != NO_INDEX)
        adopt_technology(input, toolpath, &stated.technology);
    bool differs = stated.technology.feed != operation->technology.feed ||
                   stated.technology.feed_per_turn != operation->technology.feed_per_turn;
    if (rate.kind == MOVE_LINE && technology != NO_INDEX && (differs || reader->is_own))
        rate.feed = stated.technology.feed;
    if (profile && profile->kind == PROPERTY_NUMBER && profile->value > 0)
        rate.feed = min2(stated.technology.feed * profile->value, COORDINATE_LIMIT);
    return rate;
}

/* A curve of two points gives the axis at the ends; any other has one for each point of the path. */
static Vec3 axis_at(const PathInput *input, const MoveArray *axes, Index at, Index count)
{
    Vec3 axis = {0, 0, 1};
    if (axes->count == count)
        axis = axes->items[at].end;
    else if (axes->count)
        axis = vec3_lerp(vec3_unit(axes->items[0].end), vec3_unit(axes->items[1].end),
                         at / max2(count - 1.0, 1));
    return frame_direction(input->orientation, vec3_length(axis) > 0 ? vec3_unit(axis) : (Vec3){0, 0, 1});
}

/* Moves it into the setup's coordinates, which decide how many moves its arcs take. */
static void place_trace(const PathInput *input, MoveArray *trace)
{
    PlanSize size = input->reader->size;
    for (Index i = 0; i < trace->count; i++) {
        Move *move = &trace->items[i];
        move->end = frame_point(input->orientation, move->end);
        move->centre = frame_point(input->orientation, move->centre);
        move->normal = frame_direction(input->orientation, move->normal);
        size.moves += i ? max2(chord_count(input, move[-1].end, move), 1) : 0;
    }
    size_check(input->reader, size);
}

/* Gives NULL, or why the toolpath cannot be followed. */
static const char *read_trajectory(PathInput *input, Index toolpath)
{
    MoveArray trace = {0}, axes = {0};
    if (!trace_property(input, toolpath, "basic curve", &trace))
        return "it has no basic curve";
    if (trace_property(input, toolpath, "tool axis", &axes) && axes.count != trace.count && axes.count != 2)
        return "its tool axis curve does not match its basic curve point for point";
    if (method_says(input->reader, toolpath, "direction", "end to beginning")) {
        trace_reverse(&trace);
        trace_reverse(&axes);
    }
    Move rate = read_rate(input, toolpath);
    place_trace(input, &trace);
    reach_start(input, rate, trace.items[0].end, axis_at(input, &axes, 0, trace.count));
    for (Index i = 1; i < trace.count; i++) {
        Move move = trace.items[i];
        move.feed = rate.feed;
        if (move.kind == MOVE_ARC)
            add_arc(input, move, axis_at(input, &axes, i, trace.count));
        else
            add_move(input, (Move){.kind = rate.kind, .end = move.end, .feed = rate.feed},
                     axis_at(input, &axes, i, trace.count));
    }
    return NULL;
}

static const char *read_toolpath(PathInput *input, Index toolpath)
{
    P21Record record = method_record(input->reader->file, toolpath);
    input->reader->size.toolpaths++;
    size_check(input->reader, input->reader->size);
    if (p21_string_is(&record, 1, "cutter location trajectory"))
        return read_trajectory(input, toolpath);
    if (p21_string_is(&record, 1, "feedstop")) {
        p21_lose(record.file, toolpath, "a dwell between toolpaths is left out");
        return NULL;
    }
    input->goes_by_clearance = p21_string_is(&record, 1, "connect security plane");
    if (input->goes_by_clearance || p21_string_is(&record, 1, "connect direct"))
        return NULL;
    return "only cutter location trajectories can be followed; have the CAM system write the tool's centre";
}

void toolpaths_read(PlanReader *reader, Index method, const Frame *orientation, Operation *operation)
{
    PathInput input = {.reader = reader,
                       .operation = operation,
                       .orientation = orientation,
                       .setup = &reader->plan->setups.items[operation->setup],
                       .technology = method_related(reader, method, "MACHINING_TECHNOLOGY_RELATIONSHIP"),
                       .scratch = arena_open(reader->step->job)};
    IndexArray toolpaths = methods_related(reader, method, "MACHINING_TOOLPATH_SEQUENCE_RELATIONSHIP");
    for (Index i = 0; i < toolpaths.count; i++) {
        const char *fault = read_toolpath(&input, toolpaths.items[i]);
        arena_reset(input.scratch);
        if (fault) {
            p21_lose(reader->file, toolpaths.items[i], "its operation is left without moves: %s", fault);
            operation->moves.count = operation->tool_axes.count = 0;
            break;
        }
    }
    arena_close(input.scratch);
}

/* How many of the moves from `at` on spell one cycle, which goes to `cycle`; 0 if they spell none. */
static Index spelled_cycle(Arena *scratch, const Operation *operation, Index at, Move *cycle)
{
    const MoveArray *moves = &operation->moves;
    if (moves->items[at].kind != MOVE_RAPID ||
        fabs(moves->items[at].end.z - operation->cycle.start) > JOIN_TOLERANCE)
        return 0;
    *cycle = (Move){.kind = MOVE_CYCLE, .end = moves->items[at].end};
    for (Index i = at;
         i < moves->count && moves->items[i].end.x == cycle->end.x && moves->items[i].end.y == cycle->end.y &&
         (i == at || moves->items[i].end.z <= operation->cycle.start + JOIN_TOLERANCE);
         i++)
        cycle->end.z = min2(cycle->end.z, moves->items[i].end.z);
    Move pair[] = {moves->items[at - 1], *cycle};
    MoveArray spelled =
        operation_plain_moves(scratch, &(Operation){.cycle = operation->cycle, .moves = {pair, 2, 2}});
    if (spelled.count - 1 > moves->count - at)
        return 0;
    for (Index i = 1; i < spelled.count; i++) {
        const Move *move = &moves->items[at + i - 1];
        if (move->kind != spelled.items[i].kind || move->feed != 0 ||
            vec3_distance(move->end, spelled.items[i].end) > JOIN_TOLERANCE)
            return 0;
    }
    return spelled.count - 1;
}

bool cycles_fold(Arena *scratch, Operation *operation)
{
    enum { MOST_MISSES = 1000 };
    MoveArray folded = {0};
    Index misses = 0;
    for (Index at = 0; at < operation->moves.count && !operation->tool_axes.count;) {
        Move cycle;
        Index count = at && misses < MOST_MISSES ? spelled_cycle(scratch, operation, at, &cycle) : 0;
        misses = count ? 0 : misses + 1;
        PUSH(scratch, folded, count ? cycle : operation->moves.items[at]);
        at += count ? count : 1;
    }
    if (!folded.count || folded.count == operation->moves.count)
        return false;
    memcpy(operation->moves.items, folded.items, folded.count * sizeof *folded.items);
    operation->moves.count = folded.count;
    return true;
}
