/* Other systems' files: edition 1, in inches and seconds, and what cannot be followed. */
#include "ap224/round_trip.h"

#include "model/plan.h"

static const char FILE_TEXT[] =
    "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('"
    "INTEGRATED_CNC_SCHEMA'));ENDSEC;DATA;\n"
    "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#2=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4)"
    ",#1);\n"
    "#3=(CONVERSION_BASED_UNIT('inch',#2)LENGTH_UNIT()NAMED_UNIT(*));#4=(NAMED_UNIT(*)SI_UNIT($,.SECOND.)"
    "TIME_UNIT());\n"
    "#5=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#3))REPRESENTATION_CONTEXT('',''));"
    "\n"
    "#6=DERIVED_UNIT_ELEMENT(#3,1.);#7=DERIVED_UNIT_ELEMENT(#4,-1.);#8=DERIVED_UNIT((#6,#7));#9=DERIVED_UNIT("
    "(#7));\n"
    "#10=MACHINING_PROJECT('job','',$,());#11=PRODUCT_DEFINITION_FORMATION('','',#10);#12=PRODUCT_DEFINITION("
    "'','',#11,$);\n"
    "#13=MACHINING_WORKPLAN('','','','');#14=PRODUCT_DEFINITION_PROCESS('machining','',#13,'');#15=PROCESS_"
    "PRODUCT_ASSOCIATION('','',#12,#14);\n"
    "#20=MACHINING_WORKINGSTEP('','machining','','');#21=MACHINING_PROCESS_SEQUENCE_RELATIONSHIP('','',#13,#"
    "20,1.);\n"
    "#22=SIDE_MILLING_OPERATION('wall','roughing','','');#23=MACHINING_OPERATION_RELATIONSHIP('','',#20,#22);"
    "\n"
    "#24=MACHINING_TOOL('MILL A','ballnose endmill',(#22),$);#25=RESOURCE_PROPERTY('tool "
    "body','',#24);#26=RESOURCE_PROPERTY_REPRESENTATION('','',#25,#27);\n"
    "#27=MACHINING_TOOL_BODY_REPRESENTATION('',(#28,#29),#5);#28=MEASURE_REPRESENTATION_ITEM('effective "
    "cutting diameter',LENGTH_MEASURE(0.5),#3);\n"
    "#29=MEASURE_REPRESENTATION_ITEM('number of effective teeth',COUNT_MEASURE(2.),#9);\n"
    "#30=MACHINING_TECHNOLOGY('','milling','','');#31=MACHINING_TECHNOLOGY_RELATIONSHIP('','',#22,#30);\n"
    "#32=ACTION_PROPERTY('feedrate','',#30);#33=ACTION_PROPERTY_REPRESENTATION('','',#32,#34);#34=MACHINING_"
    "FEED_SPEED_REPRESENTATION('',(#35),#5);\n"
    "#35=MEASURE_REPRESENTATION_ITEM('feed speed',NUMERIC_MEASURE(0.5),#8);\n"
    "#36=ACTION_PROPERTY('spindle','',#30);#37=ACTION_PROPERTY_REPRESENTATION('','',#36,#38);#38=MACHINING_"
    "SPINDLE_SPEED_REPRESENTATION('',(#39),#5);\n"
    "#39=MEASURE_REPRESENTATION_ITEM('rotational speed',NUMERIC_MEASURE(-50.),#9);\n"
    "#40=MACHINING_TOOLPATH('','cutter location "
    "trajectory','','');#41=MACHINING_TOOLPATH_SEQUENCE_RELATIONSHIP('','',#22,#40,2.);\n"
    "#42=ACTION_PROPERTY('basic "
    "curve','',#40);#43=ACTION_PROPERTY_REPRESENTATION('','',#42,#44);#44=REPRESENTATION('',(#45),#5);\n"
    "#45=POLYLINE('',(#61,#62,#63));\n"
    "#50=MACHINING_TOOLPATH('','cutter location "
    "trajectory','','');#51=MACHINING_TOOLPATH_SEQUENCE_RELATIONSHIP('','',#22,#50,1.);\n"
    "#52=ACTION_PROPERTY('basic "
    "curve','',#50);#53=ACTION_PROPERTY_REPRESENTATION('','',#52,#54);#54=REPRESENTATION('',(#55),#5);\n"
    "#55=POLYLINE('',(#60,#61));\n"
    "#60=CARTESIAN_POINT('',(1.,0.,1.));#61=CARTESIAN_POINT('',(1.,0.,0.));#62=VIA_ARC_POINT('',(-1.,0.,0.));"
    "#63=CARTESIAN_POINT('',(0.,1.,0.));\n"
    "#64=CARTESIAN_POINT('',(0.,0.,0.));#65=AXIS2_PLACEMENT_3D('',#64,$,$);#66=CIRCLE('',#65,1.);\n"
    "ENDSEC;END-ISO-10303-21;";

