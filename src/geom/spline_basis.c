#include "geom/spline_basis.h"

#include <string.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Two numbers that one instruction works on, with the same rounding as one at a time. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

ALWAYS_INLINE Pair pair_load(const void *numbers)
{
    Pair pair;
    memcpy(&pair, numbers, sizeof pair);
    return pair;
}

/* One round of Cox and de Boor's recurrence, from the function `first` on. `knots` points at the span's first
 * knot. `slopes` is NULL in all rounds but the last. */
ALWAYS_INLINE void raise_order(const double *knots, int order, double t, int first, double carried,
                               double *restrict values, double *restrict slopes)
{
    double last_part = 0;
#pragma GCC unroll 5
    for (int i = first; i < order; i++) {
        double low = knots[i + 1 - order], high = knots[i + 1];
        double part = values[i] / (high - low);
        values[i] = carried + (high - t) * part;
        carried = (t - low) * part;
        if (slopes)
            slopes[i] = order * (last_part - part);
        last_part = part;
    }
    values[order] = carried;
    if (slopes)
        slopes[order] = order * last_part;
}

/* With a constant degree, the loops unroll. */
ALWAYS_INLINE void fill_low_basis(const double *knots, int degree, double t, Basis *basis)
{
#pragma GCC unroll 5
    for (int order = 1; order < degree; order++)
        raise_order(knots, order, t, 0, 0, basis->values, NULL);
    raise_order(knots, degree, t, 0, 0, basis->values, basis->slopes);
}

static void fill_high_basis(const double *knots, int degree, double t, Basis *basis)
{
    for (int order = 1; order < degree; order++) {
        double carried = 0;
        for (int i = 0; i + 1 < order; i += 2) {
            Pair low = pair_load(knots + i + 1 - order), high = pair_load(knots + i + 1);
            Pair part = pair_load(basis->values + i) / (high - low), rising = (t - low) * part;
            Pair values = (Pair){carried, rising[0]} + (high - t) * part;
            memcpy(basis->values + i, &values, sizeof values);
            carried = rising[1];
        }
        if (order % 2)
            raise_order(knots, order, t, order - 1, carried, basis->values, NULL);
        else
            basis->values[order] = carried;
    }
    raise_order(knots, degree, t, 0, 0, basis->values, basis->slopes);
}

static void basis_in_span(const KnotVector *knots, Index span, double t, Basis *basis)
{
    const double *from = knots->knots + span;
    basis->first = span - knots->degree;
    basis->values[0] = 1;
    if (knots->degree == 3)
        fill_low_basis(from, 3, t, basis);
    else if (knots->degree == 2)
        fill_low_basis(from, 2, t, basis);
    else if (knots->degree == 1)
        fill_low_basis(from, 1, t, basis);
    else if (knots->degree == 5)
        fill_low_basis(from, 5, t, basis);
    else if (knots->degree == 4)
        fill_low_basis(from, 4, t, basis);
    else
        fill_high_basis(from, (int)knots->degree, t, basis);
}

void basis_evaluate(const KnotVector *knots, double t, Basis *basis)
{
    basis_in_span(knots, knot_span(knots, t), t, basis);
}

static inline Vec3 quotient_slope(Weighted slope, Vec3 point, double inverse_weight)
{
    return vec3_scale(vec3_add_scaled(slope.sum, point, -slope.weight), inverse_weight);
}

/* A weighted point, as x and y, and z and the weight. */
typedef struct {
    Pair xy, zw;
} Packed;

ALWAYS_INLINE Packed packed_at(const Vec3 *points, const double *weights, size_t index)
{
    Packed point = {pair_load(&points[index]), {points[index].z, 1}};
    return weights ? (Packed){point.xy * weights[index], point.zw * weights[index]} : point;
}

ALWAYS_INLINE Packed packed_add_scaled(Packed a, Packed b, double factor)
{
    return (Packed){a.xy + b.xy * factor, a.zw + b.zw * factor};
}

ALWAYS_INLINE Packed packed_step(Packed from, Packed to)
{
    return (Packed){to.xy - from.xy, to.zw - from.zw};
}

ALWAYS_INLINE Weighted unpacked(Packed point)
{
    return (Weighted){{point.xy[0], point.xy[1], point.zw[0]}, point.zw[1]};
}

