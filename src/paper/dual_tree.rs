//! Surfaces by the paper's own means: linking numbers and plain elimination. Of a tree, only its zero faces are read.

use super::drawing::Drawing;
use super::eliminate::eliminate;
use super::graph::{DualArc, DualGraph, Spanning};
use crate::algebra::chain::{Edge, Face, Signed, Term};
use crate::algebra::sparse;
use crate::domain::Service;
use crate::linking::{Diagram, View};
use crate::runtime::error::{Error, Result, error, fail, unsupported};
use crate::runtime::memory;
use crate::tree::Tree;
use std::sync::OnceLock;

/// A [`Tree`] as a spanning tree of the complete dual graph. It finds the same surfaces as [`Tree::surfaces`]
/// far more slowly and by other means, and so serves as a check.
///
/// Linking numbers need coordinates in which no two cells overlap. A cell that is flat or inside out gives
/// [`Unsupported`](crate::ErrorKind::Unsupported), and so does one so thin that rounding its barycentre could
/// change the result.
pub struct DualTree<'a> {
    tree: &'a Tree,
    graph: DualGraph<'a>,
    /// Elimination needs these only once it stalls.
    geometry: OnceLock<(Spanning, View)>,
}

/// The result of [`DualTree::eliminate`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Elimination {
    /// The cycle's surface.
    pub surface: Vec<Term<Face>>,
    /// How often a sweep solved nothing, so that a coefficient came from a linking number.
    pub stalls: usize,
}

impl<'a> DualTree<'a> {
    /// Fails with [`Unsupported`](crate::ErrorKind::Unsupported) unless the tree's domain is made of tetrahedra,
    /// has a manifold boundary and has no Γ.
    pub fn new(tree: &'a Tree) -> Result<Self> {
        tree.domain.require(Service::DUAL_GRAPH)?;
        Ok(Self { tree, graph: DualGraph::new(tree.complex())?, geometry: OnceLock::new() })
    }

    /// Whether a cycle bounds a surface in the domain: it does if it links no loop on the boundary.
    pub fn bounds(&self, cycle: &[Term<Edge>]) -> Result<bool> {
        self.with_linker(&self.tree.domain.inner_cycle(cycle)?, |linker| Ok(linker.obstacle()?.is_none()))
    }

    /// The coefficients of some faces in a cycle's surface, each by the formula lk(R₊(γ), σ(D(f))).
    pub fn coefficients(&self, cycle: &[Term<Edge>], faces: &[Face]) -> Result<Vec<i32>> {
        let complex = self.tree.complex();
        let inner = memory::try_collect(faces.iter().map(|face| {
            let refusal = || complex.face_ids.refusal(face.0, "face", &complex.names, faces.iter().map(|face| face.0));
            complex.face_ids.inner(face.0).ok_or_else(refusal)
        }))?;
        self.with_linker(&self.tree.domain.inner_cycle(cycle)?, |linker| match linker.obstacle()? {
            Some(error) => Err(error),
            None => memory::try_collect(inner.iter().map(|&face| sparse::narrow(linker.link(DualArc::Face(face))?))),
        })
    }

    /// A cycle's surface by Algorithm 1 as the paper writes it, with the formula as its step on a stall.
    /// Without a stall it needs no coordinates.
    pub fn eliminate(&self, cycle: &[Term<Edge>]) -> Result<Elimination> {
        let complex = self.tree.complex();
        let cycle = self.tree.domain.inner_cycle(cycle)?;
        let (surface, stalls) = eliminate(self.graph, &self.tree.system()?.zero, &cycle, |face| {
            self.with_linker(&cycle, |linker| linker.link(DualArc::Face(Signed::new(face, false))))
                .map_err(|error| error.about(format_args!("elimination stalls at {}", complex.face_name(face))))
        })?;
        if let Some(&(edge, _)) = sparse::add(&complex.rim(&surface)?, -1, &cycle)?.first() {
            let edge = complex.edge_name(edge);
            if stalls > 0 && self.with_linker(&cycle, |linker| linker.obstacle())?.is_none() {
                return Err(unsupported!(
                    Cells,
                    "linking numbers leave the equation of {edge} unmet, so the mesh overlaps itself"
                ));
            }
            fail!(NotABoundary, "the cycle bounds no surface in the domain: the equation of {edge} cannot be met");
        }
        let surface = memory::try_collect(surface.into_iter().map(|(face, value)| {
            let outer = complex.face_ids.outer(face);
            Ok(Term::new(Face(outer.id()), sparse::narrow(outer.sign() * value)?))
        }))?;
        Ok(Elimination { surface, stalls })
    }

    fn with_linker<T>(&self, cycle: &[(u32, i64)], work: impl FnOnce(&Linker) -> Result<T>) -> Result<T> {
        let xyz = self.tree.mesh().needed_coordinates("a linking number")?;
        let drawing = Drawing { graph: self.graph, xyz };
        let geometry = || Ok((Spanning::new(drawing.graph, &self.tree.system()?.zero)?, drawing.view()?));
        let (spanning, view) = memory::cached(&self.geometry, geometry)?;
        let curve = drawing.pushed_in(cycle)?;
        work(&Linker { drawing, spanning, view, cycle: Diagram::new(view, &curve)? })
    }
}

impl std::fmt::Debug for DualTree<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("DualTree").field(&self.tree).finish()
    }
}

/// R₊(γ) of one cycle, ready to be linked with many dual cycles.
struct Linker<'a> {
    drawing: Drawing<'a>,
    spanning: &'a Spanning,
    view: &'a View,
    cycle: Diagram<'a>,
}

impl Linker<'_> {
    /// lk(R₊(γ), σ(arc)).
    fn link(&self, arc: DualArc) -> Result<i64> {
        let dual = self.drawing.dual(&self.spanning.cycle(self.drawing.graph, arc)?)?;
        self.cycle.link(&Diagram::new(self.view, &dual)?)
    }

    /// Why the cycle does not bound, if it does not. Pushed outwards, the boundary's loops generate the homology
    /// of the space outside, and a cycle bounds exactly if it links none of that.
    fn obstacle(&self) -> Result<Option<Error>> {
        for &edge in &self.spanning.handles {
            let number = self.link(DualArc::Edge(edge))?;
            if number != 0 {
                return Ok(Some(error!(
                    NotABoundary,
                    "the cycle bounds no surface in the domain: it has linking number {number} with a loop on the \
                     boundary that crosses {}",
                    self.drawing.graph.complex.edge_name(edge.id())
                )));
            }
        }
        Ok(None)
    }
}
