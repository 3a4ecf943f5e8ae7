//! Default bases: their time beside that of the mesh, their sizes, and how they grow.

use crate::common::{Cells, Random, host_lists, shapes};
use crate::measure::Target::{AtLeast, AtMost};
use crate::measure::{peak, print_ratio, print_row, seconds, timed};
use hss::*;

/// The meshes, and for their default cuts and thick cuts the most terms and the most time over that of the mesh alone.
const ZOO: [(&str, [[f64; 2]; 2]); 9] = [
    ("trefoil-air", [[4000.0, 4.5], [8550.0, 4.0]]),
    ("hopf-air", [[2480.0, 4.0], [5480.0, 3.5]]),
    ("borromean-air", [[3420.0, 4.0], [7700.0, 3.5]]),
    ("winding40-air", [[7600.0, 10.0], [17800.0, 6.0]]),
    ("knots27-air", [[8750.0, 6.0], [21200.0, 5.0]]),
    ("plate400", [[10200.0, 6.0], [29700.0, 5.0]]),
    ("plate400-air", [[3250.0, 6.0], [11900.0, 5.0]]),
    ("lattice", [[62500.0, 15.0], [196000.0, 11.0]]),
    ("shell-1850k", [[6150.0, 4.0], [13450.0, 3.5]]),
];

fn basis(cells: &Cells, threads: usize, parts: &[Part]) -> Basis {
    let tree = cells.set_up_with(&MeshOptions::new().threads(threads));
    tree.basis(&BasisOptions::new().parts(parts)).unwrap()
}

pub fn zoo() {
    for (name, [[faces, for_cuts], [edges, for_thick_cuts]]) in ZOO {
        let cells = Cells::zoo(name);
        let mesh = seconds(|| cells.mesh(&MeshOptions::new()));
        let (thin, cuts) = timed(|| basis(&cells, 0, &[Part::Cuts]).cuts().unwrap().term_count());
        let (thick, thick_cuts) = timed(|| basis(&cells, 0, &[Part::ThickCuts]).thick_cuts().unwrap().term_count());
        print_ratio(&format!("{name}: cells to cuts over the mesh alone"), [thin, mesh], "s", AtMost(for_cuts));
        print_row(&format!("{name}: faces of the cuts"), cuts as f64, "", AtMost(faces));
        print_ratio(
            &format!("{name}: cells to thick cuts over the mesh alone"),
            [thick, mesh],
            "s",
            AtMost(for_thick_cuts),
        );
        print_row(&format!("{name}: edges of the thick cuts"), thick_cuts as f64, "", AtMost(edges));
    }
}

/// A tree on a whole mesh does little but look for cells that are not joined, which it does once for each mesh.
pub fn joins() {
    for name in ["trefoil-air", "plate400", "plate400-air", "lattice"] {
        let cells = Cells::zoo(name);
        let mut fresh = Vec::from_iter((0..5).map(|_| cells.mesh(&MeshOptions::new())));
        let check = seconds(|| Tree::deferred(&fresh.pop().unwrap(), &TreeOptions::new()).unwrap());
        let all = seconds(|| basis(&cells, 0, &[Part::Cuts]).cuts().unwrap());
        print_ratio(&format!("{name}: the check of the boundary, over cells to cuts"), [check, all], "s", AtMost(0.05));
    }
}

pub fn one_mesh() {
    let cells = Cells::zoo("trefoil-air");
    let all = [Part::Cuts, Part::ThickCuts, Part::Loops];
    let times = [1, 2].map(|threads| seconds(|| basis(&cells, threads, &all)));
    print_ratio("trefoil-air: cells to a whole basis, on one thread over two", times, "s", AtLeast(1.2));
    let (mut edges, faces) = host_lists(&cells.mesh(&MeshOptions::new()));
    let mut faces = faces.as_chunks::<3>().0.to_vec();
    Random(1).shuffle(&mut edges);
    Random(2).shuffle(&mut faces);
    let options = [MeshOptions::new().edges(&edges).faces(faces.as_flattened()), MeshOptions::new()];
    let times = options.map(|options| seconds(|| cells.mesh(&options)));
    print_ratio("trefoil-air: the mesh with a host's shuffled lists over without", times, "s", AtMost(2.5));
}

