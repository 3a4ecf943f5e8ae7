//! Writes results for ParaView, as VTK's XML form of an unstructured grid, in text.

use crate::model::Model;
use crate::results::{Generator, Piece};
use hss::Vertex;
use std::fmt::Display;
use std::io::{Result, Write};

/// VTK's vertex, line, triangle and quadrilateral, by the number of corners.
const CELL_TYPES: [u8; 5] = [0, 1, 3, 5, 9];

struct Cell<'a> {
    corners: &'a [Vertex],
    /// The generator's number, the coefficient and the kind.
    values: [usize; 3],
}

impl<'a> Cell<'a> {
    fn new(generator: &Generator, piece: &'a Piece) -> Self {
        Self {
            corners: piece.corners(),
            values: [generator.number, piece.coefficient as usize, generator.kind as usize],
        }
    }
}

pub fn write(out: &mut impl Write, model: &Model, generators: &[Generator]) -> Result<()> {
    let mut cells: Vec<Cell> =
        generators.iter().flat_map(|g| g.pieces.iter().map(move |piece| Cell::new(g, piece))).collect();
    // meshio cannot read a grid without cells.
    if cells.is_empty() {
        cells.push(Cell { corners: &[Vertex(0)], values: [0; 3] });
    }
    let mut used: Vec<_> = cells.iter().flat_map(|cell| cell.corners).copied().collect();
    used.sort_unstable();
    used.dedup();

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">"#)?;
    writeln!(out, "<UnstructuredGrid>\n<FieldData>")?;
    for generator in generators {
        array(out, "Int32", &generator.name(), r#" NumberOfTuples="1""#, [generator.number])?;
    }
    writeln!(out, "</FieldData>")?;
    writeln!(out, r#"<Piece NumberOfPoints="{}" NumberOfCells="{}">"#, used.len(), cells.len())?;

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
    let corners =
        cells.iter().flat_map(|cell| cell.corners).map(|corner| used.partition_point(|vertex| vertex < corner));
    array(out, "Int64", "connectivity", "", corners)?;
    let ends = cells.iter().scan(0, |end, cell| {
        *end += cell.corners.len();
        Some(*end)
    });
    array(out, "Int64", "offsets", "", ends)?;
    array(out, "UInt8", "types", "", cells.iter().map(|cell| CELL_TYPES[cell.corners.len()]))?;
    writeln!(out, "</Cells>\n<PointData>")?;
    array(out, "UInt64", "node", "", used.iter().map(|&vertex| model.node(vertex)))?;
    writeln!(out, "</PointData>\n<CellData Scalars=\"generator\">")?;
    for (k, name) in ["generator", "coefficient", "kind"].iter().enumerate() {
        array(out, "Int32", name, "", cells.iter().map(|cell| cell.values[k]))?;
    }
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
