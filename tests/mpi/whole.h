/* A random mesh that every rank knows as a whole, a rank's part of it, and the way back from the parts' results.
 * Nothing here but the parts' own lists of edges and faces comes from hss. */
#include <hss_mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : give_up(#condition, __LINE__))
#define OK(call) CHECK((call) == HSS_OK)

enum { SIDE = 6, ROW = SIDE + 1, VERTICES = ROW * ROW * ROW, MOST = 8 * SIDE * SIDE * SIDE * 2, AIR = 1, RING = 2 };

static int rank, size, seed;
static uint64_t state;

static void give_up(const char *condition, int line) {
    fprintf(stderr, "rank %d, seed %d, line %d: %s\n%s\n", rank, seed, line, condition, hss_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}

/* All ranks draw the same numbers. */
static int below(int n) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int)((state >> 33) % (uint64_t)n);
}

/* Vertices ascend in each edge, face and cell. */
static struct {
    int n_edges, n_faces, n_cells;
    int32_t edges[MOST][2], faces[MOST][3], cells[MOST][4], tags[MOST], owners[MOST];
    /* One more than each index. */
    int edge_at[VERTICES][VERTICES], face_at[MOST][VERTICES];
    /* The edges of a face and the faces of a cell, whose signs alternate. */
    int face_edges[MOST][3], cell_faces[MOST][4];
    double xyz[VERTICES][3];
} whole;

static inline int vertex_at(int x, int y, int z) { return x + ROW * (y + ROW * z); }

static int edge_of(int a, int b) {
    if (!whole.edge_at[a][b]) {
        whole.edges[whole.n_edges][0] = a, whole.edges[whole.n_edges][1] = b;
        whole.edge_at[a][b] = ++whole.n_edges;
    }
    return whole.edge_at[a][b] - 1;
}

static int face_of(int a, int b, int c) {
    int *known = &whole.face_at[edge_of(a, b)][c];
    if (!*known) {
        memcpy(whole.faces[whole.n_faces], (int32_t[]){a, b, c}, sizeof whole.faces[0]);
        memcpy(whole.face_edges[whole.n_faces], (int[]){edge_of(b, c), edge_of(a, c), edge_of(a, b)}, 3 * sizeof(int));
        *known = ++whole.n_faces;
    }
    return *known - 1;
}

/* Air round a ring. With `porous`, any cubes of the air may be missing; else only some shafts. */
static void make_whole(int porous, int dealt_at_random) {
    static const int steps[6][2] = {{1, ROW}, {1, ROW * ROW}, {ROW, 1}, {ROW, ROW * ROW},
                                    {ROW * ROW, 1}, {ROW * ROW, ROW}};
    const int shafts = below(4), far = vertex_at(1, 1, 1);
    memset(&whole, 0, sizeof whole);
    for (int v = 0; v < VERTICES; v++) {
        const int x = v % ROW, y = v / ROW % ROW, z = v / ROW / ROW;
        memcpy(whole.xyz[v], (double[]){x, y, z}, sizeof whole.xyz[0]);
        const int is_ring = z == 1 && x >= 1 && x <= 4 && y >= 1 && y <= 4 && (x % 3 == 1 || y % 3 == 1);
        const int is_shaft = z == 4 && ((shafts & 1 && x == 1) || (shafts & 2 && x == 4));
        if (x == SIDE || y == SIDE || z == SIDE || (!is_ring && (porous ? below(3) == 0 : is_shaft))) continue;
        for (int k = 0; k < 6; k++) {
            const int c = whole.n_cells++, a = v + steps[k][0], b = a + steps[k][1], d = v + far;
            memcpy(whole.cells[c], (int32_t[]){v, a, b, d}, sizeof whole.cells[0]);
            const int faces[4] = {face_of(a, b, d), face_of(v, b, d), face_of(v, a, d), face_of(v, a, b)};
            memcpy(whole.cell_faces[c], faces, sizeof faces);
            whole.tags[c] = is_ring ? RING : AIR;
            whole.owners[c] = dealt_at_random ? below(size) : (x / 3 * 4 + y / 3 * 2 + z / 3) * size / 8;
        }
    }
}

