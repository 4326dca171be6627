#include "recognize/removal/solid.h"

#include "recognize/graph.h"
#include "recognize/outline.h"

/* The arcs of a turned section become chords of at most this angle, for overlaps only. */
#define CHORD_ANGLE (PI / 12)
/* Slopes below this are level. */
#define LEVEL 1e-12
enum { FEW_RINGS = 16, BUNDLE_SIZE = 4 };
/* A point is tested on a slanting line, a little way along it: it may well lie on the chord of an arc, where
 * several toggles fall together in any order. */
static const Vec2 SLANT = {0.8377, 0.5461};
#define NUDGE 1e-7

/* Adds the bundle of the segments from `first` to `end`, and those within it. Gives their box. */
static Box add_bundle(Arena *arena, Ring *ring, const Contour *contour, Index first, Index end)
{
    Index index = PUSH(arena, ring->bundles, (Bundle){0}), count = end - first;
    bool is_leaf = count <= BUNDLE_SIZE;
    Index step = is_leaf ? 1 : (count + BUNDLE_SIZE - 1) / BUNDLE_SIZE;
    step += is_leaf ? 0 : (BUNDLE_SIZE - step % BUNDLE_SIZE) % BUNDLE_SIZE;
    Box box = EMPTY_BOX;
    for (Index i = first; i < end; i += step) {
        if (!is_leaf) {
            box = box_union(box, add_bundle(arena, ring, contour, i, end - i > step ? i + step : end));
            continue;
        }
        Interval x = segment_span(&contour->items[i], (Vec2){1, 0}),
                 y = segment_span(&contour->items[i], (Vec2){0, 1});
        box = box_union(box, (Box){{x.low, y.low, 0}, {x.high, y.high, 0}});
    }
    Vec3 centre = box_centre(box), size = box_size(box);
    double slack = GRAPH_ANGLE * (size.x + size.y);
    ring->bundles.items[index] = (Bundle){{centre.x, centre.y},
                                          {size.x / 2 + slack, size.y / 2 + slack},
                                          first,
                                          is_leaf ? end : first,
                                          ring->bundles.count};
    return box;
}

static Ring prism_ring(Arena *arena, const Contour *contour, Interval span)
{
    Ring ring = {0};
    RESERVE(arena, ring.pieces, contour->count);
    for (Index i = 0; i < contour->count; i++) {
        const Segment *segment = &contour->items[i];
        Piece piece = {.start = segment->start, .end = segment->end};
        if (segment->sweep != 0) {
            piece.centre = segment_centre(segment);
            piece.radius = copysign(vec2_distance(piece.centre, piece.start), segment->sweep);
        }
        PUSH(arena, ring.pieces, piece);
    }
    /* A hole needs one, and there may be thousands. */
    ring.bundles.items = NEW(arena, Bundle, 1);
    ring.bundles.capacity = 1;
    ring.box = add_bundle(arena, &ring, contour, 0, contour->count);
    ring.box.low.z = span.low;
    ring.box.high.z = span.high;
    return ring;
}

/* The integral of radius squared along z. */
static double segment_moment(const Segment *segment)
{
    Vec2 a = segment->start, b = segment->end;
    double moment = (b.x - a.x) * (a.y * a.y + a.y * b.y + b.y * b.y) / 3;
    if (segment->sweep == 0)
        return moment;
    double radius = segment_radius(segment), chord = vec2_distance(a, b);
    double area = radius * radius * (segment->sweep - sin(segment->sweep)) / 2;
    return moment - 2 * (area * segment_centre(segment).y - (b.x - a.x) * chord * chord / 12);
}

static Solid revolved_solid(Arena *arena, const Volume *volume)
{
    Solid solid = {.frame = volume->frame, .is_revolved = true, .is_straight = true};
    Interval z = outline_span(&volume->contour, (Vec2){1, 0});
    double radius = outline_span(&volume->contour, (Vec2){0, 1}).high;
    Ring ring = {.box = {{-radius, -radius, z.low}, {radius, radius, z.high}}};
    /* A plain hole needs one piece, and there may be thousands. */
    ring.pieces.items = NEW(arena, Piece, 1);
    ring.pieces.capacity = 1;
    for (Index i = 0; i < volume->contour.count; i++) {
        const Segment *segment = &volume->contour.items[i];
        solid.volume += PI * segment_moment(segment);
        int chords = 1 + (int)(fabs(segment->sweep) / CHORD_ANGLE);
        for (int k = 0; k < chords; k++) {
            Piece piece = {.start = segment_point(segment, (double)k / chords),
                           .end = segment_point(segment, (k + 1.0) / chords)};
            Vec2 run = vec2_sub(piece.end, piece.start);
            if (fabs(run.x) <= GRAPH_ANGLE * fabs(run.y) * LEVEL || piece.start.y + piece.end.y == 0)
                continue;
            solid.is_straight &= min2(fabs(run.x), fabs(run.y)) < GRAPH_ANGLE * vec2_length(run);
            PUSH(arena, ring.pieces, piece);
        }
    }
    solid.volume = fabs(solid.volume);
    solid.box = ring.box;
    solid.rings.items = arena_copy(arena, &ring, 1, sizeof ring);
    solid.rings.count = 1;
    return solid;
}

