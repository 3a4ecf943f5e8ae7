//! The floating-point environment: traps, rounding, flushing to zero, and the flags that operations raise.
//!
//! Rust code needs the default one. It computes with infinities and NaN on purpose, and the exact predicates need
//! rounding to nearest. A host may have set anything, so each call swaps the environment, and each callback swaps it
//! back. Workers inherit the default from the thread that starts them.

use std::cell::Cell;

thread_local! {
    /// The host's environment, while this thread is in a call.
    static HOST: Cell<Option<Environment>> = const { Cell::new(None) };
}

/// Runs `body`, which must not unwind, in the default environment. The host gets its own back, with its own flags.
pub(super) fn by_default<R>(body: impl FnOnce() -> R) -> R {
    let outer = HOST.replace(Some(Environment::reset()));
    let result = apart(body);
    HOST.replace(outer).inspect(Environment::restore);
    result
}

/// Runs a callback in the host's environment, and keeps for the host what the callback changes there. Do no
/// arithmetic in `callback` besides the host's. On a worker, the environment stays the default.
pub(super) fn as_host<R>(callback: impl FnOnce() -> R) -> R {
    let Some(host) = HOST.get() else { return callback() };
    host.restore();
    let result = apart(callback);
    HOST.set(Some(Environment::reset()));
    result
}

/// Keeps the compiler from moving arithmetic across a change of the environment.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// The register MXCSR. The x87 unit has an environment too, but only `long double` uses it.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Environment(u32);

#[cfg(target_arch = "x86_64")]
impl Environment {
    /// Sets the default, and returns what was set.
    fn reset() -> Self {
        const FLAGS: u32 = 0x3F;
        const ALL_MASKED: u32 = 0x1F80;
        let earlier = Self::current();
        if earlier.0 & !FLAGS != ALL_MASKED {
            Self(earlier.0 & FLAGS | ALL_MASKED).set();
        }
        earlier
    }

    fn current() -> Self {
        let mut register = 0;
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut register, options(nostack)) };
        Self(register)
    }

    /// Writing the register costs more than reading it, and most calls need not.
    fn restore(&self) {
        if Self::current().0 != self.0 {
            self.set();
        }
    }

    fn set(&self) {
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &raw const self.0, options(nostack)) };
    }
}

/// The registers FPCR, whose default is zero, and FPSR, which has the flags.
#[cfg(target_arch = "aarch64")]
#[derive(Clone, Copy)]
struct Environment {
    control: u64,
    flags: u64,
}

#[cfg(target_arch = "aarch64")]
impl Environment {
    fn reset() -> Self {
        let earlier = Self::current();
        Self { control: 0, ..earlier }.restore();
        earlier
    }

    fn current() -> Self {
        let (control, flags);
        unsafe { std::arch::asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack)) };
        Self { control, flags }
    }

    fn restore(&self) {
        let current = Self::current();
        if current.control != self.control {
            unsafe { std::arch::asm!("msr fpcr, {}", in(reg) self.control, options(nostack)) };
        }
        if current.flags != self.flags {
            unsafe { std::arch::asm!("msr fpsr, {}", in(reg) self.flags, options(nostack)) };
        }
    }
}

/// Room for the C library's `fenv_t` on any other processor.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
#[derive(Clone, Copy)]
struct Environment([u128; 8]);

/// cbindgen:ignore
#[allow(unused_doc_comments)]
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
unsafe extern "C" {
    fn feholdexcept(earlier: *mut u128) -> i32;
    fn fesetround(direction: i32) -> i32;
    fn fesetenv(environment: *const u128) -> i32;
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
impl Environment {
    fn reset() -> Self {
        const TO_NEAREST: i32 = 0;
        let mut earlier = Self([0; 8]);
        unsafe { feholdexcept(earlier.0.as_mut_ptr()) };
        unsafe { fesetround(TO_NEAREST) };
        earlier
    }

    fn restore(&self) {
        unsafe { fesetenv(self.0.as_ptr()) };
    }
}
