/* Runs each block of docs/recipes.md, and checks its result by a law. */
#include "box.h"

#include "recipes-1.c"

static const double current[] = {3, -7};

static hss_tree *tree_of_air(void) {
#include "recipes-2.c"
    return tree;
}

static void assert_field_of_currents(const double *h) {
    assert(near(ampere(h, 1), current[0]) && near(ampere(h, 3), current[1]));
    for (int f = 0; f < N_FACES; f++) assert(!cells_at(f, AIR) || near(round_square(h, faces[f]), 0));
}

static void nodal(const hss_tree *tree) {
    double jump[8 * N_CELLS] = {0}, h[N_EDGES] = {0};
#include "recipes-3.c"
    /* The first pass takes each edge's difference from some cell, and the second finds it in all. */
    for (int pass = 0; pass < 2; pass++)
        for (int cell = 0; cell < N_CELLS; cell++)
            for (int k = 0; k < 64; k++) {
                const int edge = between[cells[cell][k / 8]][cells[cell][k % 8]];
                if (edge <= 0 || cell_tags[cell] != AIR) continue;
                const double difference = jump[8 * cell + k % 8] - jump[8 * cell + k / 8];
                if (pass == 0) h[edge - 1] = difference;
                assert(near(h[edge - 1], difference));
            }
    assert_field_of_currents(h);
}

static void edge_elements(const hss_tree *tree) {
    double h[N_EDGES] = {0};
#include "recipes-4.c"
    assert_field_of_currents(h);
}

/* The rank of the curl on the edges that are not fixed. */
static int rank_of_curl(const char *fixed) {
    static double curl[N_FACES][N_EDGES];
    for (int f = 0; f < N_FACES; f++) {
        for (int e = 0; e < N_EDGES; e++) curl[f][e] = 0;
        for (int k = 0; k < 4; k++) {
            const int edge = between[faces[f][k]][faces[f][(k + 1) % 4]];
            if (!fixed[abs(edge) - 1]) curl[f][abs(edge) - 1] = edge > 0 ? 1 : -1;
        }
    }
    int rank = 0;
    for (int f = 0; f < N_FACES; f++) {
        int pivot = 0;
        while (pivot < N_EDGES && near(curl[f][pivot], 0)) pivot++;
        if (pivot == N_EDGES) continue;
        rank++;
        for (int g = f + 1; g < N_FACES; g++) {
            const double factor = curl[g][pivot] / curl[f][pivot];
            for (int e = 0; factor != 0 && e < N_EDGES; e++) curl[g][e] -= factor * curl[f][e];
        }
    }
    return rank;
}

static void vector_potential(void) {
    const int32_t *walls = lids, coil = PRIMARY;
    const int64_t n_walls = N_LIDS;
    const double ampere_turns = 5;
    double t[N_EDGES];
    char fixed[N_EDGES] = {0};
    for (int e = 0; e < N_EDGES; e++) fixed[e] = edges[e][1] < 36 || edges[e][0] >= 180;
    const int rank = rank_of_curl(fixed);
#include "recipes-5.c"
    assert(near(ampere(t, 1), 5) && near(ampere(t, 3), 0));
    /* The gauge loses no B, and leaves no A without one. */
    int n_free = 0;
    for (int e = 0; e < N_EDGES; e++) n_free += !fixed[e];
    assert(n_free == rank && rank_of_curl(fixed) == rank);
    hss_tree_destroy(tree);
}

static void wall(const hss_tree *tree) {
    const double *flux = upward;
    double a[N_EDGES], cut_flux[2];
#include "recipes-6.c"
    for (int f = 0; f < N_FACES; f++) assert(cells_at(f, AIR) != 1 || near(round_square(a, faces[f]), flux[f]));
    /* The flux through each ring's hole is known only from the cuts. */
    for (int k = 1; k < 4; k += 2)
        assert(near(round_square(a, (const int32_t[]){at(2, 2, k), at(3, 2, k), at(3, 3, k), at(2, 3, k)}), 1));
}

static void own_fluxes(const hss_tree *tree) {
    const int32_t coil = PRIMARY;
    double flux[N_FACES] = {0}, t[N_EDGES], change;
    /* Seven sections of the ring carry 1 and one carries 1.8, so the nearest current is 1.1. */
    for (int f = 0; f < N_FACES; f++) {
        if (cells_at(f, PRIMARY) != 2) continue;
        const double *p = xyz[faces[f][0]], *q = xyz[faces[f][2]];
        flux[f] = copysign(faces[f][0] == at(3, 2, 1) ? 1.8 : 1, p[0] == q[0] ? -p[1] - q[1] : p[0] + q[0]);
    }
#include "recipes-7.c"
    assert(near(ampere(t, 1), 1.1) && change > 0.1 && change < 0.3);
    for (int f = 0; f < N_FACES; f++) assert(near(round_square(t, faces[f]), flux[f]));
}

static void bar(void) {
    const int32_t *terminals = lids;
    const int64_t n_terminals = N_LIDS;
#include "recipes-8.c"
    double area = 0;
    for (int64_t k = 0; k < section.offsets[1]; k++) area += section.coefficients[k] * upward[section.indices[k]];
    assert(section.n == 1 && near(fabs(area), 25));
    release(section);
    hss_tree_destroy(tree);
}

static void wires(const hss_tree *tree) {
    /* Anticlockwise round two squares, and clockwise round one. */
    const int32_t vertices[] = {at(1, 1, 2), at(2, 1, 2), at(3, 1, 2), at(3, 2, 2), at(2, 2, 2),
                                at(1, 2, 2), at(3, 3, 4), at(3, 4, 4), at(4, 4, 4), at(4, 3, 4)};
    const int64_t n_wires = 2, starts[] = {0, 6, 10};
    const double *flux = upward;
    double linked[2] = {0};
#include "recipes-9.c"
    assert(near(linked[0], 2) && near(linked[1], -1));
}

int main(void) {
    make_box();
    hss_tree *air = tree_of_air(), *all;
    check(hss_tree_build(mesh, NULL, &all));
    nodal(air);
    edge_elements(air);
    vector_potential();
    wall(air);
    own_fluxes(all);
    bar();
    wires(all);
    hss_tree_destroy(air);
    hss_tree_destroy(all);
    hss_mesh_destroy(mesh);
    return 0;
}
