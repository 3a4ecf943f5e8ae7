/* The collective operations that hss needs, from the host's own MPI. The communicator travels as its Fortran handle,
 * which is a number in every MPI, so nothing is allocated here. The file is valid as C and as C++. */
#include "hss_mpi.h"

#include <stddef.h>
#include <stdint.h>

static MPI_Comm comm_of(int64_t handle) { return MPI_Comm_f2c((MPI_Fint)handle); }

static int is_running(void) {
    int started = 0, finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    return started && !finished;
}

static int32_t reduce(int64_t handle, int32_t sum, int32_t n, int64_t *values) {
    return !is_running() ||
           MPI_Allreduce(MPI_IN_PLACE, values, n, MPI_INT64_T, sum ? MPI_SUM : MPI_MAX, comm_of(handle)) != MPI_SUCCESS;
}

static int32_t announce(int64_t handle, const int32_t *sent, int32_t *received) {
    return MPI_Alltoall(sent, 1, MPI_INT32_T, received, 1, MPI_INT32_T, comm_of(handle)) != MPI_SUCCESS;
}

static int32_t exchange(int64_t handle, const void *sent, const int32_t *sent_lengths, const int32_t *sent_starts,
                        void *received, const int32_t *received_lengths, const int32_t *received_starts) {
    return MPI_Alltoallv(sent, sent_lengths, sent_starts, MPI_BYTE, received, received_lengths, received_starts,
                         MPI_BYTE, comm_of(handle)) != MPI_SUCCESS;
}

static void release(int64_t handle) {
    if (is_running()) {
        MPI_Comm comm = comm_of(handle);
        MPI_Comm_free(&comm);
    }
}

static hss_status refuse(const char *message) { return hss_agree(NULL, HSS_ERROR_ARGUMENT, message); }

static hss_status duplicate(MPI_Comm comm, hss_communicator *communicator) {
    MPI_Comm own;
    int is_inter = 0, rank = 0, size = 0;
    if (!is_running()) return refuse("MPI has not been initialised, or has been finalised");
    if (comm == MPI_COMM_NULL) return refuse("the communicator is MPI_COMM_NULL");
    MPI_Comm_test_inter(comm, &is_inter);
    if (is_inter) return refuse("the communicator is an intercommunicator");
    if (MPI_Comm_dup(comm, &own) != MPI_SUCCESS) return hss_agree(NULL, HSS_ERROR_IO, "MPI_Comm_dup failed");
    MPI_Comm_set_errhandler(own, MPI_ERRORS_RETURN);
    MPI_Comm_rank(own, &rank);
    MPI_Comm_size(own, &size);
    const hss_communicator filled = {rank, size, MPI_Comm_c2f(own), reduce, announce, exchange, release};
    *communicator = filled;
    return HSS_OK;
}

hss_status hss_mpi_communicator(int64_t comm, hss_communicator *communicator) {
    if (!communicator) return refuse("communicator is NULL");
    return duplicate(is_running() ? comm_of(comm) : MPI_COMM_NULL, communicator);
}

hss_status hss_mpi_mesh_create(MPI_Comm comm, int64_t n_vertices, const int64_t *global_vertices, const double *xyz,
                               int64_t n_cells, const int32_t *cells, const int32_t *ghosts,
                               const hss_mesh_options *options, hss_mesh **mesh) {
    hss_communicator own;
    const hss_status status = duplicate(comm, &own);
    if (status != HSS_OK) {
        if (mesh) *mesh = NULL;
        return status;
    }
    return hss_mesh_create_distributed(&own, n_vertices, global_vertices, xyz, n_cells, cells, ghosts, options, mesh);
}
