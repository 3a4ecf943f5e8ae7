//! One rank's coarse skeleton, and how it is sewn to its neighbours'.
//!
//! Put the parts side by side. Add a *stitch* from the owner of each shared vertex to each copy of it, and a *patch*
//! between the owner of each shared edge and each copy. That skeleton has the domain's cocycles up to gradients,
//! however the cells were dealt out. Each rank makes its part coarser by itself. A patch whose edge is in no bundle on
//! either rank only says that its two stitches are equal, so it *merges* them, and few stitches and patches are left.
//!
//! A rank's coarse arcs are its bundles and then its stitches. An edge stands for a *word* of them: the stitch to its
//! tail, its bundle, and the stitch to its head backwards. A patch is a copy's word less the owner's.

use super::subdomain::Subdomain;
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::graph::{GROUND, OwnedGraph};
use crate::algebra::rows::Rows;
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};
use crate::runtime::run::Run;
use crate::skeleton::{self, Level};
use crate::team::Writer;

/// Padded with `Signed::NONE`.
type Word = [Signed; 3];

/// The owner of an edge, this rank's word for it and the owner's; and the edge as the words run.
type SewnEdge = ((u32, Word, Word), Signed);

pub(super) struct Sewing {
    levels: Vec<Level>,
    /// The nodes of the top, and the further clusters that have a shared vertex.
    nodes: u32,
    /// The coarse arc of each vertex's stitch, or `NONE`.
    stitch_at: Vec<u32>,
    /// For each stitch: the owner, its cluster, and this rank's.
    stitches: Vec<[u32; 3]>,
    /// The edges whose words have each stitch, with its sign there.
    stitched: Rows<Signed>,
    /// A forest of the edges whose patches merged stitches. Each leads away from the root, and follows its parent.
    pub merges: Vec<Signed>,
    patches: Vec<SewnEdge>,
}

impl Sewing {
    /// Makes the part coarser until it has about `few_arcs`.
    pub fn new(part: &Subdomain, few_arcs: usize, run: &Run) -> Result<Self> {
        let team = part.team();
        let fine = part.domain.skeleton();
        let edges = &part.edges.copies;
        let levels = skeleton::levels(fine, None, few_arcs, run)?;
        let mut nodes = levels[levels.len() - 1].graph().nodes() as u32;
        let mut bare = Map::default();
        let mut clusters = memory::filled(fine.nodes, GROUND)?;
        for vertex in part.vertices.lists.indices() {
            let finer = |k: usize| k.checked_sub(1).map_or(fine.arcs, |k| levels[k].graph().arcs);
            let climb = |node, k: usize| levels[k].cluster(finer(k), node).map_err(|centre| (k, centre));
            clusters[vertex as usize] = match (0..levels.len()).try_fold(part.domain.node(vertex), climb) {
                Ok(cluster) => cluster,
                Err(key) => *memory::entry(&mut bare, key, nodes)?,
            };
            nodes += u32::from(clusters[vertex as usize] == nodes);
        }
        let mut owners = memory::filled(fine.nodes, [NONE; 2])?;
        let mail = part.vertices.copies.down.send(team, |_, vertex, out| out.index(clusters[vertex.index()]))?;
        part.vertices.copies.up.receive(&mail, |rank, vertex, letter| {
            let owner = [rank, letter.index()];
            // A vertex of Γ is the ground on both ranks.
            owners[vertex.index()] = if part.domain.node(vertex.id()) == GROUND { [NONE; 2] } else { owner };
            Ok(())
        })?;

        let stitch_at = memory::filled(fine.nodes, NONE)?;
        let stitched = Rows::empty(None, 0)?;
        let mut this =
            Self { levels, nodes, stitch_at, stitches: Vec::new(), stitched, merges: Vec::new(), patches: Vec::new() };
        let mut merging = Vec::new();
        let mail = edges.down.send(team, |_, edge, out| out.index(this.bundle(edge.id()).is_some().into()))?;
        edges.up.receive(&mail, |rank, edge, letter| {
            let is_bare = letter.index() == 0 && this.bundle(edge.id()).is_none();
            let has_owner = |&vertex: &u32| owners.get(vertex as usize).is_some_and(|owner| owner[0] == rank);
            merging.try_extend((is_bare && fine.arcs[edge.index()].iter().all(has_owner)).then_some(edge.id()))
        })?;
        let graph =
            OwnedGraph::new(fine.nodes, memory::collect(merging.iter().map(|&edge| fine.arcs[edge as usize]))?)?;
        let forest = graph.view().forest(|_| true)?;
        for &vertex in forest.order.iter().filter(|&&vertex| owners[vertex as usize][0] != NONE) {
            let entry = forest.entry[vertex as usize];
            let [rank, theirs] = owners[vertex as usize];
            if entry == Signed::NONE {
                this.stitch_at[vertex as usize] = this.arcs() as u32;
                this.stitches.try_push([rank, theirs, clusters[vertex as usize]])?;
            } else {
                this.stitch_at[vertex as usize] = this.stitch_at[graph.view().tail(entry) as usize];
                this.merges.try_push(Signed::new(merging[entry.index()], entry.negative()))?;
            }
        }

        let mut ends = Vec::new();
        let bundles = this.bundles();
        for (edge, stitches) in (0..).zip(fine.arcs).map(|(edge, ends)| (edge, ends.map(|v| this.stitch(v)))) {
            if stitches[0] != stitches[1] {
                let both = [0, 1].into_iter().filter(|&k| stitches[k] != NONE);
                ends.try_extend(both.map(|k| (stitches[k] - bundles, Signed::new(edge, k == 1))))?;
            }
        }
        this.stitched = Rows::group(this.stitches.len(), || ends.iter().copied())?;

        let mut patches = Vec::new();
        let mail = edges.down.send(team, |_, edge, out| out.indices(this.word(fine.arcs, edge).map(|arc| arc.0)))?;
        edges.up.receive(&mail, |rank, edge, letter| {
            let own = this.word(fine.arcs, edge);
            let theirs = letter.indices().map(Signed);
            let patch = ((rank, own, theirs), edge).min(((rank, reversed(own), reversed(theirs)), edge.flipped(true)));
            patches.try_extend(([own, theirs] != [[Signed::NONE; 3]; 2]).then_some(patch))
        })?;
        patches.sort_unstable();
        patches.dedup_by_key(|patch| patch.0);
        Ok(Self { patches, ..this })
    }

