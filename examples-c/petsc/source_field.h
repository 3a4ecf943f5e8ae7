/* The source field of a current, for a DMPlex of tetrahedra or hexahedra. */
#ifndef SOURCE_FIELD_H
#define SOURCE_FIELD_H

#include <petscdmplex.h>

/* A current density: `at` sets j at the point x. It is read in the cells that have `value` in the named label. */
typedef struct {
    const char *label;
    PetscInt value;
    void (*at)(const double x[3], double j[3]);
} CurrentDensity;

/* Finds the circulation along each edge of a field T with curl T = J, and the current through each face, which is its
 * curl. Both arrays have a value for each of this rank's DMPlex points. Collective. */
PetscErrorCode ComputeSourceField(DM dm, const CurrentDensity *density, double current[], double circulation[]);

#endif
