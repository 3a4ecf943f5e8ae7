//! All conversions between raw pointers and references.
//!
//! Each array is checked for [overlap](super::overlap) first, so ask for it once in a call. Outputs may be
//! uninitialised, and are never read.
//!
//! # Safety
//! Each function needs its pointer to be NULL, or valid for the stated length until the exported call returns.

use super::overlap::{Access, claim, copying};
use crate::mesh::Names;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

/// A count, which must not be negative.
pub(super) fn count(n: impl Into<i64>, name: &str) -> Result<usize> {
    let n = n.into();
    usize::try_from(n).map_err(|_| error!(Argument, "{name} is {n}, which is negative"))
}

/// The length of `rows` rows of `width` items.
pub(super) fn area(rows: usize, width: usize, name: &str) -> Result<usize> {
    rows.checked_mul(width).ok_or_else(|| error!(Overflow, "{name} would have {rows} times {width} entries"))
}

fn check<T>(start: *const T, len: usize, name: &str) -> Result<()> {
    if start.is_null() {
        fail!(Argument, "{name} is NULL");
    }
    if !start.is_aligned() {
        fail!(Argument, "{name} is not aligned for its type");
    }
    if len > isize::MAX as usize / size_of::<T>().max(1) {
        fail!(Overflow, "{name} would have {len} entries, more than memory can hold");
    }
    Ok(())
}

/// An input array. An empty one may be NULL.
pub(super) unsafe fn input<'a, T>(start: *const T, len: usize, name: &'static str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check(start, len, name)?;
    claim(start, len, Access::Read, name)?;
    Ok(unsafe { std::slice::from_raw_parts(start, len) })
}

/// An input array whose length the caller gave as `n_name`.
pub(super) unsafe fn counted<'a, T>(start: *const T, n: i64, name: &'static str) -> Result<&'a [T]> {
    let len = usize::try_from(n).map_err(|_| error!(Argument, "n_{name} is {n}, which is negative"))?;
    unsafe { input(start, len, name) }
}

/// An input array that the caller may leave out.
pub(super) unsafe fn optional<'a, T>(start: *const T, len: usize, name: &'static str) -> Result<Option<&'a [T]>> {
    (!start.is_null()).then(|| unsafe { input(start, len, name) }).transpose()
}

/// An input array of indices as they are. Negative ones become too large, and are refused as such.
pub(super) unsafe fn raw_indices<'a>(start: *const i32, len: usize, name: &'static str) -> Result<&'a [u32]> {
    unsafe { input(start.cast(), len, name) }
}

/// A copy of an array of indices, counted from zero.
pub(super) unsafe fn indices<I: From<u32>>(start: *const i32, n: i64, base: u32, name: &'static str) -> Result<Vec<I>> {
    copying(|| {
        let raw = unsafe { counted(start.cast::<u32>(), n, name) }?;
        memory::collect(raw.iter().map(|index| index.wrapping_sub(base).into()))
    })
}

/// An output array, which the caller need not have initialised. An empty one may be NULL.
pub(super) unsafe fn output<'a, T>(start: *mut T, len: usize, name: &'static str) -> Result<&'a mut [MaybeUninit<T>]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check(start, len, name)?;
    claim(start, len, Access::Write, name)?;
    Ok(unsafe { std::slice::from_raw_parts_mut(start.cast(), len) })
}

/// An output array, with every entry set to `value`.
pub(super) unsafe fn filled<'a, T: Copy>(
    start: *mut T,
    len: usize,
    value: T,
    name: &'static str,
) -> Result<&'a mut [T]> {
    let slots = unsafe { output(start, len, name) }?;
    slots.fill(MaybeUninit::new(value));
    Ok(unsafe { std::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), len) })
}

/// Writes items to the slots of an [`output`], until either ends.
pub(super) fn write<T>(slots: &mut [MaybeUninit<T>], items: impl IntoIterator<Item = T>) {
    slots.iter_mut().zip(items).for_each(|(slot, item)| *slot = MaybeUninit::new(item));
}

/// Writes all items to an output array.
pub(super) unsafe fn put_all<T>(
    start: *mut T,
    items: impl ExactSizeIterator<Item = T>,
    name: &'static str,
) -> Result<()> {
    write(unsafe { output(start, items.len(), name) }?, items);
    Ok(())
}

/// As [`put_all`], unless the caller left the array out.
pub(super) unsafe fn put_wanted<T>(
    start: *mut T,
    items: impl ExactSizeIterator<Item = T>,
    name: &'static str,
) -> Result<()> {
    if start.is_null() { Ok(()) } else { unsafe { put_all(start, items, name) } }
}

pub(super) unsafe fn put<T>(place: *mut T, value: T, name: &'static str) -> Result<()> {
    unsafe { put_all(place, std::iter::once(value), name) }
}

/// Writes a list's length, and the list if the caller gave room for it.
pub(super) unsafe fn put_list<T>(
    count: *mut i64,
    start: *mut T,
    items: impl ExactSizeIterator<Item = T>,
) -> Result<()> {
    unsafe { put(count, items.len() as i64, "count") }?;
    unsafe { put_wanted(start, items, "the list") }
}

pub(super) unsafe fn borrow<'a, T>(handle: *const T, name: &str) -> Result<&'a T> {
    check(handle, 1, name)?;
    Ok(unsafe { &*handle })
}

pub(super) unsafe fn text<'a>(start: *const c_char, name: &str) -> Result<&'a CStr> {
    check(start, 1, name)?;
    Ok(unsafe { CStr::from_ptr(start) })
}

/// The `n + 1` offsets of `n` rows, counted from zero. They start at the index base, and never decrease.
pub(super) unsafe fn offsets(start: *const i64, n: usize, names: &Names, name: &'static str) -> Result<Vec<usize>> {
    if n == 0 {
        return memory::zeros(1);
    }
    copying(|| {
        let given = unsafe { input(start, n + 1, name) }?;
        let base = i64::from(names.base);
        if given[0] != base {
            let hint = if given[0] == 1 - base { "; check index_base" } else { "" };
            fail!(Argument, "{name} must start at the index base {base}, not at {}{hint}", given[0]);
        }
        if let Some(i) = given.windows(2).position(|pair| pair[1] < pair[0]) {
            fail!(Argument, "{name} decrease from {} to {} at entry {}", given[i], given[i + 1], names.nth(i + 1));
        }
        memory::collect(given.iter().map(|offset| (offset - base) as usize))
    })
}
