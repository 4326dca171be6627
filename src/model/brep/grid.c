/* Cuts the patch of a freeform face into cells that are nearly flat. */
#include "model/brep/trim.h"

enum { MOST_CELLS = 256, MOST_GRID_CELLS = 8192, SPANS_PER_CELL = 3, SPLIT_DEPTH = 5, ISOLINES = 3 };

/* The cosine of the most that a cell may turn from its side to its middle: 15 degrees. */
#define FLAT_COSINE 0.966

typedef struct {
    const Surface *surface;
    const Patch *patch;
    Along along;
    Index count, most;
    double values[2 * MOST_CELLS + 1];
} Cuts;

typedef struct {
    double t;
    Vec3 directions[ISOLINES];
} Section;

static Section section_at(const Cuts *cuts, double t)
{
    Section section = {.t = t};
    Interval across = patch_range(cuts->patch, along_other(cuts->along));
    for (int i = 0; i < ISOLINES; i++) {
        SurfacePoint at =
            surface_evaluate(cuts->surface, uv_make(cuts->along, t, interval_at(across, 0.03 + 0.46 * i)));
        section.directions[i] = vec3_unit(cuts->along == ALONG_U ? at.du : at.dv);
    }
    return section;
}

static bool turns_between(const Section *a, const Section *b)
{
    for (int i = 0; i < ISOLINES; i++)
        if (vec3_dot(a->directions[i], b->directions[i]) < FLAT_COSINE)
            return true;
    return false;
}

static void add_cells(Cuts *cuts, const Section *start, const Section *end, int depth)
{
    Section middle = section_at(cuts, (start->t + end->t) / 2);
    if (depth > 0 && (turns_between(start, &middle) || turns_between(&middle, end))) {
        add_cells(cuts, start, &middle, depth - 1);
        add_cells(cuts, &middle, end, depth - 1);
        return;
    }
    cuts->values[cuts->count++] = middle.t;
    cuts->values[cuts->count++] = end->t;
}

static double skip_spans(const Cuts *cuts, double t, Index count)
{
    double end = patch_range(cuts->patch, cuts->along).high;
    for (Index i = 0; i < count && t < end; i++)
        t = surface_next_break(cuts->surface, cuts->along, t);
    return t < end - 1e-6 * interval_length(patch_range(cuts->patch, cuts->along)) ? t : end;
}

static void cut(Cuts *cuts)
{
    Interval range = patch_range(cuts->patch, cuts->along);
    Index spans = 1;
    double t = range.low;
    while (spans < UINT16_MAX && (t = skip_spans(cuts, t, 1)) < range.high)
        spans++;
    Index group = spans > cuts->most * SPANS_PER_CELL ? spans / cuts->most + 1 : SPANS_PER_CELL;
    Section start = section_at(cuts, range.low);
    cuts->values[cuts->count++] = range.low;
    for (Index left = (spans + group - 1) / group; left > 0; left--) {
        Section end = section_at(cuts, left > 1 ? skip_spans(cuts, start.t, group) : range.high);
        int depth = 0;
        while (depth < SPLIT_DEPTH && left << (depth + 1) <= cuts->most - cuts->count / 2)
            depth++;
        add_cells(cuts, &start, &end, depth);
        start = end;
    }
}

Grid grid_build(Arena *arena, const Surface *surface, const Patch *patch)
{
    Cuts u, v;
    u.surface = v.surface = surface;
    u.patch = v.patch = patch;
    u.count = v.count = 0;
    u.along = ALONG_U;
    v.along = ALONG_V;
    u.most = MOST_CELLS;
    cut(&u);
    v.most = (Index)min2(MOST_CELLS, 2.0 * MOST_GRID_CELLS / u.count);
    cut(&v);
    Vec3 *points = arena_alloc_unzeroed(arena, (size_t)u.count * v.count, sizeof *points);
    for (Index i = 0; i < u.count; i++)
        for (Index j = 0; j < v.count; j++)
            points[i * v.count + j] = surface_point(surface, (Vec2){u.values[i], v.values[j]});
    return (Grid){u.count, v.count, arena_copy(arena, u.values, u.count, sizeof(double)),
                  arena_copy(arena, v.values, v.count, sizeof(double)), points};
}

Vec2 grid_nearest(const Grid *grid, Vec3 point)
{
    Vec2 nearest = {grid->u[1], grid->v[1]};
    double least = HUGE_VAL;
    for (Index i = 1; i < grid->u_count; i += 2)
        for (Index j = 1; j < grid->v_count; j += 2) {
            double squared = vec3_squared_distance(grid->points[i * grid->v_count + j], point);
            if (squared < least) {
                least = squared;
                nearest = (Vec2){grid->u[i], grid->v[j]};
            }
        }
    return nearest;
}
