//! The loss ∫ ρ |J|² of a current in a body, and the current that makes it least.
//!
//! A current is changed only by curls of fields on the edges off the walls. So at every step it has no source, leaks
//! through no wall and keeps its total. Such a field dies away within a few widths of a wire, so conjugate gradients
//! need as many steps as the wire has cells across, however long it is.

use super::cells::polyhedron;
use super::start::rounded;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::conductor::Body;
use crate::geometry::{Point, Polyhedron, Shape, dot, scaled, step};
use crate::network;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::team::Spread;

/// How close the iteration must come to the current of least loss: for a massive coil, and in each round of a stranded
/// one.
const MASSIVE_TOLERANCE: f64 = 1e-4;
const STRANDED_TOLERANCE: f64 = 3e-3;
/// A stranded coil is done after this many rounds, or after one that changes its current by less than this share.
const MOST_ROUNDS: usize = 6;
const SETTLED: f64 = 0.01;
/// The most rounds in which the branches of a coil share out its current.
const MOST_BRANCH_ROUNDS: usize = 10;
/// A residual below this share of the loss is the rounding of the single-precision weights.
const NOISE: f64 = 1e-12;
/// After the loss has fallen to this share, the iteration starts afresh to get rid of that rounding.
const FRESH_START: f64 = 1e-4;
/// One round of [`Loss::resist_crowding`] lowers a resistivity to this share at the most.
const LEAST_FACTOR: f64 = 0.02;

/// A face or an edge of the body, and the vector that it adds to a sample for each unit that it carries.
#[derive(Clone, Copy)]
struct Contribution(u32, [f32; 3]);

impl Contribution {
    #[inline(always)]
    fn new(index: u32, [x, y, z]: Point) -> Self {
        Self(index, [x as f32, y as f32, z as f32])
    }

    #[inline(always)]
    fn vector(self) -> Point {
        [self.1[0].into(), self.1[1].into(), self.1[2].into()]
    }
}

#[inline(always)]
fn sample(weights: &[Contribution], values: &[f64]) -> Point {
    weights.iter().fold([0.0; 3], |sum, weight| step(sum, values[weight.0 as usize], weight.vector()))
}

/// The body of a coil, or one rank's part of it.
pub(super) struct Winding<'a> {
    pub xyz: &'a [Point],
    pub body: &'a Body<'a>,
    /// The body's faces that no current crosses.
    pub walls: &'a Marks,
    /// The place in the body of a face of the complex.
    pub place: &'a dyn Fn(u32) -> u32,
    /// That of a cell of the complex, in units of the coil's least.
    pub resistivity: &'a dyn Fn(u32) -> f64,
    /// In a stranded coil the materials do not steer the current.
    pub is_massive: bool,
}

/// The loss is the sum of ρ |s|² over *samples* s. The first sample of a cell is its J times the root of its volume,
/// which is all that a tetrahedron needs. Other shapes have two more: the flux through each face that J leaves
/// unexplained.
pub(super) struct Loss<'a> {
    body: &'a Body<'a>,
    /// Each sample from the fluxes through faces, and from the circulations that those are the curl of.
    by_faces: Rows<Contribution>,
    by_edges: Rows<Contribution>,
    /// For each sample the volume of its cell, or zero if it is not the cell's first.
    volumes: Vec<f64>,
    /// For each sample the resistivity of its material, and the one that steers the current.
    materials: Vec<f64>,
    resistivities: Vec<f64>,
    is_massive: bool,
    /// The length in which the samples are measured.
    unit: f64,
    /// For each face, the resistivity times the way from cell to cell through it, over its area.
    pub resistances: Vec<f64>,
    /// The edges of the walls.
    fixed: Marks,
    edges: Spread<'a>,
}

