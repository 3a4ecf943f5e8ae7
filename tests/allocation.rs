//! Each allocation of each service fails in turn. The call must say so, and the handles must work afterwards.
//!
//! Each failure is tried in a child process, so that an abort is seen too. The input is good, since a call that is
//! refused formats its message, and Rust aborts if it cannot.
#![cfg(unix)]
#![allow(unsafe_code)]

mod common;

use common::ranks::{COMMUNICATING, on_ranks};
use common::voxels::{Arrays, Split, voxels};
use common::{Incidence, Random, batch};
use hss::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::fmt::Debug;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// How many allocations succeed before one fails; negative if none is to.
static SUCCESSES: AtomicIsize = AtomicIsize::new(-1);
/// The size of the allocation that failed, in memory that a child shares with its parent.
static FAILED: std::sync::OnceLock<&AtomicIsize> = std::sync::OnceLock::new();

thread_local! {
    /// As `SUCCESSES`, for a thread that stands in for a rank.
    static ON_THIS_RANK: std::cell::Cell<isize> = const { std::cell::Cell::new(-1) };
}

struct Failing;

// SAFETY: every block comes from the system's allocator and goes back to it.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !COMMUNICATING.get() && ON_THIS_RANK.replace(ON_THIS_RANK.get() - 1) == 0 {
            return std::ptr::null_mut();
        }
        if SUCCESSES.fetch_sub(1, Relaxed) == 0 {
            FAILED.wait().store(layout.size() as isize, Relaxed);
            return std::ptr::null_mut();
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Failing = Failing;

fn failed() -> &'static AtomicIsize {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let sharing = libc::MAP_SHARED | libc::MAP_ANONYMOUS;
    FAILED.get_or_init(|| {
        // SAFETY: a new mapping is zeroed and aligned, and this one is never unmapped.
        let page = unsafe { libc::mmap(std::ptr::null_mut(), 8, access, sharing, -1, 0) };
        assert_ne!(page, libc::MAP_FAILED);
        unsafe { &*page.cast() }
    })
}

/// Runs `work` in a copy of this process, and gives its exit code, or `None` if it aborted.
fn in_child(work: impl FnOnce() -> i32) -> Option<i32> {
    // SAFETY: this file has one test, so no other thread holds a lock.
    unsafe {
        let child = libc::fork();
        let mut status = 0;
        assert!(child >= 0);
        if child == 0 {
            libc::close(libc::STDERR_FILENO);
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            libc::_exit(std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or(PANICKED));
        }
        assert_eq!(libc::waitpid(child, &raw mut status, 0), child);
        assert!(libc::WIFEXITED(status) || libc::WTERMSIG(status) == libc::SIGABRT);
        libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status))
    }
}

const WRONG_DURING: i32 = 1;
const WRONG_AFTER: i32 = 2;
const PANICKED: i32 = 3;

/// Fails each allocation of a call on a fresh handle. `seen` makes a result comparable.
fn each_allocation<H, R, S: PartialEq + Debug>(
    name: &str,
    fresh: impl Fn() -> H,
    call: impl Fn(&H) -> Result<R>,
    seen: impl Fn(R) -> S,
) {
    let expected = call(&fresh()).map(&seen).unwrap();
    let handle = fresh();
    let mut aborts = Vec::new();
    for successes in 0.. {
        failed().store(0, Relaxed);
        let outcome = in_child(|| {
            SUCCESSES.store(successes, Relaxed);
            let result = call(&handle);
            SUCCESSES.store(-1, Relaxed);
            // A call may do without a block that it wanted only as a cache.
            if !result.map_or_else(|error| error.kind() == ErrorKind::Memory, |result| seen(result) == expected) {
                return WRONG_DURING;
            }
            if call(&handle).is_ok_and(|result| seen(result) == expected) { 0 } else { WRONG_AFTER }
        });
        let size = failed().load(Relaxed) as usize;
        match outcome {
            None => aborts.push((successes, size)),
            Some(code) => assert_eq!(code, 0, "{name}: allocation {successes}, of {size} bytes"),
        }
        if size == 0 {
            assert!(successes > 0 && outcome.is_some(), "{name} has no allocation to fail");
            break;
        }
    }
    assert!(aborts.is_empty(), "{name} aborts at {aborts:?}");
}

/// Air with the tag 1 round a ring with the tag 2, and a shaft through the box.
fn model(split: Split) -> Arrays {
    voxels([7, 5, 3], split, |[x, y, z]| match (x, y) {
        (5, 2) => 0,
        (2, 2) => 1,
        (1..=3, 1..=3) if z == 1 => 2,
        _ => 1,
    })
}

