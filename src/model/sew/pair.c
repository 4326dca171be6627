/* Where more than two faces meet on an edge, decides which of them bound one body. */
#include "model/sew/sewing.h"

/* Faces that leave an edge within this angle of each other lie on each other, with no material between. */
#define FOLD_ANGLE 0.02

typedef struct {
    Sewing *sewing;
    Index *bodies; /* disjoint sets of faces */
    Index *hints;  /* each face's shell in the soup */
    /* Which side of each face the material is on, as far as is known: two sets for each face, one for each
     * side, and two more for "material" and "air". Sides that are in one set are alike. */
    Index *sides;
} Pairing;

/* The faces round one edge. */
typedef struct {
    Index count;
    Index strands[BUNDLE_LIMIT];
    double angles[BUNDLE_LIMIT];
} Fan;

static Index body_of(const Pairing *pairing, Index strand)
{
    return set_root(pairing->bodies, pairing->sewing->strands.items[strand].face);
}

static void join(const Pairing *pairing, Index a, Index b)
{
    pairing->sewing->strands.items[a].partner = b;
    pairing->sewing->strands.items[b].partner = a;
    Index root = body_of(pairing, a);
    pairing->bodies[root] = body_of(pairing, b);
}

Vec3 direction_into_face(const Sewing *sewing, const Strand *strand, Vec3 point)
{
    const Face *face = &sewing->soup->faces.items[strand->face];
    Vec3 tangent = piece_project(&strand->path, &point);
    Vec3 left =
        vec3_cross(surface_normal(face->surface, surface_invert(face->surface, point, NULL)), tangent);
    return face->reversed ? vec3_negate(left) : left;
}

static Fan make_fan(const Sewing *sewing, Index bundle)
{
    const Strand *strands = sewing->strands.items;
    Vec3 point = piece_point(&strands[bundle].path, 0.45);
    Vec3 axis = piece_project(&strands[bundle].path, &point);
    Frame frame = frame_make(point, axis, (Vec3){0, 0, 0});
    Fan fan = {0};
    Index member = bundle;
    do {
        Vec3 local = frame_local_direction(&frame, direction_into_face(sewing, &strands[member], point));
        fan.angles[fan.count] = atan2(local.y, local.x);
        fan.strands[fan.count++] = member;
        member = strands[member].next_in_bundle;
    } while (member != bundle);
    return fan;
}

/* From a to b, anticlockwise. */
static double fan_turn(const Fan *fan, Index a, Index b)
{
    double turn = fan->angles[b] - fan->angles[a];
    return turn < 0 ? turn + TWO_PI : turn;
}

static bool is_folded(const Fan *fan, Index a, Index b)
{
    return min2(fan_turn(fan, a, b), fan_turn(fan, b, a)) < FOLD_ANGLE;
}

/* The face that lies on face a, or NO_INDEX. */
static Index twin_of(const Fan *fan, Index a)
{
    for (Index b = 0; b < fan->count; b++)
        if (b != a && is_folded(fan, a, b))
            return b;
    return NO_INDEX;
}

static bool wedge_is_clear(const Fan *fan, Index a, Index b)
{
    for (Index i = 0; i < fan->count; i++)
        if (!is_folded(fan, a, i) && !is_folded(fan, b, i) && fan_turn(fan, a, i) < fan_turn(fan, a, b))
            return false;
    return true;
}

/* The side of a strand's face that looks anticlockwise round its bundle. The other is that number ^ 1. */
static Index leading_side(const Pairing *pairing, Index index)
{
    const Strand *strand = &pairing->sewing->strands.items[index];
    return 2 * strand->face + strand->opposes;
}

static Index material_side(const Pairing *pairing)
{
    return 2 * pairing->sewing->soup->faces.count;
}

static bool sides_are_alike(const Pairing *pairing, Index a, Index b)
{
    return set_root(pairing->sides, a) == set_root(pairing->sides, b);
}

/* What is known already stands. */
static void liken_sides(const Pairing *pairing, Index a, Index b)
{
    if (sides_are_alike(pairing, a, b ^ 1))
        return;
    for (Index side = 0; side < 2; side++) {
        Index root = set_root(pairing->sides, a ^ side);
        pairing->sides[root] = set_root(pairing->sides, b ^ side);
    }
}

/* Of two faces that lie on each other, each has its material on another side. So a face beside them looks at
 * material, and two lone faces look at the same thing across their wedge. */
static void learn_sides(const Pairing *pairing, const Fan *fan)
{
    for (Index a = 0; a < fan->count && fan->count % 2 == 0; a++)
        for (Index b = 0; b < fan->count; b++) {
            Index leading = leading_side(pairing, fan->strands[a]),
                  trailing = leading_side(pairing, fan->strands[b]) ^ 1;
            bool a_is_lone = twin_of(fan, a) == NO_INDEX, b_is_lone = twin_of(fan, b) == NO_INDEX;
            if (a == b || (!is_folded(fan, a, b) && !wedge_is_clear(fan, a, b)))
                continue;
            if (is_folded(fan, a, b) || (a_is_lone && b_is_lone))
                liken_sides(pairing, leading, trailing);
            else if (a_is_lone || b_is_lone)
                liken_sides(pairing, a_is_lone ? leading : trailing, material_side(pairing));
        }
}

