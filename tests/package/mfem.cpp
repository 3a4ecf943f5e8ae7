// hss_mfem.hpp is right or refuses on each kind of mesh that MFEM has. The argument is MFEM's folder of meshes.
#include <cstdio>
#include <functional>

#include "hss_mfem.hpp"

namespace {

using mfem::Element;
using mfem::Mesh;
using mfem::Vector;

int failures = 0;

void expect(bool condition, const std::string &failure) {
    if (!condition) throw std::runtime_error(failure);
}

void test(const std::string &name, const std::function<void()> &body) try {
    body();
} catch (const std::exception &failure) {
    std::fprintf(stderr, "%s: %s\n", name.c_str(), failure.what());
    failures++;
}

void expect_refusal(const std::string &words, const std::function<void()> &call) {
    std::string message = "no refusal";
    try {
        call();
    } catch (const std::runtime_error &refusal) {
        message = refusal.what();
    }
    expect(message.find(words) != std::string::npos, message);
}

// It has no sources, and differs from place to place.
void density(const Vector &x, Vector &j) {
    for (int d = 0; d < 3; d++) j[d] = d + 1 + x[(d + 1) % 3];
}

void no_density(const Vector &, Vector &j) { j = 0.0; }

void stretch(const Vector &x, Vector &y) {
    y[0] = 2 * x[0] + 3;
    y[1] = x[1] + x[2];
    y[2] = 3 * x[2] - 1;
}

void mirror(const Vector &x, Vector &y) {
    y = x;
    y[0] = -x[0];
}

// It bulges the unit cube, and leaves the vertices of two layers of cells where they are.
void bulge(const Vector &x, Vector &y) {
    y = x;
    y[0] += 0.1 * x[0] * std::pow(std::sin(2 * M_PI * x[1]), 2);
}

// The largest difference between the currents of curl T and of J through a face, all by MFEM's own integration.
double current_error(Mesh &mesh, const Vector &t, void (*j)(const Vector &, Vector &)) {
    mfem::ND_FECollection nedelec(1, 3);
    mfem::FiniteElementSpace edges(&mesh, &nedelec);
    mfem::GridFunction field(&edges);
    field = t;
    double worst = 0;
    Vector place(3), wanted(3), curl(3), normal(3);
    for (int f = 0; f < mesh.GetNFaces(); f++) {
        // The cells of a NURBS mesh share one finite element, so only one may be mapped at a time.
        using Face = mfem::FaceElementTransformations;
        Face &face = *mesh.GetFaceElementTransformations(f, Face::HAVE_ELEM1 | Face::HAVE_LOC1 | Face::HAVE_FACE);
        const mfem::IntegrationRule &rule = mfem::IntRules.Get(mesh.GetFaceGeometry(f), 8);
        double difference = 0;
        for (int q = 0; q < rule.Size(); q++) {
            face.SetAllIntPoints(&rule[q]);
            mfem::CalcOrtho(face.Jacobian(), normal);
            field.GetCurl(*face.Elem1, curl);
            face.Elem1->Transform(face.GetElement1IntPoint(), place);
            j(place, wanted);
            difference += rule[q].weight * (curl * normal - wanted * normal);
        }
        if (!(std::abs(difference) <= worst)) worst = std::abs(difference);
    }
    return worst;
}

// The tolerance is a share of the largest current through a face.
void expect_source(Mesh &mesh, const hss::Domain &domain, double tolerance) {
    const Vector t = domain.source_field(1, density);
    const double error = current_error(mesh, t, density) / current_error(mesh, t, no_density);
    expect(error < tolerance, "a current is off by " + std::to_string(100 * error) + " %");
}

void expect_source(Mesh &mesh, double tolerance) { expect_source(mesh, hss::Domain(mesh), tolerance); }

void test_cubes(Element::Type type, const std::string &name) {
    const auto cube = [&](int n) { return Mesh::MakeCartesian3D(n, n, n, type); };
    for (const bool discontinuous : {false, true}) {
        const std::string cells = name + (discontinuous ? " with discontinuous nodes" : " with nodes");
        for (const auto move : {stretch, mirror})
            test("moved " + cells, [&] {
                Mesh mesh = cube(2);
                mesh.SetCurvature(1, discontinuous);
                mesh.Transform(move);
                expect_source(mesh, 1e-9);
            });
        test("curved " + cells, [&] {
            Mesh mesh = cube(2);
            mesh.SetCurvature(2, discontinuous);
            mesh.Transform(bulge);
            expect_source(mesh, 2e-3);
        });
    }
    test(name + " that move after the domain is made", [&] {
        Mesh mesh = cube(2);
        const hss::Domain domain(mesh);
        mesh.Transform(stretch);
        expect_source(mesh, domain, 1e-9);
        mesh.UniformRefinement();
        expect_refusal("has been refined", [&] { domain.full_gauge(); });
    });
    test("nonconforming " + name, [&] {
        Mesh mesh = cube(2);
        mesh.EnsureNCMesh(true);
        mesh.UniformRefinement();
        expect_source(mesh, 1e-9);
        mesh.GeneralRefinement(mfem::Array<int>{0});
        expect_refusal("hanging nodes", [&] { hss::Domain{mesh}; });
    });
    test("periodic " + name, [&] {
        Mesh open = cube(3);
        const std::vector<int> merged = open.CreatePeriodicVertexMapping({Vector({1.0, 0.0, 0.0})});
        Mesh mesh = Mesh::MakePeriodic(open, merged);
        const hss::Domain domain(mesh);
        expect_refusal("periodic", [&] { domain.source_field(1, density); });
        // The vertices 0, 1 and 2 lie along the period.
        const Vector cut = domain.thick_cuts({{0, 1, 2}})[0];
        expect(current_error(mesh, cut, no_density) < 1e-9, "the thick cut has a curl");
        double round = 0;
        mfem::Array<int> ends;
        for (int e = 0; e < mesh.GetNEdges(); e++) {
            mesh.GetEdgeVertices(e, ends);
            if (ends.Max() < 3) round += ends[1] == (ends[0] + 1) % 3 ? cut[e] : -cut[e];
        }
        expect(round == 1, "the thick cut does not sum to 1 along the period");
        expect(domain.full_gauge().Size() == mesh.GetNV(), "the gauge is not a spanning tree and one edge more");
    });
    test(name + " without the wall", [&] {
        const Mesh mesh = cube(1);
        expect_refusal("the attribute 7", [&] { hss::Domain(mesh, {}, {1, 7}); });
    });
}

}  // namespace

