! Seifert surfaces.

! With `statuses`, a cycle that fails gets its code and an empty surface, and the call succeeds.
recursive subroutine hss_solve_batch(tree, cycles, surfaces, status, statuses, shrink, by_area, weights, internal, &
                                     threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  integer(i32), allocatable, intent(out), optional, target :: statuses(:)
  integer(i32), intent(in), optional :: shrink, threads
  logical, intent(in), optional :: by_area, internal
  real(f64), intent(in), optional, contiguous, target :: weights(:)
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_solve_options) :: options
  type(progress_relay), target :: relay
  type(c_batch) :: batch
  type(c_ptr) :: codes, made

  call check_handle("tree", tree%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  call check_weights(tree, status, weights)
  if (present(statuses)) call reserve("statuses", statuses, batch%n_chains, status)
  if (status%code /= HSS_OK) return
  codes = c_null_ptr
  if (present(statuses)) codes = address(statuses)
  options%struct_size = int(c_sizeof(options), i32)
  options%shrink = or_zero(shrink)
  options%threads = or_zero(threads)
  options%by_area = flag(by_area)
  options%internal = flag(internal)
  if (present(weights)) options%weights = address(weights)
  call connect(progress, relay, options%progress, options%progress_data)
  call record(c_solve_batch(tree%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, options, &
                            codes, made), status)
  call take_chains(made, surfaces, status)
end subroutine

recursive subroutine check_weights(tree, status, weights)
  type(hss_tree), intent(in) :: tree
  type(hss_status), intent(inout) :: status
  real(f64), intent(in), optional :: weights(:)
  if (.not. present(weights)) return
  call check_size("size(weights)", size(weights, kind=i64), "#, the number of faces", tree%n_faces, status)
end subroutine
