/* From the project down to its workingsteps, in the order of cutting. */
#include <string.h>

#include "formats/ap224/ap224.h"
#include "formats/ap224/mapping/supplement.h"
#include "formats/ap238/ap238.h"
#include "formats/ap238/read/reader.h"
#include "formats/step/names.h"
#include "formats/step/representation.h"
#include "geom/tolerance.h"

/* For the times of another system's operations: a slow machine's rapid rate, in millimetres a minute. */
#define RAPID_RATE 5000

/* What an executable inherits from the workplans around it. */
typedef struct {
    Index setup; /* NO_INDEX outside every workplan that has one */
    Frame orientation;
    Index depth;
} Scope;

bool ap238_is_schema(const char *schema)
{
    return strcmp(schema, "INTEGRATED_CNC_SCHEMA") == 0 ||
           strcmp(schema, "MODEL_BASED_INTEGRATED_MANUFACTURING_SCHEMA") == 0;
}

static const char *text_or_null(const char *text)
{
    return *text ? text : NULL;
}

/* The product_definition that a process of that name ties to the workplan, or NO_INDEX. */
static Index product_of_workplan(PlanReader *reader, Index workplan, const char *name)
{
    IndexArray processes = {0}, links = {0};
    append_users(reader->step, workplan, "PRODUCT_DEFINITION_PROCESS", 2, &processes);
    for (Index i = 0; i < processes.count; i++) {
        P21Record process = p21_partial(reader->file, processes.items[i], "PRODUCT_DEFINITION_PROCESS");
        if (p21_string_is(&process, 0, name))
            append_users(reader->step, processes.items[i], "PROCESS_PRODUCT_ASSOCIATION", 3, &links);
    }
    if (!links.count)
        return NO_INDEX;
    P21Record link = p21_partial(reader->file, links.items[0], "PROCESS_PRODUCT_ASSOCIATION");
    return p21_ref(&link, 2);
}

/* The workpiece's placement in the setup. */
static Frame workpiece_placement(PlanReader *reader, Index setup)
{
    IndexArray links = {0}, shapes = {0}, placings = {0};
    append_users(reader->step, setup, "MACHINING_SETUP_WORKPIECE_RELATIONSHIP", 3, &links);
    if (links.count)
        append_users(reader->step, links.items[0], "PRODUCT_DEFINITION_SHAPE", 2, &shapes);
    if (shapes.count)
        append_users(reader->step, shapes.items[0], "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", 1, &placings);
    if (!placings.count)
        return WORLD_FRAME;
    P21Record placing =
        p21_partial(reader->file, placings.items[0], "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION");
    Relationship link = step_relationship(reader->file, p21_ref(&placing, 0));
    if (!p21_is(reader->file, link.transformation, "ITEM_DEFINED_TRANSFORMATION"))
        return WORLD_FRAME;
    StepScope scope = representation_scope(reader->step, link.second);
    P21Record motion = p21_partial(reader->file, link.transformation, "ITEM_DEFINED_TRANSFORMATION");
    Frame from = p21_has(&motion, 2) ? step_placement(&scope, p21_ref(&motion, 2)) : WORLD_FRAME;
    Frame to = step_placement(&scope, p21_ref(&motion, 3)), back = frame_inverse(&from);
    return frame_compose(&to, &back);
}

static void raise_clearance(Setup *setup, const Aspect *planes)
{
    const Attachment *plane = aspect_attachment(planes, ATTACHED_PLANE, NULL);
    if (plane && fabs(plane->frame.z.z) > 1 - ANGLE_TOLERANCE)
        setup->clearance = max2(setup->clearance, plane->frame.origin.z);
}

/* `definition` is NO_INDEX for the setup that a file without any implies. */
static Index add_setup(PlanReader *reader, Index workplan, Index definition)
{
    Setup setup = {.frame = WORLD_FRAME, .clearance = -COORDINATE_LIMIT};
    if (definition != NO_INDEX) {
        Frame placement = workpiece_placement(reader, definition);
        Aspect planes = aspect_make(ENTITY_SHAPE_ASPECT, "", NULL),
               values = method_supplement(reader, workplan, SUPPLEMENT_NAME);
        P21Record record = method_record(reader->file, workplan);
        read_properties(reader->step, definition, NO_INDEX, &planes);
        raise_clearance(&setup, &planes);
        setup.frame = frame_inverse(&placement);
        setup.name =
            text_or_null(reader->is_own ? p21_string(reader->arena, &record, 0)
                                        : step_product_name(reader->arena, reader->file, definition));
        setup.note = text_or_null(aspect_text(&values, "note"));
        setup.machine = strcmp(aspect_text(&values, "machine"), "lathe") == 0 ? MACHINE_LATHE : MACHINE_MILL;
    }
    return PUSH(reader->arena, reader->plan->setups, setup);
}

