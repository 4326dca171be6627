/* The domain, poles, normals and curvature of surfaces. */
#include "geom/spline_basis.h"
#include "geom/tolerance.h"

/* A side of a spline is a pole if it is shorter than this share of the surface's width at its middle. */
#define POLE_SHARE 1e-4
/* Derivatives that are this small against each other, or this near to parallel, give no normal. */
#define SINGULAR_RATIO 1e-9
/* The share of the domain over which normals are differenced for curvature. */
#define CURVATURE_SHARE 1e-5

static const Interval ENDLESS = {-HUGE_VAL, HUGE_VAL};

static bool torus_meets_axis(const Surface *torus)
{
    return torus->radius <= torus->minor_radius * (1 + ANGLE_TOLERANCE * ANGLE_TOLERANCE);
}

static bool is_lemon(const Surface *torus)
{
    return torus->is_inner_sheet && torus->radius < torus->minor_radius;
}

static Interval torus_range(const Surface *torus)
{
    if (!torus_meets_axis(torus))
        return (Interval){0, TWO_PI};
    double at_axis = acos(max2(-torus->radius / torus->minor_radius, -1));
    return is_lemon(torus) ? (Interval){at_axis, TWO_PI - at_axis} : (Interval){-at_axis, at_axis};
}

void surface_domain(const Surface *surface, Interval *u, Interval *v)
{
    *u = surface->kind == SURFACE_PLANE ? ENDLESS : (Interval){0, TWO_PI};
    *v = ENDLESS;
    switch (surface->kind) {
    case SURFACE_CONE:
        v->low = -surface->radius / tan(surface->half_angle);
        break;
    case SURFACE_SPHERE:
        *v = (Interval){-PI / 2, PI / 2};
        break;
    case SURFACE_TORUS:
        *v = torus_range(surface);
        break;
    case SURFACE_EXTRUSION:
        *u = curve_domain(surface->profile);
        break;
    case SURFACE_REVOLUTION:
        *v = curve_domain(surface->profile);
        break;
    case SURFACE_OFFSET:
        surface_domain(surface->basis, u, v);
        break;
    case SURFACE_SPLINE:
        *u = knot_domain(&surface->spline.u);
        *v = knot_domain(&surface->spline.v);
        break;
    default:
        break;
    }
}

Vec2 surface_periods(const Surface *surface)
{
    switch (surface->kind) {
    case SURFACE_PLANE:
        return (Vec2){0, 0};
    case SURFACE_TORUS:
        return (Vec2){TWO_PI, torus_meets_axis(surface) ? 0 : TWO_PI};
    case SURFACE_EXTRUSION:
        return (Vec2){curve_period(surface->profile), 0};
    case SURFACE_REVOLUTION:
        return (Vec2){TWO_PI, curve_period(surface->profile)};
    case SURFACE_OFFSET:
        return surface_periods(surface->basis);
    case SURFACE_SPLINE:
        return (Vec2){surface->closed_u ? interval_length(knot_domain(&surface->spline.u)) : 0,
                      surface->closed_v ? interval_length(knot_domain(&surface->spline.v)) : 0};
    default:
        return (Vec2){TWO_PI, 0};
    }
}

static double isoline_size(const Surface *surface, Along fixed, double value, Interval across)
{
    Vec3 start = surface_point(surface, uv_make(fixed, value, across.low));
    return max2(
        vec3_distance(start, surface_point(surface, uv_make(fixed, value, interval_at(across, 0.4)))),
        vec3_distance(start, surface_point(surface, uv_make(fixed, value, interval_at(across, 0.8)))));
}

static bool side_is_pole(const Surface *surface, const Patch *domain, Along fixed, double value)
{
    if (!isfinite(value))
        return false;
    if (surface_is_analytic(surface))
        return true;
    Interval across = patch_range(domain, along_other(fixed)), range = patch_range(domain, fixed);
    if (!isfinite(interval_length(across)))
        return false;
    double size = isoline_size(surface, fixed, value, across);
    return size < GAP_LIMIT &&
           size < POLE_SHARE * isoline_size(surface, fixed, interval_at(range, 0.5), across);
}

/* Where an endless line, turned about an axis, crosses it. */
static Index line_revolution_poles(const Surface *surface, Pole *poles)
{
    const Frame *line = &surface->profile->frame;
    Vec3 arm = vec3_reject(vec3_sub(line->origin, surface->frame.origin), surface->frame.z);
    Vec3 slope = vec3_reject(line->z, surface->frame.z);
    if (vec3_length(slope) < ANGLE_TOLERANCE)
        return 0;
    double t = -vec3_dot(arm, slope) / vec3_dot(slope, slope);
    if (vec3_length(vec3_add_scaled(arm, slope, t)) > RECOVERY_TOLERANCE)
        return 0;
    poles[0] = (Pole){curve_point(surface->profile, t), ALONG_V, t, false};
    poles[1] = (Pole){poles[0].point, ALONG_V, t, true};
    return 2;
}

