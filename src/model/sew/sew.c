/* Sewing goes from a fine tolerance to a coarse one, each time on the strands that are still loose, so that a
 * wide gap in one place does not swallow small edges elsewhere. */
#include "base/options.h"
#include "geom/tolerance.h"
#include "model/sew/sewing.h"

/* The first tolerance: a micron, or less in a small model. */
#define FINE_TOLERANCE 1e-3
#define FINE_SHARE 1e-5
#define TOLERANCE_STEP 3
/* The last is GAP_LIMIT, but within these shares of the model's size. */
#define COARSE_LEAST_SHARE 1e-4
#define COARSE_MOST_SHARE 5e-3
/* Gaps up to this share of the size are closed too, but only if that leaves no edge free. */
#define LAST_RESORT_SHARE 1e-3
/* A loose strand shorter than this many tolerances lies within a vertex. */
#define COLLAPSE_FACTOR 2
/* So many of them in a row may. */
enum { COLLAPSE_RUN = 4 };

static BoundaryPiece path_of(const Brep *soup, const Coedge *coedge)
{
    const Edge *edge = &soup->edges.items[coedge->edge];
    BoundaryPiece path = {{edge->curve, edge->range}, coedge->reversed};
    if (edge->range.low == 0 && edge->range.high == 0)
        path.piece.range = curve_range_between(edge->curve, soup->vertices.items[edge->start].point,
                                               soup->vertices.items[edge->end].point);
    if (path.piece.range.low > path.piece.range.high)
        path = (BoundaryPiece){{edge->curve, {path.piece.range.high, path.piece.range.low}}, !path.reversed};
    return path;
}

static void add_loop_strands(Sewing *sewing, Index face, Index loop_index, Index *first_uses)
{
    const Brep *soup = sewing->soup;
    const Loop *loop = &soup->loops.items[loop_index];
    Index first = sewing->strands.count;
    sewing->loop_strands[loop_index] = loop->coedge_count ? first : NO_INDEX;
    for (Index i = 0; i < loop->coedge_count; i++) {
        const Coedge *coedge = &soup->coedges.items[loop->first_coedge + i];
        Strand strand = strand_make(path_of(soup, coedge), first + i);
        strand.source = soup->edges.items[coedge->edge].source;
        strand.face = face;
        strand.next = first + (i + 1) % loop->coedge_count;
        PUSH(sewing->arena, sewing->strands, strand);
        Index *other = &first_uses[coedge->edge];
        if (*other)
            bundles_merge(sewing, *other - 1, first + i,
                          sewing->strands.items[*other - 1].path.reversed != strand.path.reversed);
        *other = *other ? 0 : first + i + 1;
    }
}

/* Gives the size of the model. */
static double make_strands(Sewing *sewing)
{
    const Brep *soup = sewing->soup;
    Index *first_uses = NEW(sewing->arena, Index, soup->edges.count);
    sewing->loop_strands = NEW(sewing->arena, Index, soup->loops.count);
    RESERVE(sewing->arena, sewing->strands, soup->coedges.count);
    for (Index face = 0; face < soup->faces.count; face++)
        for (Index i = 0; i < soup->faces.items[face].loop_count; i++)
            add_loop_strands(sewing, face, soup->faces.items[face].first_loop + i, first_uses);
    Box box = EMPTY_BOX;
    double longest = 0;
    for (Index i = 0; i < sewing->strands.count; i++) {
        box = box_add(box, sewing->strands.items[i].start);
        longest = max2(longest, sewing->strands.items[i].length);
    }
    return box_is_empty(box) ? 0 : max2(vec3_length(box_size(box)), longest / PI);
}

static bool has_loose_strand(const Sewing *sewing, double longer_than)
{
    for (Index i = 0; i < sewing->strands.count; i++)
        if (sewing->strands.items[i].length > longer_than && strand_is_loose(sewing, i))
            return true;
    return false;
}

static bool has_crowded_bundle(const Sewing *sewing)
{
    for (Index i = 0; i < sewing->strands.count; i++)
        if (sewing->strands.items[i].bundle == i && sewing->strands.items[i].bundle_size > 2)
            return true;
    return false;
}

