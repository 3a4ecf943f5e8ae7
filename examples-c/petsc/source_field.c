/* Everything that touches hss, for a DMPlex on any number of ranks: gather the topology and the
 * currents on the first rank, find T there, and send it back. Copy this file into your solver. */
#include <hss.h>
#include <petscsf.h>

#include "ring_coil.h"

#define CallHss(call) PetscCheck((call) == HSS_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "hss: %s", hss_last_error())

/* DMPlex numbers vertices, edges, faces and cells in one sequence, with a range for each. */
typedef struct {
    PetscInt first, count;
} Range;

static PetscErrorCode GetRanges(DM dm, Range ranges[4]) {
    PetscFunctionBeginUser;
    for (PetscInt depth = 0, end; depth < 4; depth++) {
        PetscCall(DMPlexGetDepthStratum(dm, depth, &ranges[depth].first, &end));
        ranges[depth].count = end - ranges[depth].first;
    }
    PetscFunctionReturn(0);
}

/* Given PETSc's edges and faces, hss speaks in their order and orientations. */
static PetscErrorCode DescribeMesh(DM dm, const Range ranges[4], hss_mesh **mesh) {
    int32_t *lists[4], *tags;

    PetscFunctionBeginUser;
    for (int depth = 1; depth < 4; depth++) {
        PetscCall(PetscMalloc1((depth + 1) * ranges[depth].count, &lists[depth]));
        for (PetscInt p = 0; p < ranges[depth].count; p++) {
            PetscInt vertices[4];
            PetscCall(GetVertices(dm, ranges[depth].first + p, vertices));
            for (int i = 0; i <= depth; i++) lists[depth][(depth + 1) * p + i] = vertices[i] - ranges[0].first;
        }
    }
    PetscCall(PetscMalloc1(ranges[3].count, &tags));
    for (PetscInt c = 0, material; c < ranges[3].count; c++) {
        PetscCall(DMGetLabelValue(dm, MATERIAL_LABEL, ranges[3].first + c, &material));
        tags[c] = material == CONDUCTOR ? CONDUCTOR : 0;
    }

    const hss_mesh_options options = {.struct_size = sizeof options, .cell_tags = tags,
                                      .n_edges = ranges[1].count, .edges = lists[1],
                                      .n_faces = ranges[2].count, .faces = lists[2]};
    CallHss(hss_mesh_create(ranges[0].count, NULL, ranges[3].count, lists[3], &options, mesh));

    for (int depth = 1; depth < 4; depth++) PetscCall(PetscFree(lists[depth]));
    PetscCall(PetscFree(tags));
    PetscFunctionReturn(0);
}

/* On a rank that holds the whole mesh. */
static PetscErrorCode SolveWhole(DM dm, double current[], double circulation[]) {
    const int32_t conductor = CONDUCTOR;
    const hss_repair_options inside = {.struct_size = sizeof inside, .n_regions = 1, .regions = &conductor};
    Range ranges[4];
    hss_mesh *mesh;
    hss_tree *tree;

    PetscFunctionBeginUser;
    PetscCall(GetRanges(dm, ranges));
    PetscCall(DescribeMesh(dm, ranges, &mesh));
    double *flux = &current[ranges[2].first];

    CallHss(hss_tree_build(mesh, NULL, &tree));
    /* A current that was sampled from a formula is never quite free of sources. */
    CallHss(hss_repair_flux(tree, 1, flux, &inside, flux, NULL));
    CallHss(hss_vector_potential(tree, 1, flux, NULL, &circulation[ranges[1].first]));
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    PetscFunctionReturn(0);
}

static PetscErrorCode Broadcast(PetscSF forest, const double roots[], double leaves[]) {
    PetscFunctionBeginUser;
    PetscCall(PetscSFBcastBegin(forest, MPI_DOUBLE, roots, leaves, MPI_REPLACE));
    PetscCall(PetscSFBcastEnd(forest, MPI_DOUBLE, roots, leaves, MPI_REPLACE));
    PetscFunctionReturn(0);
}

/* To each point's owner, and from there to the other ranks that share the point. */
static PetscErrorCode Scatter(DM dm, PetscSF to_whole, const double whole[], double own[]) {
    PetscSF to_copies;

    PetscFunctionBeginUser;
    PetscCall(PetscSFReduceBegin(to_whole, MPI_DOUBLE, whole, own, MPI_REPLACE));
    PetscCall(PetscSFReduceEnd(to_whole, MPI_DOUBLE, whole, own, MPI_REPLACE));
    PetscCall(DMGetPointSF(dm, &to_copies));
    PetscCall(Broadcast(to_copies, own, own));
    PetscFunctionReturn(0);
}

PetscErrorCode ComputeSourceField(DM dm, double current[], double circulation[]) {
    DM whole;
    PetscSF to_whole;
    PetscInt n_points;
    double *whole_current, *whole_circulation;

    PetscFunctionBeginUser;
    /* 1. Gather. Edges and faces keep their orientations, so values move as they are. */
    PetscCall(DMPlexGetGatherDM(dm, &to_whole, &whole));
    if (!whole) PetscFunctionReturn(SolveWhole(dm, current, circulation));
    PetscCall(DMPlexGetChart(whole, NULL, &n_points));
    PetscCall(PetscCalloc2(n_points, &whole_current, n_points, &whole_circulation));
    PetscCall(Broadcast(to_whole, current, whole_current));

    /* 2. Solve, on the one rank that now has any points. */
    if (n_points > 0) PetscCall(SolveWhole(whole, whole_current, whole_circulation));

    /* 3. Send the repaired current and T back. */
    PetscCall(Scatter(dm, to_whole, whole_current, current));
    PetscCall(Scatter(dm, to_whole, whole_circulation, circulation));

    PetscCall(PetscFree2(whole_current, whole_circulation));
    PetscCall(PetscSFDestroy(&to_whole));
    PetscCall(DMDestroy(&whole));
    PetscFunctionReturn(0);
}