impl<'a> Loss<'a> {
    pub fn new(&Winding { xyz, body, walls, place, resistivity, is_massive }: &Winding<'a>) -> Result<Self> {
        let complex = body.complex;
        let n = body.cells.len();
        let tets = body.cells.iter().all(|&cell| complex.shape(cell) == Shape::Tetrahedron);
        let mut by_faces = Rows::empty(tets.then_some(4), n)?;
        let mut by_edges = Rows::empty(tets.then_some(6), n)?;
        let first = body.cells.first().map(|&cell| polyhedron(complex, xyz, cell)).transpose()?;
        let unit = body.team().largest(first.map_or(0.0, |shape| shape.size))?;
        let mut volumes = memory::with_capacity(n)?;
        let mut materials = memory::with_capacity(n)?;
        let mut resistances = memory::zeros::<f64>(body.faces.len())?;
        for &cell in &body.cells {
            let shape = polyhedron(complex, xyz, cell)?;
            let outer = complex.cell_faces.row(cell);
            let size = shape.size / unit;
            let scale = (shape.volume / size).sqrt();
            let material = resistivity(cell);
            let steering = if is_massive { material } else { 1.0 };
            let mut faces = [0; 6];
            outer.iter().zip(&mut faces).for_each(|(face, k)| *k = place(face.id()));
            for ((&face, area), share) in faces[..outer.len()].iter().zip(shape.areas).zip(shape.shares) {
                resistances[face as usize] +=
                    steering * shape.volume / size * (dot(share, share) / dot(area, area)).sqrt();
            }
            for which in 0..if outer.len() == 4 { 1 } else { 3 } {
                let mut of_faces = [Contribution(0, [0.0; 3]); 6];
                let mut of_edges = [(0, [0.0; 3]); 12];
                let mut n_edges = 0;
                for (k, face) in outer.iter().enumerate() {
                    let vector = if which == 0 { shape.shares[k] } else { unexplained(&shape, outer.len(), which, k) };
                    of_faces[k] = Contribution::new(faces[k], scaled(vector, face.apply(scale)));
                    for edge in body.face_edges.row(faces[k]) {
                        let at = of_edges[..n_edges].iter().position(|known| known.0 == edge.id()).unwrap_or(n_edges);
                        of_edges[at] = (edge.id(), step(of_edges[at].1, edge.apply(1.0), of_faces[k].vector()));
                        n_edges = n_edges.max(at + 1);
                    }
                }
                by_faces.push(of_faces[..outer.len()].iter().copied())?;
                by_edges.push(of_edges[..n_edges].iter().map(|&(edge, vector)| Contribution::new(edge, vector)))?;
                materials.try_push(material)?;
                volumes.try_push(if which == 0 { shape.volume * size.powi(3) } else { 0.0 })?;
            }
        }
        let fixed = Marks::new(body.edges.len(), walls.iter().flat_map(|f| body.face_edges.row(f)).map(|e| e.id()))?;
        Ok(Self {
            body,
            by_faces,
            by_edges,
            resistivities: memory::collect(materials.iter().map(|&material| if is_massive { material } else { 1.0 }))?,
            materials,
            is_massive,
            unit,
            volumes,
            resistances,
            fixed,
            edges: body.shared_edges.on(body.team()),
        })
    }

    /// Shapes a unit current as the coil's winding does. Curls keep its sum through every section.
    pub fn shape(&mut self, flux: &mut [f64], run: &Run) -> Result<()> {
        if self.is_massive {
            return self.minimise(flux, MASSIVE_TOLERANCE, run).map(drop);
        }
        self.minimise(flux, STRANDED_TOLERANCE, run)?;
        for _ in 0..MOST_ROUNDS {
            self.resist_crowding(flux)?;
            if self.minimise(flux, STRANDED_TOLERANCE, run)? < SETTLED {
                break;
            }
        }
        self.resistivities.fill(1.0);
        Ok(())
    }

    /// ∫ ρ J·J′ of two currents, with the resistivities of the materials.
    pub fn resistance(&self, one: &[f64], other: &[f64]) -> Result<f64> {
        Ok(self.product(&self.materials, one, other)? / self.unit)
    }

