//! Currents in a network of resistors.
//!
//! Conjugate gradients find the voltages, with a multigrid whose coarse nodes are small groups of fine ones. The number
//! of iterations hardly depends on the network's size, shape or conductances.

mod dense;
mod groups;
mod laplacian;
mod multigrid;

use crate::algebra::graph::Graph;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::team::Spread;
use laplacian::Laplacian;
use multigrid::Multigrid;

/// Two limits on the error, relative to the flow. The iteration always stops below the first, and stops below the
/// second if the error no longer falls.
const ROUNDING: [f64; 2] = [f64::EPSILON, 1e-12];
/// The error need not fall in every iteration. It counts as stalled after this many without a new minimum, plus a
/// quarter of the iterations that it took to reach that minimum.
const PATIENCE: usize = 6;

/// Changes `flow` by the least Σ change² / conductance so that no node but the ground has a source, and it sums to zero
/// over each of the `sections`. An arc of zero conductance keeps its flow. It stops once the error is about `tolerance`
/// of the change, or is only rounding.
///
/// An arc that leads to another rank ends at the ground here, and belongs to the sections only where it is no copy.
/// Each rank has a multigrid of its own.
pub(crate) fn balance(
    graph: Graph,
    sections: &[Sparse],
    conductance: &[f64],
    flow: &mut [f64],
    tolerance: f64,
    arcs: Spread,
    run: &Run,
) -> Result<()> {
    // Vectors have an entry for each node, then one for the ground, then one for each section.
    let ground = graph.nodes();
    let length = graph.nodes() + 1 + sections.len();
    let ends = || graph.arcs.iter().map(|&[tail, head]| [ground.min(tail as usize), ground.min(head as usize)]);
    let links = graph.arcs.iter().copied().zip(conductance.iter().copied());
    let mut multigrid = Multigrid::new(Laplacian::new(ground, links, std::iter::empty())?)?;
    let diagonal = |section: &Sparse| section.iter().map(|&(a, k)| (k as f64).powi(2) * conductance[a as usize]).sum();
    let mut scale = memory::collect(sections.iter().map(diagonal))?;
    arcs.team.sum_reals(&mut scale)?;
    scale.iter_mut().for_each(|sum| *sum = inverse(*sum));
    let size: f64 = flow.iter().zip(conductance).map(|(flow, &g)| flow * flow * inverse(g)).sum();
    let [size, unknowns] = arcs.team.sums([size, length as f64])?;
    // Inner products over all ranks. The sections' entries are the same on every rank, so only the nodes' are summed.
    let products = |a: [&[f64]; 2], b: &[f64]| -> Result<[f64; 2]> {
        let of_nodes = arcs.team.sums(a.map(|a| dot(&a[..ground], &b[..ground])))?;
        Ok([0, 1].map(|k| of_nodes[k] + dot(&a[k][ground + 1..], &b[ground + 1..])))
    };

    let mut vectors = memory::zeros::<f64>(4 * length + flow.len())?;
    let ([mut sources, mut earlier, voltages, direction], drops) = split(&mut vectors, length);
    let mut enough = None;
    let mut last = f64::INFINITY;
    let mut best = (f64::INFINITY, 0);
    for iteration in 0..2 * unknowns as usize + 100 {
        std::mem::swap(&mut sources, &mut earlier);
        sources.fill(0.0);
        for ([tail, head], flow) in ends().zip(&*flow).filter(|([tail, head], _)| tail != head) {
            sources[tail] += flow;
            sources[head] -= flow;
        }
        multigrid.apply(&sources[..ground], &mut voltages[..ground]);
        for (source, section) in sources[ground + 1..].iter_mut().zip(sections) {
            *source = section.iter().map(|&(arc, k)| k as f64 * flow[arc as usize]).sum();
        }
        arcs.team.sum_reals(&mut sources[ground + 1..])?;
        (ground + 1..).zip(&scale).for_each(|(at, scale)| voltages[at] = scale * sources[at]);

        // `error` estimates the power, Σ flow² / conductance, of the remaining error in the flow.
        let [error, overlap] = products([sources, earlier], voltages)?;
        let enough = *enough.get_or_insert(f64::max(tolerance.powi(2) * error, ROUNDING[0].powi(2) * size));
        best = if error < best.0 { (error, iteration) } else { best };
        let stalled = iteration >= best.1 + PATIENCE + best.1 / 4 && error <= ROUNDING[1].powi(2) * size;
        if error.is_nan() || error <= enough || stalled {
            break;
        }
        // The multigrid is not quite a linear operator, so this is the Polak–Ribière factor of flexible conjugate
        // gradients.
        let kept = (error - overlap) / last;
        direction.iter_mut().zip(&*voltages).for_each(|(p, voltage)| *p = voltage + kept * *p);
        drops.iter_mut().zip(ends()).for_each(|(drop, [tail, head])| *drop = direction[tail] - direction[head]);
        for (section, p) in sections.iter().zip(&direction[ground + 1..]) {
            section.iter().for_each(|&(arc, k)| drops[arc as usize] += k as f64 * p);
        }
        arcs.add_shared(drops, true)?;
        let power: f64 = drops.iter().zip(conductance).map(|(drop, g)| g * drop * drop).sum();
        let power = power - arcs.surplus(|arc| conductance[arc] * drops[arc].powi(2));
        let [power, gain] = arcs.team.sums([power, dot(&sources[..ground], &direction[..ground])])?;
        let step = (gain + dot(&sources[ground + 1..], &direction[ground + 1..])) * inverse(power);
        flow.iter_mut().zip(&*drops).zip(conductance).for_each(|((flow, drop), g)| *flow -= step * g * drop);
        last = error;
        run.poll()?;
    }
    Ok(())
}

/// `1 / x`, or zero for a node or arc that conducts nothing.
fn inverse(x: f64) -> f64 {
    if x >= f64::MIN_POSITIVE { x.recip() } else { 0.0 }
}

/// The inner product. With four partial sums, the processor need not wait for one addition before the next.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, rest_of_a) = a.as_chunks::<4>();
    let (b, rest_of_b) = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    a.iter().zip(b).for_each(|(a, b)| (0..4).for_each(|k| sums[k] += a[k] * b[k]));
    sums.into_iter().chain(rest_of_a.iter().zip(rest_of_b).map(|(a, b)| a * b)).sum()
}

/// `N` vectors of one length from a workspace, and the rest of it.
fn split<const N: usize>(mut space: &mut [f64], length: usize) -> ([&mut [f64]; N], &mut [f64]) {
    (std::array::from_fn(|_| space.split_off_mut(..length).expect("the workspace has room")), space)
}
