//! The diagnosis of volumes that were never joined.

use super::handles::on;
use super::mesh::hss_mesh;
use super::pointers::{filled, put};
use super::status::hss_status;
use super::tree::hss_tree;
use crate::algebra::chain::Vertex;
use crate::mesh::{Defect, Mesh};
use crate::runtime::error::Result;

/// What a vertex touches without being joined to it.
#[repr(C)]
pub enum hss_defect {
    HSS_DEFECT_NONE = 0,
    /// It lies at the place of an earlier vertex.
    HSS_DEFECT_COINCIDENT = 1,
    /// It hangs on an edge.
    HSS_DEFECT_ON_EDGE = 2,
    /// It hangs on a face.
    HSS_DEFECT_ON_FACE = 3,
    /// One of its edges crosses an edge, as where two cells split their common quadrilateral in different ways.
    HSS_DEFECT_CROSSES = 4,
}

/// Counts the coincident vertices, hanging nodes and ends of crossed diagonals, where cells touch without being joined.
/// The mesh needs coordinates. `tolerance` is a share of the shortest edge nearby, at most 0.25; zero takes 1e-4.
/// `defects` and `places` are each NULL or have one entry per vertex: one of `HSS_DEFECT_*`, and the vertex, edge or
/// face that is touched, or `index_base - 1`.
// Bindings: tolerance optional, count[1], defects[vertices] optional, places[vertices] optional
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_diagnose(
    mesh: *const hss_mesh,
    tolerance: f64,
    count: *mut i64,
    defects: *mut i32,
    places: *mut i32,
) -> hss_status {
    unsafe { on(mesh, |mesh| put_defects(mesh, &mesh.diagnose(given(tolerance))?, count, defects, places)) }
}

/// As `hss_mesh_diagnose` for the mesh that the tree was built on, but a crack that is named as a sheet is no defect, nor
/// is a periodic seam.
// Bindings: tolerance optional, count[1], defects[given_vertices] optional, places[given_vertices] optional
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_tree_diagnose(
    tree: *const hss_tree,
    tolerance: f64,
    count: *mut i64,
    defects: *mut i32,
    places: *mut i32,
) -> hss_status {
    unsafe {
        on(tree, |tree| {
            put_defects(tree.domain.given_mesh(), &tree.diagnose(given(tolerance))?, count, defects, places)
        })
    }
}

fn given(tolerance: f64) -> Option<f64> {
    (tolerance != 0.0).then_some(tolerance)
}

unsafe fn put_defects(
    mesh: &Mesh,
    found: &[(Vertex, Defect)],
    count: *mut i64,
    defects: *mut i32,
    places: *mut i32,
) -> Result<()> {
    unsafe { put(count, found.len() as i64, "count") }?;
    let columns =
        [(defects, "defects", hss_defect::HSS_DEFECT_NONE as i32), (places, "places", mesh.names().base as i32 - 1)];
    for (column, (start, name, none)) in columns.into_iter().enumerate().filter(|(_, c)| !c.0.is_null()) {
        let entries = unsafe { filled(start, mesh.vertex_count(), none, name) }?;
        for &(vertex, defect) in found {
            let (kind, place) = match defect {
                Defect::Coincident(other) => (hss_defect::HSS_DEFECT_COINCIDENT, other.0),
                Defect::OnEdge(edge) => (hss_defect::HSS_DEFECT_ON_EDGE, edge.0),
                Defect::OnFace(face) => (hss_defect::HSS_DEFECT_ON_FACE, face.0),
                Defect::Crosses(edge) => (hss_defect::HSS_DEFECT_CROSSES, edge.0),
            };
            entries[vertex.0 as usize] = [kind as i32, mesh.names().number(place)][column];
        }
    }
    Ok(())
}
