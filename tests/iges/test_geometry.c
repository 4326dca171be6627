/* Each curve and surface entity, and each way to trim, against lengths, areas and volumes known by formula.
 */
#include "iges/builder.h"

static const Vec3 UNIT_SQUARE[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};

static void assert_wire(const Builder *builder, CurveKind kind, Vec3 start, Vec3 end, double length)
{
    Model model = builder_read(builder);
    assert_int_equal(model.products.items[0].wires.count, 1);
    CurvePiece piece = model.products.items[0].wires.items[0].piece;
    assert_int_equal(piece.curve->kind, kind);
    assert_near_vec3(curve_point(piece.curve, piece.range.low), start, 1e-5);
    assert_near_vec3(curve_point(piece.curve, piece.range.high), end, 1e-5);
    assert_near(curve_length(piece.curve, piece.range), length, 1e-4);
}

static Builder one_entity(Job *job, int type, int form, const char *parameters)
{
    Builder builder = {.job = job};
    add(&builder, type, "%s", parameters);
    last_record(&builder)->form = form;
    return builder;
}

static void reads_curves(Job *job)
{
    static const struct {
        int type, form;
        const char *parameters;
        CurveKind kind;
        Vec3 start, end;
        double length;
    } CASES[] = {
        {100, 0, "5,1,1,1,3,3,1", CURVE_CIRCLE, {1, 3, 5}, {3, 1, 5}, 3 * PI},
        {100, 0, "0,0,0,2,0,2,0", CURVE_CIRCLE, {2, 0, 0}, {2, 0, 0}, 4 * PI},
        {104, 1, "4,0,1,0,0,-4,0,1,0,-1,0", CURVE_ELLIPSE, {1, 0, 0}, {-1, 0, 0}, 4.84422411},
        {104,
         0,
         "5,-6,5,0,0,-8,0,1.41421356237,1.41421356237,-1.41421356237,-1.41421356237",
         CURVE_ELLIPSE,
         {1.41421356, 1.41421356, 0},
         {-1.41421356, -1.41421356, 0},
         4.84422411},
        {104, 3, "1,0,0,0,-1,0,2,1,1,0,0", CURVE_PARABOLA, {1, 1, 2}, {0, 0, 2}, 1.47894286},
        {104, 3, "0,0,1,1,0,0,0,0,0,-1,1", CURVE_PARABOLA, {0, 0, 0}, {-1, 1, 0}, 1.47894286},
        {104, 2, "-1,0,1,0,0,-1,0,0,-1,0.75,-1.25", CURVE_HYPERBOLA, {0, -1, 0}, {0.75, -1.25, 0}, 0.80051},
        {106, 11, "1,3,7,0,0,3,0,3,4", CURVE_SPLINE, {0, 0, 7}, {3, 4, 7}, 7},
        {106, 13, "3,3,0,0,0,9,9,9,0,0,1,9,9,9,0,2,1,9,9,9", CURVE_SPLINE, {0, 0, 0}, {0, 2, 1}, 3},
        {106, 63, "1,3,0,0,0,3,0,3,4", CURVE_SPLINE, {0, 0, 0}, {0, 0, 0}, 12},
        {110, 0, "1,2,3,4,6,3", CURVE_LINE, {1, 2, 3}, {4, 6, 3}, 5},
        {112,
         0,
         "3,1,3,2,0,0.5,1,0,1,0,0,0,0,1,0,0,0,0,0,0.5,1,0,0,0.25,1,1,0,0,0,0,0",
         CURVE_SPLINE,
         {0, 0, 0},
         {1, 1, 0},
         1.47894286},
        {126,
         0,
         "2,2,1,0,0,0,0,0,0,1,1,1,1,0.70710678118655,1,1,0,0,1,1,0,0,1,0,0,1",
         CURVE_CIRCLE,
         {1, 0, 0},
         {0, 1, 0},
         PI / 2},
        {126,
         0,
         "2,2,0,0,1,0,0,1,2,3,4,5,1,1,1,-0.5,0,0,0.5,0,0,1.5,2,0,2,3,0,0,1",
         CURVE_SPLINE,
         {0, 0, 0},
         {1, 1, 0},
         1.47894286},
        {126, 0, "1,1,0,0,1,0,0,0,1,1,1,1,0,0,0,8,0,0,0.25,0.5", CURVE_LINE, {2, 0, 0}, {4, 0, 0}, 2},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Builder builder = one_entity(job, CASES[i].type, CASES[i].form, CASES[i].parameters);
        assert_wire(&builder, CASES[i].kind, CASES[i].start, CASES[i].end, CASES[i].length);
    }
}