static const char *with(Job *job, const char *text, const char *instances)
{
    return replaced(job, text, "ENDSEC;END", arena_format(job->arena, "%sENDSEC;END", instances));
}

/* Gives `method` a property that is the one item #90. */
static const char *with_property(Job *job, int method, const char *name, const char *item)
{
    return with(job, FILE_TEXT,
                arena_format(job->arena,
                             "#90=%s;#91=ACTION_PROPERTY('%s','',#%d);#92=REPRESENTATION('',(#90),#5);#93="
                             "ACTION_PROPERTY_REPRESENTATION('','',#91,#92);",
                             item, name, method));
}

static const Operation *operation_of(Job *job, const char *text)
{
    const Plan *plan = read_text(job, text).plan;
    assert_int_equal(plan->operations.count, 1);
    return plan->operations.items;
}

/* Down, three quarters of a turn clockwise, and up again. */
static void assert_usual_moves(const Operation *operation)
{
    const Move *moves = operation->moves.items;
    assert_int_equal(operation->moves.count, 4);
    assert_true(moves[0].kind == MOVE_RAPID && moves[1].kind == MOVE_LINE && moves[2].kind == MOVE_ARC &&
                moves[3].kind == MOVE_RAPID);
    assert_near(moves[2].sweep * moves[2].normal.z, -1.5 * PI, 1e-9);
    assert_near_vec3(moves[2].centre, ((Vec3){0, 0, 0}), 1e-9);
    assert_near_vec3(moves[3].end, ((Vec3){0, 25.4, 25.4}), 1e-9);
}

static void units_order_and_via_points(Job *job)
{
    const Plan *plan = read_text(job, FILE_TEXT).plan;
    const Operation *operation = plan->operations.items;
    assert_true(plan->tools.items[0].number == 1 && plan->tools.items[0].kind == TOOL_BALL_MILL);
    assert_near(plan->tools.items[0].corner_radius, 6.35, 1e-9);
    assert_true(operation->kind == OPERATION_ROUGH_MILLING && !operation->technology.is_reversed);
    assert_near(operation->technology.feed, 762, 1e-9);
    assert_near(operation->technology.speed, 3000, 1e-9);
    assert_usual_moves(operation);
    assert_string_equal(test_messages(job), "");
}

static void curves_may_run_backward(Job *job)
{
    assert_usual_moves(operation_of(job, replaced(job, FILE_TEXT, "POLYLINE('',(#61,#62,#63))",
                                                  "TRIMMED_CURVE('',#66,(#61),(#63),.F.,.CARTESIAN.)")));
    assert_usual_moves(
        operation_of(job, replaced(job, FILE_TEXT, "POLYLINE('',(#61,#62,#63))",
                                   "COMPOSITE_CURVE('',(#70),.F.);#70=COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS."
                                   ",.F.,#71);#71=POLYLINE('',(#63,#62,#61))")));
    const char *backward =
        with_property(job, 50, "direction", "DESCRIPTIVE_REPRESENTATION_ITEM('','end to beginning')");
    assert_usual_moves(operation_of(job, replaced(job, backward, "(#60,#61)", "(#61,#60)")));
}

