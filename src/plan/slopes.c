/* Which tools finish the sloping and curved faces of a setup. */
#include "plan/state.h"
#include "toolpath/surface_pass.h"

/* Balls come in these steps, so that a part needs few. */
static const double BALL_SIZES[] = {25.4, 12.7, 6.35, 3.175, 2, 1};
enum { SIZE_COUNT = COUNT_OF(BALL_SIZES), FACE_SAMPLES = 40, FEWEST_FOR_SECOND = 3 };
/* The widest ball for a part goes with the root of its diagonal: 12 mm from 100 mm up. */
static const double WIDEST_FACTOR = 1.2;
/* Against the most of a face that any ball reaches: what the first must reach, and what the two must. */
static const double FIRST_SHARE = 0.6, BOTH_SHARE = 0.92;
/* The second ball is for fillets and gaps, and does not chase sharp corners down to nothing. */
static const double THINNEST_SECOND = 0.24;
/* A thin ball would take days over a large face: the most area that one is given, in squares of its diameter.
 */
static const double THIN_BALL = 2.5, MOST_AREA = 2500;
/* Less of a face than this is the corners that a tool leaves, and no reason to go over it again. */
static const double UNFINISHED_SHARE = 0.06;

typedef struct {
    const Tool *shortest, *longest; /* of this size */
    const Tool *needed;
    ARRAY(SurfaceWork) work;
} Ball;

static bool is_open(const Planner *planner, const Site *site, Index face)
{
    return site->is_wanted[face] && site->aspects[face] == FACE_SLOPE &&
           simulation_unfinished(&planner->simulation, face) > UNFINISHED_SHARE;
}

static Index list_balls(const Shop *shop, Ball *balls)
{

    double widest = WIDEST_FACTOR * sqrt(vec3_length(box_size(shop->work.box)));
    Index count = 0;
    for (Index i = 0; i < SIZE_COUNT; i++) {
        const Tool *tool = tooling_largest(shop->tooling, TOOL_BALL_MILL, BALL_SIZES[i], 0);
        if (!tool || (count > 0 && tool == balls[count - 1].shortest))
            continue;

        count -= count > 0 && balls[count - 1].shortest->diameter > widest;
        balls[count++] = (Ball){.shortest = tool, .longest = longest_like(shop->tooling, tool)};
    }
    return count;
}

/* Which of the face's first standing grains the tool can finish, one bit each. */
static uint64_t grains_touched(const Planner *planner, const Site *site, Index face, const Tool *tool)
{
    const Simulation *simulation = &planner->simulation;
    uint64_t touched = 0;
    Index taken = 0;
    for (Index i = simulation->film_starts[face];
         i < simulation->film_starts[face + 1] && taken < FACE_SAMPLES; i++) {
        const Grain *grain = &simulation->grains.items[i];
        if (grain->is_cut)
            continue;
        /* The grain's normal is only that of a mesh, so the ball is held off by half the film. */
        Vec3 point = vec3_add_scaled(grain->at, grain->normal, -simulation->film / 2);
        if (vec3_dot(grain->normal, site->frame.z) >= 0 &&
            ball_can_touch(site->shop, tool, point, grain->normal, ball_axis(site, face, grain->normal)))
            touched |= (uint64_t)1 << taken;
        taken++;
    }
    double area = site->shop->part->brep.faces.items[face].area * simulation_unfinished(simulation, face);
    bool is_endless = tool->diameter < THIN_BALL && area * __builtin_popcountll(touched) >
                                                        MOST_AREA * tool->diameter * tool->diameter * taken;
    return is_endless ? 0 : touched;
}

static void assign(const Planner *planner, const Site *site, Ball *ball, uint64_t touched, SurfaceWork work)
{
    const Tool *tool = ball->needed ? ball->needed : ball->shortest;
    while (tool < ball->longest && (touched & ~grains_touched(planner, site, work.face, tool)))
        tool++;
    for (const Tool *longer = ball->longest; longer > tool && !planner_has_tool(planner, tool); longer--)
        if (planner_has_tool(planner, longer))
            tool = longer;
    ball->needed = tool;
    PUSH(site->arena, ball->work, work);
}

static void choose_balls(Planner *planner, const Site *site, Index face, Ball *balls, Index count)
{
    uint64_t touched[SIZE_COUNT], any = 0;
    for (Index i = 0; i < count; i++)
        any |= touched[i] = grains_touched(planner, site, face, balls[i].longest);
    int most = __builtin_popcountll(any);
    Index first = 0;
    while (first < count && __builtin_popcountll(touched[first]) <= FIRST_SHARE * most)
        first++;
    if (first == count)
        return;
    SurfaceWork work = {face, NULL};
    assign(planner, site, &balls[first], touched[first], work);
    Index second = first;
    while (second + 1 < count &&
           balls[second + 1].shortest->diameter >= THINNEST_SECOND * balls[first].shortest->diameter &&
           __builtin_popcountll(touched[first] | touched[second]) < BOTH_SHARE * most)
        second++;
    work.larger = balls[first].needed;
    if (__builtin_popcountll(touched[second] & ~touched[first]) >= FEWEST_FOR_SECOND)
        assign(planner, site, &balls[second], touched[second] & ~touched[first], work);
}

void check_slopes_fit(const Shop *shop)
{
    const Tool *widest = tooling_largest(shop->tooling, TOOL_BALL_MILL, BALL_SIZES[0], 0);
    /* A lathe finishes a face of any area in one move. */
    if (widest && !shop->part->turning)
        check_move_count(shop->job, fewest_ball_moves(doubly_curved_area(&shop->part->brep),
                                                      widest->diameter / 2, shop->accuracy.scallop));
}

static int compare_features(const void *a, const void *b, void *user)
{
    const Index *features = user;
    Index first = features[*(const Index *)a], second = features[*(const Index *)b];
    return (first > second) - (first < second);
}

static IndexArray open_faces(Planner *planner, const Site *site)
{
    Shop *shop = &planner->shop;
    simulation_catch_up(&planner->simulation, shop->plan);
    IndexArray faces = {0};
    for (Index face = 0; face < shop->part->brep.faces.count; face++)
        if (is_open(planner, site, face))
            PUSH(site->arena, faces, face);
    array_sort(shop->job, faces.items, faces.count, sizeof(Index), compare_features,
               (void *)shop->face_features);
    return faces;
}

void finish_slopes(Planner *planner, Site *site)
{
    IndexArray faces = open_faces(planner, site);
    mill_chamfers(site, &faces);
    faces = open_faces(planner, site);

    Ball balls[SIZE_COUNT] = {0};
    Index count = list_balls(site->shop, balls);
    for (Index i = 0; i < faces.count; i++)
        choose_balls(planner, site, faces.items[i], balls, count);
    for (Index i = 0; i < count; i++)
        if (balls[i].work.count > 0)
            mill_surfaces(site, balls[i].needed, balls[i].work.items, balls[i].work.count);
}
