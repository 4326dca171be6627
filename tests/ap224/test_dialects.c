/* Other systems' files: the dialect of 1998, in inches, and what can be wrong with one. */
#include "round_trip.h"

typedef struct {
    Job *job;
    const char *text;
    int last_id;
} File;

/* Instances are put in front of the ones before, so that all references lead forward. */
static int put(File *file, const char *instance)
{

    file->text = arena_format(file->job->arena, "#%d=%s;\n%s", ++file->last_id, instance, file->text);
    return file->last_id;
}

#define PUT(file, ...) put(file, arena_format((file)->job->arena, __VA_ARGS__))

static const char *finish(const File *file)
{
    return arena_format(
        file->job->arena,
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
        "FILE_SCHEMA(('FEATURE_BASED_PROCESS_PLANNING'));ENDSEC;DATA;\n%s"
        "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#2=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE("
        "25.4),#1);"
        "#3=(CONVERSION_BASED_UNIT('INCH',#2)LENGTH_UNIT()NAMED_UNIT(*));#4=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()"
        "SI_UNIT($,.RADIAN.));"
        "#5=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.017453292519943),#4);"
        "#6=(CONVERSION_BASED_UNIT('DEGREE',#5)NAMED_UNIT(*)PLANE_ANGLE_UNIT());#7=CONTEXT_DEPENDENT_UNIT($,'"
        "COUNT');"
        "#8=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#3,#6))REPRESENTATION_CONTEXT('"
        "',''));"
        "#9=PRODUCT('p','plate','',());#10=PRODUCT_DEFINITION_FORMATION('','',#9);#11=PRODUCT_DEFINITION('','"
        "',#10,$);"
        "#12=PRODUCT_DEFINITION_SHAPE('','',#11);#13=PRODUCT_DEFINITION('','',#10,$);#14=MATERIAL_"
        "DESIGNATION('1020 STEEL',(#13));"
        "#15=MAKE_FROM_USAGE_OPTION('','','',#11,#13,1,'',$);#16=PRODUCT_DEFINITION_SHAPE('','',#13);ENDSEC;"
        "END-ISO-10303-21;",
        file->text);
}

static int place(File *file, const char *origin, const char *z, const char *x)
{
    int point = PUT(file, "CARTESIAN_POINT('',(%s))", origin), axis = PUT(file, "DIRECTION('',(%s))", z);
    return PUT(file, "AXIS2_PLACEMENT_3D('orientation',#%d,#%d,#%d)", point, axis,
               PUT(file, "DIRECTION('',(%s))", x));
}

/* As sample_feature's properties. The names keep their underscores, as some files have them. */
static int parameters(File *file, const char *entity, int placement, const char *values)
{
    Feature parsed = sample_feature(file->job, 0, 0, WORLD_FRAME, values);
    const char *items = placement ? arena_format(file->job->arena, ",#%d", placement) : "";
    for (Index i = 0; i < parsed.properties.count; i++) {
        const Property *value = &parsed.properties.items[i];
        const char *limits = "";
        if (value->has_tolerance) {
            int upper = PUT(file, "STANDARD_UNCERTAINTY('upper limit','',%f)", value->upper);
            limits = arena_format(file->job->arena, "QUALIFIED_REPRESENTATION_ITEM((#%d,#%d))", upper,
                                  PUT(file, "STANDARD_UNCERTAINTY('lower limit','',%f)", value->lower));
        }
        int unit = value->kind == PROPERTY_LENGTH ? 3 : value->kind == PROPERTY_ANGLE ? 6 : 7;
        int item = value->text
                       ? PUT(file, "DESCRIPTIVE_REPRESENTATION_ITEM('%s','%s')", value->name, value->text)
                       : PUT(file,
                             "(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(NUMERIC_MEASURE(%f),#%d)%"
                             "sREPRESENTATION_ITEM('%s'))",
                             value->value / (unit == 6 ? DEGREE : 1), unit, limits, value->name);
        items = arena_format(file->job->arena, "%s,#%d", items, item);
    }
    return PUT(file, "%s('',(%s),#8)", entity, items + (*items != 0));
}

