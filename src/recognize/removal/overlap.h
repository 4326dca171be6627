/* How much of a solid lies in the stock and outside other solids. */
#ifndef RECOGNIZE_REMOVAL_OVERLAP_H
#define RECOGNIZE_REMOVAL_OVERLAP_H

#include "geom/box_tree.h"
#include "recognize/removal/solid.h"

/* An earlier solid, as the one being measured sees it. */
typedef struct {
    const Solid *solid;
    Box box; /* in the frame of the one being measured */
    bool is_slab;
    bool is_upright; /* a prism along the same z, so all the lines of a strip meet it alike */
    bool is_cast; /* for this strip: its covers are so many of the overlay's `kept`, from `first_kept` on */
    Index first_kept, kept_count;
} Rival;

/* Solids in their order of precedence. */
typedef struct {
    Caster caster;
    double tolerance;
    double air; /* the stock less the part */
    Solid stock;
    ARRAY(const Solid *) solids;
    BoxTree tree; /* in the stock's frame */

    IndexArray near;
    ARRAY(Rival) rivals;
    DoubleArray breaks_y, breaks_z;
    IntervalArray ranges, covers, kept;
} Overlay;

/* Call once all the solids are in. */
void overlay_index(Overlay *overlay);
/* A copy that shares the solids, with room of its own to work in. */
Overlay overlay_for_thread(const Overlay *overlay, Arena *arena);
/* The share of a solid that is in the stock and in no earlier solid. It is exact where flat sides meet at
 * right angles, and otherwise the closer the more of the air it is: within half a percent for the largest. */
double overlay_own_share(Overlay *overlay, Index index);
/* The length of a range of a line that is in the stock and in no solid. */
double overlay_free_length(Overlay *overlay, Vec3 origin, Vec3 direction, Interval range);

#endif
