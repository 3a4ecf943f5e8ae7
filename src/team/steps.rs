//! The ranks as a team: what they say to each other, and how they fail together.
//!
//! Every step that communicates begins with a vote on whether some rank has failed. A rank that fails just returns its
//! error, and casts its vote on leaving the call. That meets the others' next vote, wherever they are, and all return
//! the same error. So nobody waits for a rank that has left, provided that no error of a step is ever swallowed.

use crate::algebra::sparse;
use crate::runtime::error::{Error, ErrorKind, Reason, Result, error};
use crate::runtime::memory::{self, Mixer};
use crate::runtime::options::Collective;
use crate::runtime::panics;
use std::cell::Cell;
use std::fmt::Write;
use std::hash::{Hash, Hasher};

/// How [`Communicator::reduce`] combines the ranks' numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// The largest.
    Max,
    /// The sum.
    Sum,
}

/// Where the bytes for each rank, or from each, lie in a buffer.
#[derive(Clone, Copy, Debug)]
pub struct Parcels<'a> {
    /// How many there are.
    pub lengths: &'a [i32],
    /// Where they start.
    pub starts: &'a [i32],
}

/// The three collective operations that hss needs. Each returns false if it failed, and runs on the caller's thread.
pub trait Communicator: Send + Sync {
    /// This rank, counted from zero.
    fn rank(&self) -> usize;
    /// The number of ranks.
    fn size(&self) -> usize;
    /// `MPI_Allreduce`, in place.
    fn reduce(&self, how: Reduction, values: &mut [i64]) -> bool;
    /// `MPI_Alltoall`, of one number for each rank.
    fn announce(&self, sent: &[i32], received: &mut [i32]) -> bool;
    /// `MPI_Alltoallv`, of bytes.
    fn exchange(&self, sent: &[u8], to: Parcels, received: &mut [u8], from: Parcels) -> bool;
}

/// What the other ranks know of a failure in this thread's collective call. It is `Private` until a vote has `Told`
/// them.
#[derive(Clone, Copy, PartialEq)]
enum News {
    NoCall,
    Private,
    /// The error is not told yet, and is about the mesh as a whole, so its message names no rank.
    Common,
    Told,
}

thread_local!(static NEWS: Cell<News> = const { Cell::new(News::NoCall) });

/// A vote carries a code for the next step, to detect ranks that make different calls. `LEAVE` is the end of a call,
/// `EXCHANGE` is an exchange of letters, and the code of a reduction is its length.
const LEAVE: i64 = -1;
pub(super) const EXCHANGE: i64 = -2;

/// Marks an error as not caused by one rank, so that its message gets no rank's number in front.
pub(crate) fn common(error: Error) -> Error {
    if NEWS.get() == News::Private && !error.ends_the_call() {
        NEWS.set(News::Common);
    }
    error
}

/// The ranks that make a call together. On several, each step is collective and gives all the same bits.
#[derive(Clone, Copy)]
pub(crate) struct Team<'a>(Option<&'a dyn Communicator>);

impl<'a> Team<'a> {
    /// A single process.
    pub(crate) const ALONE: Self = Self(None);

    pub fn new(communicator: &'a dyn Communicator) -> Self {
        Self(Some(communicator))
    }

