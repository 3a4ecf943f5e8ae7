/* Linking numbers and the paper's constructions through the C interface, with both index bases. */
#include <hss.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition, __LINE__)
#define OK(call) REQUIRE((call) == HSS_OK)
#define FAILS(call, status, words) REQUIRE((call) == (status) && strstr(hss_last_error(), words) != NULL)

enum { N_VERTICES = 27, N_CELLS = 48, N_FACES = 120, RING = 8, MOST_TERMS = 2880 };

static void require(int holds, const char *condition, int line) {
    if (!holds) {
        fprintf(stderr, "paper.c:%d: %s\nlast error: %s\n", line, condition, hss_last_error());
        exit(1);
    }
}

/* A batch of one chain. */
typedef struct {
    int64_t offsets[2];
    int32_t indices[MOST_TERMS], coefficients[MOST_TERMS];
} chain;

#define BATCH(c) 1, (c).offsets, (c).indices, (c).coefficients

static void take(hss_chains *chains, chain *copy) {
    int64_t n_chains, n_terms;
    OK(hss_chains_size(chains, &n_chains, &n_terms));
    REQUIRE(n_chains == 1 && n_terms <= MOST_TERMS);
    OK(hss_chains_copy(chains, copy->offsets, copy->indices, copy->coefficients));
    hss_chains_destroy(chains);
}

static int32_t coefficient(const chain *c, int32_t index) {
    for (int64_t k = 0; k < c->offsets[1] - c->offsets[0]; k++) {
        if (c->indices[k] == index) return c->coefficients[k];
    }
    return 0;
}

/* Eight voxels of six tetrahedra each. */
static hss_mesh *toy_cube(int32_t base) {
    static const int32_t paths[6][2] = {{1, 4}, {1, 10}, {3, 4}, {3, 12}, {9, 10}, {9, 12}};
    static const int32_t voxels[8] = {0, 1, 3, 4, 9, 10, 12, 13};
    double xyz[3 * N_VERTICES];
    int32_t cells[4 * N_CELLS];
    hss_mesh_options options = {.struct_size = sizeof options, .index_base = base};
    hss_mesh *mesh;
    for (int v = 0; v < N_VERTICES; v++) {
        xyz[3 * v] = v % 3, xyz[3 * v + 1] = v / 3 % 3, xyz[3 * v + 2] = v / 9;
    }
    for (int c = 0; c < N_CELLS; c++) {
        const int32_t steps[4] = {0, paths[c % 6][0], paths[c % 6][1], 13};
        for (int k = 0; k < 4; k++) cells[4 * c + k] = base + voxels[c / 6] + steps[k];
    }
    OK(hss_mesh_create(N_VERTICES, xyz, N_CELLS, cells, &options, &mesh));
    return mesh;
}

/* The cycle through `n` vertices of the toy cube, which are counted from zero. */
static void cycle_through(const hss_mesh *mesh, int32_t base, int n, const int32_t *path, chain *cycle) {
    int32_t ends[2 * 98];
    OK(hss_mesh_edges(mesh, ends));
    cycle->offsets[0] = base, cycle->offsets[1] = base + n;
    for (int k = 0; k < n; k++) {
        const int32_t from = base + path[k], to = base + path[(k + 1) % n];
        for (int e = 0; e < 98; e++) {
            const int32_t tail = ends[2 * e], head = ends[2 * e + 1];
            const int sign = (tail == from && head == to) - (tail == to && head == from);
            if (sign != 0) cycle->indices[k] = base + e, cycle->coefficients[k] = sign;
        }
    }
}

static const int32_t MIDDLE[RING] = {9, 10, 11, 14, 17, 16, 15, 12};

