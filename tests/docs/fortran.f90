! Runs each block of docs/fortran.md on a ring of twelve tetrahedra.
module with_deadline
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use hss
  implicit none
  include "fortran-2.f90"
end module

program fragments
  use with_deadline
  implicit none
  integer, parameter :: n_vertices = 12, air = 7, tags(12) = air
  integer :: cells(4, 12), i, k
  real(real64) :: xyz(3, n_vertices), angle

  do i = 0, 3
    angle = i * acos(0.0_real64)
    xyz(1, 3 * i + 1:3 * i + 3) = [2, 3, 2] * cos(angle)
    xyz(2, 3 * i + 1:3 * i + 3) = [2, 3, 2] * sin(angle)
    xyz(3, 3 * i + 1:3 * i + 3) = [0, 0, 1]
  end do
  cells = reshape([((mod(i + k, n_vertices) + 1, k = 0, 3), i = 0, 11)], [4, 12])

  call first_calls()
  if (code_with(-1.0) /= HSS_ERROR_CANCELLED) error stop "a deadline that has passed does not cancel"
  if (code_with(1e9) /= HSS_OK) error stop "a distant deadline cancels"

contains

  subroutine first_calls()
    include "fortran-1.f90"
    if (status /= HSS_OK) error stop "a call failed"
    if (hss_chains_size(cuts) /= 1 .or. size(cuts%indices) /= 1) error stop "the least cut is one triangle"
  end subroutine

  integer function code_with(seconds)
    real, intent(in) :: seconds
    type(deadline) :: limit
    type(hss_status) :: status
    type(hss_mesh) :: mesh
    limit%seconds = seconds
    call hss_mesh_create(n_vertices, cells, mesh, status, progress=limit)
    code_with = status%code
    call hss_mesh_destroy(mesh)
  end function

end program
