//! From any cut of faces to its jumps and its thick cut.
//!
//! Round each vertex v of the cut, the cells get integers u(v, cell) that fall by the cut's coefficient across each
//! face, along its normal. Within a cell, u(w) − u(v) is the thick cut's value on the edge from v to w.

use super::jumps::{self, Jump, Levels};
use crate::algebra::chain::{Chains, Edge, Face, NONE, Term};
use crate::algebra::sparse::{self, Sparse};
use crate::domain::{Domain, Service};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail, unsupported};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// A cut as a solver needs it, and the pinches that spoil that.
#[derive(Default)]
pub(super) struct Thickened {
    /// Ascending.
    levels: Levels,
    thick_cut: Sparse,
    /// Vertices round which the levels do not close.
    pub bad_vertices: Vec<u32>,
    /// Edges whose cells are not joined round them, and disagree.
    pub bad_edges: Vec<u32>,
}

pub(crate) fn thicken(domain: &Domain, cuts: &Chains<Face>, run: &Run) -> Result<Chains<Edge>> {
    domain.complex().outer_edge_fields(&for_each_cut(domain, cuts, run, |thickened| Ok(thickened.thick_cut))?)
}

pub(crate) fn jumps_of_cuts(domain: &Domain, cuts: &Chains<Face>, run: &Run) -> Result<Vec<Vec<Jump>>> {
    for_each_cut(domain, cuts, run, |thickened| jumps::outer(domain, &thickened.levels))
}

fn for_each_cut<R: Send>(
    domain: &Domain,
    cuts: &Chains<Face>,
    run: &Run,
    work: impl Fn(Thickened) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let complex = domain.complex();
    domain.require(Service::OWN_CUTS)?;
    complex.vertex_cells()?;
    let one = |cut: &[Term<Face>]| {
        let thickened = Thickened::new(domain, &checked(domain, cut)?)?;
        if let Some(&vertex) = thickened.bad_vertices.first() {
            return Err(unsupported!(
                Pinch,
                "it has no jumps at {}, where the boundary is pinched",
                complex.vertex_name(vertex)
            ));
        }
        if let Some(&edge) = thickened.bad_edges.first() {
            return Err(unsupported!(
                Pinch,
                "it has no thick form at {}, where the boundary is pinched",
                complex.edge_name(edge)
            ));
        }
        work(thickened)
    };
    run.map(0..cuts.len(), |i| one(&cuts[i]).map_err(|error| error.about(complex.names.cut(i))))
}

/// A caller's cut without its faces on the wall. Fails if it ends elsewhere.
fn checked(domain: &Domain, cut: &[Term<Face>]) -> Result<Sparse> {
    let complex = domain.complex();
    let mut cut = complex.inner_faces(cut)?;
    cut.retain(|term| !domain.is_wall(term.0));
    domain.check_off_films(&cut)?;
    for (edge, _) in complex.rim(&cut)? {
        if !complex.edge_faces()?.row(edge).iter().any(|face| domain.is_wall(face.id())) {
            let remark = if domain.is_relative() { format!(" outside {}", gamma()) } else { String::new() };
            let edge = complex.edge_name(edge);
            fail!(NotACycle, "the surface is no cut: it ends at {edge}, which is not on the boundary{remark}");
        }
    }
    Ok(cut)
}

