/* Moved copies of B-reps. */
#include "model/brep/trim.h"

Brep brep_transform(Job *job, const Brep *brep, const Transform *transform)
{
    Arena *arena = job->arena;
    Brep copy = {.vertices = brep->vertices,
                 .edges = brep->edges,
                 .coedges = brep->coedges,
                 .loops = brep->loops,
                 .faces = brep->faces,
                 .shells = brep->shells};
    UNSHARE(arena, copy.vertices);
    UNSHARE(arena, copy.edges);
    UNSHARE(arena, copy.coedges);
    UNSHARE(arena, copy.loops);
    UNSHARE(arena, copy.faces);
    UNSHARE(arena, copy.shells);
    for (Index i = 0; i < copy.vertices.count; i++)
        copy.vertices.items[i].point = transform_point(transform, copy.vertices.items[i].point);
    for (Index i = 0; i < copy.edges.count; i++) {
        Edge *edge = &copy.edges.items[i];
        CurvePiece piece = edge->stated_curve ? (CurvePiece){edge->stated_curve, edge->stated_range}
                                              : (CurvePiece){edge->curve, edge->range};
        piece = curve_piece_transform(arena, piece, transform);
        *edge = (Edge){edge->start, edge->end, piece.curve, piece.range, .source = edge->source};
    }
    for (Index i = 0; i < copy.faces.count; i++) {
        Face *face = &copy.faces.items[i];
        face->reversed = face->stated_surface ? face->stated_reversed : face->reversed;
        face->surface =
            surface_transform(arena, face->stated_surface ? face->stated_surface : face->surface, transform);
        face->stated_surface = NULL;
        face->trim = NULL;
    }
    for (Index i = 0; i < copy.loops.count && transform_mirrors(transform); i++)
        loop_reverse(&copy, i);
    return copy;
}
