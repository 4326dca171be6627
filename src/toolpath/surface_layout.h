/* The lines of a face that a ball follows, spaced to keep to the scallop. */
#ifndef TOOLPATH_SURFACE_LAYOUT_H
#define TOOLPATH_SURFACE_LAYOUT_H

#include "toolpath/site.h"

/* Passes run over `along`, each at one value in `across`. */
typedef struct {
    Interval along, across;
    bool is_along_v;
    DoubleArray places;
} Layout;

static inline Vec2 layout_uv(const Layout *layout, double share, double place)
{
    double along = interval_at(layout->along, share);
    return layout->is_along_v ? (Vec2){place, along} : (Vec2){along, place};
}

/* Along u or along v, whichever takes fewer and flatter passes. */
Layout layout_choose(Arena *arena, const Site *site, Index face, Patch patch, double radius);

/* Between a ball's passes on a flat face. */
double widest_spacing(double radius, double scallop);

#endif
