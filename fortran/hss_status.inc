! Statuses and checks. The first failure stays: once a status holds one, the checks here leave it alone.

recursive pure logical function status_is(status, code)
  type(hss_status), intent(in) :: status
  integer(i32), intent(in) :: code
  status_is = status%code == code
end function

recursive pure logical function status_is_not(status, code)
  type(hss_status), intent(in) :: status
  integer(i32), intent(in) :: code
  status_is_not = status%code /= code
end function

! The version of the linked library, such as "1.2.3".
recursive function hss_version() result(version)
  character(:), allocatable :: version
  call from_c_string(c_version(), version)
end function

! One of HSS_REASON_*: why this thread's last failure in the library was HSS_ERROR_UNSUPPORTED.
recursive integer(i32) function hss_last_reason()
  hss_last_reason = c_last_reason()
end function

! The warnings of this thread's calls since it last asked or built a tree, one a line, or "".
recursive function hss_last_warning() result(warnings)
  character(:), allocatable :: warnings
  call from_c_string(c_last_warning(), warnings)
end function

! Records what a C function returned.
recursive subroutine record(code, status)
  integer(i32), intent(in) :: code
  type(hss_status), intent(inout) :: status
  if (status%code /= HSS_OK) return
  status%code = code
  if (code == HSS_OK) then
    call set_text("", status%message)
  else
    call from_c_string(c_last_error(), status%message)
  end if
end subroutine

! Records a failure that C has not seen. Each # in `text` stands for the next of `numbers`.
recursive subroutine fail(code, name, text, numbers, status)
  integer(i32), intent(in) :: code
  character(*), intent(in) :: name, text
  integer(i64), intent(in) :: numbers(:)
  type(hss_status), intent(inout) :: status
  character(400) :: line
  integer :: i, used, next
  if (status%code /= HSS_OK) return
  line = name
  used = len(name) + 1
  next = 1
  do i = 1, len(text)
    if (text(i:i) == "#") then
      call append_number(numbers(next), line, used)
      next = next + 1
    else
      used = used + 1
      line(used:used) = text(i:i)
    end if
  end do
  status%code = code
  call set_text(line(:used), status%message)
end subroutine

! An internal WRITE would allocate, and stop the program if it could not.
recursive subroutine append_number(number, line, used)
  integer(i64), intent(in) :: number
  character(*), intent(inout) :: line
  integer, intent(inout) :: used
  if (number <= -10 .or. number >= 10) then
    call append_number(number / 10, line, used)
  else if (number < 0) then
    used = used + 1
    line(used:used) = "-"
  end if
  used = used + 1
  line(used:used) = achar(iachar("0") + abs(mod(number, 10_i64)))
end subroutine

recursive subroutine set_text(text, copy)
  character(*), intent(in) :: text
  character(:), allocatable, intent(out) :: copy
  integer :: stat
  allocate (character(len(text)) :: copy, stat=stat)
  if (stat == 0) copy(:) = text
end subroutine

recursive subroutine from_c_string(start, text)
  type(c_ptr), intent(in) :: start
  character(:), allocatable, intent(out) :: text
  character(kind=c_char), pointer :: letters(:)
  integer :: i, length, stat
  call c_f_pointer(start, letters, [huge(0_i32)])
  length = 0
  do while (letters(length + 1) /= c_null_char)
    length = length + 1
  end do
  allocate (character(length) :: text, stat=stat)
  if (stat /= 0) return
  do i = 1, length
    text(i:i) = letters(i)
  end do
end subroutine

recursive subroutine check_allocation(stat, name, entries, status)
  integer, intent(in) :: stat
  character(*), intent(in) :: name
  integer(i64), intent(in) :: entries
  type(hss_status), intent(inout) :: status
  if (stat /= 0) call fail(HSS_ERROR_MEMORY, name, "needs # entries, and memory ran out", [entries], status)
end subroutine

! `name` is an expression such as "size(flux, 1)", and `rule` says what it must be, with # for `wanted`.
recursive subroutine check_size(name, found, rule, wanted, status)
  character(*), intent(in) :: name, rule
  integer(i64), intent(in) :: found, wanted
  type(hss_status), intent(inout) :: status
  character(200) :: text
  if (found == wanted) return
  text = "is #, but must be"
  text(19:) = rule
  call fail(HSS_ERROR_ARGUMENT, name, text(:len_trim(text)), [found, wanted], status)
end subroutine

recursive subroutine check_at_least(name, found, least, status)
  character(*), intent(in) :: name
  integer(i64), intent(in) :: found, least
  type(hss_status), intent(inout) :: status
  if (found < least) call fail(HSS_ERROR_ARGUMENT, name, "is #, but must be at least #", [found, least], status)
end subroutine

! Offsets must span their array exactly. C checks that they never decrease before it reads that array.
recursive subroutine check_offsets(name, offsets, entries, status)
  character(*), intent(in) :: name
  integer(i64), intent(in) :: offsets(:), entries
  type(hss_status), intent(inout) :: status
  integer(i64) :: n
  n = size(offsets, kind=i64)
  if (n == 0) then
    call fail(HSS_ERROR_ARGUMENT, name, "has no offsets, but needs one more than it has rows", [n], status)
  else if (offsets(1) /= 1) then
    call fail(HSS_ERROR_ARGUMENT, name, "has offsets that start at #, but they must start at 1", offsets(:1), status)
  else if (offsets(n) /= entries + 1) then
    call fail(HSS_ERROR_ARGUMENT, name, "has # entries, so its offsets must end at #, not at #", &
              [entries, entries + 1, offsets(n)], status)
  end if
end subroutine

recursive subroutine check_handle(name, handle, status)
  character(*), intent(in) :: name
  type(c_ptr), intent(in) :: handle
  type(hss_status), intent(inout) :: status
  if (c_associated(handle)) return
  call fail(HSS_ERROR_ARGUMENT, name, "has not been built, or has been destroyed", [0_i64], status)
end subroutine
