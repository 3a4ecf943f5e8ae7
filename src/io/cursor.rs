//! Reads numbers and lines, as text or binary, and says where in the file a fault lies.

use crate::runtime::error::{Error, Result, error};
use std::fmt::Display;

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The versions of the format that differ in their layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// MSH 2.0, whose names have no dimension.
    Msh20,
    /// MSH 2.1.
    Msh21,
    /// MSH 2.2.
    Msh22,
    /// MSH 4.1.
    Msh41,
}

/// How the numbers of a file are stored.
#[derive(Clone, Copy, Default)]
#[doc(hidden)]
pub struct Encoding {
    pub binary: bool,
    pub big_endian: bool,
    /// Counts and tags have eight bytes, not four.
    pub wide: bool,
}

/// A position in a file, never past its end.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    pub encoding: Encoding,
    /// The name of the open section, for messages.
    pub section: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let at = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { bytes, at, encoding: Encoding::default(), section: b"" }
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes.min(self.rest().len());
    }

    #[inline(always)]
    pub fn skip_space(&mut self) {
        while self.bytes.get(self.at).is_some_and(u8::is_ascii_whitespace) {
            self.at += 1;
        }
    }

    /// The next line that is not blank, trimmed; empty at the end of the file. Stops right behind the line
    /// break, where binary data may begin.
    pub fn line(&mut self) -> &'a [u8] {
        self.skip_space();
        self.rest_of_line()
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        self.advance(length + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 });
        rest[..length].trim_ascii()
    }

    /// The next run of characters without a space.
    #[inline]
    pub fn word(&mut self) -> &'a [u8] {
        self.skip_space();
        let rest = self.rest();
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Whether a record may end here. Text records end with their line, so that a number too many or too few
    /// cannot shift all that follow.
    #[inline(always)]
    pub fn ends_record(&mut self) -> bool {
        if self.encoding.binary {
            return true;
        }
        while matches!(self.bytes.get(self.at), Some(b' ' | b'\t')) {
            self.at += 1;
        }
        matches!(self.bytes.get(self.at), None | Some(b'\n' | b'\r'))
    }

    /// A count or a tag. `what` names it in a message.
    #[inline(always)]
    pub fn size(&mut self, what: &str) -> Result<u64> {
        if !self.encoding.binary {
            self.text_size(what)
        } else if self.encoding.wide {
            self.eight_bytes(what)
        } else {
            self.four_bytes(what).map(u64::from)
        }
    }

    #[inline(always)]
    pub fn int(&mut self, what: &str) -> Result<i32> {
        if self.encoding.binary { self.four_bytes(what).map(u32::cast_signed) } else { self.text_int(what) }
    }

    #[inline(always)]
    pub fn real(&mut self, what: &str) -> Result<f64> {
        if self.encoding.binary { self.eight_bytes(what).map(f64::from_bits) } else { self.parse_word(what) }
    }

    #[inline(always)]
    pub fn text_size(&mut self, what: &str) -> Result<u64> {
        match self.short_number() {
            Some(number) => Ok(number.into()),
            None => self.parse_word(what),
        }
    }

    #[inline(always)]
    pub fn text_int(&mut self, what: &str) -> Result<i32> {
        match self.short_number() {
            Some(number) => Ok(number.cast_signed()),
            None => self.parse_word(what),
        }
    }

    /// Reads a count, and checks it with [`Self::check_count`].
    pub fn count(&mut self, numbers: usize, items: &str) -> Result<usize> {
        let count = self.size("a count")?;
        self.check_count(count, numbers, items)
    }

    /// Refuses a count of items that the rest of the file cannot hold, at `numbers` numbers each.
    pub fn check_count(&self, count: u64, numbers: usize, items: &str) -> Result<usize> {
        let left = self.rest().len();
        let least_bytes = numbers * if self.encoding.binary { 4 } else { 2 };
        match usize::try_from(count) {
            Ok(count) if count <= left / least_bytes => Ok(count),
            _ => Err(self.fault(format_args!(
                "{count} {items} are announced, but only {left} bytes follow: the file is truncated or damaged"
            ))),
        }
    }

    /// Takes a number of up to eight digits, all digits at once: a loop over them would mispredict its end.
    #[inline(always)]
    fn short_number(&mut self) -> Option<u32> {
        const EACH: u64 = 0x0101_0101_0101_0101;
        self.skip_space();
        let window = self.rest().first_chunk::<9>()?;
        let digits = u64::from_le_bytes(*window.first_chunk()?) ^ (EACH * b'0' as u64);
        let above_nine = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
        let length = above_nine.trailing_zeros() as usize / 8;
        if length == 0 || !window[length].is_ascii_whitespace() {
            return None;
        }
        self.at += length;
        let digits = digits << (64 - 8 * length);
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        Some(fours as u32 * 10_000 + (fours >> 32) as u32)
    }

    fn parse_word<T: std::str::FromStr>(&mut self, what: &str) -> Result<T> {
        let word = self.word();
        // A number that touches the end of the file may have lost digits.
        if self.rest().is_empty() {
            return Err(self.truncated(what));
        }
        let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        number.ok_or_else(|| self.fault(format_args!("expected {what}, found {}", excerpt(word))))
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self, what: &str) -> Result<[u8; N]> {
        let Some(bytes) = self.rest().first_chunk() else { return Err(self.truncated(what)) };
        self.at += N;
        Ok(*bytes)
    }

    #[inline(always)]
    fn four_bytes(&mut self, what: &str) -> Result<u32> {
        let bytes = self.take(what)?;
        Ok(if self.encoding.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    #[inline(always)]
    fn eight_bytes(&mut self, what: &str) -> Result<u64> {
        let bytes = self.take(what)?;
        Ok(if self.encoding.big_endian { u64::from_be_bytes(bytes) } else { u64::from_le_bytes(bytes) })
    }

    #[cold]
    pub fn truncated(&self, what: impl Display) -> Error {
        self.fault_at(self.bytes.len(), format_args!("the file is truncated: it ends where {what} should be"))
    }

    /// A fault in what was read last.
    #[cold]
    pub fn fault(&self, message: impl Display) -> Error {
        self.fault_at(self.at, message)
    }

    /// A fault in what ends at `position`.
    #[cold]
    pub fn fault_at(&self, position: usize, message: impl Display) -> Error {
        let place = if self.encoding.binary {
            format!("byte {position}")
        } else {
            let before = self.bytes[..position].trim_ascii_end();
            let count = |end: u8| before.iter().filter(|&&byte| byte == end).count();
            format!("line {}", 1 + count(b'\n').max(count(b'\r')))
        };
        match self.section {
            [] => error!(Io, "{place}: {message}"),
            name => error!(Io, "{place}, in ${}: {message}", printable(name)),
        }
    }
}

/// The start of some bytes, in quotes and safe to print.
pub(super) fn excerpt(bytes: &[u8]) -> String {
    format!("`{}`", printable(bytes))
}

/// The start of the first line of some bytes, with escapes for all but plain characters.
pub(super) fn printable(bytes: &[u8]) -> String {
    const MOST: usize = 40;
    let line = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
    let start = line[..line.len().min(MOST)].escape_ascii().to_string().replace("\\\"", "\"");
    start + if line.len() > MOST { "..." } else { "" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_are_read() {
        for digits in 1..20 {
            for number in [10u64.pow(digits) - 1, 10u64.pow(digits - 1), 1_234_567_890_987_654_321 % 10u64.pow(digits)]
            {
                let text = format!(" {number}\t007 +5\n          ");
                let mut cursor = Cursor::new(text.as_bytes());
                assert_eq!([(); 3].map(|()| cursor.size("a tag").unwrap()), [number, 7, 5]);
            }
        }
    }

    #[test]
    fn only_digits_make_a_number() {
        for byte in (0..=255u8).filter(|byte| !byte.is_ascii_digit() && !byte.is_ascii_whitespace()) {
            let text = [b"12", &[byte][..], b"3          "].concat();
            assert!(Cursor::new(&text).size("a tag").is_err(), "{byte}");
        }
    }
}
