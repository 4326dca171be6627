/* Loose faces: trimmed (144), bounded (143) and bare surfaces.
 *
 * Curves in space are taken first: they are what neighbouring faces agree on, and exporters differ about the
 * parameters of some surfaces. Curves in parameters serve where the others are missing, off the surface,
 * broken, or silent about which side the face is on. */
#include "formats/iges/reader.h"
#include "geom/tolerance.h"

enum { SENSE_REVERSED = 2 };
/* Curves further from their surface than this share of the outer loop's length belong elsewhere. */
#define STRAY_SHARE 2e-3
/* A loop in parameters is as long as its twin in space, or longer by a seam or a gap that the twin lacks. */
#define LEAST_LENGTH_RATIO 0.9
#define MOST_LENGTH_RATIO 3
/* Chords to a piece when an area in parameters is measured. */
enum { AREA_CHORDS = 16 };
/* Below this share of its box, the area of a loop in parameters tells nothing. */
#define AREA_NOISE 1e-4

typedef struct {
    const Entity *entity;
    bool reversed;
} CurveUse;

typedef ARRAY(CurveUse) CurveUses;

/* One loop as the file gives it. If both lists are empty, it is the border of the surface. */
typedef struct {
    CurveUses in_space, in_parameters;
    Matrix matrix;
} StatedLoop;

typedef struct {
    IgesReader *reader;
    const Entity *entity;
    const Carrier *carrier;
    ARRAY(StatedLoop) loops;
} StatedFace;

static bool is_border(const StatedLoop *loop)
{
    return !loop->in_space.count && !loop->in_parameters.count;
}

static void add_use(IgesReader *reader, CurveUses *uses, const Entity *entity, bool reversed)
{
    if (entity)
        PUSH(reader->scratch, *uses, (CurveUse){entity, reversed});
}

static void read_boundary_fields(IgesReader *reader, Fields *fields, StatedLoop *loop)
{
    fields->next += 3;
    bool all_have_parameters = true;
    for (Index left = field_count(fields, 3); left > 0; left--) {
        const Entity *curve = field_entity_or_null(fields);
        add_use(reader, &loop->in_space, curve, field_integer(fields) == SENSE_REVERSED);
        Index count = field_count(fields, 1);
        all_have_parameters &= count > 0;
        for (Index i = 0; i < count; i++)
            add_use(reader, &loop->in_parameters, field_entity(fields), false);
    }
    if (!all_have_parameters)
        loop->in_parameters.count = 0;
}

/* `entity` is a boundary, a curve on a surface, a plain curve in space, or NULL for the surface's border. */
static void add_loop(StatedFace *face, const Entity *entity, const Matrix *outer)
{
    IgesReader *reader = face->reader;
    StatedLoop loop = {.matrix = *outer};
    if (entity && (entity->type == TYPE_BOUNDARY || entity->type == TYPE_CURVE_ON_SURFACE)) {
        loop.matrix = entity_matrix(reader, entity, outer);
        Fields fields = read_fields(reader, entity);
        if (entity->type == TYPE_BOUNDARY) {
            read_boundary_fields(reader, &fields, &loop);
        } else {
            fields.next += 2;
            add_use(reader, &loop.in_parameters, field_entity_or_null(&fields), false);
            add_use(reader, &loop.in_space, field_entity_or_null(&fields), false);
        }
        /* A boundary without curves stands for a pole. */
        if (is_border(&loop) && entity->type == TYPE_BOUNDARY)
            return;
        if (is_border(&loop))
            entity_fail(&reader->file, entity, "points to no curve");
    } else {
        add_use(reader, &loop.in_space, entity, false);
    }
    PUSH(reader->scratch, face->loops, loop);
}

static void append_path(Arena *arena, Boundary *boundary, Path path, bool reversed)
{
    for (Index i = 0; i < path.count; i++) {
        BoundaryPiece piece = path.items[reversed ? path.count - 1 - i : i].along;
        piece.reversed = reversed;
        PUSH(arena, *boundary, piece);
    }
}

