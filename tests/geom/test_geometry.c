/* Curves, surfaces, recovery and the box tree, on seeded random shapes. */
#include "support.h"

#include "geom/box_tree.h"
#include "geom/linear.h"
#include "geom/recover.h"
#include "geom/tolerance.h"
#include "geom/transform.h"

static Vec3 random_point(Random *random, double size)
{
    double x = random_between(random, -size, size), y = random_between(random, -size, size);
    return (Vec3){x, y, random_between(random, -size, size)};
}

static Frame random_frame(Random *random)
{
    Vec3 origin = random_point(random, 50), z = random_point(random, 1);
    return frame_make(origin, z, random_point(random, 1));
}

/* Unclamped, uneven and rational; it advances along x. */
static const Curve *random_spline(Arena *arena, Random *random)
{
    Index degree = 1 + random_below(random, 5), count = degree + 2 + random_below(random, 6);
    double *knots = NEW(arena, double, count + degree + 1), *weights = NEW(arena, double, count);
    Vec3 *points = NEW(arena, Vec3, count);
    for (Index i = 1; i <= count + degree; i++)
        knots[i] = knots[i - 1] + random_between(random, 0.2, 1);
    for (Index i = 0; i < count; i++) {
        points[i] = vec3_add(random_point(random, 2), (Vec3){10 + 5.0 * i, 0, 0});
        weights[i] = random_between(random, 0.7, 1.4);
    }
    return curve_new_spline(arena, (SplineCurve){{degree, count, knots}, points, .weights = weights});
}

static CurvePiece random_piece(Arena *arena, Random *random, CurveKind kind)
{
    if (kind != CURVE_SPLINE) {
        double low = random_between(random, -2, 0), length = random_between(random, 1, 4);
        return (CurvePiece){curve_new_conic(arena, kind, random_frame(random), 7, 4), {low, low + length}};
    }
    const Curve *spline = random_spline(arena, random);
    return (CurvePiece){spline,
                        {interval_at(curve_domain(spline), 0.1), interval_at(curve_domain(spline), 0.93)}};
}

static double distance_to_piece(CurvePiece piece, Vec3 point)
{
    return vec3_distance(curve_point(piece.curve, curve_invert_within(piece.curve, piece.range, point)),
                         point);
}

static void curve_derivatives_match_differences(Job *job)
{
    Random random = {1};
    for (int i = 0; i < 120; i++) {
        CurvePiece piece = random_piece(job->arena, &random, i % 6);
        double t = interval_at(piece.range, 0.37), step = 1e-6;
        CurvePoint at = curve_evaluate(piece.curve, t);
        CurvePoint behind = curve_evaluate(piece.curve, t - step),
                   ahead = curve_evaluate(piece.curve, t + step);
        assert_near_vec3(at.point, curve_point(piece.curve, t), 1e-12);
        assert_near_vec3(at.first, vec3_scale(vec3_sub(ahead.point, behind.point), 0.5 / step), 1e-6);
        assert_near_vec3(at.second, vec3_scale(vec3_sub(ahead.first, behind.first), 0.5 / step), 1e-5);
    }
}

static void nearest_points_boxes_and_lengths_match_a_fine_polyline(Job *job)
{
    enum { STEPS = 4000 };
    Random random = {2};
    for (int i = 0; i < 90; i++) {
        CurvePiece piece = random_piece(job->arena, &random, i % 6);
        Frame frame = random_frame(&random);
        Vec3 last = curve_point(piece.curve, piece.range.low),
             probe = vec3_add(last, random_point(&random, 12));
        double nearest = HUGE_VAL, length = 0;
        Box box = EMPTY_BOX;
        for (int k = 0; k <= STEPS; k++) {
            Vec3 point = curve_point(piece.curve, interval_at(piece.range, (double)k / STEPS));
            nearest = min2(nearest, vec3_distance(point, probe));
            length += vec3_distance(point, last);
            box = box_add(box, frame_local_point(&frame, point));
            last = point;
        }
        assert_true(distance_to_piece(piece, probe) < nearest + 1e-9);
        assert_near(curve_length(piece.curve, piece.range), length, 1e-2);
        assert_near_vec3(curve_box_in(piece.curve, piece.range, &frame).low, box.low, 1e-2);
        assert_near_vec3(curve_box_in(piece.curve, piece.range, &frame).high, box.high, 1e-2);
    }
}

