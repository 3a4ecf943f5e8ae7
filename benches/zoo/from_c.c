/* Prints the seconds from cells to a default basis in the caller's arrays, and its terms, for each line of input.
 * usage: from_c FILE VERTICES CELLS, where the file holds the coordinates and then the tetrahedra. */
#define _POSIX_C_SOURCE 199309L
#include <hss.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void check(int failed) {
    if (!failed) return;
    fprintf(stderr, "from_c failed. %s\n", hss_last_error());
    exit(1);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static int64_t copy(hss_chains *chains) {
    int64_t n, terms;
    check(hss_chains_size(chains, &n, &terms));
    int64_t *offsets = malloc((size_t)(n + 1) * sizeof *offsets);
    int32_t *entries = malloc((size_t)(2 * terms + 1) * sizeof *entries);
    check(!offsets || !entries || hss_chains_copy(chains, offsets, entries, entries + terms));
    hss_chains_destroy(chains);
    free(offsets);
    free(entries);
    return terms;
}

int main(int argc, char **argv) {
    check(argc != 4);
    const size_t n_vertices = strtoul(argv[2], NULL, 10), n_cells = strtoul(argv[3], NULL, 10);
    double *xyz = malloc(n_vertices * 3 * sizeof *xyz);
    int32_t *cells = malloc(n_cells * 4 * sizeof *cells);
    FILE *file = fopen(argv[1], "rb");
    check(!xyz || !cells || !file || fread(xyz, 3 * sizeof *xyz, n_vertices, file) != n_vertices ||
          fread(cells, 4 * sizeof *cells, n_cells, file) != n_cells);
    fclose(file);

    while (getchar() == '\n') {
        hss_mesh *mesh;
        hss_tree *tree;
        hss_basis *basis;
        hss_chains *cuts, *thick_cuts, *loops;
        const double start = now();
        check(hss_mesh_create((int64_t)n_vertices, xyz, (int64_t)n_cells, cells, NULL, &mesh) ||
              hss_tree_build(mesh, NULL, &tree) || hss_basis_create(tree, NULL, &basis) ||
              hss_basis_cuts(basis, &cuts) || hss_basis_thick_cuts(basis, &thick_cuts) ||
              hss_basis_loops(basis, &loops));
        const int64_t terms = copy(cuts) + copy(thick_cuts) + copy(loops);
        const double seconds = now() - start;
        hss_basis_destroy(basis);
        hss_tree_destroy(tree);
        hss_mesh_destroy(mesh);
        printf("%f %lld\n", seconds, (long long)terms);
        fflush(stdout);
    }
    free(xyz);
    free(cells);
    return 0;
}