static bool retraces(const BoundaryPiece *first, const BoundaryPiece *second)
{
    double slack = ANGLE_TOLERANCE * piece_rough_length(first);
    for (int i = 0; i < 3; i++)
        if (vec3_distance(piece_point(first, i / 3.0), piece_point(second, 1 - i / 3.0)) > slack)
            return false;
    return true;
}

/* Without spikes: a piece and then the same piece backward. */
static Path read_flat_loop(IgesReader *reader, const StatedLoop *loop)
{
    Matrix identity = matrix_scaling(1);
    Path flat = {0};
    for (Index i = 0; i < loop->in_parameters.count; i++) {
        Path part = iges_read_path(reader, loop->in_parameters.items[i].entity, &identity);
        for (Index j = 0; j < part.count; j++) {
            if (flat.count && retraces(&LAST(flat).along, &part.items[j].along))
                flat.count--;
            else
                PUSH(reader->scratch, flat, part.items[j]);
        }
    }
    return flat;
}

static Boundary loop_curves(const StatedFace *face, const StatedLoop *loop, bool prefers_parameters)
{
    IgesReader *reader = face->reader;
    Boundary boundary = {0};
    if (loop->in_parameters.count && (prefers_parameters || !loop->in_space.count)) {
        Path flat = read_flat_loop(reader, loop);
        append_path(reader->scratch, &boundary, lift_path(reader, face->carrier, face->entity, &flat), false);
    } else if (loop->in_space.count) {
        for (Index i = 0; i < loop->in_space.count; i++) {
            CurveUse use = loop->in_space.items[i];
            append_path(reader->scratch, &boundary, iges_read_path(reader, use.entity, &loop->matrix),
                        use.reversed);
        }
    } else if (face->carrier->is_bounded) {
        boundary = boundary_of_patch(reader->job->arena, face->carrier->surface, face->carrier->patch);
    } else {
        entity_fail(&reader->file, face->entity, "has no outer boundary, on a surface without end");
    }
    return boundary;
}

/* Positive if the loop runs anticlockwise in the IGES parameters; zero if they do not tell. */
static double area_in_parameters(IgesReader *reader, const StatedLoop *loop)
{
    Path flat = read_flat_loop(reader, loop);
    if (!flat.count)
        return 0;
    Vec3 first = piece_point(&flat.items[0].along, 0), last = {0, 0, 0};
    Box box = EMPTY_BOX;
    double area = 0;
    for (Index i = 0; i < flat.count; i++)
        for (int j = 0; j <= AREA_CHORDS; j++) {
            Vec3 point = vec3_sub(piece_point(&flat.items[i].along, (double)j / AREA_CHORDS), first);
            area += vec3_cross(last, point).z / 2;
            box = box_add(box, point);
            last = point;
        }
    Vec3 size = box_size(box);
    bool is_closed = fabs(last.x) <= size.x / 2 && fabs(last.y) <= size.y / 2;
    bool is_thick = min2(size.x, size.y) > ANGLE_TOLERANCE * max2(size.x, size.y);
    return is_thick && fabs(area) > (is_closed ? AREA_NOISE : 0.4) * size.x * size.y ? area : 0;
}

typedef struct {
    Boundary *boundaries;
    Orientation orientation;
    bool has_gap;
} Outline;

/* Whether anticlockwise in the IGES parameters is clockwise about the surface's natural normal. */
static bool parameters_turn(const Carrier *carrier)
{
    return carrier->is_reversed != matrix_mirrors(&carrier->matrix);
}

/* Whether the parameters settle the direction of every loop. */
static bool orient_by_parameters(const StatedFace *face, Boundary *boundaries)
{
    double *areas = NEW(face->reader->scratch, double, face->loops.count);
    Index outer = 0;
    for (Index i = 0; i < face->loops.count; i++) {
        const StatedLoop *loop = &face->loops.items[i];
        double border_area = parameters_turn(face->carrier) ? -HUGE_VAL : HUGE_VAL;
        areas[i] = is_border(loop) ? border_area : area_in_parameters(face->reader, loop);
        if (areas[i] == 0)
            return false;
        /* Some files do not put the outer loop first. */
        if (fabs(areas[i]) > fabs(areas[outer]))
            outer = i;
    }
    for (Index i = 0; i < face->loops.count; i++)
        if (((areas[i] > 0) != (i == outer)) != parameters_turn(face->carrier))
            boundary_reverse(&boundaries[i]);
    return true;
}