    /// The communicator, if there are other ranks.
    pub(super) fn others(self) -> Option<&'a dyn Communicator> {
        self.0.filter(|communicator| communicator.size() > 1)
    }

    /// True if the caller gave a communicator, even one of a single rank.
    pub fn has_communicator(self) -> bool {
        self.0.is_some()
    }

    pub fn is_alone(self) -> bool {
        self.others().is_none()
    }

    pub fn rank(self) -> u32 {
        self.0.map_or(0, |communicator| communicator.rank() as u32)
    }

    pub fn size(self) -> u32 {
        self.0.map_or(1, |communicator| communicator.size() as u32)
    }

    /// Runs a collective call. If it fails on one rank, it fails on all with the error of the lowest such. It may nest.
    pub fn together<T>(self, body: impl FnOnce() -> Result<T>) -> Result<T> {
        if !self.has_communicator() {
            return body();
        }
        let is_outermost = NEWS.replace(News::Private) == News::NoCall;
        let result = match panics::catch(body) {
            Ok(value) => self.vote(LEAVE, None).map(|()| value),
            Err(error) if NEWS.get() == News::Told => Err(error),
            Err(error) => self.vote(LEAVE, Some(&error)).and(Err(error)),
        };
        if is_outermost {
            NEWS.set(News::NoCall);
        }
        result
    }

    /// Fails on every rank if one has failed, or if they are about to take different steps.
    pub(super) fn vote(self, step: i64, own: Option<&Error>) -> Result<()> {
        let mut votes = [own.map_or(0, |_| (self.size() - self.rank()).into()), step, -step];
        self.reduce_unasked(Reduction::Max, &mut votes)?;
        let error = match votes {
            [0, most, least] if most == -least => return Ok(()),
            [0, ..] => Error::fixed(ErrorKind::Argument, "the ranks do not make the same call"),
            [first, ..] => self.tell(self.size() - first as u32, own)?,
        };
        NEWS.set(News::Told);
        Err(error)
    }

    /// Broadcasts the error of rank `speaker`. Memory may have run out, so it travels in a buffer on the stack.
    fn tell(self, speaker: u32, own: Option<&Error>) -> Result<Error> {
        let mut words = [i64::MIN; 4 + 250];
        if let Some(error) = own.filter(|_| speaker == self.rank()) {
            let text = &error.message().as_bytes()[..error.message().len().min(8 * 250)];
            let kind = ErrorKind::ALL.iter().position(|&kind| kind == error.kind()).unwrap_or_default();
            let reason = Reason::ALL.iter().take_while(|&&reason| Some(reason) != error.reason()).count();
            words[..4]
                .copy_from_slice(&[kind, reason, (NEWS.get() == News::Common).into(), text.len()].map(|x| x as i64));
            for (word, bytes) in words[4..].iter_mut().zip(text.chunks(8)) {
                *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | i64::from(byte));
            }
        }
        self.reduce_unasked(Reduction::Max, &mut words)?;
        let [kind, reason, is_common, length] = std::array::from_fn(|k| words[k] as usize);
        let bytes: [u8; 8 * 250] = std::array::from_fn(|i| (words[4 + i / 8] >> (8 * (i % 8))) as u8);
        let text = bytes[..length].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let mut message = String::new();
        if message.try_reserve_exact(text.len() + 20).is_err() {
            return Ok(Error::fixed(
                ErrorKind::ALL[kind],
                "a rank failed, and memory does not suffice for its message",
            ));
        }
        _ = if is_common == 1 { write!(message, "{text}") } else { write!(message, "rank {speaker}: {text}") };
        Ok(Error::told(ErrorKind::ALL[kind], Reason::ALL.get(reason).copied(), message))
    }

    /// A reduction without a vote before it.
    fn reduce_unasked(self, how: Reduction, values: &mut [i64]) -> Result<()> {
        self.check(values.is_empty() || self.0.is_none_or(|communicator| communicator.reduce(how, values)))
    }

    /// Turns a failure of the communicator into an error. That counts as told, so that no further vote uses the
    /// communicator.
    pub(super) fn check(self, succeeded: bool) -> Result<()> {
        if !succeeded {
            NEWS.set(News::Told);
            return Err(Error::fixed(ErrorKind::Io, "the communicator reported a failure"));
        }
        Ok(())
    }

    pub fn reduce(self, how: Reduction, values: &mut [i64]) -> Result<()> {
        if self.is_alone() {
            return Ok(());
        }
        self.vote(values.len() as i64, None)?;
        self.reduce_unasked(how, values)
    }

    pub fn max<const N: usize>(self, mut values: [i64; N]) -> Result<[i64; N]> {
        self.reduce(Reduction::Max, &mut values).map(|()| values)
    }

    pub fn sum<const N: usize>(self, mut values: [i64; N]) -> Result<[i64; N]> {
        self.reduce(Reduction::Sum, &mut values).map(|()| values)
    }

    pub fn any(self, flag: bool) -> Result<bool> {
        Ok(self.max([flag.into()])? == [1])
    }

    /// Fails unless all ranks give the same value.
    pub fn same(self, what: &'static str, value: impl Hash) -> Result<()> {
        let mut mixer = Mixer::default();
        (what, value).hash(&mut mixer);
        self.compare(std::iter::once((what, mixer.finish())))
    }

    /// Fails unless all ranks give the same options, apart from their own lists.
    pub fn agree(self, options: &impl Collective) -> Result<()> {
        if self.is_alone() { Ok(()) } else { self.compare(options.fingerprints()) }
    }

    fn compare(self, mut hashes: impl Iterator<Item = (&'static str, u64)> + Clone) -> Result<()> {
        let mut extremes = memory::collect(hashes.clone().map(|hash| [1, -1].map(|sign| sign * (hash.1 >> 1) as i64)))?;
        self.reduce(Reduction::Max, extremes.as_flattened_mut())?;
        match extremes.iter().position(|&[most, least]| most != -least).and_then(|k| hashes.nth(k)) {
            Some((what, _)) => Err(common(error!(Argument, "all ranks must make the same call, with the same {what}"))),
            None => Ok(()),
        }
    }

    /// Chooses which rank reports a failure. The ranks with the largest `size` get `Ok`, and must then return an error.
    /// The others wait in a vote, which gives them that error.
    pub fn leave_to_largest(self, size: f64) -> Result<()> {
        if size < self.largest(size)? { self.vote(EXCHANGE, None) } else { Ok(()) }
    }

    /// Replaces each offer, which is a score and some numbers, by the one with the highest score on any rank. Returns
    /// for each whether that is this rank's.
    pub fn take_best<const N: usize>(self, offers: &mut [(f64, [f64; N])]) -> Result<Vec<bool>> {
        let mut best = memory::collect(offers.iter().map(|offer| offer.0))?;
        self.max_reals(&mut best)?;
        let claim = |(offer, &best): (&(f64, _), &f64)| if offer.0 == best { self.rank().into() } else { -1 };
        let mut winners = memory::collect(offers.iter().zip(&best).map(claim))?;
        self.reduce(Reduction::Max, &mut winners)?;
        let is_own = memory::collect(winners.iter().map(|&rank| rank == self.rank().into()))?;
        let own = |(offer, &is_own): (&(f64, [f64; N]), &bool)| if is_own { offer.1 } else { [f64::NEG_INFINITY; N] };
        let mut numbers = memory::collect(offers.iter().zip(&is_own).map(own))?;
        self.max_reals(numbers.as_flattened_mut())?;
        offers.iter_mut().zip(best.into_iter().zip(numbers)).for_each(|(offer, best)| *offer = best);
        Ok(is_own)
    }

    pub fn largest(self, value: f64) -> Result<f64> {
        let mut values = [value];
        self.max_reals(&mut values).map(|()| values[0])
    }

    pub fn sums<const N: usize>(self, mut values: [f64; N]) -> Result<[f64; N]> {
        self.sum_reals(&mut values).map(|()| values)
    }

    /// The largest of the ranks' real numbers, for each.
    pub fn max_reals(self, values: &mut [f64]) -> Result<()> {
        if self.is_alone() {
            return Ok(());
        }
        let ordered = |bits: i64| bits ^ (bits >> 63 & i64::MAX);
        let mut words = memory::collect(values.iter().map(|x| ordered(x.to_bits() as i64)))?;
        self.reduce(Reduction::Max, &mut words)?;
        values.iter_mut().zip(words).for_each(|(x, word)| *x = f64::from_bits(ordered(word) as u64));
        Ok(())
    }

    /// Sums in fixed point, so that every rank gets the same bits and takes the same branches.
    pub fn sum_reals(self, values: &mut [f64]) -> Result<()> {
        if values.is_empty() || self.is_alone() {
            return Ok(());
        }
        let mut largest = memory::collect(values.iter().map(|x| x.abs()))?;
        self.max_reals(&mut largest)?;
        let scale = (1u64 << (60 - self.size().ilog2())) as f64;
        let whole = |(x, &largest): (&f64, &f64)| (x / sparse::power_of_two(largest) * scale).round() as i64;
        let mut words = memory::collect(values.iter().zip(&largest).map(whole))?;
        self.reduce(Reduction::Sum, &mut words)?;
        for ((x, word), largest) in values.iter_mut().zip(words).zip(largest) {
            *x = if largest.is_finite() { word as f64 / scale * sparse::power_of_two(largest) } else { f64::NAN };
        }
        Ok(())
    }

    /// As `memory::cached`, but `make` fails on all ranks if it fails on one. So either all ranks fill the cache or
    /// none does.
    pub fn cached<T>(self, cache: &std::sync::OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        memory::cached(cache, || if self.is_alone() { make() } else { self.together(make) })
    }
}
