/* PETSc's own work: linear elements for phi in div(T - grad phi) = 0, with no flux through the
 * outer boundary. The test functions' gradients see only T's mean in each cell, so T enters as an
 * auxiliary field that is constant per cell. */
#include "scalar_potential.h"

#include <petscds.h>
#include <petscsnes.h>

#include "plex_geometry.h"

/* PETSc fixes the arguments of pointwise functions, and these two need few of them. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
#define FIELDS                                                                                      \
    PetscInt dim, PetscInt Nf, PetscInt NfAux, const PetscInt uOff[], const PetscInt uOff_x[],      \
        const PetscScalar u[], const PetscScalar u_t[], const PetscScalar u_x[],                    \
        const PetscInt aOff[], const PetscInt aOff_x[], const PetscScalar a[],                      \
        const PetscScalar a_t[], const PetscScalar a_x[], PetscReal t
#define PLACE const PetscReal x[], PetscInt numConstants, const PetscScalar constants[]

static void Residual(FIELDS, PLACE, PetscScalar f1[]) {
    for (PetscInt d = 0; d < dim; d++) f1[d] = u_x[d] - a[d];
}

static void Jacobian(FIELDS, PetscReal u_tShift, PLACE, PetscScalar g3[]) {
    for (PetscInt d = 0; d < dim; d++) g3[d * dim + d] = 1;
}

/* The Whitney function of the edge i -> j has the mean (grad lambda_j - grad lambda_i) / 4. */
static PetscErrorCode CellMean(DM dm, PetscInt cell, const double circulation[], double mean[3]) {
    PetscInt vertices[4], first, end, size, *closure = NULL;
    double x[4][3], weight[4] = {0};

    PetscFunctionBeginUser;
    PetscCall(GetVertices(dm, cell, vertices));
    PetscCall(GetCorners(dm, cell, 4, x));
    PetscCall(DMPlexGetDepthStratum(dm, 1, &first, &end));
    PetscCall(DMPlexGetTransitiveClosure(dm, cell, PETSC_TRUE, &size, &closure));
    for (PetscInt k = 0; k < size; k++) {
        const PetscInt edge = closure[2 * k], *ends;
        if (edge < first || edge >= end) continue;
        PetscCall(DMPlexGetCone(dm, edge, &ends));
        for (int i = 0; i < 4; i++)
            weight[i] += ((vertices[i] == ends[1]) - (vertices[i] == ends[0])) * circulation[edge] / 4;
    }
    PetscCall(DMPlexRestoreTransitiveClosure(dm, cell, PETSC_TRUE, &size, &closure));

    mean[0] = mean[1] = mean[2] = 0;
    for (int i = 0; i < 4; i++) {
        double normal[3], height = 0;
        AreaVector(x[(i + 1) % 4], x[(i + 2) % 4], x[(i + 3) % 4], normal);
        for (int d = 0; d < 3; d++) height += normal[d] * (x[i][d] - x[(i + 1) % 4][d]);
        for (int d = 0; d < 3; d++) mean[d] += weight[i] * normal[d] / height;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode AddField(DM dm, PetscInt components, PetscInt degree) {
    PetscFE element;

    PetscFunctionBeginUser;
    PetscCall(PetscFECreateLagrange(PETSC_COMM_SELF, 3, components, PETSC_TRUE, degree, 0, &element));
    PetscCall(DMSetField(dm, 0, NULL, (PetscObject)element));
    PetscCall(PetscFEDestroy(&element));
    PetscCall(DMCreateDS(dm));
    PetscFunctionReturn(0);
}

static PetscErrorCode AttachSource(DM dm, const double circulation[]) {
    DM cells;
    Vec source;
    PetscScalar *values, *mean;
    PetscInt first, end;

    PetscFunctionBeginUser;
    PetscCall(DMClone(dm, &cells));
    PetscCall(AddField(cells, 3, 0));
    PetscCall(DMCreateLocalVector(cells, &source));
    PetscCall(DMPlexGetHeightStratum(dm, 0, &first, &end));
    PetscCall(VecGetArray(source, &values));
    for (PetscInt cell = first; cell < end; cell++) {
        PetscCall(DMPlexPointLocalRef(cells, cell, values, &mean));
        PetscCall(CellMean(dm, cell, circulation, mean));
    }
    PetscCall(VecRestoreArray(source, &values));
    PetscCall(DMSetAuxiliaryVec(dm, NULL, 0, 0, source));
    PetscCall(VecDestroy(&source));
    PetscCall(DMDestroy(&cells));
    PetscFunctionReturn(0);
}

static PetscErrorCode Solve(DM dm, Vec phi) {
    const MPI_Comm comm = PetscObjectComm((PetscObject)dm);
    Mat matrix;
    MatNullSpace constants;
    SNES snes;
    KSP ksp;
    PC pc;

    PetscFunctionBeginUser;
    PetscCall(DMCreateMatrix(dm, &matrix));
    PetscCall(MatNullSpaceCreate(comm, PETSC_TRUE, 0, NULL, &constants));
    PetscCall(MatSetNullSpace(matrix, constants));
    PetscCall(SNESCreate(comm, &snes));
    PetscCall(SNESSetDM(snes, dm));
#if PETSC_VERSION_GE(3, 21, 0)
    PetscCall(DMPlexSetSNESLocalFEM(dm, PETSC_FALSE, NULL));
#else
    PetscCall(DMPlexSetSNESLocalFEM(dm, NULL, NULL, NULL));
#endif
    PetscCall(SNESSetJacobian(snes, matrix, matrix, NULL, NULL));
    PetscCall(SNESSetType(snes, SNESKSPONLY));
    PetscCall(SNESGetKSP(snes, &ksp));
    PetscCall(KSPSetType(ksp, KSPCG));
    PetscCall(KSPSetTolerances(ksp, 1e-11, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCJACOBI));
    PetscCall(SNESSetFromOptions(snes));
    PetscCall(SNESSolve(snes, NULL, phi));
    PetscCall(SNESDestroy(&snes));
    PetscCall(MatNullSpaceDestroy(&constants));
    PetscCall(MatDestroy(&matrix));
    PetscFunctionReturn(0);
}

PetscErrorCode SubtractGradient(DM dm, double circulation[]) {
    PetscDS problem;
    Vec phi, local;
    const PetscScalar *values, *tail, *head;
    PetscInt first, end;

    PetscFunctionBeginUser;
    PetscCall(AddField(dm, 1, 1));
    PetscCall(DMGetDS(dm, &problem));
    PetscCall(PetscDSSetResidual(problem, 0, NULL, Residual));
    PetscCall(PetscDSSetJacobian(problem, 0, 0, NULL, NULL, NULL, Jacobian));
    PetscCall(AttachSource(dm, circulation));
    PetscCall(DMCreateGlobalVector(dm, &phi));
    PetscCall(Solve(dm, phi));

    PetscCall(DMCreateLocalVector(dm, &local));
    PetscCall(DMGlobalToLocal(dm, phi, INSERT_VALUES, local));
    PetscCall(VecGetArrayRead(local, &values));
    PetscCall(DMPlexGetDepthStratum(dm, 1, &first, &end));
    for (PetscInt edge = first; edge < end; edge++) {
        const PetscInt *ends;
        PetscCall(DMPlexGetCone(dm, edge, &ends));
        PetscCall(DMPlexPointLocalRead(dm, ends[0], values, &tail));
        PetscCall(DMPlexPointLocalRead(dm, ends[1], values, &head));
        circulation[edge] -= *head - *tail;
    }
    PetscCall(VecRestoreArrayRead(local, &values));
    PetscCall(VecDestroy(&local));
    PetscCall(VecDestroy(&phi));
    PetscFunctionReturn(0);
}
