! The host: magnetostatics with a scalar potential on linear tetrahedra, solved by MUMPS. It knows nothing of hss.
!
! The field is H = source + grad phi, constant in each cell, with div H = 0. Where phi is fixed at zero, H is normal
! to the boundary. Elsewhere it is tangential.
module nodal_solver
  use grids, only: grid, dp, pi
  implicit none
  private
  public :: source_of_jumps, source_of_edges, magnetic_field, circulation, inductance, cross, mu0, tail, head

  real(dp), parameter :: mu0 = 4e-7_dp * pi
  ! The corners at the ends of a cell's six edges.
  integer, parameter :: tail(6) = [1, 1, 1, 2, 2, 3], head(6) = [2, 3, 4, 3, 4, 4]

  include "dmumps_struc.h"

  interface
    subroutine dmumps(problem)
      import :: dmumps_struc
      type(dmumps_struc), intent(inout) :: problem
    end subroutine
  end interface

contains

  pure function cross(a, b)
    real(dp), intent(in) :: a(3), b(3)
    real(dp) :: cross(3)
    cross = a([2, 3, 1]) * b([3, 1, 2]) - a([3, 1, 2]) * b([2, 3, 1])
  end function

  ! The gradients of a cell's four shape functions, and its volume.
  pure subroutine measure(mesh, c, gradients, volume)
    type(grid), intent(in) :: mesh
    integer, intent(in) :: c
    real(dp), intent(out) :: gradients(3, 4), volume
    real(dp) :: sides(3, 3), determinant
    integer :: k
    sides = mesh%xyz(:, mesh%cells(2:4, c)) - spread(mesh%xyz(:, mesh%cells(1, c)), 2, 3)
    determinant = dot_product(sides(:, 1), cross(sides(:, 2), sides(:, 3)))
    do k = 1, 3
      gradients(:, k + 1) = cross(sides(:, mod(k, 3) + 1), sides(:, mod(k + 1, 3) + 1)) / determinant
    end do
    gradients(:, 1) = -sum(gradients(:, 2:4), 2)
    volume = abs(determinant) / 6
  end subroutine

  ! The source that comes from adding jumps(k, c) to phi at corner k of cell c.
  function source_of_jumps(mesh, jumps) result(source)
    type(grid), intent(in) :: mesh
    real(dp), intent(in) :: jumps(:, :)
    real(dp) :: source(3, size(mesh%cells, 2)), gradients(3, 4), volume
    integer :: c
    do c = 1, size(mesh%cells, 2)
      call measure(mesh, c, gradients, volume)
      source(:, c) = matmul(gradients, jumps(:, c))
    end do
  end function

  ! The mean in each cell of the edge-element field with these circulations from corner to corner.
  function source_of_edges(mesh, circulations) result(source)
    type(grid), intent(in) :: mesh
    real(dp), intent(in) :: circulations(:, :)
    real(dp) :: source(3, size(mesh%cells, 2)), gradients(3, 4), volume
    integer :: c
    do c = 1, size(mesh%cells, 2)
      call measure(mesh, c, gradients, volume)
      source(:, c) = matmul(gradients(:, head) - gradients(:, tail), circulations(:, c)) / 4
    end do
  end function

  ! H in the `active` cells, and zero in the others. If no vertex of theirs is `fixed`, one is chosen.
  function magnetic_field(mesh, source, active, fixed) result(field)
    type(grid), intent(in) :: mesh
    real(dp), intent(in) :: source(:, :)
    logical, intent(in) :: active(:), fixed(:)
    real(dp) :: field(3, size(mesh%cells, 2)), gradients(3, 4), volume
    real(dp), allocatable :: values(:), phi(:)
    integer, allocatable :: unknown(:), rows(:), columns(:)
    integer :: c, i, j, n, at(4)

    call number_unknowns(mesh, active, fixed, unknown)
    allocate (rows(10 * count(active)), columns(10 * count(active)), values(10 * count(active)))
    allocate (phi(0:maxval(unknown)), source=0.0_dp)
    n = 0
    do c = 1, size(active)
      if (.not. active(c)) cycle
      call measure(mesh, c, gradients, volume)
      at = unknown(mesh%cells(:, c))
      do i = 1, 4
        if (at(i) == 0) cycle
        phi(at(i)) = phi(at(i)) - volume * dot_product(gradients(:, i), source(:, c))
        do j = 1, i
          if (at(j) == 0) cycle
          n = n + 1
          rows(n) = at(i)
          columns(n) = at(j)
          values(n) = volume * dot_product(gradients(:, i), gradients(:, j))
        end do
      end do
    end do
    call solve(rows(:n), columns(:n), values(:n), phi(1:))

    field = 0
    do c = 1, size(active)
      if (.not. active(c)) cycle
      call measure(mesh, c, gradients, volume)
      field(:, c) = source(:, c) + matmul(gradients, phi(unknown(mesh%cells(:, c))))
    end do
  end function

  ! Vertices that are fixed or in no active cell get the number 0.
  subroutine number_unknowns(mesh, active, fixed, unknown)
    type(grid), intent(in) :: mesh
    logical, intent(in) :: active(:), fixed(:)
    integer, allocatable, intent(out) :: unknown(:)
    logical :: free(size(fixed))
    integer :: c, v
    free = .false.
    do c = 1, size(active)
      if (active(c)) free(mesh%cells(:, c)) = .true.
    end do
    if (.not. any(free .and. fixed)) free(findloc(free, .true., 1)) = .false.
    free = free .and. .not. fixed
    unknown = unpack([(v, v=1, count(free))], free, 0)
  end subroutine

  ! Solves a positive definite system, given by one triangle whose repeated entries add up.
  subroutine solve(rows, columns, values, vector)
    integer, intent(in), target :: rows(:), columns(:)
    real(dp), intent(in), target :: values(:)
    real(dp), intent(inout), target :: vector(:)
    integer, parameter :: start = -1, analyse_factor_solve = 6, finish = -2
    type(dmumps_struc), save :: problem

    ! Sequential MUMPS ignores the communicator.
    problem%comm = 0
    problem%sym = 1
    problem%par = 1
    call run(start)
    problem%icntl(1:4) = 0
    problem%n = size(vector)
    problem%nnz = size(values)
    problem%irn => rows
    problem%jcn => columns
    problem%a => values
    problem%rhs => vector
    call run(analyse_factor_solve)
    call run(finish)

  contains

    subroutine run(job)
      integer, intent(in) :: job
      problem%job = job
      call dmumps(problem)
      if (problem%infog(1) >= 0) return
      print "(a, 2(1x, i0))", "MUMPS failed with INFOG(1:2) =", problem%infog(1:2)
      error stop 1
    end subroutine

  end subroutine

  ! The integral of H along a path of vertices. No current may flow in the cells beside it.
  real(dp) function circulation(mesh, field, path)
    type(grid), intent(in) :: mesh
    real(dp), intent(in) :: field(:, :)
    integer, intent(in) :: path(:)
    integer :: i, c
    circulation = 0
    do i = 2, size(path)
      c = findloc(any(mesh%cells == path(i - 1), 1) .and. any(mesh%cells == path(i), 1), .true., 1)
      circulation = circulation + dot_product(field(:, c), mesh%xyz(:, path(i)) - mesh%xyz(:, path(i - 1)))
    end do
  end function

  ! Twice the energy of the field, which is the inductance if the current is 1.
  real(dp) function inductance(mesh, field)
    type(grid), intent(in) :: mesh
    real(dp), intent(in) :: field(:, :)
    real(dp) :: gradients(3, 4), volume
    integer :: c
    inductance = 0
    do c = 1, size(mesh%cells, 2)
      call measure(mesh, c, gradients, volume)
      inductance = inductance + mu0 * volume * sum(field(:, c)**2)
    end do
  end function

end module
