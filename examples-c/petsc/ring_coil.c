/* The field of a ring coil in air, as H = T - grad phi. hss finds T with curl T = J
 * (source_field.c) and PETSc finds phi (scalar_potential.c). This file states the problem and
 * compares the field on the axis with its closed form. It runs on any number of ranks.
 *
 *     ring_coil [-levels N]    solves on meshes 1 to N, each finer than the last */
#include <sys/resource.h>

#include "../round_grid.h"
#include "plex_geometry.h"
#include "scalar_potential.h"
#include "source_field.h"

/* The coil carries 1 A/m^2 anticlockwise round the z axis. Lengths are in metres. */
static const double INNER = 1.0, OUTER = 1.5, HALF_HEIGHT = 0.5, FAR = 10.0;
static const double TOLERANCE = 0.03;
/* The field is sampled from the centre up to this height. */
static const double TOP = 1.0;

#define MATERIAL_LABEL "material"
enum { CONDUCTOR = 1 };

static void RoundTheAxis(const double x[3], double j[3]) {
    j[0] = -x[1] / hypot(x[0], x[1]);
    j[1] = x[0] / hypot(x[0], x[1]);
}

static double ExactField(double z) {
    double field = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double d = HALF_HEIGHT + side * z;
        field += d / 2 * log((OUTER + hypot(OUTER, d)) / (INNER + hypot(INNER, d)));
    }
    return field;
}

static round_grid MakeGrid(int level) {
    round_grid grid = {0};
    grid_lines_extend(&grid.radii, INNER, 2 * level, 1);
    grid_lines_extend(&grid.radii, OUTER, level, 1);
    grid_lines_extend(&grid.radii, FAR, 4 * level, 16);
    grid_lines_extend(&grid.heights, HALF_HEIGHT, level, 1);
    grid_lines_extend(&grid.heights, TOP, level, 1);
    grid_lines_extend(&grid.heights, FAR, 4 * level, 16);
    return grid;
}

static int InCoil(int n, double x[][3]) {
    const double slack = 1e-9;
    for (int i = 0; i < n; i++) {
        const double r = hypot(x[i][0], x[i][1]);
        if (r < INNER - slack || r > OUTER + slack || fabs(x[i][2]) > HALF_HEIGHT + slack) return 0;
    }
    return 1;
}

/* Builds the mesh on the first rank, spreads it over all, and labels the coil. */
static PetscErrorCode CreateMesh(MPI_Comm comm, const round_grid *grid, DM *dm) {
    PetscMPIInt rank;
    PetscInt *cells, first, end;
    PetscReal *xyz;
    DM spread;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(comm, &rank));
    const PetscInt n_vertices = rank ? 0 : round_grid_n_vertices(grid);
    const PetscInt n_cells = rank ? 0 : round_grid_n_cells(grid);
    PetscCall(PetscMalloc2(3 * n_vertices, &xyz, 4 * n_cells, &cells));
    for (PetscInt v = 0; v < n_vertices; v++) round_grid_point(grid, v, &xyz[3 * v]);
    for (PetscInt c = 0; c < n_cells; c++) {
        int32_t vertices[4];
        round_grid_cell(grid, c, vertices);
        for (int i = 0; i < 4; i++) cells[4 * c + i] = vertices[i];
    }
    PetscCall(DMPlexCreateFromCellListPetsc(comm, 3, n_cells, n_vertices, 4, PETSC_TRUE, cells, 3, xyz, dm));
    PetscCall(PetscFree2(xyz, cells));
    PetscCall(DMPlexDistribute(*dm, 0, NULL, &spread));
    if (spread) {
        PetscCall(DMDestroy(dm));
        *dm = spread;
    }

    PetscCall(DMCreateLabel(*dm, MATERIAL_LABEL));
    PetscCall(DMPlexGetHeightStratum(*dm, 0, &first, &end));
    for (PetscInt cell = first; cell < end; cell++) {
        double x[4][3];
        PetscCall(GetCorners(*dm, cell, 4, x));
        if (InCoil(4, x)) PetscCall(DMSetLabelValue(*dm, MATERIAL_LABEL, cell, CONDUCTOR));
    }
    PetscFunctionReturn(0);
}

