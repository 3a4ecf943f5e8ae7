! Corners, and surfaces by the paper's own means.

! The corner edges (dimension 1), faces (2) or cells (3).
recursive subroutine hss_tree_corners(tree, dimension, indices, status)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in) :: dimension
  integer(i32), allocatable, intent(out), target :: indices(:)
  type(hss_status), intent(out) :: status
  integer(i64), target :: n
  call check_handle("tree", tree%handle, status)
  if (status%code == HSS_OK) call record(c_tree_corners(tree%handle, dimension, c_loc(n), c_null_ptr), status)
  call reserve("indices", indices, n, status)
  if (status%code == HSS_OK) call record(c_tree_corners(tree%handle, dimension, c_loc(n), address(indices)), status)
end subroutine

! Each cycle's least corner edge, or 0 if it has none.
recursive subroutine hss_find_corner_edges(tree, cycles, corner_edges, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  integer(i32), allocatable, intent(out), target :: corner_edges(:)
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  call check_handle("tree", tree%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  call reserve("corner_edges", corner_edges, batch%n_chains, status)
  if (status%code /= HSS_OK) return
  call record(c_find_corner_edges(tree%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, &
                                  address(corner_edges)), status)
end subroutine

recursive subroutine hss_bounds_by_linking(tree, cycles, bounds, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  logical, allocatable, intent(out) :: bounds(:)
  type(hss_status), intent(out) :: status
  integer(i32), allocatable, target :: answers(:)
  type(c_batch) :: batch
  integer :: stat
  call check_handle("tree", tree%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  call reserve("bounds", answers, batch%n_chains, status)
  if (status%code /= HSS_OK) return
  call record(c_bounds_by_linking(tree%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, &
                                  address(answers)), status)
  if (status%code /= HSS_OK) return
  allocate (bounds(batch%n_chains), stat=stat)
  call check_allocation(stat, "bounds", batch%n_chains, status)
  if (stat == 0) bounds(:) = answers /= 0
end subroutine

! values(k, i) is the coefficient of faces(k) in the surface of cycle i.
recursive subroutine hss_solve_by_formula(tree, cycles, faces, values, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  integer(i32), intent(in), contiguous, target :: faces(:)
  integer(i32), allocatable, intent(out), target :: values(:, :)
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  call check_handle("tree", tree%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  call reserve("values", values, length_of(faces), batch%n_chains, status)
  if (status%code /= HSS_OK) return
  call record(c_solve_by_formula(tree%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, &
                                 length_of(faces), address(faces), address(values)), status)
end subroutine

recursive subroutine hss_solve_by_elimination(tree, cycles, surfaces, status, stalls)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  integer(i64), allocatable, intent(out), optional, target :: stalls(:)
  type(c_batch) :: batch
  type(c_ptr) :: counts, made
  call check_handle("tree", tree%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  if (present(stalls)) call reserve("stalls", stalls, batch%n_chains, status)
  if (status%code /= HSS_OK) return
  counts = c_null_ptr
  if (present(stalls)) counts = address(stalls)
  call record(c_solve_by_elimination(tree%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, &
                                     counts, made), status)
  call take_chains(made, surfaces, status)
end subroutine
