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
    /// The result has no meaning on this mesh, for instance at a pinch.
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

/// A failure, with a message in the caller's own numbering.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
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
        Self { kind, message: Cow::Borrowed(message), mentions: None }
    }

    /// With a message that is final, such as one that all ranks have been told. This allocates nothing.
    pub(crate) fn plain(kind: ErrorKind, message: String) -> Self {
        Self { kind, message: Cow::Owned(message), mentions: None }
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        let (message, mentions) = culprit::unmark(&message);
        Self { kind, message: Cow::Owned(message), mentions: Some(Box::new(mentions)) }
    }

    /// Puts the culprit in front of the message, unless the failure is nobody's fault.
    #[cold]
    pub(crate) fn about(self, culprit: impl std::fmt::Display) -> Self {
        if self.ends_the_call() { self } else { Self::new(self.kind, format!("{culprit}: {}", self.marked())) }
    }

    /// Adds to the end of the message, unless the failure is nobody's fault.
    #[cold]
    pub(crate) fn and(self, more: impl std::fmt::Display) -> Self {
        if self.ends_the_call() { self } else { Self::new(self.kind, format!("{}; {more}", self.marked())) }
    }

    /// The message with its culprits marked, for use in another.
    pub(crate) fn marked(&self) -> String {
        self.message_with(|culprit, name| culprit.named(name))
    }

    fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().flat_map(|mentions| mentions.iter())
    }

    /// True for failures that one item of a batch cannot be blamed for, and for [plain](Self::plain) ones.
    pub(crate) fn ends_the_call(&self) -> bool {
        matches!(self.kind, ErrorKind::Memory | ErrorKind::Cancelled | ErrorKind::Internal)
            || matches!((&self.message, &self.mentions), (Cow::Owned(_), None))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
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
        let (mut message, mut done) = (String::new(), 0);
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

pub(crate) use {error, fail};
