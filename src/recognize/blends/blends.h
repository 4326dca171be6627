/* Rounds, fillets, and the chamfers on circular edges that holes and turned parts have too. */
#ifndef RECOGNIZE_BLENDS_BLENDS_H
#define RECOGNIZE_BLENDS_BLENDS_H

#include "recognize/state.h"

/* A patch that a ball rolling along an edge could have left. */
struct BlendShape {
    BlendMark mark;        /* BLEND_NONE unless it is tangent to a support on at least one side */
    int side_count;        /* 1 where a later cut has taken one side away */
    double largest_radius; /* above mark.radius where the radius varies */
    double length;
    double turn; /* the angle between its normals on the two sides */
    Vec3 along;
};

/* On the patch, with z its outward normal and x toward `along`. */
Frame blend_frame(const Recognition *state, Index patch, Vec3 along);

/* Sets the offsets and the angle from the cone's trace in (z, radius). */
void describe_conical_chamfer(Arena *arena, const Segment *trace, Feature *chamfer);
/* Adds the chamfer that the patches of one cone make, and gives its index. `trace` has the material on its
 * left. A concave chamfer fills a corner; any other takes one off. */
Index add_conical_chamfer(Recognition *state, const IndexArray *patches, const Frame *axis, Segment trace,
                          bool is_concave);
/* Claims the free cones and spline strips that bevel a curved edge. */
void recognize_curved_chamfers(Recognition *state);

#endif
