//! Results on a mesh that has been opened along sheets.
//!
//! Cuts are given on the file's own nodes. A field on the edges has two values along a sheet, so it is given on the
//! opened mesh, where the sheet's other sides have nodes of their own.

use crate::failure::{Result, fail};
use crate::model::Model;
use crate::{Report, counted, joined};
use hss::{Edge, Vertex};
use serde_json::json;
use std::collections::HashSet;

impl Model {
    pub fn is_opened(&self) -> bool {
        !self.mesh().origins(2).is_empty()
    }

    /// The edges (`dimension` 1) or faces that the sheets have split, with their copies.
    pub fn split(&self, dimension: u32) -> HashSet<u32> {
        let origins = self.mesh().origins(dimension);
        let mesh = self.mesh().original();
        let first = if dimension == 1 { mesh.edge_count() } else { mesh.face_count() };
        (first as u32..).zip(origins).flat_map(|(copy, &origin)| [copy, origin]).collect()
    }

    /// Fails unless nodes tell all edges of the opened mesh apart.
    pub fn check_opened_edges(&self) -> Result<()> {
        let mut edges = Vec::from_iter(self.split(1));
        let mut seen = HashSet::new();
        edges.sort_unstable();
        for edge in edges {
            if !seen.insert(self.mesh().edge(Edge(edge))?) {
                fail!(
                    Input,
                    "the opened mesh cannot be written: a sheet is one cell wide at the edge with nodes {}, and splits it \
                     but neither node. Refine the sheet there, or ask for cuts; the library gives such edges by cell",
                    joined(self.edge_nodes(Edge(edge))?)
                );
            }
        }
        Ok(())
    }

    /// Says which nodes are new.
    pub fn report_opening(&self, report: &mut Report) {
        let copies = (self.file().node_tags().len() as u32..self.mesh().vertex_count() as u32).map(Vertex);
        report.json["opened_nodes"] =
            copies.clone().map(|copy| json!([self.opened_node(copy), self.node(copy)])).collect();
        report.text += &format!(
            "The results lie on the opened mesh, which has {} after node {}.\n",
            counted(copies.count(), "new node"),
            self.last_node
        );
    }
}
