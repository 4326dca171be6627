#include "toolpath/workpiece.h"

#include "base/parallel.h"

enum { SLICE_COUNT = 256 };
/* A column is searched for stock in at most this many steps, and the step that finds it is then halved. */
enum { MOST_STEPS = 64, HALVINGS = 6, ROWS_PER_THREAD = 64 };
static const double PARALLEL = 1 - 1e-12;
/* A point this far below a surface is in it, whatever the rounding. */
static const double JUST_INSIDE = 1e-3;

static Index slice_of(const Workpiece *work, double z)
{
    return (Index)clamp((z - work->box.low.z) / box_size(work->box).z * SLICE_COUNT, 0, SLICE_COUNT - 1);
}

Workpiece workpiece_turned(Arena *arena, const Frame *frame, Vec2Array outline, double volume)
{
    Workpiece work = {.frame = *frame, .box = EMPTY_BOX, .outline = outline, .volume = volume};
    work.slices = NEW(arena, IndexArray, SLICE_COUNT);
    for (Index i = 0; i < outline.count; i++) {
        Vec2 at = outline.items[i];
        work.box = box_union(work.box, (Box){{-at.y, -at.y, at.x}, {at.y, at.y, at.x}});
    }
    for (Index i = 0; i < outline.count; i++) {
        Vec2 a = outline.items[i], b = outline.items[(i + 1) % outline.count];

        for (Index slice = slice_of(&work, min2(a.x, b.x)); slice <= slice_of(&work, max2(a.x, b.x)); slice++)
            PUSH(arena, work.slices[slice], i);
    }

    return work;
}

Workpiece workpiece_of_stock(Arena *arena, const Stock *stock)
{
    if (stock->shape == STOCK_BLOCK)
        return (Workpiece){.frame = stock->frame,
                           .box = {{0, 0, 0}, {stock->length, stock->width, stock->height}},
                           .volume = stock_volume(stock)};
    const Vec2 bar[] = {
        {0, 0}, {stock->length, 0}, {stock->length, stock->diameter / 2}, {0, stock->diameter / 2}};
    return workpiece_turned(arena, &stock->frame, (Vec2Array){arena_copy(arena, bar, 4, sizeof *bar), 4, 4},
                            stock_volume(stock));
}

static bool outline_holds(const Workpiece *work, Vec3 local)
{
    const IndexArray *edges = &work->slices[slice_of(work, local.z)];
    double radius = vec2_length(xy_of(local));
    bool inside = false;
    for (Index i = 0; i < edges->count; i++) {
        Index edge = edges->items[i];
        Vec2 a = work->outline.items[edge],
             b = work->outline.items[edge + 1 < work->outline.count ? edge + 1 : 0];
        if ((a.x > local.z) != (b.x > local.z) && radius < a.y + (b.y - a.y) * (local.z - a.x) / (b.x - a.x))
            inside = !inside;
    }
    return inside;
}

bool blank_contains(const Workpiece *work, Vec3 point)
{
    Vec3 local = frame_local_point(&work->frame, point);
    return work->outline.count ? outline_holds(work, local) : box_overlaps(work->box, (Box){local, local}, 0);
}

/* The outline's edges may run through air, so it is points that are tried; and corners, for knife edges. */
bool turned_blank_is_near(const Workpiece *work, Vec3 point, double margin)
{
    static const Vec2 WAYS[] = {{0, 0},
                                {0, -1},
                                {0, 1},
                                {1, 0},
                                {-1, 0},
                                {M_SQRT1_2, M_SQRT1_2},
                                {-M_SQRT1_2, M_SQRT1_2},
                                {M_SQRT1_2, -M_SQRT1_2},
                                {-M_SQRT1_2, -M_SQRT1_2}};
    Vec3 local = frame_local_point(&work->frame, point);
    Vec2 place = {local.z, vec2_length(xy_of(local))};
    for (size_t i = 0; i < COUNT_OF(WAYS); i++)
        if (outline_holds(work, (Vec3){place.y + margin * WAYS[i].y, 0, place.x + margin * WAYS[i].x}))
            return true;
    for (Index i = 0; i < work->outline.count; i++)
        if (vec2_distance(work->outline.items[i], place) <= margin)
            return true;
    return false;
}

