#include "geom/box_tree.h"

enum {
    LEAF_SIZE = 4,
    /* Below this depth, nodes are halved by count, which ends any build within BOX_TREE_DEPTH. */
    SPATIAL_DEPTH = BOX_TREE_DEPTH - 34
};

typedef struct {
    BoxNode *nodes;
    Index node_count;
    Index *items;
    const Box *boxes;
} Builder;

/* Moves the items whose centres are below the middle of all centres to the front, and counts them. */
static Index partition(const Builder *builder, Index *items, Index count, Box centres)
{
    Vec3 size = box_size(centres);
    int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    double middle = vec3_component(box_centre(centres), axis);
    Index below = 0;
    for (Index i = 0; i < count; i++) {
        Index item = items[i];
        if (vec3_component(box_centre(builder->boxes[item]), axis) < middle) {
            items[i] = items[below];
            items[below++] = item;
        }
    }
    return below;
}

static void build_node(Builder *builder, Index node, Index first, Index count, int depth)
{
    Box box = EMPTY_BOX, centres = EMPTY_BOX;
    for (Index i = first; i < first + count; i++) {
        box = box_union(box, builder->boxes[builder->items[i]]);
        centres = box_add(centres, box_centre(builder->boxes[builder->items[i]]));
    }
    if (count <= LEAF_SIZE) {
        builder->nodes[node] = (BoxNode){box, first, count};
        return;
    }
    Index below = partition(builder, builder->items + first, count, centres);
    if (below == 0 || below == count || depth > SPATIAL_DEPTH)
        below = count / 2;
    Index child = builder->node_count;
    builder->node_count += 2;
    builder->nodes[node] = (BoxNode){box, child, 0};
    build_node(builder, child, first, below, depth + 1);
    build_node(builder, child + 1, first + below, count - below, depth + 1);
}

BoxTree box_tree_build(Arena *arena, const Box *boxes, Index count)
{
    Builder builder = {.items = arena_alloc_unzeroed(arena, count, sizeof(Index)), .boxes = boxes};
    Index kept = 0;
    for (Index i = 0; i < count; i++)
        if (!box_is_empty(boxes[i]))
            builder.items[kept++] = i;
    if (kept) {
        builder.nodes = arena_alloc_unzeroed(arena, kept, 2 * sizeof(BoxNode));
        builder.node_count = 1;
        build_node(&builder, 0, 0, kept, 0);
        builder.nodes = arena_resize(arena, builder.nodes, 2 * sizeof(BoxNode) * kept,
                                     builder.node_count * sizeof(BoxNode));
    }
    return (BoxTree){builder.nodes, builder.node_count, builder.items, boxes};
}

/* How far a box is from what is looked for; infinite if it is missed. */
typedef double BoxDistance(const Box *box, const void *query);

/* Inlined into each query, so that `distance` is a direct call. */
static inline __attribute__((always_inline)) void
walk(const BoxTree *tree, BoxDistance *distance, const void *query, double reach, BoxVisit *visit, void *user)
{
    struct {
        Index node;
        double distance;
    } stack[BOX_TREE_DEPTH + 1];
    int size = tree->node_count > 0;
    stack[0].node = 0;
    stack[0].distance = size ? distance(&tree->nodes[0].box, query) : 0;
    while (size > 0) {
        size--;
        if (!(stack[size].distance <= reach) || stack[size].distance == HUGE_VAL)
            continue;
        const BoxNode *node = &tree->nodes[stack[size].node];
        for (Index i = node->first; i < node->first + node->count; i++) {
            double away = distance(&tree->boxes[tree->items[i]], query);
            if (away <= reach && away < HUGE_VAL)
                reach = visit(tree->items[i], reach, user);
        }
        if (node->count)
            continue;
        double first = distance(&tree->nodes[node->first].box, query);
        double second = distance(&tree->nodes[node->first + 1].box, query);
        Index nearer = second < first;
        stack[size].node = node->first + 1 - nearer;
        stack[size++].distance = max2(first, second);
        stack[size].node = node->first + nearer;
        stack[size++].distance = min2(first, second);
    }
}

/* Without branches, which would be guessed wrong half the time. */
static inline bool boxes_meet(const Box *a, const Box *b)
{
    return max2(max2(max2(a->low.x - b->high.x, b->low.x - a->high.x),
                     max2(a->low.y - b->high.y, b->low.y - a->high.y)),
                max2(a->low.z - b->high.z, b->low.z - a->high.z)) <= 0;
}

static inline __attribute__((always_inline)) void walk_overlaps(const BoxTree *tree, Box box, double margin,
                                                                BoxVisit *visit, void *user)
{
    box = box_grow(box, margin);
    Index stack[BOX_TREE_DEPTH + 2];
    stack[0] = 0;
    for (int size = tree->node_count > 0 && boxes_meet(&tree->nodes[0].box, &box); size > 0;) {
        const BoxNode *node = &tree->nodes[stack[--size]];
        for (Index i = node->first; i < node->first + node->count; i++)
            if (boxes_meet(&tree->boxes[tree->items[i]], &box) &&
                visit(tree->items[i], max2(margin, 0), user) < 0)
                return;
        if (node->count)
            continue;
        stack[size] = node->first + 1;
        size += boxes_meet(&tree->nodes[node->first + 1].box, &box);
        stack[size] = node->first;
        size += boxes_meet(&tree->nodes[node->first].box, &box);
    }
}

void box_tree_visit(const BoxTree *tree, Box box, double margin, BoxVisit *visit, void *user)
{
    walk_overlaps(tree, box, margin, visit, user);
}

typedef struct {
    Arena *arena;
    IndexArray *found;
} Collector;

static inline double collect(Index item, double reach, void *user)
{
    Collector *collector = user;
    PUSH(collector->arena, *collector->found, item);
    return reach;
}

void box_tree_find(Arena *arena, const BoxTree *tree, Box box, double margin, IndexArray *found)
{
    walk_overlaps(tree, box, margin, collect, &(Collector){arena, found});
}

typedef struct {
    Vec3 origin, inverse;
} Ray;

/* On a side that the ray runs in, the product is NaN, which min2 and max2 pass over as first arguments. */
static inline void clip_to_slab(double low, double high, double origin, double inverse, double *enter,
                                double *leave)
{
    *enter = max2(((inverse < 0 ? high : low) - origin) * inverse, *enter);
    *leave = min2(((inverse < 0 ? low : high) - origin) * inverse, *leave);
}

static inline double ray_distance(const Box *box, const void *query)
{
    const Ray *ray = query;
    double enter = 0, leave = HUGE_VAL;
    clip_to_slab(box->low.x, box->high.x, ray->origin.x, ray->inverse.x, &enter, &leave);
    clip_to_slab(box->low.y, box->high.y, ray->origin.y, ray->inverse.y, &enter, &leave);
    clip_to_slab(box->low.z, box->high.z, ray->origin.z, ray->inverse.z, &enter, &leave);
    return enter <= leave ? enter : HUGE_VAL;
}

void box_tree_cast(const BoxTree *tree, Vec3 origin, Vec3 direction, double reach, BoxVisit *visit,
                   void *user)
{
    Ray ray = {origin, {1 / direction.x, 1 / direction.y, 1 / direction.z}};
    walk(tree, ray_distance, &ray, reach, visit, user);
}

static double point_distance(const Box *box, const void *query)
{
    return sqrt(box_squared_distance(*box, *(const Vec3 *)query));
}

void box_tree_nearest(const BoxTree *tree, Vec3 point, double reach, BoxVisit *visit, void *user)
{
    walk(tree, point_distance, &point, reach, visit, user);
}
