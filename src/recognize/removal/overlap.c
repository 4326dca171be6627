/* Solids are compared along lines that run in the x of the one being measured. The lines stand between the
 * heights and offsets at which any of the solids has a corner. */
#include "recognize/removal/overlap.h"

#include "recognize/graph.h"

/* A solid that is all the air to be removed gets the most strips and layers, and a speck the least. */
enum { LEAST_STRIPS = 8, MOST_STRIPS = 48, LEAST_LAYERS = 5, MOST_LAYERS = 20 };
/* A smaller overlap is only the gap between two statements of one wall. */
#define LEAST_SHARE 2e-5

void overlay_index(Overlay *overlay)
{
    Box *boxes = NEW(overlay->caster.arena, Box, overlay->solids.count);
    for (Index i = 0; i < overlay->solids.count; i++) {
        const Solid *solid = overlay->solids.items[i];
        boxes[i] = box_in_frame(solid->box, &solid->frame, &overlay->stock.frame);
    }
    overlay->tree = box_tree_build(overlay->caster.arena, boxes, overlay->solids.count);
}

Overlay overlay_for_thread(const Overlay *overlay, Arena *arena)
{
    return (Overlay){.caster = {.arena = arena},
                     .tolerance = overlay->tolerance,
                     .air = overlay->air,
                     .stock = overlay->stock,
                     .solids = overlay->solids,
                     .tree = overlay->tree};
}

static bool box_holds(Box outer, Box inner, double margin)
{
    Box both = box_union(outer, inner);
    return vec3_distance(both.low, outer.low) <= margin && vec3_distance(both.high, outer.high) <= margin;
}

static bool is_within_stock(const Overlay *overlay, const Solid *solid)
{
    const Solid *stock = &overlay->stock;
    Box box = box_in_frame(solid->box, &solid->frame, &stock->frame);
    Vec2 corner = {max2(-box.low.x, box.high.x), max2(-box.low.y, box.high.y)};
    bool is_coaxial = solid->is_revolved && are_parallel(solid->frame.z, stock->frame.z) &&
                      fabs(box.low.x + box.high.x) + fabs(box.low.y + box.high.y) < overlay->tolerance;
    if (is_coaxial) {
        double radius = solid->box.high.x;
        box = (Box){{-radius, -radius, box.low.z}, {radius, radius, box.high.z}};
    }
    return box_holds(stock->box, box, overlay->tolerance) &&
           (stock->is_block || is_coaxial || vec2_length(corner) < stock->box.high.x);
}

static bool is_upright(const Solid *other, const Frame *frame)
{
    return !other->is_revolved && are_parallel(other->frame.z, frame->z);
}

/* False if one of the earlier solids holds all of this one. */
static bool find_rivals(Overlay *overlay, Index index)
{
    const Solid *solid = overlay->solids.items[index];
    double tolerance = overlay->tolerance;
    overlay->near.count = overlay->rivals.count = 0;
    box_tree_find(overlay->caster.arena, &overlay->tree, overlay->tree.boxes[index], 0, &overlay->near);
    for (Index i = 0; i < overlay->near.count; i++) {
        const Solid *other = overlay->solids.items[overlay->near.items[i]];
        if (overlay->near.items[i] >= index)
            continue;
        Box own = box_in_frame(solid->box, &solid->frame, &other->frame),
            seen = box_in_frame(other->box, &other->frame, &solid->frame);
        Cover cover = box_overlaps(solid->box, seen, -tolerance)
                          ? solid_cover(&overlay->caster, other, own, tolerance)
                          : COVER_NONE;
        if (cover == COVER_SLAB && own.low.z > other->box.low.z - tolerance &&
            own.high.z < other->box.high.z + tolerance)
            return false;
        if (cover != COVER_NONE)
            PUSH(overlay->caster.arena, overlay->rivals,
                 (Rival){other, seen, cover == COVER_SLAB, .is_upright = is_upright(other, &solid->frame)});
    }
    return true;
}

