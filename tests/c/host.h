/* What a host solver holds, and the algebra of chains worked out from the vertices of edges and faces alone.
 * Dense vectors count from zero; everything that the library sees is in the index base. */
#ifndef HOST_H
#define HOST_H

#include "grid.h"

typedef struct {
    grid g;
    hss_mesh *mesh;
    hss_tree *tree;
    int n_edges, n_faces;
    /* Two entries per edge and four per face. */
    int32_t *edges, *faces;
    /* For each pair of vertices: 0, or plus or minus (1 + the edge from one to the other). */
    int32_t *between;
} host;

static inline int count(const hss_mesh *mesh, int dimension) {
    int64_t n = -1;
    OK(hss_mesh_count(mesh, dimension, &n));
    return (int)n;
}

static inline int32_t *between(const host *h, int32_t from, int32_t to) {
    return &h->between[(from - h->g.base) * h->g.n_vertices + to - h->g.base];
}

static inline int face_size(const host *h, int face) { return h->faces[4 * face + 3] < h->g.base ? 3 : 4; }

static inline host open_with(grid g, hss_mesh_options options, const hss_tree_options *tree_options) {
    host h = {.g = g};
    OK(create(&g, &options, &h.mesh));
    OK(hss_tree_build(h.mesh, tree_options, &h.tree));
    h.n_edges = count(h.mesh, 1);
    h.n_faces = count(h.mesh, 2);
    OK(hss_mesh_edges(h.mesh, h.edges = NEW(int32_t, 2 * h.n_edges)));
    OK(hss_mesh_faces(h.mesh, 4, h.faces = NEW(int32_t, 4 * h.n_faces)));
    h.between = NEW(int32_t, g.n_vertices * g.n_vertices);
    for (int e = 0; e < h.n_edges; e++) {
        CHECK(*between(&h, h.edges[2 * e], h.edges[2 * e + 1]) == 0);
        *between(&h, h.edges[2 * e], h.edges[2 * e + 1]) = e + 1;
        *between(&h, h.edges[2 * e + 1], h.edges[2 * e]) = -e - 1;
    }
    return h;
}

static inline host open_host(grid g, const hss_tree_options *options) { return open_with(g, options_for(&g), options); }

static inline void close_host(host *h) {
    hss_mesh_destroy(h->mesh);
    hss_tree_destroy(h->tree);
}

#define IN_AIR OPTIONS(tree, .n_regions = 1, .regions = I32(AIR))

static inline void swap(int32_t *a, int32_t *b) {
    int32_t kept = *a;
    *a = *b;
    *b = kept;
}

/* A copy of a list in random order, with each row starting anywhere and running either way. */
static inline int32_t *scrambled(const int32_t *list, int n, int width, int base) {
    int32_t *rows = COPY(int32_t, list, n * width);
    for (int i = 0; i < n; i++) {
        int32_t *row = &rows[i * width], *other = &rows[(i + random_below(n - i)) * width];
        for (int k = 0; k < width; k++) swap(&row[k], &other[k]);
        int size = row[width - 1] < base ? width - 1 : width;
        for (int turns = random_below(size); turns > 0; turns--)
            for (int k = 1; k < size; k++) swap(&row[k - 1], &row[k]);
        if (size > 2 && random_below(2)) swap(&row[0], &row[2]);
    }
    return rows;
}

enum { OWN_EDGES = 1, OWN_FACES = 2 };

/* A host that numbers its edges, its faces or both by itself. The library must give those lists back. */
static inline host open_numbered(grid g, int own, const hss_tree_options *tree_options) {
    host h = open_host(g, tree_options);
    if (!own) return h;
    hss_mesh_options options = options_for(&g);
    options.face_width = 4;
    if (own & OWN_EDGES) options.edges = scrambled(h.edges, (int)(options.n_edges = h.n_edges), 2, g.base);
    if (own & OWN_FACES) options.faces = scrambled(h.faces, (int)(options.n_faces = h.n_faces), 4, g.base);
    close_host(&h);
    h = open_with(g, options, tree_options);
    CHECK(!options.edges || SAME(h.edges, options.edges, 2 * h.n_edges));
    CHECK(!options.faces || SAME(h.faces, options.faces, 4 * h.n_faces));
    return h;
}

