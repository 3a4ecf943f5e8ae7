! Seifert surfaces, and reports on them.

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
  real(f64), intent(in), optional, target :: weights(:)
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_solve_options) :: options
  type(call_data), target :: held
  type(c_batch) :: batch
  type(c_ptr) :: codes, made

  call check_handle("tree", tree%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  call check_weights(tree%n_given_faces, status, weights)
  if (present(weights)) call lend(weights, options%weights, held, status)
  if (present(statuses)) call reserve("statuses", statuses, batch%n_chains, status)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  codes = c_null_ptr
  if (present(statuses)) codes = address(statuses)
  options%struct_size = int(c_sizeof(options), i32)
  options%shrink = or_zero(shrink)
  options%threads = or_zero(threads)
  options%by_area = flag(by_area)
  options%internal = flag(internal)
  call connect(progress, held, options%progress, options%progress_data)
  call record(c_solve_batch(tree%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, options, &
                            codes, made), status)
  call take_chains_together(tree%ranks, made, surfaces, status)
end subroutine

recursive subroutine check_weights(n, status, weights)
  integer(i64), intent(in) :: n
  type(hss_status), intent(inout) :: status
  real(f64), intent(in), optional :: weights(:)
  if (.not. present(weights)) return
  call check_size("size(weights)", size(weights, kind=i64), "#, the number of faces", n, status)
end subroutine

recursive subroutine hss_report_surfaces(mesh, surfaces, reports, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_chains), intent(in), target :: surfaces
  type(hss_surface_report), allocatable, intent(out) :: reports(:)
  type(hss_status), intent(out) :: status
  type(c_surface_report), allocatable, target :: found(:)
  type(c_batch) :: batch
  integer(i64) :: i
  integer :: stat

  call check_handle("mesh", mesh%handle, status)
  call lend_chains("surfaces", surfaces, batch, status)
  if (status%code /= HSS_OK) return
  ! An empty array has no address.
  allocate (found(batch%n_chains + 1), reports(batch%n_chains), stat=stat)
  call check_allocation(stat, "reports", batch%n_chains, status)
  if (stat /= 0) return
  call record(c_report_surfaces(mesh%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, &
                                c_loc(found)), status)
  do i = 1, batch%n_chains
    reports(i) = hss_surface_report(int(found(i)%faces, i32), int(found(i)%pieces, i32), found(i)%genus, &
                                    found(i)%area, found(i)%largest_coefficient, found(i)%self_intersecting /= 0)
  end do
end subroutine
