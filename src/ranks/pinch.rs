//! Looks for pinches in the whole domain. A subdomain's own pinches do not count, since partitioning the cells can make
//! them.

use super::subdomain::Subdomain;
use crate::algebra::sparse;
use crate::geometry::Shape;
use crate::runtime::error::{Result, unsupported};
use crate::runtime::memory::{self, Grow};

/// A boundary face at a vertex: the global numbers of the corners before and after, and 1 if it lies on Γ.
type Corner = (u32, [i64; 3]);

impl Subdomain {
    /// Fails if there are several ranks and a pinch, where they cannot check that cuts pair with loops.
    pub fn check_cuts_can_pair(&self) -> Result<()> {
        match self.is_split().then(|| pinch(self)).transpose()?.flatten() {
            Some(vertex) => Err(unsupported!(
                NotBuilt,
                "cuts are not available on several ranks where the boundary is pinched, as at {}; use thick cuts",
                self.complex().vertex_name(vertex)
            )),
            None => Ok(()),
        }
    }
}

/// A vertex that this rank owns, round which the cells form neither a ball nor half a ball, or the boundary passes in
/// and out of Γ more than once.
fn pinch(part: &Subdomain) -> Result<Option<u32>> {
    let team = part.team();
    let complex = part.complex();
    let copies = &part.vertices.copies;
    // As on one rank, the sums end as −2 (edges − faces + cells).
    let mut sums = memory::zeros::<i64>(complex.n_vertices())?;
    let mut corners = Vec::<Corner>::new();
    complex.edges.as_flattened().iter().for_each(|&v| sums[v as usize] -= 2);
    part.edges.copies.up.indices().flat_map(|edge| complex.edges[edge as usize]).for_each(|v| sums[v as usize] += 2);
    complex.cell_vertices.items.iter().for_each(|&v| sums[v as usize] += 1);
    for (cell, _) in (0..).zip(&complex.shapes).filter(|cell| *cell.1 == Shape::Pyramid) {
        sums[complex.cell_vertices.row(cell)[4] as usize] += 1;
    }
    let find = copies.up.finder()?;
    let mut leaving = Vec::new();
    for face in complex.boundary_faces().filter(|face| !part.faces.has(face.id())) {
        let edges = complex.face_edges.row(face.id());
        let vertex =
            |k: usize| complex.tail(edges[if face.negative() { 2 * edges.len() - k } else { k } % edges.len()]);
        for k in 1..=edges.len() {
            let on_gamma = part.domain.gamma.faces.has(face.id());
            let corner = [part.global(vertex(k - 1)), part.global(vertex(k + 1)), on_gamma.into()];
            sums[vertex(k) as usize] += 1;
            match find(vertex(k)).first() {
                Some(&(_, owner, place)) => leaving.try_push((owner, (place.id(), corner)))?,
                None => corners.try_push((vertex(k), corner))?,
            }
        }
    }
    let mail = team.deal(leaving, |&(place, corner), out| {
        out.index(place);
        corner.into_iter().for_each(|x| out.integer(x));
    })?;
    for (rank, mut letter) in mail.letters() {
        while !letter.is_empty() {
            corners
                .try_push((copies.down.list(rank)[letter.index() as usize].id(), [0; 3].map(|_| letter.integer())))?;
        }
    }
    let totals = part.vertices.lists.count(team, |v| sums[v as usize])?;
    part.vertices.lists.indices().for_each(|v| sums[v as usize] = sparse::at(&totals, v));

    corners.sort_unstable();
    for fan in corners.chunk_by(|a, b| a.0 == b.0) {
        if !is_one_fan(fan) {
            return Ok(Some(fan[0].0));
        }
        sums[fan[0].0 as usize] -= 2;
    }
    Ok((0..sums.len() as u32).find(|&v| sums[v as usize] != -4 && find(v).is_empty()))
}

/// True if the sorted corners at a vertex follow each other in one round.
fn is_one_fan(fan: &[Corner]) -> bool {
    let mut at = 0;
    let mut changes = 0;
    for step in 1..=fan.len() {
        let Ok(next) = fan.binary_search_by_key(&fan[at].1[1], |corner| corner.1[0]) else { return false };
        changes += usize::from(fan[at].1[2] != fan[next].1[2]);
        at = next;
        if at == 0 {
            return step == fan.len() && changes <= 2;
        }
    }
    false
}
