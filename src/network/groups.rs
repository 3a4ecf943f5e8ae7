//! Gathers the nodes of a network into small groups, which are the nodes of the next level.
//!
//! Smoothing removes an error between two nodes quickly if their link is strong compared with their *masses*. A node's
//! mass is the sum of all its conductances. So only such nodes may share a group. The *slack* of a link measures this:
//! it is roughly the smaller mass divided by the link's weight. The measure is that of Napov and Notay's pairwise
//! aggregation.

use super::laplacian::Laplacian;
use crate::algebra::graph::GROUND;
use crate::runtime::error::Result;
use crate::runtime::memory;

/// Groups are paired only across links with no more slack than this.
const MOST_SLACK: f64 = 10.0;
/// A node that has this share of its mass towards the ground needs no coarse level.
const GROUNDED: f64 = 0.5;
/// Pairing goes on until a pass over the network is this many times cheaper.
const SAVING: usize = 3;
const MOST_ROUNDS: usize = 4;

/// The group of each node, and the network of the groups. It has at most half the nodes.
pub(super) fn coarsen(fine: &Laplacian, diagonal: &[f64]) -> Result<(Vec<u32>, Laplacian)> {
    let (mut groups, mut masses) = pair(fine, diagonal, f64::INFINITY)?;
    let mut coarse = fine.contracted(&groups, masses.len())?;
    for _ in 1..MOST_ROUNDS {
        if SAVING * coarse.size() <= fine.size() {
            break;
        }
        let pairs;
        (pairs, masses) = pair(&coarse, &masses, MOST_SLACK)?;
        coarse = coarse.contracted(&pairs, masses.len())?;
        groups.iter_mut().for_each(|group| *group = pairs.get(*group as usize).copied().unwrap_or(GROUND));
    }
    Ok((groups, coarse))
}

/// Pairs each node with a free neighbour across one of its better links. A node that finds none joins the group across
/// its best link. Returns the group of each node, and the mass of each group.
fn pair(network: &Laplacian, masses: &[f64], most_slack: f64) -> Result<(Vec<u32>, Vec<f64>)> {
    const FREE: u32 = GROUND - 1;
    let slack = |low: usize, high: usize, weight| masses[low] / (masses[low] + masses[high]) * (masses[high] / weight);
    let mut best = memory::filled(network.nodes(), (f64::INFINITY, GROUND))?;
    for (low, high, weight) in network.iter() {
        let slack = slack(low, high, weight);
        for (node, other) in [(low, high), (high, low)] {
            best[node] = std::hint::select_unpredictable(slack < best[node].0, (slack, other as u32), best[node]);
        }
    }

    // Each group is first named by one of its nodes.
    let needless = |node: usize| {
        let ground = network.ground[node];
        ground >= GROUNDED * masses[node] || best[node].1 == GROUND && ground == 0.0
    };
    let mut leaders = memory::collect((0..network.nodes()).map(|node| if needless(node) { GROUND } else { FREE }))?;
    for links in network.links.chunk_by(|a, b| a.low == b.low) {
        let low = links[0].low as usize;
        if leaders[low] != FREE {
            continue;
        }
        let free = links.iter().map(|link| (link.high as usize, link.weight)).filter(|link| leaders[link.0] == FREE);
        let offers = free.map(|(high, weight)| (high, slack(low, high, weight)));
        let good = offers.filter(|&(high, slack)| slack <= most_slack.min(2.0 * best[low].0.max(best[high].0)));
        if let Some((high, _)) = good.min_by(|a, b| a.1.total_cmp(&b.1)) {
            leaders[low] = low as u32;
            leaders[high] = low as u32;
        }
    }
    for (node, &(slack, other)) in best.iter().enumerate() {
        if leaders[node] == FREE {
            let beside = leaders.get(other as usize).filter(|&&leader| leader != FREE && slack <= most_slack);
            leaders[node] = beside.copied().unwrap_or(node as u32);
        }
    }

    let mut numbers = memory::filled(leaders.len(), FREE)?;
    let mut sums = memory::with_capacity(leaders.len())?;
    for (group, mass) in leaders.iter_mut().zip(masses).filter(|node| *node.0 != GROUND) {
        let number = &mut numbers[*group as usize];
        if *number == FREE {
            *number = sums.len() as u32;
            sums.push(0.0);
        }
        *group = *number;
        sums[*group as usize] += mass;
    }
    Ok((leaders, sums))
}
