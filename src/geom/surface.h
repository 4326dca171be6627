/* Surfaces, with the parameters of ISO 10303-42. Never changed once made. */
#ifndef GEOM_SURFACE_H
#define GEOM_SURFACE_H

#include "geom/curve.h"

/* Below, r(u) is cos u x + sin u y. The natural normal is dS/du x dS/dv. */
typedef enum {
    SURFACE_PLANE,    /* origin + u x + v y */
    SURFACE_CYLINDER, /* origin + radius r(u) + v z */
    SURFACE_CONE,   /* origin + (radius + v tan half_angle) r(u) + v z; radius >= 0, 0 < half_angle < PI/2 */
    SURFACE_SPHERE, /* origin + radius (cos v r(u) + sin v z) */
    SURFACE_TORUS, /* origin + (radius + minor_radius cos v) r(u) + minor_radius sin v z; either may be larger
                    */
    SURFACE_EXTRUSION,  /* profile(u) + v z */
    SURFACE_REVOLUTION, /* profile(v), turned by u about z through origin */
    SURFACE_OFFSET,     /* basis + distance times its unit normal */
    SURFACE_SPLINE
} SurfaceKind;

typedef struct Surface {
    SurfaceKind kind;
    bool closed_u, closed_v; /* of a spline; surface_new_spline sets them */
    SourceId source;
    union {
        struct {
            Frame frame;
            double radius, minor_radius, half_angle;
            bool is_inner_sheet; /* a torus that crosses its axis: the lemon, not the apple */
            const Curve *profile;
        };
        struct {
            const struct Surface *basis;
            double distance;
        };
        SplineSurface spline;
    };
} Surface;

typedef struct {
    Vec3 point, du, dv;
} SurfacePoint;

/* A rectangle of surface parameters. */
typedef struct {
    Interval u, v;
} Patch;

typedef enum { ALONG_U, ALONG_V } Along;

/* A line of parameters that is one point in space. */
typedef struct {
    Vec3 point;
    Along fixed; /* the parameter that is constant on the line */
    double value;
    bool is_high; /* the surface lies below `value` */
} Pole;

enum { SURFACE_MOST_POLES = 4, SURFACE_LONGEST_ROW = 10 };

static inline double uv_get(Vec2 uv, Along along)
{
    return along == ALONG_U ? uv.x : uv.y;
}

/* `value` is the parameter that `along` names. */
static inline Vec2 uv_make(Along along, double value, double other)
{
    return along == ALONG_U ? (Vec2){value, other} : (Vec2){other, value};
}

static inline Along along_other(Along along)
{
    return along == ALONG_U ? ALONG_V : ALONG_U;
}

static inline Interval patch_range(const Patch *patch, Along along)
{
    return along == ALONG_U ? patch->u : patch->v;
}

static inline Vec2 patch_uv(const Patch *patch, double u_share, double v_share)
{
    return (Vec2){interval_at(patch->u, u_share), interval_at(patch->v, v_share)};
}

Surface *surface_new_plane(Arena *arena, Frame frame);
Surface *surface_new_cylinder(Arena *arena, Frame frame, double radius);
Surface *surface_new_cone(Arena *arena, Frame frame, double radius, double half_angle);
Surface *surface_new_sphere(Arena *arena, Frame frame, double radius);
Surface *surface_new_torus(Arena *arena, Frame frame, double radius, double minor_radius);
/* Directions need not be units. */
Surface *surface_new_extrusion(Arena *arena, const Curve *profile, Vec3 direction);
Surface *surface_new_revolution(Arena *arena, const Curve *profile, Vec3 origin, Vec3 axis);
/* An offset of an offset becomes one offset. */
Surface *surface_new_offset(Arena *arena, const Surface *basis, double distance);
/* Keeps the arrays, and checks nothing: see surface_fault. */
Surface *surface_new_spline(Arena *arena, SplineSurface spline);
/* NULL if it can be evaluated, else what is wrong with it, as a phrase for a message. */
const char *surface_fault(const Surface *surface);
/* "plane", "cylinder", "cone", "sphere", "torus", "extrusion", "revolution", "offset" or "spline". */
const char *surface_kind_name(SurfaceKind kind);

static inline bool surface_is_analytic(const Surface *surface)
{
    return surface->kind <= SURFACE_TORUS;
}

/* Past the domain, a closed surface repeats and an open spline goes on as its end spans do. */
Vec3 surface_point(const Surface *surface, Vec2 uv);
SurfacePoint surface_evaluate(const Surface *surface, Vec2 uv);
/* Evaluates at 1 to SURFACE_LONGEST_ROW values of one parameter, all between the same two breaks, while the
 * other is `fixed`. That is several times quicker than one by one. */
void surface_evaluate_row(const Surface *surface, Along along, double fixed, const double *values,
                          Index count, SurfacePoint *points);
/* The unit natural normal; at a pole, its limit. */
Vec3 surface_normal(const Surface *surface, Vec2 uv);
/* Of an analytic surface, the same at the point that is nearest to `point`. */
Vec3 surface_normal_near(const Surface *surface, Vec3 point);
/* The parameters of the nearest point. `near`, if not NULL, is where to start and which period to stay in. */
Vec2 surface_invert(const Surface *surface, Vec3 point, const Vec2 *near);
/* Infinite where the surface is. */
void surface_domain(const Surface *surface, Interval *u, Interval *v);
/* For each parameter, the length of its domain if the surface is closed that way, else 0. */
Vec2 surface_periods(const Surface *surface);
Index surface_poles(const Surface *surface, Pole poles[SURFACE_MOST_POLES]);
/* As curve_next_break, for one parameter. */
double surface_next_break(const Surface *surface, Along along, double t);
/* The degree of polynomial that follows the surface closely from one break to the next. */
Index surface_degree(const Surface *surface, Along along);
/* As surface_invert, and also gives the surface's point and derivatives there. */
Vec2 surface_project(const Surface *surface, Vec3 point, const Vec2 *near, SurfacePoint *foot);
/* As surface_project, for a point that should be within about `gap` of the surface. A descent from `near` can
 * be caught in the wrong hollow, so if it ends much further off, the whole surface is searched. */
Vec2 surface_follow(const Surface *surface, Vec3 point, const Vec2 *near, double gap, SurfacePoint *foot);
/* The change of parameters that moves the surface's point most nearly by `move`. */
Vec2 surface_step(const SurfacePoint *at, Vec3 move);
/* The distance to the nearest point: positive on the side of the natural normal. */
double surface_distance(const Surface *surface, Vec3 point);
/* The normal curvature along a tangent `direction`: positive where the surface bends away from its natural
 * normal, as a sphere does. */
double surface_curvature(const Surface *surface, Vec2 uv, Vec3 direction);
/* The least and the greatest normal curvature. */
Interval surface_curvature_range(const Surface *surface, Vec2 uv);

#endif