static Outline make_outline(const StatedFace *face, bool prefers_parameters)
{
    IgesReader *reader = face->reader;
    Outline outline = {.boundaries = NEW(reader->scratch, Boundary, face->loops.count),
                       .orientation.is_certain = true};
    bool all_from_parameters = true;
    for (Index i = 0; i < face->loops.count; i++) {
        const StatedLoop *loop = &face->loops.items[i];
        Boundary curves = loop_curves(face, loop, prefers_parameters);
        outline.boundaries[i] = boundary_chain(reader->scratch, &curves, &outline.has_gap);
        all_from_parameters &= prefers_parameters || !loop->in_space.count;
    }
    if (all_from_parameters && orient_by_parameters(face, outline.boundaries))
        return outline;
    /* A bounded surface has its face on the left of each boundary. A trimmed one makes no such promise. */
    for (Index i = 0; i < face->loops.count; i++)
        if (parameters_turn(face->carrier) && !is_border(&face->loops.items[i]))
            boundary_reverse(&outline.boundaries[i]);
    outline.orientation =
        boundaries_orient(reader->job, face->carrier->surface, face->carrier->patch, outline.boundaries,
                          face->loops.count, face->entity->type == TYPE_BOUNDED_SURFACE);
    return outline;
}

static double outline_length(const StatedFace *face, const Outline *outline)
{
    double length = 0;
    for (Index i = 0; i < face->loops.count; i++)
        length += boundary_rough_length(&outline->boundaries[i]);
    return length;
}

static bool has_both_forms(const StatedFace *face)
{
    for (Index i = 0; i < face->loops.count; i++)
        if (face->loops.items[i].in_space.count && face->loops.items[i].in_parameters.count)
            return true;
    return false;
}

static bool follow_loops(const StatedFace *face, const Outline *outline, const Outline *guide)
{
    for (Index i = 0; i < face->loops.count; i++)
        if (!boundary_follow(&outline->boundaries[i], &guide->boundaries[i]))
            return false;
    return true;
}

static Outline choose_outline(const StatedFace *face)
{
    Outline outline = make_outline(face, false);
    if (outline.orientation.is_certain && !outline.has_gap && outline.orientation.deviation < GAP_LIMIT / 10)
        return outline;
    double length = outline_length(face, &outline);
    bool is_stray = outline.orientation.deviation > STRAY_SHARE * length;
    if ((is_stray || outline.has_gap || !outline.orientation.is_certain) && has_both_forms(face)) {
        Outline lifted = make_outline(face, true);
        if (!is_stray && !outline.has_gap && follow_loops(face, &outline, &lifted)) {
            outline.orientation.is_guess = lifted.orientation.is_guess;
            return outline;
        }
        double ratio = outline_length(face, &lifted) / length;
        if (is_stray || (!lifted.has_gap && ratio > LEAST_LENGTH_RATIO && ratio < MOST_LENGTH_RATIO)) {
            face->reader->lifted_faces++;
            return lifted;
        }
        outline = make_outline(face, false);
    }
    if (outline.orientation.deviation > 10 * STRAY_SHARE * length)
        entity_fail(&face->reader->file, face->entity, "has a boundary that lies %.3g mm off its surface",
                    outline.orientation.deviation);
    return outline;
}

static const char *read_trimmed_fields(StatedFace *face, const Matrix *outer)
{
    IgesReader *reader = face->reader;
    Matrix matrix = entity_matrix(reader, face->entity, outer);
    Fields fields = read_fields(reader, face->entity);
    bool is_bounded_form = face->entity->type == TYPE_BOUNDED_SURFACE;
    fields.next += is_bounded_form;
    face->carrier = iges_read_carrier(reader, field_entity(&fields), &matrix);
    fields.next += !is_bounded_form;
    Index count = field_count(&fields, 1);
    if (!is_bounded_form)
        add_loop(face, field_entity_or_null(&fields), &matrix);
    for (Index i = 0; i < count; i++)
        add_loop(face, field_entity(&fields), &matrix);
    if (!face->loops.count)
        add_loop(face, NULL, &matrix);
    return iges_read_name_property(reader, &fields);
}

