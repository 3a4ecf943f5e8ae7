//! Writes the nodes and elements of a file as MSH 2.2, which lists an element once for each of its groups.
//!
//! The first copy keeps the element's tag and place, and the others come at the end. As in Gmsh, a negative physical
//! tag turns a line or a face round.

use super::encoder::Encoder;
use super::records::{Record, Records};
use super::views::Change;
use crate::failure::Result;

/// The triangles and quadrilaterals of higher order without inner nodes, whose numbers of nodes others may share.
const INCOMPLETE: [i32; 17] = [20, 22, 24, 52, 53, 54, 55, 56, 16, 39, 40, 41, 57, 58, 59, 60, 61];
const QUADRILATERALS: [i32; 19] = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51, 16, 39, 40, 41, 57, 58, 59, 60, 61];

pub(super) fn write(out: &mut Encoder, records: &Records, binary: bool) -> Result<Change> {
    out.line(format_args!("$Nodes\n{}", records.node_tags.len()));
    let mut nodes: Vec<_> = records.node_tags.iter().zip(&records.coordinates).collect();
    // meshio reads binary nodes only in the order of their tags.
    if binary {
        nodes.sort_unstable_by_key(|node| node.0);
    }
    for (&tag, point) in nodes {
        out.size(tag)?;
        out.reals(point);
        out.end_record();
    }
    out.end_section("Nodes");

    let physicals =
        |element: &Record| records.physicals.get(&(element.dimension, element.entity)).map_or(&[][..], |p| p);
    let firsts = records.elements.iter().map(|e| (e, *physicals(e).first().unwrap_or(&e.physical), false));
    let copies = records.elements.iter().flat_map(|e| physicals(e).iter().skip(1).map(move |&other| (e, other, true)));
    out.line(format_args!("$Elements\n{}", records.elements.len() + copies.clone().count()));
    let mut fresh = records.elements.iter().fold(0, |largest, e| e.tag.max(largest));
    let mut nodes = Vec::new();
    let mut change = Change::default();
    for (element, physical, is_copy) in firsts.chain(copies) {
        records.nodes_of(element).clone_into(&mut nodes);
        if physical < 0 {
            turn(element, &mut nodes);
        }
        if is_copy {
            fresh = fresh.saturating_add(1);
            change.added.push((fresh, Some(element.tag)));
        }
        let tag = if is_copy { fresh } else { element.tag };
        out.element2(tag, element.kind, &[physical.abs(), element.model_entity], nodes.iter().copied())?;
    }
    out.end_section("Elements");
    Ok(change)
}

/// Reverses a line or a face of any order. Cells stay as they are, since solvers want them positive.
fn turn(element: &Record, mut nodes: &mut [u64]) {
    if element.dimension == 1 && nodes.len() > 1 {
        nodes.swap(0, 1);
        nodes[2..].reverse();
    }
    let corners = if QUADRILATERALS.contains(&element.kind) { 4 } else { 3 };
    // A face lists its corners, then the nodes on its sides, and then its inside as a face of lower order.
    while element.dimension == 2 && nodes.len() >= corners {
        let complete = |order: usize| if corners == 4 { (order + 1).pow(2) } else { (order + 1) * (order + 2) / 2 };
        let order = match INCOMPLETE.contains(&element.kind) {
            true => nodes.len() / corners,
            false => (1..).take_while(|&order| complete(order) <= nodes.len()).count(),
        };
        let (rim, inside) = nodes.split_at_mut(corners * order);
        rim[1..corners].reverse();
        rim[corners..].reverse();
        nodes = inside;
    }
}
