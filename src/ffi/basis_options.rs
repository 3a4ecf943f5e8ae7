//! The options of a basis.

use super::chains::hss_batch;
use super::conductors::{read_joined, read_ports};
use super::options::{first_wide_field, read_options, unused};
use super::pointers::{counted, optional};
use super::progress::{common_options, hss_progress};
use super::surface::{shrink_of, weights_of};
use crate::basis::{BasisOptions, Bound, Part};
use crate::mesh::Few;
use crate::runtime::error::{Result, fail};
use crate::tree::Tree;
use std::ffi::c_void;

/// The parts of a basis that take time of their own.
#[repr(C)]
pub enum hss_part {
    /// The cuts, and with them their rims.
    HSS_PART_CUTS = 1,
    /// The thick cuts, and with them the jumps.
    HSS_PART_THICK_CUTS = 2,
    HSS_PART_LOOPS = 4,
}

pub(super) const PARTS: [(Part, i64); 3] = [
    (Part::Cuts, hss_part::HSS_PART_CUTS as i64),
    (Part::ThickCuts, hss_part::HSS_PART_THICK_CUTS as i64),
    (Part::Loops, hss_part::HSS_PART_LOOPS as i64),
];

/// As `largest_coefficient`: in each cut and thick cut, the least that its class allows.
pub const HSS_COEFFICIENT_LEAST: i32 = -1;

/// Options of `hss_basis_create`, and of the calls that give one part of a basis.
#[repr(C)]
pub struct hss_basis_options {
    /// `sizeof(hss_basis_options)`.
    pub struct_size: i32,
    /// One of `HSS_SHRINK_*`.
    pub shrink: i32,
    /// The most threads; zero takes the tree's count.
    pub threads: i32,
    /// If not zero, a face weighs its area when cuts are shrunk, and not 1.
    pub by_area: i32, // flag
    /// If not zero, cuts need not belong to loops. Only at pinches can there be no others, and their number may
    /// then differ from b1.
    pub unpaired: i32, // flag
    /// Must be zero.
    pub reserved: i32,
    /// NULL, or the weight of each face when cuts are shrunk; in 2D, of each edge.
    pub weights: *const f64, // [cut_weights]
    /// NULL, or the first loops of the basis, such as one round each conductor. Fewer than b1 are completed.
    pub loops: *const hss_batch,
    /// The length of `conductors`.
    pub n_conductors: i64,
    /// The cell tags of conductors beside the tree's regions, or the tags of its sheets. The loops round each in turn
    /// follow the caller's own.
    pub conductors: *const i32,
    /// NULL, or a callback.
    pub progress: hss_progress,
    /// Passed to the callback.
    pub progress_data: *mut c_void,
    /// NULL, or three numbers for each conductor: a vector that its direction is to follow; see
    /// `hss_basis_directions`. Three zeros leave the direction's largest component positive.
    pub directions: *const f64, // [n_conductors][3]
    /// Zero, or a bound on the absolute value of the coefficients of cuts and thick cuts, or `HSS_COEFFICIENT_LEAST`.
    /// Where a class does not allow the bound, they are refused with `HSS_ERROR_UNSUPPORTED`.
    pub largest_coefficient: i64,
    /// The sum of the `HSS_PART_*` that `hss_basis_create` computes at once; zero takes all. Another part is computed
    /// when it is first asked for, which cannot be cancelled.
    pub parts: i64,
    /// The number of pairs in `joined`.
    pub n_joined: i64,
    /// Pairs of a further tag and a tag among the `conductors`. All tags that are joined so make one conductor.
    pub joined: *const i32, // [n_joined][2]
    /// The number of `ports`.
    pub n_ports: i64,
    /// Six numbers for each port: a point in a conductor, and the direction in which its current passes there.
    /// The loop round each follows the caller's own. Its thick cut carries 1 through it and 0 through the others.
    pub ports: *const f64, // [n_ports][6]
    /// NULL, or for each port the tag by which its conductor is listed; by default the first that holds the point.
    pub port_conductors: *const i32, // [n_ports]
}

first_wide_field!(hss_basis_options, weights);

/// Runs `body` with the caller's options.
pub(super) unsafe fn with_options<R>(
    tree: &Tree,
    options: *const hss_basis_options,
    body: impl FnOnce(&BasisOptions) -> Result<R>,
) -> Result<R> {
    unsafe {
        let given = read_options(options)?;
        unused(given.reserved)?;
        let loops = hss_batch::read_optional(given.loops, tree.mesh().names(), "loops")?;
        let parts: Few<Part> = PARTS.iter().filter(|part| given.parts & part.1 != 0).map(|part| part.0).collect();
        if parts.len() != given.parts.count_ones() as usize {
            fail!(Argument, "parts is {}, which is no sum of HSS_PART_*", given.parts);
        }
        let ports = read_ports(given.n_ports, given.ports, given.port_conductors, std::ptr::null())?;
        common_options!(options: BasisOptions, given);
        options.shrink = shrink_of(given.shrink)?;
        let mesh = tree.domain.given_mesh();
        let weighed = if tree.complex().is_flat() { mesh.edge_count() } else { mesh.face_count() };
        options.weights = weights_of(weighed, given.by_area, given.weights)?;
        options.unpaired = given.unpaired != 0;
        options.loops = loops.as_ref();
        options.parts = (given.parts != 0).then_some(&parts);
        options.conductors = counted(given.conductors, given.n_conductors, "conductors")?;
        options.joined = read_joined(given.n_joined, given.joined)?;
        options.ports = &ports;
        options.directions =
            optional(given.directions.cast(), options.conductors.len(), "directions")?.unwrap_or_default();
        options.largest_coefficient = match given.largest_coefficient {
            0 => Bound::None,
            bound @ 1.. => Bound::AtMost(bound.try_into().unwrap_or(u32::MAX)),
            least if least == HSS_COEFFICIENT_LEAST.into() => Bound::Least,
            other => fail!(Argument, "largest_coefficient is {other}, which is negative and not HSS_COEFFICIENT_LEAST"),
        };
        body(&options)
    }
}
