/* Prismatic features and stock, on the parts that data/parts.tcl makes. */
#include "support.h"

#include "api/document.h"
#include "recognize/prisms/trace.h"
#include "recognize/recognize.h"
#include "turning/found.h"

static const char *const PARTS[] = {"crossing", "nested", "islands", "sections", "plate",
                                    "chamfers", "window", "shaft",   "clamp"};
static const Vec3 UP = {0, 0, 1};

static Part *recognized(Job *job, const char *name)
{
    Model *model = NEW(job->arena, Model, 1);
    document_read(job,
                  input_load(job, job->arena,
                             test_path(job, arena_format(job->arena, "recognize/data/%s.stp.gz", name))),
                  model);
    recognize_part(job, model->parts.items);
    return model->parts.items;
}

static double removed_share(const Part *part)
{
    double removed = 0;
    for (Index i = 0; i < part->features.count; i++)
        removed += part->features.items[i].removed_volume;
    return removed / (stock_volume(&part->stock) - part->brep.volume);
}

static const Feature *parent_of(const Part *part, const Feature *feature)
{
    assert_true(feature->parent < part->features.count);
    return &part->features.items[feature->parent];
}

static void a_slot_cut_in_pieces_is_one_slot(Job *job)
{
    const Part *part = recognized(job, "crossing");
    assert_int_equal(part->features.count, 3);
    const Feature *cut = find_feature(part, KIND_RECTANGULAR_THROUGH_SLOT, "length", 100);
    assert_value(cut, "width", 10);
    assert_value(cut, "depth", 10);
    assert_int_equal(cut->faces.count, 6);
    assert_near_vec3(cut->frame.origin, ((Vec3){50, 30, 30}), 1e-9);
    assert_int_equal(cut->access.count, 3);
    assert_near(find_feature(part, KIND_RECTANGULAR_POCKET, "depth", 20)->removed_volume, 20 * 30 * 20, 1e-6);
    assert_near(cut->removed_volume, (100 - 20) * 10 * 10, 1e-6);
    assert_near(find_feature(part, KIND_RECTANGULAR_THROUGH_SLOT, "length", 60)->removed_volume,
                (60 - 10) * 8 * 6, 1e-6);
}

static void a_pocket_owns_its_radii_and_knows_its_parent(Job *job)
{
    const Part *part = recognized(job, "nested");
    assert_int_equal(part->features.count, 2);
    const Feature *pocket = find_feature(part, KIND_RECTANGULAR_POCKET, "length", 30);
    assert_value(pocket, "width", 20);
    assert_value(pocket, "depth", 12);
    assert_value(pocket, "corner_radius", 4);
    assert_value(pocket, "floor_radius", 2);
    assert_near(contour_area(&pocket->outline), 600 - 16 * (4 - PI), 1e-6);
    assert_ptr_equal(parent_of(part, pocket), find_feature(part, KIND_RECTANGULAR_THROUGH_STEP, "depth", 10));
    assert_near(removed_share(part), 1, 1e-6);
}

static void pockets_have_islands_and_draft(Job *job)
{
    const Part *part = recognized(job, "islands");
    assert_int_equal(part->features.count, 2);
    const Feature *ell = find_feature(part, KIND_GENERAL_POCKET, "islands", 1);
    assert_near(contour_area(ell->islands.items), 16 * PI, 1e-6);
    assert_near(ell->removed_volume, (1500 - 16 * PI) * 8, 1e-4);
    const Feature *drafted = find_feature(part, KIND_RECTANGULAR_POCKET, "length", 22);
    assert_value(drafted, "draft_angle", atan(0.1));
    assert_near(drafted->removed_volume, 10 * (400 + 440 + 484) / 3.0, 1e-4);
}

static void slots_are_named_by_their_sections(Job *job)
{
    const Part *part = recognized(job, "sections");
    const Feature *tee = find_feature(part, KIND_T_SLOT, "width", 24);
    assert_value(tee, "depth", 20);
    assert_value(tee, "neck_width", 10);
    assert_value(tee, "neck_depth", 12);
    assert_near(contour_area(&tee->section), 24 * 8 + 10 * 12, 1e-6);
    assert_near_vec3(tee->frame.z, UP, 1e-9);
    const Feature *dovetail = find_feature(part, KIND_DOVETAIL_SLOT, "width", 30);
    assert_value(dovetail, "neck_width", 10);
    assert_value(dovetail, "angle", PI / 4);
    assert_value(find_feature(part, KIND_TRIANGULAR_THROUGH_SLOT, "depth", 8), "angle", PI / 2);
    assert_text(find_feature(part, KIND_CIRCULAR_THROUGH_SLOT, "radius", 6), "profile", "partial_circular");
    const Feature *rounded = find_feature(part, KIND_GENERAL_SLOT, "depth", 13);
    assert_text(rounded, "profile", "rounded_u");
    assert_near_vec3(rounded->frame.z, UP, 1e-9);
}

