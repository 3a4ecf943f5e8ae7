//! What an error is about, as data.
//!
//! Messages are plain format strings, and names are nested in them freely. So a name carries its culprit along in
//! the text, between characters that Unicode keeps for use inside a program. Making the error takes these out again.

use std::fmt::Display;
use std::ops::Range;

/// Something that a message names. Indices and places are the caller's, counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// A vertex.
    Vertex(u32),
    /// An edge.
    Edge(u32),
    /// A face.
    Face(u32),
    /// A cell.
    Cell(u32),
    /// The place of a cycle in its batch.
    Cycle(u32),
    /// The place of a loop in its basis, where the caller's own come first.
    Loop(u32),
    /// The place of a cut or thick cut in its batch or basis.
    Cut(u32),
    /// The place of a field in its array.
    Field(u32),
    /// The tag of a conductor.
    Conductor(i32),
    /// The tag of a physical surface that is a sheet.
    Sheet(i32),
    /// The tag of a physical group whose periodic links are glued.
    Periodic(i32),
    /// The set Γ.
    Gamma,
    /// The regions that a tree was built on.
    Regions,
    /// The place of a port in its list.
    Port(u32),
}

const OPEN: char = '\u{FDD0}';
const CLOSE: char = '\u{FDD1}';

/// A culprit, and where its name stands in a message.
pub(super) type Mention = (Culprit, Range<usize>);

impl Culprit {
    /// `name`, marked as standing for this culprit. Only for use in the message of an error.
    pub(crate) fn named(self, name: impl Display) -> String {
        let (kind, number) = match self {
            Self::Vertex(i) => ('v', i),
            Self::Edge(i) => ('e', i),
            Self::Face(i) => ('f', i),
            Self::Cell(i) => ('c', i),
            Self::Cycle(i) => ('y', i),
            Self::Loop(i) => ('l', i),
            Self::Cut(i) => ('u', i),
            Self::Field(i) => ('i', i),
            Self::Port(i) => ('t', i),
            Self::Conductor(tag) => ('o', tag as u32),
            Self::Sheet(tag) => ('s', tag as u32),
            Self::Periodic(tag) => ('p', tag as u32),
            Self::Gamma => ('g', 0),
            Self::Regions => ('r', 0),
        };
        format!("{OPEN}{kind}{number} {name}{CLOSE}")
    }

    fn from_mark(mark: &str) -> Option<Self> {
        let (kind, number) = mark.split_at_checked(1)?;
        let i = number.parse().ok()?;
        Some(match kind {
            "v" => Self::Vertex(i),
            "e" => Self::Edge(i),
            "f" => Self::Face(i),
            "c" => Self::Cell(i),
            "y" => Self::Cycle(i),
            "l" => Self::Loop(i),
            "u" => Self::Cut(i),
            "i" => Self::Field(i),
            "t" => Self::Port(i),
            "o" => Self::Conductor(i as i32),
            "s" => Self::Sheet(i as i32),
            "p" => Self::Periodic(i as i32),
            "g" => Self::Gamma,
            "r" => Self::Regions,
            _ => return None,
        })
    }
}

/// The name of Γ in a message.
pub(crate) fn gamma() -> String {
    Culprit::Gamma.named("gamma")
}

/// The name of a tree's regions in a message.
pub(crate) fn regions() -> String {
    Culprit::Regions.named("the tree's regions")
}

/// The name of a file's sheet in a message.
pub(crate) fn sheet(tag: i32) -> String {
    Culprit::Sheet(tag).named(format_args!("sheet {tag}"))
}

/// The name of a file's periodic group in a message.
pub(crate) fn periodic(tag: i32) -> String {
    Culprit::Periodic(tag).named(format_args!("periodic group {tag}"))
}

/// A message without its marks, and what they said.
pub(super) fn unmark(marked: &str) -> (String, Vec<Mention>) {
    let mut parts = marked.split(OPEN);
    let mut message = parts.next().unwrap_or_default().to_owned();
    let mut mentions = Vec::new();
    for part in parts {
        let parsed = part.split_once(' ').and_then(|(mark, rest)| Culprit::from_mark(mark).zip(rest.split_once(CLOSE)));
        let Some((culprit, (name, rest))) = parsed else {
            message += part;
            continue;
        };
        mentions.push((culprit, message.len()..message.len() + name.len()));
        message.extend([name, rest]);
    }
    (message, mentions)
}
