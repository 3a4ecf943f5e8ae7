//! Options structs, which grow at their end from one version to the next.

use super::overlap::copying;
use super::pointers::input;
use crate::runtime::error::{Result, fail};
use std::ptr;

/// An options struct. It starts with `struct_size` and other 32-bit fields, and is valid when all zero.
pub(super) trait Options {
    /// The offset from which all fields are pointers or have 64 bits.
    const FIRST_WIDE: usize;
}

/// `first_wide_field!(hss_tree_options, n_regions);` makes a struct [`Options`].
macro_rules! first_wide_field {
    ($type:ty, $field:ident) => {
        impl $crate::ffi::options::Options for $type {
            const FIRST_WIDE: usize = std::mem::offset_of!(Self, $field);
        }
    };
}

pub(super) use first_wide_field;

/// A copy of an options struct of any age, with zeros for the fields that the caller's does not hold whole.
pub(super) unsafe fn read_options<T: Options>(given: *const T) -> Result<T> {
    let mut copy = std::mem::MaybeUninit::<T>::zeroed();
    if !given.is_null() {
        let size = unsafe { given.cast::<i32>().read_unaligned() };
        if size < 4 || size % 4 != 0 {
            fail!(Argument, "the options' struct_size is {size}; set it to the size of the struct");
        }
        // The bytes are copied before anything is written over them.
        let bytes = copying(|| unsafe { input(given.cast::<u8>(), size as usize, "options") })?;
        let (known, extra) = bytes.split_at(bytes.len().min(size_of::<T>()));
        if let Some(at) = extra.iter().position(|&byte| byte != 0) {
            fail!(Argument, "the options set byte {}, which belongs to a later version of hss", known.len() + at);
        }
        let half_field = known.len().saturating_sub(T::FIRST_WIDE) % size_of::<usize>();
        unsafe { ptr::copy_nonoverlapping(known.as_ptr(), copy.as_mut_ptr().cast(), known.len() - half_field) };
    }
    Ok(unsafe { copy.assume_init() })
}

/// Fails unless a field that pads a struct is zero, so that a later version can give it a meaning.
pub(super) fn unused(reserved: i32) -> Result<()> {
    if reserved != 0 {
        fail!(Argument, "the options' reserved field is {reserved}, and must be zero");
    }
    Ok(())
}