fn meshes(arrays: &Arrays) {
    let lists = |mesh: Mesh| {
        let Incidence { edges, faces, .. } = Incidence::new(&mesh);
        (edges, faces)
    };
    let (edges, faces) = lists(arrays.host_mesh(&mut Random(1)));
    let faces: Vec<u32> = faces.iter().flat_map(|face| face.iter().copied().chain([u32::MAX]).take(4)).collect();
    let (shapes, tags): (Vec<_>, Vec<_>) = arrays.cells.iter().map(|cell| (cell.0, cell.2)).unzip();
    let options = MeshOptions::new().threads(1).shapes(&shapes).cell_tags(&tags);
    let options = options.edges(&edges).faces(&faces).face_width(4);
    let cells = arrays.flat();
    let new = |(): &()| Mesh::new(arrays.xyz.len(), Some(&arrays.xyz), &cells, &options);
    each_allocation("Mesh::new", || (), new, lists);

    let path: Vec<_> = arrays.route(&[[0; 3], [7, 5, 3], [0; 3]]).into_iter().map(Vertex).collect();
    let fresh = || arrays.mesh();
    each_allocation("boundary", fresh, Mesh::boundary, |all| all);
    each_allocation("cycle", fresh, |mesh| mesh.cycle(&path), |all| all);
    each_allocation("group_cells", fresh, |mesh| mesh.group_cells(2), |all| all);
    each_allocation("cell_faces", fresh, |mesh| Ok(mesh.cell_faces(Cell(9))?.next()), |first| first);
}

fn files() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/msh/41-binary.msh");
    let options = MeshOptions::new().threads(1);
    let read = |(): &()| Mesh::from_file(MeshFile::read(path, &[])?, &options);
    each_allocation("Mesh::from_file", || (), read, |mesh| mesh.boundary());
    let with_gamma = |mesh: &Mesh| Tree::new(mesh, &TreeOptions::new().regions(&[2]).gamma_groups(&[4]));
    each_allocation("Tree::new", || read(&()).unwrap(), with_gamma, |tree| tree.betti());
}

