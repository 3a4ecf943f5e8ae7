//! Walks the sections of a file, and reads those that all versions share. Every section must be closed.
//! As in Gmsh, unknown sections and text between sections are passed over, and a section may come again.

use super::contents::Contents;
use super::cursor::{BYTE_ORDER_MARK, Cursor, Encoding, Version, excerpt, printable};
use super::listener::{FileSection, Listener};
use super::{foreign, msh2, msh4};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

pub(super) fn read<'a>(bytes: &'a [u8], listener: &mut impl Listener<'a>) -> Result<Contents> {
    foreign::check(bytes)?;
    let cursor = &mut Cursor::new(bytes);
    let mut contents = Contents::new(bytes.len());
    let mut version = None;
    let mut first_elements: Option<&[u8]> = None;
    while let Some((start, name)) = open_section(cursor)? {
        let body = cursor.rest();
        match (name, version) {
            (b"MeshFormat", _) => version = Some(read_format(cursor)?),
            (b"PhysicalNames", _) => read_names(cursor, &mut contents)?,
            (b"Nodes" | b"ParametricNodes" | b"Elements" | b"Entities" | b"PartitionedEntities", None) => {
                return Err(cursor.fault("this section must come after $MeshFormat"));
            }
            (b"Entities", Some(Version::Msh41)) => msh4::read_entities(cursor, &mut contents, listener, false)?,
            (b"PartitionedEntities", Some(Version::Msh41)) => {
                msh4::read_entities(cursor, &mut contents, listener, true)?
            }
            (b"Nodes", Some(Version::Msh41)) => msh4::read_nodes(cursor, &mut contents, listener)?,
            (b"Nodes", _) => msh2::read_nodes(cursor, &mut contents, listener, false)?,
            (b"ParametricNodes", _) => msh2::read_nodes(cursor, &mut contents, listener, true)?,
            (b"Elements", Some(version)) => match first_elements {
                // Gmsh writes the whole mesh again with each view that it appends.
                Some(first) if body.starts_with(first) => cursor.advance(first.len()),
                _ if version == Version::Msh41 => msh4::read_elements(cursor, &mut contents, listener)?,
                _ => msh2::read_elements(cursor, &mut contents, listener, version == Version::Msh22)?,
            },
            _ => skip_section(cursor),
        }
        if name == b"Elements" {
            first_elements.get_or_insert(&body[..body.len() - cursor.rest().len()]);
        }
        let body = bytes.len() - body.len()..cursor.position();
        close_section(cursor)?;
        let section = FileSection { name, whole: start..cursor.position(), body, version, encoding: cursor.encoding };
        if name == b"Periodic" {
            contents.links.get_or_insert_default().read(section.cursor(bytes), version)?;
        }
        listener.section(section);
    }
    if first_elements.is_none() {
        fail!(Io, "the file has no $Elements section: it is truncated, or was saved without a mesh");
    }
    Ok(contents)
}

/// Goes behind the line that opens the next section, and returns the line's place and the name.
fn open_section<'a>(cursor: &mut Cursor<'a>) -> Result<Option<(usize, &'a [u8])>> {
    cursor.section = b"";
    loop {
        cursor.skip_space();
        let start = cursor.position();
        let line = cursor.line();
        match line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line) {
            [] if cursor.rest().is_empty() => return Ok(None),
            [b'$', b'E', b'n', b'd', ..] => {
                return Err(cursor.fault(format_args!("{} closes a section that is not open", excerpt(line))));
            }
            [b'$', name @ ..] => {
                cursor.section = name.split(u8::is_ascii_whitespace).next().unwrap_or_default();
                return Ok(Some((start, cursor.section)));
            }
            _ => {}
        }
    }
}

/// Whether the bytes start with the word that closes a section.
fn closes(bytes: &[u8], name: &[u8]) -> bool {
    let Some((end, rest)) = bytes.split_at_checked(4) else { return false };
    end.eq_ignore_ascii_case(b"$End")
        && rest.strip_prefix(name).is_some_and(|behind| behind.first().is_none_or(u8::is_ascii_whitespace))
}

