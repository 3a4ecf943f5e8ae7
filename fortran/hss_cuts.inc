! One part of a basis in one call, and the forms of any cut.

recursive subroutine hss_cuts(tree, surfaces, status, shrink, by_area, weights, loops, conductors, unpaired, threads, &
                              progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(basis_request), target :: request
  type(c_ptr) :: made
  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  call agree(tree%ranks, status)
  if (status%code == HSS_OK) call record(c_cuts(tree%handle, request%options, made), status)
  call take_chains_together(tree%ranks, made, surfaces, status)
end subroutine

! The loop of cut i encircles conductors(labels(i)), or no conductor if labels(i) is 0.
recursive subroutine hss_conductor_cuts(tree, labels, surfaces, status, shrink, by_area, weights, loops, conductors, &
                                        unpaired, threads, progress)
  type(hss_tree), intent(in) :: tree
  integer(i32), allocatable, intent(out), target :: labels(:)
  type(hss_chains), intent(out) :: surfaces
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(basis_request), target :: request
  integer(i64) :: betti(0:2)
  type(c_ptr) :: made
  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  call betti_of(tree, betti, status)
  call reserve("labels", labels, betti(1), status)
  call agree(tree%ranks, status)
  if (status%code == HSS_OK) call record(c_conductor_cuts(tree%handle, request%options, address(labels), made), status)
  call take_chains_together(tree%ranks, made, surfaces, status)
end subroutine

recursive subroutine hss_cut_boundaries(tree, cycles, status, shrink, by_area, weights, loops, conductors, unpaired, &
                                        threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(basis_request), target :: request
  type(c_ptr) :: made
  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  if (status%code == HSS_OK) call record(c_cut_boundaries(tree%handle, request%options, made), status)
  call take_chains(made, cycles, status)
end subroutine

recursive subroutine hss_cohomology(tree, cochains, status, shrink, by_area, weights, loops, conductors, unpaired, &
                                    threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: cochains
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(basis_request), target :: request
  type(c_ptr) :: made
  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  call agree(tree%ranks, status)
  if (status%code == HSS_OK) call record(c_cohomology(tree%handle, request%options, made), status)
  call take_chains_together(tree%ranks, made, cochains, status)
end subroutine

recursive subroutine hss_loops(tree, cycles, status, shrink, by_area, weights, loops, conductors, unpaired, threads, &
                               progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(out) :: cycles
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(basis_request), target :: request
  type(c_ptr) :: made
  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  if (status%code == HSS_OK) call record(c_loops(tree%handle, request%options, made), status)
  call take_chains(made, cycles, status)
end subroutine

recursive subroutine hss_classes(tree, cycles, classes, status, shrink, by_area, weights, loops, conductors, unpaired, &
                                 threads, progress)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cycles
  type(hss_chains), intent(out) :: classes
  type(hss_status), intent(out) :: status
  include "hss_basis_options.inc"
  type(basis_request), target :: request
  type(c_batch) :: batch
  type(c_ptr) :: made
  call prepare_basis(tree, request, status, shrink, by_area, weights, loops, conductors, unpaired, threads, progress)
  call lend_chains("cycles", cycles, batch, status)
  if (status%code == HSS_OK) call record(c_classes(tree%handle, batch, request%options, made), status)
  call take_chains(made, classes, status)
end subroutine

recursive subroutine hss_thicken(tree, cuts, cochains, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cuts
  type(hss_chains), intent(out) :: cochains
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  type(c_ptr) :: made
  call check_handle("tree", tree%handle, status)
  call lend_chains("cuts", cuts, batch, status)
  if (status%code == HSS_OK) call record(c_thicken(tree%handle, batch, made), status)
  call take_chains(made, cochains, status)
end subroutine

! Corner k of cell c has the index k + width * (c - 1), its place in an array of the shape (width, n_cells).
recursive subroutine hss_jumps(tree, cuts, width, jumps, status)
  type(hss_tree), intent(in) :: tree
  type(hss_chains), intent(in), target :: cuts
  integer(i32), intent(in) :: width
  type(hss_chains), intent(out) :: jumps
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  type(c_ptr) :: made
  call check_handle("tree", tree%handle, status)
  call lend_chains("cuts", cuts, batch, status)
  if (status%code == HSS_OK) call record(c_jumps(tree%handle, batch, width, made), status)
  call take_chains(made, jumps, status)
end subroutine
