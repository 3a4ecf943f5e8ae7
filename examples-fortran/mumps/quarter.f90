! Quarter models give the inductance of the whole.
!
! For a scalar potential, Gamma is where H is normal to the boundary and phi is zero. Both planes through a straight
! wire are of that kind, and so is the middle plane of a flat coil. A plane across the coil's winding is not: H runs
! along it, and the current enters and leaves there.
program quarter
  use hss
  use grids, only: grid, box_grid, wire_grid, walk, dp
  use nodal_solver
  implicit none
  integer, parameter :: air = 1, copper = 2
  ! A square coil round the z axis, in steps of the lattice.
  integer, parameter :: hole = 3, rim = 5, half_height = 1, wall = 9
  ! The corners of a path round its winding. The first four lead over it, from the middle plane back to that plane.
  integer, parameter :: near = hole - 1, far = rim + 1, top = half_height + 1
  integer, parameter :: corners(3, 7) = reshape([near, 0, 0, near, 0, top, far, 0, top, far, 0, 0, &
                                                 far, 0, -top, near, 0, -top, near, 0, 0], [3, 7])
  type(hss_status) :: status
  type(grid) :: whole, part
  logical, allocatable :: nowhere(:), planes(:)
  integer, allocatable :: round(:), across(:)

  print "(a32, 2a14, a12)", "", "whole, nH", "quarter, nH", "difference"

  ! The path from plane to plane takes a quarter of the current. The quarter holds a quarter of the energy.
  whole = wire_grid(0.01_dp, 0.04_dp, 0.05_dp, 8, quadrants=4)
  part = wire_grid(0.01_dp, 0.04_dp, 0.05_dp, 8, quadrants=1)
  nowhere = spread(.false., 1, size(whole%xyz, 2))
  planes = part%lattice(2, :) == 0 .or. part%lattice(2, :) == 8
  round = walk(whole, reshape([0, 0, 0, 0, 31, 0], [3, 2]))
  round = [round, round(1)]
  across = walk(part, reshape([0, 0, 0, 0, 8, 0], [3, 2]))
  call compare("wire, by jumps", by_jumps(whole, spread(air, 1, size(whole%cells, 2)), nowhere, round, 1.0_dp), &
               4 * by_jumps(part, spread(air, 1, size(part%cells, 2)), planes, across, 0.25_dp), within=1e-3_dp)

  ! The path over the winding, from the middle plane back to it, takes half of the current. This mesh has the
  ! symmetry of the coil, so nothing but rounding may differ.
  whole = coil_grid([-wall, -wall, -wall])
  part = coil_grid([0, -wall, 0])
  nowhere = spread(.false., 1, size(whole%xyz, 2))
  planes = part%lattice(3, :) == 0
  round = walk(whole, corners)
  across = walk(part, corners(:, :4))
  call compare("coil, by jumps in the air", by_jumps(whole, materials(whole), nowhere, round, 1.0_dp), &
               4 * by_jumps(part, materials(part), planes, across, 0.5_dp), within=1e-9_dp)
  call compare("coil, by a source field", by_source_field(whole, nowhere, round, 1.0_dp), &
               4 * by_source_field(part, planes, across, 0.5_dp), within=1e-9_dp)

