/* Outer rounds, revolved profiles and spherical caps. The placement is on the axis, with z along it. */
#include <string.h>

#include "formats/ap224/mapping/families.h"
#include "formats/ap224/mapping/profile.h"
#include "geom/tolerance.h"
#include "model/section.h"

static const Role ROLE_SHOULDER = {"v-shape boundary occurrence", "vee boundary", "profile usage"};
static const Role ROLE_REDUCED = {"reduced size occurrence", "reduced size", "taper usage"};
static const Role ROLE_GROOVE = {"sweep occurrence", "", "profile usage"};
static const Role ROLE_EDGE_SHAPE = {"outer edge shape occurrence", "", "profile usage"};

/* The plane of a section, whose x is the frame's z and whose y is the radius. */
static Frame section_plane(const Frame *frame)
{
    return (Frame){frame->origin, frame->z, frame->x, frame->y};
}

static void set_section(Arena *arena, const Contour *closed, Feature *feature)
{
    Frame before = section_plane(&feature->frame);
    feature->frame = frame_raised(&feature->frame, contour_box(closed).high.x);
    Frame after = section_plane(&feature->frame);
    feature->section = contour_seen_in(arena, closed, &before, &after);
    if (contour_area(&feature->section) < 0)
        feature->section = contour_reversed(arena, &feature->section);
    feature_set_volume(feature, revolved_volume(&feature->section));
}

bool state_outer_round(const Mapping *mapping, const Feature *feature, Aspect *aspect)
{
    Arena *arena = mapping->arena;
    double length = feature_value(feature, "length", 0);
    Frame frame = frame_raised(&feature->frame, -length);
    bool is_shoulder = feature->kind == KIND_SHOULDER;
    *aspect = aspect_make(ENTITY_OUTER_ROUND, is_shoulder ? "outer diameter to shoulder" : "outer diameter",
                          &frame);
    if (is_shoulder) {
        Frame corner = section_plane(&frame);
        corner.origin = vec3_add_scaled(frame.origin, frame.x, feature_value(feature, "diameter", 0) / 2);
        Aspect vee = aspect_make(ENTITY_VEE_PROFILE, "v-shape", &corner);
        aspect_set_angle(arena, &vee, "profile angle", PI / 2);
        aspect_set_angle(arena, &vee, "tilt angle", 0);
        profile_limit(arena, &vee, "profile limit", frame.z, length);
        aspect_add(arena, aspect, ROLE_SHOULDER, vee);
    } else if (feature_property(feature, "small_diameter")) {
        aspect_add(arena, aspect, ROLE_REDUCED,
                   diameter_taper(arena, feature_value(feature, "small_diameter", 0)));
    }
    return true;
}

/* Files disagree on the sign of a taper angle, so the faces decide where there are any. */
static double final_radius(const Mapping *mapping, const Aspect *aspect, double radius, double length)
{
    const Aspect *taper = aspect_component(aspect, ENTITY_TAPER);
    double change = length * tan(aspect_value(taper, "taper angle", 0));
    if (change != 0 && aspect->faces.count) {
        Box box = faces_box_in(&mapping->part->brep, &aspect->faces, &aspect->frame);
        double widest = max2(max2(box.high.x, -box.low.x), max2(box.high.y, -box.low.y));
        change = copysign(change, widest - radius - fabs(change) / 2);
    }
    return max2(aspect_value(taper, "final diameter", 2 * (radius + change)) / 2, 0);
}

/* ISO 14649 puts the origin at the free end, and AP238 files without a B-rep follow it. */
static bool runs_against_z(const Mapping *mapping, const Aspect *aspect)
{
    return mapping->is_foreign && mapping->protocol == PROTOCOL_AP238 && !aspect->faces.count;
}

