//! Valid files in the forms that other programs, other computers and editors give them.

use crate::writer::{Cell, Form, Model, write};
use crate::{Random, cells, edit, fixture, group, parse, text};
use hss::{Mesh, MeshFile, MeshOptions};
use std::collections::HashSet;

/// Cells that overlap heavily, in up to three groups, on tags that are dense, offset or scattered.
fn random_model(random: &mut Random, largest_tag: u64) -> Model {
    let style = random.below(4);
    let mut tags: Vec<u64> = (0..6 + random.below(30) as u64)
        .map(|k| [k, largest_tag - k, 97 * k, random.next() & largest_tag][style])
        .collect();
    random.shuffle(&mut tags);
    let nodes = tags.iter().map(|&tag| (tag, [(); 3].map(|()| random.next() as i64 as f64 / 3e15))).collect();
    let mut cells = Vec::new();
    let mut seen = HashSet::new();
    for k in 0..1 + random.below(40) {
        random.shuffle(&mut tags);
        let nodes: [u64; 4] = tags[..4].try_into().unwrap();
        let mut set = nodes;
        set.sort();
        let mut groups: Vec<i32> = (1..=3).filter(|&tag| (k, tag) == (0, 2) || random.below(2) == 0).collect();
        random.shuffle(&mut groups);
        if seen.insert(set) {
            cells.push(Cell { tag: random.next() & largest_tag, nodes, groups });
        }
    }
    Model { nodes, cells }
}

fn compare(file: &MeshFile, model: &Model, chosen: &[&Cell]) {
    crate::laws::check(file);
    let used = model.nodes.iter().filter(|(tag, _)| chosen.iter().any(|cell| cell.nodes.contains(tag)));
    let (tags, points): (Vec<u64>, Vec<[f64; 3]>) = used.copied().unzip();
    assert_eq!((file.node_tags(), file.coordinates()), (&tags[..], &points[..]));
    assert_eq!(file.element_tags(), Vec::from_iter(chosen.iter().map(|cell| cell.tag)));
    assert!(file.corners().iter().map(|&vertex| tags[vertex as usize]).eq(chosen.iter().flat_map(|cell| cell.nodes)));
    for tag in model.cells.iter().flat_map(|cell| cell.groups.clone()) {
        let members = (0..chosen.len() as u32).filter(|&cell| chosen[cell as usize].groups.contains(&tag));
        let group = group(file, 3, tag);
        assert_eq!(group.cells(), Vec::from_iter(members));
        let in_file = model.cells.iter().filter(|cell| cell.groups.contains(&tag)).count();
        assert_eq!(group.cells().len() + group.left_out(), in_file);
    }
}

#[test]
fn random_models_come_back_from_every_encoding() {
    let random = &mut Random(1);
    for (msh4, width) in [(false, 4), (true, 4), (true, 8)] {
        for (binary, big_endian) in [(false, false), (true, false), (true, true)] {
            for _ in 0..60 {
                let model = random_model(random, if width == 8 { u64::MAX } else { i32::MAX as u64 });
                let bytes = write(&model, Form { msh4, binary, big_endian, width });
                compare(&parse(&bytes), &model, &Vec::from_iter(&model.cells));
                let second: Vec<_> = model.cells.iter().filter(|cell| cell.groups.contains(&2)).collect();
                compare(&MeshFile::parse(&bytes, &["2"]).unwrap(), &model, &second);
            }
        }
    }
}

#[test]
fn layout_changes_nothing() {
    for name in ["22-text", "41-text", "41-partitioned-text"] {
        let text = text(name);
        let untouched_names = |line: &str| if line.contains('"') { line.into() } else { line.replace(' ', "\t ") };
        let note = "$Comments\n$Nodes cost $5\n$EndCommentsOfOthers\n$EndComments\n";
        for (change, changed) in [
            ("CRLF", text.replace('\n', "\r\n")),
            ("CR", text.replace('\n', "\r")),
            ("byte-order mark", format!("\u{FEFF}{text}")),
            ("blank lines", format!("\n{}", text.replace('\n', "\n\n"))),
            ("padding", text.replace('\n', " \t\n  ")),
            ("tabs", text.split_inclusive('\n').map(untouched_names).collect()),
            ("no last line break", text.trim_end().into()),
            ("comments", format!("{note}{}{note}", edit(&text, "$Nodes\n", &format!("{note}$Nodes\n")))),
            ("long comment", format!("$Comments\n{}$EndComments\n{text}", "words\n".repeat(20_000))),
            ("loose text", format!("// made today\n{}", edit(&text, "$Elements\n", "# cells\n$Elements\n"))),
            ("unknown section", edit(&text, "$Elements\n", "$Mine\n1 2\n$EndMine\n$Elements\n")),
        ] {
            assert_eq!(parse(changed), fixture(name, &[]), "{name}: {change}");
        }
    }
}

#[test]
fn a_long_file_is_read_from_disk_to_its_end() {
    let text = text("41-text");
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("padded.msh");
    for length in [65_535, 65_536, 65_537, 300_000] {
        let padding = "\n".repeat(length - text.len());
        std::fs::write(&path, edit(&text, "$Elements\n", &format!("{padding}$Elements\n"))).unwrap();
        assert_eq!(MeshFile::read(&path, &[]).unwrap(), fixture("41-text", &[]));
    }
}

