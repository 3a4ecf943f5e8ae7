// Everything that touches hss, for a serial MFEM mesh of tetrahedra or of hexahedra. Copy this file into your solver.
//
// Fields come back as the unknowns of ND_FECollection(1, 3), which are the circulations along MFEM's own edges.
// The mesh may be curved or moved. A periodic one gets thick cuts and a gauge, but no source field. Hanging nodes and 2D
// meshes are refused.
#pragma once
#include <hss.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mfem.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace hss {

class Domain {
  public:
    // The cells with the given attributes, or all. Fields vanish on the boundary elements with the `walls` attributes.
    // The mesh must outlive the domain.
    explicit Domain(const mfem::Mesh &mesh, const std::vector<int32_t> &attributes = {},
                    const std::vector<int32_t> &walls = {})
        : mesh(mesh), sequence(mesh.GetSequence()), n_edges(mesh.GetNEdges()) {
        check_kind();
        locate_vertices();
        describe();
        std::vector<int32_t> gamma;
        for (const int32_t wall : walls) {
            const size_t before = gamma.size();
            for (int b = 0; b < mesh.GetNBE(); b++)
                if (mesh.GetBdrAttribute(b) == wall) gamma.push_back(mesh.GetBdrElementFaceIndex(b));
            require(gamma.size() > before, "no boundary element has the attribute " + std::to_string(wall));
        }
        auto options = defaults<hss_tree_options>();
        options.n_regions = attributes.size(), options.regions = attributes.data();
        options.n_gamma_faces = gamma.size(), options.gamma_faces = gamma.data();
        hss_tree *built;
        check(hss_tree_build(cells.get(), &options, &built));
        tree.reset(built);
    }

    // A field T whose curl is the current without sources that is nearest to `j` in the cells with one attribute.
    mfem::Vector source_field(int32_t attribute, void (*j)(const mfem::Vector &x, mfem::Vector &j)) const {
        check_unchanged();
        require(!xyz.empty(), "the mesh is periodic, so its vertices have no single place, which a source field needs");
        auto sample = [&](int32_t cell, const double *x, double *density) { straightened(j, cell, x, density); };
        const hss_density forward = [](int32_t cell, const double *x, double *density, void *function) {
            (*static_cast<decltype(sample) *>(function))(cell, x, density);
        };
        auto options = defaults<hss_density_options>();
        options.n_regions = 1, options.regions = &attribute;
        mfem::Vector t(n_edges);
        check(hss_source_from_density(tree.get(), nullptr, forward, &sample, &options, t.HostWrite(), nullptr, nullptr));
        return t;
    }

    // The unknowns to set to zero, besides those on the walls, so that curl-curl is regular.
    mfem::Array<int> full_gauge() const {
        check_unchanged();
        int64_t count;
        check(hss_tree_full_gauge(tree.get(), &count, nullptr));
        mfem::Array<int> edges(count);
        check(hss_tree_full_gauge(tree.get(), &count, edges.HostWrite()));
        return edges;
    }

    // For each closed path of vertices a field without curl, which sums to 1 round it and to 0 round the others.
    std::vector<mfem::Vector> thick_cuts(const std::vector<std::vector<int32_t>> &paths) const {
        check_unchanged();
        std::vector<int64_t> offsets{0};
        std::vector<int32_t> vertices;
        for (const auto &path : paths) {
            vertices.insert(vertices.end(), path.begin(), path.end());
            offsets.push_back(vertices.size());
        }
        hss_chains *result;
        check(hss_mesh_cycles(cells.get(), paths.size(), offsets.data(), vertices.data(), &result));
        const Rows loops = take(result);
        const hss_batch batch{int64_t(paths.size()), loops.offsets.data(), loops.indices.data(), loops.values.data()};
        auto options = defaults<hss_basis_options>();
        options.loops = &batch;
        check(hss_cohomology(tree.get(), &options, &result));

        const Rows cuts = take(result);
        std::vector<mfem::Vector> fields(paths.size(), mfem::Vector(n_edges) = 0.0);
        for (size_t i = 0; i < fields.size(); i++)
            for (int64_t t = cuts.offsets[i]; t < cuts.offsets[i + 1]; t++) fields[i][cuts.indices[t]] = cuts.values[t];
        return fields;
    }

