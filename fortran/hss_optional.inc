! Optional arguments on their way to C.
!
! Optional arrays are not declared contiguous, because gfortran's copy for such an argument crashes when a host hands
! on one that is absent. `lend` gives the address of an array, or of a copy that lives as long as `held`.

recursive subroutine lend_i32(array, start, held, status)
  integer(i32), intent(in), target :: array(:)
  type(c_ptr), intent(out) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1))
  if (is_contiguous(array)) return
  held%used = held%used + 1
  call reserve("a contiguous copy", held%copies(held%used)%integers, size(array, kind=i64), status)
  if (status%code /= HSS_OK) return
  held%copies(held%used)%integers(:) = array
  start = address(held%copies(held%used)%integers)
end subroutine

recursive subroutine lend_i32_table(array, start, held, status)
  integer(i32), intent(in), target :: array(:, :)
  type(c_ptr), intent(out) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  integer(i64) :: i
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1, 1))
  if (is_contiguous(array)) return
  held%used = held%used + 1
  call reserve("a contiguous copy", held%copies(held%used)%integers, size(array, kind=i64), status)
  if (status%code /= HSS_OK) return
  do i = 1, size(array, 2, i64)
    held%copies(held%used)%integers((i - 1) * size(array, 1, i64) + 1:i * size(array, 1, i64)) = array(:, i)
  end do
  start = address(held%copies(held%used)%integers)
end subroutine

recursive subroutine lend_i64(array, start, held, status)
  integer(i64), intent(in), target :: array(:)
  type(c_ptr), intent(out) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1))
  if (is_contiguous(array)) return
  held%used = held%used + 1
  call reserve("a contiguous copy", held%copies(held%used)%offsets, size(array, kind=i64), status)
  if (status%code /= HSS_OK) return
  held%copies(held%used)%offsets(:) = array
  start = address(held%copies(held%used)%offsets)
end subroutine

recursive subroutine lend_f64(array, start, held, status)
  real(f64), intent(in), target :: array(:)
  type(c_ptr), intent(out) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1))
  if (is_contiguous(array)) return
  held%used = held%used + 1
  call reserve("a contiguous copy", held%copies(held%used)%reals, size(array, kind=i64), status)
  if (status%code /= HSS_OK) return
  held%copies(held%used)%reals(:) = array
  start = address(held%copies(held%used)%reals)
end subroutine

recursive subroutine lend_f64_table(array, start, held, status)
  real(f64), intent(in), target :: array(:, :)
  type(c_ptr), intent(out) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  integer(i64) :: i
  start = c_loc(nowhere)
  if (size(array, kind=i64) == 0) return
  start = c_loc(array(1, 1))
  if (is_contiguous(array)) return
  held%used = held%used + 1
  call reserve("a contiguous copy", held%copies(held%used)%reals, size(array, kind=i64), status)
  if (status%code /= HSS_OK) return
  do i = 1, size(array, 2, i64)
    held%copies(held%used)%reals((i - 1) * size(array, 1, i64) + 1:i * size(array, 1, i64)) = array(:, i)
  end do
  start = address(held%copies(held%used)%reals)
end subroutine

! Fills the two fields of an options struct that stand for a list.
recursive subroutine lend_list(list, n, start, held, status)
  integer(i32), intent(in), optional, target :: list(:)
  integer(i64), intent(out) :: n
  type(c_ptr), intent(inout) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  n = length_of(list)
  if (present(list)) call lend(list, start, held, status)
end subroutine

recursive pure integer(i64) function length_of(list)
  integer(i32), intent(in), optional :: list(:)
  length_of = 0
  if (present(list)) length_of = size(list, kind=i64)
end function

recursive pure integer(i32) function or_zero(number)
  integer(i32), intent(in), optional :: number
  or_zero = 0
  if (present(number)) or_zero = number
end function

recursive pure integer(i32) function flag(switch)
  logical, intent(in), optional :: switch
  flag = 0
  if (present(switch)) flag = merge(1_i32, 0_i32, switch)
end function

! Fills the two fields by which C calls `progress`. `held` must outlive that call.
recursive subroutine connect(progress, held, callback, callback_data)
  class(hss_progress), intent(inout), optional, target :: progress
  type(call_data), intent(inout), target :: held
  type(c_funptr), intent(inout) :: callback
  type(c_ptr), intent(inout) :: callback_data
  if (.not. present(progress)) return
  held%listener => progress
  callback = c_funloc(forward_progress)
  callback_data = c_loc(held)
end subroutine

recursive integer(i32) function forward_progress(stage, share, callback_data) bind(c, name="")
  integer(i32), value :: stage
  real(f64), value :: share
  type(c_ptr), value :: callback_data
  type(call_data), pointer :: held
  logical :: cancel
  call c_f_pointer(callback_data, held)
  cancel = .false.
  call held%listener%report(stage, share, cancel)
  forward_progress = flag(cancel)
end function
