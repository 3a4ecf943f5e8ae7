! Generated from src/ffi with `make header`.

integer(i32), parameter, public :: HSS_OK = 0
integer(i32), parameter, public :: HSS_ERROR_ARGUMENT = 1
integer(i32), parameter, public :: HSS_ERROR_MESH = 2
integer(i32), parameter, public :: HSS_ERROR_NOT_A_CYCLE = 3
integer(i32), parameter, public :: HSS_ERROR_NOT_A_BOUNDARY = 4
integer(i32), parameter, public :: HSS_ERROR_NOT_SOLENOIDAL = 5
integer(i32), parameter, public :: HSS_ERROR_OVERFLOW = 6
integer(i32), parameter, public :: HSS_ERROR_MEMORY = 7
integer(i32), parameter, public :: HSS_ERROR_IO = 8
integer(i32), parameter, public :: HSS_ERROR_INTERNAL = 9
integer(i32), parameter, public :: HSS_ERROR_UNSUPPORTED = 10
integer(i32), parameter, public :: HSS_ERROR_NOT_INTERNAL = 11
integer(i32), parameter, public :: HSS_ERROR_CANCELLED = 12
integer(i32), parameter, public :: HSS_REASON_NONE = 0
integer(i32), parameter, public :: HSS_REASON_UNDEFINED = 1
integer(i32), parameter, public :: HSS_REASON_PINCH = 2
integer(i32), parameter, public :: HSS_REASON_BOUND = 3
integer(i32), parameter, public :: HSS_REASON_CELLS = 4
integer(i32), parameter, public :: HSS_REASON_NOT_BUILT = 5
integer(i32), parameter, public :: HSS_STAGE_MESH = 1
integer(i32), parameter, public :: HSS_STAGE_TREE = 2
integer(i32), parameter, public :: HSS_STAGE_SURFACES = 3
integer(i32), parameter, public :: HSS_STAGE_BASIS = 4
integer(i32), parameter, public :: HSS_STAGE_SHRINK = 5
integer(i32), parameter, public :: HSS_STAGE_POTENTIAL = 6
integer(i32), parameter, public :: HSS_STAGE_REPAIR = 7
integer(i32), parameter, public :: HSS_STAGE_SOURCE = 8
integer(i32), parameter, public :: HSS_VERSION_MAJOR = 0
integer(i32), parameter, public :: HSS_VERSION_MINOR = 2
integer(i32), parameter, public :: HSS_VERSION_PATCH = 0
integer(i32), parameter, public :: HSS_CELL_TRIANGLE = 2
integer(i32), parameter, public :: HSS_CELL_QUADRILATERAL = 3
integer(i32), parameter, public :: HSS_CELL_TETRAHEDRON = 4
integer(i32), parameter, public :: HSS_CELL_HEXAHEDRON = 5
integer(i32), parameter, public :: HSS_CELL_PRISM = 6
integer(i32), parameter, public :: HSS_CELL_PYRAMID = 7
integer(i32), parameter, public :: HSS_ORDER_GMSH = 0
integer(i32), parameter, public :: HSS_ORDER_VTK = 1
integer(i32), parameter, public :: HSS_ORDER_TENSOR = 2
integer(i32), parameter, public :: HSS_ORDER_DMPLEX = 3
integer(i32), parameter, public :: HSS_DEFECT_NONE = 0
integer(i32), parameter, public :: HSS_DEFECT_COINCIDENT = 1
integer(i32), parameter, public :: HSS_DEFECT_ON_EDGE = 2
integer(i32), parameter, public :: HSS_DEFECT_ON_FACE = 3
integer(i32), parameter, public :: HSS_DEFECT_CROSSES = 4
integer(i32), parameter, public :: HSS_TREE_DEFAULT = 0
integer(i32), parameter, public :: HSS_TREE_BFS1 = 1
integer(i32), parameter, public :: HSS_TREE_BFS2 = 2
integer(i32), parameter, public :: HSS_SHRINK_DEFAULT = 0
integer(i32), parameter, public :: HSS_SHRINK_NONE = 1
integer(i32), parameter, public :: HSS_SHRINK_LOCAL = 2
integer(i32), parameter, public :: HSS_SHRINK_EXACT = 3
integer(i32), parameter, public :: HSS_PART_CUTS = 1
integer(i32), parameter, public :: HSS_PART_THICK_CUTS = 2
integer(i32), parameter, public :: HSS_PART_LOOPS = 4
integer(i32), parameter, public :: HSS_COEFFICIENT_LEAST = -1
integer(i32), parameter, public :: HSS_DIRECTION_MOMENT = 1
integer(i32), parameter, public :: HSS_DIRECTION_TERMINALS = 2
integer(i32), parameter, public :: HSS_DIRECTION_TIE = 3
integer(i32), parameter, public :: HSS_DIRECTION_VANISHING = 4
integer(i32), parameter, public :: HSS_DIRECTION_SEVERAL_LOOPS = 5
integer(i32), parameter, public :: HSS_DIRECTION_NO_LOOP = 6
integer(i32), parameter, public :: HSS_DIRECTION_NO_COORDINATES = 7
integer(i32), parameter, public :: HSS_DIRECTION_NORMAL = 8
integer(i32), parameter, public :: HSS_DIRECTION_PORT = 9
integer(i32), parameter, public :: HSS_FIT_FLUX = 0
integer(i32), parameter, public :: HSS_FIT_DENSITY = 1

