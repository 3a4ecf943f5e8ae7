/* The demo's own mesh: cubes of six tetrahedra each, but for those near a trefoil curve. */
#include <math.h>

#include "demo.h"

enum { NX = 60, NY = 60, NZ = 24, SAMPLES = 400 };
/* Lengths in cubes. The wire is thin enough not to touch itself. */
static const double SCALE = 8, WIRE_RADIUS = 2.5;

static int32_t vertex(const int at[3]) { return (at[2] * (NY + 1) + at[1]) * (NX + 1) + at[0]; }

static void trefoil(double curve[SAMPLES][3]) {
    for (int s = 0; s < SAMPLES; s++) {
        const double t = 8 * atan(1.0) * s / SAMPLES;
        curve[s][0] = NX / 2 + SCALE * (2 + cos(3 * t)) * cos(2 * t);
        curve[s][1] = NY / 2 + SCALE * (2 + cos(3 * t)) * sin(2 * t);
        curve[s][2] = NZ / 2 + SCALE * 0.8 * sin(3 * t);
    }
}

static int in_wire(double curve[SAMPLES][3], const int cube[3]) {
    for (int s = 0; s < SAMPLES; s++) {
        double square = 0;
        for (int d = 0; d < 3; d++) square += pow(cube[d] + 0.5 - curve[s][d], 2);
        if (square < WIRE_RADIUS * WIRE_RADIUS) return 1;
    }
    return 0;
}

knot knot_create(void) {
    static const int axes[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    double curve[SAMPLES][3];
    knot k = {(NX + 1) * (NY + 1) * (NZ + 1), 0, NULL, NULL};
    k.xyz = zeros(3 * k.n_vertices, sizeof *k.xyz);
    k.cells = zeros(24 * NX * NY * NZ, sizeof *k.cells);

    for (int v = 0; v < k.n_vertices; v++) {
        const int at[3] = {v % (NX + 1), v / (NX + 1) % (NY + 1), v / (NX + 1) / (NY + 1)};
        for (int d = 0; d < 3; d++) k.xyz[3 * v + d] = at[d];
    }
    trefoil(curve);
    for (int c = 0; c < NX * NY * NZ; c++) {
        const int cube[3] = {c % NX, c / NX % NY, c / NX / NY};
        if (in_wire(curve, cube)) continue;
        for (int t = 0; t < 6; t++) {
            int at[3] = {cube[0], cube[1], cube[2]};
            int32_t *cell = &k.cells[4 * k.n_cells++];
            cell[0] = vertex(at);
            for (int step = 0; step < 3; step++) {
                at[axes[t][step]]++;
                cell[step + 1] = vertex(at);
            }
        }
    }
    return k;
}