    /// Lets the current choose, by least loss, among the branches and loops that its `sections` leave open. Each round
    /// adds the current that the voltages of the loss drive through the network of `conductances`.
    pub fn settle_branches(
        &self,
        flux: &mut [f64],
        sections: &[Sparse],
        conductances: &[f64],
        run: &Run,
    ) -> Result<()> {
        let body = self.body;
        let faces = body.shared_faces.on(body.team());
        let shares = memory::try_collect(sections.iter().map(|section| body.share(section)))?;
        let product = |one: &[f64], other: &[f64]| self.product(&self.resistivities, one, other);
        for _ in 0..MOST_BRANCH_ROUNDS {
            self.minimise(flux, MASSIVE_TOLERANCE, run)?;
            let mut change = memory::zeros::<f64>(flux.len())?;
            for (weights, &resistivity) in self.by_faces.iter().zip(&self.resistivities) {
                let drop = scaled(sample(weights, flux), resistivity);
                weights.iter().for_each(|weight| change[weight.0 as usize] -= dot(weight.vector(), drop));
            }
            faces.add_shared(&mut change, true)?;
            change.iter_mut().zip(conductances).for_each(|(x, g)| *x *= g);
            // The first balance removes nearly all of it, so a second must remove the rounding of the first.
            for _ in 0..2 {
                network::balance(body.graph.view(), &shares, conductances, &mut change, 0.0, faces, run)?;
            }
            let size = product(&change, &change)?;
            let slope = product(flux, &change)?;
            let least_gain = MASSIVE_TOLERANCE.powi(2) * product(flux, flux)?;
            if size <= least_gain || slope * slope / size <= least_gain {
                break;
            }
            flux.iter_mut().zip(change).for_each(|(x, change)| *x -= slope / size * change);
        }
        Ok(())
    }

    fn product(&self, resistivities: &[f64], one: &[f64], other: &[f64]) -> Result<f64> {
        let term = |(weights, resistivity): (&[Contribution], &f64)| {
            resistivity * dot(sample(weights, one), sample(weights, other))
        };
        Ok(self.edges.team.sums([self.by_faces.iter().zip(resistivities).map(term).sum()])?[0])
    }

    /// Multiplies each cell's resistivity by its density of current, over the mean. This is a step of Lawson's method
    /// for the least largest density. In a round coil one step makes the density uniform.
    fn resist_crowding(&mut self, flux: &[f64]) -> Result<()> {
        let squares = self.by_faces.iter().map(|weights| sample(weights, flux)).map(|s| dot(s, s));
        let densities = memory::collect(squares.zip(&self.volumes).map(|(square, volume)| (square / volume).sqrt()))?;
        let cells = || densities.iter().zip(&self.volumes).filter(|cell| *cell.1 > 0.0);
        let sums = self.edges.team.sums([cells().map(|(j, v)| j * j * v).sum(), cells().map(|(j, v)| j * v).sum()])?;
        let mean = sums[0] / sums[1];
        let mut factor = 1.0;
        for ((resistivity, density), &volume) in self.resistivities.iter_mut().zip(&densities).zip(&self.volumes) {
            factor = if volume > 0.0 { (density / mean).max(LEAST_FACTOR) } else { factor };
            *resistivity *= factor;
        }
        Ok(())
    }

    /// Brings a unit current to within about `tolerance` of the one of least loss, in the mean square. Returns by how
    /// much it changed, in the same measure.
    fn minimise(&self, flux: &mut [f64], tolerance: f64, run: &Run) -> Result<f64> {
        let mut first = None;
        loop {
            let (field, [before, after]) = self.descend(flux, tolerance, run)?;
            let field = memory::collect(field.into_iter().map(rounded))?;
            for (flux, rim) in flux.iter_mut().zip(self.body.face_edges.iter()) {
                *flux += rim.iter().map(|edge| edge.apply(field[edge.index()])).sum::<f64>();
            }
            let start = *first.get_or_insert(before);
            if after >= FRESH_START * before || after.is_nan() {
                return Ok((start / after - 1.0).sqrt());
            }
        }
    }

