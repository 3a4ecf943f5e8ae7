! Linking numbers of two squares that are linked once, by the right-hand rule.
program test_linking
  use support
  implicit none
  ! The first runs anticlockwise round the z axis, and the second goes up through it.
  integer, parameter :: corners(3, 8) = reshape([0, 0, 1, 2, 0, 1, 2, 2, 1, 0, 2, 1, &
                                                 1, 1, 0, 1, 1, 2, 3, 1, 2, 3, 1, 0], [3, 8])
  real(dp), parameter :: xyz(3, 8) = corners
  integer, parameter :: segments(2, 8) = reshape([1, 2, 2, 3, 3, 4, 4, 1, 5, 6, 6, 7, 7, 8, 8, 5], [2, 8])
  integer(int64), parameter :: offsets(3) = [1, 5, 9]

  call polygons()
  call in_a_mesh()
  call bad_curves()

contains

  subroutine polygons()
    integer(int64), allocatable :: matrix(:, :)
    integer(int64) :: number
    call hss_linking_number(xyz(:, :4), xyz(:, 5:), number, status)
    call ok()
    call expect(number == 1, "linked once")
    call hss_linking_number(xyz(:, 4:1:-1), xyz(:, 5:), number, status)
    call expect(number == -1, "reversed")
    call hss_linking_matrix(xyz, offsets, matrix, status)
    call expect(same(int([matrix]), [0, 1, 1, 0]), "a matrix of polygons")
    call hss_linking_matrix(xyz, offsets, matrix, status, segments=segments, coefficients=[2, 2, 2, 2, -3, -3, -3, -3])
    call expect(same(int([matrix]), [0, -6, -6, 0]), "a matrix of weighted segments")
  end subroutine

  subroutine in_a_mesh()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_chains) :: cycles
    integer(int64), allocatable :: matrix(:, :)
    model = box(3, 2, 2)
    call build(model, mesh)
    call hss_mesh_cycles(mesh, [1_int64, 9_int64, 17_int64], &
                         [at(model, [0, 1, 2, 2, 2, 1, 0, 0], [0, 0, 0, 1, 2, 2, 2, 1], 1), &
                          at(model, [1, 1, 1, 2, 3, 3, 3, 2], 1, [0, 1, 2, 2, 2, 1, 0, 0])], cycles, status)
    call hss_mesh_linking_matrix(mesh, cycles, matrix, status)
    call ok()
    call expect(same(int([matrix]), [0, 1, 1, 0]), "a matrix of cycles")
    call hss_mesh_destroy(mesh)
  end subroutine

  subroutine bad_curves()
    integer(int64), allocatable :: matrix(:, :)
    integer(int64) :: number
    call hss_linking_number(xyz(:, :4), xyz(:, 4:), number, status)
    call refused(HSS_ERROR_ARGUMENT, "touch")
    call hss_linking_number(xyz(:2, :4), xyz(:, 5:), number, status)
    call refused(HSS_ERROR_ARGUMENT, "size(first, 1) is 2, but must be 3")
    call hss_linking_number(xyz(:, :4), xyz(:2, 5:), number, status)
    call refused(HSS_ERROR_ARGUMENT, "size(second, 1) is 2, but must be 3")
    call hss_linking_matrix(xyz(:2, :), offsets, matrix, status)
    call refused(HSS_ERROR_ARGUMENT, "size(xyz, 1) is 2, but must be 3")
    call hss_linking_matrix(xyz(:, :7), offsets, matrix, status)
    call refused(HSS_ERROR_ARGUMENT, "xyz has 7 entries")
    call hss_linking_matrix(xyz, offsets, matrix, status, segments=segments(:1, :))
    call refused(HSS_ERROR_ARGUMENT, "size(segments, 1) is 1, but must be 2")
    call hss_linking_matrix(xyz, offsets, matrix, status, segments=segments(:, :7))
    call refused(HSS_ERROR_ARGUMENT, "segments has 7 entries")
    call hss_linking_matrix(xyz, offsets, matrix, status, segments=segments, coefficients=[1])
    call refused(HSS_ERROR_ARGUMENT, "size(coefficients) is 1, but must be 8")
    call hss_linking_matrix(xyz, offsets, matrix, status, coefficients=[1])
    call refused(HSS_ERROR_ARGUMENT, "size(coefficients) is 1, but must be 0")
  end subroutine

end program
