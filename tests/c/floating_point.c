/* Whatever floating-point environment the host has, results are the same, callbacks run in it, and it comes back
 * with its own flags. Valgrind has neither traps nor flags, so this program runs without it. */
#include "host.h"

#include <float.h>

#ifdef __x86_64__
#include <xmmintrin.h>
/* Arithmetic obeys this register, which fegetround and fegetexcept do not read. */
static uint64_t controls(void) { return _mm_getcsr() & ~0x3Fu; }
static void flush_to_zero(void) { _mm_setcsr(_mm_getcsr() | 0x8040); }
#else
static uint64_t controls(void) { return (uint64_t)fegetexcept() << 32 | (uint32_t)fegetround(); }
static void flush_to_zero(void) {}
#endif

typedef struct {
    hss_batch cuts;
    double *circulation, *repaired;
} results;

static double *uneven, *flux, *tiny_flux;

static results compute(const host *h) {
    results r = {GET(hss_cuts, h->tree, OPTIONS(basis, .weights = uneven)), NEW(double, h->n_edges),
                 NEW(double, h->n_faces)};
    OK(hss_vector_potential(h->tree, 1, tiny_flux, OPTIONS(potential, .tolerance = 1e-6), r.circulation));
    OK(hss_repair_flux(h->tree, 1, flux, NULL, r.repaired, NULL));
    return r;
}

static void check_refusals(const host *h) {
    static const union {
        uint64_t bits;
        double value;
    } bad[] = {{0x7FF0000000000000}, {0xFFF0000000000000}, {0x7FF8000000000000}, /* signalling */ {0x7FF0000000000001}};
    enum { FIELDS = 200 }; /* Enough for a second thread. */
    double *fields = NEW(double, FIELDS * h->n_faces), *out = NEW(double, FIELDS * h->n_faces * 2);
    for (int k = 0; k < LENGTH(bad); k++) {
        hss_mesh *mesh;
        int64_t n;
        for (int i = 0; i < FIELDS * h->n_faces; i++) memcpy(&fields[i], &bad[k], sizeof(double));
#define REFUSED(call) CHECK((call) == HSS_ERROR_ARGUMENT)
        REFUSED(hss_mesh_create(4, fields, 1, I32(0, 1, 2, 3), NULL, &mesh));
        REFUSED(hss_mesh_diagnose(h->mesh, bad[k].value, &n, NULL, NULL));
        REFUSED(hss_linking_number(0, 3, fields, 3, fields + 9, &n));
        REFUSED(hss_cuts(h->tree, OPTIONS(basis, .weights = fields), result()));
        REFUSED(hss_repair_flux(h->tree, 1, fields, NULL, out, NULL));
        REFUSED(hss_vector_potential(h->tree, FIELDS, fields, OPTIONS(potential, .threads = 2), out));
        REFUSED(hss_vector_potential(h->tree, 1, flux, OPTIONS(potential, .tolerance = bad[k].value), out));
        REFUSED(hss_vector_potential(h->tree, 1, flux, OPTIONS(potential, .circulations = fields), out));
    }
    for (int i = 0; i < h->n_faces; i++) fields[i] = DBL_MAX;
    CHECK(hss_vector_potential(h->tree, 1, fields, NULL, out) != HSS_OK);
}

static uint64_t hosts_controls;
static int callbacks;

/* Sees the host's environment before and after a call of its own, and raises a flag for the host to find. */
static int32_t look(int32_t stage, double share, void *tree) {
    int64_t betti[3];
    (void)stage, (void)share;
    CHECK(controls() == hosts_controls && fetestexcept(FE_ALL_EXCEPT) == (callbacks++ ? FE_INEXACT : 0));
    OK(hss_tree_betti(tree, betti));
    CHECK(controls() == hosts_controls);
    volatile double third = 1;
    third /= 3;
    return 0;
}

int main(void) {
    begin();
    host h = open_host(ring_in_air(0, TETRAHEDRA), IN_AIR);
    uneven = NEW(double, h.n_faces), flux = random_flux(&h), tiny_flux = NEW(double, h.n_faces);
    for (int f = 0; f < h.n_faces; f++) {
        uneven[f] = f % 3 ? 1000 : 1;
        tiny_flux[f] = flux[f] * 1e-310;
        flux[f] /= 3;
    }
    CHECK(fesetenv(FE_DFL_ENV) == 0);
    results expected = compute(&h);

    const int roundings[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (int k = 0; k < LENGTH(roundings); k++) {
        int flags = k == 1 ? FE_INEXACT : 0;
        CHECK(fesetenv(FE_DFL_ENV) == 0 && fesetround(roundings[k]) == 0);
        if (k == 1) CHECK(fesetexceptflag(&(fexcept_t){FE_INEXACT}, FE_INEXACT) == 0);
        if (k == 2) flush_to_zero();
        feenableexcept(k == 3 ? FE_ALL_EXCEPT : TRAPS);
        hosts_controls = controls();
        results r = compute(&h);
        check_refusals(&h);
        CHECK(controls() == hosts_controls && fetestexcept(FE_ALL_EXCEPT) == flags);
        CHECK(same_batch(r.cuts, expected.cuts) && SAME(r.circulation, expected.circulation, h.n_edges));
        CHECK(SAME(r.repaired, expected.repaired, h.n_faces));
    }

    CHECK(fesetenv(FE_DFL_ENV) == 0 && fesetround(FE_UPWARD) == 0);
    feenableexcept(TRAPS);
    hosts_controls = controls();
    hss_basis_options *options = OPTIONS(basis, .weights = uneven, .progress = look, .progress_data = h.tree);
    CHECK(same_batch(GET(hss_cuts, h.tree, options), expected.cuts));
    CHECK(callbacks > 1 && controls() == hosts_controls && fetestexcept(FE_ALL_EXCEPT) == FE_INEXACT);
    close_host(&h);
    return end();
}