Solid solid_of_volume(Arena *arena, const Volume *volume, Interval span)
{
    if (volume->shape == VOLUME_REVOLVED)
        return revolved_solid(arena, volume);
    Solid solid = {.frame = volume->frame, .is_straight = true};
    solid.rings.items = NEW(arena, Ring, volume->islands.count + 1);
    solid.rings.items[solid.rings.count++] = prism_ring(arena, &volume->contour, span);
    solid.box = solid.rings.items[0].box;
    double area = fabs(contour_area(&volume->contour));
    for (Index i = 0; i < volume->islands.count; i++) {
        solid.rings.items[solid.rings.count++] = prism_ring(arena, &volume->islands.items[i], span);
        area -= fabs(contour_area(&volume->islands.items[i]));
    }
    if (solid.rings.count > FEW_RINGS) {
        Box *boxes = NEW(arena, Box, solid.rings.count);
        for (Index i = 0; i < solid.rings.count; i++)
            boxes[i] = solid.rings.items[i].box;
        solid.ring_tree = box_tree_build(arena, boxes, solid.rings.count);
    }
    solid.volume = max2(area, 0) * max2(interval_length(span), 0);
    return solid;
}

Solid solid_of_stock(Arena *arena, const Stock *stock)
{
    bool is_block = stock->shape == STOCK_BLOCK;
    Volume volume = {.shape = VOLUME_PRISM, .frame = stock->frame};
    volume.contour =
        is_block ? outline_rectangle(arena, (Interval){0, stock->length}, (Interval){0, stock->width}, true)
                 : outline_circle(arena, (Vec2){0, 0}, stock->diameter / 2);
    Solid solid = solid_of_volume(arena, &volume, (Interval){0, is_block ? stock->height : stock->length});
    solid.is_block = is_block;
    return solid;
}

static double reach_along(Vec3 axis, const Frame *from, Vec3 half)
{
    Vec3 local = frame_local_direction(from, axis);
    return fabs(local.x) * half.x + fabs(local.y) * half.y + fabs(local.z) * half.z;
}

Box box_in_frame(Box box, const Frame *from, const Frame *to)
{
    Vec3 centre = frame_local_point(to, frame_point(from, vec3_lerp(box.low, box.high, 0.5)));
    Vec3 half = vec3_scale(box_size(box), 0.5);
    Vec3 reach = {reach_along(to->x, from, half), reach_along(to->y, from, half),
                  reach_along(to->z, from, half)};
    return (Box){vec3_sub(centre, reach), vec3_add(centre, reach)};
}

/* Where start + t slope lies within `bounds`. */
static inline Interval between(double start, double slope, Interval bounds)
{
    if (fabs(slope) < LEVEL)
        return start >= bounds.low && start < bounds.high ? WHOLE_SPAN : EMPTY_SPAN;
    double low = (bounds.low - start) / slope, high = (bounds.high - start) / slope;
    return (Interval){min2(low, high), max2(low, high)};
}

static Interval within_box(const Box *box, Vec3 origin, Vec3 direction)
{
    Interval x = between(origin.x, direction.x, (Interval){box->low.x, box->high.x});
    Interval y = between(origin.y, direction.y, (Interval){box->low.y, box->high.y});
    return interval_common(interval_common(x, y),
                           between(origin.z, direction.z, (Interval){box->low.z, box->high.z}));
}

static void toggle(Caster *caster, Interval range)
{
    if (range.low < range.high) {
        PUSH(caster->arena, caster->toggles, range.low);
        PUSH(caster->arena, caster->toggles, range.high);
    }
}

/* Toggles the part of `range` where a t t + 2 b t + c is negative. */
static void toggle_quadric(Caster *caster, Interval range, double a, double b, double c)
{
    double square = b * b - a * c;
    if (fabs(a) < LEVEL) {
        toggle(caster, interval_common(range, between(c, 2 * b, (Interval){-HUGE_VAL, 0})));
        return;
    }
    if (a < 0)
        toggle(caster, range);
    if (square > 0) {
        double middle = -b / a, half = sqrt(square) / fabs(a);
        toggle(caster, interval_common(range, (Interval){middle - half, middle + half}));
    }
}

