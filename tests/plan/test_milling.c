#include "plan/planned.h"

#include "model/turning.h"

/* Whether finishing has an arc about a point of the part that leaves a wall of that radius. */
static bool has_arc(const Plan *plan, Vec3 centre, double wall_radius, bool is_boss)
{
    for (Index o = 0; o < plan->operations.count; o++) {
        const Operation *operation = &plan->operations.items[o];
        Vec3 local = frame_local_point(&plan->setups.items[operation->setup].frame, centre);
        double radius = wall_radius + (is_boss ? 0.5 : -0.5) * plan->tools.items[operation->tool].diameter;
        for (Index i = 0; i < operation->moves.count && operation->kind == OPERATION_FINISH_MILLING; i++) {
            const Move *move = &operation->moves.items[i];
            /* With the spindle clockwise, a tool climbs clockwise round a boss. */
            if (move->kind == MOVE_ARC && vec3_distance(move->centre, local) < 1e-5 &&
                move->normal.z == (is_boss ? -1 : 1) && fabs(vec3_distance(move->end, local) - radius) < 1e-5)
                return true;
        }
    }
    return false;
}

static void a_jaw_is_made_whole_in_two_setups(Job *job)
{
    Model *model = recognized(job, "plan/data/jaw.stp.gz");
    const Plan *plan = planned(job, model);
    assert_int_equal(plan->setups.count, 2);
    assert_near_vec3(plan->setups.items[0].frame.z, ((Vec3){0, 0, 1}), 1e-9);
    assert_near_vec3(plan->setups.items[1].frame.z, ((Vec3){0, -1, 0}), 1e-9);
    assert_int_equal(plan->uncut.count, 0);
    assert_true(plan->stock_left < 5);
    assert_true(has_arc(plan, (Vec3){20, 20, 14}, 4, true));
    assert_int_equal(operation_of(plan, OPERATION_CHAMFERING, NO_INDEX)->feature,
                     feature_of(model, KIND_CHAMFER, 0));
    assert_non_null(operation_of(plan, OPERATION_UNDERCUT_MILLING, NO_INDEX));

    double removed = 0;
    for (Index i = 0; i < plan->operations.count; i++)
        removed += plan->operations.items[i].removed_volume;
    assert_near(removed / (stock_volume(&plan->stock) - model->parts.items[0].brep.volume), 1, 0.01);
}

/* The pocket is closed, so the first move to its depth of cut must not go straight down. */
static void a_closed_pocket_is_entered_on_a_ramp(Job *job)
{
    const Plan *plan = planned(job, recognized(job, "plan/data/tray.stp.gz"));
    const Operation *roughing = operation_of(plan, OPERATION_ROUGH_MILLING, NO_INDEX);
    Index first = 0;
    while (roughing->moves.items[first].end.z >= 0)
        first++;
    const Move *move = &roughing->moves.items[first];
    assert_true(move[-1].end.z - move->end.z < 0.2 * move_length(move[-1].end, move));
}

static void sharp_corners_are_cut_again_and_then_listed(Job *job)
{
    Model *model = recognized(job, "data/four-feature-block.stp");
    const Plan *plan = planned(job, model);
    assert_int_equal(plan->setups.count, 1);
    assert_non_null(operation_of(plan, OPERATION_REST_MILLING, NO_INDEX));
    double radius = HUGE_VAL;
    for (Index i = 0; i < plan->tools.count; i++)
        radius = min2(radius, plan->tools.items[i].diameter / 2);
    const Uncut *corners = &plan->uncut.items[0];
    assert_int_equal(corners->feature, feature_of(model, KIND_RECTANGULAR_POCKET, 0));
    assert_string_equal(
        corners->why, arena_format(job->arena, "sharp inner corners: the smallest tool leaves R%g", radius));
    assert_near(corners->volume / (8 * (4 - PI) * radius * radius), 1, 0.35);
    assert_true(job->incomplete);
}

static void a_hidden_cavity_is_listed_as_an_undercut(Job *job)
{
    const Plan *plan = planned(job, recognized(job, "plan/data/flask.stp.gz"));
    assert_int_equal(plan->uncut.count, 1);
    assert_contains(plan->uncut.items[0].why, "undercut");
    assert_near(plan->uncut.items[0].volume, 4 * PI * 512 / 3, 400);
    assert_contains(test_messages(job), "is left uncut: an undercut");
}

