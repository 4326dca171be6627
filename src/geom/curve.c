/* Making and evaluating curves. */
#include "geom/spline_basis.h"
#include "geom/tolerance.h"

/* Keeps cosh far from overflow. */
#define HYPERBOLA_PARAMETER_LIMIT 40.0

Curve *curve_new_line(Arena *arena, Vec3 origin, Vec3 direction)
{
    return curve_new_conic(arena, CURVE_LINE, frame_make(origin, direction, (Vec3){0}), 0, 0);
}

Curve *curve_new_conic(Arena *arena, CurveKind kind, Frame frame, double radius, double minor_radius)
{
    Curve *curve = NEW(arena, Curve, 1);
    curve->kind = kind;
    curve->frame = frame;
    curve->radius = radius;
    curve->minor_radius = kind == CURVE_CIRCLE ? radius : minor_radius;
    return curve;
}

static bool ends_meet(const SplineCurve *spline)
{
    Interval domain = knot_domain(&spline->basis);
    Vec3 start = spline_curve_point(spline, domain.low);
    double gap = vec3_distance(start, spline_curve_point(spline, domain.high));
    return gap < GAP_LIMIT &&
           gap < CLOSURE_SHARE * vec3_distance(start, spline->points[spline->basis.count / 2]);
}

Curve *curve_new_spline(Arena *arena, SplineCurve spline)
{
    Curve *curve = NEW(arena, Curve, 1);
    curve->kind = CURVE_SPLINE;
    curve->spline = spline;
    curve->is_closed = !spline_curve_fault(&spline) && ends_meet(&spline);
    return curve;
}

Curve *curve_new_polyline(Arena *arena, const Vec3 *points, Index count)
{
    SplineCurve spline = {.basis = knot_vector_implied(arena, SPLINE_QUASI_UNIFORM, 1, count),
                          .points = arena_copy(arena, points, count, sizeof *points)};
    return curve_new_spline(arena, spline);
}

CurvePiece curve_segment(Arena *arena, Vec3 from, Vec3 to)
{
    double length = vec3_distance(from, to);
    Vec3 direction = length > 0 ? vec3_sub(to, from) : (Vec3){1, 0, 0};
    return (CurvePiece){curve_new_line(arena, from, direction), {0, length}};
}

const char *curve_fault(const Curve *curve)
{
    if (curve->kind == CURVE_SPLINE)
        return spline_curve_fault(&curve->spline);
    if (!(vec3_length(curve->frame.origin) < COORDINATE_LIMIT))
        return "its place is out of range";
    if (!(vec3_length(curve->frame.z) > 0.5))
        return "its direction has no length";
    if (curve->kind == CURVE_LINE)
        return NULL;
    bool has_minor = curve->kind == CURVE_ELLIPSE || curve->kind == CURVE_HYPERBOLA;
    double radius = curve->kind == CURVE_PARABOLA ? fabs(curve->radius) : curve->radius;
    double minor_radius = has_minor ? curve->minor_radius : radius;
    if (!(radius >= SMALLEST_RADIUS && minor_radius >= SMALLEST_RADIUS))
        return "its radius is not positive";
    return max2(radius, minor_radius) < COORDINATE_LIMIT ? NULL : "its radius is out of range";
}

const char *curve_kind_name(CurveKind kind)
{
    static const char *const names[] = {"line", "circle", "ellipse", "hyperbola", "parabola", "spline"};
    return names[kind];
}

static inline Vec3 in_plane(const Frame *frame, double x, double y)
{
    return vec3_add_scaled(vec3_scale(frame->x, x), frame->y, y);
}

CurvePoint curve_evaluate(const Curve *curve, double t)
{
    const Frame *frame = &curve->frame;
    switch (curve->kind) {
    case CURVE_LINE:
        return (CurvePoint){.point = vec3_add_scaled(frame->origin, frame->z, t), .first = frame->z};
    case CURVE_CIRCLE:
    case CURVE_ELLIPSE: {
        double a = curve->radius, b = curve->kind == CURVE_CIRCLE ? a : curve->minor_radius;
        double cosine = cos(t), sine = sin(t);
        Vec3 arm = in_plane(frame, a * cosine, b * sine);
        return (CurvePoint){vec3_add(frame->origin, arm), in_plane(frame, -a * sine, b * cosine),
                            vec3_negate(arm)};
    }
    case CURVE_HYPERBOLA: {
        t = clamp(t, -HYPERBOLA_PARAMETER_LIMIT, HYPERBOLA_PARAMETER_LIMIT);
        double a = curve->radius, b = curve->minor_radius, cosine = cosh(t), sine = sinh(t);
        Vec3 arm = in_plane(frame, a * cosine, b * sine);
        return (CurvePoint){vec3_add(frame->origin, arm), in_plane(frame, a * sine, b * cosine), arm};
    }
    case CURVE_PARABOLA: {
        double a = curve->radius;
        return (CurvePoint){vec3_add(frame->origin, in_plane(frame, a * t * t, 2 * a * t)),
                            in_plane(frame, 2 * a * t, 2 * a), in_plane(frame, 2 * a, 0)};
    }
    default:
        return spline_curve_evaluate(&curve->spline, knot_wrap(&curve->spline.basis, curve->is_closed, t));
    }
}

Vec3 curve_point(const Curve *curve, double t)
{
    if (curve->kind == CURVE_LINE)
        return vec3_add_scaled(curve->frame.origin, curve->frame.z, t);
    if (curve->kind == CURVE_SPLINE)
        return spline_curve_point(&curve->spline, knot_wrap(&curve->spline.basis, curve->is_closed, t));
    return curve_evaluate(curve, t).point;
}

Vec3 curve_derivative(const Curve *curve, double t)
{
    return curve_evaluate(curve, t).first;
}

Interval curve_domain(const Curve *curve)
{
    if (curve->kind == CURVE_SPLINE)
        return knot_domain(&curve->spline.basis);
    if (curve->kind == CURVE_CIRCLE || curve->kind == CURVE_ELLIPSE)
        return (Interval){0, TWO_PI};
    return (Interval){-HUGE_VAL, HUGE_VAL};
}

double curve_period(const Curve *curve)
{
    if (curve->kind == CURVE_SPLINE)
        return curve->is_closed ? interval_length(curve_domain(curve)) : 0;
    return curve->kind == CURVE_CIRCLE || curve->kind == CURVE_ELLIPSE ? TWO_PI : 0;
}

double curve_next_break(const Curve *curve, double t)
{
    double next = HUGE_VAL;
    if (curve->kind == CURVE_SPLINE)
        return knot_next_break(&curve->spline.basis, curve->is_closed, t);
    if (curve->kind == CURVE_CIRCLE || curve->kind == CURVE_ELLIPSE)
        next = t + QUARTER_TURN_STEP;
    else if (curve->kind != CURVE_LINE)
        next = t + 0.5 * (1 + fabs(t)); /* both flatten as they leave their vertex */
    return next > t ? next : HUGE_VAL;
}
