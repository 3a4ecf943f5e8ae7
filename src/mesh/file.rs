//! Meshes from Gmsh files.

use super::{Mesh, MeshOptions, Names};
use crate::io::MeshFile;
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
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
