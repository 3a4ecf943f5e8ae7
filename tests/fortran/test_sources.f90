! Source fields of densities, potentials from the wall, and the full gauge.
module currents
  use support
  implicit none

  ! A current along z in the cells with one tag.
  type, extends(hss_density) :: bar
    integer, allocatable :: tags(:)
    real(dp) :: top
  contains
    procedure :: at => density_of_bar
  end type

contains

  subroutine density_of_bar(self, cell, point, density)
    class(bar), intent(in) :: self
    integer, intent(in) :: cell
    real(dp), intent(in) :: point(3)
    real(dp), intent(inout) :: density(3)
    if (self%tags(cell) == 2 .and. point(3) <= self%top) density(3) = 4
  end subroutine

end module

program test_sources
  use currents
  implicit none

  call densities()
  call walls()
  call nodal_values()

contains

  subroutine densities()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    real(dp), allocatable :: d(:, :), t(:), flux(:), other(:), per_cell(:, :)
    real(dp) :: change
    model = plate(2, 1)
    call build(model, mesh, tree)
    call find_boundary_matrix(mesh, d)
    allocate (t(size(d, 1)), other(size(d, 1)), flux(size(d, 2)), per_cell(3, size(model%tags)))

    call hss_source_from_density(tree, bar(model%tags, 2.0_dp), t, status, flux=flux, change=change, threads=2)
    call ok()
    call expect(near(matmul(t, d), flux) .and. change < 1e-12_dp, "curl T = J")
    call expect(near(abs(pack(flux, abs(flux) > 0)), [4.0_dp, 4.0_dp, 4.0_dp]), "the current crosses three faces")
    per_cell = spread([0, 0, 4], 2, size(model%tags))
    call hss_source_from_density(tree, per_cell, other, status, regions=[2])
    call expect(near(other, t), "by cells as by a function")
    call hss_source_from_density(tree, per_cell, other, status, cells=numbers_of(model%tags == 2))
    call expect(near(other, t), "by cells as by regions")
    call hss_repair_flux(tree, flux, status, changes=change, fit=HSS_FIT_DENSITY)
    call ok()
    call expect(change < 1e-12_dp, "the current needs no more repair")

    call hss_source_from_density(tree, bar(model%tags, 1.0_dp), t, status)
    call refused(HSS_ERROR_NOT_SOLENOIDAL, "a current of 4.000e0 starts")
    call hss_source_from_density(tree, bar(model%tags, 1.0_dp), t, status, largest_change=1.0_dp)
    call ok()
    call hss_source_from_density(tree, per_cell(:, 2:), t, status)
    call refused(HSS_ERROR_ARGUMENT, "size(density, 2)")
    call free(mesh, tree)
  end subroutine

  subroutine walls()
    real(dp), parameter :: wanted(2, 2) = reshape([1, 2, 3, 4], [2, 2])
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    type(hss_chains) :: cuts, loops
    real(dp), allocatable :: d(:, :), flux(:, :), a(:, :)
    integer, allocatable :: forest(:), full(:)
    call build(plate(0, 0), mesh, tree)
    call find_boundary_matrix(mesh, d)
    allocate (flux(size(d, 2), 2), a(size(d, 1), 2), source=0.0_dp)
    call hss_basis_create(tree, basis, status)
    call hss_basis_cuts(basis, cuts, status)
    call hss_basis_loops(basis, loops, status)

    call hss_potential_from_wall(tree, basis, flux, wanted, a, status)
    call ok()
    call expect(near([matmul(transpose(matmul(d, 1.0_dp * columns(cuts, size(d, 2)))), a)], [wanted]), "the cuts' fluxes")
    call hss_potential_from_wall(tree, basis, flux(:, 1), wanted(:, 1), a(:, 1), status, circulations=wanted(:, 2), &
                                 loops=loops)
    call ok()
    call expect(near(matmul(a(:, 1), columns(loops, size(d, 1))), wanted(:, 2)), "the circulations round the loops")
    call hss_potential_from_wall(tree, basis, flux(:, 1), wanted(:1, 1), a(:, 1), status)
    call refused(HSS_ERROR_ARGUMENT, "2 cuts")

    call hss_tree_gauge_edges(tree, forest, status)
    call hss_tree_full_gauge(tree, full, status)
    call ok()
    call expect(size(full) == size(forest) + 2, "an edge more for each handle")
    call hss_basis_destroy(basis)
    call free(mesh, tree)
  end subroutine

  subroutine nodal_values()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    integer, allocatable :: edges(:, :)
    real(dp), allocatable :: rise(:), values(:)
    model = plate(0, 0)
    call build(model, mesh, tree)
    call hss_mesh_edges(mesh, edges, status)
    allocate (rise(size(edges, 2)), values(size(model%xyz, 2)))
    rise(:) = model%xyz(1, edges(2, :)) - model%xyz(1, edges(1, :))
    call hss_nodal_potential(tree, rise, values, status)
    call ok()
    call expect(near(values - values(1), model%xyz(1, :) - model%xyz(1, 1)), "x from its differences")
    rise(1) = rise(1) + 1e-6_dp
    call hss_nodal_potential(tree, rise, values, status)
    call refused(HSS_ERROR_NOT_SOLENOIDAL, "no potential exists")
    call hss_nodal_potential(tree, rise, values, status, tolerance=1e-5_dp)
    call ok()
    call free(mesh, tree)
  end subroutine

end program
