//! The life of a handle, and the calls on one.

use super::pointers::{borrow, put};
use super::status::{guard, hss_status};
use crate::domain::{DomainKind, Service};
use crate::mesh::Names;
use crate::runtime::error::{Reason, Result};
use crate::runtime::memory;
use crate::team::Team;
use std::ptr;

/// A handle that wraps an object of the Rust interface which belongs to a mesh.
pub(super) trait Handle {
    type Inner;
    /// What the header and messages call the argument.
    const NAME: &'static str;
    fn inner(&self) -> &Self::Inner;
    /// How the caller numbers things in that mesh.
    fn names(&self) -> &Names;
    /// The ranks that a collective call on it is made by.
    fn team(&self) -> Team<'_> {
        Team::ALONE
    }
}

/// Runs the body of an exported function that ranks lack altogether, or never. Their refusal then names that function.
pub(super) fn naming<T, R>(team: Team, object: T, body: impl FnOnce(T) -> Result<R>) -> Result<R> {
    let function = exported_function_of(&body);
    body(object).map_err(|error| match error.reason() {
        Some(Reason::NotBuilt) if team.has_communicator() => Service::function(function).refusal(DomainKind::Spread),
        _ => error,
    })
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

/// Runs the body of a call on a handle, which no other rank takes part in.
pub(super) unsafe fn on<H: Handle>(handle: *const H, body: impl FnOnce(&H::Inner) -> Result<()>) -> hss_status {
    guard(|| unsafe { borrow(handle, H::NAME) }.and_then(|handle| naming(handle.team(), handle.inner(), body)))
}

/// Runs the body of a call that is collective if the handle's object is spread over ranks.
pub(super) unsafe fn on_together<H: Handle>(
    handle: *const H,
    body: impl FnOnce(&H::Inner) -> Result<()>,
) -> hss_status {
    guard(|| unsafe { borrow(handle, H::NAME) }.and_then(|handle| handle.team().together(|| body(handle.inner()))))
}

/// The team of a handle that has not been checked yet.
pub(super) unsafe fn team_of<'a, H: Handle + 'a>(handle: *const H) -> Team<'a> {
    if !handle.is_null() && handle.is_aligned() { unsafe { (*handle).team() } } else { Team::ALONE }
}

/// Runs the body of a call that makes a handle. After a failure `place` holds NULL.
pub(super) unsafe fn create<T>(place: *mut *mut T, name: &'static str, make: impl FnOnce() -> Result<T>) -> hss_status {
    unsafe { create_together(Team::ALONE, place, name, make) }
}

/// As [`create`]. All ranks of the team get a handle or none does.
pub(super) unsafe fn create_together<T>(
    team: Team,
    place: *mut *mut T,
    name: &'static str,
    make: impl FnOnce() -> Result<T>,
) -> hss_status {
    guard(|| {
        let made = team.together(|| {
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