  private:
    template <class Handle>
    using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

    const mfem::Mesh &mesh;
    long sequence;
    int n_edges;
    // Where hss takes the vertices to be. It is empty for a periodic mesh.
    std::vector<double> xyz;
    Owned<hss_mesh> cells{nullptr, hss_mesh_destroy};
    Owned<hss_tree> tree{nullptr, hss_tree_destroy};

    static void check(hss_status status) {
        if (status != HSS_OK) throw std::runtime_error(hss_last_error());
    }

    static void require(bool condition, const std::string &failure) {
        if (!condition) throw std::runtime_error(failure);
    }

    template <class Options>
    static Options defaults() {
        Options options{};
        options.struct_size = sizeof options;
        return options;
    }

    void check_kind() const {
        require(mesh.Dimension() == 3 && mesh.SpaceDimension() == 3, "the mesh must be three-dimensional");
        // An NCMesh that is refined evenly has no slaves, and conforms.
        if (mesh.ncmesh)
            require(mesh.ncmesh->GetEdgeList().slaves.IsEmpty() && mesh.ncmesh->GetFaceList().slaves.IsEmpty(),
                    "the mesh has hanging nodes; refine it evenly, or refine tetrahedra without EnsureNCMesh");
#ifdef MFEM_USE_MPI
        if (const auto *part = dynamic_cast<const mfem::ParMesh *>(&mesh))
            require(part->GetNRanks() == 1, "the mesh is spread over ranks, which needs hss_mpi.h");
#endif
    }

    void check_unchanged() const {
        require(mesh.GetSequence() == sequence, "the mesh has been refined; make a new hss::Domain");
    }

    // GetVertex is stale once a mesh has Nodes, so each cell's own map places its corners. The cells of a periodic mesh
    // disagree about a vertex by the period, and others by far less than an edge.
    void locate_vertices() {
        xyz.assign(3 * size_t(mesh.GetNV()), 0.0);
        std::vector<bool> is_placed(mesh.GetNV());
        mfem::IsoparametricTransformation map;
        mfem::DenseMatrix corners;
        for (int c = 0; c < mesh.GetNE(); c++) {
            mesh.GetElementTransformation(c, &map);
            map.Transform(*mfem::Geometries.GetVertices(mesh.GetElementGeometry(c)), corners);
            const double edge = mfem::Distance(corners.GetColumn(0), corners.GetColumn(1), 3);
            for (int k = 0; k < corners.Width(); k++) {
                const size_t v = mesh.GetElement(c)->GetVertices()[k];
                if (is_placed[v] && mfem::Distance(&xyz[3 * v], corners.GetColumn(k), 3) > 0.1 * edge) return xyz.clear();
                std::copy_n(corners.GetColumn(k), 3, &xyz[3 * v]);
                is_placed[v] = true;
            }
        }
    }

