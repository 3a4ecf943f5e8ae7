//! From any cut to what a solver needs: jumps per cell and vertex, or a thick cut.
//!
//! Round each vertex v of the cut, the cells get integers u(v, cell) that fall by the cut's coefficient across each
//! face, along its normal. Within a cell, u(w) − u(v) is the thick cut's value on the edge from v to w.

use crate::algebra::chain::{Cell, Chains, Edge, Face, Term, Vertex};
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::tree::{Domain, Tree};

/// What a nodal solver adds to the scalar potential at one corner of one cell, per unit of current.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Jump {
    /// The cell.
    pub cell: Cell,
    /// The corner's place among the cell's vertices, as they were listed.
    pub corner: usize,
    /// The vertex at that corner.
    pub vertex: Vertex,
    /// Not zero.
    pub value: i32,
}

/// `(vertex, cell, u)`, ascending, without zeros.
type Levels = Vec<(u32, u32, i64)>;

impl Tree {
    /// The thick cut of each cut: it sums to 1 round a loop that crosses the cut once, along its normal.
    /// A cut may meet itself, and its rim must lie on the boundary outside Γ.
    pub fn thicken(&self, cuts: &Chains<Face>) -> Result<Chains<Edge>> {
        let thick_cuts = self.for_each_cut(cuts, |levels| differences(&self.domain, &levels))?;
        self.complex().outer_edges(&thick_cuts)
    }

    /// The jumps of each cut, by ascending cell and corner. In each cell their differences are [`Self::thicken`].
    pub fn jumps(&self, cuts: &Chains<Face>) -> Result<Vec<Vec<Jump>>> {
        let complex = self.complex();
        self.for_each_cut(cuts, |levels| {
            differences(&self.domain, &levels)?;
            let mut jumps = memory::try_collect(levels.iter().map(|&(vertex, cell, u)| {
                let (cell, vertex) =
                    (Cell(complex.cell_ids[cell as usize]), Vertex(complex.vertex_ids[vertex as usize]));
                let corner = self.mesh().cell(cell)?.position(|v| v == vertex).unwrap_or_default();
                Ok(Jump { cell, corner, vertex, value: sparse::narrow(u)? })
            }))?;
            jumps.sort_unstable();
            Ok(jumps)
        })
    }

    fn for_each_cut<R: Send>(&self, cuts: &Chains<Face>, work: impl Fn(Levels) -> Result<R> + Sync) -> Result<Vec<R>> {
        self.complex().vertex_cells()?;
        self.run(0, None).map(0..cuts.len(), |i| {
            let result = levels(&self.domain, &cuts[i]).and_then(&work);
            result.map_err(|error| error.about(format_args!("cut {}", self.mesh().names().nth(i))))
        })
    }
}

fn levels(domain: &Domain, cut: &[Term<Face>]) -> Result<Levels> {
    let complex = domain.complex();
    let mut cut = complex.inner_faces(cut)?;
    cut.retain(|term| !domain.is_wall(term.0));
    for (edge, _) in complex.rim(&cut)? {
        if !complex.edge_faces()?.row(edge).iter().any(|face| domain.is_wall(face.id())) {
            let (edge, gamma) = (complex.edge_name(edge), if domain.is_relative() { " outside gamma" } else { "" });
            fail!(NotACycle, "the surface is no cut: it ends at {edge}, which is not on the boundary{gamma}");
        }
    }
    let mut vertices = memory::collect(cut.iter().flat_map(|term| complex.face_vertices(term.0)))?;
    vertices.sort_unstable();
    vertices.dedup();
    let mut levels = Levels::new();
    for vertex in vertices {
        let star = complex.vertex_cells()?.row(vertex);
        let round = star.iter().zip(levels_round(domain, &cut, vertex, star)?);
        levels.try_extend(round.filter_map(|(&cell, u)| Some((vertex, cell, u.filter(|&u| u != 0)?))))?;
    }
    Ok(levels)
}

/// Walks from cell to cell round a vertex. The least level becomes zero, unless Γ fixes them.
fn levels_round(domain: &Domain, cut: &Sparse, vertex: u32, star: &[u32]) -> Result<Vec<Option<i64>>> {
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
        let (mut next, mut outside) = (0, None);
        while let Some(&(place, level)) = walked.get(next) {
            next += 1;
            let faces = complex.cell_faces.row(star[place]).iter();
            for &face in faces.filter(|f| complex.face_vertices(f.id()).any(|v| v == vertex) && !domain.is_wall(f.id()))
            {
                let beyond = sparse::add_product(level, -face.sign(), sparse::at(cut, face.id()))?;
                let other = star.binary_search(&complex.across(face)).ok();
                match other.map_or(&mut outside, |other| &mut levels[other]).replace(beyond) {
                    None => walked.extend(other.map(|other| (other, beyond))),
                    Some(known) if known != beyond => {
                        fail!(
                            Unsupported,
                            "it has no jumps at {}, where the boundary is pinched",
                            complex.vertex_name(vertex)
                        )
                    }
                    Some(_) => {}
                }
            }
        }
        let zero = outside.or(walked.iter().map(|step| step.1).min()).unwrap_or_default();
        walked.iter().for_each(|&(place, level)| levels[place] = Some(level - zero));
    }
    Ok(levels)
}

/// The thick cut. Fails at an edge whose cells are not joined round it and disagree.
fn differences(domain: &Domain, levels: &Levels) -> Result<Sparse> {
    let complex = domain.complex();
    let level = |vertex: u32, cell: u32| {
        levels.binary_search_by_key(&(vertex, cell), |entry| (entry.0, entry.1)).map_or(0, |k| levels[k].2)
    };
    let mut values = Sparse::new();
    for round in levels.chunk_by(|a, b| a.0 == b.0) {
        let vertex = round[0].0;
        for &cell in complex.vertex_cells()?.row(vertex) {
            let edges = complex.cell_edges(cell).map(|edge| (edge, complex.edges[edge as usize]));
            let at_vertex = edges.filter(|(_, ends)| ends.contains(&vertex));
            values.try_extend(at_vertex.map(|(edge, [tail, head])| (edge, level(head, cell) - level(tail, cell))))?;
        }
    }
    values.sort_unstable();
    values.dedup();
    let clash = values.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| &pair[0]);
    if let Some(&(edge, _)) = clash.or(values.iter().find(|term| term.1 != 0 && domain.gamma.edges.has(term.0))) {
        fail!(Unsupported, "it has no thick form at {}, where the boundary is pinched", complex.edge_name(edge));
    }
    values.retain(|term| term.1 != 0);
    Ok(values)
}
