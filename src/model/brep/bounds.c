/* Tight boxes: the edges, and the places inside a face where it is highest along an axis. */
#include "geom/tolerance.h"
#include "model/brep/face.h"
#include "model/brep/trim.h"

enum { CLIMB_STEPS = 8 };

typedef struct {
    const Brep *brep;
    Index face;
    const Frame *frame;
    Box box;
} Bounds;

static double height_of(const Bounds *bounds, int axis, double sign, Vec3 point)
{
    Vec3 local = frame_local_point(bounds->frame, point);
    return sign * vec3_component(local, axis);
}

static double box_height(const Bounds *bounds, int axis, double sign)
{
    return sign * vec3_component(sign > 0 ? bounds->box.high : bounds->box.low, axis);
}

static Vec3 axis_of(const Frame *frame, int axis, double sign)
{
    return vec3_scale(axis == 0 ? frame->x : axis == 1 ? frame->y : frame->z, sign);
}

static void add_if_inside(Bounds *bounds, Vec2 uv)
{
    Vec3 local =
        frame_local_point(bounds->frame, surface_point(bounds->brep->faces.items[bounds->face].surface, uv));
    if (box_squared_distance(bounds->box, local) > 0 && face_contains(bounds->brep, bounds->face, uv))
        bounds->box = box_add(bounds->box, local);
}

/* A sphere or a torus is highest where its normal is along the direction. */
static void add_round_top(Bounds *bounds, const Surface *surface, Vec3 direction)
{
    Vec3 local = frame_local_direction(&surface->frame, direction);
    double u = atan2(local.y, local.x), v = atan2(local.z, sqrt(local.x * local.x + local.y * local.y));
    add_if_inside(bounds, surface->is_inner_sheet ? (Vec2){u + PI, PI - v} : (Vec2){u, v});
}

static Vec2 gradient_at(const Surface *surface, Vec2 uv, Vec3 direction, Vec2 size, double *height)
{
    SurfacePoint at = surface_evaluate(surface, uv);
    *height = vec3_dot(at.point, direction);
    return (Vec2){vec3_dot(at.du, direction) * size.x, vec3_dot(at.dv, direction) * size.y};
}

/* Newton's step uphill, in units of the window's size. On a ridge or a saddle it is damped. */
static Vec2 uphill_step(const Surface *surface, Vec2 uv, Vec3 direction, const Patch *window, Vec2 gradient)
{
    Vec2 size = patch_size(window), middle = patch_uv(window, 0.5, 0.5);
    Vec2 probe = {copysign(1e-4, middle.x - uv.x), copysign(1e-4, middle.y - uv.y)};
    double height;
    Vec2 by_u = vec2_sub(
        gradient, gradient_at(surface, (Vec2){uv.x + probe.x * size.x, uv.y}, direction, size, &height));
    Vec2 by_v = vec2_sub(
        gradient, gradient_at(surface, (Vec2){uv.x, uv.y + probe.y * size.y}, direction, size, &height));
    double uu = by_u.x / probe.x, uv_term = by_u.y / probe.x, vv = by_v.y / probe.y;
    double flattest = (uu + vv - hypot(uu - vv, 2 * uv_term)) / 2;
    double damping = max2(0, vec2_length(gradient) - flattest);
    uu += damping;
    vv += damping;
    return vec2_scale((Vec2){vv * gradient.x - uv_term * gradient.y, uu * gradient.y - uv_term * gradient.x},
                      1 / (uu * vv - uv_term * uv_term));
}

static Vec2 climb(const Surface *surface, Vec2 uv, Vec3 direction, const Patch *window)
{
    Vec2 size = patch_size(window);
    double height;
    Vec2 gradient = gradient_at(surface, uv, direction, size, &height);
    for (int round = 0; round < CLIMB_STEPS && vec2_length(gradient) > LENGTH_EPSILON; round++) {
        Vec2 step = uphill_step(surface, uv, direction, window, gradient), next = uv;
        double next_height = -HUGE_VAL;
        for (int halvings = 0; halvings < 3 && !(next_height >= height);
             halvings++, step = vec2_scale(step, 0.5)) {
            next = (Vec2){clamp(uv.x + step.x * size.x, window->u.low, window->u.high),
                          clamp(uv.y + step.y * size.y, window->v.low, window->v.high)};
            gradient = gradient_at(surface, next, direction, size, &next_height);
        }
        if (!(next_height > height + LENGTH_EPSILON))
            break;
        uv = next;
        height = next_height;
    }
    return uv;
}

