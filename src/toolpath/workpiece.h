/* The material on the machine: the blank, less what earlier setups have taken. */
#ifndef TOOLPATH_WORKPIECE_H
#define TOOLPATH_WORKPIECE_H

#include "toolpath/heights.h"

/* What one milling setup left, in its own coordinates. */
typedef struct {
    Frame frame;
    Heights heights;
    Heights ceiling; /* coarse, and certain for the whole of each cell */
} MilledSide;

typedef struct {
    Frame frame;
    Box box;            /* of the blank, in the frame */
    Vec2Array outline;  /* of a round blank, in (z, radius); empty for a block */
    IndexArray *slices; /* the outline's edges, by equal slices of z */
    double volume;      /* of the blank */
    ARRAY(MilledSide) sides;
} Workpiece;

Workpiece workpiece_of_stock(Arena *arena, const Stock *stock);
/* A solid of revolution about the frame's z. It keeps the outline, which is read by the even-odd rule. */
Workpiece workpiece_turned(Arena *arena, const Frame *frame, Vec2Array outline, double volume);

/* `point` is in the part's coordinates. Milled sides do not count. */
bool blank_contains(const Workpiece *work, Vec3 point);
/* Whether a round blank has material at the point, or within `margin` of it. */
bool turned_blank_is_near(const Workpiece *work, Vec3 point, double margin);
Box blank_box_in(const Workpiece *work, const Frame *frame);

/* Sets the `top` of the material in each cell of a setup, between `part` and `ceiling`, and a `base` below
 * which there is none. Stock that is thinner than a cell may be missed. */
void workpiece_survey(Job *job, const Workpiece *work, const Frame *frame, const Heights *part,
                      const Heights *ceiling, Heights *top, Heights *base);

/* Lowers a setup's ceiling to what is certain of the blank's shape and of the earlier setups. */
void workpiece_bound(Arena *arena, const Workpiece *work, const Frame *frame, Heights *ceiling);

#endif
