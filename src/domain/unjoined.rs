//! What it means for a domain that cells of its mesh touch without being joined.
//!
//! Hanging nodes and crossed diagonals are never meant, so what depends on the topology is refused. Any other crack
//! may be meant, and gets a warning. A wall that is named as a sheet, or glued as a period, gets neither.

use super::Domain;
use crate::algebra::chain::{Face, Vertex};
use crate::algebra::sets::{Marks, Sets};
use crate::geometry::Bounds;
use crate::mesh::{Defect, Facet, Flaw, Misfit, Space};
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::memory;
use crate::runtime::warning::{WarningKind, warn};

const JOIN: &str = "join the volumes before meshing, as Gmsh's BooleanFragments does";

/// One side of a wall that does not conform.
pub(crate) struct MisfitSide {
    /// In the caller's numbering.
    pub cell: u32,
    /// In the inner numbering of the mesh. In 2D it is an edge.
    pub face: u32,
}

impl Domain {
    /// Warns of the mesh's cells that are not joined. Returns the refusal if those of the domain do not conform.
    pub fn examine(&self) -> Result<Option<Error>> {
        let Some(space) = self.mesh.space() else { return Ok(None) };
        let contacts = self.mesh.contacts()?;
        if !contacts.may_touch && contacts.misfits.is_empty() {
            return Ok(None);
        }
        let inside = Marks::new(space.n_cells(), self.cell_ids())?;
        let refusal = self.misfit_among(|sides| sides.iter().all(|side| inside.has(side.cell)))?;
        let declared = self.declared_vertices()?;
        let is_declared = |vertex: u32| declared.has(space.complex.vertex_ids[vertex as usize]);
        let mut intrusions = contacts.intrusions.iter();
        if let Some(refusal) = &refusal {
            warn(WarningKind::Unjoined, || refusal.marked())?;
        } else if let defects @ [(first, _), ..] = &self.diagnose(None)?[..] {
            warn(WarningKind::Unjoined, || {
                let vertex = self.names().vertex(first.0);
                let more = if defects.len() > 1 { format!(" and {} more", defects.len() - 1) } else { String::new() };
                format!(
                    "cells touch without being joined, at {vertex}{more}, so the results are those of a mesh with a \
                     crack; {JOIN}, or name the crack as a sheet if it is meant"
                )
            })?;
        } else if let Some(found) = intrusions
            .find(|found| !is_declared(found.vertex) && !space.cell_corners(found.cell).into_iter().any(is_declared))
        {
            warn(WarningKind::Unjoined, || {
                let vertex = space.complex.vertex_name(found.vertex);
                let cell = space.cell_name(found.cell);
                format!("{vertex} lies in {cell} without being joined to it, so no field passes between them; {JOIN}")
            })?;
        }
        Ok(refusal)
    }

    /// The refusal for the first misfit that is no sheet, and whose two sides `matter`.
    pub fn misfit_among(&self, matter: impl Fn([MisfitSide; 2]) -> bool) -> Result<Option<Error>> {
        let misfits = &self.mesh.contacts()?.misfits;
        let Some(space) = self.mesh.space().filter(|_| !misfits.is_empty()) else { return Ok(None) };
        let sheets = self.sheet_marks()?;
        let counts = |misfit: &&Misfit| {
            let facets = [misfit.facet, misfit.other];
            !facets.iter().any(|facet| sheets.has(facet.side.id()))
                && matter(facets.map(|facet| MisfitSide { cell: space.cell_id(facet.cell), face: facet.side.id() }))
        };
        Ok(misfits.iter().find(counts).map(|misfit| refusal(space, misfit)))
    }

    /// As [`Mesh::diagnose`](crate::Mesh::diagnose), without what the sheets and seams account for.
    pub fn diagnose(&self, tolerance: Option<f64>) -> Result<Vec<(Vertex, Defect)>> {
        let mesh = self.given_mesh();
        let mut defects = mesh.diagnose(tolerance)?;
        let on_walls = self.declared_vertices()?;
        let mut declared = memory::collect((0..mesh.vertex_count() as u32).map(|v| on_walls.has(v)))?;
        let first = |&(vertex, defect): &(Vertex, Defect)| match defect {
            Defect::Coincident(first) => first.0 as usize,
            _ => vertex.0 as usize,
        };
        for defect in &defects {
            let is_on_wall = match defect.1 {
                Defect::Coincident(_) => false,
                Defect::OnEdge(edge) | Defect::Crosses(edge) => mesh.edge(edge)?.iter().all(|v| on_walls.has(v.0)),
                Defect::OnFace(Face(face)) => mesh.face(Face(face))?.all(|v| on_walls.has(v.0)),
            };
            declared[first(defect)] |= is_on_wall || declared[defect.0.0 as usize];
        }
        defects.retain(|defect| !declared[first(defect)]);
        Ok(defects)
    }

    /// The caller's vertices on sheets and periodic faces.
    fn declared_vertices(&self) -> Result<Marks> {
        let complex = self.given_mesh().complex();
        let faces = self.sheets.faces.iter().copied().chain(self.seams.faces.iter().flat_map(|seam| seam.faces));
        let on_edges = self.seams.edges.as_flattened().iter().flat_map(|edge| complex.edges[edge.index()]);
        let vertices = faces.flat_map(|face| complex.face_vertices(face)).chain(on_edges);
        Marks::new(self.given_mesh().vertex_count(), vertices.map(|v| complex.vertex_ids[v as usize]))
    }

    fn sheet_marks(&self) -> Result<Marks> {
        Marks::new(self.given_mesh().face_count(), self.sheets.faces.iter().copied())
    }

