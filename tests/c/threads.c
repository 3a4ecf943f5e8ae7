/* Where the thread count comes from, and one tree used from many threads. This program's own pthread_create and
 * pthread_join stand in front of the system's, and count the threads that the library starts. */
#include "host.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>

static __thread int running, most_running, refusing;

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    int (*real)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&real = dlsym(RTLD_NEXT, "pthread_create");
    if (refusing) return EAGAIN;
    if (++running > most_running) most_running = running;
    return real(thread, attributes, start, argument);
}

int pthread_join(pthread_t thread, void **value) {
    int (*real)(pthread_t, void **);
    *(void **)&real = dlsym(RTLD_NEXT, "pthread_join");
    running--;
    return real(thread, value);
}

/* Enough work for several threads. */
static hss_batch many_cycles(const host *h) {
    enum { N = 4000 };
    int64_t *offsets = NEW(int64_t, N + 1);
    int32_t *vertices = NEW(int32_t, 4 * N);
    for (int i = 0; i < N; i++) {
        int x = random_below(5), y = random_below(5), z = 3 * random_below(2);
        for (int k = 0; k < 4; k++) vertices[4 * i + k] = at(&h->g, x + (k == 1 || k == 2), y + k / 2, z);
        offsets[i + 1] = 4 * (i + 1);
    }
    return GET(hss_mesh_cycles, h->mesh, N, offsets, vertices);
}

static hss_batch cycles, surfaces;

static void set(const char *name, const char *value) { CHECK((value ? setenv(name, value, 1) : unsetenv(name)) == 0); }

/* The threads that solve the batch, the caller's included. The surfaces must not depend on them. */
static int threads_for(grid g, const char *omp, const char *hss, int in_mesh, int in_tree, int in_call) {
    set("OMP_NUM_THREADS", omp);
    set("HSS_NUM_THREADS", hss);
    hss_mesh_options options = options_for(&g);
    hss_tree_options *tree_options = IN_AIR;
    options.threads = in_mesh;
    tree_options->threads = in_tree;
    host h = open_with(g, options, tree_options);
    most_running = 0;
    CHECK(same_batch(GET(hss_solve_batch, h.tree, ROWS(cycles), OPTIONS(solve, .threads = in_call), NULL), surfaces));
    CHECK(running == 0);
    close_host(&h);
    return 1 + most_running;
}

static void check_sources(grid g) {
    CHECK(threads_for(g, "2", "3", 4, 5, 6) == 6);
    CHECK(threads_for(g, "2", "3", 4, 5, 0) == 5);
    CHECK(threads_for(g, "2", "3", 4, 0, 0) == 4);
    CHECK(threads_for(g, "2", "3", 0, 0, 0) == 3);
    CHECK(threads_for(g, "2", NULL, 0, 0, 0) == 2);
    CHECK(threads_for(g, "3,2", "many", 0, 0, 0) == 3);
    CHECK(threads_for(g, "4", "1", 0, 0, 0) == 1);
    CHECK(threads_for(g, "4", "4", 4, 4, 1) == 1);

    cpu_set_t allowed, one;
    CHECK(sched_getaffinity(0, sizeof allowed, &allowed) == 0);
    CHECK(threads_for(g, NULL, NULL, 0, 0, 0) <= CPU_COUNT(&allowed));
    int cpu = 0;
    while (!CPU_ISSET(cpu, &allowed)) cpu++;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    CHECK(sched_setaffinity(0, sizeof one, &one) == 0);
    CHECK(threads_for(g, NULL, NULL, 0, 0, 0) == 1);
    CHECK(sched_setaffinity(0, sizeof allowed, &allowed) == 0);

    /* Where the system has no more threads, the caller's does the work. */
    refusing = 1;
    CHECK(threads_for(g, NULL, NULL, 0, 0, 4) == 1);
    refusing = 0;
}

static int32_t holed(int x, int y, int z) { return solid(x, y, z) * (x % 9 != 4 || y % 9 != 4); }