! Assignment copies a handle and not what it refers to, so destroy only one of the copies.
type, public :: hss_mesh
  private
  type(c_ptr) :: handle = c_null_ptr
  type(c_communicator) :: ranks
  type(kept_counts) :: counts
end type

! Assignment copies a handle and not what it refers to, so destroy only one of the copies.
type, public :: hss_tree
  private
  type(c_ptr) :: handle = c_null_ptr
  type(c_communicator) :: ranks
  type(kept_counts) :: counts
end type

! Assignment copies a handle and not what it refers to, so destroy only one of the copies.
type, public :: hss_basis
  private
  type(c_ptr) :: handle = c_null_ptr
  type(c_communicator) :: ranks
  type(kept_counts) :: counts
end type

! Assignment copies a handle and not what it refers to, so destroy only one of the copies.
type, public :: hss_subdivision
  private
  type(c_ptr) :: handle = c_null_ptr
  type(c_communicator) :: ranks
  type(kept_counts) :: counts
end type

public :: hss_mesh_create
interface hss_mesh_create
  module procedure mesh_create_form_1, mesh_create_form_2
end interface
public :: hss_mesh_read
public :: hss_mesh_diagnose
public :: hss_mesh_destroy
public :: hss_mesh_count
public :: hss_mesh_dimension
public :: hss_mesh_coordinates
public :: hss_mesh_edges
public :: hss_mesh_faces
public :: hss_mesh_cells
public :: hss_mesh_cell_types
public :: hss_mesh_cell_tags
public :: hss_mesh_cell_edges
public :: hss_mesh_cell_faces
public :: hss_mesh_find_edges
public :: hss_mesh_find_faces
public :: hss_mesh_cycles
public :: hss_mesh_paths
public :: hss_mesh_boundary
public :: hss_mesh_group_tag
public :: hss_mesh_group
public :: hss_mesh_file_tags
public :: hss_mesh_periodic_ignored
public :: hss_mesh_origins
public :: hss_tree_build
public :: hss_tree_betti
public :: hss_tree_torsion
public :: hss_tree_mesh
public :: hss_tree_boundary
public :: hss_tree_diagnose
public :: hss_tree_destroy
public :: hss_basis_create
public :: hss_basis_cuts
public :: hss_basis_cut_paths
public :: hss_basis_jumps
public :: hss_basis_thick_cuts
public :: hss_basis_fields
public :: hss_basis_loops
public :: hss_basis_labels
public :: hss_basis_directions
public :: hss_basis_classes
public :: hss_basis_rims
public :: hss_basis_tubes
public :: hss_basis_closed_surfaces
public :: hss_basis_bottlenecks
public :: hss_basis_destroy
public :: hss_thicken
public :: hss_jumps
public :: hss_source_from_coils
interface hss_source_from_coils
  module procedure source_from_coils_form_1, source_from_coils_form_2
end interface
public :: hss_source_with_resistances
interface hss_source_with_resistances
  module procedure source_with_resistances_form_1, source_with_resistances_form_2
end interface
public :: hss_source_from_density
interface hss_source_from_density
  module procedure source_from_density_form_1, source_from_density_form_2
end interface
public :: hss_cell_fields
public :: hss_repair_flux
interface hss_repair_flux
  module procedure repair_flux_form_1, repair_flux_form_2
end interface
public :: hss_vector_potential
interface hss_vector_potential
  module procedure vector_potential_form_1, vector_potential_form_2
end interface
public :: hss_potential_from_wall
interface hss_potential_from_wall
  module procedure potential_from_wall_form_1, potential_from_wall_form_2
end interface
public :: hss_nodal_potential
public :: hss_free_fields
interface hss_free_fields
  module procedure free_fields_form_1, free_fields_form_2
end interface
public :: hss_tree_gauge_edges
public :: hss_tree_full_gauge
public :: hss_solve_batch
public :: hss_report_surfaces
public :: hss_linking_number
public :: hss_linking_matrix
public :: hss_mesh_linking_matrix
public :: hss_cuts
public :: hss_conductor_cuts
public :: hss_cohomology
public :: hss_loops
public :: hss_classes
public :: hss_cut_boundaries
public :: hss_tree_zero_faces
public :: hss_tree_from_zero_faces
public :: hss_tree_stalls
public :: hss_tree_corners
public :: hss_find_corner_edges
public :: hss_bounds_by_linking
public :: hss_solve_by_formula
public :: hss_solve_by_elimination
public :: hss_subdivision_create
public :: hss_subdivision_mesh
public :: hss_subdivision_carry
public :: hss_subdivision_destroy
