/* The B-rep entities: solids (186), shells (514), faces (510), loops (508), and lists of edges and vertices.
 */
#include "formats/iges/reader.h"
#include "geom/tolerance.h"

enum { USE_IS_VERTEX = 1 };
enum { VERTEX_FIELDS = 3, EDGE_FIELDS = 5, USE_FIELDS = 5 };

typedef struct {
    IgesReader *reader;
    Arena *arena; /* for the time of this B-rep */
    Matrix matrix;
    Brep *brep;
    Map vertices, edges;      /* by list and place in it */
    IndexArray opposed_faces; /* to the normals of their surfaces */

    /* The face in hand. */
    const Entity *face;
    bool face_agrees; /* with the normal of its surface */
} SolidReader;

/* The fields of a list, at its item `number`, which counts from 1. */
static Fields list_item(IgesReader *reader, const Entity *list, int type, int number)
{
    const IgesFile *file = &reader->file;
    if (list->type != type)
        entity_fail(file, list, "is used as a list of %s", type == TYPE_EDGE_LIST ? "edges" : "vertices");
    Index known = map_get(&reader->list_by_number, list->number);
    if (known == NO_INDEX) {
        known = PUSH(file->arena, reader->lists, fields_read(file->arena, file, list));
        *map_slot(file->arena, &reader->list_by_number, list->number) = known;
    }
    Fields fields = reader->lists.items[known];
    Index width = type == TYPE_EDGE_LIST ? EDGE_FIELDS : VERTEX_FIELDS, count = field_count(&fields, width);
    if (number < 1 || (Index)number > count)
        entity_fail(file, list, "has no item %d", number);
    fields.next += ((Index)number - 1) * width;
    return fields;
}

static uint64_t item_key(const Entity *list, int number)
{
    return (uint64_t)list->number << 32 | (uint32_t)number;
}

static Index read_vertex(SolidReader *solid, Fields *user)
{
    const Entity *list = field_entity(user);
    int number = field_integer(user);
    Index index = map_get(&solid->vertices, item_key(list, number));
    if (index != NO_INDEX)
        return index;
    Fields fields = list_item(solid->reader, list, TYPE_VERTEX_LIST, number);
    Vec3 point = matrix_point(&solid->matrix, field_point(&fields));
    if (!(vec3_length(point) < COORDINATE_LIMIT))
        entity_fail(fields.file, list, "has a vertex beyond the limit of %g mm", COORDINATE_LIMIT);
    index = PUSH(solid->reader->job->arena, solid->brep->vertices, (Vertex){point, list->number});
    return *map_slot(solid->arena, &solid->vertices, item_key(list, number)) = index;
}

/* An edge runs as its curve does, and between the curve's ends; but not in every file. */
static void fit_to_vertices(Arena *arena, const Brep *brep, Edge *edge)
{
    Vec3 start = brep->vertices.items[edge->start].point, end = brep->vertices.items[edge->end].point;
    Vec3 low = curve_point(edge->curve, edge->range.low), high = curve_point(edge->curve, edge->range.high);
    double forward = max2(vec3_distance(start, low), vec3_distance(end, high));
    double backward = max2(vec3_distance(start, high), vec3_distance(end, low));
    if (forward <= LENGTH_TOLERANCE)
        return;
    CurvePiece piece = {edge->curve, edge->range};
    Interval between = curve_range_between(edge->curve, start, end);
    double trimmed = max2(vec3_distance(start, curve_point(edge->curve, between.low)),
                          vec3_distance(end, curve_point(edge->curve, between.high)));
    if (backward < forward / 4 && backward <= 4 * trimmed + LENGTH_TOLERANCE)
        piece = curve_piece_reverse(arena, piece);
    else if (trimmed < forward / 4 && between.low < between.high)
        piece.range = between;
    else if (trimmed < forward / 4 && between.low > between.high)
        piece = curve_piece_reverse(arena, (CurvePiece){edge->curve, {between.high, between.low}});
    edge->curve = piece.curve;
    edge->range = piece.range;
}

