//! Why the command stops, and with which exit code.

use hss::ErrorKind;
use regex_lite::Regex;
use std::fmt::Display;
use std::process::ExitCode;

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
    pub fn message(&self) -> &str {
        let (Self::Input(message) | Self::Usage(message) | Self::Other(message)) = self;
        message
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(match self {
            Self::Input(_) => 1,
            Self::Usage(_) => 2,
            Self::Other(_) => 3,
        })
    }

    /// Puts the culprit in front of a fault in the input.
    pub fn about(self, culprit: impl Display) -> Self {
        self.reworded(|message| format!("{culprit}: {message}"))
    }

    pub fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        if let Self::Input(message) = &self { Self::Input(reword(message)) } else { self }
    }
}

impl From<hss::Error> for Failure {
    fn from(error: hss::Error) -> Self {
        let message = in_file_terms(error.message());
        if matches!(error.kind(), ErrorKind::Memory | ErrorKind::Internal) {
            Self::Other(message)
        } else {
            Self::Input(message)
        }
    }
}

/// The library names a culprit both by its own index and by the file's tags. Here only the tags mean anything.
fn in_file_terms(message: &str) -> String {
    const REWORDINGS: [(&str, &str); 6] = [
        (r"(?:vertex|cell) \d+ \(((?:node|element) \d+) in the file\)", "$1"),
        (r"(edge|face) \d+ \(vertices [^;]*; (nodes [\d, ]+) in the file\)", "the $1 with $2"),
        (r"vertices [\d, .]+; (nodes [\d, .]+) in the file", "$1"),
        (r"^gamma: ", "--relative: "),
        (r"not on gamma\b", "on no surface of --relative"),
        (r"the tree's regions", "the region"),
    ];
    REWORDINGS.iter().fold(message.into(), |message, (from, to)| pattern(from).replace_all(&message, *to).into())
}

pub fn pattern(fixed: &str) -> Regex {
    Regex::new(fixed).expect("the patterns are fixed and valid")
}

/// Returns early with a [`Failure`] of the given kind.
macro_rules! fail {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::failure::Failure::$kind(format!($($message)*)))
    };
}

pub(crate) use fail;
