//! Refuses a call in which an output shares memory with another output, or with an input that is still in use.
//!
//! [`super::pointers`] claims each array here by its addresses, before it makes a reference to it or writes to it.
//! So no exported function needs a check of its own.

use crate::runtime::error::{Result, fail};
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::ptr;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
}

struct Claim {
    bytes: Range<usize>,
    access: Access,
    name: &'static str,
}

type Claims = RefCell<SmallVec<[Claim; 8]>>;

thread_local! {
    /// The claims of this thread's innermost call, which lie on its stack, or NULL.
    static CLAIMS: Cell<*const Claims> = const { Cell::new(ptr::null()) };
}

/// Runs the body of a call with no memory claimed. A callback's own calls thus start afresh.
pub(super) fn in_call<R>(body: impl FnOnce() -> R) -> R {
    struct Restore(*const Claims);
    impl Drop for Restore {
        fn drop(&mut self) {
            CLAIMS.set(self.0);
        }
    }
    let claims = Claims::default();
    let _outer = Restore(CLAIMS.replace(&raw const claims));
    body()
}

fn with_claims<R>(work: impl FnOnce(&mut SmallVec<[Claim; 8]>) -> R) -> R {
    // SAFETY: `in_call` takes the pointer away before the claims end.
    work(&mut unsafe { CLAIMS.get().as_ref() }.expect("arrays are used inside the guard").borrow_mut())
}

/// Claims `len` items until the call returns.
pub(super) fn claim<T>(start: *const T, len: usize, access: Access, name: &'static str) -> Result<()> {
    let bytes = start.addr()..start.addr().saturating_add(len * size_of::<T>());
    with_claims(|claims| {
        let shared = |other: &&Claim| other.bytes.start < bytes.end && bytes.start < other.bytes.end;
        if let Some(other) = claims.iter().filter(shared).find(|other| [access, other.access].contains(&Access::Write))
        {
            fail!(Argument, "{} and {name} overlap", other.name);
        }
        claims.push(Claim { bytes, access, name });
        Ok(())
    })
}

/// Gives up the claims of `read` when it returns, so that an output may take the place of the inputs that it copied.
/// Its result must not borrow from them.
pub(super) fn copying<R>(read: impl FnOnce() -> R) -> R {
    let earlier = with_claims(|claims| claims.len());
    let copy = read();
    with_claims(|claims| claims.truncate(earlier));
    copy
}
