/* Workplans, operations, toolpaths and curves may all be shared, so a small file can expand without end. */
#include "formats/ap238/read/reader.h"

enum { PLAN_STEP_LIMIT = 1000000 };

void size_check(const PlanReader *reader, PlanSize size)
{
    Job *job = reader->step->job;
    if (size.steps > PLAN_STEP_LIMIT)
        job_fail(job, 0, "the workplan expands past the limit of %d steps; split it", PLAN_STEP_LIMIT);
    if (size.toolpaths > TRACE_MOVE_LIMIT)
        job_fail(job, 0, "the workplan expands past the limit of %d toolpaths; split it", TRACE_MOVE_LIMIT);
    if (size.moves > TRACE_MOVE_LIMIT)
        job_fail(job, 0, "the toolpaths have more than the limit of %d moves; split the workplan",
                 TRACE_MOVE_LIMIT);
}

typedef struct {
    PlanReader *reader;
    Arena *arena;
    Map curves, size_by_method;
    ARRAY(PlanSize) sizes;
    Index depth;
} Census;

typedef PlanSize Sizer(Census *census, Index method);

/* A method in a cycle, or one nested too deep, counts for nothing: reading it fails. */
static PlanSize add_sizes(Census *census, PlanSize sum, IndexArray methods, Sizer *measure)
{
    census->depth++;
    for (Index i = 0; i < methods.count && census->depth <= 2 * FEATURE_NESTING_LIMIT; i++) {
        Index known = map_get(&census->size_by_method, methods.items[i]);
        if (known >= census->sizes.count) {
            known = PUSH(census->arena, census->sizes, (PlanSize){0});
            *map_slot(census->arena, &census->size_by_method, methods.items[i]) = known;
            PlanSize size = measure(census, methods.items[i]);
            census->sizes.items[known] = size;
        }
        const PlanSize *size = &census->sizes.items[known];
        sum = (PlanSize){sum.steps + size->steps, sum.toolpaths + size->toolpaths, sum.moves + size->moves};
        size_check(census->reader, sum);
    }
    census->depth--;
    return sum;
}

static PlanSize measure_toolpath(Census *census, Index toolpath)
{
    Index representation, curve = toolpath_curve(census->reader, toolpath, "basic curve", &representation);
    StepScope scope = {.file = census->reader->file, .arena = census->arena};
    return (PlanSize){.toolpaths = 1,
                      .moves = curve == NO_INDEX ? 0 : trace_least_moves(&scope, &census->curves, curve)};
}

static PlanSize measure_operation(Census *census, Index operation)
{
    return add_sizes(census, (PlanSize){0},
                     methods_related(census->reader, operation, "MACHINING_TOOLPATH_SEQUENCE_RELATIONSHIP"),
                     measure_toolpath);
}

static PlanSize measure_executable(Census *census, Index executable)
{
    PlanReader *reader = census->reader;
    PlanSize own = {.steps = 1};
    if (method_says(reader, executable, "enabled", "disabled"))
        return own;
    if (!p21_is(reader->file, executable, "MACHINING_WORKINGSTEP"))
        return add_sizes(census, own, executable_elements(reader, executable), measure_executable);
    Index operation = method_related(reader, executable, "MACHINING_OPERATION_RELATIONSHIP");
    return add_sizes(census, own, (IndexArray){&operation, operation != NO_INDEX, 1}, measure_operation);
}

void size_check_ahead(PlanReader *reader, Index workplan)
{
    Census census = {.reader = reader, .arena = arena_open(reader->step->job)};
    add_sizes(&census, (PlanSize){0}, (IndexArray){&workplan, 1, 1}, measure_executable);
    arena_close(census.arena);
}