static void chords_stay_within_tolerance(Job *job)
{
    Random random = {3};
    for (int i = 0; i < 60; i++) {
        CurvePiece piece = random_piece(job->arena, &random, i % 6);
        DoubleArray at = {0};
        curve_sample(job->arena, piece.curve, piece.range, 0.01, &at);
        assert_true(at.items[0] == piece.range.low && LAST(at) == piece.range.high);
        for (Index k = 1; k < at.count; k++) {
            Vec3 on_chord = vec3_lerp(curve_point(piece.curve, at.items[k - 1]),
                                      curve_point(piece.curve, at.items[k]), 0.4);
            assert_true(distance_to_piece(piece, on_chord) <= 0.01);
        }
    }
}

static void joined_pieces_keep_their_points(Job *job)
{
    Random random = {4};
    for (int i = 0; i < 72; i++) {
        CurvePiece pieces[] = {random_piece(job->arena, &random, i % 6),
                               random_piece(job->arena, &random, i / 6 % 6)};
        Transform shift = IDENTITY_TRANSFORM;
        shift.origin = vec3_sub(curve_point(pieces[0].curve, pieces[0].range.high),
                                curve_point(pieces[1].curve, pieces[1].range.high));
        pieces[1] = curve_piece_transform(job->arena, pieces[1], &shift);
        const Curve *joined = curve_join(job->arena, pieces, (bool[]){false, true}, 2);
        assert_null(curve_fault(joined));
        CurvePiece whole = {joined, curve_domain(joined)};
        assert_near_vec3(curve_point(joined, whole.range.high),
                         curve_point(pieces[1].curve, pieces[1].range.low), 1e-9);
        for (int k = 0; k < 8; k++)
            assert_near(
                distance_to_piece(whole, curve_point(pieces[k % 2].curve,
                                                     interval_at(pieces[k % 2].range, 0.05 + k / 8.0))),
                0, 1e-7);
    }
}

static void a_range_may_cross_the_seam_of_a_closed_spline(Job *job)
{
    const Curve *circle = curve_new_conic(job->arena, CURVE_CIRCLE, WORLD_FRAME, 5, 0);
    const Curve *ring = curve_to_spline(job->arena, (CurvePiece){circle, {0, TWO_PI}});
    Interval range = curve_range_between(ring, curve_point(circle, -1), curve_point(circle, 2));
    assert_near(curve_length(ring, range), 15, 1e-7);
    const Curve *cut = curve_to_spline(job->arena, (CurvePiece){ring, range});
    assert_near(curve_length(cut, curve_domain(cut)), 15, 1e-7);
    assert_near(curve_period(cut), 0, 0);
}

static void interpolation_reproduces_a_cubic(Job *job)
{
    const double at[] = {0, 0.3, 1, 1.2, 2, 3.5, 4};
    Vec3 points[COUNT_OF(at)];
    for (size_t i = 0; i < COUNT_OF(at); i++)
        points[i] = (Vec3){at[i], at[i] * at[i], at[i] * at[i] * at[i]};
    assert_near_vec3(curve_point(curve_interpolate(job->arena, points, at, COUNT_OF(at)), 3),
                     ((Vec3){3, 9, 27}), 1e-10);
}

static void implied_knots_follow_the_standard(Job *job)
{
    assert_memory_equal(knot_vector_implied(job->arena, SPLINE_UNIFORM, 2, 4).knots,
                        ((double[]){-2, -1, 0, 1, 2, 3, 4}), 7 * sizeof(double));
    assert_memory_equal(knot_vector_implied(job->arena, SPLINE_QUASI_UNIFORM, 2, 4).knots,
                        ((double[]){0, 0, 0, 1, 2, 2, 2}), 7 * sizeof(double));
    assert_memory_equal(knot_vector_implied(job->arena, SPLINE_BEZIER, 2, 5).knots,
                        ((double[]){0, 0, 0, 1, 1, 2, 2, 2}), 8 * sizeof(double));
    assert_null(knot_vector_implied(job->arena, SPLINE_BEZIER, 2, 4).knots);
    SplineCurve falling = {{1, 2, (double[]){0, 2, 1, 3}}, .points = (Vec3[2]){{0, 0, 0}}};
    assert_contains(spline_curve_fault(&falling), "knots decrease");
}