    // hss's cells have straight edges. This gives the density at `x` in such a cell that sends the same current through
    // each face as `j` does in MFEM's cell: the Piola transform. If `x` cannot be traced back, hss gets NaN and refuses.
    void straightened(void (*j)(const mfem::Vector &, mfem::Vector &), int cell, const double *x, double *density) const {
        const mfem::Element &element = *mesh.GetElement(cell);
        mfem::IsoparametricTransformation straight;
        straight.SetFE(mfem::Mesh::GetTransformationFEforElementType(element.GetType()));
        // Measured from x, the corners keep their digits far from the origin.
        mfem::DenseMatrix &corners = straight.GetPointMat();
        corners.SetSize(3, element.GetNVertices());
        for (int k = 0; k < corners.Width(); k++)
            for (int d = 0; d < 3; d++) corners(d, k) = xyz[3 * size_t(element.GetVertices()[k]) + d] - x[d];

        mfem::InverseElementTransformation inverse(&straight);
        inverse.SetSolverType(mfem::InverseElementTransformation::Newton);
        inverse.SetReferenceTol(1e-9);
        inverse.SetElementTol(1e-4);
        mfem::IntegrationPoint point;
        if (inverse.Transform(mfem::Vector({0.0, 0.0, 0.0}), point) != mfem::InverseElementTransformation::Inside) {
            density[0] = NAN;
            return;
        }

        mfem::IsoparametricTransformation curved;
        mesh.GetElementTransformation(cell, &curved);
        mfem::Vector place(3);
        curved.Transform(point, place);
        mfem::Vector value({0.0, 0.0, 0.0});
        j(place, value);

        double in_reference[3];
        curved.SetIntPoint(&point);
        curved.AdjugateJacobian().Mult(value.HostRead(), in_reference);
        straight.SetIntPoint(&point);
        straight.Jacobian().Mult(in_reference, density);
        for (int d = 0; d < 3; d++) density[d] /= straight.Jacobian().Det();
    }

    // Given MFEM's edges and faces, hss speaks in their numbers and orientations.
    void describe() {
        const bool hexahedra = mesh.HasGeometry(mfem::Geometry::CUBE);
        const auto list = [&](int n, int width, void (mfem::Mesh::*get)(int, mfem::Array<int> &) const) {
            std::vector<int32_t> all;
            mfem::Array<int> vertices;
            for (int i = 0; i < n; i++) {
                (mesh.*get)(i, vertices);
                if (vertices.Size() != width) throw std::runtime_error("the cells must be all tetrahedra or all hexahedra");
                all.insert(all.end(), vertices.begin(), vertices.end());
            }
            return all;
        };
        const auto corners = list(mesh.GetNE(), hexahedra ? 8 : 4, &mfem::Mesh::GetElementVertices);
        const auto faces = list(mesh.GetNFaces(), hexahedra ? 4 : 3, &mfem::Mesh::GetFaceVertices);
        const auto edges = list(mesh.GetNEdges(), 2, &mfem::Mesh::GetEdgeVertices);
        std::vector<int32_t> tags(mesh.GetNE());
        for (int c = 0; c < mesh.GetNE(); c++) tags[c] = mesh.GetAttribute(c);

        auto options = defaults<hss_mesh_options>();
        options.cell_type = hexahedra ? HSS_CELL_HEXAHEDRON : HSS_CELL_TETRAHEDRON;
        options.cell_tags = tags.data();
        options.n_edges = mesh.GetNEdges(), options.edges = edges.data();
        options.n_faces = mesh.GetNFaces(), options.faces = faces.data(), options.face_width = hexahedra ? 4 : 3;
        hss_mesh *created;
        const double *places = xyz.empty() ? nullptr : xyz.data();
        check(hss_mesh_create(mesh.GetNV(), places, mesh.GetNE(), corners.data(), &options, &created));
        cells.reset(created);
    }

    // A batch of chains.
    struct Rows {
        std::vector<int64_t> offsets;
        std::vector<int32_t> indices, values;
    };

    // Copies a result out and frees it.
    static Rows take(hss_chains *result) {
        const Owned<hss_chains> chains{result, hss_chains_destroy};
        int64_t n_chains, n_terms;
        check(hss_chains_size(result, &n_chains, &n_terms));
        Rows rows{std::vector<int64_t>(n_chains + 1), std::vector<int32_t>(n_terms), std::vector<int32_t>(n_terms)};
        check(hss_chains_copy(result, rows.offsets.data(), rows.indices.data(), rows.values.data()));
        return rows;
    }
};

}  // namespace hss
