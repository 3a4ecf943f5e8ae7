! Meshes from arrays: every shape and layout, the host's numbers, look-ups and the diagnosis.
program test_mesh
  use support
  implicit none
  ! A cube, a prism beside it, a pyramid on top, and a tetrahedron on the pyramid.
  integer, parameter :: types(4) = [HSS_CELL_HEXAHEDRON, HSS_CELL_PRISM, HSS_CELL_PYRAMID, HSS_CELL_TETRAHEDRON]
  integer, parameter :: mixed(8, 4) = reshape([1, 2, 3, 4, 5, 6, 7, 8, 2, 9, 3, 6, 10, 7, 0, 0, &
                                               5, 6, 7, 8, 11, 0, 0, 0, 5, 6, 11, 12, 0, 0, 0, 0], [8, 4])

  call version()
  call mixed_cells()
  call tetrahedra()
  call handed_on()
  call vertex_orders()
  call host_numbering()
  call diagnosis()

contains

  subroutine version()
    character(40) :: wanted
    write (wanted, "(i0, 2('.', i0))") HSS_VERSION_MAJOR, HSS_VERSION_MINOR, HSS_VERSION_PATCH
    call expect(hss_version()//"|" == trim(wanted)//"|", "the library has the module's version")
    call expect(len(hss_last_warning()) == 0, "nothing has warned")
  end subroutine

  subroutine mixed_cells()
    type(hss_mesh) :: mesh
    integer(int64) :: steps(33)
    integer :: backwards(4), i
    steps = [(i, i=1, 33)]
    backwards = [7, 9, 8, 7]
    call hss_mesh_create(12, mixed, mesh, status, cell_types=types, cell_tags=[7, 8, 9, 7])
    call check_mixed(mesh)
    call hss_mesh_create(12, pack(mixed, mixed /= 0), mesh, status, cell_types=types, cell_tags=[7, 8, 9, 7])
    call check_mixed(mesh)
    call hss_mesh_create(12, [mixed], mesh, status, cell_types=types, cell_tags=backwards(4:1:-1), &
                         cell_offsets=steps(::8))
    call check_mixed(mesh)
  end subroutine

  subroutine check_mixed(mesh)
    type(hss_mesh), intent(inout) :: mesh
    type(hss_chains) :: chain
    integer, allocatable :: list(:), table(:, :), signs(:, :)
    real(dp), allocatable :: d(:, :), outside(:)
    integer :: k, c
    call ok()
    call expect(same([(number_of(mesh, k), k=0, 3)], [12, 24, 17, 4]), "the counts of mixed cells")
    call hss_mesh_cells(mesh, table, status)
    call expect(same([table], [mixed]), "cells come back, padded with 0")
    call hss_mesh_cell_types(mesh, list, status)
    call expect(same(list, types), "types come back")
    call hss_mesh_cell_tags(mesh, list, status)
    call expect(same(list, [7, 8, 9, 7]), "tags come back")
    call hss_mesh_group(mesh, 3, 7, chain, status)
    call expect(near(dense(chain, 1, 4), [1, 0, 0, 1] * 1.0_dp), "the cells with a tag")
    call hss_mesh_cell_edges(mesh, table, signs, status)
    call expect(same(count(table /= 0, 1), [12, 9, 8, 6]) .and. all((table == 0) .eqv. (signs == 0)), "cells' edges")

    call find_boundary_matrix(mesh, d)
    call hss_mesh_cell_faces(mesh, table, signs, status, width=7)
    call expect(size(table, 1) == 7 .and. same(count(table /= 0, 1), [6, 5, 5, 4]), "cells' faces")
    allocate (outside(17), source=0.0_dp)
    do c = 1, 4
      k = count(table(:, c) /= 0)
      call expect(all(abs(matmul(d(:, table(:k, c)), signs(:k, c))) < 0.5), "a cell's faces close")
      outside(table(:k, c)) = outside(table(:k, c)) + signs(:k, c)
    end do
    call hss_mesh_boundary(mesh, chain, status)
    call expect(hss_chains_size(chain) == 1 .and. near(dense(chain, 1, 17), outside), "the boundary of all cells")
    call hss_mesh_destroy(mesh)
  end subroutine

  subroutine tetrahedra()
    ! Cells of second order, and coordinates that are a section of a wider array.
    integer, parameter :: cells(10, 2) = reshape([1, 2, 3, 4, 6, 6, 6, 6, 6, 6, 5, 4, 3, 2, 6, 6, 6, 6, 6, 6], [10, 2])
    real(dp) :: wide(4, 6)
    real(dp), allocatable :: xyz(:, :)
    type(hss_mesh) :: mesh
    type(hss_chains) :: path
    integer, allocatable :: table(:, :), edges(:, :), signs(:, :), found(:), ways(:)
    wide = reshape([0, 0, 0, 9, 1, 0, 0, 9, 0, 1, 0, 9, 0, 0, 1, 9, 1, 1, 1, 9, 2, 2, 2, 9], [4, 6])
    call hss_mesh_create(6, [cells(:4, :)], mesh, status)
    call ok()
    call expect(number_of(mesh, 3) == 2, "a plain list holds tetrahedra")
    call hss_mesh_destroy(mesh)
    call hss_mesh_create(6, cells, mesh, status, xyz=wide(:3, :), cell_type=HSS_CELL_TETRAHEDRON, threads=1)
    call ok()
    call hss_mesh_coordinates(mesh, xyz, status)
    call expect(near([xyz], [wide(:3, :)]), "coordinates come back")
    call hss_mesh_cells(mesh, table, status)
    call expect(same([table], [cells(:4, :)]), "only corners are kept")

    call hss_mesh_edges(mesh, edges, status)
    call hss_mesh_cell_edges(mesh, table, signs, status)
    call expect(same([edges(:, table(:, 1))], [1, 2, 1, 3, 1, 4, 2, 3, 2, 4, 3, 4]), "the order of a cell's edges")
    call expect(all(signs(:, 1) == 1) .and. all(signs(:, 2) == -1), "the signs of a cell's edges")
    call hss_mesh_paths(mesh, [1_int64, 4_int64], [1, 4, 2], path, status)
    call expect(near(dense(path, 1, 9), dense(hss_chains([1_int64, 3_int64], table([3, 5], 1), [1, -1]), 1, 9)), &
                "an open path")

    call hss_mesh_faces(mesh, table, status)
    call hss_mesh_find_faces(mesh, reshape([4, 3, 2, 2, 3, 1], [3, 2]), found, ways, status)
    call expect(same([table(:, found)], [2, 3, 4, 1, 2, 3]) .and. same(ways, [-1, 1]), "faces by their vertices")
    call hss_mesh_faces(mesh, table, status, width=4)
    call expect(all(table(4, :) == 0), "faces are padded with 0")
    call hss_mesh_find_edges(mesh, edges(:, :0), found, ways, status)
    call ok()
    call expect(size(found) == 0, "nothing asked, nothing found")
    call hss_mesh_destroy(mesh)
  end subroutine

  ! A host's own optional argument, an array that is not allocated and a null pointer count as absent.
  subroutine handed_on(xyz)
    real(dp), intent(in), optional :: xyz(:, :)
    type(hss_mesh) :: mesh
    integer, allocatable :: tags(:), found(:)
    integer, pointer :: edges(:, :) => null()
    call hss_mesh_create(4, [1, 2, 3, 4], mesh, status, xyz=xyz, cell_tags=tags, edges=edges)
    call ok()
    call hss_mesh_cell_tags(mesh, found, status)
    call expect(same(found, [0]), "no tags were given")
    call hss_mesh_destroy(mesh)
  end subroutine

  subroutine vertex_orders()
    call expect(bottom_sign(HSS_ORDER_GMSH) == -1 .and. bottom_sign(HSS_ORDER_VTK) == 1, "a prism's handedness")
    call expect(bottom_sign(HSS_ORDER_TENSOR) == -1 .and. bottom_sign(HSS_ORDER_DMPLEX) == 1, "in the other orders")
  end subroutine

  ! Whether the face 1 2 3 points out of a prism that has no coordinates.
  integer function bottom_sign(order)
    integer, intent(in) :: order
    type(hss_mesh) :: mesh
    type(hss_chains) :: boundary
    integer, allocatable :: face(:), way(:)
    call hss_mesh_create(6, [1, 2, 3, 4, 5, 6], mesh, status, cell_type=HSS_CELL_PRISM, vertex_order=order)
    call ok()
    call hss_mesh_find_faces(mesh, reshape([1, 2, 3], [3, 1]), face, way, status)
    call hss_mesh_boundary(mesh, boundary, status)
    bottom_sign = way(1) * sum(boundary%coefficients, boundary%indices == face(1))
    call hss_mesh_destroy(mesh)
  end function

  subroutine host_numbering()
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cycles, surfaces
    integer, allocatable :: table(:, :), found(:), ways(:)
    real(dp), allocatable :: d(:, :)
    integer :: edges(2, 24), faces(4, 17), i
    call hss_mesh_create(12, mixed, mesh, status, cell_types=types)
    call hss_mesh_edges(mesh, table, status)
    edges = table(2:1:-1, 24:1:-1)
    call hss_mesh_faces(mesh, table, status)
    faces = table([2, 1, 4, 3], 17:1:-1)
    do i = 1, 17
      faces(:, i) = pack(faces(:, i), faces(:, i) /= 0, [0, 0, 0, 0])
    end do
    call hss_mesh_destroy(mesh)

    call hss_mesh_create(12, mixed, mesh, status, cell_types=types, edges=edges, faces=faces)
    call ok()
    call hss_mesh_find_edges(mesh, edges, found, ways, status)
    call expect(same(found, [(i, i=1, 24)]) .and. all(ways == 1), "the host's edges")
    call hss_mesh_find_faces(mesh, faces, found, ways, status)
    call expect(same(found, [(i, i=1, 17)]) .and. all(ways == 1), "the host's faces")
    call hss_tree_build(mesh, tree, status)
    call hss_mesh_cycles(mesh, [1_int64, 9_int64], [1, 2, 9, 10, 7, 11, 12, 5], cycles, status)
    call hss_solve_batch(tree, cycles, surfaces, status)
    call ok()
    call find_boundary_matrix(mesh, d)
    call expect(near(matmul(d, dense(surfaces, 1, 17)), dense(cycles, 1, 24)), "a surface in the host's numbers")
    call free(mesh, tree)
  end subroutine

  ! Vertex 5 nearly lies on vertex 2, and vertex 6 hangs on the edge from 2 to 3.
  subroutine diagnosis()
    type(hss_mesh) :: mesh
    real(dp) :: xyz(3, 8)
    integer, allocatable :: defects(:), places(:), edges(:, :)
    integer :: n, i
    xyz = reshape([0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2, 2, 0, 0, 1, 1, 0, 3, 3, 0, 3, 3, -2], [3, 8])
    xyz(1, 5) = 2 + 1e-6_dp
    call hss_mesh_create(8, [(i, i=1, 8)], mesh, status, xyz=xyz)
    call hss_mesh_diagnose(mesh, n, status, defects=defects, places=places)
    call ok()
    call expect(n == 2 .and. same(numbers_of(defects /= HSS_DEFECT_NONE), [5, 6]), "two defects")
    call expect(same(defects(5:6), [HSS_DEFECT_COINCIDENT, HSS_DEFECT_ON_EDGE]), "their kinds")
    call hss_mesh_edges(mesh, edges, status)
    call expect(places(1) == 0 .and. places(5) == 2 .and. same(edges(:, places(6)), [2, 3]), "their places")
    call hss_mesh_diagnose(mesh, n, status, tolerance=1e-9_dp)
    call expect(n == 1, "a finer tolerance")
    call hss_mesh_destroy(mesh)
  end subroutine

end program
