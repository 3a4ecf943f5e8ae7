! Trees and Seifert surfaces: each surface's boundary is its cycle.
program test_surfaces
  use support
  implicit none

  call trees(HSS_TREE_BFS1, plugs=1)
  call trees(HSS_TREE_BFS2)
  call failures()
  call shrinking()

contains

  subroutine trees(kind, plugs)
    integer, intent(in) :: kind
    integer, intent(in), optional :: plugs
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cycles, surfaces, boundary
    real(dp), allocatable :: d(:, :), found(:, :)
    integer, allocatable :: zero(:)
    integer(int64), allocatable :: torsion(:)
    integer :: stalls, i
    model = box(3, 3, 3)
    call build(model, mesh)
    call hss_tree_build(mesh, tree, status, kind=kind, threads=2)
    call ok()
    call find_boundary_matrix(mesh, d)
    cycles = squares(model, mesh, [0, 0, 0, 3, 1, 1, 1, 1, 1, 0, 2, 2])
    call hss_mesh_destroy(mesh)

    call hss_solve_batch(tree, cycles, surfaces, status, threads=2)
    call ok()
    allocate (found, source=columns(surfaces, size(d, 2)))
    call expect(near([matmul(d, found)], [columns(cycles, size(d, 1))]), "the boundary is the cycle")
    call hss_tree_zero_faces(tree, zero, status)
    call expect(size(zero) == 27 .and. all(abs(found(zero, :)) < 0.5), "one face is zero for each cell")
    call hss_tree_boundary(tree, boundary, status)
    call expect(size(boundary%indices) == 54, "the tree's boundary")
    if (present(plugs)) call expect(count([(any(boundary%indices == zero(i)), i=1, 27)]) == plugs, "the plugs")
    call hss_tree_stalls(tree, stalls, status)
    call hss_tree_torsion(tree, torsion, status)
    call expect(stalls == 0 .and. size(torsion) == 0 .and. same(betti_of(tree), [1, 0, 0]), "a cube is simple")

    call hss_solve_batch(tree, hss_chains([1_int64], zero(:0), zero(:0)), surfaces, status)
    call ok()
    call expect(all(surfaces%offsets == [1]) .and. size(surfaces%indices) == 0, "an empty batch")
    call hss_tree_destroy(tree)
  end subroutine

  subroutine failures()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cycles, surfaces
    integer, allocatable :: statuses(:)
    model = plate(0, 0)
    call build(model, mesh, tree)
    cycles = squares(model, mesh, [0, 0, 1, 2, 1, 1, 1, 3, 0, 0, 0, 1])
    cycles%coefficients(size(cycles%coefficients)) = 5
    call hss_solve_batch(tree, cycles, surfaces, status)
    call refused(HSS_ERROR_NOT_A_BOUNDARY, "cycle 2")
    call expect(hss_chains_size(surfaces) == 0, "a failure gives no surfaces")
    call hss_solve_batch(tree, cycles, surfaces, status, statuses=statuses)
    call ok()
    call expect(same(statuses, [HSS_OK, HSS_ERROR_NOT_A_BOUNDARY, HSS_ERROR_NOT_A_CYCLE]), "a status per cycle")
    call expect(surfaces%offsets(2) > 1 .and. surfaces%offsets(4) == surfaces%offsets(2), "failures are empty")
    call free(mesh, tree)
  end subroutine

  subroutine shrinking()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cycles, surfaces
    integer, allocatable :: faces(:, :)
    logical, allocatable :: flat(:)
    model = box(4, 4, 3)
    call build(model, mesh, tree)
    call hss_mesh_faces(mesh, faces, status)
    allocate (flat, source=in_plane(model, faces, 3, 1))

    cycles = squares(model, mesh, [1, 1, 1, 2])
    call hss_solve_batch(tree, cycles, surfaces, status, shrink=HSS_SHRINK_EXACT)
    call ok()
    call expect(size(surfaces%indices) == 4 .and. all(flat(surfaces%indices)), "the least surface is flat")
    call hss_solve_batch(tree, cycles, surfaces, status, shrink=HSS_SHRINK_EXACT, weights=merge(99.0_dp, 1.0_dp, flat))
    call expect(size(surfaces%indices) == 12 .and. .not. any(flat(surfaces%indices)), "dear faces are avoided")
    call free(mesh, tree)

    call build_tetrahedra(model, mesh, tree)
    call hss_mesh_faces(mesh, faces, status)
    cycles = squares(model, mesh, [1, 1, 0, 2])
    call hss_solve_batch(tree, cycles, surfaces, status, internal=.true.)
    call ok()
    flat = in_plane(model, faces, 3, 0)
    call expect(size(surfaces%indices) >= 12 .and. .not. any(flat(surfaces%indices)), "no boundary faces")
    call hss_solve_batch(tree, squares(model, mesh, [0, 0, 0, 4]), surfaces, status, internal=.true.)
    call refused(HSS_ERROR_NOT_INTERNAL, "cycle 1")
    call free(mesh, tree)

    ! A deep dent makes the four faces of the floor larger than the twelve of a lid.
    model%xyz(3, at(model, 2, 2, 0)) = -50
    call build(model, mesh, tree)
    cycles = squares(model, mesh, [1, 1, 0, 2])
    call hss_solve_batch(tree, cycles, surfaces, status, shrink=HSS_SHRINK_EXACT, by_area=.true.)
    call expect(size(surfaces%indices) == 12, "the least area is not the fewest faces")
    call free(mesh, tree)
  end subroutine

end program
