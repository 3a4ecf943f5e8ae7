//! The one error type: a kind and culprits for programs, and a message that names the cause and the culprits.

use super::culprit::{self, Culprit, Mention};
use std::borrow::Cow;
use std::collections::TryReserveError;

/// What went wrong. Each kind has a status of its own in the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An index is out of range, lengths disagree, or an option makes no sense.
    Argument,
    /// The cells form no mesh.
    Mesh,
    /// A chain that must be closed has a boundary.
    NotACycle,
    /// A cycle bounds no surface in the domain.
    NotABoundary,
    /// A field of fluxes has a source.
    NotSolenoidal,
    /// A coefficient or a count does not fit its type.
    Overflow,
    /// An allocation failed.
    Memory,
    /// A file is missing, damaged or of another format.
    Io,
    /// A fault in this library.
    Internal,
    /// The result cannot be had here; [`Error::reason`] tells why.
    Unsupported,
    /// A cycle has no surface without boundary faces.
    NotInternal,
    /// The progress callback asked to stop.
    Cancelled,
}

impl ErrorKind {
    /// For passing a kind on as a number.
    pub(crate) const ALL: [Self; 12] = {
        use ErrorKind::*;
        [
            Internal,
            Argument,
            Mesh,
            NotACycle,
            NotABoundary,
            NotSolenoidal,
            Overflow,
            Memory,
            Io,
            Unsupported,
            NotInternal,
            Cancelled,
        ]
    };
}

/// Why a result is [`Unsupported`](ErrorKind::Unsupported).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It does not exist on this kind of domain, such as a cut of faces in 2D.
    Undefined,
    /// It does not exist on this mesh, whose boundary is pinched.
    Pinch,
    /// It does not exist on this mesh within the bound on its coefficients.
    Bound,
    /// It does not exist on this mesh, whose cells are too few or too flat somewhere.
    Cells,
    /// It exists, but hss cannot find it yet.
    NotBuilt,
}

impl Reason {
    /// For passing a reason on as a number.
    pub(crate) const ALL: [Self; 5] = [Self::Undefined, Self::Pinch, Self::Bound, Self::Cells, Self::NotBuilt];
}

/// A failure, with a message in the caller's own numbering.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    reason: Option<Reason>,
    /// True if the message has been told to all ranks, so that none may change it.
    is_final: bool,
    message: Cow<'static, str>,
    /// Boxed, so that the results of hot functions stay small.
    #[allow(clippy::box_collection)]
    mentions: Option<Box<Vec<Mention>>>,
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Reporting this allocates nothing.
    pub(crate) const MEMORY: Self = Self::fixed(ErrorKind::Memory, "out of memory: an allocation failed");
    pub(crate) const OVERFLOW: Self = Self::fixed(ErrorKind::Overflow, "a coefficient would overflow");

    pub(crate) const fn fixed(kind: ErrorKind, message: &'static str) -> Self {
        Self { kind, reason: None, is_final: false, message: Cow::Borrowed(message), mentions: None }
    }

    /// With a message that is final, such as one that all ranks have been told. This allocates nothing.
    pub(crate) fn told(kind: ErrorKind, reason: Option<Reason>, message: String) -> Self {
        Self { kind, reason, is_final: true, message: Cow::Owned(message), mentions: None }
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        let (message, mentions) = culprit::unmark(&message);
        Self { kind, reason: None, is_final: false, message: Cow::Owned(message), mentions: Some(Box::new(mentions)) }
    }

    #[cold]
    pub(crate) fn unsupported(reason: Reason, message: String) -> Self {
        Self { reason: Some(reason), ..Self::new(ErrorKind::Unsupported, message) }
    }

    /// Puts the culprit in front of the message, unless the failure is nobody's fault.
    #[cold]
    pub(crate) fn about(self, culprit: impl std::fmt::Display) -> Self {
        self.reworded(|message| format!("{culprit}: {message}"))
    }

    /// Adds to the end of the message, unless the failure is nobody's fault.
    #[cold]
    pub(crate) fn and(self, more: impl std::fmt::Display) -> Self {
        self.reworded(|message| format!("{message}; {more}"))
    }

    fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        if self.ends_the_call() {
            self
        } else {
            Self { reason: self.reason, ..Self::new(self.kind, reword(self.marked())) }
        }
    }

    /// The message with its culprits marked, for use in another.
    pub(crate) fn marked(&self) -> String {
        self.message_with(|culprit, name| culprit.named(name))
    }

    fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().flat_map(|mentions| mentions.iter())
    }

    /// True for failures that one item of a batch cannot be blamed for, and for those that all ranks have been told.
    pub(crate) fn ends_the_call(&self) -> bool {
        self.is_final || matches!(self.kind, ErrorKind::Memory | ErrorKind::Cancelled | ErrorKind::Internal)
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Why the result is [`Unsupported`](ErrorKind::Unsupported); nothing for the other kinds.
    pub fn reason(&self) -> Option<Reason> {
        self.reason
    }

    /// The cause and the culprit.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What the message names, in its order.
    pub fn culprits(&self) -> impl Iterator<Item = Culprit> {
        self.mentions().map(|mention| mention.0)
    }

    /// The message in the caller's own words: `rename` gets each culprit with its name, and returns the name to use.
    pub fn message_with(&self, mut rename: impl FnMut(Culprit, &str) -> String) -> String {
        let mut message = String::new();
        let mut done = 0;
        for (culprit, place) in self.mentions() {
            message.extend([&self.message[done..place.start], &rename(*culprit, &self.message[place.clone()])]);
            done = place.end;
        }
        message + &self.message[done..]
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::MEMORY
    }
}

/// `error!(Mesh, "cell {c} ...")` makes an [`Error`].
macro_rules! error {
    ($kind:ident, $($message:tt)*) => {
        $crate::runtime::error::Error::new($crate::runtime::error::ErrorKind::$kind, format!($($message)*))
    };
}

/// Returns early with an [`error!`].
macro_rules! fail {
    ($($all:tt)*) => {
        return Err($crate::runtime::error::error!($($all)*))
    };
}

/// `unsupported!(Pinch, "...")` makes an [`Error`] of that kind, with its [`Reason`].
macro_rules! unsupported {
    ($reason:ident, $($message:tt)*) => {
        $crate::runtime::error::Error::unsupported($crate::runtime::error::Reason::$reason, format!($($message)*))
    };
}

pub(crate) use {error, fail, unsupported};
