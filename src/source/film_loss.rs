//! The loss of the surface current in the sheets of a domain. That current is the jump of a field across the sheet.
//!
//! On each face the jump is the gradient of a stream function, which is linear on triangles.

use crate::algebra::chain::Signed;
use crate::algebra::sparse::Sparse;
use crate::domain::Domain;
use crate::geometry::{Point, cross, difference, dot, length, step};
use crate::mesh::Few;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

/// The iteration ends when the residual has fallen to this share.
const TOLERANCE: f64 = 1e-10;

/// A triangle, or with half its weight one of the four in a quadrilateral.
struct Triangle {
    /// On both sides of the sheet, the edges from its first corner to the second and on to the third. They are
    /// numbered by their places in `edges`.
    sides: [[Signed; 2]; 2],
    /// What a unit jump on each of the two adds to the current density, times the root of area over conductivity.
    gradients: [Point; 2],
}

pub(super) struct Settled {
    /// The potential of the gradient, on some of the domain's vertices.
    pub levels: Vec<(u32, f64)>,
    pub multiples: Vec<f64>,
}

pub(super) struct FilmLoss {
    /// The domain's edges on the sheets, ascending, and their ends by their places among the free vertices.
    edges: Vec<u32>,
    ends: Vec<[Option<usize>; 2]>,
    vertices: Vec<u32>,
    triangles: Vec<Triangle>,
}

impl FilmLoss {
    /// `conductivity` is that of an inner face of the given mesh.
    pub fn new(domain: &Domain, xyz: &[Point], conductivity: impl Fn(u32) -> f64) -> Result<Self> {
        let opened = domain.mesh.complex();
        let complex = domain.complex();
        let in_domain = |edge: &Signed| {
            let outer = opened.edge_ids.outer(edge.id()).flipped(edge.negative());
            complex.edge_ids.inner(outer.id()).expect("a slit lies in the domain").flipped(outer.negative())
        };
        let mut triangles = Vec::new();
        for &face in &domain.sheets.slit {
            let Some(copy) = domain.mesh.with_copies(2, Signed::new(face, false)).nth(1) else { continue };
            let rounds: [Few<Signed>; 2] =
                [face, copy.id()].map(|side| opened.face_edges.row(side).iter().map(in_domain).collect());
            let points = opened.face_points(face, xyz);
            let n = points.len();
            for first in 0..if n == 3 { 1 } else { n } {
                let [a, b, c] = [0, 1, 2].map(|k| points[(first + k) % n]);
                let normal = cross(difference(b, a), difference(c, a));
                let twice_area = length(normal);
                let scale = (twice_area / (n - 2) as f64 / 2.0 / conductivity(face)).sqrt() / twice_area / twice_area;
                if !scale.is_normal() {
                    fail!(Mesh, "{} of a sheet has no area", opened.face_name(face));
                }
                let gradients = [difference(b, c), difference(b, a)].map(|side| cross(normal, side).map(|x| x * scale));
                let sides = rounds.each_ref().map(|round| [round[first], round[(first + 1) % n]]);
                triangles.try_push(Triangle { sides, gradients })?;
            }
        }
        let distinct = |mut items: Vec<u32>| {
            items.sort_unstable();
            items.dedup();
            items
        };
        let edges =
            distinct(memory::collect(triangles.iter().flat_map(|own| own.sides.as_flattened()).map(|edge| edge.id()))?);
        for edge in triangles.iter_mut().flat_map(|own| own.sides.as_flattened_mut()) {
            *edge = Signed::new(edges.partition_point(|&other| other < edge.id()) as u32, edge.negative());
        }
        let all_ends = || edges.iter().map(|&edge| complex.edges[edge as usize]);
        let vertices = distinct(memory::collect(all_ends().flatten().filter(|&v| !domain.gamma.vertices.has(v)))?);
        let ends = memory::collect(all_ends().map(|ends| ends.map(|v| vertices.binary_search(&v).ok())))?;
        Ok(Self { edges, ends, vertices, triangles })
    }

    /// The values on the sheets of a field on the domain's edges.
    pub fn restricted(&self, field: impl Fn(u32) -> f64) -> Result<Vec<f64>> {
        memory::collect(self.edges.iter().map(|&edge| field(edge)))
    }