/* The sums of `count` control points, `stride` apart from `index` on, times a basis and times its slopes. */
ALWAYS_INLINE void combine_line(const Vec3 *points, const double *weights, size_t index, size_t stride,
                                Index count, const Basis *basis, Packed *value, Packed *slope)
{
    Packed values = {0}, slopes = {0};
#pragma GCC unroll 4
    for (Index k = 0; k < count; k++, index += stride) {
        Packed control = packed_at(points, weights, index);
        values = packed_add_scaled(values, control, basis->values[k]);
        slopes = packed_add_scaled(slopes, control, basis->slopes[k]);
    }
    *value = values;
    *slope = slopes;
}

ALWAYS_INLINE SurfacePoint divided(Packed total, Packed du, Packed dv)
{
    double inverse = 1 / total.zw[1];
    Vec3 point = vec3_scale(unpacked(total).sum, inverse);
    return (SurfacePoint){point, quotient_slope(unpacked(du), point, inverse),
                          quotient_slope(unpacked(dv), point, inverse)};
}

Vec3 spline_curve_point(const SplineCurve *spline, double t)
{
    Basis basis;
    basis_evaluate(&spline->basis, t, &basis);
    Packed value = {0};
    for (Index i = 0; i <= spline->basis.degree; i++)
        value = packed_add_scaled(value, packed_at(spline->points, spline->weights, basis.first + i),
                                  basis.values[i]);
    return spline->weights ? vec3_scale(unpacked(value).sum, 1 / value.zw[1]) : unpacked(value).sum;
}

/* De Boor's algorithm, whose last two rounds also give the derivatives. */
ALWAYS_INLINE CurvePoint evaluate_curve(const SplineCurve *spline, int degree, double t)
{
    Index span = knot_span(&spline->basis, t), first = span - spline->basis.degree;
    const double *knots = spline->basis.knots + span;
    Packed work[SPLINE_DEGREE_LIMIT + 1], bend = {0};
    work[0] = packed_at(spline->points, spline->weights, first);
    work[1] = packed_at(spline->points, spline->weights, first + 1);
#pragma GCC unroll 2
    for (int i = 2; i <= degree; i++)
        work[i] = packed_at(spline->points, spline->weights, first + (Index)i);
    double per_span = 1 / (knots[1] - knots[0]);
#pragma GCC unroll 2
    for (int order = degree; order > 1; order--) {
        if (order == 2) {
            double factor = degree * (degree - 1) * per_span;
            bend = packed_add_scaled(bend, packed_step(work[1], work[2]), factor / (knots[2] - knots[0]));
            bend = packed_add_scaled(bend, packed_step(work[0], work[1]), -factor / (knots[1] - knots[-1]));
        }
#pragma GCC unroll 3
        for (int i = 0; i < order; i++) {
            double low = knots[i + 1 - order];
            work[i] = packed_add_scaled(work[i], packed_step(work[i], work[i + 1]),
                                        (t - low) / (knots[i + 1] - low));
        }
    }
    Packed step = packed_step(work[0], work[1]);
    Weighted value = unpacked(packed_add_scaled(work[0], step, (t - knots[0]) * per_span));
    Weighted rate = unpacked(packed_add_scaled((Packed){0}, step, degree * per_span)),
             second = unpacked(bend);
    if (!spline->weights)
        return (CurvePoint){value.sum, rate.sum, second.sum};
    double inverse = 1 / value.weight;
    Vec3 point = vec3_scale(value.sum, inverse), slope = quotient_slope(rate, point, inverse);
    second.sum = vec3_add_scaled(second.sum, slope, -2 * rate.weight);
    return (CurvePoint){point, slope, quotient_slope(second, point, inverse)};
}

CurvePoint spline_curve_evaluate(const SplineCurve *spline, double t)
{
    return spline->basis.degree == 3 ? evaluate_curve(spline, 3, t)
                                     : evaluate_curve(spline, (int)spline->basis.degree, t);
}

ALWAYS_INLINE SurfacePoint combine(const SplineSurface *spline, const double *weights, Index v_degree,
                                   const Basis *u, const Basis *v)
{
    Packed total = {0}, du = {0}, dv = {0};
    size_t row = (size_t)u->first * spline->v.count + v->first;
    for (Index i = 0; i <= spline->u.degree; i++, row += spline->v.count) {
        Packed value, slope;
        combine_line(spline->points, weights, row, 1, v_degree + 1, v, &value, &slope);
        total = packed_add_scaled(total, value, u->values[i]);
        du = packed_add_scaled(du, value, u->slopes[i]);
        dv = packed_add_scaled(dv, slope, u->values[i]);
    }
    return weights ? divided(total, du, dv)
                   : (SurfacePoint){unpacked(total).sum, unpacked(du).sum, unpacked(dv).sum};
}

