//! The closed surfaces of a domain, where a surface that ends on Γ counts as closed.
//!
//! Fluxes have a potential exactly if they vanish on Γ and sum to zero over each such surface. The cells and the
//! *walls*, which are the closed parts of the boundary outside Γ, become the nodes of a network. In most domains every
//! closed surface is a sum of theirs.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::GROUND;
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Marks, Sets};
use crate::algebra::sparse::{self, Sparse};
use crate::domain::Domain;
use crate::geometry::{Point, cross, difference, dot, length};
use crate::mesh::Complex;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::skeleton::{Hierarchy, Skeleton};

pub(super) struct ClosedSurfaces {
    /// The boundary outside Γ in its smallest closed parts, pointing out. Cavities that touch have a wall each.
    pub walls: Rows<Signed>,
    /// The further closed surfaces that are needed to span all of them, such as a section of a ring whose boundary is
    /// all Γ.
    pub others: Vec<Sparse>,
    /// For each edge outside Γ, the faces round it, which are the curl of a unit circulation on it. This is empty
    /// unless there are many `others`.
    pub curls: Vec<Sparse>,
    /// The nodes behind and before each face: first the walls, then the cells. A face that can have no flux,
    /// as on Γ, has the ground beside it. A loose face has one last node on both sides.
    pub sides: Vec<[u32; 2]>,
    nodes: usize,
}

impl ClosedSurfaces {
    /// `b2` is the domain's second Betti number.
    pub fn new(domain: &Domain, b2: usize, run: &Run) -> Result<Self> {
        let complex = domain.complex();
        let walls = walls(domain)?;
        let node = |cell: u32| cell.saturating_add(walls.len() as u32);
        let mut sides = memory::collect(complex.face_cells.iter().map(|cells| cells.map(node)))?;
        for (wall, faces) in (0..).zip(walls.iter()) {
            faces.iter().for_each(|face| sides[face.index()][usize::from(!face.negative())] = wall);
        }
        let nodes = walls.len() + complex.n_cells() + 1;
        let mut others = Vec::new();
        let mut curls = Vec::new();
        let loose = complex.loose_faces().filter(|&face| !domain.gamma.faces.has(face));
        loose.for_each(|face| sides[face as usize] = [nodes as u32 - 1; 2]);
        if b2 > 0 && independent_walls(walls.len(), nodes, &sides)? < b2 {
            // A face whose rim lies on Γ is a closed surface by itself. Such faces are left out of the hierarchy and
            // added to `others` directly, so that it has far fewer surfaces to find.
            let ignored = &domain.gamma.edges;
            let sealed = |face: &u32| complex.face_edges.row(*face).iter().all(|edge| ignored.has(edge.id()));
            let inner = (0..complex.n_faces() as u32).filter(|&face| !complex.is_boundary(face));
            let sealed = memory::collect(inner.filter(sealed))?;
            sealed.iter().for_each(|&face| sides[face as usize] = [GROUND; 2]);
            let absent = &Marks::new(complex.n_faces(), domain.gamma.faces.iter().chain(sealed.iter().copied()))?;
            let discs = complex.edge_faces()?;
            let hierarchy = Hierarchy::new(Skeleton { nodes, arcs: &sides, discs, absent, ignored }, run)?;
            others = run.map(hierarchy.frame()?.cocycles.into_iter(), |surface| hierarchy.pull_back(surface))?;
            if domain.is_relative() && others.len().pow(2) > complex.n_faces() / 4 {
                let stars = (0..).zip(discs.iter()).filter(|star| !ignored.has(star.0));
                curls = memory::try_collect(stars.map(|star| sparse::gather(star.1.iter().map(|face| face.pair()))))?;
            }
            sealed.iter().try_for_each(|&face| others.try_push(memory::copied(&[(face, 1)])?))?;
        }
        Ok(Self { walls, others, curls, sides, nodes })
    }

    /// Marks the `open` faces that do not lead into a dead end, where nothing can flow. In a foam that spares half the
    /// work.
    pub fn through_ways(&self, open: impl Fn(u32) -> bool) -> Result<Vec<bool>> {
        let mut open =
            memory::collect((0..).zip(&self.sides).map(|(face, sides)| !sides.contains(&GROUND) && open(face)))?;
        // For each node, the count of its open faces and the XOR of their indices. When one face is left, the XOR is
        // its index.
        let mut stars = memory::filled(self.nodes, (0u32, 0u32))?;
        for (face, sides) in (0..).zip(&self.sides).filter(|face| open[face.0 as usize]) {
            for &node in sides {
                let (count, faces) = &mut stars[node as usize];
                *count += 1;
                *faces ^= face;
            }
        }
        for start in 0..self.nodes {
            let mut node = start;
            while let (1, face) = stars[node] {
                let [back, front] = self.sides[face as usize];
                open[face as usize] = false;
                stars[node] = (0, 0);
                node ^= (back ^ front) as usize;
                stars[node] = (stars[node].0 - 1, stars[node].1 ^ face);
            }
        }
        Ok(open)
    }
}