    fn density(triangle: &Triangle, values: &[f64]) -> Point {
        let jump = |k: usize| {
            triangle.sides.map(|side| side[k].apply(values[side[k].index()])).into_iter().reduce(|a, b| a - b)
        };
        (0..2).fold([0.0; 3], |sum, k| step(sum, jump(k).unwrap_or_default(), triangle.gradients[k]))
    }

    /// The integral of the product of two surface currents over the conductivity.
    pub fn product(&self, one: &[f64], other: &[f64]) -> f64 {
        self.triangles.iter().map(|own| dot(Self::density(own, one), Self::density(own, other))).sum()
    }

    /// Adds to `values` the gradient and the multiples of the `free` fields that make the loss least.
    pub fn settle(&self, values: &mut [f64], free: &[&Sparse], run: &Run) -> Result<Settled> {
        let n = self.vertices.len();
        // What each unknown adds to each edge.
        let mut terms = Vec::new();
        for (edge, ends) in self.ends.iter().enumerate() {
            terms.try_extend(ends.iter().zip([-1.0, 1.0]).filter_map(|(end, k)| Some(((*end)?, edge, k))))?;
        }
        for (unknown, field) in (n..).zip(free) {
            let on_sheets = |&(edge, k): &(u32, i64)| Some((unknown, self.edges.binary_search(&edge).ok()?, k as f64));
            terms.try_extend(field.iter().filter_map(on_sheets))?;
        }
        let add =
            |x: &[f64], values: &mut [f64]| terms.iter().for_each(|&(unknown, edge, k)| values[edge] += k * x[unknown]);
        let mut stiffness = memory::zeros::<f64>(values.len())?;
        let mut pulls = memory::zeros::<f64>(values.len())?;
        let mut slope = |values: &[f64], slope: &mut [f64]| {
            pulls.fill(0.0);
            for own in &self.triangles {
                let density = Self::density(own, values);
                for (k, pull) in own.gradients.iter().map(|&gradient| dot(gradient, density)).enumerate() {
                    pulls[own.sides[0][k].index()] += own.sides[0][k].apply(pull);
                    pulls[own.sides[1][k].index()] -= own.sides[1][k].apply(pull);
                }
            }
            slope.fill(0.0);
            terms.iter().for_each(|&(unknown, edge, k)| slope[unknown] += k * pulls[edge]);
        };
        for own in &self.triangles {
            own.sides
                .iter()
                .flat_map(|side| side.iter().zip(own.gradients))
                .for_each(|(edge, g)| stiffness[edge.index()] += dot(g, g));
        }
        let zeros = || memory::zeros::<f64>(n + free.len());
        let mut diagonal = zeros()?;
        terms.iter().for_each(|&(unknown, edge, k)| diagonal[unknown] += k * k * stiffness[edge]);
        let eased = |x: f64, k: usize| if diagonal[k] > 0.0 { x / diagonal[k] } else { 0.0 };

        // Conjugate gradients, scaled by that diagonal.
        let [mut x, mut residual, mut way, mut change] = [zeros()?, zeros()?, zeros()?, zeros()?];
        let mut moved = stiffness;
        slope(values, &mut residual);
        let enough = TOLERANCE * TOLERANCE * self.product(values, values);
        let mut before = f64::INFINITY;
        for _ in 0..100 + 10 * x.len() {
            run.poll()?;
            let size: f64 = residual.iter().enumerate().map(|(k, &r)| r * eased(r, k)).sum();
            if size <= enough {
                add(&x, values);
                let levels = memory::collect(self.vertices.iter().copied().zip(x.iter().copied()))?;
                return Ok(Settled { levels, multiples: memory::copied(&x[n..])? });
            }
            way.iter_mut().enumerate().for_each(|(k, way)| *way = *way * size / before - eased(residual[k], k));
            moved.fill(0.0);
            add(&way, &mut moved);
            slope(&moved, &mut change);
            let stride = size / way.iter().zip(&change).map(|(a, b)| a * b).sum::<f64>();
            x.iter_mut().zip(&way).for_each(|(x, way)| *x += stride * way);
            residual.iter_mut().zip(&change).for_each(|(r, change)| *r += stride * change);
            before = size;
        }
        fail!(Mesh, "the current in the sheets does not settle; some of their faces may be flat")
    }
}
