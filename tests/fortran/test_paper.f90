! The paper's own means agree with the batch solver. Also corners, the subdivision and reports on surfaces.
program test_paper
  use support
  implicit none

  call three_ways()
  call corners_and_subdivision()
  call reports()

contains

  subroutine three_ways()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree, other
    type(hss_chains) :: cycles, surfaces, again
    integer, allocatable :: values(:, :), zero(:)
    integer(int64), allocatable :: stalls(:)
    logical, allocatable :: bounds(:)
    integer :: n, f
    model = voxels_of(reshape([1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1], [4, 3, 1]))
    call build_tetrahedra(model, mesh, tree)
    n = number_of(mesh, 2)
    call hss_bounds_by_linking(tree, squares(model, mesh, [2, 0, 0, 2, 0, 0, 1, 3]), bounds, status)
    call ok()
    call expect(size(bounds) == 2 .and. bounds(1) .and. .not. bounds(2), "a cycle round the hole does not bound")

    cycles = squares(model, mesh, [2, 0, 0, 2, 0, 0, 1, 1])
    call hss_solve_batch(tree, cycles, surfaces, status)
    call hss_solve_by_formula(tree, cycles, [(f, f=1, n)], values, status)
    call ok()
    call expect(near(real([values], dp), [columns(surfaces, n)]), "the formula")
    call hss_solve_by_elimination(tree, cycles, again, status, stalls=stalls)
    call ok()
    call expect(near([columns(again, n)], [columns(surfaces, n)]) .and. same(int(stalls), [0, 0]), "elimination")

    call hss_tree_build(mesh, other, status, kind=HSS_TREE_BFS1)
    call hss_tree_zero_faces(other, zero, status)
    call hss_solve_batch(other, cycles, surfaces, status)
    call hss_tree_destroy(other)
    call hss_tree_from_zero_faces(mesh, zero, other, status, threads=1)
    call ok()
    call hss_solve_by_elimination(other, cycles, again, status)
    call expect(near([columns(again, n)], [columns(surfaces, n)]), "the caller's own tree")
    call hss_tree_destroy(other)
    call hss_tree_from_zero_faces(mesh, zero(2:), other, status)
    call refused(HSS_ERROR_ARGUMENT, "face")
    call free(mesh, tree)
  end subroutine

  subroutine corners_and_subdivision()
    type(hss_mesh) :: mesh, fine
    type(hss_tree) :: tree
    type(hss_subdivision) :: subdivision
    type(hss_chains) :: cycles, surfaces, fine_cycles, fine_surfaces
    integer, allocatable :: corners(:), least(:), edges(:, :)
    real(dp), allocatable :: d(:, :)
    call hss_mesh_create(5, [1, 2, 3, 4, 2, 3, 4, 5], mesh, status)
    call hss_tree_build(mesh, tree, status)
    call hss_mesh_edges(mesh, edges, status)
    call hss_tree_corners(tree, 1, corners, status)
    call ok()
    call expect(size(corners) == 6 .and. all(edges(1, corners) == 1 .or. edges(2, corners) == 5), "edges at the tips")
    call hss_mesh_cycles(mesh, [1_int64, 4_int64, 7_int64], [2, 3, 4, 2, 3, 5], cycles, status)
    call hss_find_corner_edges(tree, cycles, least, status)
    call expect(same(least, [0, minval(cycles%indices, edges(2, cycles%indices) == 5)]), "the least corner edges")
    call hss_solve_batch(tree, cycles, surfaces, status)

    call hss_subdivision_create(mesh, subdivision, status)
    call ok()
    call free(mesh, tree)
    call hss_subdivision_mesh(subdivision, fine, status)
    call hss_subdivision_carry(subdivision, 1, cycles, fine_cycles, status)
    call hss_subdivision_carry(subdivision, 2, surfaces, fine_surfaces, status)
    call ok()
    call hss_subdivision_destroy(subdivision)
    call expect(number_of(fine, 3) == 48 .and. size(fine_cycles%indices) == 12, "24 cells for one, 2 edges for one")
    call find_boundary_matrix(fine, d)
    call expect(near([matmul(d, columns(fine_surfaces, size(d, 2)))], [columns(fine_cycles, size(d, 1))]), &
                "carrying keeps boundaries")
    call hss_mesh_destroy(fine)
    call hss_subdivision_mesh(subdivision, fine, status)
    call refused(HSS_ERROR_ARGUMENT, "subdivision has not been built")
  end subroutine

  ! The boundary of a plate with two holes, and the same three times over.
  subroutine reports()
    type(hss_mesh) :: mesh
    type(hss_chains) :: once
    type(hss_surface_report), allocatable :: found(:)
    call build(plate(0, 0), mesh)
    call hss_mesh_boundary(mesh, once, status)
    call hss_report_surfaces(mesh, hss_chains(int([1, 145, 289], int64), [once%indices, once%indices], &
                                              [once%coefficients, 3 * once%coefficients]), found, status)
    call ok()
    call expect(same(found%faces, [144, 144]) .and. same(found%pieces, [1, 1]), "faces and pieces")
    call expect(same(int(found%genus), [2, -1]) .and. near(found%area, [144.0_dp, 432.0_dp]), "genus and area")
    call expect(same(found%largest_coefficient, [1, 3]), "the largest coefficient")
    call expect(all(found%self_intersecting .eqv. [.false., .true.]), "a covered face is an intersection")
    call hss_mesh_destroy(mesh)
  end subroutine

end program
