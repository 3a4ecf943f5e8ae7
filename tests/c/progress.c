/* The callback runs on the caller's thread, and may cancel at any report. Valgrind sees what that would leak. */
#include "host.h"

#include <pthread.h>

typedef struct {
    pthread_t caller;
    int reports, cancel_at, stages;
    int32_t stage;
    double share;
} watch;

static int32_t report(int32_t stage, double share, void *data) {
    watch *w = data;
    CHECK(pthread_equal(pthread_self(), w->caller) && w->reports <= w->cancel_at);
    CHECK(stage >= HSS_STAGE_MESH && stage <= HSS_STAGE_REPAIR);
    CHECK(share >= (stage == w->stage ? w->share : 0) && share <= 1);
    w->stage = stage;
    w->share = share;
    w->stages |= 1 << stage;
    return w->reports++ == w->cancel_at ? -5 : 0;
}

enum { CREATE, READ, BUILD, SOLVE, SHRINK, CUTS, UNPAIRED, RIMS, THICK_CUTS, LOOPS, CLASSES, POTENTIAL, REPAIR };
enum { N_CALLS = REPAIR + 1, FIELDS = 3 };

static const int32_t stage_of[N_CALLS] = {
    HSS_STAGE_MESH,   HSS_STAGE_MESH,   HSS_STAGE_TREE,  HSS_STAGE_SURFACES, HSS_STAGE_SURFACES,
    HSS_STAGE_SHRINK, HSS_STAGE_SHRINK, HSS_STAGE_BASIS, HSS_STAGE_BASIS,    HSS_STAGE_BASIS,
    HSS_STAGE_BASIS,  HSS_STAGE_POTENTIAL, HSS_STAGE_REPAIR};

static const char path[] = "tests/data/msh/41-binary.msh";
static hss_batch cycles;
static double *flux, *sampled, *out;

/* Makes a call, and gives what it found as a batch or in `out`. */
static hss_status call(const host *h, const hss_tree *tree, int which, int threads, watch *w, hss_batch *found) {
#define WATCHED(kind, ...) OPTIONS(kind, .threads = threads, .progress = report, .progress_data = w, __VA_ARGS__)
    hss_basis_options *basis = WATCHED(basis, .shrink = HSS_SHRINK_EXACT, .unpaired = which == UNPAIRED);
    hss_solve_options *solving = WATCHED(solve, .shrink = which == SHRINK ? HSS_SHRINK_EXACT : HSS_SHRINK_NONE);
    const int32_t ring = RING;
    if (which == RIMS) basis->n_conductors = 1, basis->conductors = &ring;
    hss_mesh *mesh = NULL;
    hss_tree *built = NULL;
    hss_chains *chains = NULL;
    hss_status statuses[3], status;
    switch (which) {
    case CREATE: status = create(&h->g, WATCHED(mesh, .index_base = h->g.base), &mesh); break;
    case READ: status = hss_mesh_read(path, 0, NULL, WATCHED(mesh, .index_base = 0), &mesh); break;
    case BUILD: status = hss_tree_build(h->mesh, WATCHED(tree, .kind = HSS_TREE_BFS2), &built); break;
    case SOLVE: status = hss_solve_batch(tree, ROWS(cycles), solving, NULL, &chains); break;
    case SHRINK: status = hss_solve_batch(tree, ROWS(cycles), solving, statuses, &chains); break;
    case CUTS:
    case UNPAIRED: status = hss_cuts(tree, basis, &chains); break;
    case RIMS: status = hss_cut_boundaries(tree, basis, &chains); break;
    case THICK_CUTS: status = hss_cohomology(tree, basis, &chains); break;
    case LOOPS: status = hss_loops(tree, basis, &chains); break;
    case CLASSES: status = hss_classes(tree, &cycles, basis, &chains); break;
    case POTENTIAL: status = hss_vector_potential(tree, FIELDS, flux, WATCHED(potential, .tolerance = 0), out); break;
    default: status = hss_repair_flux(tree, FIELDS, sampled, WATCHED(repair, .n_cells = 0), out, NULL);
    }
    CHECK(status == HSS_OK || (!mesh && !built && !chains));
    if (mesh) OK(hss_mesh_boundary(mesh, &chains));
    if (built) OK(hss_tree_boundary(built, &chains));
    if (chains) *found = take(chains);
    hss_mesh_destroy(mesh);
    hss_tree_destroy(built);
    return status;
}

static void check_call(const host *h, int which, int threads) {
    const watch patient = {.caller = pthread_self(), .cancel_at = INT32_MAX};
    watch w = patient;
    hss_batch expected = cycles, found = cycles;
    OK(call(h, h->tree, which, threads, &w, &expected));
    CHECK(w.stages & 1 << stage_of[which] && w.share == 1);
    double *values = COPY(double, out, FIELDS * h->n_faces);
    for (int cancel_at = 0;; cancel_at++) {
        /* A new tree has nothing cached, so it reports at every step. */
        hss_tree *tree;
        OK(hss_tree_build(h->mesh, IN_AIR, &tree));
        w = patient;
        w.cancel_at = cancel_at;
        hss_status status = call(h, tree, which, threads, &w, &found);
        int cancelled = w.reports > cancel_at;
        CHECK(status == (cancelled ? HSS_ERROR_CANCELLED : HSS_OK));
        if (cancelled) SAYS("cancelled");
        w = patient;
        OK(call(h, tree, which, threads, &w, &found));
        CHECK(same_batch(found, expected) && SAME(out, values, FIELDS * h->n_faces));
        hss_tree_destroy(tree);
        if (!cancelled) return;
    }
}

/* A callback may use the library, even the tree that is calling it. */
static int32_t reenter(int32_t stage, double share, void *data) {
    const host *h = data;
    CHECK(stage > 0 && share >= 0 && GET(hss_loops, h->tree, NULL).n_chains == 1);
    solve(h, cycles, NULL);
    return 0;
}

int main(void) {
    begin();
    host h = open_host(ring_in_air(1, TETRAHEDRA), IN_AIR);
    int n = FIELDS * h.n_faces;
    cycles = EDGE_BATCH(&h, beside_ring(&h), ROUTE(&h, 1, 1, 0, 4, 4, 0, 1, 1, 0), beside_ring(&h));
    flux = NEW(double, n), sampled = NEW(double, n), out = NEW(double, n);
    for (int i = 0; i < FIELDS; i++) memcpy(&flux[i * h.n_faces], random_flux(&h), (size_t)h.n_faces * sizeof *flux);
    for (int k = 0; k < n; k++) sampled[k] = flux[k] + random_below(100) / 1e3;
    CHECK(GET(hss_loops, h.tree, OPTIONS(basis, .progress = reenter, .progress_data = &h)).n_chains == 1);
    solve(&h, cycles, OPTIONS(solve, .progress = reenter, .progress_data = &h));
    for (int which = 0; which < N_CALLS; which++)
        for (int threads = 1; threads <= 3; threads += 2) check_call(&h, which, threads);
    close_host(&h);
    return end();
}
