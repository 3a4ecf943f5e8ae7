//! Batches of cycles.

use super::Random;
use hss::{Chains, Edge, Face, Mesh, Vertex};
use std::f64::consts::TAU;

pub fn rims(mesh: &Mesh, faces: impl Iterator<Item = Face>) -> Chains<Edge> {
    Chains::from_chains(faces.map(|face| mesh.cycle(&mesh.face(face).unwrap().collect::<Vec<_>>()).unwrap())).unwrap()
}

/// The rims of random faces.
pub fn small(mesh: &Mesh, n: usize) -> Chains<Edge> {
    let random = &mut Random(1);
    rims(mesh, (0..n).map(|_| Face(random.below(mesh.face_count()) as u32)))
}

/// Circles round the centre of the unit cube, in all directions.
pub fn scattered(mesh: &Mesh, n: usize) -> Chains<Edge> {
    circles(mesh, n, 1.0)
}

/// Circles that nearly coincide, like the turns of a coil, so that their surfaces share most faces.
pub fn overlapping(mesh: &Mesh, n: usize) -> Chains<Edge> {
    circles(mesh, n, 0.01)
}

/// `spread` is the share of all directions and radii that the circles take.
fn circles(mesh: &Mesh, n: usize, spread: f64) -> Chains<Edge> {
    let walker = Walker::new(mesh);
    let random = &mut Random(2);
    let mut circle = || {
        let [radius, tilt, turn] = [0; 3].map(|_| 0.7 + spread * (random.real() - 0.7));
        let radius = 0.25 + 0.2 * radius;
        let up = tilt;
        let (sin, cos) = (TAU * turn).sin_cos();
        let u = [-sin, cos, 0.0];
        let v = [-up * cos, -up * sin, (1.0 - up * up).sqrt()];
        let point = |k: i32| {
            let (sin, cos) = (f64::from(k) * TAU / 24.0).sin_cos();
            [0, 1, 2].map(|axis| 0.5 + radius * (cos * u[axis] + sin * v[axis]))
        };
        walker.round(&(0..24).map(point).collect::<Vec<_>>())
    };
    // Now and then a walk is caught short of its start.
    let walks = std::iter::repeat_with(&mut circle).flatten().take(n);
    Chains::from_chains(walks.map(|walk| mesh.cycle(&walk).unwrap())).unwrap()
}

struct Walker<'a> {
    xyz: &'a [[f64; 3]],
    neighbours: Vec<Vec<Vertex>>,
}

impl<'a> Walker<'a> {
    fn new(mesh: &'a Mesh) -> Self {
        let mut neighbours = vec![Vec::new(); mesh.vertex_count()];
        for [a, b] in (0..mesh.edge_count() as u32).map(|e| mesh.edge(Edge(e)).unwrap()) {
            neighbours[a.0 as usize].push(b);
            neighbours[b.0 as usize].push(a);
        }
        Self { xyz: mesh.coordinates().unwrap(), neighbours }
    }

    /// Adds steps for as long as one leads nearer to the goal.
    fn approach(&self, walk: &mut Vec<Vertex>, goal: [f64; 3]) {
        let distance = |v: &Vertex| (0..3).map(|k| (self.xyz[v.0 as usize][k] - goal[k]).powi(2)).sum::<f64>();
        while let Some(here) = walk.last() {
            let next = self.neighbours[here.0 as usize].iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            let Some(&next) = next.filter(|next| distance(next) < distance(here)) else { return };
            walk.push(next);
        }
    }

    /// A closed walk near a polygon.
    fn round(&self, polygon: &[[f64; 3]]) -> Option<Vec<Vertex>> {
        let mut walk = vec![Vertex(0)];
        self.approach(&mut walk, polygon[0]);
        walk.drain(..walk.len() - 1);
        let start = self.xyz[walk[0].0 as usize];
        polygon.iter().chain([&start]).for_each(|&goal| self.approach(&mut walk, goal));
        (walk.first() == walk.last()).then_some(walk)
    }
}