static void a_floor_carries_bosses_grooves_and_curved_slots(Job *job)
{
    const Part *part = recognized(job, "plate");
    const Feature *step = find_feature(part, KIND_RECTANGULAR_THROUGH_STEP, "depth", 12);
    const Feature *boss = find_feature(part, KIND_CIRCULAR_BOSS, "diameter", 24);
    assert_value(boss, "height", 8);
    assert_near(boss->removed_volume, PI * 144 * 4, 1e-4);
    assert_ptr_equal(parent_of(part, boss), step);
    const Feature *groove = find_feature(part, KIND_ANNULAR_GROOVE, "outer_diameter", 22);
    assert_value(groove, "width", 3);
    assert_value(groove, "depth", 3);
    assert_value(find_feature(part, KIND_GENERAL_SLOT, "path_radius", 20), "length", 10 * PI + 6);
    /* The top of the groove's core is a piece of the step's floor. */
    assert_int_equal(count_kind(part, KIND_PLANAR_FACE), 0);
}

static void a_step_is_measured_past_its_chamfers(Job *job)
{
    const Part *part = recognized(job, "chamfers");
    assert_int_equal(part->features.count, 4);
    const Feature *step = find_feature(part, KIND_RECTANGULAR_THROUGH_STEP, "width", 30);
    assert_near(step->removed_volume, (300 - 2) * 40, 1e-4);
    assert_near(find_feature(part, KIND_CHAMFER, "offset", 3)->removed_volume, 4.5 * 40, 1e-4);
    assert_value(find_feature(part, KIND_CHAMFER, "offset", 2), "inside", 1);
    assert_near(find_feature(part, KIND_INCLINED_FACE, "angle", atan(0.4))->removed_volume, 80 * 40, 1e-4);
}

static void a_window_with_rounded_corners_is_one_passage(Job *job)
{
    const Part *part = recognized(job, "window");
    assert_int_equal(part->features.count, 1);
    assert_int_equal(find_feature(part, KIND_GENERAL_PASSAGE, "corner_radius", 2)->access.count, 2);
}

static void a_slit_is_a_slot_without_a_floor(Job *job)
{
    const Feature *slit = find_feature(recognized(job, "clamp"), KIND_RECTANGULAR_THROUGH_SLOT, "width", 2);
    assert_value(slit, "depth", 10);
    assert_text(slit, "bottom", "through");
}

static void a_pocket_under_a_lip_is_one_pocket(Job *job)
{
    const Feature *pocket = find_feature(recognized(job, "lip"), KIND_RECTANGULAR_POCKET, "undercut", 1);
    assert_value(pocket, "depth", 12);
    assert_near(pocket->removed_volume, 20 * 10 * 12, 1e-6);
}

static void a_shaft_has_keyways_and_flats(Job *job)
{
    const Part *part = recognized(job, "shaft");
    const Feature *keyway = find_feature(part, KIND_KEYWAY, "length", 30);
    assert_value(keyway, "width", 8);
    assert_value(keyway, "depth", 5);
    assert_text(keyway, "first_end", "radiused");
    const Feature *flat = find_feature(part, KIND_FLAT, "depth", 3);
    assert_near_vec3(flat->frame.origin, ((Vec3){-12, 0, 62.5}), 1e-6);
    assert_near(flat->removed_volume, 15 * (225 * acos(0.8) - 108), 3);
}

static Vec3 random_vector(Random *random)
{
    return (Vec3){random_between(random, -1, 1), random_between(random, -1, 1),
                  random_between(random, -1, 1)};
}

static double total_of(const Part *part, FeatureKind kind, const char *name)
{
    double total = 0;
    for (Index i = 0; i < part->features.count; i++)
        total += part->features.items[i].kind == kind ? feature_value(&part->features.items[i], name, 0) : 0;
    return total;
}

static void features_do_not_depend_on_how_the_part_lies(Job *job)
{
    Random random = {7};
    for (size_t i = 0; i < 4 * COUNT_OF(PARTS); i++) {
        const Part *part = recognized(job, PARTS[i / 4]);
        Frame place = frame_make(vec3_scale(random_vector(&random), 500), random_vector(&random),
                                 random_vector(&random));
        Transform transform = transform_of_frame(&place, 1);
        transform.x = i % 2 ? vec3_negate(transform.x) : transform.x;
        Part moved = {.brep = brep_transform(job, &part->brep, &transform)};
        brep_finish(job, &moved.brep);
        recognize_part(job, &moved);
        assert_int_equal(moved.unrecognized.count, 0);
        assert_near(stock_volume(&moved.stock), stock_volume(&part->stock), 1e-3);
        assert_near(removed_share(&moved), 1, 0.005);
        for (FeatureKind kind = 0; kind < KIND_COUNT; kind++) {
            if (count_kind(&moved, kind) != count_kind(part, kind))
                fail_msg("%s, move %zu: the count of %s differs", PARTS[i / 4], i % 4,
                         feature_kind_name(kind));
            assert_near(total_of(&moved, kind, "depth"), total_of(part, kind, "depth"), 1e-4);
            assert_near(total_of(&moved, kind, "length"), total_of(part, kind, "length"), 1e-4);
        }
    }
}

