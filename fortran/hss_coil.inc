! Source fields from coils, and edge fields in cells, each for one field or for a column per field.

! One field: the sum over the coils.
recursive subroutine source_of_all_coils(tree, tags, ampere_turns, circulation, status, flux, kinds, vectors, massive, &
                                         closed, directions, terminal_faces, terminal_groups, threads, progress)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)
  real(f64), intent(out), contiguous, target :: circulation(:)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), optional :: flux(:)
  integer(i32), allocatable, intent(out), optional :: kinds(:)
  real(f64), allocatable, intent(out), optional :: vectors(:, :)
  logical, intent(in), optional :: massive(:), closed(:)
  real(f64), intent(in), optional, target :: directions(:, :)
  integer(i32), intent(in), optional, target :: terminal_faces(:), terminal_groups(:)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  real(f64), allocatable :: fluxes(:, :)

  call check_handle("tree", tree%handle, status)
  call check_size("size(circulation)", size(circulation, kind=i64), "#, the number of edges", tree%n_edges, status)
  if (present(flux)) then
    call check_size("size(flux)", size(flux, kind=i64), "#, the number of faces", tree%n_faces, status)
    call reserve("flux", fluxes, tree%n_faces, 1_i64, status)
  end if
  call find_sources(tree, tags, ampere_turns, 1_i64, address(circulation), fluxes, status, kinds, vectors, massive, &
                    closed, directions, terminal_faces, terminal_groups, threads, progress)
  if (present(flux) .and. status%code == HSS_OK) flux = fluxes(:, 1)
end subroutine

! A column for each coil.
recursive subroutine source_of_each_coil(tree, tags, ampere_turns, circulation, status, flux, kinds, vectors, massive, &
                                         closed, directions, terminal_faces, terminal_groups, threads, progress)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)
  real(f64), intent(out), contiguous, target :: circulation(:, :)
  type(hss_status), intent(out) :: status
  real(f64), intent(out), optional :: flux(:, :)
  integer(i32), allocatable, intent(out), optional :: kinds(:)
  real(f64), allocatable, intent(out), optional :: vectors(:, :)
  logical, intent(in), optional :: massive(:), closed(:)
  real(f64), intent(in), optional, target :: directions(:, :)
  integer(i32), intent(in), optional, target :: terminal_faces(:), terminal_groups(:)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  real(f64), allocatable :: fluxes(:, :)
  integer(i64) :: n

  n = size(tags, kind=i64)
  call check_handle("tree", tree%handle, status)
  call check_size("size(circulation, 1)", size(circulation, 1, i64), "#, the number of edges", tree%n_edges, status)
  call check_size("size(circulation, 2)", size(circulation, 2, i64), "#, the number of coils", n, status)
  if (present(flux)) then
    call check_size("size(flux, 1)", size(flux, 1, i64), "#, the number of faces", tree%n_faces, status)
    call check_size("size(flux, 2)", size(flux, 2, i64), "#, the number of coils", n, status)
    call reserve("flux", fluxes, tree%n_faces, n, status)
  end if
  call find_sources(tree, tags, ampere_turns, n, address(circulation), fluxes, status, kinds, vectors, massive, &
                    closed, directions, terminal_faces, terminal_groups, threads, progress)
  if (present(flux) .and. status%code == HSS_OK) flux = fluxes
end subroutine

