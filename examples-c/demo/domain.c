/* The demo's own incidence tables, so that its checks owe nothing to hss's, and cycles to try. */
#include "demo.h"

static int32_t other_end(const domain *d, int32_t edge, int32_t vertex) {
    return d->edge_vertices[2 * edge] ^ d->edge_vertices[2 * edge + 1] ^ vertex;
}

static int32_t sign_from(const domain *d, int32_t edge, int32_t vertex) {
    return d->edge_vertices[2 * edge] == vertex ? 1 : -1;
}

static int32_t find_edge(const domain *d, int32_t from, int32_t to) {
    int64_t i = d->first[from];
    while (i < d->first[from + 1] && other_end(d, d->star[i], from) != to) i++;
    require(i < d->first[from + 1], "a face has a side that is no edge");
    return d->star[i];
}

static void list_stars(domain *d) {
    d->first = zeros(d->n_vertices + 1, sizeof *d->first);
    d->star = zeros(2 * d->n_edges, sizeof *d->star);
    for (int64_t i = 0; i < 2 * d->n_edges; i++) d->first[d->edge_vertices[i]]++;
    for (int64_t v = 0; v < d->n_vertices; v++) d->first[v + 1] += d->first[v];
    for (int64_t i = 0; i < 2 * d->n_edges; i++) d->star[--d->first[d->edge_vertices[i]]] = (int32_t)(i / 2);
}

static void list_sides(domain *d) {
    d->face_edges = zeros(FACE_WIDTH * d->n_faces, sizeof *d->face_edges);
    d->face_signs = zeros(FACE_WIDTH * d->n_faces, sizeof *d->face_signs);
    for (int64_t start = 0; start < FACE_WIDTH * d->n_faces; start += FACE_WIDTH) {
        const int32_t *v = &d->face_vertices[start];
        const int n = v[3] < 0 ? 3 : 4;
        for (int i = 0; i < n; i++) {
            d->face_edges[start + i] = find_edge(d, v[i], v[(i + 1) % n]);
            d->face_signs[start + i] = sign_from(d, d->face_edges[start + i], v[i]);
        }
    }
}

domain domain_create(const hss_mesh *mesh) {
    domain d;
    check(hss_mesh_count(mesh, 0, &d.n_vertices));
    check(hss_mesh_count(mesh, 1, &d.n_edges));
    check(hss_mesh_count(mesh, 2, &d.n_faces));
    d.edge_vertices = zeros(2 * d.n_edges, sizeof *d.edge_vertices);
    d.face_vertices = zeros(FACE_WIDTH * d.n_faces, sizeof *d.face_vertices);
    check(hss_mesh_edges(mesh, d.edge_vertices));
    check(hss_mesh_faces(mesh, FACE_WIDTH, d.face_vertices));
    list_stars(&d);
    list_sides(&d);
    return d;
}

void domain_free(domain *d) {
    free(d->edge_vertices);
    free(d->first);
    free(d->star);
    free(d->face_vertices);
    free(d->face_edges);
    free(d->face_signs);
}

void curl(const domain *d, const double *circulation, double *flux) {
    for (int64_t f = 0; f < d->n_faces; f++) {
        flux[f] = 0;
        for (int64_t i = FACE_WIDTH * f; i < FACE_WIDTH * (f + 1); i++)
            flux[f] += d->face_signs[i] * circulation[d->face_edges[i]];
    }
}

/* For each vertex, the edge that leads towards the root of its piece by a shortest way, or -1 at
 * a root. Returns the length of the longest such way. */
static int64_t grow_forest(const domain *d, int32_t *homeward) {
    int32_t *queue = zeros(d->n_vertices, sizeof *queue), *depth = zeros(d->n_vertices, sizeof *depth);
    int64_t n = 0, done = 0, deepest = 0;
    for (int32_t root = 0; root < d->n_vertices; root++) {
        if (depth[root]) continue;
        homeward[root] = -1;
        depth[root] = 1;
        for (queue[n++] = root; done < n; done++) {
            const int32_t v = queue[done];
            if (depth[v] > deepest) deepest = depth[v];
            for (int64_t i = d->first[v]; i < d->first[v + 1]; i++) {
                const int32_t w = other_end(d, d->star[i], v);
                if (depth[w]) continue;
                homeward[w] = d->star[i];
                depth[w] = depth[v] + 1;
                queue[n++] = w;
            }
        }
    }
    free(queue);
    free(depth);
    return deepest - 1;
}

/* Each cycle comes from the root, crosses one edge and goes home. A few of them circle the coil. */
chains sample_cycles(const domain *d, int64_t n) {
    int32_t *homeward = zeros(d->n_vertices, sizeof *homeward);
    const int64_t room = n * (2 * grow_forest(d, homeward) + 1);
    chains c = {n, zeros(n + 1, sizeof(int64_t)), zeros(room, sizeof(int32_t)), zeros(room, sizeof(int32_t))};
    int64_t t = 0;
    for (int64_t i = 0; i < n; i++) {
        const int32_t edge = (int32_t)(i * d->n_edges / n);
        c.indices[t] = edge;
        c.coefficients[t++] = 1;
        for (int end = 0; end < 2; end++)
            for (int32_t v = d->edge_vertices[2 * edge + end]; homeward[v] >= 0; v = other_end(d, homeward[v], v)) {
                c.indices[t] = homeward[v];
                c.coefficients[t++] = (end ? 1 : -1) * sign_from(d, homeward[v], v);
            }
        c.offsets[i + 1] = t;
    }
    free(homeward);
    return c;
}
