//! What the caller chose, and the cells and faces that this means.

use crate::algebra::chain::{Edge, Face, NONE, Vertex};
use crate::mesh::Mesh;
use crate::runtime::culprit;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// As in the options of a tree.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choice<'a> {
    pub regions: &'a [i32],
    /// In place of regions: for each inner cell of the mesh, whether it is chosen.
    pub cells: Option<&'a [bool]>,
    pub region_faces: &'a [Face],
    pub region_groups: &'a [i32],
    pub gamma_faces: &'a [Face],
    pub gamma_edges: &'a [Edge],
    pub gamma_groups: &'a [i32],
    pub sheet_faces: &'a [Face],
    pub sheet_tags: &'a [i32],
    pub sheet_groups: &'a [i32],
    pub periodic_pairs: &'a [[Vertex; 2]],
    pub periodic_maps: &'a [i32],
    pub periodic_groups: &'a [i32],
    pub periodic_signs: &'a [i32],
}

impl Choice<'_> {
    /// The sign of each map of the pairs, and then of each group.
    pub(super) fn signs(&self) -> Result<Vec<i32>> {
        let mut maps = memory::copied(self.periodic_maps)?;
        maps.sort_unstable();
        maps.dedup();
        let count = maps.len().max(usize::from(!self.periodic_pairs.is_empty())) + self.periodic_groups.len();
        if let Some(sign) = self.periodic_signs.iter().find(|sign| !matches!(sign, 1 | -1)) {
            fail!(Argument, "a periodic sign is {sign}, and must be 1 or -1");
        }
        match self.periodic_signs.len() {
            0 => memory::filled(count, 1),
            given if given == count => memory::copied(self.periodic_signs),
            given => fail!(Argument, "there are {given} periodic signs for {count} periodic maps and groups"),
        }
    }
}

/// The regions, by the whole mesh's inner indices.
pub(super) struct Selection {
    /// For each cell, true if it is chosen; nothing if all are.
    cells: Option<Vec<bool>>,
    /// The chosen faces that lie in no chosen cell.
    pub loose: Vec<u32>,
    /// The faces that were chosen by themselves, although they lie in a chosen cell.
    pub insulation: Vec<u32>,
    pub is_all: bool,
}

impl Selection {
    pub fn new(mesh: &Mesh, choice: &Choice) -> Result<Self> {
        let complex = mesh.complex();
        if choice.regions.is_empty()
            && choice.cells.is_none()
            && choice.region_faces.is_empty()
            && choice.region_groups.is_empty()
        {
            return Ok(Self {
                cells: None,
                loose: memory::collect(complex.loose_faces())?,
                insulation: Vec::new(),
                is_all: true,
            });
        }
        let mut loose = inner_faces(mesh, choice.region_faces).map_err(|error| error.about(culprit::regions()))?;
        for &tag in choice.region_groups {
            let faces = group_faces(mesh, tag)?;
            if mesh.dimension() == 3 && faces.len() < mesh.group(2, tag)?.size() {
                fail!(
                    Argument,
                    "physical surface {tag} has faces that were not read; name it among the regions to read"
                );
            }
            loose.try_extend(faces)?;
        }
        let mut cells = choice.cells.map_or_else(|| mesh.tagged(choice.regions), memory::copied)?;
        if complex.is_flat() {
            loose.try_extend((0..).zip(std::mem::take(&mut cells)).filter(|cell| cell.1).map(|cell| cell.0))?;
        }
        let has_cell =
            |&face: &u32| complex.face_cells[face as usize].iter().any(|&cell| cell != NONE && cells[cell as usize]);
        let insulation = memory::collect(loose.iter().copied().filter(has_cell))?;
        loose.retain(|face| !has_cell(face));
        loose.sort_unstable();
        loose.dedup();
        let cells = cells.contains(&false).then_some(cells);
        Ok(Self { is_all: cells.is_none() && loose.len() == complex.loose, cells, loose, insulation })
    }

    /// `cell` may be `NONE`.
    pub fn has(&self, cell: u32) -> bool {
        cell != NONE && self.cells.as_ref().is_none_or(|cells| cells[cell as usize])
    }

    /// For each of `n` cells, true if it is chosen; and the faces that are chosen without their cells.
    pub fn into_cells(self, n: usize) -> Result<(Vec<bool>, Vec<u32>)> {
        Ok((self.cells.map_or_else(|| memory::filled(n, true), Ok)?, self.loose))
    }
}

/// The inner indices of a caller's faces.
pub(super) fn inner_faces(mesh: &Mesh, faces: &[Face]) -> Result<Vec<u32>> {
    let ids = &mesh.complex().face_ids;
    let all = || faces.iter().map(|face| face.0);
    let refusal = |face: u32| ids.refusal(face, "face", mesh.names(), all());
    memory::try_collect(all().map(|face| ids.inner(face).map(|inner| inner.id()).ok_or_else(|| refusal(face))))
}

/// The inner faces of a physical surface.
pub(super) fn group_faces(mesh: &Mesh, tag: i32) -> Result<Vec<u32>> {
    inner_faces(mesh, &memory::collect(mesh.group_faces(tag)?.iter().map(|term| term.index))?)
}