static void a_radius_too_small_to_square_is_none(Job *job)
{
    assert_contains(surface_fault(surface_new_torus(job->arena, WORLD_FRAME, 20, 1e-300)), "not positive");
    assert_contains(curve_fault(curve_new_conic(job->arena, CURVE_ELLIPSE, WORLD_FRAME, 1, 1e-300)),
                    "not positive");
    assert_null(surface_fault(surface_new_cone(job->arena, WORLD_FRAME, 1e-300, 0.5)));
    assert_null(surface_fault(surface_new_sphere(job->arena, WORLD_FRAME, 1e-9)));
}

/* The control points of `profile`, moved by those of `path` or, if `turns`, turned by them about z. */
static const Surface *swept_spline(Arena *arena, const Curve *path, const Curve *profile, bool turns)
{
    const SplineCurve *u = &path->spline, *v = &profile->spline;
    Index width = v->basis.count, count = u->basis.count * width;
    Vec3 *points = NEW(arena, Vec3, count);
    double *weights = NEW(arena, double, count);
    for (Index i = 0; i < count; i++) {
        Vec3 a = u->points[i / width], b = v->points[i % width];
        points[i] = turns ? (Vec3){a.x * b.x - a.y * b.y, a.y * b.x + a.x * b.y, b.z} : vec3_add(a, b);
        weights[i] = (u->weights ? u->weights[i / width] : 1) * (v->weights ? v->weights[i % width] : 1);
    }
    return surface_new_spline(arena, (SplineSurface){u->basis, v->basis, points, .weights = weights});
}

static const Curve *arc_spline(Arena *arena, Frame frame, double radius, Interval range)
{
    return curve_to_spline(arena,
                           (CurvePiece){curve_new_conic(arena, CURVE_CIRCLE, frame, radius, 0), range});
}

static const Curve *smooth_spline(Arena *arena, Random *random)
{
    const Curve *curve = random_spline(arena, random);
    while (curve->spline.basis.degree < 3)
        curve = random_spline(arena, random);
    return curve;
}

static const Surface *random_surface(Arena *arena, Random *random, SurfaceKind kind)
{
    Frame frame = random_frame(random);
    const Curve *curve = smooth_spline(arena, random);
    const Surface *spline = swept_spline(
        arena, arc_spline(arena, frame_make((Vec3){0}, (Vec3){1, 0, 0}, (Vec3){0}), 30, (Interval){0, 2}),
        curve, false);
    const Surface *all[] = {surface_new_plane(arena, frame),
                            surface_new_cylinder(arena, frame, 6),
                            surface_new_cone(arena, frame, 6, 0.4),
                            surface_new_sphere(arena, frame, 6),
                            surface_new_torus(arena, frame, 9, 4),
                            surface_new_extrusion(arena, curve, (Vec3){0.2, 0.3, 1}),
                            surface_new_revolution(arena, curve, (Vec3){1, 0, 0}, (Vec3){0.1, 0, 1}),
                            surface_new_offset(arena, spline, 0.3),
                            spline};
    return all[kind];
}

static Vec2 random_uv(Random *random, const Surface *surface)
{
    Patch patch;
    surface_domain(surface, &patch.u, &patch.v);
    patch = (Patch){{max2(patch.u.low, -9), min2(patch.u.high, 19)},
                    {max2(patch.v.low, -9), min2(patch.v.high, 19)}};
    double u = random_between(random, 0.05, 0.95);
    return patch_uv(&patch, u, random_between(random, 0.05, 0.95));
}

