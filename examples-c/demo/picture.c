/* Writes cuts, loops and the walls of cavities as a legacy VTK file, which ParaView and Gmsh open. */
#include <inttypes.h>

#include "demo.h"

enum { CUT = 1, LOOP = 2, WALL = 3 };
enum { VTK_LINE = 3, VTK_TRIANGLE = 5, VTK_QUAD = 9 };

typedef struct {
    int part, n_vertices;
    int32_t vertices[FACE_WIDTH];
} element;

/* Appends the edges or faces of one chain. */
static element *add(element *next, const domain *d, chains c, int64_t chain, int part) {
    for (int64_t t = c.offsets[chain]; t < c.offsets[chain + 1]; t++, next++) {
        const int64_t index = c.indices[t];
        const int32_t *vertices = part == LOOP ? &d->edge_vertices[2 * index] : &d->face_vertices[FACE_WIDTH * index];
        next->part = part;
        next->n_vertices = part == LOOP ? 2 : vertices[3] < 0 ? 3 : 4;
        for (int i = 0; i < next->n_vertices; i++) next->vertices[i] = vertices[i];
    }
    return next;
}

/* The component of the boundary that would hide all the rest: it has the vertex that lies furthest along x. */
static int64_t outermost(const domain *d, const double *xyz, chains boundary) {
    int64_t found = 0, furthest = -1;
    for (int64_t wall = 0; wall < boundary.n; wall++)
        for (int64_t t = boundary.offsets[wall]; t < boundary.offsets[wall + 1]; t++)
            for (int i = 0; i < FACE_WIDTH; i++) {
                const int64_t v = d->face_vertices[FACE_WIDTH * (int64_t)boundary.indices[t] + i];
                if (v >= 0 && (furthest < 0 || xyz[3 * v] > xyz[3 * furthest])) found = wall, furthest = v;
            }
    return found;
}

/* Writes the points that the elements use, and renumbers the elements' vertices to match. */
static void write_points(FILE *file, const domain *d, const double *xyz, element *first, element *end) {
    int32_t *place = zeros(d->n_vertices, sizeof *place), *used = zeros(d->n_vertices, sizeof *used), n = 0;
    for (element *e = first; e < end; e++)
        for (int32_t *v = e->vertices; v < e->vertices + e->n_vertices; v++) {
            if (!place[*v]) used[n++] = *v, place[*v] = n;
            *v = place[*v] - 1;
        }
    fprintf(file, "POINTS %" PRId32 " double\n", n);
    for (int32_t i = 0; i < n; i++) {
        const double *point = &xyz[3 * (int64_t)used[i]];
        fprintf(file, "%.9g %.9g %.9g\n", point[0], point[1], point[2]);
    }
    free(place);
    free(used);
}

static void write_elements(FILE *file, const element *first, const element *end) {
    static const int types[] = {[2] = VTK_LINE, [3] = VTK_TRIANGLE, [4] = VTK_QUAD};
    const int64_t n = end - first;
    int64_t size = n;
    for (const element *e = first; e < end; e++) size += e->n_vertices;
    fprintf(file, "CELLS %" PRId64 " %" PRId64 "\n", n, size);
    for (const element *e = first; e < end; e++) {
        fprintf(file, "%d", e->n_vertices);
        for (int i = 0; i < e->n_vertices; i++) fprintf(file, " %" PRId32, e->vertices[i]);
        fputc('\n', file);
    }
    fprintf(file, "CELL_TYPES %" PRId64 "\n", n);
    for (const element *e = first; e < end; e++) fprintf(file, "%d\n", types[e->n_vertices]);
    fprintf(file, "CELL_DATA %" PRId64 "\nSCALARS part int 1\nLOOKUP_TABLE default\n", n);
    for (const element *e = first; e < end; e++) fprintf(file, "%d\n", e->part);
}

void write_picture(const char *path, const hss_mesh *mesh, const domain *d, chains cuts, chains loops,
                   chains boundary) {
    double *xyz = zeros(3 * d->n_vertices, sizeof *xyz);
    check(hss_mesh_coordinates(mesh, xyz));
    element *first = zeros(cuts.offsets[cuts.n] + loops.offsets[loops.n] + boundary.offsets[boundary.n], sizeof *first);
    element *end = first;
    for (int64_t i = 0; i < cuts.n; i++) end = add(end, d, cuts, i, CUT);
    for (int64_t i = 0; i < loops.n; i++) end = add(end, d, loops, i, LOOP);
    const int64_t outer = outermost(d, xyz, boundary);
    for (int64_t i = 0; i < boundary.n; i++)
        if (i != outer || boundary.n == 1) end = add(end, d, boundary, i, WALL);

    FILE *file = fopen(path, "w");
    if (!file) perror(path);
    require(file != NULL, "the picture cannot be written");
    fputs("# vtk DataFile Version 2.0\nhss: 1 cuts, 2 loops, 3 walls\nASCII\nDATASET UNSTRUCTURED_GRID\n", file);
    write_points(file, d, xyz, first, end);
    write_elements(file, first, end);
    require(!ferror(file) && fclose(file) == 0, "the picture was not written in full");
    printf("Open %s in ParaView, and colour it by `part`: 1 is a cut, 2 a loop, 3 a wall. Gmsh opens it too.\n", path);
    free(first);
    free(xyz);
}