static void an_orientation_moves_the_toolpaths(Job *job)
{
    const Operation *moved =
        operation_of(job, with_property(job, 20, "toolpath orientation", "AXIS2_PLACEMENT_3D('',#63,$,$)"));
    assert_near_vec3(moved->moves.items[2].centre, ((Vec3){0, 25.4, 0}), 1e-9);
    const Operation *tilted =
        operation_of(job, with_property(job, 13, "toolpath orientation",
                                        "AXIS2_PLACEMENT_3D('',#64,#94,$);#94=DIRECTION('',(0.,1.,0.))"));
    assert_int_equal(tilted->tool_axes.count, tilted->moves.count);
    assert_near_vec3(LAST(tilted->tool_axes), ((Vec3){0, 1, 0}), 1e-9);
    assert_int_equal(LAST(tilted->moves).kind, MOVE_LINE);
}

static void rates_follow_from_the_tool(Job *job)
{
    const char *text = replaced(job, FILE_TEXT, "'feed speed',NUMERIC_MEASURE(0.5),#8",
                                "'feed per tooth',NUMERIC_MEASURE(0.001),#3");
    const Technology *technology =
        &operation_of(job, replaced(job, text, "'rotational speed',NUMERIC_MEASURE(-50.),#9",
                                    "'surface speed',NUMERIC_MEASURE(50.),#8"))
             ->technology;
    assert_near(technology->speed, 3000 / (PI * 0.5), 1e-9);
    assert_near(technology->feed, 2 * 0.0254 * technology->speed, 1e-9);
    assert_false(technology->is_reversed);
    assert_contains(test_messages(job), "taken to turn clockwise");
}

static void what_cannot_be_followed_is_never_cut(Job *job)
{
    assert_int_equal(
        read_text(job, with_property(job, 20, "enabled", "DESCRIPTIVE_REPRESENTATION_ITEM('','disabled')"))
            .plan->operations.count,
        0);
    assert_false(job->incomplete);
    const char *contact = replaced(job, FILE_TEXT, "#40=MACHINING_TOOLPATH('','cutter location",
                                   "#40=MACHINING_TOOLPATH('','cutter contact");
    assert_int_equal(operation_of(job, contact)->moves.count, 0);
    assert_contains(test_messages(job), "only cutter location trajectories");
    assert_int_equal(
        operation_of(job, replaced(job, FILE_TEXT, "SIDE_MILLING_OPERATION", "TAPPING_OPERATION"))
            ->moves.count,
        0);
    assert_contains(test_messages(job), "tapping cycle");
    read_text(job, with(job, FILE_TEXT,
                        "#90=MACHINING_NC_FUNCTION('','index "
                        "table','','');#91=MACHINING_PROCESS_SEQUENCE_RELATIONSHIP('','',#13,#90,2.);"));
    assert_contains(test_messages(job), "'index table' is left out");
}

static void broken_plans_are_refused(Job *job)
{
    assert_fails(
        job, read_text_work,
        (void *)with(job, FILE_TEXT, "#90=MACHINING_PROCESS_SEQUENCE_RELATIONSHIP('','',#13,#13,2.);"),
        "cycle of references");
    assert_fails(job, read_text_work, (void *)replaced(job, FILE_TEXT, "endmill',(#22)", "endmill',(#20)"),
                 "needs one tool");
    assert_fails(job, read_text_work,
                 (void *)replaced(job, FILE_TEXT, "'','',#13,#20,1.", "'','',#13,#60,1."),
                 "a workplan or a workingstep");
    assert_fails(job, read_text_work,
                 (void *)replaced(job, FILE_TEXT, "PROCESS('machining'", "PROCESS('other'"),
                 "no machining project");

    /* Each of these upright arcs would take thousands of chords. */
    Sink *arcs = sink_open_memory(job->arena);
    sink_text(arcs, "(");
    for (int i = 0; i < 2000; i++)
        sink_text(arcs, "#60,#70,#61,#70,");
    sink_text(arcs, "#60));#70=VIA_ARC_POINT('',(9000.,0.,0.5))");
    assert_fails(job, read_text_work, (void *)replaced(job, FILE_TEXT, "(#60,#61))", sink_kept_text(arcs)),
                 "limit of 10000000 moves");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(units_order_and_via_points),           job_test(curves_may_run_backward),
        job_test(an_orientation_moves_the_toolpaths),   job_test(rates_follow_from_the_tool),
        job_test(what_cannot_be_followed_is_never_cut), job_test(broken_plans_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