/* A plane by itself is bounded by a curve in its own coordinates. */
static void add_plane_border(StatedFace *face, const Entity *plane, const Matrix *outer)
{
    Matrix matrix = entity_matrix(face->reader, plane, outer);
    Fields fields = read_fields(face->reader, plane);
    fields.next += 4;
    add_loop(face, field_entity(&fields), &matrix);
}

/* A single parent associativity: a plane, and the planes that are its holes. */
static void read_perforated_plane(StatedFace *face, const Matrix *outer)
{
    Fields fields = read_fields(face->reader, face->entity);
    fields.next++;
    Index holes = field_count(&fields, 1);
    for (Index i = 0; i <= holes; i++) {
        const Entity *plane = field_entity(&fields);
        if (plane->type != TYPE_PLANE)
            entity_fail(&face->reader->file, plane, "is used as a plane");
        if (i == 0)
            face->carrier = iges_read_carrier(face->reader, plane, outer);
        add_plane_border(face, plane, outer);
    }
}

static void add_to_soup(const StatedFace *stated, const char *name, Brep *soup)
{
    IgesReader *reader = stated->reader;
    const Entity *entity = stated->entity;
    const Carrier *carrier = stated->carrier;
    Outline outline = choose_outline(stated);
    if (!outline.boundaries[0].count) {
        job_note(reader->job, "skipped the face of directory entry %u, which has no extent", entity->number);
        return;
    }
    reader->bridged_faces += outline.has_gap;
    Face face = {.surface = carrier->surface,
                 .reversed = carrier->is_reversed,
                 .region_is_guessed = outline.orientation.is_guess,
                 .source = entity->number,
                 .name = name ? name : carrier->name,
                 .layer = entity_layer(reader, entity->level ? entity : carrier->entity),
                 .colour = entity_colour(reader, entity->colour ? entity : carrier->entity)};
    soup_add_oriented_face(reader->job, soup, face, outline.boundaries, stated->loops.count);
}

/* Whether a profile lies along the axis or the sweep, and so leaves no surface. */
static bool sweeps_nothing(const Carrier *carrier)
{
    Patch patch = carrier->patch;
    for (int i = 1; i < 4; i++) {
        SurfacePoint at =
            surface_evaluate(carrier->surface, (Vec2){patch.u.low, interval_at(patch.v, i / 4.0)});
        if (vec3_length(vec3_cross(at.du, at.dv)) * interval_length(patch.v) > LENGTH_EPSILON)
            return false;
    }
    return true;
}

/* A bare sweep of a composite curve gives a face for each piece, so that each can prove analytic. */
static void add_bare_surface(StatedFace *stated, Brep *soup)
{
    const Carrier *whole = stated->carrier;
    if (whole->path.count < 2) {
        add_to_soup(stated, NULL, soup);
        return;
    }
    for (Index i = 0; i < whole->path.count; i++) {
        stated->carrier = carrier_of_span(stated->reader, whole, i);
        if (!sweeps_nothing(stated->carrier))
            add_to_soup(stated, NULL, soup);
    }
}

void iges_read_loose_face(IgesReader *reader, const Entity *entity, const Matrix *outer, Brep *soup)
{
    StatedFace stated = {.reader = reader, .entity = entity};
    if (entity->type == TYPE_ASSOCIATIVITY) {
        read_perforated_plane(&stated, outer);
        add_to_soup(&stated, NULL, soup);
    } else if (entity_is_surface(entity)) {
        stated.carrier = iges_read_carrier(reader, entity, outer);
        if (entity->type == TYPE_PLANE)
            add_plane_border(&stated, entity, outer);
        else
            add_loop(&stated, NULL, outer);
        add_bare_surface(&stated, soup);
    } else {
        add_to_soup(&stated, read_trimmed_fields(&stated, outer), soup);
    }
}
