#include "model/brep/index.h"

#include "geom/tolerance.h"
#include "model/brep/ray.h"
#include "model/brep/trim.h"

enum { POLE_NORMALS = 8 };

/* A ray that meets a face at a smaller sine than this lies in it. */
#define GRAZING_SINE 1e-6
/* A hit tells inside from outside beyond doubt if it is steeper than this sine, and clear of the edges. */
#define CLEAR_SINE 0.02

typedef struct {
    BoxTree tree;
    const double *margins; /* how far the surface may lie from each cell's points */
} Cells;

struct BrepIndex {
    const Brep *brep;
    BoxTree faces;
    const Cells *cells; /* by face: over its grid, if it has one */
};

/* The true surface bulges past its nine points by a small part of their own bulge. */
static Box cell_box(const Grid *grid, Index i, Index j, double tolerance, double *margin)
{
    const Vec3 *corner = grid->points + i * grid->v_count + j;
    Index row = grid->v_count;
    Box box = EMPTY_BOX;
    double bulge = 0;
    for (Index k = 0; k < 3; k++) {
        const Vec3 *along_v = corner + k * row, *along_u = corner + k;
        box = box_add(box_add(box_add(box, along_v[0]), along_v[1]), along_v[2]);
        bulge = max2(bulge, vec3_squared_distance(along_v[1], vec3_lerp(along_v[0], along_v[2], 0.5)));
        bulge =
            max2(bulge, vec3_squared_distance(along_u[row], vec3_lerp(along_u[0], along_u[2 * row], 0.5)));
    }
    *margin = tolerance + sqrt(bulge) / 2 + 0.02 * vec3_length(box_size(box));
    return box_grow(box, *margin);
}

/* The box of a slanting cell is mostly air. Seen along the ray, the cell's own sides bound it better. */
static bool passes_by(Ray ray, const Grid *grid, Index i, Index j, double margin)
{
    const Vec3 *corner = grid->points + i * grid->v_count + j;
    Index row = grid->v_count;
    const Vec3 spans[] = {vec3_sub(corner[2 * row + 1], corner[1]), vec3_sub(corner[row + 2], corner[row])};
    for (size_t side = 0; side < COUNT_OF(spans); side++) {
        Vec3 across = vec3_cross(spans[side], ray.direction);
        double low = HUGE_VAL, high = -HUGE_VAL, at = vec3_dot(ray.origin, across);
        for (Index a = 0; a < 3; a++)
            for (Index b = 0; b < 3; b++) {
                double offset = vec3_dot(corner[a * row + b], across);
                low = min2(low, offset);
                high = max2(high, offset);
            }
        if (max2(low - at, at - high) > margin * vec3_length(across))
            return true;
    }
    return false;
}

static Cells index_cells(Arena *arena, const FaceTrim *trim)
{
    const Grid *grid = &trim->grid;
    Index width = grid->v_count / 2, count = grid->u_count / 2 * width;
    Box *boxes = arena_alloc_unzeroed(arena, count, sizeof *boxes);
    double *margins = arena_alloc_unzeroed(arena, count, sizeof *margins);
    for (Index i = 0; i < count; i++)
        boxes[i] = cell_box(grid, 2 * (i / width), 2 * (i % width), trim->tolerance, &margins[i]);
    return (Cells){box_tree_build(arena, boxes, count), margins};
}

const BrepIndex *brep_index_build(Arena *arena, const Brep *brep)
{
    Box *boxes = NEW(arena, Box, brep->faces.count);
    Cells *cells = NEW(arena, Cells, brep->faces.count);
    for (Index i = 0; i < brep->faces.count; i++) {
        const Face *face = &brep->faces.items[i];
        boxes[i] = box_grow(face->box, 3 * face->trim->tolerance + LENGTH_TOLERANCE);
        if (face->trim->grid.u_count)
            cells[i] = index_cells(arena, face->trim);
    }
    BrepIndex index = {brep, box_tree_build(arena, boxes, brep->faces.count), cells};
    return arena_copy(arena, &index, 1, sizeof index);
}

typedef struct {
    const BrepIndex *index;
    Ray ray;
    Interval range; /* finite; it shrinks as nearer hits are found, unless all are wanted */
    Index face;     /* being tried */
    Arena *arena;
    RayHitArray *all; /* NULL if only the first is wanted */
    RayHit first;
    bool is_doubtful; /* the first hit is near an edge, or shallow */
} Cast;

