/* Completes a B-rep that a reader has filled. */
#include <inttypes.h>

#include "base/options.h"
#include "base/parallel.h"
#include "geom/tolerance.h"
#include "model/brep/canonical.h"
#include "model/brep/face.h"
#include "model/brep/repair.h"
#include "model/brep/trim.h"

/* The cost of each kind of item, in microseconds, for deciding how many threads are worth starting. */
#define PLAIN_EDGE_COST 0.2
#define SPLINE_EDGE_COST 4.0
#define ANALYTIC_FACE_COST 4.0
#define FREEFORM_FACE_COST 60.0
#define THREAD_COST 1000.0 /* the least that repays starting one */

typedef struct {
    Brep *brep;
    bool recovers;
    Box *edge_boxes;
} Finisher;

static Index grain_for(Index count, double total_cost)
{
    return (Index)clamp(THREAD_COST * count / total_cost, 1, UINT16_MAX);
}

static void finish_edge(Job *worker, Index index, void *argument)
{
    const Finisher *finisher = argument;
    Brep *brep = finisher->brep;
    Edge *edge = &brep->edges.items[index];
    const char *fault = curve_fault(edge->curve);
    if (fault)
        job_fail(worker, 0, "the curve of edge #%" PRIu64 " is not sound: %s; export the file again",
                 edge->source, fault);
    edge->was_turned = edge_make_canonical(worker->arena, brep, edge, finisher->recovers);
    Box box = curve_box_in(edge->curve, edge->range, NULL);
    if (!(vec3_length(box.low) + vec3_length(box.high) < 4 * COORDINATE_LIMIT))
        job_fail(worker, 0, "edge #%" PRIu64 " reaches out of range; export the file again", edge->source);
    finisher->edge_boxes[index] = box;
    edge->gap = sqrt(max2(vec3_squared_distance(edge_point(edge, 0), brep->vertices.items[edge->start].point),
                          vec3_squared_distance(edge_point(edge, 1), brep->vertices.items[edge->end].point)));
}

static void finish_edges(Job *job, Finisher *finisher)
{
    Brep *brep = finisher->brep;
    for (Index i = 0; i < brep->vertices.count; i++)
        if (!(vec3_length(brep->vertices.items[i].point) < COORDINATE_LIMIT))
            job_fail(job, 0, "vertex #%" PRIu64 " is out of range; export the file again",
                     brep->vertices.items[i].source);
    double cost = 0;
    for (Index i = 0; i < brep->edges.count; i++)
        cost += brep->edges.items[i].curve->kind == CURVE_SPLINE ? SPLINE_EDGE_COST : PLAIN_EDGE_COST;
    parallel_for(job, brep->edges.count, grain_for(brep->edges.count, cost), finish_edge, finisher);
    for (Index i = 0; i < brep->coedges.count; i++)
        brep->coedges.items[i].reversed ^= brep->edges.items[brep->coedges.items[i].edge].was_turned;
}

static void finish_face(Job *worker, Index index, void *argument)
{
    const Finisher *finisher = argument;
    Face *face = &finisher->brep->faces.items[index];
    const char *fault = surface_fault(face->surface);
    if (fault)
        job_fail(worker, 0, "the surface of face #%" PRIu64 " is not sound: %s; export the file again",
                 face->source, fault);
    Arena *scratch = arena_open(worker);
    face_make_canonical(worker->arena, scratch, finisher->brep, face, finisher->recovers);

    trim_build(worker->arena, scratch, finisher->brep, index, finisher->edge_boxes);
    if (finisher->recovers && face_recover_loosely(worker->arena, scratch, face))
        trim_build(worker->arena, scratch, finisher->brep, index, finisher->edge_boxes);
    arena_close(scratch);
}

static void measure_face(Job *job, Brep *brep, Index index)
{
    Face *face = &brep->faces.items[index];
    face->area = max2(0, face->trim->moments.area);
    face->volume_share = face_volume_from(brep, index, (Vec3){0});
    if (!isfinite(face->area + face->volume_share + vec3_length(box_size(face->box)) + face->gap))
        job_fail(job, 0,
                 "face #%" PRIu64
                 " cannot be measured, because its geometry is degenerate; export the file again",
                 face->source);
}

