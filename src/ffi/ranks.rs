//! Meshes that are spread over ranks. `hss_mpi.h` gives these calls their communicator.

use super::float::as_host;
use super::handles::create_together;
use super::mesh::{hss_mesh, hss_mesh_options, with_cells};
use super::pointers::{borrow, count, input, optional, text};
use super::status::{OK, guard, hss_status, status_of};
use crate::ranks::DistributedMesh;
use crate::runtime::counted::Counted;
use crate::runtime::error::{Error, ErrorKind, Result, error, fail};
use crate::runtime::memory;
use crate::team::{Communicator, Parcels, Reduction, Team};
use std::ffi::{c_char, c_void};
use std::sync::OnceLock;

/// `MPI_Allreduce` of `n` values in place: their sums if `sum` is not zero, and else their maxima.
pub type hss_reduce = Option<unsafe extern "C" fn(handle: i64, sum: i32, n: i32, values: *mut i64) -> i32>;

/// `MPI_Alltoall` of one value for each rank.
pub type hss_announce = Option<unsafe extern "C" fn(handle: i64, sent: *const i32, received: *mut i32) -> i32>;

/// `MPI_Alltoallv` of bytes.
pub type hss_exchange = Option<
    unsafe extern "C" fn(
        handle: i64,
        sent: *const c_void,
        sent_lengths: *const i32,
        sent_starts: *const i32,
        received: *mut c_void,
        received_lengths: *const i32,
        received_starts: *const i32,
    ) -> i32,
>;

/// Frees a communicator.
pub type hss_release = Option<unsafe extern "C" fn(handle: i64)>;

/// How ranks talk to each other. `hss_mpi.h` makes one from an MPI communicator, so hosts need not know of it. Each
/// operation runs on the caller's thread, and returns zero unless it failed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct hss_communicator {
    /// This rank, counted from zero.
    pub rank: i32,
    /// The number of ranks.
    pub size: i32,
    /// Passed to the callbacks.
    pub handle: i64,
    pub reduce: hss_reduce,
    pub announce: hss_announce,
    pub exchange: hss_exchange,
    /// NULL, or called once the communicator is no longer needed.
    pub release: hss_release,
}

/// A caller's communicator. That of a mesh gets its lease only once the mesh has been made, since a failure must still
/// be told.
struct Callbacks(hss_communicator, #[allow(dead_code)] Option<Counted<OnceLock<Lease>>>);

// SAFETY of the calls: the caller vouches for its callbacks, and each array has the length that they expect.
impl Communicator for Callbacks {
    fn rank(&self) -> usize {
        self.0.rank as usize
    }

    fn size(&self) -> usize {
        self.0.size as usize
    }

    fn reduce(&self, how: Reduction, values: &mut [i64]) -> bool {
        let sum = (how == Reduction::Sum).into();
        let mut chunks = values.chunks_mut(1 << 24);
        self.0.reduce.is_some_and(|call| {
            chunks.all(|chunk| {
                as_host(|| unsafe { call(self.0.handle, sum, chunk.len() as i32, chunk.as_mut_ptr()) }) == 0
            })
        })
    }

    fn announce(&self, sent: &[i32], received: &mut [i32]) -> bool {
        self.0
            .announce
            .is_some_and(|call| as_host(|| unsafe { call(self.0.handle, sent.as_ptr(), received.as_mut_ptr()) }) == 0)
    }

    fn exchange(&self, sent: &[u8], to: Parcels, received: &mut [u8], from: Parcels) -> bool {
        // An empty slice lies at the address 1, which MPI may take for MPI_IN_PLACE.
        let mut spare = [0u8; 2];
        let (unsent, unreceived) = spare.split_at_mut(1);
        let sent = if sent.is_empty() { unsent } else { sent }.as_ptr().cast();
        let received = if received.is_empty() { unreceived } else { received }.as_mut_ptr().cast();
        let [to, from] = [to, from].map(|all| (all.lengths.as_ptr(), all.starts.as_ptr()));
        self.0.exchange.is_some_and(|call| {
            as_host(|| unsafe { call(self.0.handle, sent, to.0, to.1, received, from.0, from.1) }) == 0
        })
    }
}

impl hss_communicator {
    unsafe fn read(given: *const Self) -> Result<Self> {
        let this = *unsafe { borrow(given, "communicator") }?;
        if !(0..this.size).contains(&this.rank)
            || this.reduce.is_none()
            || this.announce.is_none()
            || this.exchange.is_none()
        {
            fail!(
                Argument,
                "the communicator lacks an operation, or its rank {} is not one of {}",
                this.rank,
                this.size
            );
        }
        Ok(this)
    }
}

/// Releases a communicator when it is dropped.
struct Lease(hss_communicator);

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.release.inspect(|release| as_host(|| unsafe { release(self.0.handle) }));
    }
}

