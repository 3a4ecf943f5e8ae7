//! The `hss` command as a program. The Python package starts the same library.

fn main() -> std::process::ExitCode {
    hss_cli::main(std::env::args_os()).into()
}
