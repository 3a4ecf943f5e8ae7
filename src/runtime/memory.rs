//! Allocation that can fail. Whatever grows with the input is allocated through here or by `try_reserve`,
//! because the standard collections abort the host when memory runs out.

pub(crate) use super::hints::prefetch;
pub(crate) use super::map::{Map, Mixer, entry, mix};

use super::error::{Error, Result};
use super::hints::prefer_huge_pages;
use std::alloc::{Layout, alloc_zeroed};
use std::sync::OnceLock;

/// An empty vector with room for `n` items.
pub(crate) fn with_capacity<T>(n: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(n)?;
    prefer_huge_pages(&mut items);
    Ok(items)
}

/// `n` copies of a value, which must not own memory itself.
pub(crate) fn filled<T: Clone>(n: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(n)?;
    items.resize(n, value);
    Ok(items)
}

pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = with_capacity(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

pub(crate) fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let items = items.into_iter();
    let mut all = with_capacity(items.size_hint().0)?;
    all.try_extend(items)?;
    Ok(all)
}

/// Collects results, and stops at the first failure.
pub(crate) fn try_collect<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let items = items.into_iter();
    let mut all = with_capacity(items.size_hint().0)?;
    for item in items {
        all.try_push(item?)?;
    }
    Ok(all)
}

/// Growth that reports a failed allocation.
pub(crate) trait Grow<T> {
    fn try_push(&mut self, item: T) -> Result<()>;
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()>;
}

impl<T> Grow<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, item: T) -> Result<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        let mut items = items.into_iter();
        let (least, most) = items.size_hint();
        self.try_reserve(least)?;
        if most == Some(least) {
            self.extend(items);
            return Ok(());
        }
        items.try_for_each(|item| self.try_push(item))
    }
}

/// Types for which zero bytes are a value.
///
/// # Safety
/// Every byte being zero must make a valid value.
#[allow(unsafe_code)]
pub(crate) unsafe trait Zeroed: Copy {}

macro_rules! zeroed_types {
    ($($t:ty),*) => { $(#[allow(unsafe_code)] /* SAFETY: plain numbers. */ unsafe impl Zeroed for $t {})* };
}
zeroed_types!(bool, u8, i8, u32, i32, u64, i64, usize, f64);

// SAFETY: an array has no bytes but its items'.
#[allow(unsafe_code)]
unsafe impl<T: Zeroed, const N: usize> Zeroed for [T; N] {}

/// `n` zeros. Large arrays come untouched from the system, so the thread that fills a page pays for it.
#[allow(unsafe_code)]
pub(crate) fn zeros<T: Zeroed>(n: usize) -> Result<Vec<T>> {
    let layout = Layout::array::<T>(n).map_err(|_| Error::MEMORY)?;
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // SAFETY: the size is not zero.
    let start = unsafe { alloc_zeroed(layout) };
    if start.is_null() {
        return Err(Error::MEMORY);
    }
    // SAFETY: the global allocator gave the layout of `n` items, and zero bytes are valid items.
    let mut items = unsafe { Vec::from_raw_parts(start.cast(), n, n) };
    prefer_huge_pages(&mut items);
    Ok(items)
}

/// The value of a cache, made on first use. A failure leaves the cache empty, and two threads may both make it.
pub(crate) fn cached<T>(cache: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cache.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cache.get_or_init(|| value))
}

/// Takes the first `n` items off a slice, or nothing if it has fewer.
#[inline(always)]
pub(crate) fn front<'a, T>(items: &mut &'a mut [T], n: usize) -> &'a mut [T] {
    items.split_off_mut(..n).unwrap_or_default()
}
