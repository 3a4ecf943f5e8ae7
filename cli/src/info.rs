//! `hss info`: what a mesh holds, its topology, and whether its volumes are joined.

use crate::arguments::Info;
use crate::boundary::Component;
use crate::failure::{Result, fail};
use crate::model::Model;
use crate::names::{GROUP_KINDS, describe, group_json};
use crate::session::Session;
use crate::{Report, counted, joined};
use hss::{Defect, Group, Shape, Vertex};
use serde_json::{Value, json};

/// The text cuts its lists short; the JSON does not.
const MOST_LINES: usize = 20;

const SHAPES: [(Shape, &str); 4] = [
    (Shape::Tetrahedron, "tetrahedra"),
    (Shape::Hexahedron, "hexahedra"),
    (Shape::Prism, "prisms"),
    (Shape::Pyramid, "pyramids"),
];

const FLAT_SHAPES: [(Shape, &str); 2] = [(Shape::Triangle, "triangles"), (Shape::Quadrilateral, "quadrilaterals")];

pub fn run(arguments: &Info, session: &Session) -> Result<Report> {
    let model = Model::read(&arguments.domain, &[], false, session)?;
    let (homology, json) = model.homology();
    let mut report = Report { text: String::new(), json };
    add_counts(&model, &mut report);
    add_groups(&model, &mut report);
    report.text += &homology;
    session.show("checking the boundary");
    if model.dimension() == 3 {
        add_boundary(&model, &mut report)?;
    }
    add_diagnosis(&model, arguments.tolerance, &mut report)?;
    Ok(report)
}

fn add_counts(model: &Model, report: &mut Report) {
    let mesh = model.mesh().original();
    let shapes = if model.dimension() == 2 { &FLAT_SHAPES[..] } else { &SHAPES };
    let vertices = mesh.vertex_count();
    let edges = mesh.edge_count();
    let faces = mesh.face_count();
    let shapes: Vec<_> = shapes
        .iter()
        .map(|&(shape, name)| (name, model.file().shapes().iter().filter(|&&s| s == shape).count()))
        .collect();
    let present = joined(shapes.iter().filter(|shape| shape.1 > 0).map(|(name, count)| format!("{name}: {count}")));
    let cells = counted(mesh.cell_count(), "cell");
    report.text += &format!("Mesh: {vertices} vertices, {edges} edges, {faces} faces, {cells} ({present})\n");
    report.json["counts"] = json!({ "vertices": vertices, "edges": edges, "faces": faces, "cells": mesh.cell_count() });
    report.json["shapes"] = shapes.into_iter().collect();
}

fn add_groups(model: &Model, report: &mut Report) {
    let inside = |group: &Group| group.cells().len() + group.elements().count();
    for (dimension, kind) in GROUP_KINDS.iter().enumerate().rev() {
        let groups: Vec<_> = model.file().groups().iter().filter(|g| g.dimension() as usize == dimension).collect();
        if !groups.is_empty() {
            report.text += &format!("Physical {kind}s:\n");
        }
        add_lines(report, &groups, |group| {
            let line = format!("{}: {}", describe(group), counted(inside(group) + group.left_out(), "element"));
            match (inside(group), group.left_out()) {
                (_, 0) => line,
                (0, _) => line + ", outside the region",
                (_, outside) => format!("{line}, {outside} of them outside the region"),
            }
        });
        let entries = groups.iter().map(|group| {
            let mut entry = group_json(group);
            entry["elements"] = (inside(group) + group.left_out()).into();
            entry["outside"] = group.left_out().into();
            entry
        });
        report.json["groups"][format!("{kind}s")] = entries.collect();
    }
}

fn add_boundary(model: &Model, report: &mut Report) -> Result<()> {
    let boundary = if model.periodic.is_empty() { model.mesh().boundary() } else { model.tree.boundary() }?;
    let components = boundary.iter().map(|faces| Component::new(model, faces)).collect::<Result<Vec<_>>>()?;
    report.text += &format!("Boundary: {}\n", counted(components.len(), "component"));
    add_lines(report, &components, Component::text);
    report.json["boundary"] = components.iter().map(Component::json).collect();
    Ok(())
}

fn add_diagnosis(model: &Model, tolerance: Option<f64>, report: &mut Report) -> Result<()> {
    let defects = model.tree.diagnose(tolerance)?;
    let coincident = defects.iter().filter(|defect| matches!(defect.1, Defect::Coincident(_))).count();
    let crossing = defects.iter().filter(|defect| matches!(defect.1, Defect::Crosses(_))).count();
    if crossing > 0 {
        report.text += &format!("Diagnosis: {} on diagonals that cross.\n", counted(crossing, "node"));
    }
    report.text += &match defects.len() - crossing {
        0 if crossing > 0 => String::new(),
        0 => "Diagnosis: no coincident or hanging nodes\n".into(),
        all => format!(
            "Diagnosis: {} and {}.\n  Unless a slit is meant (see --sheet), volumes were meshed apart and the Betti numbers are not \
             the model's.\n  In Gmsh, join them with BooleanFragments or Coherence before meshing.\n",
            counted(coincident, "coincident node"),
            counted(all - coincident, "hanging node")
        ),
    };
    let described = defects.iter().map(|&(vertex, defect)| describe_defect(model, vertex, defect));
    let (lines, entries): (Vec<String>, Vec<Value>) = described.collect::<Result<_>>()?;
    add_lines(report, &lines, String::clone);
    report.json["defects"] = entries.into();
    Ok(())
}

fn describe_defect(model: &Model, vertex: Vertex, defect: Defect) -> Result<(String, Value)> {
    let (kind, words, touched) = match defect {
        Defect::Coincident(other) => ("coincident", "coincides with node", vec![model.node(other)]),
        Defect::OnEdge(edge) => ("on_edge", "hangs on the edge with nodes", model.edge_nodes(edge)?),
        Defect::OnFace(face) => ("on_face", "hangs on the face with nodes", model.face_nodes(face)?),
        Defect::Crosses(edge) => ("crosses", "has an edge that crosses the one with nodes", model.edge_nodes(edge)?),
        other => fail!(Other, "the command does not know the defect {other:?}; this is a fault in hss"),
    };
    let node = model.node(vertex);
    let at = model.file().coordinates()[vertex.0 as usize];
    let line =
        format!("node {node} at ({}) {words} {}", joined(at.map(|x| format!("{:?}", x as f32))), joined(&touched));
    Ok((line, json!({ "kind": kind, "node": node, "at": at, "touches": touched })))
}

fn add_lines<T>(report: &mut Report, items: &[T], line: impl Fn(&T) -> String) {
    for item in items.iter().take(MOST_LINES) {
        report.text += &format!("  {}\n", line(item));
    }
    if items.len() > MOST_LINES {
        report.text += &format!("  and {} more, which --json lists\n", items.len() - MOST_LINES);
    }
}
