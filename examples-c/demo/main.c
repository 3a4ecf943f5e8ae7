/* hss at work: Seifert surfaces for a batch of cycles, then loops, cuts, thick cuts and a vector
 * potential. The demo's own code checks every result.
 *
 *     demo                      the air round a knotted coil
 *     demo FILE.msh [REGION]    a Gmsh file, or its physical volume with that tag or name
 *
 * `-o FILE.vtk`, before the other arguments, writes the cuts and the loops for a viewer. */
#define _POSIX_C_SOURCE 200809L
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "demo.h"

enum { N_CYCLES = 1000 };

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

/* Makes an hss call, and starts a line of the report with its name and its time. */
#define TIMED(name, call)                                        \
    do {                                                         \
        const double start = milliseconds();                     \
        check(call);                                             \
        printf("%-11s%9.1f ms  ", name, milliseconds() - start); \
    } while (0)

/* Copies a result out and frees it. */
static chains take(hss_chains *result) {
    chains c;
    int64_t n_terms;
    check(hss_chains_size(result, &c.n, &n_terms));
    c.offsets = zeros(c.n + 1, sizeof *c.offsets);
    c.indices = zeros(n_terms, sizeof *c.indices);
    c.coefficients = zeros(n_terms, sizeof *c.coefficients);
    check(hss_chains_copy(result, c.offsets, c.indices, c.coefficients));
    hss_chains_destroy(result);
    return c;
}

static hss_mesh *make_mesh(int argc, char **argv) {
    hss_mesh *mesh;
    if (argc > 1) {
        printf("hss %s on %s\n", hss_version(), argv[1]);
        TIMED("read", hss_mesh_read(argv[1], argc - 2, (const char *const *)&argv[2], NULL, &mesh));
    } else {
        const knot k = knot_create();
        printf("hss %s on the air round a trefoil coil\n", hss_version());
        TIMED("mesh", hss_mesh_create(k.n_vertices, k.xyz, k.n_cells, k.cells, NULL, &mesh));
        free(k.xyz);
        free(k.cells);
    }
    int64_t n[4];
    for (int dimension = 0; dimension < 4; dimension++) check(hss_mesh_count(mesh, dimension, &n[dimension]));
    printf("%" PRId64 " cells, %" PRId64 " faces, %" PRId64 " edges\n", n[3], n[2], n[1]);
    return mesh;
}

static hss_tree *make_tree(const hss_mesh *mesh, int64_t betti[3]) {
    hss_tree *tree;
    int64_t stalls;
    /* A tree does its work when it is first asked, so the time includes the two questions. */
    TIMED("tree", hss_tree_build(mesh, NULL, &tree) || hss_tree_betti(tree, betti) || hss_tree_stalls(tree, &stalls));
    printf("Betti numbers %" PRId64 ", %" PRId64 ", %" PRId64 "; stalls: %" PRId64 "\n", betti[0], betti[1],
           betti[2], stalls);
    return tree;
}

static void find_surfaces(const hss_tree *tree, const domain *d, chains cycles, hss_status *statuses) {
    hss_chains *result;
    TIMED("surfaces", hss_solve_batch(tree, cycles.n, cycles.offsets, cycles.indices, cycles.coefficients, NULL,
                                      statuses, &result));
    chains surfaces = take(result);
    verify_surfaces(d, cycles, statuses, surfaces);
    int solved = 0;
    for (int64_t i = 0; i < cycles.n; i++) solved += statuses[i] == HSS_OK;
    printf("%d with %" PRId64 " faces; each has its cycle as boundary\n", solved, surfaces.offsets[surfaces.n]);
    printf("%25s%d more cycles go round a hole, and bound nothing\n", "", N_CYCLES - solved);
    chains_free(&surfaces);
}

static chains find_loops(const hss_tree *tree, const domain *d, int64_t handles) {
    hss_chains *result;
    TIMED("loops", hss_loops(tree, NULL, &result));
    const chains loops = take(result);
    require(loops.n == handles, "a basis has not one member per handle");
    verify_loops(d, loops);
    printf("%" PRId64 " with %" PRId64 " edges; each is closed\n", loops.n, loops.offsets[loops.n]);
    return loops;
}