pub fn least() {
    let meshes = [("a ring in a box", shapes::ring_in_a_box(1_500_000)), ("shell-1850k", Cells::zoo("shell-1850k"))];
    for (name, cells) in meshes {
        let tree = cells.set_up();
        let faces = [Shrink::Local, Shrink::Exact].map(|level| tree.cuts(&BasisOptions::new().shrink(level)).unwrap());
        let faces = faces.map(|cuts| cuts.term_count() as f64);
        print_ratio(&format!("Default cuts of {name} over the least"), faces, "faces", AtMost(1.05));
    }
}

pub fn conductors() {
    let is_ring = |x: usize, y: usize| (1..4).contains(&x) && (1..4).contains(&y) && [x, y] != [2, 2];
    let stack =
        shapes::tagged([5, 5, 1001], |[x, y, z]| if z % 2 == 1 && is_ring(x, y) { 2 + z as i32 / 2 } else { 1 });
    let number = |x: usize, y: usize| (2 + x / 4 + 40 * (y / 4)) as i32;
    let plane =
        shapes::tagged([161, 161, 3], |[x, y, z]| if z == 1 && is_ring(x % 4, y % 4) { number(x, y) } else { 1 });
    for (name, (cells, tags), n) in [("a stack of 500 rings", stack, 500), ("1,600 rings in a plane", plane, 1600)] {
        let mesh = cells.mesh(&MeshOptions::new().cell_tags(&tags));
        let rings = Vec::from_iter(2..2 + n);
        let air = || Tree::new(&mesh, &TreeOptions::new().regions(&[1])).unwrap();
        let times =
            [&rings[..], &[]].map(|tags| seconds(|| air().cuts(&BasisOptions::new().conductors(tags)).unwrap()));
        print_ratio(&format!("Labelled cuts of {name} over default ones"), times, "s", AtMost(2.0));
        let in_ring = |k: i32| match n {
            500 => [1.5, 2.5, f64::from(2 * k) + 1.5],
            _ => [f64::from(k % 40 * 4) + 1.5, f64::from(k / 40 * 4) + 2.5, 1.5],
        };
        let ports = Vec::from_iter((0..n).map(|k| Port::new(in_ring(k), [0.0, 1.0, 0.0])));
        let options = BasisOptions::new().conductors(&rings);
        let times = [&ports[..], &[]].map(|ports| seconds(|| air().basis(&options.clone().ports(ports)).unwrap()));
        print_ratio(&format!("A basis of {name} with a port on each, over none"), times, "s", AtMost(1.5));
    }
}

/// Small terminals on the floor of a slab.
pub fn terminals() {
    let per_term = [40, 20].map(|side| {
        let cells = shapes::tagged([4 * side, 4 * side, 4], |_| 1).0;
        let mesh = cells.mesh(&MeshOptions::new());
        let is_terminal =
            |v: Vertex| matches!(cells.xyz[v.0 as usize].map(|x| x as usize), [x, y, 0] if x % 4 < 2 && y % 4 < 2);
        let faces = (0..mesh.face_count() as u32).map(Face);
        let gamma: Vec<Face> = faces.filter(|&face| mesh.face(face).unwrap().all(is_terminal)).collect();
        let tree = || Tree::new(&mesh, &TreeOptions::new().gamma_faces(&gamma)).unwrap();
        let (time, thick_cuts) = timed(|| tree().thick_cuts(&BasisOptions::new()).unwrap());
        assert_eq!(thick_cuts.len(), side * side - 1);
        1e9 * time / (cells.count() + thick_cuts.term_count()) as f64
    });
    print_ratio("Thick cuts, per cell and term: 1,600 parts of Γ over 400", per_term, "ns", AtMost(1.5));
}

pub fn growth() {
    let sizes = [5_000_000, 500_000].map(shapes::ring_in_a_box);
    let cuts = |cells: &Cells| basis(cells, 0, &[Part::Cuts]).cuts().unwrap();
    let times = sizes.each_ref().map(|cells| seconds(|| cuts(cells)));
    let work = format!("Cells to cuts round a ring: {} over {} cells", sizes[0].count(), sizes[1].count());
    print_ratio(&work, times, "s", AtMost(13.0));
    let bytes = peak(|| cuts(&sizes[0]));
    print_row(
        "Their peak bytes per cell",
        bytes / sizes[0].count() as f64,
        &format!("{:.0} MB", bytes / 1e6),
        AtMost(160.0),
    );
}
