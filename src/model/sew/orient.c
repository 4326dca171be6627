/* Which way round a loop must run, told from the area that it encloses in the surface's parameters. */
#include "geom/tolerance.h"
#include "model/sew/boundary.h"

/* Chords first follow a loop within this share of its length, and more closely if it proves as thin as that.
 */
#define FIRST_SAG 6e-3
#define SAG_STEP 0.04
enum { SAG_ROUNDS = 4 };
/* Where one derivative is this much shorter than the other, the surface has a pole. */
#define POLE_RATIO 1e-4
/* Chords to a piece on a curved surface, where even a straight one bends in the parameters. */
enum { LEAST_CHORDS = 4 };

typedef struct {
    Arena *arena;
    const Surface *surface;
    bool is_flat;
    Frame plane;  /* if it is flat */
    bool swapped; /* u and v have changed places below, so that only u, or both, are closed */
    Vec2 periods;
    Patch window;
    double deviation;
} Chart;

typedef struct {
    double area;     /* anticlockwise is positive */
    double thinness; /* the area over the square of the length, with the loop's box made square */
    Vec2 turns;      /* round the surface */
    Vec2 middle, size;
    bool is_on_seam;    /* it runs from pole to pole along the seam, which has two sides */
    Vec2Array meridian; /* a way from pole to pole that is off the seam, if it has one */
    Vec2 start;
} Outline;

static Vec2 swap_if(Vec2 uv, bool swapped)
{
    return swapped ? (Vec2){uv.y, uv.x} : uv;
}

static bool find_plane(const Surface *surface, Frame *plane)
{
    if (surface->kind == SURFACE_PLANE)
        *plane = surface->frame;
    if (surface->kind != SURFACE_SPLINE)
        return surface->kind == SURFACE_PLANE;
    Patch domain;
    surface_domain(surface, &domain.u, &domain.v);
    SurfacePoint middle =
        surface_evaluate(surface, (Vec2){interval_at(domain.u, 0.5), interval_at(domain.v, 0.5)});
    Vec3 normal = vec3_cross(middle.du, middle.dv);
    if (!(vec3_length(normal) > 0))
        return false;
    *plane = frame_make(middle.point, normal, middle.du);
    const SplineSurface *spline = &surface->spline;
    for (Index i = 0; i < spline->u.count * spline->v.count; i++)
        if (fabs(vec3_dot(vec3_sub(spline->points[i], plane->origin), plane->z)) > RECOVERY_TOLERANCE)
            return false;
    return true;
}

static Chart make_chart(Arena *arena, const Surface *surface, Patch window)
{
    Chart chart = {.arena = arena, .surface = surface, .window = window};
    chart.is_flat = find_plane(surface, &chart.plane);
    if (chart.is_flat)
        return chart;
    Vec2 periods = surface_periods(surface);
    chart.swapped = periods.x == 0 && periods.y > 0;
    chart.periods = swap_if(periods, chart.swapped);
    if (chart.swapped)
        chart.window = (Patch){window.v, window.u};
    return chart;
}

static Vec3Array sample_boundary(const Chart *chart, const Boundary *boundary, double sag)
{
    Vec3Array points = {0};
    DoubleArray steps = {0};
    for (Index i = 0; i < boundary->count; i++) {
        const BoundaryPiece *piece = &boundary->items[i];
        steps.count = 0;
        curve_sample(chart->arena, piece->piece.curve, piece->piece.range, sag, &steps);
        if (!chart->is_flat && steps.count <= LEAST_CHORDS)
            for (steps.count = 0; steps.count <= LEAST_CHORDS;)
                PUSH(chart->arena, steps,
                     interval_at(piece->piece.range, (double)steps.count / LEAST_CHORDS));
        for (Index j = 0; j + 1 < steps.count; j++)
            PUSH(chart->arena, points,
                 curve_point(piece->piece.curve, steps.items[piece->reversed ? steps.count - 1 - j : j]));
    }
    return points;
}

static double nearest_period(double value, double wanted, double period)
{
    return period > 0 ? value + period * round((wanted - value) / period) : value;
}