static double half_extent(const Workpiece *work, Vec3 direction)
{
    Vec3 local = frame_local_direction(&work->frame, direction), half = vec3_scale(box_size(work->box), 0.5);
    double across = work->outline.count ? half.x * vec2_length(xy_of(local))
                                        : half.x * fabs(local.x) + half.y * fabs(local.y);
    return across + half.z * fabs(local.z);
}

Box blank_box_in(const Workpiece *work, const Frame *frame)
{
    Vec3 middle = frame_point(&work->frame, vec3_lerp(work->box.low, work->box.high, 0.5));
    Vec3 centre = frame_local_point(frame, middle);
    Vec3 half = {half_extent(work, frame->x), half_extent(work, frame->y), half_extent(work, frame->z)};
    return (Box){vec3_sub(centre, half), vec3_add(centre, half)};
}

/* The points origin + z up. */
typedef struct {
    const Workpiece *work;
    Vec3 origin, up;
} Column;

static Interval within_slab(Interval span, double origin, double rate, double low, double high)
{
    if (fabs(rate) < 1e-9)
        return origin >= low && origin <= high ? span : (Interval){HUGE_VAL, -HUGE_VAL};
    double a = (low - origin) / rate, b = (high - origin) / rate;
    return (Interval){max2(span.low, min2(a, b)), min2(span.high, max2(a, b))};
}

/* Where the column is in the blank's box, and not cut from straight above or below. */
static Interval column_span(const Column *column)
{
    const Workpiece *work = column->work;
    Vec3 origin = frame_local_point(&work->frame, column->origin),
         up = frame_local_direction(&work->frame, column->up);
    Interval span = {-HUGE_VAL, HUGE_VAL};
    span = within_slab(span, origin.x, up.x, work->box.low.x, work->box.high.x);
    span = within_slab(span, origin.y, up.y, work->box.low.y, work->box.high.y);
    span = within_slab(span, origin.z, up.z, work->box.low.z, work->box.high.z);
    for (Index i = 0; i < work->sides.count; i++) {
        const MilledSide *side = &work->sides.items[i];
        double rate = vec3_dot(side->frame.z, column->up);
        if (fabs(rate) < PARALLEL)
            continue;
        Vec3 local = frame_local_point(&side->frame, column->origin);
        span =
            within_slab(span, local.z, rate, 2 * NO_HEIGHT, heights_least_near(&side->heights, xy_of(local)));
    }
    return span;
}

static bool column_holds(const Column *column, double z)
{
    const Workpiece *work = column->work;
    Vec3 point = vec3_add_scaled(column->origin, column->up, z);
    for (Index i = 0; i < work->sides.count; i++) {
        const MilledSide *side = &work->sides.items[i];
        Vec3 local = frame_local_point(&side->frame, point);
        if (local.z > heights_least_near(&side->heights, xy_of(local)))
            return false;
    }
    return !work->outline.count || blank_contains(work, point);
}

/* The first stock on the way from `from` to `to`; NO_HEIGHT if there is none. */
static double first_stock(const Column *column, double from, double to, double step)
{
    double sense = to > from ? 1 : -1, length = fabs(to - from) - JUST_INSIDE;
    double air, stock = JUST_INSIDE;
    if (column_holds(column, from + sense * stock))
        return from;
    do {
        air = stock;
        stock = min2(air + step, length);
        if (stock <= air)
            return NO_HEIGHT;
    } while (!column_holds(column, from + sense * stock));
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (air + stock) / 2;
        *(column_holds(column, from + sense * middle) ? &stock : &air) = middle;
    }
    return from + sense * stock;
}

typedef struct {
    const Workpiece *work;
    const Frame *frame;
    const Heights *part, *ceiling;
    Heights *top, *base;
    double step;
} Survey;

