#include "shapes.h"

#define ROOT_3 1.7320508075688772

const Meridian MERIDIANS[] = {
    {"rod", 4, {{{0, 0}, 0}, {{5, 0}, 0}, {{5, 12}, 0}, {{0, 12}, 0}}},
    {"cone", 3, {{{0, 0}, 0}, {{6, 0}, 0}, {{0, 9}, 0}}},
    {"ball", 2, {{{0, -7}, PI}, {{0, 7}, 0}}},
    {"capped drill", 4, {{{0, -3}, 0}, {{4, 0}, 0}, {{4, 10}, PI / 2}, {{0, 14}, 0}}},
    {"ring", 3, {{{9, -2}, PI}, {{9, 2}, PI}, {{9, -2}, 0}}},
    {"bush with a fillet",
     7,
     {{{3, 0}, 0}, {{10, 0}, 0}, {{10, 2}, 0}, {{8, 2}, -PI / 2}, {{6, 4}, 0}, {{3, 9}, 0}, {{3, 0}, 0}}},
    {"apple", 2, {{{0, -2 * ROOT_3}, 4 * PI / 3}, {{0, 2 * ROOT_3}, 0}}},
    {"lemon", 2, {{{0, -2 * ROOT_3}, 2 * PI / 3}, {{0, 2 * ROOT_3}, 0}}},
    {"horn", 4, {{{0, 0}, 0}, {{3, 0}, 0}, {{3, 1}, -PI / 2}, {{0, 4}, 0}}},
};
const Index MERIDIAN_COUNT = COUNT_OF(MERIDIANS);

enum { POLYGON_STEPS = 20000, DEPTH_STEPS = 200 };

static const Vec3 UP = {0, 0, 1}, EAST = {1, 0, 0};

Index add_vertex(Job *job, Brep *brep, Vec3 point)
{
    return PUSH(job->arena, brep->vertices, (Vertex){.point = point});
}

Index add_edge(Job *job, Brep *brep, const Curve *curve, Index start, Index end)
{
    return PUSH(job->arena, brep->edges,
                (Edge){.start = start, .end = end, .curve = curve, .source = brep->edges.count + 1});
}

void add_face(Job *job, Brep *brep, const Surface *surface, bool reversed)
{
    PUSH(job->arena, brep->faces,
         (Face){surface, reversed, .first_loop = brep->loops.count, .source = brep->faces.count + 1});
}

void add_loop(Job *job, Brep *brep, const Coedge *coedges, Index count)
{
    PUSH(job->arena, brep->loops, (Loop){.first_coedge = brep->coedges.count, .coedge_count = count});
    for (Index i = 0; i < count; i++)
        PUSH(job->arena, brep->coedges, coedges[i]);
    LAST(brep->faces).loop_count++;
}

static Vec2 side_centre(const Station *side)
{
    Vec2 chord = vec2_sub(side[1].point, side->point);
    return vec2_add_scaled(vec2_lerp(side->point, side[1].point, 0.5), vec2_left(chord),
                           0.5 / tan(side->turn / 2));
}

static Vec2 side_point(const Station *side, double share)
{
    if (side->turn == 0)
        return vec2_lerp(side->point, side[1].point, share);
    Vec2 centre = side_centre(side), arm = vec2_sub(side->point, centre);
    return vec2_add_scaled(vec2_add_scaled(centre, arm, cos(share * side->turn)), vec2_left(arm),
                           sin(share * side->turn));
}

void meridian_measures(const Meridian *meridian, double *volume, double *area)
{
    *volume = *area = 0;
    for (Index i = 0; i + 1 < meridian->count; i++)
        for (int k = 0; k < POLYGON_STEPS; k++) {
            Vec2 a = side_point(&meridian->stations[i], (double)k / POLYGON_STEPS);
            Vec2 b = side_point(&meridian->stations[i], (k + 1.0) / POLYGON_STEPS);
            *volume += PI / 3 * (a.x * a.x + a.x * b.x + b.x * b.x) * (b.y - a.y);
            *area += PI * (a.x + b.x) * vec2_distance(a, b);
        }
}