static void describe(File *file, int owner, int placement, const char *values)
{
    int property = PUT(file, "PROPERTY_DEFINITION('','',#%d)", owner);
    PUT(file, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", property,
        parameters(file, "SHAPE_REPRESENTATION_WITH_PARAMETERS", placement, values));
}

/* Its product_definition_shape has the next number. */
static int feature(File *file, const char *entity, const char *description, int placement, const char *values)
{
    int id = PUT(file,
                 "(CHARACTERIZED_OBJECT('','')FEATURE_DEFINITION()INSTANCED_FEATURE()MACHINING_FEATURE()%s()"
                 "SHAPE_ASPECT('','%s',#12,.T.))",
                 entity, description);
    PUT(file, "PRODUCT_DEFINITION_SHAPE('','',#%d)", id);
    describe(file, id, placement, values);
    return id;
}

static void component(File *file, int owner, const char *link, const char *entity, const char *description,
                      const char *values)
{
    int id = PUT(file, "%s('','%s',#12,.F.)", entity, description);
    describe(file, id, 0, values);
    PUT(file, "%s('','',#%d,#%d)", link ? link : "FEATURE_COMPONENT_RELATIONSHIP", id,
        PUT(file, "SHAPE_ASPECT('','',#%d,.T.)", owner + 1));
}

/* A plate of 4 by 2 by 1, with its top at z = 0 and its middle at x = y = 0. */
static File plate(Job *job)
{
    File file = {job, "", 100};
    int end = place(&file, "-2.,0.,-0.5", "1.,0.,0.", "0.,1.,0.");
    PUT(&file, "SHAPE_DEFINITION_REPRESENTATION(#16,#%d)",
        parameters(&file, "BLOCK_SHAPE_REPRESENTATION", end, "length=4 width=2 height=1"));
    return file;
}

static int hole(File *file, const char *origin, const char *z, const char *size, const char *bottom,
                const char *bottom_values)
{
    int id = feature(file, "ROUND_HOLE", "", place(file, origin, z, "1.,0.,0."), "");
    component(file, id, "SHAPE_DEFINING_RELATIONSHIP", "CIRCULAR_CLOSED_PROFILE", "", size);
    component(file, id, "SHAPE_DEFINING_RELATIONSHIP", "PATH_FEATURE_COMPONENT", "linear", "depth=0.5");
    component(file, id, NULL, "HOLE_BOTTOM", bottom, bottom_values);
    return id;
}

static int plain_hole(File *file, const char *origin)
{
    return hole(file, origin, "0.,0.,-1.", "diameter=0.25", "flat", "");
}

static const Part *read_part(const File *file)
{
    return read_text(file->job, finish(file)).parts.items;
}

