//! Conductors that are meshed beside a domain: the loops round them, and the directions of their currents.
//!
//! A loop round a conductor is the rim of one of its cross-sections. A section may end on the domain and on Γ, but not
//! on the conductor's other boundary, where its current enters and leaves. A conductor is made of cells, or of faces: a
//! sheet, or the cells of a 2D mesh.

mod body;
mod collar;
mod contacts;
mod current;
mod cutter;
mod description;
mod direction;
mod layout;
mod moment;
mod port_loops;
mod sections;
mod spots;

pub(crate) use body::{Body, OnlyCurrent, Places};
pub(crate) use cutter::Cutter;
pub use description::Port;
pub(crate) use description::{Description, Members};
pub(crate) use direction::warn_of_signs;
pub use direction::{Direction, DirectionKind};
pub(crate) use layout::{Layout, Shapes};
use sections::Section;
pub(crate) use spots::{Element, Spot, spots_of};

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::domain::Domain;
use crate::mesh::Complex;
use crate::ranks::Subdomain;
use crate::runtime::culprit;
use crate::runtime::error::{Result, fail, unsupported};
use crate::runtime::memory;

/// The caller's conductors. Their cells, faces and edges are numbered as in [`Domain::whole`].
pub(crate) struct Conductors<'a> {
    subdomain: &'a Subdomain,
    domain: &'a Domain,
    whole: &'a Complex,
    description: Description<'a>,
    spots: Vec<Spot>,
    /// The cells of each, and its faces that have no thickness.
    cells: Rows<u32>,
    faces: Rows<u32>,
    /// For each cell its index in the domain, or `NONE`.
    in_air: Vec<u32>,
    /// The faces of Γ outside the domain.
    gamma: Marks,
    /// The vertices of the sheets along which the domain is opened.
    on_sheet: Marks,
    /// What this rank shares of the others' parts of the domain, by the caller's index: faces, and edges off Γ and on
    /// it.
    others_faces: Marks,
    others_edges: [Marks; 2],
}

impl<'a> Conductors<'a> {
    pub fn new(subdomain: &'a Subdomain, description: Description<'a>) -> Result<Self> {
        let domain = &*subdomain.domain;
        let tags = description.tags;
        description.check(&domain.mesh)?;
        let mesh = domain.given_mesh();
        let sheets = &domain.sheets;
        let whole = if tags.is_empty() { mesh.complex() } else { domain.whole()? };
        let of_outer = |face: u32| whole.face_ids.inner(face).map(Signed::id);
        let glued = |face: u32| of_outer(mesh.complex().face_ids.outer(face).id());
        let Members { mut cells, other_tags, twofold, .. } = description.members(subdomain, true)?;
        let of_sheets = || {
            other_tags.iter().flat_map(|&(place, tag)| sheets.with_tag(tag).filter_map(glued).map(move |f| (place, f)))
        };
        let mut faces = Rows::group(tags.len(), of_sheets)?;
        if whole.is_flat() {
            std::mem::swap(&mut cells, &mut faces);
        }
        let spots =
            description.spots(subdomain.team(), whole, [&cells, &faces], mesh.coordinates().unwrap_or_default())?;
        description.check_ports_at_sides(mesh, &twofold, |place| !spots_of(&spots, place).is_empty())?;
        // The domain's cells are some of the whole's, in the same order.
        let mut air = (0..).zip(&domain.complex().cell_ids).peekable();
        let all = whole.cell_ids.iter().take_while(|_| !tags.is_empty());
        let in_air = memory::collect(all.map(|id| air.next_if(|cell| cell.1 == id).map_or(NONE, |cell| cell.0)))?;
        let gamma = Marks::new(whole.n_faces(), domain.gamma.elsewhere.iter().copied().filter_map(of_outer))?;
        let mut this = Self {
            subdomain,
            domain,
            whole,
            description,
            spots,
            cells,
            faces,
            in_air,
            gamma,
            on_sheet: Marks::default(),
            others_faces: Marks::default(),
            others_edges: Default::default(),
        };
        if !tags.is_empty() {
            this.hear_of_others()?;
        }
        this.on_sheet = Marks::new(whole.n_vertices(), this.slit().flat_map(|face| whole.face_vertices(face)))?;
        if !tags.is_empty() && !mesh.contacts()?.misfits.is_empty() {
            let members = (0..tags.len() as u32).flat_map(|place| this.cell_ids(place));
            let members = Marks::new(mesh.cell_count(), members)?;
            domain.misfit_among(|sides| sides.iter().any(|side| members.has(side.cell)))?.map_or(Ok(()), Err)?;
        }
        for (place, &tag) in (0..).zip(tags) {
            let cell = this.cells.row(place).iter().find(|&&cell| this.is_air(cell)).map(|&cell| whole.cell_name(cell));
            let face = this.faces.row(place).iter().find(|&&face| whole.is_flat() && this.face_is_in_air(face));
            if let Some(cell) = cell.or_else(|| face.map(|&face| whole.names.cell(whole.face_ids.outer(face).id()))) {
                fail!(Argument, "{} overlaps {} in {cell}", mesh.names().conductor(tag), culprit::regions());
            }
            if whole.is_flat() {
                let stars = whole.edge_faces()?;
                let faces = this.faces.row(place).iter();
                let mut edges = faces.flat_map(|&face| whole.face_edges.row(face));
                if let Some(joint) = edges.find(|edge| stars.row(edge.id()).len() > 2) {
                    return Err(unsupported!(
                        NotBuilt,
                        "{} has a T-joint at {}, so its current has no one section; give loops instead",
                        mesh.names().conductor(tag),
                        whole.edge_name(joint.id())
                    ));
                }
            }
        }
        Ok(this)
    }

