/* Finds the closed shells that lie inside others, and tells voids from bodies of their own. */
#include <inttypes.h>

#include "geom/box_tree.h"
#include "model/brep/index.h"
#include "model/sew/sewing.h"

/* A shell is tried at a point on each of this many faces, and at this many vertices. */
enum { PROBE_LIMIT = 48 };
/* The most shells whose boxes may overlap in one place and still all be looked at. */
enum { NEIGHBOUR_LIMIT = 256 };
/* A shell that comes within this many tolerances of another touches it, which a void does not. */
#define TOUCH_FACTOR 10

static bool box_holds(Box outer, Box inner)
{
    return outer.low.x < inner.low.x && outer.low.y < inner.low.y && outer.low.z < inner.low.z &&
           outer.high.x > inner.high.x && outer.high.y > inner.high.y && outer.high.z > inner.high.z;
}

static bool is_well_inside(const BrepIndex *outer, Vec3 point, double clearance)
{
    FaceSample nearest;
    return brep_contains(outer, point) && brep_nearest_face(outer, point, clearance, &nearest) == NO_INDEX;
}

static bool lies_inside(const Brep *inner, const BrepIndex *outer, double clearance)
{
    for (Index i = 0; i < inner->vertices.count; i += 1 + inner->vertices.count / PROBE_LIMIT)
        if (!is_well_inside(outer, inner->vertices.items[i].point, clearance))
            return false;
    for (Index i = 0; i < inner->faces.count; i += 1 + inner->faces.count / PROBE_LIMIT) {
        FaceSample sample;
        if (face_samples(inner, i, &sample, 1) && !is_well_inside(outer, sample.point, clearance))
            return false;
    }
    return true;
}

static int compare_volumes(const void *a, const void *b, void *user)
{
    const Brep *breps = user;
    double first = breps[*(const Index *)a].volume, second = breps[*(const Index *)b].volume;
    return (first < second) - (first > second);
}

typedef struct {
    Arena *arena;
    const BrepArray *breps;
    const Brep *inner;
    IndexArray found;
    Index visits;
} Search;

static double note_if_around(Index item, double reach, void *user)
{
    Search *search = user;
    const Brep *outer = &search->breps->items[item];
    if (outer->volume > search->inner->volume && box_holds(outer->box, search->inner->box))
        PUSH(search->arena, search->found, item);
    return ++search->visits < NEIGHBOUR_LIMIT ? reach : -1;
}

/* Some systems, such as Open CASCADE, write a turned surface the same way whichever side the material is on.
 */
static bool states_its_side(const Surface *surface)
{
    return surface->kind == SURFACE_PLANE || surface->kind == SURFACE_SPLINE ||
           surface->kind == SURFACE_EXTRUSION;
}

/* 1 if the file has the shell's faces point out of it, -1 if into it, and 0 if they differ or do not tell. */
static int stated_facing(const Shells *shells, Index shell)
{
    const IndexArray *faces = &shells->found.sheets.items[shells->sheets.items[shell]].faces;
    bool is_seen[2] = {false, false};
    for (Index i = 0; i < faces->count; i++) {
        const Face *face = &shells->breps.items[shell].faces.items[i];
        is_seen[shells->found.turned[faces->items[i]] != face->was_turned] |=
            states_its_side(face->stated_surface);
    }
    return is_seen[false] - is_seen[true];
}

/* What the file says of a shell. */
typedef struct {
    int facing;
    bool is_body; /* its faces, and no others, are a shell of the soup that may not be a void */
} Statement;

static const Statement *read_statements(const Sewing *sewing, const Shells *shells)
{
    const Brep *soup = sewing->soup;
    Index *body_sizes = NEW(sewing->arena, Index, soup->faces.count);
    for (Index i = 0; i < soup->shells.count; i++)
        if (soup->shells.items[i].face_count && !soup->shells.items[i].is_void)
            body_sizes[soup->shells.items[i].first_face] = soup->shells.items[i].face_count;
    Statement *statements = NEW(sewing->arena, Statement, shells->breps.count);
    for (Index i = 0; i < shells->breps.count; i++) {
        const IndexArray *faces = &shells->found.sheets.items[shells->sheets.items[i]].faces;
        statements[i].facing = stated_facing(shells, i);
        statements[i].is_body =
            body_sizes[faces->items[0]] == faces->count && LAST(*faces) - faces->items[0] + 1 == faces->count;
    }
    return statements;
}