/* The threads that set-up and all services start, on a mesh that is worth them. */
static int threads_started(int threads) {
    grid g = make_grid(0, TETRAHEDRA, 27, 27, 16, holed);
    hss_mesh *mesh;
    hss_tree *tree;
    most_running = 0;
    OK(create(&g, OPTIONS(mesh, .threads = threads), &mesh));
    OK(hss_tree_build(mesh, NULL, &tree));
    hss_batch rims = GET(hss_cut_boundaries, tree, NULL);
    CHECK(GET(hss_solve_batch, tree, ROWS(rims), NULL, NULL).n_chains == 9 && GET(hss_loops, tree, NULL).n_chains == 9);
    double *flux = NEW(double, 2 * count(mesh, 2));
    OK(hss_repair_flux(tree, 2, flux, NULL, flux, NULL));
    OK(hss_vector_potential(tree, 2, flux, NULL, NEW(double, 2 * count(mesh, 1))));
    hss_tree_destroy(tree);
    hss_mesh_destroy(mesh);
    return most_running;
}

typedef struct {
    const host *h;
    pthread_barrier_t *start;
    int id;
    const double *flux;
    double *circulation;
    hss_chains *results[4];
} user;

/* Each user begins with another call, so that they meet in the tree's caches. */
static void *use_tree(void *argument) {
    user *u = argument;
    const hss_tree *tree = u->h->tree;
    const hss_solve_options *options = OPTIONS(solve, .threads = 1 + u->id % 3);
    hss_chains *none;
    CHECK(strcmp(hss_last_error(), "") == 0);
    FAILS(ARGUMENT, hss_cuts(tree, OPTIONS(basis, .shrink = 100 + u->id), &none), "shrink");
    pthread_barrier_wait(u->start);
    for (int step = 0; step < 5; step++) {
        int k = (step + u->id) % 5;
        OK(k == 0   ? hss_solve_batch(tree, ROWS(cycles), options, NULL, &u->results[k])
           : k == 1 ? hss_cuts(tree, NULL, &u->results[k])
           : k == 2 ? hss_cohomology(tree, NULL, &u->results[k])
           : k == 3 ? hss_loops(tree, NULL, &u->results[k])
                    : hss_vector_potential(tree, 1, u->flux, NULL, u->circulation));
    }
    SAYS("shrink is %d", 100 + u->id);
    return NULL;
}

static void check_sharing(const host *alone) {
    enum { USERS = 10 };
    host h = open_host(alone->g, IN_AIR);
    hss_batch expected[] = {surfaces, GET(hss_cuts, alone->tree, NULL), GET(hss_cohomology, alone->tree, NULL),
                            GET(hss_loops, alone->tree, NULL)};
    double *flux = random_flux(&h), *circulation = NEW(double, h.n_edges);
    OK(hss_vector_potential(alone->tree, 1, flux, NULL, circulation));
    pthread_t threads[USERS];
    pthread_barrier_t start;
    user users[USERS];
    CHECK(pthread_barrier_init(&start, NULL, USERS) == 0);
    for (int i = 0; i < USERS; i++) {
        users[i] = (user){&h, &start, i, flux, NEW(double, h.n_edges), {NULL}};
        CHECK(pthread_create(&threads[i], NULL, use_tree, &users[i]) == 0);
    }
    for (int i = 0; i < USERS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0 && SAME(users[i].circulation, circulation, h.n_edges));
        for (int k = 0; k < LENGTH(expected); k++) CHECK(same_batch(take(users[i].results[k]), expected[k]));
    }
    pthread_barrier_destroy(&start);
    close_host(&h);
}

int main(void) {
    begin();
    host h = open_host(ring_in_air(0, TETRAHEDRA), IN_AIR);
    cycles = many_cycles(&h);
    surfaces = GET(hss_solve_batch, h.tree, ROWS(cycles), NULL, NULL);
    check_sources(h.g);
    set("HSS_NUM_THREADS", "4");
    CHECK(threads_started(1) == 0 && threads_started(3) == 2);
    check_sharing(&h);
    close_host(&h);
    return end();
}
