#include "recognize/prisms/walls.h"

#include "recognize/prisms/clearance.h"
#include "recognize/prisms/convex.h"

/* No named shape has more segments, with its corners rounded and some of its walls cut through. */
enum { MOST_SIMPLE_SEGMENTS = 32 };
/* Angles between walls are found from their ends, which are less exact than their surfaces. */
#define WALL_ANGLE (4 * GRAPH_ANGLE)
/* Walls that meet within this angle run smoothly into each other. */
#define SMOOTH_ANGLE 0.02

bool is_half_circle(const Segment *segment)
{
    return fabs(segment->sweep - PI) < SMOOTH_ANGLE;
}

bool is_quarter_circle(const Segment *segment)
{
    return fabs(segment->sweep - PI / 2) < SMOOTH_ANGLE;
}

static bool runs_into(const Segment *first, const Segment *second)
{
    return !first->is_open && !second->is_open &&
           fabs(turn_between(segment_tangent(first, 1), segment_tangent(second, 0))) < SMOOTH_ANGLE;
}

static bool is_corner(const Contour *outline, Index at, bool between_lines)
{
    const Segment *arc = &outline->items[at];
    const Segment *before = &outline->items[(at + outline->count - 1) % outline->count];
    const Segment *after = &outline->items[(at + 1) % outline->count];
    double radius = segment_radius(arc);
    bool is_smallest = (before->sweep <= 0 || segment_radius(before) > 2 * radius) &&
                       (after->sweep <= 0 || segment_radius(after) > 2 * radius);
    return arc->sweep > 0 && !is_half_circle(arc) && runs_into(before, arc) && runs_into(arc, after) &&
           (between_lines ? before->sweep == 0 && after->sweep == 0 : is_smallest);
}

static double left_of(const Segment *line, Vec2 point)
{
    return vec2_cross(segment_tangent(line, 0), vec2_sub(point, line->start));
}

static void add_line(const Mill *mill, Contour *lines, const Segment *line)
{
    for (Index i = 0; i < lines->count; i++) {
        Segment *known = &lines->items[i];
        if (max2(fabs(left_of(known, line->start)), fabs(left_of(known, line->end))) < 4 * mill->tolerance &&
            vec2_dot(segment_tangent(known, 0), segment_tangent(line, 0)) > 0) {
            *known = segment_length(line) > segment_length(known) ? *line : *known;
            return;
        }
    }
    PUSH(mill->arena, *lines, *line);
}

static bool lies_left(const Mill *mill, const Contour *outline, Vec2 point, Vec2 along)
{
    Vec2 left = vec2_left(along);
    for (Index i = 0; i < outline->count; i++) {
        Interval span = segment_span(&outline->items[i], left);
        double slack = 4 * mill->tolerance + WALL_ANGLE * vec2_distance(point, outline->items[i].start);
        if (span.low < vec2_dot(point, left) - slack)
            return false;
    }
    return true;
}

static bool is_convex(const Mill *mill, const Contour *outline, const Contour *walls)
{
    for (Index i = 0; i < walls->count; i++) {
        const Segment *wall = &walls->items[i];
        if (wall->sweep < 0 || !lies_left(mill, outline, wall->start, segment_tangent(wall, 0)) ||
            (wall->sweep > 0 && !lies_left(mill, outline, wall->end, segment_tangent(wall, 1))))
            return false;
    }
    return true;
}

Walls read_walls(const Mill *mill, const Prism *prism)
{
    const Contour *outline = &prism->outline;
    Walls walls = {.is_simple = true, .open_share = open_length(outline) / contour_length(outline)};
    for (Index i = 0; i < outline->count; i++) {
        const Segment *segment = &outline->items[i];
        if (segment->is_open)
            continue;
        PUSH(mill->arena, walls.all, *segment);
        walls.is_simple &= !segment->is_chord && walls.all.count <= MOST_SIMPLE_SEGMENTS;
        if (segment->sweep > 0 && is_corner(outline, i, false) &&
            (walls.corner_radius == 0 || segment_radius(segment) < walls.corner_radius))
            walls.corner_radius = segment_radius(segment);
    }
    for (Index i = 0; walls.is_simple && i < outline->count; i++) {
        const Segment *segment = &outline->items[i];
        if (!segment->is_open && segment->sweep == 0)
            add_line(mill, &walls.lines, segment);
        else if (!segment->is_open && !is_corner(outline, i, true))
            PUSH(mill->arena, walls.arcs, *segment);
    }
    walls.is_convex = walls.is_simple && is_convex(mill, outline, &walls.all);
    if (walls.is_convex) {
        Contour shadow = block_shadow(mill, &mill->block, &prism->frame);
        walls.extended = walls.open_share > 0 ? convex_behind(mill, &shadow, &walls.all) : *outline;
        for (Index i = 0; i < walls.extended.count; i++)
            walls.open_sides += walls.extended.items[i].is_open;
    }
    return walls;
}

bool walls_are_blocked(Mill *mill, const Prism *prism, const Walls *walls)
{
    Prism extended = *prism;
    extended.outline = walls->extended;
    return fabs(contour_area(&walls->extended) - contour_area(&prism->outline)) >
               mill->tolerance * mill->graph->size &&
           !prism_is_clear(mill, &extended);
}

bool lines_turn_by(const Walls *walls, double angle)
{
    for (Index i = 1; i < walls->lines.count; i++) {
        double turn = turn_between(segment_tangent(&walls->lines.items[0], 0),
                                   segment_tangent(&walls->lines.items[i], 0));
        if (fabs(remainder(turn, angle)) > WALL_ANGLE)
            return false;
    }
    return true;
}

bool lines_are_square(const Mill *mill, const Prism *prism, const Walls *walls)
{
    for (Index i = 0; i < walls->lines.count; i++)
        if (!is_own_axis(mill,
                         direction_out_of_plane(&prism->frame, segment_tangent(&walls->lines.items[i], 0))))
            return false;
    return true;
}

const Segment *line_with_opposite(const Walls *walls)
{
    for (Index i = 0; i < walls->lines.count; i++)
        for (Index k = 0; k < i; k++) {
            Vec2 a = segment_tangent(&walls->lines.items[i], 0),
                 b = segment_tangent(&walls->lines.items[k], 0);
            if (vec2_length(vec2_add(a, b)) < WALL_ANGLE)
                return &walls->lines.items[i];
        }
    return NULL;
}

bool is_slit(const Walls *walls)
{
    return walls->all.count == 2 && walls->lines.count == 2 && line_with_opposite(walls);
}

Vec2 walls_facing(const Walls *walls)
{
    Vec2 facing = {0, 0};
    for (Index i = 0; i < walls->all.count; i++)
        facing = vec2_add(facing, vec2_left(vec2_sub(walls->all.items[i].end, walls->all.items[i].start)));
    return facing;
}
