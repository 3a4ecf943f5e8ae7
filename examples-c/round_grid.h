/* A tetrahedral mesh of a cylinder, for the examples that have ring coils. It is a Cartesian grid
 * whose concentric squares are bent into circles, so a ring of rectangular section is made of whole
 * cells. A real solver would load its mesh instead. */
#ifndef ROUND_GRID_H
#define ROUND_GRID_H

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { ROUND_GRID_MAX_LINES = 256 };

/* Grid lines from 0 outwards; the grid mirrors them. Start from {0}. */
typedef struct {
    int n_steps;
    double at[ROUND_GRID_MAX_LINES];
} grid_lines;

/* Adds n steps that reach `end`, the last about `growth` times as long as the first. */
static inline void grid_lines_extend(grid_lines *lines, double end, int n, double growth) {
    const double start = lines->at[lines->n_steps];
    for (int i = 1; i <= n; i++) {
        const double t = (double)i / n;
        const double fraction = growth == 1 ? t : (pow(growth, t) - 1) / (growth - 1);
        lines->at[++lines->n_steps] = start + (end - start) * fraction;
    }
}

typedef struct {
    grid_lines radii, heights;
} round_grid;

static inline int32_t round_grid_n_vertices(const round_grid *grid) {
    const int side = 2 * grid->radii.n_steps + 1;
    return side * side * (2 * grid->heights.n_steps + 1);
}

static inline int32_t round_grid_n_cells(const round_grid *grid) {
    return 48 * grid->radii.n_steps * grid->radii.n_steps * grid->heights.n_steps;
}

/* The number of the vertex that lies i, j and k steps from the centre along x, y and z. */
static inline int32_t round_grid_vertex(const round_grid *grid, int i, int j, int k) {
    const int n = grid->radii.n_steps, side = 2 * n + 1;
    return ((k + grid->heights.n_steps) * side + j + n) * side + i + n;
}

static inline void round_grid_point(const round_grid *grid, int32_t vertex, double xyz[3]) {
    const int n = grid->radii.n_steps, side = 2 * n + 1;
    const int i = vertex % side - n, j = vertex / side % side - n;
    const int k = vertex / side / side - grid->heights.n_steps;
    const int circle = abs(i) > abs(j) ? abs(i) : abs(j);
    /* Equal steps along a square become equal angles in each quadrant. */
    const double angle = circle ? atan(1.0) * (1 + (double)(abs(j) - abs(i)) / circle) : 0;
    xyz[0] = copysign(grid->radii.at[circle] * cos(angle), i);
    xyz[1] = copysign(grid->radii.at[circle] * sin(angle), j);
    xyz[2] = copysign(grid->heights.at[abs(k)], k);
}

/* Six tetrahedra share each box's outward diagonal. Their determinants are negative. */
static inline void round_grid_cell(const round_grid *grid, int32_t cell, int32_t vertices[4]) {
    static const int axes[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};
    const int n = grid->radii.n_steps, order = cell % 6, octant = cell / 6 % 8, box = cell / 48;
    const int x = octant & 1 ? -1 : 1, y = octant & 2 ? -1 : 1, z = octant & 4 ? -1 : 1;
    const int positive = (order % 2 == 0) == (x * y * z > 0);
    int step[3] = {box % n, box / n % n, box / n / n};
    for (int corner = 0; corner < 4; corner++) {
        const int place = positive && corner < 2 ? 1 - corner : corner;
        vertices[place] = round_grid_vertex(grid, x * step[0], y * step[1], z * step[2]);
        if (corner < 3) step[axes[order][corner]]++;
    }
}

#endif
