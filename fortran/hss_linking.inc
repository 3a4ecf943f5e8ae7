! Exact linking numbers.

! Each polygon has a column for each point.
recursive subroutine hss_linking_number(first, second, number, status)
  real(f64), intent(in), contiguous, target :: first(:, :), second(:, :)
  integer(i64), intent(out), target :: number
  type(hss_status), intent(out) :: status
  call check_size("size(first, 1)", size(first, 1, i64), "#", 3_i64, status)
  call check_size("size(second, 1)", size(second, 1, i64), "#", 3_i64, status)
  if (status%code /= HSS_OK) return
  call record(c_linking_number(1_i32, size(first, 2, i64), address(first), size(second, 2, i64), address(second), &
                               c_loc(number)), status)
end subroutine

! Curve i is made of the columns offsets(i) to offsets(i + 1) - 1 of `segments`, or without them of `xyz`.
recursive subroutine hss_linking_matrix(xyz, offsets, matrix, status, segments, coefficients)
  real(f64), intent(in), contiguous, target :: xyz(:, :)
  integer(i64), intent(in), contiguous, target :: offsets(:)
  integer(i64), allocatable, intent(out), target :: matrix(:, :)
  type(hss_status), intent(out) :: status
  integer(i32), intent(in), optional, target :: segments(:, :), coefficients(:)
  type(call_data), target :: held
  type(c_ptr) :: ends, weights
  integer(i64) :: n_curves, n_segments

  n_curves = size(offsets, kind=i64) - 1
  n_segments = 0
  ends = c_null_ptr
  weights = c_null_ptr
  call check_size("size(xyz, 1)", size(xyz, 1, i64), "#", 3_i64, status)
  if (present(segments)) then
    n_segments = size(segments, 2, i64)
    call lend(segments, ends, held, status)
    call check_size("size(segments, 1)", size(segments, 1, i64), "#", 2_i64, status)
    call check_offsets("segments", offsets, n_segments, status)
  else
    call check_offsets("xyz", offsets, size(xyz, 2, i64), status)
  end if
  if (present(coefficients)) then
    if (present(segments)) call lend(coefficients, weights, held, status)
    call check_size("size(coefficients)", length_of(coefficients), "#, the number of segments", n_segments, status)
  end if
  call reserve("matrix", matrix, n_curves, n_curves, status)
  if (status%code /= HSS_OK) return
  call record(c_linking_matrix(1_i32, size(xyz, 2, i64), address(xyz), n_curves, address(offsets), ends, weights, &
                               address(matrix)), status)
end subroutine

recursive subroutine hss_mesh_linking_matrix(mesh, cycles, matrix, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_chains), intent(in), target :: cycles
  integer(i64), allocatable, intent(out), target :: matrix(:, :)
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  call check_handle("mesh", mesh%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  call reserve("matrix", matrix, batch%n_chains, batch%n_chains, status)
  if (status%code /= HSS_OK) return
  call record(c_mesh_linking_matrix(mesh%handle, batch%n_chains, batch%offsets, batch%indices, batch%coefficients, &
                                    address(matrix)), status)
end subroutine
