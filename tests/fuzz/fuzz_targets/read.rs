//! Any bytes give a lawful mesh or an error that blames the input, and each volume can be chosen by itself.
#![no_main]

#[path = "../../read/laws.rs"]
mod laws;

use hss::{ErrorKind, MeshFile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let whole = match MeshFile::parse(bytes, &[]) {
        Ok(whole) => whole,
        Err(error) => return assert_eq!(error.kind(), ErrorKind::Io, "{error}"),
    };
    laws::check(&whole);
    let Some(volume) = whole.groups().iter().rfind(|group| !group.cells().is_empty()) else { return };
    let region = volume.tag().to_string();
    if whole.groups().iter().all(|group| group.name() != region) {
        let part = MeshFile::parse(bytes, &[&region]).unwrap();
        laws::check(&part);
        let tags = volume.cells().iter().map(|&cell| &whole.element_tags()[cell as usize]);
        assert!(tags.eq(part.element_tags()));
    }
});
