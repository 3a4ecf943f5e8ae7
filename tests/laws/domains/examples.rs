//! Small models whose answers are known.

use super::model::{Plan, SHEET, corners};
use super::samples::{Motion, Point};
use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use crate::common::{Random, Vector, dot, sum, vectors};
use hss::{
    BasisOptions, Chains, Coil, CoilOptions, Density, DensityOptions, DirectionKind, Edge, Mesh, MeshOptions, Shape,
    Shrink, SolveOptions, Tree, TreeOptions, Vertex, Weights,
};

pub fn plan(size: [usize; 3], split: Split, tag: impl FnMut([usize; 3]) -> i32) -> Plan {
    let arrays = voxels(size, split, tag).shuffled(&mut Random(size[0] as u64));
    Plan::new(arrays.clone(), arrays.mesh())
}

/// The faces whose centres `wanted` chooses.
pub fn faces_where(plan: &Plan, wanted: impl Fn(Point) -> bool) -> Vec<u32> {
    let centre = |points: Vec<Point>| [0, 1, 2].map(|k| points.iter().map(|p| p[k]).sum::<f64>() / points.len() as f64);
    (0..plan.mesh.face_count() as u32).filter(|&face| wanted(centre(plan.points(&corners(&plan.mesh, face))))).collect()
}

/// A square of quadrilaterals, with their tags.
pub fn grid(n: u32, tag: impl Fn(u32, u32) -> i32) -> Arrays {
    let xyz = (0..(n + 1).pow(2)).map(|v| [f64::from(v % (n + 1)), f64::from(v / (n + 1)), 0.0]).collect();
    let cell = |(x, y): (u32, u32)| {
        (Shape::Quadrilateral, [0, 1, n + 2, n + 1].map(|k| y * (n + 1) + x + k).to_vec(), tag(x, y))
    };
    Arrays { xyz, cells: (0..n * n).map(|k| cell((k % n, k / n))).collect() }
}

fn round(plan: &Plan, corners: &[[usize; 3]]) -> Vector {
    let route: Vec<Vertex> = plan.arrays.route(corners).into_iter().map(Vertex).collect();
    sum(plan.mesh.cycle(&route).unwrap().iter().map(|term| (term.index.0, term.coefficient.into())))
}

#[test]
fn a_ring_of_tape_has_a_current_with_a_moment() {
    for (split, width) in SPLITS.into_iter().flat_map(|split| [(split, 1.0), (split, 2.0)]) {
        let mut plan = plan([8, 8, 2], split, |_| 1);
        plan.sheets = faces_where(&plan, |[x, y, z]| {
            z == 1.0 && (1.0..1.0 + width).contains(&(x - 4.0).abs().max((y - 4.0).abs()))
        });
        let tree = plan.try_tree().unwrap();
        let basis = tree.basis(&BasisOptions::new().conductors(&[SHEET])).unwrap();
        assert_eq!(
            (tree.betti(), basis.labels(), basis.directions()[0].kind),
            ([1, 1, 1], &[Some(0)][..], DirectionKind::Moment)
        );
        assert!(basis.directions()[0].vector[2] > 0.99);
        // Up through the ring, and down outside.
        let link = round(&plan, &[[4, 4, 0], [4, 4, 2], [0, 4, 2], [0, 4, 0], [4, 4, 0]]);
        assert_eq!(dot(&link, &vectors(&basis.thick_cuts().unwrap())[0]), 1);
        assert_eq!(tree.mesh().origins(0).is_empty(), width == 1.0);
        // The weights are those of the host's faces.
        let weights = vec![1.0; plan.mesh.face_count()];
        assert_eq!(
            tree.cuts(&BasisOptions::new().weights(Weights::Given(&weights))).unwrap()[0].len(),
            basis.cuts().unwrap()[0].len()
        );
    }
}

