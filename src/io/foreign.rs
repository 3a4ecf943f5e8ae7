//! Tells from the start of a file that it is no Gmsh mesh, what it is instead, and how to convert it.

use super::cursor::{BYTE_ORDER_MARK, excerpt};
use crate::runtime::error::{Result, fail};
use std::path::Path;

/// How much of a file is looked at.
pub(super) const HEAD: usize = 1 << 16;

pub(super) const NEEDED: &str = "hss needs a Gmsh mesh in MSH 2.2 or 4.1";
pub(super) const BY_GMSH: &str = "convert it with `gmsh FILE -save -format msh41 -o new.msh`";
const BY_MESHIO: &str = "convert it with `meshio convert FILE new.msh --output-format gmsh22`";
const MED_OR_EXODUS: &str = "convert MED and CGNS with `gmsh FILE -save -format msh41 -o new.msh`, which keeps the \
    groups, and Exodus with `meshio convert FILE new.msh --output-format gmsh22`";
const BY_NETGEN: &str = "export it from Netgen in the Gmsh2 format";
const MESH_IT: &str = "mesh it with `gmsh -3 FILE -o new.msh`";
const UNPACK: &str = "unpack it first";
const REENCODE: &str = "save it as UTF-8 or ASCII";

/// How a file starts, what that makes it, and what to do.
const STARTS: &[(&[u8], &str, &str)] = &[
    (b"\xFF\xFE", "text in UTF-16 or UTF-32", REENCODE),
    (b"\xFE\xFF", "text in UTF-16", REENCODE),
    (b"\0\0\xFE\xFF", "text in UTF-32", REENCODE),
    (b"$\0", "text in UTF-16 or UTF-32", REENCODE),
    (b"\0$\0", "text in UTF-16", REENCODE),
    (b"\x1F\x8B", "compressed with gzip", UNPACK),
    (b"BZh", "compressed with bzip2", UNPACK),
    (b"\xFD7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd", UNPACK),
    (b"PK\x03\x04", "a zip archive", UNPACK),
    (b"version https://git-lfs", "a Git LFS pointer", "fetch the mesh with `git lfs pull`"),
    (b"$NOD", "in MSH 1", BY_GMSH),
    (b"$PostFormat", "a Gmsh view", "give the mesh that it was computed on"),
    (
        b"MFEM ",
        "an MFEM mesh",
        "write it with MFEM's Mesh::PrintVTK, then convert that with `gmsh FILE.vtk -save -format msh41 -o new.msh`",
    ),
    (b"# vtk DataFile", "a VTK file", BY_GMSH),
    (b"MeshVersionFormatted", "a Medit mesh", BY_GMSH),
    (b"-1\n", "an I-deas universal file", BY_GMSH),
    (b"-1\r", "an I-deas universal file", BY_GMSH),
    (b"mesh3d", "a Netgen mesh", BY_NETGEN),
    (b"\x89HDF", "an HDF5 file, such as MED, CGNS or Exodus", MED_OR_EXODUS),
    (b"CDF", "a NetCDF file, such as Exodus", BY_MESHIO),
    (b"*Heading", "an Abaqus input file", BY_MESHIO),
    (b"*Node", "an Abaqus input file", BY_MESHIO),
    (b"(0 ", "an ANSYS Fluent mesh", BY_MESHIO),
    (b"(1 ", "an ANSYS Fluent mesh", BY_MESHIO),
    (b"(2 ", "an ANSYS Fluent mesh", BY_MESHIO),
    (b"MESH ", "a GiD mesh", "export it in a format that Gmsh reads, such as Nastran"),
    (b"ISO-10303", "a STEP geometry", MESH_IT),
    (b"DBRep_DrawableShape", "an OpenCASCADE geometry", MESH_IT),
    (b"CASCADE Topology", "an OpenCASCADE geometry", MESH_IT),
    (b"solid", "an STL surface", "make a volume of it in Gmsh and mesh that"),
];

/// The same for words that may stand anywhere near the start.
const WORDS: &[(&[u8], &str, &str)] = &[
    (b"\nmesh3d", "a Netgen mesh", BY_NETGEN),
    (b"ADF Database Version", "a CGNS file", BY_GMSH),
    (b"<VTKFile", "a VTK XML file", BY_MESHIO),
    (b"<Xdmf", "an XDMF file", BY_MESHIO),
    (b"<html", "a web page", "download the raw file instead"),
    (b"BEGIN BULK", "a Nastran file", BY_GMSH),
    (b"\nGRID", "a Nastran file", BY_GMSH),
    (b"SetFactory", "a Gmsh geometry script", MESH_IT),
    (b"Point(", "a Gmsh geometry script", MESH_IT),
];

/// Refuses the folder of an Elmer mesh and the files in it, which hold bare numbers.
pub(super) fn check_path(path: &Path) -> Result<()> {
    const PARTS: [&str; 5] = ["mesh.header", "mesh.nodes", "mesh.elements", "mesh.boundary", "mesh.names"];
    let what = match path.is_dir() {
        true if path.join(PARTS[0]).is_file() => "this is the folder of",
        false if PARTS.iter().any(|part| path.ends_with(part)) && path.is_file() => "the file is a part of",
        _ => return Ok(()),
    };
    fail!(
        Io,
        "{what} an Elmer mesh; {NEEDED}: give the file that ElmerGrid made it from, or convert it with \
         `ElmerGrid 2 4 FOLDER -out new.msh`"
    )
}

/// Fails, with advice, unless the bytes may be the start of a Gmsh mesh.
pub(super) fn check(bytes: &[u8]) -> Result<()> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let head = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head).trim_ascii_start();
    let mut lines = head.split(|byte| matches!(byte, b'\n' | b'\r'));
    if lines.any(|line| line.trim_ascii_start().starts_with(b"$MeshFormat")) {
        return Ok(());
    }
    if head.is_empty() {
        fail!(Io, "the file is empty");
    }
    let starts = |start: &[u8]| head.get(..start.len()).is_some_and(|h| h.eq_ignore_ascii_case(start));
    let holds = |word: &[u8]| head.windows(word.len()).any(|window| window == word);
    if starts(b"$Comment") && bytes.len() >= HEAD {
        return Ok(());
    }
    // `$Nodes` would pass for the `$NOD` of version 1.
    let known = STARTS.iter().find(|row| starts(row.0) && !head.starts_with(b"$Nodes"));
    if let Some((_, what, advice)) = known.or_else(|| WORDS.iter().find(|row| holds(row.0))) {
        fail!(Io, "the file is {what}; {NEEDED}: {advice}");
    }
    fail!(
        Io,
        "the file is no Gmsh mesh: it starts with {} and has no $MeshFormat; if Gmsh can open it, {BY_GMSH}",
        excerpt(head)
    )
}
