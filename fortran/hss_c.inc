! Generated from src/ffi with `make header`.

type, bind(c) :: c_batch
  integer(i64) :: n_chains = 0
  type(c_ptr) :: offsets = c_null_ptr
  type(c_ptr) :: indices = c_null_ptr
  type(c_ptr) :: coefficients = c_null_ptr
end type

type, bind(c) :: c_mesh_options
  integer(i32) :: struct_size = 0
  integer(i32) :: index_base = 0
  integer(i32) :: threads = 0
  integer(i32) :: vertex_order = 0
  integer(i32) :: cell_type = 0
  integer(i32) :: nodes_per_cell = 0
  integer(i32) :: face_width = 0
  integer(i32) :: reserved = 0
  type(c_ptr) :: cell_types = c_null_ptr
  type(c_ptr) :: cell_offsets = c_null_ptr
  type(c_ptr) :: cell_tags = c_null_ptr
  integer(i64) :: n_edges = 0
  type(c_ptr) :: edges = c_null_ptr
  integer(i64) :: n_faces = 0
  type(c_ptr) :: faces = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
end type

type, bind(c) :: c_tree_options
  integer(i32) :: struct_size = 0
  integer(i32) :: kind = 0
  integer(i32) :: threads = 0
  integer(i32) :: reserved = 0
  integer(i64) :: n_regions = 0
  type(c_ptr) :: regions = c_null_ptr
  integer(i64) :: n_gamma_faces = 0
  type(c_ptr) :: gamma_faces = c_null_ptr
  integer(i64) :: n_gamma_groups = 0
  type(c_ptr) :: gamma_groups = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
  integer(i64) :: n_gamma_edges = 0
  type(c_ptr) :: gamma_edges = c_null_ptr
  integer(i64) :: n_region_faces = 0
  type(c_ptr) :: region_faces = c_null_ptr
  integer(i64) :: n_region_groups = 0
  type(c_ptr) :: region_groups = c_null_ptr
  integer(i64) :: n_sheet_faces = 0
  type(c_ptr) :: sheet_faces = c_null_ptr
  type(c_ptr) :: sheet_tags = c_null_ptr
  integer(i64) :: n_sheet_groups = 0
  type(c_ptr) :: sheet_groups = c_null_ptr
  integer(i64) :: n_periodic_pairs = 0
  type(c_ptr) :: periodic_pairs = c_null_ptr
  type(c_ptr) :: periodic_maps = c_null_ptr
  integer(i64) :: n_periodic_groups = 0
  type(c_ptr) :: periodic_groups = c_null_ptr
  integer(i64) :: n_periodic_signs = 0
  type(c_ptr) :: periodic_signs = c_null_ptr
end type

type, bind(c) :: c_basis_options
  integer(i32) :: struct_size = 0
  integer(i32) :: shrink = 0
  integer(i32) :: threads = 0
  integer(i32) :: by_area = 0
  integer(i32) :: unpaired = 0
  integer(i32) :: reserved = 0
  type(c_ptr) :: weights = c_null_ptr
  type(c_ptr) :: loops = c_null_ptr
  integer(i64) :: n_conductors = 0
  type(c_ptr) :: conductors = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
  type(c_ptr) :: directions = c_null_ptr
  integer(i64) :: largest_coefficient = 0
  integer(i64) :: parts = 0
  integer(i64) :: n_joined = 0
  type(c_ptr) :: joined = c_null_ptr
  integer(i64) :: n_ports = 0
  type(c_ptr) :: ports = c_null_ptr
  type(c_ptr) :: port_conductors = c_null_ptr
end type

type, bind(c) :: c_coil_options
  integer(i32) :: struct_size = 0
  integer(i32) :: threads = 0
  type(c_ptr) :: massive = c_null_ptr
  type(c_ptr) :: closed = c_null_ptr
  type(c_ptr) :: directions = c_null_ptr
  integer(i64) :: n_terminal_faces = 0
  type(c_ptr) :: terminal_faces = c_null_ptr
  integer(i64) :: n_terminal_groups = 0
  type(c_ptr) :: terminal_groups = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
  type(c_ptr) :: circulations = c_null_ptr
  type(c_ptr) :: loops = c_null_ptr
  integer(i64) :: n_joined = 0
  type(c_ptr) :: joined = c_null_ptr
  integer(i64) :: n_ports = 0
  type(c_ptr) :: ports = c_null_ptr
  type(c_ptr) :: port_conductors = c_null_ptr
  type(c_ptr) :: port_currents = c_null_ptr
  integer(i64) :: n_conductivities = 0
  type(c_ptr) :: conductivities = c_null_ptr
  type(c_ptr) :: conductivity_tags = c_null_ptr