/* An edge of no length, as at a pole, is left out: NO_INDEX. */
static Index read_edge(SolidReader *solid, Fields *user, Index *vertex)
{
    Arena *arena = solid->reader->job->arena;
    const Entity *list = field_entity(user);
    int number = field_integer(user);
    Index index = map_get(&solid->edges, item_key(list, number));
    if (index != NO_INDEX)
        return index;
    Fields fields = list_item(solid->reader, list, TYPE_EDGE_LIST, number);
    const Entity *curve = field_entity_or_null(&fields);
    Edge edge = {.start = read_vertex(solid, &fields)};
    edge.end = read_vertex(solid, &fields);
    *vertex = edge.start;
    if (!curve && edge.start == edge.end)
        return NO_INDEX;
    if (!curve)
        entity_fail(fields.file, list, "has no curve for its edge %d", number);
    Path path = iges_read_path(solid->reader, curve, &solid->matrix);
    edge.source = curve->number;
    edge.curve = path.count > 1 ? iges_path_spline(arena, &path) : path.items[0].along.piece.curve;
    edge.range = path.count > 1 ? curve_domain(edge.curve) : path.items[0].along.piece.range;
    if (edge.start == edge.end &&
        piece_rough_length(&(BoundaryPiece){{edge.curve, edge.range}, false}) < LENGTH_TOLERANCE)
        return NO_INDEX;
    fit_to_vertices(arena, solid->brep, &edge);
    index = PUSH(arena, solid->brep->edges, edge);
    return *map_slot(solid->arena, &solid->edges, item_key(list, number)) = index;
}

static void reverse_coedges(Coedge *coedges, Index count)
{
    for (Index i = 0; i < (count + 1) / 2; i++) {
        Coedge first = coedges[i], last = coedges[count - 1 - i];
        coedges[i] = (Coedge){.edge = last.edge, .reversed = !last.reversed};
        coedges[count - 1 - i] = (Coedge){.edge = first.edge, .reversed = !first.reversed};
    }
}

static void read_loop(SolidReader *solid, const Entity *entity, bool backward)
{
    IgesReader *reader = solid->reader;
    Brep *brep = solid->brep;
    if (entity->type != TYPE_LOOP)
        entity_fail(&reader->file, entity, "is used as a loop");
    Fields fields = read_fields(reader, entity);
    Loop loop = {.first_coedge = brep->coedges.count, .vertex = NO_INDEX, .source = entity->number};
    for (Index left = field_count(&fields, USE_FIELDS); left > 0; left--) {
        Index edge = NO_INDEX;
        if (field_integer(&fields) == USE_IS_VERTEX)
            loop.vertex = read_vertex(solid, &fields);
        else
            edge = read_edge(solid, &fields, &loop.vertex);
        bool reversed = field_integer(&fields) == 0;
        Index curves_in_parameters = field_count(&fields, 2);
        fields.next += 2 * curves_in_parameters;
        if (edge != NO_INDEX)
            PUSH(reader->job->arena, brep->coedges, (Coedge){.edge = edge, .reversed = reversed});
    }
    loop.coedge_count = brep->coedges.count - loop.first_coedge;
    if (backward && loop.coedge_count)
        reverse_coedges(brep->coedges.items + loop.first_coedge, loop.coedge_count);
    if (loop.coedge_count || loop.vertex != NO_INDEX)
        PUSH(reader->job->arena, brep->loops, loop);
}

static void read_face(Job *job, void *argument)
{
    SolidReader *solid = argument;
    IgesReader *reader = solid->reader;
    const Entity *entity = solid->face;
    if (entity->type != TYPE_FACE)
        entity_fail(&reader->file, entity, "is used as a face");
    Fields fields = read_fields(reader, entity);
    const Carrier *carrier = iges_read_carrier(reader, field_entity(&fields), &solid->matrix);
    Face face = {.surface = carrier->surface,
                 .reversed = carrier->is_reversed == solid->face_agrees,
                 .first_loop = solid->brep->loops.count,
                 .source = entity->number,
                 .layer = entity_layer(reader, entity),
                 .colour = entity_colour(reader, entity->colour ? entity : carrier->entity)};
    Index count = field_count(&fields, 1);
    fields.next++;
    for (Index i = 0; i < count; i++)
        read_loop(solid, field_entity(&fields), solid->face_agrees == matrix_mirrors(&solid->matrix));
    face.loop_count = solid->brep->loops.count - face.first_loop;
    if (!face.loop_count && !carrier->is_bounded)
        entity_fail(&reader->file, entity, "has no loop, on a surface without end");
    face.name = iges_read_name_property(reader, &fields);
    Index index = PUSH(job->arena, solid->brep->faces, face);
    if (!solid->face_agrees)
        PUSH(solid->arena, solid->opposed_faces, index);
}

