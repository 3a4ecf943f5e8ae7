//! Replay of several right-hand sides at once, one in each SIMD lane.
//!
//! A visit to a position costs the same for one lane as for all, so this pays where the surfaces overlap. It handles
//! only the right-hand sides that need no symbols. A lane that overflows or leaves something over is marked, for the
//! sparse replay to redo, so both give the same terms in the same order.

use super::Plan;
use crate::algebra::sparse::Sparse;
use crate::runtime::error::Result;
use crate::runtime::memory;

pub(crate) const LANES: usize = 16;

/// The instructions that the lanes run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LaneSet {
    /// Whatever the compiler makes of plain arrays.
    Portable,
    /// Two registers of 256 bits.
    Avx2,
    /// One register of 512 bits.
    Avx512,
}

impl LaneSet {
    /// Those that this processor has, the widest last.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Portable, Self::Avx2, Self::Avx512].into_iter().filter(|set| match set {
            Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => is_x86_feature_detected!("avx2"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => is_x86_feature_detected!("avx512f"),
            #[cfg(not(target_arch = "x86_64"))]
            _ => false,
        })
    }
}

type Vector = [i32; LANES];

pub(crate) struct Lanes {
    /// For each position, one more than its place in `values`, or zero. Few positions are live at a time, so
    /// the values stay in the cache and take no memory in the size of the mesh.
    slots: Vec<u32>,
    values: Vec<Vector>,
    free: Vec<u32>,
    touched: Vec<u64>,
    /// Negative in the lanes to redo.
    spoilt: Vector,
    pub solutions: [Sparse; LANES],
}

impl Lanes {
    pub fn new(plan: &Plan) -> Result<Self> {
        let slots = memory::zeros(plan.positions())?;
        let touched = memory::zeros(plan.positions().div_ceil(64))?;
        Ok(Self {
            slots,
            values: Vec::new(),
            free: Vec::new(),
            touched,
            spoilt: [0; LANES],
            solutions: Default::default(),
        })
    }

    /// Adds to the right-hand side of a row in one lane.
    pub fn add(&mut self, plan: &Plan, lane: usize, row: u32, value: i64) -> Result<()> {
        let mut vector = [0; LANES];
        match i32::try_from(value) {
            Ok(value) => vector[lane] = value,
            Err(_) => self.spoil(lane),
        }
        self.add_at(plan.position[row as usize] as usize, &vector, false)
    }

    pub fn spoil(&mut self, lane: usize) {
        self.spoilt[lane] = -1;
    }

    /// Fills `solutions`, and returns for each lane whether its solution stands. After a failure the workspace
    /// must be dropped.
    #[allow(unsafe_code)]
    pub fn run(&mut self, plan: &Plan, set: LaneSet) -> Result<[bool; LANES]> {
        self.solutions.iter_mut().for_each(Vec::clear);
        match LaneSet::available().find(|&available| available == set) {
            // SAFETY: the processor has the feature.
            #[cfg(target_arch = "x86_64")]
            Some(LaneSet::Avx2) => unsafe { self.sweep_avx2(plan) },
            // SAFETY: the processor has the feature.
            #[cfg(target_arch = "x86_64")]
            Some(LaneSet::Avx512) => unsafe { self.sweep_avx512(plan) },
            _ => self.sweep(plan, |x| (0..LANES).fold(0, |mask, lane| mask | u32::from(x[lane] != 0) << lane)),
        }?;
        Ok(std::mem::take(&mut self.spoilt).map(|mark| mark >= 0))
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn sweep_avx2(&mut self, plan: &Plan) -> Result<()> {
        use std::arch::x86_64::*;
        let zeros = |x: &[i32]| {
            let half = _mm256_setr_epi32(x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]);
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(half, _mm256_setzero_si256()))) as u32
        };
        self.sweep(plan, |x| (zeros(&x[..8]) | zeros(&x[8..]) << 8) ^ 0xFFFF)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f")]
    #[allow(unsafe_code)]
    fn sweep_avx512(&mut self, plan: &Plan) -> Result<()> {
        use std::arch::x86_64::*;
        self.sweep(plan, |x| {
            // SAFETY: the array has the 64 bytes that are read.
            let all = unsafe { _mm512_loadu_epi32(x.as_ptr()) };
            _mm512_test_epi32_mask(all, all).into()
        })
    }

    /// `live` gives a bit for each lane that is not zero.
    #[inline(always)]
    fn sweep(&mut self, plan: &Plan, live: impl Fn(&Vector) -> u32) -> Result<()> {
        for word in 0..self.touched.len() {
            while let bits @ 1.. = self.touched[word] {
                self.touched[word] = bits & (bits - 1);
                let position = word << 6 | bits.trailing_zeros() as usize;
                let slot = std::mem::take(&mut self.slots[position]);
                let x = std::mem::take(&mut self.values[slot as usize - 1]);
                self.free.push(slot);
                let mut lanes = live(&x);
                if lanes == 0 || position == plan.positions() - 1 {
                    continue;
                }
                if position >= plan.n_steps {
                    (0..LANES).for_each(|lane| self.spoilt[lane] |= -i32::from(x[lane] != 0));
                    continue;
                }
                let step = plan.steps.row(position as u32);
                // `i32::MIN` cannot be negated, so a lane that holds it must be redone. It is the only value whose
                // `wrapping_abs` is negative.
                (0..LANES).for_each(|lane| self.spoilt[lane] |= x[lane].wrapping_abs());
                for other in &step[1..] {
                    plan.prefetch(other.index());
                    self.add_at(other.index(), &x, other.negative())?;
                }
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize % LANES;
                    lanes &= lanes - 1;
                    memory::Grow::try_push(
                        &mut self.solutions[lane],
                        (step[0].id(), step[0].sign() * i64::from(x[lane])),
                    )?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn add_at(&mut self, position: usize, x: &Vector, negative: bool) -> Result<()> {
        if self.slots[position] == 0 {
            if self.free.is_empty() {
                self.grow()?;
            }
            self.slots[position] = self.free.pop().unwrap_or_default();
            self.touched[position >> 6] |= 1 << (position & 63);
        }
        let sums = &mut self.values[self.slots[position] as usize - 1];
        let flip = -i32::from(negative);
        let old = *sums;
        let mut spoilt = self.spoilt;
        for lane in 0..LANES {
            let term = (x[lane] ^ flip).wrapping_sub(flip);
            sums[lane] = old[lane].wrapping_add(term);
            // A sum has overflowed if its sign is that of neither term.
            spoilt[lane] |= (sums[lane] ^ old[lane]) & (sums[lane] ^ term);
        }
        self.spoilt = spoilt;
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<()> {
        let old = self.values.len();
        let new = 2 * self.values.len() + 256;
        self.values.try_reserve(new - old)?;
        self.free.try_reserve(new)?;
        self.values.resize(new, [0; LANES]);
        self.free.extend((old as u32 + 1..=new as u32).rev());
        Ok(())
    }
}