static void surfaces_invert_and_differentiate(Job *job)
{
    Random random = {5};
    for (int i = 0; i < 270; i++) {
        const Surface *surface = random_surface(job->arena, &random, i % 9);
        Vec2 uv = random_uv(&random, surface);
        SurfacePoint at = surface_evaluate(surface, uv), row;
        Vec3 normal = surface_normal(surface, uv);
        assert_near_vec3(normal, vec3_unit(vec3_cross(at.du, at.dv)), 1e-6);
        assert_near(surface_distance(surface, vec3_add_scaled(at.point, normal, -0.1)), -0.1, 1e-7);
        Vec2 step = surface_step(&at, vec3_scale(vec3_unit(vec3_add(at.du, at.dv)), 1e-5));
        Vec3 move =
            vec3_sub(surface_point(surface, vec2_add(uv, step)), surface_point(surface, vec2_sub(uv, step)));
        Vec3 turn = vec3_sub(surface_normal(surface, vec2_add(uv, step)),
                             surface_normal(surface, vec2_sub(uv, step)));
        assert_near_vec3(vec3_scale(move, 0.5e5), vec3_unit(vec3_add(at.du, at.dv)), 1e-5);
        assert_near(surface_curvature(surface, uv, move), vec3_dot(turn, move) / vec3_dot(move, move), 1e-4);
        surface_evaluate_row(surface, i % 2, uv_get(uv, !(i % 2)), (double[]){uv_get(uv, i % 2)}, 1, &row);
        assert_near_vec3(vec3_cross(row.du, row.dv), vec3_cross(at.du, at.dv), 1e-6);
    }
}

static void the_normal_near_a_point_is_that_at_its_foot(Job *job)
{
    Random random = {31};
    for (int i = 0; i < 500; i++) {
        const Surface *surface = random_surface(job->arena, &random, i % (SURFACE_TORUS + 1));
        Vec3 point =
            i % 7 ? vec3_add(surface->frame.origin, random_point(&random, 20)) : surface->frame.origin;
        assert_near_vec3(surface_normal_near(surface, point),
                         surface_normal(surface, surface_invert(surface, point, NULL)), 1e-9);
    }
}

static double basis_by_definition(const double *knots, Index degree, double t)
{
    if (degree == 0)
        return knots[0] <= t && t < knots[1];
    if (t < knots[0] || t >= knots[degree + 1])
        return 0;
    return (t - knots[0]) / (knots[degree] - knots[0]) * basis_by_definition(knots, degree - 1, t) +
           (knots[degree + 1] - t) / (knots[degree + 1] - knots[1]) *
               basis_by_definition(knots + 1, degree - 1, t);
}

static KnotVector random_knots(Arena *arena, Random *random, Index degree)
{
    Index count = degree + 3;
    double *knots = NEW(arena, double, count + degree + 1);
    for (Index i = 1; i <= count + degree; i++)
        knots[i] = knots[i - 1] + random_between(random, 0.2, 1);
    return (KnotVector){degree, count, knots};
}

static Vec3 point_by_definition(const SplineSurface *spline, Vec2 uv)
{
    Vec3 sum = {0};
    double weight = 0;
    for (Index i = 0; i < spline->u.count; i++) {
        double along_u = basis_by_definition(spline->u.knots + i, spline->u.degree, uv.x);
        for (Index j = 0; j < spline->v.count; j++) {
            Index at = i * spline->v.count + j;
            double pull = along_u * basis_by_definition(spline->v.knots + j, spline->v.degree, uv.y) *
                          (spline->weights ? spline->weights[at] : 1);
            sum = vec3_add_scaled(sum, spline->points[at], pull);
            weight += pull;
        }
    }
    return vec3_scale(sum, 1 / weight);
}

/* Each low degree has code of its own, and the high ones go two functions at a time. */
static void splines_of_every_degree_follow_the_definition(Job *job)
{
    enum { DEGREES = 11 };
    Random random = {32};
    for (Index i = 0; i < DEGREES * DEGREES; i++) {
        SplineSurface spline = {.u = random_knots(job->arena, &random, 1 + i / DEGREES)};
        spline.v = random_knots(job->arena, &random, 1 + i % DEGREES);
        Index count = spline.u.count * spline.v.count;
        Vec3 *points = NEW(job->arena, Vec3, count);
        double *weights = NEW(job->arena, double, count), step = 1e-6;
        for (Index k = 0; k < count; k++) {
            points[k] = random_point(&random, 10);
            weights[k] = random_between(&random, 0.7, 1.4);
        }
        spline.points = points;
        spline.weights = i % 2 ? weights : NULL;
        const Surface *surface = surface_new_spline(job->arena, spline);
        Vec2 uv = random_uv(&random, surface);
        Vec3 point = point_by_definition(&spline, uv);
        SurfacePoint found[3] = {surface_evaluate(surface, uv)};
        surface_evaluate_row(surface, ALONG_U, uv.y, &uv.x, 1, &found[1]);
        surface_evaluate_row(surface, ALONG_V, uv.x, &uv.y, 1, &found[2]);
        Vec3 du = vec3_sub(point_by_definition(&spline, (Vec2){uv.x + step, uv.y}), point),
             dv = vec3_sub(point_by_definition(&spline, (Vec2){uv.x, uv.y + step}), point);
        for (size_t k = 0; k < COUNT_OF(found); k++) {
            assert_near_vec3(found[k].point, point, 1e-11);
            assert_near_vec3(found[k].du, vec3_scale(du, 1 / step), 1e-3);
            assert_near_vec3(found[k].dv, vec3_scale(dv, 1 / step), 1e-3);
        }
    }
}

