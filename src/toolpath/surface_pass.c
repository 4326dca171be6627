#include "toolpath/surface_pass.h"

#include "model/brep/face.h"

/* The ball may touch a little below its equator, where a wall is upright to within rounding. */
static const double LOWEST_NORMAL = -2e-3;
/* A leaning tool stands at least this steeply: the sine of its angle to the table. */
static const double STEEPEST_LEAN = 0.3;
/* A pass ends within this distance of where it is blocked, or leaves the face. */
static const double END_PRECISION = 0.04;
/* In ball radii: between the points that are first tried on a pass, and between passes. */
static const double LONGEST_STEP = 0.9, WIDEST_STEP = 0.6;
/* Spacing is measured at a few points only, so it aims a little under the scallop. */
static const double SPACING_MARGIN = 0.9;
/* The outermost passes keep this share of a step inside the face. */
static const double EDGE_INSET = 0.05;
/* Passes that climb and dive count this much worse than level ones. */
static const double STEEPNESS_COST = 3;
enum { SPACING_SAMPLES = 24, FEWEST_STEPS = 6, MOST_PASSES = 50000, MOST_HALVINGS = 12, MOST_KNOTS = 200 };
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
    Verdict *net;      /* at its knots: whether the face is done already */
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

static Vec2 patch_point(const Patch *patch, double u_share, double v_share)
{
    return (Vec2){patch->u.low + u_share * (patch->u.high - patch->u.low),
                  patch->v.low + v_share * (patch->v.high - patch->v.low)};
}

