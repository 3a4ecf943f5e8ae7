// The field of a ring coil from curl curl A = J, with MFEM's Nedelec elements and no mass term.
// The matrix is singular, so J must have no sources on the mesh. A sampled J has some, and conjugate
// gradients fail. hss gives T with curl T = J, and they converge. With hss's full gauge the matrix
// is regular, and a direct solver gives the same B. The field is compared with its closed form.
//
//     vector_potential [N]    solves on meshes 1 to N, each finer than the last
#include <cmath>
#include <cstdio>
#include <utility>

#include "../round_grid.h"
#include "hss_mfem.hpp"

namespace {

// The coil carries 1 A/m^2 anticlockwise round the z axis. Lengths are in metres, and mu is 1.
constexpr double INNER = 1.0, OUTER = 1.5, HALF_HEIGHT = 0.5, BOUNDARY = 10.0, TOLERANCE = 0.03;
constexpr int32_t AIR = 1, COIL = 2;
// A x n = 0 on the cylinder's two lids. They do not touch, so a spanning forest is one edge short of a gauge.
constexpr int32_t SIDE = 1, LIDS = 2;

void require(bool condition, const char *failure) {
    if (!condition) throw std::runtime_error(failure);
}

void density(const mfem::Vector &x, mfem::Vector &j) {
    const double r = std::hypot(x[0], x[1]);
    j[0] = -x[1] / r, j[1] = x[0] / r, j[2] = 0;
}

// Level 0 is small enough for a dense matrix.
mfem::Mesh make_mesh(int level) {
    round_grid grid{};
    grid_lines_extend(&grid.radii, INNER, std::max(2 * level, 1), 1);
    grid_lines_extend(&grid.radii, OUTER, std::max(level, 1), 1);
    grid_lines_extend(&grid.radii, BOUNDARY, std::max(3 * level, 1), 16);
    grid_lines_extend(&grid.heights, HALF_HEIGHT, std::max(level, 1), 1);
    grid_lines_extend(&grid.heights, BOUNDARY, std::max(3 * level, 1), 30);

    mfem::Mesh mesh(3, round_grid_n_vertices(&grid), round_grid_n_cells(&grid));
    for (int32_t v = 0; v < round_grid_n_vertices(&grid); v++) {
        double xyz[3];
        round_grid_point(&grid, v, xyz);
        mesh.AddVertex(xyz);
    }
    for (int32_t c = 0; c < round_grid_n_cells(&grid); c++) {
        int32_t v[4];
        round_grid_cell(&grid, c, v);
        const bool in_coil = std::all_of(v, v + 4, [&](int32_t vertex) {
            const double *x = mesh.GetVertex(vertex), r = std::hypot(x[0], x[1]), slack = 1e-9;
            return r > INNER - slack && r < OUTER + slack && std::abs(x[2]) < HALF_HEIGHT + slack;
        });
        mesh.AddTet(v[1], v[0], v[2], v[3], in_coil ? COIL : AIR);
    }
    mesh.FinalizeTetMesh(1, 0, true);
    for (int b = 0; b < mesh.GetNBE(); b++) {
        const int *v = mesh.GetBdrElement(b)->GetVertices();
        const bool level = std::all_of(v, v + 3, [&](int k) { return mesh.GetVertex(k)[2] == mesh.GetVertex(v[0])[2]; });
        mesh.SetBdrAttribute(b, level ? LIDS : SIDE);
    }
    mesh.SetAttributes();
    return mesh;
}

struct Problem {
    mfem::Mesh mesh;
    mfem::ND_FECollection nedelec{1, 3};
    mfem::FiniteElementSpace edges{&mesh, &nedelec};
    mfem::BilinearForm curl_curl{&edges};
    mfem::Array<int> in_coil{0, 1}, on_lids;
    hss::Domain domain{mesh, {}, {LIDS}};

    explicit Problem(int level) : mesh(make_mesh(level)) {
        curl_curl.AddDomainIntegrator(new mfem::CurlCurlIntegrator);
        curl_curl.Assemble(0);
        curl_curl.Finalize(0);
        edges.GetEssentialTrueDofs(mfem::Array<int>{0, 1}, on_lids);
        for (const int edge : on_lids) curl_curl.SpMat().EliminateRowCol(edge);
    }

    mfem::Vector load(mfem::VectorCoefficient &j) {
        mfem::LinearForm form(&edges);
        form.AddDomainIntegrator(new mfem::VectorFEDomainLFIntegrator(j), in_coil);
        form.Assemble();
        return form;
    }

    mfem::Vector sampled_load() {
        mfem::VectorFunctionCoefficient j(3, density);
        return load(j);
    }

