#include "recognize/graph.h"

#include "base/map.h"
#include "model/brep/convexity.h"
#include "model/brep/face.h"
#include "recognize/sets.h"
#include "recognize/sheets.h"

/* Lengths are equal within this share of the part's size, which covers files with six digits... */
#define RELATIVE_TOLERANCE 1e-5
/* ...and within twice the error of a recovered surface... */
#define LEAST_TOLERANCE 2e-4
/* ...but one bad edge must not blur the whole part. */
#define MOST_RELATIVE_TOLERANCE 2e-4
/* Points on curved edges are for tests of position, never for dimensions. Small circles get fewer. */
#define CIRCLE_STEP (PI / 8)
#define RELATIVE_SAG 1e-3

/* Fills `parameters` unless the edge is a line or a circle. */
static Index count_chords(Arena *arena, const Edge *edge, double sag, DoubleArray *parameters)
{
    parameters->count = 0;
    if (edge->curve->kind == CURVE_LINE)
        return 1;
    if (edge->curve->kind == CURVE_CIRCLE) {
        double radius = edge->curve->radius;
        double step = radius * (1 - cos(2 * CIRCLE_STEP)) < sag ? 4 * CIRCLE_STEP
                      : radius * (1 - cos(CIRCLE_STEP)) < sag   ? 2 * CIRCLE_STEP
                                                                : CIRCLE_STEP;
        return (Index)clamp(ceil(interval_length(edge->range) / step - GRAPH_ANGLE), 2, 32);
    }
    curve_sample(arena, edge->curve, edge->range, sag, parameters);
    return parameters->count > 2 ? parameters->count - 1 : 2;
}

/* All the points are one block, which goes back to the system when the arena closes. */
static void sample_edges(Arena *arena, FaceGraph *graph)
{
    const Brep *brep = graph->brep;
    double sag = RELATIVE_SAG * graph->size + graph->tolerance;
    DoubleArray parameters = {0};
    Vec3Array all = {0};
    size_t least = 0;
    for (Index i = 0; i < brep->edges.count; i++) {
        const Edge *edge = &brep->edges.items[i];
        least += edge->curve->kind == CURVE_CIRCLE ? count_chords(arena, edge, sag, &parameters) + 1 : 2;
    }
    RESERVE(arena, all, least);
    graph->edge_points = NEW(arena, Vec3Array, brep->edges.count);
    for (Index i = 0; i < brep->edges.count; i++) {
        const Edge *edge = &brep->edges.items[i];
        Index chords = count_chords(arena, edge, sag, &parameters);
        PUSH(arena, all, brep->vertices.items[edge->start].point);
        for (Index k = 1; k < chords; k++)
            PUSH(arena, all,
                 parameters.count > 2 ? curve_point(edge->curve, parameters.items[k])
                                      : edge_point(edge, (double)k / chords));
        PUSH(arena, all, brep->vertices.items[edge->end].point);
        graph->edge_points[i].count = graph->edge_points[i].capacity = chords + 1;
    }
    for (Index i = 0, first = 0; i < brep->edges.count; first += graph->edge_points[i++].count)
        graph->edge_points[i].items = all.items + first;
}

static Index face_across(const Brep *brep, Index coedge)
{
    Index partner = coedge_partner(brep, coedge);
    return partner == NO_INDEX ? NO_INDEX : brep->coedges.items[partner].face;
}

Index graph_patch_across(const FaceGraph *graph, Index coedge)
{
    Index face = face_across(graph->brep, coedge);
    return face == NO_INDEX ? NO_INDEX : graph->patch_of_face[face];
}

static void describe_patch(const Brep *brep, FacePatch *patch)
{
    const Face *largest = &brep->faces.items[patch->faces.items[0]];
    patch->box = EMPTY_BOX;
    for (Index i = 0; i < patch->faces.count; i++) {
        const Face *face = &brep->faces.items[patch->faces.items[i]];
        patch->area += face->area;
        patch->box = box_union(patch->box, face->box);
        if (face->area > largest->area)
            largest = face;
    }
    patch->surface = largest->surface;
    patch->kind = largest->surface->kind;
    if (patch->kind != SURFACE_SPLINE && patch->kind != SURFACE_OFFSET)
        patch->axis = patch->surface->frame.z;
    if (patch->kind == SURFACE_PLANE && largest->reversed)
        patch->axis = vec3_negate(patch->axis);
    patch->is_hollow =
        patch->kind != SURFACE_PLANE && surface_is_analytic(patch->surface) && largest->reversed;
}

