//! The Gmsh reader: files that Gmsh wrote, files as other programs and people write them, and bad files.

mod bad;
mod forms;
mod gmsh;
mod laws;
mod mutation;
mod writer;

use hss::{Group, MeshFile};
use std::path::PathBuf;

fn data(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/data/msh", name].iter().collect()
}

fn fixture(name: &str, regions: &[&str]) -> MeshFile {
    let file = MeshFile::read(data(&format!("{name}.msh")), regions).unwrap();
    laws::check(&file);
    file
}

fn text(name: &str) -> String {
    std::fs::read_to_string(data(&format!("{name}.msh"))).unwrap()
}

/// The name and the bytes of every fixture.
fn all_fixtures() -> Vec<(String, Vec<u8>)> {
    let paths = std::fs::read_dir(data("")).unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "msh"))
        .map(|path| (path.display().to_string(), std::fs::read(path).unwrap()))
        .collect();
    assert!(!all.is_empty());
    all.sort();
    all
}

fn parse(bytes: impl AsRef<[u8]>) -> MeshFile {
    let file = MeshFile::parse(bytes.as_ref(), &[]).unwrap();
    laws::check(&file);
    file
}

fn group(file: &MeshFile, dimension: u32, tag: i32) -> &Group {
    file.groups().iter().find(|group| (group.dimension(), group.tag()) == (dimension, tag)).unwrap()
}

fn cells(file: &MeshFile) -> Vec<&[u32]> {
    let mut rest = file.corners();
    file.shapes().iter().map(|shape| rest.split_off(..shape.corners()).unwrap()).collect()
}

/// Replaces the one place where `old` stands.
#[track_caller]
fn edit(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old:?}");
    text.replace(old, new)
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    fn below(&mut self, n: usize) -> usize {
        (self.next() % n as u64) as usize
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        for i in 1..items.len() {
            items.swap(i, self.below(i + 1));
        }
    }
}
