! Reading a mesh back, into arrays with an entry or a column for each vertex, edge, face or cell.
! Columns are as long as the mesh needs, unless `width` asks for more.

! The number of vertices (dimension 0), edges (1), faces (2) or cells (3).
recursive subroutine hss_mesh_count(mesh, dimension, count, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  integer(i32), intent(out) :: count
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  call count_of(mesh, int(dimension), n, status)
  count = int(n, i32)
end subroutine

recursive subroutine count_of(mesh, dimension, n, status)
  type(hss_mesh), intent(in) :: mesh
  integer, intent(in) :: dimension
  integer(i64), intent(out), target :: n
  type(hss_status), intent(inout) :: status
  n = 0
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_mesh_count(mesh%handle, int(dimension, i32), c_loc(n)), status)
end subroutine

! Allocates a column for each face or cell. `needs` is what a tetrahedron, hexahedron, prism and pyramid need.
recursive subroutine reserve_columns(mesh, dimension, needs, name, table, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer, intent(in) :: dimension, needs(HSS_CELL_TETRAHEDRON:HSS_CELL_PYRAMID)
  character(*), intent(in) :: name
  integer(i32), allocatable, intent(out) :: table(:, :)
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional :: width
  integer(i32), allocatable :: types(:)
  integer(i64) :: rows, n, c

  rows = needs(HSS_CELL_TETRAHEDRON)
  if (present(width)) then
    call check_at_least("width", int(width, i64), rows, status)
    rows = width
  else
    call hss_mesh_cell_types(mesh, types, status)
    if (status%code /= HSS_OK) return
    do c = 1, size(types, kind=i64)
      rows = max(rows, int(needs(types(c)), i64))
    end do
  end if
  call count_of(mesh, dimension, n, status)
  call reserve(name, table, rows, n, status)
end subroutine

recursive subroutine hss_mesh_coordinates(mesh, xyz, status)
  type(hss_mesh), intent(in) :: mesh
  real(f64), allocatable, intent(out), target :: xyz(:, :)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  call count_of(mesh, 0, n, status)
  call reserve("xyz", xyz, 3_i64, n, status)
  if (status%code == HSS_OK) call record(c_mesh_coordinates(mesh%handle, address(xyz)), status)
end subroutine

recursive subroutine hss_mesh_edges(mesh, vertices, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: vertices(:, :)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  call count_of(mesh, 1, n, status)
  call reserve("vertices", vertices, 2_i64, n, status)
  if (status%code == HSS_OK) call record(c_mesh_edges(mesh%handle, address(vertices)), status)
end subroutine

recursive subroutine hss_mesh_faces(mesh, vertices, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: vertices(:, :)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  call reserve_columns(mesh, 2, [3, 4, 4, 4], "vertices", vertices, status, width)
  if (status%code == HSS_OK) call record(c_mesh_faces(mesh%handle, size(vertices, 1, i32), address(vertices)), status)
end subroutine

recursive subroutine hss_mesh_cells(mesh, vertices, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: vertices(:, :)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  call reserve_columns(mesh, 3, [4, 8, 6, 5], "vertices", vertices, status, width)
  if (status%code == HSS_OK) call record(c_mesh_cells(mesh%handle, size(vertices, 1, i32), address(vertices)), status)
end subroutine

recursive subroutine hss_mesh_cell_types(mesh, types, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: types(:)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  call count_of(mesh, 3, n, status)
  call reserve("types", types, n, status)
  if (status%code == HSS_OK) call record(c_mesh_cell_types(mesh%handle, address(types)), status)
end subroutine

recursive subroutine hss_mesh_cell_tags(mesh, tags, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: tags(:)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  call count_of(mesh, 3, n, status)
  call reserve("tags", tags, n, status)
  if (status%code == HSS_OK) call record(c_mesh_cell_tags(mesh%handle, address(tags)), status)
end subroutine

recursive subroutine hss_mesh_cell_edges(mesh, edges, signs, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: edges(:, :), signs(:, :)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  call reserve_columns(mesh, 3, [6, 12, 9, 8], "edges", edges, status, width)
  if (status%code == HSS_OK) call reserve("signs", signs, size(edges, 1, i64), size(edges, 2, i64), status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_cell_edges(mesh%handle, size(edges, 1, i32), address(edges), address(signs)), status)
end subroutine

recursive subroutine hss_mesh_cell_faces(mesh, faces, signs, status, width)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), allocatable, intent(out), target :: faces(:, :), signs(:, :)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: width
  call reserve_columns(mesh, 3, [4, 6, 5, 5], "faces", faces, status, width)
  if (status%code == HSS_OK) call reserve("signs", signs, size(faces, 1, i64), size(faces, 2, i64), status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_cell_faces(mesh%handle, size(faces, 1, i32), address(faces), address(signs)), status)
end subroutine

recursive subroutine hss_mesh_file_tags(mesh, node_tags, element_tags, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i64), allocatable, intent(out), target :: node_tags(:), element_tags(:)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  call count_of(mesh, 0, n, status)
  call reserve("node_tags", node_tags, n, status)
  call count_of(mesh, 3, n, status)
  call reserve("element_tags", element_tags, n, status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_file_tags(mesh%handle, address(node_tags), address(element_tags)), status)
end subroutine

recursive subroutine hss_mesh_periodic_ignored(mesh, ignored, status)
  type(hss_mesh), intent(in) :: mesh
  logical, intent(out) :: ignored
  type(hss_status), intent(out) :: status
  integer(i32), target :: answer
  answer = 0
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_mesh_periodic_ignored(mesh%handle, c_loc(answer)), status)
  ignored = answer /= 0
end subroutine

recursive subroutine hss_mesh_dimension(mesh, dimension, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out), target :: dimension
  type(hss_status), intent(out) :: status
  dimension = 0
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_mesh_dimension(mesh%handle, c_loc(dimension)), status)
end subroutine

recursive subroutine hss_mesh_origins(mesh, dimension, origins, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  integer(i32), allocatable, intent(out), target :: origins(:)
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_mesh_count(mesh%handle, dimension, c_loc(n)), status)
  call reserve("origins", origins, n, status)
  if (status%code == HSS_OK) call record(c_mesh_origins(mesh%handle, dimension, address(origins)), status)
end subroutine
