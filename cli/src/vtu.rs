//! Writes results for ParaView, as VTK's XML form of an unstructured grid, in text.

use crate::model::Model;
use crate::names::label;
use crate::results::{CellField, Generator};
use hss::{Group, Vertex};
use std::fmt::Display;
use std::io::{Result, Write};

/// By the number of corners: VTK's vertex, line, triangle and quadrilateral.
const FLAT_TYPES: [u8; 5] = [0, 1, 3, 5, 9];
/// Likewise its tetrahedron, pyramid, Lagrange wedge and hexahedron, whose corners are in Gmsh's order. VTK 9.7 mirrored
/// the plain wedge, so that either list of its corners is inside out for some readers, whatever the file's version.
const SOLID_TYPES: [u8; 9] = [0, 0, 0, 0, 10, 14, 73, 0, 12];

pub fn write<W: Write>(out: &mut W, model: &Model, generators: &[Generator]) -> Result<()> {
    let pieces = generators.iter().flat_map(|g| g.pieces.iter().map(move |piece| (g, piece)));
    let (mut cells, mut values): (Vec<_>, Vec<_>) =
        pieces.map(|(g, piece)| (piece.corners(), [g.number, piece.coefficient as usize, g.kind as usize])).unzip();
    // meshio cannot read a grid without cells.
    if cells.is_empty() {
        cells = vec![&[Vertex(0)][..]];
        values = vec![[0; 3]];
    }
    let legend = generators.iter().map(|generator| (generator.name(), generator.number));
    grid(out, model, legend, &cells, &FLAT_TYPES, |out| {
        writeln!(out, r#"<CellData Scalars="generator">"#)?;
        let mut names = ["generator", "coefficient", "kind"].into_iter().enumerate();
        names.try_for_each(|(k, name)| array(out, "Int32", name, "", values.iter().map(|values| values[k])))
    })
}

/// All cells, with the fields and the number of the coil that each lies in.
pub fn write_fields<W: Write>(out: &mut W, model: &Model, coils: &[Vec<&Group>], fields: &[CellField]) -> Result<()> {
    let corners: Vec<Vertex> = model.file().corners().iter().map(|&corner| Vertex(corner)).collect();
    let mut rest = &corners[..];
    let cells: Vec<_> = model.file().shapes().iter().filter_map(|shape| rest.split_off(..shape.corners())).collect();
    let mut numbers = vec![0; cells.len()];
    for (number, groups) in (1..).zip(coils) {
        groups.iter().flat_map(|group| group.cells()).for_each(|&cell| numbers[cell as usize] = number);
    }
    let legend = (1..).zip(coils).map(|(number, coil)| (format!("source {number} ({})", label(coil[0])), number));
    grid(out, model, legend, &cells, if model.dimension() == 2 { &FLAT_TYPES } else { &SOLID_TYPES }, |out| {
        writeln!(out, r#"<CellData Scalars="coil" Vectors="J">"#)?;
        array(out, "Int32", "coil", "", numbers)?;
        array(out, "UInt64", "element", "", model.file().element_tags())?;
        fields.iter().try_for_each(|field| vectors(out, field.name, field.values.iter().copied()))
    })
}

/// `cell_data` opens that element and writes its arrays.
fn grid<W: Write>(
    out: &mut W,
    model: &Model,
    legend: impl Iterator<Item = (String, usize)>,
    cells: &[&[Vertex]],
    types: &[u8],
    cell_data: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    let mut used = cells.concat();
    used.sort_unstable();
    used.dedup();

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">"#)?;
    writeln!(out, "<UnstructuredGrid>\n<FieldData>")?;
    for (name, number) in legend {
        array(out, "Int32", &name, r#" NumberOfTuples="1""#, [number])?;
    }
    writeln!(out, "</FieldData>")?;
    writeln!(out, r#"<Piece NumberOfPoints="{}" NumberOfCells="{}">"#, used.len(), cells.len())?;

    writeln!(out, "<Points>")?;
    vectors(out, "Points", used.iter().map(|vertex| model.point(*vertex)))?;
    writeln!(out, "</Points>\n<Cells>")?;
    let corners = cells.iter().copied().flatten().map(|corner| used.partition_point(|vertex| vertex < corner));
    array(out, "Int64", "connectivity", "", corners)?;
    let ends = cells.iter().scan(0, |end, corners| {
        *end += corners.len();
        Some(*end)
    });
    array(out, "Int64", "offsets", "", ends)?;
    array(out, "UInt8", "types", "", cells.iter().map(|corners| types[corners.len()]))?;
    writeln!(out, "</Cells>\n<PointData>")?;
    array(out, "UInt64", "node", "", used.iter().map(|&vertex| model.opened_node(vertex)))?;
    writeln!(out, "</PointData>")?;
    cell_data(out)?;
    writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn vectors(out: &mut impl Write, name: &str, values: impl Iterator<Item = [f64; 3]>) -> Result<()> {
    array(out, "Float64", name, r#" NumberOfComponents="3""#, values.map(|[x, y, z]| format!("{x:?} {y:?} {z:?}")))
}

fn array(
    out: &mut impl Write,
    kind: &str,
    name: &str,
    attributes: &str,
    values: impl IntoIterator<Item = impl Display>,
) -> Result<()> {
    writeln!(out, r#"<DataArray type="{kind}" Name="{}"{attributes} format="ascii">"#, escaped(name))?;
    values.into_iter().try_for_each(|value| writeln!(out, "{value}"))?;
    writeln!(out, "</DataArray>")
}

fn escaped(name: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' | '\t' => format!("&#{};", u32::from(c)),
        // XML cannot hold these in any form.
        '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER.into(),
        _ => c.into(),
    };
    name.chars().map(escape).collect()
}
