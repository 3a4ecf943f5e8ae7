! Meshes that are spread over ranks. On any other mesh, `ranks` has no callbacks and nothing happens here.

! Makes a failure that C has not seen every rank's. All ranks pass here, or none.
recursive subroutine agree(ranks, status)
  type(c_communicator), intent(in) :: ranks
  type(hss_status), intent(inout) :: status
  character(kind=c_char), target :: letters(512)
  integer(i32) :: code
  integer :: i
  if (.not. c_associated(ranks%reduce)) return
  letters = c_null_char
  if (allocated(status%message)) then
    do i = 1, min(len(status%message), size(letters) - 1)
      letters(i) = status%message(i:i)
    end do
  end if
  code = status%code
  status%code = HSS_OK
  call record(c_agree(ranks, code, c_loc(letters)), status)
end subroutine

! As take_chains, after a collective call.
recursive subroutine take_chains_together(ranks, handle, chains, status)
  type(c_communicator), intent(in) :: ranks
  type(c_ptr), intent(in) :: handle
  type(hss_chains), intent(out), target :: chains
  type(hss_status), intent(inout) :: status
  if (status%code /= HSS_OK) return
  call take_chains(handle, chains, status)
  call agree(ranks, status)
end subroutine

recursive subroutine create_distributed(distribution, n_vertices, points, n_cells, cells, options, held, mesh, status)
  type(hss_distribution), intent(in) :: distribution
  integer(i64), intent(in) :: n_vertices, n_cells
  type(c_ptr), intent(in) :: points, cells
  type(c_mesh_options), intent(in) :: options
  type(call_data), intent(inout), target :: held
  type(hss_mesh), intent(out) :: mesh
  type(hss_status), intent(inout) :: status
  type(c_communicator), target :: ranks
  type(hss_status) :: duplicated
  integer(i32), allocatable, target :: flags(:)
  type(c_ptr) :: numbers, ghosts
  procedure(release_communicator), pointer :: release

  call record(distribution%duplicate(distribution%comm, c_loc(ranks)), duplicated)
  if (duplicated%code /= HSS_OK) then
    status%code = duplicated%code
    call move_alloc(duplicated%message, status%message)
    return
  end if
  call lend(distribution%global_vertices, numbers, held, status)
  ghosts = c_null_ptr
  if (associated(distribution%ghosts)) then
    call check_size("size(ghosts)", size(distribution%ghosts, kind=i64), "#, the number of cells", n_cells, status)
    call reserve("ghosts", flags, n_cells, status)
    if (status%code == HSS_OK) flags(:) = merge(1_i32, 0_i32, distribution%ghosts)
    if (status%code == HSS_OK) ghosts = address(flags)
  end if
  call agree(ranks, status)
  if (status%code /= HSS_OK) then
    call c_f_procpointer(ranks%release, release)
    call release(ranks%handle)
    return
  end if
  call record(c_mesh_create_distributed(ranks, n_vertices, numbers, points, n_cells, cells, ghosts, options, &
                                        mesh%handle), status)
  if (status%code == HSS_OK) mesh%ranks = ranks
end subroutine