static Index feature_of(PlanReader *reader, Index workingstep)
{
    Index process = method_related(reader, workingstep, "MACHINING_FEATURE_RELATIONSHIP");
    if (process == NO_INDEX)
        process = method_related(reader, workingstep, "MACHINING_FEATURE_SEQUENCE_RELATIONSHIP");
    IndexArray actions = {0}, links = {0};
    if (process != NO_INDEX)
        append_users(reader->step, process, "PROPERTY_PROCESS", 2, &actions);
    if (actions.count)
        append_users(reader->step, actions.items[0], "PROCESS_PROPERTY_ASSOCIATION", 2, &links);
    if (!links.count)
        return NO_INDEX;
    P21Record link = p21_partial(reader->file, links.items[0], "PROCESS_PROPERTY_ASSOCIATION");
    return map_get(&reader->workpieces->feature_by_instance, p21_ref(&link, 3));
}

static Frame oriented(PlanReader *reader, Index executable, const Frame *outer)
{
    Aspect stated = method_property(reader, executable, "toolpath orientation");
    return stated.has_frame ? frame_compose(outer, &stated.frame) : *outer;
}

static void read_workingstep(PlanReader *reader, Index workingstep, Scope scope)
{
    Plan *plan = reader->plan;
    Index method = method_related(reader, workingstep, "MACHINING_OPERATION_RELATIONSHIP");
    /* Operations are joined at the clearance in any case. */
    if (method == NO_INDEX || p21_is(reader->file, method, "MACHINING_RAPID_MOVEMENT"))
        return;
    Index last = plan->operations.count ? LAST(plan->operations).setup : NO_INDEX;
    if (scope.setup == NO_INDEX)
        scope.setup = last != NO_INDEX && last == reader->implied_setup
                          ? last
                          : (reader->implied_setup = add_setup(reader, NO_INDEX, NO_INDEX));
    Aspect planes = method_property(reader, workingstep, "security plane");
    raise_clearance(&plan->setups.items[scope.setup], &planes);
    Operation operation = {.setup = scope.setup, .feature = feature_of(reader, workingstep)};
    if (operation_read(reader, method, &scope.orientation, &operation))
        PUSH(reader->arena, plan->operations, operation);
}

static void read_function(PlanReader *reader, Index function)
{
    P21Record record = method_record(reader->file, function);
    const char *what = read_word(reader->scratch, &record, 1);
    const Property *message = method_value(reader, function, "message text");
    if (message && message->text && strcmp(message->text, NOTHING_TO_CUT) != 0)
        PUSH(reader->arena, reader->plan->warnings, (PlanWarning){NO_INDEX, message->text});
    /* Each operation loads its own tool. */
    if (strcmp(what, "display message") != 0 && strcmp(what, "load tool") != 0 &&
        strcmp(what, "unload tool") != 0)
        p21_lose(reader->file, function, "the function '%s' is left out; add it to the program yourself",
                 what);
}

static void read_executable(PlanReader *reader, Index executable, Scope scope);

static void read_elements(PlanReader *reader, Index parent, Scope scope)
{
    IndexArray elements = executable_elements(reader, parent);
    for (Index i = 0; i < elements.count; i++)
        read_executable(reader, elements.items[i], scope);
}

static void read_structure(PlanReader *reader, Index executable, Scope scope)
{
    P21Record record = method_record(reader->file, executable);
    if (p21_string_is(&record, 1, "non-sequential") || p21_string_is(&record, 1, "selective"))
        read_elements(reader, executable, scope);
    else
        p21_lose(reader->file, executable, "it is left out, since a plan has no '%s'",
                 read_word(reader->scratch, &record, 1));
}

static void read_executable(PlanReader *reader, Index executable, Scope scope)
{
    const P21File *file = reader->file;
    if (++scope.depth > FEATURE_NESTING_LIMIT)
        p21_fail(file, executable,
                 "it contains itself in a cycle of references, or is nested past the limit of %d",
                 FEATURE_NESTING_LIMIT);
    reader->size.steps++;
    size_check(reader, reader->size);
    if (method_says(reader, executable, "enabled", "disabled"))
        return;
    scope.orientation = oriented(reader, executable, &scope.orientation);
    if (p21_is(file, executable, "MACHINING_WORKPLAN")) {
        Index setup = product_of_workplan(reader, executable, "setup");
        if (setup != NO_INDEX)
            scope.setup = add_setup(reader, executable, setup);
        read_elements(reader, executable, scope);
    } else if (p21_is(file, executable, "MACHINING_WORKINGSTEP")) {
        read_workingstep(reader, executable, scope);
    } else if (p21_is(file, executable, "MACHINING_NC_FUNCTION")) {
        read_function(reader, executable);
    } else if (p21_is(file, executable, "MACHINING_PROCESS_EXECUTABLE")) {
        read_structure(reader, executable, scope);
    } else {
        step_fail_type(file, executable, "a workplan or a workingstep");
    }
}

static Index numbered_feature(const PlanReader *reader, const Aspect *values)
{
    const Plan *plan = reader->plan;
    double number = aspect_value(values, "feature number", 0);
    Index count = plan->part == NO_INDEX ? 0 : reader->step->model->parts.items[plan->part].features.count;
    return number >= 1 && number <= count ? (Index)number - 1 : NO_INDEX;
}

