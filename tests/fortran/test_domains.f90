! Sheets, insulation, periodic faces, cavities and 2D meshes.
program test_domains
  use support
  implicit none

  call tape_through_a_period()
  call bar_between_antiperiodic_sides()
  call insulation_and_cavities()
  call triangles()
  call from_a_file()

contains

  subroutine bar_between_antiperiodic_sides()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    type(hss_chains) :: fields
    real(dp), allocatable :: scales(:)
    integer :: j, k
    model = plate(2, 1)
    call build(model, mesh)
    call hss_tree_build(mesh, tree, status, regions=[1], periodic_signs=[-1], &
                        periodic_pairs=reshape([((at(model, [8, 0], j, k), j=0, 5), k=0, 2)], [2, 18]))
    call ok()
    call expect(same(betti_of(tree), [0, 1, 0]), "only the loop round the bar")
    call hss_basis_create(tree, basis, status, conductors=[2])
    call hss_basis_fields(basis, scales, fields, status)
    call ok()
    call expect(hss_chains_size(fields) == 1 .and. near(scales, [1.0_dp]), "a whole field")
    call hss_basis_destroy(basis)
    call free(mesh, tree)
  end subroutine

  ! A tape two cells wide runs along z through one layer of cells.
  subroutine tape_through_a_period()
    type(voxels) :: model
    type(hss_mesh) :: mesh, opened
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    type(hss_chains) :: cuts
    integer, allocatable :: faces(:), signs(:), origins(:), kinds(:), pairs(:, :)
    real(dp), allocatable :: vectors(:, :), flux(:), circulation(:)
    integer :: i, found

    model = voxels_of(reshape([(1, i=1, 8)], [4, 2, 1]))
    call hss_mesh_create(30, model%cells, mesh, status, xyz=model%xyz, cell_type=HSS_CELL_HEXAHEDRON)
    call hss_mesh_find_faces(mesh, reshape([(at(model, i + [0, 1, 1, 0], 1, [0, 0, 1, 1]), i=1, 2)], [4, 2]), faces, &
                             signs, status)
    pairs = reshape([(i + 15, i, i=1, 15)], [2, 15])
    call hss_tree_build(mesh, tree, status, sheet_faces=faces, sheet_tags=[7, 7], periodic_pairs=pairs, &
                        periodic_maps=[(1, i=1, 15)])
    call ok()
    call expect(same(betti_of(tree), [1, 2, 1]), "round the tape and along the period")
    call hss_tree_mesh(tree, opened, status)
    call hss_mesh_origins(opened, 0, origins, status)
    call expect(same(origins(:30), [(i, i=1, 30)]) .and. size(origins) == 32, "the middle of the tape is doubled")
    call expect(minval(origins(31:)) == at(model, 2, 1, 0) .and. maxval(origins(31:)) == at(model, 2, 1, 1), "origins")

    call hss_basis_create(tree, basis, status, conductors=[7], weights=[(1.0_dp, i=1, number_of(mesh, 2))])
    call ok()
    call hss_basis_directions(basis, kinds, vectors, status)
    call expect(kinds(1) == HSS_DIRECTION_TERMINALS .and. vectors(3, 1) > 0.9_dp, "the current runs along +z")
    call hss_basis_cuts(basis, cuts, status)
    call expect(maxval(cuts%indices) <= number_of(mesh, 2), "cuts have the host's numbers")
    flux = [(0.0_dp, i=1, number_of(mesh, 2))]
    circulation = [(0.0_dp, i=1, number_of(opened, 1))]
    call hss_vector_potential(tree, flux, circulation, status)
    call refused(HSS_ERROR_ARGUMENT, "flux")
    call hss_tree_diagnose(tree, found, status)
    call expect(status == HSS_OK .and. found == 0, "the opened sheet is no defect")
    call hss_basis_destroy(basis)
    call hss_mesh_destroy(opened)
    call hss_tree_destroy(tree)

    call hss_tree_build(mesh, tree, status, sheet_faces=faces, sheet_tags=[7])
    call refused(HSS_ERROR_ARGUMENT, "size(sheet_tags)")
    call hss_mesh_destroy(mesh)
  end subroutine

  ! A face across a lump of two cells parts its cavity in two.
  subroutine insulation_and_cavities()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    type(hss_chains) :: tubes, surfaces
    integer, allocatable :: faces(:), signs(:)
    integer :: tags(4, 3, 3)

    tags = 1
    tags(2:3, 2, 2) = 2
    model = voxels_of(tags)
    call hss_mesh_create(80, model%cells, mesh, status, cell_type=HSS_CELL_HEXAHEDRON, cell_tags=model%tags)
    call hss_mesh_find_faces(mesh, reshape(at(model, 2, [1, 2, 2, 1], [1, 1, 2, 2]), [4, 1]), faces, &
                             signs, status)
    call hss_tree_build(mesh, tree, status, regions=[1], region_faces=faces)
    call expect(same(betti_of(tree), [1, 0, 2]), "two cavities")
    call hss_basis_create(tree, basis, status)
    call hss_basis_tubes(basis, tubes, status)
    call hss_basis_closed_surfaces(basis, surfaces, status)
    call expect(size(tubes%indices) == 4 .and. size(surfaces%indices) == 12, "a short tube and six faces for each")
    call hss_basis_destroy(basis)
    call free(mesh, tree)
  end subroutine

  ! A square of two triangles between two terminals.
  subroutine triangles()
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    type(hss_chains) :: paths
    integer :: dimension
    integer, allocatable :: table(:, :), signs(:, :)

    call hss_mesh_create(4, [1, 2, 3, 1, 3, 4], mesh, status, cell_type=HSS_CELL_TRIANGLE, &
                         edges=reshape([1, 2, 3, 4, 2, 3, 4, 1, 1, 3], [2, 5]))
    call hss_mesh_cells(mesh, table, status)
    call expect(same([table], [1, 2, 3, 1, 3, 4]), "a triangle's column has three corners")
    call hss_mesh_cell_edges(mesh, table, signs, status)
    call expect(all(shape(table) == [3, 2]), "and three edges")
    call hss_mesh_dimension(mesh, dimension, status)
    call hss_tree_build(mesh, tree, status, gamma_edges=[1, 2])
    call expect(dimension == 2 .and. all(betti_of(tree) == [0, 1, 0]), "one path between the terminals")
    call hss_basis_create(tree, basis, status, weights=[1, 1, 1, 1, 2] * 1.0_dp)
    call hss_basis_cut_paths(basis, paths, status)
    call expect(same(paths%indices, [5]), "the diagonal parts them")
    call hss_basis_cuts(basis, paths, status)
    call refused(HSS_ERROR_UNSUPPORTED, "cut paths")
    call hss_basis_destroy(basis)
    call free(mesh, tree)
  end subroutine

  subroutine from_a_file()
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    call hss_mesh_read("tests/data/msh/22-text.msh", mesh, status)
    call hss_tree_build(mesh, tree, status, region_groups=[4])
    call expect(same(betti_of(tree), [1, 0, 0]), "the floor alone")
    call hss_tree_destroy(tree)
    call hss_tree_build(mesh, tree, status, sheet_groups=[4])
    call expect(same(betti_of(tree), [1, 0, 0]), "a sheet on the boundary opens nothing")
    call hss_tree_destroy(tree)
    call hss_tree_build(mesh, tree, status, periodic_groups=[4])
    call refused(HSS_ERROR_ARGUMENT, "no link")
    call hss_mesh_destroy(mesh)
  end subroutine

end program
