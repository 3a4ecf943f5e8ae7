//! Converts `$Periodic`, which the reader passes over. In MSH 2 it is text even in a binary file, and its affine map
//! follows a keyword instead of a count.

use super::encoder::Encoder;
use crate::failure::Result;
use hss::scan::{Cursor, Encoding, Section};

const AFFINE: &[u8] = b"Affine";
const AFFINE_LENGTH: u64 = 16;

pub fn convert(out: &mut Encoder, bytes: &[u8], section: &Section, to_msh4: bool) -> Result<()> {
    let mut cursor = Cursor::new(&bytes[..section.whole.end]);
    cursor.advance(section.body.start - cursor.position());
    cursor.section = section.name;
    out.line(format_args!("$Periodic"));
    if to_msh4 {
        copy_links(&mut cursor, out, true)?;
        out.end_section("Periodic");
    } else {
        let mut text = Encoder::new(Encoding::default(), false);
        cursor.encoding = section.encoding;
        copy_links(&mut cursor, &mut text, false)?;
        text.end_section("Periodic");
        out.bytes.extend(text.bytes);
    }
    Ok(())
}

fn copy_links(cursor: &mut Cursor, out: &mut Encoder, to_msh4: bool) -> Result<()> {
    for _ in 0..copy_count(cursor, out)? {
        out.ints(&[cursor.int("a dimension")?, cursor.int("an entity tag")?, cursor.int("an entity tag")?]);
        out.end_record();
        copy_map(cursor, out, to_msh4)?;
        for _ in 0..copy_count(cursor, out)? {
            out.sizes([cursor.size("a node tag")?, cursor.size("a node tag")?])?;
            out.end_record();
        }
    }
    Ok(())
}

fn copy_map(cursor: &mut Cursor, out: &mut Encoder, to_msh4: bool) -> Result<()> {
    let length = if to_msh4 {
        let mut ahead = *cursor;
        let has_map = ahead.word() == AFFINE;
        if has_map {
            *cursor = ahead;
        }
        if has_map { AFFINE_LENGTH } else { 0 }
    } else {
        cursor.size("the length of an affine map")?
    };
    match length {
        _ if to_msh4 => out.size(length)?,
        0 => {}
        AFFINE_LENGTH => out.bytes.extend([AFFINE, b" "].concat()),
        _ => return Err(cursor.fault(format_args!("MSH 2 cannot hold an affine map of {length} numbers")).into()),
    }
    for _ in 0..length {
        out.reals(&[cursor.real("an entry of an affine map")?]);
    }
    out.end_record();
    Ok(())
}

fn copy_count(cursor: &mut Cursor, out: &mut Encoder) -> Result<u64> {
    let count = cursor.size("a count")?;
    out.size(count)?;
    out.end_record();
    Ok(count)
}
