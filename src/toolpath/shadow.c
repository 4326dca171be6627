/* The edges of the roofs that do not cancel bound the shadow, wherever they wind about a point. GEOS splits
 * them where they cross, and merges the covered cells. */
#include "toolpath/shadow.h"

#include <string.h>

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "base/map.h"
#include "toolpath/fit.h"

/* Two meshes of one curved wall leave slivers between them. No tool fits one, so they count as covered. */
static const double SLIVER_WIDTH = 0.003;
static const double NARROWEST_HOLE = 0.05;
/* Points are rounded to this, so that the top and the foot of a wall fall together. */
static const double SNAP = 0x1p-22;

/* ---- Edges that do not cancel ---- */

typedef struct {
    Index from, to;
    int count; /* how many times more it runs forward than backward */
    Index next_out;
} Link;

typedef struct {
    Arena *arena;
    Map point_numbers, link_numbers;
    Vec2Array points;
    ARRAY(Link) links;
} Boundary;

static Index point_number(Boundary *boundary, Vec2 point)
{
    /* Adding 0 makes -0 into 0. */
    point = (Vec2){rint(point.x / SNAP) * SNAP + 0.0, rint(point.y / SNAP) * SNAP + 0.0};
    uint64_t bits[2];
    memcpy(bits, &point, sizeof bits);
    Index *number =
        map_slot(boundary->arena, &boundary->point_numbers, hash_mix(hash_mix(0, bits[0]), bits[1]));
    if (*number == NO_INDEX)
        *number = PUSH(boundary->arena, boundary->points, point);
    return *number;
}

static void add_link(Boundary *boundary, Index from, Index to)
{
    if (from == to)
        return;
    uint64_t key = from < to ? (uint64_t)from << 32 | to : (uint64_t)to << 32 | from;
    Index *number = map_slot(boundary->arena, &boundary->link_numbers, key);
    if (*number == NO_INDEX)
        *number = PUSH(boundary->arena, boundary->links, (Link){from, to, 0, NO_INDEX});
    Link *link = &boundary->links.items[*number];
    link->count += link->from == from ? 1 : -1;
}

/* The ring runs clockwise about what it covers. */
static void add_ring(Boundary *boundary, const Vec2 *points, Index count)
{
    Index from = point_number(boundary, points[count - 1]);
    for (Index i = 0; i < count; i++) {
        Index to = point_number(boundary, points[i]);
        add_link(boundary, from, to);
        from = to;
    }
}

/* The same bits whichever way the edge runs, so that two triangles' edges cancel. */
static Vec2 crossing(Vec3 a, Vec3 b, double level)
{
    Vec3 lower = a.z < b.z ? a : b, upper = a.z < b.z ? b : a;
    return xy_of(vec3_lerp(lower, upper, (level - lower.z) / (upper.z - lower.z)));
}

static bool add_roof(Boundary *boundary, const Roof *roof, double low, double high)
{
    const Vec3 *corners = roof->corners;
    if (max2(corners[0].z, max2(corners[1].z, corners[2].z)) <= low ||
        min2(corners[0].z, min2(corners[1].z, corners[2].z)) > high)
        return false;
    Vec2 ring[9];
    Index count = 0;
    for (int i = 3; i-- > 0;) {
        Vec3 a = roof->corners[i], b = roof->corners[(i + 2) % 3];
        if (a.z > low && a.z <= high)
            ring[count++] = xy_of(a);
        const double levels[] = {a.z < b.z ? low : high, a.z < b.z ? high : low};
        for (int k = 0; k < 2; k++)
            if ((a.z > levels[k]) != (b.z > levels[k]))
                ring[count++] = crossing(a, b, levels[k]);
    }
    if (count > 0)
        add_ring(boundary, ring, count);
    return count > 0;
}

static void drop_cancelled_links(Boundary *boundary)
{
    Index kept = 0;
    for (Index i = 0; i < boundary->links.count; i++) {
        Link link = boundary->links.items[i];
        if (link.count != 0)
            boundary->links.items[kept++] =
                link.count > 0 ? link : (Link){link.to, link.from, -link.count, NO_INDEX};
    }
    boundary->links.count = kept;
}

/* Polylines that use each link once. */
static Shadow chain_links(Boundary *boundary)
{
    Link *links = boundary->links.items;
    Index *first_out = arena_alloc_unzeroed(boundary->arena, boundary->points.count, sizeof(Index));
    memset(first_out, 0xFF, boundary->points.count * sizeof(Index));
    for (Index i = 0; i < boundary->links.count; i++) {
        links[i].next_out = first_out[links[i].from];
        first_out[links[i].from] = i;
    }
    Shadow chains = {0};
    for (Index start = 0; start < boundary->points.count; start++)
        while (first_out[start] != NO_INDEX) {
            Vec2Array chain = {0};
            PUSH(boundary->arena, chain, boundary->points.items[start]);
            for (Index at = start; first_out[at] != NO_INDEX;) {
                const Link *link = &links[first_out[at]];
                first_out[at] = link->next_out;
                at = link->to;
                PUSH(boundary->arena, chain, boundary->points.items[at]);
            }
            PUSH(boundary->arena, chains, chain);
        }
    return chains;
}

