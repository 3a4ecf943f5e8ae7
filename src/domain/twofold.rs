//! The twofold domain of an antiperiodic one: two copies, where each one's antiperiodic sides are glued to the other's.
//!
//! An antiperiodic field is a field of the twofold domain that is *odd*: it has opposite values on twins.

use super::choice::{Choice, Selection};
use super::seams::{SeamSide, Seams};
use super::{Domain, DomainKind, Service};
use crate::algebra::chain::{Cell, Edge, Face};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::mesh::{Few, Mesh};
use crate::runtime::error::{Result, unsupported};
use crate::runtime::memory::{self, Grow};

pub(crate) struct Half {
    pub mesh: Mesh,
    /// The caller's cells that have a face, or in 2D an edge, on an antiperiodic side.
    pub at_sides: Marks,
}

impl Half {
    /// The inner cells of the `doubled` mesh that have each tag, in the first copy.
    pub fn cells_with_tags(&self, doubled: &Mesh, tags: &[i32]) -> Result<Rows<u32>> {
        let ids = memory::collect(self.mesh.outer_cells())?;
        let mut cells = self.mesh.cells_with_tags(tags)?;
        for cell in &mut cells.items {
            *cell = doubled.inner_cell(Cell(ids[*cell as usize]))?;
        }
        Ok(cells)
    }
}

impl Domain {
    /// `choice` is what this domain was made from.
    pub fn twofold(&self, choice: &Choice) -> Result<Self> {
        let mesh = &self.mesh;
        if !self.sheets.faces.is_empty() || mesh.is_opened() {
            return Err(Service::CONDUCTING_SHEETS.refusal(DomainKind::Antiperiodic));
        } else if mesh.dimension() == 3 && (self.complex().is_flat() || mesh.complex().loose > 0) {
            return Err(unsupported!(
                NotBuilt,
                "antiperiodic sides need cells, and a mesh whose faces all lie in some"
            ));
        }
        let doubled = mesh.doubled()?;
        let mut cells = memory::zeros::<bool>(doubled.cell_count())?;
        for cell in self.cell_ids().flat_map(|cell| twins(cell, mesh.cell_count())) {
            cells[doubled.inner_cell(Cell(cell))? as usize] = true;
        }
        let is_flat = mesh.dimension() == 2;
        let mut gamma_edges = Vec::new();
        let mut edges = memory::copied(choice.gamma_edges)?;
        for &tag in choice.gamma_groups.iter().filter(|_| is_flat) {
            edges.try_extend(mesh.group_edges_within(tag)?.iter().map(|term| term.index))?;
        }
        gamma_edges.try_extend(edges.iter().flat_map(|edge| twins(edge.0, mesh.edge_count())).map(Edge))?;
        let both = Choice {
            cells: Some(&cells),
            region_faces: &twin_faces(mesh, choice.region_faces, choice.region_groups)?,
            gamma_faces: &twin_faces(mesh, choice.gamma_faces, if is_flat { &[] } else { choice.gamma_groups })?,
            gamma_edges: &gamma_edges,
            ..Choice::default()
        };
        let twofold = Self::glued(&doubled, &both, Selection::new(&doubled, &both)?, self.crossed_seams(&doubled)?)?;
        Ok(Self { half: Some(Half { mesh: mesh.clone(), at_sides: self.cells_at_negated_sides()? }), ..twofold })
    }

    /// Each seam twice: within both copies if it is periodic, and from each to the other if it is antiperiodic.
    fn crossed_seams(&self, doubled: &Mesh) -> Result<Seams> {
        let complex = doubled.complex();
        let free = Marks::new(complex.n_edges(), complex.free_edges()?.iter().map(|free| free.0))?;
        let facet = |id: u32, corners: usize| if corners == 2 { SeamSide::Edge(id) } else { SeamSide::Face(id) };
        let in_copy = |corners: &[u32], copy: bool| -> Few<u32> {
            let ids = &self.mesh.complex().vertex_ids;
            corners.iter().map(|&v| twins(ids[v as usize], self.mesh.vertex_count())[usize::from(copy)]).collect()
        };
        let mut seams = Seams::default();
        for [(id, own), (_, other)] in self.seam_corners() {
            for copy in [false, true] {
                let images = in_copy(&other, copy != self.seams.is_negated(facet(id, own.len())));
                let own = in_copy(&own, copy);
                let found = doubled.find(&own, own.len().min(3) - 1)?.expect("the copies have the mesh's facets");
                let found = facet(found.id(), own.len());
                let image = |v: &u32| images[own.iter().take_while(|&corner| corner != v).count()];
                seams.add(
                    doubled,
                    found,
                    &found.corners(complex).iter().map(image).collect::<Few<_>>(),
                    false,
                    &free,
                )?;
            }
        }
        Ok(seams)
    }

    fn cells_at_negated_sides(&self) -> Result<Marks> {
        let complex = self.mesh.complex();
        let ids = memory::collect(self.mesh.outer_cells())?;
        let cell = |facet| match facet {
            SeamSide::Face(face) => Ok(ids[complex.cell_of(face) as usize]),
            SeamSide::Edge(edge) => Ok(ids[complex.edge_faces()?.row(edge)[0].index()]),
        };
        Marks::new(ids.len(), memory::try_collect(self.seams.negated().map(cell))?.into_iter())
    }
}

/// The numbers in both copies of one of `count` things.
pub(crate) fn twins(index: u32, count: usize) -> [u32; 2] {
    [index, index + count as u32]
}

/// Some faces and those of some groups, in both copies.
pub(crate) fn twin_faces(mesh: &Mesh, faces: &[Face], groups: &[i32]) -> Result<Vec<Face>> {
    let mut all = memory::collect(mesh.names().checked("face", faces, mesh.face_count())?)?;
    for &tag in groups {
        all.try_extend(mesh.group_faces(tag)?.iter().map(|term| term.index.0))?;
    }
    memory::collect(all.into_iter().flat_map(|face| twins(face, mesh.face_count())).map(Face))
}
