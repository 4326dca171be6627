#include "tooling/tooling.h"

#include <sys/stat.h>

#include "base/options.h"
#include "tooling/library.h"

/* Sizes that differ by less than this are the same size. */
static const double SIZE_SLACK = 1e-6;

static int compare_tools(const void *first, const void *second, void *user)
{
    (void)user;
    const Tool *a = first, *b = second;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->diameter != b->diameter)
        return a->diameter < b->diameter ? -1 : 1;
    return (a->reach > b->reach) - (a->reach < b->reach);
}

static const Material *choose_material(Job *job, const char *name)
{
    const Material *material = name ? material_named(name) : NULL;
    if (material)
        job_note(job, "feeds and speeds are for %s", material->name);
    else if (name)
        job_warn(job, 0,
                 "the material '%s' is not known, so feeds and speeds are cautious; name its kind with "
                 "--material, such as aluminium or 'stainless steel'",
                 name);
    else
        job_warn(job, 0, "no material is stated, so feeds and speeds are cautious; name one with --material");
    return material ? material : material_cautious();
}

static void read_library(Job *job, const char *path, Tooling *tooling)
{
    const char *part_file = job->file;
    job->file = path;
    /* Before it takes memory. UTF-32 has four bytes for each one that counts. */
    struct stat facts;
    if (stat(path, &facts) == 0)
        library_check_size(job, (uint64_t)facts.st_size / 4);
    Arena *scratch = arena_open(job);
    library_read(job, input_load(job, scratch, path), tooling);
    arena_close(scratch);
    job->file = part_file;
}

const Tooling *tooling_load(Job *job, const char *material, bool is_inch)
{
    Tooling *tooling = NEW(job->arena, Tooling, 1);
    tooling->is_inch = is_inch;
    tooling->limits = (MachineLimits){.mill_speed = option_number(job, "max-speed", 10000),
                                      .lathe_speed = option_number(job, "max-lathe-speed", 3000),
                                      .feed = option_number(job, "max-feed", 5000),
                                      .rapid_rate = option_number(job, "rapid-rate", 10000),
                                      .power = option_number(job, "power", 7.5)};
    const char *path = option_text(job, "tools", NULL);
    if (path)
        read_library(job, path, tooling);
    else
        library_add_built_in(job->arena, tooling);
    array_sort(job, tooling->tools.items, tooling->tools.count, sizeof(Tool), compare_tools, NULL);
    tooling->material = choose_material(job, material);
    return tooling;
}

static bool serves(const Tool *tool, ToolKind kind, double depth)
{
    return tool->kind == kind && tool->reach >= depth - SIZE_SLACK;
}

const Tool *tooling_find(const Tooling *tooling, ToolKind kind, double diameter, double tolerance,
                         double depth)
{
    const Tool *best = NULL;
    double least_miss = tolerance + 2 * SIZE_SLACK;
    for (Index i = 0; i < tooling->tools.count; i++) {
        const Tool *tool = &tooling->tools.items[i];
        double miss = fabs(tool->diameter - diameter);
        if (serves(tool, kind, depth) && miss < least_miss - SIZE_SLACK) {
            best = tool;
            least_miss = miss;
        }
    }
    return best;
}

static bool is_multiple(double value, double step)
{
    return fabs(remainder(value, step)) < SIZE_SLACK;
}

/* Where any size would do, a shop is not sent out for an odd one. */
static bool is_odd_drill(const Tooling *tooling, const Tool *tool)
{
    double step = tooling->is_inch ? INCH / 64 : tool->diameter < 4 ? 0.1 : 0.5;
    return tooling->is_built_in && tool->kind == TOOL_DRILL && !is_multiple(tool->diameter, step);
}

const Tool *tooling_largest(const Tooling *tooling, ToolKind kind, double diameter, double depth)
{
    const Tool *best = NULL;
    for (Index i = 0; i < tooling->tools.count; i++) {
        const Tool *tool = &tooling->tools.items[i];
        if (serves(tool, kind, depth) && tool->diameter <= diameter + SIZE_SLACK &&
            (!best || tool->diameter > best->diameter + SIZE_SLACK) && !is_odd_drill(tooling, tool))
            best = tool;
    }
    return best;
}

bool tooling_boring_head(Arena *arena, const Tooling *tooling, double diameter, double depth, Tool *head)
{
    for (Index i = 0; i < tooling->tools.count; i++) {
        const Tool *tool = &tooling->tools.items[i];
        if (!serves(tool, TOOL_BORING_HEAD, depth) || diameter < tool->neck_diameter - SIZE_SLACK ||
            diameter > tool->diameter + SIZE_SLACK)
            continue;
        *head = *tool;
        head->diameter = diameter;
        head->neck_diameter = 0;
        head->name = arena_format(arena, "boring head, set to %.3f mm", diameter);
        return true;
    }
    return false;
}
