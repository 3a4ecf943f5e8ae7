//! Gmsh's element types. Every type lists its corners first.

use super::cursor::Cursor;
use super::listener::ElementRecord;
use crate::geometry::Shape;
use crate::runtime::error::Result;

/// What the reader needs to know of an element type.
#[derive(Clone, Copy)]
pub(super) struct ElementType {
    pub number: i32,
    pub dimension: usize,
    /// Zero for a polygon, where each element states its own number.
    pub nodes: usize,
    /// Zero for the curves and surfaces that match no edge or face of a cell.
    pub corners: usize,
    /// Present for volume elements.
    pub shape: Option<Shape>,
}

/// The types that share their corners, each with its number and its count of nodes.
struct Family {
    dimension: usize,
    corners: usize,
    shape: Option<Shape>,
    types: &'static [(i32, usize)],
}

/// Complete types stand first, by rising order; then come the incomplete and the special ones.
#[rustfmt::skip]
const FAMILIES: &[Family] = &[
    Family { dimension: 0, corners: 1, shape: None, types: &[(15, 1), (133, 1)] },
    Family { dimension: 1, corners: 2, shape: None, types: &[
        (1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11),
        (67, 2), (70, 2), (134, 2),
    ] },
    Family { dimension: 2, corners: 3, shape: None, types: &[
        (2, 3), (9, 6), (21, 10), (23, 15), (25, 21), (42, 28), (43, 36), (44, 45), (45, 55), (46, 66),
        (20, 9), (22, 12), (24, 15), (52, 18), (53, 21), (54, 24), (55, 27), (56, 30),
        (68, 3), (135, 3), (138, 4),
    ] },
    Family { dimension: 2, corners: 4, shape: None, types: &[
        (3, 4), (10, 9), (36, 16), (37, 25), (38, 36), (47, 49), (48, 64), (49, 81), (50, 100), (51, 121),
        (16, 8), (39, 12), (40, 16), (41, 20), (57, 24), (58, 28), (59, 32), (60, 36), (61, 40),
    ] },
    Family { dimension: 3, corners: 4, shape: Some(Shape::Tetrahedron), types: &[
        (4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (71, 84), (72, 120), (73, 165), (74, 220), (75, 286),
        (137, 16), (32, 22), (33, 28), (79, 34), (80, 40), (81, 46), (82, 52), (83, 58),
        (136, 4), (139, 5),
    ] },
    Family { dimension: 3, corners: 8, shape: Some(Shape::Hexahedron), types: &[
        (5, 8), (12, 27), (92, 64), (93, 125), (94, 216), (95, 343), (96, 512), (97, 729), (98, 1000),
        (17, 20), (99, 32), (100, 44), (101, 56), (102, 68), (103, 80), (104, 92), (105, 104),
    ] },
    Family { dimension: 3, corners: 6, shape: Some(Shape::Prism), types: &[
        (6, 6), (13, 18), (90, 40), (91, 75), (106, 126), (107, 196), (108, 288), (109, 405), (110, 550),
        (18, 15), (111, 24), (112, 33), (113, 42), (114, 51), (115, 60), (116, 69), (117, 78),
    ] },
    Family { dimension: 3, corners: 5, shape: Some(Shape::Pyramid), types: &[
        (7, 5), (14, 14), (118, 30), (119, 55), (120, 91), (121, 140), (122, 204), (123, 285), (124, 385),
        (19, 13), (125, 21), (126, 29), (127, 37), (128, 45), (129, 53), (130, 61), (131, 69),
    ] },
    // Elements of order zero, and polygons.
    Family { dimension: 1, corners: 0, shape: None, types: &[(84, 1)] },
    Family { dimension: 2, corners: 0, shape: None, types: &[(85, 1), (86, 1), (34, 0), (69, 0)] },
];

/// The families by type number, since MSH 2 states the type anew for each element.
static TYPES: [Option<ElementType>; 140] = {
    let mut all = [None; 140];
    let mut f = 0;
    while f < FAMILIES.len() {
        let Family { dimension, corners, shape, types } = FAMILIES[f];
        let mut t = 0;
        while t < types.len() {
            let (number, nodes) = types[t];
            all[number as usize] = Some(ElementType { number, dimension, nodes, corners, shape });
            t += 1;
        }
        f += 1;
    }
    all
};

impl ElementType {
    /// Reads a type's number.
    #[inline(always)]
    pub fn read(cursor: &mut Cursor) -> Result<&'static Self> {
        let number = cursor.int("an element type")?;
        match TYPES.get(number as usize) {
            Some(Some(known)) => Ok(known),
            _ => Err(cursor.fault(format_args!("element type {number} {}", refusal(number)))),
        }
    }

    /// The record of an element of this type. The caller fills in its entity and its tags.
    #[inline(always)]
    pub fn record<'a>(&self, tag: u64, nodes: Cursor<'a>) -> ElementRecord<'a> {
        ElementRecord {
            tag,
            kind: self.number,
            dimension: self.dimension,
            entity: 0,
            model_entity: 0,
            physical: 0,
            tag_count: 0,
            partitioned: false,
            ghost: false,
            node_count: self.nodes,
            corners: self.corners,
            nodes,
        }
    }
}

/// Volume elements are never skipped, because that would leave holes in the domain.
fn refusal(number: i32) -> &'static str {
    match number {
        35 => "is a polyhedron; mesh with tetrahedra, hexahedra, prisms and pyramids only",
        140 => "is a trihedron, which joins a quadrilateral to two triangles; mesh with pyramids there instead",
        87..=89 | 132 => "is a cell of order zero, which has no corners",
        _ => "is none that Gmsh defines",
    }
}