static void read_remarks(PlanReader *reader, Index workplan, const char *name)
{
    IndexArray representations = method_representations(reader, workplan, name);
    for (Index i = 0; i < representations.count; i++) {
        Aspect values = aspect_make(ENTITY_SHAPE_ASPECT, "", NULL);
        read_representation(reader->step, representations.items[i], NO_INDEX, &values);
        values.parameters = values.supplement;
        Index feature = numbered_feature(reader, &values);
        if (strcmp(name, PROPERTY_UNCUT) == 0)
            PUSH(reader->arena, reader->plan->uncut,
                 (Uncut){feature, aspect_value(&values, "volume", 0), aspect_text(&values, "text")});
        else
            PUSH(reader->arena, reader->plan->warnings, (PlanWarning){feature, aspect_text(&values, "text")});
    }
}

static void read_plan_supplement(PlanReader *reader, Index workplan)
{
    Aspect values = {.parameters = method_property(reader, workplan, SUPPLEMENT_NAME).supplement};
    double version = aspect_value(&values, "format version", 0);
    reader->is_own = version >= 1 && version <= SUPPLEMENT_FORMAT;
    if (!reader->is_own)
        return;
    reader->plan->material = text_or_null(aspect_text(&values, "material"));
    reader->plan->is_simulated = aspect_parameter(&values, "stock left") != NULL;
    reader->plan->stock_left = aspect_value(&values, "stock left", 0);
    read_remarks(reader, workplan, PROPERTY_UNCUT);
    read_remarks(reader, workplan, PROPERTY_WARNING);
}

static void read_workpiece(PlanReader *reader, Index project)
{
    Plan *plan = reader->plan;
    IndexArray links = {0};
    append_users(reader->step, project, "MACHINING_PROJECT_WORKPIECE_RELATIONSHIP", 3, &links);
    Index definition =
        reader->workpieces->workpieces.count ? reader->workpieces->workpieces.items[0].definition : NO_INDEX;
    if (links.count) {
        P21Record link =
            p21_partial(reader->file, links.items[0], "MACHINING_PROJECT_WORKPIECE_RELATIONSHIP");
        definition = p21_ref(&link, 4);
    }
    if (definition == NO_INDEX)
        return;
    plan->part = workpiece_read(reader->workpieces, definition);
    plan->stock = reader->step->model->parts.items[plan->part].stock;
    plan->material = reader->step->model->parts.items[plan->part].material;
}

static void finish_plan(PlanReader *reader)
{
    Plan *plan = reader->plan;
    for (Index i = 0; !reader->is_own && i < plan->operations.count; i++) {
        const Operation *operation = &plan->operations.items[i];
        Setup *setup = &plan->setups.items[operation->setup];
        for (Index k = 0; k < operation->moves.count; k++)
            setup->clearance = max2(setup->clearance, operation->moves.items[k].end.z);
    }
    for (Index i = 0; i < plan->setups.count; i++)
        if (plan->setups.items[i].clearance == -COORDINATE_LIMIT)
            plan->setups.items[i].clearance = 0;
    for (Index i = 0; !reader->is_own && i < plan->operations.count; i++) {
        Operation *operation = &plan->operations.items[i];
        operation_start_and_end_clear(reader, operation);
        operation->seconds = operation_seconds(reader->step->job, operation, RAPID_RATE);
    }
}

void ap238_read(StepReader *step)
{
    PlanReader reader = {.step = step,
                         .file = step->file,
                         .arena = step->job->arena,
                         .scratch = step->scratch,
                         .implied_setup = NO_INDEX};
    P21Instances workplans = p21_all(step->file, "MACHINING_WORKPLAN");
    Index workplan = NO_INDEX, project = NO_INDEX;
    for (Index i = 0; i < workplans.count && project == NO_INDEX; i++) {
        workplan = workplans.items[i];
        project = product_of_workplan(&reader, workplan, "machining");
    }
    if (project == NO_INDEX) {
        if (workplans.count)
            p21_fail(step->file, workplans.items[0],
                     "no machining project has a workplan, so the order of the work is unknown");
        ap224_read(step);
        step->model->format = FORMAT_AP238;
        return;
    }
    step->model->format = FORMAT_AP238;
    step->model->plan = reader.plan = NEW(reader.arena, Plan, 1);
    *reader.plan = (Plan){.name = step_product_name(reader.arena, reader.file, project), .part = NO_INDEX};
    reader.workpieces = workpieces_open(step, PROTOCOL_AP238);
    read_workpiece(&reader, project);
    read_plan_supplement(&reader, workplan);
    tools_read(&reader);
    size_check_ahead(&reader, workplan);
    read_executable(&reader, workplan, (Scope){NO_INDEX, WORLD_FRAME, 0});
    finish_plan(&reader);
    workpieces_close(reader.workpieces, reader.plan->part);
    if (reader.plan->part != NO_INDEX)
        reader.plan->part = 0;
}
