//! The `hss` command as a program. The Python package starts the same library.

/// Rust's runtime allocates before `main`, and may fail there already.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[used]
#[unsafe(link_section = ".init_array")]
static AT_LOADING: extern "C" fn() = {
    extern "C" fn prepare() {
        hss_cli::prepare_for_signals();
    }
    prepare
};

fn main() -> std::process::ExitCode {
    hss_cli::main(std::env::args_os()).into()
}
