// Everything that touches hss, for a serial MFEM mesh of tetrahedra or of hexahedra. Copy this file into your solver.
//
// Fields come back as the unknowns of ND_FECollection(1, 3), which are the circulations along MFEM's own edges.
#pragma once
#include <hss.h>

#include <algorithm>
#include <memory>
#include <mfem.hpp>
#include <stdexcept>
#include <vector>

namespace hss {

class Domain {
  public:
    // The cells with the given attributes, or all. Fields vanish on the boundary elements with the `walls` attributes.
    explicit Domain(const mfem::Mesh &mesh, const std::vector<int32_t> &attributes = {},
                    const std::vector<int32_t> &walls = {})
        : n_edges(mesh.GetNEdges()) {
        describe(mesh);
        std::vector<int32_t> gamma;
        for (int b = 0; b < mesh.GetNBE(); b++)
            for (const int32_t wall : walls)
                if (mesh.GetBdrAttribute(b) == wall) gamma.push_back(mesh.GetBdrElementFaceIndex(b));
        auto options = defaults<hss_tree_options>();
        options.n_regions = attributes.size(), options.regions = attributes.data();
        options.n_gamma_faces = gamma.size(), options.gamma_faces = gamma.data();
        hss_tree *built;
        check(hss_tree_build(cells.get(), &options, &built));
        tree.reset(built);
    }

    // A field T whose curl is the current without sources that is nearest to `j` in the cells with one attribute.
    mfem::Vector source_field(int32_t attribute, void (*j)(const mfem::Vector &x, mfem::Vector &j)) const {
        const hss_density forward = [](int32_t, const double *x, double *density, void *function) {
            mfem::Vector place({x[0], x[1], x[2]}), value(density, 3);
            (*static_cast<decltype(j) *>(function))(place, value);
        };
        auto options = defaults<hss_density_options>();
        options.n_regions = 1, options.regions = &attribute;
        mfem::Vector t(n_edges);
        check(hss_source_from_density(tree.get(), nullptr, forward, &j, &options, t.HostWrite(), nullptr, nullptr));
        return t;
    }

    // The unknowns to set to zero, besides those on the walls, so that curl-curl is regular.
    mfem::Array<int> full_gauge() const {
        int64_t count;
        check(hss_tree_full_gauge(tree.get(), &count, nullptr));
        mfem::Array<int> edges(count);
        check(hss_tree_full_gauge(tree.get(), &count, edges.HostWrite()));
        return edges;
    }

    // For each closed path of vertices a field without curl, which sums to 1 round it and to 0 round the others.
    std::vector<mfem::Vector> thick_cuts(const std::vector<std::vector<int32_t>> &paths) const {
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

    int n_edges;
    Owned<hss_mesh> cells{nullptr, hss_mesh_destroy};
    Owned<hss_tree> tree{nullptr, hss_tree_destroy};

    static void check(hss_status status) {
        if (status != HSS_OK) throw std::runtime_error(hss_last_error());
    }

    template <class Options>
    static Options defaults() {
        Options options{};
        options.struct_size = sizeof options;
        return options;
    }

    // Given MFEM's edges and faces, hss speaks in their numbers and orientations.
    void describe(const mfem::Mesh &mesh) {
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
        std::vector<double> xyz(3 * mesh.GetNV());
        for (int v = 0; v < mesh.GetNV(); v++) std::copy_n(mesh.GetVertex(v), 3, &xyz[3 * v]);

        auto options = defaults<hss_mesh_options>();
        options.cell_type = hexahedra ? HSS_CELL_HEXAHEDRON : HSS_CELL_TETRAHEDRON;
        options.cell_tags = tags.data();
        options.n_edges = mesh.GetNEdges(), options.edges = edges.data();
        options.n_faces = mesh.GetNFaces(), options.faces = faces.data(), options.face_width = hexahedra ? 4 : 3;
        hss_mesh *created;
        check(hss_mesh_create(mesh.GetNV(), xyz.data(), mesh.GetNE(), corners.data(), &options, &created));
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