static void offsets_curves(Job *job)
{
    Builder builder = one_entity(job, 100, 0, "0,0,0,5,0,0,5");
    add(&builder, 130, "1,1,0,0,0,2,0,0,0,0,0,1,0,%.17g", PI / 2);
    assert_wire(&builder, CURVE_CIRCLE, (Vec3){3, 0, 0}, (Vec3){0, 3, 0}, 1.5 * PI);
    builder = one_entity(job, 110, 0, "0,0,0,4,0,0");
    add(&builder, 130, "1,2,0,0,1,1,0,4,4,0,0,1,0,1");
    assert_wire(&builder, CURVE_LINE, (Vec3){0, 1, 0}, (Vec3){4, 4, 0}, 5);
    builder = one_entity(job, 110, 0, "0,0,0,4,0,0");
    add(&builder, 130, "1,3,%d,2,2,0,0,0,0,0,0,1,0,1", add(&builder, 110, "0,0,0,1,3,0"));
    assert_wire(&builder, CURVE_LINE, (Vec3){0, 0, 0}, (Vec3){4, 3, 0}, 5);
}

static void chains_matrices(Job *job)
{
    Builder builder = {.job = job};
    int shift = add(&builder, 124, "1,0,0,10,0,1,0,0,0,0,1,0");
    int turn = add(&builder, 124, "0,-1,0,0,1,0,0,0,0,0,1,0");
    last_record(&builder)->matrix = shift;
    add(&builder, 100, "0,0,0,1,0,0,1");
    last_record(&builder)->matrix = turn;
    assert_wire(&builder, CURVE_CIRCLE, (Vec3){10, 1, 0}, (Vec3){9, 0, 0}, PI / 2);
    record_of(&builder, turn)->parameters = "1,0,0,0,0,-1,0,0,0,0,1,0";
    assert_wire(&builder, CURVE_CIRCLE, (Vec3){11, 0, 0}, (Vec3){10, -1, 0}, PI / 2);
    record_of(&builder, turn)->parameters = "1,0,0,0,0,2,0,0,0,0,1,0";
    assert_wire(&builder, CURVE_ELLIPSE, (Vec3){11, 0, 0}, (Vec3){10, 2, 0}, 4.84422411 / 2);
    record_of(&builder, shift)->matrix = turn;
    assert_text_refused(job, builder_text(&builder), "no geometry");
    assert_contains(test_messages(job), "is defined by itself");
}

static const Brep *assert_face(const Builder *builder, SurfaceKind kind, double area)
{
    Model model = builder_read(builder);
    const Brep *brep = only_brep(&model);
    assert_int_equal(brep->faces.count, 1);
    assert_int_equal(brep->faces.items[0].surface->kind, kind);
    assert_near(brep->area, area, 1e-5 * area);
    assert_int_equal(model.products.items[0].wires.count, 0);
    assert_false(builder->job->incomplete);
    return brep;
}

static int add_revolution(Builder *builder, int profile, double from, double to)
{
    return add(builder, 120, "%d,%d,%.17g,%.17g", add(builder, 110, "0,0,0,0,1,0"), profile, from, to);
}

