/* Meshes of unit cubes, as a host's arrays. Every cell is positive in Gmsh's order. */
#ifndef GRID_H
#define GRID_H

#include "check.h"

typedef enum { TETRAHEDRA, HEXAHEDRA, PRISMS, PYRAMIDS, MIXED, N_SPLITS } split;

typedef struct {
    int base, size[3];
    int n_vertices, n_cells;
    double *xyz;
    int32_t *cells, *types, *tags;
    int64_t *offsets;
} grid;

/* The vertex at a point, in the grid's index base. */
static inline int32_t at(const grid *g, int x, int y, int z) {
    return g->base + x + (g->size[0] + 1) * (y + (g->size[1] + 1) * z);
}

static inline const double *point(const grid *g, int32_t vertex) { return &g->xyz[3 * (vertex - g->base)]; }
static inline int32_t *corners(const grid *g, int cell) { return &g->cells[g->offsets[cell] - g->base]; }
static inline int n_corners(const grid *g, int cell) { return (int)(g->offsets[cell + 1] - g->offsets[cell]); }

/* Each digit of `places` is a corner of the cube, or 8 for its centre. */
static inline void add_cells(grid *g, const int32_t cube[9], int32_t tag, const char *places) {
    static const int32_t types[] = {
        [4] = HSS_CELL_TETRAHEDRON, [5] = HSS_CELL_PYRAMID, [6] = HSS_CELL_PRISM, [8] = HSS_CELL_HEXAHEDRON};
    while (*places) {
        int c = g->n_cells++, n = 0;
        for (; isdigit((unsigned char)*places); places++) corners(g, c)[n++] = cube[*places - '0'];
        places += *places == ' ';
        g->types[c] = types[n];
        g->tags[c] = tag;
        g->offsets[c + 1] = g->offsets[c] + n;
    }
}

/* The cubes of a box whose tag is not zero. The vertices at the centres are unused unless pyramids meet there. */
static inline grid make_grid(int base, split how, int nx, int ny, int nz, int32_t (*tag)(int x, int y, int z)) {
    static const char *const splits[] = {
        "0126 0236 0376 0746 0456 0516", "01234567", "012456 023467", "01238 47658 04518 15628 26738 37408",
        "0128 0238 4658 4768 04518 15628 26738 37408"};
    int n_cubes = nx * ny * nz, n_points = (nx + 1) * (ny + 1) * (nz + 1);
    grid g = {.base = base, .size = {nx, ny, nz}, .n_vertices = n_points + n_cubes};
    g.xyz = NEW(double, 3 * g.n_vertices);
    g.cells = NEW(int32_t, 36 * n_cubes);
    g.types = NEW(int32_t, 8 * n_cubes);
    g.tags = NEW(int32_t, 8 * n_cubes);
    g.offsets = NEW(int64_t, 8 * n_cubes + 1);
    g.offsets[0] = base;
    for (int k = 0; k < n_cubes; k++) {
        int x = k % nx, y = k / nx % ny, z = k / nx / ny;
        int32_t cube[9] = {[8] = base + n_points + k};
        for (int i = 0; i < 9; i++) {
            int dx = i % 4 == 1 || i % 4 == 2, dy = i % 4 >= 2, dz = i >= 4;
            double place[3] = {x + (i < 8 ? dx : 0.5), y + (i < 8 ? dy : 0.5), z + (i < 8 ? dz : 0.5)};
            if (i < 8) cube[i] = at(&g, x + dx, y + dy, z + dz);
            memcpy(&g.xyz[3 * (cube[i] - base)], place, sizeof place);
        }
        /* A column is of one kind, so that the triangles of its prisms meet triangles. */
        const split columns[] = {HEXAHEDRA, PRISMS, PYRAMIDS, MIXED};
        if (tag(x, y, z)) add_cells(&g, cube, tag(x, y, z), splits[how == MIXED ? columns[(x + 3 * y) % 4] : how]);
    }
    return g;
}

enum { AIR = 1, RING = 2 };

static inline int32_t solid(int x, int y, int z) { return AIR + 0 * (x + y + z); }

static inline int32_t ring_or_air(int x, int y, int z) {
    return z == 1 && abs(x - 2) <= 1 && abs(y - 2) <= 1 && (x != 2 || y != 2) ? RING : AIR;
}

/* A box of air with a flat square ring in it. */
static inline grid ring_in_air(int base, split how) { return make_grid(base, how, 5, 5, 3, ring_or_air); }

static inline hss_mesh_options options_for(const grid *g) {
    return *OPTIONS(mesh, .index_base = g->base, .cell_types = g->types, .cell_tags = g->tags);
}

static inline hss_status create(const grid *g, const hss_mesh_options *options, hss_mesh **mesh) {
    return hss_mesh_create(g->n_vertices, g->xyz, g->n_cells, g->cells, options, mesh);
}

#endif
