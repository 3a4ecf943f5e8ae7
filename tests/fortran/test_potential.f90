! Vector potentials and repaired fluxes: the curl of the circulations is the flux.
program test_potential
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan, ieee_positive_inf
  use support
  implicit none

  call potentials()
  call repairs()

contains

  ! Fluxes without a source: the curl of arbitrary circulations.
  function some_fluxes(d, n_fields) result(flux)
    real(dp), intent(in) :: d(:, :)
    integer, intent(in) :: n_fields
    real(dp) :: flux(size(d, 2), n_fields)
    integer :: i
    flux = matmul(transpose(d), reshape([(sin(real(i, dp)**2), i=1, size(d, 1) * n_fields)], [size(d, 1), n_fields]))
  end function

  subroutine potentials()
    real(dp), parameter :: wanted(2, 3) = reshape([1, 2, 3, 4, 5, 6], [2, 3])
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: loops
    real(dp), allocatable :: d(:, :), flux(:, :), a(:, :), rows(:, :)
    integer, allocatable :: gauge(:)
    model = plate(0, 0)
    call build(model, mesh, tree)
    call find_boundary_matrix(mesh, d)
    allocate (flux, source=some_fluxes(d, 3))
    allocate (a(size(d, 1), 3), rows(2, size(d, 1)), source=7.0_dp)

    call hss_vector_potential(tree, flux, a, status, threads=2)
    call ok()
    call expect(near([matmul(transpose(d), a)], [flux]), "curl a = b")
    call hss_tree_gauge_edges(tree, gauge, status)
    call expect(size(gauge) == size(model%xyz, 2) - 1 .and. all(abs(a(gauge, :)) <= 0), "zero on a spanning tree")
    call hss_vector_potential(tree, flux(:, 2), rows(1, :), status)
    call expect(near(rows(1, :), a(:, 2)) .and. all(abs(rows(2, :) - 7) <= 0), "one field, into a strided section")

    call hss_loops(tree, loops, status)
    call hss_vector_potential(tree, flux, a, status, circulations=wanted)
    call ok()
    call expect(near([matmul(transpose(columns(loops, size(d, 1))), a)], [wanted]), "circulations round hss's loops")
    loops = squares(model, mesh, [4, 1, 1, 3, 1, 1, 0, 3])
    rows(2, :2) = [2.5_dp, -4.0_dp]
    call hss_vector_potential(tree, flux(:, 1), a(:, 1), status, circulations=rows(2, :2), loops=loops)
    call ok()
    call expect(near(matmul(a(:, 1), columns(loops, size(d, 1))), [2.5_dp, -4.0_dp]), "the caller's loops")
    call expect(near(matmul(a(:, 1), d), flux(:, 1)), "the curl stays")

    flux(9, 3) = flux(9, 3) + 1e-6_dp
    call hss_vector_potential(tree, flux, a, status)
    call refused(HSS_ERROR_NOT_SOLENOIDAL, "field 3")
    call hss_vector_potential(tree, flux, a, status, tolerance=1e-4_dp)
    call ok()

    ! These must not spring the traps that the tests are compiled with.
    flux(9, 3) = ieee_value(1.0_dp, ieee_positive_inf)
    call hss_vector_potential(tree, flux, a, status)
    call refused(HSS_ERROR_ARGUMENT, "field 3")
    call hss_vector_potential(tree, flux(:, 1), a(:, 1), status, tolerance=ieee_value(1.0_dp, ieee_quiet_nan))
    call refused(HSS_ERROR_ARGUMENT, "tolerance")
    call free(mesh, tree)
  end subroutine

  subroutine repairs()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    real(dp), allocatable :: d(:, :), given(:, :), flux(:, :), a(:, :), other(:)
    integer, allocatable :: faces(:, :), signs(:, :)
    real(dp) :: changes(2), change
    model = plate(2, 1)
    call build(model, mesh, tree)
    call find_boundary_matrix(mesh, d)
    allocate (given, source=some_fluxes(d, 2))
    given(40, 2) = given(40, 2) + 1
    allocate (flux, source=given)
    call hss_repair_flux(tree, flux, status, changes=changes, threads=2)
    call ok()
    call expect(near(changes, norm2(flux - given, 1) / norm2(given, 1)), "the changes are reported")
    call expect(changes(1) < 1e-10_dp .and. changes(2) > 1e-3_dp, "only the faulty field changes")
    allocate (a(size(d, 1), 2))
    call hss_vector_potential(tree, flux, a, status)
    call ok()

    ! A current in the bar of two cells crosses its two ends and its middle.
    flux = given
    allocate (other, source=given(:, 1))
    call hss_repair_flux(tree, flux(:, 1), status, regions=[2], changes=change)
    call ok()
    call hss_repair_flux(tree, other, status, cells=numbers_of(model%tags == 2))
    call hss_mesh_cell_faces(mesh, faces, signs, status)
    call expect(count(abs(other) > 0) == 3 .and. near(other, flux(:, 1)), "by cells as by regions")
    call expect(count(abs(other([faces(:, numbers_of(model%tags == 2))])) > 0) == 4, "the current stays in the bar")
    call expect(near([change], [norm2(other - given(:, 1)) / norm2(given(:, 1))]), "the change of one field")
    call free(mesh, tree)
  end subroutine

end program
