//! Each bad file or region gets its kind of error, and a message with the place and the culprit.

use crate::forms::small;
use crate::{all_fixtures, data, edit, text};
use hss::{Error, ErrorKind, MeshFile};

#[track_caller]
fn says(error: Error, kind: ErrorKind, parts: &[&str]) {
    assert_eq!(error.kind(), kind, "{error}");
    assert!(parts.iter().all(|part| error.message().contains(part)), "{error}");
}

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    says(MeshFile::parse(bytes.as_ref(), &[]).unwrap_err(), ErrorKind::Io, parts);
}

#[test]
fn the_path_is_named() {
    for (name, cause) in [("absent.msh", "cannot read"), ("", "cannot read"), ("types.txt", "no Gmsh mesh")] {
        let path = data(name);
        says(MeshFile::read(&path, &[]).unwrap_err(), ErrorKind::Io, &[path.to_str().unwrap(), cause]);
    }
}

#[test]
fn an_unknown_region_gets_the_list() {
    let ask = |name: &str, region| MeshFile::parse(text(name).as_bytes(), &["air", region]).unwrap_err();
    let list = r#"the file has 1 "iron core", 2 "air", 7"#;
    for region in ["Air", "9", "-7", ""] {
        says(ask("41-text", region), ErrorKind::Argument, &[&format!("{region:?}"), list]);
    }
    says(ask("22-text", "floor"), ErrorKind::Argument, &["only a physical surface", list]);
    says(ask("22-all", "air"), ErrorKind::Argument, &["\"air\" has no cells", "Mesh.SaveAll"]);
    let no_groups = MeshFile::parse(small(&["1 4 0 1 2 3 4"]).as_bytes(), &["1"]).unwrap_err();
    says(no_groups, ErrorKind::Argument, &["the file has none"]);
}

