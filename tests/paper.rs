//! The paper's theorems, and its own constructions against the fast engine.

mod common;

use common::voxels::{Arrays, HOPF, Split, porous, round_curves, smooth_porous, trefoil, voxels};
use common::{Incidence, Random, Vector, batch, sum, vector, vectors};
use hss::{BasisOptions, TreeKind, TreeOptions, linking_number};
use hss::{Cell, Chains, DualTree, Edge, ErrorKind, Face, Mesh, MeshOptions, SolveOptions, Subdivision, Tree};
use std::collections::{BTreeMap, BTreeSet};

fn both_trees(mesh: &Mesh) -> [Tree; 2] {
    [TreeKind::Bfs1, TreeKind::Bfs2].map(|kind| Tree::new(mesh, &TreeOptions::new().kind(kind)).unwrap())
}

fn all_faces(mesh: &Mesh) -> Vec<Face> {
    (0..mesh.face_count() as u32).map(Face).collect()
}

fn random_surface(faces: &[Face], terms: usize, random: &mut Random) -> Vector {
    sum((0..terms).map(|_| (faces[random.below(faces.len())].0, random.below(7) as i64 - 3)))
}

fn random_boundary(mesh: &Mesh, terms: usize, random: &mut Random) -> Chains<Edge> {
    batch([&Incidence::new(mesh).rim(&random_surface(&all_faces(mesh), terms, random))])
}

fn boundary_faces(mesh: &Mesh) -> BTreeSet<u32> {
    mesh.boundary().unwrap().iter().flatten().map(|term| term.index.0).collect()
}

fn cube(side: usize) -> Arrays {
    voxels([side; 3], Split::Tetrahedra, |_| 1)
}

/// Handles, cavities and several pieces, in a host's numbering and with the vertices moved off the grid or not.
fn small_meshes(random: &mut Random) -> Vec<Mesh> {
    let hollow = voxels([5, 3, 3], Split::Tetrahedra, |at| i32::from(at != [1, 1, 1] && at != [3, 1, 1]));
    let apart = voxels([3, 3, 3], Split::Tetrahedra, |[x, y, z]| i32::from(z != 1 && [x, y] != [1, 1]));
    let mut all = vec![cube(1), cube(2), hollow.shuffled(random), apart];
    all.extend((0..6).map(|i| smooth_porous(2 + i % 2, Split::Tetrahedra, random)));
    for arrays in all.iter_mut().step_by(2) {
        arrays.xyz.iter_mut().flatten().for_each(|x| *x += 0.2 * random.real());
    }
    all.iter().map(|arrays| arrays.host_mesh(random)).collect()
}

/// Checks the formula on the given faces, and Algorithm 1 on all. Returns the stalls of Algorithm 1.
fn check_against_the_engine(tree: &Tree, cycle: &Chains<Edge>, faces: &[Face]) -> usize {
    let surface = &vectors(&tree.surfaces(cycle, &SolveOptions::new()).unwrap())[0];
    let dual = DualTree::new(tree).unwrap();
    let expected: Vec<i32> = faces.iter().map(|face| surface.get(&face.0).map_or(0, |&x| x as i32)).collect();
    assert!(expected.iter().any(|&x| x != 0));
    assert!(dual.coefficients(&cycle[0], faces).unwrap() == expected);
    let eliminated = dual.eliminate(&cycle[0]).unwrap();
    assert!(&vector(&eliminated.surface) == surface && eliminated.surface.len() == surface.len());
    eliminated.stalls
}

#[test]
fn formula_and_algorithm_1_equal_the_engine() {
    let random = &mut Random(1);
    for mesh in small_meshes(random) {
        for tree in both_trees(&mesh) {
            for terms in [4, 200] {
                check_against_the_engine(&tree, &random_boundary(&mesh, terms, random), &all_faces(&mesh));
            }
        }
    }
}

/// The air round a knotted cavity.
fn knotted() -> Arrays {
    round_curves(15, Split::Tetrahedra, 0.7, &[trefoil]).only(1)
}