impl Thickened {
    pub fn new(domain: &Domain, cut: &Sparse) -> Result<Self> {
        let complex = domain.complex();
        let mut this = Self::default();
        let mut vertices = memory::collect(cut.iter().flat_map(|term| complex.face_vertices(term.0)))?;
        vertices.sort_unstable();
        vertices.dedup();
        let mut star = Vec::new();
        let mut raised = Vec::new();
        for vertex in vertices {
            star.clear();
            for cell in complex.vertex_cells()?.row(vertex).chunk_by(|a, b| a == b).map(|same| same[0]) {
                let corners = (0..).zip(complex.cell_vertices.row(cell)).filter(|corner| *corner.1 == vertex);
                star.try_extend(corners.map(|(corner, _)| (cell, corner)))?;
            }
            let Some(round) = levels_round(domain, cut, &star)? else {
                this.bad_vertices.try_push(vertex)?;
                continue;
            };
            let round = star.iter().zip(round);
            let before = this.levels.len();
            this.levels
                .try_extend(round.filter_map(|(&(cell, corner), u)| Some((cell, corner, u.filter(|&u| u != 0)?))))?;
            raised.try_extend((this.levels.len() > before).then_some(vertex))?;
        }
        this.levels.sort_unstable();
        (this.thick_cut, this.bad_edges) = differences(domain, &this.levels, &raised)?;
        Ok(this)
    }
}

/// Walks from corner to corner round a vertex. The least level becomes zero, unless Γ fixes them.
/// Gives nothing if two ways to one cell disagree.
fn levels_round(domain: &Domain, cut: &Sparse, star: &[(u32, u8)]) -> Result<Option<Vec<Option<i64>>>> {
    let complex = domain.complex();
    let mut levels = memory::filled(star.len(), None)?;
    let mut walked = memory::with_capacity(star.len())?;
    for start in 0..star.len() {
        if levels[start].is_some() {
            continue;
        }
        levels[start] = Some(0);
        walked.clear();
        walked.push((start, 0));
        let mut next = 0;
        let mut outside = None;
        while let Some(&(place, level)) = walked.get(next) {
            next += 1;
            let (cell, corner) = star[place];
            for (slot, &face) in
                complex.cell_faces.row(cell).iter().enumerate().filter(|face| !domain.is_wall(face.1.id()))
            {
                let corners = &complex.face_corners(cell, slot)[..complex.face_edges.row(face.id()).len()];
                let Some(k) = corners.iter().position(|&own| own == corner) else { continue };
                let beyond = sparse::add_product(level, -face.sign(), sparse::at(cut, face.id()))?;
                let other = Some(complex.across(face)).filter(|&other| other != NONE).and_then(|other| {
                    star.binary_search(&(
                        other,
                        complex.face_corners(other, complex.slot(other, face.flipped(true)))[k],
                    ))
                    .ok()
                });
                match other.map_or(&mut outside, |other| &mut levels[other]).replace(beyond) {
                    None => walked.extend(other.map(|other| (other, beyond))),
                    Some(known) if known != beyond => return Ok(None),
                    Some(_) => {}
                }
            }
        }
        let zero = outside.or(walked.iter().map(|step| step.1).min()).unwrap_or_default();
        walked.iter().for_each(|&(place, level)| levels[place] = Some(level - zero));
    }
    Ok(Some(levels))
}

/// The thick cut, and the edges on which it has no single value or does not vanish with Γ. `raised` are the vertices
/// that have levels.
fn differences(domain: &Domain, levels: &Levels, raised: &[u32]) -> Result<(Sparse, Vec<u32>)> {
    let complex = domain.complex();
    let level = |cell: u32, corner: u8| {
        levels.binary_search_by_key(&(cell, corner), |entry| (entry.0, entry.1)).map_or(0, |k| levels[k].2)
    };
    let mut values = Sparse::new();
    for &vertex in raised {
        for &cell in complex.vertex_cells()?.row(vertex) {
            let at_vertex =
                complex.cell_sides(cell).into_iter().filter(|side| complex.edges[side.0 as usize].contains(&vertex));
            values.try_extend(at_vertex.map(|(edge, [tail, head])| (edge, level(cell, head) - level(cell, tail))))?;
        }
    }
    values.sort_unstable();
    values.dedup();
    let is_bad = |terms: &&[(u32, i64)]| terms.len() > 1 || (terms[0].1 != 0 && domain.gamma.edges.has(terms[0].0));
    let bad = memory::collect(values.chunk_by(|a, b| a.0 == b.0).filter(is_bad).map(|terms| terms[0].0))?;
    values.retain(|term| term.1 != 0);
    Ok((values, bad))
}