#[test]
fn a_tape_runs_from_wall_to_wall_or_through_a_period() {
    for (split, layers, periodic) in
        SPLITS.into_iter().flat_map(|split| [(split, 3, false), (split, 1, true), (split, 2, true)])
    {
        let mut plan = plan([4, 2, layers], split, |_| 1);
        plan.sheets = faces_where(&plan, |[x, y, _]| y == 1.0 && (1.0..3.0).contains(&x));
        plan.motions.extend(periodic.then_some(Motion::Shift(2, layers as f64)));
        let tree = plan.try_tree().unwrap();
        assert_eq!(tree.betti(), if periodic { [1, 2, 1] } else { [1, 1, 0] });
        let basis = tree.basis(&BasisOptions::new().conductors(&[SHEET])).unwrap();
        assert!(basis.directions()[0].kind == DirectionKind::Terminals && basis.directions()[0].vector[2] > 0.9);
        let anticlockwise = round(&plan, &[[0, 0, 0], [4, 0, 0], [4, 2, 0], [0, 2, 0], [0, 0, 0]]);
        assert_eq!(dot(&anticlockwise, &vectors(&basis.thick_cuts().unwrap())[0]), 1);
    }
}

#[test]
fn insulation_makes_a_thick_cut_count_the_turns() {
    // Two turns that touch. The wire comes from x = 0 in the lower layer, climbs at (2, 3), and leaves in the upper one.
    let is_coil =
        |[x, y, z]: [usize; 3]| (1..3).contains(&z) && (x.abs_diff(3).max(y.abs_diff(3)) == 1 || x < 2 && y == 2 * z);
    let mut plan = plan([6, 6, 4], Split::Hexahedra, |at| 1 + i32::from(is_coil(at)));
    let between_turns = |[x, y, z]: Point| if z == 2.0 { [x, y] != [2.5, 3.5] } else { x == 2.5 && y == z + 1.5 };
    let inside: Vec<u32> =
        faces_where(&plan, between_turns).into_iter().filter(|&face| plan.air_cells_at(face) == 0).collect();
    let link = round(&plan, &[[3, 3, 0], [3, 3, 4], [6, 3, 4], [6, 3, 0], [3, 3, 0]]);
    plan.insulation = inside;
    let tree = plan.try_tree().unwrap();
    let basis = tree.basis(&BasisOptions::new().conductors(&[2])).unwrap();
    assert_eq!((tree.betti()[1], basis.labels()), (1, &[Some(0)][..]));
    assert_eq!(dot(&link, &vectors(&basis.thick_cuts().unwrap())[0]).abs(), 2);

    // With the coil among the regions, the insulation leads its current.
    let faces: Vec<_> = plan.insulation.iter().copied().map(hss::Face).collect();
    let tree = Tree::new(&plan.mesh, &TreeOptions::new().regions(&[1, 2]).region_faces(&faces)).unwrap();
    let mut field = vec![0.0; plan.mesh.edge_count()];
    tree.source_from_coils(&[Coil::new(2, 1.5)], &CoilOptions::new(), &mut field, None).unwrap();
    assert!((along(&field, &link).abs() - 3.0).abs() < 1e-12);
}

#[test]
fn a_film_in_gamma_parts_the_domain_like_a_wall() {
    for split in SPLITS {
        let mut plan = plan([3, 3, 4], split, |_| 1);
        plan.gamma = faces_where(&plan, |[.., z]| z == 0.0 || z == 2.0);
        let tree = plan.try_tree().unwrap();
        let basis = tree.basis(&BasisOptions::new()).unwrap();
        assert_eq!((tree.betti(), tree.mesh().face_count()), ([0, 1, 0], plan.mesh.face_count()));
        let cuts = basis.cuts().unwrap();
        assert!(cuts[0].iter().all(|term| plan.points(&corners(&plan.mesh, term.index.0)).iter().all(|p| p[2] <= 2.0)));
    }
}

#[test]
fn a_cavity_has_a_short_tube_and_its_own_wall() {
    let plan = plan([7, 5, 5], Split::Hexahedra, |at| 1 + i32::from(at == [1, 2, 2] || at == [4, 2, 2]));
    let basis = plan.try_tree().unwrap().basis(&BasisOptions::new()).unwrap();
    let mut tubes: Vec<usize> = basis.tubes().unwrap().iter().map(<[_]>::len).collect();
    tubes.sort_unstable();
    assert_eq!((tubes, basis.closed_surfaces().unwrap().term_count()), (vec![2, 3], 12));
}

