//! Source fields of coils: the whole current, no curl outside, and the closed forms.

use crate::cell_fields::{Point, centre, distance};
use crate::common::delaunay::delaunay;
use crate::common::voxels::{Arrays, HOPF, SPLITS, Split, round_curves, trefoil, voxels};
use crate::common::{Incidence, Random, vectors};
use hss::{BasisOptions, Coil, CoilOptions, Direction, DirectionKind, Face, Mesh, Tree, TreeOptions};
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// A shuffled mesh in a host's numbering.
pub struct Model {
    pub arrays: Arrays,
    pub mesh: Mesh,
    incidence: Incidence,
}

pub struct Source {
    pub field: Vec<f64>,
    pub flux: Vec<f64>,
    pub density: Vec<Point>,
    pub directions: Vec<Direction>,
}

impl Model {
    pub fn new(arrays: Arrays) -> Self {
        let arrays = arrays.shuffled(&mut Random(7));
        let mesh = arrays.host_mesh(&mut Random(8));
        Self { incidence: Incidence::new(&mesh), arrays, mesh }
    }

    pub fn tree(&self, regions: &[i32], gamma: &[Face]) -> Tree {
        Tree::new(&self.mesh, &TreeOptions::new().regions(regions).gamma_faces(gamma)).unwrap()
    }

    /// The faces whose corners are all chosen.
    pub fn faces(&self, chosen: impl Fn(Point) -> bool) -> Vec<Face> {
        let faces = (0..).zip(&self.incidence.faces);
        faces
            .filter(|(_, face)| face.iter().all(|&v| chosen(self.arrays.xyz[v as usize])))
            .map(|(f, _)| Face(f))
            .collect()
    }

    /// The sum of the coils' fields on the whole mesh. Its curl is checked to be the flux, which is zero in the air (1).
    pub fn source_on(&self, tree: &Tree, coils: &[Coil], options: &CoilOptions) -> Source {
        let mut field = vec![9.0; self.mesh.edge_count()];
        let mut flux = vec![9.0; self.mesh.face_count()];
        let directions = tree.source_from_coils(coils, options, &mut field, Some(&mut flux)).unwrap();
        let largest = flux.iter().fold(0.0, |largest, x| x.abs().max(largest));
        assert!(
            self.incidence.curl(&field).iter().zip(&flux).all(|(curl, flux)| (curl - flux).abs() < 1e-12 * largest)
        );
        for (cell, _) in (0..).zip(&self.arrays.cells).filter(|(_, cell)| cell.2 == 1) {
            assert!(self.mesh.cell_faces(hss::Cell(cell)).unwrap().all(|face| flux[face.index.0 as usize] == 0.0));
        }
        let mut density = vec![[0.0; 3]; self.mesh.cell_count()];
        self.mesh.cell_fields(&field, None, Some(&mut density)).unwrap();
        Source { field, flux, density, directions }
    }

    pub fn source(&self, coil: Coil) -> Source {
        self.source_on(&self.tree(&[], &[]), &[coil], &CoilOptions::new())
    }

    /// The current through the chosen faces, which lie in a plane across an axis.
    pub fn current(&self, source: &Source, axis: usize, chosen: impl Fn(Point) -> bool) -> f64 {
        let through = |Face(f): Face| {
            let [a, b, c] = [0, 1, 2].map(|k| self.arrays.xyz[self.incidence.faces[f as usize][k] as usize]);
            let [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
            ((b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i])).signum() * source.flux[f as usize]
        };
        self.faces(chosen).into_iter().map(through).sum()
    }

    /// The centre and the density of each cell of the coil 2.
    fn in_coil(&self, source: &Source) -> Vec<(Point, Point)> {
        let cells = self.arrays.cells.iter().zip(&source.density).filter(|(cell, _)| cell.2 == 2);
        cells.map(|(cell, &density)| (centre(&self.arrays, &cell.1), density)).collect()
    }

    /// The relative error of the density in the coil 2, in the mean square.
    fn error(&self, source: &Source, exact: impl Fn(Point) -> Point) -> f64 {
        let cells = self.in_coil(source);
        let squares =
            cells.iter().map(|&(at, density)| (distance(density, exact(at)) / distance(exact(at), [0.0; 3])).powi(2));
        (squares.sum::<f64>() / cells.len() as f64).sqrt()
    }
}

