//! What a caller can ask of a tree.

use crate::algebra::chain::{Edge, Face, Vertex};
use crate::domain::Choice;
use crate::runtime::options::options;
use crate::seifert::TreeKind;

options! {
    /// Options of [`Tree::new`](crate::Tree::new).
    collective TreeOptions {
        /// How the tree is grown.
        kind: TreeKind,
        /// The tags of the cells to build on. With no regions at all, that is the whole mesh. Indices stay those of the
        /// whole mesh.
        regions: &'a [i32],
        /// Faces that belong to the regions without their cells, such as the insulation between the turns of a coil.
        region_faces: &'a [Face],
        /// Likewise, the tags of a file's physical surfaces.
        region_groups: &'a [i32],
        /// The faces of the set Γ, to which all results are then relative.
        gamma_faces: &'a [Face],
        /// In 2D, the edges of Γ.
        gamma_edges: &'a [Edge],
        /// The tags of a file's physical surfaces that belong to Γ; in 2D, of its physical curves.
        gamma_groups: &'a [i32],
        /// The faces of conducting sheets, along which the domain is opened; see [`Tree::mesh`](crate::Tree::mesh).
        /// Faces on the boundary declare a crack that is open already.
        sheet_faces: &'a [Face],
        /// Nothing, or a tag for each of those faces, by which a sheet is named as a conductor.
        sheet_tags: &'a [i32],
        /// The tags of a file's physical surfaces that are sheets. As a conductor, such a sheet has its tag, and also
        /// minus its tag in case a volume has the same.
        sheet_groups: &'a [i32],
        /// Each vertex of a periodic side, and its partner on the other. A vertex on an axis is its own partner.
        periodic_pairs: &'a [[Vertex; 2]],
        /// Nothing, or for each pair a number that tells its direction from the others.
        periodic_maps: &'a [i32],
        /// The tags of a file's physical surfaces, or in 2D curves, whose periodic links are glued.
        periodic_groups: &'a [i32],
        /// Nothing, or 1 or -1 for each direction of the pairs, by ascending number, and then for each of those groups.
        /// With -1 the faces are antiperiodic: fields have opposite values on partners.
        periodic_signs: &'a [i32],
    }
    optional {}
}

impl TreeOptions<'_> {
    pub(super) fn choice(&self) -> Choice<'_> {
        Choice {
            regions: self.regions,
            cells: None,
            region_faces: self.region_faces,
            region_groups: self.region_groups,
            gamma_faces: self.gamma_faces,
            gamma_edges: self.gamma_edges,
            gamma_groups: self.gamma_groups,
            sheet_faces: self.sheet_faces,
            sheet_tags: self.sheet_tags,
            sheet_groups: self.sheet_groups,
            periodic_pairs: self.periodic_pairs,
            periodic_maps: self.periodic_maps,
            periodic_groups: self.periodic_groups,
            periodic_signs: self.periodic_signs,
        }
    }
}
