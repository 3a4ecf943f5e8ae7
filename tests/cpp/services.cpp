// Every call and option gives the right result. It runs in the project's root.
#include "support.hpp"

#include <algorithm>
#include <list>

namespace {

const Numbers TWO_TETRAHEDRA = {0, 1, 2, 3, 1, 2, 3, 4};

void forms_of_input() {
    const int table[2][4] = {{0, 1, 2, 3}, {1, 2, 3, 4}};
    const std::list<std::size_t> sizes(TWO_TETRAHEDRA.begin(), TWO_TETRAHEDRA.end());
    const std::vector<hss_cell_type> types(2, HSS_CELL_TETRAHEDRON);
    const Numbers longer = {0, 1, 2, 3, 99, 1, 2, 3, 4, 99};
    for (const hss::Mesh &mesh : {
             hss::Mesh(5, table),
             hss::Mesh(5, sizes),
             hss::Mesh(5, {TWO_TETRAHEDRA.data(), 8}),
             hss::Mesh(5, {0, 1, 2, 3, 1, 2, 3, 4}, hss::MeshOptions().cell_types(types).threads(1)),
             hss::Mesh(5, longer, hss::MeshOptions().nodes_per_cell(5)),
             hss::Mesh(5, longer, hss::MeshOptions().cell_offsets({0, 5, 10})),
         }) {
        REQUIRE(mesh.cells().vertices == TWO_TETRAHEDRA);
    }
    const std::vector<Numbers> mixed = {{0, 1, 2, 3, 4}, {0, 1, 4, 5}};
    const hss::Mesh mesh(6, mixed, hss::MeshOptions().cell_types({HSS_CELL_PYRAMID, HSS_CELL_TETRAHEDRON}));
    REQUIRE(mesh.cells().vertices == Numbers{0, 1, 2, 3, 4, 0, 1, 4, 5, -1} && mesh.cells(6).width == 6);
    REQUIRE(hss::version() == hss_version());
}

void tables() {
    const hss::Mesh mesh = PLATE.mesh();
    REQUIRE(mesh.dimension() == 3 && mesh.count(0) == 32 && mesh.count(3) == 9);
    REQUIRE(mesh.coordinates().size() == 96 && mesh.coordinates().back() == 1);
    REQUIRE(mesh.cell_types() == Numbers(9, HSS_CELL_HEXAHEDRON) && mesh.cell_tags() == PLATE.cell_tags);
    REQUIRE(mesh.cell_edges().width == 12 && mesh.cell_edges().signs.size() == 9 * 12);
    REQUIRE(mesh.cell_faces().width == 6 && mesh.cell_faces(7).faces[6] == -1);
    REQUIRE(mesh.diagnose().count == 0 && mesh.diagnose(0.1).defects == Numbers(32, HSS_DEFECT_NONE));
    const hss::SurfaceReport skin = mesh.report_surfaces(mesh.boundary()).at(0);
    REQUIRE(skin.faces == 30 && skin.genus == 0 && std::abs(skin.area - 30) < 1e-9);

    // The host's own lists, with the order and the orientation reversed.
    Numbers edges = mesh.edges();
    Numbers faces = mesh.faces().vertices;
    std::reverse(edges.begin(), edges.end());
    std::reverse(faces.begin(), faces.end());
    const hss::Mesh host(PLATE.xyz, PLATE.cells, PLATE.options().edges(edges).faces(faces).face_width(4));
    REQUIRE(host.edges() == edges && host.faces().vertices == faces);
    const auto [found, signs] = host.find_edges({edges[2], edges[3], edges[1], edges[0]});
    REQUIRE(found == Numbers{1, 0} && signs == Numbers{1, -1});
    REQUIRE(host.find_faces(4, {&faces[4], 4}).faces == Numbers{1});
    REQUIRE(host.paths({0, 2}, {edges[1], edges[0]}) == hss::Chains{{{0, -1}}});
}

void files() {
    const char *path = "tests/data/msh/22-text.msh";
    const hss::Mesh mesh = hss::Mesh::read(path);
    REQUIRE(mesh.file_tags().node_tags.size() == 22 && mesh.file_tags().element_tags.size() == 28);
    REQUIRE(mesh.group_tag(1, "wire reversed") == 6 && mesh.group(1, 6).at(0).at(0).coefficient == -1);
    REQUIRE(!mesh.periodic_ignored());
    REQUIRE(hss::Mesh::read(path, {"iron core"}).count(3) == 1);
    REQUIRE(hss::Mesh::read(path, {"iron core", "2"}).count(3) == 28);
    REQUIRE(hss::Tree(mesh, hss::TreeOptions().gamma_groups({4})).betti() == Betti{0, 0, 0});
    REQUIRE(hss::Tree(mesh, hss::TreeOptions().region_groups({4})).betti() == Betti{1, 0, 0});
    REQUIRE(hss::Tree(mesh, hss::TreeOptions().sheet_groups({4})).betti() == Betti{1, 0, 0});
    REFUSED(ARGUMENT, "no link", hss::Tree(mesh, hss::TreeOptions().periodic_groups({4})));
}

void bases() {
    const hss::Mesh mesh = PLATE.mesh();
    const hss::Tree air(mesh, hss::TreeOptions().regions({1}).threads(1));
    REQUIRE(air.betti() == Betti{1, 1, 0} && air.torsion().empty() && air.boundary().at(0).size() == 32);
    const hss::Chains round = PLATE.square(mesh, 1, 1);
    const auto options = hss::BasisOptions().loops(round).shrink(HSS_SHRINK_EXACT).by_area(true).threads(1);
    const hss::Basis basis = air.basis(options);
    const Reals z = dense(basis.thick_cuts().at(0), mesh.count(1));
    REQUIRE(basis.cuts().at(0).size() == 1 && sum_over(round[0], z) == 1 && sum_over(basis.loops().at(0), z) == 1);
    REQUIRE(bounds(mesh, basis.rims().at(0), basis.cuts()[0]) && basis.classes(round) == hss::Chains{{{0, 1}}});
    REQUIRE(sum_over(round[0], dense(air.thicken(basis.cuts()).at(0), mesh.count(1))) == 1);
    REQUIRE(basis.jumps(8).at(0).size() == 4 && air.jumps(basis.cuts(), 8).at(0).size() == 4);
    REQUIRE(basis.bottlenecks(HSS_PART_CUTS).least == Numbers{1});
    REQUIRE(basis.bottlenecks(HSS_PART_CUTS).proofs.size() == 1);

    REQUIRE(air.cuts(options) == basis.cuts() && air.cohomology(options) == basis.thick_cuts());
    REQUIRE(air.loops(options) == basis.loops() && air.cut_boundaries(options) == basis.rims());
    REQUIRE(air.classes(round, options) == basis.classes(round));

    auto named = hss::BasisOptions().conductors({2}).directions({0, 0, -1});
    named.largest_coefficient(HSS_COEFFICIENT_LEAST).parts(HSS_PART_THICK_CUTS);
    const hss::Basis down = air.basis(named);
    REQUIRE(down.labels() == Numbers{0} && near(down.directions().vectors, {0, 0, -1}));
    REQUIRE(down.classes(round) == hss::Chains{{{0, -1}}} && air.conductor_cuts(named).labels == Numbers{0});

    Reals weights(mesh.count(2), 1.0);
    const int32_t first = basis.cuts()[0][0].index;
    weights[first] = 9;
    const auto weighed = hss::BasisOptions().weights(weights).unpaired(true).shrink(HSS_SHRINK_EXACT);
    REQUIRE(air.basis(weighed).cuts().at(0).at(0).index != first);
}

void domains() {
    // A tape two cells wide runs through one period along z.
    const Box slab(4, 2, 1, "11111111");
    const hss::Mesh mesh = slab.mesh();
    Numbers corners;
    for (int x : {1, 2})
        corners.insert(corners.end(), {slab.at(x, 1, 0), slab.at(x + 1, 1, 0), slab.at(x + 1, 1, 1), slab.at(x, 1, 1)});
    std::vector<std::array<int, 2>> pairs;
    for (int v = 0; v < 15; v++) pairs.push_back({v + 15, v});
    auto options = hss::TreeOptions().sheet_faces(mesh.find_faces(4, corners).faces).sheet_tags({7, 7});
    const hss::Tree tape(mesh, options.periodic_pairs(pairs).periodic_maps(Numbers(15, 1)));
    REQUIRE(tape.betti() == Betti{1, 2, 1} && tape.mesh().origins(0).size() == 32);
    REQUIRE(tape.diagnose().places.size() == 30);
    REQUIRE(tape.basis(hss::BasisOptions().weights(Reals(mesh.count(2), 1.0))).thick_cuts().size() == 2);
    REQUIRE(tape.vector_potential(Reals(tape.mesh().count(2))) == Reals(tape.mesh().count(1)));

    // With antiperiodic lids the slab has no free constant, and no field runs along its period.
    const hss::Tree odd(mesh, hss::TreeOptions().periodic_pairs(pairs).periodic_signs({-1}));
    REQUIRE(odd.betti() == Betti{0, 0, 0} && odd.basis().fields().scales.empty());
    REQUIRE(tape.basis().fields().scales == Reals{1, 1});
    REFUSED(UNSUPPORTED, "its fields", odd.basis().cuts());

    // A face across a lump of two cells parts its cavity in two.
    const Box lump(4, 3, 3, "111111111111" "111112211111" "111111111111");
    const hss::Mesh block = lump.mesh();
    const Numbers across =
        block.find_faces(4, {lump.at(2, 1, 1), lump.at(2, 2, 1), lump.at(2, 2, 2), lump.at(2, 1, 2)}).faces;
    const hss::Basis cavities = hss::Tree(block, hss::TreeOptions().regions({1}).region_faces(across)).basis();
    REQUIRE(cavities.tubes().size() == 2);
    REQUIRE(sum_over(cavities.closed_surfaces().at(1), dense(cavities.tubes()[1], block.count(2))) == 1);
    REQUIRE(hss::Tree(block, hss::TreeOptions().gamma_faces(across)).betti() == Betti{0, 0, 0});

    // Two triangles between two terminals. Here the weights are those of the edges.
    const auto flat = hss::MeshOptions().cell_type(HSS_CELL_TRIANGLE).edges({0, 1, 2, 3, 1, 2, 3, 0, 0, 2});
    const hss::Mesh square(4, {0, 1, 2, 0, 2, 3}, flat);
    const hss::Tree between(square, hss::TreeOptions().gamma_edges({0, 1}));
    const hss::Tree grounded(square, hss::TreeOptions().gamma_edges({0}));
    REQUIRE(grounded.nodal_potential({0, 1, 2, -3, 2}) == Reals{0, 0, 2, 3});
    REFUSED(NOT_SOLENOIDAL, "no potential exists", between.nodal_potential({0, 1, 2, -3, 2}));
    REQUIRE(square.cell_edges().width == 3 && square.cells().width == 3);
    REQUIRE(between.basis(hss::BasisOptions().weights({1, 1, 1, 1, 2})).cut_paths().at(0).at(0).index == 4);
}

void sources() {
    const hss::Mesh mesh = PLATE.mesh();
    const hss::Tree tree(mesh);
    const hss::Chain round = PLATE.square(mesh, 1, 1)[0];
    const auto coil =
        tree.source_from_coils({2}, {3}, hss::CoilOptions().massive({true}).directions({0, 0, -1}).threads(1));
    REQUIRE(near(curl(mesh, coil.circulation), coil.flux) && near({sum_over(round, coil.circulation)}, {-3}));
    REQUIRE(coil.kinds == Numbers{HSS_DIRECTION_TERMINALS} && near(coil.vectors, {0, 0, -1}));
    REQUIRE(near({mesh.cell_fields(coil.circulation).curls.at(3 * 4 + 2)}, {-3}));
    REFUSED(ARGUMENT, "no current",
            tree.source_from_coils({2}, {3}, hss::CoilOptions().closed(std::vector<bool>{true})));
    REFUSED(ARGUMENT, "999", tree.source_from_coils({2}, {3}, hss::CoilOptions().terminal_faces({999})));
    REFUSED(ARGUMENT, "surface 4", tree.source_from_coils({2}, {3}, hss::CoilOptions().terminal_groups({4})));

    const hss::Mesh two = Box(5, 3, 1, "111111213111111").mesh();
    const auto each = hss::Tree(two).source_from_coils({2, 3}, {3, 5}, {}, 2);
    const Reals curls = two.cell_fields(each.circulation, 2).curls;
    REQUIRE(near({curls.at(3 * 6 + 2), curls.at(3 * 8 + 2), curls.at(3 * (15 + 8) + 2)}, {3, 0, 5}));

    // The second bar's place is a hole, through which the first one's current may come back.
    const hss::Tree holed(two, hss::TreeOptions().regions({1, 2}));
    const Reals open = holed.source_from_coils({2}, {3}).flux;
    const hss::Chains hole = holed.loops();
    REQUIRE(holed.free_fields(open).size() == 1 && holed.free_fields(open, hss::PotentialOptions().loops(hole)).size() == 0);
    const auto given = holed.source_from_coils({2}, {3}, hss::CoilOptions().loops(hole).circulations({4}));
    const auto none = holed.source_from_density(Reals(45), hss::DensityOptions().loops(hole).circulations({2}));
    REQUIRE(near({sum_over(hole[0], given.circulation), sum_over(hole[0], none.circulation)}, {4, 2}));

    const double current = 7;
    const auto up = [&](int32_t, const std::array<double, 3> &) { return std::array<double, 3>{0, 0, current}; };
    const auto sampled =
        tree.source_from_density(up, hss::DensityOptions().regions({2}).largest_change(0.1).threads(1));
    REQUIRE(near({sum_over(round, sampled.circulation), sampled.change}, {current, 0}));
    const std::vector<std::array<double, 3>> per_cell(9, {0, 0, current});
    REQUIRE(near(tree.source_from_density(per_cell, hss::DensityOptions().cells({4})).flux, sampled.flux));

    Reals spoilt = sampled.flux;
    *std::find_if(spoilt.begin(), spoilt.end(), [](double flux) { return std::abs(flux) > 1; }) *= 1.5;
    const auto [repaired, changes] =
        tree.repair_flux(spoilt, hss::RepairOptions().regions({2}).fit(HSS_FIT_DENSITY).threads(1));
    REQUIRE(changes.at(0) > 0.1 && near(curl(mesh, tree.vector_potential(repaired)), repaired));
    REQUIRE(near(tree.repair_flux(spoilt, hss::RepairOptions().cells({4})).repaired, repaired));
}

// Two bars are one conductor, and a port in the second leads down.
void ports() {
    const Box bars(5, 3, 1, "111111213111111");
    const hss::Mesh mesh = bars.mesh();
    const hss::Chains round = bars.square(mesh, 3, 1);
    const Reals ports = {1.5, 1.5, 0, 0, 0, 1, 3.5, 1.5, 0.5, 0, 0, -1};
    auto options = hss::CoilOptions().joined({3, 2}).ports(ports).port_conductors({2, 2}).port_currents({3, 5});
    options.conductivities({4, 8}).conductivity_tags({2, 3});
    const auto coil = hss::Tree(mesh).source_with_resistances({2}, {2}, options);
    REQUIRE(near({sum_over(round[0], coil.circulation)}, {-10}) && coil.kinds == Numbers{HSS_DIRECTION_PORT});
    REQUIRE(near(coil.port_resistances, {0.25, 0, 0, 0.125}) && near(coil.resistances, {9 * 0.25 + 25 * 0.125}));
    REFUSED(ARGUMENT, "port_currents", hss::Tree(mesh).source_from_coils({2}, {2}, options.port_currents({3})));

    const hss::Tree air(mesh, hss::TreeOptions().regions({1}));
    const auto named = hss::BasisOptions().conductors({2}).joined({3, 2}).ports(ports).port_conductors({2, 2});
    REQUIRE(air.basis(named).classes(round) == hss::Chains{{{1, -1}}});
}

void potentials() {
    const Box ring(3, 3, 1, "111101111");
    const hss::Mesh mesh = ring.mesh();
    const hss::Tree tree(mesh);
    const hss::Chains round = ring.square(mesh, 1, 1);
    Reals any;
    for (int e = 0; e < mesh.count(1); e++) any.push_back(std::sin(e));
    const Reals flux = curl(mesh, any);
    const auto options = hss::PotentialOptions().loops(round).circulations({2, 5}).tolerance(1e-9).threads(1);
    const Reals both = tree.vector_potential(std::vector<Reals>{flux, flux}, options, 2);
    const Reals second(both.begin() + mesh.count(1), both.end());
    REQUIRE(near(curl(mesh, second), flux) && near({sum_over(round[0], both), sum_over(round[0], second)}, {2, 5}));

    const hss::Basis basis = tree.basis();
    const Reals from_wall = curl(mesh, tree.potential_from_wall(basis, flux, {4.5}));
    REQUIRE(near({sum_over(basis.cuts().at(0), from_wall)}, {4.5}));
    REQUIRE(tree.gauge_edges().size() == 31 && tree.full_gauge().size() == 32);
}

void surfaces() {
    const Box ring(4, 3, 1, "111110111111");
    const hss::Mesh mesh = ring.tetrahedra();
    const hss::Tree tree(mesh, hss::TreeOptions().kind(HSS_TREE_BFS1));
    const hss::Chains cycles = ring.square(mesh, 2, 0);
    const hss::Chain surface = tree.solve_batch(cycles).at(0);
    REQUIRE(bounds(mesh, cycles[0], surface));
    const auto exact = hss::SolveOptions().shrink(HSS_SHRINK_EXACT).threads(1);
    REQUIRE(tree.solve_batch(cycles, hss::SolveOptions(exact).by_area(true)).at(0).size() == 2);
    REQUIRE(tree.solve_batch(cycles, hss::SolveOptions(exact).weights(Reals(mesh.count(2), 2.0))).at(0).size() == 2);

    const hss::Chains two = {cycles[0], ring.square(mesh, 1, 1)[0]};
    std::vector<hss_status> statuses;
    REFUSED(NOT_A_BOUNDARY, "cycle 1", tree.solve_batch(two));
    REQUIRE(tree.solve_batch(two, {}, &statuses).at(1).empty());
    REQUIRE(statuses == Numbers{HSS_OK, HSS_ERROR_NOT_A_BOUNDARY});
    REQUIRE(tree.bounds_by_linking(two) == std::vector<bool>{true, false});

    REQUIRE(tree.solve_by_formula(cycles, {surface[0].index}) == Numbers{surface[0].coefficient} && tree.stalls() == 0);
    const auto again = hss::Tree::from_zero_faces(mesh, tree.zero_faces()).solve_by_elimination(cycles);
    REQUIRE(dense(again.surfaces.at(0), mesh.count(2)) == dense(surface, mesh.count(2)) && again.stalls.size() == 1);
}

void corners_and_subdivision() {
    const hss::Mesh mesh(5, TWO_TETRAHEDRA);
    const hss::Tree tree(mesh);
    const hss::Chains cycles = mesh.cycles({0, 3, 6}, {1, 2, 3, 1, 2, 4});
    REQUIRE(tree.corners(1).size() == 6 && tree.find_corner_edges(cycles).at(0) == -1);
    REFUSED(NOT_INTERNAL, "cycle 1", tree.solve_batch(cycles, hss::SolveOptions().internal(true)));
    const hss::Subdivision subdivision(mesh);
    REQUIRE(subdivision.mesh().count(3) == 48);
    const hss::Chains fine_surfaces = subdivision.carry(2, tree.solve_batch(cycles));
    REQUIRE(bounds(subdivision.mesh(), subdivision.carry(1, cycles)[1], fine_surfaces[1]));
}

void linking() {
    const Reals level = {0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0};
    const Reals upright = {1, 1, -1, 1, 1, 1, 3, 1, 1, 3, 1, -1};
    REQUIRE(hss::linking_number(level, upright) == 1);
    Reals xyz = level;
    xyz.insert(xyz.end(), upright.begin(), upright.end());
    REQUIRE(hss::linking_matrix(xyz, {0, 4, 8}) == std::vector<int64_t>{0, 1, 1, 0});
    const Numbers segments = {0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4};
    REQUIRE(hss::linking_matrix(xyz, {0, 4, 8}, segments, Numbers(8, 3)).at(1) == 9);
    const hss::Mesh mesh = PLATE.mesh();
    const hss::Chains apart = {PLATE.square(mesh, 0, 0)[0], PLATE.square(mesh, 2, 2)[0]};
    REQUIRE(mesh.linking_matrix(apart) == std::vector<int64_t>(4));
}

}  // namespace

int main() {
    forms_of_input();
    tables();
    files();
    bases();
    domains();
    sources();
    ports();
    potentials();
    surfaces();
    corners_and_subdivision();
    linking();
}
