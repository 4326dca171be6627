/* Joins faces that share no topology into solids and open shells. */
#ifndef MODEL_SEW_SEW_H
#define MODEL_SEW_SEW_H

#include "model/sew/boundary.h"

typedef ARRAY(Brep) BrepArray;

/* Adds a face with vertices and edges of its own to `soup`, which starts zeroed and grows in job->arena.
 * `face` gives the surface, the side, the source, and the name, layer and colour. Each boundary is one loop,
 * in order; it may have small gaps. The first is the outer one, and none need run the right way round.
 * Without boundaries the face is its whole surface, which must be bounded. */
void soup_add_face(Job *job, Brep *soup, Face face, const Boundary *boundaries, Index boundary_count);

/* The same for boundaries that are chained, and that have the face on their left when seen from the side of
 * the surface's natural normal. */
void soup_add_oriented_face(Job *job, Brep *soup, Face face, const Boundary *boundaries,
                            Index boundary_count);

/* Sews the faces of `soup`, an unfinished B-rep, at the option "sew-tolerance" or at a tolerance found from
 * the geometry. Edges that two faces already share stay shared. The soup's shells, if it has any, only hint
 * at which faces belong together where bodies touch or nest; `is_void` marks one that need not be a body.
 * Gives a finished B-rep for each solid, with its voids, and for each open shell, in the order of their first
 * faces. */
BrepArray sew(Job *job, const Brep *soup);
/* The same where the file says that the faces bound one solid, so that a shell within another is a void. */
BrepArray sew_solid(Job *job, const Brep *soup);

#endif