static bool holds_material(const Pairing *pairing, const Fan *fan, Index from, Index to)
{
    return sides_are_alike(pairing, leading_side(pairing, fan->strands[from]), material_side(pairing)) &&
           sides_are_alike(pairing, leading_side(pairing, fan->strands[to]) ^ 1, material_side(pairing)) &&
           wedge_is_clear(fan, from, to);
}

/* The reasons against a pair, gravest first. */
enum { COST_OTHER_BODY = 16, COST_BLOCKED = 8, COST_NO_MATERIAL = 4, COST_OTHER_HINT = 2 };

static double pair_cost(const Pairing *pairing, const Fan *fan, Index a, Index b)
{
    const Strand *first = &pairing->sewing->strands.items[fan->strands[a]];
    const Strand *second = &pairing->sewing->strands.items[fan->strands[b]];
    if (first->partner != NO_INDEX || second->partner != NO_INDEX || is_folded(fan, a, b))
        return HUGE_VAL;
    double apart_in_file = fabs((double)first->face - second->face);
    return COST_OTHER_BODY * (body_of(pairing, fan->strands[a]) != body_of(pairing, fan->strands[b])) +
           COST_BLOCKED * !(wedge_is_clear(fan, a, b) || wedge_is_clear(fan, b, a)) +
           COST_OTHER_HINT * (pairing->hints[first->face] != pairing->hints[second->face]) +
           COST_NO_MATERIAL * !(holds_material(pairing, fan, a, b) || holds_material(pairing, fan, b, a)) +
           apart_in_file / (apart_in_file + 1);
}

/* Joins the cheapest pair that costs less than `limit`, if there is one. */
static bool join_cheapest(const Pairing *pairing, const Fan *fan, double limit)
{
    Index best_a = 0, best_b = 0;
    for (Index a = 0; a < fan->count; a++)
        for (Index b = a + 1; b < fan->count; b++) {
            double cost = pair_cost(pairing, fan, a, b);
            if (cost < limit) {
                limit = cost;
                best_a = a;
                best_b = b;
            }
        }
    if (best_b)
        join(pairing, fan->strands[best_a], fan->strands[best_b]);
    return best_b > 0;
}

static void resolve_fan(const Pairing *pairing, const Fan *fan, double limit)
{
    Index left = 0;
    for (Index i = 0; i < fan->count; i++)
        left += pairing->sewing->strands.items[fan->strands[i]].partner == NO_INDEX;
    while (join_cheapest(pairing, fan, left == 2 ? HUGE_VAL : limit))
        left -= 2;
}

static void mark_leftovers(Sewing *sewing, const Fan *fan)
{
    for (Index i = 0; i < fan->count; i++) {
        Strand *strand = &sewing->strands.items[fan->strands[i]];
        Index twin = twin_of(fan, i);
        if (strand->partner == NO_INDEX && twin != NO_INDEX &&
            sewing->strands.items[fan->strands[twin]].partner != NO_INDEX)
            strand->lies_on = sewing->strands.items[fan->strands[twin]].face;
    }
}

void pair_strands(Sewing *sewing)
{
    const Brep *soup = sewing->soup;
    Arena *scratch = arena_open(sewing->job);
    Pairing pairing = {sewing, sets_make(scratch, soup->faces.count), NEW(scratch, Index, soup->faces.count),
                       sets_make(scratch, 2 * soup->faces.count + 2)};
    for (Index i = 0; i < soup->shells.count; i++)
        for (Index j = 0; j < soup->shells.items[i].face_count; j++)
            pairing.hints[soup->shells.items[i].first_face + j] = i + 1;

    ARRAY(Fan) fans = {0};
    for (Index i = 0; i < sewing->strands.count; i++) {
        const Strand *strand = &sewing->strands.items[i];
        if (strand->bundle == i && strand->bundle_size == 2) {
            join(&pairing, i, strand->next_in_bundle);
            liken_sides(&pairing, leading_side(&pairing, i),
                        leading_side(&pairing, strand->next_in_bundle) ^ 1);
        } else if (strand->bundle == i && strand->bundle_size > 2) {
            PUSH(scratch, fans, make_fan(sewing, i));
        }
    }
    for (Index i = 0; i < fans.count; i++)
        learn_sides(&pairing, &fans.items[i]);
    /* Where nothing else tells, the material is behind the normal that the file gives. */
    for (Index face = 0; fans.count && face < soup->faces.count; face++)
        liken_sides(&pairing, 2 * face + 1, material_side(&pairing));
    /* Faces that already hang together elsewhere come first, so that guesses are few and well informed. */
    for (Index i = 0; i < fans.count; i++)
        resolve_fan(&pairing, &fans.items[i], COST_OTHER_BODY);
    for (Index i = 0; i < fans.count; i++) {
        resolve_fan(&pairing, &fans.items[i], HUGE_VAL);
        mark_leftovers(sewing, &fans.items[i]);
    }
    arena_close(scratch);
}