Index surface_poles(const Surface *surface, Pole poles[SURFACE_MOST_POLES])
{
    if (surface->kind == SURFACE_PLANE || surface->kind == SURFACE_CYLINDER ||
        surface->kind == SURFACE_EXTRUSION)
        return 0;
    if (surface->kind == SURFACE_REVOLUTION && surface->profile->kind == CURVE_LINE)
        return line_revolution_poles(surface, poles);
    Patch domain;
    surface_domain(surface, &domain.u, &domain.v);
    Vec2 periods = surface_periods(surface);
    Index count = 0;
    for (int side = 0; side < SURFACE_MOST_POLES; side++) {
        Along fixed = side < 2 ? ALONG_V : ALONG_U;
        Interval range = patch_range(&domain, fixed);
        double value = side % 2 ? range.high : range.low;
        if (uv_get(periods, fixed) > 0 || !side_is_pole(surface, &domain, fixed, value))
            continue;
        Vec2 uv = uv_make(fixed, value, patch_range(&domain, along_other(fixed)).low);
        poles[count++] = (Pole){surface_point(surface, uv), fixed, value, side % 2};
    }
    return count;
}

/* The curve that gives the surface its shape along one parameter, or NULL. */
static const Curve *profile_along(const Surface *surface, Along along)
{
    return surface->kind == (along == ALONG_U ? SURFACE_EXTRUSION : SURFACE_REVOLUTION) ? surface->profile
                                                                                        : NULL;
}

static bool is_straight_along(const Surface *surface, Along along)
{
    return surface->kind == SURFACE_PLANE ||
           (along == ALONG_V && (surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_CONE ||
                                 surface->kind == SURFACE_EXTRUSION));
}

double surface_next_break(const Surface *surface, Along along, double t)
{
    if (surface->kind == SURFACE_OFFSET)
        return surface_next_break(surface->basis, along, t);
    if (surface->kind == SURFACE_SPLINE)
        return along == ALONG_U ? knot_next_break(&surface->spline.u, surface->closed_u, t)
                                : knot_next_break(&surface->spline.v, surface->closed_v, t);
    if (profile_along(surface, along))
        return curve_next_break(surface->profile, t);
    return is_straight_along(surface, along) || !(t + QUARTER_TURN_STEP > t) ? HUGE_VAL
                                                                             : t + QUARTER_TURN_STEP;
}

Index surface_degree(const Surface *surface, Along along)
{
    enum { CONIC_DEGREE = 4 };
    if (surface->kind == SURFACE_OFFSET)
        return surface_degree(surface->basis, along) + !is_straight_along(surface->basis, along);
    if (surface->kind == SURFACE_SPLINE) {
        Index degree = along == ALONG_U ? surface->spline.u.degree : surface->spline.v.degree;
        return degree + (surface->spline.weights && degree > 1);
    }
    const Curve *profile = profile_along(surface, along);
    if (profile && profile->kind == CURVE_SPLINE)
        return profile->spline.basis.degree + (profile->spline.weights != NULL);
    return (profile ? profile->kind == CURVE_LINE : is_straight_along(surface, along)) ? 1 : CONIC_DEGREE;
}

static double finite_length(Interval range)
{
    return isfinite(interval_length(range)) ? interval_length(range) : 1;
}

/* Where the derivatives give no normal, it is taken from a little way towards the middle of the domain. */
static Vec3 freeform_normal(const Surface *surface, Vec2 uv)
{
    Patch domain;
    surface_domain(surface, &domain.u, &domain.v);
    Vec2 size = {finite_length(domain.u), finite_length(domain.v)};
    Vec2 inward = {uv.x > interval_at(domain.u, 0.5) ? -size.x : size.x,
                   uv.y > interval_at(domain.v, 0.5) ? -size.y : size.y};
    static const double shares[] = {0, 1e-7, 1e-5, 1e-3, 1e-1};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        SurfacePoint at = surface_evaluate(surface, vec2_add_scaled(uv, inward, shares[i]));
        Vec3 du = vec3_scale(at.du, size.x), dv = vec3_scale(at.dv, size.y), normal = vec3_cross(du, dv);
        double length = vec3_length(normal);
        if (length > SINGULAR_RATIO * (vec3_dot(du, du) + vec3_dot(dv, dv)))
            return vec3_scale(normal, 1 / length);
    }
    return (Vec3){0, 0, 1};
}

Vec3 surface_normal(const Surface *surface, Vec2 uv)
{
    if (surface->kind == SURFACE_PLANE)
        return surface->frame.z;
    if (surface->kind == SURFACE_OFFSET)
        return surface_normal(surface->basis, uv);
    if (!surface_is_analytic(surface))
        return freeform_normal(surface, uv);
    Vec2 tilt = {1, 0};
    if (surface->kind != SURFACE_CYLINDER) {
        double latitude = surface->kind == SURFACE_CONE ? -surface->half_angle : uv.y;
        tilt = (Vec2){cos(latitude), sin(latitude)};
    }
    if (surface->kind == SURFACE_TORUS && is_lemon(surface))
        tilt = vec2_negate(tilt);
    return frame_direction(&surface->frame, (Vec3){tilt.x * cos(uv.x), tilt.x * sin(uv.x), tilt.y});
}