contains

  ! Twice the energy in the air, for a current that flows on the conductor's surface and threads the path.
  real(dp) function by_jumps(model, tags, on_gamma, path, current)
    type(grid), intent(in) :: model
    integer, intent(in) :: tags(:), path(:)
    logical, intent(in) :: on_gamma(:)
    real(dp), intent(in) :: current
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: loop, cut, jumps
    real(dp) :: jump(4 * size(tags))

    call hss_mesh_create(size(on_gamma), model%cells, mesh, status, xyz=model%xyz, cell_tags=tags)
    call check()
    call hss_tree_build(mesh, tree, status, regions=[air], gamma_faces=faces_on(on_gamma, mesh, tags == air))
    call check()
    call hss_mesh_paths(mesh, int([1, size(path) + 1], kind(loop%offsets)), path, loop, status)
    call check()
    call hss_cuts(tree, cut, status, loops=loop)
    call check()
    call hss_jumps(tree, cut, 4, jumps, status)
    call check()
    call hss_tree_destroy(tree)
    call hss_mesh_destroy(mesh)
    if (hss_chains_size(cut) /= 1) error stop "there should be one cut"

    jump = 0
    jump(jumps%indices) = current * jumps%coefficients
    by_jumps = solved(model, source_of_jumps(model, reshape(jump, [4, size(tags)])), tags == air, on_gamma, path, current)
  end function

  ! Twice the energy everywhere, for 1 A spread evenly over the winding. The source T has curl T = J, and vanishes
  ! along Gamma.
  real(dp) function by_source_field(model, on_gamma, path, current)
    type(grid), intent(in) :: model
    logical, intent(in) :: on_gamma(:)
    integer, intent(in) :: path(:)
    real(dp), intent(in) :: current
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    integer, allocatable :: faces(:, :), edges(:, :), signs(:, :)
    real(dp), allocatable :: t(:), in_cells(:, :)
    logical :: everywhere(size(model%cells, 2))
    integer :: f, c

    everywhere = .true.
    call hss_mesh_create(size(on_gamma), model%cells, mesh, status, xyz=model%xyz)
    call check()
    call hss_tree_build(mesh, tree, status, gamma_faces=faces_on(on_gamma, mesh, everywhere))
    call check()
    call hss_mesh_faces(mesh, faces, status)
    call check()
    call hss_mesh_cell_edges(mesh, edges, signs, status)
    call check()
    allocate (t(maxval(edges)))
    call hss_vector_potential(tree, [(current_through(model%lattice(:, faces(:, f))), f=1, size(faces, 2))], t, status)
    call check()
    call hss_tree_destroy(tree)
    call hss_mesh_destroy(mesh)

    in_cells = signs * reshape([(t(edges(:, c)), c=1, size(edges, 2))], shape(edges))
    by_source_field = solved(model, source_of_edges(model, in_cells), everywhere, on_gamma, path, current)
  end function

  ! Twice the energy of the field. The quarter and the whole would agree on a reversed or doubled current too, so the
  ! field must also give the current along the path.
  real(dp) function solved(model, source, active, on_gamma, path, current)
    type(grid), intent(in) :: model
    real(dp), intent(in) :: source(:, :), current
    logical, intent(in) :: active(:), on_gamma(:)
    integer, intent(in) :: path(:)
    real(dp), allocatable :: field(:, :)
    allocate (field, source=magnetic_field(model, source, active, fixed=on_gamma))
    if (.not. abs(circulation(model, field, path) - current) < 1e-9_dp) error stop "Ampere's law fails"
    solved = inductance(model, field)
  end function

  ! The faces of the chosen cells whose three vertices are marked.
  function faces_on(marked, mesh, chosen) result(found)
    logical, intent(in) :: marked(:), chosen(:)
    type(hss_mesh), intent(in) :: mesh
    integer, allocatable :: found(:), faces(:, :), of_cells(:, :), signs(:, :)
    call hss_mesh_faces(mesh, faces, status)
    call check()
    call hss_mesh_cell_faces(mesh, of_cells, signs, status)
    call check()
    found = pack(of_cells, spread(chosen, 1, 4))
    found = pack(found, marked(faces(1, found)) .and. marked(faces(2, found)) .and. marked(faces(3, found)))
  end function

  ! Steps of 1 cm near the coil, which grow towards the walls.
  type(grid) function coil_grid(low) result(model)
    integer, intent(in) :: low(3)
    model = box_grid(low, [wall, wall, wall], closed=.false.)
    model%xyz = 0.01_dp * sign(abs(model%lattice) + max(abs(model%lattice) - rim - 1, 0)**2, model%lattice)
  end function

  function materials(model) result(tags)
    type(grid), intent(in) :: model
    integer :: tags(size(model%cells, 2)), c
    real(dp) :: centre(3)
    do c = 1, size(tags)
      centre = abs(sum(model%lattice(:, model%cells(:, c)), 2)) / 4.0_dp
      tags(c) = air
      if (maxval(centre(1:2)) > hole .and. maxval(centre(1:2)) < rim .and. centre(3) < half_height) tags(c) = copper
    end do
  end function

  ! The share of the winding's section that a triangle covers, seen along the winding.
  pure real(dp) function current_through(corners)
    integer, intent(in) :: corners(3, 3)
    integer :: r(3), z(3)
    r = min(max(maxval(abs(corners(1:2, :)), 1), hole), rim)
    z = min(max(corners(3, :), -half_height), half_height)
    current_through = ((r(3) - r(1)) * (z(2) - z(1)) - (r(2) - r(1)) * (z(3) - z(1))) &
                      / (4.0_dp * (rim - hole) * half_height)
  end function

  subroutine compare(name, of_whole, of_quarter, within)
    character(*), intent(in) :: name
    real(dp), intent(in) :: of_whole, of_quarter, within
    print "(a32, 2f14.5, es12.1)", name, 1e9_dp * of_whole, 1e9_dp * of_quarter, abs(of_quarter / of_whole - 1)
    if (.not. abs(of_quarter - of_whole) < within * of_whole) error stop "the quarter and the whole differ"
  end subroutine

  subroutine check()
    if (status == HSS_OK) return
    print "(a)", status%message
    error stop 1
  end subroutine

end program
