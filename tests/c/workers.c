/* Which signals and cores the library's threads get. This program's own pthread_create stands in front of the
 * system's, and looks at each worker as it starts. OpenMP binds threads when a program is loaded, so the program
 * starts itself again for those cases. */
#include "host.h"

#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>

static void *(*work)(void *);
static cpu_set_t workers_cores;
static int workers;

static cpu_set_t own_cores(void) {
    cpu_set_t cores;
    CHECK(sched_getaffinity(0, sizeof cores, &cores) == 0);
    return cores;
}

static int is_blocked(int signal) {
    sigset_t blocked;
    CHECK(pthread_sigmask(SIG_BLOCK, NULL, &blocked) == 0);
    return sigismember(&blocked, signal);
}

static void *look_and_work(void *argument) {
    cpu_set_t cores = own_cores();
    CHECK(CPU_EQUAL(&cores, &workers_cores));
    CHECK(is_blocked(SIGINT) && is_blocked(SIGTERM) && is_blocked(SIGALRM) && is_blocked(SIGUSR1));
    CHECK(!is_blocked(SIGSEGV));
    return work(argument);
}

static int create_plainly(pthread_t *thread, void *(*start)(void *), void *argument) {
    int (*real)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&real = dlsym(RTLD_NEXT, "pthread_create");
    return real(thread, NULL, start, argument);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    CHECK(attributes == NULL);
    if (work != start) work = start;
    workers++;
    return create_plainly(thread, look_and_work, argument);
}

/* The threads that share many fields, the caller's included. The caller keeps its own cores and signals. */
static int threads_used(int threads) {
    enum { FIELDS = 500 };
    cpu_set_t before = own_cores();
    host h = open_host(ring_in_air(0, TETRAHEDRA), IN_AIR);
    workers = 0;
    OK(hss_vector_potential(h.tree, FIELDS, NEW(double, FIELDS * h.n_faces), OPTIONS(potential, .threads = threads),
                            NEW(double, FIELDS * h.n_edges)));
    close_host(&h);
    cpu_set_t after = own_cores();
    CHECK(CPU_EQUAL(&before, &after) && !is_blocked(SIGINT) && is_blocked(SIGUSR2));
    return 1 + workers;
}

static cpu_set_t first_of(cpu_set_t cores, int n) {
    for (int core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &cores) && n-- <= 0) CPU_CLR(core, &cores);
    return cores;
}

static void confine(cpu_set_t cores) { CHECK(sched_setaffinity(0, sizeof cores, &cores) == 0); }

static void *call_from_one_core(void *default_threads) {
    confine(first_of(workers_cores, 1));
    CHECK(threads_used(3) == 3 && threads_used(0) == *(int *)default_threads);
    return NULL;
}

/* Runs this program with OpenMP's binding, on the cores of this thread, as taskset would. */
static void check_under_openmp(const char *program, int default_threads) {
    char expected[16];
    int status;
    snprintf(expected, sizeof expected, "%d", default_threads);
    pid_t child = fork();
    if (child == 0) {
        CHECK(setenv("OMP_PROC_BIND", "true", 1) == 0 && setenv("OMP_PLACES", "threads", 1) == 0);
        CHECK(dup2(report_to, STDERR_FILENO) >= 0 && execl(program, program, expected, (char *)NULL) == 0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

int main(int argc, char **argv) {
    begin();
    sigset_t hosts_own;
    CHECK(sigemptyset(&hosts_own) == 0 && sigaddset(&hosts_own, SIGUSR2) == 0);
    CHECK(pthread_sigmask(SIG_SETMASK, &hosts_own, NULL) == 0);
    CHECK(unsetenv("HSS_NUM_THREADS") == 0 && unsetenv("OMP_NUM_THREADS") == 0);
    if (argc > 1) {
        cpu_set_t bound = own_cores();
        CHECK(omp_get_proc_bind() != omp_proc_bind_false && CPU_COUNT(&bound) == 1);
        CHECK(sched_getaffinity(getppid(), sizeof workers_cores, &workers_cores) == 0);
        CHECK(threads_used(3) == 3 && threads_used(0) == atoi(argv[1]));
        return end();
    }
    for (int n = 2; n > 0; n--) {
        confine(workers_cores = first_of(own_cores(), n));
        int default_threads = threads_used(0);
        CHECK(default_threads <= n && threads_used(3) == 3);
        pthread_t thread;
        CHECK(create_plainly(&thread, call_from_one_core, &default_threads) == 0 && pthread_join(thread, NULL) == 0);
        check_under_openmp(argv[0], default_threads);
    }
    return end();
}
