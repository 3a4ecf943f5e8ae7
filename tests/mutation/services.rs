//! Takes any mesh that the library accepted through all services. A call may refuse, but not with a fault of its
//! own, and what it gives must obey its law. The fuzzer shares this file.

use crate::common::{Incidence, Random, Vector, batch, dot, sum, vectors};
use hss::*;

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
    faces: Vec<u32>,
    gamma_edges: Vec<u32>,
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
    let (share, boundary) = ([0.0, 0.0, 0.1, 0.6][random.below(4)], plain.boundary().unwrap());
    let gamma: Vec<Face> = boundary.iter().flatten().map(|term| term.index).filter(|_| random.real() < share).collect();
    let tree = Tree::new(mesh, &options.gamma_faces(&gamma)).unwrap();

    let all = (0..mesh.cell_count() as u32).map(Cell).collect();
    let cells = regions.first().map_or(all, |&tag| mesh.group_cells(tag).unwrap());
    let faces = cells.iter().flat_map(|&cell| mesh.cell_faces(cell).unwrap()).map(|term| term.index.0).collect();
    let incidence = Incidence::new(mesh);
    let gamma_edges = gamma.iter().flat_map(|face| incidence.d2[face.0 as usize].keys().copied()).collect();
    let domain = Domain { incidence, faces, gamma_edges };
    let shrink = [Shrink::None, Shrink::Local, Shrink::Exact][random.below(3)];
    let weights = if random.below(4) == 0 { Weights::Area } else { Weights::Unit };
    surfaces(&tree, &domain, &SolveOptions::new().shrink(shrink).weights(weights), random);
    bases(&tree, &domain, &BasisOptions::new().shrink(shrink).weights(weights), &tags[1..]);
    potentials(&tree, &domain, random);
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
    tree.classes(&loops, options).unwrap();
    if let Some(cuts) = allowed(tree.cuts(options)) {
        allowed(tree.thicken(&cuts)).map(are_dual);
        allowed(tree.jumps(&cuts));
    }
    allowed(tree.cut_boundaries(options));
    allowed(tree.cuts(&options.clone().unpaired(true)));
    allowed(tree.conductor_cuts(&options.clone().conductors(conductors)));
}

fn potentials(tree: &Tree, domain: &Domain, random: &mut Random) {
    let mut circulation: Vec<f64> = domain.incidence.edges.iter().map(|_| random.real()).collect();
    domain.gamma_edges.iter().for_each(|&edge| circulation[edge as usize] = 0.0);
    let mut flux = domain.incidence.curl(&circulation);
    tree.vector_potential(&flux, &PotentialOptions::new(), &mut circulation).unwrap();
    let curl = domain.incidence.curl(&circulation);
    assert!(domain.faces.iter().all(|&face| (curl[face as usize] - flux[face as usize]).abs() < 1e-8));
    flux.iter_mut().for_each(|x| *x += random.real());
    if allowed(tree.repair_flux(&mut flux, &RepairOptions::new())).is_some() {
        allowed(tree.vector_potential(&flux, &PotentialOptions::new(), &mut circulation));
    }
}