SurfacePoint spline_surface_evaluate(const SplineSurface *spline, Vec2 uv)
{
    Basis u, v;
    basis_evaluate(&spline->u, uv.x, &u);
    basis_evaluate(&spline->v, uv.y, &v);
    if (spline->weights)
        return combine(spline, spline->weights, spline->v.degree, &u, &v);
    return spline->v.degree == 3 ? combine(spline, NULL, 3, &u, &v)
                                 : combine(spline, NULL, spline->v.degree, &u, &v);
}

/* One span of the curve on which a parameter is fixed, and of the derivative by that parameter. */
typedef struct {
    Packed values[SPLINE_DEGREE_LIMIT + 1], slopes[SPLINE_DEGREE_LIMIT + 1];
} Slice;

static void take_slice(const Surface *surface, Along along, double fixed, Index span, Slice *slice)
{
    const SplineSurface *spline = &surface->spline;
    const KnotVector *across = along == ALONG_U ? &spline->v : &spline->u;
    Index degree = along == ALONG_U ? spline->u.degree : spline->v.degree;
    size_t along_stride = along == ALONG_U ? spline->v.count : 1,
           across_stride = along == ALONG_U ? 1 : spline->v.count;
    Basis basis;
    basis_evaluate(across, knot_wrap(across, along == ALONG_U ? surface->closed_v : surface->closed_u, fixed),
                   &basis);
    for (Index i = 0; i <= degree; i++)
        combine_line(spline->points, spline->weights,
                     (span - degree + i) * along_stride + basis.first * across_stride, across_stride,
                     across->degree + 1, &basis, &slice->values[i], &slice->slopes[i]);
}

void spline_surface_evaluate_row(const Surface *surface, Along along, double fixed, const double *values,
                                 Index count, SurfacePoint *points)
{
    const KnotVector *knots = along == ALONG_U ? &surface->spline.u : &surface->spline.v;
    double middle = (values[0] + values[count - 1]) / 2;
    double shift =
        knot_wrap(knots, along == ALONG_U ? surface->closed_u : surface->closed_v, middle) - middle;
    Index span = knot_span(knots, middle + shift);
    Slice slice;
    take_slice(surface, along, fixed, span, &slice);
    for (Index i = 0; i < count; i++) {
        Basis basis;
        basis_in_span(knots, span, values[i] + shift, &basis);
        Packed total = {0}, ahead = {0}, aside = {0};
        for (Index k = 0; k <= knots->degree; k++) {
            total = packed_add_scaled(total, slice.values[k], basis.values[k]);
            ahead = packed_add_scaled(ahead, slice.values[k], basis.slopes[k]);
            aside = packed_add_scaled(aside, slice.slopes[k], basis.values[k]);
        }
        points[i] = along == ALONG_U ? divided(total, ahead, aside) : divided(total, aside, ahead);
    }
}

SplineCurve spline_surface_isocurve(Arena *arena, const SplineSurface *spline, Along fixed, double value)
{
    const KnotVector *across = fixed == ALONG_U ? &spline->u : &spline->v;
    const KnotVector *along = fixed == ALONG_U ? &spline->v : &spline->u;
    size_t across_stride = fixed == ALONG_U ? spline->v.count : 1;
    size_t along_stride = fixed == ALONG_U ? 1 : spline->v.count;
    Basis basis;
    basis_evaluate(across, value, &basis);
    Vec3 *points = NEW(arena, Vec3, along->count);
    double *weights = NEW(arena, double, along->count);
    bool is_rational = false;
    for (Index i = 0; i < along->count; i++) {
        Weighted total = {0};
        for (Index k = 0; k <= across->degree; k++) {
            size_t index = i * along_stride + (basis.first + k) * across_stride;
            total = weighted_add_scaled(total, weighted_at(spline->points, spline->weights, index),
                                        basis.values[k]);
        }
        points[i] = vec3_scale(total.sum, 1 / total.weight);
        weights[i] = total.weight;
        is_rational |= spline->weights && weights[i] != weights[0];
    }
    return (SplineCurve){.basis = *along, .points = points, .weights = is_rational ? weights : NULL};
}