#[test]
fn names_are_decoded() {
    let text = text("22-text");
    let (before, after) = text.split_once("\"air\"").unwrap();
    for (written, name) in [
        (&b"\"Luft au\xDFen\""[..], "Luft außen"),
        ("\"Luft außen\"".as_bytes(), "Luft außen"),
        (b"\" the \"air\" $1 \"", " the \"air\" $1 "),
        (b"bare", "bare"),
    ] {
        let file = MeshFile::parse(&[before.as_bytes(), written, after.as_bytes()].concat(), &[name]).unwrap();
        assert_eq!(group(&file, 3, 2).name(), name);
        assert_eq!(file.corners(), fixture("22-text", &["air"]).corners());
    }
}

#[test]
fn a_name_comes_before_a_tag_and_may_be_shared() {
    let count = |new: &str, region| {
        MeshFile::parse(edit(&text("41-text"), "iron core", new).as_bytes(), &[region]).unwrap().shapes().len()
    };
    assert_eq!(count("2", "2"), 1);
    assert_eq!(count("air", "air"), fixture("41-text", &[]).shapes().len());
}

#[test]
fn the_tag_of_a_shared_name_means_all_its_groups() {
    let file = parse(edit(&text("41-text"), "iron core", "air"));
    let mesh = Mesh::from_file(file.clone(), &MeshOptions::new()).unwrap();
    let tag = mesh.group_tag(3, "air").unwrap();
    assert_eq!(file.group(3, tag).unwrap().file_tags(), [1, 2]);
    assert_eq!(mesh.group_cells(tag).unwrap().len(), mesh.cell_count());
    assert_eq!(mesh.group_cells(1).unwrap().len(), 1);
}

/// An MSH 2 file with five nodes.
pub fn small(elements: &[&str]) -> String {
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 1 1\n$EndNodes\n\
         $Elements\n{}\n{}\n$EndElements\n",
        elements.len(),
        elements.join("\n")
    )
}

#[test]
fn version_2_0_has_names_without_dimensions() {
    let text = edit(&small(&["1 4 3 6 1 -2 1 2 3 4"]), "2.2 0 8", "2 0 8");
    assert_eq!(group(&parse(text + "$PhysicalNames\n1\n6 \"body\"\n$EndPhysicalNames\n"), 3, 6).name(), "body");
}

#[test]
fn a_cell_that_is_twice_in_one_group_stays_twice() {
    let file = parse(small(&["1 4 1 1 1 2 3 4", "2 4 1 2 1 2 3 4", "3 4 1 2 2 1 3 4"]));
    assert_eq!(file.element_tags(), [1, 3]);
    assert_eq!([1, 2].map(|tag| group(&file, 3, tag).cells()), [&[0][..], &[0, 1]]);
    assert_eq!(parse(small(&["1 4 0 1 2 3 4", "2 4 0 1 2 3 4"])).element_tags(), [1, 2]);
}

#[test]
fn lines_keep_their_repeats_and_signs() {
    let file = parse(small(&["1 1 1 3 1 2", "2 1 1 3 1 2", "3 1 1 -3 1 2", "4 1 1 3 1 5", "5 4 0 1 2 3 4"]));
    assert_eq!(Vec::from_iter(group(&file, 1, 3).elements()), [[0, 1], [0, 1], [1, 0]]);
    assert_eq!(group(&file, 1, 3).left_out(), 1);
}

#[test]
fn polygons_are_counted_as_left_out() {
    let file = parse(small(&["1 34 1 3 6 1 2 3 2 3 4", "2 85 1 3 1", "3 4 0 1 2 3 4"]));
    assert_eq!((group(&file, 2, 3).elements().count(), group(&file, 2, 3).left_out()), (0, 2));
}

#[test]
fn a_mere_ghost_is_no_cell() {
    let file = parse(small(&["1 4 5 1 1 2 1 -2 1 2 3 4", "2 4 4 1 1 1 -1 2 3 4 5"]));
    assert_eq!(cells(&file), [[0, 1, 2, 3]]);
}

#[test]
fn a_wall_between_partitions_does_not_inherit_the_volumes_group() {
    let file = parse(
        "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 1 1 1 1 5 0\n$EndEntities\n\
         $PartitionedEntities\n2\n0\n0 0 1 1\n1 3 1 2 1 2 0 0 0 1 1 1 2 5 6 0\n2 3 1 1 1 0 0 0 1 1 1 1 5 0\n\
         $EndPartitionedEntities\n$Nodes\n1 4 1 4\n3 2 0 4\n1 2 3 4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n$EndNodes\n\
         $Elements\n2 2 1 2\n2 1 2 1\n1 1 2 3\n3 2 4 1\n2 1 2 3 4\n$EndElements\n",
    );
    assert_eq!(Vec::from_iter(file.groups().iter().map(|group| (group.dimension(), group.tag()))), [(2, 6), (3, 5)]);
}

#[test]
fn periodicity_is_reported_and_not_applied() {
    let plain = small(&["1 4 0 1 2 3 4"]);
    let file = parse(plain.clone() + "$Periodic\n1\n0 2 1\n1\n2 1\n$EndPeriodic\n");
    assert!(file.is_periodic());
    assert_eq!(file.corners(), parse(plain).corners());
}

#[test]
fn the_blanks_that_pad_a_name_are_dropped() {
    let padded = format!("{:80}", "iron core");
    let text = edit(&text("41-text"), "iron core", &padded);
    for region in ["iron core", &padded] {
        assert_eq!(MeshFile::parse(text.as_bytes(), &[region]).unwrap(), fixture("41-text", &["iron core"]));
    }
}
