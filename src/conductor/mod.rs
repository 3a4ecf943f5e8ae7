//! Conductors that are meshed beside a domain: the loops round them, and the directions of their currents.
//!
//! A loop round a conductor is the rim of one of its cross-sections. A section may end on the domain and on Γ, but not
//! on the conductor's other boundary, where its current enters and leaves.

mod body;
mod contacts;
mod current;
mod direction;
mod sections;

pub(crate) use body::{Body, Places};
pub use direction::{Direction, DirectionKind};
pub(crate) use sections::Section;

use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::domain::Domain;
use crate::geometry::Point;
use crate::mesh::Complex;
use crate::runtime::culprit::{self, conductor};
use crate::runtime::error::{Result, fail};

/// The caller's conductors. Their cells, faces and edges are numbered as in the whole mesh.
pub(crate) struct Conductors<'a> {
    domain: &'a Domain,
    whole: &'a Complex,
    tags: &'a [i32],
    /// The direction that the caller wants for each, if it gave any.
    wanted: &'a [Point],
    /// The cells of each, ascending.
    cells: Rows<u32>,
    /// The cells of the domain, by the caller's index.
    air: Marks,
    /// The faces of Γ outside the domain.
    gamma: Marks,
}

impl<'a> Conductors<'a> {
    pub fn new(domain: &'a Domain, tags: &'a [i32], wanted: &'a [Point]) -> Result<Self> {
        if !wanted.is_empty() && wanted.len() != tags.len() {
            fail!(Argument, "there are {} directions for {} conductors", wanted.len(), tags.len());
        }
        for (&tag, vector) in tags.iter().zip(wanted).filter(|(_, vector)| **vector != [0.0; 3]) {
            if !vector.iter().all(|x| x.is_finite()) {
                fail!(Argument, "the direction of {} is not finite: {vector:?}", conductor(tag));
            }
            domain.mesh.needed_coordinates(&format!("the direction of {}", conductor(tag)))?;
        }
        let (whole, cells) = (domain.mesh.complex(), domain.mesh.cells_with_tags(tags)?);
        let air = if tags.is_empty() { &[][..] } else { &domain.complex().cell_ids };
        let air = Marks::new(whole.n_cells(), air.iter().copied())?;
        let gamma = Marks::new(whole.n_faces(), domain.gamma.elsewhere.iter().copied())?;
        let this = Self { domain, whole, tags, wanted, cells, air, gamma };
        for (&tag, cells) in tags.iter().zip(this.cells.iter()) {
            if let Some(&cell) = cells.iter().find(|&&cell| this.is_air(cell)) {
                fail!(Argument, "{} overlaps {} in {}", conductor(tag), culprit::regions(), whole.cell_name(cell));
            }
        }
        Ok(this)
    }

    fn is_air(&self, cell: u32) -> bool {
        self.air.has(self.whole.cell_ids[cell as usize])
    }

    fn face_is_in_air(&self, face: u32) -> bool {
        self.domain.complex().face_ids.inner(self.whole.face_ids.outer(face).id()).is_some()
    }

    fn edge_in_air(&self, edge: u32) -> Option<Signed> {
        let outer = self.whole.edge_ids.outer(edge);
        self.domain.complex().edge_ids.inner(outer.id()).map(|inner| inner.flipped(outer.negative()))
    }
}
