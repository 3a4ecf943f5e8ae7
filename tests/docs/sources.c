/* Runs each block of docs/sources.md, and checks its result by Ampere's law. */
#include "box.h"

static hss_tree *tree;

static void from_coils(void) {
    double t[N_EDGES] = {0}, j[3 * N_CELLS] = {0};
#include "sources-1.c"
    assert(near(ampere(t, 1), 2742) && near(ampere(t, 3), -150));
    /* The primary has a unit section, and runs along y in the cell (3, 2, 1). */
    assert(near(j[3 * (3 + 5 * 2 + 25) + 1], 2742));
}

static void from_ports(void) {
    double t[N_EDGES] = {0};
#include "sources-2.c"
    assert(near(ampere(t, 1), 100) && near(ampere(t, 3), -30));
}

#include "sources-3.c"

static void from_density(void) {
    const int32_t coil = PRIMARY;
    double t[N_EDGES] = {0}, change = 1;
#include "sources-4.c"
    /* All eight sections are alike. The flux through one is the integral of x / r at y = 1/2, from x = 1/2 to 3/2. */
    assert(fabs(ampere(t, 1) - (hypot(1.5, 0.5) - hypot(0.5, 0.5))) < 0.01 && near(ampere(t, 3), 0));
    assert(change < 0.5);
}

int main(void) {
    make_box();
    from_coils();
    from_ports();
    from_density();
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    return 0;
}