/* The volume is summed about the middle of the part, where the gaps between faces weigh least. */
static void add_up(Job *job, Brep *brep)
{
    brep->box = EMPTY_BOX;
    brep->area = brep->volume = 0;
    for (Index i = 0; i < brep->faces.count; i++) {
        measure_face(job, brep, i);
        brep->box = box_union(brep->box, brep->faces.items[i].box);
        brep->area += brep->faces.items[i].area;
    }
    for (Index i = 0; brep->closed && i < brep->faces.count; i++)
        brep->volume += face_volume_from(brep, i, box_centre(brep->box));
}

static void find_tolerance(Job *job, Brep *brep)
{
    double gap = LENGTH_TOLERANCE;
    const char *kind = "edge";
    SourceId source = 0;
    for (Index i = 0; i < brep->edges.count; i++)
        if (brep->edges.items[i].use_count && brep->edges.items[i].gap > gap) {
            gap = brep->edges.items[i].gap;
            source = brep->edges.items[i].source;
        }
    for (Index i = 0; i < brep->faces.count; i++)
        if (brep->faces.items[i].gap > gap) {
            gap = brep->faces.items[i].gap;
            source = brep->faces.items[i].source;
            kind = "face";
        }
    brep->tolerance = min2(gap, GAP_LIMIT);
    if (gap > max2(GAP_LIMIT, 1e-4 * vec3_length(box_size(brep->box))))
        job_warn(job, 0, "%s #%" PRIu64 " lies %.3g mm from what bounds it, so measures near it may be off",
                 kind, source, gap);
}

static void report(Job *job, const Brep *brep)
{
    Index curves = 0, edges = 0, surfaces = 0, loops = 0, reordered = 0;
    for (Index i = 0; i < brep->edges.count; i++) {
        curves += brep->edges.items[i].curve != brep->edges.items[i].stated_curve;
        edges += brep->edges.items[i].was_turned;
    }
    for (Index i = 0; i < brep->loops.count; i++) {
        loops += brep->loops.items[i].was_turned;
        reordered += brep->loops.items[i].was_reordered;
    }
    for (Index i = 0; i < brep->faces.count; i++) {
        const Face *face = &brep->faces.items[i];
        surfaces += face->surface != face->stated_surface;
        if (face->is_unbounded)
            job_warn(job, 0, "the loops of face #%" PRIu64 " do not enclose it, so it has no area",
                     face->source);
    }
    if (curves || surfaces)
        job_note(job, "recovered %u simpler surfaces and %u simpler curves", surfaces, curves);
    if (edges)
        job_note(job, "turned round %u edges that ran against their curves", edges);
    if (reordered)
        job_note(job, "put the edges of %u loops in order", reordered);
    if (loops)
        job_note(job, "turned round %u loops that ran against their faces", loops);
}

static void forget_repairs(Brep *brep)
{
    for (Index i = 0; i < brep->loops.count; i++)
        brep->loops.items[i].was_turned = brep->loops.items[i].was_reordered = false;
    for (Index i = 0; i < brep->faces.count; i++)
        brep->faces.items[i].was_turned = false;
}

void brep_finish(Job *job, Brep *brep)
{
    Arena *scratch = arena_open(job);
    Finisher finisher = {brep, !option_is_set(job, "keep-splines"), NEW(scratch, Box, brep->edges.count)};
    forget_repairs(brep);
    finish_edges(job, &finisher);
    brep_order_loops(job, brep);
    brep_link(brep);
    brep_shorten_arcs(brep, finisher.edge_boxes);
    double cost = 0;
    for (Index i = 0; i < brep->faces.count; i++)
        cost += surface_is_analytic(brep->faces.items[i].surface) ? ANALYTIC_FACE_COST : FREEFORM_FACE_COST;
    parallel_for(job, brep->faces.count, grain_for(brep->faces.count, cost), finish_face, &finisher);
    brep_link(brep);
    report(job, brep);
    brep_orient(job, brep, finisher.edge_boxes);
    add_up(job, brep);
    find_tolerance(job, brep);
    arena_close(scratch);
}
