//! The text file of `--paths`: on each line an optional `name:` and the node tags of one path.

use crate::failure::{Failure, Result, fail};

/// They start with `#`, and must not pass for comments.
const SPREADSHEET_ERRORS: [&str; 7] = ["N/A", "DIV/0!", "REF!", "VALUE!", "NAME?", "NUM!", "NULL!"];

#[derive(Debug)]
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
        let (name, nodes) = parse_line(content).map_err(|failure| failure.about(&place))?;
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

fn parse_line(line: &str) -> Result<(&str, Vec<u64>)> {
    let line = line.trim_start_matches('\u{FEFF}');
    let (content, comment) = line.split_once('#').unwrap_or((line, ""));
    if let Some(error) = SPREADSHEET_ERRORS.iter().find(|&error| comment.starts_with(error)) {
        fail!(Input, "#{error} is a spreadsheet's error, and no node tag");
    }
    let (name, tags) = content.rsplit_once(':').unwrap_or(("", content));
    let is_filler = |c: char| c.is_whitespace() || "\"[]".contains(c);
    let tags = tags.trim_matches(|c| is_filler(c) || c == ',' || c == ';');
    let mut nodes = Vec::new();
    for field in tags.split_terminator([',', ';']) {
        let before = nodes.len();
        for word in field.split(is_filler).filter(|word| !word.is_empty()) {
            let Some(node) = node_tag(word) else {
                let shown: String = word.chars().take(40).collect();
                fail!(
                    Input,
                    "{shown:?} is no node tag; write whole numbers after an optional `name:`, and # before a comment"
                );
            };
            nodes.push(node);
        }
        if nodes.len() == before {
            fail!(Input, "a node tag is missing between two separators");
        }
    }
    Ok((name.trim().trim_matches('"'), nodes))
}

/// A whole number, also as NumPy writes it by default. "1.000" is refused, since it may mean a thousand.
fn node_tag(word: &str) -> Option<u64> {
    const EXACT: f64 = (1u64 << 53) as f64;
    let is_ambiguous = word.split_once('.').is_some_and(|(_, behind)| behind == "000");
    let is_tag = |real: &f64| !is_ambiguous && real.fract() == 0.0 && (0.0..EXACT).contains(real);
    word.parse().ok().or_else(|| word.parse().ok().filter(is_tag).map(|real| real as u64))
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
        let forms: [Vec<u8>; 8] = [
            plain.replace("2 30", "2.0 3.000e+01").into(),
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
            ("1 2.5 3", "\"2.5\" is no node tag"),
            ("1,2,#N/A,4", "line 1: #N/A is a spreadsheet's error"),
            ("1,2,,4", "line 1: a node tag is missing"),
            ("# nothing", "no paths"),
            ("1\0 \0", "save it as UTF-8"),
        ] {
            assert!(parse(text, "f").unwrap_err().message().contains(expected), "{text:?}");
        }
    }
}
