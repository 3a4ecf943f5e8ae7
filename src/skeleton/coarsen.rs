//! Makes a skeleton coarser. On a mesh of tetrahedra it becomes about six times smaller.
//!
//! Adding a gradient makes any cocycle zero on the entry arcs of the clusters. A disc with one other arc then makes
//! that one zero too, and a disc with two makes them equal. The discs that say more than this are kept. So the coarse
//! skeleton has the same cocycles up to gradients, and the same torsion, on any input.

use super::{Level, Skeleton};
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// How many earlier discs a disc is compared with. A repeat that is missed does no harm.
const COMPARED: usize = 16;

pub(super) fn coarsen(fine: Skeleton) -> Result<Level> {
    let entry = clusters(fine)?;
    let mut bundles = Bundles::new(fine.arcs.len())?;
    let entries = entry.iter().filter(|&&arc| arc != Signed::NONE).map(|arc| arc.id());
    entries.chain(fine.absent.iter()).for_each(|arc| bundles.up[arc as usize + 1] = ZERO);

    let mut kept = memory::collect((0..fine.discs.len() as u32).filter(|&disc| !fine.ignored.has(disc)))?;
    loop {
        let before = kept.len();
        bundles.reduce(fine.discs, &mut kept)?;
        // Stop once a pass removes no more than an eighth of the discs. The rest are cheaper to handle on the next
        // level.
        if 8 * kept.len() >= 7 * before {
            break;
        }
    }

    let (bundle_of, first, weights) = bundles.numbered()?;
    let mut cluster_of = memory::filled(fine.nodes, NONE)?;
    let mut nodes = 0;
    let arcs = memory::collect(first.iter().map(|&arc| {
        fine.arcs[arc as usize].map(|node| {
            let centre = match entry.get(node as usize) {
                Some(&arc) if arc != Signed::NONE => fine.arcs[arc.index()][usize::from(arc.negative())],
                _ => node,
            };
            let Some(cluster) = cluster_of.get_mut(centre as usize) else { return GROUND };
            if *cluster == NONE {
                *cluster = nodes;
                nodes += 1;
            }
            *cluster
        })
    }))?;
    let discs = coarse_discs(fine.discs, &kept, &bundle_of, first.len())?;
    let graph = OwnedGraph::new(nodes as usize, arcs)?;
    Ok(Level { graph, discs, weights, bundle_of, first, entry, cluster_of, members: Default::default() })
}

/// The entry arc of each node. The ground's neighbours join its cluster first. Then each node that is in no cluster yet
/// becomes a centre, and its neighbours that are in none join it.
fn clusters(fine: Skeleton) -> Result<Vec<Signed>> {
    let mut entry = memory::filled(fine.nodes, Signed::NONE)?;
    let mut is_centre = memory::zeros::<bool>(fine.nodes)?;
    let arcs = (0..).zip(fine.arcs).map(|(arc, &[tail, head])| (arc, tail.min(head), tail.max(head), tail > head));
    for (arc, low, _, falls) in
        arcs.clone().filter(|&(arc, low, high, _)| high == GROUND && low != GROUND && !fine.absent.has(arc))
    {
        if entry[low as usize] == Signed::NONE {
            entry[low as usize] = Signed::new(arc, !falls);
        }
    }
    for (arc, low, high, falls) in arcs.filter(|&(_, low, high, _)| high != GROUND && low != high) {
        let low = low as usize;
        let high = high as usize;
        if entry[low] == Signed::NONE && entry[high] == Signed::NONE && !fine.absent.has(arc) {
            match (is_centre[low], is_centre[high]) {
                (_, false) => (is_centre[low], entry[high]) = (true, Signed::new(arc, falls)),
                (false, true) => entry[low] = Signed::new(arc, !falls),
                (true, true) => {}
            }
        }
    }
    Ok(entry)
}

/// The bundle of the arcs that are zero.
const ZERO: Signed = Signed(0);

/// Disjoint sets of arcs, with signs. Arc `a` has the place `a + 1`, and each set is named by its least place.
struct Bundles {
    up: Vec<Signed>,
}

impl Bundles {
    fn new(arcs: usize) -> Result<Self> {
        Ok(Self { up: memory::collect((0..=arcs as u32).map(|place| Signed::new(place, false)))? })
    }

    /// The name of an arc's set, negative if the arc runs against it.
    #[inline(always)]
    fn find(&mut self, arc: Signed) -> Signed {
        let place = arc.index() + 1;
        let mut at = self.up[place];
        at = self.up[at.index()].flipped(at.negative());
        while self.up[at.index()].id() != at.id() {
            let parent = self.up[at.index()];
            self.up[at.index()] = self.up[parent.index()].flipped(parent.negative());
            at = self.up[at.index()].flipped(at.negative());
        }
        self.up[place] = at;
        at.flipped(arc.negative())
    }