typedef struct {
    const Boundary *boundary;
    Vec2 point;
    int winding;
} Ray;

static double count_crossing(Index item, double reach, void *user)
{
    Ray *ray = user;
    const Link *link = &ray->boundary->links.items[item];
    Vec2 a = vec2_sub(ray->boundary->points.items[link->from], ray->point);
    Vec2 b = vec2_sub(ray->boundary->points.items[link->to], ray->point);
    if ((a.y > 0) != (b.y > 0) && (vec2_cross(a, b) > 0) == (b.y > 0))
        ray->winding += b.y > 0 ? -link->count : link->count;
    return reach;
}

static BoxTree link_tree(const Boundary *boundary)
{
    Box *boxes = NEW(boundary->arena, Box, boundary->links.count);
    for (Index i = 0; i < boundary->links.count; i++) {
        const Link *link = &boundary->links.items[i];
        boxes[i] = box_add(box_add(EMPTY_BOX, at_level(boundary->points.items[link->from], 0)),
                           at_level(boundary->points.items[link->to], 0));
    }
    return box_tree_build(boundary->arena, boxes, boundary->links.count);
}

/* ---- GEOS ---- */

typedef ARRAY(GEOSGeometry *) GeometryArray;

/* Everything that GEOS has allocated is in `loose` or `results`, so a failure can free it. */
typedef struct {
    Arena *arena;
    GEOSContextHandle_t handle;
    GeometryArray loose;
    GEOSGeometry *results[5];
    Index result_count;
} Geos;

static void release_geos(void *resource)
{
    Geos *geos = resource;
    if (!geos->handle)
        return;
    for (Index i = 0; i < geos->loose.count; i++)
        GEOSGeom_destroy_r(geos->handle, geos->loose.items[i]);
    for (Index i = 0; i < geos->result_count; i++)
        GEOSGeom_destroy_r(geos->handle, geos->results[i]);
    GEOS_finish_r(geos->handle);
}

static GEOSGeometry *checked(const Geos *geos, GEOSGeometry *geometry)
{
    if (!geometry)
        job_fail(arena_job(geos->arena), 0,
                 "cannot work out the part's outline from above; run stepcheck to find faults in its shape");
    return geometry;
}

static const GEOSGeometry *keep_result(Geos *geos, GEOSGeometry *geometry)
{
    GEOSGeometry *result = checked(geos, geometry);
    return geos->results[geos->result_count++] = result;
}

static void add_loose(Geos *geos, GEOSGeometry *geometry)
{
    GEOSGeometry *loose = checked(geos, geometry);
    geos->loose.items[geos->loose.count++] = loose;
}

static const GEOSGeometry *collect_loose(Geos *geos, int type)
{
    Index count = geos->loose.count;
    geos->loose.count = 0;
    return keep_result(geos, GEOSGeom_createCollection_r(geos->handle, type, geos->loose.items, count));
}

static const GEOSGeometry *cells_between(Geos *geos, const Shadow *chains)
{
    RESERVE(geos->arena, geos->loose, chains->count);
    for (Index i = 0; i < chains->count; i++) {
        const Vec2Array *chain = &chains->items[i];
        GEOSCoordSequence *points =
            GEOSCoordSeq_copyFromBuffer_r(geos->handle, (const double *)chain->items, chain->count, 0, 0);
        add_loose(geos, points ? GEOSGeom_createLineString_r(geos->handle, points) : NULL);
    }
    const GEOSGeometry *lines = collect_loose(geos, GEOS_MULTILINESTRING);
    const GEOSGeometry *noded = keep_result(geos, GEOSUnaryUnion_r(geos->handle, lines));
    return keep_result(geos, GEOSPolygonize_r(geos->handle, &noded, 1));
}

static bool cell_is_covered(const Geos *geos, const GEOSGeometry *cell, const Boundary *boundary,
                            const BoxTree *links)
{
    double area = 0, perimeter = 0;
    GEOSArea_r(geos->handle, cell, &area);
    GEOSLength_r(geos->handle, cell, &perimeter);
    if (2 * area < SLIVER_WIDTH * perimeter)
        return true;
    Ray ray = {.boundary = boundary};
    GEOSGeometry *inside = checked(geos, GEOSPointOnSurface_r(geos->handle, cell));
    GEOSGeomGetX_r(geos->handle, inside, &ray.point.x);
    GEOSGeomGetY_r(geos->handle, inside, &ray.point.y);
    GEOSGeom_destroy_r(geos->handle, inside);
    box_tree_visit(links, (Box){at_level(ray.point, 0), {HUGE_VAL, ray.point.y, 0}}, 0, count_crossing, &ray);
    return ray.winding != 0;
}

