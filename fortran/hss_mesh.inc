! Making a mesh, from arrays or from a file.

! hss_mesh_create with a column for each cell. A column may go on after the cell's corners.
recursive subroutine create_from_columns(n_vertices, cells, mesh, status, xyz, cell_type, cell_types, cell_tags, &
                                         vertex_order, edges, faces, threads, progress, distribution)
  integer(i32), intent(in) :: n_vertices
  integer(i32), intent(in), contiguous, target :: cells(:, :)
  type(hss_mesh), intent(out) :: mesh
  type(hss_status), intent(out) :: status
  real(f64), intent(in), optional, target :: xyz(:, :)
  integer(i32), intent(in), optional :: cell_type, vertex_order, threads
  integer(i32), intent(in), optional, target :: cell_types(:), cell_tags(:), edges(:, :), faces(:, :)
  class(hss_progress), intent(inout), optional, target :: progress
  type(hss_distribution), intent(in), optional :: distribution
  type(c_mesh_options) :: options
  type(call_data), target :: held
  logical :: triangles

  ! Without this, hexahedra or a transposed array would pass for tetrahedra of higher order.
  if (or_zero(cell_type) == 0 .and. .not. present(cell_types)) then
    call check_size("size(cells, 1)", size(cells, 1, i64), "# without cell_type or cell_types", 4_i64, status)
  end if
  triangles = or_zero(cell_type) == HSS_CELL_TRIANGLE
  if (present(cell_types)) triangles = all(cell_types == HSS_CELL_TRIANGLE)
  call check_at_least("size(cells, 1)", size(cells, 1, i64), merge(3_i64, 4_i64, triangles), status)
  call set_numbering(options, held, status, edges, faces, threads, progress)
  options%nodes_per_cell = size(cells, 1, i32)
  call create(n_vertices, size(cells, 2, i64), address(cells), options, held, mesh, status, xyz, cell_type, &
              cell_types, cell_tags, vertex_order, distribution)
end subroutine

! hss_mesh_create with one cell after the other. Without cell_offsets, each has only its corners.
recursive subroutine create_from_list(n_vertices, cells, mesh, status, xyz, cell_type, cell_types, cell_tags, &
                                      vertex_order, edges, faces, threads, progress, cell_offsets, distribution)
  integer(i32), intent(in) :: n_vertices
  integer(i32), intent(in), contiguous, target :: cells(:)
  type(hss_mesh), intent(out) :: mesh
  type(hss_status), intent(out) :: status
  real(f64), intent(in), optional, target :: xyz(:, :)
  integer(i32), intent(in), optional :: cell_type, vertex_order, threads
  integer(i32), intent(in), optional, target :: cell_types(:), cell_tags(:), edges(:, :), faces(:, :)
  class(hss_progress), intent(inout), optional, target :: progress
  integer(i64), intent(in), optional, target :: cell_offsets(:)
  type(hss_distribution), intent(in), optional :: distribution
  type(c_mesh_options) :: options
  type(call_data), target :: held
  integer(i64) :: n_cells, entries, corners, c

  entries = size(cells, kind=i64)
  if (present(cell_offsets)) then
    n_cells = size(cell_offsets, kind=i64) - 1
    call check_offsets("cells", cell_offsets, entries, status)
  else if (present(cell_types)) then
    n_cells = size(cell_types, kind=i64)
    corners = 0
    do c = 1, n_cells
      if (corners_of(cell_types(c)) == 0) then
        call fail(HSS_ERROR_ARGUMENT, "cell", "# has the type #, which is none of HSS_CELL_*", &
                  [c, int(cell_types(c), i64)], status)
      end if
      corners = corners + corners_of(cell_types(c))
    end do
    call check_size("size(cells)", entries, "#, the number of corners in cell_types", corners, status)
  else
    corners = corners_of(or_zero(cell_type))
    if (corners == 0) corners = corners_of(HSS_CELL_TETRAHEDRON)
    n_cells = entries / corners
    if (n_cells * corners /= entries) then
      call fail(HSS_ERROR_ARGUMENT, "size(cells)", "is #, but must be a multiple of #", [entries, corners], status)
    end if
  end if
  call set_numbering(options, held, status, edges, faces, threads, progress)
  if (present(cell_offsets)) call lend(cell_offsets, options%cell_offsets, held, status)
  call create(n_vertices, n_cells, address(cells), options, held, mesh, status, xyz, cell_type, cell_types, &
              cell_tags, vertex_order, distribution)
end subroutine

! Zero for an unknown type.
recursive pure integer(i64) function corners_of(cell_type)
  integer(i32), intent(in) :: cell_type
  select case (cell_type)
  case (HSS_CELL_TRIANGLE)
    corners_of = 3
  case (HSS_CELL_TETRAHEDRON, HSS_CELL_QUADRILATERAL)
    corners_of = 4
  case (HSS_CELL_PYRAMID)
    corners_of = 5
  case (HSS_CELL_PRISM)
    corners_of = 6
  case (HSS_CELL_HEXAHEDRON)
    corners_of = 8
  case default
    corners_of = 0
  end select