/* Ampere's law on each face of this rank. An error on one edge would hardly show on the axis. */
static PetscErrorCode CheckCurl(DM dm, const double current[], const double circulation[]) {
    PetscInt first, end;

    PetscFunctionBeginUser;
    PetscCall(DMPlexGetDepthStratum(dm, 2, &first, &end));
    for (PetscInt face = first; face < end; face++) {
        const PetscInt *edges, *turns;
        PetscInt n;
        double around = 0;
        PetscCall(DMPlexGetConeSize(dm, face, &n));
        PetscCall(DMPlexGetCone(dm, face, &edges));
        PetscCall(DMPlexGetConeOrientation(dm, face, &turns));
        for (int i = 0; i < n; i++) around += turns[i] < 0 ? -circulation[edges[i]] : circulation[edges[i]];
        PetscCheck(fabs(around - current[face]) < 1e-9, PETSC_COMM_SELF, PETSC_ERR_PLIB, "curl H is not J");
    }
    PetscFunctionReturn(0);
}

/* The mean of H_z along each of the first n edges up the axis, from whichever rank holds it. */
static PetscErrorCode SampleAxis(DM dm, const grid_lines *heights, const double circulation[], int n,
                                 double field[]) {
    PetscInt first, end;

    PetscFunctionBeginUser;
    for (int k = 0; k < n; k++) field[k] = -HUGE_VAL;
    PetscCall(DMPlexGetDepthStratum(dm, 1, &first, &end));
    for (PetscInt edge = first; edge < end; edge++) {
        double x[2][3];
        PetscCall(GetCorners(dm, edge, 2, x));
        if (hypot(x[0][0], x[0][1]) > 0 || hypot(x[1][0], x[1][1]) > 0) continue;
        const double middle = (x[0][2] + x[1][2]) / 2;
        for (int k = 0; k < n; k++)
            if (heights->at[k] < middle && middle < heights->at[k + 1])
                field[k] = circulation[edge] / (x[1][2] - x[0][2]);
    }
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, field, n, MPI_DOUBLE, MPI_MAX, PetscObjectComm((PetscObject)dm)));
    PetscFunctionReturn(0);
}

static PetscErrorCode FieldOnAxis(MPI_Comm comm, const round_grid *grid, int n, double field[]) {
    DM dm;
    PetscInt n_points;
    double *current, *circulation;

    PetscFunctionBeginUser;
    PetscCall(CreateMesh(comm, grid, &dm));
    PetscCall(DMPlexGetChart(dm, NULL, &n_points));
    PetscCall(PetscCalloc2(n_points, &current, n_points, &circulation));
    PetscCall(ComputeSourceField(dm, &(CurrentDensity){MATERIAL_LABEL, CONDUCTOR, RoundTheAxis}, current, circulation));
    PetscCall(SubtractGradient(dm, circulation));
    PetscCall(CheckCurl(dm, current, circulation));
    PetscCall(SampleAxis(dm, &grid->heights, circulation, n, field));
    PetscCall(PetscFree2(current, circulation));
    PetscCall(DMDestroy(&dm));
    PetscFunctionReturn(0);
}

/* Solves once more on this rank alone. T then has another gauge, but H must be the same. */
static PetscErrorCode CompareWithSerial(const round_grid *grid, int n, const double field[]) {
    double serial[ROUND_GRID_MAX_LINES], difference = 0;

    PetscFunctionBeginUser;
    PetscCall(FieldOnAxis(PETSC_COMM_SELF, grid, n, serial));
    for (int k = 0; k < n; k++) difference += fabs(field[k] / serial[k] - 1);
    PetscCall(PetscPrintf(PETSC_COMM_SELF, "  differs from the answer on one rank by %.1e\n", difference));
    PetscCheck(difference < 1e-6, PETSC_COMM_SELF, PETSC_ERR_PLIB, "the ranks changed the answer");
    PetscFunctionReturn(0);
}

