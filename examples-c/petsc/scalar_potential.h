/* The scalar potential's problem, which PETSc solves. */
#ifndef SCALAR_POTENTIAL_H
#define SCALAR_POTENTIAL_H

#include <petscdmplex.h>

/* From the circulations of T, those of the field H = T - grad phi that has no divergence. The array has a value for each
 * of this rank's DMPlex points, of which only the edges' are used. */
PetscErrorCode SubtractGradient(DM dm, double circulation[]);

#endif
