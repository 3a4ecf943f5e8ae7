//! Approximate voltages for given sources, in time proportional to the network.
//!
//! Each level sweeps forwards over its nodes (Gauss–Seidel), lets the next level correct what is left, and sweeps
//! backwards. A correction that is constant in each group falls short, so the next level takes two steps of conjugate
//! gradients wherever it is small enough to afford them. This is known as a K-cycle.

use super::dense::Dense;
use super::groups::coarsen;
use super::laplacian::Laplacian;
use super::{dot, inverse, split};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// A network of no more nodes is solved exactly.
const FEW_NODES: usize = 48;
/// The budget of work for all visits to a level, as a share of the budget of the next finer level. It keeps the total
/// work proportional to the network.
const DECAY: f64 = 0.85;

struct Grid {
    network: Laplacian,
    /// One over the diagonal.
    scale: Vec<f64>,
    /// Each node's node on the next level, or the ground.
    groups: Vec<u32>,
    coarse_nodes: usize,
    /// True if the level takes two steps.
    twice: bool,
}

pub(super) struct Multigrid {
    levels: Vec<Grid>,
    last: Dense,
    space: Vec<f64>,
}

impl Multigrid {
    pub fn new(mut network: Laplacian) -> Result<Self> {
        let mut levels = Vec::new();
        let mut space = 0;
        let mut budget = network.size() as f64;
        while network.nodes() > FEW_NODES {
            let mut scale = network.diagonal()?;
            let (groups, coarse) = coarsen(&network, &scale)?;
            scale.iter_mut().for_each(|sum| *sum = inverse(*sum));
            let twice = 2.0 * network.size() as f64 <= budget;
            budget *= if twice { DECAY / 2.0 } else { DECAY };
            space += 2 * (coarse.nodes() + 1) + if twice { 4 * network.nodes() } else { 0 } + network.nodes();
            let coarse_nodes = coarse.nodes();
            let network = std::mem::replace(&mut network, coarse);
            levels.try_push(Grid { network, scale, groups, coarse_nodes, twice })?;
        }
        Ok(Self { levels, last: Dense::new(&network)?, space: memory::zeros(space)? })
    }

    pub fn apply(&mut self, sources: &[f64], voltages: &mut [f64]) {
        solve(&self.levels, &self.last, sources, voltages, &mut self.space);
    }
}

fn solve(levels: &[Grid], last: &Dense, sources: &[f64], x: &mut [f64], space: &mut [f64]) {
    let Some(Grid { network, twice, .. }) = levels.first() else { return last.solve(sources, x) };
    cycle(levels, last, sources, x, space);
    if !twice {
        return;
    }
    let ([left, x_out, y, y_out], space) = split(space, x.len());
    network.times(x, x_out);
    let per_power = inverse(dot(x, x_out));
    let first = dot(x, sources) * per_power;
    left.iter_mut().zip(sources).zip(&*x_out).for_each(|((left, source), out)| *left = source - first * out);
    cycle(levels, last, left, y, space);
    network.times(y, y_out);
    // The second step uses only the part of y that is conjugate to x. If that part is tiny, it is rounding and is
    // dropped.
    let power = dot(y, y_out);
    let shared = dot(y, x_out);
    let own = power - shared * per_power * shared;
    let second = if own > 1e-8 * power { dot(y, left) * inverse(own) } else { 0.0 };
    let first = first - second * shared * per_power;
    x.iter_mut().zip(&*y).for_each(|(x, y)| *x = first * *x + second * y);
}

fn cycle(levels: &[Grid], last: &Dense, sources: &[f64], x: &mut [f64], space: &mut [f64]) {
    let Grid { ref network, ref scale, ref groups, coarse_nodes: ground, .. } = levels[0];
    let group = |node: usize| ground.min(groups[node] as usize);
    let ([inflow], space) = split(space, x.len());
    let ([left, correction], space) = split(space, ground + 1);

    // The links are sorted, so a node has all its inflow before it passes any on.
    inflow.copy_from_slice(sources);
    network.iter().for_each(|(low, high, weight)| inflow[high] += weight * scale[low] * inflow[low]);
    x.iter_mut().zip(&*inflow).zip(scale).for_each(|((x, inflow), scale)| *x = inflow * scale);

    left.fill(0.0);
    network.iter().for_each(|(low, high, weight)| left[group(low)] += weight * x[high]);
    solve(&levels[1..], last, &left[..ground], &mut correction[..ground], space);
    correction[ground] = 0.0;
    x.iter_mut().enumerate().for_each(|(node, x)| *x += correction[group(node)]);

    inflow.copy_from_slice(sources);
    network.iter().for_each(|(low, high, weight)| inflow[high] += weight * x[low]);
    network.iter().rev().for_each(|(low, high, weight)| inflow[low] += weight * scale[high] * inflow[high]);
    x.iter_mut().zip(&*inflow).zip(scale).for_each(|((x, inflow), scale)| *x = inflow * scale);
}
