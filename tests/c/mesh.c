/* Meshes from arrays in every layout, and the look-ups, in both index bases and every numbering. */
#include "host.h"

static int32_t notched(int x, int y, int z) { return x == 1 && y == 1 && z == 1 ? 0 : 1 + x; }

static void check_cells(const host *h) {
    const grid *g = &h->g;
    int32_t *cells = NEW(int32_t, 9 * g->n_cells), *values = NEW(int32_t, g->n_cells);
    double *xyz = NEW(double, 3 * g->n_vertices);
    CHECK(count(h->mesh, 0) == g->n_vertices && count(h->mesh, 3) == g->n_cells);
    OK(hss_mesh_cells(h->mesh, 9, cells));
    for (int c = 0; c < g->n_cells; c++)
        for (int k = 0; k < 9; k++) CHECK(cells[9 * c + k] == (k < n_corners(g, c) ? corners(g, c)[k] : g->base - 1));
    OK(hss_mesh_cell_types(h->mesh, values));
    CHECK(SAME(values, g->types, g->n_cells));
    OK(hss_mesh_cell_tags(h->mesh, values));
    CHECK(SAME(values, g->tags, g->n_cells));
    OK(hss_mesh_coordinates(h->mesh, xyz));
    CHECK(SAME(xyz, g->xyz, 3 * g->n_vertices));
    double *group = dense(h, GET(hss_mesh_group, h->mesh, 3, 2), 0, g->n_cells);
    for (int c = 0; c < g->n_cells; c++) CHECK(group[c] == (g->tags[c] == 2));
}

static int has_corner(const grid *g, int cell, int32_t vertex) {
    for (int k = 0; k < n_corners(g, cell); k++)
        if (corners(g, cell)[k] == vertex) return 1;
    return 0;
}

