! hss for Fortran on a mesh that is spread over MPI ranks. Link with hss::mpi_fortran; hss_mpi.h has the rules.
!
! hss_mpi_mesh_create takes the communicator of `use mpi` or of `use mpi_f08`, a global number for each of the rank's
! vertices, and then what hss_mesh_create takes. `ghosts` marks the cells that another rank owns. The module hss does
! all the rest, and a failure of its checks on one rank reaches every rank too.
module hss_mpi
  use, intrinsic :: iso_c_binding
  use mpi_f08, only: MPI_Comm
  use hss
  implicit none
  private

  public :: hss_mpi_mesh_create

  interface hss_mpi_mesh_create
    module procedure columns_with_handle, columns_with_type, list_with_handle, list_with_type
  end interface

  interface
    function c_mpi_communicator(comm, communicator) bind(c, name="hss_mpi_communicator")
      import
      integer(c_int64_t), value :: comm
      type(c_ptr), value :: communicator
      integer(c_int32_t) :: c_mpi_communicator
    end function
  end interface

contains

  recursive subroutine columns_with_handle(comm, global_vertices, cells, mesh, status, ghosts, xyz, cell_type, &
                                           cell_types, cell_tags, vertex_order, edges, faces, threads, progress)
    integer, intent(in) :: comm
    integer(c_int32_t), intent(in), contiguous :: cells(:, :)
    include "hss_mpi_arguments.inc"
    call hss_mesh_create(size(global_vertices, kind=c_int32_t), cells, mesh, status, xyz, cell_type, cell_types, &
                         cell_tags, vertex_order, edges, faces, threads, progress, &
                         distribution=distribution(comm, global_vertices, ghosts))
  end subroutine

  recursive subroutine columns_with_type(comm, global_vertices, cells, mesh, status, ghosts, xyz, cell_type, &
                                         cell_types, cell_tags, vertex_order, edges, faces, threads, progress)
    type(MPI_Comm), intent(in) :: comm
    integer(c_int32_t), intent(in), contiguous :: cells(:, :)
    include "hss_mpi_arguments.inc"
    call columns_with_handle(comm%MPI_VAL, global_vertices, cells, mesh, status, ghosts, xyz, cell_type, cell_types, &
                             cell_tags, vertex_order, edges, faces, threads, progress)
  end subroutine

  recursive subroutine list_with_handle(comm, global_vertices, cells, mesh, status, ghosts, xyz, cell_type, &
                                        cell_types, cell_tags, vertex_order, edges, faces, threads, progress, &
                                        cell_offsets)
    integer, intent(in) :: comm
    integer(c_int32_t), intent(in), contiguous :: cells(:)
    include "hss_mpi_arguments.inc"
    integer(c_int64_t), intent(in), optional :: cell_offsets(:)
    call hss_mesh_create(size(global_vertices, kind=c_int32_t), cells, mesh, status, xyz, cell_type, cell_types, &
                         cell_tags, vertex_order, edges, faces, threads, progress, cell_offsets, &
                         distribution=distribution(comm, global_vertices, ghosts))
  end subroutine

  recursive subroutine list_with_type(comm, global_vertices, cells, mesh, status, ghosts, xyz, cell_type, cell_types, &
                                      cell_tags, vertex_order, edges, faces, threads, progress, cell_offsets)
    type(MPI_Comm), intent(in) :: comm
    integer(c_int32_t), intent(in), contiguous :: cells(:)
    include "hss_mpi_arguments.inc"
    integer(c_int64_t), intent(in), optional :: cell_offsets(:)
    call list_with_handle(comm%MPI_VAL, global_vertices, cells, mesh, status, ghosts, xyz, cell_type, cell_types, &
                          cell_tags, vertex_order, edges, faces, threads, progress, cell_offsets)
  end subroutine

  recursive function distribution(comm, global_vertices, ghosts)
    integer, intent(in) :: comm
    integer(c_int64_t), intent(in), target :: global_vertices(:)
    logical, intent(in), optional, target :: ghosts(:)
    type(hss_distribution) :: distribution
    distribution%comm = comm
    distribution%duplicate => c_mpi_communicator
    distribution%global_vertices => global_vertices
    if (present(ghosts)) distribution%ghosts => ghosts
  end function

end module
