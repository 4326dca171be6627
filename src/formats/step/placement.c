#include "formats/step/geometry.h"

#include "geom/tolerance.h"

void step_enter(StepScope *scope, Index instance)
{
    if (scope->depth == 0)
        scope->parts_read = 0;
    if (++scope->depth > STEP_GEOMETRY_NESTING_LIMIT)
        p21_fail(scope->file, instance,
                 "it is defined by itself in a cycle of references, or nested past the limit of %d",
                 STEP_GEOMETRY_NESTING_LIMIT);
    if (++scope->parts_read > STEP_GEOMETRY_PARTS_LIMIT)
        p21_fail(scope->file, instance,
                 "it is part of a curve or surface with more than the limit of %d pieces",
                 STEP_GEOMETRY_PARTS_LIMIT);
}

void step_leave(StepScope *scope)
{
    scope->depth--;
}

Index step_follow(StepScope *scope, P21Value value)
{
    scope->referrer = value.instance;
    return p21_as_ref(value);
}

Index step_ref(StepScope *scope, const P21Record *record, Index position)
{
    scope->referrer = record->instance;
    return p21_ref(record, position);
}

void step_fail_type_in(const StepScope *scope, Index instance, const char *wanted)
{
    const P21File *file = scope->file;
    P21Instances users = p21_users(file, instance, NULL);
    for (Index i = 0; i < users.count; i++)
        if (users.count == 1 || users.items[i] == scope->referrer)
            p21_fail(file, users.items[i], "it needs %s, but #%llu is %s; export the file again", wanted,
                     (unsigned long long)p21_id(file, instance), p21_name(file, instance));
    p21_fail(file, instance, "it is used as %s, which it is not; export the file again", wanted);
}

void step_fail_type(const P21File *file, Index instance, const char *wanted)
{
    step_fail_type_in(&(StepScope){.file = file, .referrer = NO_INDEX}, instance, wanted);
}

static Vec3 read_coordinates(const P21File *file, Index instance, const char *entity)
{
    double values[3] = {0};
    if (p21_as_coordinates(p21_first_own(file, instance, entity, 1), values, 3) < 2)
        p21_fail(file, instance, "it needs two or three numbers");
    return (Vec3){values[0], values[1], values[2]};
}

static Vec3 read_derived_point(StepScope *scope, Index point)
{
    const P21File *file = scope->file;
    if (p21_is(file, point, "POINT_ON_CURVE")) {
        P21Record record = p21_own(file, point, "POINT_ON_CURVE", 1);
        StepCurve basis = step_curve(scope, step_ref(scope, &record, 0));
        return curve_point(basis.curve, p21_real(&record, 1) * basis.parameter_scale);
    }
    if (p21_is(file, point, "POINT_ON_SURFACE")) {
        P21Record record = p21_own(file, point, "POINT_ON_SURFACE", 1);
        StepSurface basis = step_surface(scope, step_ref(scope, &record, 0));
        return surface_point(basis.surface, (Vec2){p21_real(&record, 1) * basis.parameter_scale.x,
                                                   p21_real(&record, 2) * basis.parameter_scale.y});
    }
    if (!p21_is(file, point, "POINT_REPLICA"))
        step_fail_type_in(scope, point, "a point");
    P21Record record = p21_own(file, point, "POINT_REPLICA", 1);
    Transform transform = step_transform(scope, step_ref(scope, &record, 1));
    return transform_point(&transform, step_point(scope, step_ref(scope, &record, 0)));
}

Vec3 step_point(StepScope *scope, Index point)
{
    Vec3 at;
    if (p21_is(scope->file, point, "CARTESIAN_POINT")) {
        at = vec3_scale(read_coordinates(scope->file, point, "CARTESIAN_POINT"), scope->units.length);
    } else {
        step_enter(scope, point);
        at = read_derived_point(scope, point);
        step_leave(scope);
    }
    if (!(fabs(at.x) + fabs(at.y) + fabs(at.z) < COORDINATE_LIMIT))
        p21_fail(scope->file, point,
                 "it lies past the limit of %g mm from the origin; check the file's units", COORDINATE_LIMIT);
    return at;
}

