//! Brings a file into memory. Its stated length is only a hint, so that pipes work too.

use super::foreign;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

#[doc(hidden)]
pub fn load(path: &Path) -> Result<Vec<u8>> {
    read(path)
        .or_else(|error| if error.ends_the_call() { Err(error) } else { foreign::check_path(path).and(Err(error)) })
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut file = File::open(path).map_err(unreadable)?;
    let mut bytes = memory::zeros(foreign::HEAD)?;
    let mut length = fill(&mut file, &mut bytes)?;
    // A huge or endless file of another kind is refused before it is loaded.
    foreign::check(&bytes[..length])?;
    let stated = file.metadata().map_or(0, |about| usize::try_from(about.len()).unwrap_or(usize::MAX));
    while length == bytes.len() {
        // With one byte more than the file has, the read comes up short, which ends the loop.
        let room = if stated >= length { stated.saturating_add(1) } else { length.saturating_mul(2) };
        let mut larger = memory::zeros(room)?;
        larger[..length].copy_from_slice(&bytes);
        bytes = larger;
        length += fill(&mut file, &mut bytes[length..])?;
    }
    bytes.truncate(length);
    Ok(bytes)
}

/// Reads until the buffer is full or the file ends, and returns the number of bytes.
fn fill(file: &mut File, buffer: &mut [u8]) -> Result<usize> {
    let mut length = 0;
    while length < buffer.len() {
        match file.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(more) => length += more,
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            Err(cause) => return Err(unreadable(cause)),
        }
    }
    Ok(length)
}

fn unreadable(cause: std::io::Error) -> Error {
    error!(Io, "cannot read the file: {cause}")
}