static const GEOSGeometry *merge_covered(Geos *geos, const GEOSGeometry *cells, const Boundary *boundary)
{
    BoxTree links = link_tree(boundary);
    int count = GEOSGetNumGeometries_r(geos->handle, cells);
    RESERVE(geos->arena, geos->loose, (Index)count + 1);
    for (int i = 0; i < count; i++) {
        const GEOSGeometry *cell = GEOSGetGeometryN_r(geos->handle, cells, i);
        if (cell_is_covered(geos, cell, boundary, &links))
            add_loose(geos, GEOSGeom_clone_r(geos->handle, cell));
    }
    const GEOSGeometry *covered = collect_loose(geos, GEOS_MULTIPOLYGON);
    GEOSGeometry *merged = GEOSCoverageUnion_r(geos->handle, covered);
    return keep_result(geos, merged ? merged : GEOSUnaryUnion_r(geos->handle, covered));
}

static void read_ring(Arena *arena, const Geos *geos, const GEOSGeometry *ring, bool is_hole, Shadow *shadow)
{
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos->handle, ring);
    unsigned count = 0;
    if (!sequence || !GEOSCoordSeq_getSize_r(geos->handle, sequence, &count) || count < 4)
        return;
    Vec2 *points = NEW(arena, Vec2, count);
    GEOSCoordSeq_copyToBuffer_r(geos->handle, sequence, (double *)points, 0, 0);
    double twice_area = 0, perimeter = 0;
    for (unsigned i = 1; i < count; i++) {
        twice_area += vec2_cross(vec2_sub(points[i - 1], points[0]), vec2_sub(points[i], points[0]));
        perimeter += vec2_distance(points[i - 1], points[i]);
    }
    if (is_hole && fabs(twice_area) < NARROWEST_HOLE * perimeter)
        return;
    for (unsigned i = 0; (twice_area > 0) != is_hole && i < count / 2; i++) {
        Vec2 swapped = points[i];
        points[i] = points[count - 1 - i];
        points[count - 1 - i] = swapped;
    }
    PUSH(arena, *shadow, (Vec2Array){points, count - 1, count});
}

static Shadow read_rings(Arena *arena, const Geos *geos, const GEOSGeometry *polygons)
{
    Shadow shadow = {0};
    for (int i = 0; i < GEOSGetNumGeometries_r(geos->handle, polygons); i++) {
        const GEOSGeometry *polygon = GEOSGetGeometryN_r(geos->handle, polygons, i);
        if (GEOSGeomTypeId_r(geos->handle, polygon) != GEOS_POLYGON)
            continue;
        read_ring(arena, geos, GEOSGetExteriorRing_r(geos->handle, polygon), false, &shadow);
        for (int k = 0; k < GEOSGetNumInteriorRings_r(geos->handle, polygon); k++)
            read_ring(arena, geos, GEOSGetInteriorRingN_r(geos->handle, polygon, k), true, &shadow);
    }
    return shadow;
}

static Shadow covered_region(Arena *arena, Boundary *boundary)
{
    Job *job = arena_job(arena);
    Shadow chains = chain_links(boundary);
    Geos *geos = NEW(boundary->arena, Geos, 1);
    geos->arena = boundary->arena;
    job_defer(job, release_geos, geos);
    geos->handle = GEOS_init_r();
    if (!geos->handle)
        job_fail_memory(job);
    Shadow region = read_rings(arena, geos, merge_covered(geos, cells_between(geos, &chains), boundary));
    job_release(job, geos);
    return region;
}

bool shadow_deepen(Arena *arena, Shadow *shadow, const RoofArray *roofs, double low, double high)
{
    Boundary boundary = {.arena = arena_open(arena_job(arena))};
    bool grows = false;
    for (Index i = 0; i < roofs->count; i++)
        grows |= add_roof(&boundary, &roofs->items[i], low, high);
    if (grows) {
        for (Index i = 0; i < shadow->count; i++)
            add_ring(&boundary, shadow->items[i].items, shadow->items[i].count);
        drop_cancelled_links(&boundary);
        if (boundary.links.count > 0)
            *shadow = covered_region(arena, &boundary);
    }
    arena_close(boundary.arena);
    return grows;
}

Outline shadow_outline(Arena *arena, const Shadow *shadow, double tolerance)
{
    PathArray rings = {0};
    for (Index i = 0; i < shadow->count; i++) {
        Path ring = {0};
        fit_ring(arena, shadow->items[i].items, shadow->items[i].count, tolerance, 1.5 * tolerance, &ring);
        if (ring.count > 1)
            PUSH(arena, rings, ring);
    }
    Outline outline = outline_make(arena, rings);
    outline.encloses = true;
    return outline;
}
