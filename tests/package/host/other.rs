//! Another Rust library in the same host. It unwinds, so it needs its own copy of Rust's runtime.

/// Returns 1 if a panic was caught.
#[unsafe(no_mangle)]
pub extern "C" fn other_catches_a_panic() -> i32 {
    i32::from(std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err())
}
