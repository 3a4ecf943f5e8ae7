//! The components of the boundary.

use crate::algebra::chain::{Chains, Face, NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Sets;
use crate::mesh::Complex;
use crate::runtime::error::{Result, unsupported};
use crate::runtime::memory;

impl Complex {
    /// The chosen boundary faces, pointing out, in sets that are joined through vertices. If all are chosen
    /// each set is a 2-cycle; otherwise its boundary lies on the faces that are left out.
    pub fn shells(&self, chosen: impl Fn(u32) -> bool) -> Result<Rows<Signed>> {
        let faces = memory::collect(self.boundary_faces().filter(|face| chosen(face.id())))?;
        let mut sets = Sets::new(self.n_vertices())?;
        for edge in faces.iter().flat_map(|face| &self.face_edges.row(face.id())[1..]) {
            sets.join(self.edges[edge.index()][0], self.edges[edge.index()][1]);
        }
        let mut numbers = memory::filled(self.n_vertices(), NONE)?;
        let mut count = 0;
        let shells = memory::collect(faces.iter().map(|face| {
            let number = &mut numbers[sets.find(self.tail(self.face_edges.row(face.id())[0])) as usize];
            if *number == NONE {
                *number = count;
                count += 1;
            }
            *number
        }))?;
        Rows::group(count as usize, || shells.iter().copied().zip(faces.iter().copied()))
    }

    /// The components of the whole boundary, in the caller's numbering.
    pub fn outer_shells(&self) -> Result<Chains<Face>> {
        if self.is_flat() {
            return Err(unsupported!(
                Undefined,
                "a 2D mesh or domain has no boundary faces; its boundary is the edges with one face"
            ));
        }
        let shells = self.shells(|_| true)?;
        let chain = |shell: &[Signed]| memory::collect(shell.iter().map(|f| f.pair()));
        self.outer_faces(&memory::try_collect(shells.iter().map(chain))?)
    }
}
