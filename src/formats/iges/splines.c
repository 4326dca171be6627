/* B-splines (126, 128), and piecewise cubics (112, 114), which become B-splines exactly. */
#include "formats/iges/reader.h"

enum { CUBIC = 3, CUBIC_TERMS = 4, CURVE_SEGMENT_FIELDS = 12, PATCH_FIELDS = 48 };
/* A stated range within this share of the knots' own is the same, printed less exactly. */
#define RANGE_SLACK 1e-6
/* Weights that agree to this share make no rational spline. */
#define WEIGHT_SLACK 1e-12

static const double *read_reals(Arena *arena, Fields *fields, size_t count)
{
    double *values = arena_alloc_unzeroed(arena, count, sizeof(double));
    for (size_t i = 0; i < count; i++)
        values[i] = field_real(fields);
    return values;
}

/* The fields hold the index of the last control point, not their count. */
static KnotVector basis_of(const Fields *fields, int last_index, int degree)
{
    if (degree < 1 || degree > SPLINE_DEGREE_LIMIT || last_index < degree)
        entity_fail(fields->file, fields->entity,
                    "has the degree %d with %.0f control points; degrees from 1 to the limit of %d are read",
                    degree, last_index + 1.0, SPLINE_DEGREE_LIMIT);
    fields_expect(fields, last_index);
    return (KnotVector){.degree = (Index)degree, .count = (Index)last_index + 1};
}

/* Rounding can leave a knot a hair below the last one. */
static void read_knots(Arena *arena, Fields *fields, KnotVector *basis)
{
    Index count = basis->count + basis->degree + 1;
    double *knots = arena_alloc_unzeroed(arena, count, sizeof(double));
    for (Index i = 0; i < count; i++)
        knots[i] = field_real(fields);
    double slack = WEIGHT_SLACK * fabs(knots[count - 1] - knots[0]);
    for (Index i = 1; i < count; i++)
        if (fabs(knots[i] - knots[i - 1]) <= slack)
            knots[i] = knots[i - 1];
    basis->knots = knots;
}

/* The file's nets run along u first, and the model's along v. A curve is a net of one column. */
typedef struct {
    Index rows, columns;
} Net;

/* NULL if the weights are all the same. */
static const double *read_weights(Arena *arena, Fields *fields, Net net)
{
    Index first = fields->next, count = net.rows * net.columns;
    double common = field_real_or(fields, 1);
    bool is_rational = false;
    for (Index i = 1; i < count; i++)
        is_rational |= fabs(field_real_or(fields, 1) - common) > WEIGHT_SLACK * fabs(common);
    if (!is_rational)
        return NULL;
    fields->next = first;
    double *weights = arena_alloc_unzeroed(arena, count, sizeof(double));
    for (Index j = 0; j < net.columns; j++)
        for (Index i = 0; i < net.rows; i++)
            weights[i * net.columns + j] = field_real_or(fields, 1);
    return weights;
}

static const Vec3 *read_net(Arena *arena, Fields *fields, Net net, const Matrix *matrix)
{
    Vec3 *points = arena_alloc_unzeroed(arena, (size_t)net.rows * net.columns, sizeof(Vec3));
    for (Index j = 0; j < net.columns; j++)
        for (Index i = 0; i < net.rows; i++)
            points[i * net.columns + j] = matrix_point(matrix, field_point(fields));
    return points;
}

static Interval basis_domain(const KnotVector *basis)
{
    return (Interval){basis->knots[basis->degree], basis->knots[basis->count]};
}

/* The whole domain, where the range is missing or makes no sense. */
static Interval read_range(Fields *fields, const KnotVector *basis)
{
    Interval domain = basis_domain(basis), range;
    double slack = RANGE_SLACK * interval_length(domain);
    range.low = field_real_or(fields, domain.low);
    range.high = field_real_or(fields, domain.high);
    if (range.low < domain.low + slack)
        range.low = domain.low;
    if (range.high > domain.high - slack)
        range.high = domain.high;
    return range.low < range.high ? range : domain;
}

static Logical field_logical(Fields *fields)
{
    return field_integer(fields) ? LOGICAL_TRUE : LOGICAL_FALSE;
}

