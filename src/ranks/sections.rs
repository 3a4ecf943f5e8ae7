//! The cross-sections of a body whose cells are spread over ranks.
//!
//! They are its cuts, relative to the *terminals* through which current may leave it. So such a body is one more
//! domain, with those faces as its Γ.

use super::chains::outer;
use super::mesh::DistributedMesh;
use super::subdomain::Subdomain;
use super::top::Top;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::domain::Choice;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::shrink::{Effort, FaceCosts};

impl DistributedMesh {
    /// A basis of the sections of some cells. All is in the caller's numbering. With `small`, they are made small.
    pub(crate) fn sections(&self, cells: &Marks, terminals: &[u32], small: bool, run: &Run) -> Result<Vec<Sparse>> {
        let chosen = memory::collect(self.local().outer_cells().map(|cell| cells.has(cell)))?;
        let body = Subdomain::new(self, &chosen, terminals, &Choice::default())?;
        let top = Top::new(&body, run)?;
        let mut sections = body.thin(&top.on_edges(&body, top.hierarchy.frame()?, small, run)?.cocycles, run)?;
        if small {
            let costs = (FaceCosts::for_cuts(&body.domain, &[]), &[][..]);
            sections = body.shrink_faces(sections, costs, [Effort::Once(3.0), Effort::Once(2.0)], run)?;
        }
        outer(&body.complex().face_ids, &sections)
    }
}
