/* A prism or a solid of revolution, prepared for measuring along lines. */
#ifndef RECOGNIZE_REMOVAL_SOLID_H
#define RECOGNIZE_REMOVAL_SOLID_H

#include "geom/box_tree.h"
#include "model/feature.h"
#include "recognize/spans.h"
#include "recognize/volume.h"

typedef ARRAY(Interval) IntervalArray;

typedef struct {
    Vec2 start, end, centre;
    double radius; /* 0 on a line; negative on a clockwise arc */
} Piece;

/* A box around a run of pieces, so that most can be passed over. The bundles within it follow it. */
typedef struct {
    Vec2 centre, half;
    Index first, end; /* the pieces; none, if it has bundles within it */
    Index next;       /* the first bundle that is not within it */
} Bundle;

typedef struct {
    ARRAY(Piece) pieces;
    ARRAY(Bundle) bundles; /* for a prism */
    Box box;               /* in the solid's frame */
} Ring;

typedef struct {
    Frame frame;
    bool is_revolved; /* it has one ring, of lines in (z, radius) */
    bool is_straight; /* its section does not change along z, but in jumps */
    bool is_block;
    struct {
        Ring *items;
        Index count;
    } rings;           /* the outline, then the islands */
    BoxTree ring_tree; /* empty unless there are many */
    Box box;           /* in its frame */
    double volume;
} Solid;

/* For a prism, over `span`; for a solid of revolution, whole. */
Solid solid_of_volume(Arena *arena, const Volume *volume, Interval span);
Solid solid_of_stock(Arena *arena, const Stock *stock);
/* A box, given in `from`, in the coordinates of `to`. */
Box box_in_frame(Box box, const Frame *from, const Frame *to);

/* Room to work in. */
typedef struct {
    Arena *arena;
    DoubleArray toggles;
    IndexArray rings;
} Caster;

/* Sets caster->rings to those whose boxes meet `box`, which is in the solid's frame. */
void solid_rings_near(Caster *caster, const Solid *solid, Box box);
/* Appends the ranges of t, within `wanted` and in rising order, for which origin + t direction is in the
 * solid. */
void solid_cast(Caster *caster, const Solid *solid, Vec3 origin, Vec3 direction, Interval wanted,
                IntervalArray *inside);
/* A prism is a slab to a box that lies wholly within its outline: only its two ends can cut the box. */
typedef enum { COVER_NONE, COVER_SLAB, COVER_SOME } Cover;

/* `box` is in the solid's frame. What reaches less than `margin` into it does not count. */
Cover solid_cover(Caster *caster, const Solid *solid, Box box, double margin);
/* The range of t for which origin + t direction is between the solid's two ends. */
Interval solid_slab(const Solid *solid, Vec3 origin, Vec3 direction);
/* The length of `ranges` that no range of `covers` holds. Sorts `covers`. */
double length_uncovered(const IntervalArray *ranges, IntervalArray *covers);

#endif
