//! Finds the vertices, edges, faces and cells that the ranks share.
//!
//! Each global number has a *clerk*, the rank that its hash names. The clerk hears who has that vertex, and tells them
//! of each other. Two neighbours then offer each other what they have on their common vertices, and keep the matches.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::geometry::{Point, difference};
use crate::mesh::{Complex, Few, Mesh};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use crate::team::{Lists, Team};

/// All in the caller's numbering.
pub(crate) struct Sharing {
    pub vertices: Lists,
    pub edges: Lists,
    pub faces: Lists,
    pub cells: Lists,
}

/// A neighbour, and the places of something's vertices in the list for it, padded with `NONE`.
type MatchKey<const N: usize> = (u32, [u32; N]);

/// Two ranks' places for a vertex may differ by this share of its shortest edge. That is far more than rounding, and
/// far less than the way to another vertex.
const SLACK: f64 = 0.01;

impl Sharing {
    pub fn new(team: Team, mesh: &Mesh, global: &[i64]) -> Result<Self> {
        let complex = mesh.complex();
        let inner = shared_vertices(team, complex, global)?;
        if let Some(xyz) = mesh.coordinates() {
            check_places(team, complex, &inner, global, xyz)?;
        }
        let places =
            || inner.ranks().flat_map(|rank| (0..).zip(inner.list(rank)).map(move |(k, v)| (v.id(), [rank, k])));
        let corners = VertexPlaces(Rows::group(complex.n_vertices(), places)?);
        let is_shared = memory::collect(corners.0.iter().map(|places| !places.is_empty()))?;
        let on_shared = |vertices: &[u32]| vertices.iter().all(|&v| is_shared[v as usize]);
        let near = memory::collect(complex.edges.iter().map(|ends| on_shared(ends)))?;

        let mut offers = Vec::new();
        for edge in (0..near.len() as u32).filter(|&edge| near[edge as usize]) {
            offers.try_extend(
                corners
                    .keys(&complex.edges[edge as usize])
                    .map(|(rank, [a, b])| ((rank, [a.min(b), a.max(b)]), complex.edge_ids.outer(edge).flipped(a > b))),
            )?;
        }
        let (edges, their_edges) = matches(team, offers)?;

        let mut offers = Vec::new();
        let mut quadrilaterals = Vec::new();
        for (face, rim) in (0..).zip(complex.face_edges.iter()) {
            quadrilaterals.try_extend((rim.len() == 4 && complex.is_boundary(face)).then_some(face))?;
            if rim.iter().all(|edge| near[edge.index()]) {
                offers.try_extend(corners.keys(&complex.face_vertices(face).collect::<Few<_>>()).map(
                    |(rank, key)| {
                        let (key, reversed) = from_lowest(key, rim.len());
                        ((rank, key), complex.face_ids.outer(face).flipped(reversed))
                    },
                ))?;
            }
        }
        let faces = matches(team, offers)?.0;

        let mut offers = Vec::new();
        for (&cell, vertices) in complex.cell_ids.iter().zip(complex.cell_vertices.iter()).filter(|c| on_shared(c.1)) {
            offers.try_extend(corners.keys::<8>(vertices).map(|(rank, mut key)| {
                key.sort_unstable();
                ((rank, key), Signed::new(cell, false))
            }))?;
        }
        let cells = matches(team, offers)?.0;

        let find = faces.finder()?;
        for face in quadrilaterals.into_iter().filter(|&face| find(complex.face_ids.outer(face).id()).is_empty()) {
            let v: Few<u32> = complex.face_vertices(face).collect();
            for (rank, [a, b]) in corners.keys(&[v[0], v[2]]).chain(corners.keys(&[v[1], v[3]])) {
                if their_edges.binary_search(&(rank, [a.min(b), a.max(b)])).is_ok() {
                    fail!(
                        Mesh,
                        "the mesh does not conform: an edge of rank {rank} is a diagonal of {}; a quadrilateral must \
                         meet a quadrilateral, for instance a pyramid's",
                        complex.face_name(face)
                    );
                }
            }
        }
        let outer = inner.entries().map(|(rank, v)| (rank, Signed::new(complex.vertex_ids[v.index()], false)));
        Ok(Self { vertices: Lists::from_entries(outer)?, edges, faces, cells })
    }
}