static void polygons_and_chains_link(int32_t base) {
    double xyz[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, /* and through that square: */ 0, 0, -1, 0, 0, 1, 3, 0, 0};
    const int64_t offsets[] = {base, base + 4, base + 7};
    int32_t segments[] = {0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 4, 6}, weights[] = {2, 2, 2, 2, -3, -3, 3};
    int64_t number, matrix[4];
    for (int k = 0; k < 14; k++) segments[k] += base;

    OK(hss_linking_number(base, 4, xyz, 3, xyz + 12, &number));
    REQUIRE(number == 1);
    OK(hss_linking_matrix(base, 7, xyz, 2, offsets, NULL, NULL, matrix));
    REQUIRE(matrix[0] == 0 && matrix[1] == 1 && matrix[2] == 1 && matrix[3] == 0);
    OK(hss_linking_matrix(base, 7, xyz, 2, offsets, segments, weights, matrix));
    REQUIRE(matrix[1] == -6 && matrix[2] == -6);
    OK(hss_linking_matrix(base, 0, NULL, 0, NULL, NULL, NULL, NULL));

    FAILS(hss_linking_matrix(base, 7, xyz, 2, offsets, segments, NULL, matrix), HSS_ERROR_NOT_A_CYCLE,
          base ? "curve 2" : "curve 1");
    FAILS(hss_linking_matrix(base, 6, xyz, 2, offsets, segments, weights, matrix), HSS_ERROR_ARGUMENT,
          base ? "point 7" : "point 6");
    FAILS(hss_linking_matrix(base, 6, xyz, 2, offsets, NULL, NULL, matrix), HSS_ERROR_ARGUMENT, "6 points");
    FAILS(hss_linking_matrix(base, 7, xyz, 2, offsets, NULL, weights, matrix), HSS_ERROR_ARGUMENT, "no segments");
    FAILS(hss_linking_matrix(base, 7, xyz, 2, offsets, NULL, NULL, NULL), HSS_ERROR_ARGUMENT, "matrix is NULL");
    FAILS(hss_linking_number(base, -1, xyz, 3, xyz, &number), HSS_ERROR_ARGUMENT, "n_first");
    FAILS(hss_linking_number(2, 4, xyz, 3, xyz + 12, &number), HSS_ERROR_ARGUMENT, "index_base");
    xyz[18] = 1;
    FAILS(hss_linking_matrix(base, 7, xyz, 2, offsets, NULL, NULL, matrix), HSS_ERROR_ARGUMENT,
          base ? "curves 1 and 2" : "curves 0 and 1");
}

static void cycles_of_a_mesh_touch_or_not(const hss_mesh *mesh, int32_t base) {
    static const int32_t below[3] = {0, 1, 4}, beside[3] = {0, 9, 10};
    const int64_t offsets[] = {base, base + RING, base + RING + 3};
    int64_t matrix[4] = {9, 9, 9, 9};
    chain both, other;
    cycle_through(mesh, base, RING, MIDDLE, &both);
    for (int touch = 0; touch < 2; touch++) {
        cycle_through(mesh, base, 3, touch ? beside : below, &other);
        memcpy(both.indices + RING, other.indices, 3 * sizeof(int32_t));
        memcpy(both.coefficients + RING, other.coefficients, 3 * sizeof(int32_t));
        const hss_status status = hss_mesh_linking_matrix(mesh, 2, offsets, both.indices, both.coefficients, matrix);
        REQUIRE(touch ? status == HSS_ERROR_ARGUMENT : status == HSS_OK && matrix[1] == 0);
    }
}

static void three_ways_agree(const hss_mesh *mesh, int32_t base, int32_t kind) {
    hss_tree_options options = {.struct_size = sizeof options, .kind = kind};
    int32_t faces[N_FACES], values[N_FACES], bounds;
    int64_t n_zero, stalls = -1;
    hss_tree *built, *tree;
    hss_chains *result;
    chain cycle, fast, slow;

    OK(hss_tree_build(mesh, &options, &built));
    OK(hss_tree_zero_faces(built, &n_zero, faces));
    FAILS(hss_tree_from_zero_faces(mesh, n_zero - 1, faces, NULL, &tree), HSS_ERROR_ARGUMENT, "1 too few");
    REQUIRE(tree == NULL && n_zero == N_CELLS);
    OK(hss_tree_from_zero_faces(mesh, n_zero, faces, NULL, &tree));

    cycle_through(mesh, base, RING, MIDDLE, &cycle);
    for (int f = 0; f < N_FACES; f++) faces[f] = base + f;
    OK(hss_solve_batch(built, BATCH(cycle), NULL, NULL, &result));
    take(result, &fast);
    OK(hss_solve_by_elimination(tree, BATCH(cycle), &stalls, &result));
    take(result, &slow);
    OK(hss_solve_by_formula(tree, BATCH(cycle), N_FACES, faces, values));
    OK(hss_bounds_by_linking(tree, BATCH(cycle), &bounds));
    REQUIRE(stalls == 0 && bounds == 1 && fast.offsets[1] >= base + 8);
    for (int f = 0; f < N_FACES; f++) {
        REQUIRE(values[f] == coefficient(&fast, base + f) && values[f] == coefficient(&slow, base + f));
    }

    faces[0] = base + N_FACES;
    FAILS(hss_solve_by_formula(tree, BATCH(cycle), 1, faces, values), HSS_ERROR_ARGUMENT, "out of range");
    cycle.offsets[1]--;
    FAILS(hss_solve_by_elimination(tree, BATCH(cycle), NULL, &result), HSS_ERROR_NOT_A_CYCLE,
          base ? "cycle 1" : "cycle 0");
    REQUIRE(result == NULL);
    hss_tree_destroy(built);
    hss_tree_destroy(tree);
}