const char *read_outer_round(const Mapping *mapping, const Aspect *aspect, Feature *feature)
{
    Arena *arena = mapping->arena;
    double large = aspect_value(aspect, "diameter", 0) / 2, length = aspect_value(aspect, "length", 0);
    if (length <= 0)
        length = feature_reach(mapping, aspect, aspect->frame.origin, aspect->frame.z);
    if (large <= 0 || length <= 0)
        return "a diameter and a length";
    double small = final_radius(mapping, aspect, large, length);
    Frame start = runs_against_z(mapping, aspect) ? frame_flipped(&aspect->frame) : aspect->frame;
    if (small > large) {
        feature->frame = frame_flipped(&start);
        double swapped = small;
        small = large;
        large = swapped;
    } else if (small < large || !runs_against_z(mapping, aspect)) {
        feature->frame = frame_raised(&start, length);
    }
    feature_set_length(arena, feature, "diameter", 2 * large);
    feature_set_length(arena, feature, "length", length);
    if (small < large) {
        feature->kind = KIND_TAPER;
        feature_set_length(arena, feature, "small_diameter", 2 * small);
        feature_set_angle(arena, feature, "angle", atan2(large - small, length));
    } else if (aspect_is(aspect, "outer diameter to shoulder")) {
        feature->kind = KIND_SHOULDER;
    }

    double bar = max2(mapping->part->stock.diameter / 2, large);
    if (mapping->part->stock.shape == STOCK_CYLINDER && bar > small + LENGTH_TOLERANCE) {
        Contour section = {0};
        PUSH(arena, section, (Segment){.start = {-length, large}, .end = {0, small}});
        sketch_line_to(arena, &section, (Vec2){0, bar}, true);
        sketch_line_to(arena, &section, (Vec2){-length, bar}, true);
        sketch_line_to(arena, &section, (Vec2){-length, large}, feature->kind != KIND_SHOULDER);
        set_section(arena, &section, feature);
    }
    return NULL;
}

/* The plane in which the feature's section opens toward y. */
static Frame opening_plane(const Feature *feature)
{
    const Frame *frame = &feature->frame;
    Frame outer = section_plane(frame);
    if (feature->kind == KIND_FACE_GROOVE)
        return (Frame){frame->origin, frame->x, frame->z, vec3_negate(frame->y)};
    bool is_inner = feature->kind == KIND_INNER_GROOVE || strcmp(feature_text(feature, "side"), "inner") == 0;
    return is_inner ? frame_flipped(&outer) : outer;
}

bool state_revolved_profile(const Mapping *mapping, const Feature *feature, Aspect *aspect)
{
    Arena *arena = mapping->arena;
    Frame section = section_plane(&feature->frame), plane = opening_plane(feature);
    Contour walls = contour_wall_run(arena, &feature->section);
    if (!walls.count)
        return false;
    walls = contour_seen_in(arena, &walls, &section, &plane);
    bool is_groove = feature->kind == KIND_OUTER_GROOVE || feature->kind == KIND_INNER_GROOVE ||
                     feature->kind == KIND_FACE_GROOVE;
    Aspect profile = is_groove ? fit_open_profile(mapping, &walls, &plane)
                               : path_profile(arena, ENTITY_OPEN_PATH_PROFILE, &walls, &plane);
    profile.description = is_groove ? "sweep" : "outer edge shape";

    Vec3 place = frame_local_point(&feature->frame, profile.frame.origin);
    Frame frame = frame_raised(&feature->frame, place.z);
    *aspect = aspect_make(ENTITY_REVOLVED_PROFILE, is_groove ? "groove" : "open profile", &frame);
    aspect_set_length(arena, aspect, "radius", max2(place.x, 0));
    aspect_attach_direction(arena, aspect, "removal direction", plane.y);
    aspect_add(arena, aspect, is_groove ? ROLE_GROOVE : ROLE_EDGE_SHAPE, profile);
    return true;
}

