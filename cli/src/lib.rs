//! The `hss` command. Each subcommand reads a Gmsh file, asks the library, writes its files and only then prints.
//!
//! All that goes in or comes out is in the file's own node and element tags.

mod arguments;
mod boundary;
mod conductors;
mod cuts;
mod directions;
mod endings;
mod failure;
mod getdp;
mod info;
mod model;
mod msh;
mod names;
mod opening;
mod output;
mod paths;
mod results;
mod session;
mod source;
mod surface;
mod vtu;

use arguments::{Arguments, Command};
use clap::Parser;
#[doc(hidden)]
pub use endings::prepare_for_signals;
use failure::{Failure, Result};
use session::Session;
use std::ffi::OsString;
use std::io::{BufWriter, ErrorKind, Write};

/// What a subcommand has to say, in both forms.
struct Report {
    text: String,
    json: serde_json::Value,
}

/// Runs a command line, which starts with the program's name, and returns the exit code. Help, wrong usage and lack of
/// memory end the process.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    prepare_for_signals();
    match run(&Arguments::parse_from(arguments).command) {
        Ok(()) => 0,
        Err(failure) => {
            tell("error", failure.message());
            failure.exit_code()
        }
    }
}

fn run(command: &Command) -> Result<()> {
    let session = Session::new();
    let (domain, report) = match command {
        Command::Info(info) => (&info.domain, info::run(info, &session)),
        Command::Cuts(cuts) => (&cuts.domain, cuts::run(cuts, &session)),
        Command::Surface(surface) => (&surface.domain, surface::run(surface, &session)),
        Command::Source(source) => (&source.domain, source::run(source, &session)),
    };
    let warnings = session.finish();
    warnings.iter().for_each(|warning| tell("warning", warning));
    let Report { text, mut json } = report?;
    json["warnings"] = warnings.into();
    // The files are written by now, so memory must not run out: the report is printed piece by piece.
    let mut stdout = BufWriter::new(std::io::stdout().lock());
    let printed = if domain.json { writeln!(stdout, "{json}") } else { write!(stdout, "{text}") };
    match printed.and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Failure::Other(format!("cannot print: {cause}"))),
        _ => Ok(()),
    }
}

fn tell(level: &str, message: &str) {
    for line in message.lines() {
        // Without standard error there is nobody left to tell.
        let _ = writeln!(std::io::stderr(), "{level}: {}", printable(line));
    }
}

/// A name from a file, with escapes for the characters that would steer a terminal.
fn printable(name: &str) -> String {
    name.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() }).collect()
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Such as "1 face" and "2 faces".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