int main(int, char **argv) {
    test_cubes(Element::TETRAHEDRON, "tetrahedra");
    test_cubes(Element::HEXAHEDRON, "hexahedra");

    const auto load = [&](const std::string &name) { return Mesh::LoadFromFile(std::string(argv[1]) + "/" + name); };
    for (const char *name : {"escher-p2.mesh", "fichera-q3.mesh", "pipe-nurbs.mesh", "toroid-hex.mesh"})
        test(name, [&] {
            Mesh mesh = load(name);
            mesh.UniformRefinement();
            for (int c = 0; c < mesh.GetNE(); c++) mesh.SetAttribute(c, 1);
            expect_source(mesh, 1e-2);
        });
    const std::pair<const char *, const char *> refusals[] = {
        {"amr-hex.mesh", "hanging nodes"},       {"periodic-torus-sector.msh", "periodic"},
        {"star.mesh", "three-dimensional"},      {"square-disc.mesh", "three-dimensional"},
        {"star-surf.mesh", "three-dimensional"}, {"fichera-mixed.mesh", "all tetrahedra or all hexahedra"},
    };
    for (const auto &refusal : refusals)
        test(refusal.first, [&] {
            const Mesh mesh = load(refusal.first);
            expect_refusal(refusal.second, [&] { hss::Domain(mesh).source_field(1, density); });
        });
    if (!failures) std::puts("hss_mfem.hpp is right or refuses on each kind of mesh");
    return failures != 0;
}
