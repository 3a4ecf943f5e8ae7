! A first program: a mesh, its tree, a batch of surfaces and a vector potential.
program first
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use hss
  implicit none
  type(hss_status) :: status
  type(hss_mesh) :: mesh
  type(hss_tree) :: tree
  type(hss_chains) :: cycles, surfaces
  integer, allocatable :: door(:), direction(:)
  real(real64) :: flux(7), potential(9), through, around
  integer :: i

  ! Two tetrahedra that share the face 2 3 4. They have 5 vertices, 9 edges and 7 faces.
  call hss_mesh_create(5, reshape([1, 2, 3, 4, 2, 3, 4, 5], [4, 2]), mesh, status)
  call check()
  call hss_tree_build(mesh, tree, status)
  call check()

  ! Two cycles, 1 2 3 and 1 2 5 3, as steps between vertices and then as signed edges.
  cycles%offsets = [1, 4, 8]
  call hss_mesh_find_edges(mesh, reshape([1, 2, 2, 3, 3, 1, 1, 2, 2, 5, 5, 3, 3, 1], [2, 7]), &
                           cycles%indices, cycles%coefficients, status)
  call check()

  ! A surface for each.
  call hss_solve_batch(tree, cycles, surfaces, status)
  call check()

  ! Fluxes without a source: what goes in by 1 2 3 and 2 5 3 leaves by 1 2 4 and 2 5 4. Find their potential.
  call hss_mesh_find_faces(mesh, reshape([1, 2, 3, 1, 2, 4, 2, 5, 3, 2, 5, 4], [3, 4]), door, direction, status)
  call check()
  flux = 0
  flux(door) = direction
  call hss_vector_potential(tree, flux, potential, status)
  call check()

  ! By Stokes' theorem, the flux through each surface is the potential round its cycle.
  do i = 1, 2
    through = total(surfaces, i, flux)
    around = total(cycles, i, potential)
    print "(a, i0, a, i0, 2(a, f0.1))", "surface ", i, ": ", surfaces%offsets(i + 1) - surfaces%offsets(i), &
      " faces, flux ", through, ", circulation ", around
    if (.not. abs(through - around) <= 0) error stop "Stokes' theorem fails"
  end do

  call hss_tree_destroy(tree)
  call hss_mesh_destroy(mesh)

contains

  subroutine check()
    if (status == HSS_OK) return
    write (error_unit, "(a)") status%message
    error stop 1
  end subroutine

  ! The sum of a field over one chain of a batch.
  real(real64) function total(chains, chain, field)
    type(hss_chains), intent(in) :: chains
    integer, intent(in) :: chain
    real(real64), intent(in) :: field(:)
    associate (from => chains%offsets(chain), to => chains%offsets(chain + 1) - 1)
      total = sum(chains%coefficients(from:to) * field(chains%indices(from:to)))
    end associate
  end function

end program
