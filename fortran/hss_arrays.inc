! Generated from src/ffi with `make header`.

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_c_report_1(array) result(start)
  type(c_surface_report), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_f64_1(array) result(start)
  real(f64), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_f64_2(array) result(start)
  real(f64), intent(in), contiguous, target :: array(:, :)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_i32_1(array) result(start)
  integer(i32), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_i32_2(array) result(start)
  integer(i32), intent(in), contiguous, target :: array(:, :)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_i64_1(array) result(start)
  integer(i64), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! An address stays valid only if the array is a target in every procedure from the public one down.
recursive type(c_ptr) function address_i64_2(array) result(start)
  integer(i64), intent(in), contiguous, target :: array(:, :)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

! Gives the address of an array, or of a copy if it is not contiguous.
recursive subroutine lend_f64_1(array, copy, start, status)
  real(f64), intent(in), target :: array(:)
  real(f64), allocatable, intent(out), target :: copy(:)
  type(c_ptr), intent(out) :: start
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1))
  if (is_contiguous(array)) return
  call reserve_f64_1("a contiguous copy", copy, shape(array, i64), status)
  if (status%code /= HSS_OK) return
  copy(:) = array
  start = address_f64_1(copy)
end subroutine

! Gives the address of an array, or of a copy if it is not contiguous.
recursive subroutine lend_f64_2(array, copy, start, status)
  real(f64), intent(in), target :: array(:, :)
  real(f64), allocatable, intent(out), target :: copy(:, :)
  type(c_ptr), intent(out) :: start
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1, 1))
  if (is_contiguous(array)) return
  call reserve_f64_2("a contiguous copy", copy, shape(array, i64), status)
  if (status%code /= HSS_OK) return
  copy(:, :) = array
  start = address_f64_2(copy)
end subroutine

! Gives the address of an array, or of a copy if it is not contiguous.
recursive subroutine lend_i32_1(array, copy, start, status)
  integer(i32), intent(in), target :: array(:)
  integer(i32), allocatable, intent(out), target :: copy(:)
  type(c_ptr), intent(out) :: start
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1))
  if (is_contiguous(array)) return
  call reserve_i32_1("a contiguous copy", copy, shape(array, i64), status)
  if (status%code /= HSS_OK) return
  copy(:) = array
  start = address_i32_1(copy)
end subroutine

! Gives the address of an array, or of a copy if it is not contiguous.
recursive subroutine lend_i32_2(array, copy, start, status)
  integer(i32), intent(in), target :: array(:, :)
  integer(i32), allocatable, intent(out), target :: copy(:, :)
  type(c_ptr), intent(out) :: start
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1, 1))
  if (is_contiguous(array)) return
  call reserve_i32_2("a contiguous copy", copy, shape(array, i64), status)
  if (status%code /= HSS_OK) return
  copy(:, :) = array
  start = address_i32_2(copy)
end subroutine

! Gives the address of an array, or of a copy if it is not contiguous.
recursive subroutine lend_i64_1(array, copy, start, status)
  integer(i64), intent(in), target :: array(:)
  integer(i64), allocatable, intent(out), target :: copy(:)
  type(c_ptr), intent(out) :: start
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1))
  if (is_contiguous(array)) return
  call reserve_i64_1("a contiguous copy", copy, shape(array, i64), status)
  if (status%code /= HSS_OK) return
  copy(:) = array
  start = address_i64_1(copy)
end subroutine

recursive subroutine reserve_c_report_1(name, array, extents, status)
  character(*), intent(in) :: name
  type(c_surface_report), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_f64_1(name, array, extents, status)
  character(*), intent(in) :: name
  real(f64), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_f64_2(name, array, extents, status)
  character(*), intent(in) :: name
  real(f64), allocatable, intent(out) :: array(:, :)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1), extents(2)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_flag_1(name, array, extents, status)
  character(*), intent(in) :: name
  logical, allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_i32_1(name, array, extents, status)
  character(*), intent(in) :: name
  integer(i32), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_i32_2(name, array, extents, status)
  character(*), intent(in) :: name
  integer(i32), allocatable, intent(out) :: array(:, :)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1), extents(2)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_i64_1(name, array, extents, status)
  character(*), intent(in) :: name
  integer(i64), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_i64_2(name, array, extents, status)
  character(*), intent(in) :: name
  integer(i64), allocatable, intent(out) :: array(:, :)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1), extents(2)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine

recursive subroutine reserve_report_1(name, array, extents, status)
  character(*), intent(in) :: name
  type(hss_surface_report), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: extents(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(extents(1)), stat=stat)
  call check_allocation(stat, name, product(extents), status)
end subroutine