#[test]
fn other_formats_are_named_with_a_remedy() {
    let utf16: Vec<u8> = format!("\u{FEFF}{}", text("22-text")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    refused(utf16, &["UTF-16", "save it as UTF-8"]);
    refused(" \n", &["empty"]);
    refused("$NOD\n1\n1 0 0 0\n$ENDNOD\n", &["MSH 1", "-format msh41"]);
    refused("$Nodes\n1\n1 0 0 0\n$EndNodes\n", &["has no $MeshFormat"]);
    refused("$MeshFormat\n3 0 8\n$EndMeshFormat\n", &["MSH 3", "-format msh41"]);
    refused("$MeshFormat\n4 0 8\n$EndMeshFormat\n", &["MSH 4", "-format msh41"]);
    refused("# vtk DataFile Version 2.0\n", &["VTK", "-format msh41"]);
    refused("<?xml version=\"1.0\"?>\n<VTKFile>", &["VTK XML", "meshio convert"]);
    refused("(0 \"grid\")\n(2 3)\n", &["Fluent", "meshio convert"]);
    refused("lc = 1;\nPoint(1) = {0, 0, 0};\n", &["geometry script", "gmsh -3"]);
    refused("version https://git-lfs.github.com/spec/v1\n", &["git lfs pull"]);
    refused(b"\x1F\x8B\x08\0", &["gzip", "unpack"]);
    refused(b"\x1B[2J\0", &["no Gmsh mesh", "`\\x1b[2J\\x00`"]);
}

#[test]
fn a_file_without_cells_is_explained() {
    refused(small(&["1 2 0 1 2 3"]), &["no volume cells", "surface mesh", "gmsh -3", "Physical Volume"]);
    refused(small(&[]), &["no volume cells", "no elements"]);
}

#[test]
fn damage_in_msh2_is_located() {
    let good = small(&["7 4 2 1 1 1 2 3 4", "8 4 2 1 1 2 3 4 5"]);
    for (old, new, parts) in [
        ("3 4 5\n", "3 4 6\n", ["line 15, in $Elements", "element 8 has node 6"]),
        ("3 4 5\n", "3 4 5 1\n", ["line 15", "element 8 does not have the 4 nodes"]),
        ("3 4 5\n", "3 4\n", ["line 16", "expected a node tag, found `$EndElements`"]),
        ("3 4\n8 4", "3\n5 4", ["line 14", "element 7 does not have the 4 nodes"]),
        ("8 4 2", "8 77 2", ["line 15", "type 77"]),
        ("8 4 2", "8 140 2", ["line 15", "trihedron"]),
        ("8 4 2", "8 35 2", ["line 15", "polyhedron"]),
        ("8 4 2 1", "8 4 2 -2147483648", ["line 15", "out of range"]),
        ("$Elements\n2", "$Elements\n1", ["line 15", "expected $EndElements, found `8 4 2"]),
        ("$Elements\n2", "$Elements\n-2", ["line 13", "found `-2`"]),
        ("$Elements\n", "Elements\n", ["line 16", "not open"]),
        ("5 1 1 1", "5 1 nan 1", ["line 10, in $Nodes", "node 5 has the coordinate NaN"]),
        ("5 1 1 1", "5 1 1e999 1", ["line 10", "not finite"]),
        ("5 1 1 1", "5 1 1,5 1", ["line 10", "found `1,5`"]),
        ("5 1 1 1", "4 1 1 1", ["line 10", "node 4 is listed twice"]),
        ("2 1 0 0", "2 1 0", ["line 7", "node 2 has too many or too few"]),
        ("$Nodes\n5", "$Nodes\n1000000000000", ["line 5", "1000000000000 nodes are announced"]),
        ("$Nodes\n5", "$Nodes\n1 5 1 5", ["line 5", "count stands alone"]),
        ("2.2 0 8", "2.2 1 8", ["byte 24", "byte order"]),
        ("2.2 0 8", "2.2 1 4", ["line 2", "size 4"]),
        ("$Nodes\n", "$Mine\n$Nodes\n", ["truncated", "$EndMine"]),
        ("$Nodes\n", "$PhysicalNames\n1\n3 1 \"air\n$EndPhysicalNames\n$Nodes\n", ["line 6", "closing quote"]),
    ] {
        refused(edit(&good, old, new), &parts);
        if !parts[0].starts_with("byte") {
            refused(edit(&good, old, new).replace('\n', "\r\n"), &parts);
        }
    }
}

const MSH4: &str = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 1 1 1 1 5 0\n$EndEntities\n\
    $Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n$EndNodes\n\
    $Elements\n1 1 9 9\n3 1 4 1\n9 1 2 3 4\n$EndElements\n";

#[test]
fn damage_in_msh4_is_located() {
    for (old, new, parts) in [
        ("1 4 1 4", "1 5 1 4", ["$Nodes", "5 nodes are announced, but the blocks hold 4"]),
        ("1 1 9 9", "1 2 9 9", ["$Elements", "2 elements are announced, but the blocks hold 1"]),
        ("3 1 0 4", "3 1 0 1000000000000", ["line 10", "1000000000000 nodes"]),
        ("3 1 0 4", "3 1 2 4", ["line 10", "parametric, found 2"]),
        ("3 1 4 1", "2 1 4 1", ["line 22", "entity 1 has dimension 2"]),
        ("3 1 4 1", "4 1 4 1", ["line 22", "dimension from 0 to 3, found 4"]),
        ("1 5 0\n", "1 5 0 2\n", ["line 6, in $Entities", "entity 1"]),
    ] {
        refused(edit(MSH4, old, new), &parts);
    }
}

#[test]
fn damage_in_a_binary_file_is_located() {
    let mut bytes = std::fs::read(data("41-binary.msh")).unwrap();
    let end = bytes.len() - "\n$EndElements\n".len();
    bytes[end - 8..end].copy_from_slice(&777u64.to_le_bytes());
    refused(bytes, &[&format!("byte {end}, in $Elements"), "node 777"]);
}

#[test]
fn groups_cannot_square_the_size_of_a_file() {
    let n = 2000;
    let tags: String = (1..=n).map(|tag| format!(" {tag}")).collect();
    let text = edit(MSH4, " 1 5 0\n", &format!(" {n}{tags} 0\n"));
    let cells = format!("1 {n} 9 9\n3 1 4 {n}\n{}", "9 1 2 3 4\n".repeat(n));
    refused(edit(&text, "1 1 9 9\n3 1 4 1\n9 1 2 3 4\n", &cells), &["overlap", "4000000 members"]);
}

#[test]
fn a_truncated_file_is_refused_unless_its_mesh_is_whole() {
    for (name, bytes) in all_fixtures() {
        let whole = MeshFile::parse(&bytes, &[]).unwrap();
        let mesh_end = bytes.windows(12).position(|word| word == b"$EndElements").unwrap() + 12;
        for length in ("$MeshFormat".len()..bytes.len()).step_by(1 + bytes.len() / 3000) {
            match MeshFile::parse(&bytes[..length], &[]) {
                Ok(file) => assert!(length >= mesh_end && file == whole, "{name} at {length}"),
                Err(error) => says(error, ErrorKind::Io, &["truncated"]),
            }
        }
    }
}