static void a_mirror_keeps_the_side_of_the_normal(Job *job)
{
    Random random = {6};
    for (int i = 0; i < 18; i++) {
        const Surface *surface = random_surface(job->arena, &random, i % 9);
        Frame frame = random_frame(&random);
        Transform transform;
        assert_true(transform_from_columns(frame.origin, vec3_scale(frame.x, 2),
                                           vec3_scale(frame.y, i < 9 ? 2 : -2), vec3_scale(frame.z, 2),
                                           &transform));
        Vec2 uv = random_uv(&random, surface);
        Vec3 above = vec3_add_scaled(surface_point(surface, uv), surface_normal(surface, uv), 0.1);
        assert_near(surface_distance(surface_transform(job->arena, surface, &transform),
                                     transform_point(&transform, above)),
                    0.2, 1e-7);
        assert_false(
            transform_from_columns(frame.origin, frame.x, vec3_scale(frame.y, 2), frame.z, &transform));
    }
}

static void conics_are_recovered_exactly(Job *job)
{
    Random random = {7};
    for (int i = 0; i < 120; i++) {
        CurvePiece piece = random_piece(job->arena, &random, i % 6);
        const Curve *spline = curve_to_spline(job->arena, piece);
        CurvePiece found =
            curve_recover(job->arena, (CurvePiece){spline, curve_domain(spline)}, RECOVERY_TOLERANCE);
        assert_int_equal(found.curve->kind,
                         piece.curve->kind <= CURVE_ELLIPSE ? piece.curve->kind : CURVE_SPLINE);
        assert_near_vec3(curve_point(found.curve, found.range.low), curve_point(piece.curve, piece.range.low),
                         1e-8);
        assert_near(curve_length(found.curve, found.range), curve_length(piece.curve, piece.range), 1e-6);
    }
}

/* Each control point moves by up to `noise`. */
static const Surface *turned_patch(Arena *arena, Random *random, SurfaceKind kind, double noise)
{
    Frame meridian =
        frame_make((Vec3){kind == SURFACE_TORUS ? 9 : 0, 0, 1}, (Vec3){0, -1, 0}, (Vec3){1, 0, 0});
    const Vec3 ends[] = {{4, 0, 0}, {kind == SURFACE_CYLINDER ? 4 : 7, 0, kind == SURFACE_PLANE ? 0 : 6}};
    const Curve *profile = kind <= SURFACE_CONE ? curve_new_polyline(arena, ends, 2)
                           : kind == SURFACE_REVOLUTION
                               ? smooth_spline(arena, random)
                               : arc_spline(arena, meridian, 4, (Interval){-0.2, 1.3});
    const Curve *path = arc_spline(arena, WORLD_FRAME, 1, (Interval){0, random_between(random, 0.6, TWO_PI)});
    SplineSurface spline = swept_spline(arena, path, profile, true)->spline;
    Vec3 *points = NEW(arena, Vec3, spline.u.count * spline.v.count);
    Frame frame = random_frame(random);
    for (Index i = 0; i < spline.u.count * spline.v.count; i++)
        points[i] = vec3_add(frame_point(&frame, spline.points[i]), random_point(random, noise));
    spline.points = points;
    return surface_new_spline(arena, spline);
}

