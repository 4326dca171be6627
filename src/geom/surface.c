/* Making and evaluating surfaces. */
#include "geom/spline_basis.h"
#include "geom/tolerance.h"

enum { CLOSURE_SAMPLES = 5 };

/* The share of the domain over which an offset's normal is differenced. */
#define DIFFERENCE_SHARE 1e-7
/* Derivatives that are further than this from vanishing or being parallel give a sound normal. */
#define REGULAR_RATIO 1e-6

static Surface *new_surface(Arena *arena, SurfaceKind kind, Frame frame, double radius)
{
    Surface *surface = NEW(arena, Surface, 1);
    surface->kind = kind;
    surface->frame = frame;
    surface->radius = radius;
    return surface;
}

Surface *surface_new_plane(Arena *arena, Frame frame)
{
    return new_surface(arena, SURFACE_PLANE, frame, 0);
}

Surface *surface_new_cylinder(Arena *arena, Frame frame, double radius)
{
    return new_surface(arena, SURFACE_CYLINDER, frame, radius);
}

Surface *surface_new_cone(Arena *arena, Frame frame, double radius, double half_angle)
{
    Surface *surface = new_surface(arena, SURFACE_CONE, frame, radius);
    surface->half_angle = half_angle;
    return surface;
}

Surface *surface_new_sphere(Arena *arena, Frame frame, double radius)
{
    return new_surface(arena, SURFACE_SPHERE, frame, radius);
}

Surface *surface_new_torus(Arena *arena, Frame frame, double radius, double minor_radius)
{
    Surface *surface = new_surface(arena, SURFACE_TORUS, frame, radius);
    surface->minor_radius = minor_radius;
    return surface;
}

Surface *surface_new_extrusion(Arena *arena, const Curve *profile, Vec3 direction)
{
    Surface *surface = new_surface(arena, SURFACE_EXTRUSION, frame_make((Vec3){0}, direction, (Vec3){0}), 0);
    surface->profile = profile;
    return surface;
}

Surface *surface_new_revolution(Arena *arena, const Curve *profile, Vec3 origin, Vec3 axis)
{
    Surface *surface = new_surface(arena, SURFACE_REVOLUTION, frame_make(origin, axis, (Vec3){0}), 0);
    surface->profile = profile;
    return surface;
}

Surface *surface_new_offset(Arena *arena, const Surface *basis, double distance)
{
    Surface *surface = NEW(arena, Surface, 1);
    bool is_nested = basis->kind == SURFACE_OFFSET;
    surface->kind = SURFACE_OFFSET;
    surface->basis = is_nested ? basis->basis : basis;
    surface->distance = is_nested ? basis->distance + distance : distance;
    return surface;
}

static bool sides_meet(const SplineSurface *spline, Along along)
{
    Patch domain = {knot_domain(&spline->u), knot_domain(&spline->v)};
    Interval range = patch_range(&domain, along), across = patch_range(&domain, along_other(along));
    double widest_gap = 0, size = 0;
    for (int i = 0; i < CLOSURE_SAMPLES; i++) {
        double other = interval_at(across, (i + 0.5) / CLOSURE_SAMPLES);
        Vec3 start = spline_surface_evaluate(spline, uv_make(along, range.low, other)).point;
        Vec3 end = spline_surface_evaluate(spline, uv_make(along, range.high, other)).point;
        widest_gap = max2(widest_gap, vec3_distance(start, end));
        if (widest_gap > GAP_LIMIT)
            return false;
        Vec3 middle = spline_surface_evaluate(spline, uv_make(along, interval_at(range, 0.5), other)).point;
        size = max2(size, vec3_distance(start, middle));
    }
    /* Surfaces are fitted more loosely than curves. */
    return widest_gap < 10 * CLOSURE_SHARE * size;
}

Surface *surface_new_spline(Arena *arena, SplineSurface spline)
{
    Surface *surface = NEW(arena, Surface, 1);
    surface->kind = SURFACE_SPLINE;
    surface->spline = spline;
    if (!spline_surface_fault(&spline)) {
        surface->closed_u = sides_meet(&spline, ALONG_U);
        surface->closed_v = sides_meet(&spline, ALONG_V);
    }
    return surface;
}

static const char *radius_fault(double radius, bool may_be_zero)
{
    if (!(radius >= (may_be_zero ? 0 : SMALLEST_RADIUS)))
        return "its radius is not positive";
    return radius < COORDINATE_LIMIT ? NULL : "its radius is out of range";
}