fn services(arrays: &Arrays, threads: usize) {
    let mesh = arrays.mesh();
    let incidence = Incidence::new(&mesh);
    let options = TreeOptions::new().regions(&[1]).threads(threads);
    let fresh = || Tree::new(&arrays.mesh(), &options).unwrap();
    macro_rules! check {
        ($method:ident $(, $argument:expr)*) => {
            each_allocation(stringify!($method), fresh, |tree| tree.$method($($argument),*), |all| all)
        };
    }
    let floor: Vec<Face> = mesh.boundary().unwrap()[0][..9].iter().map(|term| term.index).collect();
    for options in [options.clone(), options.clone().kind(TreeKind::Bfs1).gamma_faces(&floor)] {
        let new = |mesh: &Mesh| Tree::new(mesh, &options);
        each_allocation("Tree::new", || arrays.mesh(), new, |tree| (tree.betti(), tree.zero_faces()));
    }
    check!(zero_faces);
    check!(gauge_edges);
    check!(boundary);

    let cycle = |corners: &[[usize; 3]]| incidence.path(&arrays.route(corners));
    let square = cycle(&[[0; 3], [4, 4, 0], [0; 3]]);
    let round = cycle(&[[2, 2, 0], [2, 2, 3], [0, 2, 3], [0, 2, 0], [2, 2, 0]]);
    let cycles = batch([&square; 2]);
    let loops = batch([&round]);
    let mixed = batch([&square, &round]);
    let plain = SolveOptions::new();
    check!(surfaces, &cycles, &plain);
    check!(surfaces, &cycles, &plain.clone().replay_path(ReplayPath::Lanes(LaneSet::Portable)));
    check!(surfaces, &cycles, &plain.clone().shrink(Shrink::Exact).weights(Weights::Area));
    check!(surfaces_or_failures, &mixed, &plain);

    let default = BasisOptions::new();
    let cuts = fresh().cuts(&default).unwrap();
    check!(cuts, &default.clone().shrink(Shrink::Exact));
    check!(loops, &default);
    if threads == 1 {
        let quick = default.clone().shrink(Shrink::None);
        check!(cuts, &default.clone().unpaired(true));
        check!(thick_cuts, &default.clone().shrink(Shrink::Exact).loops(&loops));
        check!(conductor_cuts, &quick.clone().conductors(&[2]));
        check!(cut_boundaries, &quick);
        check!(classes, &mixed, &quick);
        let bounded = default.clone().conductors(&[2]).largest_coefficient(hss::Bound::Least);
        let parts = |tree: &Tree| {
            let basis = tree.basis(&bounded)?;
            Ok((basis.jumps()?, basis.cut_bottlenecks()?, basis.directions()[0]))
        };
        each_allocation("basis", fresh, parts, |all| all);
        check!(thicken, &cuts);
        check!(jumps, &cuts);
    }

    let mut random = Random(2);
    let flux = incidence.curl(&(0..mesh.edge_count()).map(|_| random.real()).collect::<Vec<_>>()).repeat(5);
    let room = || (fresh(), std::cell::RefCell::new(vec![0.0; flux.len().max(5 * mesh.edge_count())]));
    let sum = |values: &[f64]| values.iter().fold(0, |sum: u64, x| sum.rotate_left(5) ^ x.to_bits());
    let prescribed = PotentialOptions::new().loops(&loops).circulations(&[1.0; 5]);
    let potential = |(tree, out): &(Tree, std::cell::RefCell<Vec<f64>>)| {
        let out = &mut out.borrow_mut()[..5 * mesh.edge_count()];
        tree.vector_potential(&flux, &prescribed, out).map(|()| sum(out))
    };
    each_allocation("vector_potential", room, potential, |sum| sum);
    let repair = |(tree, out): &(Tree, std::cell::RefCell<Vec<f64>>)| {
        let out = &mut out.borrow_mut()[..2 * mesh.face_count()];
        out.iter_mut().zip(&flux).for_each(|(out, x)| *out = x * x);
        tree.repair_flux(out, &RepairOptions::new()).map(|changes| (changes, sum(out)))
    };
    each_allocation("repair_flux", room, repair, |all| all);
    let density = |(tree, out): &(Tree, std::cell::RefCell<Vec<f64>>)| {
        let out = &mut out.borrow_mut()[..mesh.edge_count()];
        let density = Density::Function(&|_, [x, y, _]| [1.0, x * y, 0.0]);
        tree.source_from_density(density, &DensityOptions::new(), out, None).map(|change| (change, sum(out)))
    };
    each_allocation("source_from_density", room, density, |all| all);
    let wall = |(tree, out): &(Tree, std::cell::RefCell<Vec<f64>>)| {
        let out = &mut out.borrow_mut()[..mesh.edge_count()];
        let basis = tree.basis(&BasisOptions::new().parts(&[]))?;
        tree.potential_from_wall(&basis, &flux[..mesh.face_count()], &[1.0, 2.0], &PotentialOptions::new(), out)?;
        Ok((tree.full_gauge()?, sum(out)))
    };
    each_allocation("potential_from_wall", room, wall, |all| all);
    let coils = |(tree, out): &(Tree, std::cell::RefCell<Vec<f64>>)| {
        let (field, cells) =
            &mut std::cell::RefMut::map_split(out.borrow_mut(), |out| out.split_at_mut(mesh.edge_count()));
        let found = tree.source_from_coils(&[hss::Coil::new(2, 1.0)], &hss::CoilOptions::new(), field, None)?;
        tree.mesh().cell_fields(field, Some(&mut cells.as_chunks_mut().0[..mesh.cell_count()]), None)?;
        Ok((found[0], sum(field), sum(cells)))
    };
    let whole = || (Tree::new(&arrays.mesh(), &TreeOptions::new().threads(threads)).unwrap(), room().1);
    each_allocation("source_from_coils", whole, coils, |all| all);

    // A ring of two tags, with a port.
    let tag =
        |[x, y, z]: [usize; 3]| if z == 1 && x.abs_diff(2).max(y.abs_diff(2)) == 1 { 2 + x as i32 / 2 } else { 1 };
    let ring = voxels([5, 5, 3], Split::Hexahedra, tag);
    let with_ports = |mesh: &Mesh| {
        let ports = [hss::Port::new([1.5, 2.5, 1.5], [0.0, 1.0, 0.0])];
        let options = hss::CoilOptions::new().joined(&[[3, 2]]).ports(&ports).conductivities(&[(2, 1.0), (3, 2.0)]);
        let mut field = [0.0; 400];
        let field = &mut field[..mesh.edge_count()];
        let whole = Tree::new(mesh, &TreeOptions::new())?;
        let found = whole.source_with_resistances(&[hss::Coil::new(2, 1.0)], &options, field, None)?;
        field.fill(0.0);
        whole.nodal_potential(field, None, &mut [0.0; 144])?;
        let air = Tree::new(mesh, &TreeOptions::new().regions(&[1]))?;
        let basis = air.basis(&BasisOptions::new().conductors(&[2]).joined(&[[3, 2]]).ports(&ports))?;
        Ok((found[0].resistance, basis.thick_cuts()?))
    };
    each_allocation("ports", || ring.mesh(), with_ports, |all| all);

    // A bar beside a tape, and then between antiperiodic sides.
    let bar = voxels([3, 3, 1], Split::Hexahedra, |[x, y, _]| 1 + i32::from([x, y] == [1, 1]));
    let sides = Vec::from_iter((0..8).map(|k| [0, 3].map(|x| hss::Vertex(bar.at([x, k % 4, k / 4])))));
    let tape = [[1, 1, 0], [2, 1, 0], [2, 1, 1], [1, 1, 1]].map(|at| hss::Vertex(bar.at(at)));
    let sheet_and_signs = |mesh: &Mesh| {
        let mut field = [0.0; 100];
        let tape = [mesh.find_face(&tape)?.index];
        let opened = Tree::new(mesh, &TreeOptions::new().sheet_faces(&tape).sheet_tags(&[7]))?;
        let none = hss::CoilOptions::new();
        opened.source_from_coils(&[hss::Coil::new(7, 1.0)], &none, &mut field[..opened.mesh().edge_count()], None)?;
        let odd = TreeOptions::new().periodic_pairs(&sides).periodic_signs(&[-1]);
        Tree::new(mesh, &odd)?.source_from_coils(
            &[hss::Coil::new(2, 1.0)],
            &none,
            &mut field[..mesh.edge_count()],
            None,
        )?;
        Ok((sum(&field), Tree::new(mesh, &odd.regions(&[1]))?.full_gauge()?))
    };
    each_allocation("a sheet as a coil, and antiperiodic sides", || bar.mesh(), sheet_and_signs, |all| all);

    // A bar through a periodic slab, beside a hole and a second piece that is not joined to it.
    let mut arrays =
        voxels([5, 2, 3], Split::Hexahedra, |[x, y, z]| [1, 1 + i32::from(y == 0), 1, i32::from(z != 1), 1][x]);
    let lids = (0..18).map(|k| [0, 3].map(|z| hss::Vertex(arrays.at([k % 6, k / 6, z]))));
    let pairs: Vec<_> = lids.collect();
    let first = arrays.xyz.len() as u32;
    arrays.xyz.extend([[0.0, 0.0, 1.0], [-1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [0.0, 0.0, 2.0]]);
    arrays.cells.push((hss::Shape::Tetrahedron, (first..first + 4).collect(), 1));
    let outside = |mesh: &Mesh| {
        let tree = Tree::new(mesh, &TreeOptions::new().periodic_pairs(&pairs))?;
        let mut field = [0.0; 400];
        let mut flux = [0.0; 400];
        let flux = &mut flux[..mesh.face_count()];
        let coil = hss::Coil::new(2, 1.0).closed(true);
        tree.source_from_coils(&[coil], &hss::CoilOptions::new(), &mut field[..mesh.edge_count()], Some(flux))?;
        flux.fill(1.0);
        Ok((sum(&field), tree.free_fields(flux, &PotentialOptions::new())?))
    };
    each_allocation("currents outside", || arrays.mesh(), outside, |all| all);
}

/// Each kind of domain, from the tree to its basis.
fn domains() {
    let arrays = voxels([3, 3, 3], Split::Hexahedra, |[x, y, _]| 1 + i32::from([x, y] == [1, 1]));
    let mesh = arrays.mesh();
    let xyz = &arrays.xyz;
    let faces_at = |axis: usize, at: f64| -> Vec<Face> {
        let faces = (0..mesh.face_count() as u32).map(Face);
        let is_there = |p: [f64; 3]| p[axis] == at && p[1] <= 2.0 && (axis == 2 || (1.0..=2.0).contains(&p[1]));
        faces.filter(|&face| mesh.face(face).unwrap().all(|v| is_there(xyz[v.0 as usize]))).collect()
    };
    let below = |p: [f64; 3]| Vertex(xyz.iter().position(|&q| q == [p[0], p[1], 0.0]).unwrap() as u32);
    let pairs: Vec<_> = (0..).zip(xyz).filter(|at| at.1[2] == 3.0).map(|(v, &p)| [Vertex(v), below(p)]).collect();
    let film = faces_at(0, 1.0);
    let across = faces_at(2, 1.0);
    let whole = TreeOptions::new().threads(1);
    let air = whole.clone().regions(&[1]);
    let tags = vec![3; film.len()];
    let kinds = [
        ("a sheet", whole.clone().sheet_faces(&film).sheet_tags(&tags), 3),
        ("a film in gamma", air.clone().gamma_faces(&film), 2),
        ("insulation", air.clone().region_faces(&across), 2),
        ("periodic faces", air.periodic_pairs(&pairs), 2),
    ];
    let quick = BasisOptions::new().shrink(Shrink::None).parts(&[]);
    for (name, options, conductor) in kinds {
        let parts = |mesh: &Mesh| {
            let basis = Tree::new(mesh, &options)?.basis(&quick.clone().conductors(&[conductor]))?;
            Ok((basis.thick_cuts()?, basis.tubes()?, basis.closed_surfaces()?))
        };
        each_allocation(name, || arrays.mesh(), parts, |all| all);
    }
    let ring = [0, 1, 4, 3, 1, 2, 5, 4, 2, 0, 3, 5];
    let options = MeshOptions::new().threads(1).shape(Shape::Quadrilateral);
    each_allocation("Mesh::new", || (), |()| Mesh::new(6, None, &ring, &options), |mesh| mesh.edge_count());
    let flat = || Mesh::new(6, None, &ring, &options).unwrap();
    each_allocation("cut_paths", flat, |mesh| Tree::new(mesh, &whole)?.basis(&quick)?.cut_paths(), |all| all);
}

/// An allocation fails on one of two ranks, somewhere in a run of all services. Both must then say so in the same call.
/// `HSS_TEST_SEEDS` asks for more than 108 places.
fn ranks() {
    let arrays =
        voxels([5, 5, 3], Split::Hexahedra, |[x, y, z]| 1 + i32::from(z == 1 && x.abs_diff(2).max(y.abs_diff(2)) == 1));
    let run = |victim: usize, successes: isize| {
        on_ranks(2, |thread| {
            let is_own =
                |cell: &&(Shape, Vec<u32>, i32)| (arrays.xyz[cell.1[0] as usize][0] < 2.0) == (thread.rank() == 0);
            let own = Arrays { xyz: arrays.xyz.clone(), cells: arrays.cells.iter().filter(is_own).cloned().collect() };
            let cells = own.flat();
            let tags = Vec::from_iter(own.cells.iter().map(|cell| cell.2));
            let local = own.mesh();
            let global = Vec::from_iter(0..own.xyz.len() as i64);
            let mut field = vec![0.0; local.edge_count()];
            let cycles = batch([&Incidence::new(&local).cycle(&own.cells[0].1[..4])]);
            let is_victim = thread.rank() == victim;
            let communicator = Box::new(thread);
            let mut calls = 0;
            ON_THIS_RANK.set(if is_victim { successes } else { -1 });
            let all = || {
                let options = MeshOptions::new().shape(Shape::Hexahedron).cell_tags(&tags);
                let mesh = DistributedMesh::new(communicator, &global, Some(&own.xyz), &cells, &[], &options)?;
                let air = DistributedTree::new(&mesh, &TreeOptions::new().regions(&[1])).inspect(|_| calls += 1)?;
                let basis = air.basis(&BasisOptions::new().conductors(&[2])).inspect(|_| calls += 1)?;
                basis.cuts().and_then(|_| basis.jumps()).inspect(|_| calls += 1)?;
                air.surfaces(&cycles, &SolveOptions::new()).inspect(|_| calls += 1)?;
                let tree = DistributedTree::new(&mesh, &TreeOptions::new())?;
                tree.source_from_coils(&[Coil::new(2, 1.0)], &CoilOptions::new(), &mut field, None)?;
                let density = Density::Function(&|_, [x, y, _]| [2.5 - y, x - 2.5, 0.0]);
                tree.source_from_density(
                    density,
                    &DensityOptions::new().regions(&[2]).largest_change(1.0),
                    &mut field,
                    None,
                )
            };
            let outcome = { all }();
            (ON_THIS_RANK.replace(-1), (outcome, calls))
        })
    };
    let places = std::env::var("HSS_TEST_SEEDS").map_or(108, |n| n.parse().unwrap());
    for victim in 0..2 {
        let (left, (outcome, _)) = run(victim, isize::MAX).remove(victim);
        outcome.unwrap();
        for successes in (0..isize::MAX - left).step_by(1 + 2 * (isize::MAX - left) as usize / places) {
            let [(_, one), (_, other)] = &run(victim, successes)[..] else { unreachable!() };
            assert_eq!(one, other, "allocation {successes} of rank {victim}");
            assert!(one.0.as_ref().is_err_and(|error| error.kind() == ErrorKind::Memory), "{successes}: {one:?}");
        }
    }
}

#[test]
fn each_allocation_may_fail() {
    ranks();
    files();
    domains();
    for (split, threads) in [(Split::Tetrahedra, 1), (Split::Mixed, 2)] {
        meshes(&model(split));
        services(&model(split), threads);
    }
}
