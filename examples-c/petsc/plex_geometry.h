/* The vertices and places of a DMPlex's points. */
#ifndef PLEX_GEOMETRY_H
#define PLEX_GEOMETRY_H

#include <petscdmplex.h>

/* The vertices of an edge, face or cell, in the order that orients it. */
static inline PetscErrorCode GetVertices(DM dm, PetscInt point, PetscInt vertices[]) {
    PetscInt first, end, size, n = 0, *closure = NULL;

    PetscFunctionBeginUser;
    PetscCall(DMPlexGetDepthStratum(dm, 0, &first, &end));
    PetscCall(DMPlexGetTransitiveClosure(dm, point, PETSC_TRUE, &size, &closure));
    for (PetscInt i = 0; i < size; i++)
        if (closure[2 * i] >= first && closure[2 * i] < end) vertices[n++] = closure[2 * i];
    PetscCall(DMPlexRestoreTransitiveClosure(dm, point, PETSC_TRUE, &size, &closure));
    PetscFunctionReturn(0);
}

/* The places of those n vertices. */
static inline PetscErrorCode GetCorners(DM dm, PetscInt point, int n, double x[][3]) {
    PetscInt vertices[4];

    PetscFunctionBeginUser;
    PetscCall(GetVertices(dm, point, vertices));
    for (int i = 0; i < n; i++) PetscCall(DMPlexComputeCellGeometryFVM(dm, vertices[i], NULL, x[i], NULL));
    PetscFunctionReturn(0);
}

/* The area of the triangle a b c, as a vector along its normal. */
static inline void AreaVector(const double a[3], const double b[3], const double c[3], double area[3]) {
    for (int d = 0; d < 3; d++) {
        const int e = (d + 1) % 3, f = (d + 2) % 3;
        area[d] = ((b[e] - a[e]) * (c[f] - a[f]) - (b[f] - a[f]) * (c[e] - a[e])) / 2;
    }
}

#endif
