//! The faces that a Seifert dual spanning tree sets to zero.
//!
//! Take a node for each cell and for each component of the boundary outside Γ. Each node stands for a 2-cycle, so
//! any surface can be made zero on a spanning forest of them. A *plug* is a boundary face in that forest:
//! it joins a cell to a component of the boundary.

use crate::algebra::chain::NONE;
use crate::algebra::sets::Sets;
use crate::domain::Domain;
use crate::mesh::Complex;
use crate::runtime::error::Result;
use crate::runtime::memory;

/// How the dual spanning tree is grown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TreeKind {
    /// Breadth first from one cell, with one plug for each component of the boundary.
    Bfs1,
    /// Breadth first from all boundary cells at once. Surfaces are smaller as a rule, and keep off the boundary.
    #[default]
    Bfs2,
}

crate::runtime::options::agreed!(TreeKind);

/// For each face, true if a tree of this kind sets it to zero.
pub(crate) fn zero_faces(domain: &Domain, kind: TreeKind) -> Result<Vec<bool>> {
    let complex = domain.complex();
    let shells = domain.shells()?;
    let plugs = || (0..).zip(shells.iter()).flat_map(|(shell, faces)| faces.iter().map(move |face| (shell, face.id())));
    let mut search = TreeSearch {
        complex,
        zero: memory::zeros(complex.n_faces())?,
        root: memory::filled(complex.n_cells(), NONE)?,
        queue: memory::zeros(complex.n_cells() + 1)?,
        next: 0,
        end: 0,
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
    // What is left are the pieces with no boundary outside Γ.
    for cell in 0..complex.n_cells() as u32 {
        if search.root[cell as usize] == NONE {
            let root = search.joined.add()?;
            search.reach(cell, root);
            search.spread();
        }
    }
    Ok(search.zero)
}

struct TreeSearch<'a> {
    complex: &'a Complex,
    zero: Vec<bool>,
    /// The component of the boundary that each cell was reached from.
    root: Vec<u32>,
    /// The cells from `next` up to `end` are the front.
    queue: Vec<u32>,
    next: usize,
    end: usize,
    joined: Sets,
}

impl TreeSearch<'_> {
    fn reach(&mut self, cell: u32, root: u32) {
        self.root[cell as usize] = root;
        self.queue[self.end] = cell;
        self.end += 1;
    }

    /// Breadth first. Where the fronts from two roots first meet, their trees are joined.
    fn spread(&mut self) {
        if self.complex.cell_faces.width() == Some(4) { self.spread_over::<4>() } else { self.spread_over::<0>() }
    }

    fn spread_over<const W: usize>(&mut self) {
        let complex = self.complex;
        let faces = &self.complex.cell_faces;
        let mut next = self.next;
        let mut end = self.end;
        let roots = &mut self.root[..];
        let queue = &mut self.queue[..];
        while next < end {
            if next + 24 < end {
                memory::prefetch(&faces.items, faces.start(queue[next + 24] as usize));
                memory::prefetch(roots, queue[next + 24] as usize);
                faces
                    .row_of::<W>(queue[next + 12])
                    .iter()
                    .for_each(|f| memory::prefetch(&complex.face_cells, f.index()));
            }
            let cell = queue[next];
            let root = roots[queue[next] as usize];
            next += 1;
            for &face in faces.row_of::<W>(cell) {
                // A branch on whether the neighbour is new would often be mispredicted, so both cases run the same
                // instructions.
                let other = complex.across(face);
                let other = if other == NONE { cell } else { other };
                let known = roots[other as usize];
                let fresh = known == NONE;
                let now = std::hint::select_unpredictable(fresh, root, known);
                roots[other as usize] = now;
                queue[end] = other;
                end += usize::from(fresh);
                self.zero[face.index()] |= fresh;
                if now != root {
                    self.zero[face.index()] |= self.joined.join(now, root);
                }
            }
        }
        self.next = next;
        self.end = end;
    }
}