static void revolves(Job *job)
{
    static const struct {
        int type;
        const char *profile;
        double from, to;
        SurfaceKind kind;
        double area, volume;
    } CASES[] = {
        {110, "2,0,0,2,3,0", 0, TWO_PI, SURFACE_CYLINDER, 12 * PI, 0},
        {110, "2,0,0,2,3,0", -1, 0.5, SURFACE_CYLINDER, 9, 0},
        {110, "0,4,0,3,0,0", 0, TWO_PI, SURFACE_CONE, 15 * PI, 0},
        {110, "0,1,0,3,1,0", 0, PI, SURFACE_PLANE, 4.5 * PI, 0},
        {110, "0,1,0,3,1,0", 0, TWO_PI, SURFACE_PLANE, 9 * PI, 0},
        {100, "0,0,0,0,-2,0,2", 0, TWO_PI, SURFACE_SPHERE, 16 * PI, 32 * PI / 3},
        {100, "0,0,0,0,-2,0,2", 1, 5, SURFACE_SPHERE, 32, 0},
        {100, "0,5,0,6,0,6,0", 0, TWO_PI, SURFACE_TORUS, 20 * PI * PI, 10 * PI * PI},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Builder builder = one_entity(job, CASES[i].type, 0, CASES[i].profile);
        add_revolution(&builder, 1, CASES[i].from, CASES[i].to);
        assert_near(assert_face(&builder, CASES[i].kind, CASES[i].area)->volume, CASES[i].volume, 1e-6);
    }
}

static void revolves_each_piece_of_a_profile(Job *job)
{
    static const Vec3 PROFILE[] = {{0, 0, 0}, {3, 0, 0}, {3, 2, 0}, {0, 6, 0}};
    Builder builder = {.job = job};
    add_revolution(&builder, add_polygon(&builder, PROFILE, COUNT_OF(PROFILE)), 0, TWO_PI);
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 30 * PI, 1e-8);
    assert_int_equal(only_brep(&model)->faces.count, 3);
    assert_int_equal(count_surfaces(only_brep(&model), SURFACE_REVOLUTION), 0);
}

static void sweeps_rules_and_offsets(Job *job)
{
    Builder builder = one_entity(job, 100, 0, "0,0,0,2,0,-2,0");
    int tube = add(&builder, 122, "1,2,0,3");
    assert_face(&builder, SURFACE_CYLINDER, 6 * PI);
    add(&builder, 140, "0,-1,0,0.5,%d", tube);
    assert_face(&builder, SURFACE_CYLINDER, 4.5 * PI);

    builder = one_entity(job, 100, 0, "0,0,0,4,0,0,4");
    add(&builder, 118, "1,%d,0,1", add(&builder, 100, "4,0,0,1,0,0,1"));
    assert_face(&builder, SURFACE_CONE, 25 * PI / 4);

    /* By length, a rail of uneven speed still gives a cylinder; here the second rail runs backward. */
    builder = one_entity(job, 100, 0, "0,0,0,1,0,0,1");
    int rail = add(&builder, 126, "2,2,1,0,0,0,0,0,0,1,1,1,1,0.70710678118655,1,0,1,2,1,1,2,1,0,2,0,1");
    add(&builder, 118, "1,%d,1,0", rail);
    assert_face(&builder, SURFACE_CYLINDER, PI);
}

static void reads_cubic_and_spline_surfaces(Job *job)
{
    /* x = s, y = t, z = s s, for s to 1 and t to 2. */
    Builder builder =
        one_entity(job, 114, 0,
                   "3,1,1,1,0,1,0,2,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1,0,0,0,0,0,0,0,0,0,0,0,"
                   "0,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0");
    assert_face(&builder, SURFACE_EXTRUSION, 2 * 1.47894286);

    const char *patch = "1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,4,0,0,0,2,0,4,2,0";
    builder = one_entity(job, 128, 0, patch);
    assert_face(&builder, SURFACE_PLANE, 8);
    builder = one_entity(job, 128, 0, arena_format(job->arena, "%s,0.25,1,0,0.5", patch));
    assert_face(&builder, SURFACE_PLANE, 3);
    builder = one_entity(job, 128, 0, arena_format(job->arena, "%s,0,1,3", patch));
    add(&builder, 406, "1,3Hlid");
    last_record(&builder)->form = 15;
    assert_string_equal(assert_face(&builder, SURFACE_PLANE, 8)->faces.items[0].name, "lid");
}

