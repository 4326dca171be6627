#include "model/sew/sew.h"

static void add_loop(Arena *arena, Brep *soup, const Boundary *boundary, bool backward)
{
    Index first_vertex = soup->vertices.count, count = boundary->count;
    PUSH(arena, soup->loops, (Loop){.first_coedge = soup->coedges.count, .coedge_count = count});
    for (Index i = 0; i < count; i++) {
        BoundaryPiece piece = boundary->items[backward ? count - 1 - i : i];
        piece.reversed ^= backward;
        Index from = first_vertex + i, to = first_vertex + (i + 1) % count;
        PUSH(arena, soup->vertices, (Vertex){.point = piece_point(&piece, 0)});
        PUSH(arena, soup->coedges, (Coedge){.edge = soup->edges.count, .reversed = piece.reversed});
        PUSH(arena, soup->edges,
             (Edge){.start = piece.reversed ? to : from,
                    .end = piece.reversed ? from : to,
                    .curve = piece.piece.curve,
                    .range = piece.piece.range,
                    .source = piece.piece.curve->source});
    }
}

void soup_add_oriented_face(Job *job, Brep *soup, Face face, const Boundary *boundaries, Index boundary_count)
{
    face.first_loop = soup->loops.count;
    for (Index i = 0; i < boundary_count; i++)
        if (boundaries[i].count)
            add_loop(job->arena, soup, &boundaries[i], face.reversed);
    face.loop_count = soup->loops.count - face.first_loop;
    PUSH(job->arena, soup->faces, face);
}

void soup_add_face(Job *job, Brep *soup, Face face, const Boundary *boundaries, Index boundary_count)
{
    Arena *scratch = arena_open(job);
    Patch domain;
    surface_domain(face.surface, &domain.u, &domain.v);
    Boundary *chains = NEW(scratch, Boundary, boundary_count + 1);
    bool bridged = false;
    for (Index i = 0; i < boundary_count; i++)
        chains[i] = boundary_chain(scratch, &boundaries[i], &bridged);
    if (boundary_count) {
        face.region_is_guessed =
            boundaries_orient(job, face.surface, domain, chains, boundary_count, false).is_guess;
    } else if (!surface_is_analytic(face.surface)) {
        Boundary sides = boundary_of_patch(job->arena, face.surface, domain);
        chains[boundary_count++] = boundary_chain(scratch, &sides, &bridged);
    }
    soup_add_oriented_face(job, soup, face, chains, boundary_count);
    arena_close(scratch);
}
