//! The barycentric subdivision.

use super::chains::{Stored, chains_from, hss_batch, hss_chains};
use super::handles::{Handle, create, destroy};
use super::mesh::hss_mesh;
use super::pointers::borrow;
use super::status::hss_status;
use crate::mesh::Names;
use crate::paper::Subdivision;
use crate::runtime::error::fail;

/// The barycentric subdivision of a mesh, with the maps that carry chains to it.
pub struct hss_subdivision(Subdivision);

impl Handle for hss_subdivision {
    type Inner = Subdivision;
    const NAME: &'static str = "subdivision";

    fn inner(&self) -> &Subdivision {
        &self.0
    }

    fn names(&self) -> &Names {
        self.0.mesh().names()
    }
}

/// Cuts each tetrahedron into 24, after which every cycle that bounds has a surface without boundary faces. Other
/// shapes and pinches give `HSS_ERROR_UNSUPPORTED`. Free `*subdivision` with `hss_subdivision_destroy`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_subdivision_create(
    mesh: *const hss_mesh,
    subdivision: *mut *mut hss_subdivision,
) -> hss_status {
    unsafe { create(subdivision, "subdivision", || Subdivision::new(&borrow(mesh, "mesh")?.0).map(hss_subdivision)) }
}

/// Gives a new handle to the fine mesh; free it with `hss_mesh_destroy`. It has the coarse mesh's index base. Its
/// vertices are the coarse ones, then the barycentres of the edges, of the faces and of the cells, each in the coarse
/// order. Each coarse cell in turn gives 24 cells, which keep its tag.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_subdivision_mesh(
    subdivision: *const hss_subdivision,
    fine: *mut *mut hss_mesh,
) -> hss_status {
    unsafe { create(fine, "fine", || Ok(hss_mesh(borrow(subdivision, "subdivision")?.0.mesh().clone(), None))) }
}

/// Carries chains of coarse edges (`dimension` 1) or faces (2) to the fine mesh. `offsets` has `n_chains + 1` entries;
/// `indices` and `coefficients` have one for each term.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_subdivision_carry(
    subdivision: *const hss_subdivision,
    dimension: i32,
    n_chains: i64,
    offsets: *const i64,
    indices: *const i32,
    coefficients: *const i32,
    carried: *mut *mut hss_chains,
) -> hss_status {
    unsafe {
        chains_from(subdivision, carried, |subdivision| {
            let batch = hss_batch { n_chains, offsets, indices, coefficients };
            let names = subdivision.mesh().names();
            match dimension {
                1 => Ok(Stored::from(subdivision.carry_edges(&batch.read(names)?)?)),
                2 => Ok(Stored::from(subdivision.carry_faces(&batch.read(names)?)?)),
                _ => fail!(Argument, "dimension is {dimension}, and must be 1 or 2"),
            }
        })
    }
}

/// Frees a subdivision. The mesh and the chains that came from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_subdivision_destroy(subdivision: *mut hss_subdivision) {
    unsafe { destroy(subdivision) }
}
