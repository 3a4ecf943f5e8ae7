//! Keeps the command's manners when a signal ends it: no draft of a file stays, and lack of memory has its exit code.
//!
//! The library reports a failed allocation. The command and its dependencies allocate as usual in Rust, where a failure
//! raises SIGABRT and runs no destructor.

#[cfg(unix)]
pub use unix::{prepare_for_signals, remove_on_signal};

#[cfg(not(unix))]
pub fn prepare_for_signals() {}

#[cfg(not(unix))]
pub fn remove_on_signal(_: &std::path::Path) -> std::io::Result<()> {
    Ok(())
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod unix {
    use crate::failure::Failure;
    use std::ffi::{CString, c_int};
    use std::io;
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::OnceLock;

    /// A list that only grows, so that a handler can read it without a lock.
    struct Entry {
        path: CString,
        next: OnceLock<Box<Entry>>,
    }

    static FIRST: OnceLock<Box<Entry>> = OnceLock::new();

    /// Takes over the signals that would end the process. One that is ignored, as under `nohup`, stays so.
    pub fn prepare_for_signals() {
        use libc::{SIGABRT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
        for signal in [SIGABRT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ] {
            // SAFETY: the action is plain data, and `end` does only what a handler may.
            unsafe {
                let mut action: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, std::ptr::null(), &raw mut action);
                if action.sa_sigaction == libc::SIG_DFL {
                    action.sa_sigaction = end as extern "C" fn(c_int) as libc::sighandler_t;
                    libc::sigaction(signal, &raw const action, std::ptr::null_mut());
                }
            }
        }
    }

    /// Call it before the file is made.
    pub fn remove_on_signal(path: &Path) -> io::Result<()> {
        let mut entry = Box::new(Entry { path: CString::new(path.as_os_str().as_bytes())?, next: OnceLock::new() });
        let mut place = &FIRST;
        while let Err(refused) = place.set(entry) {
            entry = refused;
            place = &place.wait().next;
        }
        Ok(())
    }

    /// It must neither allocate nor lock.
    extern "C" fn end(signal: c_int) {
        const MESSAGE: &str = "error: out of memory, or a fault in hss\n";
        // SAFETY: these calls are allowed in a handler, and their pointers live as long as the process.
        unsafe {
            for entry in std::iter::successors(FIRST.get(), |entry| entry.next.get()) {
                libc::unlink(entry.path.as_ptr());
            }
            // Rust has said by now which of the two it is.
            if signal == libc::SIGABRT {
                libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
                libc::_exit(Failure::Other(String::new()).exit_code().into());
            }
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