#[test]
fn formula_and_algorithm_1_equal_the_engine_where_elimination_stalls() {
    let mesh = knotted().mesh();
    let random = &mut Random(2);
    for tree in both_trees(&mesh) {
        assert!(tree.stalls() > 0);
        // The rim of a cut runs along the knot, so its surface passes through the faces that stall.
        let rim = tree.cut_boundaries(&BasisOptions::new()).unwrap();
        let cycle = sum(vector(&rim[0]).into_iter().chain(vector(&random_boundary(&mesh, 40, random)[0])));
        assert!(check_against_the_engine(&tree, &batch([&cycle]), &all_faces(&mesh)) > 0);
        let cycle = random_boundary(&mesh, mesh.face_count(), random);
        assert!(check_against_the_engine(&tree, &cycle, &all_faces(&mesh)[..50]) > 0);
        let round_the_knot = tree.loops(&BasisOptions::new()).unwrap();
        let error = DualTree::new(&tree).unwrap().eliminate(&round_the_knot[0]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotABoundary);
    }
}

#[test]
fn algorithm_1_needs_coordinates_only_on_a_stall() {
    for (arrays, expected) in [(cube(2), Ok(0)), (knotted(), Err(ErrorKind::Argument))] {
        let mesh = arrays.try_mesh(false, MeshOptions::new()).unwrap();
        let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
        let cycle = random_boundary(&mesh, 9, &mut Random(3));
        let result = DualTree::new(&tree).unwrap().eliminate(&cycle[0]);
        assert_eq!(result.map(|result| result.stalls).map_err(|error| error.kind()), expected);
    }
}

#[test]
fn the_formula_holds_in_a_region() {
    let mesh = voxels([3, 3, 2], Split::Tetrahedra, |[x, y, _]| 1 + i32::from([x, y] == [1, 1])).mesh();
    let tree = Tree::new(&mesh, &TreeOptions::new().regions(&[1])).unwrap();
    let faces: Vec<Face> = tree.boundary().unwrap()[0].iter().map(|term| term.index).collect();
    let cycle = batch([&Incidence::new(&mesh).rim(&random_surface(&faces, 50, &mut Random(4)))]);
    check_against_the_engine(&tree, &cycle, &faces);
    let error = DualTree::new(&tree).unwrap().coefficients(&cycle[0], &all_faces(&mesh)).unwrap_err();
    assert!(error.message().contains("outside the tree's regions"), "{error}");
}

#[test]
fn the_formula_is_exact_or_fails_however_the_barycentres_round() {
    let outcome = |place: &dyn Fn([f64; 3]) -> [f64; 3]| {
        let mut arrays = cube(2);
        arrays.xyz.iter_mut().for_each(|point| *point = place(*point));
        let mesh = arrays.mesh();
        let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
        let cycle = random_boundary(&mesh, 200, &mut Random(5));
        let result = DualTree::new(&tree).unwrap().coefficients(&cycle[0], &all_faces(&mesh));
        result.map(|_| check_against_the_engine(&tree, &cycle, &all_faces(&mesh))).map_err(|error| error.kind())
    };
    assert_eq!(outcome(&|p| p.map(|x| x * 8e307)), Ok(0));
    assert_eq!(outcome(&|p| p.map(|x| x * 1e-300)), Ok(0));
    assert_eq!(outcome(&|[x, y, z]| [-x, y, z * 1e-200]), Ok(0));
    assert_eq!(outcome(&|p| p.map(|x| x * 1e-323)), Err(ErrorKind::Unsupported));
    let far = |power| move |p: [f64; 3]| p.map(|x| x + 2f64.powi(power));
    let flat = |power| move |[x, y, z]: [f64; 3]| [x, y, x + y + z / 2f64.powi(power)];
    for power in 1..53 {
        for result in [outcome(&far(power)), outcome(&flat(power))] {
            assert!(result == Ok(0) || (power > 20 && result == Err(ErrorKind::Unsupported)), "{power}: {result:?}");
        }
    }
    assert_eq!(outcome(&far(52)), Err(ErrorKind::Unsupported));
    let tangled = |p: [f64; 3]| if p == [1.0; 3] { [1.0, 1.0, 2.5] } else { p };
    assert_eq!(outcome(&tangled), Err(ErrorKind::Unsupported));
}

