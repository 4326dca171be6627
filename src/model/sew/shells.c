/* From paired strands to B-reps. */
#include "base/map.h"
#include "model/sew/sewing.h"

/* Lists the strands of a loop of the soup, in order. */
static void list_loop(const Sewing *sewing, Index loop, IndexArray *strands)
{
    Index first = sewing->loop_strands[loop];
    if (first == NO_INDEX)
        return;
    Index strand = first;
    do {
        PUSH(sewing->arena, *strands, strand);
        strand = sewing->strands.items[strand].next;
    } while (strand != first);
}

static void list_face(const Sewing *sewing, Index face, IndexArray *strands)
{
    const Face *item = &sewing->soup->faces.items[face];
    for (Index i = 0; i < item->loop_count; i++)
        list_loop(sewing, item->first_loop + i, strands);
}

/* Neighbours run along their edge in opposite directions. Where no turning can achieve that, as on a Moebius
 * strip, the edge is opened again. */
static void visit_neighbours(Sewing *sewing, const IndexArray *boundary, bool *turned, bool *seen,
                             Sheet *sheet)
{
    for (Index i = 0; i < boundary->count; i++) {
        Strand *strand = &sewing->strands.items[boundary->items[i]];
        if (strand->partner != NO_INDEX) {
            Strand *partner = &sewing->strands.items[strand->partner];
            bool must_turn = turned[strand->face] != (strand->opposes == partner->opposes);
            if (!seen[partner->face]) {
                seen[partner->face] = true;
                turned[partner->face] = must_turn;
                PUSH(sewing->arena, sheet->faces, partner->face);
            } else if (turned[partner->face] != must_turn) {
                strand->partner = partner->partner = NO_INDEX;
            }
        }
        sheet->free_strands += strand->partner == NO_INDEX && !strand->is_collapsed;
    }
}

Sheets find_sheets(Sewing *sewing)
{
    Index face_count = sewing->soup->faces.count;
    Sheets sheets = {.turned = NEW(sewing->arena, bool, face_count)};
    bool *seen = NEW(sewing->arena, bool, face_count);
    IndexArray boundary = {0};
    for (Index first = 0; first < face_count; first++) {
        if (seen[first])
            continue;
        seen[first] = true;
        Sheet sheet = {0};
        PUSH(sewing->arena, sheet.faces, first);
        Index turned_count = 0;
        for (Index i = 0; i < sheet.faces.count; i++) {
            boundary.count = 0;
            list_face(sewing, sheet.faces.items[i], &boundary);
            visit_neighbours(sewing, &boundary, sheets.turned, seen, &sheet);
            turned_count += sheets.turned[sheet.faces.items[i]];
        }
        /* Most faces keep the side that the file gave them. */
        for (Index i = 0; 2 * turned_count > sheet.faces.count && i < sheet.faces.count; i++)
            sheets.turned[sheet.faces.items[i]] ^= true;
        indices_sort(sewing->job, &sheet.faces);
        PUSH(sewing->arena, sheets.sheets, sheet);
    }
    return sheets;
}

/* Corner i is where strand i of `strands` starts. */
typedef struct {
    Sewing *sewing;
    Arena *scratch;
    Brep brep;
    IndexArray strands;
    Map positions;     /* from a strand to its place in `strands` */
    Index *corners;    /* disjoint sets, one for each vertex */
    Index *vertices;   /* by root corner, plus one */
    Index *edges;      /* by position, plus one */
    DoubleArray votes; /* by vertex: the weight of the edges' ends that have been summed in its point */
} Builder;

static Index corner_of(const Builder *builder, Index strand, bool at_end)
{
    return map_get(&builder->positions, at_end ? builder->sewing->strands.items[strand].next : strand);
}

static void merge_corners(const Builder *builder, Index a, Index b)
{
    Index root = set_root(builder->corners, a);
    builder->corners[root] = set_root(builder->corners, b);
}

/* Vertices follow from the edges that were joined, never from nearness, so bodies share none. */
static void find_corners(Builder *builder)
{
    Index count = builder->strands.count;
    for (Index i = 0; i < count; i++)
        *map_slot(builder->scratch, &builder->positions, builder->strands.items[i]) = i;
    builder->corners = sets_make(builder->scratch, count);
    builder->vertices = NEW(builder->scratch, Index, count);
    builder->edges = NEW(builder->scratch, Index, count);
    for (Index i = 0; i < count; i++) {
        const Strand *strand = &builder->sewing->strands.items[builder->strands.items[i]];
        Index end = corner_of(builder, builder->strands.items[i], true);
        if (strand->is_collapsed)
            merge_corners(builder, i, end);
        if (strand->partner == NO_INDEX || strand->partner < builder->strands.items[i])
            continue;
        bool opposed = strand->opposes != builder->sewing->strands.items[strand->partner].opposes;
        merge_corners(builder, i, corner_of(builder, strand->partner, opposed));
        merge_corners(builder, end, corner_of(builder, strand->partner, !opposed));
    }
}