static void assert_recovers(Job *job, Random *random, const Surface *spline, SurfaceKind kind,
                            double tolerance)
{
    bool flipped;
    const Surface *found = surface_recover(job->arena, spline, NULL, RECOVERY_TOLERANCE, &flipped);
    assert_string_equal(surface_kind_name(found->kind), surface_kind_name(kind));
    Vec2 uv = random_uv(random, spline);
    Vec3 above = vec3_add_scaled(surface_point(spline, uv), surface_normal(spline, uv), 0.1);
    assert_near(surface_distance(found, above), flipped ? -0.1 : 0.1, tolerance);
}

static void surfaces_are_recovered_only_within_tolerance(Job *job)
{
    Random random = {8};
    for (int i = 0; i < 100; i++) {
        SurfaceKind kind = i % 5;
        assert_recovers(job, &random, turned_patch(job->arena, &random, kind, 0), kind, 1e-10);
        assert_recovers(job, &random, turned_patch(job->arena, &random, kind, 2e-5), kind,
                        RECOVERY_TOLERANCE);
        assert_recovers(job, &random, turned_patch(job->arena, &random, kind, 2e-2), SURFACE_SPLINE, 1e-7);
    }
}

static void swept_splines_are_recovered(Job *job)
{
    Random random = {9};
    const Curve *line = curve_new_polyline(job->arena, (Vec3[]){{0, 0, 0}, {1, 2, 8}}, 2);
    for (int i = 0; i < 20; i++) {
        const Curve *curve = smooth_spline(job->arena, &random);
        assert_recovers(job, &random,
                        swept_spline(job->arena, i % 2 ? line : curve, i % 2 ? curve : line, false),
                        SURFACE_EXTRUSION, 1e-8);
        assert_recovers(job, &random, turned_patch(job->arena, &random, SURFACE_REVOLUTION, 0),
                        SURFACE_REVOLUTION, 1e-8);
    }
}

static void the_box_tree_finds_what_a_scan_does(Job *job)
{
    enum { COUNT = 500 };
    Random random = {10};
    Box *boxes = NEW(job->arena, Box, COUNT);
    for (int i = 0; i < COUNT; i++)
        boxes[i] = i < 100 ? box_add(EMPTY_BOX, (Vec3){ldexp(1, -i), 0, 0})
                           : box_grow(box_add(EMPTY_BOX, random_point(&random, 20)), 1);
    BoxTree tree = box_tree_build(job->arena, boxes, COUNT);
    for (int round = 0; round < 50; round++) {
        Box query = box_add(EMPTY_BOX, random_point(&random, round / 2.0));
        IndexArray found = {0};
        box_tree_find(job->arena, &tree, query, 3, &found);
        Index wanted = 0;
        for (int i = 0; i < COUNT; i++)
            wanted += box_overlaps(boxes[i], query, 3);
        assert_int_equal(found.count, wanted);
    }
}

static void polynomial_roots_come_in_order(Job *job)
{
    (void)job;
    double roots[POLYNOMIAL_MOST_DEGREE];
    assert_int_equal(polynomial_roots((double[]){24, -50, 35, -10, 1}, 4, 1.5, 9, roots), 3);
    assert_near_vec3(((Vec3){roots[0], roots[1], roots[2]}), ((Vec3){2, 3, 4}), 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(curve_derivatives_match_differences),
        job_test(nearest_points_boxes_and_lengths_match_a_fine_polyline),
        job_test(chords_stay_within_tolerance),
        job_test(joined_pieces_keep_their_points),
        job_test(a_range_may_cross_the_seam_of_a_closed_spline),
        job_test(interpolation_reproduces_a_cubic),
        job_test(implied_knots_follow_the_standard),
        job_test(a_radius_too_small_to_square_is_none),
        job_test(surfaces_invert_and_differentiate),
        job_test(the_normal_near_a_point_is_that_at_its_foot),
        job_test(splines_of_every_degree_follow_the_definition),
        job_test(a_mirror_keeps_the_side_of_the_normal),
        job_test(conics_are_recovered_exactly),
        job_test(surfaces_are_recovered_only_within_tolerance),
        job_test(swept_splines_are_recovered),
        job_test(the_box_tree_finds_what_a_scan_does),
        job_test(polynomial_roots_come_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