! `fluxes` is allocated if they are wanted.
recursive subroutine find_sources(tree, tags, ampere_turns, n_fields, circulation, fluxes, status, kinds, vectors, &
                                  massive, closed, directions, terminal_faces, terminal_groups, threads, progress)
  type(hss_tree), intent(in) :: tree
  integer(i32), intent(in), contiguous, target :: tags(:)
  real(f64), intent(in), contiguous, target :: ampere_turns(:)
  integer(i64), intent(in) :: n_fields
  type(c_ptr), intent(in) :: circulation
  real(f64), allocatable, intent(inout), target :: fluxes(:, :)
  type(hss_status), intent(inout) :: status
  integer(i32), allocatable, intent(out), optional :: kinds(:)
  real(f64), allocatable, intent(out), optional :: vectors(:, :)
  logical, intent(in), optional :: massive(:), closed(:)
  real(f64), intent(in), optional, target :: directions(:, :)
  integer(i32), intent(in), optional, target :: terminal_faces(:), terminal_groups(:)
  integer(i32), intent(in), optional :: threads
  class(hss_progress), intent(inout), optional, target :: progress
  type(c_coil_options) :: options
  type(call_data), target :: held
  real(f64), allocatable, target :: found_vectors(:, :)
  integer(i32), allocatable, target :: found_kinds(:)
  type(c_ptr) :: flux
  integer(i64) :: n

  n = size(tags, kind=i64)
  call check_size("size(ampere_turns)", size(ampere_turns, kind=i64), "#, the number of coils", n, status)
  options%struct_size = int(c_sizeof(options), i32)
  options%threads = or_zero(threads)
  if (present(massive)) call lend_flags("size(massive)", massive, n, options%massive, held, status)
  if (present(closed)) call lend_flags("size(closed)", closed, n, options%closed, held, status)
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "#, the number of coils", n, status)
    call lend(directions, options%directions, held, status)
  end if
  options%n_terminal_faces = length_of(terminal_faces)
  if (present(terminal_faces)) call lend(terminal_faces, options%terminal_faces, held, status)
  options%n_terminal_groups = length_of(terminal_groups)
  if (present(terminal_groups)) call lend(terminal_groups, options%terminal_groups, held, status)
  call connect(progress, held, options%progress, options%progress_data)
  call reserve("vectors", found_vectors, 3_i64, n, status)
  call reserve("kinds", found_kinds, n, status)
  call agree(tree%ranks, status)
  if (status%code /= HSS_OK) return
  flux = c_null_ptr
  if (allocated(fluxes)) flux = address(fluxes)
  call record(c_source_from_coils(tree%handle, n, address(tags), address(ampere_turns), options, n_fields, &
                                  circulation, flux, address(found_kinds), address(found_vectors)), status)
  if (present(vectors) .and. status%code == HSS_OK) call move_alloc(found_vectors, vectors)
  if (present(kinds) .and. status%code == HSS_OK) call move_alloc(found_kinds, kinds)
end subroutine

! Shows a flag for each coil to C.
recursive subroutine lend_flags(name, flags, n, start, held, status)
  character(*), intent(in) :: name
  logical, intent(in) :: flags(:)
  integer(i64), intent(in) :: n
  type(c_ptr), intent(inout) :: start
  type(call_data), intent(inout), target :: held
  type(hss_status), intent(inout) :: status
  call check_size(name, size(flags, kind=i64), "#, the number of coils", n, status)
  held%used = held%used + 1
  call reserve(name, held%copies(held%used)%integers, n, status)
  if (status%code /= HSS_OK) return
  held%copies(held%used)%integers(:) = merge(1_i32, 0_i32, flags)
  start = address(held%copies(held%used)%integers)
end subroutine

! `values` and `curls` get a column for each cell.
recursive subroutine hss_cell_fields(mesh, circulation, status, values, curls)
  type(hss_mesh), intent(in) :: mesh
  real(f64), intent(in), contiguous, target :: circulation(:)
  type(hss_status), intent(out) :: status
  real(f64), allocatable, intent(out), optional, target :: values(:, :), curls(:, :)
  type(c_ptr) :: starts(2)
  integer(i64) :: n_edges, n_cells

  call count_of(mesh, 1, n_edges, status)
  call count_of(mesh, 3, n_cells, status)
  call check_size("size(circulation)", size(circulation, kind=i64), "#, the number of edges", n_edges, status)
  if (present(values)) call reserve("values", values, 3_i64, n_cells, status)
  if (present(curls)) call reserve("curls", curls, 3_i64, n_cells, status)
  if (status%code /= HSS_OK) return
  starts = c_null_ptr
  if (present(values)) starts(1) = address(values)
  if (present(curls)) starts(2) = address(curls)
  call record(c_cell_fields(mesh%handle, 1_i64, address(circulation), starts(1), starts(2)), status)
end subroutine