    /// Fails if a current cannot reach the air round it: if one of the caller's `cells` that carry it lies in another
    /// piece of the domain, or on the wall of a cavity in one that is no sheet. `blame` names the current in a cell.
    pub fn check_joined(&self, cells: impl Iterator<Item = u32>, blame: impl Fn(u32) -> String) -> Result<()> {
        let contacts = self.mesh.contacts()?;
        let Some(space) = self.mesh.space().filter(|_| contacts.may_touch) else { return Ok(()) };
        let Some(pieces) = space.pieces()? else { return Ok(()) };
        let inside = Marks::new(space.n_cells(), self.cell_ids())?;
        let carriers = Marks::new(space.n_cells(), cells)?;
        let carriers = memory::collect((0..space.n_cells() as u32).filter(|&cell| carriers.has(space.cell_id(cell))))?;
        let is_foreign =
            |own: u32, other: u32| pieces[own as usize] != pieces[other as usize] && inside.has(space.cell_id(other));

        let centres = memory::collect(carriers.iter().map(|&cell| (space.centre(cell), cell)))?;
        if let Some(&(own, other)) = space.cells_holding(centres, is_foreign)?.first() {
            let current = blame(space.cell_id(own));
            let [own, other] = [own, other].map(|cell| space.cell_name(cell));
            fail!(Mesh, "{current} overlaps cells that it is not joined to: {own} lies in {other}; {JOIN}");
        }

        let facets = space.facets()?;
        let sheets = self.sheet_marks()?;
        let is_open = |facet: &&Facet| carriers.binary_search(&facet.cell).is_ok() && !sheets.has(facet.side.id());
        let corners = facets
            .iter()
            .filter(is_open)
            .flat_map(|facet| space.corners(facet.side.id()).into_iter().map(|v| (space.point(v), facet.cell)));
        let mut touched = space.cells_holding(memory::collect(corners)?, is_foreign)?;
        touched.sort_unstable_by_key(|&(own, other)| (pieces[other as usize], own));
        for touched in touched.chunk_by(|a, b| pieces[a.1 as usize] == pieces[b.1 as usize]) {
            let piece = pieces[touched[0].1 as usize];
            let own = memory::collect(facets.iter().copied().filter(|facet| pieces[facet.cell as usize] == piece))?;
            for (bounds, wall) in cavities(space, &own, &sheets)? {
                let lies_in = |&&(cell, _): &&(u32, u32)| bounds.meets(space.centre(cell), space.centre(cell));
                let is_at_wall =
                    |&&(_, cell): &&(u32, u32)| space.cell_corners(cell).iter().any(|v| wall.binary_search(v).is_ok());
                if let Some(&(own, other)) = touched.iter().filter(lies_in).find(is_at_wall) {
                    let current = blame(space.cell_id(own));
                    let [own, other] = [own, other].map(|cell| space.cell_name(cell));
                    fail!(
                        Mesh,
                        "{current} fills a cavity without being joined to its wall: {own} touches {other}; {JOIN}, or \
                         name the wall as a sheet if the crack is meant"
                    );
                }
            }
        }
        Ok(())
    }
}

/// The box and the sorted vertices of each inner shell of one piece's `facets`, unless a sheet lies on it.
fn cavities(space: Space, facets: &[Facet], sheets: &Marks) -> Result<Vec<(Bounds, Vec<u32>)>> {
    let corners = facets.iter().flat_map(|facet| space.corners(facet.side.id()));
    let mut vertices = memory::collect(corners)?;
    vertices.sort_unstable();
    vertices.dedup();
    let place = |v: u32| vertices.partition_point(|&other| other < v) as u32;
    let mut shells = Sets::new(vertices.len())?;
    for corners in facets.iter().map(|facet| space.corners(facet.side.id())) {
        corners.iter().for_each(|&v| _ = shells.join(place(v), place(corners[0])));
    }
    let on_sheets = facets.iter().filter(|facet| sheets.has(facet.side.id()));
    let named =
        Marks::new(vertices.len(), on_sheets.map(|facet| shells.find(place(space.corners(facet.side.id())[0]))))?;
    let mut members = memory::collect((0..).zip(&vertices).map(|(k, &v)| (shells.find(k), v)))?;
    members.sort_unstable();
    let leftmost = members.iter().min_by(|a, b| space.point(a.1)[0].total_cmp(&space.point(b.1)[0]));
    let is_cavity =
        |shell: &&[(u32, u32)]| leftmost.is_some_and(|outer| outer.0 != shell[0].0) && !named.has(shell[0].0);
    memory::try_collect(members.chunk_by(|a, b| a.0 == b.0).filter(is_cavity).map(|shell| {
        let wall = memory::collect(shell.iter().map(|member| member.1))?;
        Ok((Bounds::round(wall.iter().map(|&v| space.point(v))), wall))
    }))
}

#[cold]
fn refusal(space: Space, misfit: &Misfit) -> Error {
    let vertex = space.complex.vertex_name(misfit.vertex);
    let [cell, other] = [misfit.facet, misfit.other].map(|facet| space.cell_name(facet.cell));
    match misfit.flaw {
        Flaw::OnEdge(_) | Flaw::OnFace => error!(
            Mesh,
            "the mesh does not conform, and would have false loops and cavities: {vertex} of {other} hangs on {cell}; \
             refine it without hanging nodes, or use the mesh from before the refinement"
        ),
        Flaw::Crosses(_) => error!(
            Mesh,
            "the mesh does not conform, and would have false loops and cavities: {cell} and {other} split their common \
             wall by diagonals that cross, one of them from {vertex}; split each quadrilateral in one way, such as from \
             its lowest vertex"
        ),
    }
}