#[test]
fn wires_in_a_plane_carry_their_currents_along_z() {
    let mut arrays = grid(7, |x, y| if y == 2 && (x == 2 || x == 5) { x as i32 } else { 1 });
    arrays.cells.iter_mut().step_by(2).for_each(|cell| cell.1.reverse());
    let plan = Plan::new(arrays.clone(), arrays.mesh());
    let tree = plan.try_tree().unwrap();
    let mesh = &plan.mesh;
    let basis = tree.basis(&BasisOptions::new().conductors(&[5, 2]).shrink(Shrink::Exact)).unwrap();
    assert_eq!((tree.betti(), basis.labels()), ([1, 2, 0], &[Some(0), Some(1)][..]));
    assert!(basis.directions().iter().all(|way| way.kind == DirectionKind::Normal && way.vector == [0.0, 0.0, 1.0]));
    let anticlockwise = round(&plan, &[[1, 1, 0], [4, 1, 0], [4, 4, 0], [1, 4, 0], [1, 1, 0]]);
    assert_eq!(
        vectors(&basis.thick_cuts().unwrap()).iter().map(|cut| dot(cut, &anticlockwise)).collect::<Vec<_>>(),
        [0, 1]
    );
    // The first wire's cut is the one edge from it to the right.
    let paths = basis.cut_paths().unwrap();
    let [tail, head] = mesh.edge(Edge(paths[0][0].index.0)).unwrap().map(|v| arrays.xyz[v.0 as usize][0]);
    assert_eq!((paths[0].len(), paths[1].len(), (head - tail) * f64::from(paths[0][0].coefficient)), (1, 2, 1.0));

    let whole = Tree::new(mesh, &TreeOptions::new()).unwrap();
    let region = whole.surfaces(&crate::common::batch([&anticlockwise]), &SolveOptions::new()).unwrap();
    let inside = (0..49).filter(|k| (1..4).contains(&(k % 7)) && (1..4).contains(&(k / 7)));
    assert_eq!(vectors(&region), [sum(inside.map(|k| (k, if k % 2 == 0 { -1 } else { 1 })))]);
}

#[test]
fn a_band_with_one_side_has_thick_cuts_but_no_cuts() {
    let arrays = grid(3, |_, _| 1);
    let pairs: Vec<_> = (0..4).map(|y| [Vertex(4 * y + 3), Vertex(4 * (3 - y))]).collect();
    let mesh = Mesh::new(16, None, &arrays.flat(), &MeshOptions::new().shape(Shape::Quadrilateral)).unwrap();
    let basis =
        Tree::new(&mesh, &TreeOptions::new().periodic_pairs(&pairs)).unwrap().basis(&BasisOptions::new()).unwrap();
    assert_eq!(basis.thick_cuts().as_ref().map(Chains::len), Ok(1));
    assert!(basis.cut_paths().unwrap_err().message().contains("only one side"));
}

/// The sum of some edge field round a path.
fn along(field: &[f64], path: &Vector) -> f64 {
    path.iter().map(|(&edge, &k)| k as f64 * field[edge as usize]).sum()
}

