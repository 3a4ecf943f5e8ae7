//! Writes `$Periodic` in either version. In MSH 2 it is text even in a binary file.

use super::encoder::Encoder;
use crate::failure::{Result, fail};
use hss::scan::{Encoding, PeriodicLink};

pub fn write(out: &mut Encoder, links: &[PeriodicLink], is_msh4: bool) -> Result<()> {
    let mut text = Encoder::new(Encoding::default(), false);
    let section = if is_msh4 { &mut *out } else { &mut text };
    section.line(format_args!("$Periodic"));
    section.size(links.len() as u64)?;
    section.end_record();
    links.iter().try_for_each(|link| write_link(section, link, is_msh4))?;
    section.end_section("Periodic");
    out.bytes.extend(text.bytes);
    Ok(())
}

fn write_link(out: &mut Encoder, link: &PeriodicLink, is_msh4: bool) -> Result<()> {
    out.ints(&[link.dimension, link.entities[0], link.entities[1]]);
    out.end_record();
    match link.affine.len() {
        length if is_msh4 => out.size(length as u64)?,
        0 => {}
        16 => out.bytes.extend(b"Affine "),
        length => fail!(Input, "MSH 2 cannot hold the affine map of {length} numbers in $Periodic"),
    }
    out.reals(&link.affine);
    out.end_record();
    out.size(link.pairs.len() as u64)?;
    out.end_record();
    for &pair in &link.pairs {
        out.sizes(pair)?;
        out.end_record();
    }
    Ok(())
}
