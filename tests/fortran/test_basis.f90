! Cuts, thick cuts, loops and jumps belong together, on a whole mesh, on regions and relative to Gamma.
program test_basis
  use support
  implicit none
  real(dp), parameter :: identity(4) = [1, 0, 0, 1]

  call duality()
  call weighted_cuts()
  call conductors()
  call one_handle()
  call terminals()
  call pinch()
  call torsion()

contains

  subroutine duality()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: own, loops, cuts, thick, thickened, rims, classes
    real(dp), allocatable :: d(:, :), z(:, :)
    integer :: n
    model = plate(0, 0)
    call build(model, mesh, tree)
    call expect(same(betti_of(tree), [1, 2, 0]), "a plate with two holes")
    call find_boundary_matrix(mesh, d)
    n = size(d, 1)
    own = squares(model, mesh, [5, 2, 0, 1, 1, 1, 1, 3])

    call hss_cohomology(tree, thick, status, loops=own, threads=2)
    call ok()
    allocate (z, source=transpose(columns(thick, n)))
    call expect(all(abs(matmul(z, d)) < 0.5), "thick cuts have no curl")
    call expect(near([matmul(z, columns(own, n))], identity), "thick cuts are dual to the caller's loops")
    call hss_loops(tree, loops, status, loops=own)
    call expect(near([matmul(z, columns(loops, n))], identity), "and to the loops that come back")
    call hss_cuts(tree, cuts, status, loops=own)
    call hss_thicken(tree, cuts, thickened, status)
    call expect(near([matmul(transpose(columns(thickened, n)), columns(own, n))], identity), "so are thickened cuts")
    call hss_cut_boundaries(tree, rims, status, loops=own)
    call expect(near([matmul(d, columns(cuts, size(d, 2)))], [columns(rims, n)]), "the rims of the cuts")
    call hss_classes(tree, squares(model, mesh, [2, 1, 2, 4, 0, 0, 0, 4, 0, 0, 0, 1]), classes, status, loops=own)
    call expect(near([columns(classes, 2)], [1, 1, 0, 1, 0, 0] * 1.0_dp), "cycles round both holes, one and none")
    call check_jumps(model, mesh, tree, cuts, dense(thickened, 2, n))
    call free(mesh, tree)
  end subroutine

  ! In each cell, the second cut's jumps differ along an edge by the thick cut.
  subroutine check_jumps(model, mesh, tree, cuts, thick)
    type(voxels), intent(in) :: model
    type(hss_mesh), intent(in) :: mesh
    type(hss_tree), intent(in) :: tree
    type(hss_chains), intent(in) :: cuts
    real(dp), intent(in) :: thick(:)
    type(hss_chains) :: jumps
    integer, allocatable :: edges(:, :), of_cells(:, :), signs(:, :)
    real(dp) :: u(9, size(model%tags)), at_vertex(size(model%xyz, 2))
    integer :: c
    call hss_jumps(tree, cuts, 9, jumps, status)
    call ok()
    u = reshape(dense(jumps, 2, size(u)), shape(u))
    call hss_mesh_edges(mesh, edges, status)
    call hss_mesh_cell_edges(mesh, of_cells, signs, status)
    do c = 1, size(model%tags)
      at_vertex(model%cells(:, c)) = u(:8, c)
      call expect(near(at_vertex(edges(2, of_cells(:, c))) - at_vertex(edges(1, of_cells(:, c))), &
                       thick(of_cells(:, c))), "the differences of the jumps")
    end do
  end subroutine

  subroutine weighted_cuts()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cut
    integer, allocatable :: faces(:, :)
    logical, allocatable :: cheap(:)
    model = plate(0, 1)
    call build(model, mesh, tree)
    call hss_mesh_faces(mesh, faces, status)
    allocate (cheap, source=in_plane(model, faces, 2, 2) .and. model%xyz(1, faces(1, :)) > 2.5)
    call hss_cuts(tree, cut, status, shrink=HSS_SHRINK_EXACT)
    call expect(size(cut%indices) == 4, "the shortest way out of the hole")
    call hss_cuts(tree, cut, status, shrink=HSS_SHRINK_EXACT, weights=merge(1.0_dp, 99.0_dp, cheap))
    call expect(size(cut%indices) == 10 .and. all(cheap(cut%indices)), "the cheapest way")
    call hss_cuts(tree, cut, status, weights=merge(1.0_dp, 1000.0_dp, cheap))
    call ok()
    call free(mesh, tree)

    ! Squeezed, the long way has the least area.
    where (model%xyz(1, :) > 3) model%xyz(1, :) = 3 + (model%xyz(1, :) - 3) / 100
    call build(model, mesh, tree)
    call hss_cuts(tree, cut, status, shrink=HSS_SHRINK_EXACT, by_area=.true.)
    call expect(size(cut%indices) == 10, "the way of least area")
    call free(mesh, tree)
  end subroutine

  subroutine conductors()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cuts, thick, round
    integer, allocatable :: labels(:)
    integer :: n
    model = plate(20, 30)
    call build(model, mesh)
    n = number_of(mesh, 1)
    call hss_tree_build(mesh, tree, status, regions=[1])
    call hss_conductor_cuts(tree, labels, cuts, status, conductors=[30, 20])
    call ok()
    call expect(same(labels, [1, 2]), "a cut for each conductor")
    call hss_thicken(tree, cuts, thick, status)
    round = squares(model, mesh, [5, 2, 0, 1, 2, 2, 0, 1])
    call expect(near(abs([matmul(transpose(columns(thick, n)), columns(round, n))]), identity), "each its own")
    call hss_conductor_cuts(tree, labels, cuts, status, conductors=[20])
    call expect(same(labels, [1, 0]), "0 stands for no conductor")
    call free(mesh, tree)
  end subroutine

  subroutine one_handle()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    type(hss_chains) :: round, thick, loops, cuts, rims, jumps, classes, proofs
    integer, allocatable :: labels(:), kinds(:), least(:)
    real(dp), allocatable :: vectors(:, :), d(:, :), z(:, :)
    real(dp), parameter :: wanted(3, 2) = reshape([0, 0, -1, 0, 0, 0], [3, 2])
    integer :: n
    model = plate(20, 30)
    call build(model, mesh)
    call find_boundary_matrix(mesh, d)
    n = size(d, 1)
    call hss_tree_build(mesh, tree, status, regions=[1])
    call hss_basis_create(tree, basis, status, conductors=[30], directions=wanted)
    call expect(status == HSS_ERROR_ARGUMENT, "a direction too many")
    call hss_basis_create(tree, basis, status, conductors=[30, 20], directions=wanted, &
                          largest_coefficient=HSS_COEFFICIENT_LEAST, parts=HSS_PART_THICK_CUTS + HSS_PART_LOOPS)
    call ok()
    call hss_basis_labels(basis, labels, status)
    call hss_basis_directions(basis, kinds, vectors, status)
    call expect(same(labels, [1, 2]) .and. all(kinds == HSS_DIRECTION_TERMINALS), "two bars")
    call expect(near([vectors], [0, 0, -1, 0, 0, 1] * 1.0_dp), "one current runs down, and one up")

    round = squares(model, mesh, [5, 2, 0, 1, 2, 2, 0, 1])
    call hss_basis_thick_cuts(basis, thick, status)
    allocate (z, source=transpose(columns(thick, n)))
    call expect(near([matmul(z, columns(round, n))], [-1, 0, 0, 1] * 1.0_dp), "as the thick cuts show")
    call hss_basis_classes(basis, round, classes, status)
    call expect(near([columns(classes, 2)], [-1, 0, 0, 1] * 1.0_dp), "and the classes")
    call hss_basis_loops(basis, loops, status)
    call expect(near([matmul(z, columns(loops, n))], identity), "the loops turn with them")
    call hss_basis_cuts(basis, cuts, status)
    call hss_basis_rims(basis, rims, status)
    call expect(near([matmul(d, columns(cuts, size(d, 2)))], [columns(rims, n)]), "the rims of the cuts")
    call hss_basis_jumps(basis, 8, jumps, status)
    call expect(hss_chains_size(jumps) == 2 .and. all(jumps%coefficients == 1), "jumps of one")
    call hss_basis_bottlenecks(basis, HSS_PART_THICK_CUTS, least, proofs, status)
    call expect(same(least, [1, 1]) .and. size(proofs%indices) == 0, "nothing stands in the way of 1")
    call hss_basis_destroy(basis)
    call hss_basis_cuts(basis, cuts, status)
    call expect(status == HSS_ERROR_ARGUMENT, "a basis that is gone")
    call free(mesh, tree)
  end subroutine

  ! A bar whose two ends are Gamma.
  subroutine terminals()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: path, thick, cut, surface
    integer, allocatable :: edges(:, :), faces(:, :)
    real(dp), allocatable :: d(:, :)
    integer :: n
    model = box(4, 2, 2)
    call build(model, mesh)
    call find_boundary_matrix(mesh, d)
    n = size(d, 1)
    call hss_mesh_edges(mesh, edges, status)
    call hss_mesh_faces(mesh, faces, status)
    call hss_tree_build(mesh, tree, status, &
                        gamma_faces=numbers_of(in_plane(model, faces, 1, 0) .or. in_plane(model, faces, 1, 4)))
    call expect(same(betti_of(tree), [0, 1, 0]), "a bar between terminals")
    call hss_mesh_paths(mesh, [1_int64, 6_int64], at(model, [0, 1, 2, 3, 4], 1, 1), path, status)
    call hss_cohomology(tree, thick, status, loops=path)
    call expect(nint(dot_product(dense(thick, 1, n), dense(path, 1, n))) == 1, "1 from terminal to terminal")
    call hss_cuts(tree, cut, status)
    call expect(size(cut%indices) == 4, "a section of the bar")

    call hss_mesh_paths(mesh, [1_int64, 5_int64], at(model, [0, 1, 1, 0], [0, 0, 1, 1], 1), path, status)
    call hss_solve_batch(tree, path, surface, status)
    call ok()
    call expect(all(abs(matmul(d, dense(surface, 1, size(d, 2))) - dense(path, 1, n)) < 0.5 &
                    .or. in_plane(model, edges, 1, 0) .or. in_plane(model, edges, 1, 4)), "a path that ends on Gamma")
    call free(mesh, tree)
  end subroutine

  ! Four cubes that touch only along edges form a ring that no face cuts.
  subroutine pinch()
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cuts
    call build(voxels_of(reshape([0, 1, 0, 1, 0, 1, 0, 1, 0], [3, 3, 1])), mesh, tree)
    call expect(same(betti_of(tree), [1, 1, 0]), "a pinched ring")
    call hss_cuts(tree, cuts, status)
    call refused(HSS_ERROR_UNSUPPORTED, "pinch")
    call expect(hss_last_reason() == HSS_REASON_PINCH, "the reason")
    call hss_cuts(tree, cuts, status, unpaired=.true.)
    call ok()
    call expect(hss_chains_size(cuts) == 0, "it has no inner face")
    call free(mesh, tree)
  end subroutine

  ! A ring of three cubes with a half twist. One side goes round twice before it closes, and is Gamma.
  subroutine torsion()
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    integer, allocatable :: side(:), signs(:)
    integer(int64), allocatable :: orders(:)
    call hss_mesh_create(12, [1, 2, 3, 4, 5, 6, 7, 8, 5, 6, 7, 8, 9, 10, 11, 12, 9, 10, 11, 12, 3, 4, 1, 2], mesh, &
                         status, cell_type=HSS_CELL_HEXAHEDRON)
    call hss_mesh_find_faces(mesh, reshape([1, 2, 6, 5, 5, 6, 10, 9, 9, 10, 4, 3, 3, 4, 8, 7, 7, 8, 12, 11, &
                                            11, 12, 2, 1], [4, 6]), side, signs, status)
    call ok()
    call hss_tree_build(mesh, tree, status, gamma_faces=side)
    call hss_tree_torsion(tree, orders, status)
    call ok()
    call expect(same(int(orders), [2]), "torsion of order 2")
    call free(mesh, tree)
  end subroutine

end program
