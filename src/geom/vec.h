/* Points and vectors, in millimetres. */
#ifndef GEOM_VEC_H
#define GEOM_VEC_H

#include <math.h>
#include <stdbool.h>

#include "base/array.h"

#define PI 3.14159265358979323846
#define TWO_PI (2 * PI)
#define DEGREE (PI / 180)
#define INCH 25.4

typedef struct {
    double x, y;
} Vec2;

typedef struct {
    double x, y, z;
} Vec3;

typedef ARRAY(Vec2) Vec2Array;
typedef ARRAY(Vec3) Vec3Array;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double min2(double a, double b)
{
    return a < b ? a : b;
}

static inline double max2(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return min2(max2(value, low), high);
}

/* `value`, moved by whole periods to lie nearest to `near`. A period of 0 leaves it. */
static inline double wrap_near(double value, double near, double period)
{
    if (period <= 0 || fabs(value - near) <= period / 2)
        return value;
    return value + period * rint((near - value) / period);
}

/* `value`, moved by whole periods to lie from `low` up to low + period. */
static inline double wrap_above(double value, double low, double period)
{
    return value >= low && value < low + period ? value : value - period * floor((value - low) / period);
}

static inline Vec2 vec2_add(Vec2 a, Vec2 b)
{
    return (Vec2){a.x + b.x, a.y + b.y};
}

static inline Vec2 vec2_sub(Vec2 a, Vec2 b)
{
    return (Vec2){a.x - b.x, a.y - b.y};
}

static inline Vec2 vec2_scale(Vec2 a, double factor)
{
    return (Vec2){a.x * factor, a.y * factor};
}

static inline Vec2 vec2_negate(Vec2 a)
{
    return (Vec2){-a.x, -a.y};
}

static inline Vec2 vec2_add_scaled(Vec2 a, Vec2 b, double factor)
{
    return (Vec2){a.x + b.x * factor, a.y + b.y * factor};
}

static inline Vec2 vec2_lerp(Vec2 a, Vec2 b, double share)
{
    return vec2_add_scaled(a, vec2_sub(b, a), share);
}

static inline double vec2_dot(Vec2 a, Vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double vec2_cross(Vec2 a, Vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline Vec2 vec2_left(Vec2 a)
{
    return (Vec2){-a.y, a.x};
}

static inline double vec2_length(Vec2 a)
{
    return sqrt(vec2_dot(a, a));
}

static inline double vec2_distance(Vec2 a, Vec2 b)
{
    return vec2_length(vec2_sub(a, b));
}

/* The zero vector stays zero. */
static inline Vec2 vec2_unit(Vec2 a)
{
    double length = vec2_length(a);
    return length > 0 ? vec2_scale(a, 1 / length) : a;
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b)
{
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b)
{
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(Vec3 a, double factor)
{
    return (Vec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline Vec3 vec3_negate(Vec3 a)
{
    return (Vec3){-a.x, -a.y, -a.z};
}

static inline Vec3 vec3_add_scaled(Vec3 a, Vec3 b, double factor)
{
    return (Vec3){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static inline Vec3 vec3_lerp(Vec3 a, Vec3 b, double share)
{
    return vec3_add_scaled(a, vec3_sub(b, a), share);
}

static inline double vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(Vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance(Vec3 a, Vec3 b)
{
    return vec3_length(vec3_sub(a, b));
}

static inline double vec3_squared_distance(Vec3 a, Vec3 b)
{
    Vec3 step = vec3_sub(a, b);
    return vec3_dot(step, step);
}

/* Axes 0, 1 and 2 are x, y and z. */
static inline double vec3_component(Vec3 a, int axis)
{
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

/* The zero vector stays zero. */
static inline Vec3 vec3_unit(Vec3 a)
{
    double length = vec3_length(a);
    return length > 0 ? vec3_scale(a, 1 / length) : a;
}

/* What is left of `a` at right angles to the unit vector `axis`. */
static inline Vec3 vec3_reject(Vec3 a, Vec3 axis)
{
    return vec3_add_scaled(a, axis, -vec3_dot(a, axis));
}

static inline double vec3_angle(Vec3 a, Vec3 b)
{
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

static inline bool vec3_is_finite(Vec3 a)
{
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

#endif
