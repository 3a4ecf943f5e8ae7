! Vector potentials and the repair of fluxes, each for one field or for a column per field.

recursive subroutine potential_of_field(tree, flux, circulation, status, circulations, loops, tolerance, threads, &
                                        progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:)
  real(f64), intent(out), contiguous, target :: circulation(:)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), optional, target :: circulations(:)
  type(hss_chains), intent(in), optional, target :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_potential_options) :: options
  type(c_batch), target :: batch
  type(call_data), target :: held

  call check_handle("tree", tree%handle, status)
  call check_size("size(flux)", size(flux, kind=i64), "#, the number of faces", tree%n_faces, status)
  call check_size("size(circulation)", size(circulation, kind=i64), "#, the number of edges", tree%n_edges, status)
  if (present(circulations)) then
    call check_per_loop("size(circulations)", size(circulations, kind=i64), tree, status, loops)
    call lend(circulations, options%circulations, held, status)
  end if
  call prepare_potential(options, batch, held, status, loops, tolerance, threads, progress)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_vector_potential(tree%handle, 1_i64, address(flux), options, address(circulation)), status)
end subroutine

recursive subroutine potential_of_fields(tree, flux, circulation, status, circulations, loops, tolerance, threads, &
                                         progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: flux(:, :)
  real(f64), intent(out), contiguous, target :: circulation(:, :)
  type(hss_status), intent(out) :: status
  real(f64), intent(in), optional, target :: circulations(:, :)
  type(hss_chains), intent(in), optional, target :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_potential_options) :: options
  type(c_batch), target :: batch
  type(call_data), target :: held
  integer(i64) :: n_fields

  n_fields = size(flux, 2, i64)
  call check_handle("tree", tree%handle, status)
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%n_faces, status)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%n_edges, status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of fields", n_fields, status)
  if (present(circulations)) then
    call check_per_loop("size(circulations, 1)", size(circulations, 1, i64), tree, status, loops)
    call check_size("size(circulations, 2)", size(circulations, 2, i64), "#, the number of fields", n_fields, status)
    call lend(circulations, options%circulations, held, status)
  end if
  call prepare_potential(options, batch, held, status, loops, tolerance, threads, progress)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_vector_potential(tree%handle, n_fields, address(flux), options, address(circulation)), status)
end subroutine

recursive subroutine check_per_loop(name, found, tree, status, loops)
  character(*), intent(in) :: name
  integer(i64), intent(in) :: found
  type(hss_tree), intent(in) :: tree
  type(hss_status), intent(inout) :: status
  type(hss_chains), intent(in), optional :: loops
  integer(i64) :: betti(0:2), n_loops
  call betti_of(tree, betti, status)
  n_loops = betti(1)
  if (present(loops)) n_loops = hss_chains_size(loops)
  call check_size(name, found, "#, the number of loops", n_loops, status)
end subroutine

recursive subroutine prepare_potential(options, batch, held, status, loops, tolerance, threads, progress)
  type(c_potential_options), intent(inout) :: options
  type(c_batch), intent(inout), target :: batch
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  type(hss_chains), intent(in), optional, target :: loops
  real(f64), intent(in), optional :: tolerance
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress

  options%struct_size = int(c_sizeof(options), i32)
  options%threads = or_zero(threads)
  if (present(tolerance)) options%tolerance = tolerance
  if (present(loops)) then
    call lend_chains("loops", loops, batch, status)
    options%loops = c_loc(batch)
  end if
  call connect(progress, held, options%progress, options%progress_data)
end subroutine

! Repairs `flux` in place. After a failure it is as it was.
recursive subroutine repair_field(tree, flux, status, changes, cells, regions, threads, progress, fit)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(inout), contiguous, target :: flux(:)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), optional, target :: changes
  integer(i32), intent(in), optional, target :: cells(:), regions(:)
  integer(i32), intent(in), optional :: threads, fit
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_ptr) :: change

  call check_handle("tree", tree%handle, status)
  call check_size("size(flux)", size(flux, kind=i64), "#, the number of faces", tree%n_faces, status)
  change = c_null_ptr
  if (present(changes)) change = c_loc(changes)
  call repair(tree, 1_i64, address(flux), change, status, cells, regions, threads, progress, fit)
end subroutine

recursive subroutine repair_fields(tree, flux, status, changes, cells, regions, threads, progress, fit)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(inout), contiguous, target :: flux(:, :)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), optional :: changes(:)
  integer(i32), intent(in), optional, target :: cells(:), regions(:)
  integer(i32), intent(in), optional :: threads, fit
  class(hss_progress), intent(inout), optional, target :: progress
  real(f64), allocatable, target :: found(:)

  call check_handle("tree", tree%handle, status)
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%n_faces, status)
  if (present(changes)) then
    call check_size("size(changes)", size(changes, 1, i64), "#, the number of fields", size(flux, 2, i64), status)
  end if
  call reserve("changes", found, size(flux, 2, i64), status)
  if (status%code /= HSS_OK) return
  call repair(tree, size(flux, 2, i64), address(flux), address(found), status, cells, regions, threads, progress, fit)
  if (present(changes) .and. status%code == HSS_OK) changes = found
end subroutine

recursive subroutine repair(tree, n_fields, flux, changes, status, cells, regions, threads, progress, fit)
  type(hss_tree), intent(in) :: tree
  integer(i64), intent(in) :: n_fields
  type(c_ptr), intent(in) :: flux, changes
  type(hss_status), intent(inout) :: status
  integer(i32), intent(in), optional, target :: cells(:), regions(:)
  integer(i32), intent(in), optional :: threads, fit
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_repair_options) :: options
  type(call_data), target :: held

  options%struct_size = int(c_sizeof(options), i32)
  options%threads = or_zero(threads)
  options%fit = or_zero(fit)
  options%n_cells = length_of(cells)
  if (present(cells)) call lend(cells, options%cells, held, status)
  options%n_regions = length_of(regions)
  if (present(regions)) call lend(regions, options%regions, held, status)
  call connect(progress, held, options%progress, options%progress_data)
  if (status%code == HSS_OK) call record(c_repair_flux(tree%handle, n_fields, flux, options, flux, changes), status)
end subroutine
