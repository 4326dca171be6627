/* One loop on a sphere bounds two regions. Where the file does not say which is the face, a neighbour may: a
 * face does not double back along another. */
#include <inttypes.h>

#include "geom/tolerance.h"
#include "model/sew/sewing.h"

typedef struct {
    Index smooth, cusps, all;
} Joints;

static bool is_guessed(const Sewing *sewing, Index face)
{
    return sewing->soup->faces.items[face].region_is_guessed;
}

/* The cosine of the angle between the two faces at the strand. */
static double opening(const Sewing *sewing, const Strand *strand)
{
    const Strand *partner = &sewing->strands.items[strand->partner];
    Vec3 point = piece_point(&strand->path, 0.45);
    double cosine =
        vec3_dot(direction_into_face(sewing, strand, point), direction_into_face(sewing, partner, point));
    return sewing->regions[strand->face].is_other == sewing->regions[partner->face].is_other ? cosine
                                                                                             : -cosine;
}

/* With all neighbours but the guessed ones from `first_ignored` on. A guessed face has one loop. */
static Joints count_joints(const Sewing *sewing, Index face, Index first_ignored)
{
    Joints joints = {0, 0, 0};
    const Strand *strands = sewing->strands.items;
    Index first = sewing->loop_strands[sewing->soup->faces.items[face].first_loop], at = first;
    do {
        Index other = strands[at].partner == NO_INDEX ? face : strands[strands[at].partner].face;
        if (other != face && (other < first_ignored || !is_guessed(sewing, other))) {
            double cosine = opening(sewing, &strands[at]);
            joints.smooth += cosine < -cos(TANGENT_ANGLE);
            joints.cusps += cosine > cos(TANGENT_ANGLE);
        }
        joints.all++;
        at = strands[at].next;
    } while (at != first);
    return joints;
}

void choose_regions(Sewing *sewing)
{
    Index count = sewing->soup->faces.count;
    sewing->regions = NEW(sewing->arena, RegionChoice, count);
    for (Index i = 0; i < count; i++)
        if (is_guessed(sewing, i)) {
            Joints joints = count_joints(sewing, i, i);
            sewing->regions[i].is_other = joints.cusps && !joints.smooth;
        }
    for (Index i = 0; i < count; i++)
        if (is_guessed(sewing, i)) {
            /* Two guesses that agree prove nothing, unless they close the surface. */
            Joints joints = count_joints(sewing, i, NO_INDEX);
            sewing->regions[i].is_settled =
                !joints.cusps && (joints.smooth == joints.all || count_joints(sewing, i, 0).smooth);
        }
}

void report_guessed_regions(const Sewing *sewing)
{
    for (Index i = 0; i < sewing->soup->faces.count; i++)
        if (is_guessed(sewing, i) && !sewing->regions[i].is_settled)
            job_warn(sewing->job, 0,
                     "the boundary of face %" PRIu64
                     " fits two regions of its closed surface, and the file does "
                     "not say which is meant; check the face, or export solids or parameter curves",
                     sewing->soup->faces.items[i].source);
}
