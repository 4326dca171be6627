/* How closely toolpaths follow a part, and how that is shared out. */
#ifndef TOOLPATH_ACCURACY_H
#define TOOLPATH_ACCURACY_H

#include "model/brep.h"

typedef struct {
    double tolerance;  /* how far a finished face may lie from the model */
    double mesh;       /* the share of it that the mesh, and each fit or chord, may take */
    double standoff;   /* kept from the mesh, so that a coarse tolerance errs outward only */
    double graze;      /* how far a tool may enter the mesh: both are inexact where they touch */
    double coarseness; /* how much farther than usual the mesh may lie outside a hollow face */
    double scallop;
    double film;      /* a face with no more than this left on it is finished */
    double allowance; /* what roughing leaves on walls and floors */
    double terrace;   /* the height of the steps that roughing leaves on slopes */
} Accuracy;

/* From --tolerance and --scallop. Without them, a large curved part gets coarser ones, with a warning. */
Accuracy accuracy_for(Job *job, const Brep *brep);

/* Fails if a plan of so many moves is past the limit. */
void check_move_count(Job *job, double count);
/* The area of the faces that only a ball can mill. */
double doubly_curved_area(const Brep *brep);

#endif
