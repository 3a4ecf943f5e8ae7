/* The laws on real ranks: seeded random meshes, in blocks and dealt out at random, with and without ghosts. */
#include <math.h>

#include "whole.h"

typedef double Field[MOST];
enum { WORDS = MOST / 64 };

/* The number of cells of air at each face, and whether each edge lies in the air (1) or on its wall (2). */
static int sides[MOST], in_air[MOST];

/* Rows of bits, modulo 2, in echelon form. */
static uint64_t pivots[MOST][WORDS];

/* 1 if the row with these entries does not depend on those before. */
static int is_new(const int *entries, int n) {
    uint64_t row[WORDS] = {0};
    for (int k = 0; k < n; k++) row[entries[k] / 64] ^= (uint64_t)1 << entries[k] % 64;
    for (int bit = 0; bit < MOST; bit++) {
        if (!(row[bit / 64] >> bit % 64 & 1)) continue;
        if (!(pivots[bit][bit / 64] >> bit % 64 & 1)) return memcpy(pivots[bit], row, sizeof row), 1;
        for (int w = bit / 64; w < WORDS; w++) row[w] ^= pivots[bit][w];
    }
    return 0;
}

/* A solid in space has no torsion, so ranks modulo 2 give its Betti numbers. */
static void check_betti(const int64_t betti[3]) {
    int used[VERTICES] = {0}, counts[4] = {0}, ranks[3] = {0};
    memset(sides, 0, sizeof sides), memset(in_air, 0, sizeof in_air), memset(pivots, 0, sizeof pivots);
    for (int c = 0; c < whole.n_cells; c++)
        for (int k = 0; k < 4 && whole.tags[c] == AIR; k++)
            sides[whole.cell_faces[c][k]]++, counts[0] += !used[whole.cells[c][k]]++, counts[3] += k == 0;
    for (int f = 0; f < whole.n_faces; f++) {
        for (int k = 0; k < 3 && sides[f]; k++) in_air[whole.face_edges[f][k]] |= sides[f] == 1 ? 3 : 1;
        if (sides[f]) counts[2]++, ranks[2] += is_new(whole.face_edges[f], 3);
    }
    memset(pivots, 0, sizeof pivots);
    for (int e = 0; e < whole.n_edges; e++)
        if (in_air[e]) counts[1]++, ranks[1] += is_new(whole.edges[e], 2);
    CHECK(betti[0] == counts[0] - ranks[1] && betti[1] == counts[1] - ranks[1] - ranks[2]);
    CHECK(betti[2] == counts[2] - ranks[2] - counts[3]);
}

static double curl(const Field field, int face) {
    return field[whole.face_edges[face][0]] - field[whole.face_edges[face][1]] + field[whole.face_edges[face][2]];
}

static void rim_of(const Field surface, Field rim) {
    memset(rim, 0, sizeof(Field));
    for (int f = 0; f < whole.n_faces; f++)
        for (int k = 0; k < 3; k++) rim[whole.face_edges[f][k]] += k == 1 ? -surface[f] : surface[f];
}

/* The sum of a field round the ring's section, up through its hole. */
static double round_the_ring(const Field field) {
    const int a = vertex_at(1, 2, 1), b = vertex_at(2, 2, 1), c = vertex_at(2, 2, 2), d = vertex_at(1, 2, 2);
    return field[edge_of(a, b)] + field[edge_of(b, c)] - field[edge_of(d, c)] - field[edge_of(a, d)];
}