static int add_sheet(Builder *builder)
{
    return add_quad(builder, (Vec3){0, 0, 0}, (Vec3){10, 0, 0}, (Vec3){10, 10, 0}, (Vec3){0, 10, 0});
}

static void trims_by_either_curve(Job *job)
{
    for (int forms = 1; forms <= 3; forms++) {
        Builder builder = {.job = job};
        int sheet = add_sheet(&builder);
        int flat = forms & 1 ? add(&builder, 100, "0,0.5,0.5,0.8,0.5,0.8,0.5") : 0;
        int round = forms & 2 ? add(&builder, 100, "0,5,5,8,5,8,5") : 0;
        int face = add_trimmed(&builder, sheet, flat, round);
        const Brep *cap = assert_face(&builder, SURFACE_PLANE, 9 * PI);
        assert_int_equal(cap->edges.items[0].curve->kind, CURVE_CIRCLE);
        assert_int_equal(cap->faces.items[0].source, face);
        last_record(&builder)->parameters = arena_format(job->arena, "%d,0,1,0,%d", sheet, face - 2);
        assert_face(&builder, SURFACE_PLANE, 100 - 9 * PI);
    }
}

static void prefers_the_curve_that_lies_on_the_surface(Job *job)
{
    Builder builder = {.job = job};
    int sheet = add_sheet(&builder), flat = add_polygon(&builder, UNIT_SQUARE, 3);
    add_trimmed(&builder, sheet, flat, add(&builder, 100, "50,5,5,8,5,8,5"));
    assert_face(&builder, SURFACE_PLANE, 50);
}

static void bounds_with_senses(Job *job)
{
    Builder builder = {.job = job};
    int sheet = add_sheet(&builder), arc = add(&builder, 100, "0,5,5,8,5,2,5");
    int chord = add_line(&builder, (Vec3){8, 5, 0}, (Vec3){2, 5, 0});
    add(&builder, 143, "0,%d,1,%d", sheet, add(&builder, 141, "0,1,%d,2,%d,1,0,%d,2,0", sheet, arc, chord));
    assert_face(&builder, SURFACE_PLANE, 4.5 * PI);
}

static void mends_loops(Job *job)
{
    Builder builder = {.job = job};
    int sheet = add_sheet(&builder);
    int a = add_line(&builder, (Vec3){1, 1, 0}, (Vec3){5, 1, 0}),
        b = add_line(&builder, (Vec3){5, 5, 0}, (Vec3){5, 1, 0});
    int c = add_line(&builder, (Vec3){5, 5, 0}, (Vec3){1, 5, 0}),
        d = add_line(&builder, (Vec3){1, 5, 0}, (Vec3){1, 1, 0});
    int loop = add(&builder, 102, "4,%d,%d,%d,%d", a, c, b, d);
    add_trimmed(&builder, sheet, 0, loop);
    assert_face(&builder, SURFACE_PLANE, 16);
    record_of(&builder, d)->parameters = "1,5,0,1,3,0";
    assert_int_equal(assert_face(&builder, SURFACE_PLANE, 16)->edges.count, 5);
}

static void bounds_planes(Job *job)
{
    Builder builder = {.job = job};
    int outer = add(&builder, 108, "0,0,2,6,%d", add(&builder, 100, "3,0,0,4,0,4,0"));
    last_record(&builder)->form = 1;
    assert_face(&builder, SURFACE_PLANE, 16 * PI);
    int hole = add(&builder, 108, "0,0,1,3,%d", add(&builder, 100, "3,0,0,1,0,1,0"));
    last_record(&builder)->form = -1;
    add(&builder, 402, "1,1,%d,%d", outer, hole);
    last_record(&builder)->form = 9;
    assert_face(&builder, SURFACE_PLANE, 15 * PI);
}

