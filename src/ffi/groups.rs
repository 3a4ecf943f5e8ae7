//! What a mesh keeps of its file: tags and physical groups.

use super::chains::{chains_from, hss_chains};
use super::handles::on;
use super::mesh::{hss_mesh, name_of};
use super::pointers::{put, put_wanted, text};
use super::status::hss_status;
use crate::algebra::chain::{Chains, Term};
use crate::runtime::error::{Result, error, fail};
use std::ffi::c_char;

/// For a mesh from a file, writes the file's tag of each vertex and of each cell. Either array may be NULL.
// Bindings: node_tags[vertices], element_tags[cells]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_file_tags(
    mesh: *const hss_mesh,
    node_tags: *mut i64,
    element_tags: *mut i64,
) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            let file = mesh.file().ok_or_else(|| error!(Argument, "the mesh was not read from a file"))?;
            put_wanted(
                node_tags,
                (0..mesh.vertex_count() as u32).map(|v| file.node_tags()[mesh.origin(0, v) as usize] as i64),
                "node_tags",
            )?;
            put_wanted(element_tags, file.element_tags().iter().map(|&tag| tag as i64), "element_tags")
        })
    }
}

/// Gives 1 if the mesh's file has a `$Periodic` section, and else 0. Only `periodic_groups` of a tree applies it.
// Bindings: ignored[1] flag
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_periodic_ignored(mesh: *const hss_mesh, ignored: *mut i32) -> hss_status {
    unsafe { on(mesh, |mesh| put(ignored, mesh.file().is_some_and(|file| file.is_periodic()).into(), "ignored")) }
}

/// Gives the tag of the file's physical group of a dimension that has this name, or else this tag in decimal. If
/// several groups share the name, it gives a tag that the file does not use, and that stands for them all in every call.
// Bindings: tag[1]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_group_tag(
    mesh: *const hss_mesh,
    dimension: i32,
    name: *const c_char,
    tag: *mut i32,
) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            if !(0..=3).contains(&dimension) {
                fail!(Argument, "dimension is {dimension}, not 0 to 3");
            }
            put(tag, mesh.group_tag(dimension as u32, &name_of(text(name, "name")?))?, "tag")
        })
    }
}

/// Gives one chain: the edges of a physical curve (`dimension` 1), the faces of a physical surface (2), or the
/// cells with a tag (3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_group(
    mesh: *const hss_mesh,
    dimension: i32,
    tag: i32,
    chain: *mut *mut hss_chains,
) -> hss_status {
    fn distinct<I: Into<u32>>(terms: impl IntoIterator<Item = Term<I>>) -> Result<Chains<u32>> {
        let sum =
            crate::algebra::sparse::gather(terms.into_iter().map(|term| (term.index.into(), term.coefficient.into())))?;
        Chains::from_vectors([sum])
    }
    unsafe {
        chains_from(mesh, chain, |mesh| match dimension {
            1 => distinct(mesh.group_edges(tag)?),
            2 => distinct(mesh.group_faces(tag)?),
            3 => distinct(mesh.group_cells(tag)?.into_iter().map(|cell| Term::new(cell, 1))),
            _ => fail!(Argument, "dimension is {dimension}, not 1 to 3"),
        })
    }
}
