/* B-rep solids, subfigures, groups, attributes, and what is skipped or refused. */
#include "iges/builder.h"

static int add_form(Builder *builder, int type, int form, const char *parameters)
{
    int number = add(builder, type, "%s", parameters);
    last_record(builder)->form = form;
    return number;
}

static int add_plane(Builder *builder, double z)
{
    int origin = add(builder, 116, "0,0,%g", z);
    return add(builder, 190, "%d,%d", origin, add(builder, 123, "0,0,1"));
}

/* The shell of a cylinder about z, with a seam. Its bottom's plane faces inward. */
static int add_can(Builder *builder, double radius, double low, double high)
{
    int vertices = add(builder, 502, "2,%g,0,%g,%g,0,%g", radius, low, radius, high);
    int bottom = add(builder, 100, "%g,0,0,%g,0,%g,0", low, radius, radius);
    int top = add(builder, 100, "%g,0,0,%g,0,%g,0", high, radius, radius);
    int seam = add_line(builder, (Vec3){radius, 0, high}, (Vec3){radius, 0, low}); /* against its edge */
    int v = vertices, e = add(builder, 504, "3,%d,%d,1,%d,1,%d,%d,2,%d,2,%d,%d,1,%d,2", bottom, v, v, top, v,
                              v, seam, v, v);
    int origin = add(builder, 116, "0,0,0");
    int tube = add(builder, 192, "%d,%d,%g", origin, add(builder, 123, "0,0,1"), radius);
    int wall = add(builder, 510, "%d,1,1,%d", tube,
                   add(builder, 508, "4,0,%d,1,1,0,0,%d,3,1,0,0,%d,2,0,0,0,%d,3,0,0", e, e, e, e));
    int caps[2];
    for (int i = 0; i < 2; i++) {
        int plane = add_plane(builder, i ? high : low);
        caps[i] = add(builder, 510, "%d,1,1,%d", plane, add(builder, 508, "1,0,%d,%d,1,0", e, i + 1));
    }
    return add(builder, 514, "3,%d,1,%d,0,%d,1", wall, caps[0], caps[1]);
}

static void reads_a_solid_with_a_void(Job *job)
{
    Builder builder = {.job = job};
    int outer = add_can(&builder, 3, 0, 10), inner = add_can(&builder, 1, 2, 4),
        name = add_form(&builder, 406, 15, "1,5Hflask");
    add(&builder, 186, "%d,1,1,%d,0,0,1,%d", outer, inner, name);
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 88 * PI, 1e-9);
    assert_int_equal(only_brep(&model)->shells.count, 2);
    assert_string_equal(model.parts.items[0].name, "flask");
    assert_null(strstr(test_messages(job), "turned round"));

    int mirror = add(&builder, 124, "1,0,0,0,0,1,0,0,0,0,-1,0");
    record_of(&builder, mirror - 2)->matrix = mirror;
    model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 88 * PI, 1e-9);
    assert_near(only_brep(&model)->box.low.z, -10, 1e-9);
    assert_null(strstr(test_messages(job), "turned round"));
}

static void nests_shells_that_are_listed_inside_out(Job *job)
{
    Builder builder = {.job = job};
    int outer = add_can(&builder, 3, 0, 10), inner = add_can(&builder, 1, 2, 4);
    add(&builder, 186, "%d,0,1,%d,1", inner, outer);
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 88 * PI, 1e-9);
    last_record(&builder)->parameters = arena_format(job->arena, "%d,1,1,%d,1", inner, outer);
    model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 88 * PI, 1e-9);
}

static void reads_vertex_loops_and_open_shells(Job *job)
{
    Builder builder = {.job = job};
    int sphere = add(&builder, 196, "%d,3", add(&builder, 116, "0,0,0"));
    int loop = add(&builder, 508, "1,1,%d,1,1,0", add(&builder, 502, "1,0,0,3"));
    add(&builder, 186, "%d,1,0", add(&builder, 514, "1,%d,1", add(&builder, 510, "%d,1,0,%d", sphere, loop)));
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 36 * PI, 1e-9);

    builder = (Builder){.job = job};
    Record *shell = record_of(&builder, add_can(&builder, 1, 0, 2));
    shell->form = 2;
    shell->parameters = arena_format(job->arena, "2%s", shell->parameters + 1);
    last_record(&builder)[-1].type = 0; /* the top */
    model = builder_read(&builder);
    assert_false(only_brep(&model)->closed);
    assert_near(only_brep(&model)->area, 5 * PI, 1e-9);
}

