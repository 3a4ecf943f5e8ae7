//! Allocation that can fail. Whatever grows with the input is allocated through here or by `try_reserve`,
//! because the standard collections abort the host when memory runs out.

use crate::runtime::error::{Error, Result};
use std::alloc::{Layout, alloc_zeroed};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};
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

/// Page faults and TLB misses take a large share of set-up with small pages.
#[allow(unsafe_code, clippy::ptr_arg)]
fn prefer_huge_pages<T>(items: &mut Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let start = items.as_mut_ptr().cast::<u8>();
        let skip = start.align_offset(HUGE);
        let bytes = (items.capacity() * size_of::<T>()).saturating_sub(skip) / HUGE * HUGE;
        if bytes > 0 {
            // SAFETY: the range lies in the allocation, and the advice changes no contents.
            unsafe { libc::madvise(start.add(skip).cast(), bytes, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = items;
}

/// Asks for `items[i]` to be brought into the cache. Any `i` is allowed.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn prefetch<T>(items: &[T], i: usize) {
    // SAFETY: a prefetch reads nothing and cannot fault.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch(items.as_ptr().wrapping_add(i).cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, i);
}

/// The value of a cache, made on first use. A failure leaves the cache empty, and two threads may both make it.
pub(crate) fn cached<T>(cache: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cache.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cache.get_or_init(|| value))
}

/// A hash map on integer keys whose order is the same on every run.
pub(crate) type Map<K, V> = HashMap<K, V, BuildHasherDefault<Mixer>>;

/// The entry for a key, made from `fresh` if there is none.
#[inline]
pub(crate) fn entry<K: Hash + Eq, V>(map: &mut Map<K, V>, key: K, fresh: V) -> Result<&mut V> {
    map.try_reserve(1)?;
    Ok(map.entry(key).or_insert(fresh))
}

/// Scatters the bits of a number.
#[inline]
pub(crate) fn mix(x: u64) -> u64 {
    let wide = u128::from(x ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    (wide >> 64) as u64 ^ wide as u64
}

#[derive(Default)]
pub(crate) struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.write_u64(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn write_u32(&mut self, x: u32) {
        self.write_u64(x.into());
    }

    fn write_u64(&mut self, x: u64) {
        self.0 = mix(self.0 ^ x);
    }
}
