! Meshes from Gmsh's files. The model is a hexahedron of iron, and then prisms, tetrahedra and a pyramid of air.
program test_files
  use support
  implicit none
  character(80), parameter :: path = "tests/data/msh/22-text.msh"

  call groups()
  call regions()
  call periodic()

contains

  subroutine groups()
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: chain
    integer(int64), allocatable :: nodes(:), elements(:)
    integer, allocatable :: edges(:, :), types(:)
    integer :: tag
    logical :: ignored
    call hss_mesh_read(path, mesh, status, threads=1)
    call ok()
    call hss_mesh_file_tags(mesh, nodes, elements, status)
    call hss_mesh_cell_types(mesh, types, status)
    call expect(size(nodes) == 22 .and. size(elements) == 28, "a tag for each vertex and cell")
    call expect(minval(elements, types == HSS_CELL_TETRAHEDRON) == 13, "the file's first tetrahedron")
    call hss_mesh_periodic_ignored(mesh, ignored, status)
    call expect(.not. ignored, "the file is not periodic")

    call hss_mesh_group_tag(mesh, 1, "wire reversed  ", tag, status)
    call expect(tag == 6, "a group by its name")
    call hss_mesh_group(mesh, 1, tag, chain, status)
    call hss_mesh_edges(mesh, edges, status)
    call expect(all(nodes(edges(:, chain%indices(1))) == [1, 2]) .and. same(chain%coefficients, [-1]), "a curve")
    call hss_mesh_group_tag(mesh, 2, "ceiling", tag, status)
    call refused(HSS_ERROR_ARGUMENT, "ceiling")

    call hss_tree_build(mesh, tree, status, gamma_groups=[4])
    call ok()
    call expect(same(betti_of(tree), [0, 0, 0]), "a ball relative to its floor")
    call free(mesh, tree)
  end subroutine

  subroutine regions()
    type(hss_mesh) :: mesh
    integer, allocatable :: edges(:, :), again(:, :)
    call hss_mesh_read(path, mesh, status, regions=[character(12) :: "iron core", "2"])
    call ok()
    call expect(number_of(mesh, 3) == 28, "regions by name and by tag")
    call hss_mesh_destroy(mesh)
    call hss_mesh_read(path, mesh, status, regions=["iron core"])
    call expect(number_of(mesh, 3) == 1, "one region")
    call hss_mesh_edges(mesh, edges, status)
    call hss_mesh_destroy(mesh)
    call hss_mesh_read(path, mesh, status, regions=["iron core"], edges=edges(:, 12:1:-1))
    call hss_mesh_edges(mesh, again, status)
    call expect(same([again], [edges(:, 12:1:-1)]), "the host's edges on a file's mesh")
    call hss_mesh_destroy(mesh)

    call hss_mesh_read(path, mesh, status, regions=["copper"])
    call refused(HSS_ERROR_ARGUMENT, "copper")
    call hss_mesh_read("absent.msh", mesh, status)
    call refused(HSS_ERROR_IO, "absent.msh")
    call hss_mesh_read(trim(path)//achar(0)//".old", mesh, status)
    call refused(HSS_ERROR_ARGUMENT, "path has a null character at place 27")
  end subroutine

  subroutine periodic()
    type(hss_mesh) :: mesh
    character(4096) :: program_path
    integer :: unit
    logical :: ignored
    call get_command_argument(0, program_path)
    open (newunit=unit, file=trim(program_path)//".msh", status="replace")
    write (unit, "(a)") "$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", "4", "1 0 0 0", "2 1 0 0", "3 0 1 0", &
      "4 0 0 1", "$EndNodes", "$Elements", "1", "1 4 0 1 2 3 4", "$EndElements", "$Periodic", "0", "$EndPeriodic"
    flush (unit)
    call hss_mesh_read(trim(program_path)//".msh", mesh, status)
    close (unit, status="delete")
    call ok()
    call hss_mesh_periodic_ignored(mesh, ignored, status)
    call expect(ignored, "the caller is told of $Periodic")
    call hss_mesh_destroy(mesh)
  end subroutine

end program
