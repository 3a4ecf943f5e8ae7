! The tree, and what it knows of its domain.

recursive subroutine hss_tree_build(mesh, tree, status, kind, regions, gamma_faces, gamma_groups, threads, progress)
  type(hss_mesh), intent(in) :: mesh
  type(hss_tree), intent(out) :: tree
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: kind, threads
  integer(i32), intent(in), optional, target :: regions(:), gamma_faces(:), gamma_groups(:)
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_tree_options) :: options
  type(call_data), target :: held

  call prepare_tree(mesh, tree, options, held, status, regions, gamma_faces, gamma_groups, threads, progress)
  options%kind = or_zero(kind)
  if (status%code == HSS_OK) call record(c_tree_build(mesh%handle, options, tree%handle), status)
end subroutine

! As hss_tree_build, but the tree sets the given faces to zero.
recursive subroutine hss_tree_from_zero_faces(mesh, faces, tree, status, regions, gamma_faces, gamma_groups, threads, &
                                              progress)
  type(hss_mesh), intent(in) :: mesh
  integer(i32), intent(in), contiguous, target :: faces(:)
  type(hss_tree), intent(out) :: tree
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional, target :: regions(:), gamma_faces(:), gamma_groups(:)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_tree_options) :: options
  type(call_data), target :: held

  call prepare_tree(mesh, tree, options, held, status, regions, gamma_faces, gamma_groups, threads, progress)
  if (status%code /= HSS_OK) return
  call record(c_tree_from_zero_faces(mesh%handle, length_of(faces), address(faces), options, tree%handle), status)
end subroutine

recursive subroutine prepare_tree(mesh, tree, options, held, status, regions, gamma_faces, gamma_groups, threads, &
                                  progress)
  type(hss_mesh), intent(in) :: mesh
  type(hss_tree), intent(out) :: tree
  type(c_tree_options), intent(out) :: options
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional, target :: regions(:), gamma_faces(:), gamma_groups(:)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress

  options%struct_size = int(c_sizeof(options), i32)
  options%threads = or_zero(threads)
  options%n_regions = length_of(regions)
  if (present(regions)) call lend(regions, options%regions, held, status)
  options%n_gamma_faces = length_of(gamma_faces)
  if (present(gamma_faces)) call lend(gamma_faces, options%gamma_faces, held, status)
  options%n_gamma_groups = length_of(gamma_groups)
  if (present(gamma_groups)) call lend(gamma_groups, options%gamma_groups, held, status)
  call connect(progress, held, options%progress, options%progress_data)
  call count_of(mesh, 1, tree%n_edges, status)
  call count_of(mesh, 2, tree%n_faces, status)
  call count_of(mesh, 3, tree%n_cells, status)
end subroutine

! Frees a tree, if there is one.
recursive subroutine hss_tree_destroy(tree)
  type(hss_tree), intent(inout) :: tree
  call c_tree_destroy(tree%handle)
  tree = hss_tree()
end subroutine

! Gives b0, b1 and b2. Declare betti(0:2) to have b1 in betti(1).
recursive subroutine hss_tree_betti(tree, betti, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out) :: betti(:)
  type(hss_status), intent(out) :: status
  integer(i64) :: numbers(0:2)
  call check_size("size(betti)", size(betti, kind=i64), "#", 3_i64, status)
  call betti_of(tree, numbers, status)
  if (status%code == HSS_OK) betti = int(numbers, i32)
end subroutine

recursive subroutine betti_of(tree, betti, status)
  type(hss_tree), intent(in) :: tree
  integer(i64), intent(out), target :: betti(0:2)
  type(hss_status), intent(inout) :: status
  betti = 0
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_betti(tree%handle, c_loc(betti)), status)
end subroutine

recursive subroutine hss_tree_stalls(tree, stalls, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(out) :: stalls
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  n = 0
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_stalls(tree%handle, c_loc(n)), status)
  stalls = int(n, i32)
end subroutine

recursive subroutine hss_tree_torsion(tree, orders, status)
  type(hss_tree), intent(in) :: tree
  integer(i64), allocatable, intent(out), target :: orders(:)
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_torsion(tree%handle, c_loc(n), c_null_ptr), status)
  call reserve("orders", orders, n, status)
  if (status%code == HSS_OK) call record(c_tree_torsion(tree%handle, c_loc(n), address(orders)), status)
end subroutine

recursive subroutine hss_tree_zero_faces(tree, faces, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), allocatable, intent(out), target :: faces(:)
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_zero_faces(tree%handle, c_loc(n), c_null_ptr), status)
  call reserve("faces", faces, n, status)
  if (status%code == HSS_OK) call record(c_tree_zero_faces(tree%handle, c_loc(n), address(faces)), status)
end subroutine

recursive subroutine hss_tree_gauge_edges(tree, edges, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), allocatable, intent(out), target :: edges(:)
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_gauge_edges(tree%handle, c_loc(n), c_null_ptr), status)
  call reserve("edges", edges, n, status)
  if (status%code == HSS_OK) call record(c_tree_gauge_edges(tree%handle, c_loc(n), address(edges)), status)
end subroutine

recursive subroutine hss_tree_full_gauge(tree, edges, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), allocatable, intent(out), target :: edges(:)
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_full_gauge(tree%handle, c_loc(n), c_null_ptr), status)
  call reserve("edges", edges, n, status)
  if (status%code == HSS_OK) call record(c_tree_full_gauge(tree%handle, c_loc(n), address(edges)), status)
end subroutine

recursive subroutine hss_tree_boundary(tree, components, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: components
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_boundary(tree%handle, made), status)
  call take_chains(made, components, status)
end subroutine