/// Bends a bar of cubes along y into a ring: `place` gives the point for the distance x from the inner wall and a share of the way.
fn bent(size: [usize; 3], split: Split, place: impl Fn(f64, f64) -> [f64; 2]) -> Arrays {
    let Arrays { xyz, mut cells } = voxels(size, split, |_| 2);
    let first = |v: u32| match xyz[v as usize] {
        [x, y, z] if y == size[1] as f64 => xyz.iter().position(|&p| p == [x, 0.0, z]).unwrap() as u32,
        _ => v,
    };
    cells.iter_mut().flat_map(|cell| &mut cell.1).for_each(|v| *v = first(*v));
    let bend = |p: &Point| {
        let [x, y] = place(p[0] / size[0] as f64, p[1] / size[1] as f64);
        [x, y, p[2] / size[2] as f64]
    };
    Arrays { xyz: xyz.iter().map(bend).collect(), cells }
}

#[test]
fn a_ring_has_the_densities_of_the_closed_forms() {
    for split in SPLITS {
        let model =
            Model::new(bent([6, 96, 2], split, |x, t| [(TAU * t).cos(), (TAU * t).sin()].map(|c| (1.0 + x) * c)));
        let round = |p: Point, size: &dyn Fn(f64) -> f64| {
            [-p[1], p[0], 0.0].map(|c| c / p[0].hypot(p[1]) * size(p[0].hypot(p[1])))
        };
        let stranded = model.source(Coil::new(2, 3.0));
        let massive = model.source(Coil::new(2, 3.0).massive(true));
        let errors = [
            model.error(&stranded, |p| round(p, &|_| 3.0)),
            model.error(&massive, |p| round(p, &|r| 3.0 / (r * 2f64.ln()))),
        ];
        let most = if split == Split::Hexahedra { 0.005 } else { 0.035 };
        assert!(errors.iter().all(|&error| error < most), "{split:?}: {errors:?}");
        for source in [stranded, massive] {
            assert!((model.current(&source, 1, |p| p[1] == 0.0 && p[0] > 0.0) - 3.0).abs() < 1e-14);
            assert!(source.directions[0].kind == DirectionKind::Moment && source.directions[0].vector[2] > 0.999);
        }
    }
}

#[test]
fn a_straight_bar_has_a_uniform_density_on_any_mesh() {
    let mut unstructured = delaunay(150, &mut Random(3));
    unstructured.cells.iter_mut().for_each(|cell| cell.2 = 2);
    unstructured.xyz.as_flattened_mut().iter_mut().for_each(|x| *x /= 64.0);
    // Graded by 4,000 to 1 across the bar, and by 64 to 1 along it.
    let graded = SPLITS.map(|split| {
        let mut bar = voxels([4; 3], split, |_| 2);
        bar.xyz.iter_mut().for_each(|p| *p = [4.0 * (p[0] / 4.0).powi(6), p[1], p[2].powi(3) / 16.0]);
        bar
    });
    for (model, massive) in graded.into_iter().chain([unstructured]).map(Model::new).zip([true, false, true, false]) {
        let ends = model.faces(|p| p[2] == 0.0).into_iter().chain(model.faces(|p| p[2] == 4.0));
        let ends = Vec::from_iter(ends);
        let coil = Coil::new(2, 16.0).massive(massive);
        let source = model.source_on(&model.tree(&[], &[]), &[coil], &CoilOptions::new().terminal_faces(&ends));
        let error = model.error(&source, |_| [0.0, 0.0, 1.0]);
        assert!(
            error < 0.01 && source.directions[0].kind == DirectionKind::Terminals,
            "{error} {massive} {}",
            model.mesh.cell_count()
        );
    }
}

#[test]
fn the_smallest_cells_of_a_boundary_layer_have_the_right_density() {
    for split in [Split::Hexahedra, Split::Tetrahedra] {
        // Graded by 20,000 to 1 in both directions across the bar.
        let mut bar = voxels([10, 10, 4], split, |_| 2);
        bar.xyz.iter_mut().for_each(|p| *p = [(p[0] / 10.0).powf(4.7), (p[1] / 10.0).powf(4.7), p[2] / 8.0]);
        let model = Model::new(bar);
        let ends = [model.faces(|p| p[2] == 0.0), model.faces(|p| p[2] == 0.5)].concat();
        let coil = Coil::new(2, 1.0).massive(true);
        let options = CoilOptions::new().terminal_faces(&ends);
        let error = model.error(&model.source_on(&model.tree(&[], &[]), &[coil], &options), |_| [0.0, 0.0, 1.0]);
        assert!(error < 0.01, "{split:?}: {error}");
    }
}

