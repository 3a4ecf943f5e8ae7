/* What the demo's files share. */
#ifndef DEMO_H
#define DEMO_H

#include <hss.h>
#include <stdio.h>
#include <stdlib.h>

/* A batch of chains by rows, as hss takes and gives them. */
typedef struct {
    int64_t n, *offsets;
    int32_t *indices, *coefficients;
} chains;

/* The demo's own view of a mesh, worked out from the vertices of its edges and faces. */
enum { FACE_WIDTH = 4 };
typedef struct {
    int64_t n_vertices, n_edges, n_faces;
    int32_t *edge_vertices; /* two per edge */
    int64_t *first;         /* vertex v has the edges star[first[v]] up to star[first[v + 1]] */
    int32_t *star;
    int32_t *face_vertices; /* FACE_WIDTH per face; a triangle's last is -1 */
    int32_t *face_edges;    /* FACE_WIDTH per face */
    int32_t *face_signs;    /* their directions round the face; a triangle's last is 0 */
} domain;

/* knot.c: the air in a box round a coil that is wound as a trefoil knot. */
typedef struct {
    int64_t n_vertices, n_cells;
    double *xyz;
    int32_t *cells;
} knot;
knot knot_create(void);

/* domain.c */
domain domain_create(const hss_mesh *mesh);
void domain_free(domain *d);
chains sample_cycles(const domain *d, int64_t n);
void curl(const domain *d, const double *circulation, double *flux);

/* picture.c */
void write_picture(const char *path, const hss_mesh *mesh, const domain *d, chains cuts, chains loops, chains boundary);

/* verify.c: each ends the program if its law is broken. */
void verify_surfaces(const domain *d, chains cycles, const hss_status *statuses, chains surfaces);
void verify_loops(const domain *d, chains loops);
void verify_cuts(const domain *d, chains cuts, int64_t n_boundary_faces, const int32_t *boundary_faces);
void verify_thick_cuts(const domain *d, chains thick_cuts, chains loops);
void verify_refusals(const domain *d, chains thick_cuts, chains cycles, const hss_status *statuses);
/* Returns the largest error in curl a = b, relative to the largest flux. */
double verify_potential(const domain *d, const double *flux, const double *circulation);

static inline void require(int condition, const char *complaint) {
    if (condition) return;
    fprintf(stderr, "demo: %s\n", complaint);
    exit(EXIT_FAILURE);
}

static inline void check(hss_status status) { require(status == HSS_OK, hss_last_error()); }

static inline void *zeros(int64_t count, size_t size) {
    void *memory = calloc((size_t)count + 1, size);
    require(memory != NULL, "out of memory");
    return memory;
}

static inline void chains_free(chains *c) {
    free(c->offsets);
    free(c->indices);
    free(c->coefficients);
}

#endif