static inline int has_betti(const hss_tree *tree, int b0, int b1, int b2) {
    int64_t betti[3];
    OK(hss_tree_betti(tree, betti));
    return betti[0] == b0 && betti[1] == b1 && betti[2] == b2;
}

/* Copies a result out and frees it. */
static inline hss_batch take(hss_chains *chains) {
    int64_t n = -1, terms = -1;
    OK(hss_chains_size(chains, &n, &terms));
    int64_t *offsets = NEW(int64_t, n + 1);
    int32_t *indices = NEW(int32_t, terms), *coefficients = NEW(int32_t, terms);
    OK(hss_chains_copy(chains, offsets, indices, coefficients));
    CHECK(offsets[n] - offsets[0] == terms);
    hss_chains_destroy(chains);
    return (hss_batch){n, offsets, indices, coefficients};
}

static inline hss_chains **result(void) {
    static hss_chains *latest;
    return &latest;
}

/* The batch that a call gives. Its last argument is left out. */
#define GET(call, ...) (OK(call(__VA_ARGS__, result())), take(*result()))
/* The arguments of hss_solve_batch for a batch. */
#define ROWS(batch) (batch).n_chains, (batch).offsets, (batch).indices, (batch).coefficients

static inline int n_terms(hss_batch b) { return (int)(b.offsets[b.n_chains] - b.offsets[0]); }

static inline int same_batch(hss_batch a, hss_batch b) {
    return a.n_chains == b.n_chains && SAME(a.offsets, b.offsets, a.n_chains + 1) &&
           SAME(a.indices, b.indices, n_terms(a)) && SAME(a.coefficients, b.coefficients, n_terms(a));
}

/* Chain i of a result as a vector of length n. Its terms must be in range, distinct and not zero. */
static inline double *dense(const host *h, hss_batch b, int i, int n) {
    double *x = NEW(double, n);
    CHECK(i < b.n_chains && b.offsets[0] == h->g.base);
    for (int64_t k = b.offsets[i] - h->g.base; k < b.offsets[i + 1] - h->g.base; k++) {
        int index = b.indices[k] - h->g.base;
        CHECK(index >= 0 && index < n && x[index] == 0 && b.coefficients[k] != 0);
        x[index] = b.coefficients[k];
    }
    return x;
}

static inline double *on_edges(const host *h, hss_batch b, int i) { return dense(h, b, i, h->n_edges); }
static inline double *on_faces(const host *h, hss_batch b, int i) { return dense(h, b, i, h->n_faces); }

static inline hss_batch batch_of(const host *h, int n, double *const *vectors, int length) {
    int64_t *offsets = NEW(int64_t, n + 1);
    int32_t *indices = NEW(int32_t, n * length), *coefficients = NEW(int32_t, n * length);
    int used = 0;
    offsets[0] = h->g.base;
    for (int i = 0; i < n; offsets[++i] = used + h->g.base)
        for (int k = 0; k < length; k++)
            if (vectors[i][k] != 0) indices[used] = k + h->g.base, coefficients[used++] = (int32_t)vectors[i][k];
    return (hss_batch){n, offsets, COPY(int32_t, indices, used), COPY(int32_t, coefficients, used)};
}

#define EDGE_BATCH(h, ...) batch_of(h, LENGTH(((double *[]){__VA_ARGS__})), (double *[]){__VA_ARGS__}, (h)->n_edges)

static inline void add_step(const host *h, double *chain, int32_t from, int32_t to, double times) {
    int32_t edge = *between(h, from, to);
    CHECK(edge != 0);
    chain[abs(edge) - 1] += edge > 0 ? times : -times;
}

static inline double along(const host *h, const double *cochain, int32_t from, int32_t to) {
    int32_t edge = *between(h, from, to);
    CHECK(edge != 0);
    return edge > 0 ? cochain[edge - 1] : -cochain[-edge - 1];
}

