//! The progress callback.

use super::float::as_host;
use crate::runtime::run::Stage;
use std::ffi::c_void;
use std::ops::ControlFlow;

/// What a long call is doing.
#[repr(C)]
pub enum hss_stage {
    HSS_STAGE_MESH = 1,
    HSS_STAGE_TREE = 2,
    HSS_STAGE_SURFACES = 3,
    HSS_STAGE_BASIS = 4,
    HSS_STAGE_SHRINK = 5,
    HSS_STAGE_POTENTIAL = 6,
    HSS_STAGE_REPAIR = 7,
    HSS_STAGE_SOURCE = 8,
}

/// Called now and then on the caller's thread with one of `HSS_STAGE_*`, the share of it that is done (0 to 1) and
/// the options' `progress_data`. Anything but zero cancels the call with `HSS_ERROR_CANCELLED`.
pub type hss_progress = Option<unsafe extern "C" fn(stage: i32, share: f64, data: *mut c_void) -> i32>;

/// The callback as a closure. It is only ever called on the thread that made the call.
pub(super) fn callback(
    progress: hss_progress,
    data: *mut c_void,
) -> Option<impl Fn(Stage, f64) -> ControlFlow<()> + Sync> {
    let progress = progress?;
    let address = data.expose_provenance();
    Some(move |stage, share| {
        let stage = match stage {
            Stage::Mesh => hss_stage::HSS_STAGE_MESH,
            Stage::Tree => hss_stage::HSS_STAGE_TREE,
            Stage::Surfaces => hss_stage::HSS_STAGE_SURFACES,
            Stage::Basis => hss_stage::HSS_STAGE_BASIS,
            Stage::Shrink => hss_stage::HSS_STAGE_SHRINK,
            Stage::Potential => hss_stage::HSS_STAGE_POTENTIAL,
            Stage::Repair => hss_stage::HSS_STAGE_REPAIR,
            Stage::Source => hss_stage::HSS_STAGE_SOURCE,
        };
        // SAFETY: the caller vouches for its own callback and data.
        let stop = as_host(|| unsafe { progress(stage as i32, share, std::ptr::with_exposed_provenance_mut(address)) });
        if stop == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
}

/// Declares `$options`: Rust options of a type, with the threads and the callback of the C options `$given`.
macro_rules! common_options {
    ($options:ident: $type:ident, $given:ident) => {
        let callback = $crate::ffi::progress::callback($given.progress, $given.progress_data);
        let mut $options = $type::new().threads($crate::ffi::pointers::count($given.threads, "threads")?);
        $options.progress = callback.as_ref().map(|callback| callback as $crate::runtime::run::Progress);
    };
}

pub(super) use common_options;
