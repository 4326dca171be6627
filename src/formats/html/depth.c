#include "formats/html/depth.h"

#include "base/job.h"

/* In pixels: more than a mesh's edge sinks below the chords of its own faces. */
static const double DEPTH_SLACK = 0.75;

/* How often the facets may cover the picture. Copies of a part in one place would take hours. */
enum { OVERLAP_LIMIT = 1000 };

typedef void PixelWork(void *user, Index facet, size_t pixel, double depth);

static double edge_side(Vec3 a, Vec3 b, double x, double y)
{
    return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

static void for_each_pixel(const DepthMap *map, Index facet, PixelWork *work, void *user)
{
    const Vec3 *p = map->facets->items[facet].corners;
    double area = edge_side(p[0], p[1], p[2].x, p[2].y);
    if (area == 0)
        return;
    double top = max2(ceil(min2(p[0].y, min2(p[1].y, p[2].y))), 0);
    double bottom = min2(max2(p[0].y, max2(p[1].y, p[2].y)), map->height - 1);
    for (int y = (int)top; y <= bottom; y++) {
        double left = HUGE_VAL, right = -HUGE_VAL;
        for (int i = 0; i < 3; i++) {
            Vec3 a = p[i], b = p[(i + 1) % 3];
            if (a.y == b.y || y < min2(a.y, b.y) || y > max2(a.y, b.y))
                continue;
            double x = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
            left = min2(left, x);
            right = max2(right, x);
        }
        for (int x = (int)ceil(clamp(left, 0, map->width)); x <= min2(right, map->width - 1); x++) {
            double depth = edge_side(p[1], p[2], x, y) * p[0].z + edge_side(p[2], p[0], x, y) * p[1].z +
                           edge_side(p[0], p[1], x, y) * p[2].z;
            work(user, facet, (size_t)y * (size_t)map->width + (size_t)x, depth / area);
        }
    }
}

static void keep_nearest(void *user, Index facet, size_t pixel, double depth)
{
    DepthMap *map = user;
    if (map->nearest[pixel] == NO_INDEX || depth > map->depths[pixel]) {
        map->nearest[pixel] = facet;
        map->depths[pixel] = (float)depth;
    }
}

DepthMap depth_map_make(Arena *arena, const FacetArray *facets, int width, int height)
{
    size_t pixels = (size_t)width * (size_t)height;
    double area = 0;
    for (Index i = 0; i < facets->count; i++) {
        const Vec3 *p = facets->items[i].corners;
        area += fabs(edge_side(p[0], p[1], p[2].x, p[2].y)) / 2;
    }
    if (area > OVERLAP_LIMIT * (double)pixels)
        job_fail(arena_job(arena), 0,
                 "the faces cover the picture more than the limit of %d times; choose a part with --part",
                 OVERLAP_LIMIT);
    DepthMap map = {facets, width, height, NEW(arena, Index, pixels), NEW(arena, float, pixels)};
    for (size_t i = 0; i < pixels; i++)
        map.nearest[i] = NO_INDEX;
    for (Index i = 0; i < facets->count; i++)
        for_each_pixel(&map, i, keep_nearest, &map);
    return map;
}

bool depth_map_shows(const DepthMap *map, Vec3 point)
{
    for (int corner = 0; corner < 4; corner++) {
        int x = (int)floor(point.x) + corner % 2, y = (int)floor(point.y) + corner / 2;
        if (x < 0 || y < 0 || x >= map->width || y >= map->height)
            return true;
        size_t pixel = (size_t)y * (size_t)map->width + (size_t)x;
        if (map->nearest[pixel] == NO_INDEX || point.z + 2 * DEPTH_SLACK >= map->depths[pixel])
            return true;
    }
    return false;
}

typedef struct {
    Arena *arena;
    const DepthMap *map;
    IndexArray *covers;  /* by facet: the facets that lie over it */
    Index *waits;        /* by facet: how many must be painted before it */
    Index *last_covered; /* by facet: so that each pair is noted once */
} Overlaps;

static void note_overlap(void *user, Index facet, size_t pixel, double depth)
{
    const Overlaps *overlaps = user;
    Index over = overlaps->map->nearest[pixel];
    if (over == facet || depth + DEPTH_SLACK > overlaps->map->depths[pixel] ||
        overlaps->last_covered[over] == facet + 1)
        return;
    overlaps->last_covered[over] = facet + 1;
    PUSH(overlaps->arena, overlaps->covers[facet], over);
    overlaps->waits[over]++;
}

/* A sliver may hold no pixel's centre where it passes behind another facet, yet its outline is painted. */
static void note_outline_overlaps(Overlaps *overlaps, Index facet)
{
    const DepthMap *map = overlaps->map;
    const Vec3 *corners = map->facets->items[facet].corners;
    for (int i = 0; i < 3; i++) {
        Vec3 from = corners[i], to = corners[(i + 1) % 3];
        int steps = (int)ceil(hypot(to.x - from.x, to.y - from.y));
        for (int step = 1; step < steps; step++) {
            Vec3 at = vec3_lerp(from, to, (double)step / steps);
            size_t pixel = (size_t)lround(at.y) * (size_t)map->width + (size_t)lround(at.x);
            if (!depth_map_shows(map, at))
                note_overlap(overlaps, facet, pixel, at.z);
        }
    }
}

static bool *find_shown(Arena *arena, const DepthMap *map)
{
    bool *shows = NEW(arena, bool, map->facets->count);
    for (size_t i = 0; i < (size_t)map->width * (size_t)map->height; i++)
        if (map->nearest[i] != NO_INDEX)
            shows[map->nearest[i]] = true;
    return shows;
}

IndexArray depth_map_paint_order(Arena *arena, const DepthMap *map)
{
    Index count = map->facets->count;
    Overlaps overlaps = {arena, map, NEW(arena, IndexArray, count), NEW(arena, Index, count),
                         NEW(arena, Index, count)};
    bool *is_due = find_shown(arena, map);
    for (Index i = 0; i < count; i++)
        if (is_due[i]) {
            for_each_pixel(map, i, note_overlap, &overlaps);
            note_outline_overlaps(&overlaps, i);
        }

    IndexArray order = {0};
    Index released = 0;
    /* Facets that cover each other in a ring have no right order; the second round takes them as they come.
     */
    for (int round = 0; round < 2; round++)
        for (Index i = 0; i < count; i++) {
            if (!is_due[i] || (round == 0 && overlaps.waits[i]))
                continue;
            is_due[i] = false;
            PUSH(arena, order, i);
            for (; released < order.count; released++) {
                const IndexArray *covers = &overlaps.covers[order.items[released]];
                for (Index k = 0; k < covers->count; k++) {
                    Index over = covers->items[k];
                    /* One that is still ahead waits its turn, which keeps a face's facets together. */
                    if (--overlaps.waits[over] == 0 && is_due[over] && (round > 0 || over < i)) {
                        is_due[over] = false;
                        PUSH(arena, order, over);
                    }
                }
            }
        }
    return order;
}
