! What the tests share: checks, meshes of voxels, and boundaries worked out from vertex lists alone.
module support
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use hss
  implicit none

  type(hss_status) :: status

  ! Unit cubes as hexahedra. A cube's tag says what it is made of.
  type :: voxels
    integer :: extents(3)
    integer, allocatable :: cells(:, :), tags(:)
    real(dp), allocatable :: xyz(:, :)
  end type

contains

  subroutine expect(condition, law)
    logical, intent(in) :: condition
    character(*), intent(in) :: law
    if (condition) return
    print "(2a)", "FAILED: ", law
    error stop 1
  end subroutine

  subroutine ok()
    call expect(status == HSS_OK, "a call failed: "//status%message)
    call expect(len(status%message) == 0, "a success has no message")
  end subroutine

  subroutine refused(code, words)
    integer, intent(in) :: code
    character(*), intent(in) :: words
    call expect(status /= HSS_OK, "a call should have failed with: "//words)
    call expect(status == code .and. index(status%message, words) > 0, "'"//words//"' in: "//status%message)
  end subroutine

  logical function near(a, b)
    real(dp), intent(in) :: a(:), b(:)
    near = size(a) == size(b)
    if (near) near = all(abs(a - b) < 1e-10_dp)
  end function

  logical function same(a, b)
    integer, intent(in) :: a(:), b(:)
    same = size(a) == size(b)
    if (same) same = all(a == b)
  end function

  ! A cube for each tag that is not zero. All points of the box are vertices, used or not.
  type(voxels) function voxels_of(tags) result(model)
    integer, intent(in) :: tags(:, :, :)
    integer :: i, j, k, n
    model%extents = shape(tags)
    allocate (model%tags, source=pack(tags, tags /= 0))
    allocate (model%cells(8, size(model%tags)), model%xyz(3, product(shape(tags) + 1)))
    n = 0
    do k = 0, size(tags, 3)
      do j = 0, size(tags, 2)
        do i = 0, size(tags, 1)
          model%xyz(:, at(model, i, j, k)) = [i, j, k]
        end do
      end do
    end do
    do k = 1, size(tags, 3)
      do j = 1, size(tags, 2)
        do i = 1, size(tags, 1)
          if (tags(i, j, k) == 0) cycle
          n = n + 1
          model%cells(:, n) = at(model, i - [1, 0, 0, 1, 1, 0, 0, 1], j - [1, 1, 0, 0, 1, 1, 0, 0], &
                                 k - [1, 1, 1, 1, 0, 0, 0, 0])
        end do
      end do
    end do
  end function

  elemental integer function at(model, x, y, z)
    type(voxels), intent(in) :: model
    integer, intent(in) :: x, y, z
    at = 1 + x + (model%extents(1) + 1) * (y + (model%extents(2) + 1) * z)
  end function

  type(voxels) function box(nx, ny, nz)
    integer, intent(in) :: nx, ny, nz
    box = voxels_of(reshape([1], [nx, ny, nz], pad=[1]))
  end function

  ! A plate of 8 x 5 x 2 with the tag 1. Two bars along z, at (2.5, 2.5) and (5.5, 2.5), have the given tags.
  type(voxels) function plate(left, right)
    integer, intent(in) :: left, right
    integer :: tags(8, 5, 2)
    tags = 1
    tags(3, 3, :) = left
    tags(6, 3, :) = right
    plate = voxels_of(tags)
  end function

  subroutine build(model, mesh, tree)
    type(voxels), intent(in) :: model
    type(hss_mesh), intent(out) :: mesh
    type(hss_tree), intent(out), optional :: tree
    call hss_mesh_create(size(model%xyz, 2), model%cells, mesh, status, xyz=model%xyz, cell_tags=model%tags, &
                         cell_type=HSS_CELL_HEXAHEDRON)
    call ok()
    if (present(tree)) call hss_tree_build(mesh, tree, status)
    call ok()
  end subroutine

  ! Six tetrahedra round the diagonal of each cube.
  subroutine build_tetrahedra(model, mesh, tree)
    type(voxels), intent(in) :: model
    type(hss_mesh), intent(out) :: mesh
    type(hss_tree), intent(out) :: tree
    integer, parameter :: split(24) = [1, 2, 3, 7, 1, 3, 4, 7, 1, 4, 8, 7, 1, 8, 5, 7, 1, 5, 6, 7, 1, 6, 2, 7]
    call hss_mesh_create(size(model%xyz, 2), [model%cells(split, :)], mesh, status, xyz=model%xyz)
    call hss_tree_build(mesh, tree, status)
    call ok()
  end subroutine

  subroutine free(mesh, tree)
    type(hss_mesh), intent(inout) :: mesh
    type(hss_tree), intent(inout) :: tree
    call hss_mesh_destroy(mesh)
    call hss_tree_destroy(tree)
  end subroutine

  integer function number_of(mesh, dimension)
    type(hss_mesh), intent(in) :: mesh
    integer, intent(in) :: dimension
    call hss_mesh_count(mesh, dimension, number_of, status)
    call ok()
  end function

  function betti_of(tree) result(betti)
    type(hss_tree), intent(in) :: tree
    integer :: betti(3)
    call hss_tree_betti(tree, betti, status)
    call ok()
  end function

  ! For each column (x, y, z, side), the square that runs anticlockwise from that corner.
  type(hss_chains) function squares(model, mesh, corners)
    type(voxels), intent(in) :: model
    type(hss_mesh), intent(in) :: mesh
    integer, intent(in) :: corners(:)
    integer, allocatable :: vertices(:)
    integer(int64), allocatable :: offsets(:)
    integer :: i, k
    allocate (vertices(0))
    allocate (offsets(1), source=1_int64)
    do i = 1, size(corners), 4
      associate (x => corners(i), y => corners(i + 1), z => corners(i + 2), n => corners(i + 3))
        vertices = [vertices, (at(model, x + k, y, z), k=0, n - 1), (at(model, x + n, y + k, z), k=0, n - 1), &
                    (at(model, x + n - k, y + n, z), k=0, n - 1), (at(model, x, y + n - k, z), k=0, n - 1)]
      end associate
      offsets = [offsets, size(vertices) + 1_int64]
    end do
    call hss_mesh_cycles(mesh, offsets, vertices, squares, status)
    call ok()
  end function

  ! One chain of a batch, with an entry for each of n edges or faces.
  function dense(chains, i, n)
    type(hss_chains), intent(in) :: chains
    integer, intent(in) :: i, n
    real(dp) :: dense(n)
    integer(int64) :: t
    dense = 0
    do t = chains%offsets(i), chains%offsets(i + 1) - 1
      dense(chains%indices(t)) = dense(chains%indices(t)) + chains%coefficients(t)
    end do
  end function

  ! A column for each chain.
  function columns(chains, n)
    type(hss_chains), intent(in) :: chains
    integer, intent(in) :: n
    real(dp), allocatable :: columns(:, :)
    integer :: i
    allocate (columns(n, hss_chains_size(chains)))
    do i = 1, size(columns, 2)
      columns(:, i) = dense(chains, i, n)
    end do
  end function

  ! The matrix that takes faces to their boundaries. Its transpose is the curl.
  subroutine find_boundary_matrix(mesh, matrix)
    type(hss_mesh), intent(in) :: mesh
    real(dp), allocatable, intent(out) :: matrix(:, :)
    integer, allocatable :: edges(:, :), faces(:, :)
    integer :: f, k, n, tail, head
    call hss_mesh_edges(mesh, edges, status)
    call ok()
    call hss_mesh_faces(mesh, faces, status)
    call ok()
    allocate (matrix(size(edges, 2), size(faces, 2)), source=0.0_dp)
    do f = 1, size(faces, 2)
      n = count(faces(:, f) /= 0)
      do k = 1, n
        tail = faces(k, f)
        head = faces(mod(k, n) + 1, f)
        where (edges(1, :) == tail .and. edges(2, :) == head) matrix(:, f) = 1
        where (edges(2, :) == tail .and. edges(1, :) == head) matrix(:, f) = -1
      end do
    end do
  end subroutine

  ! Which columns of vertices lie wholly in the plane where a coordinate has a value.
  function in_plane(model, vertices, axis, level)
    type(voxels), intent(in) :: model
    integer, intent(in) :: vertices(:, :), axis, level
    logical :: in_plane(size(vertices, 2))
    integer :: i
    in_plane = [(all(nint(model%xyz(axis, vertices(:, i))) == level), i=1, size(vertices, 2))]
  end function

  function numbers_of(chosen)
    logical, intent(in) :: chosen(:)
    integer :: numbers_of(count(chosen)), i
    numbers_of = pack([(i, i=1, size(chosen))], chosen)
  end function

end module
