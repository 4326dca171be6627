#include "geom/approximate.h"

#include "base/job.h"

/* Enough to see the shape of a full turn, and odd so that no symmetry hides an error at a midpoint. */
enum { FIRST_SPANS = 7 };
/* A span is halved at most this often: a jump in the function never comes within tolerance. */
enum { MOST_ROUNDS = 14 };

/* Errors change slowly across a surface, so this many steps across it find them. */
enum { CHECKED_LINES = FIRST_SPANS };

static DoubleArray even_parameters(Arena *arena, Interval range)
{
    DoubleArray parameters = {0};
    for (Index i = 0; i < FIRST_SPANS; i++)
        PUSH(arena, parameters, interval_at(range, (double)i / FIRST_SPANS));
    PUSH(arena, parameters, range.high);
    return parameters;
}

static double midway(const DoubleArray *parameters, Index span)
{
    return (parameters->items[span] + parameters->items[span + 1]) / 2;
}

/* Halves the spans whose error is too large. False if there is none, or no room. */
static bool refine(Arena *arena, DoubleArray *parameters, const double *errors, double tolerance, Index limit)
{
    DoubleArray finer = {0};
    for (Index i = 0; i + 1 < parameters->count; i++) {
        double middle = midway(parameters, i);
        PUSH(arena, finer, parameters->items[i]);
        if (errors[i] > tolerance && middle > parameters->items[i] && middle < parameters->items[i + 1])
            PUSH(arena, finer, middle);
    }
    PUSH(arena, finer, LAST(*parameters));
    if (finer.count == parameters->count || finer.count > limit)
        return false;
    *parameters = finer;
    return true;
}

static const Curve *curve_through(Arena *arena, CurveFunction *function, const void *user,
                                  const DoubleArray *parameters)
{
    Vec3 *points = NEW(arena, Vec3, parameters->count);
    for (Index i = 0; i < parameters->count; i++) {
        points[i] = function(parameters->items[i], user);
        if (!vec3_is_finite(points[i]))
            return NULL;
    }
    return curve_interpolate(arena, points, parameters->items, parameters->count);
}

const Curve *curve_approximate(Arena *arena, CurveFunction *function, const void *user, Interval range,
                               double tolerance, double *error)
{
    Arena *scratch = arena_open(arena_job(arena));
    DoubleArray parameters = even_parameters(scratch, range);
    for (Index round = 0;; round++) {
        const Curve *curve = curve_through(scratch, function, user, &parameters);
        double *errors = NEW(scratch, double, parameters.count);
        *error = 0;
        for (Index i = 0; curve && i + 1 < parameters.count; i++) {
            double t = midway(&parameters, i);
            errors[i] = vec3_distance(curve_point(curve, t), function(t, user));
            *error = max2(*error, errors[i]);
        }
        if (round == MOST_ROUNDS ||
            !refine(scratch, &parameters, errors, tolerance, APPROXIMATE_CURVE_POINTS))
            break;
    }
    const Curve *curve = curve_through(arena, function, user, &parameters);
    arena_close(scratch);
    return curve;
}

typedef struct {
    SurfaceFunction *function;
    const void *user;
    DoubleArray u, v;
    const Vec3 *points; /* points[i * v.count + j] */
} Grid;

/* Takes what it can from the coarser grid that this one refines. False if a point is not finite. */
static bool fill_grid(Arena *arena, Grid *grid, const Grid *coarse)
{
    Vec3 *points = arena_alloc_unzeroed(arena, (size_t)grid->u.count * grid->v.count, sizeof *points);
    grid->points = points;
    for (Index i = 0, row = 0; i < grid->u.count; i++) {
        bool has_row = row < coarse->u.count && coarse->u.items[row] == grid->u.items[i];
        for (Index j = 0, column = 0; j < grid->v.count; j++, points++) {
            if (has_row && column < coarse->v.count && coarse->v.items[column] == grid->v.items[j])
                *points = coarse->points[row * coarse->v.count + column++];
            else
                *points = grid->function((Vec2){grid->u.items[i], grid->v.items[j]}, grid->user);
            if (!vec3_is_finite(*points))
                return false;
        }
        row += has_row;
    }
    return true;
}