#[test]
fn linking_numbers_tell_which_cycles_bound() {
    let random = &mut Random(6);
    let mut seen = [0; 2];
    for mesh in small_meshes(random) {
        for tree in both_trees(&mesh) {
            let dual = DualTree::new(&tree).unwrap();
            let loops = tree.loops(&BasisOptions::new()).unwrap();
            for extra in vectors(&loops).into_iter().chain([Vector::new()]) {
                let bounds = extra.is_empty();
                let cycle = batch([&sum(extra.into_iter().chain(vector(&random_boundary(&mesh, 30, random)[0])))]);
                assert_eq!(dual.bounds(&cycle[0]), Ok(bounds));
                let refusal = (!bounds).then_some(ErrorKind::NotABoundary);
                assert_eq!(dual.coefficients(&cycle[0], &[Face(0)]).err().map(|error| error.kind()), refusal);
                assert_eq!(dual.eliminate(&cycle[0]).err().map(|error| error.kind()), refusal);
                seen[usize::from(bounds)] += 1;
            }
            let open = [hss::Term::new(Edge(0), 1)];
            assert_eq!(dual.bounds(&open).unwrap_err().kind(), ErrorKind::NotACycle);
        }
    }
    assert!(seen.iter().all(|&count| count >= 20));
}

#[test]
fn cycles_of_a_mesh_link() {
    let mesh = round_curves(16, Split::Hexahedra, 0.7, &HOPF).mesh();
    let [a, b] = [2, 3].map(|ring| {
        let loops = Tree::new(&mesh, &TreeOptions::new().regions(&[ring])).unwrap().loops(&BasisOptions::new());
        mesh.curve(&loops.unwrap()[0]).unwrap()
    });
    assert_eq!(linking_number(&a, &b).unwrap().abs(), 1);
    assert_eq!(mesh.curve(&[hss::Term::new(Edge(0), 1)]).unwrap_err().kind(), ErrorKind::NotACycle);
}

/// The edges in only one cell, each with that cell.
fn lonely_edges(mesh: &Mesh) -> BTreeMap<Edge, Cell> {
    let mut cells_at: BTreeMap<Edge, Vec<Cell>> = BTreeMap::new();
    for cell in (0..mesh.cell_count() as u32).map(Cell) {
        mesh.cell_edges(cell).unwrap().for_each(|edge| cells_at.entry(edge.index).or_default().push(cell));
    }
    cells_at.into_iter().filter(|(_, cells)| cells.len() == 1).map(|(edge, cells)| (edge, cells[0])).collect()
}

#[test]
fn corners_are_the_edges_in_one_cell() {
    let single = Mesh::new(4, None, &[0, 1, 2, 3], &MeshOptions::new()).unwrap();
    for mesh in small_meshes(&mut Random(7)).into_iter().chain([single]) {
        let lonely = lonely_edges(&mesh);
        let incidence = Incidence::new(&mesh);
        let corners = Tree::new(&mesh, &TreeOptions::new()).unwrap().corners().unwrap();
        let has_one = |face: &Face| incidence.d2[face.0 as usize].keys().any(|&edge| lonely.contains_key(&Edge(edge)));
        assert!(!lonely.is_empty() && corners.edges.iter().eq(lonely.keys()));
        assert!(corners.faces.into_iter().eq(all_faces(&mesh).into_iter().filter(has_one)));
        assert!(corners.cells.iter().eq(lonely.values().collect::<BTreeSet<_>>()));
    }
}