static int add_box_list(Builder *builder, int type, const char *before, Vec3 low, const char *after)
{
    int f = add_box(builder, low, vec3_add(low, (Vec3){1, 2, 3}));
    return add(builder, type, "%s6,%d,%d,%d,%d,%d,%d%s", before, f, f + 2, f + 4, f + 6, f + 8, f + 10,
               after);
}

typedef struct {
    const Model *model;
    double volume;
    Box box;
} Totals;

static void add_instance(Index part, const Frame *placement, void *user)
{
    Totals *totals = user;
    const Brep *brep = &totals->model->parts.items[part].brep;
    totals->volume += brep->volume;
    totals->box = box_add(box_add(totals->box, frame_point(placement, brep->box.low)),
                          frame_point(placement, brep->box.high));
}

static Totals totals_of(Job *job, const Model *model)
{
    Totals totals = {model, 0, EMPTY_BOX};
    model_visit_instances(job, model, add_instance, &totals);
    return totals;
}

static void shares_subfigures(Job *job)
{
    Builder builder = {job, global_with(job, "1.,10,2HCM"), {0}};
    int brick = add_box_list(&builder, 308, "0,5Hbrick,", (Vec3){0, 0, 0}, "");
    int first = add(&builder, 408, "%d", brick), second = add(&builder, 408, "%d,5,0,0,1", brick);
    int pair = add(&builder, 308, "1,4Hpair,2,%d,%d", first, second);
    int turn = add(&builder, 124, "0,-1,0,0,1,0,0,0,0,0,1,0");
    add(&builder, 408, "%d,1,0,0", pair);
    last_record(&builder)->matrix = turn;
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 6000, 1e-6);
    assert_string_equal(model.parts.items[0].name, "brick");
    assert_int_equal(model.parts.items[0].instances, 2);
    assert_near_vec3(totals_of(job, &model).box.low, ((Vec3){-20, 10, 0}), 1e-9);
    assert_near_vec3(totals_of(job, &model).box.high, ((Vec3){0, 70, 30}), 1e-9);

    record_of(&builder, second)->parameters = arena_format(job->arena, "%d,5,0,0,2", brick);
    record_of(&builder, turn)->parameters = "1,0,0,0,0,1,0,0,0,0,-1,0";
    model = builder_read(&builder);
    assert_near(totals_of(job, &model).volume, 9 * 6000, 1e-6);
    assert_near_vec3(totals_of(job, &model).box.low, ((Vec3){10, 0, -60}), 1e-9);
}

static void expands_arrays_and_solid_assemblies(Job *job)
{
    Builder builder = {.job = job};
    int brick = add_box_list(&builder, 308, "0,5Hbrick,", (Vec3){0, 0, 0}, "");
    add(&builder, 412, "%d,1,0,0,0,3,2,10,20,0,1,1,6", brick);
    add(&builder, 414, "%d,4,0,0,0,50,0,%.17g,2,0,1,3", brick, PI / 2);
    Model model = builder_read(&builder);
    assert_int_equal(model.parts.items[0].instances, 5 + 2);
    assert_near_vec3(totals_of(job, &model).box.high, ((Vec3){51, 22, 3}), 1e-9);

    builder = (Builder){.job = job};
    int solid = add(&builder, 186, "%d,1,0", add_can(&builder, 1, 0, 2)),
        instance = add(&builder, 430, "%d", solid);
    add(&builder, 184, "2,%d,%d,0,%d", solid, instance, add(&builder, 124, "1,0,0,0,0,1,0,0,0,0,1,5"));
    model = builder_read(&builder);
    assert_int_equal(model.parts.items[0].instances, 2);
    assert_near(totals_of(job, &model).box.high.z, 7, 1e-9);
}