    mfem::Vector hss_load() {
        mfem::GridFunction t(&edges);
        t = domain.source_field(COIL, density);
        for (int c = 0; c < mesh.GetNE(); c++)
            require(mesh.GetAttribute(c) == COIL || curl(t, c).Norml1() < 1e-9, "T has a curl in the air");
        mfem::CurlGridFunctionCoefficient j(&t);
        return load(j);
    }

    // It is constant in each cell.
    mfem::Vector curl(const mfem::GridFunction &field, int cell) {
        mfem::ElementTransformation &map = *mesh.GetElementTransformation(cell);
        map.SetIntPoint(&mfem::Geometries.GetCenter(mfem::Geometry::TETRAHEDRON));
        mfem::Vector value;
        field.GetCurl(map, value);
        return value;
    }

    // Returns the number of iterations, or 0 if they did not converge.
    int iterate(const mfem::Vector &load, mfem::GridFunction &a) {
        mfem::GSSmoother smoother(curl_curl.SpMat());
        mfem::CGSolver solver;
        solver.SetRelTol(1e-9);
        solver.SetMaxIter(2000);
        solver.SetPrintLevel(mfem::IterativeSolver::PrintLevel().None());
        solver.SetPreconditioner(smoother);
        solver.SetOperator(curl_curl.SpMat());
        a = 0.0;
        solver.Mult(load, a);
        return solver.GetConverged() ? solver.GetNumIterations() : 0;
    }
};

// This MFEM has no sparse direct solver, so the matrix is factorised as a dense one.
void solve_directly() {
    Problem problem(0);
    mfem::GridFunction iterated(&problem.edges), direct(&problem.edges);
    mfem::Vector load = problem.hss_load();
    require(problem.iterate(load, iterated), "the solver did not converge");

    for (const int edge : problem.domain.full_gauge()) {
        problem.curl_curl.SpMat().EliminateRowCol(edge);
        load[edge] = 0;
    }
    mfem::DenseMatrix matrix;
    problem.curl_curl.SpMat().ToDenseMatrix(matrix);
    mfem::DenseMatrixInverse inverse(matrix, false);
    inverse.Mult(load, direct);
    // A singular matrix blows up a load that is not a current.
    mfem::Vector any(load.Size()), response(load.Size());
    any.Randomize(1);
    inverse.Mult(any, response);
    require(response.Norml1() < 1e10, "the gauged matrix is singular");

    direct -= iterated;
    double difference = 0;
    for (int c = 0; c < problem.mesh.GetNE(); c++) difference += problem.curl(direct, c).Norml2() / problem.mesh.GetNE();
    std::printf("%d cells: with the full gauge, B of a direct solve differs by %.1e\n", problem.mesh.GetNE(), difference);
    require(difference < 1e-7, "the gauge changed B");
}

// The relative error of B_z in the cells at the centre.
double solve_by_iteration(int level) {
    Problem problem(level);
    mfem::GridFunction a(&problem.edges);
    if (level == 1) {
        require(!problem.iterate(problem.sampled_load(), a), "the sampled J converged after all");
        std::printf("%d cells: with the sampled J, no convergence\n", problem.mesh.GetNE());
    }
    const int iterations = problem.iterate(problem.hss_load(), a);
    require(iterations, "the solver did not converge");

    double sum = 0, volume = 0;
    for (int c = 0; c < problem.mesh.GetNE(); c++) {
        const int *v = problem.mesh.GetElement(c)->GetVertices();
        if (std::none_of(v, v + 4, [&](int k) { return k == problem.mesh.GetNV() / 2; })) continue;
        sum += problem.mesh.GetElementVolume(c) * problem.curl(a, c)[2];
        volume += problem.mesh.GetElementVolume(c);
    }
    const double exact =
        HALF_HEIGHT * std::log((OUTER + std::hypot(OUTER, HALF_HEIGHT)) / (INNER + std::hypot(INNER, HALF_HEIGHT)));
    const double error = std::abs(sum / volume / exact - 1);
    std::printf("%d cells: with hss, %d iterations; B = %.5f at the centre, exactly %.5f, error %.2f %%\n",
                problem.mesh.GetNE(), iterations, sum / volume, exact, 100 * error);
    return error;
}

}  // namespace

int main(int argc, char **argv) try {
    const int levels = argc > 1 ? std::atoi(argv[1]) : 2;
    require(levels >= 1 && levels <= 4, "the number of meshes is from 1 to 4");
    solve_directly();
    double error = HUGE_VAL;
    for (int level = 1; level <= levels; level++) {
        const double coarser = std::exchange(error, solve_by_iteration(level));
        require(error < std::min(coarser, 0.5), "the error did not fall");
    }
    require(error < TOLERANCE, "the error is too large");
} catch (const std::exception &failure) {
    std::fprintf(stderr, "vector_potential: %s\n", failure.what());
    return 1;
}
