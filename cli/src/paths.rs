//! The text file of `--paths`: on each line an optional `name:` and the node tags of one path.

use crate::failure::{Failure, Result, fail};

#[derive(Debug, PartialEq)]
pub struct Path {
    pub line: usize,
    /// The file and the line, for messages.
    pub place: String,
    pub name: String,
    /// Never empty.
    pub nodes: Vec<u64>,
}

pub fn read(file: &std::path::Path) -> Result<Vec<Path>> {
    let name = file.display().to_string();
    let bytes =
        std::fs::read(file).map_err(|cause| Failure::Input(format!("{name}: cannot read the file: {cause}")))?;
    parse(&decode(&bytes), &name)
}

/// UTF-16 if it is marked so, else UTF-8 if it is valid, else Latin-1.
fn decode(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        // A byte without its partner means damage, which must not shorten a number unseen.
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    match bytes {
        [0xFF, 0xFE, ..] => wide(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => wide(u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from),
    }
}

fn parse(text: &str, file: &str) -> Result<Vec<Path>> {
    if text.contains('\0') {
        fail!(Input, "{file}: this is not text in UTF-8; save it as UTF-8 or ASCII");
    }
    let mut paths = Vec::new();
    for (line, content) in (1..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
        let place = format!("{file}, line {line}");
        let content = content.trim_start_matches('\u{FEFF}').split('#').next().unwrap_or_default();
        let (name, tags) = content.rsplit_once(':').unwrap_or(("", content));
        let words = tags.split(|c: char| c.is_whitespace() || ",;\"[]".contains(c)).filter(|word| !word.is_empty());
        let node = |word: &str| {
            let shown: String = word.chars().take(40).collect();
            let advice = "a line has whole numbers after an optional `name:`, and a comment starts with #";
            word.parse().map_err(|_| Failure::Input(format!("{place}: {shown:?} is no node tag; {advice}")))
        };
        let (name, nodes) = (name.trim().trim_matches('"'), words.map(node).collect::<Result<Vec<u64>>>()?);
        if !nodes.is_empty() {
            paths.push(Path { line, place, name: name.into(), nodes });
        } else if !name.is_empty() {
            fail!(Input, "{place}: the path {name:?} has no nodes; write them on the same line");
        }
    }
    if paths.is_empty() {
        fail!(Input, "{file}: the file has no paths");
    }
    Ok(paths)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paths(bytes: &[u8]) -> Vec<(usize, String, Vec<u64>)> {
        parse(&decode(bytes), "f").unwrap().into_iter().map(|path| (path.line, path.name, path.nodes)).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_paths() {
        let plain = "# two paths\nrés: 1 2 30\n\n4 5 6 # the second\n";
        let expected = [(2, "rés".into(), vec![1, 2, 30]), (4, String::new(), vec![4, 5, 6])];
        let marked = format!("\u{FEFF}{}", plain.replace('\n', "\r\n"));
        let forms: [Vec<u8>; 7] = [
            plain.into(),
            marked.clone().into(),
            plain.replace('\n', "\r").into(),
            plain.chars().map(|c| c as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "\n rés :[1,\t2, 30]\n;;\n\"4\";\"5\";\"6\";;".into(),
        ];
        forms.iter().for_each(|form| assert_eq!(paths(form), expected));
    }

    #[test]
    fn what_is_no_node_tag_is_named_with_its_line() {
        for (text, expected) in [
            ("1 2 3\n4 1.000 6", "line 2: \"1.000\" is no node tag"),
            ("1 -2 3", "line 1: \"-2\" is no node tag"),
            ("rim:\n1 2 3", "line 1: the path \"rim\" has no nodes"),
            ("# nothing", "no paths"),
            ("1\0 \0", "save it as UTF-8"),
        ] {
            assert!(parse(text, "f").unwrap_err().message().contains(expected), "{text:?}");
        }
    }
}