/* Climbs from a grid point, if it is above its neighbours and the summit might be above the box. */
static void add_summit(Bounds *bounds, const Grid *grid, Index i, Index j, int axis, double sign)
{
    Vec3 direction = axis_of(bounds->frame, axis, sign), here = grid->points[i * grid->v_count + j];
    Index first_i = i - (i > 0), last_i = i + (i + 1 < grid->u_count);
    Index first_j = j - (j > 0), last_j = j + (j + 1 < grid->v_count);
    double drop = 0;
    for (Index a = first_i; a <= last_i; a++)
        for (Index b = first_j; b <= last_j; b++) {
            double rise = vec3_dot(vec3_sub(grid->points[a * grid->v_count + b], here), direction);
            if (rise > LENGTH_EPSILON)
                return;
            drop = max2(drop, -rise);
        }
    if (height_of(bounds, axis, sign, here) + drop / 2 <= box_height(bounds, axis, sign) + LENGTH_EPSILON)
        return;
    Patch window = {{grid->u[first_i], grid->u[last_i]}, {grid->v[first_j], grid->v[last_j]}};
    const Surface *surface = bounds->brep->faces.items[bounds->face].surface;
    add_if_inside(bounds, climb(surface, (Vec2){grid->u[i], grid->v[j]}, direction, &window));
}

/* Most points have a higher one beside them in their own row. */
static void add_row_summits(Bounds *bounds, const Grid *grid, Index i, int axis)
{
    const Vec3 *row = grid->points + i * grid->v_count;
    Vec3 direction = axis_of(bounds->frame, axis, 1);
    double before = 0;
    for (Index j = 0; j < grid->v_count; j++) {
        double after = j + 1 < grid->v_count ? vec3_dot(vec3_sub(row[j + 1], row[j]), direction) : 0;
        if (max2(-before, after) <= LENGTH_EPSILON)
            add_summit(bounds, grid, i, j, axis, 1);
        if (max2(before, -after) <= LENGTH_EPSILON)
            add_summit(bounds, grid, i, j, axis, -1);
        before = after;
    }
}

/* Poles and bare sides bound the face as edges do. */
static void add_edgeless_arcs(Bounds *bounds, const Face *face)
{
    enum { SIDE_SAMPLES = 64 };
    for (Index i = 0; i < face->trim->arc_count; i++) {
        const Arc *arc = &face->trim->arcs[i];
        int count = arc->kind == ARC_POLE ? 1 : arc->kind == ARC_SIDE ? SIDE_SAMPLES : 0;
        for (int k = 0; k < count; k++) {
            Vec3 point = surface_point(face->surface, arc_point(arc, (double)k / count));
            bounds->box = box_add(bounds->box, frame_local_point(bounds->frame, point));
        }
    }
}

/* Widens the box, which holds the face's edges, to hold its interior. `frame` may be NULL. */
static Box face_widen_box(const Brep *brep, Index face, const Frame *frame, Box box)
{
    const Face *stated = &brep->faces.items[face];
    SurfaceKind kind = stated->surface->kind;
    if (kind == SURFACE_PLANE || kind == SURFACE_CYLINDER || kind == SURFACE_EXTRUSION)
        return box;
    Frame world = WORLD_FRAME;
    Bounds bounds = {brep, face, frame ? frame : &world, box};
    const Grid *grid = &stated->trim->grid;
    add_edgeless_arcs(&bounds, stated);
    for (int side = 0; side < 6 && (kind == SURFACE_SPHERE || kind == SURFACE_TORUS); side++)
        add_round_top(&bounds, stated->surface, axis_of(bounds.frame, side / 2, side % 2 ? -1 : 1));
    for (int axis = 0; axis < 3; axis++)
        for (Index i = 0; i < grid->u_count; i++)
            add_row_summits(&bounds, grid, i, axis);
    return bounds.box;
}

Box face_box(const Brep *brep, Index face, const Box *edge_boxes)
{
    Box box = EMPTY_BOX;
    for (Index i = face_first_coedge(brep, face); i != NO_INDEX; i = face_next_coedge(brep, i))
        box = box_union(box, edge_boxes[brep->coedges.items[i].edge]);
    box = face_widen_box(brep, face, NULL, box);
    return box_is_empty(box)
               ? box_add(
                     box,
                     face_sample_at(brep, face, patch_uv(&brep->faces.items[face].trim->patch, 0, 0)).point)
               : box;
}

Box face_box_in(const Brep *brep, Index face, const Frame *frame)
{
    Box box = EMPTY_BOX;
    for (Index i = face_first_coedge(brep, face); i != NO_INDEX; i = face_next_coedge(brep, i)) {
        const Edge *edge = &brep->edges.items[brep->coedges.items[i].edge];
        box = box_union(box, curve_box_in(edge->curve, edge->range, frame));
    }
    return face_widen_box(brep, face, frame, box);
}

Box brep_box_in(const Brep *brep, const Frame *frame)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < brep->edges.count; i++) {
        const Edge *edge = &brep->edges.items[i];
        if (edge->use_count)
            box = box_union(box, curve_box_in(edge->curve, edge->range, frame));
    }
    for (Index i = 0; i < brep->faces.count; i++)
        box = face_widen_box(brep, i, frame, box);
    return box;
}
