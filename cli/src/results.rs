//! The chains and fields that were found, in the one form that the reports and all writers use.

use crate::failure::Result;
use crate::model::Model;
use crate::{counted, printable};
use hss::{Edge, Face, SurfaceReport, Term, Vertex};
use serde_json::{Value, json};

/// The numbers are those of the array `kind` in a `.vtu` file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Cut = 1,
    ThickCut = 2,
    Loop = 3,
    Surface = 4,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::ThickCut => "thick cut",
            Self::Loop => "loop",
            Self::Surface => "surface",
        }
    }

    pub fn dimension(self) -> usize {
        if matches!(self, Self::Cut | Self::Surface) { 2 } else { 1 }
    }
}

/// An edge or a face, turned so that its coefficient is positive.
pub struct Piece {
    corners: [Vertex; 4],
    corner_count: u8,
    pub coefficient: u32,
}

impl Piece {
    fn new(vertices: impl ExactSizeIterator<Item = Vertex>, coefficient: i32) -> Self {
        let (mut corners, count) = ([Vertex(0); 4], vertices.len());
        corners.iter_mut().zip(vertices).for_each(|(corner, vertex)| *corner = vertex);
        if coefficient < 0 {
            corners[..count].reverse();
        }
        Self { corners, corner_count: count as u8, coefficient: coefficient.unsigned_abs() }
    }

    pub fn corners(&self) -> &[Vertex] {
        &self.corners[..self.corner_count.into()]
    }
}

/// A vector in each cell of the mesh.
pub struct CellField {
    pub name: &'static str,
    pub values: Vec<[f64; 3]>,
}

/// What a generator belongs to: a conductor, a loop, a curve or a path.
#[derive(Clone)]
pub struct Origin {
    pub label: String,
    /// Its key and value in the JSON.
    pub entry: (&'static str, Value),
}

pub struct Generator {
    pub kind: Kind,
    /// Counted from one within its kind.
    pub number: usize,
    pub origin: Option<Origin>,
    pub pieces: Vec<Piece>,
    report: Option<SurfaceReport>,
}

impl Generator {
    pub fn of_faces(model: &Model, kind: Kind, place: usize, chain: &[Term<Face>]) -> Result<Self> {
        let pieces = chain.iter().map(|term| Ok(Piece::new(model.mesh().face(term.index)?, term.coefficient)));
        let (pieces, report) = (pieces.collect::<Result<_>>()?, Some(model.mesh().report(chain)?));
        Ok(Self { kind, number: place + 1, origin: None, pieces, report })
    }

    pub fn of_edges(model: &Model, kind: Kind, place: usize, chain: &[Term<Edge>]) -> Result<Self> {
        let piece = |term: &Term<Edge>| Ok(Piece::new(model.mesh().edge(term.index)?.into_iter(), term.coefficient));
        let pieces = chain.iter().map(piece).collect::<Result<_>>()?;
        Ok(Self { kind, number: place + 1, origin: None, pieces, report: None })
    }

    /// Such as "thick cut 2 (coil)".
    pub fn name(&self) -> String {
        let origin = self.origin.as_ref().map(|origin| format!(" ({})", origin.label));
        format!("{} {}{}", self.kind.name(), self.number, origin.unwrap_or_default())
    }

    pub fn largest_coefficient(&self) -> u32 {
        self.pieces.iter().map(|piece| piece.coefficient).max().unwrap_or(0)
    }

    pub fn text(&self, tag: Option<i32>) -> String {
        let size = counted(self.pieces.len(), if self.kind.dimension() == 2 { "face" } else { "edge" });
        let mut parts = vec![size, format!("largest coefficient {}", self.largest_coefficient())];
        if let Some(report) = &self.report {
            parts.extend(report.area.map(|area| format!("area {:?}", area as f32)));
            parts.push(counted(report.pieces, "piece"));
            parts.push(report.genus.map_or("intersects itself".into(), |genus| format!("genus {genus}")));
        }
        parts.extend(tag.map(|tag| format!("physical tag {tag}")));
        format!("{}: {}\n", printable(&self.name()), parts.join(", "))
    }

    pub fn json(&self, model: &Model, tag: Option<i32>, with_terms: bool) -> Value {
        let mut json = json!({
            "kind": self.kind.name().replace(' ', "_"),
            "number": self.number,
            "name": self.name(),
            "tag": tag,
            "largest_coefficient": self.largest_coefficient(),
        });
        json[if self.kind.dimension() == 2 { "faces" } else { "edges" }] = self.pieces.len().into();
        if let Some(Origin { entry: (key, value), .. }) = &self.origin {
            json[*key] = value.clone();
        }
        if let Some(report) = &self.report {
            json["area"] = report.area.into();
            json["pieces"] = report.pieces.into();
            json["self_intersecting"] = report.self_intersecting.into();
            json["genus"] = report.genus.into();
        }
        if with_terms {
            let nodes = |piece: &Piece| piece.corners().iter().map(|&vertex| model.node(vertex)).collect::<Value>();
            json["nodes"] = self.pieces.iter().map(nodes).collect();
            json["coefficients"] = self.pieces.iter().map(|piece| piece.coefficient).collect();
        }
        json
    }
}