typedef struct {
    Index count;
    SourceId inner, outer; /* a face of each shell, in the first case */
} Doubts;

/* The faces count for more than the groups. `doubts` are by the answer. */
static bool is_void(const Statement *statements, const BrepArray *breps, Index inner, Index outer,
                    Doubts doubts[2])
{
    int agreement = statements[inner].facing * statements[outer].facing;
    bool is_body = statements[inner].is_body, answer = agreement ? agreement < 0 : !is_body;
    bool is_sure = agreement < 0 || (agreement > 0 && is_body);
    if (!is_sure && !doubts[answer].count++)
        doubts[answer] =
            (Doubts){1, breps->items[inner].faces.items[0].source, breps->items[outer].faces.items[0].source};
    return answer;
}

static void report_doubts(const Sewing *sewing, const Doubts *doubts, const char *taken_as)
{
    if (doubts->count)
        job_warn(sewing->job, 0,
                 "the shell with face %" PRIu64 " lies inside the one with face %" PRIu64
                 ", and is taken as %s%s; the file leaves that in doubt, so check it, or export solids",
                 doubts->inner, doubts->outer, taken_as,
                 doubts->count > 1 ? arena_format(sewing->arena, " (one of %u)", doubts->count) : "");
}

Index *find_voids(const Sewing *sewing, const Shells *shells, bool is_one_solid)
{
    Arena *arena = sewing->arena;
    const BrepArray *breps = &shells->breps;
    const Statement *statements = read_statements(sewing, shells);
    Doubts doubts[2] = {{0}, {0}};
    Index count = breps->count;
    Index *owners = NEW(arena, Index, count), *largest_first = sets_make(arena, count);
    const BrepIndex **indices = NEW(arena, const BrepIndex *, count);
    Box *boxes = NEW(arena, Box, count);
    for (Index i = 0; i < count; i++) {
        boxes[i] = breps->items[i].closed ? breps->items[i].box : EMPTY_BOX;
        owners[i] = NO_INDEX;
    }
    array_sort(arena_job(arena), largest_first, count, sizeof(Index), compare_volumes, breps->items);
    BoxTree tree = box_tree_build(arena, boxes, count);
    Search search = {.arena = arena, .breps = breps};
    for (Index i = 0; i < count; i++) {
        Index inner = largest_first[i], around = NO_INDEX;
        const Brep *brep = search.inner = &breps->items[inner];
        search.found.count = search.visits = 0;
        if (brep->closed)
            box_tree_visit(&tree, (Box){brep->box.low, brep->box.low}, 0, note_if_around, &search);
        IndexArray near = search.found;
        array_sort(arena_job(arena), near.items, near.count, sizeof(Index), compare_volumes, breps->items);
        for (Index j = near.count; j-- > 0 && around == NO_INDEX;) {
            const Brep *outer = &breps->items[near.items[j]];
            if (!indices[near.items[j]])
                indices[near.items[j]] = brep_index_build(arena, outer);
            if (lies_inside(brep, indices[near.items[j]],
                            TOUCH_FACTOR * max2(outer->tolerance, brep->tolerance)))
                around = near.items[j];
        }
        /* What lies in a void is a solid again. */
        if (around != NO_INDEX && owners[around] == NO_INDEX &&
            (is_one_solid || is_void(statements, breps, inner, around, doubts)))
            owners[inner] = around;
    }
    report_doubts(sewing, &doubts[false], "a solid of its own, not as a void");
    report_doubts(sewing, &doubts[true], "a void, not as a solid of its own");
    return owners;
}