/* Cocycles are a basis over the integers if their sums round the cycles of a spanning forest generate all vectors. */
static void check_lattice(Field cuts[], int n) {
    long long(*levels)[n + 1] = calloc(VERTICES, sizeof *levels);
    long long(*echelon)[n + 1] = calloc((size_t)n + 1, sizeof *echelon);
    int reached[VERTICES] = {0};
    for (int root = 0; root < VERTICES; root++)
        for (int grew = !reached[root]++; grew-- > 0;)
            for (int e = 0; e < whole.n_edges; e++) {
                const int a = whole.edges[e][0], b = whole.edges[e][1], from = reached[a] ? a : b;
                if (!in_air[e] || !reached[a] == !reached[b]) continue;
                for (int i = 0; i < n; i++)
                    levels[a + b - from][i] = levels[from][i] + (from == a ? 1 : -1) * (long long)cuts[i][e];
                reached[a + b - from] = grew = 1;
            }
    for (int e = 0; e < whole.n_edges; e++) {
        long long *row = echelon[n];
        for (int i = 0; i < n; i++)
            row[i] = levels[whole.edges[e][0]][i] + (long long)cuts[i][e] - levels[whole.edges[e][1]][i];
        for (int i = 0; i < n && in_air[e]; i++)
            while (row[i])
                for (long long k = i, q = echelon[i][i] / row[i]; k < n; k++) {
                    const long long rest = echelon[i][k] - q * row[k];
                    echelon[i][k] = row[k], row[k] = rest;
                }
    }
    for (int i = 0; i < n; i++) CHECK(llabs(echelon[i][i]) == 1);
    free(levels), free(echelon);
}

static void check_basis(const hss_mesh *mesh, const hss_tree *tree, int n, int porous) {
    static const int32_t ring = RING;
    static int32_t ends[MOST][2], labels[MOST];
    static int entries[MOST];
    const hss_basis_options options = {.struct_size = sizeof options, .n_conductors = !porous, .conductors = &ring};
    hss_basis *basis;
    hss_chains *chains;
    OK(hss_basis_create(tree, &options, &basis));
    OK(hss_basis_thick_cuts(basis, &chains));
    Field *own = rows_of(chains, n, MOST), *all = calloc((size_t)n + 1, sizeof(Field)), rim;
    OK(hss_basis_jumps(basis, 4, &chains));
    double(*jumps)[4 * MOST] = rows_of(chains, n, 4 * MOST);
    OK(hss_mesh_edges(mesh, ends[0]));
    for (int i = 0; i < n; i++) {
        assemble(1, own[i], all[i]);
        for (int f = 0; f < whole.n_faces; f++) CHECK(!sides[f] || curl(all[i], f) == 0);
        for (int e = 0; e < whole.n_edges; e++) CHECK(in_air[e] || all[i][e] == 0);
        for (int k = 0; k < 16 * part.n_cells; k++) {
            const int c = k / 16, a = part.vertices[part.cells[c][k % 4]], b = part.vertices[part.cells[c][k / 4 % 4]];
            if (a < b && part.tags[c] == AIR)
                CHECK(jumps[i][4 * c + k / 4 % 4] - jumps[i][4 * c + k % 4] == all[i][edge_of(a, b)]);
        }
    }
    check_lattice(all, n);
    free(own), free(jumps);
    if (!porous) {
        int32_t kind;
        OK(hss_basis_labels(basis, labels));
        OK(hss_basis_directions(basis, &kind, NULL));
        CHECK(labels[0] == 0 && kind == HSS_DIRECTION_MOMENT);
        for (int i = 0; i < n; i++) CHECK(round_the_ring(all[i]) == (i == 0));
        /* The cuts end on the wall, and no sum of them bounds cells. */
        OK(hss_basis_cuts(basis, &chains));
        own = rows_of(chains, n, MOST);
        memset(pivots, 0, sizeof pivots);
        for (int c = 0, m = 0; c < whole.n_cells; c++, m = 0) {
            for (int k = 0; k < 4; k++)
                if (sides[whole.cell_faces[c][k]] == 2) entries[m++] = whole.cell_faces[c][k];
            is_new(entries, m);
        }
        for (int i = 0, m = 0; i < n; i++, m = 0) {
            assemble(2, own[i], all[i]), rim_of(all[i], rim);
            for (int e = 0; e < whole.n_edges; e++) CHECK(rim[e] == 0 || in_air[e] & 2);
            for (int f = 0; f < whole.n_faces; f++) {
                CHECK(sides[f] == 2 || all[i][f] == 0);
                if (fmod(all[i][f], 2) != 0) entries[m++] = f;
            }
            CHECK(is_new(entries, m));
        }
        free(own);
    }
    free(all), hss_basis_destroy(basis);
}