static chains find_boundary(const hss_tree *tree) {
    hss_chains *result;
    check(hss_tree_boundary(tree, &result));
    return take(result);
}

static chains find_cuts(const hss_tree *tree, const domain *d, chains loops, chains boundary) {
    /* At a pinch there may be no cuts that belong to the loops. The demo then takes unpaired ones. */
    const hss_basis_options unpaired = {.struct_size = sizeof unpaired, .unpaired = 1};
    hss_chains *result;
    int paired;
    TIMED("cuts", (paired = hss_cuts(tree, NULL, &result) == HSS_OK) ? HSS_OK : hss_cuts(tree, &unpaired, &result));
    const chains cuts = take(result);
    verify_cuts(d, cuts, boundary.offsets[boundary.n], boundary.indices);
    if (paired) {
        check(hss_thicken(tree, &(hss_batch){cuts.n, cuts.offsets, cuts.indices, cuts.coefficients}, &result));
        chains thickened = take(result);
        verify_thick_cuts(d, thickened, loops);
        chains_free(&thickened);
    }
    printf("%" PRId64 " with %" PRId64 " faces; each ends on the boundary%s\n", cuts.n, cuts.offsets[cuts.n],
           paired ? ", and crosses its loop" : "");
    return cuts;
}

static chains find_thick_cuts(const hss_tree *tree, const domain *d, chains loops) {
    hss_chains *result;
    TIMED("thick cuts", hss_cohomology(tree, NULL, &result));
    const chains thick = take(result);
    verify_thick_cuts(d, thick, loops);
    printf("%" PRId64 " with %" PRId64 " edges; they have no curl, and are dual to the loops\n", thick.n,
           thick.offsets[thick.n]);
    return thick;
}

static void find_potential(const hss_tree *tree, const domain *d) {
    double *scrambled = zeros(d->n_edges, sizeof *scrambled), *flux = zeros(d->n_faces, sizeof *flux);
    double *circulation = zeros(d->n_edges, sizeof *circulation);
    /* The curl of anything is a flux without sources. */
    for (int64_t e = 0; e < d->n_edges; e++) scrambled[e] = sin((double)e * (double)e);
    curl(d, scrambled, flux);
    TIMED("potential", hss_vector_potential(tree, 1, flux, NULL, circulation));
    printf("curl a = b to %.0e of the largest flux\n", verify_potential(d, flux, circulation));
    free(scrambled);
    free(flux);
    free(circulation);
}

int main(int argc, char **argv) {
    const char *picture = argc > 2 && strcmp(argv[1], "-o") == 0 ? argv[2] : NULL;
    if (picture) argc -= 2, argv += 2;
    require(argc == 1 || argv[1][0] != '-', "the arguments are [-o FILE.vtk] [FILE.msh [REGION]]");
    int64_t betti[3];
    hss_status statuses[N_CYCLES];
    hss_mesh *mesh = make_mesh(argc, argv);
    hss_tree *tree = make_tree(mesh, betti);
    domain d = domain_create(mesh);
    chains cycles = sample_cycles(&d, N_CYCLES);

    find_surfaces(tree, &d, cycles, statuses);
    chains loops = find_loops(tree, &d, betti[1]);
    chains boundary = find_boundary(tree);
    chains cuts = find_cuts(tree, &d, loops, boundary);
    chains thick_cuts = find_thick_cuts(tree, &d, loops);
    verify_refusals(&d, thick_cuts, cycles, statuses);
    find_potential(tree, &d);
    puts("All results were checked.");
    if (picture) write_picture(picture, mesh, &d, cuts, loops, boundary);

    chains_free(&cuts);
    chains_free(&boundary);
    chains_free(&thick_cuts);
    chains_free(&loops);
    chains_free(&cycles);
    domain_free(&d);
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    return 0;
}