/* A ring is the polygon of its chords, toggled by the bulge of each arc. That needs no care at vertices. */
static void cross_piece(Caster *caster, const Piece *piece, Vec2 from, Vec2 along, double square)
{
    Vec2 start = vec2_sub(piece->start, from), end = vec2_sub(piece->end, from);
    double left_start = vec2_cross(along, start), left_end = vec2_cross(along, end);
    if ((left_start > 0) != (left_end > 0))
        PUSH(caster->arena, caster->toggles,
             vec2_dot(vec2_lerp(start, end, left_start / (left_start - left_end)), along) / square);
    if (piece->radius == 0)
        return;
    Vec2 offset = vec2_sub(from, piece->centre);
    double aside = vec2_cross(along, offset);
    if (aside * aside >= square * piece->radius * piece->radius)
        return;
    Vec2 outward = vec2_scale(vec2_left(vec2_sub(start, end)), piece->radius);
    Interval beyond = between(-vec2_dot(start, outward), vec2_dot(along, outward), (Interval){0, HUGE_VAL});
    toggle_quadric(caster, beyond, square, vec2_dot(offset, along),
                   vec2_dot(offset, offset) - piece->radius * piece->radius);
}

static void cross_ring(Caster *caster, const Ring *ring, Vec2 from, Vec2 along)
{
    double square = vec2_dot(along, along);
    Vec2 widths = {fabs(along.y), fabs(along.x)};
    for (Index i = 0; i < ring->bundles.count;) {
        const Bundle *bundle = &ring->bundles.items[i++];
        if (fabs(vec2_cross(along, vec2_sub(bundle->centre, from))) > vec2_dot(widths, bundle->half))
            i = bundle->next;
        else
            for (Index k = bundle->first; k < bundle->end; k++)
                cross_piece(caster, &ring->pieces.items[k], from, along, square);
    }
}

/* A solid of revolution is toggled by the frustum between each piece and the axis. */
static void cross_frustums(Caster *caster, const Ring *ring, Vec3 origin, Vec3 direction, Interval range)
{
    for (Index i = 0; i < ring->pieces.count; i++) {
        Vec2 a = ring->pieces.items[i].start, b = ring->pieces.items[i].end;
        Interval slab = interval_common(
            range, between(origin.z, direction.z, (Interval){min2(a.x, b.x), max2(a.x, b.x)}));
        if (slab.low >= slab.high)
            continue;
        double slope = (b.y - a.y) / (b.x - a.x);
        double radius = a.y + slope * (origin.z - a.x), growth = slope * direction.z;
        toggle_quadric(caster, slab, direction.x * direction.x + direction.y * direction.y - growth * growth,
                       origin.x * direction.x + origin.y * direction.y - radius * growth,
                       origin.x * origin.x + origin.y * origin.y - radius * radius);
    }
}

/* Shell's sort: the lists are nearly always short. */
static void sort_values(double *values, Index count)
{
    for (Index gap = count / 8 + 1;; gap = gap / 3 + (gap > 1)) {
        for (Index i = gap; i < count; i++) {
            double value = values[i];
            Index k = i;
            for (; k >= gap && values[k - gap] > value; k -= gap)
                values[k] = values[k - gap];
            values[k] = value;
        }
        if (gap == 1)
            return;
    }
}

void solid_rings_near(Caster *caster, const Solid *solid, Box box)
{
    caster->rings.count = 0;
    if (solid->rings.count > FEW_RINGS)
        box_tree_find(caster->arena, &solid->ring_tree, box, 0, &caster->rings);
    for (Index i = 0; solid->rings.count <= FEW_RINGS && i < solid->rings.count; i++)
        if (box_overlaps(solid->rings.items[i].box, box, 0))
            PUSH(caster->arena, caster->rings, i);
}

static void cross_rings(Caster *caster, const Solid *solid, Vec3 origin, Vec3 direction, Interval range,
                        Vec2 along)
{
    Vec2 from = {origin.x, origin.y};
    if (solid->rings.count == 1) {
        cross_ring(caster, solid->rings.items, from, along);
        return;
    }
    Vec3 entry = vec3_add_scaled(origin, direction, range.low);
    solid_rings_near(caster, solid,
                     box_add((Box){entry, entry}, vec3_add_scaled(origin, direction, range.high)));
    for (Index i = 0; i < caster->rings.count; i++)
        cross_ring(caster, &solid->rings.items[caster->rings.items[i]], from, along);
}