end function

recursive subroutine create(n_vertices, n_cells, cells, options, held, mesh, status, xyz, cell_type, cell_types, &
                            cell_tags, vertex_order, distribution)
  integer(i32), intent(in) :: n_vertices
  integer(i64), intent(in) :: n_cells
  type(c_ptr), intent(in) :: cells
  type(c_mesh_options), intent(inout) :: options
  type(call_data), intent(inout), target :: held
  type(hss_mesh), intent(out) :: mesh
  type(hss_status), intent(inout) :: status
  real(f64), intent(in), optional, target :: xyz(:, :)
  integer(i32), intent(in), optional :: cell_type, vertex_order
  integer(i32), intent(in), optional, target :: cell_types(:), cell_tags(:)
  type(hss_distribution), intent(in), optional :: distribution
  character(*), parameter :: per_cell = "#, the number of cells"
  type(c_ptr) :: points

  points = c_null_ptr
  if (present(xyz)) then
    call lend(xyz, points, held, status)
    call check_size("size(xyz, 1)", size(xyz, 1, i64), "#", 3_i64, status)
    call check_size("size(xyz, 2)", size(xyz, 2, i64), "#, the number of vertices", int(n_vertices, i64), status)
  end if
  if (present(cell_types)) call check_size("size(cell_types)", length_of(cell_types), per_cell, n_cells, status)
  if (present(cell_tags)) call check_size("size(cell_tags)", length_of(cell_tags), per_cell, n_cells, status)
  options%cell_type = or_zero(cell_type)
  if (present(cell_types)) call lend(cell_types, options%cell_types, held, status)
  if (present(cell_tags)) call lend(cell_tags, options%cell_tags, held, status)
  options%vertex_order = or_zero(vertex_order)
  if (present(distribution)) then
    call create_distributed(distribution, int(n_vertices, i64), points, n_cells, cells, options, held, mesh, status)
  else if (status%code == HSS_OK) then
    call record(c_mesh_create(int(n_vertices, i64), points, n_cells, cells, options, mesh%handle), status)
  end if
end subroutine

! Sets the options that hold for arrays and files alike.
recursive subroutine set_numbering(options, held, status, edges, faces, threads, progress)
  type(c_mesh_options), intent(out) :: options
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional, target :: edges(:, :), faces(:, :)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress

  options%struct_size = int(c_sizeof(options), i32)
  options%index_base = 1
  options%threads = or_zero(threads)
  if (present(edges)) then
    call check_size("size(edges, 1)", size(edges, 1, i64), "#", 2_i64, status)
    options%n_edges = size(edges, 2, i64)
    call lend(edges, options%edges, held, status)
  end if
  if (present(faces)) then
    call check_at_least("size(faces, 1)", size(faces, 1, i64), 3_i64, status)
    options%face_width = size(faces, 1, i32)
    options%n_faces = size(faces, 2, i64)
    call lend(faces, options%faces, held, status)
  end if
  call connect(progress, held, options%progress, options%progress_data)
end subroutine

! Reads a Gmsh file. Trailing blanks in the path and in the regions' names are ignored.
recursive subroutine hss_mesh_read(path, mesh, status, regions, edges, faces, threads, progress)
  character(*), intent(in) :: path
  type(hss_mesh), intent(out) :: mesh
  type(hss_status), intent(out) :: status
  character(*), intent(in), optional :: regions(:)
  integer(i32), intent(in), optional, target :: edges(:, :), faces(:, :)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_mesh_options) :: options
  type(call_data), target :: held
  character(kind=c_char), allocatable, target :: file(:), names(:, :)
  type(c_ptr), allocatable, target :: starts(:)
  integer(i64) :: i, n, longest
  integer :: stat

  n = 0
  longest = 0
  if (present(regions)) then
    n = size(regions, kind=i64)
    longest = len(regions, i64)
  end if
  allocate (names(longest + 1, n), starts(n + 1), stat=stat)
  call check_allocation(stat, "regions", (longest + 1) * n, status)
  if (stat /= 0) return
  do i = 1, n
    call to_c_string("a region", regions(i), names(:, i), status)
    starts(i) = c_loc(names(1, i))
  end do
  call new_c_string("path", path, file, status)
  call set_numbering(options, held, status, edges, faces, threads, progress)
  if (status%code /= HSS_OK) return
  call record(c_mesh_read(c_loc(file), n, c_loc(starts), options, mesh%handle), status)
end subroutine

! Frees a mesh, if there is one. Its trees stay valid.
recursive subroutine hss_mesh_destroy(mesh)
  type(hss_mesh), intent(inout) :: mesh
  call c_mesh_destroy(mesh%handle)
  mesh = hss_mesh()
end subroutine