static Verdict verdict_at(const Tracer *tracer, int column, int row)
{
    Verdict *verdict = &tracer->net[row * (tracer->columns + 1) + column];
    if (*verdict == UNASKED) {
        Vec2 uv = patch_point(&tracer->patch, (double)column / tracer->columns, (double)row / tracer->rows);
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
    int column = (int)clamp(tracer->columns * (sample->uv.x - patch->u.low) / (patch->u.high - patch->u.low),
                            0, tracer->columns - 1);
    int row = (int)clamp(tracer->rows * (sample->uv.y - patch->v.low) / (patch->v.high - patch->v.low), 0,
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
    tracer->columns = knots_along(tracer, patch_point(patch, 0, 0.5), patch_point(patch, 1, 0.5));
    tracer->rows = knots_along(tracer, patch_point(patch, 0.5, 0), patch_point(patch, 0.5, 1));
    tracer->net = NEW(tracer->arena, Verdict, (size_t)(tracer->columns + 1) * (size_t)(tracer->rows + 1));
}

static void trace_line(Tracer *tracer, Vec2 from, Vec2 to, int fewest_steps)
{
    double length = line_length(tracer, from, to, fewest_steps);
    int steps = (int)clamp(ceil(length / (LONGEST_STEP * tracer->radius)), fewest_steps, MOST_PASSES);
    Station last = station_at(tracer, from);
    for (int i = 1; i <= steps; i++) {
        Station next = station_at(tracer, vec2_lerp(from, to, (double)i / steps));
        trace_step(tracer, &last, &next, 0);
        last = next;
    }
}

/* ---- Spacing ---- */

/* Passes run over `along`, each at one value in `across`. */
typedef struct {
    Interval along, across;
    bool is_along_v;
    DoubleArray places;
    double steepness; /* the sum over the passes of their mean slope's sine */
} Layout;

static Vec2 layout_uv(const Layout *layout, double share, double place)
{
    double along = layout->along.low + share * (layout->along.high - layout->along.low);
    return layout->is_along_v ? (Vec2){place, along} : (Vec2){along, place};
}

/* The step from one pass to another, as a multiple of the widest that keeps to the scallop. Between contact
 * points d apart and ball centres c apart, the scallop is d c / 8 r. */
static double step_ratio(const Tracer *tracer, const Layout *layout, double place, double next,
                         double *steepness)
{
    const Surface *surface = tracer->brep->faces.items[tracer->work->face].surface;
    double allowed = sqrt(8 * tracer->radius * tracer->site->shop->accuracy.scallop * SPACING_MARGIN),
           widest = 0;
    *steepness = 0;
    for (int i = 0; i < SPACING_SAMPLES; i++) {
        double share = i / (SPACING_SAMPLES - 1.0);
        FaceSample here = face_sample_at(tracer->brep, tracer->work->face, layout_uv(layout, share, place));
        FaceSample there = face_sample_at(tracer->brep, tracer->work->face, layout_uv(layout, share, next));
        SurfacePoint slopes = surface_evaluate(surface, layout_uv(layout, share, place));
        Vec3 way = vec3_unit(layout->is_along_v ? slopes.dv : slopes.du),
             step = vec3_sub(there.point, here.point);
        double contacts = vec3_length(vec3_reject(step, way));
        double centres = vec3_length(
            vec3_reject(vec3_add_scaled(step, vec3_sub(there.normal, here.normal), tracer->radius), way));
        widest =
            max2(max2(sqrt(contacts * centres) / allowed, contacts / (WIDEST_STEP * tracer->radius)), widest);
        *steepness += fabs(vec3_dot(way, tracer->site->frame.z)) / SPACING_SAMPLES;
    }
    return widest;
}

double fewest_ball_moves(double area, double radius, double scallop)
{
    return area / (min2(sqrt(8 * radius * scallop), WIDEST_STEP * radius) * LONGEST_STEP * radius);
}

/* Gives up once the layout costs more than `budget`; returns its cost. */
static double space_passes(const Tracer *tracer, Layout *layout, double budget)
{
    double width = layout->across.high - layout->across.low, step = width / SPACING_SAMPLES, steepness = 0,
           cost = 0;
    for (double place = layout->across.low; cost <= budget;) {
        PUSH(tracer->arena, layout->places, place);
        if (place >= layout->across.high)
            break;
        double ratio = 2;
        for (int i = 0; i < MOST_HALVINGS && (ratio > 1 || (ratio < 0.9 && i == 1)); i++) {
            step = min2(step, layout->across.high - place);
            ratio = step_ratio(tracer, layout, place, place + step, &steepness);
            step *= ratio > 1 || (ratio < 0.9 && i == 0) ? 0.98 / max2(ratio, 0.1) : 1;
        }
        step = max2(step, width / MOST_PASSES);
        place = place + step < layout->across.high - width * 1e-9 ? place + step : layout->across.high;
        cost += 1 + STEEPNESS_COST * steepness;
    }
    return cost;
}

static Layout choose_layout(const Tracer *tracer)
{
    Patch patch = tracer->patch;
    Layout along_u = {.along = patch.u, .across = patch.v};
    Layout along_v = {.along = patch.v, .across = patch.u, .is_along_v = true};
    double cost = space_passes(tracer, &along_u, HUGE_VAL);
    return space_passes(tracer, &along_v, cost) < cost ? along_v : along_u;
}

/* Where an edge cuts across the passes, the ridges between their ends stand higher than the scallop. */
static void trace_slanting_edges(Tracer *tracer, const Layout *layout)
{
    const Face *face = &tracer->brep->faces.items[tracer->work->face];
    double along_scale = layout->along.high - layout->along.low,
           across_scale = layout->across.high - layout->across.low;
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

SurfacePassArray trace_face(Arena *arena, const Site *site, const Tool *ball, const Heights *under_holder,
                            const SurfaceWork *work)
{
    const Shop *shop = site->shop;
    Cutter cutter = cutter_of(ball);
    Tracer tracer = {arena,
                     site,
                     &shop->part->brep,
                     ball,
                     under_holder,
                     work,
                     .guard = cutter_shrunk(&cutter, shop->accuracy.graze),
                     .radius = cutter.radius + shop->accuracy.standoff,
                     .leans = face_leans_tool(shop, work->face),
                     .patch = face_patch(&shop->part->brep, work->face)};
    if (work->larger || site->remainders[work->face].points.count > 0)
        spread_net(&tracer);
    Layout layout = choose_layout(&tracer);
    const double *places = layout.places.items, end_inset = 1e-5;
    for (Index i = 0, last = layout.places.count - 1; layout.places.count > 1 && i <= last; i++) {
        double place = places[i];
        if (i == 0 || i == last)
            place += EDGE_INSET * (places[i == 0 ? 1 : last - 1] - place);
        tracer.is_joined = false;
        trace_line(&tracer, layout_uv(&layout, end_inset, place), layout_uv(&layout, 1 - end_inset, place),
                   FEWEST_STEPS);
    }
    trace_slanting_edges(&tracer, &layout);
    return tracer.passes;
}
