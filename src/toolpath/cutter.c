#include "toolpath/cutter.h"

#include "toolpath/convex.h"
#include "toolpath/piece.h"

/* Each step keeps two thirds of the interval: this many find a gap to a millionth of the move. */
enum { SEARCH_STEPS = 34 };

Cutter cutter_of(const Tool *tool)
{
    Cutter cutter = {.radius = tool->diameter / 2, .corner = min2(tool->corner_radius, tool->diameter / 2)};
    if (tool->tip_angle > 0 && tool->tip_angle < PI) {
        cutter.corner = 0;
        cutter.tip_radius = tool->tip_diameter / 2;
        cutter.slope = 1 / tan(tool->tip_angle / 2);
    }
    if (tool->neck_diameter > 0 && tool->flute_length > 0) {
        cutter.head_height = tool->flute_length;
        cutter.neck = tool->neck_diameter / 2;
    }
    return cutter;
}

Cutter cutter_shrunk(const Cutter *cutter, double skin)
{
    Cutter shrunk = *cutter;
    shrunk.radius = max2(cutter->radius - skin, 0);
    shrunk.corner = cutter->corner > 0 ? clamp(cutter->corner - skin, 0, shrunk.radius) : 0;
    shrunk.lift += skin;
    if (cutter->slope > 0) {
        double flat = cutter->tip_radius - skin * (hypot(1, cutter->slope) - 1) / cutter->slope;
        shrunk.tip_radius = clamp(flat, 0, shrunk.radius);
        shrunk.lift += max2(-flat, 0) * cutter->slope;
    }
    if (cutter->neck > 0) {
        shrunk.head_height -= skin;
        shrunk.neck -= skin;
    }
    return shrunk;
}

/* A cutter is one of these, or two if it has a neck. */
typedef struct {
    Cutter shape;
    double top;
    Vec3 travel;
} ConvexPart;

static Index convex_parts(const Cutter *cutter, Vec3 travel, double endless, ConvexPart parts[2])
{
    parts[0] = (ConvexPart){*cutter, cutter->neck > 0 ? cutter->head_height : endless, travel};
    parts[1] = (ConvexPart){{.radius = cutter->neck, .lift = cutter->lift}, endless, travel};
    return cutter->neck > 0 ? 2 : 1;
}

/* How far the point is below the underside when the tool is `share` along its way. It is convex in `share`.
 */
static double gap_at(const ConvexPart *part, Vec3 point, double share)
{
    Vec3 local = vec3_add_scaled(point, part->travel, -share);
    return cutter_rise(&part->shape, vec2_length(xy_of(local))) - local.z;
}

static bool part_meets_point(const ConvexPart *part, Vec3 point)
{
    Vec2 way = xy_of(part->travel);
    double square = vec2_dot(way, way), radius = part->shape.radius;
    double closest = square > 0 ? vec2_dot(xy_of(point), way) / square : 0;
    Vec2 miss = vec2_add_scaled(xy_of(point), way, -closest);
    double room = radius * radius - vec2_dot(miss, miss);
    if (room < 0)
        return false;
    double half = square > 0 ? sqrt(room / square) : 1;
    double low = max2(closest - half, 0), high = min2(closest + half, 1), rise = part->travel.z;
    if (rise > 0)
        low = max2(low, (point.z - part->top) / rise);
    else if (rise < 0)
        high = min2(high, (point.z - part->top) / rise);
    if (low > high || (rise == 0 && point.z > part->top))
        return false;

    double nearest = clamp(closest, low, high), lowest = rise < 0 ? high : rise > 0 ? low : nearest;
    if (gap_at(part, point, nearest) <= 0 || gap_at(part, point, lowest) <= 0)
        return true;
    if (gap_at(part, point, nearest) + (lowest - nearest) * rise > 0)
        return false;
    for (int i = 0; i < SEARCH_STEPS; i++) {
        double a = (2 * nearest + lowest) / 3, b = (nearest + 2 * lowest) / 3;
        if (gap_at(part, point, a) < gap_at(part, point, b))
            lowest = b;
        else
            nearest = a;
    }
    return gap_at(part, point, nearest) <= 0;
}

bool cutter_meets_point(const Cutter *cutter, Vec3 travel, Vec3 point)
{
    ConvexPart parts[2];
    Index count = convex_parts(cutter, travel, HUGE_VAL, parts);
    return part_meets_point(&parts[0], point) || (count == 2 && part_meets_point(&parts[1], point));
}

static Vec3 farthest_in_part(const ConvexPart *part, Vec3 direction)
{
    const Cutter *shape = &part->shape;
    double across = vec2_length(xy_of(direction));
    double radius = shape->radius, z = part->top;
    if (direction.z <= 0 && shape->slope > 0) {
        radius = across + direction.z * shape->slope > 0 ? shape->radius : shape->tip_radius;
        z = cutter_rise(shape, radius);
    } else if (direction.z <= 0) {
        double scale = shape->corner > 0 ? shape->corner / vec3_length(direction) : 0;
        radius += across * scale - shape->corner;
        z = shape->lift + shape->corner + direction.z * scale;
    }
    Vec3 point = at_level(vec2_scale(xy_of(direction), across > 0 ? radius / across : 0), z);
    return vec3_dot(direction, part->travel) > 0 ? vec3_add(point, part->travel) : point;
}

