! Compiles the Fortran block of docs/mpi.md, after the module that it uses.
include "hss_mpi.f90"

subroutine fragment(comm, global_vertices, cells, xyz, tags)
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use hss, only: hss_mesh, hss_status
  implicit none
  integer, intent(in) :: comm, cells(:, :), tags(:)
  integer(int64), intent(in) :: global_vertices(:)
  real(real64), intent(in) :: xyz(:, :)
  type(hss_mesh) :: mesh
  type(hss_status) :: status
  block
    include "mpi-1.f90"
  end block
end subroutine
