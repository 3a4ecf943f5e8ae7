//! The life of a handle, and the calls on one.

use super::pointers::{borrow, put};
use super::status::{guard, hss_status};
use crate::mesh::Names;
use crate::runtime::error::Result;
use crate::runtime::memory;
use std::ptr;

/// A handle that wraps an object of the Rust interface which belongs to a mesh.
pub(super) trait Handle {
    type Inner;
    /// What the header and messages call the argument.
    const NAME: &'static str;
    fn inner(&self) -> &Self::Inner;
    /// How the caller numbers things in that mesh.
    fn names(&self) -> &Names;
}

/// Runs the body of a call on a handle.
pub(super) unsafe fn on<H: Handle>(handle: *const H, body: impl FnOnce(&H::Inner) -> Result<()>) -> hss_status {
    guard(|| body(unsafe { borrow(handle, H::NAME) }?.inner()))
}

/// Runs the body of a call that makes a handle. After a failure `place` holds NULL.
pub(super) unsafe fn create<T>(place: *mut *mut T, name: &'static str, make: impl FnOnce() -> Result<T>) -> hss_status {
    guard(|| {
        unsafe { put(place, ptr::null_mut(), name) }?;
        let made = memory::collect([make()?])?.into_boxed_slice();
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
