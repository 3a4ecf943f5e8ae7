! Wrong shapes never reach C, C's own messages count from 1, and a failed allocation is a status.
program test_errors
  use support
  implicit none
  integer, parameter :: cells(4, 2) = reshape([1, 2, 3, 4, 2, 3, 4, 5], [4, 2]), tetrahedron = HSS_CELL_TETRAHEDRON
  type(hss_mesh) :: mesh
  type(hss_tree) :: tree

  call bad_meshes()
  call no_handles()
  call hss_mesh_create(5, cells, mesh, status)
  call hss_tree_build(mesh, tree, status)
  call bad_lookups()
  call bad_chains()
  call bad_fields()
  call free(mesh, tree)
  call no_handles()
  call free(mesh, tree)
  call no_memory()

contains

  subroutine bad(words)
    character(*), intent(in) :: words
    call refused(HSS_ERROR_ARGUMENT, words)
  end subroutine

  subroutine bad_meshes()
    real(dp) :: xyz(5, 5)
    xyz = 0
    call hss_mesh_create(5, transpose(cells), mesh, status)
    call bad("size(cells, 1) is 2, but must be 4")
    call hss_mesh_create(8, reshape([1, 2, 3, 4, 5, 6, 7, 8], [8, 1]), mesh, status)
    call bad("size(cells, 1) is 8, but must be 4 without cell_type or cell_types")
    call hss_mesh_create(5, cells(:0, :), mesh, status, cell_type=tetrahedron)
    call bad("size(cells, 1) is 0, but must be at least 4")
    call hss_mesh_create(5, cells, mesh, status, cell_type=HSS_CELL_HEXAHEDRON)
    call bad("8")
    call hss_mesh_create(5, cells, mesh, status, cell_types=[tetrahedron, HSS_CELL_PRISM])
    call bad("cell 2")
    call hss_mesh_create(5, cells, mesh, status, xyz=xyz(:, :3))
    call bad("size(xyz, 1) is 5, but must be 3")
    call hss_mesh_create(5, cells, mesh, status, xyz=xyz(:3, :4))
    call bad("size(xyz, 2) is 4, but must be 5, the number of vertices")
    call hss_mesh_create(5, cells, mesh, status, cell_tags=[1])
    call bad("size(cell_tags) is 1, but must be 2")
    call hss_mesh_create(5, cells, mesh, status, cell_types=[tetrahedron])
    call bad("size(cell_types) is 1, but must be 2")
    call hss_mesh_create(5, cells, mesh, status, edges=cells)
    call bad("size(edges, 1) is 4, but must be 2")
    call hss_mesh_create(5, cells, mesh, status, edges=cells(:2, :))
    call bad("edge")
    call hss_mesh_create(5, cells, mesh, status, faces=cells(:2, :))
    call bad("size(faces, 1) is 2, but must be at least 3")

    call hss_mesh_create(5, [cells, 1], mesh, status)
    call bad("size(cells) is 9, but must be a multiple of 4")
    call hss_mesh_create(5, [cells], mesh, status, cell_types=[tetrahedron, HSS_CELL_PRISM])
    call bad("size(cells) is 8, but must be 10")
    call hss_mesh_create(5, [cells], mesh, status, cell_types=[tetrahedron, -12])
    call bad("cell 2 has the type -12")
    call hss_mesh_create(5, [cells], mesh, status, cell_offsets=int([1, 5, 13], int64))
    call bad("cells has 8 entries, so its offsets must end at 9, not at 13")
    call hss_mesh_create(5, [cells], mesh, status, cell_offsets=int([1, 99, 9], int64))
    call bad("decrease")

    call hss_mesh_create(5, cells - 1, mesh, status)
    call bad("cell 1")
    call hss_mesh_create(-5, cells, mesh, status)
    call bad("-5")
    call hss_mesh_create(5, cells, mesh, status, threads=-1)
    call bad("threads")
    call hss_mesh_create(5, [1, 2, 3, 4, 2, 3, 5, 5], mesh, status)
    call refused(HSS_ERROR_MESH, "cell 2")
  end subroutine

  subroutine no_handles()
    type(hss_chains) :: chains
    integer, allocatable :: list(:), table(:, :), signs(:, :)
    real(dp) :: flux(7), a(9)
    flux = 0
    call hss_tree_build(mesh, tree, status)
    call bad("mesh has not been built, or has been destroyed")
    call hss_mesh_cell_faces(mesh, table, signs, status)
    call bad("mesh has not been built")
    call hss_mesh_boundary(mesh, chains, status)
    call bad("mesh has not been built")
    call hss_conductor_cuts(tree, list, chains, status)
    call bad("tree has not been built")
    call hss_tree_gauge_edges(tree, list, status)
    call bad("tree has not been built")
    call hss_vector_potential(tree, flux, a, status)
    call bad("tree has not been built")
  end subroutine

  subroutine bad_lookups()
    type(hss_chains) :: chains
    integer, allocatable :: found(:), signs(:), table(:, :)
    real(dp), allocatable :: xyz(:, :)
    integer :: betti(4)
    call hss_mesh_find_edges(mesh, cells, found, signs, status)
    call bad("size(vertices, 1) is 4, but must be 2")
    call hss_mesh_find_faces(mesh, cells(:2, :), found, signs, status)
    call bad("size(vertices, 1) is 2, but must be at least 3")
    call hss_mesh_find_edges(mesh, reshape([1, 2, 1, 5], [2, 2]), found, signs, status)
    call bad("row 2")
    call hss_mesh_faces(mesh, table, status, width=-3)
    call bad("width is -3, but must be at least 3")
    call hss_mesh_coordinates(mesh, xyz, status)
    call bad("coordinates")
    call hss_mesh_cycles(mesh, [1_int64, 5_int64], [1, 2, 3], chains, status)
    call bad("vertices has 3 entries, so its offsets must end at 4, not at 5")
    call hss_mesh_paths(mesh, [integer(int64) ::], [1, 2, 3], chains, status)
    call bad("vertices has no offsets")
    call hss_tree_betti(tree, betti, status)
    call bad("size(betti) is 4, but must be 3")
  end subroutine

  subroutine bad_chains()
    type(hss_chains) :: unset, chains
    call hss_solve_batch(tree, unset, chains, status)
    call bad("cycles must have its offsets, indices and coefficients allocated")
    call hss_solve_batch(tree, hss_chains([0_int64, 2_int64], [1, 2], [1, 1]), chains, status)
    call bad("cycles has offsets that start at 0")
    call hss_classes(tree, hss_chains([1_int64, 3_int64], [1, 2], [1]), chains, status)
    call bad("cycles has 2 indices but 1 coefficients")
    call hss_thicken(tree, hss_chains([1_int64, 4_int64], [1, 2], [1, 1]), chains, status)
    call bad("cuts has 2 entries, so its offsets must end at 3, not at 4")
    call hss_jumps(tree, unset, 4, chains, status)
    call bad("cuts must have")
    call hss_loops(tree, chains, status, loops=unset)
    call bad("loops must have")
    call hss_solve_batch(tree, hss_chains([1_int64, 2_int64], [10], [1]), chains, status)
    call bad("10")
    call hss_solve_batch(tree, hss_chains([1_int64, 2_int64], [1], [0]), chains, status, weights=[1.0_dp])
    call bad("size(weights) is 1, but must be 7, the number of faces")
    call hss_cuts(tree, chains, status, weights=[1.0_dp])
    call bad("size(weights) is 1, but must be 7")
  end subroutine

  subroutine bad_fields()
    real(dp) :: flux(7, 2), a(9, 2), changes(3), none(0, 1)
    flux = 0
    call hss_vector_potential(tree, flux(:6, 1), a(:, 1), status)
    call bad("size(flux) is 6, but must be 7, the number of faces")
    call hss_vector_potential(tree, flux(:, 1), a(:8, 1), status)
    call bad("size(circulation) is 8, but must be 9, the number of edges")
    call hss_vector_potential(tree, flux(:, 1), a(:, 1), status, circulations=[1.0_dp])
    call bad("size(circulations) is 1, but must be 0, the number of loops")
    call hss_vector_potential(tree, transpose(flux), a, status)
    call bad("size(flux, 1) is 2, but must be 7")
    call hss_vector_potential(tree, flux, a(:8, :), status)
    call bad("size(circulation, 1) is 8, but must be 9")
    call hss_vector_potential(tree, flux, a(:, :1), status)
    call bad("size(circulation, 2) is 1, but must be 2, the number of fields")
    call hss_vector_potential(tree, flux, a, status, circulations=flux)
    call bad("size(circulations, 1) is 7, but must be 0")
    call hss_vector_potential(tree, flux, a, status, circulations=none)
    call bad("size(circulations, 2) is 1, but must be 2")
    call hss_repair_flux(tree, flux(:6, 1), status)
    call bad("size(flux) is 6, but must be 7")
    call hss_repair_flux(tree, flux(:6, :), status)
    call bad("size(flux, 1) is 6, but must be 7")
    call hss_repair_flux(tree, flux, status, changes=changes)
    call bad("size(changes) is 3, but must be 2")
    call hss_vector_potential(tree, flux, a, status)
    call ok()
  end subroutine

  ! The table would be larger than the address space.
  subroutine no_memory()
    integer, allocatable :: faces(:, :)
    call build(box(22, 22, 22), mesh)
    call hss_mesh_faces(mesh, faces, status, width=huge(0))
    call refused(HSS_ERROR_MEMORY, "vertices needs 71717363875212 entries")
    call hss_mesh_destroy(mesh)
  end subroutine

end program