static void subdivision_removes_corners(const hss_mesh *mesh, int32_t base) {
    static const int32_t at_a_corner[3] = {1, 2, 5};
    hss_solve_options internal = {.struct_size = sizeof internal, .internal = 1};
    int32_t corners[N_FACES], corner;
    int64_t count;
    hss_surface_report report;
    hss_subdivision *subdivision;
    hss_status status;
    hss_mesh *fine;
    hss_tree *tree;
    hss_chains *result;
    chain cycle, skin;

    OK(hss_tree_build(mesh, NULL, &tree));
    for (int32_t dimension = 3; dimension > 0; dimension--) {
        OK(hss_tree_corners(tree, dimension, &count, corners));
        REQUIRE(count == (dimension == 2 ? 24 : 12));
    }
    FAILS(hss_tree_corners(tree, 0, &count, NULL), HSS_ERROR_ARGUMENT, "dimension");
    cycle_through(mesh, base, RING, MIDDLE, &cycle);
    OK(hss_find_corner_edges(tree, BATCH(cycle), &corner));
    REQUIRE(corner == base - 1);
    cycle_through(mesh, base, 3, at_a_corner, &cycle);
    OK(hss_find_corner_edges(tree, BATCH(cycle), &corner));
    REQUIRE(coefficient(&cycle, corner) != 0);
    OK(hss_solve_batch(tree, BATCH(cycle), &internal, &status, &result));
    REQUIRE(status == HSS_ERROR_NOT_INTERNAL);
    hss_chains_destroy(result);
    hss_tree_destroy(tree);

    OK(hss_subdivision_create(mesh, &subdivision));
    OK(hss_subdivision_mesh(subdivision, &fine));
    OK(hss_subdivision_carry(subdivision, 1, BATCH(cycle), &result));
    take(result, &cycle);
    OK(hss_mesh_boundary(mesh, &result));
    take(result, &skin);
    OK(hss_subdivision_carry(subdivision, 2, BATCH(skin), &result));
    take(result, &skin);
    FAILS(hss_subdivision_carry(subdivision, 3, BATCH(skin), &result), HSS_ERROR_ARGUMENT, "dimension");
    hss_subdivision_destroy(subdivision);

    OK(hss_report_surfaces(fine, BATCH(skin), &report));
    REQUIRE(report.faces == 6 * 48 && report.pieces == 1 && report.genus == 0 && !report.self_intersecting);
    REQUIRE(report.largest_coefficient == 1 && report.area > 23.999 && report.area < 24.001);
    OK(hss_tree_build(fine, NULL, &tree));
    OK(hss_solve_batch(tree, BATCH(cycle), &internal, NULL, &result));
    take(result, &cycle);
    REQUIRE(cycle.offsets[1] > base);
    for (int k = 0; k < report.faces; k++) REQUIRE(coefficient(&cycle, skin.indices[k]) == 0);
    skin.coefficients[0] *= 2;
    OK(hss_report_surfaces(fine, BATCH(skin), &report));
    REQUIRE(report.self_intersecting && report.genus == -1);
    hss_tree_destroy(tree);
    hss_mesh_destroy(fine);
}

static void a_pinch_is_outside_the_theory(void) {
    const int32_t cells[] = {0, 1, 2, 3, 3, 4, 5, 6};
    hss_subdivision *subdivision;
    hss_mesh *mesh;
    hss_tree *tree;
    int64_t count;
    OK(hss_mesh_create(7, NULL, 2, cells, NULL, &mesh));
    OK(hss_tree_build(mesh, NULL, &tree));
    FAILS(hss_subdivision_create(mesh, &subdivision), HSS_ERROR_UNSUPPORTED, "vertex 3");
    FAILS(hss_tree_corners(tree, 1, &count, NULL), HSS_ERROR_UNSUPPORTED, "vertex 3");
    FAILS(hss_bounds_by_linking(tree, 0, NULL, NULL, NULL, NULL), HSS_ERROR_UNSUPPORTED, "vertex 3");
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
}

int main(void) {
    for (int32_t base = 0; base < 2; base++) {
        hss_mesh *mesh = toy_cube(base);
        polygons_and_chains_link(base);
        cycles_of_a_mesh_touch_or_not(mesh, base);
        three_ways_agree(mesh, base, HSS_TREE_BFS1);
        three_ways_agree(mesh, base, HSS_TREE_BFS2);
        subdivision_removes_corners(mesh, base);
        hss_mesh_destroy(mesh);
    }
    a_pinch_is_outside_the_theory();
    hss_subdivision_destroy(NULL);
    return 0;
}
