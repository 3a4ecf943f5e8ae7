! The Fortran module on three ranks: both kinds of communicator, ghosts, and checks that fail on one rank.
program module_test
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use mpi_f08
  use hss
  use hss_mpi
  implicit none
  ! A ring of three prisms, one for each rank, which also sees the next.
  integer, parameter :: cells(6, 2) = reshape([1, 2, 3, 4, 5, 6, 4, 5, 6, 7, 8, 9], [6, 2]), prism = HSS_CELL_PRISM
  logical, parameter :: ghosts(2) = [.false., .true.]
  type(hss_status) :: status
  type(hss_mesh) :: mesh
  type(hss_tree) :: tree
  type(hss_basis) :: basis
  type(hss_chains) :: chains, cycles
  integer(int64) :: global(9)
  real(real64) :: flux(9), field(15)
  integer :: rank, i, form, betti(0:2)

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  global = [(mod(3 * rank + i, 9) * 2_int64**40, i=0, 8)]
  flux = 0
  cycles%offsets = [1]
  allocate (cycles%indices(0), cycles%coefficients(0))

  call hss_mpi_mesh_create(MPI_COMM_WORLD, global, cells, mesh, status, ghosts(:2 - rank / 2), cell_type=prism)
  call expect(HSS_ERROR_ARGUMENT, "rank 2: size(ghosts) is 1")
  call hss_mpi_mesh_create(MPI_COMM_WORLD, global, cells, mesh, status, cell_type=prism)
  call expect(HSS_ERROR_MESH, "mark it as a ghost")
  call hss_mpi_mesh_create(MPI_COMM_NULL, global, cells, mesh, status, cell_type=prism)
  call expect(HSS_ERROR_ARGUMENT, "MPI_COMM_NULL")

  do form = 1, 4
    select case (form)
    case (1)
      call hss_mpi_mesh_create(MPI_COMM_WORLD, global, cells, mesh, status, ghosts, cell_type=prism)
    case (2)
      call hss_mpi_mesh_create(MPI_COMM_WORLD%MPI_VAL, global, cells, mesh, status, ghosts, cell_type=prism)
    case (3)
      call hss_mpi_mesh_create(MPI_COMM_WORLD, global, [cells], mesh, status, ghosts, cell_types=[prism, prism])
    case (4)
      call hss_mpi_mesh_create(MPI_COMM_WORLD%MPI_VAL, global, [cells], mesh, status, ghosts, cell_type=prism, &
                               cell_offsets=[1_int64, 7_int64, 13_int64])
    end select
    call expect(HSS_OK, "")
    call hss_tree_build(mesh, tree, status)
    call hss_tree_betti(tree, betti, status)
    if (any(betti /= [1, 1, 0])) error stop "the Betti numbers"

    call hss_vector_potential(tree, flux(:9 - mod(rank, 2)), field, status)
    call expect(HSS_ERROR_ARGUMENT, "rank 1: size(flux) is 8")
    call hss_vector_potential(tree, flux, field, status)
    call expect(HSS_OK, "")
    call hss_cuts(tree, chains, status, weights=flux(:9 - rank / 2))
    call expect(HSS_ERROR_ARGUMENT, "rank 2: size(weights)")
    call hss_solve_batch(tree, cycles, chains, status, weights=flux(:9 - rank / 2))
    call expect(HSS_ERROR_ARGUMENT, "rank 2: size(weights)")
    call hss_source_from_coils(tree, [1], flux(:1 + rank / 2), field, status)
    call expect(HSS_ERROR_ARGUMENT, "rank 2: size(ampere_turns)")
    call hss_basis_create(tree, basis, status)
    call hss_basis_cuts(basis, chains, status)
    call expect(HSS_OK, "")
    ! Each rank has all three triangles.
    if (size(chains%indices) /= 1) error stop "the cut is not one triangle"
    call hss_basis_loops(basis, chains, status)
    call expect(HSS_ERROR_UNSUPPORTED, "hss_basis_loops")
    call hss_basis_destroy(basis)
    call hss_tree_destroy(tree)
    call hss_mesh_destroy(mesh)
  end do
  if (rank == 0) print "(a)", "the Fortran module works with both kinds of communicator"
  call MPI_Finalize()

contains

  subroutine expect(code, words)
    integer, intent(in) :: code
    character(*), intent(in) :: words
    if (status == code .and. index(status%message, words) > 0) return
    print *, "expected: ", words, "; got: ", status%code, status%message
    error stop 1
  end subroutine

end program
