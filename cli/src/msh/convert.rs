//! Converts a file between MSH 2 and 4.1. Text stays text and binary keeps its byte order, so that views and unknown
//! sections can be copied.

use super::edited::Edited;
use super::encoder::Encoder;
use super::layout::FileLayout;
use super::records::Records;
use super::views::{self, Change};
use super::{name_lines, periodic, to_msh2, to_msh4};
use crate::arguments::MshVersion;
use crate::failure::Result;
use crate::session::Session;
use hss::scan::{Encoding, Version};

/// Sections whose content is written anew, or has no place in the other version.
const REPLACED: [&[u8]; 8] = [
    b"MeshFormat",
    b"Entities",
    b"PartitionedEntities",
    b"Nodes",
    b"ParametricNodes",
    b"Elements",
    b"GhostElements",
    b"Parametrizations",
];

pub(super) fn convert(layout: &FileLayout, version: MshVersion, session: &Session) -> Result<Vec<u8>> {
    let (records, file) = Records::read(layout.bytes)?;
    for (lost, what) in [(records.parametric, "parametric coordinates"), (records.partitioned, "partitions")] {
        if lost {
            session.warn(format!("the {what} are left out of the converted file"));
        }
    }
    let is_msh4 = version == MshVersion::Four;
    let old = layout.elements();
    let encoding = Encoding { wide: is_msh4, ..old.encoding };
    let mut out = Encoder::new(encoding, is_msh4);
    out.line(format_args!("$MeshFormat\n{} {} 8", if is_msh4 { "4.1" } else { "2.2" }, u8::from(encoding.binary)));
    out.ints(if encoding.binary { &[1] } else { &[] });
    out.end_section("MeshFormat");
    // MSH 2.0 gives a name no dimension.
    let renames = old.version == Some(Version::Msh20);
    if renames {
        let lines = name_lines(&file);
        out.line(format_args!("$PhysicalNames\n{}\n{lines}$EndPhysicalNames", lines.lines().count()));
    }
    let mut change = Change::default();
    for section in &layout.sections {
        match section.name {
            _ if section.whole == old.whole => {
                change = match is_msh4 {
                    true => to_msh4::write(&mut out, &records, &file, layout)?,
                    false => to_msh2::write(&mut out, &records, encoding.binary)?,
                };
                change.removed.sort_unstable();
            }
            b"Periodic" => periodic::write(&mut out, &layout.links(section)?, is_msh4)?,
            b"PhysicalNames" if renames => {}
            name if REPLACED.contains(&name) => {}
            _ => {
                let mut edits = views::edits(layout, section, &change)?;
                edits.push((0..section.whole.start, Vec::new()));
                let bytes = layout.bytes[..section.whole.end].trim_ascii_end();
                Edited::new(bytes.into(), edits).write(&mut out.bytes).expect("writing to memory does not fail");
                out.bytes.push(b'\n');
            }
        }
    }
    Ok(out.bytes)
}
