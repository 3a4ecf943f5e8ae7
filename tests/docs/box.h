/* The model for the docs' fragments: 5 x 5 x 5 unit cubes round the z axis, with a square ring in layers 1 and 3.
 * Fields are summed here from lists of vertices, without hss. */
#include <assert.h>
#include <hss.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AIR = 1, PRIMARY = 2, SECONDARY = 3 };
enum { N_VERTICES = 216, N_EDGES = 540, N_FACES = 450, N_CELLS = 125, N_LIDS = 50 };

static hss_mesh *mesh;
static double xyz[N_VERTICES][3];
static int32_t cells[N_CELLS][8], cell_tags[N_CELLS], edges[N_EDGES][2], faces[N_FACES][4], lids[N_LIDS];
/* A unit field along z, as the flux through each face. */
static double upward[N_FACES];
/* The edge between two vertices, counted from 1, and negative if it runs the other way. */
static int between[N_VERTICES][N_VERTICES];

static inline int32_t at(int i, int j, int k) { return i + 6 * j + 36 * k; }

static inline int near(double a, double b) { return fabs(a - b) < 1e-8; }

static inline double along(const double *field, int32_t from, int32_t to) {
    const int edge = between[from][to];
    assert(edge);
    return edge > 0 ? field[edge - 1] : -field[-edge - 1];
}

static inline double round_square(const double *field, const int32_t *corners) {
    double sum = 0;
    for (int k = 0; k < 4; k++) sum += along(field, corners[k], corners[(k + 1) % 4]);
    return sum;
}

/* The current in the ring of layer k, anticlockwise from above. */
static inline double ampere(const double *field, int k) {
    return round_square(field, (const int32_t[]){at(3, 2, k), at(3, 2, k + 1), at(4, 2, k + 1), at(4, 2, k)});
}

/* The number of cells with this tag that have the face. */
static inline int cells_at(int face, int32_t tag) {
    int count = 0;
    for (int cell = 0; cell < N_CELLS; cell++) {
        int shared = 0;
        for (int k = 0; k < 32; k++) shared += cells[cell][k / 4] == faces[face][k % 4];
        count += shared == 4 && cell_tags[cell] == tag;
    }
    return count;
}

static inline void make_box(void) {
    const int step[] = {1, 6, 36};
    int n_edges = 0, n_faces = 0, n_cells = 0, n_lids = 0;
    for (int v = 0; v < N_VERTICES; v++) {
        const int p[] = {v % 6, v / 6 % 6, v / 36};
        for (int a = 0; a < 3; a++) {
            const int b = (a + 1) % 3, c = (a + 2) % 3;
            xyz[v][a] = p[a] - 2.5;
            if (p[a] < 5) {
                edges[n_edges][0] = v, edges[n_edges++][1] = v + step[a];
                between[v][v + step[a]] = n_edges, between[v + step[a]][v] = -n_edges;
            }
            if (p[b] == 5 || p[c] == 5) continue;
            if (a == 2 && p[a] % 5 == 0) lids[n_lids++] = n_faces;
            upward[n_faces] = a == 2;
            int32_t *face = faces[n_faces++];
            face[0] = v, face[1] = v + step[b], face[2] = v + step[b] + step[c], face[3] = v + step[c];
        }
        if (p[0] == 5 || p[1] == 5 || p[2] == 5) continue;
        const int ring = p[2] % 2 && fmax(abs(p[0] - 2), abs(p[1] - 2)) == 1;
        cell_tags[n_cells] = !ring ? AIR : p[2] == 1 ? PRIMARY : SECONDARY;
        for (int c = 0; c < 8; c++) cells[n_cells][c] = v + at(c % 2, c / 2 % 2, c / 4);
        n_cells++;
    }
    const hss_mesh_options options = {.struct_size = sizeof options, .cell_type = HSS_CELL_HEXAHEDRON,
                                      .vertex_order = HSS_ORDER_TENSOR, .cell_tags = cell_tags,
                                      .n_edges = N_EDGES, .edges = (const int32_t *)edges,
                                      .n_faces = N_FACES, .faces = (const int32_t *)faces, .face_width = 4};
    assert(hss_mesh_create(N_VERTICES, (const double *)xyz, N_CELLS, (const int32_t *)cells, &options, &mesh) == HSS_OK);
}
