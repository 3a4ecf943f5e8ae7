//! Searches a short list many items at a time, which costs less than the mispredicted branch that ends a plain loop.

use std::ops::Range;

/// The first place in `range` whose item has the `wanted` key. It reads `W` items at once, even beyond the range.
/// `W` is a multiple of 16, and at most 64.
#[inline(always)]
pub(super) fn position<const W: usize, T: Copy>(
    items: &[T],
    mut range: Range<usize>,
    key: impl Fn(T) -> u32,
    wanted: u32,
) -> Option<usize> {
    while let Some(window) = items[range.start..].first_chunk::<W>().filter(|_| !range.is_empty()) {
        let parts = window.as_chunks::<16>().0;
        let mut hits = 0;
        for (k, part) in parts.iter().enumerate() {
            hits |= equal(|i| key(part[i]), wanted) << (16 * k);
        }
        if hits != 0 {
            return Some(range.start + hits.trailing_zeros() as usize).filter(|&at| at < range.end);
        }
        range.start += W;
    }
    range.find(|&at| key(items[at]) == wanted)
}

/// A bit for each of 16 keys that equals `wanted`.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(unsafe_code)]
fn equal(key: impl Fn(usize) -> u32, wanted: u32) -> u64 {
    use std::arch::x86_64::{
        _mm_cmpeq_epi32, _mm_movemask_epi8, _mm_packs_epi16, _mm_packs_epi32, _mm_set1_epi32, _mm_setr_epi32,
    };
    let key = |i| key(i) as i32;
    // SAFETY: every x86-64 processor has SSE2.
    unsafe {
        let four = |i| {
            _mm_cmpeq_epi32(_mm_setr_epi32(key(i), key(i + 1), key(i + 2), key(i + 3)), _mm_set1_epi32(wanted as i32))
        };
        _mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(four(0), four(4)), _mm_packs_epi32(four(8), four(12)))) as u64
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn equal(key: impl Fn(usize) -> u32, wanted: u32) -> u64 {
    (0..16).fold(0, |bits, i| bits | u64::from(key(i) == wanted) << i)
}
