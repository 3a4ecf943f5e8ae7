/* Everything that touches hss, for a DMPlex on any number of ranks, with or without overlap. Each rank
 * describes its own part, and gets T on it. Copy this file and its header into your solver. */
#include "source_field.h"

#include <hss_mpi.h>

#define CallHss(call) PetscCheck((call) == HSS_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "hss: %s", hss_last_error())

/* The tag of the cells that carry current. */
static const int32_t CARRIES = 1;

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

/* The vertices of each edge, face or cell, in the order that orients it, in rows of `width`. */
static PetscErrorCode ListVertices(DM dm, Range points, Range vertices, int width, int32_t **list) {
    PetscFunctionBeginUser;
    PetscCall(PetscMalloc1(width * points.count, list));
    for (PetscInt p = 0; p < points.count; p++) {
        PetscInt size, n = 0, *closure = NULL;
        PetscCall(DMPlexGetTransitiveClosure(dm, points.first + p, PETSC_TRUE, &size, &closure));
        for (PetscInt i = 0; i < size; i++) {
            const PetscInt vertex = closure[2 * i] - vertices.first;
            if (vertex >= 0 && vertex < vertices.count && n++ < width) (*list)[width * p + n - 1] = vertex;
        }
        PetscCall(DMPlexRestoreTransitiveClosure(dm, points.first + p, PETSC_TRUE, &size, &closure));
        PetscCheck(n == width, PETSC_COMM_SELF, PETSC_ERR_SUP, "the cells must be all tetrahedra or all hexahedra");
    }
    PetscFunctionReturn(0);
}

/* DMPlex has -(n + 1) in place of the global number n where another rank owns the point. */
static PetscErrorCode ListOwners(DM dm, const Range ranges[4], int64_t global[], int32_t ghosts[]) {
    IS numbering;
    const PetscInt *numbers;

    PetscFunctionBeginUser;
    PetscCall(DMPlexCreatePointNumbering(dm, &numbering));
    PetscCall(ISGetIndices(numbering, &numbers));
    for (PetscInt v = 0; v < ranges[0].count; v++) {
        const PetscInt number = numbers[ranges[0].first + v];
        global[v] = number < 0 ? -(number + 1) : number;
    }
    for (PetscInt c = 0; c < ranges[3].count; c++) ghosts[c] = numbers[ranges[3].first + c] < 0;
    PetscCall(ISRestoreIndices(numbering, &numbers));
    PetscCall(ISDestroy(&numbering));
    PetscFunctionReturn(0);
}

/* Given PETSc's edges and faces, hss speaks in their order and orientations. DMPlex lists its cells
 * inside out, so hss must be told that order, or get coordinates; otherwise cuts change their sign. */
static PetscErrorCode DescribeMesh(DM dm, const Range ranges[4], const CurrentDensity *density, hss_mesh **mesh) {
    int32_t *edges, *faces, *cells, *tags, *ghosts;
    int64_t *global;
    double *xyz;
    DMPolytopeType shape = DM_POLYTOPE_TETRAHEDRON;

    PetscFunctionBeginUser;
    if (ranges[3].count > 0) PetscCall(DMPlexGetCellType(dm, ranges[3].first, &shape));
    const int hexahedra = shape == DM_POLYTOPE_HEXAHEDRON;
    PetscCall(ListVertices(dm, ranges[1], ranges[0], 2, &edges));
    PetscCall(ListVertices(dm, ranges[2], ranges[0], hexahedra ? 4 : 3, &faces));
    PetscCall(ListVertices(dm, ranges[3], ranges[0], hexahedra ? 8 : 4, &cells));
    PetscCall(PetscMalloc2(3 * ranges[0].count, &xyz, ranges[3].count, &tags));
    PetscCall(PetscMalloc2(ranges[0].count, &global, ranges[3].count, &ghosts));
    PetscCall(ListOwners(dm, ranges, global, ghosts));
    for (PetscInt v = 0; v < ranges[0].count; v++)
        PetscCall(DMPlexComputeCellGeometryFVM(dm, ranges[0].first + v, NULL, &xyz[3 * v], NULL));
    for (PetscInt c = 0, value; c < ranges[3].count; c++) {
        PetscCall(DMGetLabelValue(dm, density->label, ranges[3].first + c, &value));
        tags[c] = value == density->value ? CARRIES : 0;
    }

    const hss_mesh_options options = {.struct_size = sizeof options, .vertex_order = HSS_ORDER_DMPLEX,
                                      .cell_type = hexahedra ? HSS_CELL_HEXAHEDRON : HSS_CELL_TETRAHEDRON,
                                      .cell_tags = tags, .n_edges = ranges[1].count, .edges = edges,
                                      .n_faces = ranges[2].count, .faces = faces, .face_width = hexahedra ? 4 : 3};
    CallHss(hss_mpi_mesh_create(PetscObjectComm((PetscObject)dm), ranges[0].count, global, xyz, ranges[3].count, cells,
                                ghosts, &options, mesh));

    PetscCall(PetscFree2(xyz, tags));
    PetscCall(PetscFree2(global, ghosts));
    PetscCall(PetscFree(edges));
    PetscCall(PetscFree(faces));
    PetscCall(PetscFree(cells));
    PetscFunctionReturn(0);
}

static void Evaluate(int32_t cell, const double *x, double *j, void *density) {
    (void)cell;
    ((const CurrentDensity *)density)->at(x, j);
}

PetscErrorCode ComputeSourceField(DM dm, const CurrentDensity *density, double current[], double circulation[]) {
    const hss_density_options inside = {.struct_size = sizeof inside, .n_regions = 1, .regions = &CARRIES};
    Range ranges[4];
    hss_mesh *mesh;
    hss_tree *tree;

    PetscFunctionBeginUser;
    PetscCall(GetRanges(dm, ranges));
    PetscCall(DescribeMesh(dm, ranges, density, &mesh));
    CallHss(hss_tree_build(mesh, NULL, &tree));
    CallHss(hss_source_from_density(tree, NULL, Evaluate, (void *)density, &inside, &circulation[ranges[1].first],
                                    &current[ranges[2].first], NULL));
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    PetscFunctionReturn(0);
}
