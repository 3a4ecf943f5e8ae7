//! Writes results for ParaView, as VTK's XML form of an unstructured grid, in text.

use crate::model::Model;
use crate::results::{Generator, Piece};
use std::fmt::Display;
use std::io::{Result, Write};

/// VTK's line, triangle and quadrilateral, by the number of corners.
const CELL_TYPES: [u8; 5] = [0, 0, 3, 5, 9];

pub fn write(out: &mut impl Write, model: &Model, generators: &[Generator]) -> Result<()> {
    let cells = || generators.iter().flat_map(|generator| generator.pieces.iter().map(move |piece| (generator, piece)));
    let pieces = || cells().map(|cell| cell.1);
    let mut used: Vec<_> = pieces().flat_map(Piece::corners).copied().collect();
    used.sort_unstable();
    used.dedup();

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">"#)?;
    writeln!(out, "<UnstructuredGrid>\n<FieldData>")?;
    for generator in generators {
        array(out, "Int32", &generator.name(), r#" NumberOfTuples="1""#, [generator.number])?;
    }
    writeln!(out, "</FieldData>")?;
    writeln!(out, r#"<Piece NumberOfPoints="{}" NumberOfCells="{}">"#, used.len(), cells().count())?;

    writeln!(out, "<Points>")?;
    let points = used.iter().map(|vertex| model.file().coordinates()[vertex.0 as usize]);
    array(
        out,
        "Float64",
        "Points",
        r#" NumberOfComponents="3""#,
        points.map(|[x, y, z]| format!("{x:?} {y:?} {z:?}")),
    )?;
    writeln!(out, "</Points>\n<Cells>")?;
    let corners = pieces().flat_map(Piece::corners).map(|corner| used.partition_point(|vertex| vertex < corner));
    array(out, "Int64", "connectivity", "", corners)?;
    let ends = pieces().scan(0, |end, piece| {
        *end += piece.corners().len();
        Some(*end)
    });
    array(out, "Int64", "offsets", "", ends)?;
    array(out, "UInt8", "types", "", pieces().map(|piece| CELL_TYPES[piece.corners().len()]))?;
    writeln!(out, "</Cells>\n<PointData>")?;
    array(out, "UInt64", "node", "", used.iter().map(|&vertex| model.node(vertex)))?;
    writeln!(out, "</PointData>\n<CellData Scalars=\"generator\">")?;
    array(out, "Int32", "generator", "", cells().map(|cell| cell.0.number))?;
    array(out, "Int32", "coefficient", "", pieces().map(|piece| piece.coefficient))?;
    array(out, "Int32", "kind", "", cells().map(|cell| cell.0.kind as i32))?;
    writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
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