static struct {
    int64_t n_vertices, n_cells, n[3];
    int64_t global[VERTICES];
    int32_t cells[MOST][4], tags[MOST], ghosts[MOST], vertices[VERTICES];
    double xyz[VERTICES][3];
    /* For each edge (1) and face (2), the whole mesh's and its sign. */
    int index[3][MOST], sign[3][MOST];
} part;

/* This rank's cells, and one in `ghosts` of the others, with the vertices numbered as they come. */
static void make_part(int ghosts) {
    int local[VERTICES] = {0};
    memset(&part, 0, sizeof part);
    for (int c = 0; c < whole.n_cells; c++) {
        const int turn = below(4);
        if (whole.owners[c] != rank && !(ghosts && (c + rank) % ghosts == 0)) continue;
        for (int k = 0; k < 4; k++) {
            const int v = whole.cells[c][(k + turn) % 4];
            if (!local[v]) {
                part.vertices[part.n_vertices] = v, part.global[part.n_vertices] = (int64_t)(v * 101 % VERTICES) << 40;
                memcpy(part.xyz[part.n_vertices], whole.xyz[v], sizeof whole.xyz[v]);
                local[v] = (int)++part.n_vertices;
            }
            part.cells[part.n_cells][k] = local[v] - 1;
        }
        part.tags[part.n_cells] = whole.tags[c], part.ghosts[part.n_cells++] = whole.owners[c] != rank;
    }
}

static hss_status create_mesh(MPI_Comm comm, hss_mesh **mesh) {
    const hss_mesh_options options = {.struct_size = sizeof options, .cell_tags = part.tags};
    return hss_mpi_mesh_create(comm, part.n_vertices, part.global, part.xyz[0], part.n_cells, part.cells[0],
                               part.ghosts, &options, mesh);
}

static inline void map_part(const hss_mesh *mesh) {
    static int32_t listed[3 * MOST];
    for (int d = 1; d <= 2; d++) {
        OK(hss_mesh_count(mesh, d, &part.n[d]));
        OK(d == 1 ? hss_mesh_edges(mesh, listed) : hss_mesh_faces(mesh, 3, listed));
        for (int i = 0; i < part.n[d]; i++) {
            int v[3] = {0}, sign = 1;
            for (int k = 0; k <= d; k++) v[k] = part.vertices[listed[(d + 1) * i + k]];
            for (int k = 0; k < 3 * d; k++) {
                const int at = k % d, low = v[at + 1];
                if (low < v[at]) v[at + 1] = v[at], v[at] = low, sign = -sign;
            }
            part.index[d][i] = d == 1 ? edge_of(v[0], v[1]) : face_of(v[0], v[1], v[2]), part.sign[d][i] = sign;
        }
    }
}

/* A field on the whole mesh's edges or faces, from the ranks' own. They must agree wherever they overlap. */
static inline void assemble(int d, const double own[], double all[MOST]) {
    static double most[2][MOST];
    for (int i = 0; i < MOST; i++) most[0][i] = most[1][i] = -1e300;
    for (int i = 0; i < part.n[d]; i++)
        most[1][part.index[d][i]] = -(most[0][part.index[d][i]] = part.sign[d][i] * own[i]);
    MPI_Allreduce(MPI_IN_PLACE, most, 2 * MOST, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    for (int i = 0; i < (d == 1 ? whole.n_edges : whole.n_faces); i++) CHECK((all[i] = most[0][i]) == -most[1][i]);
}

/* A batch as one row of MOST numbers for each chain. It frees the batch. */
static inline double (*rows_of(hss_chains *chains, int64_t expected, int width))[] {
    int64_t n, n_terms;
    OK(hss_chains_size(chains, &n, &n_terms));
    CHECK(n == expected);
    double(*rows)[width] = calloc((size_t)n + 1, sizeof *rows);
    int64_t *offsets = malloc((size_t)(n + 1) * sizeof *offsets);
    int32_t *terms = malloc((size_t)(2 * n_terms + 1) * sizeof *terms);
    OK(hss_chains_copy(chains, offsets, terms, terms + n_terms));
    for (int i = 0; i < n; i++)
        for (int64_t t = offsets[i]; t < offsets[i + 1]; t++) rows[i][terms[t]] = terms[n_terms + t];
    free(offsets), free(terms), hss_chains_destroy(chains);
    return rows;
}