/* The same great circle bounds both halves of a sphere: only the parameters tell them apart. */
static void finds_the_side_on_a_closed_surface(Job *job)
{
    for (int half = 0; half < 2; half++) {
        Builder builder = one_entity(job, 100, 0, "0,0,0,0,-2,0,2");
        int sphere = add_revolution(&builder, 1, 0, TWO_PI);
        Vec3 corners[4];
        for (int i = 0; i < 4; i++)
            corners[i] = (Vec3){(1.5 + UNIT_SQUARE[i].x) * PI, (half + UNIT_SQUARE[i].y) * PI, 0};
        int flat = add_polygon(&builder, corners, 4), left = add(&builder, 100, "0,0,0,0,2,0,-2");
        add_trimmed(&builder, sphere, flat, add(&builder, 102, "2,1,%d", left));
        const Brep *brep = assert_face(&builder, SURFACE_SPHERE, 8 * PI);
        assert_near(brep->box.low.z + brep->box.high.z, half ? 2 : -2, 1e-5);
    }
}

/* The great circle in z = 0 of a sphere of radius 2 about y, which passes both poles and runs along the seam.
 */
static int add_hemisphere(Builder *builder, bool backward)
{
    int sphere = add_revolution(builder, add(builder, 100, "0,0,0,0,-2,0,2"), 0, TWO_PI);
    int right = add(builder, 100, "0,0,0,0,-2,0,2"), left = add(builder, 100, "0,0,0,0,2,0,-2");
    int loop = add(builder, 102, "2,%d,%d", right, left);
    if (backward) {
        int mirror = add(builder, 124, "-1,0,0,0,0,1,0,0,0,0,-1,0");
        record_of(builder, loop)->matrix = mirror;
    }
    return add_trimmed(builder, sphere, 0, loop);
}

static void takes_the_side_from_a_smooth_neighbour(Job *job)
{
    for (int backward = 0; backward < 2; backward++) {
        Builder builder = {.job = job};
        add_hemisphere(&builder, backward);
        add(&builder, 122, "%d,2,0,-5", add(&builder, 100, "0,0,0,2,0,2,0"));
        add(&builder, 108, "0,0,1,-5,%d", add(&builder, 100, "-5,0,0,2,0,2,0"));
        last_record(&builder)->form = 1;
        Model model = builder_read(&builder);
        assert_near(only_brep(&model)->volume, 20 * PI + 16 * PI / 3, 1e-6);

        builder = (Builder){.job = job};
        add_hemisphere(&builder, false);
        add_hemisphere(&builder, backward);
        model = builder_read(&builder);
        assert_near(only_brep(&model)->volume, 32 * PI / 3, 1e-6);
    }
    assert_null(strstr(test_messages(job), "two regions"));
}

static void takes_the_side_that_has_the_hole(Job *job)
{
    for (int i = 0; i < 8; i++) {
        Builder builder = {.job = job};
        int face = add_hemisphere(&builder, i & 1), sphere = 5, outer = face - 2;
        double side = i & 2 ? 1 : -1;
        /* Turned about x, the sphere has the loop as its equator. */
        if (i & 4) {
            int turn = add(&builder, 124, "1,0,0,0,0,0,-1,0,0,1,0,0");
            record_of(&builder, sphere)->matrix = turn;
        }
        int tilt = add(&builder, 124, "0.8,0,-0.6,0,0,1,0,0,0.6,0,0.8,0");
        int circle = add(&builder, 100, "%.17g,0,0,0.5,0,0.5,0", side * sqrt(3.75));
        last_record(&builder)->matrix = tilt;
        int hole = add(&builder, 142, "0,%d,0,%d,0", sphere, circle);
        record_of(&builder, face)->parameters = arena_format(job->arena, "%d,1,1,%d,%d", sphere, outer, hole);
        const Brep *brep = assert_face(&builder, SURFACE_SPHERE, 4 * PI * sqrt(3.75));
        assert_near(brep->box.low.z + brep->box.high.z, 2 * side, 1e-5);
    }
    assert_null(strstr(test_messages(job), "two regions"));
}

