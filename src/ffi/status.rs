//! Statuses, the last message and warnings, and the guard that keeps panics and floating-point traps away from the host.

use super::{float, overlap};
use crate::runtime::error::{ErrorKind, Reason, Result};
use crate::runtime::panics;
use crate::runtime::warning::{Warning, with_warnings};
use std::cell::{Cell, RefCell};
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
    /// The result cannot be had here; `hss_last_reason` tells why.
    HSS_ERROR_UNSUPPORTED = 10,
    /// A cycle has no surface without boundary faces.
    HSS_ERROR_NOT_INTERNAL = 11,
    /// The progress callback asked to stop.
    HSS_ERROR_CANCELLED = 12,
}

/// Why a call gave `HSS_ERROR_UNSUPPORTED`.
#[repr(C)]
pub enum hss_reason {
    /// The failure had another status.
    HSS_REASON_NONE = 0,
    /// The result does not exist on this kind of domain, such as a cut of faces in 2D.
    HSS_REASON_UNDEFINED = 1,
    /// It does not exist on this mesh, whose boundary is pinched.
    HSS_REASON_PINCH = 2,
    /// It does not exist on this mesh within the bound on its coefficients.
    HSS_REASON_BOUND = 3,
    /// It does not exist on this mesh, whose cells are too few or too flat somewhere.
    HSS_REASON_CELLS = 4,
    /// It exists, but hss cannot find it yet.
    HSS_REASON_NOT_BUILT = 5,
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

const TEXT_BYTES: usize = 2048;

/// A string that ends with a zero. Its size is fixed, so that reporting a failed allocation needs none.
struct Text {
    bytes: [u8; TEXT_BYTES],
    used: usize,
}

impl Text {
    const EMPTY: Self = Self { bytes: [0; TEXT_BYTES], used: 0 };

    fn clear(&mut self) {
        self.used = 0;
        self.bytes[0] = 0;
    }

    /// Adds a line, as far as there is room.
    fn add_line(&mut self, line: &str) {
        let letters = line.chars().map(|letter| if letter == '\0' { ' ' } else { letter });
        for letter in (self.used > 0).then_some('\n').into_iter().chain(letters) {
            if self.used + letter.len_utf8() >= TEXT_BYTES {
                break;
            }
            self.used += letter.encode_utf8(&mut self.bytes[self.used..]).len();
        }
        self.bytes[self.used] = 0;
    }

    fn has_line(&self, line: &str) -> bool {
        self.bytes[..self.used].split(|&byte| byte == b'\n').any(|own| own == line.as_bytes())
    }
}

thread_local! {
    static REASON: Cell<Option<Reason>> = const { Cell::new(None) };
    static MESSAGE: RefCell<Text> = const { RefCell::new(Text::EMPTY) };
    static WARNINGS: RefCell<Text> = const { RefCell::new(Text::EMPTY) };
    /// True once the host has asked for the warnings. The next call then forgets them.
    static ARE_READ: Cell<bool> = const { Cell::new(false) };
}

/// The message of this thread's last failure, in UTF-8, or "". It is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn hss_last_error() -> *const c_char {
    MESSAGE.with_borrow(|message| message.bytes.as_ptr().cast())
}

/// One of `HSS_REASON_*`, for the failure that `hss_last_error` tells of.
#[unsafe(no_mangle)]
pub extern "C" fn hss_last_reason() -> i32 {
    use hss_reason::*;
    let code = match REASON.get() {
        None => HSS_REASON_NONE,
        Some(Reason::Undefined) => HSS_REASON_UNDEFINED,
        Some(Reason::Pinch) => HSS_REASON_PINCH,
        Some(Reason::Bound) => HSS_REASON_BOUND,
        Some(Reason::Cells) => HSS_REASON_CELLS,
        Some(Reason::NotBuilt) => HSS_REASON_NOT_BUILT,
    };
    code as i32
}

/// The warnings of this thread's calls, in UTF-8 and one a line, or "". A warning is a doubt about a result that is
/// returned all the same, such as a crack in the mesh. They gather until you ask for them, so ask after each call or
/// once at the end. The next call after that forgets them, and so does building a tree.
#[unsafe(no_mangle)]
pub extern "C" fn hss_last_warning() -> *const c_char {
    ARE_READ.set(true);
    WARNINGS.with_borrow(|warnings| warnings.bytes.as_ptr().cast())
}

/// Drops the warnings so far, which were about another model.
pub(super) fn forget_warnings() {
    WARNINGS.with_borrow_mut(Text::clear);
}

/// Runs the body of an exported function.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> hss_status {
    panics::silence();
    let (outcome, warnings) = with_warnings(|| float::by_default(|| overlap::in_call(|| panics::catch(body))));
    conclude(outcome, &warnings)
}

/// Records what a call has to say, and gives its status.
fn conclude(outcome: Result<()>, warnings: &[Warning]) -> hss_status {
    if ARE_READ.take() {
        forget_warnings();
    }
    for line in warnings.iter().map(Warning::message) {
        WARNINGS.with_borrow_mut(|text| {
            if text.has_line(line) {
                return;
            }
            // The latest warning matters most.
            if text.used + line.len() + 1 >= TEXT_BYTES {
                text.clear();
            }
            text.add_line(line);
        });
    }
    let Err(error) = outcome else { return OK };
    REASON.set(error.reason());
    MESSAGE.with_borrow_mut(|text| {
        text.clear();
        text.add_line(error.message());
    });
    status_of(error.kind())
}

#[test]
fn a_panic_on_any_thread_becomes_a_status_and_keeps_its_text_and_place() {
    for culprit in 0..3 {
        let task = |k| move || assert!(k != culprit, "task {k} on purpose");
        let line = line!() - 1;
        let status = guard(|| crate::runtime::threads::run_all(&mut [0, 1, 2].map(task)));
        assert_eq!(status, status_of(ErrorKind::Internal));
        // SAFETY: the message ends with a zero.
        let message = unsafe { std::ffi::CStr::from_ptr(hss_last_error()) }.to_string_lossy();
        let expected = format!("this is a fault in hss: task {culprit} on purpose (at {}:{line}:", file!());
        assert!(message.starts_with(&expected), "{message}");
    }
}