    fn hear_of_others(&mut self) -> Result<()> {
        let part = self.subdomain;
        let Complex { face_ids, edge_ids, .. } = part.complex();
        let edges = |on_gamma: bool| {
            let is_such =
                |edge: u32| edge_ids.inner(edge).is_some_and(|edge| part.is_gamma_edge(edge.id()) == on_gamma);
            part.sharing().edges.marked_anywhere(part.team(), edge_ids.count, is_such)
        };
        self.others_edges = [edges(false)?, edges(true)?];
        self.others_faces =
            part.sharing().faces.marked_anywhere(part.team(), face_ids.count, |face| face_ids.inner(face).is_some())?;
        Ok(())
    }

    /// The caller's cells of a conductor.
    fn cell_ids(&self, place: u32) -> impl Iterator<Item = u32> {
        let flat = self.faces.row(place).iter().take_while(|_| self.whole.is_flat());
        let solid = self.cells.row(place).iter().map(|&cell| self.whole.cell_ids[cell as usize]);
        solid.chain(flat.map(|&face| self.whole.face_ids.outer(face).id()))
    }

    /// `cell` may be `NONE`.
    fn is_air(&self, cell: u32) -> bool {
        self.in_air.get(cell as usize).is_some_and(|&cell| cell != NONE)
    }

    /// At a sheet, a face or an edge is not the domain's own, since it stands for both sides.
    fn face_is_in_air(&self, face: u32) -> bool {
        let outer = self.whole.face_ids.outer(face).id();
        let is_there = self.domain.complex().face_ids.inner(outer).is_some() || self.others_faces.has(outer);
        is_there && !self.face_is_at_sheet(face)
    }

    fn face_is_at_sheet(&self, face: u32) -> bool {
        !self.on_sheet.is_empty() && self.whole.face_vertices(face).any(|v| self.on_sheet.has(v))
    }

    fn edge_in_air(&self, edge: u32) -> Option<Signed> {
        let outer = self.whole.edge_ids.outer(edge);
        let inner = self.domain.complex().edge_ids.inner(outer.id()).filter(|_| !self.edge_is_at_sheet(edge));
        inner.map(|inner| inner.flipped(outer.negative()))
    }

    /// Whether an edge lies on Γ, if it lies in the domain on any rank.
    fn edge_is_on_gamma(&self, edge: u32) -> Option<bool> {
        let own = self.edge_in_air(edge).map(|inner| self.subdomain.is_gamma_edge(inner.id()));
        let outer = self.whole.edge_ids.outer(edge).id();
        own.or_else(|| [false, true].into_iter().find(|&on| self.others_edges[usize::from(on)].has(outer)))
    }

    fn is_ghost(&self, cell: u32) -> bool {
        self.subdomain.is_ghost(self.whole.cell_ids[cell as usize])
    }

    fn edge_is_at_sheet(&self, edge: u32) -> bool {
        !self.on_sheet.is_empty() && self.whole.edges[edge as usize].iter().any(|&v| self.on_sheet.has(v))
    }

    /// The threads that are worth starting for work on all conductors.
    fn threads(&self) -> usize {
        self.subdomain.threads(1 + (self.cells.items.len() + self.faces.items.len()) / 2048)
    }
}
