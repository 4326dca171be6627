/* With --tabs, the rim of the blank stays as a frame, and tabs hold the part in it. Both are added to the
 * part's mesh as faces of no area, which every setup keeps off and none finishes. */
#include "base/options.h"
#include "plan/state.h"

/* Against the part's height and the blank's diagonal, within limits in millimetres. */
static const double HEIGHT_SHARE = 0.25, LEAST_HEIGHT = 0.5, MOST_HEIGHT = 3;
static const double WIDTH_SHARE = 0.04, LEAST_WIDTH = 3, MOST_WIDTH = 12;
/* The frame takes this share of the spare stock on each side, and needs this much of that to be of use. */
static const double FRAME_SHARE = 0.35, LEAST_MARGIN = 3;
/* How far a tab reaches into the wall that it meets. */
static const double GRIP = 0.3;

typedef struct {
    Arena *arena;
    Part part;
    Mesh mesh;
    IndexArray face_starts;
} Holder;

static void add_side(Holder *holder, Vec3 centre, Vec3 out, Vec3 along, Vec3 across)
{
    Mesh *mesh = &holder->mesh;
    Index first = mesh->points.count, normal = PUSH(holder->arena, mesh->normals, vec3_unit(out));
    Index face = PUSH(holder->arena, holder->part.brep.faces, (Face){.box = EMPTY_BOX});
    for (int i = 0; i < 4; i++)
        PUSH(holder->arena, mesh->points,
             vec3_add_scaled(vec3_add_scaled(vec3_add(centre, out), along, i == 0 || i == 3 ? -1 : 1), across,
                             i < 2 ? -1 : 1));
    for (Index i = 1; i <= 2; i++)
        PUSH(holder->arena, mesh->triangles,
             (Triangle){{first, first + i, first + i + 1}, {normal, normal, normal}, face});
    PUSH(holder->arena, holder->face_starts, mesh->triangles.count);
}

static void add_block(Holder *holder, const Frame *frame, Box box)
{
    Vec3 half = vec3_scale(box_size(box), 0.5), centre = frame_point(frame, vec3_add(box.low, half));
    const Vec3 arms[] = {vec3_scale(frame->x, half.x), vec3_scale(frame->y, half.y),
                         vec3_scale(frame->z, half.z)};
    for (int i = 0; i < 3; i++) {
        add_side(holder, centre, arms[i], arms[(i + 1) % 3], arms[(i + 2) % 3]);
        add_side(holder, centre, vec3_negate(arms[i]), arms[(i + 2) % 3], arms[(i + 1) % 3]);
    }
}

/* One of the four edges of the plate: z points out of it, and y up. Sides 0 and 1 are the long ones. */
static Frame side_frame(const Workpiece *work, Index side)
{
    Vec3 size = box_size(work->box);
    const double sizes[] = {size.z, size.x, size.y};
    const Vec3 axes[] = {work->frame.z, work->frame.x, work->frame.y};
    int thinnest = sizes[0] <= min2(sizes[1], sizes[2]) ? 0 : sizes[1] <= sizes[2] ? 1 : 2;
    int first = (thinnest + 1) % 3, second = (thinnest + 2) % 3;
    Vec3 out =
        vec3_scale(axes[(sizes[first] <= sizes[second]) == (side < 2) ? first : second], side % 2 ? -1 : 1);
    return frame_make(work->frame.origin, out, vec3_cross(axes[thinnest], out));
}

/* Adds the frame's bar on that side and its share of the tabs; returns how many of those meet the part. */
static Index hold_side(Holder *holder, const Shop *shop, Index side, Index count, Vec2 tab)
{
    Frame frame = side_frame(&shop->work, side);
    Box blank = blank_box_in(&shop->work, &frame), part = brep_box_in(&shop->part->brep, &frame), bar = blank;
    bar.low.z = blank.high.z - FRAME_SHARE * (blank.high.z - part.high.z);
    add_block(holder, &frame, bar);
    Index made = 0;
    for (Index i = 0; i < count; i++) {
        Vec2 place = {part.low.x + box_size(part).x * (i + 0.5) / count, part.low.y + tab.y / 2};
        double wall =
            solid_drop(&shop->solid, &frame, &(Cutter){.radius = PATH_GAP}, place, bar.low.z, part.low.z);
        if (wall > part.low.z && ++made)
            add_block(holder, &frame,
                      (Box){at_level(vec2_add_scaled(place, tab, -0.5), wall - GRIP),
                            at_level(vec2_add_scaled(place, tab, 0.5), blank.high.z)});
    }
    return made;
}

static bool has_room(const Shop *shop)
{
    for (Index side = 0; side < 4; side++) {
        Frame frame = side_frame(&shop->work, side);
        if (blank_box_in(&shop->work, &frame).high.z - brep_box_in(&shop->part->brep, &frame).high.z <
            LEAST_MARGIN - FLATNESS)
            return false;
    }
    return shop->work.outline.count == 0;
}

static Holder holder_begin(const Shop *shop)
{
    Arena *arena = shop->job->arena;
    Index count = shop->part->brep.faces.count;
    const Mesh *mesh = &shop->solid.mesh;
    Holder holder = {arena, *shop->part, *mesh, {0}};
    UNSHARE(arena, holder.part.brep.faces);
    UNSHARE(arena, holder.mesh.points);
    UNSHARE(arena, holder.mesh.normals);
    UNSHARE(arena, holder.mesh.triangles);
    for (Index face = 0; face <= count; face++)
        PUSH(arena, holder.face_starts, mesh->face_starts[face]);
    return holder;
}

bool is_by_tabs(const Planner *planner, const Grain *grain)
{
    return planner->shop.part->brep.faces.count > planner->face_count &&
           solid_nearest_face(&planner->shop.solid, grain->at, HUGE_VAL) >= planner->face_count;
}

void leave_tabs(Planner *planner)
{
    Shop *shop = &planner->shop;
    Index count = (Index)option_number(shop->job, "tabs", 0), made = 0;
    if (count == 0)
        return;
    if (!has_room(shop))
        job_fail(shop->job, 0,
                 "--tabs needs a block with %g mm or more of spare stock on all four sides; try --stock +10",
                 LEAST_MARGIN);
    Frame frame = side_frame(&shop->work, 0);
    Vec2 tab = {
        clamp(WIDTH_SHARE * vec3_length(box_size(shop->work.box)), LEAST_WIDTH, MOST_WIDTH),
        clamp(HEIGHT_SHARE * box_size(brep_box_in(&shop->part->brep, &frame)).y, LEAST_HEIGHT, MOST_HEIGHT)};
    Holder holder = holder_begin(shop);
    for (Index side = 0; side < 4; side++)
        made += hold_side(&holder, shop, side, (count + 3 - side) / 4, tab);
    if (made == 0)
        job_fail(shop->job, 0,
                 "no tab meets the foot of the part; ask for another number of them, or plan without --tabs");

    holder.mesh.face_starts = holder.face_starts.items;
    shop->solid = solid_make(holder.arena, holder.mesh, &shop->work.frame);
    shop->part = arena_copy(holder.arena, &holder.part, 1, sizeof holder.part);
    planner_warn(
        planner, NO_INDEX,
        "%u tabs, %.1f mm wide and %.1f mm high, hold the part in a frame of stock; cut them off by hand",
        made, tab.x, tab.y);
}
