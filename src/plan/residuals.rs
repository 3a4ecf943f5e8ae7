//! The residuals of a replay, by position.
//!
//! Few positions are live at a time, so their values sit in a small hash table that stays in the cache. An array by
//! position would cost a cache miss for nearly every step.

use crate::chain::NONE;
use crate::error::Result;
use crate::memory;
use std::hint::select_unpredictable;

/// Slots for each live position, at least. Then most searches end at their first slot.
const SLACK: usize = 4;
const FEWEST_SLOTS: usize = 1 << 12;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Slot {
    position: u32,
    value: i64,
}

const VACANT: Slot = Slot { position: NONE, value: 0 };

pub(super) struct Residuals {
    /// Open addressing. `touched` tells whether a position is there, so a search passes over vacant slots and
    /// removing needs no care.
    slots: Vec<Slot>,
    live: usize,
    /// A bit for each live position, a bit for each word of those that may have one, and so once more.
    touched: [Vec<u64>; 3],
}

impl Residuals {
    pub fn new(n: usize) -> Result<Self> {
        let touched = [memory::zeros((n >> 6) + 1)?, memory::zeros((n >> 12) + 1)?, memory::zeros((n >> 18) + 1)?];
        Ok(Self { slots: memory::filled(FEWEST_SLOTS, VACANT)?, live: 0, touched })
    }

    /// Makes room for `more` positions.
    #[inline(always)]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        if SLACK * (self.live + more) > self.slots.len() { self.grow(more) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<()> {
        let slots = memory::filled((SLACK * (self.live + more)).next_power_of_two(), VACANT)?;
        for slot in std::mem::replace(&mut self.slots, slots).into_iter().filter(|slot| slot.position != NONE) {
            *self.find(slot.position, NONE) = slot;
        }
        Ok(())
    }

    /// The first slot that holds `held`, from the one where `position` belongs.
    #[inline(always)]
    fn find(&mut self, position: u32, held: u32) -> &mut Slot {
        let mask = self.slots.len() - 1;
        let mut at = (u64::from(position).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize & mask;
        while self.slots[at].position != held {
            at = (at + 1) & mask;
        }
        &mut self.slots[at]
    }

    /// There must be room, and the sum must not overflow. A position whose sum is zero is no longer live.
    #[inline(always)]
    pub fn add(&mut self, position: u32, value: i64) {
        let at = position as usize;
        let word = self.touched[0][at >> 6];
        let was_live = word >> (at & 63) & 1 == 1;
        let slot = self.find(position, select_unpredictable(was_live, position, NONE));
        let value = slot.value + value;
        *slot = Slot { position: select_unpredictable(value == 0, NONE, position), value };
        self.live = self.live + usize::from(value != 0) - usize::from(was_live);
        let word = word ^ u64::from(was_live != (value != 0)) << (at & 63);
        self.touched[0][at >> 6] = word;
        let above = &mut self.touched[1][at >> 12];
        *above = *above & !(1 << (at >> 6 & 63)) | u64::from(word != 0) << (at >> 6 & 63);
        self.touched[2][at >> 18] |= 1 << (at >> 12 & 63);
    }

    /// Takes each residual by ascending position. The visitor may add at later positions.
    #[inline(always)]
    pub fn drain(&mut self, mut visitor: impl FnMut(&mut Self, u32, i64) -> Result<()>) -> Result<()> {
        let lowest = |word: usize, bits: u64| word << 6 | bits.trailing_zeros() as usize;
        for top in 0..self.touched[2].len() {
            while self.touched[2][top] != 0 {
                let middle = lowest(top, self.touched[2][top]);
                // One loop for two levels: where a word ends cannot be foreseen.
                while let words @ 1.. = self.touched[1][middle] {
                    let low = lowest(middle, words);
                    let bits = self.touched[0][low];
                    let rest = bits & bits.wrapping_sub(1);
                    self.touched[0][low] = rest;
                    self.touched[1][middle] = words & (words - u64::from(rest == 0));
                    self.live -= 1;
                    let position = lowest(low, bits) as u32;
                    let value = std::mem::replace(self.find(position, position), VACANT).value;
                    visitor(self, position, value)?;
                }
                self.touched[2][top] &= !(1 << (middle & 63));
            }
        }
        Ok(())
    }
}
