//! Hash maps that iterate in the same order on every run, and whose growth can fail.

use super::error::Result;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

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
