! Arrays, strings and chains on their way to C and back.
!
! An address stays valid only if the array is a target in every procedure from the public one down.

recursive type(c_ptr) function address_i32(array) result(start)
  integer(i32), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

recursive type(c_ptr) function address_i32_table(array) result(start)
  integer(i32), intent(in), contiguous, target :: array(:, :)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

recursive type(c_ptr) function address_i64(array) result(start)
  integer(i64), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

recursive type(c_ptr) function address_i64_table(array) result(start)
  integer(i64), intent(in), contiguous, target :: array(:, :)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

recursive type(c_ptr) function address_f64(array) result(start)
  real(f64), intent(in), contiguous, target :: array(:)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

recursive type(c_ptr) function address_f64_table(array) result(start)
  real(f64), intent(in), contiguous, target :: array(:, :)
  start = c_loc(nowhere)
  if (size(array, kind=i64) > 0) start = c_loc(array)
end function

recursive subroutine reserve_i32(name, array, n, status)
  character(*), intent(in) :: name
  integer(i32), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: n
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(n), stat=stat)
  call check_allocation(stat, name, n, status)
end subroutine

recursive subroutine reserve_i32_table(name, array, width, n, status)
  character(*), intent(in) :: name
  integer(i32), allocatable, intent(out) :: array(:, :)
  integer(i64), intent(in) :: width, n
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(width, n), stat=stat)
  call check_allocation(stat, name, width * n, status)
end subroutine

recursive subroutine reserve_i64(name, array, n, status)
  character(*), intent(in) :: name
  integer(i64), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: n
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(n), stat=stat)
  call check_allocation(stat, name, n, status)
end subroutine

recursive subroutine reserve_i64_table(name, array, width, n, status)
  character(*), intent(in) :: name
  integer(i64), allocatable, intent(out) :: array(:, :)
  integer(i64), intent(in) :: width, n
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(width, n), stat=stat)
  call check_allocation(stat, name, width * n, status)
end subroutine

recursive subroutine reserve_f64(name, array, n, status)
  character(*), intent(in) :: name
  real(f64), allocatable, intent(out) :: array(:)
  integer(i64), intent(in) :: n
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(n), stat=stat)
  call check_allocation(stat, name, n, status)
end subroutine

recursive subroutine reserve_f64_table(name, array, width, n, status)
  character(*), intent(in) :: name
  real(f64), allocatable, intent(out) :: array(:, :)
  integer(i64), intent(in) :: width, n
  type(hss_status), intent(inout) :: status
  integer :: stat
  if (status%code /= HSS_OK) return
  allocate (array(width, n), stat=stat)
  call check_allocation(stat, name, width * n, status)
end subroutine

! Writes `text`, without its trailing blanks, as a C string. `letters` must be longer than `text`.
recursive subroutine to_c_string(name, text, letters, status)
  character(*), intent(in) :: name, text
  character(kind=c_char), intent(out) :: letters(:)
  type(hss_status), intent(inout) :: status
  integer(i64) :: i
  letters = c_null_char
  do i = 1, len_trim(text, i64)
    if (text(i:i) == c_null_char) call fail(HSS_ERROR_ARGUMENT, name, "has a null character at place #", [i], status)
    letters(i) = text(i:i)
  end do
end subroutine

recursive subroutine new_c_string(name, text, letters, status)
  character(*), intent(in) :: name, text
  character(kind=c_char), allocatable, intent(out) :: letters(:)
  type(hss_status), intent(inout) :: status
  integer :: stat
  allocate (letters(len(text, i64) + 1), stat=stat)
  call check_allocation(stat, name, len(text, i64) + 1, status)
  if (stat == 0) call to_c_string(name, text, letters, status)
end subroutine

! The number of chains in a batch.
recursive pure integer(i32) function hss_chains_size(chains)
  type(hss_chains), intent(in) :: chains
  hss_chains_size = 0
  if (allocated(chains%offsets)) hss_chains_size = max(size(chains%offsets, kind=i32) - 1_i32, 0_i32)
end function

! Shows the caller's chains to C, without a copy.
recursive subroutine lend_chains(name, chains, batch, status)
  character(*), intent(in) :: name
  type(hss_chains), intent(in), target :: chains
  type(c_batch), intent(out) :: batch
  type(hss_status), intent(inout) :: status
  integer(i64) :: sizes(2)
  if (.not. (allocated(chains%offsets) .and. allocated(chains%indices) .and. allocated(chains%coefficients))) then
    call fail(HSS_ERROR_ARGUMENT, name, "must have its offsets, indices and coefficients allocated", [0_i64], status)
    return
  end if
  sizes = [size(chains%indices, kind=i64), size(chains%coefficients, kind=i64)]
  if (sizes(1) /= sizes(2)) call fail(HSS_ERROR_ARGUMENT, name, "has # indices but # coefficients", sizes, status)
  call check_offsets(name, chains%offsets, sizes(1), status)
  batch%n_chains = size(chains%offsets, kind=i64) - 1
  batch%offsets = address(chains%offsets)
  batch%indices = address(chains%indices)
  batch%coefficients = address(chains%coefficients)
end subroutine

! Moves a batch that C has made, if it has, into `chains`.
recursive subroutine take_chains(handle, chains, status)
  type(c_ptr), intent(in) :: handle
  type(hss_chains), intent(out), target :: chains
  type(hss_status), intent(inout) :: status
  integer(i64), target :: n_chains, n_terms
  if (status%code /= HSS_OK) return
  call record(c_chains_size(handle, c_loc(n_chains), c_loc(n_terms)), status)
  call reserve("the result", chains%indices, n_terms, status)
  call reserve("the result", chains%coefficients, n_terms, status)
  call reserve("the result", chains%offsets, n_chains + 1, status)
  if (status%code == HSS_OK) then
    call record(c_chains_copy(handle, address(chains%offsets), address(chains%indices), &
                              address(chains%coefficients)), status)
  end if
  call c_chains_destroy(handle)
end subroutine
