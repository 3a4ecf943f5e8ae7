! A potential from the fluxes through the boundary and the cuts, for one field or for a column per field.

recursive subroutine wall_of_field(tree, basis, flux, cut_fluxes, circulation, status, circulations, loops, tolerance, &
                                   threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_basis), intent(in) :: basis
  real(f64), intent(in), contiguous, target :: flux(:), cut_fluxes(:)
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
  call check_handle("basis", basis%handle, status)
  call check_size("size(flux)", size(flux, kind=i64), "#, the number of faces", tree%n_faces, status)
  call check_size("size(circulation)", size(circulation, kind=i64), "#, the number of edges", tree%n_edges, status)
  if (present(circulations)) then
    call check_per_loop("size(circulations)", size(circulations, kind=i64), tree, status, loops)
    call lend(circulations, options%circulations, held, status)
  end if
  call prepare_potential(options, batch, held, status, loops, tolerance, threads, progress)
  if (status%code /= HSS_OK) return
  call record(c_potential_from_wall(tree%handle, basis%handle, 1_i64, address(flux), size(cut_fluxes, 1, i64), &
                                    address(cut_fluxes), options, address(circulation)), status)
end subroutine

recursive subroutine wall_of_fields(tree, basis, flux, cut_fluxes, circulation, status, circulations, loops, tolerance, &
                                    threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_basis), intent(in) :: basis
  real(f64), intent(in), contiguous, target :: flux(:, :), cut_fluxes(:, :)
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

  call check_handle("tree", tree%handle, status)
  call check_handle("basis", basis%handle, status)
  n_fields = size(flux, 2, i64)
  call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%n_faces, status)
  call check_size("size(cut_fluxes, 2)", size(cut_fluxes, 2, i64), "#, the number of fields", n_fields, status)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%n_edges, status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of fields", n_fields, status)
  if (present(circulations)) then
    call check_per_loop("size(circulations, 1)", size(circulations, 1, i64), tree, status, loops)
    call check_size("size(circulations, 2)", size(circulations, 2, i64), "#, the number of fields", n_fields, status)
    call lend(circulations, options%circulations, held, status)
  end if
  call prepare_potential(options, batch, held, status, loops, tolerance, threads, progress)
  if (status%code /= HSS_OK) return
  call record(c_potential_from_wall(tree%handle, basis%handle, n_fields, address(flux), size(cut_fluxes, 1, i64), &
                                    address(cut_fluxes), options, address(circulation)), status)
end subroutine
