//! A mesh dealt out to ranks, and the way back from their results to the whole.

use crate::common::ranks::{Thread, bisect, on_ranks};
use crate::common::voxels::Arrays;
use crate::common::{Incidence, Random, Vector, batch, vectors};
use hss::*;
use std::collections::{BTreeMap, BTreeSet};

/// One rank's arrays, in a numbering of its own.
#[derive(Clone)]
pub struct Hand {
    pub arrays: Arrays,
    /// The whole mesh's index of each vertex.
    pub vertices: Vec<u32>,
    pub global: Vec<i64>,
    pub ghosts: Vec<bool>,
    pub coordinates: bool,
    /// The host's own edges and faces.
    lists: Option<(Vec<[u32; 2]>, Vec<u32>)>,
}

/// The seed chooses the number of ranks, compact or random parts, ghosts and the host's lists.
pub fn deal(arrays: &Arrays, coordinates: bool, seed: u64) -> Vec<Hand> {
    let random = &mut Random(seed ^ 0xDEA1);
    let size = if seed % 54 == 29 { 64 } else { [1, 2, 3, 8, 2, 3, 8][random.below(7)] };
    let centre = |corners: &[u32]| {
        [0, 1, 2].map(|k| corners.iter().map(|&v| arrays.xyz[v as usize][k] / corners.len() as f64).sum())
    };
    let mut owners = bisect(&arrays.cells.iter().map(|cell| centre(&cell.1)).collect::<Vec<_>>(), size);
    let strays = [0.0, 0.1, 1.0][random.below(3)];
    let empty = random.below(3 * size);
    let ghosts = [0.0, 0.3, 1.0][random.below(3)];
    for owner in &mut owners {
        *owner = if random.real() < strays { random.below(size) } else { *owner };
        *owner = if *owner == empty { (empty + 1) % size } else { *owner };
    }
    println!("{size} ranks, strays {strays}, ghosts {ghosts}, empty rank {empty}");
    let hand = |rank: usize| {
        let own = |cell: &u32| owners[*cell as usize] == rank;
        let corners = |cell: u32| arrays.cells[cell as usize].1.iter().copied();
        let near: BTreeSet<u32> = (0..owners.len() as u32).filter(own).flat_map(corners).collect();
        let is_seen = |cell: &u32| own(cell) || corners(*cell).any(|v| near.contains(&v)) && random.real() < ghosts;
        let cells: Vec<u32> = (0..owners.len() as u32).filter(is_seen).collect();
        let mut vertices = Vec::from_iter(cells.iter().copied().flat_map(corners).collect::<BTreeSet<u32>>());
        random.shuffle(&mut vertices);
        let local: BTreeMap<u32, u32> = vertices.iter().copied().zip(0..).collect();
        let cell = |&c: &u32| {
            (arrays.cells[c as usize].0, corners(c).map(|v| local[&v]).collect(), arrays.cells[c as usize].2)
        };
        let arrays = Arrays {
            xyz: vertices.iter().map(|&v| arrays.xyz[v as usize]).collect(),
            cells: cells.iter().map(cell).collect(),
        };
        let lists = (random.below(3) == 0 && coordinates).then(|| {
            let Incidence { edges, faces, .. } = Incidence::new(&arrays.host_mesh(random));
            (edges, faces.into_iter().flat_map(|face| face.into_iter().chain([u32::MAX]).take(4)).collect())
        });
        let global = vertices.iter().map(|&v| (i64::from(v) * 7919 % 100_003 - 50_000) << 33).collect();
        Hand { arrays, global, vertices, ghosts: cells.iter().map(|cell| !own(cell)).collect(), coordinates, lists }
    };
    (0..size).map(hand).collect()
}

impl Hand {
    pub fn mesh(&self, thread: Thread) -> Result<DistributedMesh> {
        let (shapes, tags): (Vec<_>, Vec<_>) = self.arrays.cells.iter().map(|cell| (cell.0, cell.2)).unzip();
        let mut options = MeshOptions::new().shapes(&shapes).cell_tags(&tags);
        if let Some((edges, faces)) = &self.lists {
            options = options.edges(edges).faces(faces).face_width(4);
        }
        let xyz = self.coordinates.then_some(&self.arrays.xyz[..]);
        DistributedMesh::new(Box::new(thread), &self.global, xyz, &self.arrays.flat(), &self.ghosts, &options)
    }
}

/// For each of a rank's edges or faces, the whole mesh's and its sign.
#[derive(Clone)]
pub struct Map(pub Vec<(u32, i64)>);