static PetscErrorCode RunLevel(int level, double *error) {
    const MPI_Comm world = PETSC_COMM_WORLD;
    const round_grid grid = MakeGrid(level);
    const int n = 2 * level;
    double field[ROUND_GRID_MAX_LINES];
    PetscMPIInt rank, size;
    struct rusage usage;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(world, &rank));
    PetscCallMPI(MPI_Comm_size(world, &size));
    PetscCall(FieldOnAxis(world, &grid, n, field));
    getrusage(RUSAGE_SELF, &usage);
    PetscCall(PetscPrintf(world, "%d cells on %d rank(s), with at most %ld MiB on the first\n",
                          round_grid_n_cells(&grid), size, usage.ru_maxrss / 1024));
    *error = 0;
    for (int k = 0; k < n; k++) {
        const double z = (grid.heights.at[k] + grid.heights.at[k + 1]) / 2, exact = ExactField(z);
        *error = fmax(*error, fabs(field[k] / exact - 1));
        PetscCall(PetscPrintf(world, "  z = %.3f m: H = %.5f A/m, exactly %.5f\n", z, field[k], exact));
    }
    PetscCall(PetscPrintf(world, "  largest error %.2f %%\n", 100 * *error));
    if (size > 1 && rank == 0) PetscCall(CompareWithSerial(&grid, n, field));
    PetscFunctionReturn(0);
}

static void Slanted(const double x[3], double j[3]) {
    j[0] = x[1], j[1] = 2, j[2] = -x[0];
}

/* The ring is meshed with tetrahedra, so this tries source_field.c on a box of hexahedra with ghosts. */
static PetscErrorCode CheckHexahedra(MPI_Comm comm) {
    DM dm;
    PetscInt n_points, first, end;
    double *current, *circulation;

    PetscFunctionBeginUser;
    PetscCall(PetscOptionsInsertString(NULL, "-box_dm_plex_dim 3 -box_dm_plex_simplex 0 -box_dm_plex_box_faces 3,4,2"));
    PetscCall(PetscOptionsInsertString(NULL, "-box_dm_distribute_overlap 1"));
    PetscCall(DMPlexCreate(comm, &dm));
    PetscCall(DMSetOptionsPrefix(dm, "box_"));
    PetscCall(DMSetFromOptions(dm));
    PetscCall(DMPlexGetChart(dm, NULL, &n_points));
    PetscCall(PetscCalloc2(n_points, &current, n_points, &circulation));
    PetscCall(ComputeSourceField(dm, &(CurrentDensity){"depth", 3, Slanted}, current, circulation));
    PetscCall(DMPlexGetDepthStratum(dm, 2, &first, &end));
    for (PetscInt face = first; face < end; face++) {
        double x[4][3], centre[3], area[3], j[3];
        PetscCall(GetCorners(dm, face, 4, x));
        AreaVector(x[0], x[1], x[2], area);
        for (int d = 0; d < 3; d++) centre[d] = (x[0][d] + x[2][d]) / 2;
        Slanted(centre, j);
        current[face] = 2 * (j[0] * area[0] + j[1] * area[1] + j[2] * area[2]);
    }
    PetscCall(CheckCurl(dm, current, circulation));
    PetscCall(PetscFree2(current, circulation));
    PetscCall(DMDestroy(&dm));
    PetscFunctionReturn(0);
}

int main(int argc, char **argv) {
    PetscInt levels = 2;
    double error = HUGE_VAL;

    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-levels", &levels, NULL));
    PetscCheck(levels >= 1 && levels <= 4, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-levels takes 1 to 4");
    for (int level = 1; level <= levels; level++) {
        const double coarser = error;
        PetscCall(RunLevel(level, &error));
        PetscCheck(error < coarser, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "the error did not fall");
    }
    PetscCheck(error < TOLERANCE, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "the error is above %g %%", 100 * TOLERANCE);
    PetscCall(CheckHexahedra(PETSC_COMM_WORLD));
    PetscCall(PetscFinalize());
    return 0;
}
