// On three MPI ranks, a check or a callback that fails on one of them ends the call on all.
#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <hss_mpi.h>

#include "support.hpp"

namespace {

// A ring of three prisms, one for each rank, which also sees the next.
hss::Mesh ring(int rank, const Numbers &ghosts) {
    std::vector<int64_t> global;
    for (int v = 0; v < 9; v++) global.push_back((3 * rank + v) % 9);
    hss_communicator world;
    REQUIRE(hss_mpi_communicator(MPI_Comm_c2f(MPI_COMM_WORLD), &world) == HSS_OK);
    const auto options = hss::MeshOptions().cell_type(HSS_CELL_PRISM);
    return hss::Mesh::distributed(world, global, {}, {0, 1, 2, 3, 4, 5, 3, 4, 5, 6, 7, 8}, ghosts, options);
}

void run(int rank) {
    REFUSED(ARGUMENT, "rank 2: ghosts has 1 entries", ring(rank, rank == 2 ? Numbers{0} : Numbers{0, 1}));
    const hss::Tree tree(ring(rank, {0, 1}));
    REQUIRE(tree.betti() == Betti{1, 1, 0} && tree.basis().cuts().at(0).size() == 1);
    REFUSED(ARGUMENT, "rank 1: flux has 8 entries", tree.vector_potential(Reals(rank == 1 ? 8 : 9)));
    REFUSED(UNSUPPORTED, "hss_basis_loops", tree.basis().loops());
    try {
        tree.basis().tubes();
        REQUIRE(false);
    } catch (const hss::Error &error) {
        REQUIRE(error.reason() == HSS_REASON_NOT_BUILT);
    }

    const auto stop = [&](hss_stage, double) {
        if (rank == 0) throw hss::Error(HSS_ERROR_IO, "the host's own");
    };
    if (rank == 0) {
        REFUSED(IO, "the host's own", tree.basis(hss::BasisOptions().progress(stop)));
    } else {
        REFUSED(CANCELLED, "", tree.basis(hss::BasisOptions().progress(stop)));
    }
    REQUIRE(tree.vector_potential(Reals(9)) == Reals(15));
}

}  // namespace

int main() {
    MPI_Init(nullptr, nullptr);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    run(rank);
    MPI_Finalize();
}
