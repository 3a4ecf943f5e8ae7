! The lengths that the notes in src/ffi name, and the checks that such a note cannot state.
!
! A generated call passes its own variables of the same names to these. One that ends in _c goes on to C.

recursive subroutine measure_mesh(mesh, status)
  type(hss_mesh), intent(inout) :: mesh
  type(hss_status), intent(inout) :: status
  integer(i64) :: n(0:3)
  integer(i32) :: dimension
  do dimension = 0, 3
    call count_entities(mesh, dimension, n(dimension), status)
  end do
  mesh%counts = kept_counts(n(0), n(1), n(2), n(3))
end subroutine

recursive subroutine measure_tree(tree, mesh, options, status)
  type(hss_tree), intent(inout) :: tree
  type(hss_mesh), intent(in) :: mesh
  type(c_tree_options), intent(in) :: options
  type(hss_status), intent(inout) :: status
  type(hss_mesh) :: opened
  integer(i32) :: dimension
  logical :: is_flat
  call hss_mesh_dimension(mesh, dimension, status)
  if (status%code == HSS_OK) call hss_tree_mesh(tree, opened, status)
  is_flat = dimension == 2 .or. (options%n_regions == 0 .and. options%n_region_faces + options%n_region_groups > 0)
  tree%counts = opened%counts
  tree%counts%given_vertices = mesh%counts%vertices
  tree%counts%given_faces = mesh%counts%faces
  tree%counts%cut_weights = merge(opened%counts%edges, mesh%counts%faces, is_flat)
  call hss_mesh_destroy(opened)
end subroutine

recursive subroutine measure_basis(basis, tree, options, status)
  type(hss_basis), intent(inout) :: basis
  type(hss_tree), intent(in) :: tree
  type(c_basis_options), intent(in) :: options
  type(hss_status), intent(inout) :: status
  call count_b1(tree, basis%counts%loops, status)
  basis%counts%conductors = options%n_conductors
end subroutine

recursive subroutine count_entities(mesh, dimension, entities_c, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  integer(i64), intent(out), target :: entities_c
  type(hss_status), intent(inout) :: status
  entities_c = 0
  if (status%code == HSS_OK) call record(c_mesh_count(mesh%handle, dimension, c_loc(entities_c)), status)
end subroutine

recursive subroutine count_b1(tree, b1_c, status)
  type(hss_tree), intent(in) :: tree
  integer(i64), intent(out) :: b1_c
  type(hss_status), intent(inout) :: status
  integer(i64), target :: betti(0:2)
  betti = 0
  if (status%code == HSS_OK) call record(c_tree_betti(tree%handle, c_loc(betti)), status)
  b1_c = betti(1)
end subroutine

recursive subroutine count_given_loops(tree, given_loops_c, status, loops)
  type(hss_tree), intent(in) :: tree
  integer(i64), intent(out) :: given_loops_c
  type(hss_status), intent(inout) :: status
  type(hss_chains), intent(in), optional :: loops
  call count_b1(tree, given_loops_c, status)
  if (present(loops)) given_loops_c = hss_chains_size(loops)
end subroutine

! Columns are as long as the mesh needs, unless `width` asks for more. `needs` has an entry for each of HSS_CELL_*.
recursive subroutine fit_width(mesh, needs, width_c, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer, intent(in) :: needs(HSS_CELL_TRIANGLE:HSS_CELL_PYRAMID)
  integer(i32), intent(inout) :: width_c
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional :: width
  integer(i32), allocatable :: types(:)
  integer(i64) :: c
  if (present(width)) then
    call check_at_least("width", int(width, i64), int(minval(needs), i64), status)
    width_c = width
  else if (status%code == HSS_OK) then
    call hss_mesh_cell_types(mesh, types, status)
    if (status%code /= HSS_OK) return
    if (size(types) == 0) width_c = int(needs(HSS_CELL_TETRAHEDRON), i32)
    do c = 1, size(types, kind=i64)
      width_c = max(width_c, int(needs(types(c)), i32))
    end do
  end if
end subroutine

! For `cells` with a column for each cell. A column may go on after the cell's corners.
recursive subroutine check_columns(cells, status, cell_type, cell_types)
  integer(i32), intent(in) :: cells(:, :)
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional :: cell_type, cell_types(:)
  integer(i32) :: common_type
  logical :: triangles
  common_type = 0
  if (present(cell_type)) common_type = cell_type
  ! Without this, hexahedra or a transposed array would pass for tetrahedra of higher order.
  if (common_type == 0 .and. .not. present(cell_types)) then
    call check_size("size(cells, 1)", size(cells, 1, i64), "# without cell_type or cell_types", 4_i64, status)
  end if
  triangles = common_type == HSS_CELL_TRIANGLE
  if (present(cell_types)) triangles = all(cell_types == HSS_CELL_TRIANGLE)
  call check_at_least("size(cells, 1)", size(cells, 1, i64), merge(3_i64, 4_i64, triangles), status)
end subroutine

! For `cells` with one cell after the other. Without cell_offsets, each has only its corners.
recursive subroutine count_cells(cells, n_cells_c, status, cell_type, cell_types, cell_offsets)
  integer(i32), intent(in) :: cells(:)
  integer(i64), intent(out) :: n_cells_c
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional :: cell_type, cell_types(:)
  integer(i64), intent(in), optional :: cell_offsets(:)
  integer(i64) :: entries, corners, c
  entries = size(cells, kind=i64)
  corners = 0
  if (present(cell_offsets)) then
    n_cells_c = size(cell_offsets, kind=i64) - 1
    call check_offsets("cells", cell_offsets, entries, status)
  else if (present(cell_types)) then
    n_cells_c = size(cell_types, kind=i64)
    do c = 1, n_cells_c
      if (corners_of(cell_types(c)) == 0) then
        call fail(HSS_ERROR_ARGUMENT, "cell", "# has the type #, which is none of HSS_CELL_*", &
                  [c, int(cell_types(c), i64)], status)
      end if
      corners = corners + corners_of(cell_types(c))
    end do
    call check_size("size(cells)", entries, "#, the number of corners in cell_types", corners, status)
  else
    if (present(cell_type)) corners = corners_of(cell_type)
    if (corners == 0) corners = corners_of(HSS_CELL_TETRAHEDRON)
    n_cells_c = entries / corners
    if (n_cells_c * corners /= entries) then
      call fail(HSS_ERROR_ARGUMENT, "size(cells)", "is #, but must be a multiple of #", [entries, corners], status)
    end if
  end if
end subroutine

! Zero for an unknown type.
recursive pure integer(i64) function corners_of(cell_type)
  integer(i32), intent(in) :: cell_type
  integer(i64), parameter :: corners(HSS_CELL_TRIANGLE:HSS_CELL_PYRAMID) = [3, 4, 4, 8, 6, 5]
  corners_of = 0
  if (cell_type >= HSS_CELL_TRIANGLE .and. cell_type <= HSS_CELL_PYRAMID) corners_of = corners(cell_type)
end function

! Curve i is made of the columns offsets(i) to offsets(i + 1) - 1 of `segments`, or without them of `xyz`.
recursive subroutine check_curves(xyz, offsets, status, segments)
  real(f64), intent(in) :: xyz(:, :)
  integer(i64), intent(in) :: offsets(:)
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional :: segments(:, :)
  if (present(segments)) then
    call check_offsets("segments", offsets, size(segments, 2, i64), status)
  else
    call check_offsets("xyz", offsets, size(xyz, 2, i64), status)
  end if
end subroutine
