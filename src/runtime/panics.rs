//! Turns a panic into an error that keeps its text and its place in the source.

use crate::runtime::error::{Result, fail};
use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    /// The source location of the panic that is unwinding to [`catch`]. It is never dropped, since a thread-local
    /// destructor would keep the library from being unloaded.
    static PLACE: Cell<ManuallyDrop<String>> = const { Cell::new(ManuallyDrop::new(String::new())) };
}

fn swap_place(place: String) -> String {
    ManuallyDrop::into_inner(PLACE.replace(ManuallyDrop::new(place)))
}

/// From now on, a panic inside [`catch`] prints nothing and gives its place to the error instead. Other panics still
/// reach the earlier hook. Only the C interface asks for this: a Rust program's hook is its own.
pub(crate) fn silence() {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| match info.location() {
            Some(place) if CATCHING.get() => drop(swap_place(format!(" (at {place})"))),
            _ => earlier(info),
        }));
    });
}

/// The result of `body`, or an internal error if it panics.
pub(crate) fn catch<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    CATCHING.set(outer);
    outcome.unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        fail!(Internal, "this is a fault in hss: {}{}", text.unwrap_or("a panic"), swap_place(String::new()))
    })
}
