//! Batches of chains, in and out.

use super::handles::{Handle, create, create_together, destroy, naming, team_of};
use super::overlap::copying;
use super::pointers::{self, borrow, count, input, output, put, raw_indices};
use super::status::{guard, hss_status};
use crate::algebra::chain::{Chains, Edge, Face, Term};
use crate::mesh::Names;
use crate::runtime::error::Result;

/// A batch of chains in the caller's arrays, stored by rows.
#[repr(C)]
pub struct hss_batch {
    /// The number of chains.
    pub n_chains: i64,
    /// `n_chains + 1` entries: chain i has the terms from `offsets[i]` up to `offsets[i + 1]`.
    pub offsets: *const i64,
    /// The edge or face of each term.
    pub indices: *const i32,
    /// The coefficient of each term.
    pub coefficients: *const i32,
}

impl hss_batch {
    /// Reads a batch that the caller may leave out.
    pub(super) unsafe fn read_optional<I: Copy + From<u32>>(
        batch: *const Self,
        names: &Names,
        name: &str,
    ) -> Result<Option<Chains<I>>> {
        let read = || unsafe { borrow(batch, name)?.read(names).map_err(|error| error.about(name)) };
        (!batch.is_null()).then(read).transpose()
    }

    pub(super) unsafe fn read<I: Copy + From<u32>>(&self, names: &Names) -> Result<Chains<I>> {
        let n = count(self.n_chains, "the number of chains")?;
        let offsets = unsafe { pointers::offsets(self.offsets, n, names, "offsets") }?;
        copying(|| {
            let indices = unsafe { raw_indices(self.indices, offsets[n], "the array of edges or faces") }?;
            let coefficients = unsafe { input(self.coefficients, offsets[n], "coefficients") }?;
            let mut chains = Chains::new();
            for row in offsets.windows(2) {
                let term = |k: usize| Term::new(indices[k].wrapping_sub(names.base).into(), coefficients[k]);
                chains.push_terms((row[0]..row[1]).map(term))?;
            }
            Ok(chains)
        })
    }
}

/// A batch of chains that the library owns.
pub struct hss_chains {
    base: u32,
    stored: Stored,
}

pub(super) enum Stored {
    Edges(Chains<Edge>),
    Faces(Chains<Face>),
    Numbers(Chains<u32>),
}

impl From<Chains<Edge>> for Stored {
    fn from(chains: Chains<Edge>) -> Self {
        Self::Edges(chains)
    }
}

impl From<Chains<Face>> for Stored {
    fn from(chains: Chains<Face>) -> Self {
        Self::Faces(chains)
    }
}

impl From<Chains<u32>> for Stored {
    fn from(chains: Chains<u32>) -> Self {
        Self::Numbers(chains)
    }
}

/// Runs the body of a call on a handle that makes a batch.
pub(super) unsafe fn chains_from<H: Handle, C: Into<Stored>>(
    handle: *const H,
    chains: *mut *mut hss_chains,
    body: impl FnOnce(&H::Inner) -> Result<C>,
) -> hss_status {
    unsafe {
        create(chains, "the place for the result", || {
            let handle = borrow(handle, H::NAME)?;
            Ok(hss_chains { base: handle.names().base, stored: naming(handle.team(), handle.inner(), body)?.into() })
        })
    }
}

/// As [`chains_from`], for a call that is collective if the handle's object is spread over ranks.
pub(super) unsafe fn chains_together<H: Handle, C: Into<Stored>>(
    handle: *const H,
    chains: *mut *mut hss_chains,
    body: impl FnOnce(&H::Inner) -> Result<C>,
) -> hss_status {
    unsafe {
        create_together(team_of(handle), chains, "the place for the result", || {
            let handle = borrow(handle, H::NAME)?;
            Ok(hss_chains { base: handle.names().base, stored: body(handle.inner())?.into() })
        })
    }
}

/// Evaluates `$body` with `$chains` bound to the batch, whatever its type of index.
macro_rules! with_chains {
    ($handle:expr, $chains:ident => $body:expr) => {
        match &$handle.stored {
            Stored::Edges($chains) => $body,
            Stored::Faces($chains) => $body,
            Stored::Numbers($chains) => $body,
        }
    };
}

/// Gives the number of chains, and of terms in all of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_chains_size(
    chains: *const hss_chains,
    n_chains: *mut i64,
    n_terms: *mut i64,
) -> hss_status {
    guard(|| unsafe {
        let (n, terms) = with_chains!(borrow(chains, "chains")?, all => (all.len(), all.term_count()));
        put(n_chains, n as i64, "n_chains")?;
        put(n_terms, terms as i64, "n_terms")
    })
}

/// Copies a batch out. `offsets` has `n_chains + 1` entries, `indices` and `coefficients` have `n_terms`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_chains_copy(
    chains: *const hss_chains,
    offsets: *mut i64,
    indices: *mut i32,
    coefficients: *mut i32,
) -> hss_status {
    guard(|| unsafe {
        let handle = borrow(chains, "chains")?;
        with_chains!(handle, all => copy(all, handle.base, offsets, indices, coefficients))
    })
}

unsafe fn copy<I: Copy + Into<u32>>(
    chains: &Chains<I>,
    base: u32,
    offsets: *mut i64,
    indices: *mut i32,
    coefficients: *mut i32,
) -> Result<()> {
    let offsets = unsafe { output(offsets, chains.len() + 1, "offsets") }?;
    let indices = unsafe { output(indices, chains.term_count(), "indices") }?;
    let coefficients = unsafe { output(coefficients, indices.len(), "coefficients") }?;
    let mut used = 0;
    offsets[0].write(base.into());
    for (chain, end) in chains.iter().zip(&mut offsets[1..]) {
        for ((term, index), coefficient) in chain.iter().zip(&mut indices[used..]).zip(&mut coefficients[used..]) {
            index.write((term.index.into() + base) as i32);
            coefficient.write(term.coefficient);
        }
        used += chain.len();
        end.write(used as i64 + i64::from(base));
    }
    Ok(())
}

/// Frees a batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_chains_destroy(chains: *mut hss_chains) {
    unsafe { destroy(chains) }
}
