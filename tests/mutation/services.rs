//! Takes any mesh that the library accepted through all services. A call may refuse, but not with a fault of its
//! own, and what it gives must obey its law. The fuzzer shares this file.

use crate::common::{Incidence, Random, Vector, batch, dot, sum, vectors};
use hss::*;
use std::collections::BTreeMap;

/// The value, unless the call refused for a reason that can lie in its input.
#[track_caller]
pub fn allowed<T>(result: Result<T>) -> Option<T> {
    if let Err(error) = &result {
        assert!(!matches!(error.kind(), ErrorKind::Internal | ErrorKind::Memory | ErrorKind::Cancelled), "{error}");
    }
    result.ok()
}

/// What the laws need to know of a tree's domain.
struct Domain {
    incidence: Incidence,
    cells: Vec<Cell>,
    faces: Vec<u32>,
    gamma_edges: Vec<u32>,
    /// The edges of the boundary's faces.
    boundary_edges: Vec<u32>,
}

impl Domain {
    fn outside_gamma(&self, mut chain: Vector) -> Vector {
        chain.retain(|edge, _| !self.gamma_edges.contains(edge));
        chain
    }
}

/// `random` chooses the options and the inputs. `tags` are those that cells may have.
pub fn exercise(mesh: &Mesh, tags: [i32; 2], random: &mut Random) {
    let regions = &tags[..random.below(2)];
    let options =
        TreeOptions::new().threads(1).regions(regions).kind([TreeKind::Bfs1, TreeKind::Bfs2][random.below(2)]);
    let Some(plain) = allowed(Tree::new(mesh, &options)) else { return };
    let share = [0.0, 0.0, 0.1, 0.6][random.below(4)];
    let boundary = plain.boundary().unwrap();
    let gamma: Vec<Face> = boundary.iter().flatten().map(|term| term.index).filter(|_| random.real() < share).collect();
    let tree = Tree::new(mesh, &options.gamma_faces(&gamma)).unwrap();

    let all = (0..mesh.cell_count() as u32).map(Cell).collect();
    let cells: Vec<Cell> = regions.first().map_or(all, |&tag| mesh.group_cells(tag).unwrap());
    let faces = cells.iter().flat_map(|&cell| mesh.cell_faces(cell).unwrap()).map(|term| term.index.0).collect();
    let incidence = Incidence::new(mesh);
    let edges_of = |face: Face| incidence.d2[face.0 as usize].keys().copied();
    let gamma_edges = gamma.iter().flat_map(|&face| edges_of(face)).collect();
    let boundary_edges = boundary.iter().flatten().flat_map(|term| edges_of(term.index)).collect();
    let domain = Domain { incidence, cells, faces, gamma_edges, boundary_edges };
    let shrink = [Shrink::None, Shrink::Local, Shrink::Exact][random.below(3)];
    let weights = if random.below(4) == 0 { Weights::Area } else { Weights::Unit };
    surfaces(&tree, &domain, &SolveOptions::new().shrink(shrink).weights(weights), random);
    match tree.find_betti() {
        Ok(_) => {
            bases(&tree, &domain, &BasisOptions::new().shrink(shrink).weights(weights), &tags[1..]);
            potentials(&tree, &domain, random);
        }
        Err(refusal) => refusals(&tree, &refusal),
    }
}

/// A mesh that does not conform has defects to show, and every service gives the same reason.
fn refusals(tree: &Tree, refusal: &Error) {
    assert!(refusal.kind() == ErrorKind::Mesh && refusal.message().contains("does not conform"), "{refusal}");
    assert!(!tree.diagnose(None).unwrap().is_empty());
    let flux = vec![0.0; tree.mesh().face_count()];
    let mut circulation = vec![0.0; tree.mesh().edge_count()];
    assert_eq!(tree.vector_potential(&flux, &PotentialOptions::new(), &mut circulation).as_ref(), Err(refusal));
    assert_eq!(tree.thick_cuts(&BasisOptions::new()).as_ref().err(), Some(refusal));
}

fn surfaces(tree: &Tree, domain: &Domain, options: &SolveOptions, random: &mut Random) {
    let Domain { incidence, faces, .. } = domain;
    let mut chain = || sum((0..faces.len().min(5)).map(|k| (faces[random.below(faces.len())], k as i64 - 2)));
    let mut cycles: Vec<Vector> = (0..3).map(|_| incidence.rim(&chain())).collect();
    let large = [1, -1, i32::MAX, i32::MIN][random.below(4)];
    cycles.push(sum([(random.below(incidence.edges.len() + 1) as u32, large.into())]));
    for internal in [false, true] {
        let result = tree.surfaces_or_failures(&batch(&cycles), &options.clone().internal(internal));
        let Some((surfaces, failures)) = allowed(result) else { continue };
        for (i, (surface, cycle)) in vectors(&surfaces).iter().zip(&cycles).enumerate() {
            if let Some((_, kind)) = failures.iter().find(|failure| failure.0 == i) {
                assert!(surface.is_empty() && (i == 3 || internal), "a boundary has no surface: {kind:?}");
            } else {
                assert_eq!(domain.outside_gamma(incidence.rim(surface)), domain.outside_gamma(cycle.clone()));
            }
        }
    }
}

