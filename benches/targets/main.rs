//! The targets for speed, memory and size, as a table of figures from one run: `make bench [FILTER=word]`.
//! The words choose among `SECTIONS`. The targets that involve Gmsh belong to `make bench-gmsh`.

mod bases;
mod coils;
#[path = "../common/mod.rs"]
mod common;
mod domains;
mod measure;

use common::{Cells, cycles, fluxes, host_lists, shapes, vector, zoo_file};
use hss::*;
use measure::Target::{self, AtLeast, AtMost};
use measure::{peak, print_ratio, print_row, seconds, timed};
use std::hint::black_box;

const SECTIONS: &[(&str, fn())] = &[
    ("algorithm", algorithm),
    ("one-cycle", one_cycle),
    ("memory", memory),
    ("growth", growth),
    ("lattice", lattice),
    ("extremes", extremes),
    ("repair", repair),
    ("reading", reading),
    ("shrinking", shrinking),
    ("bases-zoo", bases::zoo),
    ("bases-joins", bases::joins),
    ("bases-one-mesh", bases::one_mesh),
    ("bases-least", bases::least),
    ("bases-conductors", bases::conductors),
    ("bases-terminals", bases::terminals),
    ("bases-tenfold", bases::growth),
    ("domains", domains::kinds),
    ("coil-accuracy", coils::accuracy),
    ("coil-speed", coils::speed),
];

fn algorithm() {
    const SAMPLE: usize = 4;
    let tree = Cells::zoo("cube-480k").set_up();
    let cycles = cycles::scattered(tree.mesh(), 512);
    let paper = DualTree::new(&tree).unwrap();
    let (batch, surfaces) = timed(|| tree.surfaces(&cycles, &SolveOptions::new()).unwrap());
    let (sample, found) = timed(|| std::array::from_fn::<_, SAMPLE, _>(|i| paper.eliminate(&cycles[i]).unwrap()));
    assert!(found.iter().zip(surfaces.iter()).all(|(one, other)| vector(&one.surface) == vector(other)));
    let work = format!("512 large cycles: Algorithm 1 as written (from {SAMPLE} of them) over one batch");
    print_ratio(&work, [sample * (cycles.len() / SAMPLE) as f64, batch], "s", AtLeast(100.0));
}

fn one_cycle() {
    const CALLS: u32 = 20_000;
    let microseconds = ["shell-1850k", "shell-small"].map(|name| {
        let tree = Cells::zoo(name).set_up();
        let options = SolveOptions::new();
        let mut rims = tree.zero_faces().unwrap().into_iter().map(|face| cycles::rims(tree.mesh(), [face].into_iter()));
        let cycle = rims.find(|rim| tree.surfaces(rim, &options).unwrap().term_count() == 3).unwrap();
        seconds(|| (0..CALLS).for_each(|_| drop(black_box(tree.surfaces(&cycle, &options))))) * 1e6 / f64::from(CALLS)
    });
    print_ratio("One call for a surface of three faces: shell-1850k over shell-small", microseconds, "µs", AtMost(3.0));
}

fn memory() {
    let cells = Cells::zoo("shell-1850k");
    let (edges, faces) = host_lists(cells.set_up().mesh());
    let with_lists = MeshOptions::new().edges(&edges).faces(&faces);
    for (how, options, target) in
        [("", MeshOptions::new(), AtMost(200.0)), (", host's lists", with_lists, Target::None)]
    {
        let bytes = peak(|| cells.set_up_with(&options));
        let work = format!("Peak bytes per tetrahedron of mesh and tree, shell-1850k{how}");
        print_row(&work, bytes / cells.count() as f64, &format!("{:.0} MB", bytes / 1e6), target);
    }
}

/// Rows for the time and memory of the same work on `n` cells and on a tenth of them.
fn tenfold<R>(name: &str, n: usize, shape: fn(usize) -> Cells, work: impl Fn(&Cells) -> R, targets: [Target; 2]) {
    let sizes = [n, n / 10].map(shape);
    let name = format!("{name}: {} over {} cells", sizes[0].count(), sizes[1].count());
    print_ratio(&format!("{name}, time"), sizes.each_ref().map(|cells| seconds(|| work(cells))), "s", targets[0]);
    print_ratio(&format!("{name}, memory"), sizes.each_ref().map(|cells| peak(|| work(cells)) / 1e6), "MB", targets[1]);
}