double meridian_depth(const Meridian *meridian, Vec3 point)
{
    Vec2 place = {hypot(point.x, point.y), point.z};
    double nearest = HUGE_VAL;
    bool is_inside = false;
    for (Index i = 0; i + 1 < meridian->count; i++) {
        const Station *side = &meridian->stations[i];
        Vec2 a = side->point;
        for (int k = 1, steps = side->turn == 0 ? 1 : DEPTH_STEPS; k <= steps; k++) {
            Vec2 b = side_point(side, (double)k / steps), chord = vec2_sub(b, a);
            double share = clamp(vec2_dot(vec2_sub(place, a), chord) / vec2_dot(chord, chord), 0, 1);
            nearest = min2(nearest, vec2_distance(place, vec2_lerp(a, b, share)));
            is_inside ^=
                (a.y > place.y) != (b.y > place.y) && a.x + (place.y - a.y) / chord.y * chord.x > place.x;
            a = b;
        }
    }
    return is_inside ? nearest : -nearest;
}

/* `way` is 1 for the half plane of positive x, or -1. */
static Vec3 in_space(Vec2 point, double way)
{
    return (Vec3){way * point.x, 0, point.y};
}

static CurvePiece side_piece(Arena *arena, const Station *side, double way)
{
    if (side->turn == 0)
        return curve_segment(arena, in_space(side->point, way), in_space(side[1].point, way));
    Vec3 centre = in_space(side_centre(side), way), arm = vec3_sub(in_space(side->point, way), centre);
    Frame frame = frame_make(centre, (Vec3){0, -way * side->turn, 0}, arm);
    return (CurvePiece){curve_new_conic(arena, CURVE_CIRCLE, frame, vec3_length(arm), 0),
                        {0, fabs(side->turn)}};
}

static const Curve *level_circle(Arena *arena, Vec3 centre, double radius)
{
    return curve_new_conic(arena, CURVE_CIRCLE, frame_make(centre, UP, EAST), radius, 0);
}

static const Surface *analytic_surface(Arena *arena, const Station *side)
{
    Vec2 step = vec2_sub(side[1].point, side->point);
    Frame frame = frame_make((Vec3){0, 0, side->point.y}, UP, EAST);
    if (side->turn != 0) {
        Vec2 centre = side_centre(side);
        double radius = vec2_distance(centre, side->point);
        frame.origin.z = centre.y;
        return fabs(centre.x) < 1e-9 ? surface_new_sphere(arena, frame, radius)
                                     : surface_new_torus(arena, frame, fabs(centre.x), radius);
    }
    if (step.y == 0)
        return surface_new_plane(arena, frame);
    if (step.x == 0)
        return surface_new_cylinder(arena, frame, side->point.x);
    frame = frame_make(frame.origin, (Vec3){0, 0, step.x * step.y}, EAST);
    return surface_new_cone(arena, frame, side->point.x, atan(fabs(step.x / step.y)));
}

static const Surface *turned_spline(Arena *arena, const Curve *profile)
{
    const SplineCurve *round =
        &curve_to_spline(arena, (CurvePiece){level_circle(arena, (Vec3){0}, 1), {0, TWO_PI}})->spline;
    const SplineCurve *side = &profile->spline;
    Index width = side->basis.count, count = round->basis.count * width;
    Vec3 *points = NEW(arena, Vec3, count);
    double *weights = NEW(arena, double, count);
    for (Index i = 0; i < count; i++) {
        Vec3 place = side->points[i % width];
        points[i] = vec3_add_scaled((Vec3){0, 0, place.z}, round->points[i / width], place.x);
        weights[i] = round->weights[i / width] * (side->weights ? side->weights[i % width] : 1);
    }
    return surface_new_spline(arena, (SplineSurface){round->basis, side->basis, points, .weights = weights});
}