const char *surface_fault(const Surface *surface)
{
    if (surface->kind == SURFACE_SPLINE)
        return spline_surface_fault(&surface->spline);
    if (surface->kind == SURFACE_OFFSET)
        return fabs(surface->distance) < COORDINATE_LIMIT ? surface_fault(surface->basis)
                                                          : "its distance is out of range";
    if (!(vec3_length(surface->frame.origin) < COORDINATE_LIMIT))
        return "its place is out of range";
    if (!(vec3_length(surface->frame.z) > 0.5))
        return "its direction has no length";
    switch (surface->kind) {
    case SURFACE_PLANE:
        return NULL;
    case SURFACE_CONE:
        return surface->half_angle > 0 && surface->half_angle < PI / 2
                   ? radius_fault(surface->radius, true)
                   : "its half angle is not between 0 and 90 degrees";
    case SURFACE_TORUS: {
        const char *fault = radius_fault(surface->radius, true);
        return fault ? fault : radius_fault(surface->minor_radius, false);
    }
    case SURFACE_EXTRUSION:
    case SURFACE_REVOLUTION:
        return curve_fault(surface->profile);
    default:
        return radius_fault(surface->radius, false);
    }
}

const char *surface_kind_name(SurfaceKind kind)
{
    static const char *const names[] = {"plane",     "cylinder",   "cone",   "sphere", "torus",
                                        "extrusion", "revolution", "offset", "spline"};
    return names[kind];
}

/* `meridian` is the radius and the height, and `slope` their derivatives by v. */
static inline SurfacePoint turn_meridian(const Frame *frame, double u, Vec2 meridian, Vec2 slope)
{
    double cosine = cos(u), sine = sin(u);
    Vec3 out = vec3_add_scaled(vec3_scale(frame->x, cosine), frame->y, sine);
    Vec3 round = vec3_add_scaled(vec3_scale(frame->y, cosine), frame->x, -sine);
    return (SurfacePoint){
        vec3_add_scaled(vec3_add_scaled(frame->origin, out, meridian.x), frame->z, meridian.y),
        vec3_scale(round, meridian.x), vec3_add_scaled(vec3_scale(out, slope.x), frame->z, slope.y)};
}

static SurfacePoint evaluate_round(const Surface *surface, Vec2 uv)
{
    bool is_torus = surface->kind == SURFACE_TORUS;
    double tube = is_torus ? surface->minor_radius : surface->radius;
    Vec2 arm = {tube * cos(uv.y), tube * sin(uv.y)};
    return turn_meridian(&surface->frame, uv.x, (Vec2){arm.x + (is_torus ? surface->radius : 0), arm.y},
                         vec2_left(arm));
}

static inline Vec3 turn_about(Vec3 vector, Vec3 axis, double cosine, double sine)
{
    return vec3_add_scaled(vec3_add_scaled(vector, vec3_reject(vector, axis), cosine - 1),
                           vec3_cross(axis, vector), sine);
}

static SurfacePoint evaluate_revolution(const Surface *surface, Vec2 uv)
{
    CurvePoint at = curve_evaluate(surface->profile, uv.y);
    Vec3 axis = surface->frame.z;
    double cosine = cos(uv.x), sine = sin(uv.x);
    Vec3 arm = turn_about(vec3_sub(at.point, surface->frame.origin), axis, cosine, sine);
    return (SurfacePoint){vec3_add(surface->frame.origin, arm), vec3_cross(axis, arm),
                          turn_about(at.first, axis, cosine, sine)};
}

/* A small step towards the middle of the range. */
static double difference_step(double t, Interval range)
{
    double step = DIFFERENCE_SHARE * (isfinite(interval_length(range)) ? interval_length(range) : 1);
    return t > interval_at(range, 0.5) ? -step : step;
}

/* Quicker than surface_normal, where the derivatives are at hand and it is not a pole. */
static Vec3 normal_from(const Surface *surface, Vec2 uv, const SurfacePoint *at)
{
    Vec3 normal = vec3_cross(at->du, at->dv);
    double length = vec3_length(normal);
    if (length > REGULAR_RATIO * (vec3_dot(at->du, at->du) + vec3_dot(at->dv, at->dv)))
        return vec3_scale(normal, 1 / length);
    return surface_normal(surface, uv);
}