static void split_and_match(Sewing *sewing, Reach reach)
{
    if ((reach == AMONG_ALL || has_loose_strand(sewing, 0)) && split_strands(sewing, reach))
        match_strands(sewing, reach);
}

/* Goes on up to the tolerance `limit`. True once no strand that matters is loose. */
static bool coarsen(Sewing *sewing, double limit)
{
    while (has_loose_strand(sewing, COLLAPSE_FACTOR * sewing->tolerance)) {
        if (sewing->tolerance >= limit)
            return false;
        sewing->tolerance = min2(TOLERANCE_STEP * sewing->tolerance, limit);
        match_strands(sewing, AMONG_LOOSE);
        split_and_match(sewing, AMONG_LOOSE);
    }
    return true;
}

/* Bodies that touch coincide closely, so only the first round looks at strands that have a match already. */
static void bundle_strands(Sewing *sewing, double size, Reach first_reach)
{
    double coarse = clamp(GAP_LIMIT, COARSE_LEAST_SHARE * size, COARSE_MOST_SHARE * size);
    coarse = sewing->widest_tolerance = option_number(sewing->job, "sew-tolerance", coarse);
    sewing->tolerance = min2(clamp(FINE_SHARE * size, LENGTH_EPSILON, FINE_TOLERANCE), coarse);
    match_strands(sewing, AMONG_LOOSE);
    split_and_match(sewing, first_reach);
    if (first_reach != AMONG_ALL && sewing->split_count && has_crowded_bundle(sewing))
        split_and_match(sewing, AMONG_ALL);
    if (coarsen(sewing, coarse) || option_is_set(sewing->job, "sew-tolerance") ||
        LAST_RESORT_SHARE * size <= coarse)
        return;
    Sewing before = *sewing;
    before.strands.items =
        arena_copy(sewing->arena, sewing->strands.items, sewing->strands.count, sizeof(Strand));
    before.strands.capacity = before.strands.count;
    if (!coarsen(sewing, LAST_RESORT_SHARE * size))
        *sewing = before;
}

/* A short strand without a partner is a vertex's width, if a joined strand is near it in its loop. On a free
 * border, or as a small hole, it is real. */
static void collapse_short_strands(Sewing *sewing)
{
    Strand *strands = sewing->strands.items;
    double limit = COLLAPSE_FACTOR * sewing->tolerance;
    for (Index i = 0; i < sewing->strands.count; i++) {
        if (strands[i].partner == NO_INDEX)
            continue;
        Index after = strands[i].next;
        for (int run = 0;
             run < COLLAPSE_RUN && strands[after].partner == NO_INDEX && strands[after].length <= limit;
             run++)
            after = strands[after].next;
        for (Index j = strands[i].next; strands[after].partner != NO_INDEX && j != after; j = strands[j].next)
            strands[j].is_collapsed = true;
    }
}

/* Whether the sheet is one face that the file holds twice. */
static bool is_duplicate(const Sewing *sewing, const Sheet *sheet)
{
    const Face *face = &sewing->soup->faces.items[sheet->faces.items[0]];
    Index original = NO_INDEX;
    for (Index i = 0; sheet->faces.count == 1 && i < face->loop_count; i++) {
        Index first = sewing->loop_strands[face->first_loop + i], at = first;
        while (at != NO_INDEX) {
            const Strand *strand = &sewing->strands.items[at];
            if (strand->partner == NO_INDEX) {
                if (strand->lies_on == NO_INDEX || (original != NO_INDEX && strand->lies_on != original))
                    return false;
                original = strand->lies_on;
            }
            at = strand->next == first ? NO_INDEX : strand->next;
        }
    }
    return original != NO_INDEX;
}

