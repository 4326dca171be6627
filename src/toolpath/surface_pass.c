#include "toolpath/surface_pass.h"

#include <stdatomic.h>

#include "base/parallel.h"
#include "model/brep/face.h"
#include "toolpath/surface_layout.h"

/* The ball may touch a little below its equator, where a wall is upright to within rounding. */
static const double LOWEST_NORMAL = -2e-3;
/* A leaning tool stands at least this steeply: the sine of its angle to the table. */
static const double STEEPEST_LEAN = 0.3;
/* A pass ends within this distance of where it is blocked, or leaves the face. */
static const double END_PRECISION = 0.04;
/* In ball radii: between the points that are first tried on a pass. */
static const double LONGEST_STEP = 0.9;
/* In shares of its length: a pass stops this far inside the patch. */
static const double END_INSET = 1e-5;
enum { FEWEST_STEPS = 6, MOST_STEPS = 50000, MOST_HALVINGS = 12, MOST_KNOTS = 200 };
enum { FACES_PER_THREAD = 2, LINES_PER_THREAD = 8 };
/* In ball radii: what a larger ball misses is wider than this. */
static const double KNOT_SPACING = 1.5;

typedef enum { UNASKED, DONE, NOT_DONE } Verdict;

typedef struct {
    Arena *arena;
    const Site *site;
    const Brep *brep;
    const Tool *ball;
    const Heights *under_holder;
    const SurfaceWork *work;
    Cutter guard;
    double radius; /* with the standoff */
    bool leans;
    Patch patch;
    int columns, rows; /* of a net over the patch */
    /* At its knots: whether the face is done already. Threads that fill one together write the same. */
    _Atomic Verdict *net;
    Layout layout;
    SurfacePassArray passes;
    bool is_on_edge; /* the points are the face's own boundary */
    bool is_joined;  /* the next step carries on the last pass */
} Tracer;

typedef enum { UNTESTED, CLEAR, BLOCKED } Clearance;

typedef struct {
    Vec2 uv;
    Vec3 tip, axis;
    Clearance clearance;
} Station;

static bool face_leans_tool(const Shop *shop, Index face)
{
    SurfaceKind kind = shop->part->brep.faces.items[face].surface->kind;
    return shop->leans_tool && kind != SURFACE_PLANE && kind != SURFACE_CYLINDER && kind != SURFACE_CONE &&
           kind != SURFACE_SPHERE && kind != SURFACE_TORUS;
}

Vec3 ball_axis(const Site *site, Index face, Vec3 normal)
{
    Vec3 up = site->frame.z;
    if (!face_leans_tool(site->shop, face))
        return up;
    if (vec3_dot(normal, up) >= STEEPEST_LEAN)
        return normal;
    return vec3_add_scaled(vec3_scale(up, STEEPEST_LEAN), vec3_unit(vec3_reject(normal, up)),
                           sqrt(1 - STEEPEST_LEAN * STEEPEST_LEAN));
}

bool ball_can_touch(const Shop *shop, const Tool *ball, Vec3 point, Vec3 normal, Vec3 up)
{
    Cutter cutter = cutter_of(ball), guard = cutter_shrunk(&cutter, shop->accuracy.graze);
    Cutter holder = holder_of(cutter.radius);
    Frame frame =
        frame_make(vec3_add_scaled(point, normal, cutter.radius + shop->accuracy.standoff), up, normal);
    Vec3 tip = {0, 0, -cutter.radius}, neck = {0, 0, ball->reach - cutter.radius};
    return vec3_dot(normal, up) >= LOWEST_NORMAL &&
           solid_hit(&shop->solid, &frame, &guard, tip, tip) == NO_INDEX &&
           solid_hit(&shop->solid, &frame, &holder, neck, neck) == NO_INDEX;
}

static bool was_reached(const Tracer *tracer, const FaceSample *sample)
{
    const SurfaceWork *work = tracer->work;
    const Shop *shop = tracer->site->shop;
    if (!site_has_remainder(tracer->site, work->face, frame_local_point(&tracer->site->frame, sample->point),
                            0))
        return true;
    return work->larger && ball_can_touch(shop, work->larger, sample->point, sample->normal,
                                          ball_axis(tracer->site, work->face, sample->normal));
}