static Index vertex_at(Builder *builder, Index strand_index, bool at_end)
{
    const Strand *strand = &builder->sewing->strands.items[strand_index];
    Vec3 point = at_end ? strand->end : strand->start;
    Index *slot = &builder->vertices[set_root(builder->corners, corner_of(builder, strand_index, at_end))];
    if (!*slot) {
        *slot = PUSH(builder->sewing->job->arena, builder->brep.vertices, (Vertex){.point = point}) + 1;
        PUSH(builder->scratch, builder->votes, 0);
    }
    Vertex *vertex = &builder->brep.vertices.items[*slot - 1];
    vertex->point = vec3_lerp(vertex->point, point, 1 / ++builder->votes.items[*slot - 1]);
    return *slot - 1;
}

/* Of two curves for one edge, the simpler is the likelier to be exact. */
static Index complexity(const Strand *strand)
{
    const Curve *curve = strand->path.piece.curve;
    return curve->kind == CURVE_SPLINE ? 1 + (curve->source == 0) : 0;
}

/* The strand whose curve stands for the edge. */
static Index edge_strand(const Sewing *sewing, Index index)
{
    const Strand *strands = sewing->strands.items;
    Index partner = strands[index].partner;
    if (partner == NO_INDEX)
        return index;
    Index first = index < partner ? index : partner, second = index + partner - first;
    return complexity(&strands[second]) < complexity(&strands[first]) ? second : first;
}

static Index add_edge(Builder *builder, Index index)
{
    Index *slot = &builder->edges[map_get(&builder->positions, index)];
    if (*slot)
        return *slot - 1;
    Arena *arena = builder->sewing->job->arena;
    const Strand *strand = &builder->sewing->strands.items[index];
    CurvePiece piece = strand->path.piece;
    Interval domain = curve_domain(piece.curve);
    if (piece.curve->kind == CURVE_SPLINE &&
        (piece.range.low != domain.low || piece.range.high != domain.high))
        piece.curve = curve_to_spline(arena, piece);
    Index start = vertex_at(builder, index, strand->path.reversed);
    Index end = vertex_at(builder, index, !strand->path.reversed);
    *slot = 1 + PUSH(arena, builder->brep.edges,
                     (Edge){.start = start,
                            .end = end,
                            .curve = piece.curve,
                            .range = piece.range,
                            .source = strand->source});
    return *slot - 1;
}

static void add_loop(Builder *builder, Index soup_loop, bool turned, IndexArray *ring)
{
    const Sewing *sewing = builder->sewing;
    Arena *arena = sewing->job->arena;
    Brep *brep = &builder->brep;
    const Loop *stated = &sewing->soup->loops.items[soup_loop];
    Loop loop = {.first_coedge = brep->coedges.count, .source = stated->source};
    ring->count = 0;
    list_loop(sewing, soup_loop, ring);
    for (Index i = 0; i < ring->count; i++) {
        Index index = ring->items[turned ? ring->count - 1 - i : i];
        const Strand *strand = &sewing->strands.items[index];
        if (strand->is_collapsed)
            continue;
        Index chosen = edge_strand(sewing, index);
        const Strand *model = &sewing->strands.items[chosen];
        bool reversed = (model->path.reversed != (model->opposes != strand->opposes)) != turned;
        Coedge coedge = {.edge = add_edge(builder, chosen), .reversed = reversed};
        PUSH(arena, brep->coedges, coedge);
        loop.coedge_count++;
    }
    if (!ring->count) {
        loop.vertex = PUSH(arena, brep->vertices, sewing->soup->vertices.items[stated->vertex]);
        PUSH(builder->scratch, builder->votes, 1);
    }
    if (loop.coedge_count || !ring->count)
        PUSH(arena, brep->loops, loop);
}

Brep build_shells(Sewing *sewing, const Sheets *sheets, const Index *chosen, Index count)
{
    Arena *arena = sewing->job->arena;
    Builder builder = {.sewing = sewing, .scratch = arena_open(sewing->job)};
    for (Index i = 0; i < count; i++)
        for (Index j = 0; j < sheets->sheets.items[chosen[i]].faces.count; j++)
            list_face(sewing, sheets->sheets.items[chosen[i]].faces.items[j], &builder.strands);
    find_corners(&builder);
    Brep *brep = &builder.brep;
    RESERVE(arena, brep->coedges, builder.strands.count);
    RESERVE(arena, brep->edges, builder.strands.count / 2);
    IndexArray ring = {0};
    for (Index i = 0; i < count; i++) {
        const IndexArray *faces = &sheets->sheets.items[chosen[i]].faces;
        PUSH(arena, brep->shells, (Shell){.first_face = brep->faces.count, .face_count = faces->count});
        RESERVE(arena, brep->faces, brep->faces.count + faces->count);
        for (Index j = 0; j < faces->count; j++) {
            Face face = sewing->soup->faces.items[faces->items[j]];
            Index first_loop = brep->loops.count;
            for (Index k = 0; k < face.loop_count; k++)
                add_loop(&builder, face.first_loop + k, sheets->turned[faces->items[j]], &ring);
            face.reversed ^= sheets->turned[faces->items[j]] != sewing->regions[faces->items[j]].is_other;
            face.first_loop = first_loop;
            face.loop_count = brep->loops.count - first_loop;
            PUSH(arena, brep->faces, face);
        }
    }
    arena_close(builder.scratch);
    return builder.brep;
}
