//! How a call runs: without the interpreter's lock, stopped by Ctrl-C, and with its failure and warnings as Python's own.

use hss::Stage;
use pyo3::prelude::*;
use std::cell::Cell;
use std::collections::TryReserveError;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// A look for signals waits for the interpreter's lock, up to 5 ms beside a busy thread.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

thread_local! {
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    /// What a signal handler or a callback has raised during this thread's call.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

pub enum Failure {
    Library(hss::Error),
    Argument(String),
    Memory,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<hss::Error> for Failure {
    fn from(error: hss::Error) -> Self {
        Self::Library(error)
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        Self::Memory
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let parts: (String, String, Vec<String>, Option<String>) = match failure {
            Failure::Library(error) => {
                (name(error.kind()), error.to_string(), error.culprits().map(name).collect(), error.reason().map(name))
            }
            Failure::Argument(message) => ("Argument".into(), message, Vec::new(), None),
            Failure::Memory => return pyo3::exceptions::PyMemoryError::new_err("out of memory: an allocation failed"),
        };
        Python::attach(|py| {
            let exception = py.import("hss._errors").and_then(|errors| errors.call_method1("exception", parts));
            exception.map_or_else(|other| other, Self::from_value)
        })
    }
}

/// A variant as Rust spells it, such as `Vertex(3)`.
pub fn name(variant: impl std::fmt::Debug) -> String {
    format!("{variant:?}")
}

/// The value of a keyword that takes one of a few words.
pub fn choose<T: Copy>(keyword: &str, word: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        Failure::Argument(format!("{keyword} is {word:?}, but must be one of {words:?}"))
    })
}

/// Makes the running call end with this exception, whatever the library returns.
pub fn raise(exception: PyErr) {
    RAISED.set(Some(exception));
}

fn look_for_signals(_: Stage, _: f64) -> ControlFlow<()> {
    if NEXT_LOOK.get().is_some_and(|next| Instant::now() < next) {
        return ControlFlow::Continue(());
    }
    if let Err(exception) = Python::attach(|py| py.check_signals()) {
        raise(exception);
        return ControlFlow::Break(());
    }
    NEXT_LOOK.set(Some(Instant::now() + BETWEEN_LOOKS));
    ControlFlow::Continue(())
}

pub fn call<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    NEXT_LOOK.set(Some(Instant::now() + BETWEEN_LOOKS));
    let before = hss::replace_default_progress(Some(&look_for_signals));
    let (outcome, warnings) = py.detach(|| hss::with_warnings(work));
    hss::replace_default_progress(before);
    let result = RAISED.take().map_or_else(|| Ok(outcome?), Err)?;
    for warning in warnings {
        let culprits: Vec<String> = warning.culprits().map(name).collect();
        py.import("hss._errors")?.call_method1("warn", (name(warning.kind()), warning.message(), culprits))?;
    }
    Ok(result)
}