#[test]
fn a_cycle_has_an_internal_surface_exactly_if_it_is_corner_free() {
    let random = &mut Random(8);
    let mut seen = [0; 2];
    let internal = SolveOptions::new().internal(true);
    for mesh in small_meshes(random) {
        let lonely = lonely_edges(&mesh);
        let incidence = Incidence::new(&mesh);
        let boundary = boundary_faces(&mesh);
        for tree in both_trees(&mesh) {
            for _ in 0..30 {
                let cycle = incidence.rim(&random_surface(&all_faces(&mesh), 4, random));
                let corner = lonely.keys().copied().find(|edge| cycle.contains_key(&edge.0));
                assert_eq!(tree.corner_edge(&batch([&cycle])[0]), Ok(corner));
                match tree.surfaces(&batch([&cycle]), &internal) {
                    Ok(surfaces) => {
                        let surface = vector(&surfaces[0]);
                        assert!(corner.is_none() && incidence.rim(&surface) == cycle);
                        assert!(surface.keys().all(|face| !boundary.contains(face)));
                    }
                    Err(error) => {
                        let at_fault = |edge: &Edge| error.message().contains(&format!("edge {} ", edge.0));
                        assert_eq!(error.kind(), ErrorKind::NotInternal);
                        assert!(lonely.keys().any(|edge| cycle.contains_key(&edge.0) && at_fault(edge)), "{error}");
                    }
                }
                seen[usize::from(corner.is_some())] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 100));
}

#[test]
fn bfs2_gives_the_internal_surface_of_a_corner_free_cycle() {
    let random = &mut Random(9);
    for mesh in small_meshes(random) {
        let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
        let mut faces = all_faces(&mesh);
        let corners = tree.corners().unwrap();
        faces.retain(|face| !corners.faces.contains(face));
        let cycle = batch([&Incidence::new(&mesh).rim(&random_surface(&faces, 50, random))]);
        let [plain, internal] = [false, true].map(|on| tree.surfaces(&cycle, &SolveOptions::new().internal(on)));
        assert_eq!(vectors(&plain.unwrap()), vectors(&internal.unwrap()));
    }
}

#[test]
fn every_boundary_has_an_internal_surface_in_the_subdivision() {
    let random = &mut Random(10);
    for mesh in &small_meshes(random)[..5] {
        let subdivision = Subdivision::new(mesh).unwrap();
        let fine = subdivision.mesh();
        let surface = random_surface(&all_faces(mesh), 100, random);
        let tree = Tree::new(fine, &TreeOptions::new()).unwrap();
        let incidence = Incidence::new(fine);
        assert_eq!(fine.cell_count(), 24 * mesh.cell_count());
        assert_eq!(tree.betti(), Tree::new(mesh, &TreeOptions::new()).unwrap().betti());
        assert!(lonely_edges(fine).is_empty());

        let cycle = subdivision.carry_edges(&batch([&Incidence::new(mesh).rim(&surface)])).unwrap();
        let carried = subdivision.carry_faces(&batch([&surface])).unwrap();
        assert_eq!(incidence.rim(&vectors(&carried)[0]), vectors(&cycle)[0]);
        let area = |mesh: &Mesh, surface: &Chains<Face>| mesh.report(&surface[0]).unwrap().area.unwrap();
        assert!((area(fine, &carried) - area(mesh, &batch([&surface]))).abs() < 1e-9);

        let internal = vector(&tree.surfaces(&cycle, &SolveOptions::new().internal(true)).unwrap()[0]);
        assert_eq!(incidence.rim(&internal), vector(&cycle[0]));
        assert!(boundary_faces(fine).iter().all(|face| !internal.contains_key(face)));
    }
}

#[test]
fn the_subdivision_keeps_tags_and_handedness() {
    for seed in 0..6 {
        let arrays = voxels([2, 1, 1], Split::Tetrahedra, |at| 1 + at[0] as i32).shuffled(&mut Random(seed));
        let mesh = arrays.try_mesh(false, MeshOptions::new()).unwrap();
        let subdivision = Subdivision::new(&mesh).unwrap();
        let outward = |mesh: &Mesh| Tree::new(mesh, &TreeOptions::new().regions(&[2])).unwrap().boundary().unwrap();
        assert_eq!(vectors(&subdivision.carry_faces(&outward(&mesh)).unwrap()), vectors(&outward(subdivision.mesh())));
    }
}

#[test]
fn meshes_outside_the_theory_are_refused() {
    let at_an_edge = voxels([2, 2, 1], Split::Tetrahedra, |[x, y, _]| i32::from(x == y));
    let at_a_vertex = voxels([2, 2, 2], Split::Tetrahedra, |[x, y, z]| i32::from(x == y && y == z));
    let hexahedra = voxels([2; 3], Split::Hexahedra, |_| 1);
    let refusals = |tree: &Tree| {
        let internal = tree.surfaces(&batch([&Vector::new()]), &SolveOptions::new().internal(true));
        [DualTree::new(tree).err(), tree.corners().err(), tree.corner_edge(&[]).err(), internal.err()]
    };
    let check = |error: Option<hss::Error>, cause| {
        assert!(error.is_some_and(|error| error.kind() == ErrorKind::Unsupported && error.message().contains(cause)));
    };
    for (arrays, cause) in [(at_an_edge, "at edge"), (at_a_vertex, "at vertex"), (hexahedra, "Hexahedron")] {
        let tree = Tree::new(&arrays.mesh(), &TreeOptions::new()).unwrap();
        refusals(&tree).into_iter().chain([Subdivision::new(tree.mesh()).err()]).for_each(|error| check(error, cause));
    }
    let mesh = cube(2).mesh();
    let relative = Tree::new(&mesh, &TreeOptions::new().gamma_faces(&[mesh.boundary().unwrap()[0][0].index])).unwrap();
    refusals(&relative).into_iter().for_each(|error| check(error, "gamma"));
}

/// The faces of a random spanning forest of the cells and the boundary's components.
fn random_seifert_faces(mesh: &Mesh, random: &mut Random) -> Vec<Face> {
    let boundary = mesh.boundary().unwrap();
    let mut sides = vec![Vec::new(); mesh.face_count()];
    let cells = (0..mesh.cell_count() as u32).map(|cell| mesh.cell_faces(Cell(cell)).unwrap().collect());
    let nodes: Vec<Vec<_>> = cells.chain(boundary.iter().map(<[_]>::to_vec)).collect();
    for (node, faces) in nodes.iter().enumerate() {
        faces.iter().for_each(|face| sides[face.index.0 as usize].push(node));
    }
    let mut up: Vec<_> = (0..nodes.len()).collect();
    let mut faces = all_faces(mesh);
    random.shuffle(&mut faces);
    faces.retain(|face| {
        let root = |node| std::iter::successors(Some(node), |&at| (up[at] != at).then(|| up[at])).last().unwrap();
        let [a, b] = [0, 1].map(|k| root(sides[face.0 as usize][k]));
        up[a.max(b)] = a.min(b);
        a != b
    });
    faces
}

#[test]
fn any_seifert_tree_gives_the_surface_that_avoids_it() {
    let random = &mut Random(11);
    let mut stalls = 0;
    let mut meshes = small_meshes(random);
    meshes.extend([knotted().host_mesh(random), porous(4, Split::Mixed, 0.6, random).mesh()]);
    for mesh in meshes {
        let mut faces = random_seifert_faces(&mesh, random);
        let cycle = random_boundary(&mesh, 300, random);
        let tree = Tree::from_zero_faces(&mesh, &faces, &TreeOptions::new()).unwrap();
        faces.sort();
        assert_eq!(tree.zero_faces().unwrap(), faces);
        assert_eq!(tree.betti(), Tree::new(&mesh, &TreeOptions::new()).unwrap().betti());
        let surface = vector(&tree.surfaces(&cycle, &SolveOptions::new()).unwrap()[0]);
        assert_eq!(Incidence::new(&mesh).rim(&surface), vector(&cycle[0]));
        assert!(faces.iter().all(|face| !surface.contains_key(&face.0)));
        if DualTree::new(&tree).is_ok() {
            stalls += check_against_the_engine(&tree, &cycle, &all_faces(&mesh)[..mesh.face_count().min(2000)]);
        }
    }
    assert!(stalls > 0);
}

#[test]
fn the_librarys_trees_are_seifert_trees() {
    let random = &mut Random(12);
    let mut meshes = small_meshes(random);
    meshes.extend((0..10).map(|_| porous(4, Split::Mixed, 0.6, random).mesh()));
    for mesh in meshes {
        let wall: Vec<Face> = mesh.boundary().unwrap()[0].iter().map(|term| term.index).collect();
        for gamma in [&[][..], &wall[..wall.len() / 2], &wall] {
            for kind in [TreeKind::Bfs1, TreeKind::Bfs2] {
                let options = TreeOptions::new().kind(kind).gamma_faces(gamma);
                let tree = Tree::new(&mesh, &options).unwrap();
                let again = Tree::from_zero_faces(&mesh, &tree.zero_faces().unwrap(), &options).unwrap();
                assert_eq!((again.betti(), again.stalls()), (tree.betti(), tree.stalls()));
            }
        }
    }
}

#[test]
fn a_set_that_is_no_seifert_tree_is_explained() {
    let mesh = cube(2).mesh();
    let faces = both_trees(&mesh)[0].zero_faces().unwrap();
    let boundary = boundary_faces(&mesh);
    let check = |faces: &[Face], cause: &str| {
        let error = Tree::from_zero_faces(&mesh, faces, &TreeOptions::new()).unwrap_err();
        assert!(error.kind() == ErrorKind::Argument && error.message().contains(cause), "{error}");
    };
    for face in all_faces(&mesh) {
        let cause = match (faces.contains(&face), boundary.contains(&face.0)) {
            (true, _) => "is listed twice",
            (false, true) => "closes a loop through the boundary",
            (false, false) => "closes a loop of cells",
        };
        check(&[&faces[..], &[face]].concat(), cause);
        check(&[&faces[..], &[face]].concat(), &format!("face {} ", face.0));
    }
    check(&faces[3..], "3 too few");
    check(&faces.iter().copied().filter(|face| !boundary.contains(&face.0)).collect::<Vec<_>>(), "to the boundary");
    check(&[Face(500)], "face 500 is out of range");
}