static Verdict verdict_at(const Tracer *tracer, int column, int row)
{
    _Atomic Verdict *verdict = &tracer->net[row * (tracer->columns + 1) + column];
    if (*verdict == UNASKED) {
        Vec2 uv = patch_uv(&tracer->patch, (double)column / tracer->columns, (double)row / tracer->rows);
        FaceSample sample = face_sample_at(tracer->brep, tracer->work->face, uv);
        *verdict = was_reached(tracer, &sample) ? DONE : NOT_DONE;
    }
    return *verdict;
}

/* By a larger ball, or from another side. Where the four knots around the point agree, they answer for it. */
static bool is_done_already(const Tracer *tracer, const FaceSample *sample)
{
    if (!tracer->net)
        return false;
    const Patch *patch = &tracer->patch;
    int column = (int)clamp(tracer->columns * (sample->uv.x - patch->u.low) / interval_length(patch->u), 0,
                            tracer->columns - 1);
    int row = (int)clamp(tracer->rows * (sample->uv.y - patch->v.low) / interval_length(patch->v), 0,
                         tracer->rows - 1);
    Verdict first = verdict_at(tracer, column, row);
    for (int corner = 1; corner < 4; corner++)
        if (verdict_at(tracer, column + corner % 2, row + corner / 2) != first)
            return was_reached(tracer, sample);
    return first == DONE;
}

/* Roughing has been here, and the holder is clear. */
static bool stock_allows(const Tracer *tracer, Vec3 centre)
{
    const Site *site = tracer->site;
    const Heights *under = tracer->under_holder;
    double over =
        site->stock.z[grid_cell_near(&site->stock.grid, xy_of(centre))] - (centre.z - tracer->radius);
    bool is_over_blank = box_overlaps(
        site->blank, (Box){at_level(xy_of(centre), -HUGE_VAL), at_level(xy_of(centre), HUGE_VAL)}, 0);
    return (!is_over_blank || over <= tracer->ball->flute_length + site->shop->accuracy.terrace) &&
           under->z[grid_cell_near(&under->grid, xy_of(centre))] - centre.z + tracer->radius <=
               tracer->ball->reach;
}

static Station place_ball(const Tracer *tracer, const FaceSample *sample)
{
    const Frame *frame = &tracer->site->frame;
    Station station = {.uv = sample->uv, .axis = {0, 0, 1}};
    if (tracer->leans)
        station.axis =
            frame_local_direction(frame, ball_axis(tracer->site, tracer->work->face, sample->normal));
    Vec3 centre = frame_local_point(frame, vec3_add_scaled(sample->point, sample->normal, tracer->radius));
    station.tip = vec3_add_scaled(centre, station.axis, -tracer->ball->diameter / 2);
    if (!vec3_is_finite(station.tip) || vec3_dot(sample->normal, frame->z) < LOWEST_NORMAL ||
        !stock_allows(tracer, centre))
        station.clearance = BLOCKED;
    return station;
}

static Station station_at(const Tracer *tracer, Vec2 uv)
{
    FaceSample sample = face_sample_at(tracer->brep, tracer->work->face, uv);
    sample.uv = uv;
    Station station = place_ball(tracer, &sample);
    if (station.clearance != BLOCKED &&
        (!(tracer->is_on_edge || face_contains(tracer->brep, tracer->work->face, uv)) ||
         is_done_already(tracer, &sample)))
        station.clearance = BLOCKED;
    return station;
}

static bool way_is_clear(const Tracer *tracer, const Station *from, const Station *to)
{
    const Site *site = tracer->site;
    if (!tracer->leans)
        return solid_hit(&site->shop->solid, &site->frame, &tracer->guard, from->tip, to->tip) == NO_INDEX;
    return solid_hit_leaning(&site->shop->solid, &site->frame, &tracer->guard, (Vec3[]){from->tip, to->tip},
                             (Vec3[]){from->axis, to->axis}) == NO_INDEX;
}

static void test_station(const Tracer *tracer, Station *station)
{
    if (station->clearance == UNTESTED)
        station->clearance = way_is_clear(tracer, station, station) ? CLEAR : BLOCKED;
}