/* A pole gets an infinite u. */
static Vec2 *project(Chart *chart, const Vec3Array *points)
{
    Vec2 *outline = NEW(chart->arena, Vec2, points->count), last = {0, 0};
    bool has_last = false;
    for (Index i = 0; i < points->count; i++) {
        Vec3 point = points->items[i];
        if (chart->is_flat) {
            Vec3 local = frame_local_point(&chart->plane, point);
            outline[i] = (Vec2){local.x, local.y};
            chart->deviation = max2(chart->deviation, fabs(local.z));
            continue;
        }
        SurfacePoint found;
        last = surface_follow(chart->surface, point, has_last ? &last : NULL,
                              max2(chart->deviation, RECOVERY_TOLERANCE), &found);
        chart->deviation = max2(chart->deviation, vec3_distance(found.point, point));
        outline[i] = swap_if(last, chart->swapped);
        Vec2 speeds = swap_if((Vec2){vec3_length(found.du), vec3_length(found.dv)}, chart->swapped);
        double height = min2(interval_length(chart->window.v), 1 / POLE_RATIO);
        has_last = chart->periods.x == 0 || speeds.x * chart->periods.x > POLE_RATIO * speeds.y * height;
        if (!has_last)
            outline[i].x = HUGE_VAL;
    }
    return outline;
}

/* Moves the points between two poles into the window, and gives each pole its neighbour's u. */
static void place_run(const Chart *chart, Vec2 *run, Index count, Outline *outline)
{
    Interval span = {HUGE_VAL, -HUGE_VAL};
    for (Index i = 1; i + 1 < count; i++)
        span = (Interval){min2(span.low, run[i].x), max2(span.high, run[i].x)};
    double middle = interval_at(span, 0.5), period = chart->periods.x,
           centre = interval_at(chart->window.u, 0.5);
    double shift = nearest_period(middle, centre, period) - middle;
    run[0].x = run[1].x;
    run[count - 1].x = run[count - 2].x;
    for (Index i = 0; i < count; i++)
        run[i].x += shift;
    bool joins_two_poles = fabs(run[0].y - run[count - 1].y) > interval_length(chart->window.v) / 2;
    if (joins_two_poles && fabs(middle + shift - centre) > 0.499 * period) {
        outline->is_on_seam = true;
    } else if (joins_two_poles) {
        outline->meridian = (Vec2Array){arena_copy(chart->arena, run, count, sizeof *run), count, count};
    }
}

/* The loop as a polygon without jumps at seams. It ends with its first point again, moved by whole periods.
 */
static Vec2Array unwrap(const Chart *chart, const Vec2 *points, Index count, Outline *outline)
{
    Index first = 0;
    while (first < count && isfinite(points[first].x))
        first++;
    Vec2Array polygon = {0};
    Index run_start = 0;
    for (Index i = 0; i <= count; i++) {
        Vec2 point = points[(first + i) % count];
        if (polygon.count && isfinite(point.x) && isfinite(LAST(polygon).x))
            point = (Vec2){nearest_period(point.x, LAST(polygon).x, chart->periods.x),
                           nearest_period(point.y, LAST(polygon).y, chart->periods.y)};
        PUSH(chart->arena, polygon, point);
        if (isfinite(point.x) || i == 0)
            continue;
        if (polygon.count - run_start > 2)
            place_run(chart, polygon.items + run_start, polygon.count - run_start, outline);
        else
            polygon.count = run_start;
        run_start = polygon.count;
        PUSH(chart->arena, polygon, point);
    }
    if (first < count && run_start)
        LAST(polygon) = polygon.items[0];
    else if (first < count)
        polygon.count = 0;
    return polygon;
}

