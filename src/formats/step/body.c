#include "formats/step/body.h"

#include "base/parallel.h"
#include "formats/step/topology.h"
#include "formats/step/traced_curve.h"
#include "geom/tolerance.h"

enum { BODIES_PER_THREAD = 4 };

Transform warp_transform(Warp warp)
{
    return (Transform){{0, 0, 0}, {warp.mirrors ? -1 : 1, 0, 0}, {0, 1, 0}, {0, 0, 1}, warp.scale};
}

uint64_t warp_key(Index instance, Warp warp)
{
    return hash_mix(hash_bytes(&warp.scale, sizeof warp.scale), (uint64_t)instance << 1 | warp.mirrors);
}

static void move_brep(Arena *arena, Brep *brep, Warp warp, const Frame *placement)
{
    if (warp.scale == 1 && !warp.mirrors && !placement)
        return;
    Transform warping = warp_transform(warp),
              placing = transform_of_frame(placement ? placement : &WORLD_FRAME, 1);
    Transform transform = transform_compose(&placing, &warping);
    for (Index i = 0; i < brep->vertices.count; i++)
        brep->vertices.items[i].point = transform_point(&transform, brep->vertices.items[i].point);
    for (Index i = 0; i < brep->edges.count; i++) {
        Edge *edge = &brep->edges.items[i];
        CurvePiece piece = curve_piece_transform(arena, (CurvePiece){edge->curve, edge->range}, &transform);
        edge->curve = piece.curve;
        edge->range = piece.range;
    }
    for (Index i = 0; i < brep->faces.count; i++)
        brep->faces.items[i].surface = surface_transform(arena, brep->faces.items[i].surface, &transform);
    for (Index i = 0; warp.mirrors && i < brep->loops.count; i++)
        step_reverse_loop(brep, &brep->loops.items[i]);
}

static Boundary patch_boundary(Arena *arena, const StepSurface *surface)
{
    Patch patch = surface->patch;
    const Vec3 corners[] = {{patch.u.low, patch.v.low, 0},
                            {patch.u.high, patch.v.low, 0},
                            {patch.u.high, patch.v.high, 0},
                            {patch.u.low, patch.v.high, 0}};
    Boundary boundary = {0};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        CurvePiece line = curve_segment(arena, corners[i], corners[(i + 1) % COUNT_OF(corners)]);
        CurvePiece side = trace_on_surface(arena, surface->surface, (Vec2){1, 1}, line);
        /* A side at a pole has no length. */
        if (curve_length(side.curve, side.range) > LENGTH_TOLERANCE)
            PUSH(arena, boundary, (BoundaryPiece){side, false});
    }
    return boundary;
}

static bool covers_domain(const StepSurface *surface)
{
    Patch domain, patch = surface->patch;
    surface_domain(surface->surface, &domain.u, &domain.v);
    return patch.u.low == domain.u.low && patch.u.high == domain.u.high && patch.v.low == domain.v.low &&
           patch.v.high == domain.v.high;
}

typedef ARRAY(Boundary) BoundaryArray;

/* Gives whether the surface's own edge bounds it too. */
static bool read_boundaries(TopologyReader *reader, Index instance, BoundaryArray *boundaries)
{
    const P21File *file = reader->scope.file;
    P21Record record = p21_own(file, instance, "CURVE_BOUNDED_SURFACE", 1);
    P21List curves = p21_list(&record, 1);
    for (P21Value item; p21_next(&curves, &item);) {
        Index curve = p21_as_ref(item);
        CurvePieceArray pieces = step_composite_pieces(&reader->scope, curve);
        Boundary boundary = {0};
        for (Index i = 0; i < pieces.count; i++)
            PUSH(reader->scratch, boundary, (BoundaryPiece){pieces.items[i], false});
        PUSH(reader->scratch, *boundaries, boundary);
        if (p21_is(file, curve, "OUTER_BOUNDARY_CURVE")) {
            LAST(*boundaries) = boundaries->items[0];
            boundaries->items[0] = boundary;
        }
    }
    return p21_bool(&record, 2) || !boundaries->count;
}

static void read_bounded_surface(TopologyReader *reader, Index instance)
{
    const P21File *file = reader->scope.file;
    StepSurface surface = step_surface(&reader->scope, instance);
    BoundaryArray boundaries = {0};
    bool ends_itself =
        !p21_is(file, instance, "CURVE_BOUNDED_SURFACE") || read_boundaries(reader, instance, &boundaries);
    if (ends_itself && !surface.is_bounded)
        p21_fail(file, instance, "nothing bounds this surface; export the file again");
    if (ends_itself && (boundaries.count || !covers_domain(&surface))) {
        Boundary outer = patch_boundary(reader->scope.arena, &surface);
        PUSH(reader->scratch, boundaries, outer);
        LAST(boundaries) = boundaries.items[0];
        boundaries.items[0] = outer;
    }
    Face face = {.surface = surface.surface, .reversed = surface.reversed, .source = p21_id(file, instance)};
    soup_add_face(p21_job(file), &reader->brep, face, boundaries.items, boundaries.count);
}

static void read_loose_item(TopologyReader *reader, Index item)
{
    if (step_is_shell(reader->scope.file, item))
        step_read_shell(reader, item);
    else if (step_is_face(reader->scope.file, item))
        step_read_face(reader, item, false);
    else
        read_bounded_surface(reader, item);
}

typedef struct {
    const P21File *file;
    const BodyArray *bodies;
} Batch;

static void read_body(Job *job, Index index, void *argument)
{
    const Batch *batch = argument;
    Body *body = &batch->bodies->items[index];
    const P21File *file = job == p21_job(batch->file) ? batch->file : p21_for_worker(batch->file, job);
    job_progress(job, "reading solids", (double)index / batch->bodies->count);
    TopologyReader reader = {.scope = {.file = file, .arena = job->arena, .units = body->origin.units},
                             .scratch = arena_open(job)};
    if (body->kind == BODY_SOLID)
        step_read_solid(&reader, body->origin.item);
    else if (body->kind == BODY_SHELL)
        step_read_shell(&reader, body->origin.item);
    for (Index i = 0; i < body->loose_items.count; i++)
        read_loose_item(&reader, body->loose_items.items[i]);
    arena_close(reader.scratch);
    SHRINK(job->arena, reader.brep.vertices);
    SHRINK(job->arena, reader.brep.edges);
    SHRINK(job->arena, reader.brep.coedges);
    SHRINK(job->arena, reader.brep.loops);

    move_brep(job->arena, &reader.brep, body->warp, body->placement);
    if (body->kind == BODY_LOOSE) {
        body->breps = sew(job, &reader.brep);
        return;
    }
    PUSH(job->arena, body->breps, reader.brep);
    brep_finish(job, body->breps.items);
    if (body->kind == BODY_SOLID && !body->breps.items->closed)
        p21_warn(file, body->origin.item,
                 "its faces do not close, so it has no volume; stepcheck shows where");
}

void step_read_bodies(const StepReader *reader, BodyArray *bodies)
{
    parallel_for(reader->job, bodies->count, BODIES_PER_THREAD, read_body, &(Batch){reader->file, bodies});
}
