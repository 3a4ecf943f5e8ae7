//! All conversions between raw pointers and references.
//!
//! # Safety
//! Each function needs its pointer to be NULL, or valid for the stated length until the exported call returns.

use crate::mesh::Names;
use crate::runtime::error::{Result, error, fail};
use crate::runtime::memory;
use std::ffi::{CStr, c_char};
use std::ptr;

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
pub(super) unsafe fn input<'a, T>(start: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check(start, len, name)?;
    Ok(unsafe { std::slice::from_raw_parts(start, len) })
}

/// An input array whose length the caller gave as `n_name`.
pub(super) unsafe fn counted<'a, T>(start: *const T, n: i64, name: &str) -> Result<&'a [T]> {
    let len = usize::try_from(n).map_err(|_| error!(Argument, "n_{name} is {n}, which is negative"))?;
    unsafe { input(start, len, name) }
}

/// An input array that the caller may leave out.
pub(super) unsafe fn optional<'a, T>(start: *const T, len: usize, name: &str) -> Result<Option<&'a [T]>> {
    (!start.is_null()).then(|| unsafe { input(start, len, name) }).transpose()
}

/// An input array of indices as they are. Negative ones become too large, and are refused as such.
pub(super) unsafe fn raw_indices<'a>(start: *const i32, len: usize, name: &str) -> Result<&'a [u32]> {
    unsafe { input(start.cast(), len, name) }
}

/// A copy of an array of indices, counted from zero.
pub(super) unsafe fn indices<I: From<u32>>(start: *const i32, n: i64, base: u32, name: &str) -> Result<Vec<I>> {
    let raw = unsafe { counted(start.cast::<u32>(), n, name) }?;
    memory::collect(raw.iter().map(|index| index.wrapping_sub(base).into()))
}

/// An output array. An empty one may be NULL.
pub(super) unsafe fn output<'a, T>(start: *mut T, len: usize, name: &str) -> Result<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check(start, len, name)?;
    Ok(unsafe { std::slice::from_raw_parts_mut(start, len) })
}

/// Writes all items to an output array.
pub(super) unsafe fn put_all<T>(start: *mut T, items: impl ExactSizeIterator<Item = T>, name: &str) -> Result<()> {
    unsafe { output(start, items.len(), name) }?.iter_mut().zip(items).for_each(|(slot, item)| *slot = item);
    Ok(())
}

/// As [`put_all`], unless the caller left the array out.
pub(super) unsafe fn put_wanted<T>(start: *mut T, items: impl ExactSizeIterator<Item = T>, name: &str) -> Result<()> {
    if start.is_null() { Ok(()) } else { unsafe { put_all(start, items, name) } }
}

pub(super) unsafe fn put<T>(place: *mut T, value: T, name: &str) -> Result<()> {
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
    Ok(&unsafe { input(handle, 1, name) }?[0])
}

/// Makes a handle. After a failure `place` holds NULL.
pub(super) unsafe fn create<T>(place: *mut *mut T, name: &str, make: impl FnOnce() -> Result<T>) -> Result<()> {
    unsafe { put(place, ptr::null_mut(), name) }?;
    let boxed = memory::collect([make()?])?.into_boxed_slice();
    unsafe { put(place, Box::into_raw(boxed).cast(), name) }
}

/// Frees a handle from [`create`].
pub(super) unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}

pub(super) unsafe fn text<'a>(start: *const c_char, name: &str) -> Result<&'a CStr> {
    check(start, 1, name)?;
    Ok(unsafe { CStr::from_ptr(start) })
}

/// The `n + 1` offsets of `n` rows, counted from zero. They start at the index base, and never decrease.
pub(super) unsafe fn offsets(start: *const i64, n: usize, names: &Names, name: &str) -> Result<Vec<usize>> {
    if n == 0 {
        return memory::zeros(1);
    }
    let (given, base) = (unsafe { input(start, n + 1, name) }?, i64::from(names.base));
    if given[0] != base {
        let hint = if given[0] == 1 - base { "; check index_base" } else { "" };
        fail!(Argument, "{name} must start at the index base {base}, not at {}{hint}", given[0]);
    }
    if let Some(i) = given.windows(2).position(|pair| pair[1] < pair[0]) {
        fail!(Argument, "{name} decrease from {} to {} at entry {}", given[i], given[i + 1], names.nth(i + 1));
    }
    memory::collect(given.iter().map(|offset| (offset - base) as usize))
}

/// An options struct. It starts with `struct_size` and other 32-bit fields, and is valid when all zero.
pub(super) trait Options {
    /// The offset from which all fields are pointers or have 64 bits.
    const FIRST_WIDE: usize;
}

macro_rules! first_wide_fields {
    ($($type:ty: $field:ident,)*) => {
        $(impl Options for $type {
            const FIRST_WIDE: usize = std::mem::offset_of!(Self, $field);
        })*
    };
}

first_wide_fields! {
    super::mesh::hss_mesh_options: cell_types,
    super::tree::hss_tree_options: n_regions,
    super::surface::hss_solve_options: weights,
    super::basis::hss_basis_options: weights,
    super::potential::hss_potential_options: tolerance,
    super::potential::hss_repair_options: n_cells,
}

/// A copy of an options struct of any age, with zeros for the fields that the caller's does not hold whole.
pub(super) unsafe fn options<T: Options>(given: *const T) -> Result<T> {
    let mut copy = std::mem::MaybeUninit::<T>::zeroed();
    if !given.is_null() {
        let size = unsafe { given.cast::<i32>().read_unaligned() };
        if size < 4 || size % 4 != 0 {
            fail!(Argument, "the options' struct_size is {size}; set it to the size of the struct");
        }
        let bytes = unsafe { input(given.cast::<u8>(), size as usize, "options") }?;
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
