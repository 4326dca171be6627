#include "toolpath/simulate.h"

#include "base/parallel.h"

/* A tool that enters the part's mesh by more than this gouges. */
static const double GOUGE_DEPTH = 0.014;
/* A cut takes grains this much beyond the tool, so that a rapid along its wall meets none. */
static const double CUT_SLACK = 0.01;
/* Helices and leaning moves are followed in chords this close to them. */
static const double CHORD_SAG = 0.004;
static const double LEAN_STEP = 2 * DEGREE;
enum { MOVES_PER_THREAD = 40 };

Simulation simulation_begin(Arena *arena, const Solid *solid, const Brep *brep, const Workpiece *work,
                            const Accuracy *accuracy)
{
    Index *starts = NEW(arena, Index, brep->faces.count + 1);
    Simulation simulation = {.job = arena_job(arena),
                             .solid = solid,
                             .film = accuracy->film,
                             .gouge_depth = GOUGE_DEPTH + accuracy->coarseness,
                             .grains = grains_scatter(arena, solid, brep, work, accuracy->film, starts),
                             .film_starts = starts};
    if (simulation.grains.count > starts[brep->faces.count])
        simulation.grain_volume = simulation.grains.items[starts[brep->faces.count]].size;
    return simulation;
}

double simulation_unfinished(const Simulation *simulation, Index face)
{
    Index first = simulation->film_starts[face], end = simulation->film_starts[face + 1], left = 0;
    for (Index i = first; i < end; i++)
        left += !simulation->grains.items[i].is_cut;
    return left ? (double)left / (end - first) : 0;
}

typedef struct {
    Simulation *simulation;
    const Frame *frame;
    Buckets buckets;
    Operation *operation;
} Run;

static Buckets standing_grains(Arena *arena, const Simulation *simulation, const Frame *frame)
{
    Placed *points = arena_alloc_unzeroed(arena, simulation->grains.count, sizeof *points);
    Index count = 0;
    for (Index i = 0; i < simulation->grains.count; i++)
        if (!simulation->grains.items[i].is_cut)
            points[count++] = (Placed){frame_local_point(frame, simulation->grains.items[i].at), i};
    return buckets_make(arena, points, count);
}

/* The tool on a straight way or a level arc. `start` has its origin at the first tip, and its z along the
 * tool. */
typedef struct {
    const Cutter *cutter;
    Frame start;
    Vec3 travel; /* in `start` */
    Piece track; /* of the tip, in the setup */
    double lowest, reach;
} Stroke;

static bool stroke_meets(const Stroke *stroke, Vec3 point)
{
    if (stroke->track.sweep == 0)
        return cutter_meets_point(stroke->cutter, stroke->travel, frame_local_point(&stroke->start, point));
    Vec3 local = {piece_distance(&stroke->track, xy_of(point)), 0, point.z - stroke->start.origin.z};
    return cutter_meets_point(stroke->cutter, (Vec3){0, 0, 0}, local);
}

static bool empty_bucket(Run *run, const Stroke *stroke, Bucket *bucket)
{
    bool is_met = false;
    for (Index i = bucket->count; i-- > 0;) {
        if (bucket->items[i].at.z < stroke->lowest || !stroke_meets(stroke, bucket->items[i].at))
            continue;
        Grain *grain = &run->simulation->grains.items[bucket->items[i].grain];
        grain->is_cut = is_met = true;
        run->operation->removed_volume += grain->kind == GRAIN_BULK ? grain->size : 0;
        bucket->items[i] = bucket->items[--bucket->count];
    }
    return is_met;
}

/* Takes the grains that the stroke meets, and says whether there were any. */
static bool take_grains(Run *run, const Stroke *stroke)
{
    Buckets *buckets = &run->buckets;
    Box box = piece_box(&stroke->track);
    CellRange rows = buckets_rows(buckets, box.low.y - stroke->reach, box.high.y + stroke->reach);
    CellRange columns = buckets_columns(buckets, box.low.x - stroke->reach, box.high.x + stroke->reach);
    bool is_met = false;
    for (int row = rows.first; row <= rows.last; row++)
        for (int column = columns.first; column <= columns.last; column++) {
            Bucket *bucket = &buckets->buckets[grid_cell(&buckets->grid, column, row)];
            if (bucket->count > 0 &&
                piece_distance(&stroke->track, grid_centre(&buckets->grid, column, row)) <=
                    stroke->reach + M_SQRT1_2 * buckets->grid.cell)
                is_met |= empty_bucket(run, stroke, bucket);
        }
    return is_met;
}

static Stroke straight_stroke(const Cutter *cutter, Vec3 from, Vec3 to, Vec3 axis)
{
    Stroke stroke = {cutter, frame_make(from, axis, (Vec3){1, 0, 0}),
                     .track = piece_line(xy_of(from), xy_of(to))};
    stroke.travel = frame_local_direction(&stroke.start, vec3_sub(to, from));
    stroke.lowest = min2(from.z, to.z) + cutter->lift - (axis.z < 1 ? cutter->radius : 0);
    /* A leaning tool is followed for the two radii beside its tip; its shank meets no stock by design. */
    stroke.reach = cutter->radius * (axis.z < 1 ? 3 : 1);
    return stroke;
}

