//! Hints to the system and the processor that make memory faster. They change no result.

/// Asks Linux for huge pages for a large vector. Page faults and TLB misses take a large share of set-up with small
/// pages.
#[allow(unsafe_code, clippy::ptr_arg)]
pub(super) fn prefer_huge_pages<T>(items: &mut Vec<T>) {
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