static void add_side_face(Job *job, Brep *brep, const Station *side, Form form)
{
    const Curve *profile = curve_to_spline(job->arena, side_piece(job->arena, side, 1));
    if (form != FORM_ANALYTIC) {
        add_face(job, brep,
                 form == FORM_SPLINE ? turned_spline(job->arena, profile)
                                     : surface_new_revolution(job->arena, profile, (Vec3){0}, UP),
                 false);
        return;
    }
    Surface *surface = arena_copy(job->arena, analytic_surface(job->arena, side), 1, sizeof *surface);
    surface->is_inner_sheet = side->turn != 0 && side_centre(side).x < -1e-9;
    Vec2 outward = vec2_left(vec2_sub(side_point(side, 0.4), side_point(side, 0.6)));
    Vec3 normal = surface_normal(surface, surface_invert(surface, in_space(side_point(side, 0.5), 1), NULL));
    add_face(job, brep, surface, vec3_dot(normal, in_space(outward, 1)) < 0);
}

/* The vertices and edges of one station. A whole circle is its first half; on the axis there are no edges. */
typedef struct {
    Index vertices[2], halves[2];
} Rim;

static const Curve *in_form(Arena *arena, CurvePiece piece, Form form)
{
    return form == FORM_SPLINE ? curve_to_spline(arena, piece) : piece.curve;
}

static Rim add_rim(Job *job, Brep *brep, Vec2 point, Style style, Form form)
{
    Index first = add_vertex(job, brep, in_space(point, 1));
    Rim rim = {{first, first}, {NO_INDEX, NO_INDEX}};
    if (point.x == 0)
        return rim;
    CurvePiece whole = {level_circle(job->arena, (Vec3){0, 0, point.y}, point.x), {-1, TWO_PI - 1}};
    if (style == STYLE_HALVES)
        rim.vertices[1] = add_vertex(job, brep, in_space(point, -1));
    for (int i = 0; i <= (style == STYLE_HALVES); i++)
        rim.halves[i] =
            add_edge(job, brep, in_form(job->arena, whole, form), rim.vertices[i], rim.vertices[1 - i]);
    return rim;
}

static void add_band(Job *job, Brep *brep, const Station *side, const Rim rims[2], Style style, Form form)
{
    if (style == STYLE_TWO_RIMS) {
        add_side_face(job, brep, side, form);
        for (int end = 0; end < 2; end++) {
            Coedge use = {.edge = rims[end].halves[0], .reversed = end};
            add_loop(job, brep, &use, use.edge != NO_INDEX);
            LAST(brep->loops).vertex = rims[end].vertices[0];
        }
        return;
    }
    Index seams[2], count = style == STYLE_HALVES ? 2 : 1;
    for (Index i = 0; i < count; i++)
        seams[i] = add_edge(job, brep, in_form(job->arena, side_piece(job->arena, side, i ? -1 : 1), form),
                            rims[0].vertices[i], rims[1].vertices[i]);
    for (Index i = 0; i < count; i++) {
        const Coedge all[] = {along(rims[0].halves[i]), along(seams[(i + 1) % count]),
                              against(rims[1].halves[i]), against(seams[i])};
        Coedge kept[4];
        Index kept_count = 0;
        for (int k = 0; k < 4; k++)
            if (all[k].edge != NO_INDEX)
                kept[kept_count++] = all[k];
        add_side_face(job, brep, side, form);
        add_loop(job, brep, kept, kept_count);
    }
}