static const Curve *checked_curve(IgesReader *reader, const Entity *entity, SplineCurve spline)
{
    const char *fault = spline_curve_fault(&spline);
    if (fault)
        entity_fail(&reader->file, entity, "is not a curve: %s", fault);
    return curve_new_spline(reader->job->arena, spline);
}

static const Surface *checked_surface(IgesReader *reader, const Entity *entity, SplineSurface spline)
{
    const char *fault = spline_surface_fault(&spline);
    if (fault)
        entity_fail(&reader->file, entity, "is not a surface: %s", fault);
    return surface_new_spline(reader->job->arena, spline);
}

Span iges_read_spline_curve(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    Arena *arena = reader->job->arena;
    int last_index = field_integer(fields);
    SplineCurve spline = {.basis = basis_of(fields, last_index, field_integer(fields))};
    fields->next++;
    spline.stated.closed_u = field_logical(fields);
    fields->next += 2;
    Net net = {spline.basis.count, 1};
    fields_expect(fields, 5.0 * net.rows + spline.basis.degree + 1);
    read_knots(arena, fields, &spline.basis);
    spline.weights = read_weights(arena, fields, net);
    spline.points = read_net(arena, fields, net, matrix);
    const Curve *curve = checked_curve(reader, fields->entity, spline);
    Interval range = read_range(fields, &spline.basis);
    return (Span){{{curve, range}, false}, range};
}

/* Whether the pointers that may end a record begin at the next field, and so stand where the range should. */
static bool is_at_pointers(const Fields *fields)
{
    Index at = fields->next;
    bool has_pointer = false;
    for (int group = 0; group < 2 && at < fields->values.count; group++) {
        double count = fields->values.items[at++];
        if (!(count >= 0 && count <= fields->values.count - at) || count != floor(count))
            return false;
        for (Index i = 0; i < count; i++) {
            const Entity *target = entity_find(fields->file, fields->values.items[at++]);
            if (!target || target->type != (group ? TYPE_PROPERTY : TYPE_ASSOCIATIVITY))
                return false;
            has_pointer = true;
        }
    }
    return has_pointer && at == fields->values.count;
}

const Surface *iges_read_spline_surface(IgesReader *reader, Fields *fields, const Matrix *matrix,
                                        Patch *patch)
{
    Arena *arena = reader->job->arena;
    int last_u = field_integer(fields);
    int last_v = field_integer(fields);
    SplineSurface spline = {.u = basis_of(fields, last_u, field_integer(fields))};
    spline.v = basis_of(fields, last_v, field_integer(fields));
    spline.stated.closed_u = field_logical(fields);
    spline.stated.closed_v = field_logical(fields);
    fields->next += 3;
    Net net = {spline.u.count, spline.v.count};
    fields_expect(fields, 4.0 * net.rows * net.columns + net.rows + net.columns + spline.u.degree +
                              spline.v.degree + 2);
    read_knots(arena, fields, &spline.u);
    read_knots(arena, fields, &spline.v);
    spline.weights = read_weights(arena, fields, net);
    spline.points = read_net(arena, fields, net, matrix);
    const Surface *surface = checked_surface(reader, fields->entity, spline);
    *patch = (Patch){basis_domain(&spline.u), basis_domain(&spline.v)};
    if (!is_at_pointers(fields)) {
        patch->u = read_range(fields, &spline.u);
        patch->v = read_range(fields, &spline.v);
    }
    return surface;
}

/* A Bezier segment between each two breakpoints. */
static KnotVector read_breakpoints(Arena *arena, Fields *fields, Index segments)
{
    if (!segments)
        entity_fail(fields->file, fields->entity, "has no segments");
    const double *breaks = read_reals(arena, fields, segments + 1);
    Index count = CUBIC * segments + 1;
    double *knots = NEW(arena, double, count + CUBIC_TERMS);
    for (Index i = 0; i < count + CUBIC_TERMS; i++) {
        Index at = i ? (i - 1) / CUBIC : 0;
        knots[i] = breaks[at < segments ? at : segments];
    }
    return (KnotVector){CUBIC, count, knots};
}