static void try_root(Cast *cast, RayRoot root)
{
    const Face *face = &cast->index->brep->faces.items[cast->face];
    if (!(root.distance >= cast->range.low && root.distance <= cast->range.high))
        return;
    Place place = trim_locate(face->trim, root.uv, trim_margin(face->trim, 0));
    if (place == PLACE_OUTSIDE)
        return;
    Vec3 normal = vec3_scale(surface_normal(face->surface, root.uv), face->reversed ? -1 : 1);
    double sine = vec3_dot(normal, cast->ray.direction);
    if (!(fabs(sine) > GRAZING_SINE))
        return;
    RayHit hit = {cast->face, root.distance, sine < 0,
                  vec3_add_scaled(cast->ray.origin, cast->ray.direction, root.distance), normal};
    if (cast->all) {
        PUSH(cast->arena, *cast->all, hit);
        return;
    }
    cast->first = hit;
    cast->is_doubtful = place == PLACE_NEAR_EDGE || fabs(sine) < CLEAR_SINE;
    cast->range.high = root.distance;
}

static void cast_through(Cast *cast, const BoxTree *tree, BoxVisit *visit)
{
    box_tree_cast(tree, vec3_add_scaled(cast->ray.origin, cast->ray.direction, cast->range.low),
                  cast->ray.direction, interval_length(cast->range), visit, cast);
}

static double try_cell(Index cell, double reach, void *user)
{
    Cast *cast = user;
    const Face *face = &cast->index->brep->faces.items[cast->face];
    const Grid *grid = &face->trim->grid;
    Index width = grid->v_count / 2, i = 2 * (cell / width), j = 2 * (cell % width);
    const Cells *cells = &cast->index->cells[cast->face];
    if (passes_by(cast->ray, grid, i, j, cells->margins[cell]))
        return reach;
    Patch patch = {{grid->u[i], grid->u[i + 2]}, {grid->v[j], grid->v[j + 2]}};
    RayRoot roots[RAY_MOST_ROOTS];
    int count = ray_meet_cell(cast->ray, face->surface, &patch, cells->tree.boxes[cell], roots);
    for (int k = 0; k < count; k++)
        try_root(cast, roots[k]);
    return min2(reach, interval_length(cast->range));
}

/* At a pole the surface's equation has a double root, or its parameters fail. A ray passes through there if
 * the normals all round lean the same way to it. */
static void try_pole(Cast *cast, const Face *face, const Arc *arc)
{
    Vec2 middle = arc_point(arc, 0.5);
    Vec3 arm = vec3_sub(surface_point(face->surface, middle), cast->ray.origin);
    if (vec3_length(vec3_reject(arm, cast->ray.direction)) > face->trim->tolerance + LENGTH_TOLERANCE)
        return;
    int leanings = 0;
    for (int i = 0; i < POLE_NORMALS; i++)
        leanings += vec3_dot(surface_normal(face->surface, arc_point(arc, (i + 0.5) / POLE_NORMALS)),
                             cast->ray.direction) > 0;
    if (leanings == 0 || leanings == POLE_NORMALS)
        try_root(cast, (RayRoot){vec3_dot(arm, cast->ray.direction), middle});
}

static double try_face(Index face, double reach, void *user)
{
    Cast *cast = user;
    const Face *stated = &cast->index->brep->faces.items[face];
    const Surface *surface = stated->surface;
    cast->face = face;
    for (Index i = 0; stated->trim->has_pole && i < stated->trim->arc_count; i++)
        if (stated->trim->arcs[i].kind == ARC_POLE)
            try_pole(cast, stated, &stated->trim->arcs[i]);
    if (surface_is_analytic(surface)) {
        Interval range = surface->kind == SURFACE_PLANE ? cast->range
                                                        : ray_clip(cast->ray, cast->index->faces.boxes[face]);
        RayRoot roots[RAY_MOST_ROOTS];
        int count = ray_meet_analytic(cast->ray, surface, range, roots);
        for (int i = 0; i < count; i++)
            try_root(cast, roots[i]);
    } else {
        cast_through(cast, &cast->index->cells[face].tree, try_cell);
    }
    return min2(reach, interval_length(cast->range));
}