/* Where the lines of one direction stand. */
typedef struct {
    Overlay *overlay;
    DoubleArray *breaks; /* sorted, with the solid's own ends first and last */
    Index most;
} Ruler;

typedef struct {
    Ruler strips, layers;
    const Solid *solid;
    bool clips;   /* the solid may reach out of the stock */
    bool layered; /* nothing changes within a layer */
    double whole, left;
} Survey;

static Ruler ruler_make(Overlay *overlay, DoubleArray *breaks, Interval range, double most)
{
    breaks->count = 0;
    PUSH(overlay->caster.arena, *breaks, range.low);
    PUSH(overlay->caster.arena, *breaks, range.high);
    return (Ruler){overlay, breaks, (Index)most};
}

static bool is_full(const Ruler *ruler)
{
    return ruler->breaks->count > ruler->most;
}

static void add_break(const Ruler *ruler, double value)
{
    DoubleArray *breaks = ruler->breaks;
    if (is_full(ruler) || value <= breaks->items[0] || value >= LAST(*breaks))
        return;
    Index at = 1;
    while (breaks->items[at] < value)
        at++;
    if (min2(value - breaks->items[at - 1], breaks->items[at] - value) < ruler->overlay->tolerance)
        return;
    PUSH(ruler->overlay->caster.arena, *breaks, 0);
    for (Index i = breaks->count - 1; i > at; i--)
        breaks->items[i] = breaks->items[i - 1];
    breaks->items[at] = value;
}

static void add_corner(const Survey *survey, Vec3 corner)
{
    add_break(&survey->strips, corner.y);
    add_break(&survey->layers, corner.z);
}

static void add_ring_corners(const Survey *survey, const Solid *other, const Ring *ring)
{
    const Frame *frame = &survey->solid->frame;
    Frame inverse = frame_inverse(frame), seen = frame_compose(&inverse, &other->frame);
    bool stands = is_upright(other, frame);
    for (Index i = 0;
         i < ring->pieces.count && !(is_full(&survey->strips) && (stands || is_full(&survey->layers))); i++) {
        Vec2 at = ring->pieces.items[i].start, to = ring->pieces.items[i].end;
        Vec3 first =
            frame_point(&seen, other->is_revolved ? (Vec3){0, 0, at.x} : (Vec3){at.x, at.y, ring->box.low.z});
        add_corner(survey, first);
        if (!stands)
            add_corner(survey, frame_point(&seen, other->is_revolved ? (Vec3){0, 0, to.x}
                                                                     : (Vec3){at.x, at.y, ring->box.high.z}));
        for (int side = -1; other->is_revolved && side <= 1; side += 2) {
            if (fabs(seen.z.y) < GRAPH_ANGLE)
                add_break(&survey->strips, first.y + side * at.y);
            if (fabs(seen.z.z) < GRAPH_ANGLE)
                add_break(&survey->layers, first.z + side * at.y);
        }
    }
}

static void add_corners(const Survey *survey, const Solid *other)
{
    Box reach = box_in_frame(survey->solid->box, &survey->solid->frame, &other->frame);
    Caster *caster = &survey->strips.overlay->caster;
    solid_rings_near(caster, other, reach);
    for (Index i = 0; i < caster->rings.count; i++)
        add_ring_corners(survey, other, &other->rings.items[caster->rings.items[i]]);
}

static bool is_layered(const Solid *other, Vec3 up)
{
    return other->is_straight &&
           (are_parallel(other->frame.z, up) ||
            (other->is_block && (are_parallel(other->frame.x, up) || are_parallel(other->frame.y, up))));
}

