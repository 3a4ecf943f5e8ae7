//! Connected pieces that reach across ranks. Each rank finds its own, and rank 0 joins those that touch.

use super::lists::Lists;
use super::steps::{Reduction, Team};
use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Labels, Marks, Sets};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// The pieces of all ranks together.
pub(crate) struct Pieces {
    /// The whole piece that each of this rank's belongs to, negative if the two have opposite orientations. Whole
    /// pieces are ordered and oriented by their first parts, on the lowest rank.
    pub whole: Vec<Signed>,
    pub count: usize,
    /// One of this rank's pieces whose whole has no orientation.
    pub twisted: Option<u32>,
}

impl Pieces {
    /// `piece_at` gives the piece of something shared, or `NONE`.
    pub fn new(team: Team, shared: &Lists, own: usize, piece_at: impl Fn(u32) -> u32) -> Result<Self> {
        Self::oriented(team, shared, own, |_, entry| (piece_at(entry.id()), false, 0))
    }

    /// The patches that some faces form where they meet at `joining` edges. The labels are by edge, of which there are
    /// `n_edges`, and `shared` lists edges too.
    pub fn of_patches(
        team: Team,
        shared: &Lists,
        (face_edges, n_edges): (&Rows<Signed>, usize),
        faces: impl Iterator<Item = u32>,
        joining: impl Fn(u32) -> bool,
    ) -> Result<(Labels, Self)> {
        let mut pairs = Vec::new();
        for face in faces {
            let edges = face_edges.row(face).iter().map(|edge| edge.id()).filter(|&edge| joining(edge));
            pairs.try_extend(edges.clone().zip(edges.cycle().skip(1)).map(<[u32; 2]>::from))?;
        }
        let used = Marks::new(n_edges, pairs.iter().map(|pair| pair[0]))?;
        let labels = Labels::new(n_edges, |edge| used.has(edge), pairs.into_iter())?;
        let pieces = Self::new(team, shared, labels.count, |edge| labels.of[edge as usize])?;
        Ok((labels, pieces))
    }

    /// The whole piece that one of this rank's belongs to.
    pub fn of(&self, own: u32) -> usize {
        self.whole[own as usize].index()
    }

    /// `contact` gives for a neighbour and an entry the piece there, a side, and a token or `NONE`. If both ranks give
    /// the same token, other than `NONE`, their pieces agree in orientation when the sides are equal. Otherwise they
    /// agree when the sides differ.
    pub fn oriented(
        team: Team,
        shared: &Lists,
        own: usize,
        contact: impl Fn(u32, Signed) -> (u32, bool, u32),
    ) -> Result<Self> {
        let mail = shared.send(team, |rank, entry, out| {
            if rank > team.rank() {
                let (piece, side, token) = contact(rank, entry);
                out.indices([piece, side.into(), token]);
            }
        })?;
        let mut links = Vec::new();
        shared.receive(&mail, |rank, entry, letter| {
            let [theirs, their_side, their_token] = letter.indices();
            let (piece, side, token) = contact(rank, entry);
            if theirs != NONE && piece != NONE {
                let clash = (u32::from(side) == their_side) != (token == their_token && token != NONE);
                let link = [piece, rank, Signed::new(theirs, clash).0];
                links.try_extend((links.last() != Some(&link)).then_some(link))?;
            }
            Ok(())
        })?;
        links.sort_unstable();
        links.dedup();
        let mail =
            team.send([0], |_, out| out.indices([own as u32].into_iter().chain(links.iter().flatten().copied())))?;

        // Each piece has two members in the sets, one for each orientation.
        let mut first = memory::zeros::<u32>(1)?;
        mail.letters().try_for_each(|(rank, mut letter)| first.try_push(first[rank as usize] + letter.index()))?;
        let total = first[first.len() - 1];
        let mut sets = Sets::new(2 * total as usize)?;
        for (rank, mut letter) in mail.letters() {
            letter.index();
            while !letter.is_empty() {
                let [piece, other, theirs] = letter.indices();
                let a = 2 * (first[rank as usize] + piece);
                let b = 2 * first[other as usize] + theirs;
                _ = [sets.join(a, b), sets.join(a ^ 1, b ^ 1)];
            }
        }
        let mut answers = memory::with_capacity::<[u32; 2]>(total as usize)?;
        let mut count = 0;
        for piece in 0..total {
            let least = Signed(sets.find(2 * piece));
            let whole = answers.get(least.index()).map_or(2 * count, |answer| answer[0]);
            count += u32::from(least.id() == piece);
            answers.push([Signed(whole).flipped(least.negative()).0, (sets.find(2 * piece + 1) == least.0).into()]);
        }
        let mail = team.send(0..first.len() as u32 - 1, |rank, out| {
            out.index(count);
            out.indices(
                answers[first[rank as usize] as usize..first[rank as usize + 1] as usize].iter().flatten().copied(),
            );
        })?;

        let mut letter = mail.from(0);
        let mut twisted = None;
        let count = letter.index() as usize;
        let whole = memory::collect((0..own as u32).map(|piece| {
            let [whole, is_twisted] = letter.indices();
            twisted = twisted.or((is_twisted == 1).then_some(piece));
            Signed(whole)
        }))?;
        Ok(Self { whole, count, twisted })
    }

    /// For each whole piece, the sum or the largest of zero and the numbers that ranks give for their own.
    pub fn reduce(&self, team: Team, how: Reduction, values: impl Iterator<Item = (u32, i64)>) -> Result<Vec<i64>> {
        let mut all = memory::zeros::<i64>(self.count)?;
        for (piece, value) in values {
            let total = &mut all[self.of(piece)];
            *total = if how == Reduction::Sum { *total + value } else { value.max(*total) };
        }
        team.reduce(how, &mut all).map(|()| all)
    }
}