static void evaluate_offset_row(const Surface *surface, Along along, double fixed, const double *values,
                                Index count, SurfacePoint *points)
{
    const Surface *basis = surface->basis;
    Patch domain;
    surface_domain(basis, &domain.u, &domain.v);
    double ahead = difference_step(values[0], patch_range(&domain, along));
    double aside = difference_step(fixed, patch_range(&domain, along_other(along)));
    double further[SURFACE_LONGEST_ROW] = {0};
    SurfacePoint before[SURFACE_LONGEST_ROW], beside[SURFACE_LONGEST_ROW];
    for (Index i = 0; i < count; i++)
        further[i] = values[i] + ahead;
    surface_evaluate_row(basis, along, fixed, values, count, points);
    surface_evaluate_row(basis, along, fixed, further, count, before);
    surface_evaluate_row(basis, along, fixed + aside, values, count, beside);
    for (Index i = 0; i < count; i++) {
        Vec3 normal = normal_from(basis, uv_make(along, values[i], fixed), &points[i]);
        Vec3 turn_ahead = vec3_sub(normal_from(basis, uv_make(along, further[i], fixed), &before[i]), normal);
        Vec3 turn_aside =
            vec3_sub(normal_from(basis, uv_make(along, values[i], fixed + aside), &beside[i]), normal);
        Vec3 *first = along == ALONG_U ? &points[i].du : &points[i].dv,
             *second = along == ALONG_U ? &points[i].dv : &points[i].du;
        points[i].point = vec3_add_scaled(points[i].point, normal, surface->distance);
        *first = vec3_add_scaled(*first, turn_ahead, surface->distance / ahead);
        *second = vec3_add_scaled(*second, turn_aside, surface->distance / aside);
    }
}

SurfacePoint surface_evaluate(const Surface *surface, Vec2 uv)
{
    const Frame *frame = &surface->frame;
    switch (surface->kind) {
    case SURFACE_PLANE:
        return (SurfacePoint){vec3_add_scaled(vec3_add_scaled(frame->origin, frame->x, uv.x), frame->y, uv.y),
                              frame->x, frame->y};
    case SURFACE_CYLINDER:
    case SURFACE_CONE: {
        double slope = surface->kind == SURFACE_CONE ? tan(surface->half_angle) : 0;
        return turn_meridian(frame, uv.x, (Vec2){surface->radius + uv.y * slope, uv.y}, (Vec2){slope, 1});
    }
    case SURFACE_SPHERE:
    case SURFACE_TORUS:
        return evaluate_round(surface, uv);
    case SURFACE_EXTRUSION: {
        CurvePoint at = curve_evaluate(surface->profile, uv.x);
        return (SurfacePoint){vec3_add_scaled(at.point, frame->z, uv.y), at.first, frame->z};
    }
    case SURFACE_REVOLUTION:
        return evaluate_revolution(surface, uv);
    case SURFACE_OFFSET: {
        SurfacePoint at;
        evaluate_offset_row(surface, ALONG_U, uv.y, &uv.x, 1, &at);
        return at;
    }
    default:
        return spline_surface_evaluate(&surface->spline,
                                       (Vec2){knot_wrap(&surface->spline.u, surface->closed_u, uv.x),
                                              knot_wrap(&surface->spline.v, surface->closed_v, uv.y)});
    }
}

void surface_evaluate_row(const Surface *surface, Along along, double fixed, const double *values,
                          Index count, SurfacePoint *points)
{
    if (surface->kind == SURFACE_SPLINE) {
        spline_surface_evaluate_row(surface, along, fixed, values, count, points);
        return;
    }
    if (surface->kind == SURFACE_OFFSET) {
        evaluate_offset_row(surface, along, fixed, values, count, points);
        return;
    }
    for (Index i = 0; i < count; i++) {
        if (i > 0 && surface->kind == SURFACE_EXTRUSION && along == ALONG_V) {
            points[i] = points[0];
            points[i].point = vec3_add_scaled(points[0].point, surface->frame.z, values[i] - values[0]);
        } else {
            points[i] = surface_evaluate(surface, uv_make(along, values[i], fixed));
        }
    }
}

Vec3 surface_point(const Surface *surface, Vec2 uv)
{
    if (surface->kind != SURFACE_OFFSET)
        return surface_evaluate(surface, uv).point;
    SurfacePoint at = surface_evaluate(surface->basis, uv);
    return vec3_add_scaled(at.point, normal_from(surface->basis, uv, &at), surface->distance);
}
