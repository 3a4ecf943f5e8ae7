//! Statuses, the last message, and the guard that keeps panics away from the host.

use super::overlap;
use crate::runtime::error::{ErrorKind, Result};
use crate::runtime::threads::IS_WORKER;
use std::cell::{Cell, RefCell};
use std::ffi::c_char;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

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
    static IN_CALL: Cell<bool> = const { Cell::new(false) };
}

fn remember(parts: &[&str]) {
    MESSAGE.with_borrow_mut(|buffer| {
        let mut used = 0;
        for letter in parts.iter().flat_map(|part| part.chars()).map(|letter| if letter == '\0' { ' ' } else { letter })
        {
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
    // Catching a panic does not stop it from printing. Panics outside our calls still reach the earlier hook.
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IN_CALL.get() && !IS_WORKER.get() {
                earlier(info);
            }
        }));
    });
    let outer = IN_CALL.replace(true);
    let outcome = overlap::in_call(|| panic::catch_unwind(AssertUnwindSafe(body)));
    IN_CALL.set(outer);
    match outcome {
        Ok(Ok(())) => OK,
        Ok(Err(error)) => {
            remember(&[error.message()]);
            status_of(error.kind())
        }
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            remember(&["this is a fault in hss: ", cause.unwrap_or("a panic")]);
            status_of(ErrorKind::Internal)
        }
    }
}

#[test]
fn a_panic_becomes_a_status_and_a_message() {
    assert_eq!(guard(|| panic!("on purpose")), hss_status_code::HSS_ERROR_INTERNAL as hss_status);
    // SAFETY: the message ends with a zero.
    assert_eq!(unsafe { std::ffi::CStr::from_ptr(hss_last_error()) }, c"this is a fault in hss: on purpose");
}