static void add_station(Tracer *tracer, const Station *station)
{
    SurfacePass *pass = &LAST(tracer->passes);
    PUSH(tracer->arena, pass->tips, station->tip);
    if (tracer->leans)
        PUSH(tracer->arena, pass->axes, station->axis);
}

static void add_step(Tracer *tracer, Station *from, Station *to)
{
    if (!tracer->is_joined) {
        PUSH(tracer->arena, tracer->passes, (SurfacePass){0});
        add_station(tracer, from);
    }
    add_station(tracer, to);
    from->clearance = to->clearance = CLEAR;
    tracer->is_joined = true;
}

static bool chord_is_close(const Tracer *tracer, const Station *from, const Station *to)
{
    FaceSample sample = face_sample_at(tracer->brep, tracer->work->face, vec2_lerp(from->uv, to->uv, 0.5));
    Vec3 arm = vec3_sub(place_ball(tracer, &sample).tip, from->tip);
    return vec3_length(vec3_reject(arm, vec3_unit(vec3_sub(to->tip, from->tip)))) <=
           tracer->site->shop->accuracy.mesh;
}

/* Halves the step until its chords are close and clear, and leaves out what is blocked. */
static void trace_step(Tracer *tracer, Station *from, Station *to, int halvings)
{
    bool is_short = !(vec3_distance(from->tip, to->tip) > END_PRECISION) || halvings == MOST_HALVINGS;
    if (from->clearance != BLOCKED && to->clearance != BLOCKED &&
        (is_short || chord_is_close(tracer, from, to))) {
        if (way_is_clear(tracer, from, to)) {
            add_step(tracer, from, to);
            return;
        }
        test_station(tracer, from);
        test_station(tracer, to);
    }
    if (is_short || (from->clearance == BLOCKED && to->clearance == BLOCKED)) {
        tracer->is_joined = false;
        return;
    }
    Station middle = station_at(tracer, vec2_lerp(from->uv, to->uv, 0.5));
    trace_step(tracer, from, &middle, halvings + 1);
    trace_step(tracer, &middle, to, halvings + 1);
}

static double line_length(const Tracer *tracer, Vec2 from, Vec2 to, int chords)
{
    const Surface *surface = tracer->brep->faces.items[tracer->work->face].surface;
    double length = 0;
    Vec3 last = surface_point(surface, from);
    for (int i = 1; i <= chords; i++) {
        Vec3 next = surface_point(surface, vec2_lerp(from, to, (double)i / chords));
        length += vec3_distance(last, next);
        last = next;
    }
    return length;
}

static int knots_along(const Tracer *tracer, Vec2 from, Vec2 to)
{
    return (int)clamp(line_length(tracer, from, to, FEWEST_STEPS) / (KNOT_SPACING * tracer->radius),
                      FEWEST_STEPS, MOST_KNOTS);
}

static void spread_net(Tracer *tracer)
{
    const Patch *patch = &tracer->patch;
    tracer->columns = knots_along(tracer, patch_uv(patch, 0, 0.5), patch_uv(patch, 1, 0.5));
    tracer->rows = knots_along(tracer, patch_uv(patch, 0.5, 0), patch_uv(patch, 0.5, 1));
    tracer->net =
        NEW(tracer->arena, _Atomic Verdict, (size_t)(tracer->columns + 1) * (size_t)(tracer->rows + 1));
}

static void trace_line(Tracer *tracer, Vec2 from, Vec2 to, int fewest_steps)
{
    double length = line_length(tracer, from, to, fewest_steps);
    int steps = (int)clamp(ceil(length / (LONGEST_STEP * tracer->radius)), fewest_steps, MOST_STEPS);
    Station last = station_at(tracer, from);
    for (int i = 1; i <= steps; i++) {
        Station next = station_at(tracer, vec2_lerp(from, to, (double)i / steps));
        trace_step(tracer, &last, &next, 0);
        last = next;
    }
}

double fewest_ball_moves(double area, double radius, double scallop)
{
    return area / (widest_spacing(radius, scallop) * LONGEST_STEP * radius);
}

