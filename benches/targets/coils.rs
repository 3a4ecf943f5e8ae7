//! The accuracy and the speed of coils, on the meshes of `zoo/coils.py`.

use crate::common::{self, source};
use crate::measure::Target::AtMost;
use crate::measure::{print_ratio, print_row, seconds};
use hss::{Cell, Coil, CoilOptions, Mesh, MeshOptions, Tree, TreeOptions};
use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

const COIL: i32 = 2;

fn read(name: &str) -> Mesh {
    Mesh::read(common::zoo_file(&format!("coil-{name}")), &[]).unwrap()
}

/// The centre and the volume of each tetrahedron, and its density of current for one ampere.
fn densities(mesh: &Mesh, massive: bool) -> Vec<([f64; 3], f64, [f64; 3])> {
    let mut curls = vec![[0.0; 3]; mesh.cell_count()];
    mesh.cell_fields(&source(mesh, Coil::new(COIL, 1.0).massive(massive)), None, Some(&mut curls)).unwrap();
    let in_cell = |(cell, curl)| {
        let corners = mesh.cell(Cell(cell)).unwrap().map(|v| mesh.coordinates().unwrap()[v.0 as usize]);
        let corners: [[f64; 3]; 4] = Vec::from_iter(corners).try_into().unwrap();
        ([0, 1, 2].map(|k| corners.iter().map(|p| p[k] / 4.0).sum()), common::volume(corners).abs() / 6.0, curl)
    };
    (0..).zip(curls).map(in_cell).collect()
}

fn square(vector: [f64; 3]) -> f64 {
    vector.iter().map(|x| x * x).sum()
}

/// The current runs round a square of the half side `straight`, and is uniform over a section of the given area.
fn stranded(name: &str, straight: f64, area: f64, most: f64) {
    let cells = densities(&read(name), false);
    let miss = |&(centre, _, density): &([f64; 3], f64, [f64; 3])| {
        let [x, y] = [0, 1].map(|k| centre[k] - centre[k].clamp(-straight, straight));
        let exact = [-y / x.hypot(y), x / x.hypot(y), 0.0];
        square([0, 1, 2].map(|k| density[k] * area - exact[k]))
    };
    let error = (cells.iter().map(miss).sum::<f64>() / cells.len() as f64).sqrt();
    let work = format!("Stranded {name}: rms error of J at the cells' centres, %");
    print_row(&work, 100.0 * error, &format!("{} cells", cells.len()), AtMost(most));
}

fn massive(name: &str, resistance: f64) {
    let cells = densities(&read(name), true);
    let loss: f64 = cells.iter().map(|&(_, volume, density)| volume * square(density)).sum();
    let work = format!("Massive {name}: error of the resistance, %");
    print_row(&work, 100.0 * (loss / resistance - 1.0).abs(), &format!("{} cells", cells.len()), AtMost(1.0));
}

/// A ring with the radii 1 and 2 and the height 1, whose lower half conducts 50 times as well as the upper.
fn two_materials() {
    const SIZE: [usize; 3] = [10, 168, 10];
    let (mut ring, tags) = common::shapes::tagged(SIZE, |[_, _, z]| 2 + i32::from(2 * z >= SIZE[2]));
    let number: HashMap<_, _> = ring.xyz.iter().map(|point| point.map(|x| x as usize)).zip(0..).collect();
    for corner in &mut ring.corners {
        let [x, y, z] = ring.xyz[*corner as usize].map(|x| x as usize);
        *corner = number[&[x, y % SIZE[1], z]];
    }
    for point in &mut ring.xyz {
        let [radius, turn, z] = [0, 1, 2].map(|k| point[k] / SIZE[k] as f64);
        *point = [(1.0 + radius) * (TAU * turn).cos(), (1.0 + radius) * (TAU * turn).sin(), z];
    }
    let mesh = ring.mesh(&MeshOptions::new().cell_tags(&tags));
    let tree = Tree::new(&mesh, &TreeOptions::new()).unwrap();
    let options = CoilOptions::new().joined(&[[3, 2]]).conductivities(&[(2, 50.0), (3, 1.0)]);
    let coil = Coil::new(2, 1.0).massive(true);
    let found = tree.source_with_resistances(&[coil], &options, &mut vec![0.0; mesh.edge_count()], None).unwrap();
    let error = found[0].resistance * 25.5 * 2f64.ln() / TAU - 1.0;
    let work = "Massive ring of two materials: error of the resistance, %";
    print_row(work, 100.0 * error.abs(), &format!("{} cells", tags.len()), AtMost(0.5));
}

pub fn speed() {
    let file = read("trefoil");
    let xyz = file.coordinates().unwrap();
    let corners = file.file().unwrap().corners();
    let mut tags = vec![1; file.cell_count()];
    let coil = file.group_cells(COIL).unwrap();
    coil.iter().for_each(|cell| tags[cell.0 as usize] = COIL);
    for threads in [1, 2] {
        let mesh =
            || Mesh::new(xyz.len(), Some(xyz), corners, &MeshOptions::new().cell_tags(&tags).threads(threads)).unwrap();
        for (kind, massive) in [("stranded", false), ("massive", true)] {
            let times = [seconds(|| source(&mesh(), Coil::new(COIL, 1.0).massive(massive))), seconds(mesh)];
            let cells = format!("{} of {} cells", coil.len(), tags.len());
            let work = format!("Cells to T of a {kind} trefoil ({cells}) over the mesh alone, threads: {threads}");
            print_ratio(&work, times, "s", AtMost(4.0));
        }
    }
}

pub fn accuracy() {
    stranded("ring", 0.0, 1.0, 2.0);
    stranded("torus", 0.0, PI * 0.09, 2.0);
    stranded("racetrack", 50.0, 2500.0, 5.0);
    massive("ring", TAU / 2f64.ln());
    two_materials();
    massive("torus", 1.0 / (1.0 - 0.91f64.sqrt()));
}
