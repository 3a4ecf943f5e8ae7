! hss for Fortran 2008: Seifert surfaces, cuts and vector potentials on finite-element meshes.
!
! Compile this file, with the hss_*.inc files beside it, and link with -lhss. hss.h says what each call computes.
!
! - Indices and offsets start at 1, and rows are padded with 0.
! - A call takes its inputs, its outputs, a status, and then options, which are best given by keyword.
! - No array reaches C before its shape has been checked. Nothing prints or stops.
! - The module has no state, and its procedures are recursive so that threads and callbacks may call them.
module hss
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: hss_status, hss_chains, hss_progress, hss_density, hss_surface_report, hss_distribution
  public :: operator(==), operator(/=), hss_version, hss_last_reason, hss_last_warning, hss_chains_size

  integer, parameter :: i32 = c_int32_t, i64 = c_int64_t, f64 = c_double

  ! The lengths by which a handle's calls check shapes. A tree keeps its own, since the mesh may be destroyed first.
  type :: kept_counts
    integer(i64) :: vertices = 0, edges = 0, faces = 0, cells = 0
    ! Of a tree: the counts before sheets opened the mesh, and the number of weights for cuts.
    integer(i64) :: given_vertices = 0, given_faces = 0, cut_weights = 0
    ! Of a basis.
    integer(i64) :: loops = 0, conductors = 0
  end type

  ! Generated: C's structs and functions, and then the constants, handles and names that the module exports.
  include "hss_c.inc"
  include "hss_public.inc"

  ! How a call ended. Compare it with HSS_OK or HSS_ERROR_*. The message is empty after a success.
  type :: hss_status
    integer(i32) :: code = HSS_OK
    character(:), allocatable :: message
  end type

  ! A batch of chains. Chain i has the terms offsets(i) to offsets(i + 1) - 1.
  type :: hss_chains
    integer(i64), allocatable :: offsets(:)
    integer(i32), allocatable :: indices(:), coefficients(:)
  end type

  ! What kind of surface a chain of faces is.
  type :: hss_surface_report
    integer(i32) :: faces = 0, pieces = 0
    ! -1 if the surface intersects itself.
    integer(i64) :: genus = 0
    ! -1 without coordinates.
    real(f64) :: area = 0
    integer(i32) :: largest_coefficient = 0
    logical :: self_intersecting = .false.
  end type

  ! Extend this type to follow a long call, or to cancel it.
  type, abstract :: hss_progress
  contains
    procedure(progress_report), deferred :: report
  end type

  ! Extend this type to give a current density as a function.
  type, abstract :: hss_density
  contains
    procedure(density_at), deferred :: at
  end type

  abstract interface
    ! Sets J at a point in a cell or on its faces. `density` arrives as zeros.
    subroutine density_at(self, cell, point, density)
      import :: hss_density, i32, f64
      class(hss_density), intent(in) :: self
      integer(i32), intent(in) :: cell
      real(f64), intent(in) :: point(3)
      real(f64), intent(inout) :: density(3)
    end subroutine

    ! Gets one of HSS_STAGE_* and the share of it that is done. `cancel` arrives false.
    subroutine progress_report(self, stage, share, cancel)
      import :: hss_progress, i32, f64
      class(hss_progress), intent(inout) :: self
      integer(i32), intent(in) :: stage
      real(f64), intent(in) :: share
      logical, intent(inout) :: cancel
    end subroutine

    function duplicate_communicator(comm, communicator) bind(c)
      import :: c_int32_t, c_int64_t, c_ptr
      integer(c_int64_t), value :: comm
      type(c_ptr), value :: communicator
      integer(c_int32_t) :: duplicate_communicator
    end function

    subroutine release_communicator(handle) bind(c)
      import :: c_int64_t
      integer(c_int64_t), value :: handle
    end subroutine
  end interface

  ! What the module hss_mpi passes to hss_mesh_create. Programs have no use for it.
  type :: hss_distribution
    integer(i64) :: comm = 0
    procedure(duplicate_communicator), pointer, nopass :: duplicate => null()
    integer(i64), pointer :: global_vertices(:) => null()
    logical, pointer :: ghosts(:) => null()
  end type

  ! What C hands to the callbacks during one call. The caller's objects have no C address.
  type :: callbacks
    class(hss_progress), pointer :: progress => null()
    class(hss_density), pointer :: density => null()
  end type

  ! C strings, one in each column, and their addresses.
  type :: c_texts
    character(kind=c_char), allocatable :: letters(:, :)
    type(c_ptr), allocatable :: starts(:)
  end type

  ! Where empty arrays point, since NULL would mean that they are absent. It is never read or written.
  integer(i64), target :: nowhere = 0

  interface operator(==)
    module procedure status_is
  end interface

  interface operator(/=)
    module procedure status_is_not
  end interface

contains

  include "hss_status.inc"
  include "hss_arguments.inc"
  include "hss_lengths.inc"
  include "hss_ranks.inc"

  ! Generated: the public calls, and their helpers for each type of array.
  include "hss_calls.inc"
  include "hss_arrays.inc"

end module