static void survey_row(Job *worker, Index row, void *argument)
{
    (void)worker;
    const Survey *survey = argument;
    const Frame *frame = survey->frame;
    const Grid *grid = &survey->part->grid;
    for (int at = 0; at < grid->columns; at++) {
        size_t cell = grid_cell(grid, at, (int)row);
        Column column = {survey->work, frame_point(frame, at_level(grid_centre(grid, at, (int)row), 0)),
                         frame->z};
        Interval span = column_span(&column);
        span.high = min2(span.high, survey->ceiling->z[cell]);
        double part = survey->part->z[cell], low = max2(span.low, part);
        double high = span.high - low > 2 * JUST_INSIDE ? first_stock(&column, span.high, low, survey->step)
                                                        : NO_HEIGHT;
        survey->top->z[cell] = (float)max2(high, part);
        survey->base->z[cell] = NO_HEIGHT;
        if (high > NO_HEIGHT && part == NO_HEIGHT)
            survey->base->z[cell] = (float)first_stock(&column, low, high + JUST_INSIDE / 2, survey->step);
    }
}

void workpiece_survey(Job *job, const Workpiece *work, const Frame *frame, const Heights *part,
                      const Heights *ceiling, Heights *top, Heights *base)
{
    double step = max2(3 * part->grid.cell, box_size(blank_box_in(work, frame)).z / MOST_STEPS);
    parallel_for(job, (Index)part->grid.rows, ROWS_PER_THREAD, survey_row,
                 &(Survey){work, frame, part, ceiling, top, base, step});
}

/* The workpiece grown by `margin`: where that has no point, the workpiece has none within the margin. */
typedef struct {
    const Workpiece *work;
    double margin;
    double radii[SLICE_COUNT];
    Heights *ceilings; /* by side */
} Grown;

static void grow_outline(Grown *grown)
{
    const Workpiece *work = grown->work;
    for (Index i = 0; i < work->outline.count; i++) {
        Vec2 a = work->outline.items[i], b = work->outline.items[(i + 1) % work->outline.count];
        Index last = slice_of(work, max2(a.x, b.x) + grown->margin);
        for (Index slice = slice_of(work, min2(a.x, b.x) - grown->margin); slice <= last; slice++)
            grown->radii[slice] = max2(grown->radii[slice], max2(a.y, b.y) + grown->margin);
    }
}

static bool grown_holds(const Grown *grown, Vec3 point)
{
    const Workpiece *work = grown->work;
    Vec3 local = frame_local_point(&work->frame, point);
    if (!box_overlaps(work->box, (Box){local, local}, grown->margin) ||
        (work->outline.count && vec2_length(xy_of(local)) > grown->radii[slice_of(work, local.z)]))
        return false;
    for (Index i = 0; i < work->sides.count; i++) {
        const Heights *ceiling = &grown->ceilings[i];
        local = frame_local_point(&work->sides.items[i].frame, point);
        if (local.z > ceiling->z[grid_cell_near(&ceiling->grid, xy_of(local))] + grown->margin)
            return false;
    }
    return true;
}

void workpiece_bound(Arena *arena, const Workpiece *work, const Frame *frame, Heights *ceiling)
{
    Heights coarse = heights_coarse(arena, ceiling);
    Box box = blank_box_in(work, frame);
    double cell = coarse.grid.cell, step = max2(cell, box_size(box).z / (4 * MOST_STEPS));
    /* Each test stands for a brick one cell square and one step high. */
    Grown grown = {work, hypot(M_SQRT2 * cell, step) / 2, {0}, NEW(arena, Heights, work->sides.count)};
    grow_outline(&grown);
    for (Index i = 0; i < work->sides.count; i++) {
        grown.ceilings[i] = heights_copy(arena, &work->sides.items[i].ceiling);
        heights_spread(arena, &grown.ceilings[i], grown.margin + grown.ceilings[i].grid.cell / 2);
    }
    for (int row = 0; row < coarse.grid.rows; row++)
        for (int column = 0; column < coarse.grid.columns; column++) {
            Vec3 top = at_level(grid_centre(&coarse.grid, column, row), box.high.z);
            while (top.z > box.low.z &&
                   !grown_holds(&grown, frame_point(frame, (Vec3){top.x, top.y, top.z - step / 2})))
                top.z -= step;
            coarse.z[grid_cell(&coarse.grid, column, row)] = top.z > box.low.z ? (float)top.z : NO_HEIGHT;
        }
    const Grid *grid = &ceiling->grid;
    for (int row = 0; row < grid->rows; row++)
        for (int column = 0; column < grid->columns; column++)
            ceiling->z[grid_cell(grid, column, row)] =
                coarse.z[grid_cell_near(&coarse.grid, grid_centre(grid, column, row))];
}