/* Where an edge cuts across the passes, the ridges between their ends stand higher than the scallop. */
static void trace_slanting_edges(Tracer *tracer)
{
    const Layout *layout = &tracer->layout;
    const Face *face = &tracer->brep->faces.items[tracer->work->face];
    double along_scale = interval_length(layout->along), across_scale = interval_length(layout->across);
    tracer->is_on_edge = true;
    for (Index loop = face->first_loop; loop < face->first_loop + face->loop_count; loop++) {
        Vec2Array points = loop_parameters(tracer->arena, tracer->brep, loop);
        tracer->is_joined = false;
        for (Index i = 1; i < points.count; i++) {
            Vec2 middle = vec2_lerp(points.items[i - 1], points.items[i], 0.5);
            double along = ((layout->is_along_v ? middle.y : middle.x) - layout->along.low) / along_scale;
            double across = ((layout->is_along_v ? middle.x : middle.y) - layout->across.low) / across_scale;
            if (max2(fabs(along - 0.5), fabs(across - 0.5)) < 0.499)
                trace_line(tracer, points.items[i - 1], points.items[i], 1);
            else
                tracer->is_joined = false;
        }
    }
}

/* One of a face's layout, or after the last of those its slanting edges. */
typedef struct {
    Index face, number;
    SurfacePassArray passes;
} Line;

typedef struct {
    Tracer *faces;
    ARRAY(Line) lines;
} Tracing;

static void lay_out_face(Job *worker, Index index, void *argument)
{
    Tracer *tracer = &((Tracing *)argument)->faces[index];
    Index face = tracer->work->face;
    tracer->arena = worker->arena;
    tracer->leans = face_leans_tool(tracer->site->shop, face);
    tracer->patch = face_patch(tracer->brep, face);
    if (tracer->work->larger || tracer->site->remainders[face].points.count > 0)
        spread_net(tracer);
    tracer->layout = layout_choose(worker->arena, tracer->site, face, tracer->patch, tracer->radius);
}

static void trace_one_line(Job *worker, Index index, void *argument)
{
    const Tracing *tracing = argument;
    Line *line = &tracing->lines.items[index];
    Tracer tracer = tracing->faces[line->face];
    const Layout *layout = &tracer.layout;
    tracer.arena = worker->arena;
    if (line->number < layout->places.count) {
        double place = layout->places.items[line->number];
        trace_line(&tracer, layout_uv(layout, END_INSET, place), layout_uv(layout, 1 - END_INSET, place),
                   FEWEST_STEPS);
    } else {
        trace_slanting_edges(&tracer);
    }
    line->passes = tracer.passes;
}

SurfacePassArray *trace_faces(Arena *arena, const Site *site, const Tool *ball, const SurfaceWork *work,
                              Index count)
{
    const Shop *shop = site->shop;
    Cutter cutter = cutter_of(ball);
    Heights under_holder = site_under_holder(arena, &site->stock, cutter.radius);
    Tracing tracing = {.faces = NEW(arena, Tracer, count)};
    for (Index i = 0; i < count; i++)
        tracing.faces[i] = (Tracer){.site = site,
                                    .brep = &shop->part->brep,
                                    .ball = ball,
                                    .under_holder = &under_holder,
                                    .work = &work[i],
                                    .guard = cutter_shrunk(&cutter, shop->accuracy.graze),
                                    .radius = cutter.radius + shop->accuracy.standoff};
    parallel_for(shop->job, count, FACES_PER_THREAD, lay_out_face, &tracing);

    for (Index i = 0; i < count; i++)
        for (Index number = 0; number <= tracing.faces[i].layout.places.count; number++)
            PUSH(arena, tracing.lines, (Line){i, .number = number});
    parallel_for(shop->job, tracing.lines.count, LINES_PER_THREAD, trace_one_line, &tracing);

    SurfacePassArray *passes = NEW(arena, SurfacePassArray, count);
    for (Index i = 0; i < tracing.lines.count; i++) {
        const Line *line = &tracing.lines.items[i];
        for (Index k = 0; k < line->passes.count; k++)
            PUSH(arena, passes[line->face], line->passes.items[k]);
    }
    return passes;
}
