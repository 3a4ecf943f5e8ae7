//! The faces that a Seifert dual spanning tree sets to zero.
//!
//! Take a node for each cell and for each component of the boundary outside Γ. Each node stands for a 2-cycle, so
//! any surface can be made zero on a spanning forest of them. The tree on the boundary itself is never needed.

use super::{Domain, TreeKind};
use crate::chain::NONE;
use crate::error::Result;
use crate::memory;
use crate::mesh::Complex;
use crate::sets::Sets;

pub(crate) struct Gauge {
    /// By face.
    pub zero: Vec<bool>,
    /// The pieces of the domain whose whole boundary lies in Γ: the rank of H₃(Ω,Γ).
    pub closed_pieces: usize,
}

impl Gauge {
    pub fn new(domain: &Domain, kind: TreeKind) -> Result<Self> {
        let complex = domain.complex();
        let shells = complex.shells(|face| !domain.gamma.faces.has(face))?;
        let plugs =
            || (0..).zip(shells.iter()).flat_map(|(shell, faces)| faces.iter().map(move |face| (shell, face.id())));
        let mut search = Search {
            complex,
            zero: memory::zeros(complex.n_faces())?,
            root: memory::filled(complex.n_cells(), NONE)?,
            queue: memory::with_capacity(complex.n_cells())?,
            next: 0,
            joined: Sets::new(shells.len())?,
        };
        for (shell, face) in plugs() {
            let cell = complex.cell_of(face);
            if search.root[cell as usize] == NONE {
                search.zero[face as usize] = true;
                search.reach(cell, shell);
                if kind == TreeKind::Bfs1 {
                    search.spread();
                }
            }
        }
        search.spread();
        for (shell, face) in plugs() {
            search.zero[face as usize] |= search.joined.join(shell, search.root[complex.cell_of(face) as usize]);
        }
        let mut closed_pieces = 0;
        for cell in 0..complex.n_cells() as u32 {
            if search.root[cell as usize] == NONE {
                let root = search.joined.add()?;
                search.reach(cell, root);
                search.spread();
                closed_pieces += 1;
            }
        }
        Ok(Self { zero: search.zero, closed_pieces })
    }
}

struct Search<'a> {
    complex: &'a Complex,
    zero: Vec<bool>,
    /// The component of the boundary that each cell was reached from.
    root: Vec<u32>,
    queue: Vec<u32>,
    next: usize,
    joined: Sets,
}

impl Search<'_> {
    #[inline(always)]
    fn reach(&mut self, cell: u32, root: u32) {
        self.root[cell as usize] = root;
        self.queue.push(cell);
    }

    /// Breadth first. Where the fronts from two roots first meet, their trees are joined.
    fn spread(&mut self) {
        let (complex, faces) = (self.complex, &self.complex.cell_faces);
        while let Some(&cell) = self.queue.get(self.next) {
            if let Some(&far) = self.queue.get(self.next + 24) {
                memory::prefetch(&faces.items, faces.start(far as usize));
                memory::prefetch(&self.root, far as usize);
                faces
                    .row(self.queue[self.next + 12])
                    .iter()
                    .for_each(|f| memory::prefetch(&complex.face_cells, f.index()));
            }
            self.next += 1;
            let root = self.root[cell as usize];
            for &face in faces.row(cell) {
                let other = complex.across(face);
                match self.root.get(other as usize) {
                    Some(&NONE) => {
                        self.zero[face.index()] = true;
                        self.reach(other, root);
                    }
                    Some(&known) if known != root => self.zero[face.index()] |= self.joined.join(known, root),
                    _ => {}
                }
            }
        }
    }
}
