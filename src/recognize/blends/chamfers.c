/* Chamfers on curved edges: cones on circles, and ruled splines on anything else. */
#include "model/brep/convexity.h"
#include "model/section.h"
#include "recognize/blends/blends.h"
#include "recognize/turned/meridian.h"

/* A chamfer is no wider than this share of the part's size. */
#define WIDEST_CHAMFER 0.12
/* A cone within this angle of a wall or a floor is a draft or a taper. */
#define FLATTEST_CHAMFER (14 * DEGREE)
/* A spline strip is this many times longer than wide, and bends across by less than this angle. */
#define STRIP_ASPECT 3
#define STRIP_BEND (12 * DEGREE)

void describe_conical_chamfer(Arena *arena, const Segment *trace, Feature *chamfer)
{
    double along = fabs(trace->end.x - trace->start.x), across = fabs(trace->end.y - trace->start.y);
    feature_set_length(arena, chamfer, "offset", along);
    feature_set_length(arena, chamfer, "second_offset", across);
    feature_set_angle(arena, chamfer, "angle", atan2(across, along));
}

/* The corner that the chamfer replaces: in the air, or in the material if the chamfer is concave. */
static Vec2 sharp_corner(Segment trace, bool is_concave)
{
    Vec2 corner = {trace.start.x, trace.end.y};
    bool is_in_material = vec2_cross(vec2_sub(trace.end, trace.start), vec2_sub(corner, trace.start)) > 0;
    return is_in_material == is_concave ? corner : (Vec2){trace.end.x, trace.start.y};
}

/* By the area of its faces, of which other features may have cut some away. */
static double chamfer_volume(Segment trace, bool is_concave, double face_area)
{
    double wrap = 2 * face_area / (segment_length(&trace) * (trace.start.y + trace.end.y));
    Vec2 corner = sharp_corner(trace, is_concave);
    double area = fabs((trace.end.x - trace.start.x) * (trace.end.y - trace.start.y)) / 2;
    return (is_concave ? -wrap : wrap) * area * (trace.start.y + trace.end.y + corner.y) / 3;
}

Index add_conical_chamfer(Recognition *state, const IndexArray *patches, const Frame *axis, Segment trace,
                          bool is_concave)
{
    Arena *arena = state->job->arena;
    Frame frame = blend_frame(state, patches->items[0], axis->z);
    Feature chamfer = feature_make(TYPE_CHAMFER, KIND_CHAMFER,
                                   frame_make(frame.origin, frame.z, vec3_cross(axis->z, frame.z)));
    double wrap = patches_wrap(state, patches->items, patches->count, axis);
    double radius = sharp_corner(trace, is_concave).y, area = 0;
    for (Index i = 0; i < patches->count; i++)
        area += patch_at(state, patches->items[i])->area;
    describe_conical_chamfer(arena, &trace, &chamfer);
    feature_set_length(arena, &chamfer, "length", wrap * radius);
    feature_set_length(arena, &chamfer, "diameter", 2 * radius);
    PUSH(arena, chamfer.access, trace.end.y > trace.start.y ? axis->z : vec3_negate(axis->z));
    Index feature = recognition_add(
        state, chamfer, (Volume){VOLUME_AMOUNT, .amount = chamfer_volume(trace, is_concave, area)});
    for (Index i = 0; i < patches->count; i++)
        recognition_claim(state, patches->items[i], feature);
    return feature;
}

static bool continues_chamfer(const Recognition *state, const FacePatch *patch)
{
    for (Index i = 0; i < patch->links.count; i++) {
        Index owner = state->owners[patch->links.items[i].patch];
        if (patch->links.items[i].joint == JOINT_SMOOTH && owner < state->part->features.count &&
            feature_at(state, owner)->kind == KIND_CHAMFER &&
            patch_at(state, patch->links.items[i].patch)->kind == SURFACE_PLANE)
            return true;
    }
    return false;
}

