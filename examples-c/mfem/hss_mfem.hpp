// Everything that touches hss, for a serial MFEM mesh of tetrahedra or of hexahedra. Copy this file into your solver.
//
// Fields come back as the unknowns of ND_FECollection(1, 3), which are the circulations along MFEM's own edges.
// The mesh may be curved or moved. A periodic one gets thick cuts and a gauge, but no source field. Hanging nodes and 2D
// meshes are refused.
#pragma once
#include <hss.hpp>

#include <algorithm>
#include <cmath>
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
        : mesh(checked(mesh)), sequence(mesh.GetSequence()), xyz(locate_vertices(mesh)),
          tree(describe(mesh, xyz), TreeOptions().regions(attributes).gamma_faces(faces_of(mesh, walls))) {}

    // A field T whose curl is the current without sources that is nearest to `j` in the cells with one attribute.
    mfem::Vector source_field(int32_t attribute, void (*j)(const mfem::Vector &x, mfem::Vector &j)) const {
        check_unchanged();
        require(!xyz.empty(), "the mesh is periodic, so its vertices have no single place, which a source field needs");
        const auto density = [&](int32_t cell, const Point &x) { return straightened(j, cell, x); };
        const auto source = tree.source_from_density(density, DensityOptions().regions({attribute}));
        mfem::Vector t(mesh.GetNEdges());
        std::copy(source.circulation.begin(), source.circulation.end(), t.HostWrite());
        return t;
    }

    // The unknowns to set to zero, besides those on the walls, so that curl-curl is regular.
    mfem::Array<int> full_gauge() const {
        check_unchanged();
        mfem::Array<int> edges;
        for (const int32_t edge : tree.full_gauge()) edges.Append(edge);
        return edges;
    }

    // For each closed path of vertices a field without curl, which sums to 1 round it and to 0 round the others.
    std::vector<mfem::Vector> thick_cuts(const std::vector<std::vector<int32_t>> &paths) const {
        check_unchanged();
        std::vector<int64_t> offsets{0};
        for (const auto &path : paths) offsets.push_back(offsets.back() + path.size());
        std::vector<int32_t> vertices;
        for (const auto &path : paths) vertices.insert(vertices.end(), path.begin(), path.end());
        const auto options = BasisOptions().loops(tree.mesh().cycles(offsets, vertices)).parts(HSS_PART_THICK_CUTS);
        const Chains cuts = tree.basis(options).thick_cuts();

        std::vector<mfem::Vector> fields(paths.size(), mfem::Vector(mesh.GetNEdges()) = 0.0);
        for (size_t i = 0; i < fields.size(); i++)
            for (const auto [edge, value] : cuts[i]) fields[i][edge] = value;
        return fields;
    }

  private:
    using Point = std::array<double, 3>;

    const mfem::Mesh &mesh;
    long sequence;
    // Where hss takes the vertices to be. It is empty for a periodic mesh.
    std::vector<double> xyz;
    Tree tree;

    static void require(bool condition, const std::string &failure) {
        if (!condition) throw std::runtime_error(failure);
    }

    static const mfem::Mesh &checked(const mfem::Mesh &mesh) {
        require(mesh.Dimension() == 3 && mesh.SpaceDimension() == 3, "the mesh must be three-dimensional");
        // An NCMesh that is refined evenly has no slaves, and conforms.
        if (mesh.ncmesh)
            require(mesh.ncmesh->GetEdgeList().slaves.IsEmpty() && mesh.ncmesh->GetFaceList().slaves.IsEmpty(),
                    "the mesh has hanging nodes; refine it evenly, or refine tetrahedra without EnsureNCMesh");
#ifdef MFEM_USE_MPI
        if (const auto *part = dynamic_cast<const mfem::ParMesh *>(&mesh))
            require(part->GetNRanks() == 1, "the mesh is spread over ranks, which needs hss_mpi.h");
#endif
        return mesh;
    }

    static std::vector<int32_t> faces_of(const mfem::Mesh &mesh, const std::vector<int32_t> &walls) {
        std::vector<int32_t> faces;
        for (const int32_t wall : walls) {
            const size_t before = faces.size();
            for (int b = 0; b < mesh.GetNBE(); b++)
                if (mesh.GetBdrAttribute(b) == wall) faces.push_back(mesh.GetBdrElementFaceIndex(b));
            require(faces.size() > before, "no boundary element has the attribute " + std::to_string(wall));
        }
        return faces;
    }

    void check_unchanged() const {
        require(mesh.GetSequence() == sequence, "the mesh has been refined; make a new hss::Domain");
    }

    // GetVertex is stale once a mesh has Nodes, so each cell's own map places its corners. The cells of a periodic mesh
    // disagree about a vertex by the period, and others by far less than an edge.
    static std::vector<double> locate_vertices(const mfem::Mesh &mesh) {
        std::vector<double> xyz(3 * size_t(mesh.GetNV()));
        std::vector<bool> is_placed(mesh.GetNV());
        mfem::IsoparametricTransformation map;
        mfem::DenseMatrix corners;
        for (int c = 0; c < mesh.GetNE(); c++) {
            mesh.GetElementTransformation(c, &map);
            map.Transform(*mfem::Geometries.GetVertices(mesh.GetElementGeometry(c)), corners);
            const double edge = mfem::Distance(corners.GetColumn(0), corners.GetColumn(1), 3);
            for (int k = 0; k < corners.Width(); k++) {
                const size_t v = mesh.GetElement(c)->GetVertices()[k];
                if (is_placed[v] && mfem::Distance(&xyz[3 * v], corners.GetColumn(k), 3) > 0.1 * edge) return {};
                std::copy_n(corners.GetColumn(k), 3, &xyz[3 * v]);
                is_placed[v] = true;
            }
        }
        return xyz;
    }

    // hss's cells have straight edges. This gives the density at `x` in such a cell that sends the same current through
    // each face as `j` does in MFEM's cell: the Piola transform. If `x` cannot be traced back, hss gets NaN and refuses.
    Point straightened(void (*j)(const mfem::Vector &, mfem::Vector &), int cell, const Point &x) const {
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
        if (inverse.Transform(mfem::Vector({0.0, 0.0, 0.0}), point) != mfem::InverseElementTransformation::Inside)
            return {NAN, 0, 0};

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
        Point density;
        straight.Jacobian().Mult(in_reference, density.data());
        for (int d = 0; d < 3; d++) density[d] /= straight.Jacobian().Det();
        return density;
    }

    // Given MFEM's edges and faces, hss speaks in their numbers and orientations.
    static Mesh describe(const mfem::Mesh &mesh, const std::vector<double> &xyz) {
        const bool hexahedra = mesh.HasGeometry(mfem::Geometry::CUBE);
        const auto list = [&](int n, int width, void (mfem::Mesh::*get)(int, mfem::Array<int> &) const) {
            std::vector<int32_t> all;
            mfem::Array<int> vertices;
            for (int i = 0; i < n; i++) {
                (mesh.*get)(i, vertices);
                require(vertices.Size() == width, "the cells must be all tetrahedra or all hexahedra");
                all.insert(all.end(), vertices.begin(), vertices.end());
            }
            return all;
        };
        const auto corners = list(mesh.GetNE(), hexahedra ? 8 : 4, &mfem::Mesh::GetElementVertices);
        const auto faces = list(mesh.GetNFaces(), hexahedra ? 4 : 3, &mfem::Mesh::GetFaceVertices);
        const auto edges = list(mesh.GetNEdges(), 2, &mfem::Mesh::GetEdgeVertices);
        std::vector<int32_t> tags(mesh.GetNE());
        for (int c = 0; c < mesh.GetNE(); c++) tags[c] = mesh.GetAttribute(c);

        MeshOptions options;
        options.cell_type(hexahedra ? HSS_CELL_HEXAHEDRON : HSS_CELL_TETRAHEDRON).cell_tags(tags);
        options.edges(edges).faces(faces).face_width(hexahedra ? 4 : 3);
        return xyz.empty() ? Mesh(mesh.GetNV(), corners, options) : Mesh(xyz, corners, options);
    }
};

}  // namespace hss
