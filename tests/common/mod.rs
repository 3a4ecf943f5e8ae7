//! Meshes for tests, and checks that share no code with the library.
#![allow(dead_code)]

pub mod algebra;
pub mod delaunay;
pub mod glued;
pub mod ranks;
pub mod voxels;

use hss::{Chains, Edge, Face, Mesh, Term};
use std::collections::BTreeMap;

/// A chain or cochain without zeros.
pub type Vector = BTreeMap<u32, i64>;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    pub fn below(&mut self, n: usize) -> usize {
        (self.next() % n as u64) as usize
    }

    /// In 0..1.
    pub fn real(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|i| items.swap(i, self.below(i + 1)));
    }
}

pub fn sum(terms: impl IntoIterator<Item = (u32, i64)>) -> Vector {
    let mut all = Vector::new();
    terms.into_iter().for_each(|(index, value)| *all.entry(index).or_default() += value);
    all.retain(|_, value| *value != 0);
    all
}

pub fn vector<I: Copy + Into<u32>>(chain: &[Term<I>]) -> Vector {
    sum(chain.iter().map(|term| (term.index.into(), term.coefficient.into())))
}

/// The chains of a result, whose terms must be distinct and not zero.
pub fn vectors<I: Copy + Into<u32>>(chains: &Chains<I>) -> Vec<Vector> {
    let checked = |chain: &[Term<I>]| Some(vector(chain)).filter(|vector| vector.len() == chain.len());
    chains.iter().map(|chain| checked(chain).expect("distinct terms that are not zero")).collect()
}

pub fn batch<'a, I: Copy + From<u32>>(vectors: impl IntoIterator<Item = &'a Vector>) -> Chains<I> {
    let term = |(&index, &value): (&u32, &i64)| Term::new(index.into(), value.try_into().unwrap());
    Chains::from_chains(vectors.into_iter().map(|vector| vector.iter().map(term).collect::<Vec<_>>())).unwrap()
}

pub fn dot(a: &Vector, b: &Vector) -> i64 {
    a.iter().filter_map(|(index, x)| Some(x * b.get(index)?)).sum()
}

pub fn weight(chain: &Vector) -> i64 {
    chain.values().map(|x| x.abs()).sum()
}

/// The sum of `k × columns[i]` over the terms `(i, k)`.
pub fn times(columns: &[Vector], chain: &Vector) -> Vector {
    sum(chain.iter().flat_map(|(&i, &k)| columns[i as usize].iter().map(move |(&index, &x)| (index, k * x))))
}

/// The boundary of each edge and face, worked out from their vertices alone.
pub struct Incidence {
    pub edges: Vec<[u32; 2]>,
    pub faces: Vec<Vec<u32>>,
    pub d1: Vec<Vector>,
    pub d2: Vec<Vector>,
    edge_between: BTreeMap<[u32; 2], (u32, i64)>,
}

impl Incidence {
    pub fn new(mesh: &Mesh) -> Self {
        let edges: Vec<_> = (0..mesh.edge_count() as u32).map(|e| mesh.edge(Edge(e)).unwrap().map(|v| v.0)).collect();
        let corners = |f| mesh.face(Face(f)).unwrap().map(|v| v.0).collect();
        let both_ways = |(e, &[a, b]): (u32, &[u32; 2])| [([a, b], (e, 1)), ([b, a], (e, -1))];
        let mut this = Self {
            faces: (0..mesh.face_count() as u32).map(corners).collect(),
            d1: edges.iter().map(|&[a, b]| sum([(a, -1), (b, 1)])).collect(),
            d2: Vec::new(),
            edge_between: (0..).zip(&edges).flat_map(both_ways).collect(),
            edges,
        };
        this.d2 = this.faces.iter().map(|face| this.cycle(face)).collect();
        this
    }

    pub fn path(&self, vertices: &[u32]) -> Vector {
        sum(vertices.windows(2).map(|step| self.edge_between[step]))
    }

    pub fn cycle(&self, vertices: &[u32]) -> Vector {
        self.path(&[vertices, &vertices[..1]].concat())
    }

    pub fn rim(&self, surface: &Vector) -> Vector {
        times(&self.d2, surface)
    }

    pub fn ends(&self, path: &Vector) -> Vector {
        times(&self.d1, path)
    }

    pub fn curl(&self, circulation: &[f64]) -> Vec<f64> {
        self.d2.iter().map(|face| face.iter().map(|(&e, &sign)| sign as f64 * circulation[e as usize]).sum()).collect()
    }
}
