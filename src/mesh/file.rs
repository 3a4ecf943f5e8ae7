//! Meshes from Gmsh files.

use super::{Complex, Index, Mesh, MeshOptions, Names, loose};
use crate::algebra::chain::NONE;
use crate::algebra::rows::Rows;
use crate::io::MeshFile;
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::Grow;
use std::path::Path;

impl Mesh {
    /// Reads a Gmsh file: all its cells, or the physical groups with the given names or tags; see [`MeshFile::read`].
    pub fn read(path: impl AsRef<Path>, regions: &[&str]) -> Result<Self> {
        Self::from_file(MeshFile::read(path, regions)?, &MeshOptions::new())
    }

    /// The mesh of a file that has been read. Its physical volumes serve as cell tags. Of the options, those
    /// that describe cells are not used.
    pub fn from_file(file: MeshFile, options: &MeshOptions) -> Result<Self> {
        let file = Counted::new(file)?;
        let options = MeshOptions {
            shapes: Some(file.shapes()),
            names: Names { file: Some(Counted::clone(&file)), ..options.names.clone() },
            edges: options.edges,
            faces: options.faces,
            face_width: options.face_width,
            threads: options.threads,
            progress: options.progress,
            ..MeshOptions::new()
        };
        Self::build(file.coordinates().len(), Some(file.coordinates()), file.corners(), 0, &options)
    }

    /// The file that the mesh came from, with its own tags and its physical groups.
    pub fn file(&self) -> Option<&MeshFile> {
        self.names().file.as_deref()
    }

    /// True if the file has cells that were not read.
    pub(crate) fn is_part(&self) -> bool {
        self.file().is_some_and(MeshFile::is_part)
    }
}

/// Adds the faces of the surfaces that were read beside a file's volumes, where no cell has them.
pub(super) fn add_chosen_surfaces(complex: &mut Complex, index: &mut Index) -> Result<()> {
    let Some(file) = complex.names.file.clone() else { return Ok(()) };
    let mut faces = Rows::empty(None, 0)?;
    for group in file.chosen_surfaces() {
        for corners in group.elements() {
            if index.face(complex, corners).is_some() {
                continue;
            }
            for (k, &v) in corners.iter().enumerate() {
                if corners[..k].contains(&v) {
                    fail!(Mesh, "an element of physical surface {} repeats {}", group.tag(), complex.names.vertex(v));
                }
                if index.inner_vertex[v as usize] == NONE {
                    index.inner_vertex[v as usize] = complex.n_vertices() as u32;
                    complex.vertex_ids.try_push(v)?;
                    index.first.try_push(index.first[index.first.len() - 1])?;
                }
            }
            faces.push(corners.iter().map(|&v| index.inner_vertex[v as usize]))?;
        }
    }
    if faces.len() > 0 {
        loose::add_faces(complex, index, &faces)?;
    }
    Ok(())
}
