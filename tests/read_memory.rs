//! The reader's memory follows the size of the file, and a failed allocation is an error.
#![allow(unsafe_code)]

use hss::{ErrorKind, MeshFile};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static BYTES: Cell<usize> = const { Cell::new(0) };
    /// How many allocations succeed before one fails.
    static SUCCESSES: Cell<Option<usize>> = const { Cell::new(None) };
}

struct Watched;

// SAFETY: every block comes from the system's allocator and goes back to it.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get().saturating_add(layout.size()));
        match SUCCESSES.replace(SUCCESSES.get().and_then(|left| left.checked_sub(1))) {
            Some(0) => std::ptr::null_mut(),
            _ => unsafe { System.alloc(layout) },
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[test]
fn counts_and_tags_cost_no_memory() {
    let huge = "1000000000000";
    let sparse = format!("$Nodes\n4\n1 0 0 0\n900000000 1 0 0\n3 0 1 0\n{huge} 0 0 1\n$EndNodes\n");
    for (version, body, valid) in [
        ("2.2", format!("$Nodes\n{huge}\n1 0 0 0\n$EndNodes\n"), false),
        ("2.2", format!("$Elements\n{huge}\n$EndElements\n"), false),
        ("2.2", format!("$Elements\n1\n1 4 {huge} 1\n$EndElements\n"), false),
        ("2.2", format!("$PhysicalNames\n{huge}\n$EndPhysicalNames\n"), false),
        ("4.1", format!("$Nodes\n1 {huge} 1 {huge}\n3 1 0 {huge}\n$EndNodes\n"), false),
        ("4.1", format!("$Entities\n1 0 0 0\n1 0 0 0 {huge}\n$EndEntities\n"), false),
        ("2.2", format!("{sparse}$Elements\n1\n{huge} 4 1 2000000000 1 900000000 3 {huge}\n$EndElements\n"), true),
    ] {
        let text = format!("$MeshFormat\n{version} 0 8\n$EndMeshFormat\n{body}");
        BYTES.set(0);
        let result = MeshFile::parse(text.as_bytes(), &[]);
        assert!(BYTES.get() < 4096, "{} bytes for {text}", BYTES.get());
        assert_eq!(result.err().map(|error| error.kind()), (!valid).then_some(ErrorKind::Io), "{text}");
    }
}

#[test]
fn each_allocation_may_fail() {
    for name in ["22-text", "22-partitioned-binary", "41-binary", "41-part_1"] {
        let bytes = std::fs::read(format!("{}/tests/data/msh/{name}.msh", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for regions in [&[][..], &["iron core"]] {
            let expected = MeshFile::parse(&bytes, regions).unwrap();
            for successes in 0.. {
                SUCCESSES.set(Some(successes));
                let result = MeshFile::parse(&bytes, regions);
                if SUCCESSES.take().is_some() {
                    assert!(successes > 10 && result.as_ref() == Ok(&expected));
                    break;
                }
                assert_eq!(result.unwrap_err().kind(), ErrorKind::Memory);
            }
        }
    }
}