static double breakpoint_step(const KnotVector *basis, Index segment)
{
    return basis->knots[CUBIC * segment + CUBIC_TERMS] - basis->knots[CUBIC * segment + CUBIC];
}

/* In place, from the coefficients of 1, s, s s and s s s, for s up to `length`, to Bezier points. */
static void powers_to_bezier(Vec3 *terms, Index stride, double length)
{
    Vec3 a = terms[0], b = vec3_scale(terms[stride], length),
         c = vec3_scale(terms[2 * stride], length * length);
    Vec3 d = vec3_scale(terms[3 * stride], length * length * length);
    terms[stride] = vec3_add_scaled(a, b, 1.0 / 3);
    terms[2 * stride] = vec3_add_scaled(vec3_add_scaled(a, b, 2.0 / 3), c, 1.0 / 3);
    terms[3 * stride] = vec3_add(vec3_add(a, b), vec3_add(c, d));
}

/* All the x coefficients come first, then y, then z. */
static void read_terms(Fields *fields, Vec3 *terms, Index count)
{
    for (Index i = 0; i < count; i++)
        terms[i].x = field_real(fields);
    for (Index i = 0; i < count; i++)
        terms[i].y = field_real(fields);
    for (Index i = 0; i < count; i++)
        terms[i].z = field_real(fields);
}

Span iges_read_cubic_curve(IgesReader *reader, Fields *fields, const Matrix *matrix)
{
    Arena *arena = reader->job->arena;
    fields->next += 3;
    Index segments = field_count(fields, CURVE_SEGMENT_FIELDS + 1);
    KnotVector basis = read_breakpoints(arena, fields, segments);
    Vec3 *points = NEW(arena, Vec3, basis.count);
    for (Index i = 0; i < segments; i++) {
        Vec3 terms[CUBIC_TERMS];
        read_terms(fields, terms, CUBIC_TERMS);
        powers_to_bezier(terms, 1, breakpoint_step(&basis, i));
        for (Index j = 0; j < CUBIC_TERMS; j++)
            points[CUBIC * i + j] = matrix_point(matrix, terms[j]);
    }
    const Curve *curve =
        checked_curve(reader, fields->entity, (SplineCurve){.basis = basis, .points = points});
    return (Span){{{curve, basis_domain(&basis)}, false}, basis_domain(&basis)};
}

const Surface *iges_read_cubic_surface(IgesReader *reader, Fields *fields, const Matrix *matrix, Patch *patch)
{
    Arena *arena = reader->job->arena;
    fields->next += 2;
    Index rows = field_count(fields, 1);
    Index columns = field_count(fields, 1);
    fields_expect(fields, (double)rows * columns * PATCH_FIELDS);
    SplineSurface spline = {.u = read_breakpoints(arena, fields, rows)};
    spline.v = read_breakpoints(arena, fields, columns);
    Vec3 *points = NEW(arena, Vec3, (size_t)spline.u.count * spline.v.count);
    for (Index i = 0; i < rows; i++) {
        for (Index j = 0; j < columns; j++) {
            Vec3 terms[CUBIC_TERMS * CUBIC_TERMS]; /* the powers of u run first */
            read_terms(fields, terms, COUNT_OF(terms));
            for (Index k = 0; k < CUBIC_TERMS; k++)
                powers_to_bezier(terms + CUBIC_TERMS * k, 1, breakpoint_step(&spline.u, i));
            for (Index k = 0; k < CUBIC_TERMS; k++)
                powers_to_bezier(terms + k, CUBIC_TERMS, breakpoint_step(&spline.v, j));
            for (Index k = 0; k < COUNT_OF(terms); k++)
                points[(CUBIC * i + k % CUBIC_TERMS) * spline.v.count + CUBIC * j + k / CUBIC_TERMS] =
                    matrix_point(matrix, terms[k]);
        }
        /* Each row ends with a patch that means nothing, and so does a whole last row. */
        fields->next += PATCH_FIELDS;
    }
    fields->next += (columns + 1) * PATCH_FIELDS;
    spline.points = points;
    *patch = (Patch){basis_domain(&spline.u), basis_domain(&spline.v)};
    return checked_surface(reader, fields->entity, spline);
}
