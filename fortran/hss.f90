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

  public :: hss_status, hss_mesh, hss_tree, hss_basis, hss_chains, hss_progress, hss_subdivision, hss_surface_report
  public :: hss_distribution
  public :: operator(==), operator(/=), hss_version, hss_chains_size
  public :: hss_mesh_create, hss_mesh_read, hss_mesh_destroy
  public :: hss_mesh_count, hss_mesh_edges, hss_mesh_faces, hss_mesh_cells, hss_mesh_cell_types, hss_mesh_cell_tags
  public :: hss_mesh_coordinates, hss_mesh_cell_edges, hss_mesh_cell_faces, hss_mesh_file_tags
  public :: hss_mesh_periodic_ignored, hss_mesh_group_tag, hss_mesh_group, hss_mesh_find_edges, hss_mesh_find_faces
  public :: hss_mesh_boundary, hss_mesh_cycles, hss_mesh_paths, hss_mesh_diagnose, hss_mesh_dimension, hss_mesh_origins
  public :: hss_tree_build, hss_tree_destroy, hss_tree_betti, hss_tree_stalls, hss_tree_torsion, hss_tree_zero_faces
  public :: hss_tree_gauge_edges, hss_tree_full_gauge, hss_tree_boundary, hss_tree_mesh, hss_tree_diagnose
  public :: hss_solve_batch, hss_report_surfaces
  public :: hss_basis_create, hss_basis_destroy, hss_basis_cuts, hss_basis_thick_cuts, hss_basis_loops, hss_basis_rims
  public :: hss_basis_jumps, hss_basis_classes, hss_basis_labels, hss_basis_directions, hss_basis_bottlenecks
  public :: hss_basis_cut_paths, hss_basis_tubes, hss_basis_closed_surfaces
  public :: hss_cuts, hss_conductor_cuts, hss_cut_boundaries, hss_cohomology, hss_loops, hss_classes
  public :: hss_thicken, hss_jumps
  public :: hss_vector_potential, hss_repair_flux, hss_potential_from_wall, hss_density, hss_source_from_density
  public :: hss_source_from_coils, hss_cell_fields
  public :: hss_linking_number, hss_linking_matrix, hss_mesh_linking_matrix
  public :: hss_tree_from_zero_faces, hss_tree_corners, hss_find_corner_edges, hss_bounds_by_linking
  public :: hss_solve_by_formula, hss_solve_by_elimination
  public :: hss_subdivision_create, hss_subdivision_mesh, hss_subdivision_carry, hss_subdivision_destroy

  integer, parameter :: i32 = c_int32_t, i64 = c_int64_t, f64 = c_double

  include "hss_constants.inc"

  include "hss_c.inc"

  ! How a call ended. Compare it with HSS_OK or HSS_ERROR_*. The message is empty after a success.
  type :: hss_status
    integer(i32) :: code = HSS_OK
    character(:), allocatable :: message
  end type

  ! Assignment copies a handle and not what it refers to, so destroy only one of the copies.
  type :: hss_mesh
    private
    type(c_ptr) :: handle = c_null_ptr
    type(c_communicator) :: ranks
  end type

  type :: hss_tree
    private
    type(c_ptr) :: handle = c_null_ptr
    type(c_communicator) :: ranks
    ! Kept for checking shapes, since the mesh may be destroyed first.
    integer(i64) :: n_edges = 0, n_faces = 0, n_cells = 0
    ! The counts before sheets opened the mesh, and the number of weights for cuts.
    integer(i64) :: n_given_vertices = 0, n_given_faces = 0, n_cut_weights = 0
  end type

  type :: hss_basis
    private
    type(c_ptr) :: handle = c_null_ptr
    type(c_communicator) :: ranks
    integer(i64) :: n_edges = 0, n_faces = 0, n_loops = 0, n_conductors = 0
  end type

  type :: hss_subdivision
    private
    type(c_ptr) :: handle = c_null_ptr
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
  end interface

  abstract interface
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

  type :: array_copy
    integer(i32), allocatable :: integers(:)
    integer(i64), allocatable :: offsets(:)
    real(f64), allocatable :: reals(:)
  end type

  ! What C points to during one call: the callbacks, which have no C address, and copies of strided options.
  type :: call_data
    class(hss_progress), pointer :: listener => null()
    class(hss_density), pointer :: density => null()
    integer :: used = 0
    type(array_copy) :: copies(12)
  end type

  ! The options for a basis, together with what they point to.
  type :: basis_request
    type(c_basis_options) :: options
    type(c_batch) :: loops
    type(call_data) :: held
  end type

  ! Where empty arrays point, since NULL would mean that they are absent. It is never read or written.
  integer(i64), target :: nowhere = 0

  interface operator(==)
    module procedure status_is
  end interface

  interface operator(/=)
    module procedure status_is_not
  end interface

  interface hss_mesh_create
    module procedure create_from_columns, create_from_list
  end interface

  interface hss_vector_potential
    module procedure potential_of_field, potential_of_fields
  end interface

  interface hss_potential_from_wall
    module procedure wall_of_field, wall_of_fields
  end interface

  interface hss_source_from_density
    module procedure source_of_cells, source_of_function
  end interface

  interface hss_repair_flux
    module procedure repair_field, repair_fields
  end interface

  interface hss_source_from_coils
    module procedure source_of_all_coils, source_of_each_coil
  end interface

  interface address
    module procedure address_i32, address_i32_table, address_i64, address_i64_table, address_f64, address_f64_table
  end interface

  interface lend
    module procedure lend_i32, lend_i32_table, lend_i64, lend_f64, lend_f64_table
  end interface

  interface reserve
    module procedure reserve_i32, reserve_i32_table, reserve_i64, reserve_i64_table, reserve_f64, reserve_f64_table
  end interface

contains

  include "hss_status.inc"
  include "hss_arguments.inc"
  include "hss_optional.inc"
  include "hss_mesh.inc"
  include "hss_ranks.inc"
  include "hss_tables.inc"
  include "hss_lookup.inc"
  include "hss_tree.inc"
  include "hss_surface.inc"
  include "hss_basis.inc"
  include "hss_cuts.inc"
  include "hss_potential.inc"
  include "hss_wall.inc"
  include "hss_density.inc"
  include "hss_coil.inc"
  include "hss_linking.inc"
  include "hss_paper.inc"
  include "hss_subdivision.inc"

end module
