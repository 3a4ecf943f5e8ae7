! Generated from src/ffi with `make header`.

recursive subroutine mesh_create_form_1(n_vertices, cells, mesh, status, xyz, cell_type, cell_types, cell_tags, &
    vertex_order, edges, faces, threads, progress, distribution)
  integer(i32), intent(in) :: n_vertices
  integer(i32), intent(in), contiguous, target :: cells(:, :)  ! (nodes_per_cell, n_cells)
  type(hss_mesh), intent(out), target :: mesh
  type(hss_status), intent(out) :: status
  real(f64), intent(in), target, optional :: xyz(:, :)  ! (3, n_vertices)
  integer(i32), intent(in), optional :: cell_type
  integer(i32), intent(in), target, optional :: cell_types(:)  ! (n_cells)
  integer(i32), intent(in), target, optional :: cell_tags(:)  ! (n_cells)
  integer(i32), intent(in), optional :: vertex_order
  integer(i32), intent(in), target, optional :: edges(:, :)  ! (2, n_edges)
  integer(i32), intent(in), target, optional :: faces(:, :)  ! (face_width, n_faces)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(hss_distribution), intent(in), optional :: distribution
  integer(i64), target :: n_vertices_c
  type(c_ptr), target :: xyz_c
  integer(i64), target :: n_cells_c
  type(c_ptr), target :: cells_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: mesh_c
  real(f64), allocatable, target :: xyz_copy(:, :)
  type(c_mesh_options), target :: options
  integer(i32), allocatable, target :: cell_types_copy(:)
  integer(i32), allocatable, target :: cell_tags_copy(:)
  integer(i32), allocatable, target :: edges_copy(:, :)
  integer(i32), allocatable, target :: faces_copy(:, :)
  type(callbacks), target :: held

  n_vertices_c = 0
  xyz_c = c_null_ptr
  n_cells_c = 0
  cells_c = c_null_ptr
  options_c = c_null_ptr
  mesh_c = c_null_ptr
  call check_columns(cells, status, cell_type, cell_types)
  n_vertices_c = n_vertices
  if (present(xyz)) then
    call check_size("size(xyz, 1)", size(xyz, 1, i64), "#", 3_i64, status)
    call check_size("size(xyz, 2)", size(xyz, 2, i64), "#, the number of vertices", int(n_vertices_c, i64), status)
    call lend_f64_2(xyz, xyz_copy, xyz_c, status)
  end if
  options%nodes_per_cell = size(cells, 1, i32)
  n_cells_c = size(cells, 2, i64)
  cells_c = address_i32_2(cells)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  mesh_c = c_loc(mesh%handle)
  if (present(cell_type)) then
    options%cell_type = cell_type
  end if
  if (present(cell_types)) then
    call check_size("size(cell_types)", size(cell_types, 1, i64), "#, the number of cells", int(n_cells_c, i64), &
        status)
    call lend_i32_1(cell_types, cell_types_copy, options%cell_types, status)
  end if
  if (present(cell_tags)) then
    call check_size("size(cell_tags)", size(cell_tags, 1, i64), "#, the number of cells", int(n_cells_c, i64), status)
    call lend_i32_1(cell_tags, cell_tags_copy, options%cell_tags, status)
  end if
  if (present(vertex_order)) then
    options%vertex_order = vertex_order
  end if
  if (present(edges)) then
    call check_size("size(edges, 1)", size(edges, 1, i64), "#", 2_i64, status)
    options%n_edges = size(edges, 2, i64)
    call lend_i32_2(edges, edges_copy, options%edges, status)
  end if
  if (present(faces)) then
    options%face_width = size(faces, 1, i32)
    call check_at_least("size(faces, 1)", size(faces, 1, i64), 3_i64, status)
    options%n_faces = size(faces, 2, i64)
    call lend_i32_2(faces, faces_copy, options%faces, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%index_base = 1
  options%progress_data = c_loc(held)
  if (present(distribution)) then
    call create_distributed(distribution, n_vertices_c, xyz_c, n_cells_c, cells_c, options_c, mesh, status)
    return
  end if
  if (status%code /= HSS_OK) return
  call record(c_mesh_create(n_vertices_c, xyz_c, n_cells_c, cells_c, options_c, mesh_c), status)
  if (status%code /= HSS_OK) return
  call measure_mesh(mesh, status)
  if (status%code /= HSS_OK) call hss_mesh_destroy(mesh)
end subroutine

recursive subroutine mesh_create_form_2(n_vertices, cells, mesh, status, xyz, cell_type, cell_types, cell_tags, &
    vertex_order, edges, faces, threads, progress, cell_offsets, distribution)
  integer(i32), intent(in) :: n_vertices
  integer(i32), intent(in), contiguous, target :: cells(:)  ! (n_entries)
  type(hss_mesh), intent(out), target :: mesh
  type(hss_status), intent(out) :: status
  real(f64), intent(in), target, optional :: xyz(:, :)  ! (3, n_vertices)
  integer(i32), intent(in), optional :: cell_type
  integer(i32), intent(in), target, optional :: cell_types(:)  ! (n_cells)
  integer(i32), intent(in), target, optional :: cell_tags(:)  ! (n_cells)
  integer(i32), intent(in), optional :: vertex_order
  integer(i32), intent(in), target, optional :: edges(:, :)  ! (2, n_edges)
  integer(i32), intent(in), target, optional :: faces(:, :)  ! (face_width, n_faces)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  integer(i64), intent(in), target, optional :: cell_offsets(:)  ! (n_cells + 1)
  type(hss_distribution), intent(in), optional :: distribution
  integer(i64), target :: n_vertices_c
  type(c_ptr), target :: xyz_c
  integer(i64), target :: n_cells_c
  type(c_ptr), target :: cells_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: mesh_c
  real(f64), allocatable, target :: xyz_copy(:, :)
  integer(i64), target :: n_entries_c
  type(c_mesh_options), target :: options
  integer(i32), allocatable, target :: cell_types_copy(:)
  integer(i32), allocatable, target :: cell_tags_copy(:)
  integer(i32), allocatable, target :: edges_copy(:, :)
  integer(i32), allocatable, target :: faces_copy(:, :)
  integer(i64), allocatable, target :: cell_offsets_copy(:)
  type(callbacks), target :: held

  n_vertices_c = 0
  xyz_c = c_null_ptr
  n_cells_c = 0
  cells_c = c_null_ptr
  options_c = c_null_ptr
  mesh_c = c_null_ptr
  n_entries_c = 0
  call count_cells(cells, n_cells_c, status, cell_type, cell_types, cell_offsets)
  n_vertices_c = n_vertices
  if (present(xyz)) then
    call check_size("size(xyz, 1)", size(xyz, 1, i64), "#", 3_i64, status)
    call check_size("size(xyz, 2)", size(xyz, 2, i64), "#, the number of vertices", int(n_vertices_c, i64), status)
    call lend_f64_2(xyz, xyz_copy, xyz_c, status)
  end if
  n_entries_c = size(cells, 1, i64)
  cells_c = address_i32_1(cells)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  mesh_c = c_loc(mesh%handle)
  if (present(cell_type)) then
    options%cell_type = cell_type
  end if
  if (present(cell_types)) then
    call check_size("size(cell_types)", size(cell_types, 1, i64), "#, the number of cells", int(n_cells_c, i64), &
        status)
    call lend_i32_1(cell_types, cell_types_copy, options%cell_types, status)
  end if
  if (present(cell_tags)) then
    call check_size("size(cell_tags)", size(cell_tags, 1, i64), "#, the number of cells", int(n_cells_c, i64), status)
    call lend_i32_1(cell_tags, cell_tags_copy, options%cell_tags, status)
  end if
  if (present(vertex_order)) then
    options%vertex_order = vertex_order
  end if
  if (present(edges)) then
    call check_size("size(edges, 1)", size(edges, 1, i64), "#", 2_i64, status)
    options%n_edges = size(edges, 2, i64)
    call lend_i32_2(edges, edges_copy, options%edges, status)
  end if
  if (present(faces)) then
    options%face_width = size(faces, 1, i32)
    call check_at_least("size(faces, 1)", size(faces, 1, i64), 3_i64, status)
    options%n_faces = size(faces, 2, i64)
    call lend_i32_2(faces, faces_copy, options%faces, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%index_base = 1
  if (present(cell_offsets)) then
    call check_size("size(cell_offsets)", size(cell_offsets, 1, i64), "#", int(n_cells_c, i64) + 1, status)
    call lend_i64_1(cell_offsets, cell_offsets_copy, options%cell_offsets, status)
  end if
  options%progress_data = c_loc(held)
  if (present(distribution)) then
    call create_distributed(distribution, n_vertices_c, xyz_c, n_cells_c, cells_c, options_c, mesh, status)
    return
  end if
  if (status%code /= HSS_OK) return
  call record(c_mesh_create(n_vertices_c, xyz_c, n_cells_c, cells_c, options_c, mesh_c), status)
  if (status%code /= HSS_OK) return
  call measure_mesh(mesh, status)
  if (status%code /= HSS_OK) call hss_mesh_destroy(mesh)
end subroutine

recursive subroutine hss_mesh_read(path, mesh, status, regions, edges, faces, threads, progress)
  character(*), intent(in) :: path
  type(hss_mesh), intent(out), target :: mesh
  type(hss_status), intent(out) :: status
  character(*), intent(in), optional :: regions(:)  ! (n_regions)
  integer(i32), intent(in), target, optional :: edges(:, :)  ! (2, n_edges)
  integer(i32), intent(in), target, optional :: faces(:, :)  ! (face_width, n_faces)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: path_c
  integer(i64), target :: n_regions_c
  type(c_ptr), target :: regions_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: mesh_c
  type(c_texts), target :: path_copy
  type(c_texts), target :: regions_copy
  type(c_mesh_options), target :: options
  integer(i32), allocatable, target :: edges_copy(:, :)
  integer(i32), allocatable, target :: faces_copy(:, :)
  type(callbacks), target :: held

  path_c = c_null_ptr
  n_regions_c = 0
  regions_c = c_null_ptr
  options_c = c_null_ptr
  mesh_c = c_null_ptr
  call lend_texts("path", 1_i64, path, path_copy, status)
  if (present(regions)) then
    n_regions_c = size(regions, 1, i64)
    call lend_texts("regions", size(regions, kind=i64), regions, regions_copy, status)
  end if
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  mesh_c = c_loc(mesh%handle)
  if (present(edges)) then
    call check_size("size(edges, 1)", size(edges, 1, i64), "#", 2_i64, status)
    options%n_edges = size(edges, 2, i64)
    call lend_i32_2(edges, edges_copy, options%edges, status)
  end if
  if (present(faces)) then
    options%face_width = size(faces, 1, i32)
    call check_at_least("size(faces, 1)", size(faces, 1, i64), 3_i64, status)
    options%n_faces = size(faces, 2, i64)
    call lend_i32_2(faces, faces_copy, options%faces, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%index_base = 1
  options%progress_data = c_loc(held)
  if (status%code /= HSS_OK) return
  path_c = c_loc(path_copy%letters)
  if (present(regions)) then
    regions_c = c_loc(regions_copy%starts)
  end if
  call record(c_mesh_read(path_c, n_regions_c, regions_c, options_c, mesh_c), status)
  if (status%code /= HSS_OK) return
  call measure_mesh(mesh, status)
  if (status%code /= HSS_OK) call hss_mesh_destroy(mesh)
end subroutine

recursive subroutine hss_mesh_diagnose(mesh, count, status, defects, places, tolerance)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), target :: count
  type(hss_status), intent(out) :: status
  integer(i32), intent(out), allocatable, target, optional :: defects(:)  ! (vertices)
  integer(i32), intent(out), allocatable, target, optional :: places(:)  ! (vertices)
  real(f64), intent(in), optional :: tolerance
  type(c_ptr), target :: mesh_c
  real(f64), target :: tolerance_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: defects_c
  type(c_ptr), target :: places_c
  integer(i64), target :: count_copy

  mesh_c = c_null_ptr
  tolerance_c = 0
  count_c = c_null_ptr
  defects_c = c_null_ptr
  places_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  if (present(tolerance)) then
    tolerance_c = tolerance
  end if
  count_copy = 0
  count = int(count_copy, i32)
  if (present(defects)) then
    call reserve_i32_1("defects", defects, [mesh%counts%vertices], status)
  end if
  if (present(places)) then
    call reserve_i32_1("places", places, [mesh%counts%vertices], status)
  end if
  if (status%code /= HSS_OK) return
  count_c = c_loc(count_copy)
  if (present(defects)) then
    defects_c = address_i32_1(defects)
  end if
  if (present(places)) then
    places_c = address_i32_1(places)
  end if
  call record(c_mesh_diagnose(mesh_c, tolerance_c, count_c, defects_c, places_c), status)
  if (status%code /= HSS_OK) return
  count = int(count_copy, i32)
end subroutine

! Frees the mesh, if there is one. What came from it stays valid.
recursive subroutine hss_mesh_destroy(mesh)
  type(hss_mesh), intent(inout) :: mesh
  call c_mesh_destroy(mesh%handle)
  mesh = hss_mesh()
end subroutine

recursive subroutine hss_mesh_count(mesh, dimension, count, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  integer(i32), intent(out), target :: count
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i32), target :: dimension_c
  type(c_ptr), target :: count_c
  integer(i64), target :: count_copy

  mesh_c = c_null_ptr
  dimension_c = 0
  count_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  dimension_c = dimension
  count_copy = 0
  count = int(count_copy, i32)
  if (status%code /= HSS_OK) return
  count_c = c_loc(count_copy)
  call record(c_mesh_count(mesh_c, dimension_c, count_c), status)
  if (status%code /= HSS_OK) return
  count = int(count_copy, i32)
end subroutine

recursive subroutine hss_mesh_dimension(mesh, dimension, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), target :: dimension
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: dimension_c
  integer(i32), target :: dimension_copy

  mesh_c = c_null_ptr
  dimension_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  dimension_copy = 0
  dimension = int(dimension_copy, i32)
  if (status%code /= HSS_OK) return
  dimension_c = c_loc(dimension_copy)
  call record(c_mesh_dimension(mesh_c, dimension_c), status)
  if (status%code /= HSS_OK) return
  dimension = int(dimension_copy, i32)
end subroutine

recursive subroutine hss_mesh_coordinates(mesh, xyz, status)
  type(hss_mesh), intent(in) :: mesh
  real(f64), intent(out), allocatable, target :: xyz(:, :)  ! (3, vertices)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: xyz_c

  mesh_c = c_null_ptr
  xyz_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call reserve_f64_2("xyz", xyz, [3_i64, mesh%counts%vertices], status)
  if (status%code /= HSS_OK) return
  xyz_c = address_f64_2(xyz)
  call record(c_mesh_coordinates(mesh_c, xyz_c), status)
end subroutine

recursive subroutine hss_mesh_edges(mesh, vertices, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: vertices(:, :)  ! (2, edges)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: vertices_c

  mesh_c = c_null_ptr
  vertices_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call reserve_i32_2("vertices", vertices, [2_i64, mesh%counts%edges], status)
  if (status%code /= HSS_OK) return
  vertices_c = address_i32_2(vertices)
  call record(c_mesh_edges(mesh_c, vertices_c), status)
end subroutine

recursive subroutine hss_mesh_faces(mesh, vertices, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: vertices(:, :)  ! (width, faces)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  type(c_ptr), target :: mesh_c
  integer(i32), target :: width_c
  type(c_ptr), target :: vertices_c

  mesh_c = c_null_ptr
  width_c = 0
  vertices_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call fit_width(mesh, [3, 4, 3, 4, 4, 4], width_c, status, width)
  call reserve_i32_2("vertices", vertices, [int(width_c, i64), mesh%counts%faces], status)
  if (status%code /= HSS_OK) return
  vertices_c = address_i32_2(vertices)
  call record(c_mesh_faces(mesh_c, width_c, vertices_c), status)
end subroutine

recursive subroutine hss_mesh_cells(mesh, vertices, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: vertices(:, :)  ! (width, cells)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  type(c_ptr), target :: mesh_c
  integer(i32), target :: width_c
  type(c_ptr), target :: vertices_c

  mesh_c = c_null_ptr
  width_c = 0
  vertices_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call fit_width(mesh, [3, 4, 4, 8, 6, 5], width_c, status, width)
  call reserve_i32_2("vertices", vertices, [int(width_c, i64), mesh%counts%cells], status)
  if (status%code /= HSS_OK) return
  vertices_c = address_i32_2(vertices)
  call record(c_mesh_cells(mesh_c, width_c, vertices_c), status)
end subroutine

recursive subroutine hss_mesh_cell_types(mesh, types, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: types(:)  ! (cells)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: types_c

  mesh_c = c_null_ptr
  types_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call reserve_i32_1("types", types, [mesh%counts%cells], status)
  if (status%code /= HSS_OK) return
  types_c = address_i32_1(types)
  call record(c_mesh_cell_types(mesh_c, types_c), status)
end subroutine

recursive subroutine hss_mesh_cell_tags(mesh, tags, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: tags(:)  ! (cells)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: tags_c

  mesh_c = c_null_ptr
  tags_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call reserve_i32_1("tags", tags, [mesh%counts%cells], status)
  if (status%code /= HSS_OK) return
  tags_c = address_i32_1(tags)
  call record(c_mesh_cell_tags(mesh_c, tags_c), status)
end subroutine

recursive subroutine hss_mesh_cell_edges(mesh, edges, signs, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: edges(:, :)  ! (width, cells)
  integer(i32), intent(out), allocatable, target :: signs(:, :)  ! (width, cells)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  type(c_ptr), target :: mesh_c
  integer(i32), target :: width_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: signs_c

  mesh_c = c_null_ptr
  width_c = 0
  edges_c = c_null_ptr
  signs_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call fit_width(mesh, [3, 4, 6, 12, 9, 8], width_c, status, width)
  call reserve_i32_2("edges", edges, [int(width_c, i64), mesh%counts%cells], status)
  call reserve_i32_2("signs", signs, [int(width_c, i64), mesh%counts%cells], status)
  if (status%code /= HSS_OK) return
  edges_c = address_i32_2(edges)
  signs_c = address_i32_2(signs)
  call record(c_mesh_cell_edges(mesh_c, width_c, edges_c, signs_c), status)
end subroutine

recursive subroutine hss_mesh_cell_faces(mesh, faces, signs, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), allocatable, target :: faces(:, :)  ! (width, cells)
  integer(i32), intent(out), allocatable, target :: signs(:, :)  ! (width, cells)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  type(c_ptr), target :: mesh_c
  integer(i32), target :: width_c
  type(c_ptr), target :: faces_c
  type(c_ptr), target :: signs_c

  mesh_c = c_null_ptr
  width_c = 0
  faces_c = c_null_ptr
  signs_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call fit_width(mesh, [1, 1, 4, 6, 5, 5], width_c, status, width)
  call reserve_i32_2("faces", faces, [int(width_c, i64), mesh%counts%cells], status)
  call reserve_i32_2("signs", signs, [int(width_c, i64), mesh%counts%cells], status)
  if (status%code /= HSS_OK) return
  faces_c = address_i32_2(faces)
  signs_c = address_i32_2(signs)
  call record(c_mesh_cell_faces(mesh_c, width_c, faces_c, signs_c), status)
end subroutine

recursive subroutine hss_mesh_find_edges(mesh, vertices, edges, signs, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in), contiguous, target :: vertices(:, :)  ! (2, n)
  integer(i32), intent(out), allocatable, target :: edges(:)  ! (n)
  integer(i32), intent(out), allocatable, target :: signs(:)  ! (n)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_c
  type(c_ptr), target :: vertices_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: signs_c

  mesh_c = c_null_ptr
  n_c = 0
  vertices_c = c_null_ptr
  edges_c = c_null_ptr
  signs_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call check_size("size(vertices, 1)", size(vertices, 1, i64), "#", 2_i64, status)
  n_c = size(vertices, 2, i64)
  vertices_c = address_i32_2(vertices)
  call reserve_i32_1("edges", edges, [int(n_c, i64)], status)
  call reserve_i32_1("signs", signs, [int(n_c, i64)], status)
  if (status%code /= HSS_OK) return
  edges_c = address_i32_1(edges)
  signs_c = address_i32_1(signs)
  call record(c_mesh_find_edges(mesh_c, n_c, vertices_c, edges_c, signs_c), status)
end subroutine

recursive subroutine hss_mesh_find_faces(mesh, vertices, faces, signs, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in), contiguous, target :: vertices(:, :)  ! (width, n)
  integer(i32), intent(out), allocatable, target :: faces(:)  ! (n)
  integer(i32), intent(out), allocatable, target :: signs(:)  ! (n)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_c
  integer(i32), target :: width_c
  type(c_ptr), target :: vertices_c
  type(c_ptr), target :: faces_c
  type(c_ptr), target :: signs_c

  mesh_c = c_null_ptr
  n_c = 0
  width_c = 0
  vertices_c = c_null_ptr
  faces_c = c_null_ptr
  signs_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  width_c = size(vertices, 1, i32)
  call check_at_least("size(vertices, 1)", size(vertices, 1, i64), 3_i64, status)
  n_c = size(vertices, 2, i64)
  vertices_c = address_i32_2(vertices)
  call reserve_i32_1("faces", faces, [int(n_c, i64)], status)
  call reserve_i32_1("signs", signs, [int(n_c, i64)], status)
  if (status%code /= HSS_OK) return
  faces_c = address_i32_1(faces)
  signs_c = address_i32_1(signs)
  call record(c_mesh_find_faces(mesh_c, n_c, width_c, vertices_c, faces_c, signs_c), status)
end subroutine

recursive subroutine hss_mesh_cycles(mesh, offsets, vertices, cycles, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i64), intent(in), contiguous, target :: offsets(:)  ! (n_paths + 1)
  integer(i32), intent(in), contiguous, target :: vertices(:)  ! (offsets)
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_paths_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: vertices_c
  type(c_ptr), target :: cycles_c
  type(c_ptr), target :: cycles_copy

  mesh_c = c_null_ptr
  n_paths_c = 0
  offsets_c = c_null_ptr
  vertices_c = c_null_ptr
  cycles_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  n_paths_c = size(offsets, 1, i64) - 1
  offsets_c = address_i64_1(offsets)
  call check_offsets("vertices", offsets, size(vertices, 1, i64), status)
  vertices_c = address_i32_1(vertices)
  cycles_c = c_loc(cycles_copy)
  if (status%code /= HSS_OK) return
  call record(c_mesh_cycles(mesh_c, n_paths_c, offsets_c, vertices_c, cycles_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cycles_copy, cycles, status)
end subroutine

recursive subroutine hss_mesh_paths(mesh, offsets, vertices, paths, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i64), intent(in), contiguous, target :: offsets(:)  ! (n_paths + 1)
  integer(i32), intent(in), contiguous, target :: vertices(:)  ! (offsets)
  type(hss_chains), intent(out) :: paths
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_paths_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: vertices_c
  type(c_ptr), target :: paths_c
  type(c_ptr), target :: paths_copy

  mesh_c = c_null_ptr
  n_paths_c = 0
  offsets_c = c_null_ptr
  vertices_c = c_null_ptr
  paths_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  n_paths_c = size(offsets, 1, i64) - 1
  offsets_c = address_i64_1(offsets)
  call check_offsets("vertices", offsets, size(vertices, 1, i64), status)
  vertices_c = address_i32_1(vertices)
  paths_c = c_loc(paths_copy)
  if (status%code /= HSS_OK) return
  call record(c_mesh_paths(mesh_c, n_paths_c, offsets_c, vertices_c, paths_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(paths_copy, paths, status)
end subroutine

recursive subroutine hss_mesh_boundary(mesh, components, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_chains), intent(out) :: components
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: components_c
  type(c_ptr), target :: components_copy

  mesh_c = c_null_ptr
  components_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  components_c = c_loc(components_copy)
  if (status%code /= HSS_OK) return
  call record(c_mesh_boundary(mesh_c, components_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(components_copy, components, status)
end subroutine

recursive subroutine hss_mesh_group_tag(mesh, dimension, name, tag, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  character(*), intent(in) :: name
  integer(i32), intent(out), target :: tag
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i32), target :: dimension_c
  type(c_ptr), target :: name_c
  type(c_ptr), target :: tag_c
  type(c_texts), target :: name_copy
  integer(i32), target :: tag_copy

  mesh_c = c_null_ptr
  dimension_c = 0
  name_c = c_null_ptr
  tag_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  dimension_c = dimension
  call lend_texts("name", 1_i64, name, name_copy, status)
  tag_copy = 0
  tag = int(tag_copy, i32)
  if (status%code /= HSS_OK) return
  name_c = c_loc(name_copy%letters)
  tag_c = c_loc(tag_copy)
  call record(c_mesh_group_tag(mesh_c, dimension_c, name_c, tag_c), status)
  if (status%code /= HSS_OK) return
  tag = int(tag_copy, i32)
end subroutine

recursive subroutine hss_mesh_group(mesh, dimension, tag, chain, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  integer(i32), intent(in) :: tag
  type(hss_chains), intent(out) :: chain
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i32), target :: dimension_c
  integer(i32), target :: tag_c
  type(c_ptr), target :: chain_c
  type(c_ptr), target :: chain_copy

  mesh_c = c_null_ptr
  dimension_c = 0
  tag_c = 0
  chain_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  dimension_c = dimension
  tag_c = tag
  chain_c = c_loc(chain_copy)
  if (status%code /= HSS_OK) return
  call record(c_mesh_group(mesh_c, dimension_c, tag_c, chain_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(chain_copy, chain, status)
end subroutine

recursive subroutine hss_mesh_file_tags(mesh, node_tags, element_tags, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i64), intent(out), allocatable, target :: node_tags(:)  ! (vertices)
  integer(i64), intent(out), allocatable, target :: element_tags(:)  ! (cells)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: node_tags_c
  type(c_ptr), target :: element_tags_c

  mesh_c = c_null_ptr
  node_tags_c = c_null_ptr
  element_tags_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call reserve_i64_1("node_tags", node_tags, [mesh%counts%vertices], status)
  call reserve_i64_1("element_tags", element_tags, [mesh%counts%cells], status)
  if (status%code /= HSS_OK) return
  node_tags_c = address_i64_1(node_tags)
  element_tags_c = address_i64_1(element_tags)
  call record(c_mesh_file_tags(mesh_c, node_tags_c, element_tags_c), status)
end subroutine

recursive subroutine hss_mesh_periodic_ignored(mesh, ignored, status)
  type(hss_mesh), intent(in) :: mesh
  logical, intent(out), target :: ignored
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: ignored_c
  integer(i32), target :: ignored_copy

  mesh_c = c_null_ptr
  ignored_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  ignored_copy = 0
  ignored = ignored_copy /= 0
  if (status%code /= HSS_OK) return
  ignored_c = c_loc(ignored_copy)
  call record(c_mesh_periodic_ignored(mesh_c, ignored_c), status)
  if (status%code /= HSS_OK) return
  ignored = ignored_copy /= 0
end subroutine

recursive subroutine hss_mesh_origins(mesh, dimension, origins, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  integer(i32), intent(out), allocatable, target :: origins(:)  ! (entities)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i32), target :: dimension_c
  type(c_ptr), target :: origins_c
  integer(i64), target :: entities_c

  mesh_c = c_null_ptr
  dimension_c = 0
  origins_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  entities_c = 0
  mesh_c = mesh%handle
  dimension_c = dimension
  call count_entities(mesh, dimension, entities_c, status)
  call reserve_i32_1("origins", origins, [int(entities_c, i64)], status)
  if (status%code /= HSS_OK) return
  origins_c = address_i32_1(origins)
  call record(c_mesh_origins(mesh_c, dimension_c, origins_c), status)
end subroutine

recursive subroutine hss_tree_build(mesh, tree, status, kind, regions, gamma_faces, gamma_groups, threads, progress, &
    gamma_edges, region_faces, region_groups, sheet_faces, sheet_tags, sheet_groups, periodic_pairs, periodic_maps, &
    periodic_groups, periodic_signs)
  type(hss_mesh), intent(in) :: mesh
  type(hss_tree), intent(out), target :: tree
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: kind
  integer(i32), intent(in), target, optional :: regions(:)  ! (n_regions)
  integer(i32), intent(in), target, optional :: gamma_faces(:)  ! (n_gamma_faces)
  integer(i32), intent(in), target, optional :: gamma_groups(:)  ! (n_gamma_groups)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  integer(i32), intent(in), target, optional :: gamma_edges(:)  ! (n_gamma_edges)
  integer(i32), intent(in), target, optional :: region_faces(:)  ! (n_region_faces)
  integer(i32), intent(in), target, optional :: region_groups(:)  ! (n_region_groups)
  integer(i32), intent(in), target, optional :: sheet_faces(:)  ! (n_sheet_faces)
  integer(i32), intent(in), target, optional :: sheet_tags(:)  ! (n_sheet_faces)
  integer(i32), intent(in), target, optional :: sheet_groups(:)  ! (n_sheet_groups)
  integer(i32), intent(in), target, optional :: periodic_pairs(:, :)  ! (2, n_periodic_pairs)
  integer(i32), intent(in), target, optional :: periodic_maps(:)  ! (n_periodic_pairs)
  integer(i32), intent(in), target, optional :: periodic_groups(:)  ! (n_periodic_groups)
  integer(i32), intent(in), target, optional :: periodic_signs(:)  ! (n_periodic_signs)
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: tree_c
  type(c_tree_options), target :: options
  integer(i32), allocatable, target :: regions_copy(:)
  integer(i32), allocatable, target :: gamma_faces_copy(:)
  integer(i32), allocatable, target :: gamma_groups_copy(:)
  type(callbacks), target :: held
  integer(i32), allocatable, target :: gamma_edges_copy(:)
  integer(i32), allocatable, target :: region_faces_copy(:)
  integer(i32), allocatable, target :: region_groups_copy(:)
  integer(i32), allocatable, target :: sheet_faces_copy(:)
  integer(i32), allocatable, target :: sheet_tags_copy(:)
  integer(i32), allocatable, target :: sheet_groups_copy(:)
  integer(i32), allocatable, target :: periodic_pairs_copy(:, :)
  integer(i32), allocatable, target :: periodic_maps_copy(:)
  integer(i32), allocatable, target :: periodic_groups_copy(:)
  integer(i32), allocatable, target :: periodic_signs_copy(:)

  mesh_c = c_null_ptr
  options_c = c_null_ptr
  tree_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  tree_c = c_loc(tree%handle)
  if (present(kind)) then
    options%kind = kind
  end if
  if (present(regions)) then
    options%n_regions = size(regions, 1, i64)
    call lend_i32_1(regions, regions_copy, options%regions, status)
  end if
  if (present(gamma_faces)) then
    options%n_gamma_faces = size(gamma_faces, 1, i64)
    call lend_i32_1(gamma_faces, gamma_faces_copy, options%gamma_faces, status)
  end if
  if (present(gamma_groups)) then
    options%n_gamma_groups = size(gamma_groups, 1, i64)
    call lend_i32_1(gamma_groups, gamma_groups_copy, options%gamma_groups, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(gamma_edges)) then
    options%n_gamma_edges = size(gamma_edges, 1, i64)
    call lend_i32_1(gamma_edges, gamma_edges_copy, options%gamma_edges, status)
  end if
  if (present(region_faces)) then
    options%n_region_faces = size(region_faces, 1, i64)
    call lend_i32_1(region_faces, region_faces_copy, options%region_faces, status)
  end if
  if (present(region_groups)) then
    options%n_region_groups = size(region_groups, 1, i64)
    call lend_i32_1(region_groups, region_groups_copy, options%region_groups, status)
  end if
  if (present(sheet_faces)) then
    options%n_sheet_faces = size(sheet_faces, 1, i64)
    call lend_i32_1(sheet_faces, sheet_faces_copy, options%sheet_faces, status)
  end if
  if (present(sheet_tags)) then
    call check_size("size(sheet_tags)", size(sheet_tags, 1, i64), "#, the number of sheet faces", &
        int(options%n_sheet_faces, i64), status)
    call lend_i32_1(sheet_tags, sheet_tags_copy, options%sheet_tags, status)
  end if
  if (present(sheet_groups)) then
    options%n_sheet_groups = size(sheet_groups, 1, i64)
    call lend_i32_1(sheet_groups, sheet_groups_copy, options%sheet_groups, status)
  end if
  if (present(periodic_pairs)) then
    call check_size("size(periodic_pairs, 1)", size(periodic_pairs, 1, i64), "#", 2_i64, status)
    options%n_periodic_pairs = size(periodic_pairs, 2, i64)
    call lend_i32_2(periodic_pairs, periodic_pairs_copy, options%periodic_pairs, status)
  end if
  if (present(periodic_maps)) then
    call check_size("size(periodic_maps)", size(periodic_maps, 1, i64), "#, the number of periodic pairs", &
        int(options%n_periodic_pairs, i64), status)
    call lend_i32_1(periodic_maps, periodic_maps_copy, options%periodic_maps, status)
  end if
  if (present(periodic_groups)) then
    options%n_periodic_groups = size(periodic_groups, 1, i64)
    call lend_i32_1(periodic_groups, periodic_groups_copy, options%periodic_groups, status)
  end if
  if (present(periodic_signs)) then
    options%n_periodic_signs = size(periodic_signs, 1, i64)
    call lend_i32_1(periodic_signs, periodic_signs_copy, options%periodic_signs, status)
  end if
  call agree(mesh%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_tree_build(mesh_c, options_c, tree_c), status)
  if (status%code /= HSS_OK) return
  tree%ranks = mesh%ranks
  call measure_tree(tree, mesh, options, status)
  call agree(mesh%ranks, status)
  if (status%code /= HSS_OK) call hss_tree_destroy(tree)
end subroutine

recursive subroutine hss_tree_betti(tree, betti, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), target :: betti(:)  ! (3)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: betti_c
  integer(i64), allocatable, target :: betti_copy(:)

  tree_c = c_null_ptr
  betti_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call check_size("size(betti)", size(betti, 1, i64), "#", 3_i64, status)
  call reserve_i64_1("betti", betti_copy, [3_i64], status)
  if (status%code /= HSS_OK) return
  if (allocated(betti_copy)) betti_c = address_i64_1(betti_copy)
  call record(c_tree_betti(tree_c, betti_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(betti_copy)) betti(:) = int(betti_copy, i32)
end subroutine

recursive subroutine hss_tree_torsion(tree, orders, status)
  type(hss_tree), intent(in) :: tree
  integer(i64), intent(out), allocatable, target :: orders(:)  ! (n_count)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: orders_c
  integer(i64), target :: n_count_c

  tree_c = c_null_ptr
  count_c = c_null_ptr
  orders_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  n_count_c = 0
  tree_c = tree%handle
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  call record(c_tree_torsion(tree_c, count_c, orders_c), status)
  call reserve_i64_1("orders", orders, [int(n_count_c, i64)], status)
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  orders_c = address_i64_1(orders)
  call record(c_tree_torsion(tree_c, count_c, orders_c), status)
end subroutine

recursive subroutine hss_tree_mesh(tree, mesh, status)
  type(hss_tree), intent(in) :: tree
  type(hss_mesh), intent(out), target :: mesh
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: mesh_c

  tree_c = c_null_ptr
  mesh_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  mesh_c = c_loc(mesh%handle)
  if (status%code /= HSS_OK) return
  call record(c_tree_mesh(tree_c, mesh_c), status)
  if (status%code /= HSS_OK) return
  mesh%ranks = tree%ranks
  call measure_mesh(mesh, status)
  if (status%code /= HSS_OK) call hss_mesh_destroy(mesh)
end subroutine

recursive subroutine hss_tree_boundary(tree, components, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: components
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: components_c
  type(c_ptr), target :: components_copy

  tree_c = c_null_ptr
  components_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  components_c = c_loc(components_copy)
  if (status%code /= HSS_OK) return
  call record(c_tree_boundary(tree_c, components_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(components_copy, components, status)
end subroutine

recursive subroutine hss_tree_diagnose(tree, count, status, defects, places, tolerance)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), target :: count
  type(hss_status), intent(out) :: status
  integer(i32), intent(out), allocatable, target, optional :: defects(:)  ! (given_vertices)
  integer(i32), intent(out), allocatable, target, optional :: places(:)  ! (given_vertices)
  real(f64), intent(in), optional :: tolerance
  type(c_ptr), target :: tree_c
  real(f64), target :: tolerance_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: defects_c
  type(c_ptr), target :: places_c
  integer(i64), target :: count_copy

  tree_c = c_null_ptr
  tolerance_c = 0
  count_c = c_null_ptr
  defects_c = c_null_ptr
  places_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  if (present(tolerance)) then
    tolerance_c = tolerance
  end if
  count_copy = 0
  count = int(count_copy, i32)
  if (present(defects)) then
    call reserve_i32_1("defects", defects, [tree%counts%given_vertices], status)
  end if
  if (present(places)) then
    call reserve_i32_1("places", places, [tree%counts%given_vertices], status)
  end if
  if (status%code /= HSS_OK) return
  count_c = c_loc(count_copy)
  if (present(defects)) then
    defects_c = address_i32_1(defects)
  end if
  if (present(places)) then
    places_c = address_i32_1(places)
  end if
  call record(c_tree_diagnose(tree_c, tolerance_c, count_c, defects_c, places_c), status)
  if (status%code /= HSS_OK) return
  count = int(count_copy, i32)
end subroutine

! Frees the tree, if there is one. What came from it stays valid.
recursive subroutine hss_tree_destroy(tree)
  type(hss_tree), intent(inout) :: tree
  call c_tree_destroy(tree%handle)
  tree = hss_tree()
end subroutine

recursive subroutine hss_basis_create(tree, basis, status, shrink, by_area, weights, loops, conductors, unpaired, &
    threads, progress, directions, largest_coefficient, parts, joined, ports, port_conductors)
  type(hss_tree), intent(in) :: tree
  type(hss_basis), intent(out), target :: basis
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: directions(:, :)  ! (3, n_conductors)
  integer(i32), intent(in), optional :: largest_coefficient
  integer(i32), intent(in), optional :: parts
  integer(i32), intent(in), target, optional :: joined(:, :)  ! (2, n_joined)
  real(f64), intent(in), target, optional :: ports(:, :)  ! (6, n_ports)
  integer(i32), intent(in), target, optional :: port_conductors(:)  ! (n_ports)
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: basis_c
  type(c_basis_options), target :: options
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held
  real(f64), allocatable, target :: directions_copy(:, :)
  integer(i32), allocatable, target :: joined_copy(:, :)
  real(f64), allocatable, target :: ports_copy(:, :)
  integer(i32), allocatable, target :: port_conductors_copy(:)

  tree_c = c_null_ptr
  options_c = c_null_ptr
  basis_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  basis_c = c_loc(basis%handle)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "#, the number of conductors", &
        int(options%n_conductors, i64), status)
    call lend_f64_2(directions, directions_copy, options%directions, status)
  end if
  if (present(largest_coefficient)) then
    options%largest_coefficient = largest_coefficient
  end if
  if (present(parts)) then
    options%parts = parts
  end if
  if (present(joined)) then
    call check_size("size(joined, 1)", size(joined, 1, i64), "#", 2_i64, status)
    options%n_joined = size(joined, 2, i64)
    call lend_i32_2(joined, joined_copy, options%joined, status)
  end if
  if (present(ports)) then
    call check_size("size(ports, 1)", size(ports, 1, i64), "#", 6_i64, status)
    options%n_ports = size(ports, 2, i64)
    call lend_f64_2(ports, ports_copy, options%ports, status)
  end if
  if (present(port_conductors)) then
    call check_size("size(port_conductors)", size(port_conductors, 1, i64), "#, the number of ports", &
        int(options%n_ports, i64), status)
    call lend_i32_1(port_conductors, port_conductors_copy, options%port_conductors, status)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_basis_create(tree_c, options_c, basis_c), status)
  if (status%code /= HSS_OK) return
  basis%ranks = tree%ranks
  call measure_basis(basis, tree, options, status)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) call hss_basis_destroy(basis)
end subroutine

recursive subroutine hss_basis_cuts(basis, surfaces, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: surfaces_c
  type(c_ptr), target :: surfaces_copy

  basis_c = c_null_ptr
  surfaces_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  surfaces_c = c_loc(surfaces_copy)
  call agree(basis%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_basis_cuts(basis_c, surfaces_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(surfaces_copy, surfaces, status)
  call agree(basis%ranks, status)
end subroutine

recursive subroutine hss_basis_cut_paths(basis, paths, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: paths
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: paths_c
  type(c_ptr), target :: paths_copy

  basis_c = c_null_ptr
  paths_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  paths_c = c_loc(paths_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_cut_paths(basis_c, paths_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(paths_copy, paths, status)
end subroutine

recursive subroutine hss_basis_jumps(basis, width, jumps, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), intent(in) :: width
  type(hss_chains), intent(out) :: jumps
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  integer(i32), target :: width_c
  type(c_ptr), target :: jumps_c
  type(c_ptr), target :: jumps_copy

  basis_c = c_null_ptr
  width_c = 0
  jumps_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  width_c = width
  jumps_c = c_loc(jumps_copy)
  call agree(basis%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_basis_jumps(basis_c, width_c, jumps_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(jumps_copy, jumps, status)
  call agree(basis%ranks, status)
end subroutine

recursive subroutine hss_basis_thick_cuts(basis, cochains, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: cochains
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: cochains_c
  type(c_ptr), target :: cochains_copy

  basis_c = c_null_ptr
  cochains_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  cochains_c = c_loc(cochains_copy)
  call agree(basis%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_basis_thick_cuts(basis_c, cochains_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cochains_copy, cochains, status)
  call agree(basis%ranks, status)
end subroutine

recursive subroutine hss_basis_fields(basis, scales, fields, status)
  type(hss_basis), intent(in) :: basis
  real(f64), intent(out), allocatable, target :: scales(:)  ! (loops)
  type(hss_chains), intent(out) :: fields
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: scales_c
  type(c_ptr), target :: fields_c
  type(c_ptr), target :: fields_copy

  basis_c = c_null_ptr
  scales_c = c_null_ptr
  fields_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  call reserve_f64_1("scales", scales, [basis%counts%loops], status)
  fields_c = c_loc(fields_copy)
  call agree(basis%ranks, status)
  if (status%code /= HSS_OK) return
  scales_c = address_f64_1(scales)
  call record(c_basis_fields(basis_c, scales_c, fields_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(fields_copy, fields, status)
  call agree(basis%ranks, status)
end subroutine

recursive subroutine hss_basis_loops(basis, cycles, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: cycles_c
  type(c_ptr), target :: cycles_copy

  basis_c = c_null_ptr
  cycles_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  cycles_c = c_loc(cycles_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_loops(basis_c, cycles_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cycles_copy, cycles, status)
end subroutine

recursive subroutine hss_basis_labels(basis, labels, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), intent(out), allocatable, target :: labels(:)  ! (loops)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: labels_c

  basis_c = c_null_ptr
  labels_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  call reserve_i32_1("labels", labels, [basis%counts%loops], status)
  if (status%code /= HSS_OK) return
  labels_c = address_i32_1(labels)
  call record(c_basis_labels(basis_c, labels_c), status)
end subroutine

recursive subroutine hss_basis_directions(basis, kinds, vectors, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), intent(out), allocatable, target :: kinds(:)  ! (conductors)
  real(f64), intent(out), allocatable, target :: vectors(:, :)  ! (3, conductors)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: kinds_c
  type(c_ptr), target :: vectors_c

  basis_c = c_null_ptr
  kinds_c = c_null_ptr
  vectors_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  call reserve_i32_1("kinds", kinds, [basis%counts%conductors], status)
  call reserve_f64_2("vectors", vectors, [3_i64, basis%counts%conductors], status)
  if (status%code /= HSS_OK) return
  kinds_c = address_i32_1(kinds)
  vectors_c = address_f64_2(vectors)
  call record(c_basis_directions(basis_c, kinds_c, vectors_c), status)
end subroutine

recursive subroutine hss_basis_classes(basis, cycles, classes, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: classes
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: cycles_c
  type(c_ptr), target :: classes_c
  type(c_batch), target :: cycles_copy
  type(c_ptr), target :: classes_copy

  basis_c = c_null_ptr
  cycles_c = c_null_ptr
  classes_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  cycles_c = c_loc(cycles_copy)
  classes_c = c_loc(classes_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_classes(basis_c, cycles_c, classes_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(classes_copy, classes, status)
end subroutine

recursive subroutine hss_basis_rims(basis, cycles, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: cycles_c
  type(c_ptr), target :: cycles_copy

  basis_c = c_null_ptr
  cycles_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  cycles_c = c_loc(cycles_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_rims(basis_c, cycles_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cycles_copy, cycles, status)
end subroutine

recursive subroutine hss_basis_tubes(basis, fluxes, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: fluxes
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: fluxes_c
  type(c_ptr), target :: fluxes_copy

  basis_c = c_null_ptr
  fluxes_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  fluxes_c = c_loc(fluxes_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_tubes(basis_c, fluxes_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(fluxes_copy, fluxes, status)
end subroutine

recursive subroutine hss_basis_closed_surfaces(basis, surfaces, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  type(c_ptr), target :: surfaces_c
  type(c_ptr), target :: surfaces_copy

  basis_c = c_null_ptr
  surfaces_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  basis_c = basis%handle
  surfaces_c = c_loc(surfaces_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_closed_surfaces(basis_c, surfaces_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(surfaces_copy, surfaces, status)
end subroutine

recursive subroutine hss_basis_bottlenecks(basis, part, least, proofs, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), intent(in) :: part
  integer(i32), intent(out), allocatable, target :: least(:)  ! (n_proofs)
  type(hss_chains), intent(out) :: proofs
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: basis_c
  integer(i32), target :: part_c
  type(c_ptr), target :: least_c
  type(c_ptr), target :: proofs_c
  type(c_ptr), target :: proofs_copy
  integer(i64), target :: n_proofs_c

  basis_c = c_null_ptr
  part_c = 0
  least_c = c_null_ptr
  proofs_c = c_null_ptr
  call check_handle("basis", basis%handle, status)
  n_proofs_c = 0
  basis_c = basis%handle
  part_c = part
  proofs_c = c_loc(proofs_copy)
  if (status%code /= HSS_OK) return
  call record(c_basis_bottlenecks(basis_c, part_c, least_c, proofs_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(proofs_copy, proofs, status)
  n_proofs_c = hss_chains_size(proofs)
  call reserve_i32_1("least", least, [int(n_proofs_c, i64)], status)
  if (status%code /= HSS_OK) return
  least_c = address_i32_1(least)
  call record(c_basis_bottlenecks(basis_c, part_c, least_c, proofs_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(proofs_copy, proofs, status)
  n_proofs_c = hss_chains_size(proofs)
end subroutine

! Frees the basis, if there is one. What came from it stays valid.
recursive subroutine hss_basis_destroy(basis)
  type(hss_basis), intent(inout) :: basis
  call c_basis_destroy(basis%handle)
  basis = hss_basis()
end subroutine

recursive subroutine hss_thicken(tree, cuts, cochains, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cuts
  type(hss_chains), intent(out) :: cochains
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: cuts_c
  type(c_ptr), target :: cochains_c
  type(c_batch), target :: cuts_copy
  type(c_ptr), target :: cochains_copy

  tree_c = c_null_ptr
  cuts_c = c_null_ptr
  cochains_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cuts", cuts, cuts_copy, status)
  cuts_c = c_loc(cuts_copy)
  cochains_c = c_loc(cochains_copy)
  if (status%code /= HSS_OK) return
  call record(c_thicken(tree_c, cuts_c, cochains_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cochains_copy, cochains, status)
end subroutine

recursive subroutine hss_jumps(tree, cuts, width, jumps, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cuts
  integer(i32), intent(in) :: width
  type(hss_chains), intent(out) :: jumps
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: cuts_c
  integer(i32), target :: width_c
  type(c_ptr), target :: jumps_c
  type(c_batch), target :: cuts_copy
  type(c_ptr), target :: jumps_copy

  tree_c = c_null_ptr
  cuts_c = c_null_ptr
  width_c = 0
  jumps_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cuts", cuts, cuts_copy, status)
  cuts_c = c_loc(cuts_copy)
  width_c = width
  jumps_c = c_loc(jumps_copy)
  if (status%code /= HSS_OK) return
  call record(c_jumps(tree_c, cuts_c, width_c, jumps_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(jumps_copy, jumps, status)
end subroutine

recursive subroutine source_from_coils_form_1(tree, tags, ampere_turns, circulation, status, flux, kinds, vectors, &
    massive, closed, directions, terminal_faces, terminal_groups, threads, progress, circulations, loops, joined, &
    ports, port_conductors, port_currents, conductivities, conductivity_tags)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)  ! (n_coils)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)  ! (n_coils)
  real(f64), intent(out), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: flux(:)  ! (faces)
  integer(i32), intent(out), allocatable, target, optional :: kinds(:)  ! (n_coils)
  real(f64), intent(out), allocatable, target, optional :: vectors(:, :)  ! (3, n_coils)
  logical, intent(in), target, optional :: massive(:)  ! (n_coils)
  logical, intent(in), target, optional :: closed(:)  ! (n_coils)
  real(f64), intent(in), target, optional :: directions(:, :)  ! (3, n_coils)
  integer(i32), intent(in), target, optional :: terminal_faces(:)  ! (n_terminal_faces)
  integer(i32), intent(in), target, optional :: terminal_groups(:)  ! (n_terminal_groups)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: circulations(:)  ! (given_loops)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: joined(:, :)  ! (2, n_joined)
  real(f64), intent(in), target, optional :: ports(:, :)  ! (6, n_ports)
  integer(i32), intent(in), target, optional :: port_conductors(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: port_currents(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: conductivities(:)  ! (n_conductivities)
  integer(i32), intent(in), target, optional :: conductivity_tags(:)  ! (n_conductivities)
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_coils_c
  type(c_ptr), target :: tags_c
  type(c_ptr), target :: ampere_turns_c
  type(c_ptr), target :: options_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: kinds_c
  type(c_ptr), target :: vectors_c
  type(c_coil_options), target :: options
  real(f64), allocatable, target :: flux_copy(:)
  integer(i32), allocatable, target :: massive_copy(:)
  integer(i32), allocatable, target :: closed_copy(:)
  real(f64), allocatable, target :: directions_copy(:, :)
  integer(i32), allocatable, target :: terminal_faces_copy(:)
  integer(i32), allocatable, target :: terminal_groups_copy(:)
  type(callbacks), target :: held
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: joined_copy(:, :)
  real(f64), allocatable, target :: ports_copy(:, :)
  integer(i32), allocatable, target :: port_conductors_copy(:)
  real(f64), allocatable, target :: port_currents_copy(:)
  real(f64), allocatable, target :: conductivities_copy(:)
  integer(i32), allocatable, target :: conductivity_tags_copy(:)

  tree_c = c_null_ptr
  n_coils_c = 0
  tags_c = c_null_ptr
  ampere_turns_c = c_null_ptr
  options_c = c_null_ptr
  n_fields_c = 0
  circulation_c = c_null_ptr
  flux_c = c_null_ptr
  kinds_c = c_null_ptr
  vectors_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  n_coils_c = size(tags, 1, i64)
  tags_c = address_i32_1(tags)
  call check_size("size(ampere_turns)", size(ampere_turns, 1, i64), "#, the number of coils", int(n_coils_c, i64), &
      status)
  ampere_turns_c = address_f64_1(ampere_turns)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, status)
  if (present(flux)) then
    call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
    call reserve_f64_1("flux", flux_copy, [tree%counts%faces], status)
  end if
  if (present(kinds)) then
    call reserve_i32_1("kinds", kinds, [int(n_coils_c, i64)], status)
  end if
  if (present(vectors)) then
    call reserve_f64_2("vectors", vectors, [3_i64, int(n_coils_c, i64)], status)
  end if
  if (present(massive)) then
    call check_size("size(massive)", size(massive, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(massive, massive_copy, options%massive, status)
  end if
  if (present(closed)) then
    call check_size("size(closed)", size(closed, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(closed, closed_copy, options%closed, status)
  end if
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "#, the number of coils", int(n_coils_c, i64), &
        status)
    call lend_f64_2(directions, directions_copy, options%directions, status)
  end if
  if (present(terminal_faces)) then
    options%n_terminal_faces = size(terminal_faces, 1, i64)
    call lend_i32_1(terminal_faces, terminal_faces_copy, options%terminal_faces, status)
  end if
  if (present(terminal_groups)) then
    options%n_terminal_groups = size(terminal_groups, 1, i64)
    call lend_i32_1(terminal_groups, terminal_groups_copy, options%terminal_groups, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call lend_f64_1(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(joined)) then
    call check_size("size(joined, 1)", size(joined, 1, i64), "#", 2_i64, status)
    options%n_joined = size(joined, 2, i64)
    call lend_i32_2(joined, joined_copy, options%joined, status)
  end if
  if (present(ports)) then
    call check_size("size(ports, 1)", size(ports, 1, i64), "#", 6_i64, status)
    options%n_ports = size(ports, 2, i64)
    call lend_f64_2(ports, ports_copy, options%ports, status)
  end if
  if (present(port_conductors)) then
    call check_size("size(port_conductors)", size(port_conductors, 1, i64), "#, the number of ports", &
        int(options%n_ports, i64), status)
    call lend_i32_1(port_conductors, port_conductors_copy, options%port_conductors, status)
  end if
  if (present(port_currents)) then
    call check_size("size(port_currents)", size(port_currents, 1, i64), "#, the number of ports", int(options%n_ports, &
        i64), status)
    call lend_f64_1(port_currents, port_currents_copy, options%port_currents, status)
  end if
  if (present(conductivities)) then
    options%n_conductivities = size(conductivities, 1, i64)
    call lend_f64_1(conductivities, conductivities_copy, options%conductivities, status)
  end if
  if (present(conductivity_tags)) then
    call check_size("size(conductivity_tags)", size(conductivity_tags, 1, i64), "#, the number of conductivities", &
        int(options%n_conductivities, i64), status)
    call lend_i32_1(conductivity_tags, conductivity_tags_copy, options%conductivity_tags, status)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  circulation_c = address_f64_1(circulation)
  if (allocated(flux_copy)) flux_c = address_f64_1(flux_copy)
  if (present(kinds)) then
    kinds_c = address_i32_1(kinds)
  end if
  if (present(vectors)) then
    vectors_c = address_f64_2(vectors)
  end if
  call record(c_source_from_coils(tree_c, n_coils_c, tags_c, ampere_turns_c, options_c, n_fields_c, circulation_c, &
      flux_c, kinds_c, vectors_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(flux_copy)) flux(:) = flux_copy
end subroutine

recursive subroutine source_from_coils_form_2(tree, tags, ampere_turns, circulation, status, flux, kinds, vectors, &
    massive, closed, directions, terminal_faces, terminal_groups, threads, progress, circulations, loops, joined, &
    ports, port_conductors, port_currents, conductivities, conductivity_tags)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)  ! (n_coils)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)  ! (n_coils)
  real(f64), intent(out), contiguous, target :: circulation(:, :)  ! (edges, n_coils)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: flux(:, :)  ! (faces, n_coils)
  integer(i32), intent(out), allocatable, target, optional :: kinds(:)  ! (n_coils)
  real(f64), intent(out), allocatable, target, optional :: vectors(:, :)  ! (3, n_coils)
  logical, intent(in), target, optional :: massive(:)  ! (n_coils)
  logical, intent(in), target, optional :: closed(:)  ! (n_coils)
  real(f64), intent(in), target, optional :: directions(:, :)  ! (3, n_coils)
  integer(i32), intent(in), target, optional :: terminal_faces(:)  ! (n_terminal_faces)
  integer(i32), intent(in), target, optional :: terminal_groups(:)  ! (n_terminal_groups)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: circulations(:, :)  ! (given_loops, n_coils)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: joined(:, :)  ! (2, n_joined)
  real(f64), intent(in), target, optional :: ports(:, :)  ! (6, n_ports)
  integer(i32), intent(in), target, optional :: port_conductors(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: port_currents(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: conductivities(:)  ! (n_conductivities)
  integer(i32), intent(in), target, optional :: conductivity_tags(:)  ! (n_conductivities)
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_coils_c
  type(c_ptr), target :: tags_c
  type(c_ptr), target :: ampere_turns_c
  type(c_ptr), target :: options_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: kinds_c
  type(c_ptr), target :: vectors_c
  type(c_coil_options), target :: options
  real(f64), allocatable, target :: flux_copy(:, :)
  integer(i32), allocatable, target :: massive_copy(:)
  integer(i32), allocatable, target :: closed_copy(:)
  real(f64), allocatable, target :: directions_copy(:, :)
  integer(i32), allocatable, target :: terminal_faces_copy(:)
  integer(i32), allocatable, target :: terminal_groups_copy(:)
  type(callbacks), target :: held
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:, :)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: joined_copy(:, :)
  real(f64), allocatable, target :: ports_copy(:, :)
  integer(i32), allocatable, target :: port_conductors_copy(:)
  real(f64), allocatable, target :: port_currents_copy(:)
  real(f64), allocatable, target :: conductivities_copy(:)
  integer(i32), allocatable, target :: conductivity_tags_copy(:)

  tree_c = c_null_ptr
  n_coils_c = 0
  tags_c = c_null_ptr
  ampere_turns_c = c_null_ptr
  options_c = c_null_ptr
  n_fields_c = 0
  circulation_c = c_null_ptr
  flux_c = c_null_ptr
  kinds_c = c_null_ptr
  vectors_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  n_coils_c = size(tags, 1, i64)
  tags_c = address_i32_1(tags)
  call check_size("size(ampere_turns)", size(ampere_turns, 1, i64), "#, the number of coils", int(n_coils_c, i64), &
      status)
  ampere_turns_c = address_f64_1(ampere_turns)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, &
      status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of coils", int(n_coils_c, i64), &
      status)
  if (present(flux)) then
    call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
    call check_size("size(flux, 2)", size(flux, 2, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call reserve_f64_2("flux", flux_copy, [tree%counts%faces, int(n_coils_c, i64)], status)
  end if
  if (present(kinds)) then
    call reserve_i32_1("kinds", kinds, [int(n_coils_c, i64)], status)
  end if
  if (present(vectors)) then
    call reserve_f64_2("vectors", vectors, [3_i64, int(n_coils_c, i64)], status)
  end if
  if (present(massive)) then
    call check_size("size(massive)", size(massive, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(massive, massive_copy, options%massive, status)
  end if
  if (present(closed)) then
    call check_size("size(closed)", size(closed, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(closed, closed_copy, options%closed, status)
  end if
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "#, the number of coils", int(n_coils_c, i64), &
        status)
    call lend_f64_2(directions, directions_copy, options%directions, status)
  end if
  if (present(terminal_faces)) then
    options%n_terminal_faces = size(terminal_faces, 1, i64)
    call lend_i32_1(terminal_faces, terminal_faces_copy, options%terminal_faces, status)
  end if
  if (present(terminal_groups)) then
    options%n_terminal_groups = size(terminal_groups, 1, i64)
    call lend_i32_1(terminal_groups, terminal_groups_copy, options%terminal_groups, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations, 1)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call check_size("size(circulations, 2)", size(circulations, 2, i64), "#, the number of coils", int(n_coils_c, &
        i64), status)
    call lend_f64_2(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(joined)) then
    call check_size("size(joined, 1)", size(joined, 1, i64), "#", 2_i64, status)
    options%n_joined = size(joined, 2, i64)
    call lend_i32_2(joined, joined_copy, options%joined, status)
  end if
  if (present(ports)) then
    call check_size("size(ports, 1)", size(ports, 1, i64), "#", 6_i64, status)
    options%n_ports = size(ports, 2, i64)
    call lend_f64_2(ports, ports_copy, options%ports, status)
  end if
  if (present(port_conductors)) then
    call check_size("size(port_conductors)", size(port_conductors, 1, i64), "#, the number of ports", &
        int(options%n_ports, i64), status)
    call lend_i32_1(port_conductors, port_conductors_copy, options%port_conductors, status)
  end if
  if (present(port_currents)) then
    call check_size("size(port_currents)", size(port_currents, 1, i64), "#, the number of ports", int(options%n_ports, &
        i64), status)
    call lend_f64_1(port_currents, port_currents_copy, options%port_currents, status)
  end if
  if (present(conductivities)) then
    options%n_conductivities = size(conductivities, 1, i64)
    call lend_f64_1(conductivities, conductivities_copy, options%conductivities, status)
  end if
  if (present(conductivity_tags)) then
    call check_size("size(conductivity_tags)", size(conductivity_tags, 1, i64), "#, the number of conductivities", &
        int(options%n_conductivities, i64), status)
    call lend_i32_1(conductivity_tags, conductivity_tags_copy, options%conductivity_tags, status)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  n_fields_c = n_coils_c
  circulation_c = address_f64_2(circulation)
  if (allocated(flux_copy)) flux_c = address_f64_2(flux_copy)
  if (present(kinds)) then
    kinds_c = address_i32_1(kinds)
  end if
  if (present(vectors)) then
    vectors_c = address_f64_2(vectors)
  end if
  call record(c_source_from_coils(tree_c, n_coils_c, tags_c, ampere_turns_c, options_c, n_fields_c, circulation_c, &
      flux_c, kinds_c, vectors_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(flux_copy)) flux(:, :) = flux_copy
end subroutine

recursive subroutine source_with_resistances_form_1(tree, tags, ampere_turns, circulation, status, flux, kinds, &
    vectors, resistances, port_resistances, massive, closed, directions, terminal_faces, terminal_groups, threads, &
    progress, circulations, loops, joined, ports, port_conductors, port_currents, conductivities, conductivity_tags)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)  ! (n_coils)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)  ! (n_coils)
  real(f64), intent(out), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: flux(:)  ! (faces)
  integer(i32), intent(out), allocatable, target, optional :: kinds(:)  ! (n_coils)
  real(f64), intent(out), allocatable, target, optional :: vectors(:, :)  ! (3, n_coils)
  real(f64), intent(out), allocatable, target, optional :: resistances(:)  ! (n_coils)
  real(f64), intent(out), allocatable, target, optional :: port_resistances(:, :)  ! (n_ports, n_ports)
  logical, intent(in), target, optional :: massive(:)  ! (n_coils)
  logical, intent(in), target, optional :: closed(:)  ! (n_coils)
  real(f64), intent(in), target, optional :: directions(:, :)  ! (3, n_coils)
  integer(i32), intent(in), target, optional :: terminal_faces(:)  ! (n_terminal_faces)
  integer(i32), intent(in), target, optional :: terminal_groups(:)  ! (n_terminal_groups)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: circulations(:)  ! (given_loops)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: joined(:, :)  ! (2, n_joined)
  real(f64), intent(in), target, optional :: ports(:, :)  ! (6, n_ports)
  integer(i32), intent(in), target, optional :: port_conductors(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: port_currents(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: conductivities(:)  ! (n_conductivities)
  integer(i32), intent(in), target, optional :: conductivity_tags(:)  ! (n_conductivities)
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_coils_c
  type(c_ptr), target :: tags_c
  type(c_ptr), target :: ampere_turns_c
  type(c_ptr), target :: options_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: kinds_c
  type(c_ptr), target :: vectors_c
  type(c_ptr), target :: resistances_c
  type(c_ptr), target :: port_resistances_c
  type(c_coil_options), target :: options
  real(f64), allocatable, target :: flux_copy(:)
  integer(i32), allocatable, target :: massive_copy(:)
  integer(i32), allocatable, target :: closed_copy(:)
  real(f64), allocatable, target :: directions_copy(:, :)
  integer(i32), allocatable, target :: terminal_faces_copy(:)
  integer(i32), allocatable, target :: terminal_groups_copy(:)
  type(callbacks), target :: held
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: joined_copy(:, :)
  real(f64), allocatable, target :: ports_copy(:, :)
  integer(i32), allocatable, target :: port_conductors_copy(:)
  real(f64), allocatable, target :: port_currents_copy(:)
  real(f64), allocatable, target :: conductivities_copy(:)
  integer(i32), allocatable, target :: conductivity_tags_copy(:)

  tree_c = c_null_ptr
  n_coils_c = 0
  tags_c = c_null_ptr
  ampere_turns_c = c_null_ptr
  options_c = c_null_ptr
  n_fields_c = 0
  circulation_c = c_null_ptr
  flux_c = c_null_ptr
  kinds_c = c_null_ptr
  vectors_c = c_null_ptr
  resistances_c = c_null_ptr
  port_resistances_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  n_coils_c = size(tags, 1, i64)
  tags_c = address_i32_1(tags)
  call check_size("size(ampere_turns)", size(ampere_turns, 1, i64), "#, the number of coils", int(n_coils_c, i64), &
      status)
  ampere_turns_c = address_f64_1(ampere_turns)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, status)
  if (present(flux)) then
    call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
    call reserve_f64_1("flux", flux_copy, [tree%counts%faces], status)
  end if
  if (present(kinds)) then
    call reserve_i32_1("kinds", kinds, [int(n_coils_c, i64)], status)
  end if
  if (present(vectors)) then
    call reserve_f64_2("vectors", vectors, [3_i64, int(n_coils_c, i64)], status)
  end if
  if (present(resistances)) then
    call reserve_f64_1("resistances", resistances, [int(n_coils_c, i64)], status)
  end if
  if (present(massive)) then
    call check_size("size(massive)", size(massive, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(massive, massive_copy, options%massive, status)
  end if
  if (present(closed)) then
    call check_size("size(closed)", size(closed, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(closed, closed_copy, options%closed, status)
  end if
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "#, the number of coils", int(n_coils_c, i64), &
        status)
    call lend_f64_2(directions, directions_copy, options%directions, status)
  end if
  if (present(terminal_faces)) then
    options%n_terminal_faces = size(terminal_faces, 1, i64)
    call lend_i32_1(terminal_faces, terminal_faces_copy, options%terminal_faces, status)
  end if
  if (present(terminal_groups)) then
    options%n_terminal_groups = size(terminal_groups, 1, i64)
    call lend_i32_1(terminal_groups, terminal_groups_copy, options%terminal_groups, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call lend_f64_1(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(joined)) then
    call check_size("size(joined, 1)", size(joined, 1, i64), "#", 2_i64, status)
    options%n_joined = size(joined, 2, i64)
    call lend_i32_2(joined, joined_copy, options%joined, status)
  end if
  if (present(ports)) then
    call check_size("size(ports, 1)", size(ports, 1, i64), "#", 6_i64, status)
    options%n_ports = size(ports, 2, i64)
    call lend_f64_2(ports, ports_copy, options%ports, status)
  end if
  if (present(port_conductors)) then
    call check_size("size(port_conductors)", size(port_conductors, 1, i64), "#, the number of ports", &
        int(options%n_ports, i64), status)
    call lend_i32_1(port_conductors, port_conductors_copy, options%port_conductors, status)
  end if
  if (present(port_currents)) then
    call check_size("size(port_currents)", size(port_currents, 1, i64), "#, the number of ports", int(options%n_ports, &
        i64), status)
    call lend_f64_1(port_currents, port_currents_copy, options%port_currents, status)
  end if
  if (present(conductivities)) then
    options%n_conductivities = size(conductivities, 1, i64)
    call lend_f64_1(conductivities, conductivities_copy, options%conductivities, status)
  end if
  if (present(conductivity_tags)) then
    call check_size("size(conductivity_tags)", size(conductivity_tags, 1, i64), "#, the number of conductivities", &
        int(options%n_conductivities, i64), status)
    call lend_i32_1(conductivity_tags, conductivity_tags_copy, options%conductivity_tags, status)
  end if
  if (present(port_resistances)) then
    call reserve_f64_2("port_resistances", port_resistances, [int(options%n_ports, i64), int(options%n_ports, i64)], &
        status)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  circulation_c = address_f64_1(circulation)
  if (allocated(flux_copy)) flux_c = address_f64_1(flux_copy)
  if (present(kinds)) then
    kinds_c = address_i32_1(kinds)
  end if
  if (present(vectors)) then
    vectors_c = address_f64_2(vectors)
  end if
  if (present(resistances)) then
    resistances_c = address_f64_1(resistances)
  end if
  if (present(port_resistances)) then
    port_resistances_c = address_f64_2(port_resistances)
  end if
  call record(c_source_with_resistances(tree_c, n_coils_c, tags_c, ampere_turns_c, options_c, n_fields_c, &
      circulation_c, flux_c, kinds_c, vectors_c, resistances_c, port_resistances_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(flux_copy)) flux(:) = flux_copy
end subroutine

recursive subroutine source_with_resistances_form_2(tree, tags, ampere_turns, circulation, status, flux, kinds, &
    vectors, resistances, port_resistances, massive, closed, directions, terminal_faces, terminal_groups, threads, &
    progress, circulations, loops, joined, ports, port_conductors, port_currents, conductivities, conductivity_tags)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)  ! (n_coils)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)  ! (n_coils)
  real(f64), intent(out), contiguous, target :: circulation(:, :)  ! (edges, n_coils)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: flux(:, :)  ! (faces, n_coils)
  integer(i32), intent(out), allocatable, target, optional :: kinds(:)  ! (n_coils)
  real(f64), intent(out), allocatable, target, optional :: vectors(:, :)  ! (3, n_coils)
  real(f64), intent(out), allocatable, target, optional :: resistances(:)  ! (n_coils)
  real(f64), intent(out), allocatable, target, optional :: port_resistances(:, :)  ! (n_ports, n_ports)
  logical, intent(in), target, optional :: massive(:)  ! (n_coils)
  logical, intent(in), target, optional :: closed(:)  ! (n_coils)
  real(f64), intent(in), target, optional :: directions(:, :)  ! (3, n_coils)
  integer(i32), intent(in), target, optional :: terminal_faces(:)  ! (n_terminal_faces)
  integer(i32), intent(in), target, optional :: terminal_groups(:)  ! (n_terminal_groups)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: circulations(:, :)  ! (given_loops, n_coils)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: joined(:, :)  ! (2, n_joined)
  real(f64), intent(in), target, optional :: ports(:, :)  ! (6, n_ports)
  integer(i32), intent(in), target, optional :: port_conductors(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: port_currents(:)  ! (n_ports)
  real(f64), intent(in), target, optional :: conductivities(:)  ! (n_conductivities)
  integer(i32), intent(in), target, optional :: conductivity_tags(:)  ! (n_conductivities)
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_coils_c
  type(c_ptr), target :: tags_c
  type(c_ptr), target :: ampere_turns_c
  type(c_ptr), target :: options_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: kinds_c
  type(c_ptr), target :: vectors_c
  type(c_ptr), target :: resistances_c
  type(c_ptr), target :: port_resistances_c
  type(c_coil_options), target :: options
  real(f64), allocatable, target :: flux_copy(:, :)
  integer(i32), allocatable, target :: massive_copy(:)
  integer(i32), allocatable, target :: closed_copy(:)
  real(f64), allocatable, target :: directions_copy(:, :)
  integer(i32), allocatable, target :: terminal_faces_copy(:)
  integer(i32), allocatable, target :: terminal_groups_copy(:)
  type(callbacks), target :: held
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:, :)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: joined_copy(:, :)
  real(f64), allocatable, target :: ports_copy(:, :)
  integer(i32), allocatable, target :: port_conductors_copy(:)
  real(f64), allocatable, target :: port_currents_copy(:)
  real(f64), allocatable, target :: conductivities_copy(:)
  integer(i32), allocatable, target :: conductivity_tags_copy(:)

  tree_c = c_null_ptr
  n_coils_c = 0
  tags_c = c_null_ptr
  ampere_turns_c = c_null_ptr
  options_c = c_null_ptr
  n_fields_c = 0
  circulation_c = c_null_ptr
  flux_c = c_null_ptr
  kinds_c = c_null_ptr
  vectors_c = c_null_ptr
  resistances_c = c_null_ptr
  port_resistances_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  n_coils_c = size(tags, 1, i64)
  tags_c = address_i32_1(tags)
  call check_size("size(ampere_turns)", size(ampere_turns, 1, i64), "#, the number of coils", int(n_coils_c, i64), &
      status)
  ampere_turns_c = address_f64_1(ampere_turns)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, &
      status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of coils", int(n_coils_c, i64), &
      status)
  if (present(flux)) then
    call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
    call check_size("size(flux, 2)", size(flux, 2, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call reserve_f64_2("flux", flux_copy, [tree%counts%faces, int(n_coils_c, i64)], status)
  end if
  if (present(kinds)) then
    call reserve_i32_1("kinds", kinds, [int(n_coils_c, i64)], status)
  end if
  if (present(vectors)) then
    call reserve_f64_2("vectors", vectors, [3_i64, int(n_coils_c, i64)], status)
  end if
  if (present(resistances)) then
    call reserve_f64_1("resistances", resistances, [int(n_coils_c, i64)], status)
  end if
  if (present(massive)) then
    call check_size("size(massive)", size(massive, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(massive, massive_copy, options%massive, status)
  end if
  if (present(closed)) then
    call check_size("size(closed)", size(closed, 1, i64), "#, the number of coils", int(n_coils_c, i64), status)
    call lend_flags(closed, closed_copy, options%closed, status)
  end if
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "#, the number of coils", int(n_coils_c, i64), &
        status)
    call lend_f64_2(directions, directions_copy, options%directions, status)
  end if
  if (present(terminal_faces)) then
    options%n_terminal_faces = size(terminal_faces, 1, i64)
    call lend_i32_1(terminal_faces, terminal_faces_copy, options%terminal_faces, status)
  end if
  if (present(terminal_groups)) then
    options%n_terminal_groups = size(terminal_groups, 1, i64)
    call lend_i32_1(terminal_groups, terminal_groups_copy, options%terminal_groups, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations, 1)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call check_size("size(circulations, 2)", size(circulations, 2, i64), "#, the number of coils", int(n_coils_c, &
        i64), status)
    call lend_f64_2(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(joined)) then
    call check_size("size(joined, 1)", size(joined, 1, i64), "#", 2_i64, status)
    options%n_joined = size(joined, 2, i64)
    call lend_i32_2(joined, joined_copy, options%joined, status)
  end if
  if (present(ports)) then
    call check_size("size(ports, 1)", size(ports, 1, i64), "#", 6_i64, status)
    options%n_ports = size(ports, 2, i64)
    call lend_f64_2(ports, ports_copy, options%ports, status)
  end if
  if (present(port_conductors)) then
    call check_size("size(port_conductors)", size(port_conductors, 1, i64), "#, the number of ports", &
        int(options%n_ports, i64), status)
    call lend_i32_1(port_conductors, port_conductors_copy, options%port_conductors, status)
  end if
  if (present(port_currents)) then
    call check_size("size(port_currents)", size(port_currents, 1, i64), "#, the number of ports", int(options%n_ports, &
        i64), status)
    call lend_f64_1(port_currents, port_currents_copy, options%port_currents, status)
  end if
  if (present(conductivities)) then
    options%n_conductivities = size(conductivities, 1, i64)
    call lend_f64_1(conductivities, conductivities_copy, options%conductivities, status)
  end if
  if (present(conductivity_tags)) then
    call check_size("size(conductivity_tags)", size(conductivity_tags, 1, i64), "#, the number of conductivities", &
        int(options%n_conductivities, i64), status)
    call lend_i32_1(conductivity_tags, conductivity_tags_copy, options%conductivity_tags, status)
  end if
  if (present(port_resistances)) then
    call reserve_f64_2("port_resistances", port_resistances, [int(options%n_ports, i64), int(options%n_ports, i64)], &
        status)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  n_fields_c = n_coils_c
  circulation_c = address_f64_2(circulation)
  if (allocated(flux_copy)) flux_c = address_f64_2(flux_copy)
  if (present(kinds)) then
    kinds_c = address_i32_1(kinds)
  end if
  if (present(vectors)) then
    vectors_c = address_f64_2(vectors)
  end if
  if (present(resistances)) then
    resistances_c = address_f64_1(resistances)
  end if
  if (present(port_resistances)) then
    port_resistances_c = address_f64_2(port_resistances)
  end if
  call record(c_source_with_resistances(tree_c, n_coils_c, tags_c, ampere_turns_c, options_c, n_fields_c, &
      circulation_c, flux_c, kinds_c, vectors_c, resistances_c, port_resistances_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(flux_copy)) flux(:, :) = flux_copy
end subroutine

recursive subroutine source_from_density_form_1(tree, density, circulation, status, flux, change, cells, regions, &
    largest_change, threads, progress, circulations, loops)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: density(:, :)  ! (3, cells)
  real(f64), intent(out), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: flux(:)  ! (faces)
  real(f64), intent(out), target, optional :: change
  integer(i32), intent(in), target, optional :: cells(:)  ! (n_cells)
  integer(i32), intent(in), target, optional :: regions(:)  ! (n_regions)
  real(f64), intent(in), optional :: largest_change
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: circulations(:)  ! (given_loops)
  type(hss_chains), intent(in), target, optional :: loops
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: per_cell_c
  type(c_funptr), target :: function_c
  type(c_ptr), target :: data_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: change_c
  type(callbacks), target :: held
  type(c_density_options), target :: options
  real(f64), allocatable, target :: flux_copy(:)
  real(f64), target :: change_copy
  integer(i32), allocatable, target :: cells_copy(:)
  integer(i32), allocatable, target :: regions_copy(:)
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:)
  type(c_batch), target :: loops_copy

  tree_c = c_null_ptr
  per_cell_c = c_null_ptr
  function_c = c_null_funptr
  data_c = c_null_ptr
  options_c = c_null_ptr
  circulation_c = c_null_ptr
  flux_c = c_null_ptr
  change_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  call check_size("size(density, 1)", size(density, 1, i64), "#", 3_i64, status)
  call check_size("size(density, 2)", size(density, 2, i64), "#, the number of cells", tree%counts%cells, status)
  per_cell_c = address_f64_2(density)
  data_c = c_loc(held)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, status)
  if (present(flux)) then
    call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
    call reserve_f64_1("flux", flux_copy, [tree%counts%faces], status)
  end if
  if (present(change)) then
    change_copy = 0
    change = change_copy
  end if
  if (present(cells)) then
    options%n_cells = size(cells, 1, i64)
    call lend_i32_1(cells, cells_copy, options%cells, status)
  end if
  if (present(regions)) then
    options%n_regions = size(regions, 1, i64)
    call lend_i32_1(regions, regions_copy, options%regions, status)
  end if
  if (present(largest_change)) then
    options%largest_change = largest_change
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call lend_f64_1(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  circulation_c = address_f64_1(circulation)
  if (allocated(flux_copy)) flux_c = address_f64_1(flux_copy)
  if (present(change)) then
    change_c = c_loc(change_copy)
  end if
  call record(c_source_from_density(tree_c, per_cell_c, function_c, data_c, options_c, circulation_c, flux_c, &
      change_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(flux_copy)) flux(:) = flux_copy
  if (present(change)) then
    change = change_copy
  end if
end subroutine

recursive subroutine source_from_density_form_2(tree, density, circulation, status, flux, change, cells, regions, &
    largest_change, threads, progress, circulations, loops)
  type(hss_tree), intent(in) :: tree
  class(hss_density), intent(in), target :: density
  real(f64), intent(out), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: flux(:)  ! (faces)
  real(f64), intent(out), target, optional :: change
  integer(i32), intent(in), target, optional :: cells(:)  ! (n_cells)
  integer(i32), intent(in), target, optional :: regions(:)  ! (n_regions)
  real(f64), intent(in), optional :: largest_change
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  real(f64), intent(in), target, optional :: circulations(:)  ! (given_loops)
  type(hss_chains), intent(in), target, optional :: loops
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: per_cell_c
  type(c_funptr), target :: function_c
  type(c_ptr), target :: data_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: change_c
  type(callbacks), target :: held
  type(c_density_options), target :: options
  real(f64), allocatable, target :: flux_copy(:)
  real(f64), target :: change_copy
  integer(i32), allocatable, target :: cells_copy(:)
  integer(i32), allocatable, target :: regions_copy(:)
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:)
  type(c_batch), target :: loops_copy

  tree_c = c_null_ptr
  per_cell_c = c_null_ptr
  function_c = c_null_funptr
  data_c = c_null_ptr
  options_c = c_null_ptr
  circulation_c = c_null_ptr
  flux_c = c_null_ptr
  change_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  held%density => density
  function_c = c_funloc(forward_density)
  data_c = c_loc(held)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, status)
  if (present(flux)) then
    call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
    call reserve_f64_1("flux", flux_copy, [tree%counts%faces], status)
  end if
  if (present(change)) then
    change_copy = 0
    change = change_copy
  end if
  if (present(cells)) then
    options%n_cells = size(cells, 1, i64)
    call lend_i32_1(cells, cells_copy, options%cells, status)
  end if
  if (present(regions)) then
    options%n_regions = size(regions, 1, i64)
    call lend_i32_1(regions, regions_copy, options%regions, status)
  end if
  if (present(largest_change)) then
    options%largest_change = largest_change
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call lend_f64_1(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  circulation_c = address_f64_1(circulation)
  if (allocated(flux_copy)) flux_c = address_f64_1(flux_copy)
  if (present(change)) then
    change_c = c_loc(change_copy)
  end if
  call record(c_source_from_density(tree_c, per_cell_c, function_c, data_c, options_c, circulation_c, flux_c, &
      change_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(flux_copy)) flux(:) = flux_copy
  if (present(change)) then
    change = change_copy
  end if
end subroutine

recursive subroutine hss_cell_fields(mesh, circulation, status, values, curls)
  type(hss_mesh), intent(in) :: mesh
  real(f64), intent(in), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), allocatable, target, optional :: values(:, :)  ! (3, cells)
  real(f64), intent(out), allocatable, target, optional :: curls(:, :)  ! (3, cells)
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: circulation_c
  type(c_ptr), target :: values_c
  type(c_ptr), target :: curls_c

  mesh_c = c_null_ptr
  n_fields_c = 0
  circulation_c = c_null_ptr
  values_c = c_null_ptr
  curls_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", mesh%counts%edges, status)
  circulation_c = address_f64_1(circulation)
  if (present(values)) then
    call reserve_f64_2("values", values, [3_i64, mesh%counts%cells], status)
  end if
  if (present(curls)) then
    call reserve_f64_2("curls", curls, [3_i64, mesh%counts%cells], status)
  end if
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  if (present(values)) then
    values_c = address_f64_2(values)
  end if
  if (present(curls)) then
    curls_c = address_f64_2(curls)
  end if
  call record(c_cell_fields(mesh_c, n_fields_c, circulation_c, values_c, curls_c), status)
end subroutine

recursive subroutine repair_flux_form_1(tree, flux, status, changes, cells, regions, threads, progress, fit)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(inout), contiguous, target :: flux(:)  ! (faces)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: changes
  integer(i32), intent(in), target, optional :: cells(:)  ! (n_cells)
  integer(i32), intent(in), target, optional :: regions(:)  ! (n_regions)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  integer(i32), intent(in), optional :: fit
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: repaired_c
  type(c_ptr), target :: changes_c
  type(c_repair_options), target :: options
  real(f64), target :: changes_copy
  integer(i32), allocatable, target :: cells_copy(:)
  integer(i32), allocatable, target :: regions_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  options_c = c_null_ptr
  repaired_c = c_null_ptr
  changes_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  flux_c = address_f64_1(flux)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  if (present(changes)) then
    changes_copy = 0
    changes = changes_copy
  end if
  if (present(cells)) then
    options%n_cells = size(cells, 1, i64)
    call lend_i32_1(cells, cells_copy, options%cells, status)
  end if
  if (present(regions)) then
    options%n_regions = size(regions, 1, i64)
    call lend_i32_1(regions, regions_copy, options%regions, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(fit)) then
    options%fit = fit
  end if
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  repaired_c = flux_c
  if (present(changes)) then
    changes_c = c_loc(changes_copy)
  end if
  call record(c_repair_flux(tree_c, n_fields_c, flux_c, options_c, repaired_c, changes_c), status)
  if (status%code /= HSS_OK) return
  if (present(changes)) then
    changes = changes_copy
  end if
end subroutine

recursive subroutine repair_flux_form_2(tree, flux, status, changes, cells, regions, threads, progress, fit)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(inout), contiguous, target :: flux(:, :)  ! (faces, n_fields)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), target, optional :: changes(:)  ! (n_fields)
  integer(i32), intent(in), target, optional :: cells(:)  ! (n_cells)
  integer(i32), intent(in), target, optional :: regions(:)  ! (n_regions)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  integer(i32), intent(in), optional :: fit
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: repaired_c
  type(c_ptr), target :: changes_c
  type(c_repair_options), target :: options
  real(f64), allocatable, target :: changes_copy(:)
  integer(i32), allocatable, target :: cells_copy(:)
  integer(i32), allocatable, target :: regions_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  options_c = c_null_ptr
  repaired_c = c_null_ptr
  changes_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  n_fields_c = size(flux, 2, i64)
  flux_c = address_f64_2(flux)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  if (present(changes)) then
    call check_size("size(changes)", size(changes, 1, i64), "#, the number of fields", int(n_fields_c, i64), status)
    call reserve_f64_1("changes", changes_copy, [int(n_fields_c, i64)], status)
  end if
  if (present(cells)) then
    options%n_cells = size(cells, 1, i64)
    call lend_i32_1(cells, cells_copy, options%cells, status)
  end if
  if (present(regions)) then
    options%n_regions = size(regions, 1, i64)
    call lend_i32_1(regions, regions_copy, options%regions, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (present(fit)) then
    options%fit = fit
  end if
  if (status%code /= HSS_OK) return
  repaired_c = flux_c
  if (allocated(changes_copy)) changes_c = address_f64_1(changes_copy)
  call record(c_repair_flux(tree_c, n_fields_c, flux_c, options_c, repaired_c, changes_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(changes_copy)) changes(:) = changes_copy
end subroutine

recursive subroutine vector_potential_form_1(tree, flux, circulation, status, circulations, loops, tolerance, threads, &
    progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:)  ! (faces)
  real(f64), intent(out), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), target, optional :: circulations(:)  ! (given_loops)
  type(hss_chains), intent(in), target, optional :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: circulation_c
  type(c_potential_options), target :: options
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:)
  type(c_batch), target :: loops_copy
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  options_c = c_null_ptr
  circulation_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  flux_c = address_f64_1(flux)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, status)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call lend_f64_1(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(tolerance)) then
    options%tolerance = tolerance
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  circulation_c = address_f64_1(circulation)
  call record(c_vector_potential(tree_c, n_fields_c, flux_c, options_c, circulation_c), status)
end subroutine

recursive subroutine vector_potential_form_2(tree, flux, circulation, status, circulations, loops, tolerance, threads, &
    progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:, :)  ! (faces, n_fields)
  real(f64), intent(out), contiguous, target :: circulation(:, :)  ! (edges, n_fields)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), target, optional :: circulations(:, :)  ! (given_loops, n_fields)
  type(hss_chains), intent(in), target, optional :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: circulation_c
  type(c_potential_options), target :: options
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:, :)
  type(c_batch), target :: loops_copy
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  options_c = c_null_ptr
  circulation_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  n_fields_c = size(flux, 2, i64)
  flux_c = address_f64_2(flux)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, &
      status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of fields", int(n_fields_c, i64), &
      status)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations, 1)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call check_size("size(circulations, 2)", size(circulations, 2, i64), "#, the number of fields", int(n_fields_c, &
        i64), status)
    call lend_f64_2(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(tolerance)) then
    options%tolerance = tolerance
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  circulation_c = address_f64_2(circulation)
  call record(c_vector_potential(tree_c, n_fields_c, flux_c, options_c, circulation_c), status)
end subroutine

recursive subroutine potential_from_wall_form_1(tree, basis, flux, cut_fluxes, circulation, status, circulations, &
    loops, tolerance, threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_basis), intent(in) :: basis
  real(f64), intent(in), contiguous, target :: flux(:)  ! (faces)
  real(f64), intent(in), contiguous, target :: cut_fluxes(:)  ! (n_cuts)
  real(f64), intent(out), contiguous, target :: circulation(:)  ! (edges)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), target, optional :: circulations(:)  ! (given_loops)
  type(hss_chains), intent(in), target, optional :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: basis_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  integer(i64), target :: n_cuts_c
  type(c_ptr), target :: cut_fluxes_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: circulation_c
  type(c_potential_options), target :: options
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:)
  type(c_batch), target :: loops_copy
  type(callbacks), target :: held

  tree_c = c_null_ptr
  basis_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  n_cuts_c = 0
  cut_fluxes_c = c_null_ptr
  options_c = c_null_ptr
  circulation_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  call check_handle("basis", basis%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  basis_c = basis%handle
  call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  flux_c = address_f64_1(flux)
  n_cuts_c = size(cut_fluxes, 1, i64)
  cut_fluxes_c = address_f64_1(cut_fluxes)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, status)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call lend_f64_1(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(tolerance)) then
    options%tolerance = tolerance
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  circulation_c = address_f64_1(circulation)
  call record(c_potential_from_wall(tree_c, basis_c, n_fields_c, flux_c, n_cuts_c, cut_fluxes_c, options_c, &
      circulation_c), status)
end subroutine

recursive subroutine potential_from_wall_form_2(tree, basis, flux, cut_fluxes, circulation, status, circulations, &
    loops, tolerance, threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_basis), intent(in) :: basis
  real(f64), intent(in), contiguous, target :: flux(:, :)  ! (faces, n_fields)
  real(f64), intent(in), contiguous, target :: cut_fluxes(:, :)  ! (n_cuts, n_fields)
  real(f64), intent(out), contiguous, target :: circulation(:, :)  ! (edges, n_fields)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), target, optional :: circulations(:, :)  ! (given_loops, n_fields)
  type(hss_chains), intent(in), target, optional :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: basis_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  integer(i64), target :: n_cuts_c
  type(c_ptr), target :: cut_fluxes_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: circulation_c
  type(c_potential_options), target :: options
  integer(i64), target :: given_loops_c
  real(f64), allocatable, target :: circulations_copy(:, :)
  type(c_batch), target :: loops_copy
  type(callbacks), target :: held

  tree_c = c_null_ptr
  basis_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  n_cuts_c = 0
  cut_fluxes_c = c_null_ptr
  options_c = c_null_ptr
  circulation_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  call check_handle("basis", basis%handle, status)
  given_loops_c = 0
  tree_c = tree%handle
  basis_c = basis%handle
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  n_fields_c = size(flux, 2, i64)
  flux_c = address_f64_2(flux)
  n_cuts_c = size(cut_fluxes, 1, i64)
  call check_size("size(cut_fluxes, 2)", size(cut_fluxes, 2, i64), "#, the number of fields", int(n_fields_c, i64), &
      status)
  cut_fluxes_c = address_f64_2(cut_fluxes)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%counts%edges, &
      status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of fields", int(n_fields_c, i64), &
      status)
  if (present(circulations)) then
    call count_given_loops(tree, given_loops_c, status, loops)
    call check_size("size(circulations, 1)", size(circulations, 1, i64), "#, the number of loops", int(given_loops_c, &
        i64), status)
    call check_size("size(circulations, 2)", size(circulations, 2, i64), "#, the number of fields", int(n_fields_c, &
        i64), status)
    call lend_f64_2(circulations, circulations_copy, options%circulations, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(tolerance)) then
    options%tolerance = tolerance
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (status%code /= HSS_OK) return
  circulation_c = address_f64_2(circulation)
  call record(c_potential_from_wall(tree_c, basis_c, n_fields_c, flux_c, n_cuts_c, cut_fluxes_c, options_c, &
      circulation_c), status)
end subroutine

recursive subroutine hss_nodal_potential(tree, flux, values, status, tolerance)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:)  ! (edges)
  real(f64), intent(out), contiguous, target :: values(:)  ! (vertices)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), optional :: tolerance
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: flux_c
  real(f64), target :: tolerance_c
  type(c_ptr), target :: values_c

  tree_c = c_null_ptr
  flux_c = c_null_ptr
  tolerance_c = 0
  values_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call check_size("size(flux)", size(flux, 1, i64), "#, the number of edges", tree%counts%edges, status)
  flux_c = address_f64_1(flux)
  if (present(tolerance)) then
    tolerance_c = tolerance
  end if
  call check_size("size(values)", size(values, 1, i64), "#, the number of vertices", tree%counts%vertices, status)
  if (status%code /= HSS_OK) return
  values_c = address_f64_1(values)
  call record(c_nodal_potential(tree_c, flux_c, tolerance_c, values_c), status)
end subroutine

recursive subroutine free_fields_form_1(tree, flux, fields, status, loops, threads, progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:)  ! (faces)
  type(hss_chains), intent(out) :: fields
  type(hss_status), intent(out) :: status
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: fields_c
  type(c_potential_options), target :: options
  type(c_ptr), target :: fields_copy
  type(c_batch), target :: loops_copy
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  options_c = c_null_ptr
  fields_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call check_size("size(flux)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  flux_c = address_f64_1(flux)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  fields_c = c_loc(fields_copy)
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (status%code /= HSS_OK) return
  n_fields_c = 1
  call record(c_free_fields(tree_c, n_fields_c, flux_c, options_c, fields_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(fields_copy, fields, status)
end subroutine

recursive subroutine free_fields_form_2(tree, flux, fields, status, loops, threads, progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:, :)  ! (faces, n_fields)
  type(hss_chains), intent(out) :: fields
  type(hss_status), intent(out) :: status
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_fields_c
  type(c_ptr), target :: flux_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: fields_c
  type(c_potential_options), target :: options
  type(c_ptr), target :: fields_copy
  type(c_batch), target :: loops_copy
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_fields_c = 0
  flux_c = c_null_ptr
  options_c = c_null_ptr
  fields_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%counts%faces, status)
  n_fields_c = size(flux, 2, i64)
  flux_c = address_f64_2(flux)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  fields_c = c_loc(fields_copy)
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  if (status%code /= HSS_OK) return
  call record(c_free_fields(tree_c, n_fields_c, flux_c, options_c, fields_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(fields_copy, fields, status)
end subroutine

recursive subroutine hss_tree_gauge_edges(tree, edges, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), allocatable, target :: edges(:)  ! (n_count)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: edges_c
  integer(i64), target :: n_count_c

  tree_c = c_null_ptr
  count_c = c_null_ptr
  edges_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  n_count_c = 0
  tree_c = tree%handle
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  call record(c_tree_gauge_edges(tree_c, count_c, edges_c), status)
  call reserve_i32_1("edges", edges, [int(n_count_c, i64)], status)
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  edges_c = address_i32_1(edges)
  call record(c_tree_gauge_edges(tree_c, count_c, edges_c), status)
end subroutine

recursive subroutine hss_tree_full_gauge(tree, edges, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), allocatable, target :: edges(:)  ! (n_count)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: edges_c
  integer(i64), target :: n_count_c

  tree_c = c_null_ptr
  count_c = c_null_ptr
  edges_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  n_count_c = 0
  tree_c = tree%handle
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  call record(c_tree_full_gauge(tree_c, count_c, edges_c), status)
  call reserve_i32_1("edges", edges, [int(n_count_c, i64)], status)
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  edges_c = address_i32_1(edges)
  call record(c_tree_full_gauge(tree_c, count_c, edges_c), status)
end subroutine

recursive subroutine hss_solve_batch(tree, cycles, surfaces, status, statuses, shrink, by_area, weights, internal, &
    threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  integer(i32), intent(out), allocatable, target, optional :: statuses(:)  ! (n_cycles)
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (given_faces)
  logical, intent(in), optional :: internal
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_cycles_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: statuses_c
  type(c_ptr), target :: surfaces_c
  type(c_batch), target :: cycles_copy
  type(c_solve_options), target :: options
  type(c_ptr), target :: surfaces_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  n_cycles_c = 0
  offsets_c = c_null_ptr
  edges_c = c_null_ptr
  coefficients_c = c_null_ptr
  options_c = c_null_ptr
  statuses_c = c_null_ptr
  surfaces_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  n_cycles_c = cycles_copy%n_chains
  offsets_c = cycles_copy%offsets
  edges_c = cycles_copy%indices
  coefficients_c = cycles_copy%coefficients
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  if (present(statuses)) then
    call reserve_i32_1("statuses", statuses, [int(n_cycles_c, i64)], status)
  end if
  surfaces_c = c_loc(surfaces_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces", tree%counts%given_faces, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(internal)) then
    options%internal = merge(1_i32, 0_i32, internal)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  if (present(statuses)) then
    statuses_c = address_i32_1(statuses)
  end if
  call record(c_solve_batch(tree_c, n_cycles_c, offsets_c, edges_c, coefficients_c, options_c, statuses_c, &
      surfaces_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(surfaces_copy, surfaces, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_report_surfaces(mesh, surfaces, reports, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_chains), intent(in), target :: surfaces
  type(hss_surface_report), intent(out), allocatable, target :: reports(:)  ! (n_surfaces)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_surfaces_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: faces_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: reports_c
  type(c_batch), target :: surfaces_copy
  type(c_surface_report), allocatable, target :: reports_copy(:)

  mesh_c = c_null_ptr
  n_surfaces_c = 0
  offsets_c = c_null_ptr
  faces_c = c_null_ptr
  coefficients_c = c_null_ptr
  reports_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call lend_chains("surfaces", surfaces, surfaces_copy, status)
  n_surfaces_c = surfaces_copy%n_chains
  offsets_c = surfaces_copy%offsets
  faces_c = surfaces_copy%indices
  coefficients_c = surfaces_copy%coefficients
  call reserve_report_1("reports", reports, [int(n_surfaces_c, i64)], status)
  call reserve_c_report_1("reports", reports_copy, [int(n_surfaces_c, i64)], status)
  if (status%code /= HSS_OK) return
  if (allocated(reports_copy)) reports_c = address_c_report_1(reports_copy)
  call record(c_report_surfaces(mesh_c, n_surfaces_c, offsets_c, faces_c, coefficients_c, reports_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(reports_copy)) reports(:) = report_of(reports_copy)
end subroutine

recursive subroutine hss_linking_number(first, second, number, status)
  real(f64), intent(in), contiguous, target :: first(:, :)  ! (3, n_first)
  real(f64), intent(in), contiguous, target :: second(:, :)  ! (3, n_second)
  integer(i64), intent(out), target :: number
  type(hss_status), intent(out) :: status
  integer(i32), target :: index_base_c
  integer(i64), target :: n_first_c
  type(c_ptr), target :: first_c
  integer(i64), target :: n_second_c
  type(c_ptr), target :: second_c
  type(c_ptr), target :: number_c
  integer(i64), target :: number_copy

  index_base_c = 0
  n_first_c = 0
  first_c = c_null_ptr
  n_second_c = 0
  second_c = c_null_ptr
  number_c = c_null_ptr
  index_base_c = 1
  call check_size("size(first, 1)", size(first, 1, i64), "#", 3_i64, status)
  n_first_c = size(first, 2, i64)
  first_c = address_f64_2(first)
  call check_size("size(second, 1)", size(second, 1, i64), "#", 3_i64, status)
  n_second_c = size(second, 2, i64)
  second_c = address_f64_2(second)
  number_copy = 0
  number = number_copy
  if (status%code /= HSS_OK) return
  number_c = c_loc(number_copy)
  call record(c_linking_number(index_base_c, n_first_c, first_c, n_second_c, second_c, number_c), status)
  if (status%code /= HSS_OK) return
  number = number_copy
end subroutine

recursive subroutine hss_linking_matrix(xyz, offsets, matrix, status, segments, coefficients)
  real(f64), intent(in), contiguous, target :: xyz(:, :)  ! (3, n_points)
  integer(i64), intent(in), contiguous, target :: offsets(:)  ! (n_curves + 1)
  integer(i64), intent(out), allocatable, target :: matrix(:, :)  ! (n_curves, n_curves)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), target, optional :: segments(:, :)  ! (2, n_segments)
  integer(i32), intent(in), target, optional :: coefficients(:)  ! (n_segments)
  integer(i32), target :: index_base_c
  integer(i64), target :: n_points_c
  type(c_ptr), target :: xyz_c
  integer(i64), target :: n_curves_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: segments_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: matrix_c
  integer(i64), target :: n_segments_c
  integer(i32), allocatable, target :: segments_copy(:, :)
  integer(i32), allocatable, target :: coefficients_copy(:)

  index_base_c = 0
  n_points_c = 0
  xyz_c = c_null_ptr
  n_curves_c = 0
  offsets_c = c_null_ptr
  segments_c = c_null_ptr
  coefficients_c = c_null_ptr
  matrix_c = c_null_ptr
  n_segments_c = 0
  call check_curves(xyz, offsets, status, segments)
  index_base_c = 1
  call check_size("size(xyz, 1)", size(xyz, 1, i64), "#", 3_i64, status)
  n_points_c = size(xyz, 2, i64)
  xyz_c = address_f64_2(xyz)
  n_curves_c = size(offsets, 1, i64) - 1
  offsets_c = address_i64_1(offsets)
  if (present(segments)) then
    call check_size("size(segments, 1)", size(segments, 1, i64), "#", 2_i64, status)
    n_segments_c = size(segments, 2, i64)
    call lend_i32_2(segments, segments_copy, segments_c, status)
  end if
  if (present(coefficients)) then
    call check_size("size(coefficients)", size(coefficients, 1, i64), "#, the number of segments", int(n_segments_c, &
        i64), status)
    call lend_i32_1(coefficients, coefficients_copy, coefficients_c, status)
  end if
  call reserve_i64_2("matrix", matrix, [int(n_curves_c, i64), int(n_curves_c, i64)], status)
  if (status%code /= HSS_OK) return
  matrix_c = address_i64_2(matrix)
  call record(c_linking_matrix(index_base_c, n_points_c, xyz_c, n_curves_c, offsets_c, segments_c, coefficients_c, &
      matrix_c), status)
end subroutine

recursive subroutine hss_mesh_linking_matrix(mesh, cycles, matrix, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_chains), intent(in), target :: cycles
  integer(i64), intent(out), allocatable, target :: matrix(:, :)  ! (n_cycles, n_cycles)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_cycles_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: matrix_c
  type(c_batch), target :: cycles_copy

  mesh_c = c_null_ptr
  n_cycles_c = 0
  offsets_c = c_null_ptr
  edges_c = c_null_ptr
  coefficients_c = c_null_ptr
  matrix_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  n_cycles_c = cycles_copy%n_chains
  offsets_c = cycles_copy%offsets
  edges_c = cycles_copy%indices
  coefficients_c = cycles_copy%coefficients
  call reserve_i64_2("matrix", matrix, [int(n_cycles_c, i64), int(n_cycles_c, i64)], status)
  if (status%code /= HSS_OK) return
  matrix_c = address_i64_2(matrix)
  call record(c_mesh_linking_matrix(mesh_c, n_cycles_c, offsets_c, edges_c, coefficients_c, matrix_c), status)
end subroutine

recursive subroutine hss_cuts(tree, surfaces, status, shrink, by_area, weights, loops, conductors, unpaired, threads, &
    progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: surfaces_c
  type(c_basis_options), target :: options
  type(c_ptr), target :: surfaces_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  options_c = c_null_ptr
  surfaces_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  surfaces_c = c_loc(surfaces_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_cuts(tree_c, options_c, surfaces_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(surfaces_copy, surfaces, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_conductor_cuts(tree, labels, surfaces, status, shrink, by_area, weights, loops, conductors, &
    unpaired, threads, progress)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), allocatable, target :: labels(:)  ! (b1)
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: labels_c
  type(c_ptr), target :: surfaces_c
  type(c_basis_options), target :: options
  integer(i64), target :: b1_c
  type(c_ptr), target :: surfaces_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  options_c = c_null_ptr
  labels_c = c_null_ptr
  surfaces_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  b1_c = 0
  tree_c = tree%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  call count_b1(tree, b1_c, status)
  call reserve_i32_1("labels", labels, [int(b1_c, i64)], status)
  surfaces_c = c_loc(surfaces_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  labels_c = address_i32_1(labels)
  call record(c_conductor_cuts(tree_c, options_c, labels_c, surfaces_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(surfaces_copy, surfaces, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_cohomology(tree, cochains, status, shrink, by_area, weights, loops, conductors, unpaired, &
    threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: cochains
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: cochains_c
  type(c_basis_options), target :: options
  type(c_ptr), target :: cochains_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  options_c = c_null_ptr
  cochains_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  cochains_c = c_loc(cochains_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_cohomology(tree_c, options_c, cochains_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cochains_copy, cochains, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_loops(tree, cycles, status, shrink, by_area, weights, loops, conductors, unpaired, threads, &
    progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: cycles_c
  type(c_basis_options), target :: options
  type(c_ptr), target :: cycles_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  options_c = c_null_ptr
  cycles_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  cycles_c = c_loc(cycles_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_loops(tree_c, options_c, cycles_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cycles_copy, cycles, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_classes(tree, cycles, classes, status, shrink, by_area, weights, loops, conductors, unpaired, &
    threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: classes
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: cycles_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: classes_c
  type(c_batch), target :: cycles_copy
  type(c_basis_options), target :: options
  type(c_ptr), target :: classes_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  cycles_c = c_null_ptr
  options_c = c_null_ptr
  classes_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  cycles_c = c_loc(cycles_copy)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  classes_c = c_loc(classes_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_classes(tree_c, cycles_c, options_c, classes_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(classes_copy, classes, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_cut_boundaries(tree, cycles, status, shrink, by_area, weights, loops, conductors, unpaired, &
    threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: shrink
  logical, intent(in), optional :: by_area
  real(f64), intent(in), target, optional :: weights(:)  ! (cut_weights)
  type(hss_chains), intent(in), target, optional :: loops
  integer(i32), intent(in), target, optional :: conductors(:)  ! (n_conductors)
  logical, intent(in), optional :: unpaired
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: cycles_c
  type(c_basis_options), target :: options
  type(c_ptr), target :: cycles_copy
  real(f64), allocatable, target :: weights_copy(:)
  type(c_batch), target :: loops_copy
  integer(i32), allocatable, target :: conductors_copy(:)
  type(callbacks), target :: held

  tree_c = c_null_ptr
  options_c = c_null_ptr
  cycles_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  cycles_c = c_loc(cycles_copy)
  if (present(shrink)) then
    options%shrink = shrink
  end if
  if (present(by_area)) then
    options%by_area = merge(1_i32, 0_i32, by_area)
  end if
  if (present(weights)) then
    call check_size("size(weights)", size(weights, 1, i64), "#, the number of faces, or in 2D edges", &
        tree%counts%cut_weights, status)
    call lend_f64_1(weights, weights_copy, options%weights, status)
  end if
  if (present(loops)) then
    call lend_chains("loops", loops, loops_copy, status)
    options%loops = c_loc(loops_copy)
  end if
  if (present(conductors)) then
    options%n_conductors = size(conductors, 1, i64)
    call lend_i32_1(conductors, conductors_copy, options%conductors, status)
  end if
  if (present(unpaired)) then
    options%unpaired = merge(1_i32, 0_i32, unpaired)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_cut_boundaries(tree_c, options_c, cycles_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(cycles_copy, cycles, status)
  call agree(tree%ranks, status)
end subroutine

recursive subroutine hss_tree_zero_faces(tree, faces, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), allocatable, target :: faces(:)  ! (n_count)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: faces_c
  integer(i64), target :: n_count_c

  tree_c = c_null_ptr
  count_c = c_null_ptr
  faces_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  n_count_c = 0
  tree_c = tree%handle
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  call record(c_tree_zero_faces(tree_c, count_c, faces_c), status)
  call reserve_i32_1("faces", faces, [int(n_count_c, i64)], status)
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  faces_c = address_i32_1(faces)
  call record(c_tree_zero_faces(tree_c, count_c, faces_c), status)
end subroutine

recursive subroutine hss_tree_from_zero_faces(mesh, faces, tree, status, regions, gamma_faces, gamma_groups, threads, &
    progress)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in), contiguous, target :: faces(:)  ! (n_faces)
  type(hss_tree), intent(out), target :: tree
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), target, optional :: regions(:)  ! (n_regions)
  integer(i32), intent(in), target, optional :: gamma_faces(:)  ! (n_gamma_faces)
  integer(i32), intent(in), target, optional :: gamma_groups(:)  ! (n_gamma_groups)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), target, optional :: progress
  type(c_ptr), target :: mesh_c
  integer(i64), target :: n_faces_c
  type(c_ptr), target :: faces_c
  type(c_ptr), target :: options_c
  type(c_ptr), target :: tree_c
  type(c_tree_options), target :: options
  integer(i32), allocatable, target :: regions_copy(:)
  integer(i32), allocatable, target :: gamma_faces_copy(:)
  integer(i32), allocatable, target :: gamma_groups_copy(:)
  type(callbacks), target :: held

  mesh_c = c_null_ptr
  n_faces_c = 0
  faces_c = c_null_ptr
  options_c = c_null_ptr
  tree_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  n_faces_c = size(faces, 1, i64)
  faces_c = address_i32_1(faces)
  options%struct_size = int(c_sizeof(options), i32)
  options_c = c_loc(options)
  tree_c = c_loc(tree%handle)
  if (present(regions)) then
    options%n_regions = size(regions, 1, i64)
    call lend_i32_1(regions, regions_copy, options%regions, status)
  end if
  if (present(gamma_faces)) then
    options%n_gamma_faces = size(gamma_faces, 1, i64)
    call lend_i32_1(gamma_faces, gamma_faces_copy, options%gamma_faces, status)
  end if
  if (present(gamma_groups)) then
    options%n_gamma_groups = size(gamma_groups, 1, i64)
    call lend_i32_1(gamma_groups, gamma_groups_copy, options%gamma_groups, status)
  end if
  if (present(threads)) then
    options%threads = threads
  end if
  if (present(progress)) then
    held%progress => progress
    options%progress = c_funloc(forward_progress)
  end if
  options%progress_data = c_loc(held)
  call agree(mesh%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_tree_from_zero_faces(mesh_c, n_faces_c, faces_c, options_c, tree_c), status)
  if (status%code /= HSS_OK) return
  tree%ranks = mesh%ranks
  call measure_tree(tree, mesh, options, status)
  call agree(mesh%ranks, status)
  if (status%code /= HSS_OK) call hss_tree_destroy(tree)
end subroutine

recursive subroutine hss_tree_stalls(tree, stalls, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out), target :: stalls
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  type(c_ptr), target :: stalls_c
  integer(i64), target :: stalls_copy

  tree_c = c_null_ptr
  stalls_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  stalls_copy = 0
  stalls = int(stalls_copy, i32)
  if (status%code /= HSS_OK) return
  stalls_c = c_loc(stalls_copy)
  call record(c_tree_stalls(tree_c, stalls_c), status)
  if (status%code /= HSS_OK) return
  stalls = int(stalls_copy, i32)
end subroutine

recursive subroutine hss_tree_corners(tree, dimension, indices, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in) :: dimension
  integer(i32), intent(out), allocatable, target :: indices(:)  ! (n_count)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  integer(i32), target :: dimension_c
  type(c_ptr), target :: count_c
  type(c_ptr), target :: indices_c
  integer(i64), target :: n_count_c

  tree_c = c_null_ptr
  dimension_c = 0
  count_c = c_null_ptr
  indices_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  n_count_c = 0
  tree_c = tree%handle
  dimension_c = dimension
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  call record(c_tree_corners(tree_c, dimension_c, count_c, indices_c), status)
  call reserve_i32_1("indices", indices, [int(n_count_c, i64)], status)
  if (status%code /= HSS_OK) return
  count_c = c_loc(n_count_c)
  indices_c = address_i32_1(indices)
  call record(c_tree_corners(tree_c, dimension_c, count_c, indices_c), status)
end subroutine

recursive subroutine hss_find_corner_edges(tree, cycles, corner_edges, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  integer(i32), intent(out), allocatable, target :: corner_edges(:)  ! (n_cycles)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_cycles_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: corner_edges_c
  type(c_batch), target :: cycles_copy

  tree_c = c_null_ptr
  n_cycles_c = 0
  offsets_c = c_null_ptr
  edges_c = c_null_ptr
  coefficients_c = c_null_ptr
  corner_edges_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  n_cycles_c = cycles_copy%n_chains
  offsets_c = cycles_copy%offsets
  edges_c = cycles_copy%indices
  coefficients_c = cycles_copy%coefficients
  call reserve_i32_1("corner_edges", corner_edges, [int(n_cycles_c, i64)], status)
  if (status%code /= HSS_OK) return
  corner_edges_c = address_i32_1(corner_edges)
  call record(c_find_corner_edges(tree_c, n_cycles_c, offsets_c, edges_c, coefficients_c, corner_edges_c), status)
end subroutine

recursive subroutine hss_bounds_by_linking(tree, cycles, bounds, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  logical, intent(out), allocatable, target :: bounds(:)  ! (n_cycles)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_cycles_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: bounds_c
  type(c_batch), target :: cycles_copy
  integer(i32), allocatable, target :: bounds_copy(:)

  tree_c = c_null_ptr
  n_cycles_c = 0
  offsets_c = c_null_ptr
  edges_c = c_null_ptr
  coefficients_c = c_null_ptr
  bounds_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  n_cycles_c = cycles_copy%n_chains
  offsets_c = cycles_copy%offsets
  edges_c = cycles_copy%indices
  coefficients_c = cycles_copy%coefficients
  call reserve_flag_1("bounds", bounds, [int(n_cycles_c, i64)], status)
  call reserve_i32_1("bounds", bounds_copy, [int(n_cycles_c, i64)], status)
  if (status%code /= HSS_OK) return
  if (allocated(bounds_copy)) bounds_c = address_i32_1(bounds_copy)
  call record(c_bounds_by_linking(tree_c, n_cycles_c, offsets_c, edges_c, coefficients_c, bounds_c), status)
  if (status%code /= HSS_OK) return
  if (allocated(bounds_copy)) bounds(:) = bounds_copy /= 0
end subroutine

recursive subroutine hss_solve_by_formula(tree, cycles, faces, values, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  integer(i32), intent(in), contiguous, target :: faces(:)  ! (n_faces)
  integer(i32), intent(out), allocatable, target :: values(:, :)  ! (n_faces, n_cycles)
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_cycles_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: coefficients_c
  integer(i64), target :: n_faces_c
  type(c_ptr), target :: faces_c
  type(c_ptr), target :: values_c
  type(c_batch), target :: cycles_copy

  tree_c = c_null_ptr
  n_cycles_c = 0
  offsets_c = c_null_ptr
  edges_c = c_null_ptr
  coefficients_c = c_null_ptr
  n_faces_c = 0
  faces_c = c_null_ptr
  values_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  n_cycles_c = cycles_copy%n_chains
  offsets_c = cycles_copy%offsets
  edges_c = cycles_copy%indices
  coefficients_c = cycles_copy%coefficients
  n_faces_c = size(faces, 1, i64)
  faces_c = address_i32_1(faces)
  call reserve_i32_2("values", values, [int(n_faces_c, i64), int(n_cycles_c, i64)], status)
  if (status%code /= HSS_OK) return
  values_c = address_i32_2(values)
  call record(c_solve_by_formula(tree_c, n_cycles_c, offsets_c, edges_c, coefficients_c, n_faces_c, faces_c, &
      values_c), status)
end subroutine

recursive subroutine hss_solve_by_elimination(tree, cycles, surfaces, status, stalls)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  integer(i64), intent(out), allocatable, target, optional :: stalls(:)  ! (n_cycles)
  type(c_ptr), target :: tree_c
  integer(i64), target :: n_cycles_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: edges_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: stalls_c
  type(c_ptr), target :: surfaces_c
  type(c_batch), target :: cycles_copy
  type(c_ptr), target :: surfaces_copy

  tree_c = c_null_ptr
  n_cycles_c = 0
  offsets_c = c_null_ptr
  edges_c = c_null_ptr
  coefficients_c = c_null_ptr
  stalls_c = c_null_ptr
  surfaces_c = c_null_ptr
  call check_handle("tree", tree%handle, status)
  tree_c = tree%handle
  call lend_chains("cycles", cycles, cycles_copy, status)
  n_cycles_c = cycles_copy%n_chains
  offsets_c = cycles_copy%offsets
  edges_c = cycles_copy%indices
  coefficients_c = cycles_copy%coefficients
  if (present(stalls)) then
    call reserve_i64_1("stalls", stalls, [int(n_cycles_c, i64)], status)
  end if
  surfaces_c = c_loc(surfaces_copy)
  if (status%code /= HSS_OK) return
  if (present(stalls)) then
    stalls_c = address_i64_1(stalls)
  end if
  call record(c_solve_by_elimination(tree_c, n_cycles_c, offsets_c, edges_c, coefficients_c, stalls_c, surfaces_c), &
      status)
  if (status%code /= HSS_OK) return
  call take_chains(surfaces_copy, surfaces, status)
end subroutine

recursive subroutine hss_subdivision_create(mesh, subdivision, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_subdivision), intent(out), target :: subdivision
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: mesh_c
  type(c_ptr), target :: subdivision_c

  mesh_c = c_null_ptr
  subdivision_c = c_null_ptr
  call check_handle("mesh", mesh%handle, status)
  mesh_c = mesh%handle
  subdivision_c = c_loc(subdivision%handle)
  if (status%code /= HSS_OK) return
  call record(c_subdivision_create(mesh_c, subdivision_c), status)
  if (status%code /= HSS_OK) return
  subdivision%ranks = mesh%ranks
  if (status%code /= HSS_OK) call hss_subdivision_destroy(subdivision)
end subroutine

recursive subroutine hss_subdivision_mesh(subdivision, fine, status)
  type(hss_subdivision), intent(in) :: subdivision
  type(hss_mesh), intent(out), target :: fine
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: subdivision_c
  type(c_ptr), target :: fine_c

  subdivision_c = c_null_ptr
  fine_c = c_null_ptr
  call check_handle("subdivision", subdivision%handle, status)
  subdivision_c = subdivision%handle
  fine_c = c_loc(fine%handle)
  if (status%code /= HSS_OK) return
  call record(c_subdivision_mesh(subdivision_c, fine_c), status)
  if (status%code /= HSS_OK) return
  fine%ranks = subdivision%ranks
  call measure_mesh(fine, status)
  if (status%code /= HSS_OK) call hss_mesh_destroy(fine)
end subroutine

recursive subroutine hss_subdivision_carry(subdivision, dimension, chains, carried, status)
  type(hss_subdivision), intent(in) :: subdivision
  integer(i32), intent(in) :: dimension
  type(hss_chains), intent(in), target :: chains
  type(hss_chains), intent(out) :: carried
  type(hss_status), intent(out) :: status
  type(c_ptr), target :: subdivision_c
  integer(i32), target :: dimension_c
  integer(i64), target :: n_chains_c
  type(c_ptr), target :: offsets_c
  type(c_ptr), target :: indices_c
  type(c_ptr), target :: coefficients_c
  type(c_ptr), target :: carried_c
  type(c_batch), target :: chains_copy
  type(c_ptr), target :: carried_copy

  subdivision_c = c_null_ptr
  dimension_c = 0
  n_chains_c = 0
  offsets_c = c_null_ptr
  indices_c = c_null_ptr
  coefficients_c = c_null_ptr
  carried_c = c_null_ptr
  call check_handle("subdivision", subdivision%handle, status)
  subdivision_c = subdivision%handle
  dimension_c = dimension
  call lend_chains("chains", chains, chains_copy, status)
  n_chains_c = chains_copy%n_chains
  offsets_c = chains_copy%offsets
  indices_c = chains_copy%indices
  coefficients_c = chains_copy%coefficients
  carried_c = c_loc(carried_copy)
  if (status%code /= HSS_OK) return
  call record(c_subdivision_carry(subdivision_c, dimension_c, n_chains_c, offsets_c, indices_c, coefficients_c, &
      carried_c), status)
  if (status%code /= HSS_OK) return
  call take_chains(carried_copy, carried, status)
end subroutine

! Frees the subdivision, if there is one. What came from it stays valid.
recursive subroutine hss_subdivision_destroy(subdivision)
  type(hss_subdivision), intent(inout) :: subdivision
  call c_subdivision_destroy(subdivision%handle)
  subdivision = hss_subdivision()
end subroutine
