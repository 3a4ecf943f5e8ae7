! Strings, flags, chains and callbacks on their way to C and back.

! Copies texts into C strings, without their trailing blanks.
recursive subroutine lend_texts(name, n, texts, copy, status)
  character(*), intent(in) :: name
  integer(i64), intent(in) :: n
  character(*), intent(in) :: texts(n)
  type(c_texts), intent(out), target :: copy
  type(hss_status), intent(inout) :: status
  character :: letter
  integer(i64) :: i, k
  integer :: stat
  ! An empty array has no address.
  allocate (copy%letters(len(texts, i64) + 1, n), copy%starts(n + 1), stat=stat)
  call check_allocation(stat, name, (len(texts, i64) + 1) * n, status)
  if (stat /= 0) return
  copy%letters = c_null_char
  do k = 1, n
    do i = 1, len_trim(texts(k), i64)
      letter = texts(k)(i:i)
      if (letter == c_null_char) call fail(HSS_ERROR_ARGUMENT, name, "has a null character at place #", [i], status)
      copy%letters(i, k) = letter
    end do
    copy%starts(k) = c_loc(copy%letters(1, k))
  end do
end subroutine

recursive subroutine lend_flags(flags, copy, start, status)
  logical, intent(in) :: flags(:)
  integer(i32), allocatable, intent(out), target :: copy(:)
  type(c_ptr), intent(inout) :: start
  type(hss_status), intent(inout) :: status
  call reserve_i32_1("a copy of flags", copy, shape(flags, i64), status)
  if (status%code /= HSS_OK) return
  copy(:) = merge(1_i32, 0_i32, flags)
  start = address_i32_1(copy)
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
  batch%offsets = address_i64_1(chains%offsets)
  batch%indices = address_i32_1(chains%indices)
  batch%coefficients = address_i32_1(chains%coefficients)
end subroutine

! Moves a batch that C has made into `chains`.
recursive subroutine take_chains(handle, chains, status)
  type(c_ptr), intent(in) :: handle
  type(hss_chains), intent(out), target :: chains
  type(hss_status), intent(inout) :: status
  integer(i64), target :: n_chains, n_terms
  call record(c_chains_size(handle, c_loc(n_chains), c_loc(n_terms)), status)
  call reserve_i32_1("the result", chains%indices, [n_terms], status)
  call reserve_i32_1("the result", chains%coefficients, [n_terms], status)
  call reserve_i64_1("the result", chains%offsets, [n_chains + 1], status)
  if (status%code == HSS_OK) then
    call record(c_chains_copy(handle, address_i64_1(chains%offsets), address_i32_1(chains%indices), &
                              address_i32_1(chains%coefficients)), status)
  end if
  call c_chains_destroy(handle)
end subroutine

elemental type(hss_surface_report) function report_of(found)
  type(c_surface_report), intent(in) :: found
  report_of = hss_surface_report(int(found%faces, i32), int(found%pieces, i32), found%genus, found%area, &
                                 found%largest_coefficient, found%self_intersecting /= 0)
end function

recursive integer(i32) function forward_progress(stage, share, callback_data) bind(c, name="")
  integer(i32), value :: stage
  real(f64), value :: share
  type(c_ptr), value :: callback_data
  type(callbacks), pointer :: held
  logical :: cancel
  call c_f_pointer(callback_data, held)
  cancel = .false.
  call held%progress%report(stage, share, cancel)
  forward_progress = merge(1_i32, 0_i32, cancel)
end function

recursive subroutine forward_density(cell, point, density, callback_data) bind(c, name="")
  integer(i32), value :: cell
  real(f64), intent(in) :: point(3)
  real(f64), intent(inout) :: density(3)
  type(c_ptr), value :: callback_data
  type(callbacks), pointer :: held
  call c_f_pointer(callback_data, held)
  call held%density%at(cell, point, density)
end subroutine