Vec3 step_direction(const StepScope *scope, Index direction)
{
    if (!p21_is(scope->file, direction, "DIRECTION"))
        step_fail_type_in(scope, direction, "a direction");
    Vec3 ratios = read_coordinates(scope->file, direction, "DIRECTION");
    if (!isnormal(vec3_dot(ratios, ratios)))
        p21_fail(scope->file, direction, "its length is zero or overflows, so it points nowhere");
    return vec3_unit(ratios);
}

Vec3 step_vector(StepScope *scope, Index vector)
{
    if (!p21_is(scope->file, vector, "VECTOR"))
        step_fail_type_in(scope, vector, "a vector");
    P21Record record = p21_own(scope->file, vector, "VECTOR", 1);
    /* Only the direction shapes a line, so a length that cannot be used is no reason to refuse it. */
    double length = p21_real(&record, 1) * scope->units.length;
    return vec3_scale(step_direction(scope, step_ref(scope, &record, 0)),
                      isnormal(length * length) ? length : 1);
}

static Vec3 direction_or(StepScope *scope, const P21Record *record, Index position, Vec3 fallback)
{
    return p21_has(record, position) ? step_direction(scope, step_ref(scope, record, position)) : fallback;
}

Frame step_placement(StepScope *scope, Index placement)
{
    const P21File *file = scope->file;
    Vec3 z = {0, 0, 1}, x = {0, 0, 0};
    if (p21_is(file, placement, "AXIS2_PLACEMENT_3D")) {
        P21Record record = p21_own(file, placement, "AXIS2_PLACEMENT_3D", 2);
        z = direction_or(scope, &record, 0, z);
        x = direction_or(scope, &record, 1, x);
    } else if (p21_is(file, placement, "AXIS2_PLACEMENT_2D")) {
        P21Record record = p21_own(file, placement, "AXIS2_PLACEMENT_2D", 2);
        x = direction_or(scope, &record, 0, x);
    } else if (p21_is(file, placement, "AXIS1_PLACEMENT")) {
        P21Record record = p21_own(file, placement, "AXIS1_PLACEMENT", 2);
        z = direction_or(scope, &record, 0, z);
    } else {
        step_fail_type_in(scope, placement, "a placement");
    }
    return frame_make(step_point(scope, step_follow(scope, p21_first_own(file, placement, "PLACEMENT", 1))),
                      z, x);
}

Transform step_transform(StepScope *scope, Index item)
{
    const P21File *file = scope->file;
    if (!p21_is(file, item, "CARTESIAN_TRANSFORMATION_OPERATOR_3D")) {
        Frame frame = step_placement(scope, item);
        return transform_of_frame(&frame, 1);
    }
    /* Exporters write two or three of its inherited names, so its own attributes are counted from the end. */
    enum { OWN_ATTRIBUTES = 5 };
    Index count = p21_type(file, item)->is_complex ? 0 : p21_record(file, item).count;
    Index inherited = count > OWN_ATTRIBUTES ? count - OWN_ATTRIBUTES : 0;
    P21Record record = p21_own(file, item, "CARTESIAN_TRANSFORMATION_OPERATOR", inherited);
    P21Record spatial = p21_own(file, item, "CARTESIAN_TRANSFORMATION_OPERATOR_3D", inherited + 4);
    Frame frame = frame_make(step_point(scope, step_ref(scope, &record, 2)),
                             direction_or(scope, &spatial, 0, (Vec3){0, 0, 1}),
                             direction_or(scope, &record, 0, (Vec3){0, 0, 0}));
    Transform transform = transform_of_frame(&frame, p21_has(&record, 3) ? p21_real(&record, 3) : 1);
    if (!(transform.scale > 1 / COORDINATE_LIMIT && transform.scale < COORDINATE_LIMIT))
        p21_fail(file, item, "its scale of %g is out of range", transform.scale);
    if (vec3_dot(direction_or(scope, &record, 1, frame.y), frame.y) < 0)
        transform.y = vec3_negate(transform.y);
    return transform;
}
