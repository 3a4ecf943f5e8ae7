// Checks, and small models of unit cubes.
#pragma once
#include <hss.hpp>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <map>

using Numbers = std::vector<int32_t>;
using Reals = std::vector<double>;
using Betti = std::array<int64_t, 3>;

inline void require(bool condition, const std::string &what, const char *file, int line) {
    if (condition) return;
    std::fprintf(stderr, "%s:%d: %s\n", file, line, what.c_str());
    std::exit(1);
}

template <class Call>
void refused(hss_status_code status, const char *words, Call call, const char *file, int line) {
    try {
        call();
    } catch (const hss::Error &error) {
        const std::string message = error.what();
        return require(error.status() == status && message.find(words) != std::string::npos, message, file, line);
    }
    require(false, std::string("not refused: ") + words, file, line);
}

#define REQUIRE(...) require(__VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__)
#define REFUSED(status, words, ...) refused(HSS_ERROR_##status, words, [&] { __VA_ARGS__; }, __FILE__, __LINE__)

inline bool near(const Reals &a, const Reals &b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](double x, double y) { return std::abs(x - y) < 1e-9; });
}

// A box of hexahedra. `tags` has a digit for each, with x running fastest, and 0 leaves one out.
struct Box {
    int nx, ny, nz;
    std::vector<std::array<double, 3>> xyz;
    std::vector<std::array<int, 8>> cells;
    Numbers cell_tags;

    Box(int x, int y, int z, const std::string &tags) : nx(x), ny(y), nz(z) {
        for (int k = 0; k <= nz; k++)
            for (int j = 0; j <= ny; j++)
                for (int i = 0; i <= nx; i++) xyz.push_back({1.0 * i, 1.0 * j, 1.0 * k});
        for (int c = 0; c < nx * ny * nz; c++) {
            if (tags.at(c) == '0') continue;
            cell_tags.push_back(tags[c] - '0');
            cells.emplace_back();
            for (int k = 0; k < 8; k++)
                cells.back()[k] = at(c % nx + k % 2, c / nx % ny + k / 2 % 2, c / nx / ny + k / 4);
        }
    }

    int at(int x, int y, int z) const { return x + (nx + 1) * (y + (ny + 1) * z); }

    hss::MeshOptions options() const {
        return hss::MeshOptions().cell_type(HSS_CELL_HEXAHEDRON).vertex_order(HSS_ORDER_TENSOR).cell_tags(cell_tags);
    }

    hss::Mesh mesh() const { return {xyz, cells, options()}; }

    hss::Mesh tetrahedra() const {
        Numbers corners;
        for (const auto &cell : cells)
            for (const char k : std::string("013701570237026704570467")) corners.push_back(cell[k - '0']);
        return {xyz, corners};
    }

    // Anticlockwise round a unit square of the floor.
    hss::Chains square(const hss::Mesh &on, int x, int y) const {
        return on.cycles({0, 4}, {at(x, y, 0), at(x + 1, y, 0), at(x + 1, y + 1, 0), at(x, y + 1, 0)});
    }
};

// A plate of the tag 1, with a bar of the tag 2 through its middle.
inline const Box PLATE(3, 3, 1, "111121111");

inline Reals dense(const hss::Chain &chain, int64_t n) {
    Reals values(n);
    for (const auto [index, coefficient] : chain) values.at(index) += coefficient;
    return values;
}

inline double sum_over(const hss::Chain &chain, const Reals &values) {
    double sum = 0;
    for (const auto [index, coefficient] : chain) sum += coefficient * values.at(index);
    return sum;
}

// The boundary of each face.
inline hss::Chains rims_of_faces(const hss::Mesh &mesh) {
    const auto faces = mesh.faces();
    std::vector<int64_t> offsets;
    for (int64_t f = 0; f <= mesh.count(2); f++) offsets.push_back(f * faces.width);
    return mesh.cycles(offsets, faces.vertices);
}

inline Reals curl(const hss::Mesh &mesh, const Reals &circulation) {
    Reals flux;
    for (const hss::Chain &rim : rims_of_faces(mesh)) flux.push_back(sum_over(rim, circulation));
    return flux;
}

inline bool bounds(const hss::Mesh &mesh, const hss::Chain &cycle, const hss::Chain &surface) {
    const hss::Chains rims = rims_of_faces(mesh);
    hss::Chain boundary;
    for (const hss::Term face : surface)
        for (const hss::Term edge : rims.at(face.index))
            boundary.push_back({edge.index, face.coefficient * edge.coefficient});
    return dense(boundary, mesh.count(1)) == dense(cycle, mesh.count(1));
}