static void measure_polygon(const Chart *chart, const Vec2Array *polygon, Outline *outline)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < polygon->count; i++)
        box = box_add(box, (Vec3){polygon->items[i].x, polygon->items[i].y, 0});
    Vec3 size = box_size(box);
    Vec2 travel = vec2_sub(LAST(*polygon), polygon->items[0]);
    outline->middle = (Vec2){box.low.x + size.x / 2, box.low.y + size.y / 2};
    outline->start = polygon->items[0];
    outline->size = (Vec2){size.x, size.y};
    outline->turns = (Vec2){chart->periods.x > 0 ? round(travel.x / chart->periods.x) : 0,
                            chart->periods.y > 0 ? round(travel.y / chart->periods.y) : 0};
    if (chart->is_flat)
        size.x = size.y = max2(size.x, size.y);
    if (!(size.x > 0 && size.y > 0))
        return;
    double length = 0;
    for (Index i = 0; i + 1 < polygon->count; i++) {
        Vec2 from = vec2_sub(polygon->items[i], outline->middle),
             to = vec2_sub(polygon->items[i + 1], outline->middle);
        outline->area += vec2_cross(from, to) / 2;
        length += vec2_length((Vec2){(to.x - from.x) / size.x, (to.y - from.y) / size.y});
    }
    outline->thinness = fabs(outline->area) / (size.x * size.y * length * length);
}

static bool goes_round(const Outline *outline)
{
    return outline->turns.x != 0 || outline->turns.y != 0;
}

static Outline trace(Chart *chart, const Boundary *boundary)
{
    Outline outline = {0};
    double length = boundary_rough_length(boundary), sag = FIRST_SAG;
    for (int round = 0; round < SAG_ROUNDS; round++) {
        Vec3Array points = sample_boundary(chart, boundary, sag * length);
        outline = (Outline){0};
        if (!points.count)
            break;
        Vec2Array polygon = unwrap(chart, project(chart, &points), points.count, &outline);
        if (polygon.count)
            measure_polygon(chart, &polygon, &outline);
        if (goes_round(&outline) || outline.is_on_seam || outline.thinness > 2 * sag)
            break;
        sag *= SAG_STEP;
    }
    return outline;
}

/* A tube whose two rims run the same way goes round twice. Its ends cannot tell a rim's direction. */
static bool turn_last_rim(Boundary *boundary)
{
    for (Index i = boundary->count; i-- > 0;) {
        BoundaryPiece *piece = &boundary->items[i];
        if (vec3_distance(piece_point(piece, 0), piece_point(piece, 1)) <
            FIRST_SAG * piece_rough_length(piece)) {
            piece->reversed = !piece->reversed;
            return true;
        }
    }
    return false;
}

static bool is_pole(const Chart *chart, double v)
{
    if (!isfinite(v))
        return false;
    Vec3 ends[3];
    for (int i = 0; i < 3; i++)
        ends[i] = surface_point(chart->surface,
                                swap_if((Vec2){interval_at(chart->window.u, i / 3.0), v}, chart->swapped));
    return vec3_distance(ends[0], ends[1]) + vec3_distance(ends[0], ends[2]) < GAP_LIMIT / 10;
}

/* Where a rim lies across the surface. */
static double rim_level(const Chart *chart, const Outline *rim)
{
    if (rim->turns.x != 0)
        return nearest_period(rim->middle.y, interval_at(chart->window.v, 0.5), chart->periods.y);
    return -nearest_period(rim->middle.x, interval_at(chart->window.u, 0.5), chart->periods.x);
}

/* The face lies between a rim and the other one. A lone rim's face has the only pole, or else the hole. */
static bool rim_is_backward(const Chart *chart, const Outline *rim, const Outline *other, const Outline *hole)
{
    bool is_forward = rim->turns.x + rim->turns.y > 0;
    if (other)
        return is_forward != (rim_level(chart, rim) < rim_level(chart, other));
    bool closes_low = chart->surface->kind == SURFACE_CONE || is_pole(chart, chart->window.v.low);
    bool closes_high = is_pole(chart, chart->window.v.high);
    if (closes_low && closes_high && hole)
        return is_forward != (rim->middle.y < hole->middle.y);
    return closes_low == closes_high ? chart->swapped : is_forward != closes_high;
}