impl Map {
    /// A chain of the whole mesh, on this rank.
    pub fn restrict(&self, chain: &Vector) -> Vector {
        (0..).zip(&self.0).filter_map(|(i, (whole, sign))| Some((i, sign * chain.get(whole)?))).collect()
    }

    pub fn restrict_all<I: Copy + From<u32>>(&self, chains: &[Vector]) -> Chains<I> {
        batch(&chains.iter().map(|chain| self.restrict(chain)).collect::<Vec<_>>())
    }

    pub fn restrict_reals(&self, field: &[f64]) -> Vec<f64> {
        self.0.iter().map(|&(whole, sign)| sign as f64 * field[whole as usize]).collect()
    }

    /// Every edge or face of this rank with its value, zeros included.
    pub fn chains<I: Copy + Into<u32>>(&self, chains: &Chains<I>) -> Vec<Values> {
        let dense = |chain: Vector| {
            (0..self.0.len() as u32).map(|i| chain.get(&i).map_or(0.0, |&x| x as f64)).collect::<Vec<_>>()
        };
        vectors(chains).into_iter().map(|chain| self.reals(&dense(chain))).collect()
    }

    pub fn reals(&self, field: &[f64]) -> Values {
        self.0.iter().zip(field).map(|(&(whole, sign), x)| (whole, sign as f64 * x)).collect()
    }
}

pub type Values = Vec<(u32, f64)>;

pub struct Rank<'a> {
    pub rank: usize,
    pub hand: &'a Hand,
    pub mesh: DistributedMesh,
    pub edges: Map,
    pub faces: Map,
}

impl Rank<'_> {
    /// The faces of a set that this rank's own cells have. The others must learn of them.
    pub fn own_faces(&self, faces: &BTreeSet<u32>) -> Vec<Face> {
        let cells = (0..).zip(&self.hand.ghosts).filter(|cell| !cell.1);
        let own = cells.flat_map(|(cell, _)| self.mesh.local().cell_faces(Cell(cell)).unwrap().map(|face| face.index));
        own.filter(|face| faces.contains(&self.faces.0[face.0 as usize].0)).collect()
    }
}

/// Runs `work` on every rank.
pub fn play<R: Send>(hands: &[Hand], whole: &Incidence, work: impl Fn(Rank) -> R + Sync) -> Vec<R> {
    let faces: BTreeMap<BTreeSet<u32>, u32> =
        whole.faces.iter().map(|face| face.iter().copied().collect()).zip(0..).collect();
    on_ranks(hands.len(), |thread| {
        let rank = thread.rank();
        let hand = &hands[thread.rank()];
        let mesh = hand.mesh(thread).unwrap();
        let local = Incidence::new(mesh.local());
        let up = |corners: &[u32]| Vec::from_iter(corners.iter().map(|&v| hand.vertices[v as usize]));
        let edges = local.edges.iter().map(|edge| whole.path(&up(edge)).pop_first().unwrap());
        let faces = local.faces.iter().map(|face| {
            let index = faces[&up(face).into_iter().collect()];
            (index, if whole.cycle(&up(face)) == whole.d2[index as usize] { 1 } else { -1 })
        });
        work(Rank { rank, hand, mesh, edges: Map(edges.collect()), faces: Map(faces.collect()) })
    })
}

/// The fields on the whole mesh. Every rank must have as many, and all must agree to the last bit.
pub fn assemble<'a>(ranks: impl IntoIterator<Item = &'a Vec<Values>>) -> Vec<BTreeMap<u32, f64>> {
    let mut all = None;
    for fields in ranks {
        let all = all.get_or_insert_with(|| vec![BTreeMap::new(); fields.len()]);
        assert_eq!(all.len(), fields.len());
        for (whole, field) in all.iter_mut().zip(fields) {
            field
                .iter()
                .for_each(|&(index, x)| assert_eq!(*whole.entry(index).or_insert(x), x, "ranks disagree at {index}"));
        }
    }
    all.unwrap()
}

pub fn assemble_chains<'a>(ranks: impl IntoIterator<Item = &'a Vec<Values>>) -> Vec<Vector> {
    let chain = |field: BTreeMap<u32, f64>| {
        field.into_iter().filter(|term| term.1 != 0.0).map(|(i, x)| (i, x as i64)).collect()
    };
    assemble(ranks).into_iter().map(chain).collect()
}

pub fn assemble_reals<'a>(ranks: impl IntoIterator<Item = &'a Vec<Values>>) -> Vec<Vec<f64>> {
    assemble(ranks).into_iter().map(|field| field.into_values().collect()).collect()
}