/// In each piece of the network, one wall is the sum of the others and the cells.
fn independent_walls(walls: usize, nodes: usize, sides: &[[u32; 2]]) -> Result<usize> {
    let mut pieces = Sets::new(nodes)?;
    for &[back, front] in sides.iter().filter(|sides| !sides.contains(&GROUND)) {
        pieces.join(back, front);
    }
    Ok((0..walls as u32).filter(|&wall| pieces.find(wall) != wall).count())
}

fn walls(domain: &Domain) -> Result<Rows<Signed>> {
    let complex = domain.complex();
    let faces = memory::collect(complex.boundary_faces().filter(|face| !domain.gamma.faces.has(face.id())))?;
    // Each side of a face: its edge, whether the face runs against that, and the face's place.
    let sides = (0..).zip(&faces).flat_map(|(place, face)| {
        let edges = complex.face_edges.row(face.id()).iter().filter(|edge| !domain.gamma.edges.has(edge.id()));
        edges.map(move |edge| (edge.id(), edge.negative() != face.negative(), place))
    });
    let mut sides: Vec<(u32, bool, u32)> = memory::collect(sides)?;
    sides.sort_unstable();

    // Faces that run along an edge in opposite ways are joined in pairs, so that the edge drops out of each wall's rim.
    let mut sets = Sets::new(faces.len())?;
    for round in sides.chunk_by_mut(|a, b| a.0 == b.0) {
        let n_along = round.partition_point(|side| !side.1);
        if let Some(xyz) = domain.mesh.coordinates().filter(|_| n_along > 2) {
            // Any order of the fans gives closed walls, but only their order in space keeps all cavities apart.
            let edge = round[0].0;
            let first = faces[round[0].2 as usize].id();
            let angle = |side: &(u32, bool, u32)| angle(complex, xyz, edge, [first, faces[side.2 as usize].id()]);
            round[..n_along].sort_unstable_by(|a, b| angle(a).total_cmp(&angle(b)));
        }
        // At a pinch, the two ends of one fan of cells face different cavities. So each face is joined to the end of
        // the next fan. Where gluing hides the fans, all faces at the edge are joined.
        let (along, against) = round.split_at(n_along);
        let next_fan = |k: usize| {
            let end = other_end_of_fan(complex, faces[along[(k + 1) % along.len()].2 as usize], along[k].0)?;
            against.binary_search_by_key(&end, |side| faces[side.2 as usize].id()).ok().map(|at| against[at].2)
        };
        if round.len() > 2 && along.len() == against.len() && (0..along.len()).all(|k| next_fan(k).is_some()) {
            (0..along.len()).filter_map(|k| Some((along[k].2, next_fan(k)?))).for_each(|(a, b)| _ = sets.join(a, b));
        } else {
            round.iter().for_each(|side| _ = sets.join(side.2, round[0].2));
        }
    }
    let mut numbers = memory::zeros::<u32>(faces.len())?;
    let mut count = 0;
    for place in 0..faces.len() {
        let first = sets.find(place as u32) as usize;
        numbers[place] = if first == place { count } else { numbers[first] };
        count += u32::from(first == place);
    }
    Rows::group(count as usize, || numbers.iter().copied().zip(faces.iter().copied()))
}

/// How far one face is turned from another about an edge of both, by the right-hand rule.
fn angle(complex: &Complex, xyz: &[Point], edge: u32, faces: [u32; 2]) -> f64 {
    let [(axis, from), (_, to)] = faces.map(|face| {
        let edges = complex.face_edges.row(face);
        let points = complex.face_points(face, xyz);
        let k = edges.iter().position(|e| e.id() == edge).unwrap_or_default();
        let [tail, head, next] = [0, 1, 2].map(|ahead| points[(k + ahead) % points.len()]);
        let axis = difference(head, tail).map(|x| edges[k].apply(x));
        (axis, cross(axis, difference(next, tail)))
    });
    f64::atan2(dot(cross(from, to), axis), dot(from, to) * length(axis))
}

/// Goes round an edge through the cells, from a boundary face that points out to the next boundary face. It gives up in
/// a cell that has the edge more than once.
fn other_end_of_fan(complex: &Complex, mut face: Signed, edge: u32) -> Option<u32> {
    let uses = |face: &Signed| complex.face_edges.row(face.id()).iter().filter(|e| e.id() == edge).count();
    let mut cell = complex.cell_of(face.id());
    while cell != NONE {
        let faces = Some(complex.cell_faces.row(cell)).filter(|faces| faces.iter().map(uses).sum::<usize>() == 2)?;
        face = *faces.iter().find(|other| other.id() != face.id() && uses(other) == 1)?;
        cell = complex.across(face);
    }
    Some(face.id())
}