/* Clear of the axis, and of a torus's own crossing, it needs no angles. */
Vec3 surface_normal_near(const Surface *surface, Vec3 point)
{
    const Frame *frame = &surface->frame;
    if (surface->kind == SURFACE_PLANE)
        return frame->z;
    Vec3 local = frame_local_point(frame, point);
    double radius = vec2_length((Vec2){local.x, local.y});
    Vec2 tilt = {1, 0};
    if (surface->kind == SURFACE_CONE)
        tilt = (Vec2){cos(surface->half_angle), -sin(surface->half_angle)};
    else if (surface->kind != SURFACE_CYLINDER)
        tilt = vec2_unit((Vec2){surface->kind == SURFACE_TORUS ? radius - surface->radius : radius, local.z});
    if (radius < LENGTH_EPSILON || vec2_dot(tilt, tilt) == 0 ||
        (surface->kind == SURFACE_TORUS && torus_meets_axis(surface)))
        return surface_normal(surface, surface_invert(surface, point, NULL));
    return frame_direction(frame, (Vec3){tilt.x * local.x / radius, tilt.x * local.y / radius, tilt.y});
}

/* The principal curvatures along u and v of an analytic surface. */
static Vec2 analytic_curvatures(const Surface *surface, Vec2 uv)
{
    switch (surface->kind) {
    case SURFACE_CYLINDER:
        return (Vec2){1 / surface->radius, 0};
    case SURFACE_CONE: {
        double radius = surface->radius + uv.y * tan(surface->half_angle);
        return (Vec2){cos(surface->half_angle) / max2(radius, LENGTH_EPSILON), 0};
    }
    case SURFACE_SPHERE:
        return (Vec2){1 / surface->radius, 1 / surface->radius};
    case SURFACE_TORUS: {
        double radius = fabs(surface->radius + surface->minor_radius * cos(uv.y));
        return (Vec2){cos(uv.y) / max2(radius, LENGTH_EPSILON),
                      (is_lemon(surface) ? -1 : 1) / surface->minor_radius};
    }
    default:
        return (Vec2){0, 0};
    }
}

static Vec2 within_domain(const Patch *domain, Vec2 periods, Vec2 uv)
{
    return (Vec2){periods.x > 0 ? uv.x : clamp(uv.x, domain->u.low, domain->u.high),
                  periods.y > 0 ? uv.y : clamp(uv.y, domain->v.low, domain->v.high)};
}

static double freeform_curvature(const Surface *surface, Vec2 uv, const SurfacePoint *at, Vec3 direction)
{
    Patch domain;
    surface_domain(surface, &domain.u, &domain.v);
    Vec2 step = surface_step(at, direction);
    double reach = fabs(step.x) / finite_length(domain.u) + fabs(step.y) / finite_length(domain.v);
    if (!(reach > 0))
        return 0;
    step = vec2_scale(step, CURVATURE_SHARE / reach);
    Vec2 periods = surface_periods(surface);
    Vec2 behind = within_domain(&domain, periods, vec2_sub(uv, step));
    Vec2 ahead = within_domain(&domain, periods, vec2_add(uv, step));
    Vec3 move = vec3_sub(surface_point(surface, ahead), surface_point(surface, behind));
    Vec3 turn = vec3_sub(surface_normal(surface, ahead), surface_normal(surface, behind));
    return vec3_dot(move, move) > 0 ? vec3_dot(turn, move) / vec3_dot(move, move) : 0;
}

double surface_curvature(const Surface *surface, Vec2 uv, Vec3 direction)
{
    if (surface->kind == SURFACE_PLANE)
        return 0;
    SurfacePoint at = surface_evaluate(surface, uv);
    if (!surface_is_analytic(surface))
        return freeform_curvature(surface, uv, &at, direction);
    Vec2 principal = analytic_curvatures(surface, uv);
    double along_v = vec3_dot(vec3_unit(direction), vec3_unit(at.dv));
    return principal.x + (principal.y - principal.x) * along_v * along_v;
}

Interval surface_curvature_range(const Surface *surface, Vec2 uv)
{
    if (surface_is_analytic(surface)) {
        Vec2 principal = analytic_curvatures(surface, uv);
        return (Interval){min2(principal.x, principal.y), max2(principal.x, principal.y)};
    }
    /* By Euler's formula, three directions give all the others. */
    SurfacePoint at = surface_evaluate(surface, uv);
    Frame tangent = frame_make(at.point, surface_normal(surface, uv), at.du);
    double first = freeform_curvature(surface, uv, &at, tangent.x);
    double mean = (first + freeform_curvature(surface, uv, &at, tangent.y)) / 2;
    double twist = freeform_curvature(surface, uv, &at, vec3_add(tangent.x, tangent.y)) - mean;
    double spread = hypot(first - mean, twist);
    return (Interval){mean - spread, mean + spread};
}
