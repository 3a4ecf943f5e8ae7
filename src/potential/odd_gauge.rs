//! The gauge of odd fields on a twofold domain: edges on which an odd gradient can take any values.
//!
//! It is a forest that reaches one of each pair of twins. An odd potential is zero on Γ, and on an axis, where a vertex
//! is its own twin. Elsewhere each tree has a free constant, which one more edge fixes if the tree touches its twin.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{self, Graph};
use crate::algebra::sparse::Sparse;
use crate::basis::Duals;
use crate::domain::Domain;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

pub(crate) struct OddGauge {
    twins: Vec<u32>,
    /// The edge into each vertex that the forest reaches, parents first.
    steps: Vec<Signed>,
    /// For each vertex, the number of the free tree that has it, or with a minus its twin. Other trees have zero.
    trees: Vec<i32>,
    /// For each free tree, an edge between it and its twin, or `NONE`.
    bridges: Vec<u32>,
}

impl OddGauge {
    pub fn new(domain: &Domain) -> Result<Self> {
        let complex = domain.complex();
        let n = complex.n_vertices();
        let mut twins = memory::zeros::<u32>(n)?;
        for (edge, ends) in (0..).zip(&complex.edges) {
            let twin = complex.edge_ids.twin(edge);
            twins[ends[0] as usize] = complex.tail(twin);
            twins[ends[1] as usize] = complex.tail(twin.flipped(true));
        }
        let graph = Graph { arcs: &complex.edges, stars: &graph::stars(n, &complex.edges)? };
        let mut is_reached =
            memory::collect((0..).zip(&twins).map(|(v, &twin)| twin == v || domain.gamma.vertices.has(v)))?;
        let mut queue = memory::collect((0..n as u32).filter(|&v| is_reached[v as usize]))?;
        let mut this = Self { twins, steps: Vec::new(), trees: memory::zeros(n)?, bridges: Vec::new() };
        let mut roots = 0..n as u32;
        let mut next = 0;
        let mut tree = 0;
        loop {
            let mut reach = |vertex: u32, tree: i32, queue: &mut Vec<u32>| {
                let is_new = !is_reached[vertex as usize];
                for (v, tree) in [(vertex, tree), (this.twins[vertex as usize], -tree)].into_iter().filter(|_| is_new) {
                    is_reached[v as usize] = true;
                    this.trees[v as usize] = tree;
                }
                queue.try_extend(is_new.then_some(vertex)).map(|()| is_new)
            };
            if let Some(&vertex) = queue.get(next) {
                next += 1;
                for &edge in graph.stars.row(vertex) {
                    this.steps.try_extend(reach(graph.head(edge), tree, &mut queue)?.then_some(edge))?;
                }
            } else if let Some(root) = roots.next() {
                tree += i32::from(reach(root, tree + 1, &mut queue)?);
            } else {
                break;
            }
        }
        this.bridges = memory::filled(tree as usize, NONE)?;
        for (edge, ends) in (0..).zip(&complex.edges) {
            let [tail, head] = ends.map(|v| this.trees[v as usize]);
            if tail != head {
                this.bridges[tail.unsigned_abs() as usize - 1] = edge;
            }
        }
        Ok(this)
    }

    /// One of each pair of twins.
    pub fn edges(&self) -> impl Iterator<Item = u32> {
        self.steps.iter().map(|edge| edge.id()).chain(self.bridges.iter().copied().filter(|&edge| edge != NONE))
    }

    /// Subtracts from an odd field on the inner edges the odd gradient that makes it zero on the gauge.
    pub fn impose(&self, domain: &Domain, field: &mut [f64]) -> Result<()> {
        let complex = domain.complex();
        let mut levels = memory::zeros::<f64>(self.twins.len())?;
        for &edge in &self.steps {
            let head = complex.tail(edge.flipped(true)) as usize;
            levels[head] = levels[complex.tail(edge) as usize] + edge.apply(field[edge.index()]);
            levels[self.twins[head] as usize] = -levels[head];
        }
        let constant = |&bridge: &u32| {
            let Some(&[tail, head]) = complex.edges.get(bridge as usize) else { return 0.0 };
            let rest = field[bridge as usize] - (levels[head as usize] - levels[tail as usize]);
            rest / f64::from(2 * self.trees[head as usize].signum())
        };
        let constants = memory::collect(self.bridges.iter().map(constant))?;
        for (level, &tree) in levels.iter_mut().zip(&self.trees).filter(|vertex| *vertex.1 != 0) {
            *level += f64::from(tree.signum()) * constants[tree.unsigned_abs() as usize - 1];
        }
        for (value, &[tail, head]) in field.iter_mut().zip(&complex.edges) {
            *value -= levels[head as usize] - levels[tail as usize];
        }
        for edge in self.edges() {
            field[edge as usize] = 0.0;
            field[complex.edge_ids.twin(edge).index()] = 0.0;
        }
        Ok(())
    }

    /// One more edge for each of the `fields` of a basis, so that none of their sums vanishes on all edges.
    pub fn completion(&self, domain: &Domain, fields: &[Sparse]) -> Result<Vec<u32>> {
        // Twice a whole field stays whole in the gauge.
        let gauged = |field: &Sparse| {
            let mut values = memory::zeros::<f64>(domain.complex().n_edges())?;
            field.iter().for_each(|&(edge, k)| values[edge as usize] = 2.0 * k as f64);
            self.impose(domain, &mut values)?;
            memory::collect((0..).zip(values).filter(|term| term.1 != 0.0).map(|(edge, k)| (edge, k as i64)))
        };
        let mut duals = Duals::new(memory::try_collect(fields.iter().map(gauged))?);
        memory::try_collect((0..fields.len()).map(|i| {
            let edge = duals.fields[i][0].0;
            duals.take(&[(edge, 1)]).map(|_| edge)
        }))
    }
}