#[test]
fn strands_do_not_crowd_at_sharp_corners() {
    for split in SPLITS {
        let model = Model::new(voxels([24, 24, 1], split, |[x, y, _]| {
            2 * i32::from(!(6..18).contains(&x) || !(6..18).contains(&y))
        }));
        let peak = |massive| {
            let cells = model.in_coil(&model.source(Coil::new(2, 6.0).massive(massive)));
            cells.iter().map(|cell| distance(cell.1, [0.0; 3])).fold(0.0, f64::max)
        };
        assert!(peak(true) > 1.6 && peak(false) < 1.15, "{split:?}: {} {}", peak(true), peak(false));
    }
}

#[test]
fn strands_fill_each_of_two_sections_evenly() {
    let model = Model::new(voxels([10, 3, 40], Split::Mixed, |[x, y, z]| {
        if y == 1 && x > 0 && x < if z < 12 { 3 } else { 9 } { 2 } else { 1 }
    }));
    for (at, density) in model.in_coil(&model.source(Coil::new(2, 8.0))) {
        let exact = if at[2] < 6.0 { 4.0 } else { 1.0 };
        assert!(
            (6.0..30.0).contains(&at[2]) || distance(density, [0.0, 0.0, exact]) < 0.03 * exact,
            "{at:?} {density:?}"
        );
    }
}

/// The current round each loop of the air is that of its conductor, with the sign of a basis.
fn check_against_basis(model: &Model, tags: &[i32]) {
    let coils = Vec::from_iter(tags.iter().map(|&tag| Coil::new(tag, f64::from(tag) - 2.7).massive(tag == 3)));
    let tree = model.tree(&[], &[]);
    let n_edges = model.mesh.edge_count();
    let sum = model.source_on(&tree, &coils, &CoilOptions::new());
    let basis = model.tree(&[1], &[]).basis(&BasisOptions::new().conductors(tags)).unwrap();
    assert!(sum.directions.iter().all(Direction::is_fixed), "{:?}", sum.directions);
    let mut each = [1, 3].map(|_| vec![9.0; tags.len() * n_edges]);
    for (fields, threads) in each.iter_mut().zip([1, 3]) {
        tree.source_from_coils(&coils, &CoilOptions::new().threads(threads), fields, None).unwrap();
    }
    assert!(each[0] == each[1]);
    for (k, round) in vectors(&basis.loops().unwrap()).iter().enumerate() {
        let around = |field: &[f64]| round.iter().map(|(&e, &times)| times as f64 * field[e as usize]).sum::<f64>();
        let current = f64::from(tags[k]) - 2.7;
        assert!((around(&sum.field) - current).abs() < 1e-13, "{} for {current}", around(&sum.field));
        for (j, field) in each[0].chunks(n_edges).enumerate() {
            assert!((around(field) - f64::from(j == k) * current).abs() < 1e-13);
        }
    }
}

#[test]
fn knots_and_links_carry_their_whole_current() {
    check_against_basis(&Model::new(round_curves(22, Split::Hexahedra, 0.8, &[trefoil])), &[2]);
    check_against_basis(&Model::new(round_curves(15, Split::Mixed, 0.7, &HOPF)), &[3, 2]);
}

#[test]
fn a_winding_of_many_turns_carries_its_current_through_each() {
    const TURNS: usize = 12;
    // A square helix, one cube thick, that climbs along one side of each turn and ends on the floor and the ceiling.
    let mut at = [1, 1, 0];
    let mut wire = BTreeSet::new();
    let turn = [(0, 1, 4), (1, 1, 4), (0, -1, 4), (1, -1, 1), (2, 1, 2), (1, -1, 2), (2, 1, 2), (1, -1, 1)];
    for (axis, way, steps) in [(2, 1, 1)].into_iter().chain(turn.repeat(TURNS)).chain([(2, 1, 2)]) {
        for _ in 0..steps {
            wire.insert(at);
            at[axis] = usize::wrapping_add_signed(at[axis], way);
        }
    }
    for split in SPLITS {
        let model = Model::new(voxels([7, 7, at[2]], split, |at| 1 + i32::from(wire.contains(&at))));
        let source = model.source(Coil::new(2, 0.1));
        assert!((model.current(&source, 0, |p| p[0] == 3.0 && p[1] < 3.0) - 0.1 * TURNS as f64).abs() < 1e-14);
        check_against_basis(&model, &[2]);
    }
}