/* The chain that goes along the axes through n points, given as x, y, z, x, y, z, ... */
static inline double *route(const host *h, int n, const int32_t *points) {
    double *chain = NEW(double, h->n_edges);
    int p[3] = {points[0], points[1], points[2]};
    for (int k = 3; k < 3 * n; k++)
        while (p[k % 3] != points[k]) {
            int32_t from = at(&h->g, p[0], p[1], p[2]);
            p[k % 3] += p[k % 3] < points[k] ? 1 : -1;
            add_step(h, chain, from, at(&h->g, p[0], p[1], p[2]), 1);
        }
    return chain;
}

#define ROUTE(h, ...) route(h, LENGTH(I32(__VA_ARGS__)) / 3, I32(__VA_ARGS__))

/* In the air of ring_in_air: a loop up through the ring's hole, and one that bounds. */
static inline double *through_ring(const host *h) { return ROUTE(h, 2, 2, 0, 2, 2, 3, 0, 2, 3, 0, 2, 0, 2, 2, 0); }
static inline double *beside_ring(const host *h) { return ROUTE(h, 0, 0, 0, 5, 0, 0, 5, 5, 3, 0, 5, 3, 0, 0, 0); }

static inline double *rim(const host *h, const double *surface) {
    double *chain = NEW(double, h->n_edges);
    for (int f = 0; f < h->n_faces; f++)
        for (int k = 0, n = face_size(h, f); k < n && surface[f] != 0; k++)
            add_step(h, chain, h->faces[4 * f + k], h->faces[4 * f + (k + 1) % n], surface[f]);
    return chain;
}

static inline double *curl(const host *h, const double *circulation) {
    double *flux = NEW(double, h->n_faces);
    for (int f = 0; f < h->n_faces; f++)
        for (int k = 0, n = face_size(h, f); k < n; k++)
            flux[f] += along(h, circulation, h->faces[4 * f + k], h->faces[4 * f + (k + 1) % n]);
    return flux;
}

static inline double *random_flux(const host *h) {
    double *circulation = NEW(double, h->n_edges);
    for (int e = 0; e < h->n_edges; e++) circulation[e] = random_below(2001) / 1000.0 - 1;
    return curl(h, circulation);
}

static inline double dot(const double *a, const double *b, int n) {
    double sum = 0;
    for (int k = 0; k < n; k++) sum += a[k] * b[k];
    return sum;
}

static inline int agree(const double *a, const double *b, int n) {
    for (int k = 0; k < n; k++)
        if (!(fabs(a[k] - b[k]) < 1e-10)) return 0;
    return 1;
}

/* A face's normal, as long as its area. */
static inline double *normal(const host *h, int face) {
    double *sum = NEW(double, 3);
    for (int k = 0, n = face_size(h, face); k < n; k++) {
        const double *p = point(&h->g, h->faces[4 * face + k]), *q = point(&h->g, h->faces[4 * face + (k + 1) % n]);
        for (int i = 0; i < 3; i++) sum[i] += (p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3]) / 2;
    }
    return sum;
}

/* The volume inside a closed surface that points out. */
static inline double volume(const host *h, const double *surface) {
    double sum = 0;
    for (int f = 0; f < h->n_faces; f++)
        if (surface[f] != 0) sum += surface[f] * dot(normal(h, f), point(&h->g, h->faces[4 * f]), 3) / 3;
    return sum;
}

/* For each face, how many cells with a tag it has. */
static inline int *cells_at_faces(const host *h, int32_t tag) {
    int *cells = NEW(int, h->n_faces);
    int32_t *faces = NEW(int32_t, 6 * h->g.n_cells);
    OK(hss_mesh_cell_faces(h->mesh, 6, faces, NULL));
    for (int k = 0; k < 6 * h->g.n_cells; k++)
        if (faces[k] >= h->g.base && h->g.tags[k / 6] == tag) cells[faces[k] - h->g.base]++;
    return cells;
}

/* A surface for each cycle, checked to have that boundary. */
static inline hss_batch solve(const host *h, hss_batch cycles, const hss_solve_options *options) {
    hss_batch surfaces = GET(hss_solve_batch, h->tree, ROWS(cycles), options, NULL);
    CHECK(surfaces.n_chains == cycles.n_chains);
    for (int i = 0; i < cycles.n_chains; i++)
        CHECK(agree(rim(h, on_faces(h, surfaces, i)), on_edges(h, cycles, i), h->n_edges));
    return surfaces;
}

#endif
