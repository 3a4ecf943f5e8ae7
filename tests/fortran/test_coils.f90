! Source fields of two bars through a plate, and their densities in the cells.
program test_coils
  use support
  implicit none

  real(dp), parameter :: amperes(2) = [3, 5], wanted(3, 2) = reshape([0, 0, 0, 0, 0, -1], [3, 2])
  call bars()
  call beside_a_hole()
  call with_ports()

contains

  subroutine bars()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    real(dp), allocatable :: d(:, :), t(:, :), flux(:, :), total(:), rows(:, :), values(:, :), curls(:, :)
    real(dp), allocatable :: vectors(:, :)
    integer, allocatable :: ends(:), kinds(:)
    model = plate(2, 3)
    call build(model, mesh, tree)
    call find_boundary_matrix(mesh, d)
    allocate (t(size(d, 1), 2), flux(size(d, 2), 2), total(size(d, 1)), rows(2, size(d, 2)))

    call hss_source_from_coils(tree, [2, 3], amperes, t, status, flux=flux, vectors=vectors, kinds=kinds, &
                               massive=[.true., .false.], directions=wanted, threads=2)
    call ok()
    call expect(near([matmul(transpose(d), t)], [flux]), "curl t = j")
    call expect(all(kinds == HSS_DIRECTION_TERMINALS) .and. near(vectors(3, :), [1.0_dp, -1.0_dp]), "up and down")
    ! Each bar has three faces across it, of which the middle one is no terminal.
    allocate (ends, source=numbers_of(abs(flux(:, 1)) > 0))
    call expect(size(ends) == 3, "the current stays in its bar")
    call hss_source_from_coils(tree, [2, 3], amperes, total, status, flux=rows(1, :), directions=wanted)
    call ok()
    call expect(near(total, sum(t, 2)) .and. near(rows(1, :), sum(flux, 2)), "one field is the sum")

    call hss_cell_fields(mesh, total, status, values=values, curls=curls)
    call ok()
    call expect(near(curls(3, :), merge(3.0_dp, 0.0_dp, model%tags == 2) - merge(5, 0, model%tags == 3)), "the density")
    call expect(all(shape(values) == shape(curls)) .and. any(abs(values) > 0.1_dp), "a value in each cell")

    call hss_source_from_coils(tree, [2], amperes(:1), total, status, terminal_faces=ends)
    call refused(HSS_ERROR_ARGUMENT, "inside the domain")
    call hss_source_from_coils(tree, [2], amperes(:1), total, status, terminal_groups=[4])
    call refused(HSS_ERROR_ARGUMENT, "no physical surface 4")
    call hss_source_from_coils(tree, [2, 3], amperes, total, status, closed=[.false., .true.])
    call refused(HSS_ERROR_ARGUMENT, "conductor 3: no current can flow")
    call hss_source_from_coils(tree, [2], amperes, total, status)
    call refused(HSS_ERROR_ARGUMENT, "size(ampere_turns) is 2")
    call hss_source_from_coils(tree, [2], amperes(:1), t, status)
    call refused(HSS_ERROR_ARGUMENT, "size(circulation, 2) is 2")
    call hss_source_from_coils(tree, [2, 3], amperes, t, status, massive=[.true.])
    call refused(HSS_ERROR_ARGUMENT, "size(massive) is 1")
    call hss_source_from_coils(tree, [2, 3], amperes, t, status, directions=wanted(:, :1))
    call refused(HSS_ERROR_ARGUMENT, "size(directions, 2) is 1")
    call hss_cell_fields(mesh, total(2:), status, curls=curls)
    call refused(HSS_ERROR_ARGUMENT, "size(circulation)")
    call free(mesh, tree)
  end subroutine

  ! The way back of the first bar may pass through the place of the second, which is left out.
  subroutine beside_a_hole()
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_chains) :: loops, fields
    real(dp), allocatable :: d(:, :), t(:), flux(:), j(:, :)
    model = plate(2, 3)
    call build(model, mesh, tree)
    call hss_tree_destroy(tree)
    call hss_tree_build(mesh, tree, status, regions=[1, 2])
    call find_boundary_matrix(mesh, d)
    allocate (t(size(d, 1)), flux(size(d, 2)))
    call hss_source_from_coils(tree, [2], amperes(:1), t, status, flux=flux)
    call ok()
    call expect(index(hss_last_warning(), "arbitrary circulation") > 0, "a warning")
    call hss_free_fields(tree, flux, fields, status)
    call expect(hss_chains_size(fields) == 1, "one free field")

    call hss_loops(tree, loops, status)
    call hss_source_from_coils(tree, [2], amperes(:1), t, status, loops=loops, circulations=[7.0_dp])
    call ok()
    call expect(near([sum(loops%coefficients * t(loops%indices))], [7.0_dp]), "the given circulation")
    call hss_cell_fields(mesh, t, status, curls=j)
    call hss_source_from_density(tree, j, t, status, regions=[2], loops=loops, circulations=[2.0_dp])
    call ok()
    call expect(near([sum(loops%coefficients * t(loops%indices))], [2.0_dp]), "likewise for a density")
    call expect(len(hss_last_warning()) == 0, "no warning")
    call hss_free_fields(tree, flux, fields, status, loops=loops)
    call expect(hss_chains_size(fields) == 0, "no free field")
    call free(mesh, tree)
  end subroutine

  ! The two bars are one conductor, and a port in the second leads down.
  subroutine with_ports()
    real(dp), parameter :: ports(6, 2) = 0.5_dp * reshape([5, 5, 1, 0, 0, 1, 11, 5, 1, 0, 0, -1], [6, 2])
    integer, parameter :: joined(2, 1) = reshape([3, 2], [2, 1])
    type(voxels) :: model
    type(hss_mesh) :: mesh
    type(hss_tree) :: tree
    type(hss_basis) :: basis
    real(dp), allocatable :: d(:, :), t(:), j(:, :), each(:), between(:, :)
    integer, allocatable :: kinds(:), labels(:)
    model = plate(2, 3)
    call build(model, mesh, tree)
    call find_boundary_matrix(mesh, d)
    allocate (t(size(d, 1)))
    call hss_source_with_resistances(tree, [2], [1.0_dp], t, status, kinds=kinds, resistances=each, &
                                     port_resistances=between, joined=joined, ports=ports, port_conductors=[2, 2], &
                                     port_currents=amperes, conductivities=[4.0_dp, 8.0_dp], conductivity_tags=[2, 3])
    call ok()
    call hss_cell_fields(mesh, t, status, curls=j)
    call expect(near(j(3, :), merge(3.0_dp, 0.0_dp, model%tags == 2) - merge(5, 0, model%tags == 3)), "up and down")
    call expect(near([between], [0.5_dp, 0.0_dp, 0.0_dp, 0.25_dp]), "length over conductivity and area")
    call expect(near(each, [10.75_dp]) .and. all(kinds == HSS_DIRECTION_PORT), "the loss")
    call hss_source_from_coils(tree, [2], [1.0_dp], t, status, ports=ports)
    call refused(HSS_ERROR_ARGUMENT, "port 2")

    call hss_tree_destroy(tree)
    call hss_tree_build(mesh, tree, status, regions=[1])
    call hss_basis_create(tree, basis, status, conductors=[2], joined=joined, ports=ports, port_conductors=[2, 2])
    call hss_basis_labels(basis, labels, status)
    call ok()
    call expect(size(labels) == 2 .and. all(labels == 1), "both loops go round the one conductor")
    call hss_basis_destroy(basis)
    call free(mesh, tree)
  end subroutine

end program
