#include "toolpath/surface_layout.h"

#include "model/brep/face.h"

/* In ball radii: between passes. */
static const double WIDEST_STEP = 0.6;
/* Spacing is measured at a few points only, so it aims a little under the scallop. */
static const double SPACING_MARGIN = 0.9;
/* The outermost passes keep this share of a step inside the face. */
static const double EDGE_INSET = 0.05;
/* Passes that climb and dive count this much worse than level ones. */
static const double STEEPNESS_COST = 3;
enum { SPACING_SAMPLES = 24, MOST_PASSES = 50000, MOST_HALVINGS = 12 };

typedef struct {
    Arena *arena;
    const Site *site;
    const Brep *brep;
    Index face;
    double radius;
} Spacer;

double widest_spacing(double radius, double scallop)
{
    return min2(sqrt(8 * radius * scallop), WIDEST_STEP * radius);
}

/* The step from one pass to another, as a multiple of the widest that keeps to the scallop. Between contact
 * points d apart and ball centres c apart, the scallop is d c / 8 r. */
static double step_ratio(const Spacer *spacer, const Layout *layout, double place, double next,
                         double *steepness)
{
    const Surface *surface = spacer->brep->faces.items[spacer->face].surface;
    double allowed = sqrt(8 * spacer->radius * spacer->site->shop->accuracy.scallop * SPACING_MARGIN),
           widest = 0;
    *steepness = 0;
    for (int i = 0; i < SPACING_SAMPLES; i++) {
        double share = i / (SPACING_SAMPLES - 1.0);
        FaceSample here = face_sample_at(spacer->brep, spacer->face, layout_uv(layout, share, place));
        FaceSample there = face_sample_at(spacer->brep, spacer->face, layout_uv(layout, share, next));
        SurfacePoint slopes = surface_evaluate(surface, layout_uv(layout, share, place));
        Vec3 way = vec3_unit(layout->is_along_v ? slopes.dv : slopes.du),
             step = vec3_sub(there.point, here.point);
        double contacts = vec3_length(vec3_reject(step, way));
        double centres = vec3_length(
            vec3_reject(vec3_add_scaled(step, vec3_sub(there.normal, here.normal), spacer->radius), way));
        widest =
            max2(max2(sqrt(contacts * centres) / allowed, contacts / (WIDEST_STEP * spacer->radius)), widest);
        *steepness += fabs(vec3_dot(way, spacer->site->frame.z)) / SPACING_SAMPLES;
    }
    return widest;
}

/* Gives up once the layout costs more than `budget`; returns its cost. */
static double space_passes(const Spacer *spacer, Layout *layout, double budget)
{
    double width = interval_length(layout->across), step = width / SPACING_SAMPLES, steepness = 0, cost = 0;
    for (double place = layout->across.low; cost <= budget;) {
        PUSH(spacer->arena, layout->places, place);
        if (place >= layout->across.high)
            break;
        double ratio = 2;
        for (int i = 0; i < MOST_HALVINGS && (ratio > 1 || (ratio < 0.9 && i == 1)); i++) {
            step = min2(step, layout->across.high - place);
            ratio = step_ratio(spacer, layout, place, place + step, &steepness);
            step *= ratio > 1 || (ratio < 0.9 && i == 0) ? 0.98 / max2(ratio, 0.1) : 1;
        }
        step = max2(step, width / MOST_PASSES);
        place = place + step < layout->across.high - width * 1e-9 ? place + step : layout->across.high;
        cost += 1 + STEEPNESS_COST * steepness;
    }
    return cost;
}

static void inset_outermost(DoubleArray *places)
{
    if (places->count < 2) {
        places->count = 0;
        return;
    }
    double *at = places->items, first_inset = EDGE_INSET * (at[1] - at[0]);
    Index last = places->count - 1;
    at[last] += EDGE_INSET * (at[last - 1] - at[last]);
    at[0] += first_inset;
}

Layout layout_choose(Arena *arena, const Site *site, Index face, Patch patch, double radius)
{
    const Spacer spacer = {arena, site, &site->shop->part->brep, face, radius};
    Layout along_u = {.along = patch.u, .across = patch.v};
    Layout along_v = {.along = patch.v, .across = patch.u, .is_along_v = true};
    double cost = space_passes(&spacer, &along_u, HUGE_VAL);
    Layout layout = space_passes(&spacer, &along_v, cost) < cost ? along_v : along_u;
    inset_outermost(&layout.places);
    return layout;
}
