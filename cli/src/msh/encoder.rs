//! Writes the numbers and records of a Gmsh file, as text or binary and in either byte order.

use super::EntityBox;
use crate::failure::{Result, fail};
use hss::scan::Encoding;
use std::fmt::Arguments;
use std::io::Write;

pub struct Encoder {
    pub bytes: Vec<u8>,
    encoding: Encoding,
    /// The greatest count or tag that the file can hold.
    limit: u64,
    in_line: bool,
}

impl Encoder {
    pub fn new(encoding: Encoding, is_msh4: bool) -> Self {
        let limit = match is_msh4 {
            false => i32::MAX as u64,
            true if encoding.binary && !encoding.wide => u32::MAX.into(),
            true => u64::MAX,
        };
        Self { bytes: Vec::new(), encoding, limit, in_line: false }
    }

    /// A line that is text in binary files too.
    pub fn line(&mut self, text: Arguments) {
        writeln!(self.bytes, "{text}").expect("writing to memory does not fail");
    }

    /// A count, or the tag of a node or element.
    pub fn size(&mut self, size: u64) -> Result<()> {
        if size > self.limit {
            fail!(Input, "the tag {size} is above {}, the greatest in this form of MSH; renumber the mesh", self.limit);
        }
        match self.encoding.wide {
            true => self.number(format_args!("{size}"), size.to_le_bytes()),
            false => self.number(format_args!("{size}"), (size as u32).to_le_bytes()),
        }
        Ok(())
    }

    pub fn sizes(&mut self, sizes: impl IntoIterator<Item = u64>) -> Result<()> {
        sizes.into_iter().try_for_each(|size| self.size(size))
    }

    pub fn ints(&mut self, ints: &[i32]) {
        ints.iter().for_each(|int| self.number(format_args!("{int}"), int.to_le_bytes()));
    }

    /// In text, with the fewest digits that give the same number back.
    pub fn reals(&mut self, reals: &[f64]) {
        reals.iter().for_each(|real| self.number(format_args!("{real:?}"), real.to_le_bytes()));
    }

    pub fn end_record(&mut self) {
        if std::mem::take(&mut self.in_line) {
            self.bytes.push(b'\n');
        }
    }

    pub fn end_section(&mut self, name: &str) {
        self.line(format_args!("{}$End{name}", if self.encoding.binary { "\n" } else { "" }));
    }

    /// An entity of MSH 4 that no others bound.
    pub fn entity(&mut self, dimension: usize, tag: i32, bounds: EntityBox, physicals: &[i32]) -> Result<()> {
        self.ints(&[tag]);
        self.reals(&bounds.0.unwrap_or_default().as_flattened()[..if dimension == 0 { 3 } else { 6 }]);
        self.size(physicals.len() as u64)?;
        self.ints(physicals);
        self.sizes((dimension > 0).then_some(0))?;
        self.end_record();
        Ok(())
    }

    /// What opens a block of nodes or of elements in MSH 4.
    pub fn block(&mut self, dimension: usize, entity: i32, kind: i32, length: u64) -> Result<()> {
        self.ints(&[dimension as i32, entity, kind]);
        self.size(length)?;
        self.end_record();
        Ok(())
    }

    pub fn element4(&mut self, tag: u64, nodes: impl IntoIterator<Item = u64>) -> Result<()> {
        self.size(tag)?;
        self.sizes(nodes)?;
        self.end_record();
        Ok(())
    }

    /// An element of MSH 2. In binary it is a block of its own, as Gmsh writes it.
    pub fn element2(&mut self, tag: u64, kind: i32, tags: &[i32], nodes: impl IntoIterator<Item = u64>) -> Result<()> {
        if self.encoding.binary {
            self.ints(&[kind, 1, tags.len() as i32]);
            self.size(tag)?;
        } else {
            self.size(tag)?;
            self.ints(&[kind, tags.len() as i32]);
        }
        self.ints(tags);
        self.sizes(nodes)?;
        self.end_record();
        Ok(())
    }

    fn number<const N: usize>(&mut self, text: Arguments, mut little_endian: [u8; N]) {
        if !self.encoding.binary {
            let space = if std::mem::replace(&mut self.in_line, true) { " " } else { "" };
            return write!(self.bytes, "{space}{text}").expect("writing to memory does not fail");
        }
        if self.encoding.big_endian {
            little_endian.reverse();
        }
        self.bytes.extend(little_endian);
    }
}
