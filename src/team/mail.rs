//! Letters between ranks. Numbers are written in groups of seven bits, so most take a byte or two.

use super::steps::{EXCHANGE, Parcels, Team};
use crate::algebra::sparse::Sparse;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::{self, Grow};

/// A failed allocation is reported once the letter is complete.
#[derive(Default)]
pub(crate) struct Writer {
    bytes: Vec<u8>,
    failed: bool,
}

impl Writer {
    #[inline]
    fn word(&mut self, mut word: u64) {
        if self.bytes.try_reserve(10).is_err() {
            self.failed = true;
            return;
        }
        while word >= 0x80 {
            self.bytes.push(word as u8 | 0x80);
            word >>= 7;
        }
        self.bytes.push(word as u8);
    }

    /// An index, or `NONE`.
    pub fn index(&mut self, index: u32) {
        self.word(index.wrapping_add(1).into());
    }

    pub fn indices(&mut self, indices: impl IntoIterator<Item = u32>) {
        indices.into_iter().for_each(|index| self.index(index));
    }

    pub fn integer(&mut self, x: i64) {
        self.word((x << 1 ^ x >> 63) as u64);
    }

    pub fn real(&mut self, x: f64) {
        self.word(x.to_bits().swap_bytes());
    }

    /// A term of one of several chains.
    pub fn term(&mut self, chain: u32, index: u32, value: i64) {
        self.indices([chain, index]);
        self.integer(value);
    }
}

/// Past its end, a letter reads as zeros and `NONE`.
#[derive(Clone)]
pub(crate) struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    #[inline]
    fn word(&mut self) -> u64 {
        let mut word = 0;
        let mut shift = 0;
        while let Some(&byte) = self.0.split_off_first() {
            word |= u64::from(byte & 0x7F) << shift;
            shift += 7;
            if byte < 0x80 {
                break;
            }
        }
        word
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn index(&mut self) -> u32 {
        (self.word() as u32).wrapping_sub(1)
    }

    pub fn indices<const N: usize>(&mut self) -> [u32; N] {
        std::array::from_fn(|_| self.index())
    }

    pub fn integer(&mut self) -> i64 {
        let word = self.word();
        (word >> 1) as i64 ^ -((word & 1) as i64)
    }

    pub fn real(&mut self) -> f64 {
        f64::from_bits(self.word().swap_bytes())
    }
}

/// What a rank has received.
pub(crate) struct Mail {
    bytes: Vec<u8>,
    /// One for each rank, and the end.
    starts: Vec<i32>,
}

impl Mail {
    pub fn from(&self, rank: u32) -> Reader<'_> {
        Reader(&self.bytes[self.starts[rank as usize] as usize..self.starts[rank as usize + 1] as usize])
    }

    /// The letters that are not empty, with their senders.
    pub fn letters(&self) -> impl Iterator<Item = (u32, Reader<'_>)> {
        (0..self.starts.len() as u32 - 1).map(|rank| (rank, self.from(rank))).filter(|letter| !letter.1.is_empty())
    }

    /// The `n` chains whose terms the letters hold, not tidy. `place` turns a sender's term into this rank's.
    pub fn chains(&self, n: usize, place: impl Fn(u32, u32, i64) -> (u32, i64)) -> Result<Vec<Sparse>> {
        let mut chains = memory::filled(n, Sparse::new())?;
        for (rank, mut letter) in self.letters() {
            while !letter.is_empty() {
                let [chain, index] = letter.indices();
                chains[chain as usize].try_push(place(rank, index, letter.integer()))?;
            }
        }
        Ok(chains)
    }
}

fn too_long() -> Error {
    error!(Overflow, "the messages of one step exceed 2 GB; give the ranks smaller or more compact parts")
}

impl Team<'_> {
    /// Sends a letter to each of some ranks, and receives those of all ranks.
    pub fn send(self, ranks: impl IntoIterator<Item = u32>, mut write: impl FnMut(u32, &mut Writer)) -> Result<Mail> {
        let size = self.size() as usize;
        let mut out = Writer::default();
        let mut places = memory::zeros::<i32>(3 * size)?;
        let (lengths, rest) = places.split_at_mut(size);
        let (starts, arriving) = rest.split_at_mut(size);
        for rank in ranks {
            starts[rank as usize] = out.bytes.len() as i32;
            write(rank, &mut out);
            lengths[rank as usize] = i32::try_from(out.bytes.len()).map_err(|_| too_long())? - starts[rank as usize];
        }
        if out.failed {
            return Err(Error::MEMORY);
        }
        let Some(communicator) = self.others() else {
            return Ok(Mail { starts: memory::copied(&[0, lengths[0]])?, bytes: out.bytes });
        };
        self.vote(EXCHANGE, None)?;
        self.check(communicator.announce(lengths, arriving))?;
        let mut mail = Mail { bytes: Vec::new(), starts: memory::zeros(size + 1)? };
        for (rank, &length) in arriving.iter().enumerate() {
            mail.starts[rank + 1] = mail.starts[rank].checked_add(length).ok_or_else(too_long)?;
        }
        mail.bytes = memory::zeros(mail.starts[size] as usize)?;
        self.vote(EXCHANGE, None)?;
        let from = Parcels { lengths: arriving, starts: &mail.starts[..size] };
        self.check(communicator.exchange(&out.bytes, Parcels { lengths, starts }, &mut mail.bytes, from))?;
        Ok(mail)
    }

    /// Sends each item to the rank that it names. A rank's items keep their order if they were sorted.
    pub fn deal<T: Ord>(self, mut items: Vec<(u32, T)>, write: impl Fn(&T, &mut Writer)) -> Result<Mail> {
        items.sort_unstable();
        let mut groups = items.chunk_by(|a, b| a.0 == b.0);
        self.send(groups.clone().map(|group| group[0].0), |_, out| {
            groups.next().into_iter().flatten().for_each(|item| write(&item.1, out));
        })
    }

    /// Sends the terms `(rank, (chain, index, value))`, for [`Mail::chains`].
    pub fn deal_terms(self, terms: Vec<(u32, (u32, u32, i64))>) -> Result<Mail> {
        self.deal(terms, |&(chain, index, value), out| out.term(chain, index, value))
    }

    /// Rank 0's numbers, on every rank. The others' are not read.
    pub fn proclaim(self, numbers: Vec<i64>) -> Result<Vec<i64>> {
        if self.is_alone() {
            return Ok(numbers);
        }
        let ranks = 0..if self.rank() == 0 { self.size() } else { 0 };
        let mail = self.send(ranks, |_, out| numbers.iter().for_each(|&x| out.integer(x)))?;
        let mut letter = mail.from(0);
        memory::collect(std::iter::from_fn(|| (!letter.is_empty()).then(|| letter.integer())))
    }
}
