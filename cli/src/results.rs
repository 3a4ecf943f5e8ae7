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
    Tube = 5,
    ClosedSurface = 6,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::ThickCut => "thick cut",
            Self::Loop => "loop",
            Self::Surface => "surface",
            Self::Tube => "tube",
            Self::ClosedSurface => "closed surface",
        }
    }
}

/// An edge or a face, turned so that its coefficient is positive.
pub struct Element {
    corners: [Vertex; 4],
    corner_count: u8,
    pub coefficient: u32,
}

impl Element {
    fn new(vertices: impl ExactSizeIterator<Item = Vertex>, coefficient: i32) -> Self {
        let mut corners = [Vertex(0); 4];
        let count = vertices.len();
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
    /// 1 for edges and 2 for faces.
    pub dimension: usize,
    pub origin: Option<Origin>,
    pub pieces: Vec<Element>,
    /// The mesh's number of each piece.
    pub indices: Vec<u32>,
    /// Of a field, the factor of its coefficients.
    pub scale: Option<f64>,
    report: Option<SurfaceReport>,
}

impl Generator {
    pub fn of_faces(model: &Model, kind: Kind, place: usize, chain: &[Term<Face>]) -> Result<Self> {
        let pieces = chain.iter().map(|term| Ok(Element::new(model.mesh().face(term.index)?, term.coefficient)));
        let pieces = pieces.collect::<Result<_>>()?;
        let report = (kind != Kind::Tube).then(|| model.mesh().report(chain)).transpose()?;
        let indices = chain.iter().map(|term| term.index.0).collect();
        Ok(Self { kind, number: place + 1, dimension: 2, origin: None, pieces, indices, scale: None, report })
    }

    pub fn of_edges(model: &Model, kind: Kind, place: usize, chain: &[Term<Edge>]) -> Result<Self> {
        let piece = |term: &Term<Edge>| Ok(Element::new(model.mesh().edge(term.index)?.into_iter(), term.coefficient));
        let pieces = chain.iter().map(piece).collect::<Result<_>>()?;
        let indices = chain.iter().map(|term| term.index.0).collect();
        Ok(Self { kind, number: place + 1, dimension: 1, origin: None, pieces, indices, scale: None, report: None })
    }

    /// Moves the pieces from the opened mesh to the file's own nodes.
    pub fn close(&mut self, model: &Model) {
        self.pieces.iter_mut().flat_map(|piece| &mut piece.corners).for_each(|corner| *corner = model.origin(*corner));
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
        let size = counted(self.pieces.len(), if self.dimension == 2 { "face" } else { "edge" });
        let mut parts = vec![size, format!("largest coefficient {}", self.largest_coefficient())];
        parts.extend(self.scale.map(|scale| format!("scale {scale}")));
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
        json[if self.dimension == 2 { "faces" } else { "edges" }] = self.pieces.len().into();
        if let Some(scale) = self.scale {
            json["scale"] = scale.into();
        }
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
            let nodes =
                |piece: &Element| piece.corners().iter().map(|&vertex| model.opened_node(vertex)).collect::<Value>();
            json["nodes"] = self.pieces.iter().map(nodes).collect();
            json["coefficients"] = self.pieces.iter().map(|piece| piece.coefficient).collect();
        }
        json
    }
}