static void merge_faces(Arena *arena, FaceGraph *graph)
{
    const Brep *brep = graph->brep;
    Arena *brief = arena_open(arena_job(arena));
    const Index *leaders = sheets_of_faces(brief, brep, graph->size, graph->tolerance);
    Index *sets = sets_make(brief, brep->faces.count);
    for (Index coedge = 0; coedge < brep->coedges.count; coedge++) {
        Index face = brep->coedges.items[coedge].face, other = face_across(brep, coedge);
        if (other != NO_INDEX && leaders[face] == leaders[other])
            sets_join(sets, face, other);
    }
    graph->patch_of_face = NEW(arena, Index, brep->faces.count);
    for (Index face = 0; face < brep->faces.count; face++) {
        Index first = sets_find(sets, face);
        if (first != face) {
            graph->patch_of_face[face] = graph->patch_of_face[first];
        } else {
            Index sheet = leaders[face] == face
                              ? PUSH(arena, graph->sheets, (Sheet){0})
                              : graph->patches.items[graph->patch_of_face[leaders[face]]].sheet;
            graph->patch_of_face[face] = PUSH(arena, graph->patches, (FacePatch){.sheet = sheet});
            PUSH(arena, graph->sheets.items[sheet].patches, graph->patch_of_face[face]);
        }
        PUSH(arena, graph->patches.items[graph->patch_of_face[face]].faces, face);
    }
    SHRINK(arena, graph->patches);
    for (Index i = 0; i < graph->patches.count; i++)
        describe_patch(brep, &graph->patches.items[i]);
    arena_close(brief);
}

static Joint find_joint(const FaceGraph *graph, Index edge)
{
    const Index *uses = graph->brep->edges.items[edge].coedges;
    if (uses[0] == NO_INDEX || uses[1] == NO_INDEX)
        return JOINT_CONVEX;
    if (graph_patch_across(graph, uses[0]) == graph_patch_across(graph, uses[1]))
        return JOINT_SMOOTH;
    Convexity convexity = edge_shape(graph->brep, edge).convexity;
    if (convexity == EDGE_TANGENT)
        return JOINT_SMOOTH;
    return convexity == EDGE_CONCAVE ? JOINT_CONCAVE : JOINT_CONVEX;
}

/* The link that the patch being built has to another, for each kind of joint. */
typedef struct {
    Index owner_plus_one, link;
} LinkSlot;

/* The holes in a plane reach no further than its outside does, and there may be thousands. */
static bool is_on_rim(const FaceGraph *graph, const FacePatch *patch, Index coedge)
{
    return patch->kind != SURFACE_PLANE ||
           graph->brep->loops.items[graph->brep->coedges.items[coedge].loop].is_outer;
}

static void add_coedge(Arena *arena, FaceGraph *graph, Index coedge, LinkSlot (*slots)[3])
{
    const Coedge *use = &graph->brep->coedges.items[coedge];
    const Edge *edge = &graph->brep->edges.items[use->edge];
    Index self = graph->patch_of_face[use->face], other = graph_patch_across(graph, coedge);
    FacePatch *patch = &graph->patches.items[self];
    const Vec3Array *points = &graph->edge_points[use->edge];
    double length = 0;
    bool is_rim = is_on_rim(graph, patch, coedge);
    for (Index i = 1; i < points->count; i++) {
        if (is_rim)
            patch->rim.items[patch->rim.count++] = points->items[use->reversed ? i : i - 1];
        length += vec3_distance(points->items[i - 1], points->items[i]);
    }
    if (other == NO_INDEX || other == self || length < graph->tolerance)
        return;
    Joint joint = graph->joint_of_edge[use->edge];
    LinkSlot *slot = &slots[other][joint];
    if (slot->owner_plus_one != self + 1)
        *slot = (LinkSlot){self + 1, PUSH(arena, patch->links, (Link){.patch = other, .joint = joint})};
    Link *link = &patch->links.items[slot->link];
    PUSH(arena, link->coedges, coedge);
    link->length +=
        edge->curve->kind == CURVE_CIRCLE ? edge->curve->radius * interval_length(edge->range) : length;
}

