! The basis: cuts, thick cuts and loops that belong together.

recursive subroutine prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, &
                                   threads, progress)
  type(hss_tree), intent(in) :: tree
  type(basis_request), intent(out), target :: request
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(c_basis_options) :: options

  call check_handle("tree", tree%handle, status)
  call check_weights(tree%n_cut_weights, status, weights)
  options%struct_size = int(c_sizeof(options), i32)
  options%shrink = or_zero(shrink)
  options%threads = or_zero(threads)
  options%by_area = flag(by_area)
  options%unpaired = flag(unpaired)
  if (present(weights)) call lend(weights, options%weights, request%held, status)
  options%n_conductors = length_of(conductors)
  if (present(conductors)) call lend(conductors, options%conductors, request%held, status)
  if (present(loops)) then
    call lend_chains("loops", loops, request%loops, status)
    options%loops = c_loc(request%loops)
  end if
  call connect(progress, request%held, options%progress, options%progress_data)
  request%options = options
end subroutine

! `directions` has the shape (3, size(conductors)).
recursive subroutine hss_basis_create(tree, basis, status, shrink, by_area, weights, loops, conductors, unpaired, &
                                      threads, progress, directions, largest_coefficient, parts)
  type(hss_tree), intent(in) :: tree
  type(hss_basis), intent(out) :: basis
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  real(f64), intent(in), optional, target :: directions(:, :)
  integer(i32), intent(in), optional :: largest_coefficient, parts
  type(basis_request), target :: request
  type(c_basis_options) :: options
  integer(i64) :: betti(0:2)

  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  options = request%options
  options%largest_coefficient = or_zero(largest_coefficient)
  options%parts = or_zero(parts)
  if (present(directions)) then
    call check_size("size(directions, 1)", size(directions, 1, i64), "#", 3_i64, status)
    call check_size("size(directions, 2)", size(directions, 2, i64), "the number of conductors, #", &
                    options%n_conductors, status)
    call lend(directions, options%directions, request%held, status)
  end if
  call agree(tree%ranks, status)
  if (status%code == HSS_OK) call record(c_basis_create(tree%handle, options, basis%handle), status)
  call betti_of(tree, betti, status)
  if (status%code /= HSS_OK) call hss_basis_destroy(basis)
  if (status%code /= HSS_OK) return
  basis%ranks = tree%ranks
  basis%n_edges = tree%n_edges
  basis%n_faces = tree%n_faces
  basis%n_loops = betti(1)
  basis%n_conductors = options%n_conductors
end subroutine

recursive subroutine hss_basis_destroy(basis)
  type(hss_basis), intent(inout) :: basis
  call c_basis_destroy(basis%handle)
  basis = hss_basis()
end subroutine

recursive subroutine hss_basis_cuts(basis, surfaces, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_cuts(basis%handle, made), status)
  call take_chains_together(basis%ranks, made, surfaces, status)
end subroutine

recursive subroutine hss_basis_thick_cuts(basis, cochains, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: cochains
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_thick_cuts(basis%handle, made), status)
  call take_chains_together(basis%ranks, made, cochains, status)
end subroutine

recursive subroutine hss_basis_loops(basis, cycles, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_loops(basis%handle, made), status)
  call take_chains(made, cycles, status)
end subroutine

recursive subroutine hss_basis_rims(basis, cycles, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_rims(basis%handle, made), status)
  call take_chains(made, cycles, status)
end subroutine

recursive subroutine hss_basis_cut_paths(basis, paths, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: paths
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_cut_paths(basis%handle, made), status)
  call take_chains(made, paths, status)
end subroutine

recursive subroutine hss_basis_tubes(basis, fluxes, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: fluxes
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_tubes(basis%handle, made), status)
  call take_chains(made, fluxes, status)
end subroutine

recursive subroutine hss_basis_closed_surfaces(basis, surfaces, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_closed_surfaces(basis%handle, made), status)
  call take_chains(made, surfaces, status)
end subroutine

! Corner k of cell c has the index k + width * (c - 1), its place in an array of the shape (width, n_cells).
recursive subroutine hss_basis_jumps(basis, width, jumps, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), intent(in) :: width
  type(hss_chains), intent(out) :: jumps
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  if (status%code == HSS_OK) call record(c_basis_jumps(basis%handle, width, made), status)
  call take_chains_together(basis%ranks, made, jumps, status)
end subroutine

recursive subroutine hss_basis_classes(basis, cycles, classes, status)
  type(hss_basis), intent(in) :: basis
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: classes
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  call lend_chains("cycles", cycles, batch, status)
  if (status%code == HSS_OK) call record(c_basis_classes(basis%handle, batch, made), status)
  call take_chains(made, classes, status)
end subroutine

! Loop i encircles conductors(labels(i)), or no conductor if labels(i) is 0.
recursive subroutine hss_basis_labels(basis, labels, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), allocatable, intent(out), target :: labels(:)
  type(hss_status), intent(out) :: status
  call check_handle("basis", basis%handle, status)
  call reserve("labels", labels, basis%n_loops, status)
  if (status%code == HSS_OK) call record(c_basis_labels(basis%handle, address(labels)), status)
end subroutine

! `vectors` gets the shape (3, size(conductors)).
recursive subroutine hss_basis_directions(basis, kinds, vectors, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), allocatable, intent(out), target :: kinds(:)
  real(f64), allocatable, intent(out), target :: vectors(:, :)
  type(hss_status), intent(out) :: status
  call check_handle("basis", basis%handle, status)
  call reserve("kinds", kinds, basis%n_conductors, status)
  call reserve("vectors", vectors, 3_i64, basis%n_conductors, status)
  if (status%code == HSS_OK) call record(c_basis_directions(basis%handle, address(kinds), address(vectors)), status)
end subroutine

recursive subroutine hss_basis_bottlenecks(basis, part, least, proofs, status)
  type(hss_basis), intent(in) :: basis
  integer(i32), intent(in) :: part
  integer(i32), allocatable, intent(out), target :: least(:)
  type(hss_chains), intent(out) :: proofs
  type(hss_status), intent(out) :: status
  type(c_ptr) :: made
  call check_handle("basis", basis%handle, status)
  ! Unpaired cuts need not be b1, so a first call counts them.
  if (status%code == HSS_OK) call record(c_basis_bottlenecks(basis%handle, part, c_null_ptr, made), status)
  call take_chains(made, proofs, status)
  call reserve("least", least, int(hss_chains_size(proofs), i64), status)
  if (status%code == HSS_OK) call record(c_basis_bottlenecks(basis%handle, part, address(least), made), status)
  call take_chains(made, proofs, status)
end subroutine