end type

type, bind(c) :: c_density_options
  integer(i32) :: struct_size = 0
  integer(i32) :: threads = 0
  integer(i64) :: n_cells = 0
  type(c_ptr) :: cells = c_null_ptr
  integer(i64) :: n_regions = 0
  type(c_ptr) :: regions = c_null_ptr
  real(f64) :: largest_change = 0
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
  type(c_ptr) :: circulations = c_null_ptr
  type(c_ptr) :: loops = c_null_ptr
end type

type, bind(c) :: c_repair_options
  integer(i32) :: struct_size = 0
  integer(i32) :: threads = 0
  integer(i64) :: n_cells = 0
  type(c_ptr) :: cells = c_null_ptr
  integer(i64) :: n_regions = 0
  type(c_ptr) :: regions = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
  integer(i64) :: fit = 0
end type

type, bind(c) :: c_potential_options
  integer(i32) :: struct_size = 0
  integer(i32) :: threads = 0
  real(f64) :: tolerance = 0
  type(c_ptr) :: circulations = c_null_ptr
  type(c_ptr) :: loops = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
end type

type, bind(c) :: c_solve_options
  integer(i32) :: struct_size = 0
  integer(i32) :: shrink = 0
  integer(i32) :: threads = 0
  integer(i32) :: by_area = 0
  integer(i32) :: internal = 0
  integer(i32) :: reserved = 0
  type(c_ptr) :: weights = c_null_ptr
  type(c_funptr) :: progress = c_null_funptr
  type(c_ptr) :: progress_data = c_null_ptr
end type

type, bind(c) :: c_surface_report
  integer(i64) :: faces = 0
  integer(i64) :: pieces = 0
  integer(i64) :: genus = 0
  real(f64) :: area = 0
  integer(i32) :: largest_coefficient = 0
  integer(i32) :: self_intersecting = 0
end type

type, bind(c) :: c_communicator
  integer(i32) :: rank = 0
  integer(i32) :: size = 0
  integer(i64) :: handle = 0
  type(c_funptr) :: reduce = c_null_funptr
  type(c_funptr) :: announce = c_null_funptr
  type(c_funptr) :: exchange = c_null_funptr
  type(c_funptr) :: release = c_null_funptr
end type