#[test]
fn a_coil_runs_through_a_period() {
    for (split, layers) in SPLITS.into_iter().flat_map(|split| [(split, 1), (split, 3)]) {
        let plan = plan([3, 3, layers], split, |[x, y, _]| 1 + i32::from([x, y] == [1, 1]));
        let (pairs, _) = Plan {
            motions: vec![Motion::Shift(2, layers as f64)],
            ..Plan::new(plan.arrays.clone(), plan.mesh.clone())
        }
        .pairs();
        let mesh = &plan.mesh;
        let tree = Tree::new(&plan.mesh, &TreeOptions::new().periodic_pairs(&pairs)).unwrap();
        let densities: Vec<Point> =
            plan.arrays.cells.iter().map(|cell| [0.0, 0.0, 5.0 * f64::from(cell.2 - 1)]).collect();
        let mut fields = [(); 2].map(|()| vec![0.0; mesh.edge_count()]);
        let mut curls = vec![[0.0; 3]; mesh.cell_count()];
        let direction =
            tree.source_from_coils(&[Coil::new(2, 5.0)], &CoilOptions::new(), &mut fields[0], None).unwrap()[0];
        assert!(direction.kind == DirectionKind::Terminals && direction.vector[2] > 0.99);
        assert!(
            tree.source_from_density(Density::PerCell(&densities), &DensityOptions::new(), &mut fields[1], None)
                .unwrap()
                < 1e-9
        );
        for field in &fields {
            mesh.cell_fields(field, None, Some(&mut curls)).unwrap();
            assert!(curls.as_flattened().iter().zip(densities.as_flattened()).all(|(a, b)| (a - b).abs() < 0.1));
            let on = |z| along(field, &round(&plan, &[[0, 0, z], [3, 0, z], [3, 3, z], [0, 3, z], [0, 0, z]]));
            assert!([on(0), on(layers)].iter().all(|current| (current - 5.0).abs() < 1e-12));
        }
    }
}

#[test]
fn in_2d_a_source_is_spread_over_its_section() {
    let mut arrays = grid(4, |x, y| 1 + i32::from(y == 1 && (1..3).contains(&x)));
    arrays.cells.iter_mut().step_by(2).for_each(|cell| cell.1.reverse());
    let plan = Plan::new(arrays.clone(), arrays.mesh());
    let tree = Tree::new(&plan.mesh, &TreeOptions::new()).unwrap();
    let densities: Vec<Point> = arrays.cells.iter().map(|cell| [0.0, 0.0, 3.0 * f64::from(cell.2 - 1)]).collect();
    let mut fields = [(); 2].map(|()| vec![0.0; 40]);
    let mut curls = vec![[0.0; 3]; 16];
    tree.source_from_coils(&[Coil::new(2, 6.0)], &CoilOptions::new(), &mut fields[0], None).unwrap();
    tree.source_from_density(Density::PerCell(&densities), &DensityOptions::new(), &mut fields[1], None).unwrap();
    for field in &fields {
        plan.mesh.cell_fields(field, None, Some(&mut curls)).unwrap();
        assert!(curls.as_flattened().iter().zip(densities.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-12));
    }
}

#[test]
fn a_field_has_its_value_in_a_flat_cell_of_any_form() {
    let xyz = [[0.0, 0.0, 0.0], [3.0, 0.5, 0.0], [2.0, 2.0, 0.0], [0.2, 1.0, 0.0], [5.0, 3.0, 0.0]];
    let shapes = [Shape::Quadrilateral, Shape::Triangle];
    let mesh = Mesh::new(5, Some(&xyz), &[0, 1, 2, 3, 1, 2, 4], &MeshOptions::new().shapes(&shapes)).unwrap();
    let field = |[x, y, _]: Point| [1.0 - 2.0 * y, 3.0 + 2.0 * x, 0.0];
    let circulation = |edge: u32| {
        let [a, b] = mesh.edge(Edge(edge)).unwrap().map(|v| xyz[v.0 as usize]);
        (0..2).map(|k| (field(a)[k] + field(b)[k]) / 2.0 * (b[k] - a[k])).sum::<f64>()
    };
    let mut values = [[0.0; 3]; 2];
    let mut curls = [[0.0; 3]; 2];
    mesh.cell_fields(&(0..6).map(circulation).collect::<Vec<_>>(), Some(&mut values), Some(&mut curls)).unwrap();
    let wanted = [field([1.3, 0.875, 0.0]), field([10.0 / 3.0, 5.5 / 3.0, 0.0]), [0.0, 0.0, 4.0], [0.0, 0.0, 4.0]];
    assert!(
        [values, curls]
            .as_flattened()
            .as_flattened()
            .iter()
            .zip(wanted.as_flattened())
            .all(|(a, b)| (a - b).abs() < 1e-12)
    );
}
