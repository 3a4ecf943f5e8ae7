! The air round a straight wire that carries 1 A. A scalar potential with a jump across hss's cut gives the
! inductance, and a vector potential of the exact field gives it again as the linked flux.
program wire
  use hss
  use grids, only: grid, wire_grid, dp, pi
  use nodal_solver
  implicit none
  real(dp), parameter :: inner = 0.01_dp, outer = 0.04_dp, length = 0.05_dp
  real(dp), parameter :: exact = mu0 * length / (2 * pi) * log(outer / inner)
  type(hss_status) :: status
  real(dp) :: coarse(3), fine(3)

  print "(a, f0.4, a)", "exact inductance: ", 1e9_dp * exact, " nH"
  print "(a8, 3a22)", "cells", "error of inductance", "error of H", "error of linked flux"
  coarse = errors(6)
  fine = errors(12)
  if (.not. all(fine < [0.02_dp, 0.1_dp, 0.02_dp])) error stop "an error is too large"
  if (.not. all(fine < 0.6_dp * coarse)) error stop "an error does not fall on the finer mesh"

contains

  function errors(n)
    integer, intent(in) :: n
    real(dp) :: errors(3)
    type(grid) :: air
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: loop, cut, jumps
    real(dp), allocatable :: jump(:), field(:, :), wanted(:, :)
    integer, allocatable :: circle(:)
    integer :: n_vertices, n_cells, i

    air = wire_grid(inner, outer, length, n, quadrants=4)
    n_vertices = size(air%xyz, 2)
    n_cells = size(air%cells, 2)
    circle = pack([(i, i=1, n_vertices)], air%lattice(1, :) == 0 .and. air%lattice(3, :) == 0)

    ! The loop runs anticlockwise round the wire, so the cut that belongs to it stands for a current along +z.
    call hss_mesh_create(n_vertices, air%cells, mesh, status, xyz=air%xyz)
    call check()
    call hss_tree_build(mesh, tree, status)
    call check()
    call hss_mesh_cycles(mesh, int([1, size(circle) + 1], kind(loop%offsets)), circle, loop, status)
    call check()
    call hss_cuts(tree, cut, status, loops=loop)
    call check()
    call hss_jumps(tree, cut, 4, jumps, status)
    call check()
    allocate (jump(4 * n_cells), source=0.0_dp)
    jump(jumps%indices) = jumps%coefficients
    call check_jumps(mesh, reshape(jump, [4, n_cells]))

    field = magnetic_field(air, source_of_jumps(air, reshape(jump, [4, n_cells])), &
                           active=spread(.true., 1, n_cells), fixed=spread(.false., 1, n_vertices))
    wanted = reshape([(exact_field(sum(air%xyz(:, air%cells(:, i)), 2) / 4), i=1, n_cells)], [3, n_cells])
    errors(1) = abs(inductance(air, field) / exact - 1)
    errors(2) = sqrt(inductance(air, field - wanted) / exact)
    errors(3) = abs(linked_flux(air, mesh, tree, loop) / exact - 1)
    print "(i8, 3(f20.3, ' %'))", n_cells, 100 * errors

    call hss_tree_destroy(tree)
    call hss_mesh_destroy(mesh)
  end function

  ! Builds a vector potential A for the exact B, and sums it round the rim of the cut.
  real(dp) function linked_flux(air, mesh, tree, loop)
    type(grid), intent(in) :: air
    type(hss_mesh), intent(in) :: mesh
    type(hss_tree), intent(in) :: tree
    type(hss_chains), intent(in) :: loop
    type(hss_chains) :: rim
    integer, allocatable :: faces(:, :), edges(:, :), sides(:), signs(:)
    real(dp), allocatable :: flux(:), potential(:), curl(:), ends(:)
    real(dp) :: p(3, 3)
    integer :: n_edges, n_faces, f, t

    call hss_mesh_count(mesh, 1, n_edges, status)
    call check()
    call hss_mesh_faces(mesh, faces, status)
    call check()
    n_faces = size(faces, 2)
    allocate (flux(n_faces), potential(n_edges))
    do f = 1, n_faces
      p = air%xyz(:, faces(:, f))
      flux(f) = mu0 * dot_product(exact_field(sum(p, 2) / 3), cross(p(:, 2) - p(:, 1), p(:, 3) - p(:, 1))) / 2
    end do

    ! Fluxes sampled at one point of each face have small sources, which must go first.
    call hss_repair_flux(tree, flux, status)
    call check()
    call hss_vector_potential(tree, flux, potential, status)
    call check()
    call hss_cut_boundaries(tree, rim, status, loops=loop)
    call check()
    linked_flux = sum(rim%coefficients * potential(rim%indices))

    call hss_mesh_edges(mesh, edges, status)
    call check()
    allocate (ends(size(air%xyz, 2)), source=0.0_dp)
    do t = 1, size(rim%indices)
      ends(edges(:, rim%indices(t))) = ends(edges(:, rim%indices(t))) + [-1, 1] * rim%coefficients(t)
    end do
    if (any(abs(ends) > 0)) error stop "the rim is not closed"

    call hss_mesh_find_edges(mesh, reshape(faces([1, 2, 2, 3, 3, 1], :), [2, 3 * n_faces]), sides, signs, status)
    call check()
    curl = sum(reshape(signs * potential(sides), [3, n_faces]), 1)
    if (.not. all(abs(curl - flux) < 1e-9_dp * maxval(abs(flux)))) error stop "curl A is not B"
  end function

  ! All cells at an edge must agree on the jumps' difference along it. An error at one corner would hardly show in H.
  subroutine check_jumps(mesh, jump)
    type(hss_mesh), intent(in) :: mesh
    real(dp), intent(in) :: jump(:, :)
    integer, allocatable :: edges(:, :), signs(:, :)
    real(dp), allocatable :: in_cells(:, :), along(:)
    integer :: c
    call hss_mesh_cell_edges(mesh, edges, signs, status)
    call check()
    allocate (in_cells, source=signs * (jump(head, :) - jump(tail, :)))
    allocate (along(maxval(edges)))
    do c = 1, size(edges, 2)
      along(edges(:, c)) = in_cells(:, c)
    end do
    if (any([(abs(along(edges(:, c)) - in_cells(:, c)) > 0, c=1, size(edges, 2))])) error stop "the jumps have a curl"
  end subroutine

  pure function exact_field(point)
    real(dp), intent(in) :: point(3)
    real(dp) :: exact_field(3)
    exact_field = [-point(2), point(1), 0.0_dp] / (2 * pi * sum(point(1:2)**2))
  end function

  subroutine check()
    if (status == HSS_OK) return
    print "(a)", status%message
    error stop 1
  end subroutine

end program