fn bases(tree: &Tree, domain: &Domain, options: &BasisOptions, conductors: &[i32]) {
    let loops = tree.loops(options).unwrap();
    let are_dual = |thick_cuts: Chains<Edge>| {
        assert_eq!([thick_cuts.len(), loops.len()], [tree.betti()[1]; 2]);
        let loops = vectors(&loops);
        for (i, thick_cut) in vectors(&thick_cuts).iter().enumerate() {
            assert!(domain.faces.iter().all(|&face| dot(&domain.incidence.d2[face as usize], thick_cut) == 0));
            assert!(loops.iter().enumerate().all(|(j, cycle)| dot(cycle, thick_cut) == i64::from(i == j)));
        }
    };
    are_dual(tree.thick_cuts(options).unwrap());
    are_dual(tree.thick_cuts(&options.clone().loops(&loops)).unwrap());
    assert_eq!(tree.surfaces_or_failures(&loops, &SolveOptions::new()).unwrap().1.len(), loops.len());
    let each_loop = Vec::from_iter((0..loops.len() as u32).map(|i| sum([(i, 1)])));
    assert_eq!(vectors(&tree.classes(&loops, options).unwrap()), each_loop);

    let rims = |cuts: &Chains<Face>| {
        let rims = Vec::from_iter(vectors(cuts).iter().map(|cut| domain.incidence.rim(cut)));
        assert!(rims.iter().flat_map(|rim| rim.keys()).all(|edge| domain.boundary_edges.contains(edge)));
        rims
    };
    if let Some(cuts) = allowed(tree.cuts(options)) {
        let own_rims = rims(&cuts);
        assert_eq!(cuts.len(), loops.len());
        assert!(allowed(tree.cut_boundaries(options)).is_none_or(|given| vectors(&given) == own_rims));
        let thick_cuts = allowed(tree.thicken(&cuts));
        if let Some((jumps, thick_cuts)) = allowed(tree.jumps(&cuts)).zip(thick_cuts.as_ref()) {
            check_jumps(tree.mesh(), domain, &jumps, thick_cuts);
        }
        thick_cuts.map(are_dual);
    }
    if let Some(cuts) = allowed(tree.cuts(&options.clone().unpaired(true))) {
        assert!(rims(&cuts).len() == cuts.len() && cuts.iter().all(|cut| !cut.is_empty()));
    }
    if let Some(basis) = allowed(tree.basis(&options.clone().conductors(conductors))) {
        let labelled = basis.labels().iter().flatten().count();
        assert_eq!(basis.directions()[0].kind == DirectionKind::NoLoop, labelled == 0);
        let own_loops = vectors(&basis.loops().unwrap());
        let thick_cuts = basis.thick_cuts().unwrap();
        let periods = |cut: &Vector| sum((0..).zip(own_loops.iter().map(|cycle| dot(cycle, cut))));
        assert_eq!(Vec::from_iter(vectors(&thick_cuts).iter().map(periods)), each_loop);
        allowed(basis.jumps()).inspect(|jumps| check_jumps(tree.mesh(), domain, jumps, &thick_cuts));
        allowed(basis.cuts()).as_ref().map(rims);
    }
}

/// In each cell, the differences of the jumps are the thick cut.
fn check_jumps(mesh: &Mesh, domain: &Domain, jumps: &[Vec<Jump>], thick_cuts: &Chains<Edge>) {
    for (jumps, thick_cut) in jumps.iter().zip(vectors(thick_cuts)) {
        let at: BTreeMap<_, _> = jumps.iter().map(|jump| ((jump.cell, jump.vertex), jump.value)).collect();
        for &cell in &domain.cells {
            for edge in mesh.cell_edges(cell).unwrap().map(|term| term.index) {
                let [tail, head] = mesh.edge(edge).unwrap().map(|vertex| at.get(&(cell, vertex)).copied().unwrap_or(0));
                assert_eq!(i64::from(head - tail), thick_cut.get(&edge.0).copied().unwrap_or(0));
            }
        }
    }
}

fn potentials(tree: &Tree, domain: &Domain, random: &mut Random) {
    let check = |flux: &[f64]| {
        let mut circulation = vec![f64::NAN; domain.incidence.edges.len()];
        tree.vector_potential(flux, &PotentialOptions::new(), &mut circulation).unwrap();
        let curl = domain.incidence.curl(&circulation);
        assert!(domain.faces.iter().all(|&face| (curl[face as usize] - flux[face as usize]).abs() < 1e-8));
        assert!(domain.gamma_edges.iter().all(|&edge| circulation[edge as usize] == 0.0));
    };
    let mut field: Vec<f64> = domain.incidence.edges.iter().map(|_| random.real()).collect();
    domain.gamma_edges.iter().for_each(|&edge| field[edge as usize] = 0.0);
    let exact = domain.incidence.curl(&field);
    check(&exact);

    // A repair gives a curl, and no curl that flows where it may lies nearer.
    let spoilt = Vec::from_iter(exact.iter().map(|x| x + random.real()));
    let mut repaired = spoilt.clone();
    if allowed(tree.repair_flux(&mut repaired, &RepairOptions::new())).is_some() {
        check(&repaired);
        let faces = std::collections::BTreeSet::from_iter(domain.faces.iter().map(|&face| face as usize));
        let distance = |flux: &[f64]| faces.iter().map(|&face| (flux[face] - spoilt[face]).powi(2)).sum::<f64>();
        assert!(distance(&repaired) <= distance(&exact) + 1e-9);
    }
}