static void stock_material_and_limits(Job *job)
{
    File file = plate(job);
    hole(&file, "1.,0.,0.", "0.,0.,-1.", "diameter=0.25+0.001-0.002", "conical", "tip_angle=118d");
    hole(&file, "1.,0.5,0.", "0.,0.,-1.", "diameter=0.25+0.001+0.002", "through", "");
    const Part *part = read_part(&file);
    assert_string_equal(part->material, "1020 STEEL");
    assert_same_frame(&part->stock.frame,
                      &(Frame){{-2 * INCH, -INCH, -INCH}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    assert_near(stock_volume(&part->stock), 8 * INCH * INCH * INCH, 1e-6);
    for (Index i = 0; i < 2; i++) {
        const Property *diameter = feature_property(&part->features.items[i], "diameter");
        assert_near_vec3(((Vec3){diameter->value, diameter->upper, diameter->lower}),
                         ((Vec3){6.35, 0.0254, -0.0508}), 1e-9);
        assert_near(feature_value(&part->features.items[i], "depth", 0), 12.7, 1e-9);
    }
    assert_near(feature_value(part->features.items, "tip_angle", 0), 118 * DEGREE, 1e-9);
}

static void a_hole_may_be_placed_at_either_end(Job *job)
{
    File file = plate(job);
    hole(&file, "1.,0.,0.", "0.,0.,-1.", "diameter=0.25", "flat", "blind_bottom_orientation=hole_end");
    hole(&file, "1.,0.,-0.5", "0.,0.,1.", "diameter=0.25", "flat", "blind_bottom_orientation=hole_start");
    /* This flag is wrong: no bottom lies on the stock's surface. */
    hole(&file, "1.,0.,0.", "0.,0.,-1.", "diameter=0.25", "flat", "blind_bottom_orientation=hole_start");
    const Part *part = read_text(job, replaced(job, finish(&file), "hole_start", "hole start")).parts.items;
    for (Index i = 0; i < 3; i++)
        assert_same_frame(&part->features.items[i].frame,
                          &(Frame){{INCH, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
}

static void a_slot_reaches_its_depth_or_the_stock(Job *job)
{
    for (int has_depth = 0; has_depth < 2; has_depth++) {
        File file = plate(job);
        int slot = feature(&file, "SLOT", "", place(&file, "2.,0.,-0.25", "-1.,0.,0.", "0.,-1.,0."),
                           has_depth ? "depth=0.125" : "");
        component(&file, slot, NULL, "SQUARE_U_PROFILE", "swept_shape",
                  "width=0.5 first_angle=90d second_angle=90d first_radius=0");
        component(&file, slot, NULL, "PATH_FEATURE_COMPONENT", "linear", "distance=3");
        component(&file, slot, NULL, "SLOT_END", "open", "");
        component(&file, slot, NULL, "SLOT_END", "open", "");
        const Feature *found = read_part(&file)->features.items;
        assert_int_equal(found->kind, KIND_RECTANGULAR_THROUGH_SLOT);
        assert_near(feature_value(found, "depth", 0), has_depth ? 3.175 : 6.35, 1e-9);
        assert_near_vec3(found->frame.origin, ((Vec3){12.7, 0, has_depth ? -3.175 : 0}), 1e-9);
        assert_near_vec3(found->frame.z, ((Vec3){0, 0, 1}), 1e-9);
    }
}

static void a_step_reaches_the_stock(Job *job)
{
    File file = plate(job);
    int step = feature(&file, "STEP", "", place(&file, "-2.,0.25,-0.5", "1.,0.,0.", "0.,1.,0."), "");
    component(&file, step, NULL, "VEE_PROFILE", "", "profile_angle=90d tilt_angle=0d");
    component(&file, step, NULL, "PATH_FEATURE_COMPONENT", "linear", "distance=4");
    const Feature *found = read_part(&file)->features.items;
    assert_near_vec3(found->frame.origin, ((Vec3){0, 0.625 * INCH, 0}), 1e-9);
    assert_near(found->removed_volume, 4 * 0.75 * 0.5 * INCH * INCH * INCH, 1e-6);
}

/* Finding the depth adds a parameter to the profile's four, which is just where their array must grow. */
static void a_groove_without_a_depth_keeps_its_other_sizes(Job *job)
{
    File file = plate(job);
    int groove = feature(&file, "REVOLVED_PROFILE", "groove",
                         place(&file, "0.,0.,0.", "0.,0.,1.", "1.,0.,0."), "radius=0.5");
    component(&file, groove, NULL, "SQUARE_U_PROFILE", "",
              "width=0.25 first_angle=90d second_angle=90d first_radius=0");
    const Part *part = read_part(&file);
    assert_int_equal(part->features.count, 1);
    assert_near(feature_value(part->features.items, "width", 0), 6.35, 1e-9);
}

static void a_thread_counts_turns_per_inch(Job *job)
{
    File file = plate(job);
    int thread =
        feature(&file, "THREAD", "thread", place(&file, "0.,0.,0.", "0.,0.,-1.", "1.,0.,0."),
                "material_side=outer hand=right number_of_threads=20# major_diameter=0.25 fit_class=B");
    component(&file, thread, NULL, "APPLIED_AREA", "", "area_length=0.5");
    const Feature *found = read_part(&file)->features.items;
    assert_near(feature_value(found, "pitch", 0), 1.27, 1e-9);
    assert_near(feature_value(found, "length", 0), 12.7, 1e-9);
    assert_string_equal(feature_text(found, "side"), "inner");
}

static int group(File *file, const char *instance, const char *values, int first, int second)
{
    int id = put(file, instance);
    describe(file, id, place(file, "0.,0.,0.", "0.,0.,1.", "1.,0.,0."), values);
    PUT(file, "FEATURE_COMPONENT_RELATIONSHIP('','',#%d,#%d)", id, first ? first : id);
    if (second)
        PUT(file, "FEATURE_COMPONENT_RELATIONSHIP('','',#%d,#%d)", id, second);
    return id;
}

#define COUNTERBORE "COMPOSITE_HOLE(*,*,'','counterbore',#12,.T.)"
#define CIRCLE_OF "CIRCULAR_PATTERN('','','','',#12,.T.)"

static void a_pattern_repeats_its_base_but_for_omissions(Job *job)
{
    File file = plate(job);
    int small = plain_hole(&file, "0.,0.,0."),
        large = hole(&file, "0.,0.,0.", "0.,0.,-1.", "diameter=0.5", "flat", "");
    int pattern = group(&file, CIRCLE_OF, "number_of_features=4# angular_spacing=90d diameter=1.5",
                        group(&file, COUNTERBORE, "", small, large), 0);
    int omitted = put(&file, "SHAPE_ASPECT('','',#12,.F.)");
    describe(&file, omitted, 0, "index_number=2#");
    PUT(&file, "PATTERN_OMIT_MEMBERSHIP('','',#%d,#%d)", pattern, omitted);

    const Feature *features = read_part(&file)->features.items;
    const Vec3 places[] = {{0.75 * INCH, 0, 0}, {-0.75 * INCH, 0, 0}, {0, -0.75 * INCH, 0}};
    assert_int_equal(features[3].members.count, 3);
    for (Index i = 0; i < 3; i++) {
        const Index *holes = features[features[3].members.items[i]].members.items;
        assert_near(feature_value(&features[holes[0]], "diameter", 0), 12.7, 1e-9);
        assert_int_equal(features[holes[1]].parent, holes[0]);
        assert_near_vec3(features[holes[1]].frame.origin, places[i], 1e-9);
    }
}

static void a_feature_without_its_size_is_reported(Job *job)
{
    File file = plate(job);
    hole(&file, "0.,0.,0.", "0.,0.,-1.", "", "flat", "");
    hole(&file, "0.,0.,0.", "0.,0.,-1.", "diameter=1", "wavy", "");
    feature(&file, "GEAR", "", place(&file, "0.,0.,0.", "0.,0.,1.", "1.,0.,0."), "");
    plain_hole(&file, "1.,0.,0.");
    assert_int_equal(read_part(&file)->features.count, 1);
    assert_true(job->incomplete);
    assert_contains(test_messages(job), "lacks a diameter and a depth");
    assert_contains(test_messages(job), "lacks a known bottom condition");
    assert_contains(test_messages(job), "lacks a known subtype");
}

static void cycles_and_huge_counts_are_refused(Job *job)
{
    File file = plate(job);
    group(&file, COUNTERBORE, "", 0, plain_hole(&file, "0.,0.,0."));
    assert_fails(job, read_text_work, (void *)finish(&file), "its own member");
    file = plate(job);
    group(&file, CIRCLE_OF, "number_of_features=1e15# angular_spacing=1d", plain_hole(&file, "1.,0.,0."), 0);
    assert_fails(job, read_text_work, (void *)finish(&file), "more than the limit");
    file = plate(job);
    plain_hole(&file, "1.,0.,0.");
    assert_fails(job, read_text_work, (void *)replaced(job, finish(&file), "MEASURE(4.0", "MEASURE(-4.0"),
                 "the stock lacks a size");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(stock_material_and_limits),
        job_test(a_hole_may_be_placed_at_either_end),
        job_test(a_slot_reaches_its_depth_or_the_stock),
        job_test(a_step_reaches_the_stock),
        job_test(a_groove_without_a_depth_keeps_its_other_sizes),
        job_test(a_thread_counts_turns_per_inch),
        job_test(a_pattern_repeats_its_base_but_for_omissions),
        job_test(a_feature_without_its_size_is_reported),
        job_test(cycles_and_huge_counts_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