static void makes_products_of_groups(Job *job)
{
    Builder builder = {.job = job};
    for (int i = 0; i < 2; i++) {
        int name = add_form(&builder, 406, 15, i ? "1,5Hright" : "1,4Hleft");
        add_box_list(&builder, 402, "", (Vec3){i, 0, 0}, arena_format(job->arena, ",0,1,%d", name));
        last_record(&builder)->form = i ? 7 : 1;
    }
    Model model = builder_read(&builder);
    assert_int_equal(model.products.count, 3);
    assert_int_equal(model.products.items[0].children.count, 2);
    assert_string_equal(model.parts.items[1].name, "right");
    assert_near(model.parts.items[1].brep.box.high.x, 2, 1e-9);
}

static void sews_across_groups(Job *job)
{
    Builder builder = {.job = job};
    add_box(&builder, (Vec3){0, 0, 0}, (Vec3){1, 2, 3});
    add_form(&builder, 402, 7, "2,1,3");
    add_form(&builder, 402, 15, "3,3,5,7");
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 6, 1e-9);
    assert_int_equal(model.products.count, 1);
}

typedef enum { OUTWARD, INWARD, EITHER_WAY } Facing;

/* A box of 6 mm3 in one of 1,000 whose faces point outward. */
static void assert_nesting(Job *job, Facing facing, int group_depth, bool is_void, bool warns)
{
    Builder builder = {.job = job};
    add_box(&builder, (Vec3){0, 0, 0}, (Vec3){10, 10, 10});
    int f = facing == INWARD ? add_box(&builder, (Vec3){2, 1, 1}, (Vec3){1, 3, 4})
                             : add_box(&builder, (Vec3){1, 1, 1}, (Vec3){2, 3, 4});
    if (facing == EITHER_WAY) {
        builder.records.count--;
        add_quad(&builder, (Vec3){2, 1, 1}, (Vec3){2, 1, 4}, (Vec3){2, 3, 4}, (Vec3){2, 3, 1});
    }
    if (group_depth > 0)
        add_form(&builder, 402, 7,
                 arena_format(job->arena, "6,%d,%d,%d,%d,%d,%d", f, f + 2, f + 4, f + 6, f + 8, f + 10));
    if (group_depth > 1)
        add_form(&builder, 402, 7, arena_format(job->arena, "7,1,3,5,7,9,11,%d", f + 12));
    size_t said = strlen(test_messages(job));
    Model model = builder_read(&builder);
    assert_int_equal(model.parts.count, is_void ? 1 : 2);
    assert_near(model.parts.items[0].brep.volume, is_void ? 994 : 1000, 1e-9);
    assert_int_equal(strstr(test_messages(job) + said, "in doubt") != NULL, warns);
}

static void tells_voids_from_bodies_within_others(Job *job)
{
    for (int depth = 0; depth < 3; depth++) {
        assert_nesting(job, INWARD, depth, true, false);
        assert_nesting(job, OUTWARD, depth, false, depth != 1);
        assert_nesting(job, EITHER_WAY, depth, depth != 1, true);
    }

    /* A turned surface says nothing of its side. */
    Builder builder = {.job = job};
    add_box(&builder, (Vec3){-5, -5, -5}, (Vec3){5, 5, 5});
    add(&builder, 196, "%d,3", add(&builder, 116, "0,0,0"));
    Model model = builder_read(&builder);
    assert_near(only_brep(&model)->volume, 1000 - 36 * PI, 1e-9);
}

static void keeps_solids_and_subfigures_within_others_apart(Job *job)
{
    Builder builder = {.job = job};
    add_box(&builder, (Vec3){-9, -9, -9}, (Vec3){11, 11, 11});
    add(&builder, 186, "%d,1,0", add_can(&builder, 5, -1, 9));
    add(&builder, 186, "%d,1,0", add_can(&builder, 1, 2, 4));
    add(&builder, 408, "%d", add_box_list(&builder, 308, "0,5Hbrick,", (Vec3){1, 1, 1}, ""));
    Model model = builder_read(&builder);
    assert_int_equal(model.parts.count, 4);
    assert_near(totals_of(job, &model).volume, 8000 + 252 * PI + 6, 1e-8);
    assert_null(strstr(test_messages(job), "in doubt"));
}

