// The mutual inductance of two coaxial rings, with MFEM's Nedelec elements in the air alone.
// hss gives one thick cut T per ring, in MFEM's own edge numbers. The field of 1 A in that ring is
// H = T - grad phi, and M = mu0 (H1, H2). The result is compared with Maxwell's formula.
//
//     two_rings [N]    solves on meshes 1 to N, each finer than the last
#include <cmath>
#include <cstdio>

#include "../round_grid.h"
#include "hss_mfem.hpp"

namespace {

struct Ring {
    double radius, height;
    int turn;  // +1 if its current runs anticlockwise round the z axis
};

// Lengths are in metres. The currents are opposed, so M is negative.
constexpr double RADIUS = 1.0, HEIGHT = 0.4;
constexpr Ring RINGS[2] = {{RADIUS, -HEIGHT, +1}, {RADIUS, HEIGHT, -1}};
constexpr double WIRE_WIDTH = 0.02, BOUNDARY = 10, MU0 = 4e-7 * M_PI, TOLERANCE = 0.05;
constexpr int32_t AIR = 1, WIRE = 2;

struct Model {
    mfem::Mesh mesh;
    // For each ring, a closed path of four vertices that its current threads by the right-hand rule.
    std::vector<std::vector<int32_t>> paths;
};

// Each wire is one box of the grid thick, so that every vertex touches the air.
Model make_model(int level) {
    const double half = WIRE_WIDTH / 2;
    round_grid grid{};
    grid_lines_extend(&grid.radii, RADIUS - half, 3 * level, 0.3);
    const int i = grid.radii.n_steps;
    grid_lines_extend(&grid.radii, RADIUS + half, 1, 1);
    grid_lines_extend(&grid.radii, BOUNDARY, 3 * level, 40);
    grid_lines_extend(&grid.heights, HEIGHT - half, level, 0.5);
    const int k = grid.heights.n_steps;
    grid_lines_extend(&grid.heights, HEIGHT + half, 1, 1);
    grid_lines_extend(&grid.heights, BOUNDARY, 3 * level, 40);

    Model model{mfem::Mesh(3, round_grid_n_vertices(&grid), round_grid_n_cells(&grid)), {}};
    for (int32_t v = 0; v < round_grid_n_vertices(&grid); v++) {
        double xyz[3];
        round_grid_point(&grid, v, xyz);
        model.mesh.AddVertex(xyz);
    }
    for (int32_t c = 0; c < round_grid_n_cells(&grid); c++) {
        int32_t v[4];
        round_grid_cell(&grid, c, v);
        bool in_wire = true;
        for (const int32_t vertex : v) {
            const double *x = model.mesh.GetVertex(vertex);
            in_wire &= std::hypot(std::hypot(x[0], x[1]) - RADIUS, std::abs(x[2]) - HEIGHT) < 1.5 * half;
        }
        model.mesh.AddTet(v[1], v[0], v[2], v[3], in_wire ? WIRE : AIR);
    }
    model.mesh.FinalizeTetMesh(1, 0, true);

    for (const Ring &ring : RINGS) {
        // Round the wire's section at y = 0: up its inner side if the current runs anticlockwise.
        const int low = ring.height > 0 ? k : -k - 1;
        const int up = ring.turn > 0 ? i : i + 1, down = ring.turn > 0 ? i + 1 : i;
        model.paths.emplace_back();
        for (const auto &[across, along] : {std::pair{up, low}, {up, low + 1}, {down, low + 1}, {down, low}})
            model.paths.back().push_back(round_grid_vertex(&grid, across, 0, along));
    }
    return model;
}

// Turns T into H = T - grad phi, the field of least energy with the same circulations.
void subtract_gradient(const mfem::SparseMatrix &mass, const mfem::SparseMatrix &gradient, mfem::Vector &field) {
    const std::unique_ptr<mfem::SparseMatrix> stiffness(mfem::RAP(gradient, mass, gradient));
    mfem::Vector flux(field.Size()), source(gradient.Width()), phi(gradient.Width());
    mass.Mult(field, flux);
    gradient.MultTranspose(flux, source);
    stiffness->EliminateRowCol(0, 0.0, source);

    mfem::GSSmoother smoother(*stiffness);
    mfem::CGSolver solver;
    solver.SetRelTol(1e-10);
    solver.SetMaxIter(10000);
    solver.SetPreconditioner(smoother);
    solver.SetOperator(*stiffness);
    phi = 0.0;
    solver.Mult(source, phi);
    if (!solver.GetConverged()) throw std::runtime_error("the linear solver did not converge");
    gradient.AddMult(phi, field, -1.0);
}

// No current flows in the air. An error on one edge would hardly show in M.
void check_curl(mfem::FiniteElementSpace &edges, const mfem::Vector &field) {
    mfem::Mesh &mesh = *edges.GetMesh();
    mfem::RT_FECollection raviart_thomas(0, 3);
    mfem::FiniteElementSpace faces(&mesh, &raviart_thomas);
    mfem::DiscreteLinearOperator curl(&edges, &faces);
    curl.AddDomainInterpolator(new mfem::CurlInterpolator);
    curl.Assemble();
    curl.Finalize();
    mfem::GridFunction current(&faces);
    curl.Mult(field, current);
    mfem::Vector in_cell;
    for (int c = 0; c < mesh.GetNE(); c++) {
        current.GetElementDofValues(c, in_cell);
        if (mesh.GetAttribute(c) == AIR && !(in_cell.Norml1() < 1e-9))
            throw std::runtime_error("a field has a curl in the air");
    }
}

// M would stay the same if both currents were reversed, so each is checked by its field on the axis.
void check_direction(mfem::Mesh &mesh, const mfem::Vector &field, const Ring &ring) {
    double upwards = 0;
    mfem::Array<int> ends;
    for (int e = 0; e < mesh.GetNEdges(); e++) {
        mesh.GetEdgeVertices(e, ends);
        const double *a = mesh.GetVertex(ends[0]), *b = mesh.GetVertex(ends[1]);
        if (std::hypot(a[0], a[1]) == 0 && std::hypot(b[0], b[1]) == 0) upwards += b[2] > a[2] ? field[e] : -field[e];
    }
    // By Ampere's law, nearly all of the 1 A is picked up along the axis.
    if (!(std::abs(upwards - ring.turn) < TOLERANCE)) throw std::runtime_error("a ring has the wrong current");
}

double mutual_inductance(Model &model) {
    mfem::ND_FECollection nedelec(1, 3);
    mfem::H1_FECollection lagrange(1, 3);
    mfem::FiniteElementSpace edges(&model.mesh, &nedelec), nodes(&model.mesh, &lagrange);

    mfem::Vector by_attribute({MU0, 0.0});
    mfem::PWConstCoefficient mu(by_attribute);
    mfem::BilinearForm mass(&edges);
    mass.AddDomainIntegrator(new mfem::VectorFEMassIntegrator(mu));
    mass.Assemble();
    mass.Finalize();
    mfem::DiscreteLinearOperator gradient(&nodes, &edges);
    gradient.AddDomainInterpolator(new mfem::GradientInterpolator);
    gradient.Assemble();
    gradient.Finalize();

    std::vector<mfem::Vector> fields = hss::Domain(model.mesh, {AIR}).thick_cuts(model.paths);
    for (int ring = 0; ring < 2; ring++) {
        subtract_gradient(mass.SpMat(), gradient.SpMat(), fields[ring]);
        check_curl(edges, fields[ring]);
        check_direction(model.mesh, fields[ring], RINGS[ring]);
    }
    return mass.InnerProduct(fields[0], fields[1]);
}

// Maxwell's formula for two coaxial circles.
double exact_inductance(const Ring &a, const Ring &b) {
    const double mean = std::sqrt(a.radius * b.radius);
    const double k = 2 * mean / std::hypot(a.radius + b.radius, a.height - b.height);
    return a.turn * b.turn * MU0 * mean * ((2 / k - k) * std::comp_ellint_1(k) - 2 / k * std::comp_ellint_2(k));
}

}  // namespace

int main(int argc, char **argv) try {
    const int levels = argc > 1 ? std::atoi(argv[1]) : 3;
    if (levels < 1 || levels > 4) throw std::runtime_error("the number of meshes is from 1 to 4");
    const double exact = exact_inductance(RINGS[0], RINGS[1]);
    double error = HUGE_VAL;
    for (int level = 1; level <= levels; level++) {
        Model model = make_model(level);
        const double found = mutual_inductance(model), coarser = error;
        error = std::abs(found / exact - 1);
        std::printf("%d cells: M = %.1f nH, exactly %.1f, error %.2f %%\n", model.mesh.GetNE(), 1e9 * found,
                    1e9 * exact, 100 * error);
        if (!(error < coarser)) throw std::runtime_error("the error did not fall");
    }
    if (error > TOLERANCE) throw std::runtime_error("the error is too large");
} catch (const std::exception &failure) {
    std::fprintf(stderr, "two_rings: %s\n", failure.what());
    return 1;
}