static void cast_ray(Cast *cast, Interval range)
{
    cast->first.face = NO_INDEX;
    if (cast->index->faces.node_count == 0)
        return;
    Interval within = ray_clip(cast->ray, cast->index->faces.nodes[0].box);
    cast->range = (Interval){max2(range.low, within.low), min2(range.high, within.high)};
    if (interval_length(cast->range) >= 0 && interval_length(cast->range) < HUGE_VAL)
        cast_through(cast, &cast->index->faces, try_face);
}

bool brep_first_hit(const BrepIndex *index, Vec3 origin, Vec3 direction, Interval range, RayHit *hit)
{
    Cast cast = {.index = index, .ray = {origin, direction}};
    cast_ray(&cast, range);
    if (cast.first.face != NO_INDEX)
        *hit = cast.first;
    return cast.first.face != NO_INDEX;
}

static int compare_hits(const void *a, const void *b, void *user)
{
    (void)user;
    const RayHit *first = a, *second = b;
    return (first->distance > second->distance) - (first->distance < second->distance);
}

/* Whether one of the hits kept so far is the same crossing, found again on a neighbouring face or cell. */
static bool is_repeat(const Brep *brep, const RayHit *kept, Index count, const RayHit *hit, Vec3 direction)
{
    for (Index i = count; i-- > 0;) {
        double tolerance =
            brep->faces.items[hit->face].trim->tolerance + brep->faces.items[kept[i].face].trim->tolerance;
        double sine = max2(fabs(vec3_dot(hit->normal, direction)), CLEAR_SINE);
        if (hit->distance - kept[i].distance > (4 * tolerance + LENGTH_TOLERANCE) / sine)
            return false;
        if (kept[i].enters == hit->enters)
            return true;
    }
    return false;
}

void brep_all_hits(Arena *arena, const BrepIndex *index, Vec3 origin, Vec3 direction, Interval range,
                   RayHitArray *hits)
{
    hits->count = 0;
    cast_ray(&(Cast){.index = index, .ray = {origin, direction}, .arena = arena, .all = hits}, range);
    if (hits->count < 2)
        return;
    array_sort(arena_job(arena), hits->items, hits->count, sizeof *hits->items, compare_hits, NULL);
    Index kept = 0;
    for (Index i = 0; i < hits->count; i++)
        if (!is_repeat(index->brep, hits->items, kept, &hits->items[i], direction))
            hits->items[kept++] = hits->items[i];
    hits->count = kept;
}

bool brep_contains(const BrepIndex *index, Vec3 point)
{
    /* Askew, as parts are not. */
    static const Vec3 directions[] = {{0.31, 0.22, 0.93},
                                      {-0.87, 0.41, -0.19},
                                      {0.27, -0.91, -0.33},
                                      {0.71, 0.59, -0.43},
                                      {-0.47, -0.53, 0.67}};
    if (index->faces.node_count == 0 || !(box_squared_distance(index->faces.nodes[0].box, point) == 0))
        return false;
    int votes = 0;
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        Cast cast = {.index = index, .ray = {point, vec3_unit(directions[i])}};
        cast_ray(&cast, (Interval){0, HUGE_VAL});
        bool is_inside = cast.first.face != NO_INDEX && !cast.first.enters;
        if (!cast.is_doubtful)
            return is_inside;
        votes += is_inside ? 1 : -1;
    }
    return votes > 0;
}

typedef struct {
    const Brep *brep;
    Vec3 point;
    Index face;
    FaceSample nearest;
} FaceSearch;

static double try_nearer(Index face, double reach, void *user)
{
    FaceSearch *search = user;
    FaceSample sample = face_nearest(search->brep, face, search->point);
    double distance = vec3_distance(sample.point, search->point);
    if (!(distance <= reach))
        return reach;
    search->face = face;
    search->nearest = sample;
    return distance;
}

Index brep_nearest_face(const BrepIndex *index, Vec3 point, double reach, FaceSample *nearest)
{
    FaceSearch search = {.brep = index->brep, .point = point, .face = NO_INDEX};
    box_tree_nearest(&index->faces, point, reach, try_nearer, &search);
    if (nearest && search.face != NO_INDEX)
        *nearest = search.nearest;
    return search.face;
}

void brep_faces_near(Arena *arena, const BrepIndex *index, Box box, double margin, IndexArray *faces)
{
    box_tree_find(arena, &index->faces, box, margin, faces);
}