interface
  function c_last_error() bind(c, name="hss_last_error")
    import
    type(c_ptr) :: c_last_error
  end function
  function c_last_reason() bind(c, name="hss_last_reason")
    import
    integer(i32) :: c_last_reason
  end function
  function c_last_warning() bind(c, name="hss_last_warning")
    import
    type(c_ptr) :: c_last_warning
  end function
  function c_version() bind(c, name="hss_version")
    import
    type(c_ptr) :: c_version
  end function
  function c_chains_size(chains, n_chains, n_terms) bind(c, name="hss_chains_size")
    import
    type(c_ptr), value :: chains
    type(c_ptr), value :: n_chains
    type(c_ptr), value :: n_terms
    integer(i32) :: c_chains_size
  end function
  function c_chains_copy(chains, offsets, indices, coefficients) bind(c, name="hss_chains_copy")
    import
    type(c_ptr), value :: chains
    type(c_ptr), value :: offsets
    type(c_ptr), value :: indices
    type(c_ptr), value :: coefficients
    integer(i32) :: c_chains_copy
  end function
  subroutine c_chains_destroy(chains) bind(c, name="hss_chains_destroy")
    import
    type(c_ptr), value :: chains
  end subroutine
  function c_mesh_create(n_vertices, xyz, n_cells, cells, options, mesh) bind(c, name="hss_mesh_create")
    import
    integer(i64), value :: n_vertices
    type(c_ptr), value :: xyz
    integer(i64), value :: n_cells
    type(c_ptr), value :: cells
    type(c_ptr), value :: options
    type(c_ptr), value :: mesh
    integer(i32) :: c_mesh_create
  end function
  function c_mesh_read(path, n_regions, regions, options, mesh) bind(c, name="hss_mesh_read")
    import
    type(c_ptr), value :: path
    integer(i64), value :: n_regions
    type(c_ptr), value :: regions
    type(c_ptr), value :: options
    type(c_ptr), value :: mesh
    integer(i32) :: c_mesh_read
  end function
  function c_mesh_diagnose(mesh, tolerance, count, defects, places) bind(c, name="hss_mesh_diagnose")
    import
    type(c_ptr), value :: mesh
    real(f64), value :: tolerance
    type(c_ptr), value :: count
    type(c_ptr), value :: defects
    type(c_ptr), value :: places
    integer(i32) :: c_mesh_diagnose
  end function
  subroutine c_mesh_destroy(mesh) bind(c, name="hss_mesh_destroy")
    import
    type(c_ptr), value :: mesh
  end subroutine
  function c_mesh_count(mesh, dimension, count) bind(c, name="hss_mesh_count")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: dimension
    type(c_ptr), value :: count
    integer(i32) :: c_mesh_count
  end function
  function c_mesh_dimension(mesh, dimension) bind(c, name="hss_mesh_dimension")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: dimension
    integer(i32) :: c_mesh_dimension
  end function
  function c_mesh_coordinates(mesh, xyz) bind(c, name="hss_mesh_coordinates")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: xyz
    integer(i32) :: c_mesh_coordinates
  end function
  function c_mesh_edges(mesh, vertices) bind(c, name="hss_mesh_edges")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: vertices
    integer(i32) :: c_mesh_edges
  end function
  function c_mesh_faces(mesh, width, vertices) bind(c, name="hss_mesh_faces")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: width
    type(c_ptr), value :: vertices
    integer(i32) :: c_mesh_faces
  end function
  function c_mesh_cells(mesh, width, vertices) bind(c, name="hss_mesh_cells")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: width
    type(c_ptr), value :: vertices
    integer(i32) :: c_mesh_cells
  end function
  function c_mesh_cell_types(mesh, types) bind(c, name="hss_mesh_cell_types")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: types
    integer(i32) :: c_mesh_cell_types
  end function
  function c_mesh_cell_tags(mesh, tags) bind(c, name="hss_mesh_cell_tags")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: tags
    integer(i32) :: c_mesh_cell_tags
  end function
  function c_mesh_cell_edges(mesh, width, edges, signs) bind(c, name="hss_mesh_cell_edges")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: width
    type(c_ptr), value :: edges
    type(c_ptr), value :: signs
    integer(i32) :: c_mesh_cell_edges
  end function
  function c_mesh_cell_faces(mesh, width, faces, signs) bind(c, name="hss_mesh_cell_faces")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: width
    type(c_ptr), value :: faces
    type(c_ptr), value :: signs
    integer(i32) :: c_mesh_cell_faces
  end function
  function c_mesh_find_edges(mesh, n, vertices, edges, signs) bind(c, name="hss_mesh_find_edges")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n
    type(c_ptr), value :: vertices
    type(c_ptr), value :: edges
    type(c_ptr), value :: signs
    integer(i32) :: c_mesh_find_edges
  end function
  function c_mesh_find_faces(mesh, n, width, vertices, faces, signs) bind(c, name="hss_mesh_find_faces")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n
    integer(i32), value :: width
    type(c_ptr), value :: vertices
    type(c_ptr), value :: faces
    type(c_ptr), value :: signs
    integer(i32) :: c_mesh_find_faces
  end function
  function c_mesh_cycles(mesh, n_paths, offsets, vertices, cycles) bind(c, name="hss_mesh_cycles")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n_paths
    type(c_ptr), value :: offsets
    type(c_ptr), value :: vertices
    type(c_ptr), value :: cycles
    integer(i32) :: c_mesh_cycles
  end function
  function c_mesh_paths(mesh, n_paths, offsets, vertices, paths) bind(c, name="hss_mesh_paths")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n_paths
    type(c_ptr), value :: offsets
    type(c_ptr), value :: vertices
    type(c_ptr), value :: paths
    integer(i32) :: c_mesh_paths
  end function
  function c_mesh_boundary(mesh, components) bind(c, name="hss_mesh_boundary")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: components
    integer(i32) :: c_mesh_boundary
  end function
  function c_mesh_group_tag(mesh, dimension, name, tag) bind(c, name="hss_mesh_group_tag")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: dimension
    type(c_ptr), value :: name
    type(c_ptr), value :: tag
    integer(i32) :: c_mesh_group_tag
  end function
  function c_mesh_group(mesh, dimension, tag, chain) bind(c, name="hss_mesh_group")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: dimension
    integer(i32), value :: tag
    type(c_ptr), value :: chain
    integer(i32) :: c_mesh_group
  end function
  function c_mesh_file_tags(mesh, node_tags, element_tags) bind(c, name="hss_mesh_file_tags")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: node_tags
    type(c_ptr), value :: element_tags
    integer(i32) :: c_mesh_file_tags
  end function
  function c_mesh_periodic_ignored(mesh, ignored) bind(c, name="hss_mesh_periodic_ignored")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: ignored
    integer(i32) :: c_mesh_periodic_ignored
  end function
  function c_mesh_origins(mesh, dimension, origins) bind(c, name="hss_mesh_origins")
    import
    type(c_ptr), value :: mesh
    integer(i32), value :: dimension
    type(c_ptr), value :: origins
    integer(i32) :: c_mesh_origins
  end function
  function c_tree_build(mesh, options, tree) bind(c, name="hss_tree_build")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: options
    type(c_ptr), value :: tree
    integer(i32) :: c_tree_build
  end function
  function c_tree_betti(tree, betti) bind(c, name="hss_tree_betti")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: betti
    integer(i32) :: c_tree_betti
  end function
  function c_tree_torsion(tree, count, orders) bind(c, name="hss_tree_torsion")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: count
    type(c_ptr), value :: orders
    integer(i32) :: c_tree_torsion
  end function
  function c_tree_mesh(tree, mesh) bind(c, name="hss_tree_mesh")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: mesh
    integer(i32) :: c_tree_mesh
  end function
  function c_tree_boundary(tree, components) bind(c, name="hss_tree_boundary")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: components
    integer(i32) :: c_tree_boundary
  end function
  function c_tree_diagnose(tree, tolerance, count, defects, places) bind(c, name="hss_tree_diagnose")
    import
    type(c_ptr), value :: tree
    real(f64), value :: tolerance
    type(c_ptr), value :: count
    type(c_ptr), value :: defects
    type(c_ptr), value :: places
    integer(i32) :: c_tree_diagnose
  end function
  subroutine c_tree_destroy(tree) bind(c, name="hss_tree_destroy")
    import
    type(c_ptr), value :: tree
  end subroutine
  function c_basis_create(tree, options, basis) bind(c, name="hss_basis_create")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: options
    type(c_ptr), value :: basis
    integer(i32) :: c_basis_create
  end function
  function c_basis_cuts(basis, surfaces) bind(c, name="hss_basis_cuts")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: surfaces
    integer(i32) :: c_basis_cuts
  end function
  function c_basis_cut_paths(basis, paths) bind(c, name="hss_basis_cut_paths")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: paths
    integer(i32) :: c_basis_cut_paths
  end function
  function c_basis_jumps(basis, width, jumps) bind(c, name="hss_basis_jumps")
    import
    type(c_ptr), value :: basis
    integer(i32), value :: width
    type(c_ptr), value :: jumps
    integer(i32) :: c_basis_jumps
  end function
  function c_basis_thick_cuts(basis, cochains) bind(c, name="hss_basis_thick_cuts")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: cochains
    integer(i32) :: c_basis_thick_cuts
  end function
  function c_basis_fields(basis, scales, fields) bind(c, name="hss_basis_fields")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: scales
    type(c_ptr), value :: fields
    integer(i32) :: c_basis_fields
  end function
  function c_basis_loops(basis, cycles) bind(c, name="hss_basis_loops")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: cycles
    integer(i32) :: c_basis_loops
  end function
  function c_basis_labels(basis, labels) bind(c, name="hss_basis_labels")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: labels
    integer(i32) :: c_basis_labels
  end function
  function c_basis_directions(basis, kinds, vectors) bind(c, name="hss_basis_directions")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: kinds
    type(c_ptr), value :: vectors
    integer(i32) :: c_basis_directions
  end function
  function c_basis_classes(basis, cycles, classes) bind(c, name="hss_basis_classes")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: cycles
    type(c_ptr), value :: classes
    integer(i32) :: c_basis_classes
  end function
  function c_basis_rims(basis, cycles) bind(c, name="hss_basis_rims")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: cycles
    integer(i32) :: c_basis_rims
  end function
  function c_basis_tubes(basis, fluxes) bind(c, name="hss_basis_tubes")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: fluxes
    integer(i32) :: c_basis_tubes
  end function
  function c_basis_closed_surfaces(basis, surfaces) bind(c, name="hss_basis_closed_surfaces")
    import
    type(c_ptr), value :: basis
    type(c_ptr), value :: surfaces
    integer(i32) :: c_basis_closed_surfaces
  end function
  function c_basis_bottlenecks(basis, part, least, proofs) bind(c, name="hss_basis_bottlenecks")
    import
    type(c_ptr), value :: basis
    integer(i32), value :: part
    type(c_ptr), value :: least
    type(c_ptr), value :: proofs
    integer(i32) :: c_basis_bottlenecks
  end function
  subroutine c_basis_destroy(basis) bind(c, name="hss_basis_destroy")
    import
    type(c_ptr), value :: basis
  end subroutine
  function c_thicken(tree, cuts, cochains) bind(c, name="hss_thicken")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: cuts
    type(c_ptr), value :: cochains
    integer(i32) :: c_thicken
  end function
  function c_jumps(tree, cuts, width, jumps) bind(c, name="hss_jumps")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: cuts
    integer(i32), value :: width
    type(c_ptr), value :: jumps
    integer(i32) :: c_jumps
  end function
  function c_source_from_coils(tree, n_coils, tags, ampere_turns, options, n_fields, circulation, flux, kinds, &
      vectors) bind(c, name="hss_source_from_coils")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_coils
    type(c_ptr), value :: tags
    type(c_ptr), value :: ampere_turns
    type(c_ptr), value :: options
    integer(i64), value :: n_fields
    type(c_ptr), value :: circulation
    type(c_ptr), value :: flux
    type(c_ptr), value :: kinds
    type(c_ptr), value :: vectors
    integer(i32) :: c_source_from_coils
  end function
  function c_source_with_resistances(tree, n_coils, tags, ampere_turns, options, n_fields, circulation, flux, kinds, &
      vectors, resistances, port_resistances) bind(c, name="hss_source_with_resistances")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_coils
    type(c_ptr), value :: tags
    type(c_ptr), value :: ampere_turns
    type(c_ptr), value :: options
    integer(i64), value :: n_fields
    type(c_ptr), value :: circulation
    type(c_ptr), value :: flux
    type(c_ptr), value :: kinds
    type(c_ptr), value :: vectors
    type(c_ptr), value :: resistances
    type(c_ptr), value :: port_resistances
    integer(i32) :: c_source_with_resistances
  end function
  function c_source_from_density(tree, per_cell, function, data, options, circulation, flux, change) bind(c, &
      name="hss_source_from_density")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: per_cell
    type(c_funptr), value :: function
    type(c_ptr), value :: data
    type(c_ptr), value :: options
    type(c_ptr), value :: circulation
    type(c_ptr), value :: flux
    type(c_ptr), value :: change
    integer(i32) :: c_source_from_density
  end function
  function c_cell_fields(mesh, n_fields, circulation, values, curls) bind(c, name="hss_cell_fields")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n_fields
    type(c_ptr), value :: circulation
    type(c_ptr), value :: values
    type(c_ptr), value :: curls
    integer(i32) :: c_cell_fields
  end function
  function c_repair_flux(tree, n_fields, flux, options, repaired, changes) bind(c, name="hss_repair_flux")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_fields
    type(c_ptr), value :: flux
    type(c_ptr), value :: options
    type(c_ptr), value :: repaired
    type(c_ptr), value :: changes
    integer(i32) :: c_repair_flux
  end function
  function c_vector_potential(tree, n_fields, flux, options, circulation) bind(c, name="hss_vector_potential")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_fields
    type(c_ptr), value :: flux
    type(c_ptr), value :: options
    type(c_ptr), value :: circulation
    integer(i32) :: c_vector_potential
  end function
  function c_potential_from_wall(tree, basis, n_fields, flux, n_cuts, cut_fluxes, options, circulation) bind(c, &
      name="hss_potential_from_wall")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: basis
    integer(i64), value :: n_fields
    type(c_ptr), value :: flux
    integer(i64), value :: n_cuts
    type(c_ptr), value :: cut_fluxes
    type(c_ptr), value :: options
    type(c_ptr), value :: circulation
    integer(i32) :: c_potential_from_wall
  end function
  function c_nodal_potential(tree, flux, tolerance, values) bind(c, name="hss_nodal_potential")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: flux
    real(f64), value :: tolerance
    type(c_ptr), value :: values
    integer(i32) :: c_nodal_potential
  end function
  function c_free_fields(tree, n_fields, flux, options, fields) bind(c, name="hss_free_fields")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_fields
    type(c_ptr), value :: flux
    type(c_ptr), value :: options
    type(c_ptr), value :: fields
    integer(i32) :: c_free_fields
  end function
  function c_tree_gauge_edges(tree, count, edges) bind(c, name="hss_tree_gauge_edges")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: count
    type(c_ptr), value :: edges
    integer(i32) :: c_tree_gauge_edges
  end function
  function c_tree_full_gauge(tree, count, edges) bind(c, name="hss_tree_full_gauge")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: count
    type(c_ptr), value :: edges
    integer(i32) :: c_tree_full_gauge
  end function
  function c_solve_batch(tree, n_cycles, offsets, edges, coefficients, options, statuses, surfaces) bind(c, &
      name="hss_solve_batch")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_cycles
    type(c_ptr), value :: offsets
    type(c_ptr), value :: edges
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: options
    type(c_ptr), value :: statuses
    type(c_ptr), value :: surfaces
    integer(i32) :: c_solve_batch
  end function
  function c_report_surfaces(mesh, n_surfaces, offsets, faces, coefficients, reports) bind(c, &
      name="hss_report_surfaces")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n_surfaces
    type(c_ptr), value :: offsets
    type(c_ptr), value :: faces
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: reports
    integer(i32) :: c_report_surfaces
  end function
  function c_linking_number(index_base, n_first, first, n_second, second, number) bind(c, name="hss_linking_number")
    import
    integer(i32), value :: index_base
    integer(i64), value :: n_first
    type(c_ptr), value :: first
    integer(i64), value :: n_second
    type(c_ptr), value :: second
    type(c_ptr), value :: number
    integer(i32) :: c_linking_number
  end function
  function c_linking_matrix(index_base, n_points, xyz, n_curves, offsets, segments, coefficients, matrix) bind(c, &
      name="hss_linking_matrix")
    import
    integer(i32), value :: index_base
    integer(i64), value :: n_points
    type(c_ptr), value :: xyz
    integer(i64), value :: n_curves
    type(c_ptr), value :: offsets
    type(c_ptr), value :: segments
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: matrix
    integer(i32) :: c_linking_matrix
  end function
  function c_mesh_linking_matrix(mesh, n_cycles, offsets, edges, coefficients, matrix) bind(c, &
      name="hss_mesh_linking_matrix")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n_cycles
    type(c_ptr), value :: offsets
    type(c_ptr), value :: edges
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: matrix
    integer(i32) :: c_mesh_linking_matrix
  end function
  function c_cuts(tree, options, surfaces) bind(c, name="hss_cuts")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: options
    type(c_ptr), value :: surfaces
    integer(i32) :: c_cuts
  end function
  function c_conductor_cuts(tree, options, labels, surfaces) bind(c, name="hss_conductor_cuts")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: options
    type(c_ptr), value :: labels
    type(c_ptr), value :: surfaces
    integer(i32) :: c_conductor_cuts
  end function
  function c_cohomology(tree, options, cochains) bind(c, name="hss_cohomology")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: options
    type(c_ptr), value :: cochains
    integer(i32) :: c_cohomology
  end function
  function c_loops(tree, options, cycles) bind(c, name="hss_loops")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: options
    type(c_ptr), value :: cycles
    integer(i32) :: c_loops
  end function
  function c_classes(tree, cycles, options, classes) bind(c, name="hss_classes")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: cycles
    type(c_ptr), value :: options
    type(c_ptr), value :: classes
    integer(i32) :: c_classes
  end function
  function c_cut_boundaries(tree, options, cycles) bind(c, name="hss_cut_boundaries")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: options
    type(c_ptr), value :: cycles
    integer(i32) :: c_cut_boundaries
  end function
  function c_mesh_create_distributed(communicator, n_vertices, global_vertices, xyz, n_cells, cells, ghosts, options, &
      mesh) bind(c, name="hss_mesh_create_distributed")
    import
    type(c_ptr), value :: communicator
    integer(i64), value :: n_vertices
    type(c_ptr), value :: global_vertices
    type(c_ptr), value :: xyz
    integer(i64), value :: n_cells
    type(c_ptr), value :: cells
    type(c_ptr), value :: ghosts
    type(c_ptr), value :: options
    type(c_ptr), value :: mesh
    integer(i32) :: c_mesh_create_distributed
  end function
  function c_agree(communicator, status, message) bind(c, name="hss_agree")
    import
    type(c_ptr), value :: communicator
    integer(i32), value :: status
    type(c_ptr), value :: message
    integer(i32) :: c_agree
  end function
  function c_tree_zero_faces(tree, count, faces) bind(c, name="hss_tree_zero_faces")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: count
    type(c_ptr), value :: faces
    integer(i32) :: c_tree_zero_faces
  end function
  function c_tree_from_zero_faces(mesh, n_faces, faces, options, tree) bind(c, name="hss_tree_from_zero_faces")
    import
    type(c_ptr), value :: mesh
    integer(i64), value :: n_faces
    type(c_ptr), value :: faces
    type(c_ptr), value :: options
    type(c_ptr), value :: tree
    integer(i32) :: c_tree_from_zero_faces
  end function
  function c_tree_stalls(tree, stalls) bind(c, name="hss_tree_stalls")
    import
    type(c_ptr), value :: tree
    type(c_ptr), value :: stalls
    integer(i32) :: c_tree_stalls
  end function
  function c_tree_corners(tree, dimension, count, indices) bind(c, name="hss_tree_corners")
    import
    type(c_ptr), value :: tree
    integer(i32), value :: dimension
    type(c_ptr), value :: count
    type(c_ptr), value :: indices
    integer(i32) :: c_tree_corners
  end function
  function c_find_corner_edges(tree, n_cycles, offsets, edges, coefficients, corner_edges) bind(c, &
      name="hss_find_corner_edges")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_cycles
    type(c_ptr), value :: offsets
    type(c_ptr), value :: edges
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: corner_edges
    integer(i32) :: c_find_corner_edges
  end function
  function c_bounds_by_linking(tree, n_cycles, offsets, edges, coefficients, bounds) bind(c, &
      name="hss_bounds_by_linking")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_cycles
    type(c_ptr), value :: offsets
    type(c_ptr), value :: edges
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: bounds
    integer(i32) :: c_bounds_by_linking
  end function
  function c_solve_by_formula(tree, n_cycles, offsets, edges, coefficients, n_faces, faces, values) bind(c, &
      name="hss_solve_by_formula")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_cycles
    type(c_ptr), value :: offsets
    type(c_ptr), value :: edges
    type(c_ptr), value :: coefficients
    integer(i64), value :: n_faces
    type(c_ptr), value :: faces
    type(c_ptr), value :: values
    integer(i32) :: c_solve_by_formula
  end function
  function c_solve_by_elimination(tree, n_cycles, offsets, edges, coefficients, stalls, surfaces) bind(c, &
      name="hss_solve_by_elimination")
    import
    type(c_ptr), value :: tree
    integer(i64), value :: n_cycles
    type(c_ptr), value :: offsets
    type(c_ptr), value :: edges
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: stalls
    type(c_ptr), value :: surfaces
    integer(i32) :: c_solve_by_elimination
  end function
  function c_subdivision_create(mesh, subdivision) bind(c, name="hss_subdivision_create")
    import
    type(c_ptr), value :: mesh
    type(c_ptr), value :: subdivision
    integer(i32) :: c_subdivision_create
  end function
  function c_subdivision_mesh(subdivision, fine) bind(c, name="hss_subdivision_mesh")
    import
    type(c_ptr), value :: subdivision
    type(c_ptr), value :: fine
    integer(i32) :: c_subdivision_mesh
  end function
  function c_subdivision_carry(subdivision, dimension, n_chains, offsets, indices, coefficients, carried) bind(c, &
      name="hss_subdivision_carry")
    import
    type(c_ptr), value :: subdivision
    integer(i32), value :: dimension
    integer(i64), value :: n_chains
    type(c_ptr), value :: offsets
    type(c_ptr), value :: indices
    type(c_ptr), value :: coefficients
    type(c_ptr), value :: carried
    integer(i32) :: c_subdivision_carry
  end function
  subroutine c_subdivision_destroy(subdivision) bind(c, name="hss_subdivision_destroy")
    import
    type(c_ptr), value :: subdivision
  end subroutine
end interface