static void try_cone(Recognition *state, Index index)
{
    const FacePatch *patch = patch_at(state, index);
    Frame axis;
    patch_axis(state, index, &axis);
    Segment trace = patch_meridian(state, index, &axis).items[0];
    if (segment_length(&trace) > WIDEST_CHAMFER * state->graph.size ||
        fabs(patch->surface->half_angle - PI / 4) > PI / 4 - FLATTEST_CHAMFER)
        return;
    Index sides[JOINT_SMOOTH + 1] = {0};
    for (Index i = 0; i < patch->links.count; i++)
        sides[patch->links.items[i].joint] += patch_is_coaxial(state, patch->links.items[i].patch, &axis);
    bool is_concave = sides[JOINT_CONCAVE] > 0;
    bool cuts_corner =
        is_concave != (sides[JOINT_CONVEX] > 0) && min2(trace.start.y, trace.end.y) > state->graph.tolerance;
    if (cuts_corner || continues_chamfer(state, patch))
        add_conical_chamfer(state, &(IndexArray){&index, 1, 1}, &axis, trace, is_concave);
}

/* The two longest links, if both are convex and make up nearly all the rim. */
static bool find_long_sides(const FacePatch *patch, const Link *sides[2])
{
    sides[0] = sides[1] = NULL;
    for (Index i = 0; i < patch->links.count; i++) {
        const Link *link = &patch->links.items[i];
        if (!sides[0] || link->length > sides[0]->length) {
            sides[1] = sides[0];
            sides[0] = link;
        } else if (!sides[1] || link->length > sides[1]->length) {
            sides[1] = link;
        }
    }
    return sides[1] && sides[0]->joint == JOINT_CONVEX && sides[1]->joint == JOINT_CONVEX;
}

static void try_strip(Recognition *state, Index index)
{
    const FacePatch *patch = patch_at(state, index);
    const Link *sides[2];
    if (!find_long_sides(patch, sides) || !surface_is_analytic(patch_at(state, sides[0]->patch)->surface) ||
        !surface_is_analytic(patch_at(state, sides[1]->patch)->surface))
        return;
    double length = (sides[0]->length + sides[1]->length) / 2, width = patch->area / length, bevels[2];
    if (width > WIDEST_CHAMFER * state->graph.size || length < STRIP_ASPECT * width)
        return;
    const Edge *edge = NULL;
    for (int i = 0; i < 2; i++) {
        Index at = state->brep->coedges.items[sides[i]->coedges.items[0]].edge;
        edge = &state->brep->edges.items[at];
        bevels[i] = PI - edge_shape(state->brep, at).dihedral;
    }
    Vec3 along = curve_derivative(edge->curve, interval_at(edge->range, 0.5));
    double bend = coedge_curvature(state->brep, sides[1]->coedges.items[0]);
    if (fabs(bend) * width > STRIP_BEND || max2(bevels[0], bevels[1]) > PI / 2 - FLATTEST_CHAMFER ||
        min2(bevels[0], bevels[1]) < FLATTEST_CHAMFER)
        return;
    double offsets[2] = {width * sin(bevels[1]) / sin(bevels[0] + bevels[1]),
                         width * sin(bevels[0]) / sin(bevels[0] + bevels[1])};
    Volume volume = {VOLUME_AMOUNT, .amount = patch->area * offsets[0] * sin(bevels[0]) / 2};
    Arena *arena = state->job->arena;
    Feature chamfer = feature_make(TYPE_CHAMFER, KIND_CHAMFER, blend_frame(state, index, along));
    feature_set_length(arena, &chamfer, "offset", offsets[0]);
    feature_set_length(arena, &chamfer, "second_offset", offsets[1]);
    feature_set_angle(arena, &chamfer, "angle", bevels[0]);
    feature_set_length(arena, &chamfer, "length", length);
    recognition_claim(state, index, recognition_add(state, chamfer, volume));
}

void recognize_curved_chamfers(Recognition *state)
{
    for (Index i = 0; i < state->graph.patches.count; i++) {
        if (patch_is_free(state, i) && patch_at(state, i)->kind == SURFACE_CONE)
            try_cone(state, i);
        else if (patch_is_free(state, i) && patch_at(state, i)->kind == SURFACE_SPLINE)
            try_strip(state, i);
    }
}
