! Finding things in a mesh: groups, edges and faces by their vertices, chains along paths, and defects.

recursive subroutine hss_mesh_group_tag(mesh, dimension, name, tag, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension
  character(*), intent(in) :: name
  integer(i32), intent(out), target :: tag
  type(hss_status), intent(out) :: status
  character(kind=c_char), allocatable, target :: letters(:)
  call check_handle("mesh", mesh%handle, status)
  call new_c_string("name", name, letters, status)
  if (status%code == HSS_OK) call record(c_mesh_group_tag(mesh%handle, dimension, c_loc(letters), c_loc(tag)), status)
end subroutine

recursive subroutine hss_mesh_group(mesh, dimension, tag, chain, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in) :: dimension, tag
  type(hss_chains), intent(out) :: chain
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_mesh_group(mesh%handle, dimension, tag, made), status)
  call take_chains(made, chain, status)
end subroutine

recursive subroutine hss_mesh_boundary(mesh, components, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_chains), intent(out) :: components
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_mesh_boundary(mesh%handle, made), status)
  call take_chains(made, components, status)
end subroutine

! `vertices` has a column for each edge.
recursive subroutine hss_mesh_find_edges(mesh, vertices, edges, signs, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in), contiguous, target :: vertices(:, :)
  integer(i32), allocatable, intent(out), target :: edges(:), signs(:)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  n = size(vertices, 2, i64)
  call check_handle("mesh", mesh%handle, status)
  call check_size("size(vertices, 1)", size(vertices, 1, i64), "#", 2_i64, status)
  call reserve("edges", edges, n, status)
  call reserve("signs", signs, n, status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_find_edges(mesh%handle, n, address(vertices), address(edges), address(signs)), status)
end subroutine

! `vertices` has a column for each face.
recursive subroutine hss_mesh_find_faces(mesh, vertices, faces, signs, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in), contiguous, target :: vertices(:, :)
  integer(i32), allocatable, intent(out), target :: faces(:), signs(:)
  type(hss_status), intent(out) :: status
  integer(i64) :: n
  n = size(vertices, 2, i64)
  call check_handle("mesh", mesh%handle, status)
  call check_at_least("size(vertices, 1)", size(vertices, 1, i64), 3_i64, status)
  call reserve("faces", faces, n, status)
  call reserve("signs", signs, n, status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_find_faces(mesh%handle, n, size(vertices, 1, i32), address(vertices), address(faces), &
                                address(signs)), status)
end subroutine

! Cycle i visits vertices(offsets(i):offsets(i + 1) - 1), and returns to the first.
recursive subroutine hss_mesh_cycles(mesh, offsets, vertices, cycles, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i64), intent(in), contiguous, target :: offsets(:)
  integer(i32), intent(in), contiguous, target :: vertices(:)
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("mesh", mesh%handle, status)
  call check_offsets("vertices", offsets, length_of(vertices), status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_cycles(mesh%handle, size(offsets, kind=i64) - 1, address(offsets), address(vertices), made), &
              status)
  call take_chains(made, cycles, status)
end subroutine

! As hss_mesh_cycles, for paths that do not return.
recursive subroutine hss_mesh_paths(mesh, offsets, vertices, paths, status)
  type(hss_mesh), intent(in) :: mesh
  integer(i64), intent(in), contiguous, target :: offsets(:)
  integer(i32), intent(in), contiguous, target :: vertices(:)
  type(hss_chains), intent(out) :: paths
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("mesh", mesh%handle, status)
  call check_offsets("vertices", offsets, length_of(vertices), status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_paths(mesh%handle, size(offsets, kind=i64) - 1, address(offsets), address(vertices), made), &
              status)
  call take_chains(made, paths, status)
end subroutine

! Counts coincident vertices and hanging nodes. `defects` and `places` get an entry for each vertex.
recursive subroutine hss_mesh_diagnose(mesh, count, status, defects, places, tolerance)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(out) :: count
  type(hss_status), intent(out) :: status
  integer(i32), allocatable, intent(out), optional, target :: defects(:), places(:)
  real(f64), intent(in), optional :: tolerance
  integer(i64) :: n_vertices
  call count_of(mesh, 0, n_vertices, status)
  call diagnose(mesh%handle, .false., n_vertices, count, status, defects, places, tolerance)
end subroutine

recursive subroutine hss_tree_diagnose(tree, count, status, defects, places, tolerance)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out) :: count
  type(hss_status), intent(out) :: status
  integer(i32), allocatable, intent(out), optional, target :: defects(:), places(:)
  real(f64), intent(in), optional :: tolerance
  call check_handle("tree", tree%handle, status)
  call diagnose(tree%handle, .true., tree%n_given_vertices, count, status, defects, places, tolerance)
end subroutine

recursive subroutine diagnose(handle, is_tree, n_vertices, count, status, defects, places, tolerance)
  type(c_ptr), intent(in) :: handle
  logical, intent(in) :: is_tree
  integer(i64), intent(in) :: n_vertices
  integer(i32), intent(out) :: count
  type(hss_status), intent(inout) :: status
  integer(i32), allocatable, intent(out), optional, target :: defects(:), places(:)
  real(f64), intent(in), optional :: tolerance
  integer(i64), target :: found
  type(c_ptr) :: lists(2)
  real(f64) :: share

  found = 0
  share = 0
  lists = c_null_ptr
  if (present(tolerance)) share = tolerance
  if (present(defects)) call reserve("defects", defects, n_vertices, status)
  if (present(places)) call reserve("places", places, n_vertices, status)
  if (status%code == HSS_OK) then
    if (present(defects)) lists(1) = address(defects)
    if (present(places)) lists(2) = address(places)
    if (is_tree) call record(c_tree_diagnose(handle, share, c_loc(found), lists(1), lists(2)), status)
    if (.not. is_tree) call record(c_mesh_diagnose(handle, share, c_loc(found), lists(1), lists(2)), status)
  end if
  count = int(found, i32)
end subroutine