static void add_face(SolidReader *solid, const Entity *face, bool agrees)
{
    IgesReader *reader = solid->reader;
    Index loop_count = solid->brep->loops.count, coedge_count = solid->brep->coedges.count;
    solid->face = face;
    solid->face_agrees = agrees;
    arena_reset(reader->scratch);
    if (!read_or_lose(reader, face, "face", read_face, solid)) {
        solid->brep->loops.count = loop_count;
        solid->brep->coedges.count = coedge_count;
    }
}

static const char *read_shell(SolidReader *solid, const Entity *entity, bool agrees)
{
    Shell shell = {.first_face = solid->brep->faces.count, .source = entity->number};
    const char *name = NULL;
    if (entity->type == TYPE_FACE) {
        add_face(solid, entity, agrees);
    } else if (entity->type == TYPE_SHELL) {
        Fields fields = read_fields_in(solid->reader, solid->arena, entity);
        for (Index left = field_count(&fields, 2); left > 0; left--) {
            const Entity *face = field_entity(&fields);
            add_face(solid, face, (field_integer(&fields) != 0) == agrees);
        }
        name = iges_read_name(solid->reader, &fields);
    } else {
        entity_fail(&solid->reader->file, entity, "is used as a shell");
    }
    shell.face_count = solid->brep->faces.count - shell.first_face;
    if (shell.face_count)
        PUSH(solid->reader->job->arena, solid->brep->shells, shell);
    return name;
}

bool brep_is_watertight(Arena *scratch, const Brep *brep)
{
    Index *uses = NEW(scratch, Index, 2 * (size_t)brep->edges.count);
    for (Index i = 0; i < brep->coedges.count; i++)
        uses[2 * brep->coedges.items[i].edge + brep->coedges.items[i].reversed]++;
    for (Index i = 0; i < brep->edges.count; i++)
        if (!uses[2 * i] || uses[2 * i] != uses[2 * i + 1])
            return false;
    return true;
}

static void reverse_opposed_loops(const SolidReader *solid)
{
    const Brep *brep = solid->brep;
    for (Index i = 0; i < solid->opposed_faces.count; i++) {
        const Face *face = &brep->faces.items[solid->opposed_faces.items[i]];
        for (Index j = face->first_loop; j < face->first_loop + face->loop_count; j++)
            if (brep->loops.items[j].coedge_count)
                reverse_coedges(brep->coedges.items + brep->loops.items[j].first_coedge,
                                brep->loops.items[j].coedge_count);
    }
}

/* Loops should run round the normal of their surface. Some systems run them round the outward one. */
static void settle_loop_convention(const SolidReader *solid)
{
    if (brep_is_watertight(solid->arena, solid->brep))
        return;
    reverse_opposed_loops(solid);
    if (!brep_is_watertight(solid->arena, solid->brep))
        reverse_opposed_loops(solid);
}

const char *iges_read_brep(IgesReader *reader, const Entity *entity, const Matrix *outer, Brep *brep)
{
    const char *name;
    SolidReader solid = {.reader = reader,
                         .arena = arena_open(reader->job),
                         .matrix = entity_matrix(reader, entity, outer),
                         .brep = brep};
    if (entity->type == TYPE_SOLID) {
        Fields fields = read_fields_in(reader, solid.arena, entity);
        const Entity *shell = field_entity(&fields);
        read_shell(&solid, shell, field_integer(&fields) != 0);
        for (Index left = field_count(&fields, 2); left > 0; left--) {
            shell = field_entity(&fields);
            read_shell(&solid, shell, field_integer(&fields) != 0);
        }
        name = iges_read_name(reader, &fields);
        settle_loop_convention(&solid);
    } else {
        name = read_shell(&solid, entity, true);
    }
    arena_close(solid.arena);
    return name;
}