/// Goes to the word that closes the section, or to the end of the file.
fn skip_section(cursor: &mut Cursor) {
    let rest = cursor.rest();
    // A `$` is a candidate only if the closing word fits before the next `$`. So no byte is compared twice, however
    // long the section's name is.
    let mut marks = rest.split(|&byte| byte == b'$');
    let mut at = marks.next().map_or(0, <[u8]>::len);
    for behind in marks {
        if behind.len() >= 3 + cursor.section.len() && closes(&rest[at..], cursor.section) {
            break;
        }
        at += 1 + behind.len();
    }
    cursor.advance(at);
}

fn close_section(cursor: &mut Cursor) -> Result<()> {
    let name = cursor.section;
    let line = cursor.line();
    if closes(line, name) {
        Ok(())
    } else if cursor.rest().is_empty() {
        Err(cursor.truncated(format_args!("$End{}", printable(name))))
    } else {
        let name = printable(name);
        let found = excerpt(line);
        Err(cursor.fault(format_args!("expected $End{name}, found {found}: is a count too small?")))
    }
}

fn read_format(cursor: &mut Cursor) -> Result<Version> {
    let word = cursor.word();
    let version = match str::from_utf8(word).ok().and_then(|word| word.parse::<f64>().ok()) {
        _ if cursor.rest().is_empty() => return Err(cursor.truncated("the version")),
        Some(2.0) => Version::Msh20,
        Some(2.1) => Version::Msh21,
        Some(2.2) => Version::Msh22,
        Some(4.1) => Version::Msh41,
        Some(_) => {
            fail!(Io, "the file is in MSH {}; {}: {}", printable(word), foreign::NEEDED, foreign::BY_GMSH);
        }
        None => return Err(cursor.fault(format_args!("expected the version, found {}", excerpt(word)))),
    };
    let binary = match cursor.text_int("0 for text or 1 for binary")? {
        0 => false,
        1 => true,
        other => return Err(cursor.fault(format_args!("expected 0 for text or 1 for binary, found {other}"))),
    };
    // The size is that of a count in MSH 4, and that of a coordinate in MSH 2.
    let size = cursor.text_int("the data size")?;
    if binary && size != 8 && (size, version) != (4, Version::Msh41) {
        return Err(cursor.fault(format_args!("binary data of size {size} cannot be read; save the mesh as text")));
    }
    cursor.rest_of_line();
    cursor.encoding = Encoding { binary, big_endian: false, wide: version == Version::Msh41 && size == 8 };
    if binary {
        match cursor.int("the mark of the byte order")? {
            1 => {}
            0x0100_0000 => cursor.encoding.big_endian = true,
            _ => return Err(cursor.fault("the file claims to be binary, but lacks the mark of its byte order")),
        }
    }
    Ok(version)
}

/// `$PhysicalNames` is text, in binary files too.
fn read_names(cursor: &mut Cursor, contents: &mut Contents) -> Result<()> {
    for _ in 0..cursor.text_size("the number of names")? {
        let first = cursor.text_int("the dimension of a group")?;
        cursor.skip_space();
        let (dimension, tag) = match (cursor.rest().first(), first) {
            (Some(b'"'), _) => (None, first),
            (_, 0..=3) => (Some(first as usize), cursor.text_int("a physical tag")?),
            _ => return Err(cursor.fault(format_args!("expected a dimension from 0 to 3, found {first}"))),
        };
        let line = cursor.rest_of_line();
        let name = match line {
            _ if cursor.rest().is_empty() => return Err(cursor.truncated("$EndPhysicalNames")),
            [b'"', inside @ ..] => inside.iter().rposition(|&byte| byte == b'"').map(|end| &inside[..end]),
            bare => Some(bare),
        };
        let Some(name) = name else {
            return Err(cursor.fault(format_args!("the name {} lacks its closing quote", excerpt(line))));
        };
        // Gmsh's import of MED files pads names with blanks, to 80 bytes. A single blank may be meant.
        let name = if name.ends_with(b"  ") || name.len() == 80 { name.trim_ascii_end() } else { name };
        *memory::entry(&mut contents.names, (dimension, tag.saturating_abs()), String::new())? = decode(name)?;
    }
    Ok(())
}

/// Takes a name as UTF-8 if it is valid, and else as Latin-1.
fn decode(bytes: &[u8]) -> Result<String> {
    let mut name = String::new();
    name.try_reserve_exact(2 * bytes.len())?;
    match str::from_utf8(bytes) {
        Ok(valid) => name.push_str(valid),
        Err(_) => name.extend(bytes.iter().map(|&byte| char::from(byte))),
    }
    Ok(name)
}