static bool sweep_grains(Run *run, const Cutter *cutter, Vec3 from, const Move *move, const Vec3 axes[2])
{
    bool is_met = false;
    if (move->kind == MOVE_ARC && fabs(move->normal.z) == 1 && from.z == move->end.z && move->sweep <= PI) {
        Stroke stroke = straight_stroke(cutter, from, from, axes[0]);
        stroke.track = piece_about(xy_of(move->centre), xy_of(from), move->sweep * move->normal.z);
        return take_grains(run, &stroke);
    }
    int chords = 1 + (int)(vec3_angle(axes[0], axes[1]) / LEAN_STEP);
    if (move->kind == MOVE_ARC)
        chords += (int)(move->sweep * sqrt(vec3_distance(from, move->centre) / (8 * CHORD_SAG)));
    for (int i = 0; i < chords; i++) {
        Stroke stroke = straight_stroke(cutter, move_point(from, move, (double)i / chords),
                                        move_point(from, move, (i + 1.0) / chords),
                                        vec3_unit(vec3_lerp(axes[0], axes[1], (i + 0.5) / chords)));
        is_met |= take_grains(run, &stroke);
    }
    return is_met;
}

/* An operation's moves with its cycles spelled out, or none if its tool cuts threads that the part's shape
 * does not show. */
typedef struct {
    MoveArray moves;
    const Vec3 *axes; /* or NULL */
    Cutter cutter;
    Index first_move; /* among the moves of all the courses that are run together */
} Course;

static Course course_of(Arena *arena, const Plan *plan, const Operation *operation)
{
    const Tool *tool = &plan->tools.items[operation->tool];
    Course course = {.cutter = cutter_of(tool)};
    if (tool->kind != TOOL_TAP && tool->kind != TOOL_THREAD_MILL)
        course.moves =
            operation->cycle.kind == CYCLE_NONE ? operation->moves : operation_plain_moves(arena, operation);
    if (operation->tool_axes.count == course.moves.count)
        course.axes = operation->tool_axes.items;
    return course;
}

typedef struct {
    Vec3 from;
    const Move *move;
    Vec3 axes[2];
} Leg;

static Leg leg_of(const Course *course, Index move)
{
    Index before = move > 0 ? move - 1 : 0;
    Leg leg = {course->moves.items[before].end, &course->moves.items[move], {{0, 0, 1}, {0, 0, 1}}};
    if (course->axes) {
        leg.axes[0] = course->axes[before];
        leg.axes[1] = course->axes[move];
    }
    return leg;
}

typedef struct {
    const Run *run;
    const Course *courses;
    IndexArray move_courses; /* by move: its course */
    Index *faces;            /* by move: the one that it gouges, or NO_INDEX */
} GougeSearch;

static void search_move(Job *worker, Index move, void *argument)
{
    (void)worker;
    const GougeSearch *search = argument;
    const Course *course = &search->courses[search->move_courses.items[move]];
    const Solid *solid = search->run->simulation->solid;
    Cutter body = cutter_shrunk(&course->cutter, search->run->simulation->gouge_depth);
    Leg leg = leg_of(course, move - course->first_move);
    search->faces[move] =
        course->axes
            ? solid_hit_leaning(solid, search->run->frame, &body, (Vec3[]){leg.from, leg.move->end}, leg.axes)
            : solid_hit_by_move(solid, search->run->frame, &body, leg.from, leg.move);
}

static void run_course(Run *run, const Course *course, Index number, const Index *gouged_faces)
{
    Simulation *simulation = run->simulation;
    Cutter cut = cutter_shrunk(&course->cutter, -CUT_SLACK);
    run->operation->removed_volume = 0;
    for (Index i = 0; i < course->moves.count; i++) {
        Leg leg = leg_of(course, i);
        bool is_rapid = leg.move->kind == MOVE_RAPID;
        bool meets_stock = sweep_grains(run, is_rapid ? &course->cutter : &cut, leg.from, leg.move, leg.axes);
        if (simulation->fault.kind == FAULT_NONE &&
            (gouged_faces[i] != NO_INDEX || (is_rapid && meets_stock)))
            simulation->fault =
                (Fault){is_rapid ? FAULT_CRASH : FAULT_GOUGE, number, leg.move->end, gouged_faces[i]};
    }
}

/* All are of one setup. Most are too short to share among threads, so their gouges are sought together. */
static void run_operations(Simulation *simulation, Plan *plan, Index first, Index count)
{
    Arena *arena = arena_open(simulation->job);
    Operation *operations = plan->operations.items + first;
    Run run = {.simulation = simulation, .frame = &plan->setups.items[operations->setup].frame};
    Course *courses = NEW(arena, Course, count);
    GougeSearch search = {.run = &run, .courses = courses};
    for (Index i = 0; i < count; i++) {
        courses[i] = course_of(arena, plan, &operations[i]);
        courses[i].first_move = search.move_courses.count;
        for (Index move = 0; move < courses[i].moves.count; move++)
            PUSH(arena, search.move_courses, i);
    }
    search.faces = NEW(arena, Index, search.move_courses.count);
    parallel_for(simulation->job, search.move_courses.count, MOVES_PER_THREAD, search_move, &search);

    run.buckets = standing_grains(arena, simulation, run.frame);
    for (Index i = 0; i < count; i++) {
        run.operation = &operations[i];
        run_course(&run, &courses[i], first + i, search.faces + courses[i].first_move);
    }
    arena_close(arena);
}

void simulation_catch_up(Simulation *simulation, Plan *plan)
{
    while (simulation->next_operation < plan->operations.count) {
        Index first = simulation->next_operation, setup = plan->operations.items[first].setup;
        while (simulation->next_operation < plan->operations.count &&
               plan->operations.items[simulation->next_operation].setup == setup)
            simulation->next_operation++;
        if (plan->setups.items[setup].machine == MACHINE_MILL)
            run_operations(simulation, plan, first, simulation->next_operation - first);
    }
}