static size_t count_rim_points(const FaceGraph *graph, const FacePatch *patch)
{
    size_t count = 0;
    for (Index i = 0; i < patch->faces.count; i++) {
        IndexRange coedges = face_coedges(graph->brep, patch->faces.items[i]);
        for (Index coedge = coedges.first; coedge < coedges.end; coedge++)
            if (is_on_rim(graph, patch, coedge))
                count += graph->edge_points[graph->brep->coedges.items[coedge].edge].count - 1;
    }
    return count;
}

static void link_patches(Arena *arena, FaceGraph *graph)
{
    const Brep *brep = graph->brep;
    LinkSlot(*slots)[3] = arena_alloc(arena, graph->patches.count, sizeof *slots);
    /* The rims are one block too. */
    size_t total = 0;
    for (Index i = 0; i < graph->patches.count; i++)
        total += count_rim_points(graph, &graph->patches.items[i]);
    Vec3 *points = arena_alloc_unzeroed(arena, total, sizeof *points);
    for (Index i = 0; i < graph->patches.count; i++) {
        FacePatch *patch = &graph->patches.items[i];
        Index count = (Index)count_rim_points(graph, patch);
        patch->rim = (Vec3Array){.items = count ? points : NULL, .capacity = count};
        points += count;
        for (Index k = 0; k < patch->faces.count; k++) {
            IndexRange coedges = face_coedges(brep, patch->faces.items[k]);
            for (Index coedge = coedges.first; coedge < coedges.end; coedge++)
                add_coedge(arena, graph, coedge, slots);
        }
        SHRINK(arena, patch->links);
        if (patch->rim.count == 0)
            PUSH(arena, patch->rim, face_nearest(brep, patch->faces.items[0], patch->box.low).point);
    }
}

void graph_build(Arena *arena, const Brep *brep, FaceGraph *graph)
{
    *graph = (FaceGraph){.brep = brep, .size = sqrt(brep->area / 2)};
    double stated = min2(2 * brep->tolerance, MOST_RELATIVE_TOLERANCE * graph->size);
    graph->tolerance = max2(max2(stated, RELATIVE_TOLERANCE * graph->size), LEAST_TOLERANCE);
    merge_faces(arena, graph);
    graph->joint_of_edge = NEW(arena, Joint, brep->edges.count);
    for (Index edge = 0; edge < brep->edges.count; edge++)
        graph->joint_of_edge[edge] = find_joint(graph, edge);
    sample_edges(arena, graph);
    link_patches(arena, graph);
}

const Link *graph_link(const FaceGraph *graph, Index from, Index to)
{
    const FacePatch *patch = &graph->patches.items[from];
    const Link *longest = NULL;
    for (Index i = 0; i < patch->links.count; i++) {
        const Link *link = &patch->links.items[i];
        if (link->patch == to && (!longest || link->length > longest->length))
            longest = link;
    }
    return longest;
}

static Interval add_circle_extremes(Interval span, const Edge *edge, Vec3 direction)
{
    const Curve *circle = edge->curve;
    Vec3 local = frame_local_direction(&circle->frame, direction);
    double reach = circle->radius * sqrt(local.x * local.x + local.y * local.y);
    double centre = vec3_dot(circle->frame.origin, direction);
    if (centre - reach >= span.low && centre + reach <= span.high)
        return span;
    double peak = atan2(local.y, local.x) - edge->range.low;
    if (angle_wrapped(peak) <= interval_length(edge->range))
        span = interval_add(span, centre + reach);
    if (angle_wrapped(peak + PI) <= interval_length(edge->range))
        span = interval_add(span, centre - reach);
    return span;
}

Interval patch_span(const FaceGraph *graph, Index patch, Vec3 direction)
{
    const Brep *brep = graph->brep;
    const FacePatch *self = &graph->patches.items[patch];
    Interval span = points_span(&self->rim, direction);
    for (Index k = 0; k < self->faces.count; k++) {
        IndexRange coedges = face_coedges(brep, self->faces.items[k]);
        for (Index coedge = coedges.first; coedge < coedges.end; coedge++) {
            const Edge *edge = &brep->edges.items[brep->coedges.items[coedge].edge];
            if (edge->curve->kind == CURVE_CIRCLE && is_on_rim(graph, self, coedge))
                span = add_circle_extremes(span, edge, direction);
        }
    }
    return span;
}

Vec3 patch_normal_at(const FaceGraph *graph, Index patch, Vec3 point)
{
    const FacePatch *self = &graph->patches.items[patch];
    return self->kind == SURFACE_PLANE ? self->axis
                                       : face_normal_at(graph->brep, self->faces.items[0], point);
}