/* Whether the way passes the point's latitude an odd number of times, at a lesser u. */
static bool passes_before(const Vec2Array *way, Vec2 point)
{
    bool is_odd = false;
    for (Index i = 1; i < way->count; i++) {
        Vec2 a = way->items[i - 1], b = way->items[i];
        if ((a.y > point.y) != (b.y > point.y)) {
            double u = a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
            is_odd ^= u < point.x;
        }
    }
    return is_odd;
}

/* The seam and one meridian bound two lunes. The face is the one that has the hole. */
static bool lune_is_backward(const Chart *chart, const Outline *lune, const Outline *hole)
{
    const Vec2Array *way = &lune->meridian;
    if (!hole || !way->count)
        return chart->swapped;
    Vec2 point = {nearest_period(hole->start.x, interval_at(chart->window.u, 0.5), chart->periods.x),
                  hole->start.y};
    return (way->items[0].y < LAST(*way).y) == passes_before(way, point);
}

static bool has_no_border(const Chart *chart)
{
    double whole = 1 - ANGLE_TOLERANCE;
    if (chart->periods.x == 0 || interval_length(chart->window.u) < whole * chart->periods.x)
        return false;
    if (chart->periods.y > 0)
        return interval_length(chart->window.v) > whole * chart->periods.y;
    return is_pole(chart, chart->window.v.low) && is_pole(chart, chart->window.v.high);
}

/* The largest loop, since some files do not put it first. NO_INDEX where all are holes in a whole sphere or
 * torus. */
static Index find_outer(const Chart *chart, const Outline *outlines, Index count)
{
    Index outer = 0;
    for (Index i = 1; i < count && !outlines[0].is_on_seam; i++)
        if (fabs(outlines[i].area) > fabs(outlines[outer].area))
            outer = i;
    const Outline *around = &outlines[outer];
    for (Index i = 0; i < count && !around->is_on_seam; i++) {
        double u = nearest_period(outlines[i].middle.x, around->middle.x, chart->periods.x);
        double v = nearest_period(outlines[i].middle.y, around->middle.y, chart->periods.y);
        bool is_outside = 2 * fabs(u - around->middle.x) > around->size.x ||
                          2 * fabs(v - around->middle.y) > around->size.y;
        if (is_outside && has_no_border(chart))
            return NO_INDEX;
    }
    return outer;
}

Orientation boundaries_orient(Job *job, const Surface *surface, Patch window, Boundary *boundaries,
                              Index count, bool are_directed)
{
    Chart chart = make_chart(arena_open(job), surface, window);
    Outline *outlines = NEW(chart.arena, Outline, count);
    const Outline *rims[2] = {NULL, NULL};
    bool is_certain = true;
    for (Index i = 0; i < count; i++) {
        outlines[i] = trace(&chart, &boundaries[i]);
        is_certain &= !goes_round(&outlines[i]) && !outlines[i].is_on_seam;
        if (fabs(outlines[i].turns.x) + fabs(outlines[i].turns.y) == 2 && turn_last_rim(&boundaries[i]))
            outlines[i] = trace(&chart, &boundaries[i]);
        if (goes_round(&outlines[i]))
            rims[rims[0] != NULL] = &outlines[i];
    }
    Index outer = find_outer(&chart, outlines, count);
    bool is_whole = has_no_border(&chart), stays = are_directed && is_whole, is_guess = false;
    for (Index i = 0; i < count && !stays; i++) {
        const Outline *outline = &outlines[i], *hole = count > 1 ? &outlines[i == 0] : NULL;
        bool is_backward = goes_round(outline)
                               ? rim_is_backward(&chart, outline, rims[rims[0] == outline], hole)
                           : outline->is_on_seam ? lune_is_backward(&chart, outline, hole)
                                                 : (outline->area > 0) != (i == outer && !rims[0]);
        if (is_backward != chart.swapped)
            boundary_reverse(&boundaries[i]);
        /* A lune that runs clockwise within the window may be meant to cross the seam. */
        is_guess |= goes_round(outline) ||
                    (outline->meridian.count && (outline->is_on_seam || is_backward != chart.swapped));
    }
    arena_close(chart.arena);
    is_guess &= is_whole && count == 1;
    return (Orientation){is_certain && !stays && !is_guess, is_guess, chart.deviation};
}
