#include "toolpath/accuracy.h"

#include "base/options.h"
#include "model/brep/mesh.h"

static const double DEFAULT_TOLERANCE = 0.01, MESH_SHARE = 0.4;
/* The default scallop, in tolerances. */
static const double DEFAULT_SCALLOP = 2;
/* No tool enters the part by more than this, however coarse the tolerance. */
static const double DEEPEST_ERROR = 0.01;
/* The default tolerance gives way so as to keep the mesh within this many triangles. */
static const double USUAL_TRIANGLES = 400000;
/* Their number is foretold from a mesh this coarse, against the part's size; a smaller part is never over. */
static const double TRIAL_SHARE = 1e-3, SMALL_PART = 120;

enum { MADE_MOVE_LIMIT = 4000000 };

static bool is_doubly_curved(const Face *face)
{
    SurfaceKind kind = face->surface->kind;
    return kind != SURFACE_PLANE && kind != SURFACE_CYLINDER && kind != SURFACE_CONE &&
           kind != SURFACE_EXTRUSION;
}

double doubly_curved_area(const Brep *brep)
{
    double area = 0;
    for (Index face = 0; face < brep->faces.count; face++)
        area += is_doubly_curved(&brep->faces.items[face]) ? brep->faces.items[face].area : 0;
    return area;
}

void check_move_count(Job *job, double count)
{
    if (count > MADE_MOVE_LIMIT)
        job_fail(job, 0,
                 "the toolpaths take more than the limit of %d moves; raise --scallop and --tolerance",
                 MADE_MOVE_LIMIT);
}

/* On a doubly curved face, triangles grow in number as the tolerance shrinks. */
static double affordable_tolerance(Job *job, const Brep *brep, double size)
{
    if (size < SMALL_PART || doubly_curved_area(brep) == 0)
        return DEFAULT_TOLERANCE;
    Mesh trial = brep_mesh(job, brep, TRIAL_SHARE * size);
    double triangles = 0;
    for (Index face = 0; face < brep->faces.count; face++)
        if (is_doubly_curved(&brep->faces.items[face]) &&
            brep->faces.items[face].area > pow(20 * TRIAL_SHARE * size, 2))
            triangles += trial.face_starts[face + 1] - trial.face_starts[face];
    double needed = TRIAL_SHARE * size * triangles / USUAL_TRIANGLES / MESH_SHARE;
    return DEFAULT_TOLERANCE * max2(floor(needed / DEFAULT_TOLERANCE), 1);
}

Accuracy accuracy_for(Job *job, const Brep *brep)
{
    double size = vec3_length(box_size(brep->box)), tolerance = option_number(job, "tolerance", 0);
    if (tolerance == 0) {
        tolerance = affordable_tolerance(job, brep, size);
        if (tolerance > DEFAULT_TOLERANCE)
            job_warn(job, 0,
                     "this large curved part is milled to within %g mm, and never under size; --tolerance "
                     "sets another",
                     tolerance);
    }
    double scallop = option_number(job, "scallop", DEFAULT_SCALLOP * max2(tolerance, DEFAULT_TOLERANCE));
    double standoff = max2(tolerance - DEEPEST_ERROR, 0);
    return (Accuracy){.tolerance = tolerance,
                      .mesh = MESH_SHARE * tolerance,
                      .standoff = standoff,
                      .graze = 0.9 * min2(tolerance, DEEPEST_ERROR),
                      .coarseness = MESH_SHARE * standoff,
                      .scallop = scallop,
                      .film = 1.5 * scallop + 2 * tolerance + 2 * DEEPEST_ERROR,
                      .allowance = clamp(round(size / 25) / 20, 0.1, 0.5) + standoff,
                      .terrace = clamp(size / 120, 0.25, 2)};
}