    /// Uses up each disc that has two bundles or fewer, and leaves the others in `kept`.
    fn reduce(&mut self, discs: &Rows<Signed>, kept: &mut Vec<u32>) -> Result<()> {
        let mut n = 0;
        let mut terms = Vec::new();
        for i in 0..kept.len() {
            let disc = kept[i];
            let pair = match *discs.row(disc) {
                [a, b, c] => {
                    let [low, middle, high] = sorted([self.find(a), self.find(b), self.find(c)]);
                    if low.id() == 0 || low == middle.flipped(true) {
                        Some([if low.id() == 0 { middle } else { ZERO }, high])
                    } else {
                        (middle == high.flipped(true)).then_some([ZERO, low])
                    }
                }
                ref arcs => {
                    terms.clear();
                    terms.try_extend(arcs.iter().map(|&arc| self.find(arc)).filter(|set| set.id() != 0))?;
                    cancel(&mut terms);
                    match terms[..] {
                        [] => Some([ZERO; 2]),
                        [only] => Some([ZERO, only]),
                        [low, high] => Some([low, high]),
                        _ => None,
                    }
                }
            };
            // A disc that has the same bundle twice says 2x = 0. That is torsion, which merging bundles cannot express,
            // so the disc is kept.
            let pair = pair.filter(|&[low, high]| low != high || low.id() == 0);
            if let Some([low, high]) = pair {
                self.up[high.index()] = low.flipped(!high.negative());
                self.up[0] = ZERO;
            }
            kept[n] = disc;
            n += usize::from(pair.is_none());
        }
        kept.truncate(n);
        Ok(())
    }

    /// The bundle of each arc, and the first arc and the size of each bundle.
    fn numbered(mut self) -> Result<(Vec<Signed>, Vec<u32>, Vec<u32>)> {
        let mut first = Vec::new();
        let mut sizes = Vec::new();
        // Every link leads to a lower place, which has been renamed already.
        self.up[0] = Signed::NONE;
        for place in 1..self.up.len() {
            let parent = self.up[place];
            if parent.index() == place {
                self.up[place] = Signed::new(first.len() as u32, false);
                first.try_push(place as u32 - 1)?;
                sizes.try_push(1)?;
            } else {
                let bundle = self.up[parent.index()];
                self.up[place] = bundle.flipped(parent.negative() & (bundle != Signed::NONE));
                sizes.get_mut(bundle.index()).into_iter().for_each(|size| *size += 1);
            }
        }
        self.up.remove(0);
        Ok((self.up, first, sizes))
    }
}

#[inline(always)]
fn sorted([a, b, c]: [Signed; 3]) -> [Signed; 3] {
    let low = a.0.min(b.0).min(c.0);
    let high = a.0.max(b.0).max(c.0);
    [low, a.0 ^ b.0 ^ c.0 ^ low ^ high, high].map(Signed)
}

/// Sorts signed indices, and drops the pairs of opposites.
#[inline]
fn cancel(terms: &mut Vec<Signed>) {
    terms.sort_unstable();
    let mut n = 0;
    for i in 0..terms.len() {
        if n > 0 && terms[n - 1] == terms[i].flipped(true) {
            n -= 1;
        } else {
            terms[n] = terms[i];
            n += 1;
        }
    }
    terms.truncate(n);
}

/// The kept discs on the bundles, without most repeats.
fn coarse_discs(discs: &Rows<Signed>, kept: &[u32], bundle_of: &[Signed], bundles: usize) -> Result<Rows<Signed>> {
    // To find repeats, the discs with the same highest bundle form a linked list: `latest` is its head, and `before`
    // its links.
    let mut latest = memory::filled(bundles, NONE)?;
    let mut before = Vec::new();
    let mut coarse = Rows::empty(None, 0)?;
    let mut terms = Vec::new();
    for &disc in kept {
        let bundle = |arc: &Signed| bundle_of[arc.index()].flipped(arc.negative());
        let is_zero = |bundle: &Signed| bundle.id() == Signed::NONE.id();
        let mut triangle = match discs.row(disc) {
            [a, b, c] => sorted([bundle(a), bundle(b), bundle(c)]),
            _ => [Signed::NONE; 3],
        };
        let terms =
            if triangle[0].id() < triangle[1].id() && triangle[1].id() < triangle[2].id() && !is_zero(&triangle[2]) {
                &mut triangle[..]
            } else {
                terms.clear();
                terms.try_extend(discs.row(disc).iter().map(bundle).filter(|bundle| !is_zero(bundle)))?;
                cancel(&mut terms);
                &mut terms[..]
            };
        let Some(&highest) = terms.last() else { continue };
        terms.iter_mut().for_each(|term| *term = term.flipped(highest.negative()));
        let listed = |disc: u32| (disc != NONE).then_some(disc);
        let earlier = std::iter::successors(listed(latest[highest.index()]), |&disc| listed(before[disc as usize]));
        if !earlier.take(COMPARED).any(|disc| coarse.row(disc).iter().eq(&*terms)) {
            let number = before.len() as u32;
            before.try_push(std::mem::replace(&mut latest[highest.index()], number))?;
            coarse.push(terms.iter().copied())?;
        }
    }
    Ok(coarse)
}
