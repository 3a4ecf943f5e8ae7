// Wrong lengths never reach C, a callback's exception reaches the caller, and handles may go in any order.
#include "support.hpp"

namespace {

void wrong_meshes() {
    const Numbers cells = {0, 1, 2, 3, 1, 2, 3, 4};
    const auto with = [&](const hss::MeshOptions &options) { return hss::Mesh(5, cells, options); };
    REFUSED(ARGUMENT, "cells has 7 entries, but must have a multiple of 4", hss::Mesh(5, {cells.data(), 7}));
    REFUSED(ARGUMENT, "cells has rows that are not of 4 entries", hss::Mesh(PLATE.xyz, PLATE.cells));
    REFUSED(ARGUMENT, "xyz has 4 entries, but must have a multiple of 3", hss::Mesh(Reals(4), cells));
    REFUSED(ARGUMENT, "xyz has rows that are not of 3", hss::Mesh(std::vector<std::array<float, 2>>(9), cells));
    REFUSED(ARGUMENT, "pointer is null", hss::Mesh(5, {nullptr, 8}));
    REFUSED(OVERFLOW, "4294967296", hss::Mesh(5, std::vector<int64_t>{1, 2, 3, int64_t{1} << 32}));
    REFUSED(OVERFLOW, "4294967295", hss::Mesh(5, std::vector<uint32_t>{1, 2, 3, ~0u}));
    REFUSED(ARGUMENT, "cell_tags has 0 entries, but must have 2, the number of cells",
            with(hss::MeshOptions().cell_tags(Numbers())));
    REFUSED(ARGUMENT, "cells has 8 entries, but must have 10", with(hss::MeshOptions().cell_types({4, 6})));
    REFUSED(ARGUMENT, "the cell type 12 is none", with(hss::MeshOptions().cell_types({4, 12})));
    REFUSED(ARGUMENT, "cells needs offsets from 0 to 8, not from 0 to 12",
            with(hss::MeshOptions().cell_offsets({0, 4, 12})));
    REFUSED(ARGUMENT, "cell_types has 1 entries", with(hss::MeshOptions().cell_offsets({0, 4, 8}).cell_types({4})));
    REFUSED(ARGUMENT, "multiple of -4", with(hss::MeshOptions().nodes_per_cell(-4)));
    REFUSED(ARGUMENT, "edges has 3 entries", with(hss::MeshOptions().edges({0, 1, 2})));
    REFUSED(ARGUMENT, "faces has 4 entries, but must have a multiple of 3",
            with(hss::MeshOptions().faces({0, 1, 2, 3})));
    REFUSED(MESH, "cell 1", hss::Mesh(5, {0, 1, 2, 3, 1, 2, 4, 4}));
    REFUSED(IO, "absent.msh", hss::Mesh::read("absent.msh"));
    REFUSED(ARGUMENT, "path has a null character", hss::Mesh::read(std::string("a\0b", 3)));
}

void wrong_lengths() {
    const hss::Mesh mesh = PLATE.mesh();
    const hss::Tree tree(mesh);
    const Reals flux(mesh.count(2));
    REFUSED(ARGUMENT, "vertices needs offsets from 0 to 3, not from 0 to 4", mesh.cycles({0, 4}, {0, 1, 5}));
    REFUSED(ARGUMENT, "vertices has no offsets", mesh.paths({}, {0, 1}));
    REFUSED(ARGUMENT, "vertices has 3 entries, but must have a multiple of 0", mesh.find_faces(0, {0, 1, 5}));
    REFUSED(ARGUMENT, "vertices cannot have the extent -3", mesh.faces(-3));
    REFUSED(ARGUMENT, "width is 3", mesh.faces(3));
    REFUSED(ARGUMENT, "circulation has 42 entries, but must have 64", mesh.cell_fields(flux));
    REFUSED(ARGUMENT, "sheet_tags has 1 entries", hss::Tree(mesh, hss::TreeOptions().sheet_tags({1})));
    REFUSED(ARGUMENT, "weights has 1 entries, but must have 42", tree.basis(hss::BasisOptions().weights({1})));
    REFUSED(ARGUMENT, "directions has 3 entries, but must have 0",
            tree.basis(hss::BasisOptions().directions({0, 0, 1})));
    REFUSED(ARGUMENT, "ampere_turns has 2 entries, but must have 1", tree.source_from_coils({2}, {1, 2}));
    REFUSED(ARGUMENT, "density has 3 entries, but must have 27", tree.source_from_density(Reals(3)));
    REFUSED(ARGUMENT, "flux has 42 entries, but must have 84", tree.vector_potential(flux, {}, 2));
    REFUSED(ARGUMENT, "flux cannot have the extent -1", tree.repair_flux(flux, {}, -1));
    REFUSED(ARGUMENT, "circulations has 1 entries, but must have 0",
            tree.vector_potential(flux, hss::PotentialOptions().circulations({1})));
    REFUSED(ARGUMENT, "9999", tree.solve_batch({{{9999, 1}}}));
    REFUSED(ARGUMENT, "xyz needs offsets from 0 to 3", hss::linking_matrix(Reals(9), {0, 4}));
    REFUSED(ARGUMENT, "coefficients has 1 entries, but must have 0", hss::linking_matrix(Reals(9), {0, 3}, {}, {1}));
}

// No standard exception, so that nothing on the way can know it.
struct Own {
    int value;
};

template <class Call>
bool throws_own(Call call) {
    try {
        call();
    } catch (const Own &own) {
        return own.value == 7;
    }
    return false;
}

void callbacks() {
    const hss::Mesh mesh = PLATE.mesh();
    const hss::Tree tree(mesh);
    const Reals flux(mesh.count(2));
    int calls = 0;
    const auto stop = [&](hss_stage, double) {
        calls++;
        throw Own{7};
    };
    REQUIRE(throws_own([&] { hss::Mesh(PLATE.xyz, PLATE.cells, PLATE.options().progress(stop)); }));
    REQUIRE(throws_own([&] { hss::Tree(mesh, hss::TreeOptions().progress(stop)); }));
    REQUIRE(throws_own([&] { tree.basis(hss::BasisOptions().progress(stop)); }));
    REQUIRE(throws_own([&] { tree.source_from_coils({2}, {1}, hss::CoilOptions().progress(stop)); }));
    REQUIRE(throws_own([&] { tree.source_from_density(Reals(27), hss::DensityOptions().progress(stop)); }));
    REQUIRE(throws_own([&] { tree.repair_flux(flux, hss::RepairOptions().progress(stop)); }));
    REQUIRE(throws_own([&] { tree.vector_potential(flux, hss::PotentialOptions().progress(stop)); }));
    REQUIRE(throws_own([&] { tree.solve_batch(PLATE.square(mesh, 0, 0), hss::SolveOptions().progress(stop)); }));
    const auto density = [&](int32_t, const std::array<double, 3> &) -> std::array<double, 3> {
        calls++;
        throw Own{7};
    };
    REQUIRE(throws_own([&] { tree.source_from_density(density); }) && calls == 9);

    // The last report comes when the result is ready, which must then be freed.
    const auto at_end = [](hss_stage, double share) { return share == 1 ? throw Own{7} : false; };
    REQUIRE(throws_own([&] { hss::Tree(mesh, hss::TreeOptions().progress(at_end)); }));
    const auto inner_failure = [&](hss_stage, double) { mesh.count(9); };
    REFUSED(ARGUMENT, "dimension is 9", tree.basis(hss::BasisOptions().progress(inner_failure)));
    REFUSED(CANCELLED, "", tree.basis(hss::BasisOptions().progress([](auto, auto) { return true; })));

    std::map<hss_stage, double> shares;
    tree.basis(hss::BasisOptions().progress([&](hss_stage stage, double share) { shares[stage] = share; }));
    REQUIRE(shares.count(HSS_STAGE_BASIS) == 1);
}

void lifetimes() {
    hss::TreeOptions options;
    options.regions(Numbers{1});
    hss::Tree tree(PLATE.mesh(), options);
    const hss::Basis basis = hss::Tree(tree).basis();
    const hss::Tree moved = std::move(tree);
    REQUIRE(basis.cuts().size() == 1 && moved.betti()[1] == 1);
    REFUSED(ARGUMENT, "tree", tree.basis());
    int64_t betti[3];
    REQUIRE(hss_tree_betti(moved.get(), betti) == HSS_OK && betti[1] == 1);
}

// Without coordinates, nothing fixes the direction of the bar's current.
void warnings() {
    const auto air = hss::TreeOptions().regions({1});
    const auto bar = hss::BasisOptions().conductors({2});
    hss::Tree(hss::Mesh(32, PLATE.cells, PLATE.options()), air).basis(bar).cuts();
    REQUIRE(hss::last_warning().find("conductor 2") != std::string::npos);
    hss::Tree(PLATE.mesh(), air).basis(bar).cuts();
    REQUIRE(hss::last_warning().empty());
}

}  // namespace

int main() {
    wrong_meshes();
    wrong_lengths();
    callbacks();
    lifetimes();
    warnings();
}