static void a_larger_stock_adds_facing_and_changes_nothing_else(Job *job)
{
    const char *const stocks[] = {"+2", "35x110x64", "5x3x1.5in", "cylinder+1", "d80x104"};
    for (size_t i = 0; i < COUNT_OF(stocks); i++) {
        test_set_option(job, "stock", stocks[i]);
        const Part *part = recognized(job, "crossing");
        assert_int_equal(part->stock_faces.count, 0);
        assert_int_equal(count_kind(part, KIND_PLANAR_FACE), 6);
        assert_near(find_feature(part, KIND_RECTANGULAR_THROUGH_SLOT, "length", 100)->removed_volume, 8000,
                    1e-6);
        assert_near(removed_share(part), 1, i < 3 ? 1e-9 : 0.005);
    }
    test_set_option(job, "stock", "35x110x64");
    const Stock *stock = &recognized(job, "crossing")->stock;
    assert_near_vec3(stock->frame.origin, ((Vec3){-5, -2, -2.5}), 1e-9);
    assert_near_vec3(((Vec3){stock->length, stock->width, stock->height}), ((Vec3){110, 64, 35}), 1e-9);
}

static void an_edge_far_larger_than_its_part_has_few_chords(Job *job)
{
    Brep *brep = &recognized(job, "crossing")->brep;
    Edge *edge = &brep->edges.items[0];
    edge->curve = curve_new_conic(job->arena, CURVE_CIRCLE, frame_make(UP, (Vec3){1, 2, 3}, UP), 9e11, 0);
    edge->range = (Interval){0, TWO_PI};
    FaceGraph graph;
    graph_build(job->arena, brep, &graph);
    Contour trace = {0};
    trace_edge_use(&(Mill){.graph = &graph, .arena = job->arena, .tolerance = graph.tolerance},
                   edge->coedges[0], &WORLD_FRAME, false, &trace);
    assert_in_range(trace.count, 100, 2000);
}

/* Its stock has no height, so there is no air to share rays over. */
static void a_flat_spline_sheet_removes_nothing(Job *job)
{
    test_set_option(job, "keep-splines", NULL);
    KnotVector knots = knot_vector_implied(job->arena, SPLINE_BEZIER, 1, 2);
    const Vec3 corners[] = {{0, 0, 0}, {0, 20, 0}, {30, 0, 0}, {30, 20, 0}};
    Part part = {0};
    PUSH(job->arena, part.brep.faces,
         (Face){.surface =
                    surface_new_spline(job->arena, (SplineSurface){knots, knots, corners, .weights = NULL})});
    PUSH(job->arena, part.brep.shells, (Shell){.face_count = 1});
    brep_finish(job, &part.brep);
    recognize_part(job, &part);
    assert_int_equal(part.features.count, 1);
    assert_near(part.features.items[0].removed_volume, 0, 0);
}

static void a_ball_bounded_by_a_vertex_has_no_coedges(Job *job)
{
    Brep ball = {0};
    PUSH(job->arena, ball.loops, (Loop){.first_coedge = 7, .vertex = 0});
    PUSH(job->arena, ball.faces, (Face){.loop_count = 1});
    IndexRange coedges = face_coedges(&ball, 0);
    assert_int_equal(coedges.end - coedges.first, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(a_slot_cut_in_pieces_is_one_slot),
        job_test(a_pocket_owns_its_radii_and_knows_its_parent),
        job_test(pockets_have_islands_and_draft),
        job_test(slots_are_named_by_their_sections),
        job_test(a_floor_carries_bosses_grooves_and_curved_slots),
        job_test(a_step_is_measured_past_its_chamfers),
        job_test(a_window_with_rounded_corners_is_one_passage),
        job_test(a_slit_is_a_slot_without_a_floor),
        job_test(a_pocket_under_a_lip_is_one_pocket),
        job_test(a_shaft_has_keyways_and_flats),
        job_test(a_ball_bounded_by_a_vertex_has_no_coedges),
        job_test(a_flat_spline_sheet_removes_nothing),
        job_test(an_edge_far_larger_than_its_part_has_few_chords),
        job_test(features_do_not_depend_on_how_the_part_lies),
        job_test(a_larger_stock_adds_facing_and_changes_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