void add_turned(Job *job, Brep *brep, const Meridian *meridian, Style style, Form form)
{
    Shell shell = {.first_face = brep->faces.count};
    Rim rims[COUNT_OF(meridian->stations)];
    for (Index i = 0; i < meridian->count; i++) {
        Vec2 point = meridian->stations[i].point;
        rims[i] = i > 0 && i + 1 == meridian->count && point.x > 0 ? rims[0]
                                                                   : add_rim(job, brep, point, style, form);
    }
    for (Index i = 0; i + 1 < meridian->count; i++)
        add_band(job, brep, &meridian->stations[i], &rims[i], style, form);
    shell.face_count = brep->faces.count - shell.first_face;
    PUSH(job->arena, brep->shells, shell);
}

Brep make_turned(Job *job, const Meridian *meridian, Style style, Form form)
{
    Brep brep = {0};
    add_turned(job, &brep, meridian, style, form);
    return brep;
}

static Index add_line(Job *job, Brep *brep, Index start, Index end)
{
    return add_edge(
        job, brep,
        curve_segment(job->arena, brep->vertices.items[start].point, brep->vertices.items[end].point).curve,
        start, end);
}

/* Edges 0 to 3 run round the bottom, 4 to 7 round the top and 8 to 11 upward; then each hole has two. */
static void add_plate_edges(Job *job, Brep *brep, Index side)
{
    for (Index i = 0; i < 8; i++)
        add_vertex(job, brep, (Vec3){(i + 1) & 2 ? 10.0 * side : 0, i & 2 ? 10.0 * side : 0, i & 4});
    for (Index i = 0; i < 12; i++)
        add_line(job, brep, i % 8, i < 8 ? (i & 4) + (i + 1) % 4 : i - 4);
    for (Index i = 0; i < 2 * side * side; i++) {
        Index row = i / 2 / side, column = i / 2 % side;
        Vec3 centre = {5 + 10.0 * column, 5 + 10.0 * row, 4.0 * (i % 2)};
        Index vertex = add_vertex(job, brep, vec3_add_scaled(centre, EAST, 2));
        add_edge(job, brep, level_circle(job->arena, centre, 2), vertex, vertex);
    }
}

Brep make_plate(Job *job, Index side)
{
    Brep brep = {0};
    add_plate_edges(job, &brep, side);
    for (Index top = 0; top < 2; top++) {
        add_face(job, &brep, surface_new_plane(job->arena, frame_make((Vec3){0, 0, 4.0 * top}, UP, EAST)),
                 !top);
        for (Index i = 12 + top; i < brep.edges.count; i += 2)
            add_loop(job, &brep, &(Coedge){.edge = i, .reversed = top}, 1);
        if (top)
            add_loop(job, &brep, (Coedge[]){along(4), along(5), along(6), along(7)}, 4);
        else
            add_loop(job, &brep, (Coedge[]){against(3), against(2), against(1), against(0)}, 4);
    }
    for (Index i = 0; i < 4; i++) {
        const Frame *line = &brep.edges.items[i].curve->frame;
        add_face(job, &brep,
                 surface_new_plane(job->arena, frame_make(line->origin, vec3_cross(line->z, UP), UP)), false);
        add_loop(job, &brep, (Coedge[]){along(i), along(8 + (i + 1) % 4), against(4 + i), against(8 + i)}, 4);
    }
    for (Index i = 12; i < brep.edges.count; i += 2) {
        add_face(job, &brep, surface_new_cylinder(job->arena, brep.edges.items[i].curve->frame, 2), true);
        add_loop(job, &brep, (Coedge[]){against(i)}, 1);
        add_loop(job, &brep, (Coedge[]){along(i + 1)}, 1);
    }
    PUSH(job->arena, brep.shells, (Shell){.face_count = brep.faces.count});
    return brep;
}

Transform random_motion(Random *random)
{
    Vec3 parts[3];
    for (int i = 0; i < 3; i++) {
        parts[i].x = random_between(random, -100, 100);
        parts[i].y = random_between(random, -100, 100);
        parts[i].z = random_between(random, -100, 100);
    }
    Frame frame = frame_make(parts[0], parts[1], parts[2]);
    return transform_of_frame(&frame, 1);
}