fn growth() {
    tenfold("Mesh and tree of a shuffled grid", 5_000_000, shapes::grid, Cells::set_up, [AtMost(15.0), AtMost(11.0)]);
}

/// The support and the largest coefficient.
fn size<I: Copy>(chains: &Chains<I>) -> [f64; 2] {
    let largest = chains.iter().flatten().map(|term| term.coefficient.unsigned_abs()).max();
    [chains.term_count() as f64, largest.unwrap_or(0).into()]
}

fn cuts(cells: &Cells, level: Shrink) -> [f64; 2] {
    size(&cells.set_up().cuts(&BasisOptions::new().shrink(level)).unwrap())
}

fn thick_cuts(cells: &Cells, level: Shrink) -> [f64; 2] {
    size(&cells.set_up().thick_cuts(&BasisOptions::new().shrink(level)).unwrap())
}

type Basis = fn(&Cells, Shrink) -> [f64; 2];
const BASES: [(&str, Basis); 2] = [("cuts", cuts), ("thick cuts", thick_cuts)];

fn lattice() {
    let meshes = ["lattice", "trefoil-air"].map(Cells::zoo);
    for (name, basis) in BASES {
        let per_cell =
            |figure: &dyn Fn(&Cells) -> f64| meshes.each_ref().map(|cells| figure(cells) / cells.count() as f64);
        let work = format!("Cells to unshrunk {name}, per cell: lattice over trefoil-air");
        let time = per_cell(&|cells| 1e9 * seconds(|| basis(cells, Shrink::None)));
        print_ratio(&format!("{work}, time"), time, "ns", AtMost(5.0));
        let bytes = per_cell(&|cells| peak(|| basis(cells, Shrink::None)));
        print_ratio(&format!("{work}, memory"), bytes, "bytes", Target::None);
    }
}

fn boundary(mesh: &Mesh) -> Vec<Face> {
    mesh.boundary().unwrap().iter().flatten().map(|term| term.index).collect()
}

/// Fluxes with sources, and with two terminals. Flux through every wall would let each source out where it is.
fn insulated(mesh: &Mesh) -> Vec<f64> {
    let mut flux = fluxes(mesh, 1);
    let walls = boundary(mesh);
    flux.iter_mut().for_each(|x| *x += 1e-3 * *x * *x);
    walls[1..walls.len() - 1].iter().for_each(|face| flux[face.0 as usize] = 0.0);
    flux
}

fn all_services(cells: &Cells) {
    let tree = cells.set_up();
    let options = BasisOptions::new();
    let mesh = tree.mesh();
    let cuts = tree.cuts(&options).unwrap();
    let (edges, faces) = host_lists(mesh);
    cells.set_up_with(&MeshOptions::new().edges(&edges).faces(&faces));
    mesh.boundary().unwrap();
    for level in [Shrink::None, Shrink::Local] {
        tree.surfaces(&cycles::small(mesh, 16), &SolveOptions::new().shrink(level)).unwrap();
    }
    tree.surfaces(&tree.cut_boundaries(&options).unwrap(), &SolveOptions::new()).unwrap();
    tree.classes(&tree.loops(&options).unwrap(), &options).unwrap();
    black_box((tree.thick_cuts(&options).unwrap(), tree.thicken(&cuts).unwrap(), tree.jumps(&cuts).unwrap()));
    let mut flux = insulated(mesh);
    tree.repair_flux(&mut flux, &RepairOptions::new()).unwrap();
    tree.vector_potential(&flux, &PotentialOptions::new(), &mut vec![0.0; mesh.edge_count()]).unwrap();
}

