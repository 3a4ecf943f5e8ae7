! The host's meshes: boxes of a lattice, cut into six tetrahedra each, and then bent or stretched.
module grids
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: grid, box_grid, wire_grid, walk, dp, pi

  integer, parameter :: dp = real64
  real(dp), parameter :: pi = acos(-1.0_dp)

  type :: grid
    integer, allocatable :: cells(:, :)
    ! Each vertex's place in the lattice, and in space.
    integer, allocatable :: lattice(:, :)
    real(dp), allocatable :: xyz(:, :)
  end type

contains

  ! The lattice from `low` to `high`. It is its own mirror image in each plane through the origin.
  ! If `closed`, the second direction returns to its start.
  function box_grid(low, high, closed) result(box)
    integer, intent(in) :: low(3), high(3)
    logical, intent(in) :: closed
    type(grid) :: box
    integer, parameter :: orders(3, 6) = reshape([1, 2, 3, 1, 3, 2, 2, 1, 3, 2, 3, 1, 3, 1, 2, 3, 2, 1], [3, 6])
    integer :: points(3), boxes(3), at(3), away(3), v, b, t, k

    boxes = high - low
    points = boxes + [1, merge(0, 1, closed), 1]
    allocate (box%lattice(3, product(points)), box%cells(4, 6 * product(boxes)))
    do v = 1, product(points)
      box%lattice(:, v) = low + place(v, points)
    end do
    box%xyz = box%lattice

    ! Each tetrahedron walks from the corner nearest to the origin to the farthest, by one order of the axes.
    do b = 1, product(boxes)
      away = merge(1, -1, low + place(b, boxes) >= 0)
      do t = 1, 6
        at = place(b, boxes) + merge(0, 1, away > 0)
        box%cells(1, 6 * (b - 1) + t) = vertex(at)
        do k = 1, 3
          at(orders(k, t)) = at(orders(k, t)) + away(orders(k, t))
          box%cells(k + 1, 6 * (b - 1) + t) = vertex(at)
        end do
      end do
    end do

  contains

    pure function place(number, extents)
      integer, intent(in) :: number, extents(3)
      integer :: place(3)
      place = mod((number - 1) / [1, extents(1), extents(1) * extents(2)], extents)
    end function

    pure integer function vertex(point)
      integer, intent(in) :: point(3)
      vertex = 1 + point(1) + points(1) * (mod(point(2), points(2)) + points(2) * point(3))
    end function

  end function

  ! The air between two radii round the z axis, in 1 to 4 quadrants. The lattice runs outwards, round and up.
  function wire_grid(inner, outer, length, n, quadrants) result(air)
    real(dp), intent(in) :: inner, outer, length
    integer, intent(in) :: n, quadrants
    type(grid) :: air
    air = box_grid([0, 0, 0], [n, quadrants * n, n], closed=quadrants == 4)
    associate (radius => inner * (outer / inner)**(air%lattice(1, :) / real(n, dp)), &
               angle => air%lattice(2, :) * pi / (2 * n))
      air%xyz(1, :) = radius * cos(angle)
      air%xyz(2, :) = radius * sin(angle)
    end associate
    air%xyz(3, :) = air%lattice(3, :) * length / n
  end function

  ! The vertices on the way from corner to corner, along the lines of the lattice.
  function walk(mesh, corners) result(path)
    type(grid), intent(in) :: mesh
    integer, intent(in) :: corners(:, :)
    integer, allocatable :: path(:)
    integer :: at(3), k
    at = corners(:, 1)
    path = [vertex_at()]
    do k = 2, size(corners, 2)
      do while (any(at /= corners(:, k)))
        at = at + max(-1, min(1, corners(:, k) - at))
        path = [path, vertex_at()]
      end do
    end do

  contains

    integer function vertex_at()
      vertex_at = findloc(all(mesh%lattice == spread(at, 2, size(mesh%lattice, 2)), 1), .true., 1)
    end function

  end function

end module