static KnotVector copy_knots(Arena *arena, KnotVector basis)
{
    basis.knots = arena_copy(arena, basis.knots, basis.count + basis.degree + 1, sizeof(double));
    return basis;
}

/* Interpolates each row, and then each column of the rows' control points. */
static const Surface *surface_through(Arena *scratch, const Grid *grid)
{
    Vec3 *line = NEW(scratch, Vec3, grid->u.count);
    SplineCurve *rows = NEW(scratch, SplineCurve, grid->u.count);
    for (Index i = 0; i < grid->u.count; i++)
        rows[i] = curve_interpolate(scratch, grid->points + i * grid->v.count, grid->v.items, grid->v.count)
                      ->spline;
    SplineSurface spline = {.v = rows[0].basis};
    Vec3 *net = NULL;
    for (Index j = 0; j < spline.v.count; j++) {
        for (Index i = 0; i < grid->u.count; i++)
            line[i] = rows[i].points[j];
        SplineCurve column = curve_interpolate(scratch, line, grid->u.items, grid->u.count)->spline;
        if (!net) {
            spline.u = column.basis;
            net = NEW(scratch, Vec3, (size_t)spline.u.count * spline.v.count);
        }
        for (Index i = 0; i < spline.u.count; i++)
            net[i * spline.v.count + j] = column.points[i];
    }
    spline.points = net;
    return surface_new_spline(scratch, spline);
}

/* For each span one way, the largest error along some of the grid's lines that run that way. */
static double *span_errors(Arena *arena, const Grid *grid, const Surface *surface, bool along_u,
                           double *worst)
{
    const DoubleArray *along = along_u ? &grid->u : &grid->v, *across = along_u ? &grid->v : &grid->u;
    double *errors = NEW(arena, double, along->count);
    for (Index i = 0; i + 1 < along->count; i++) {
        for (Index j = 0; j <= CHECKED_LINES; j++) {
            double middle = midway(along, i), line = across->items[j * (across->count - 1) / CHECKED_LINES];
            Vec2 uv = along_u ? (Vec2){middle, line} : (Vec2){line, middle};
            errors[i] =
                max2(errors[i], vec3_distance(surface_point(surface, uv), grid->function(uv, grid->user)));
        }
        *worst = max2(*worst, errors[i]);
    }
    return errors;
}

static const Surface *copy_surface(Arena *arena, SplineSurface spline)
{
    spline.u = copy_knots(arena, spline.u);
    spline.v = copy_knots(arena, spline.v);
    spline.points = arena_copy(arena, spline.points, (size_t)spline.u.count * spline.v.count, sizeof(Vec3));
    return surface_new_spline(arena, spline);
}

const Surface *surface_approximate(Arena *arena, SurfaceFunction *function, const void *user, Patch patch,
                                   double tolerance, double *error)
{
    Arena *scratch = arena_open(arena_job(arena));
    Grid grid = {function, user, even_parameters(scratch, patch.u), even_parameters(scratch, patch.v), NULL},
         coarse = {0};
    const Surface *result = NULL;
    *error = 0;
    for (Index round = 0; !result && fill_grid(scratch, &grid, &coarse); round++) {
        const Surface *surface = surface_through(scratch, &grid);
        *error = 0;
        const double *u_errors = span_errors(scratch, &grid, surface, true, error);
        const double *v_errors = span_errors(scratch, &grid, surface, false, error);
        coarse = grid;
        bool finer_u = refine(scratch, &grid.u, u_errors, tolerance, APPROXIMATE_SURFACE_POINTS);
        bool finer_v = refine(scratch, &grid.v, v_errors, tolerance, APPROXIMATE_SURFACE_POINTS);
        if (round == MOST_ROUNDS || (!finer_u && !finer_v))
            result = copy_surface(arena, surface->spline);
    }
    arena_close(scratch);
    return result;
}