    /// Conjugate gradients, scaled by the diagonal. Returns the field whose curl is to be added, and the loss before
    /// and after.
    fn descend(&self, flux: &[f64], tolerance: f64, run: &Run) -> Result<(Vec<f64>, [f64; 2])> {
        let zeros = || memory::zeros::<f64>(self.body.edges.len());
        let mut field = zeros()?;
        let mut residual = zeros()?;
        let mut scale = zeros()?;
        let mut direction = zeros()?;
        let mut image = zeros()?;
        let mut start = 0.0;
        for ((faces, edges), &resistivity) in self.by_faces.iter().zip(self.by_edges.iter()).zip(&self.resistivities) {
            let sample = sample(faces, flux);
            start += resistivity * dot(sample, sample);
            for weight in edges {
                residual[weight.0 as usize] -= resistivity * dot(weight.vector(), sample);
                scale[weight.0 as usize] += resistivity * dot(weight.vector(), weight.vector());
            }
        }
        self.fixed.iter().for_each(|edge| scale[edge as usize] = f64::INFINITY);
        self.edges.add_shared(&mut residual, true)?;
        self.edges.add_shared(&mut scale, false)?;
        scale.iter_mut().filter(|s| **s != 0.0).for_each(|s| *s = s.recip());
        let surplus = |residual: &[f64]| self.edges.surplus(|edge| residual[edge].powi(2) * scale[edge]);
        let norm: f64 = residual.iter().zip(&scale).map(|(r, s)| r * r * s).sum();
        let [start, mut norm] = self.edges.team.sums([start, norm - surplus(&residual)])?;
        let mut losses = Vec::new();
        let mut loss = start;
        let mut last = f64::INFINITY;
        while norm > NOISE * start && loss >= FRESH_START * start {
            // Stop when the latest steps have hardly lowered the loss. Their gain serves as an estimate of the
            // remaining error.
            let earlier = losses.len().checked_sub(4 + losses.len() / 4).map(|step| losses[step]);
            if earlier.is_some_and(|earlier: f64| earlier - loss <= tolerance * tolerance * loss) {
                break;
            }
            losses.try_push(loss)?;
            direction.iter_mut().zip(&residual).zip(&scale).for_each(|((p, r), s)| *p = r * s + norm / last * *p);
            let times = if self.by_edges.width() == Some(6) { Self::times::<6> } else { Self::times::<0> };
            let length = norm / self.edges.team.sums([times(self, &direction, &mut image)])?[0];
            self.edges.add_shared(&mut image, true)?;
            loss -= length * norm;
            last = norm;
            norm = 0.0;
            for ((((x, r), q), p), s) in field.iter_mut().zip(&mut residual).zip(&mut image).zip(&direction).zip(&scale)
            {
                *x += length * p;
                *r -= length * std::mem::take(q);
                norm += *r * *r * s;
            }
            [norm] = self.edges.team.sums([norm - surplus(&residual)])?;
            run.poll()?;
        }
        Ok((field, [start, loss]))
    }

    /// Adds the matrix of the loss times `field` to `image`, and returns the loss of the field's curl.
    fn times<const W: usize>(&self, field: &[f64], image: &mut [f64]) -> f64 {
        let mut loss = 0.0;
        for (k, &resistivity) in (0..).zip(&self.resistivities) {
            let weights = self.by_edges.row_of::<W>(k);
            let sample = sample(weights, field);
            let drop = scaled(sample, resistivity);
            loss += dot(drop, sample);
            weights.iter().for_each(|weight| image[weight.0 as usize] += dot(weight.vector(), drop));
        }
        loss
    }
}

/// What a unit flux out of face `k` adds to a cell's second or third sample. On a cube the samples give the loss of
/// Raviart and Thomas's element.
fn unexplained(shape: &Polyhedron, n_faces: usize, which: usize, k: usize) -> Point {
    [0, 1, 2].map(|axis| 3 * (which - 1) + axis).map(|face| {
        let area = shape.areas[face];
        let rest = f64::from(face == k) - dot(shape.areas[face], shape.shares[k]);
        if face < n_faces { rest / (n_faces as f64 * dot(area, area)).sqrt() } else { 0.0 }
    })
}