/* The height of the lower of a groove's two rims above its floor, by the vertices of its faces; else 0. */
static double groove_depth(const Brep *brep, const Aspect *groove, const Frame *floor)
{
    Vec3 centre = frame_local_point(&groove->frame, floor->origin);
    Vec3 outward = vec3_unit(vec3_reject(vec3_sub(floor->origin, groove->frame.origin), groove->frame.z));
    Vec2 up = {vec3_dot(floor->y, groove->frame.z), vec3_dot(floor->y, outward)};
    double rims[2] = {0, 0};
    for (Index i = 0; i < groove->faces.count; i++) {
        const Face *face = &brep->faces.items[groove->faces.items[i]];
        for (Index k = face->first_loop; k < face->first_loop + face->loop_count; k++) {
            const Loop *loop = &brep->loops.items[k];
            for (Index use = loop->first_coedge; use < loop->first_coedge + loop->coedge_count; use++) {
                Vec3 point =
                    frame_local_point(&groove->frame, brep->vertices.items[coedge_start(brep, use)].point);
                Vec2 offset = {point.z - centre.z, hypot(point.x, point.y) - hypot(centre.x, centre.y)};
                double *rim = &rims[vec2_cross(up, offset) > 0];
                *rim = max2(*rim, vec2_dot(up, offset));
            }
        }
    }
    return min2(rims[0], rims[1]) > PROFILE_TOLERANCE ? min2(rims[0], rims[1]) : max2(rims[0], rims[1]);
}

/* A profile without a placement in a plane through the axis lies at the stated radius. */
static Aspect with_placed_profile(const Mapping *mapping, const Aspect *aspect)
{
    Arena *arena = mapping->arena;
    Aspect placed = *aspect, profile = *aspect_profile(aspect);
    UNSHARE(arena, profile.parameters);
    if (!profile.has_frame || fabs(vec3_dot(profile.frame.z, aspect->frame.z)) > ANGLE_TOLERANCE) {
        const Frame *axis = &aspect->frame;
        bool runs_outward = profile.entity == ENTITY_LINEAR_PROFILE;
        profile.frame = runs_outward ? (Frame){axis->origin, axis->x, axis->z, vec3_negate(axis->y)}
                                     : section_plane(axis);
        profile.frame.origin = vec3_add_scaled(axis->origin, axis->x, aspect_value(aspect, "radius", 0));
        profile.has_frame = true;
    }
    if (!aspect_parameter(&profile, "depth") && !aspect_attachment(&profile, ATTACHED_PLANE, NULL))
        aspect_set_length(arena, &profile, "depth",
                          groove_depth(&mapping->part->brep, aspect, &profile.frame));
    placed.components.items = arena_copy(arena, &profile, 1, sizeof profile);
    placed.components.count = placed.components.capacity = 1;
    return placed;
}

static void name_groove(Arena *arena, const Aspect *profile, Vec3 opening, Feature *feature)
{
    Box box = contour_box(&feature->section);
    Vec3 size = box_size(box), local = frame_local_direction(&feature->frame, opening);
    bool is_face = fabs(local.z) > fabs(local.x), is_outer = !is_face && local.x > 0;
    double width = is_face ? size.y : size.x;
    feature->kind = is_face ? KIND_FACE_GROOVE : is_outer ? KIND_OUTER_GROOVE : KIND_INNER_GROOVE;
    feature_set_length(arena, feature, "width", width);
    feature_set_length(arena, feature, "depth", is_face ? size.x : size.y);
    feature_set_length(arena, feature, "diameter", 2 * (is_outer ? box.low.y : box.high.y));
    feature_set_text(arena, feature, "side", is_face ? "face" : is_outer ? "outer" : "inner");
    if (is_face)
        feature_set_length(arena, feature, "inner_diameter", 2 * box.low.y);
    if (fabs(aspect_value(profile, "width", width) - width) > PROFILE_TOLERANCE)
        feature_set_length(arena, feature, "floor_width", aspect_value(profile, "width", 0));
    feature_set_positive(arena, feature, "floor_radius", aspect_value(profile, "first radius", 0));
}