static void check_surface_and_potential(const hss_tree *tree) {
    static Field all, cycle, rim, field, flux, own;
    static int32_t edges[MOST], coefficients[MOST];
    hss_chains *chains;
    for (int f = 0; f < whole.n_faces; f++) all[f] = sides[f] && below(9) == 0 ? below(5) - 2 : 0;
    rim_of(all, cycle);
    for (int e = 0; e < part.n[1]; e++) edges[e] = e, coefficients[e] = part.sign[1][e] * (int)cycle[part.index[1][e]];
    OK(hss_solve_batch(tree, 1, (int64_t[]){0, part.n[1]}, edges, coefficients, NULL, NULL, &chains));
    Field *surface = rows_of(chains, 1, MOST);
    assemble(2, surface[0], all), rim_of(all, rim), free(surface);
    for (int e = 0; e < whole.n_edges; e++) CHECK(rim[e] == cycle[e]);
    for (int f = 0; f < whole.n_faces; f++) CHECK(sides[f] || all[f] == 0);

    for (int e = 0; e < whole.n_edges; e++) field[e] = below(1000) / 999.0;
    for (int f = 0; f < part.n[2]; f++) flux[f] = part.sign[2][f] * curl(field, part.index[2][f]);
    OK(hss_vector_potential(tree, 1, flux, NULL, own));
    assemble(1, own, all);
    for (int f = 0; f < whole.n_faces; f++) CHECK(!sides[f] || fabs(curl(all, f) - curl(field, f)) < 1e-10);
}

static void round_the_axis(int32_t cell, const double *x, double *j, void *data) {
    (void)cell, (void)data;
    j[0] = (3 - x[1]) / 1.5, j[1] = (x[0] - 3) / 1.5;
}

static void check_sources(const hss_mesh *mesh) {
    static const int32_t ring = RING;
    static Field own, own_flux, field, flux;
    const hss_density_options inside = {.struct_size = sizeof inside, .n_regions = 1, .regions = &ring};
    hss_tree *tree;
    OK(hss_tree_build(mesh, NULL, &tree));
    for (int is_coil = 0; is_coil < 2; is_coil++) {
        OK(is_coil ? hss_source_from_coils(tree, 1, &ring, (double[]){5}, NULL, 1, own, own_flux, NULL, NULL)
                   : hss_source_from_density(tree, NULL, round_the_axis, NULL, &inside, own, own_flux, NULL));
        assemble(1, own, field), assemble(2, own_flux, flux);
        for (int f = 0; f < whole.n_faces; f++)
            CHECK(fabs(curl(field, f) - flux[f]) < 1e-12 && (!sides[f] || flux[f] == 0));
        CHECK(is_coil ? fabs(round_the_ring(field) - 5) < 1e-12 : fabs(round_the_ring(field) - 1) < 0.2);
    }
    hss_tree_destroy(tree);
}

int main(void) {
    static const int32_t air = AIR;
    const hss_tree_options options = {.struct_size = sizeof options, .n_regions = 1, .regions = &air};
    int64_t betti[3], handles = 0;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank), MPI_Comm_size(MPI_COMM_WORLD, &size);
    for (seed = 0; seed < 8; seed++) {
        const int porous = seed & 1;
        hss_mesh *mesh;
        hss_tree *tree;
        MPI_Comm comm;
        state = (uint64_t)(seed + 100 * size);
        make_whole(porous, seed & 2), make_part(seed & 4 ? 3 : 0);
        /* hss has a duplicate of its own. */
        MPI_Comm_dup(MPI_COMM_WORLD, &comm);
        OK(create_mesh(comm, &mesh));
        MPI_Comm_free(&comm);
        map_part(mesh);
        OK(hss_tree_build(mesh, &options, &tree));
        OK(hss_tree_betti(tree, betti));
        check_betti(betti), check_basis(mesh, tree, (int)betti[1], porous);
        if (!porous && seed < 4) check_sources(mesh);
        hss_mesh_destroy(mesh);
        check_surface_and_potential(tree);
        hss_tree_destroy(tree);
        handles += betti[1];
    }
    if (rank == 0) printf("%d ranks: the laws hold on %d meshes with %d handles\n", size, seed, (int)handles);
    return MPI_Finalize();
}