typedef struct {
    const ConvexPart *part;
    const Vec3 *corners;
} Pair;

static inline Vec3 hindmost(const Vec3 corners[3], Vec3 direction)
{
    double first = vec3_dot(corners[0], direction), second = vec3_dot(corners[1], direction);
    return corners[vec3_dot(corners[2], direction) < min2(first, second) ? 2 : second < first];
}

/* Of the set of differences between a point of the tool and a point of the triangle. */
static Vec3 farthest_difference(const void *shape, Vec3 direction)
{
    const Pair *pair = shape;
    return vec3_sub(farthest_in_part(pair->part, direction), hindmost(pair->corners, direction));
}

/* From the triangle to the nearest point of the tool's axis, roughly. */
static Vec3 way_to_nose(const Cutter *cutter, Vec3 travel, const Vec3 corners[3])
{
    Vec3 start = {0, 0, cutter->lift + cutter->radius}, nose = vec3_add_scaled(start, travel, 0.5);
    const Vec3 arms[] = {vec3_sub(corners[0], nose), vec3_sub(corners[1], nose), vec3_sub(corners[2], nose)};
    Vec3 from_start = vec3_add_scaled(triangle_nearest_origin(arms), travel, 0.5);
    double square = vec3_dot(travel, travel),
           share = square > 0 ? clamp(vec3_dot(from_start, travel) / square, 0, 1) : 0;
    Vec3 way = vec3_sub(vec3_scale(travel, share), from_start);
    way.z = max2(way.z, 0);
    return way;
}

/* A ball-ended tool is all that lies within its radius of its axis, which sweeps a flat strip. */
typedef struct {
    Vec3 travel;
    double low, high; /* of the axis */
    const Vec3 *corners;
} Strip;

static inline Vec3 farthest_from_strip(const void *shape, Vec3 direction)
{
    const Strip *strip = shape;
    Vec3 point = {0, 0, direction.z > 0 ? strip->high : strip->low};
    if (vec3_dot(direction, strip->travel) > 0)
        point = vec3_add(point, strip->travel);
    return vec3_sub(point, hindmost(strip->corners, direction));
}

static inline bool lies_beyond(const Strip *strip, double radius, Vec3 way)
{
    double along = vec3_dot(farthest_from_strip(strip, vec3_negate(way)), way);
    return along > 0 && along * along > radius * radius * vec3_dot(way, way);
}

static bool ball_meets_triangle(const Cutter *ball, Vec3 travel, const Vec3 corners[3], double top,
                                Vec3 normal)
{
    Strip strip = {travel, ball->lift + ball->radius, top, corners};
    if (lies_beyond(&strip, ball->radius, normal))
        return false;
    /* Small triangles are mostly told apart by the way to their middle. */
    Vec3 middle = vec3_scale(vec3_add(corners[0], vec3_add(corners[1], corners[2])), 1.0 / 3);
    middle.z -= strip.low;
    double square = vec3_dot(travel, travel);
    Vec3 way =
        vec3_sub(vec3_scale(travel, square > 0 ? clamp(vec3_dot(middle, travel) / square, 0, 1) : 0), middle);
    way.z = max2(way.z, 0);
    return !lies_beyond(&strip, ball->radius, way) &&
           convex_nears_origin(farthest_from_strip, &strip, ball->radius, way_to_nose(ball, travel, corners));
}

bool cutter_meets_triangle(const Cutter *cutter, Vec3 travel, const Vec3 corners[3])
{
    double highest = max2(corners[0].z, max2(corners[1].z, corners[2].z)) - min2(travel.z, 0);
    Vec3 normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    if (cutter->corner == cutter->radius && cutter->slope == 0 && cutter->neck == 0)
        return ball_meets_triangle(cutter, travel, corners, max2(highest, cutter->lift + cutter->radius) + 1,
                                   normal);
    ConvexPart parts[2];
    Index count = convex_parts(cutter, travel, max2(highest, cutter_rise(cutter, cutter->radius)) + 1, parts);

    /* Most triangles lie wholly behind their own plane, or beyond the way from them to the tool's nose. */
    for (Index i = 0; i < count; i++) {
        Pair pair = {&parts[i], corners};
        bool is_behind = vec3_dot(normal, normal) > 0 &&
                         vec3_dot(farthest_difference(&pair, vec3_negate(normal)), normal) > 0;
        if (!is_behind &&
            convex_nears_origin(farthest_difference, &pair, 0, way_to_nose(cutter, travel, corners)))
            return true;
    }
    return false;
}
