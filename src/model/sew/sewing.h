/* What the stages of sewing share. */
#ifndef MODEL_SEW_SEWING_H
#define MODEL_SEW_SEWING_H

#include "model/sew/sew.h"

/* One stretch of one face's boundary, in the direction of its loop. */
typedef struct {
    BoundaryPiece path;
    Vec3 start, end;
    double length; /* roughly */
    SourceId source;
    Index face;
    Index next; /* in its loop, which is a ring */

    /* Strands that lie on each other form a bundle, which is a ring too. */
    Index next_in_bundle;
    Index bundle;      /* one of its strands, the same for all */
    Index bundle_size; /* valid in that strand */
    bool opposes;      /* it runs against that strand */

    Index partner; /* the strand that it shares an edge with, or NO_INDEX */
    Index lies_on; /* for one left over from its bundle, a face that its own coincides with; or NO_INDEX */
    bool is_collapsed; /* it is too short to be an edge */
} Strand;

typedef struct {
    bool is_other;   /* the face is the rest of its closed surface */
    bool is_settled; /* it runs smoothly into a neighbour */
} RegionChoice;

typedef struct {
    Job *job;
    Arena *arena; /* for the time of the sewing */
    const Brep *soup;
    ARRAY(Strand) strands;
    Index *loop_strands; /* the first of each loop of the soup; NO_INDEX for a lone vertex */
    double tolerance;    /* the coarsest so far */
    double widest_tolerance;
    double largest_gap; /* between strands of one bundle */
    Index split_count;
    RegionChoice *regions; /* by face */
} Sewing;

/* No sound model has more faces on one edge. The limit keeps a heap of equal faces from taking quadratic
 * time. */
enum { BUNDLE_LIMIT = 16 };

/* An odd strand in a bundle still waits for a partner. */
static inline bool strand_is_loose(const Sewing *sewing, Index strand)
{
    return sewing->strands.items[sewing->strands.items[strand].bundle].bundle_size % 2 == 1;
}

/* A strand in a bundle of its own, which will get the number `index`. */
Strand strand_make(BoundaryPiece path, Index index);
void bundles_merge(Sewing *sewing, Index a, Index b, bool opposed);

/* Which strands may meet: loose ones each other; loose ones any; or any two. */
typedef enum { AMONG_LOOSE, LOOSE_WITH_ANY, AMONG_ALL } Reach;

/* Bundles the strands that coincide within the sewing's tolerance. */
void match_strands(Sewing *sewing, Reach reach);
/* Splits strands where others end on them, which dissolves their bundles. False if there is no such place. */
bool split_strands(Sewing *sewing, Reach reach);
/* Chooses partners within the bundles, so that bodies that touch stay apart. */
void pair_strands(Sewing *sewing);
/* The direction in which the strand's face, as the soup has it, leaves the strand near `point`. */
Vec3 direction_into_face(const Sewing *sewing, const Strand *strand, Vec3 point);

/* Settles each face whose region is a guess by its neighbours, where they tell. */
void choose_regions(Sewing *sewing);
void report_guessed_regions(const Sewing *sewing);

/* Faces that hang together, and that all have the same side out once those marked are turned. */
typedef struct {
    IndexArray faces;
    Index free_strands;
} Sheet;

typedef struct {
    ARRAY(Sheet) sheets;
    bool *turned; /* by face */
} Sheets;

Sheets find_sheets(Sewing *sewing);
/* An unfinished B-rep with a shell for each of the chosen sheets, from the job's arena. */
Brep build_shells(Sewing *sewing, const Sheets *sheets, const Index *chosen, Index count);

/* Each sheet as a finished B-rep of its own. */
typedef struct {
    Sheets found;
    IndexArray sheets; /* of each B-rep */
    BrepArray breps;
    Index duplicate_count;
} Shells;

/* For each B-rep, the one that it is a void of, or NO_INDEX. */
Index *find_voids(const Sewing *sewing, const Shells *shells, bool is_one_solid);

void sewing_report(const Sewing *sewing, const BrepArray *breps, Index duplicate_count);

/* The root of `item` in a forest of disjoint sets, which it flattens on the way. */
static inline Index set_root(Index *parents, Index item)
{
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

static inline Index *sets_make(Arena *arena, Index count)
{
    Index *parents = NEW(arena, Index, count);
    for (Index i = 0; i < count; i++)
        parents[i] = i;
    return parents;
}

#endif