/* The boxes of the rivals come first, since they matter most and the rulers may fill up. */
static void place_breaks(Overlay *overlay, Survey *survey)
{
    const Solid *solid = survey->solid;
    survey->layered = solid->is_straight && (!survey->clips || is_layered(&overlay->stock, solid->frame.z));
    for (Index i = 0; i < overlay->rivals.count; i++) {
        const Rival *rival = &overlay->rivals.items[i];
        survey->layered &= is_layered(rival->solid, solid->frame.z) ||
                           (rival->is_slab && are_perpendicular(rival->solid->frame.z, solid->frame.z));
        add_corner(survey, rival->box.low);
        add_corner(survey, rival->box.high);
    }
    if (survey->clips) {
        Box stock = box_in_frame(overlay->stock.box, &overlay->stock.frame, &solid->frame);
        add_corner(survey, stock.low);
        add_corner(survey, stock.high);
        add_corners(survey, &overlay->stock);
    }
    for (Index i = 0; i < overlay->rivals.count; i++)
        if (!overlay->rivals.items[i].is_slab)
            add_corners(survey, overlay->rivals.items[i].solid);
    add_corners(survey, solid);
    survey->layered &= !is_full(&survey->layers);
}

static void add_covers(Overlay *overlay, Rival *rival, Vec3 origin, Vec3 direction, Interval wanted)
{
    Caster *caster = &overlay->caster;
    if (rival->is_slab || rival->is_upright) {
        Interval slab = solid_slab(rival->solid, origin, direction);
        if (rival->is_slab && slab.low < slab.high)
            PUSH(caster->arena, overlay->covers, slab);
        if (rival->is_slab || !(slab.low < slab.high))
            return;
        if (slab.low == -HUGE_VAL) {
            if (!rival->is_cast) {
                rival->is_cast = true;
                rival->first_kept = overlay->kept.count;
                solid_cast(caster, rival->solid, origin, direction, WHOLE_SPAN, &overlay->kept);
                rival->kept_count = overlay->kept.count - rival->first_kept;
            }
            for (Index i = 0; i < rival->kept_count; i++)
                PUSH(caster->arena, overlay->covers, overlay->kept.items[rival->first_kept + i]);
            return;
        }
    }
    solid_cast(caster, rival->solid, origin, direction, wanted, &overlay->covers);
}

/* The length of overlay->ranges that is in the stock and outside the rivals. `at` is the line's place. */
static double length_left(Overlay *overlay, Vec3 origin, Vec3 direction, Vec2 at, bool clips)
{
    IntervalArray *covers = &overlay->covers;
    Interval whole = {overlay->ranges.items[0].low, LAST(overlay->ranges).high};
    Interval needed = {whole.low + overlay->tolerance, whole.high - overlay->tolerance};
    covers->count = 0;
    for (Index i = 0; i < overlay->rivals.count; i++) {
        Rival *rival = &overlay->rivals.items[i];
        if (at.x < rival->box.low.y || at.x > rival->box.high.y || at.y < rival->box.low.z ||
            at.y > rival->box.high.z)
            continue;
        Index first = covers->count;
        add_covers(overlay, rival, origin, direction, whole);
        for (Index k = first; k < covers->count; k++)
            if (covers->items[k].low <= needed.low && covers->items[k].high >= needed.high) {
                /* It will most likely hide the next line too. */
                Rival hider = *rival;
                *rival = overlay->rivals.items[0];
                overlay->rivals.items[0] = hider;
                return 0;
            }
    }
    if (clips) {
        Index first = covers->count;
        solid_cast(&overlay->caster, &overlay->stock, origin, direction, whole, covers);
        if (covers->count == first)
            return 0;
        Interval inside = {covers->items[first].low, LAST(*covers).high};
        covers->count = first;
        PUSH(overlay->caster.arena, *covers, (Interval){-HUGE_VAL, inside.low});
        PUSH(overlay->caster.arena, *covers, (Interval){inside.high, HUGE_VAL});
    }
    return length_uncovered(&overlay->ranges, covers);
}

/* How many lines a gap of the ruler gets: one, or more if it is wider than its fair share. */
static Index lines_in(const Ruler *ruler, Interval gap)
{
    double whole = LAST(*ruler->breaks) - ruler->breaks->items[0];
    return (Index)clamp(ceil(interval_length(gap) / whole * ruler->most - GRAPH_ANGLE), 1, ruler->most);
}

