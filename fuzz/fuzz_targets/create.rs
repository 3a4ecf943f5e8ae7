//! Any cells give an error that blames them, or a mesh on which every service keeps its law.
#![no_main]

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/mutation/decode.rs"]
mod decode;
#[path = "../../tests/mutation/services.rs"]
mod services;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| decode::run(bytes));
