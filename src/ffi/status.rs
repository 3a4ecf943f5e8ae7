//! Statuses, the last message, and the guard that keeps panics and floating-point traps away from the host.

use super::{float, overlap};
use crate::runtime::error::{ErrorKind, Result};
use crate::runtime::panics;
use std::cell::RefCell;
use std::ffi::c_char;

/// `HSS_OK` or one of `HSS_ERROR_*`.
pub type hss_status = i32;

/// The values of `hss_status`.
#[repr(C)]
pub enum hss_status_code {
    HSS_OK = 0,
    /// A NULL pointer, a negative count, an index out of range, or an option that makes no sense.
    HSS_ERROR_ARGUMENT = 1,
    /// The cells form no mesh.
    HSS_ERROR_MESH = 2,
    /// A chain that must be closed has a boundary.
    HSS_ERROR_NOT_A_CYCLE = 3,
    /// A cycle bounds no surface in the domain.
    HSS_ERROR_NOT_A_BOUNDARY = 4,
    /// A field of fluxes has a source.
    HSS_ERROR_NOT_SOLENOIDAL = 5,
    /// A coefficient, or the mesh, is too large for 32 bits.
    HSS_ERROR_OVERFLOW = 6,
    /// An allocation failed.
    HSS_ERROR_MEMORY = 7,
    /// A file is missing, damaged or of another format.
    HSS_ERROR_IO = 8,
    /// A fault in hss.
    HSS_ERROR_INTERNAL = 9,
    /// The result has no meaning on this mesh, for instance at a pinch.
    HSS_ERROR_UNSUPPORTED = 10,
    /// A cycle has no surface without boundary faces.
    HSS_ERROR_NOT_INTERNAL = 11,
    /// The progress callback asked to stop.
    HSS_ERROR_CANCELLED = 12,
}

pub(super) const OK: hss_status = hss_status_code::HSS_OK as hss_status;

pub(super) fn status_of(kind: ErrorKind) -> hss_status {
    use hss_status_code::*;
    let code = match kind {
        ErrorKind::Argument => HSS_ERROR_ARGUMENT,
        ErrorKind::Mesh => HSS_ERROR_MESH,
        ErrorKind::NotACycle => HSS_ERROR_NOT_A_CYCLE,
        ErrorKind::NotABoundary => HSS_ERROR_NOT_A_BOUNDARY,
        ErrorKind::NotSolenoidal => HSS_ERROR_NOT_SOLENOIDAL,
        ErrorKind::Overflow => HSS_ERROR_OVERFLOW,
        ErrorKind::Memory => HSS_ERROR_MEMORY,
        ErrorKind::Io => HSS_ERROR_IO,
        ErrorKind::Internal => HSS_ERROR_INTERNAL,
        ErrorKind::Unsupported => HSS_ERROR_UNSUPPORTED,
        ErrorKind::NotInternal => HSS_ERROR_NOT_INTERNAL,
        ErrorKind::Cancelled => HSS_ERROR_CANCELLED,
    };
    code as hss_status
}

const MESSAGE_BYTES: usize = 2048;

thread_local! {
    /// Of fixed size, so that reporting a failed allocation needs none.
    static MESSAGE: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
}

fn remember(message: &str) {
    MESSAGE.with_borrow_mut(|buffer| {
        let mut used = 0;
        for letter in message.chars().map(|letter| if letter == '\0' { ' ' } else { letter }) {
            if used + letter.len_utf8() >= MESSAGE_BYTES {
                break;
            }
            used += letter.encode_utf8(&mut buffer[used..]).len();
        }
        buffer[used] = 0;
    });
}

/// The message of this thread's last failure, in UTF-8, or "". It is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn hss_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

/// Runs the body of an exported function.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> hss_status {
    panics::silence();
    match float::by_default(|| overlap::in_call(|| panics::catch(body))) {
        Ok(()) => OK,
        Err(error) => {
            remember(error.message());
            status_of(error.kind())
        }
    }
}

#[test]
fn a_panic_on_any_thread_becomes_a_status_and_keeps_its_text_and_place() {
    for culprit in 0..3 {
        let (task, line) = (|k| move || assert!(k != culprit, "task {k} on purpose"), line!());
        let status = guard(|| crate::runtime::threads::run_all(&mut [0, 1, 2].map(task)));
        assert_eq!(status, status_of(ErrorKind::Internal));
        // SAFETY: the message ends with a zero.
        let message = unsafe { std::ffi::CStr::from_ptr(hss_last_error()) }.to_string_lossy();
        let expected = format!("this is a fault in hss: task {culprit} on purpose (at {}:{line}:", file!());
        assert!(message.starts_with(&expected), "{message}");
    }
}