    fn top(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    fn bundles(&self) -> u32 {
        self.top().weights.len() as u32
    }

    pub fn arcs(&self) -> usize {
        self.top().weights.len() + self.stitches.len()
    }

    /// The number of edges that were contracted on the way to the top.
    pub fn contracted(&self) -> usize {
        self.levels.iter().map(Level::contracted).sum()
    }

    fn bundle(&self, edge: u32) -> Option<Signed> {
        let climb = |arc: Signed, level: &Level| Some(level.bundle(arc.id())?.flipped(arc.negative()));
        self.levels.iter().try_fold(Signed::new(edge, false), climb)
    }

    fn stitch(&self, node: u32) -> u32 {
        self.stitch_at.get(node as usize).copied().unwrap_or(NONE)
    }

    /// `arcs` are those of the part's skeleton.
    pub fn word(&self, arcs: &[[u32; 2]], edge: Signed) -> Word {
        let [tail, head] = arcs[edge.index()].map(|node| self.stitch(node));
        let end =
            |stitch: u32, back| if stitch == NONE || tail == head { Signed::NONE } else { Signed::new(stitch, back) };
        let word = [end(tail, false), self.bundle(edge.id()).unwrap_or(Signed::NONE), end(head, true)];
        if edge.negative() { reversed(word) } else { word }
    }

    /// The edge of a coarse disc, if that is a patch.
    pub fn patch_edge(&self, disc: u32) -> Option<Signed> {
        (disc as usize).checked_sub(self.top().discs.len()).map(|patch| self.patches[patch].1)
    }

    /// The edges of all patches, in their order.
    pub fn patch_edges(&self) -> impl DoubleEndedIterator<Item = Signed> {
        self.patches.iter().map(|patch| patch.1)
    }

    /// The coarse form of a rank's share of a cycle.
    pub fn project(&self, arcs: &[[u32; 2]], share: &[(u32, i64)]) -> Result<Sparse> {
        sparse::combine(share, |edge| letters(self.word(arcs, Signed::new(edge, false))).map(Signed::pair))
    }

    /// A cocycle on the edges, from its values on this rank's coarse arcs, which are tidy.
    pub fn pull_back(&self, coarse: &[(u32, i64)]) -> Result<Sparse> {
        let (bundles, stitches) = coarse.split_at(coarse.partition_point(|term| term.0 < self.bundles()));
        let pull = |chain: Sparse, level: &Level| if chain.is_empty() { Ok(chain) } else { level.pull_back(&chain) };
        let inside = self.levels.iter().rev().try_fold(memory::copied(bundles)?, pull)?;
        let edges = |stitch: u32| self.stitched.row(stitch - self.bundles()).iter().map(|edge| edge.pair());
        sparse::add(&inside, 1, &sparse::combine(stitches, edges)?)
    }

    /// The letter to rank 0: the counts of nodes, arcs and discs; each arc as the rank of its tail, its ends and its
    /// weight; and each disc as its own arcs and as those of a rank, both closed by `NONE`.
    pub fn write(&self, rank: u32, out: &mut Writer) {
        let top = self.top();
        out.indices([self.nodes, self.arcs() as u32, (top.discs.len() + self.patches.len()) as u32]);
        top.graph()
            .arcs
            .iter()
            .zip(&top.weights)
            .for_each(|(&[tail, head], &weight)| out.indices([rank, tail, head, weight]));
        for (&[owner, tail, head], edges) in self.stitches.iter().zip(self.stitched.iter()) {
            out.indices([owner, tail, head, edges.len().max(1) as u32]);
        }
        top.discs.iter().for_each(|disc| out.indices(disc.iter().map(|arc| arc.0).chain([NONE; 2])));
        for &((owner, own, theirs), _) in &self.patches {
            out.indices(letters(own).map(|arc| arc.0).chain([NONE, owner]));
            out.indices(letters(reversed(theirs)).map(|arc| arc.0).chain([NONE]));
        }
    }
}

pub(super) fn letters(word: Word) -> impl Iterator<Item = Signed> {
    word.into_iter().filter(|&arc| arc != Signed::NONE)
}

fn reversed([a, b, c]: Word) -> Word {
    [c, b, a].map(|arc| arc.flipped(arc != Signed::NONE))
}