static void keeps_colours_and_levels(Job *job)
{
    Builder builder = {.job = job};
    add_box(&builder, (Vec3){0, 0, 0}, (Vec3){1, 2, 3});
    int colour = add(&builder, 314, "50,,100,6Hviolet"), levels = add_form(&builder, 406, 1, "2,9,4");
    add_form(&builder, 406, 3, "2,4,5Hwalls");
    *record_of(&builder, 1) =
        (Record){record_of(&builder, 1)->parameters, 128, .level = 4, .colour = -colour, "", ""};
    *record_of(&builder, 3) =
        (Record){record_of(&builder, 3)->parameters, 128, .level = -levels, .colour = 5, "", ""};
    Model model = builder_read(&builder);
    const Face *faces = only_brep(&model)->faces.items;
    assert_true(colour_equals(faces[0].colour, (Colour){true, 0.5, 0, 1}));
    assert_true(colour_equals(faces[1].colour, (Colour){true, 1, 1, 0}));
    assert_false(faces[2].colour.is_set);
    assert_string_equal(faces[0].layer, "walls");
    assert_string_equal(faces[1].layer, "9");
    assert_null(faces[2].layer);
}

static void counts_annotation(Job *job)
{
    Builder builder = {.job = job};
    add(&builder, 212, "1,2,1,1,1,0,0,0,0,0,0,0,2H;,");
    add_form(&builder, 106, 40, "1,2,0,0,0,1,1");
    add_line(&builder, (Vec3){0, 0, 0}, (Vec3){1, 0, 0});
    last_record(&builder)->status = "00000100";
    assert_text_refused(job, builder_text(&builder), "only annotation");
    add_form(&builder, 106, 2, "2,2,0,0,0,1,1,1");
    assert_int_equal(builder_read(&builder).products.items[0].wires.count, 2);
    assert_contains(test_messages(job), "skipped: annotation 3");
    assert_false(job->incomplete);
}

static void explains_csg_and_external_files(Job *job)
{
    Builder builder = {.job = job};
    add(&builder, 150, "1,2,3");
    assert_text_refused(job, builder_text(&builder), "(type 150) is constructive solid geometry");
    add_box(&builder, (Vec3){0, 0, 0}, (Vec3){1, 2, 3});
    add(&builder, 416, "8Hbolt.igs");
    assert_int_equal(builder_read(&builder).parts.count, 1);
    assert_true(job->incomplete);
    assert_contains(test_messages(job), "a reference to another file");
}

static void refuses_endless_structures(Job *job)
{
    Builder builder = {.job = job};
    add(&builder, 308, "0,4Hloop,1,3");
    add(&builder, 408, "1");
    add(&builder, 408, "1");
    assert_text_refused(job, builder_text(&builder), "is defined by itself");

    builder = (Builder){.job = job};
    int curve = add_line(&builder, (Vec3){0, 0, 0}, (Vec3){1, 0, 0});
    for (int i = 0; i < 40; i++)
        curve = add(&builder, 102, "2,%d,%d", curve, curve);
    assert_text_refused(job, builder_text(&builder), "past the limit");

    builder = (Builder){.job = job};
    add(&builder, 412, "%d,1,0,0,0,2000000000,2000000000,1,1,0,0,0", add(&builder, 116, "0,0,0"));
    assert_text_refused(job, builder_text(&builder), "past the limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(reads_a_solid_with_a_void),
        job_test(nests_shells_that_are_listed_inside_out),
        job_test(reads_vertex_loops_and_open_shells),
        job_test(shares_subfigures),
        job_test(expands_arrays_and_solid_assemblies),
        job_test(makes_products_of_groups),
        job_test(sews_across_groups),
        job_test(tells_voids_from_bodies_within_others),
        job_test(keeps_solids_and_subfigures_within_others_apart),
        job_test(keeps_colours_and_levels),
        job_test(counts_annotation),
        job_test(explains_csg_and_external_files),
        job_test(refuses_endless_structures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
