//! Any cells give an error that blames them, or a mesh on which every service keeps its law.
#![no_main]

#[path = "../../common/mod.rs"]
mod common;
#[path = "../../mutation/decode.rs"]
mod decode;
#[path = "../../mutation/services.rs"]
mod services;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| decode::run(bytes));
