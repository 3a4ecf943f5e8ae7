! The barycentric subdivision.

recursive subroutine hss_subdivision_create(mesh, subdivision, status)
  type(hss_mesh), intent(in) :: mesh
  type(hss_subdivision), intent(out) :: subdivision
  type(hss_status), intent(out) :: status
  call check_handle("mesh", mesh%handle, status)
  if (status%code == HSS_OK) call record(c_subdivision_create(mesh%handle, subdivision%handle), status)
end subroutine

! Gives a new handle to the fine mesh, which needs its own hss_mesh_destroy.
recursive subroutine hss_subdivision_mesh(subdivision, fine, status)
  type(hss_subdivision), intent(in) :: subdivision
  type(hss_mesh), intent(out) :: fine
  type(hss_status), intent(out) :: status
  call check_handle("subdivision", subdivision%handle, status)
  if (status%code == HSS_OK) call record(c_subdivision_mesh(subdivision%handle, fine%handle), status)
end subroutine

! Carries chains of coarse edges (dimension 1) or faces (2) to the fine mesh.
recursive subroutine hss_subdivision_carry(subdivision, dimension, chains, carried, status)
  type(hss_subdivision), intent(in) :: subdivision
  integer(i32), intent(in) :: dimension
  type(hss_chains), intent(in), target :: chains
  type(hss_chains), intent(out) :: carried
  type(hss_status), intent(out) :: status
  type(c_batch) :: batch
  type(c_ptr) :: made
  call check_handle("subdivision", subdivision%handle, status)
  call lend_chains("chains", chains, batch, status)
  if (status%code /= HSS_OK) return
  call record(c_subdivision_carry(subdivision%handle, dimension, batch%n_chains, batch%offsets, batch%indices, &
                                  batch%coefficients, made), status)
  call take_chains(made, carried, status)
end subroutine

! Frees a subdivision, if there is one. The meshes that came from it stay valid.
recursive subroutine hss_subdivision_destroy(subdivision)
  type(hss_subdivision), intent(inout) :: subdivision
  call c_subdivision_destroy(subdivision%handle)
  subdivision = hss_subdivision()
end subroutine
