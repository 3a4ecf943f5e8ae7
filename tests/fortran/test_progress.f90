module listeners
  use support
  implicit none

  type, extends(hss_progress) :: listener
    ! The report, counted from 1, at which to cancel.
    integer :: patience = 0
    integer :: reports = 0
    logical :: stages(32) = .false.
  contains
    procedure :: report
  end type

contains

  subroutine report(self, stage, share, cancel)
    class(listener), intent(inout) :: self
    integer, intent(in) :: stage
    real(dp), intent(in) :: share
    logical, intent(inout) :: cancel
    type(hss_mesh) :: mesh
    type(hss_status) :: inner
    call expect(share >= 0 .and. share <= 1 .and. .not. cancel, "a report's arguments")
    self%stages(stage) = .true.
    self%reports = self%reports + 1
    cancel = self%reports == self%patience
    call hss_mesh_create(4, [1, 2, 3, 4], mesh, inner)
    call expect(inner == HSS_OK, "a callback may call hss")
    call hss_mesh_destroy(mesh)
  end subroutine

end module

! Every long call reports its stage and can be cancelled, and threads may share a tree.
program test_progress
  use listeners
  implicit none

  call long_calls()
  call shared_tree()

contains

  subroutine long_calls()
    integer, parameter :: stages(13) = [HSS_STAGE_MESH, HSS_STAGE_MESH, HSS_STAGE_MESH, HSS_STAGE_TREE, &
                                        HSS_STAGE_SURFACES, HSS_STAGE_SHRINK, HSS_STAGE_BASIS, HSS_STAGE_BASIS, &
                                        HSS_STAGE_BASIS, HSS_STAGE_POTENTIAL, HSS_STAGE_POTENTIAL, HSS_STAGE_REPAIR, &
                                        HSS_STAGE_REPAIR]
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(listener) :: ear
    integer :: which
    model = plate(0, 0)
    call build(model, mesh, tree)
    do which = 1, size(stages)
      ear = listener()
      call long_call(which, model, mesh, tree, ear)
      call ok()
      call expect(ear%stages(stages(which)), "a call reports its stage")
      ear = listener(patience=1)
      call long_call(which, model, mesh, tree, ear)
      call refused(HSS_ERROR_CANCELLED, "cancel")
      call expect(ear%reports == 1, "no report follows a cancellation")
    end do
    call free(mesh, tree)
  end subroutine

  subroutine long_call(which, model, mesh, tree, ear)
    integer, intent(in) :: which
    type(voxels), intent(in) :: model
    type(hss_mesh), intent(in) :: mesh
    type(hss_tree), intent(in) :: tree
    type(listener), intent(inout) :: ear
    type(hss_mesh) :: new_mesh
    type(hss_tree) :: new_tree
    type(hss_chains) :: cycles, chains
    real(dp), allocatable :: flux(:, :), a(:, :)
    allocate (flux(number_of(mesh, 2), 1), a(number_of(mesh, 1), 1), source=0.0_dp)
    cycles = squares(model, mesh, [0, 0, 0, 2])
    select case (which)
    case (1)
      call hss_mesh_create(4, [1, 2, 3, 4], new_mesh, status, progress=ear)
    case (2)
      call hss_mesh_create(4, reshape([1, 2, 3, 4], [4, 1]), new_mesh, status, progress=ear)
    case (3)
      call hss_mesh_read("tests/data/msh/41-binary.msh", new_mesh, status, progress=ear)
    case (4)
      call hss_tree_build(mesh, new_tree, status, progress=ear)
    case (5)
      call hss_solve_batch(tree, cycles, chains, status, progress=ear)
    case (6)
      call hss_cuts(tree, chains, status, progress=ear)
    case (7)
      call hss_cohomology(tree, chains, status, progress=ear)
    case (8)
      call hss_loops(tree, chains, status, progress=ear)
    case (9)
      call hss_cut_boundaries(tree, chains, status, progress=ear)
    case (10)
      call hss_vector_potential(tree, flux, a, status, progress=ear)
    case (11)
      call hss_vector_potential(tree, flux(:, 1), a(:, 1), status, progress=ear)
    case (12)
      call hss_repair_flux(tree, flux, status, progress=ear)
    case (13)
      call hss_repair_flux(tree, flux(:, 1), status, progress=ear)
    end select
    call free(new_mesh, new_tree)
  end subroutine

  subroutine shared_tree()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: cycles, surfaces
    integer :: i
    model = box(3, 3, 3)
    call build(model, mesh, tree)
    cycles = squares(model, mesh, [0, 0, 1, 3])
    call hss_solve_batch(tree, cycles, surfaces, status)
    !$omp parallel do num_threads(4)
    do i = 1000, 1400
      call use_tree(tree, cycles, surfaces, i)
    end do
    call free(mesh, tree)
  end subroutine

  subroutine use_tree(tree, cycles, wanted, bad_edge)
    type(hss_tree), intent(in) :: tree
    type(hss_chains), intent(in) :: cycles, wanted
    integer, intent(in) :: bad_edge
    type(hss_status) :: own
    type(hss_chains) :: surfaces
    character(4) :: digits
    write (digits, "(i4)") bad_edge
    call hss_solve_batch(tree, hss_chains([1_int64, 2_int64], [bad_edge], [1]), surfaces, own)
    call expect(index(own%message, digits) > 0, "each thread gets its own message")
    call hss_solve_batch(tree, cycles, surfaces, own)
    call expect(same(surfaces%indices, wanted%indices), "each thread gets the same surface")
  end subroutine

end program
