//! The components of the boundary, each with its genus or with a pinch that leaves it none.

use crate::failure::Result;
use crate::model::Model;
use crate::{counted, joined};
use hss::{Face, Term};
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub struct Component {
    faces: usize,
    area: Option<f64>,
    /// The least tag of its nodes, by which the user can find it.
    node: u64,
    genus: Option<usize>,
    /// One node, or the two of an edge.
    pinch: Option<Vec<u64>>,
}

impl Component {
    pub fn new(model: &Model, faces: &[Term<Face>]) -> Result<Self> {
        let report = model.mesh().report(faces)?;
        let mut node = u64::MAX;
        for face in faces {
            node = model.mesh().face(face.index)?.fold(node, |least, vertex| least.min(model.node(vertex)));
        }
        let pinch = if report.genus.is_none() { find_pinch(model, faces)? } else { None };
        // The report does not know what has been glued.
        let (genus, pinch) = if model.periodic.is_empty() { (report.genus, pinch) } else { (None, None) };
        Ok(Self { faces: report.faces, area: report.area, node, genus, pinch })
    }

    pub fn text(&self) -> String {
        let genus = match (self.genus, self.pinch.as_deref()) {
            (Some(genus), _) => format!("genus {genus}"),
            (None, Some([node])) => format!("no genus, since it is pinched at node {node}"),
            (None, Some(edge)) => format!("no genus, since it is pinched at the edge with nodes {}", joined(edge)),
            (None, None) => "genus not counted".into(),
        };
        format!("{} through node {}, {genus}", counted(self.faces, "face"), self.node)
    }

    pub fn json(&self) -> Value {
        json!({ "faces": self.faces, "area": self.area, "node": self.node, "genus": self.genus, "pinch": self.pinch })
    }
}

/// An edge along which a closed surface runs twice, or a node where its faces form several fans.
fn find_pinch(model: &Model, faces: &[Term<Face>]) -> Result<Option<Vec<u64>>> {
    // For each corner and the node after it, the node before it.
    let mut turns = BTreeMap::new();
    for face in faces {
        let mut nodes = model.face_nodes(face.index)?;
        if face.coefficient < 0 {
            nodes.reverse();
        }
        for k in 0..nodes.len() {
            let [before, corner, after] = [0, 1, 2].map(|step| nodes[(k + step) % nodes.len()]);
            if turns.insert((corner, after), before).is_some() {
                return Ok(Some(vec![corner.min(after), corner.max(after)]));
            }
        }
    }
    let mut last = None;
    while let Some(((corner, _), mut next)) = turns.pop_first() {
        if last.replace(corner) == Some(corner) {
            return Ok(Some(vec![corner]));
        }
        while let Some(further) = turns.remove(&(corner, next)) {
            next = further;
        }
    }
    Ok(None)
}
