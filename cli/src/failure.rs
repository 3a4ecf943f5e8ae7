//! Why the command stops, and with which exit code.

use hss::{Culprit, ErrorKind};
use std::fmt::Display;

#[derive(Debug)]
pub enum Failure {
    /// A file is missing or damaged, or does not have what was asked of it.
    Input(String),
    /// The command line is wrong, whatever the files hold.
    Usage(String),
    /// Writing failed, memory ran out, or hss is at fault.
    Other(String),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// An error of the library in the user's terms. `name` names the culprits that only the caller knows, such as
    /// the curve that a cycle came from. Nodes and elements have their tags already.
    pub fn naming(error: &hss::Error, name: impl Fn(Culprit) -> Option<String>) -> Self {
        let message = error.message_with(in_users_words(name));
        match error.kind() {
            ErrorKind::Memory | ErrorKind::Internal => Self::Other(message),
            _ => Self::Input(message),
        }
    }

    pub fn message(&self) -> &str {
        let (Self::Input(message) | Self::Usage(message) | Self::Other(message)) = self;
        message
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Input(_) => 1,
            Self::Usage(_) => 2,
            Self::Other(_) => 3,
        }
    }

    /// Puts the culprit in front of a fault in the input.
    pub fn about(self, culprit: impl Display) -> Self {
        self.reworded(|message| format!("{culprit}: {message}"))
    }

    pub fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        if let Self::Input(message) = &self { Self::Input(reword(message)) } else { self }
    }
}

/// Renames the culprits in a message of the library.
pub fn in_users_words(name: impl Fn(Culprit) -> Option<String>) -> impl Fn(Culprit, &str) -> String {
    move |culprit, own| match culprit {
        Culprit::Gamma => "the surfaces of --relative".into(),
        Culprit::Regions => "the region".into(),
        _ => name(culprit).unwrap_or_else(|| own.into()),
    }
}

impl From<hss::Error> for Failure {
    fn from(error: hss::Error) -> Self {
        Self::naming(&error, |_| None)
    }
}

/// Returns early with a [`Failure`] of the given kind.
macro_rules! fail {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::failure::Failure::$kind(format!($($message)*)))
    };
}

pub(crate) use fail;
