//! Conducting sheets: faces along which the domain is opened.

use super::choice::{self, Choice, Selection};
use super::offer::{DomainKind, Service};
use super::seams::Seams;
use crate::algebra::chain::Signed;
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::mesh::Mesh;
use crate::runtime::culprit::{self, sheet};
use crate::runtime::error::{Result, fail, unsupported};
use crate::runtime::memory::{self, Grow};

/// All indices are the whole mesh's inner ones.
#[derive(Default)]
pub(crate) struct Sheets {
    /// The faces with their tags, sorted. A physical surface is listed under minus its tag too.
    tagged: Vec<(i32, u32)>,
    /// All faces, also those of a crack that was open already.
    pub faces: Vec<u32>,
    /// Those between two of the domain's cells, ascending. Both faces of a periodic seam count if either is named.
    pub slit: Vec<u32>,
    /// The vertices and edges of those, and their periodic partners.
    pub(super) vertices: Marks,
    pub(super) edges: Marks,
}

impl Sheets {
    pub(super) fn new(mesh: &Mesh, choice: &Choice, selection: &Selection, seams: &Seams) -> Result<Self> {
        let complex = mesh.complex();
        let Choice { sheet_faces, sheet_tags, sheet_groups, .. } = *choice;
        if !sheet_tags.is_empty() && sheet_tags.len() != sheet_faces.len() {
            fail!(Argument, "there are {} tags for {} faces of sheets", sheet_tags.len(), sheet_faces.len());
        }
        if sheet_faces.is_empty() && sheet_groups.is_empty() {
            return Ok(Self::default());
        }
        if !(0..complex.n_cells() as u32).any(|cell| selection.has(cell)) {
            return Err(Service::CONDUCTING_SHEETS.refusal(DomainKind::Flat));
        }
        if mesh.is_opened() {
            fail!(Argument, "the mesh has been opened already; give all sheets at once, on its original");
        }
        let touches = |&face: &u32| complex.face_cells[face as usize].iter().any(|&cell| selection.has(cell));
        let mut faces = choice::inner_faces(mesh, sheet_faces).map_err(|error| error.about("the sheets"))?;
        if let Some(&face) = faces.first().filter(|_| !faces.iter().any(touches)) {
            fail!(
                Argument,
                "all faces of the sheets lie outside {}, such as {}",
                culprit::regions(),
                complex.face_name(face)
            );
        }
        let mut tagged = memory::collect(sheet_tags.iter().copied().zip(faces.iter().copied()))?;
        for &tag in sheet_groups {
            const ADVICE: &str = "embed the surface in the volume, as Gmsh's BooleanFragments does";
            let size = mesh.group(2, tag)?.size();
            let own = choice::group_faces(mesh, tag).map_err(|error| error.and(ADVICE))?;
            if !own.iter().any(touches) || own.len() < size && !mesh.is_part() {
                fail!(Argument, "{} is not made of faces of cells in {}; {ADVICE}", sheet(tag), culprit::regions());
            }
            tagged.try_extend(own.iter().flat_map(|&face| [(tag, face), (-tag, face)]))?;
            faces.try_extend(own)?;
        }
        tagged.sort_unstable();
        tagged.dedup();

        let named = Marks::new(complex.n_faces(), faces.iter().copied())?;
        let parts = |&face: &u32| complex.face_cells[face as usize].iter().all(|&cell| selection.has(cell));
        let on_seams = seams
            .faces
            .iter()
            .filter(|seam| seam.faces.iter().all(touches) && seam.faces.iter().any(|&f| named.has(f)));
        let mut slit =
            memory::collect(faces.iter().copied().filter(parts).chain(on_seams.flat_map(|seam| seam.faces)))?;
        slit.sort_unstable();
        slit.dedup();
        let rims = slit.iter().flat_map(|&face| complex.face_edges.row(face));
        let periods = seams.gluing(complex)?;
        let vertices =
            with_partners(complex.n_vertices(), rims.clone().map(|&edge| complex.tail(edge)), &periods.vertices)?;
        let edges = with_partners(complex.n_edges(), rims.map(|edge| edge.id()), &periods.edges)?;
        Ok(Self { tagged, faces, slit, vertices, edges })
    }

    /// Each tag with each of its faces, ascending.
    pub fn tagged(&self) -> impl Iterator<Item = (i32, u32)> {
        self.tagged.iter().copied()
    }

    /// The faces of the sheet with a tag.
    pub fn with_tag(&self, tag: i32) -> impl Iterator<Item = u32> {
        let first = self.tagged.partition_point(|entry| entry.0 < tag);
        self.tagged[first..].iter().take_while(move |entry| entry.0 == tag).map(|entry| entry.1)
    }

    /// The mesh, opened along the sheets inside it.
    pub(super) fn open(&self, mesh: &Mesh, selection: &Selection) -> Result<Mesh> {
        let complex = mesh.complex();
        let vertices = &self.vertices;
        let loose = selection.loose.iter().copied().chain(complex.loose_faces()).take_while(|_| !vertices.is_empty());
        if let Some(vertex) = loose.flat_map(|face| complex.face_vertices(face)).find(|&v| vertices.has(v)) {
            return Err(unsupported!(
                NotBuilt,
                "a conducting sheet meets a face without cells at {}, and nothing tells on which side; keep them apart",
                complex.vertex_name(vertex)
            ));
        }
        let inside = memory::collect(self.slit.iter().copied().filter(|&face| !complex.is_boundary(face)))?;
        if self.slit.is_empty() {
            return Ok(mesh.clone());
        }
        let opened = mesh.opened(&inside, [&self.vertices, &self.edges], &|cell| selection.has(cell))?;
        // A sheet that lies in a periodic face is open already.
        Ok(if (0..3).all(|dimension| opened.origins(dimension).is_empty()) { mesh.clone() } else { opened })
    }
}

/// Some of `n` indices, and all in their periodic classes.
fn with_partners(n: usize, members: impl Iterator<Item = u32>, classes: &Rows<Signed>) -> Result<Marks> {
    let own = Marks::new(n, members)?;
    let reached = classes.iter().filter(|class| class.iter().any(|member| own.has(member.id())));
    Marks::new(n, own.iter().chain(reached.flatten().map(|member| member.id())))
}