fn extremes() {
    // The larger mesh no longer fits the caches. Quadratic work would show as 100.
    let linear = [AtMost(30.0), AtMost(13.0)];
    tenfold("All services, round one edge", 100_000, shapes::round_an_edge, all_services, linear);
    tenfold("All services, round one vertex", 100_000, shapes::round_a_vertex, all_services, linear);
    tenfold("All services, separate cells", 100_000, shapes::pieces, all_services, linear);
    tenfold("All services, separate rings", 100_000, shapes::rings, all_services, linear);
    tenfold("All services, a chain", 1_000_000, shapes::chain, all_services, linear);
}

fn repair() {
    let row = |name: &str, n: usize, shape: fn(usize) -> Cells, share_in_gamma: f64, field: fn(&Mesh) -> Vec<f64>| {
        let [large, small] = [n, n / 10].map(|n| {
            let mesh = shape(n).set_up().mesh().clone();
            let random = &mut common::Random(2);
            let mut gamma = boundary(&mesh);
            let given = field(&mesh);
            gamma.retain(|_| random.real() < share_in_gamma);
            let (time, (tree, flux)) = timed(|| {
                let tree = Tree::new(&mesh, &TreeOptions::new().gamma_faces(&gamma)).unwrap();
                let mut flux = given.clone();
                assert!(tree.repair_flux(&mut flux, &RepairOptions::new()).unwrap()[0] > 0.0);
                (tree, flux)
            });
            tree.vector_potential(&flux, &PotentialOptions::new(), &mut vec![0.0; mesh.edge_count()]).unwrap();
            (mesh.cell_count(), time)
        });
        let work = format!("Tree and repair, {name}: {} over {} cells", large.0, small.0);
        print_ratio(&work, [large.1, small.1], "s", AtMost(15.0));
    };
    row("an insulated wire", 500_000, shapes::chain, 0.0, insulated);
    row("an insulated box", 500_000, shapes::grid, 0.0, insulated);
    row("a pinched foam", 500_000, shapes::foam, 0.0, insulated);
    row("a box with a patchy Γ", 500_000, shapes::grid, 0.3, insulated);
    row("a pinched foam with a patchy Γ and open walls", 50_000, shapes::foam, 0.1, |mesh| fluxes(mesh, 1));
}

fn reading() {
    for name in ["shell-1850k", "lattice"] {
        let path = zoo_file(name);
        let cells = Cells::zoo(name);
        let read = seconds(|| MeshFile::read(&path, &[]).unwrap());
        let (own, tree) = timed(|| cells.set_up());
        let (edges, faces) = host_lists(tree.mesh());
        let hosts = seconds(|| cells.set_up_with(&MeshOptions::new().edges(&edges).faces(&faces)));
        print_ratio(&format!("Reading {name} over its mesh and tree"), [read, own], "s", AtMost(1.0));
        print_ratio(
            &format!("Mesh and tree of {name}: with the host's lists over without"),
            [hosts, own],
            "s",
            Target::None,
        );
    }
}

fn shrinking() {
    let row = |work: &str, value, time: f64, most| print_row(work, value, &format!("{time:.3} s"), AtMost(most));
    for (name, least) in [("trefoil-small", 267.0), ("trefoil-air", 3913.0)] {
        let cells = Cells::zoo(name);
        let (time, [exact, _]) = timed(|| cuts(&cells, Shrink::Exact));
        row(&format!("Faces in the exact cut of {name}"), exact, time, least);
        print_ratio("The default cut over that", [cuts(&cells, Shrink::Local)[0], exact], "faces", AtMost(1.1));
    }

    let cells = Cells::zoo("winding40-air");
    for ((name, basis), most) in BASES.into_iter().zip([2.0, 2.0]) {
        let (time, [_, largest]) = timed(|| basis(&cells, Shrink::Local));
        row(&format!("Largest coefficient in the default {name} of winding40-air"), largest, time, most);
    }
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word.as_str()));
    let names = Vec::from_iter(SECTIONS.iter().map(|section| section.0));
    assert!(names.iter().copied().any(wanted), "no section matches; there are {names:?}");
    measure::print_head();
    SECTIONS.iter().filter(|section| wanted(section.0)).for_each(|section| section.1());
}
