//! The cores that the process may use.
//!
//! A new thread inherits the cores of the thread that starts it. OpenMP may have bound that thread to a single core,
//! which all workers would then share. Linux keeps no set of cores for a process as a whole, so we join those of the
//! calling thread, of the main thread and of OpenMP's places. Each lies inside what `taskset` or an MPI launcher gave.
#![allow(unsafe_code)]

/// The number of cores that the process may use, within its share of processor time.
pub(crate) fn count() -> usize {
    unbound(|| std::thread::available_parallelism().map_or(1, usize::from))
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn unbound<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[cfg(target_os = "linux")]
pub(crate) use linux::unbound;

#[cfg(target_os = "linux")]
mod linux {
    use libc::{CPU_EQUAL, CPU_ISSET, CPU_SET, CPU_SETSIZE, c_int, cpu_set_t, pid_t};
    use std::ffi::{CStr, c_void};
    use std::mem::{transmute, zeroed};

    const MOST_CORES: usize = CPU_SETSIZE as usize;
    const THIS_THREAD: pid_t = 0;

    /// Lets this thread use all the cores of the process during `work`, and so any thread that it starts.
    pub(crate) fn unbound<R>(work: impl FnOnce() -> R) -> R {
        let Some(own) = cores_of(THIS_THREAD) else { return work() };
        let mut all = cores_of(std::process::id() as pid_t).unwrap_or(own);
        // SAFETY: each core is below the size of the sets.
        unsafe {
            let mut add = |core| CPU_SET(core, &mut all);
            (0..MOST_CORES).filter(|&core| CPU_ISSET(core, &own)).for_each(&mut add);
            visit_openmp_cores(add);
            if CPU_EQUAL(&all, &own) {
                return work();
            }
        }
        bind(&all);
        let result = work();
        bind(&own);
        result
    }

    fn cores_of(thread: pid_t) -> Option<cpu_set_t> {
        // SAFETY: zeros are the empty set, and the size is the set's.
        unsafe {
            let mut cores = zeroed();
            (libc::sched_getaffinity(thread, size_of::<cpu_set_t>(), &raw mut cores) == 0).then_some(cores)
        }
    }

    /// If the system refuses, the thread stays where it is, which only costs time.
    fn bind(cores: &cpu_set_t) {
        // SAFETY: the size is the set's.
        unsafe { libc::sched_setaffinity(THIS_THREAD, size_of::<cpu_set_t>(), cores) };
    }

    /// Visits the cores of OpenMP's places, if the host has linked OpenMP and the user has asked it to bind threads.
    fn visit_openmp_cores(mut visit: impl FnMut(usize)) -> Option<()> {
        // Some runtimes start up when they are asked, so we leave them alone unless they may have bound us.
        let binding = ["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"];
        binding.into_iter().find_map(std::env::var_os)?;
        // SAFETY: the signatures are those of OpenMP 4.5, and `ids` has room for the place.
        unsafe {
            let find = |name: &CStr| Some(libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr())).filter(|f| !f.is_null());
            let places = transmute::<*mut c_void, unsafe extern "C" fn() -> c_int>(find(c"omp_get_num_places")?);
            let size =
                transmute::<*mut c_void, unsafe extern "C" fn(c_int) -> c_int>(find(c"omp_get_place_num_procs")?);
            let list =
                transmute::<*mut c_void, unsafe extern "C" fn(c_int, *mut c_int)>(find(c"omp_get_place_proc_ids")?);
            let mut ids = [0; MOST_CORES];
            for place in 0..places() {
                let ids = ids.get_mut(..size(place) as usize)?;
                list(place, ids.as_mut_ptr());
                ids.iter().map(|&id| id as usize).filter(|&core| core < MOST_CORES).for_each(&mut visit);
            }
        }
        Some(())
    }
}
