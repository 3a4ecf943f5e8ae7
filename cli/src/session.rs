//! The progress line, which only a terminal gets, and the warnings, which wait until that line is gone.

use crate::failure::{Failure, Result, in_users_words};
use hss::{Culprit, Stage};
use indicatif::ProgressBar;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

pub struct Session {
    line: ProgressBar,
    warnings: Mutex<Vec<String>>,
}

impl Session {
    pub fn new() -> Self {
        let line = ProgressBar::new_spinner();
        if !line.is_hidden() {
            // indicatif's own ticker panics if its thread cannot start. Here the line then moves only with the work.
            let spinner = line.clone();
            let _ = thread::Builder::new().spawn(move || {
                while !spinner.is_finished() {
                    spinner.tick();
                    thread::sleep(Duration::from_millis(120));
                }
            });
        }
        Self { line, warnings: Mutex::default() }
    }

    pub fn show(&self, work: &'static str) {
        self.line.set_message(work);
    }

    /// The callback for the library.
    pub fn progress(&self) -> impl Fn(Stage, f64) -> ControlFlow<()> + Sync {
        |stage, share| {
            let work = match stage {
                Stage::Mesh => "numbering edges and faces",
                Stage::Tree => "building the tree",
                Stage::Surfaces => "finding surfaces",
                Stage::Basis => "finding a basis",
                Stage::Shrink => "shrinking",
                Stage::Source => "finding currents",
                _ => "working",
            };
            self.line.set_message(format!("{work}: {:.0} %", 100.0 * share));
            ControlFlow::Continue(())
        }
    }

    pub fn warn(&self, warning: impl Into<String>) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning.into());
    }

    /// Makes a call of the library, and keeps its warnings. `name` is as in [`Failure::naming`].
    pub fn ask<T>(&self, name: impl Fn(Culprit) -> Option<String>, call: impl FnOnce() -> hss::Result<T>) -> Result<T> {
        let (outcome, warnings) = hss::with_warnings(call);
        let result = outcome.map_err(|error| Failure::naming(&error, &name))?;
        warnings.iter().for_each(|warning| self.warn(warning.message_with(in_users_words(&name))));
        Ok(result)
    }

    /// Clears the line, and gives the warnings.
    pub fn finish(self) -> Vec<String> {
        self.line.finish_and_clear();
        self.warnings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