/// A square ring (2) in air (1). The box starts at `corner`, which may cut the ring.
pub fn ring_from(corner: [usize; 3], split: Split) -> Model {
    Model::new(voxels([0, 1, 2].map(|k| [8, 8, 4][k] - corner[k]), split, |at| {
        let [x, y, z] = [0, 1, 2].map(|k| at[k] + corner[k]);
        let inside = |low, high| (low..high).contains(&x) && (low..high).contains(&y);
        1 + i32::from((1..3).contains(&z) && inside(1, 7) && !inside(3, 5))
    }))
}

#[test]
fn parts_of_a_ring_have_its_density() {
    let whole = ring_from([0; 3], Split::Hexahedra);
    let none = CoilOptions::new();
    let cells = whole.in_coil(&whole.source(Coil::new(2, 2.0).massive(true)));
    let error = |part: &Model, corner: [f64; 3], source: &Source| {
        part.error(source, |at| cells.iter().find(|cell| (0..3).all(|k| cell.0[k] == at[k] + corner[k])).unwrap().1)
    };
    // The upper half is closed, although it lies on the boundary.
    let half = ring_from([0, 0, 2], Split::Hexahedra);
    let coil = Coil::new(2, 1.0).massive(true);
    assert!(error(&half, [0.0, 0.0, 2.0], &half.source(coil)) < 1e-3);
    // An eighth has two terminals, once its floor is in Γ.
    let eighth = ring_from([4, 4, 2], Split::Hexahedra);
    let floor = eighth.faces(|p| p[2] == 0.0);
    let coil = coil.direction([-1.0, 1.0, 0.0]);
    let source = eighth.source_on(&eighth.tree(&[], &floor), &[coil], &none);
    assert!(error(&eighth, [4.0, 4.0, 2.0], &source) < 1e-3);
    assert!(
        floor.iter().flat_map(|f| eighth.incidence.d2[f.0 as usize].keys()).all(|&e| source.field[e as usize] == 0.0)
    );
    assert!(distance(source.directions[0].vector, [-0.5f64.sqrt(), 0.5f64.sqrt(), 0.0]) < 1e-3);
    assert_eq!(
        eighth.source_on(&eighth.tree(&[], &floor), &[coil.direction([0.0; 3])], &none).directions[0].kind,
        DirectionKind::Tie
    );
}

#[test]
fn a_direction_turns_the_current_and_regions_leave_it_alone() {
    for split in SPLITS {
        let model = ring_from([0; 3], split);
        let up = model.source(Coil::new(2, 5.0));
        let down = model.source(Coil::new(2, 5.0).direction([0.3, 0.0, -1.0]));
        assert!(up.flux.iter().zip(&down.flux).all(|(up, down)| *up == -down) && down.directions[0].vector[2] < -0.99);
        let mut field = up.field.clone();
        let mut flux = down.flux;
        model
            .tree(&[2], &[])
            .source_from_coils(&[Coil::new(2, 5.0)], &CoilOptions::new(), &mut field, Some(&mut flux))
            .unwrap();
        assert_eq!(flux, up.flux);
        let curl = model.incidence.curl(&field);
        assert!((0..flux.len()).all(|f| flux[f] == 0.0 || (curl[f] - flux[f]).abs() < 1e-13));
    }
}

#[test]
fn a_pipe_carries_its_current_along_unless_it_is_closed() {
    let model =
        Model::new(voxels([5, 5, 2], Split::Mixed, |[x, y, _]| 1 + i32::from(x.abs_diff(2).max(y.abs_diff(2)) == 1)));
    assert!(model.error(&model.source(Coil::new(2, 8.0)), |_| [0.0, 0.0, 1.0]) < 0.01);
    let closed = model.source(Coil::new(2, 8.0).closed(true));
    assert!((model.current(&closed, 0, |p| p[0] == 2.0 && p[1] < 3.0) - 8.0).abs() < 1e-13);
}