static void measure_strip(Overlay *overlay, Survey *survey, double y, double width)
{
    const Frame *frame = &survey->solid->frame;
    const DoubleArray *breaks = survey->layers.breaks;
    double length = -1;
    overlay->kept.count = 0;
    for (Index i = 0; i < overlay->rivals.count; i++)
        overlay->rivals.items[i].is_cast = false;
    for (Index i = 1; i < breaks->count; i++) {
        Interval layer = {breaks->items[i - 1], breaks->items[i]};
        Index count = survey->layered ? 1 : lines_in(&survey->layers, layer);
        for (Index k = 0; k < count; k++) {
            Vec2 at = {y, interval_at(layer, (k + 0.5) / count)};
            Vec3 origin = frame_point(frame, (Vec3){0, at.x, at.y});
            if (length < 0 || survey->solid->is_revolved) {
                overlay->ranges.count = overlay->covers.count = 0;
                solid_cast(&overlay->caster, survey->solid, origin, frame->x, WHOLE_SPAN, &overlay->ranges);
                length = length_uncovered(&overlay->ranges, &overlay->covers);
            }
            double area = width * interval_length(layer) / count;
            survey->whole += area * length;
            survey->left += length > 0 ? area * length_left(overlay, origin, frame->x, at, survey->clips) : 0;
        }
    }
}

double overlay_own_share(Overlay *overlay, Index index)
{
    const Solid *solid = overlay->solids.items[index];
    if (!find_rivals(overlay, index))
        return 0;
    Survey survey = {.solid = solid, .clips = !is_within_stock(overlay, solid)};
    if (overlay->rivals.count == 0 && !survey.clips)
        return 1;
    double care = sqrt(solid->volume / max2(overlay->air, solid->volume));
    survey.strips = ruler_make(overlay, &overlay->breaks_y, (Interval){solid->box.low.y, solid->box.high.y},
                               LEAST_STRIPS + care * (MOST_STRIPS - LEAST_STRIPS));
    survey.layers = ruler_make(overlay, &overlay->breaks_z, (Interval){solid->box.low.z, solid->box.high.z},
                               LEAST_LAYERS + care * (MOST_LAYERS - LEAST_LAYERS));
    place_breaks(overlay, &survey);
    for (Index i = 1; i < overlay->breaks_y.count; i++) {
        Interval strip = {overlay->breaks_y.items[i - 1], overlay->breaks_y.items[i]};
        Index count = lines_in(&survey.strips, strip);
        for (Index k = 0; k < count; k++)
            measure_strip(overlay, &survey, interval_at(strip, (k + 0.5) / count),
                          interval_length(strip) / count);
    }
    double share = survey.whole > 0 ? survey.left / survey.whole : 1;
    return share < LEAST_SHARE ? 0 : share > 1 - LEAST_SHARE ? 1 : share;
}

double overlay_free_length(Overlay *overlay, Vec3 origin, Vec3 direction, Interval range)
{
    Box box = EMPTY_BOX;
    box =
        box_add(box, frame_local_point(&overlay->stock.frame, vec3_add_scaled(origin, direction, range.low)));
    box = box_add(box,
                  frame_local_point(&overlay->stock.frame, vec3_add_scaled(origin, direction, range.high)));
    overlay->near.count = overlay->rivals.count = overlay->ranges.count = 0;
    box_tree_find(overlay->caster.arena, &overlay->tree, box, 0, &overlay->near);
    for (Index i = 0; i < overlay->near.count; i++)
        PUSH(overlay->caster.arena, overlay->rivals,
             (Rival){.solid = overlay->solids.items[overlay->near.items[i]]});
    PUSH(overlay->caster.arena, overlay->ranges, range);
    return length_left(overlay, origin, direction, (Vec2){0, 0}, !overlay->stock.is_block);
}