static void check_cell_edges(const host *h) {
    static const int tetrahedron[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
    static const int n_edges[] = {[4] = 6, [5] = 8, [6] = 9, [8] = 12};
    const grid *g = &h->g;
    int32_t *edges = NEW(int32_t, 12 * g->n_cells), *signs = NEW(int32_t, 12 * g->n_cells);
    OK(hss_mesh_cell_edges(h->mesh, 12, edges, signs));
    for (int i = 0; i < 12 * g->n_cells; i++) {
        int c = i / 12, k = i % 12, e = edges[i] - g->base;
        CHECK((e == -1) == (k >= n_edges[n_corners(g, c)]));
        if (e == -1) continue;
        int32_t from = h->edges[2 * e + (signs[i] < 0)], to = h->edges[2 * e + (signs[i] > 0)];
        CHECK(has_corner(g, c, from) && has_corner(g, c, to));
        for (int earlier = 12 * c; earlier < i; earlier++) CHECK(edges[earlier] != edges[i]);
        if (n_corners(g, c) == 4)
            CHECK(from == corners(g, c)[tetrahedron[k][0]] && to == corners(g, c)[tetrahedron[k][1]]);
    }
}

/* Each cell's faces point out of it, and together they leave the boundary. */
static void check_cell_faces(const host *h) {
    const grid *g = &h->g;
    int32_t *faces = NEW(int32_t, 6 * g->n_cells), *signs = NEW(int32_t, 6 * g->n_cells);
    double *left = NEW(double, h->n_faces);
    OK(hss_mesh_cell_faces(h->mesh, 6, faces, signs));
    for (int i = 0; i < 6 * g->n_cells; i++) {
        int c = i / 6, f = faces[i] - g->base;
        if (f == -1) continue;
        double *out = normal(h, f), height = 0;
        for (int k = 0; k < n_corners(g, c); k++)
            height += dot(out, point(g, h->faces[4 * f]), 3) - dot(out, point(g, corners(g, c)[k]), 3);
        CHECK(signs[i] * height > 0);
        for (int k = 0; k < face_size(h, f); k++) {
            CHECK(has_corner(g, c, h->faces[4 * f + k]));
            CHECK(n_corners(g, c) != 4 || h->faces[4 * f + k] != corners(g, c)[i % 6]);
        }
        left[f] += signs[i];
    }
    hss_batch shells = GET(hss_mesh_boundary, h->mesh);
    double *a = on_faces(h, shells, 0), *b = on_faces(h, shells, 1);
    CHECK(shells.n_chains == 2);
    CHECK(fabs(fmax(volume(h, a), volume(h, b)) - 27) + fabs(fmin(volume(h, a), volume(h, b)) + 1) < 1e-9);
    for (int f = 0; f < h->n_faces; f++) CHECK(left[f] == a[f] + b[f]);
}

static void check_finding(const host *h) {
    int base = h->g.base;
    int32_t *wanted = scrambled(h->edges, h->n_edges, 2, base);
    int32_t *found = NEW(int32_t, h->n_edges), *signs = NEW(int32_t, h->n_edges);
    OK(hss_mesh_find_edges(h->mesh, h->n_edges, wanted, found, signs));
    for (int i = 0; i < h->n_edges; i++)
        CHECK(signs[i] * (found[i] - base + 1) == *between(h, wanted[2 * i], wanted[2 * i + 1]));

    wanted = scrambled(h->faces, h->n_faces, 4, base);
    found = NEW(int32_t, h->n_faces), signs = NEW(int32_t, h->n_faces);
    OK(hss_mesh_find_faces(h->mesh, h->n_faces, 4, wanted, found, signs));
    for (int i = 0; i < h->n_faces; i++) {
        int f = found[i] - base, n = face_size(h, f), start = 0;
        while (start < n && h->faces[4 * f + start] != wanted[4 * i]) start++;
        CHECK(abs(signs[i]) == 1);
        for (int k = 0; k < n; k++) CHECK(wanted[4 * i + k] == h->faces[4 * f + (start + n + signs[i] * k) % n]);
    }
}

static void check_paths(const host *h) {
    const grid *g = &h->g;
    int32_t a = at(g, 0, 0, 0), b = at(g, 1, 0, 0), c = at(g, 1, 1, 0), d = at(g, 0, 1, 0);
    int32_t vertices[] = {a, b, c, d, a, b, c, d, a, a, b};
    int64_t offsets[] = {g->base, g->base + 4, g->base + 9, g->base + 9, g->base + 11};
    hss_batch cycles = GET(hss_mesh_cycles, h->mesh, 4, offsets, vertices);
    double *square = ROUTE(h, 0, 0, 0, 1, 1, 0, 0, 0, 0), *zero = NEW(double, h->n_edges);
    for (int i = 0; i < 4; i++) CHECK(agree(on_edges(h, cycles, i), i < 2 ? square : zero, h->n_edges));
    hss_batch paths = GET(hss_mesh_paths, h->mesh, 4, offsets, vertices);
    CHECK(agree(on_edges(h, paths, 0), ROUTE(h, 0, 0, 0, 1, 1, 0, 0, 1, 0), h->n_edges));
    CHECK(agree(on_edges(h, paths, 3), ROUTE(h, 0, 0, 0, 1, 0, 0), h->n_edges));
}

static void check_ascending(const host *h) {
    for (int e = 0; e < h->n_edges; e++) CHECK(h->edges[2 * e] < h->edges[2 * e + 1]);
    for (int f = 0; f < h->n_faces; f++)
        CHECK(face_size(h, f) == 4 ||
              (h->faces[4 * f] < h->faces[4 * f + 1] && h->faces[4 * f + 1] < h->faces[4 * f + 2]));
}

/* The same mesh with `stride` entries per cell, or with offsets if that is zero. The further nodes are rubbish. */
static void check_layout(const host *plain, int stride, int one_type) {
    grid g = plain->g, spread = g;
    int64_t *offsets = COPY(int64_t, g.offsets, g.n_cells + 1);
    for (int c = 0; c < g.n_cells; c++) offsets[c + 1] = offsets[c] + (stride ? stride : n_corners(&g, c) + c % 7);
    spread.cells = NEW(int32_t, offsets[g.n_cells] - g.base);
    memset(spread.cells, 0x9C, (size_t)(offsets[g.n_cells] - g.base) * sizeof(int32_t));
    for (int c = 0; c < g.n_cells; c++)
        memcpy(&spread.cells[offsets[c] - g.base], corners(&g, c), (size_t)n_corners(&g, c) * sizeof(int32_t));
    hss_mesh_options options = options_for(&g);
    options.nodes_per_cell = stride;
    options.cell_offsets = stride ? NULL : offsets;
    if (one_type) options.cell_type = g.types[0], options.cell_types = NULL;
    host h = open_with(spread, options, NULL);
    CHECK(h.n_edges == plain->n_edges && SAME(h.edges, plain->edges, 2 * h.n_edges));
    CHECK(h.n_faces == plain->n_faces && SAME(h.faces, plain->faces, 4 * h.n_faces));
    h.g = g;
    check_cells(&h);
    close_host(&h);
}

/* The sign of the volume that the mesh's boundary encloses. */
static int handedness(grid g, int with_coordinates, int32_t order) {
    grid given = g;
    hss_mesh_options options = options_for(&g);
    options.vertex_order = order;
    if (!with_coordinates) given.xyz = NULL;
    host h = open_with(given, options, NULL);
    h.g = g;
    double inside = volume(&h, on_faces(&h, GET(hss_mesh_boundary, h.mesh), 0));
    CHECK(fabs(fabs(inside) - 4) < 1e-9);
    close_host(&h);
    return inside > 0 ? 1 : -1;
}

static void mirror(grid *g, int c) {
    int32_t *v = corners(g, c);
    swap(&v[0], &v[2]);
    if (n_corners(g, c) == 6) swap(&v[3], &v[5]);
    if (n_corners(g, c) == 8) swap(&v[4], &v[6]);
}

static void check_handedness(int base, split how) {
    grid g = make_grid(base, how, 2, 2, 1, solid);
    int in_vtk = how == PRISMS ? -1 : 1;
    for (int c = 1; c < g.n_cells; c += 2) mirror(&g, c);
    for (int first = 1; first >= -1; first -= 2, mirror(&g, 0)) {
        CHECK(handedness(g, 0, HSS_ORDER_GMSH) == first && handedness(g, 0, HSS_ORDER_VTK) == first * in_vtk);
        CHECK(handedness(g, 1, HSS_ORDER_GMSH) == 1 && handedness(g, 1, HSS_ORDER_VTK) == 1);
    }
}

/* Two cubes are taken in their host's order. In another they are refused, with the name of theirs. */
static void check_order(int32_t order, const char *name, const int32_t *cells) {
    double xyz[36];
    for (int v = 0; v < 12; v++) xyz[3 * v] = v % 2, xyz[3 * v + 1] = v / 2 % 2, xyz[3 * v + 2] = v / 4;
    hss_mesh *mesh;
    int32_t listed[16];
    OK(hss_mesh_create(12, xyz, 2, cells, OPTIONS(mesh, .cell_type = HSS_CELL_HEXAHEDRON, .vertex_order = order), &mesh));
    OK(hss_mesh_cells(mesh, 8, listed));
    CHECK(count(mesh, 1) == 20 && count(mesh, 2) == 11 && SAME(listed, cells, 16));
    hss_mesh_destroy(mesh);
    CHECK(hss_mesh_create(12, xyz, 2, cells, OPTIONS(mesh, .cell_type = HSS_CELL_HEXAHEDRON), &mesh) == HSS_ERROR_MESH);
    CHECK(strstr(hss_last_error(), name) != NULL);
}

static void check_defaults(void) {
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", HSS_VERSION_MAJOR, HSS_VERSION_MINOR, HSS_VERSION_PATCH);
    CHECK(strcmp(hss_version(), version) == 0 && strcmp(hss_last_error(), "") == 0);

    hss_mesh *mesh;
    int32_t faces[21], tags[2] = {7, 7}, periodic = 7;
    OK(hss_mesh_create(5, NULL, 2, I32(0, 1, 2, 3, 1, 2, 3, 4), NULL, &mesh));
    CHECK(count(mesh, 1) == 9 && count(mesh, 2) == 7);
    OK(hss_mesh_faces(mesh, 3, faces));
    OK(hss_mesh_cell_tags(mesh, tags));
    OK(hss_mesh_periodic_ignored(mesh, &periodic));
    CHECK(tags[0] == 0 && tags[1] == 0 && periodic == 0);
    hss_mesh_destroy(mesh);

    int32_t *own = scrambled(faces, 7, 3, 0);
    OK(hss_mesh_create(5, NULL, 2, I32(0, 1, 2, 3, 1, 2, 3, 4), OPTIONS(mesh, .n_faces = 7, .faces = own), &mesh));
    OK(hss_mesh_faces(mesh, 3, faces));
    CHECK(SAME(faces, own, 21));
    hss_mesh_destroy(mesh);
}

int main(void) {
    begin();
    check_defaults();
    check_order(HSS_ORDER_TENSOR, "HSS_ORDER_TENSOR", I32(0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 8, 9, 10, 11));
    check_order(HSS_ORDER_DMPLEX, "HSS_ORDER_DMPLEX", I32(0, 2, 3, 1, 4, 5, 7, 6, 4, 6, 7, 5, 8, 9, 11, 10));
    for (int base = 0; base < 2; base++)
        for (split how = 0; how < N_SPLITS; how++) {
            for (int own = 0; own <= (OWN_EDGES | OWN_FACES); own++) {
                host h = open_numbered(make_grid(base, how, 3, 3, 3, notched), own, NULL);
                CHECK(has_betti(h.tree, 1, 0, 1));
                check_cells(&h);
                check_cell_edges(&h);
                check_cell_faces(&h);
                check_finding(&h);
                check_paths(&h);
                if (!own) {
                    check_ascending(&h);
                    check_layout(&h, how == TETRAHEDRA ? 10 : 27, how != MIXED);
                    check_layout(&h, 20, 0);
                    check_layout(&h, 0, how != MIXED && base);
                }
                close_host(&h);
            }
            check_handedness(base, how);
        }
    return end();
}
