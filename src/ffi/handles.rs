//! The life of a handle, and the calls on one.

use super::pointers::{borrow, put};
use super::status::{guard, hss_status};
use crate::mesh::Names;
use crate::ranks::{Team, unsupported};
use crate::runtime::error::Result;
use crate::runtime::memory;
use std::ptr;

/// A handle that wraps an object of the Rust interface which belongs to a mesh.
pub(super) trait Handle {
    type Inner;
    /// What the header and messages call the argument.
    const NAME: &'static str;
    /// Nothing if the object is spread over ranks.
    fn inner(&self) -> Option<&Self::Inner>;
    /// How the caller numbers things in that mesh.
    fn names(&self) -> &Names;
    /// The ranks that a collective call on it is made by.
    fn team(&self) -> Option<Team<'_>> {
        None
    }
}

/// An object on one rank, or this rank's share of one on several.
pub(super) enum Either<S, D> {
    Serial(S),
    Distributed(D),
}

/// Evaluates `$body` with `$inner` bound to the object of a handle, of whichever kind.
macro_rules! either {
    ($handle:expr, $inner:ident => $body:expr) => {
        match &$handle.0 {
            $crate::ffi::handles::Either::Serial($inner) => $body,
            $crate::ffi::handles::Either::Distributed($inner) => $body,
        }
    };
}

pub(super) use either;

/// Runs `body` on the object of a handle, unless that is spread over ranks. The refusal names the exported function
/// that `body` is written in, so a call that knows nothing of ranks needs to do nothing about them.
pub(super) fn serially<H: Handle, R>(handle: &H, body: impl FnOnce(&H::Inner) -> Result<R>) -> Result<R> {
    match handle.inner() {
        Some(inner) => body(inner),
        None => Err(unsupported(exported_function_of(&body))),
    }
}

/// The name of the exported function in which a closure is written.
///
/// The compiler names a closure's type after its place, as in `hss::ffi::basis::hss_basis_loops::{{closure}}`, and the
/// first word there that starts with `hss_` is the function. Rust does not promise this form. If it changes, only the
/// message loses the name, and `tests/mpi/failures.c` fails.
fn exported_function_of<F>(closure: &F) -> &'static str {
    let path = std::any::type_name_of_val(closure);
    let mut words = path.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.find(|word| word.starts_with("hss_")).unwrap_or("this call")
}

/// Runs the body of a call on a handle.
pub(super) unsafe fn on<H: Handle>(handle: *const H, body: impl FnOnce(&H::Inner) -> Result<()>) -> hss_status {
    guard(|| serially(unsafe { borrow(handle, H::NAME) }?, body))
}

/// Runs the body of a call on a handle of either kind, which no other rank takes part in.
pub(super) unsafe fn on_either<H: Handle>(handle: *const H, body: impl FnOnce(&H) -> Result<()>) -> hss_status {
    guard(|| body(unsafe { borrow(handle, H::NAME) }?))
}

/// Runs the body of a call that is collective if the handle's object is spread over ranks.
pub(super) unsafe fn on_together<H: Handle>(handle: *const H, body: impl FnOnce(&H) -> Result<()>) -> hss_status {
    unsafe { on_either(handle, |handle| together(handle.team(), || body(handle))) }
}

fn together<R>(team: Option<Team>, body: impl FnOnce() -> Result<R>) -> Result<R> {
    if let Some(team) = team { team.together(body) } else { body() }
}

/// The team of a handle that has not been checked yet.
pub(super) unsafe fn team_of<'a, H: Handle + 'a>(handle: *const H) -> Option<Team<'a>> {
    (!handle.is_null() && handle.is_aligned()).then(|| unsafe { (*handle).team() })?
}

/// Runs the body of a call that makes a handle. After a failure `place` holds NULL.
pub(super) unsafe fn create<T>(place: *mut *mut T, name: &'static str, make: impl FnOnce() -> Result<T>) -> hss_status {
    unsafe { create_together(None, place, name, make) }
}

/// As [`create`]. With a team, all its ranks get a handle or none does.
pub(super) unsafe fn create_together<T>(
    team: Option<Team>,
    place: *mut *mut T,
    name: &'static str,
    make: impl FnOnce() -> Result<T>,
) -> hss_status {
    guard(|| {
        let made = together(team, || {
            unsafe { put(place, ptr::null_mut(), name) }?;
            Ok(memory::collect([make()?])?.into_boxed_slice())
        })?;
        unsafe { place.write(Box::into_raw(made).cast()) };
        Ok(())
    })
}

/// Frees a handle from [`create`].
pub(super) unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}
