! The source field of a current density, which is a column for each cell or a function.

recursive subroutine source_of_cells(tree, density, circulation, status, flux, change, cells, regions, largest_change, &
                                     threads, progress)
  type(hss_tree), intent(in) :: tree
  real(f64), intent(in), contiguous, target :: density(:, :)
  real(f64), intent(out), contiguous, target :: circulation(:)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), optional :: flux(:), change
  integer(i32), intent(in), optional, target :: cells(:), regions(:)
  real(f64), intent(in), optional :: largest_change
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(call_data), target :: held

  call check_handle("tree", tree%handle, status)
  call check_size("size(density, 1)", size(density, 1, i64), "#", 3_i64, status)
  call check_size("size(density, 2)", size(density, 2, i64), "#, the number of cells", tree%n_cells, status)
  call find_source(tree, address(density), c_null_funptr, held, circulation, status, flux, change, cells, regions, &
                   largest_change, threads, progress)
end subroutine

recursive subroutine source_of_function(tree, density, circulation, status, flux, change, cells, regions, &
                                        largest_change, threads, progress)
  type(hss_tree), intent(in) :: tree
  class(hss_density), intent(in), target :: density
  real(f64), intent(out), contiguous, target :: circulation(:)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), optional :: flux(:), change
  integer(i32), intent(in), optional, target :: cells(:), regions(:)
  real(f64), intent(in), optional :: largest_change
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(call_data), target :: held
  type(c_funptr) :: callback

  call check_handle("tree", tree%handle, status)
  held%density => density
  callback = c_funloc(forward_density)
  call find_source(tree, c_null_ptr, callback, held, circulation, status, flux, change, cells, regions, &
                   largest_change, threads, progress)
end subroutine

recursive subroutine find_source(tree, per_cell, callback, held, circulation, status, flux, change, cells, regions, &
                                 largest_change, threads, progress)
  type(hss_tree), intent(in) :: tree
  type(c_ptr), intent(in) :: per_cell
  type(c_funptr), intent(in) :: callback
  type(call_data), intent(inout), target :: held
  real(f64), intent(out), contiguous, target :: circulation(:)
  type(hss_status), intent(inout) :: status
  real(f64), intent(out), optional :: flux(:), change
  integer(i32), intent(in), optional, target :: cells(:), regions(:)
  real(f64), intent(in), optional :: largest_change
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_density_options) :: options
  real(f64), allocatable, target :: found_flux(:)
  real(f64), target :: found_change

  call check_size("size(circulation)", size(circulation, kind=i64), "#, the number of edges", tree%n_edges, status)
  if (present(flux)) then
    call check_size("size(flux)", size(flux, kind=i64), "#, the number of faces", tree%n_faces, status)
  end if
  call reserve("flux", found_flux, tree%n_faces, status)
  options%struct_size = int(c_sizeof(options), i32)
  options%threads = or_zero(threads)
  options%n_cells = length_of(cells)
  if (present(cells)) call lend(cells, options%cells, held, status)
  options%n_regions = length_of(regions)
  if (present(regions)) call lend(regions, options%regions, held, status)
  if (present(largest_change)) options%largest_change = largest_change
  call connect(progress, held, options%progress, options%progress_data)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  call record(c_source_from_density(tree%handle, per_cell, callback, c_loc(held), options, address(circulation), &
                                    address(found_flux), c_loc(found_change)), status)
  if (present(flux) .and. status%code == HSS_OK) flux = found_flux
  if (present(change) .and. status%code == HSS_OK) change = found_change
end subroutine

recursive subroutine forward_density(cell, point, density, callback_data) bind(c, name="")
  integer(i32), value :: cell
  real(f64), intent(in) :: point(3)
  real(f64), intent(inout) :: density(3)
  type(c_ptr), value :: callback_data
  type(call_data), pointer :: held
  call c_f_pointer(callback_data, held)
  call held%density%at(cell, point, density)
end subroutine
