//! GetDP keeps the lines of a group that meet an element in a table of fixed size, and does not check it.

use crate::failure::Result;
use crate::model::Model;
use crate::results::Generator;
use crate::session::Session;
use std::collections::HashMap;

const TABLE: u64 = 60;
/// Those of a hexahedron.
const MOST_EDGES: u64 = 12;

pub fn warn_of_overruns(model: &Model, generators: &[Generator], session: &Session) -> Result<()> {
    let may_overrun = |g: &&Generator| g.dimension == 1 && u64::from(g.largest_coefficient()) * MOST_EDGES > TABLE;
    let suspects: Vec<&Generator> = generators.iter().filter(may_overrun).collect();
    if suspects.is_empty() {
        return Ok(());
    }
    // The suspects and their copies on each edge.
    let mut lines: HashMap<[u64; 2], Vec<(usize, u64)>> = HashMap::new();
    for (k, suspect) in suspects.iter().enumerate() {
        for piece in &suspect.pieces {
            let ends = [0, 1].map(|end| model.node(piece.corners()[end]));
            lines.entry(sorted(ends)).or_default().push((k, piece.coefficient.into()));
        }
    }
    // Cells outside the region meet the lines on its boundary too.
    let file = hss::scan::parse(&model.bytes, None, &mut ())?;
    let mut worst = vec![(0, 0); suspects.len()];
    let mut met = Vec::new();
    let mut corners = file.corners();
    for (shape, &element) in file.shapes().iter().zip(file.element_tags()) {
        let ends = |edge: &[u8; 2]| sorted(edge.map(|end| file.node_tags()[corners[usize::from(end)] as usize]));
        met.clear();
        met.extend(shape.edges().iter().filter_map(|edge| lines.get(&ends(edge))).flatten().copied());
        met.sort_unstable();
        for copies in met.chunk_by(|a, b| a.0 == b.0) {
            worst[copies[0].0] = worst[copies[0].0].max((copies.iter().map(|line| line.1).sum(), element));
        }
        corners = &corners[shape.corners()..];
    }
    for (suspect, (count, element)) in suspects.iter().zip(worst).filter(|suspect| suspect.1.0 > TABLE) {
        session.warn(format!(
            "element {element} meets {count} lines of {}; GetDP before August 2026 has room for {TABLE}, and \
             silently overruns its table. Try --largest-coefficient least",
            suspect.name()
        ));
    }
    Ok(())
}

fn sorted([a, b]: [u64; 2]) -> [u64; 2] {
    [a.min(b), a.max(b)]
}