static Shells finish_shells(Sewing *sewing)
{
    Shells shells = {.found = find_sheets(sewing)};
    for (Index i = 0; i < shells.found.sheets.count; i++) {
        if (is_duplicate(sewing, &shells.found.sheets.items[i])) {
            shells.duplicate_count++;
            continue;
        }
        Brep brep = build_shells(sewing, &shells.found, &i, 1);
        brep_finish(sewing->job, &brep);
        PUSH(sewing->arena, shells.breps, brep);
        PUSH(sewing->arena, shells.sheets, i);
    }
    return shells;
}

/* Closed, but without an inside: faces back to back, or a sliver sewn to itself. */
static bool is_flat(const Sewing *sewing, const Brep *brep)
{
    return brep->closed && brep->volume <= brep->area * min2(brep->tolerance, sewing->tolerance) / 4;
}

static bool has_flat_shell(const Sewing *sewing, const Shells *shells)
{
    for (Index i = 0; i < shells->breps.count; i++)
        if (is_flat(sewing, &shells->breps.items[i]))
            return true;
    return false;
}

static void unpick_flat_shells(Sewing *sewing, const Shells *shells)
{
    bool *is_unpicked = NEW(sewing->arena, bool, sewing->soup->faces.count);
    for (Index i = 0; i < shells->breps.count; i++) {
        const IndexArray *faces = &shells->found.sheets.items[shells->sheets.items[i]].faces;
        for (Index j = 0; is_flat(sewing, &shells->breps.items[i]) && j < faces->count; j++)
            is_unpicked[faces->items[j]] = true;
    }
    for (Index i = 0; i < sewing->strands.count; i++) {
        Strand *strand = &sewing->strands.items[i];
        if (is_unpicked[strand->face]) {
            strand->partner = NO_INDEX;
            strand->is_collapsed = false;
        }
    }
}

static BrepArray join_voids(Sewing *sewing, const Shells *shells, bool is_one_solid)
{
    const Index *owners = find_voids(sewing, shells, is_one_solid);
    IndexArray *members = NEW(sewing->arena, IndexArray, shells->breps.count);
    for (Index i = 0; i < shells->breps.count; i++)
        PUSH(sewing->arena, members[i], shells->sheets.items[i]);
    for (Index i = 0; i < shells->breps.count; i++)
        if (owners[i] != NO_INDEX)
            PUSH(sewing->arena, members[owners[i]], shells->sheets.items[i]);
    BrepArray breps = {0};
    for (Index i = 0; i < shells->breps.count; i++) {
        if (owners[i] != NO_INDEX)
            continue;
        PUSH(sewing->job->arena, breps, shells->breps.items[i]);
        if (members[i].count > 1) {
            LAST(breps) = build_shells(sewing, &shells->found, members[i].items, members[i].count);
            brep_finish(sewing->job, &LAST(breps));
        }
    }
    return breps;
}

static Shells sew_with(Sewing *sewing, Reach first_reach)
{
    *sewing = (Sewing){.job = sewing->job, .arena = sewing->arena, .soup = sewing->soup};
    bundle_strands(sewing, make_strands(sewing), first_reach);
    pair_strands(sewing);
    collapse_short_strands(sewing);
    choose_regions(sewing);
    return finish_shells(sewing);
}

static BrepArray sew_soup(Job *job, const Brep *soup, bool is_one_solid)
{
    Sewing sewing = {.job = job, .arena = arena_open(job), .soup = soup};
    Shells shells = sew_with(&sewing, LOOSE_WITH_ANY);
    /* The faces where two bodies touch may have found only each other. */
    if (has_flat_shell(&sewing, &shells))
        shells = sew_with(&sewing, AMONG_ALL);
    if (has_flat_shell(&sewing, &shells)) {
        unpick_flat_shells(&sewing, &shells);
        shells = finish_shells(&sewing);
    }
    BrepArray breps = join_voids(&sewing, &shells, is_one_solid);
    report_guessed_regions(&sewing);
    sewing_report(&sewing, &breps, shells.duplicate_count);
    arena_close(sewing.arena);
    return breps;
}

BrepArray sew(Job *job, const Brep *soup)
{
    return sew_soup(job, soup, false);
}

BrepArray sew_solid(Job *job, const Brep *soup)
{
    return sew_soup(job, soup, true);
}
