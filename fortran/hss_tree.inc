! The tree, and what it knows of its domain.

! `periodic_pairs` has the shape (2, n). With sheets, indices and the lengths of fields are those of hss_tree_mesh.
recursive subroutine hss_tree_build(mesh, tree, status, kind, regions, gamma_faces, gamma_groups, threads, progress, &
                                    gamma_edges, region_faces, region_groups, sheet_faces, sheet_tags, sheet_groups, &
                                    periodic_pairs, periodic_maps, periodic_groups)
  type(hss_mesh), intent(in) :: mesh
  type(hss_tree), intent(out) :: tree
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional :: kind, threads
  integer(i32), intent(in), optional, target :: regions(:), gamma_faces(:), gamma_groups(:), gamma_edges(:)
  integer(i32), intent(in), optional, target :: region_faces(:), region_groups(:), sheet_faces(:), sheet_tags(:)
  integer(i32), intent(in), optional, target :: sheet_groups(:), periodic_pairs(:, :), periodic_maps(:), periodic_groups(:)
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_tree_options) :: options
  type(call_data), target :: held

  call prepare_tree(options, held, status, regions, gamma_faces, gamma_groups, threads, progress)
  options%kind = or_zero(kind)
  call lend_list(gamma_edges, options%n_gamma_edges, options%gamma_edges, held, status)
  call lend_list(region_faces, options%n_region_faces, options%region_faces, held, status)
  call lend_list(region_groups, options%n_region_groups, options%region_groups, held, status)
  call lend_list(sheet_faces, options%n_sheet_faces, options%sheet_faces, held, status)
  call lend_list(sheet_groups, options%n_sheet_groups, options%sheet_groups, held, status)
  call lend_list(periodic_groups, options%n_periodic_groups, options%periodic_groups, held, status)
  if (present(sheet_tags)) then
    call check_size("size(sheet_tags)", length_of(sheet_tags), "#, the size of sheet_faces", options%n_sheet_faces, status)
    call lend(sheet_tags, options%sheet_tags, held, status)
  end if
  if (present(periodic_pairs)) then
    call check_size("size(periodic_pairs, 1)", size(periodic_pairs, 1, i64), "#", 2_i64, status)
    options%n_periodic_pairs = size(periodic_pairs, 2, i64)
    call lend(periodic_pairs, options%periodic_pairs, held, status)
  end if
  if (present(periodic_maps)) then
    call check_size("size(periodic_maps)", length_of(periodic_maps), "#, the number of periodic pairs", &
                    options%n_periodic_pairs, status)
    call lend(periodic_maps, options%periodic_maps, held, status)
  end if
  call check_handle("mesh", mesh%handle, status)
  call agree(mesh%ranks, status)
  if (status%code == HSS_OK) call record(c_tree_build(mesh%handle, options, tree%handle), status)
  if (status%code /= HSS_OK) return
  tree%ranks = mesh%ranks
  call measure_tree(mesh, options, tree, status)
  call agree(mesh%ranks, status)
  if (status%code /= HSS_OK) call hss_tree_destroy(tree)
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

  call prepare_tree(options, held, status, regions, gamma_faces, gamma_groups, threads, progress)
  call check_handle("mesh", mesh%handle, status)
  if (status%code /= HSS_OK) return
  call record(c_tree_from_zero_faces(mesh%handle, length_of(faces), address(faces), options, tree%handle), status)
  call measure_tree(mesh, options, tree, status)
end subroutine

recursive subroutine prepare_tree(options, held, status, regions, gamma_faces, gamma_groups, threads, progress)
  type(c_tree_options), intent(out) :: options
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional, target :: regions(:), gamma_faces(:), gamma_groups(:)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress

  options%struct_size = int(c_sizeof(options), i32)
  options%threads = or_zero(threads)
  call lend_list(regions, options%n_regions, options%regions, held, status)
  call lend_list(gamma_faces, options%n_gamma_faces, options%gamma_faces, held, status)
  call lend_list(gamma_groups, options%n_gamma_groups, options%gamma_groups, held, status)
  call connect(progress, held, options%progress, options%progress_data)
end subroutine

! Notes the counts by which the shapes of later arguments are checked. After a failure there is no tree.
recursive subroutine measure_tree(mesh, options, tree, status)
  type(hss_mesh), intent(in) :: mesh
  type(c_tree_options), intent(in) :: options
  type(hss_tree), intent(inout) :: tree
  type(hss_status), intent(inout) :: status
  type(hss_mesh) :: opened
  integer(i32), target :: dimension
  logical :: is_flat

  dimension = 3
  if (status%code == HSS_OK) call record(c_mesh_dimension(mesh%handle, c_loc(dimension)), status)
  if (status%code == HSS_OK) call record(c_tree_mesh(tree%handle, opened%handle), status)
  is_flat = dimension == 2 .or. (options%n_regions == 0 .and. options%n_region_faces + options%n_region_groups > 0)
  call count_of(opened, 1, tree%n_edges, status)
  call count_of(opened, 2, tree%n_faces, status)
  call count_of(opened, 3, tree%n_cells, status)
  call count_of(mesh, 0, tree%n_given_vertices, status)
  call count_of(mesh, 2, tree%n_given_faces, status)
  tree%n_cut_weights = merge(tree%n_edges, tree%n_given_faces, is_flat)
  call hss_mesh_destroy(opened)
  if (status%code /= HSS_OK) call hss_tree_destroy(tree)
end subroutine

! The mesh, opened along the tree's sheets. Destroy it like any other.
recursive subroutine hss_tree_mesh(tree, mesh, status)
  type(hss_tree), intent(in) :: tree
  type(hss_mesh), intent(out) :: mesh
  type(hss_status), intent(out) :: status
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_mesh(tree%handle, mesh%handle), status)
  if (status%code == HSS_OK) mesh%ranks = tree%ranks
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