static void the_number_of_setups_can_be_limited(Job *job)
{
    test_set_option(job, "setups", "1");
    Model *model = recognized(job, "plan/data/jaw.stp.gz");
    const Plan *plan = planned(job, model);
    assert_int_equal(plan->setups.count, 1);
    assert_int_equal(plan->uncut.count, 1);
    assert_int_equal(plan->uncut.items[0].feature, feature_of(model, KIND_BLIND_HOLE, 6));
    assert_contains(plan->uncut.items[0].why, "--setups");
}

static void spare_stock_is_faced_and_profiled(Job *job)
{
    test_set_option(job, "stock", "+3");
    const Plan *plan = planned(job, recognized(job, "data/one-hole-block.stp"));
    assert_int_equal(plan->setups.count, 2);
    assert_int_equal(plan->operations.items[0].kind, OPERATION_FACING);
    assert_int_equal(plan->uncut.count, 0);
    assert_true(plan->stock_left < 1);
}

static void tabs_stay_through_all_setups(Job *job)
{
    test_set_option(job, "stock", "+10");
    test_set_option(job, "tabs", "3");
    Model *model = recognized(job, "data/three-hole-plate.stp");
    const Plan *plan = planned(job, model);
    assert_contains(warnings_of(job, plan), "3 tabs, 11.0 mm wide and 3.0 mm high");
    double removed = 0, frame = (245 * 120 - 238 * 113) * 32.5, tabs = 3 * 11 * 3 * 6.5;
    for (Index i = 0; i < plan->operations.count; i++)
        removed += plan->operations.items[i].removed_volume;
    assert_near(removed + plan->stock_left,
                245 * 120 * 32.5 - model->parts.items[0].brep.volume - frame - tabs, 3000);
    assert_int_equal(plan->uncut.count, 0);
    assert_false(job->incomplete);
}

static void threads_do_not_change_the_plan(Job *job)
{
    test_set_option(job, "scallop", "0.1");
    test_set_option(job, "threads", "1");
    const Plan *one = planned(job, recognized(job, "plan/data/wave.stp.gz"));
    test_set_option(job, "threads", "3");
    const Plan *three = planned(job, recognized(job, "plan/data/wave.stp.gz"));
    assert_int_equal(one->operations.count, three->operations.count);
    for (Index o = 0; o < one->operations.count; o++) {
        const MoveArray *first = &one->operations.items[o].moves, *second = &three->operations.items[o].moves;
        assert_int_equal(first->count, second->count);
        for (Index i = 0; i < first->count; i++)
            assert_near_vec3(first->items[i].end, second->items[i].end, 0);
    }
}

static void a_wrong_outline_keeps_the_part_off_the_lathe(Job *job)
{
    test_set_option(job, "setups", "0");
    Model *model = recognized(job, "data/three-shoulder-shaft.stp");
    assert_int_equal(planned(job, model)->setups.items[0].machine, MACHINE_LATHE);
    const Contour *envelope = &model->parts.items[0].turning->envelope;
    for (Index i = 0; i < envelope->count; i++) {
        envelope->items[i].start.y *= 0.995;
        envelope->items[i].end.y *= 0.995;
    }
    model->plan = NULL;
    const Plan *plan = planned(job, model);
    assert_int_equal(plan->operations.count, 0);
    assert_contains(warnings_of(job, plan), "would cut into the part");
}

static void plan_model(Job *job, void *model)
{
    plan_make(job, model);
}

static void a_part_that_cannot_be_checked_is_refused(Job *job)
{
    Model *model = recognized(job, "data/one-hole-block.stp");
    model->parts.items[0].stock.height -= 2;
    assert_fails(job, plan_model, model, "2.000 mm out of its stock");
    model->parts.items[0].brep.closed = false;
    assert_fails(job, plan_model, model, "not a closed solid");
}

static void endless_surfacing_is_refused_before_it_begins(Job *job)
{
    Model *model = recognized(job, "plan/data/wave.stp.gz");
    const Brep *brep = &model->parts.items[0].brep;
    for (Index i = 0; i < brep->faces.count; i++)
        brep->faces.items[i].area *= 1e5;
    assert_fails(job, plan_model, model, "more than the limit of 4000000 moves");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(a_jaw_is_made_whole_in_two_setups),
        job_test(a_closed_pocket_is_entered_on_a_ramp),
        job_test(sharp_corners_are_cut_again_and_then_listed),
        job_test(a_hidden_cavity_is_listed_as_an_undercut),
        job_test(the_number_of_setups_can_be_limited),
        job_test(spare_stock_is_faced_and_profiled),
        job_test(tabs_stay_through_all_setups),
        job_test(threads_do_not_change_the_plan),
        job_test(endless_surfacing_is_refused_before_it_begins),
        job_test(a_wrong_outline_keeps_the_part_off_the_lathe),
        job_test(a_part_that_cannot_be_checked_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
