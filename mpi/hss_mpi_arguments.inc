! The arguments that all forms of hss_mpi_mesh_create share.
integer(c_int64_t), intent(in), target :: global_vertices(:)
type(hss_mesh), intent(out) :: mesh
type(hss_status), intent(out) :: status
logical, intent(in), optional, target :: ghosts(:)
real(c_double), intent(in), optional :: xyz(:, :)
integer(c_int32_t), intent(in), optional :: cell_type, cell_types(:), cell_tags(:), vertex_order
integer(c_int32_t), intent(in), optional :: edges(:, :), faces(:, :), threads
class(hss_progress), intent(inout), optional :: progress
