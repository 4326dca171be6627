#include "toolpath/convex.h"

/* A set that comes nearer than this touches the origin. */
static const double TOUCH = 1e-6;
/* Round sets close in by a steady factor, so a gap as small as TOUCH shows well within this many steps. */
enum { MOST_STEPS = 64 };

/* The fewest points whose hull holds `nearest`. */
typedef struct {
    Vec3 points[3];
    int count;
    Vec3 nearest;
} Simplex;

static Simplex nearer(Simplex a, Simplex b)
{
    return vec3_dot(a.nearest, a.nearest) <= vec3_dot(b.nearest, b.nearest) ? a : b;
}

static Simplex on_edge(Vec3 a, Vec3 b)
{
    Vec3 edge = vec3_sub(b, a);
    double along = -vec3_dot(a, edge), square = vec3_dot(edge, edge);
    if (along <= 0)
        return (Simplex){{a}, 1, a};
    if (along >= square)
        return (Simplex){{b}, 1, b};
    return (Simplex){{a, b}, 2, vec3_add_scaled(a, edge, along / square)};
}

static Simplex on_triangle(Vec3 a, Vec3 b, Vec3 c)
{
    Vec3 normal = vec3_cross(vec3_sub(b, a), vec3_sub(c, a));
    const bool is_inside[] = {vec3_dot(vec3_cross(a, b), normal) > 0, vec3_dot(vec3_cross(b, c), normal) > 0,
                              vec3_dot(vec3_cross(c, a), normal) > 0};
    if (is_inside[0] && is_inside[1] && is_inside[2])
        return (Simplex){{a, b, c}, 3, vec3_scale(normal, vec3_dot(a, normal) / vec3_dot(normal, normal))};
    Simplex best = {.nearest = {HUGE_VAL, 0, 0}};
    const Vec3 corners[] = {a, b, c, a};
    for (int i = 0; i < 3; i++)
        if (!is_inside[i])
            best = nearer(best, on_edge(corners[i], corners[i + 1]));
    return best;
}

Vec3 triangle_nearest_origin(const Vec3 corners[3])
{
    return on_triangle(corners[0], corners[1], corners[2]).nearest;
}

static double triple(Vec3 a, Vec3 b, Vec3 c)
{
    return vec3_dot(a, vec3_cross(b, c));
}

static Simplex with_point(const Simplex *simplex, Vec3 d)
{
    Vec3 a = simplex->points[0], b = simplex->points[1], c = simplex->points[2];
    if (simplex->count < 3)
        return simplex->count == 0   ? (Simplex){{d}, 1, d}
               : simplex->count == 1 ? on_edge(a, d)
                                     : on_triangle(a, b, d);
    double base = -triple(a, b, c);
    if (triple(a, b, d) * base > 0 && triple(b, c, d) * base > 0 && triple(c, a, d) * base > 0)
        return (Simplex){0};
    return nearer(on_triangle(a, b, d), nearer(on_triangle(b, c, d), on_triangle(c, a, d)));
}

bool convex_nears_origin(FarthestPoint *farthest, const void *shape, double reach, Vec3 guess)
{
    Simplex simplex = {.nearest = vec3_length(guess) > TOUCH ? guess : (Vec3){0, 0, 1}};
    for (int step = 0; step < MOST_STEPS; step++) {
        Vec3 point = farthest(shape, vec3_negate(simplex.nearest));
        double along = vec3_dot(point, simplex.nearest);
        if (along > 0 && along * along > reach * reach * vec3_dot(simplex.nearest, simplex.nearest))
            return false;
        simplex = with_point(&simplex, point);
        if (!(vec3_dot(simplex.nearest, simplex.nearest) > (reach + TOUCH) * (reach + TOUCH)))
            break;
    }
    return true;
}