void solid_cast(Caster *caster, const Solid *solid, Vec3 origin, Vec3 direction, Interval wanted,
                IntervalArray *inside)
{
    origin = frame_local_point(&solid->frame, origin);
    direction = frame_local_direction(&solid->frame, direction);
    Interval range = interval_common(wanted, within_box(&solid->box, origin, direction));
    if (range.low >= range.high)
        return;
    caster->toggles.count = 0;
    Vec2 along = {direction.x, direction.y};
    /* A line along a prism is inside where any other line through its foot is. */
    bool is_axial = !solid->is_revolved && vec2_length(along) < GRAPH_ANGLE;
    if (solid->is_block)
        toggle(caster, range);
    else if (solid->is_revolved)
        cross_frustums(caster, solid->rings.items, origin, direction, range);
    else
        cross_rings(caster, solid, origin, direction, range, is_axial ? SLANT : along);
    double *toggles = caster->toggles.items;
    sort_values(toggles, caster->toggles.count);
    for (Index i = 0; i + 1 < caster->toggles.count; i += 2) {
        Interval part = interval_common(range, (Interval){toggles[i], toggles[i + 1]});
        if (is_axial && !solid->is_block)
            part = toggles[i] <= NUDGE && toggles[i + 1] > NUDGE ? range : EMPTY_SPAN;
        if (part.low < part.high)
            PUSH(caster->arena, *inside, part);
    }
}

static bool piece_is_near(const Piece *piece, const Box *box, double margin)
{
    Vec2 half = {(box->high.x - box->low.x) / 2 - margin, (box->high.y - box->low.y) / 2 - margin};
    Vec2 middle = {(box->high.x + box->low.x) / 2, (box->high.y + box->low.y) / 2};
    Vec2 start = vec2_sub(piece->start, middle), end = vec2_sub(piece->end, middle),
         chord = vec2_sub(end, start);
    double bulge = 0;
    if (piece->radius != 0) {
        Vec2 offset = {fabs(piece->centre.x - middle.x), fabs(piece->centre.y - middle.y)};
        Vec2 nearest = {max2(offset.x - half.x, 0), max2(offset.y - half.y, 0)};
        if (vec2_length(nearest) > fabs(piece->radius) ||
            vec2_length(vec2_add(offset, half)) < fabs(piece->radius))
            return false;
        bulge = vec2_length(chord) / 2;
    } else if (fabs(vec2_cross(chord, start)) > fabs(chord.y) * half.x + fabs(chord.x) * half.y) {
        return false;
    }
    return min2(start.x, end.x) - bulge < half.x && max2(start.x, end.x) + bulge > -half.x &&
           min2(start.y, end.y) - bulge < half.y && max2(start.y, end.y) + bulge > -half.y;
}

static bool ring_is_near(const Ring *ring, const Box *box, double margin)
{
    for (Index i = 0; i < ring->bundles.count;) {
        const Bundle *bundle = &ring->bundles.items[i++];
        if (max2(max2(box->low.x - bundle->centre.x, bundle->centre.x - box->high.x) - bundle->half.x,
                 max2(box->low.y - bundle->centre.y, bundle->centre.y - box->high.y) - bundle->half.y) > 0) {
            i = bundle->next;
            continue;
        }
        for (Index k = bundle->first; k < bundle->end; k++)
            if (piece_is_near(&ring->pieces.items[k], box, margin))
                return true;
    }
    return false;
}

Cover solid_cover(Caster *caster, const Solid *solid, Box box, double margin)
{
    if (!box_overlaps(solid->box, box, -margin))
        return COVER_NONE;
    if (solid->is_revolved)
        return COVER_SOME;
    Vec2 middle = {(box.high.x + box.low.x) / 2, (box.high.y + box.low.y) / 2};
    caster->toggles.count = 0;
    solid_rings_near(caster, solid, box);
    for (Index i = 0; i < caster->rings.count; i++) {
        const Ring *ring = &solid->rings.items[caster->rings.items[i]];
        if (ring_is_near(ring, &box, margin))
            return COVER_SOME;
        cross_ring(caster, ring, middle, SLANT);
    }
    bool is_inside = false;
    for (Index i = 0; i < caster->toggles.count; i++)
        is_inside ^= caster->toggles.items[i] > NUDGE;
    return is_inside ? COVER_SLAB : COVER_NONE;
}

Interval solid_slab(const Solid *solid, Vec3 origin, Vec3 direction)
{
    return between(height_in(&solid->frame, origin), vec3_dot(direction, solid->frame.z),
                   (Interval){solid->box.low.z, solid->box.high.z});
}

double length_uncovered(const IntervalArray *ranges, IntervalArray *covers)
{
    for (Index i = 1; i < covers->count; i++) {
        Interval cover = covers->items[i];
        Index k = i;
        for (; k > 0 && covers->items[k - 1].low > cover.low; k--)
            covers->items[k] = covers->items[k - 1];
        covers->items[k] = cover;
    }
    double length = 0;
    for (Index i = 0; i < ranges->count; i++) {
        Interval rest = ranges->items[i];
        for (Index k = 0; k < covers->count && covers->items[k].low < rest.high; k++) {
            length += max2(covers->items[k].low - rest.low, 0);
            rest.low = clamp(covers->items[k].high, rest.low, rest.high);
        }
        length += interval_length(rest);
    }
    return length;
}
