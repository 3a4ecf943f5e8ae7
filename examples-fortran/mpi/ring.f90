! The thick cut of a ring conductor in a box of air, on any number of ranks. Each rank has some slices of the box.
program ring
  use, intrinsic :: iso_fortran_env, only: error_unit, int64, real64
  use mpi_f08
  use hss
  use hss_mpi
  implicit none
  integer, parameter :: n = 9, air = 1, coil = 2
  type(hss_status) :: status
  type(hss_mesh) :: mesh
  type(hss_tree) :: tree
  type(hss_chains) :: thick_cuts
  integer(int64), allocatable :: global(:)
  real(real64), allocatable :: xyz(:, :)
  integer, allocatable :: cells(:, :), tags(:), edges(:, :)
  integer :: rank, ranks, first, last, betti(0:2), current, t

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  first = n * rank / ranks
  last = n * (rank + 1) / ranks
  call make_slices()

  ! Only this first call differs from a program on one rank.
  call hss_mpi_mesh_create(MPI_COMM_WORLD, global, cells, mesh, status, xyz=xyz, cell_type=HSS_CELL_HEXAHEDRON, &
                           cell_tags=tags)
  call check()
  call hss_tree_build(mesh, tree, status, regions=[air])
  call check()
  call hss_tree_betti(tree, betti, status)
  call check()
  call hss_cohomology(tree, thick_cuts, status, conductors=[coil])
  call check()
  call hss_mesh_edges(mesh, edges, status)
  call check()

  ! Ampere's law round a loop that goes up through the ring and down the side of the box, across the ranks.
  current = 0
  do t = 1, size(thick_cuts%indices)
    associate (ends => edges(:, thick_cuts%indices(t)))
      current = current + thick_cuts%coefficients(t) * along_loop(nint(xyz(:, ends(1))), nint(xyz(:, ends(2))))
    end associate
  end do
  call MPI_Allreduce(MPI_IN_PLACE, current, 1, MPI_INTEGER, MPI_SUM, MPI_COMM_WORLD)
  if (rank == 0) print "(3(a, i0))", "ranks: ", ranks, ", thick cuts: ", betti(1), ", current: ", current
  if (current /= 1) error stop "the current is not 1"

  call hss_tree_destroy(tree)
  call hss_mesh_destroy(mesh)
  call MPI_Finalize()

contains

  ! Every rank gets the same status.
  subroutine check()
    if (status == HSS_OK) return
    if (rank == 0) write (error_unit, "(a)") status%message
    call MPI_Finalize()
    error stop 1
  end subroutine

  ! The cubes from y = first to y = last, with y as the slowest index.
  subroutine make_slices()
    integer, parameter :: up = n + 1, back = (n + 1)**2
    integer :: i, v, x, y, z
    global = [(int(v, int64), v=first * back, (last + 1) * back - 1)]
    xyz = reshape([(((real([x, y, z], real64), x=0, n), z=0, n), y=first, last)], [3, size(global)])
    allocate (cells(8, n * n * (last - first)), tags(n * n * (last - first)))
    do i = 1, size(tags)
      x = mod(i - 1, n)
      z = mod((i - 1) / n, n)
      y = (i - 1) / n**2
      cells(:, i) = 1 + x + up * z + back * y + [0, 1, back + 1, back, up, up + 1, up + back + 1, up + back]
      tags(i) = merge(coil, air, z == 4 .and. max(abs(x - 4), abs(first + y - 4)) == 2)
    end do
  end subroutine

  ! 1 or -1 if the loop runs along the edge from p to q or against it. An edge on two ranks counts on the later.
  integer function along_loop(p, q)
    integer, intent(in) :: p(3), q(3)
    along_loop = 0
    if (p(1) /= 4 .or. q(1) /= 4 .or. max(p(2), q(2)) > 4 .or. min(p(2), q(2)) == last) return
    if (p(2) == 4) along_loop = q(3) - p(3)
    if (p(2) == 0) along_loop = p(3) - q(3)
    if (p(3) == 0 .and. q(3) == 0) along_loop = q(2) - p(2)
    if (p(3) == n .and. q(3) == n) along_loop = p(2) - q(2)
  end function

end program
