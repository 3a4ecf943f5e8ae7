//! Warnings: doubts about a result that is returned all the same.
//!
//! A warning goes to the innermost [`with_warnings`] of the thread that gives it. So only code that runs on the
//! caller's thread may warn, and never a job of a `Run`.

use super::culprit::Culprit;
use super::error::{Error, ErrorKind, Result};
use super::memory::Grow;
use std::cell::RefCell;
use std::mem::ManuallyDrop;

/// What a warning is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// Cells touch or overlap without being joined.
    Unjoined,
    /// Nothing fixes the sign of a conductor's current, so another mesh may reverse it.
    Sign,
    /// The mesh has periodic links, and the tree applies none.
    Periodic,
    /// Nothing fixes the circulation of a source field round some loop of the domain.
    Circulation,
}

/// A doubt about a result, with its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    /// Holds the message and its culprits.
    text: Error,
}

impl Warning {
    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The doubt, the culprit and the cure.
    pub fn message(&self) -> &str {
        self.text.message()
    }

    /// As [`Error::culprits`].
    pub fn culprits(&self) -> impl Iterator<Item = Culprit> {
        self.text.culprits()
    }

    /// As [`Error::message_with`].
    pub fn message_with(&self, rename: impl FnMut(Culprit, &str) -> String) -> String {
        self.text.message_with(rename)
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.message())
    }
}

thread_local! {
    /// The warnings so far, or `None` outside `with_warnings`. It is never dropped, since a thread-local destructor
    /// would keep the library from being unloaded.
    static HEARD: RefCell<ManuallyDrop<Option<Vec<Warning>>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

/// Runs `work`, and returns its result with the warnings of the calls that it made on this thread. The library never
/// prints, so a warning outside this function is not heard.
///
/// ```
/// use hss::{Mesh, MeshOptions, Tree, TreeOptions, WarningKind};
///
/// // The second tetrahedron has a vertex of its own where the first has one.
/// let xyz = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0., 0., -1.], [0., 1., 0.]];
/// let mesh = Mesh::new(6, Some(&xyz), &[0, 1, 2, 3, 0, 1, 5, 4], &MeshOptions::new())?;
/// let (tree, warnings) = hss::with_warnings(|| Tree::new(&mesh, &TreeOptions::new()));
/// assert_eq!(tree?.betti(), [1, 0, 0]);
/// assert_eq!(warnings[0].kind(), WarningKind::Unjoined);
/// # Ok::<(), hss::Error>(())
/// ```
pub fn with_warnings<T>(work: impl FnOnce() -> T) -> (T, Vec<Warning>) {
    /// Gives the channel back to the outer listener, even after a panic.
    struct Outer(Option<Vec<Warning>>);
    impl Drop for Outer {
        fn drop(&mut self) {
            swap(self.0.take());
        }
    }
    let _outer = Outer(swap(Some(Vec::new())));
    let result = work();
    (result, swap(None).unwrap_or_default())
}

fn swap(heard: Option<Vec<Warning>>) -> Option<Vec<Warning>> {
    ManuallyDrop::into_inner(HEARD.replace(ManuallyDrop::new(heard)))
}

/// Gives a warning. Its `message` is made only if somebody listens.
pub(crate) fn warn(kind: WarningKind, message: impl FnOnce() -> String) -> Result<()> {
    HEARD.with_borrow_mut(|heard| match heard.as_mut() {
        Some(heard) => heard.try_push(Warning { kind, text: Error::new(ErrorKind::Argument, message()) }),
        None => Ok(()),
    })
}
