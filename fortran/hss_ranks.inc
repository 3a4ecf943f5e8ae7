! Meshes that are spread over ranks. On any other mesh, `ranks` has no callbacks and nothing happens here.

! Makes a failure that C has not seen every rank's. All ranks pass here, or none.
recursive subroutine agree(ranks, status)
  type(c_communicator), intent(in), target :: ranks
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
  call record(c_agree(c_loc(ranks), code, c_loc(letters)), status)
end subroutine

! Takes over from hss_mesh_create, once that has checked the arguments.
recursive subroutine create_distributed(distribution, n_vertices_c, xyz_c, n_cells_c, cells_c, options_c, mesh, status)
  type(hss_distribution), intent(in) :: distribution
  integer(i64), intent(in) :: n_vertices_c, n_cells_c
  type(c_ptr), intent(in) :: xyz_c, cells_c, options_c
  type(hss_mesh), intent(out), target :: mesh
  type(hss_status), intent(inout) :: status
  type(c_communicator), target :: ranks
  type(hss_status) :: duplicated
  integer(i64), allocatable, target :: numbers_copy(:)
  integer(i32), allocatable, target :: ghosts_copy(:)
  type(c_ptr) :: numbers, ghosts
  procedure(release_communicator), pointer :: release

  call record(distribution%duplicate(distribution%comm, c_loc(ranks)), duplicated)
  if (duplicated%code /= HSS_OK) then
    status%code = duplicated%code
    call move_alloc(duplicated%message, status%message)
    return
  end if
  call lend_i64_1(distribution%global_vertices, numbers_copy, numbers, status)
  ghosts = c_null_ptr
  if (associated(distribution%ghosts)) then
    call check_size("size(ghosts)", size(distribution%ghosts, kind=i64), "#, the number of cells", n_cells_c, status)
    call lend_flags(distribution%ghosts, ghosts_copy, ghosts, status)
  end if
  call agree(ranks, status)
  if (status%code /= HSS_OK) then
    call c_f_procpointer(ranks%release, release)
    call release(ranks%handle)
    return
  end if
  call record(c_mesh_create_distributed(c_loc(ranks), n_vertices_c, numbers, xyz_c, n_cells_c, cells_c, ghosts, &
                                        options_c, c_loc(mesh%handle)), status)
  if (status%code == HSS_OK) mesh%ranks = ranks
  call measure_mesh(mesh, status)
end subroutine