/// `hss_mpi_mesh_create` of `hss_mpi.h`, for any communicator. That is released after a failure, or else with the last
/// handle that comes from the mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_create_distributed(
    communicator: *const hss_communicator,
    n_vertices: i64,
    global_vertices: *const i64,
    xyz: *const f64,
    n_cells: i64,
    cells: *const i32,
    ghosts: *const i32,
    options: *const hss_mesh_options,
    mesh: *mut *mut hss_mesh,
) -> hss_status {
    let given = unsafe { hss_communicator::read(communicator) };
    let mut home = None;
    let lease = given.as_ref().ok().map(|&given| Lease(given));
    let make = || unsafe {
        let given = given?;
        home = Some(Counted::new(OnceLock::new())?);
        let leased = Callbacks(given, home.clone());
        let boxed = Box::into_raw(memory::collect([leased])?.into_boxed_slice());
        let boxed: Box<dyn Communicator> = Box::from_raw(boxed.cast::<Callbacks>());
        with_cells(n_vertices, xyz, n_cells, cells, options, |n_vertices, xyz, cells, options| {
            let global = input(global_vertices, n_vertices, "global_vertices")?;
            let ghosts = optional(ghosts, count(n_cells, "n_cells")?, "ghosts")?.unwrap_or_default();
            let ghosts = memory::collect(ghosts.iter().map(|&flag| flag != 0))?;
            let spread = DistributedMesh::new(boxed, global, xyz, cells, &ghosts, options)?;
            Ok(hss_mesh(spread.local().clone(), Some(spread)))
        })
    };
    let callbacks = lease.as_ref().map(|lease| Callbacks(lease.0, None));
    let status =
        unsafe { create_together(callbacks.as_ref().map_or(Team::ALONE, |own| Team::new(own)), mesh, "mesh", make) };
    if let Some((home, lease)) = home.zip(lease).filter(|_| status == OK) {
        home.get_or_init(|| lease);
    }
    status
}

/// For bindings to other languages: makes a failure of their own checks collective. Every rank gives `HSS_OK`, or a
/// status and its `message`. All get the first such status, and `hss_last_error` has its message. With NULL for the
/// communicator, that happens on this rank alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_agree(
    communicator: *const hss_communicator,
    status: hss_status,
    message: *const c_char,
) -> hss_status {
    let own = || {
        if status == OK {
            return Ok(());
        }
        let kind = ErrorKind::ALL.into_iter().find(|&kind| status_of(kind) == status);
        let kind = kind.ok_or_else(|| error!(Argument, "status is {status}, which is none of HSS_ERROR_*"))?;
        let letters = memory::copied(unsafe { text(message, "message") }?.to_bytes())?;
        Err(Error::told(kind, None, String::from_utf8(letters).map_err(|_| error!(Argument, "message is not UTF-8"))?))
    };
    guard(|| {
        if communicator.is_null() {
            own()
        } else {
            Team::new(&Callbacks(unsafe { hss_communicator::read(communicator) }?, None)).together(own)
        }
    })
}