static void warns_where_nothing_tells_the_side(Job *job)
{
    Builder builder = {.job = job};
    int face = add_hemisphere(&builder, false);
    add(&builder, 108, "0,0,1,0,%d", add(&builder, 100, "0,0,0,2,0,2,0"));
    last_record(&builder)->form = 1;
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 16 * PI / 3, 1e-6);
    assert_contains(test_messages(job), arena_format(job->arena, "face %d fits two regions", face));
}

static int add_analytic(Builder *builder, int type, const char *radii)
{
    int origin = add(builder, 116, "0,0,0"), axis = add(builder, 123, "0,0,1"),
        reference = add(builder, 123, "1,0,0");
    int surface = type == 196 ? add(builder, type, "%d,%s%d,%d", origin, radii, axis, reference)
                              : add(builder, type, "%d,%d,%s%d", origin, axis, radii, reference);
    last_record(builder)->form = 1;
    return surface;
}

static void trims_analytic_surfaces_in_degrees(Job *job)
{
    static const struct {
        int type;
        const char *radii;
        double u, v, area;
    } CASES[] = {{190, "", 3, 2, 6},
                 {192, "2,", 90, 3, 3 * PI},
                 {194, "1,45,", 180, 1, 1.5 * PI * 1.41421356},
                 {196, "2,", 90, 30, PI},
                 {198, "5,1,", 180, 90, 2.5 * PI * PI}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Builder builder = {.job = job};
        int surface = add_analytic(&builder, CASES[i].type, CASES[i].radii);
        Vec3 corners[] = {{0, 0, 0}, {CASES[i].u, 0, 0}, {CASES[i].u, CASES[i].v, 0}, {0, CASES[i].v, 0}};
        add_trimmed(&builder, surface, add_polygon(&builder, corners, 4), 0);
        assert_face(&builder, (SurfaceKind)i, CASES[i].area);
    }
}

static void bounds_a_tube_by_two_rims(Job *job)
{
    Builder builder = {.job = job};
    int tube = add_analytic(&builder, 192, "2,");
    int top = add(&builder, 142, "0,%d,0,%d,2", tube, add(&builder, 100, "3,0,0,2,0,2,0"));
    int bottom = add(&builder, 142, "0,%d,0,%d,2", tube, add(&builder, 100, "0,0,0,2,0,2,0"));
    add(&builder, 144, "%d,1,1,%d,%d", tube, top, bottom);
    assert_face(&builder, SURFACE_CYLINDER, 12 * PI);
}

static void names_a_lost_face(Job *job)
{
    const char *faults[] = {"2000000000,2000000000,1,1", "1,1,40,1",
                            "1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,1E999,0,0,4,0,0,0,2,0,4,2,0"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        Builder builder = {.job = job};
        add_box(&builder, (Vec3){0, 0, 0}, (Vec3){1, 1, 1});
        record_of(&builder, 5)->parameters = faults[i];
        job->incomplete = false;
        Model model = builder_read(&builder);
        assert_true(job->incomplete);
        assert_false(only_brep(&model)->closed);
    }
    assert_contains(test_messages(job), "the face of directory entry 5 is lost");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(reads_curves),
        job_test(offsets_curves),
        job_test(chains_matrices),
        job_test(revolves),
        job_test(revolves_each_piece_of_a_profile),
        job_test(sweeps_rules_and_offsets),
        job_test(reads_cubic_and_spline_surfaces),
        job_test(trims_by_either_curve),
        job_test(prefers_the_curve_that_lies_on_the_surface),
        job_test(bounds_with_senses),
        job_test(mends_loops),
        job_test(bounds_planes),
        job_test(finds_the_side_on_a_closed_surface),
        job_test(takes_the_side_from_a_smooth_neighbour),
        job_test(takes_the_side_that_has_the_hole),
        job_test(warns_where_nothing_tells_the_side),
        job_test(trims_analytic_surfaces_in_degrees),
        job_test(bounds_a_tube_by_two_rims),
        job_test(names_a_lost_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