/// The inner vertices that each neighbour has too, by ascending global number.
fn shared_vertices(team: Team, complex: &Complex, global: &[i64]) -> Result<Lists> {
    let number = |v: u32| global[complex.vertex_ids[v as usize] as usize];
    let clerk = |v: u32| (((memory::mix(number(v) as u64) >> 32) * u64::from(team.size())) >> 32) as u32;
    let asked = Rows::group(team.size() as usize, || (0..complex.n_vertices() as u32).map(|v| (clerk(v), v)))?;
    let mail = team.send(0..team.size(), |rank, out| asked.row(rank).iter().for_each(|&v| out.integer(number(v))))?;

    let mut heard = Vec::new();
    let mut replies = Vec::new();
    for (rank, mut letter) in mail.letters() {
        heard.try_extend((0u32..).map_while(|k| (!letter.is_empty()).then(|| (letter.integer(), rank, k))))?;
    }
    heard.sort_unstable_by_key(|holder| holder.0);
    for holders in heard.chunk_by(|a, b| a.0 == b.0).filter(|holders| holders.len() > 1) {
        // More holders than ranks means that a rank repeats this number, which is an error. `size + 1` holders are
        // enough to show that, so the replies are limited to them.
        for one in holders.iter().take(team.size() as usize + 1) {
            let others = holders.iter().take(team.size() as usize + 1).filter(|other| *other != one);
            replies.try_extend(others.map(|other| (one.1, [one.2, other.1])))?;
        }
    }
    let mail = team.deal(replies, |&reply, out| out.indices(reply))?;

    let mut shared = Vec::new();
    for (clerk, mut letter) in mail.letters() {
        while !letter.is_empty() {
            let [k, rank] = letter.indices();
            let v = asked.row(clerk)[k as usize];
            shared.try_push((rank, number(v), v))?;
        }
    }
    shared.sort_unstable();
    let repeated = |pair: &&[(u32, i64, u32)]| pair[0].0 == team.rank() && pair[0].2 != pair[1].2;
    if let Some(pair) = shared.windows(2).find(repeated) {
        let [one, other] = [0, 1].map(|k| complex.vertex_name(pair[k].2));
        fail!(Argument, "{one} and {other} both have the global number {}", pair[0].1);
    }
    Lists::from_entries(shared.into_iter().map(|(rank, _, v)| (rank, Signed::new(v, false))))
}

/// Fails unless the ranks have their `shared` inner vertices in the same places. Of two ranks, the lower one compares.
fn check_places(team: Team, complex: &Complex, shared: &Lists, global: &[i64], xyz: &[Point]) -> Result<()> {
    let outer = |v: u32| complex.vertex_ids[v as usize] as usize;
    let mail = shared.send(team, |rank, v, out| {
        if rank < team.rank() {
            xyz[outer(v.id())].into_iter().for_each(|x| out.real(x));
        }
    })?;
    let mut apart = Vec::new();
    shared.receive(&mail, |rank, v, letter| {
        let theirs: Point = std::array::from_fn(|_| letter.real());
        apart.try_extend((rank > team.rank() && theirs != xyz[outer(v.id())]).then_some((v.id(), rank, theirs)))
    })?;
    if apart.is_empty() {
        return Ok(());
    }

    let distance = |a: Point, b: Point| difference(a, b).into_iter().fold(0.0, |most, x| x.abs().max(most));
    let mut shortest = memory::filled(complex.n_vertices(), f64::INFINITY)?;
    for &[a, b] in &complex.edges {
        let length = distance(xyz[outer(a)], xyz[outer(b)]);
        for end in [a, b] {
            shortest[end as usize] = shortest[end as usize].min(length);
        }
    }
    for (v, rank, theirs) in apart {
        let own = xyz[outer(v)];
        let rounding = 8.0 * f64::EPSILON * distance(own, [0.0; 3]);
        if distance(own, theirs) > SLACK * shortest[v as usize] + rounding {
            fail!(
                Mesh,
                "{} has the global number {} and lies at {own:?}, but rank {rank} has that number at {theirs:?}; check \
                 the global numbers, or give no coordinates if they join periodic faces",
                complex.vertex_name(v),
                global[outer(v)]
            );
        }
    }
    Ok(())
}

/// For each inner vertex, the neighbours that have it and its place in the list for each.
struct VertexPlaces(Rows<[u32; 2]>);

impl VertexPlaces {
    /// A key for each neighbour that has all the vertices.
    fn keys<'a, const N: usize>(&'a self, vertices: &[u32]) -> impl Iterator<Item = MatchKey<N>> + use<'a, N> {
        let vertices = Few::from_slice(vertices);
        self.0.row(vertices[0]).iter().filter_map(move |&[rank, _]| {
            let mut key = [NONE; N];
            for (place, &v) in key.iter_mut().zip(&vertices) {
                *place = self.0.row(v).iter().find(|place| place[0] == rank)?[1];
            }
            Some((rank, key))
        })
    }
}

/// A face's `n` corners from the lowest towards the lower of its neighbours, and true if that reverses them.
fn from_lowest(mut key: [u32; 4], n: usize) -> ([u32; 4], bool) {
    let lowest = (0..n).min_by_key(|&k| key[k]).unwrap_or_default();
    key[..n].rotate_left(lowest);
    let reversed = key[1] > key[n - 1];
    if reversed {
        key[1..n].reverse();
    }
    (key, reversed)
}

/// The offers that the neighbours make too, and all of theirs, sorted.
fn matches<const N: usize>(team: Team, mut offers: Vec<(MatchKey<N>, Signed)>) -> Result<(Lists, Vec<MatchKey<N>>)> {
    offers.sort_unstable();
    let mail = team.deal(memory::collect(offers.iter().map(|offer| offer.0))?, |&key, out| out.indices(key))?;
    let mut theirs = Vec::new();
    for (rank, mut letter) in mail.letters() {
        theirs.try_extend(std::iter::from_fn(|| (!letter.is_empty()).then(|| (rank, letter.indices()))))?;
    }
    let mut rest = theirs.iter().peekable();
    offers.retain(|(key, _)| {
        while rest.next_if(|other| *other < key).is_some() {}
        rest.next_if_eq(&key).is_some()
    });
    Ok((Lists::from_entries(offers.into_iter().map(|((rank, _), entry)| (rank, entry)))?, theirs))
}