/* What is removed lies to the left of the walls: out to the stock, or in to the axis. */
static Contour close_radially(const Mapping *mapping, const Contour *walls)
{
    Contour section = *walls;
    UNSHARE(mapping->arena, section);
    Vec2 first = walls->items[0].start, last = LAST(*walls).end;
    double radius = first.x < last.x ? max2(mapping->part->stock.diameter / 2, contour_box(walls).high.y) : 0;
    sketch_line_to(mapping->arena, &section, (Vec2){last.x, radius}, true);
    sketch_line_to(mapping->arena, &section, (Vec2){first.x, radius}, true);
    sketch_line_to(mapping->arena, &section, first, true);
    return section;
}

static void name_revolved(const Mapping *mapping, const Contour *walls, Feature *feature)
{
    Arena *arena = mapping->arena;
    Box box = contour_box(walls);
    feature_set_length(arena, feature, "diameter", 2 * box.high.y);
    if (box_size(box).x < LENGTH_TOLERANCE) {
        feature->kind = KIND_END_FACE;
        return;
    }
    feature->kind = walls->count == 1 && walls->items[0].sweep == 0 ? KIND_TAPER : KIND_REVOLVED_PROFILE;
    feature_set_length(arena, feature, "small_diameter", 2 * box.low.y);
    feature_set_length(arena, feature, "length", box_size(box).x);
    Contour section = close_radially(mapping, walls);
    set_section(arena, &section, feature);
}

const char *read_revolved_profile(const Mapping *mapping, const Aspect *aspect, Feature *feature)
{
    Arena *arena = mapping->arena;
    if (!aspect_profile(aspect))
        return "a profile";
    Aspect placed = with_placed_profile(mapping, aspect);
    const Aspect *profile = aspect_profile(&placed);
    Vec3 axis = aspect->frame.z, opening = profile_opening(&placed);
    Vec3 outward = vec3_reject(vec3_sub(profile->frame.origin, aspect->frame.origin), axis);
    if (vec3_dot(opening, axis) < -1 + ANGLE_TOLERANCE)
        axis = vec3_negate(axis);
    feature->frame = frame_make(aspect->frame.origin, axis,
                                vec3_length(outward) > PROFILE_TOLERANCE ? outward : aspect->frame.x);

    Frame plane = section_plane(&feature->frame);
    Contour walls = profile_walls(mapping, &placed, &plane);
    if (!walls.count)
        return "a profile with a size";
    if (!aspect_is(aspect, "groove")) {
        name_revolved(mapping, &walls, feature);
        return NULL;
    }
    Contour closed = sketch_closed(arena, &walls, false);
    set_section(arena, &closed, feature);
    name_groove(arena, profile, opening, feature);
    return NULL;
}

/* The origin is the sphere's centre, and z points at the middle of the cap. */
bool state_spherical_cap(const Mapping *mapping, const Feature *feature, Aspect *aspect)
{
    double radius = feature_value(feature, "radius", 0), centre = -radius;
    for (Index i = 0; i < feature->section.count; i++) {
        const Segment *segment = &feature->section.items[i];
        if (segment->sweep != 0 && fabs(segment_radius(segment) - radius) < PROFILE_TOLERANCE)
            centre = segment_centre(segment).x;
    }
    Frame frame = frame_raised(&feature->frame, centre);
    if (strcmp(feature_text(feature, "side"), "inner") == 0)
        frame = frame_flipped(&frame);
    *aspect = aspect_make(ENTITY_SPHERICAL_CAP, "", &frame);
    if (radius <= 0)
        return false;
    aspect_set_angle(mapping->arena, aspect, "internal angle",
                     acos(clamp(1 - feature_value(feature, "height", radius) / radius, -1, 1)));
    return true;
}

const char *read_spherical_cap(const Mapping *mapping, const Aspect *aspect, Feature *feature)
{
    double radius = aspect_value(aspect, "radius", 0);
    feature->frame = frame_raised(&aspect->frame, radius);
    feature_set_length(mapping->arena, feature, "radius", radius);
    feature_set_length(mapping->arena, feature, "height",
                       radius * (1 - cos(aspect_value(aspect, "internal angle", PI / 2))));
    return radius > 0 ? NULL : "a radius";
}
