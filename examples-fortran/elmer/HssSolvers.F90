! Two user solvers that feed Elmer's WhitneyAVSolver from hss. Copy the files Hss*.F90, and compile this one.
! README.md has the keywords.

#include "HssUtils.F90"
#include "HssVectors.F90"
#include "HssElements.F90"
#include "HssCoilKeywords.F90"
#include "HssMaterials.F90"
#include "HssPeriods.F90"
#include "HssCurrents.F90"
#include "HssWalls.F90"

SUBROUTINE HssCoilSolver_Init(Model, Solver, dt, Transient)
  USE DefUtils
  IMPLICIT NONE
  TYPE(Model_t) :: Model
  TYPE(Solver_t) :: Solver
  REAL(KIND=dp) :: dt
  LOGICAL :: Transient
  CALL ListAddNewString(Solver % Values, 'Variable', '-nooutput HssCoilTmp')
  CALL ListAddNewLogical(Solver % Values, 'No Matrix', .TRUE.)
  CALL ListAddString(Solver % Values, NextFreeKeyword('Exported Variable', Solver % Values), '-dg -dofs 3 CoilCurrent e')
END SUBROUTINE

! Fills 'CoilCurrent e' with the currents of the coils and of the Body Forces, free of divergence.
SUBROUTINE HssCoilSolver(Model, Solver, dt, Transient)
  USE HssCurrents
  IMPLICIT NONE
  TYPE(Model_t) :: Model
  TYPE(Solver_t) :: Solver
  REAL(KIND=dp) :: dt
  LOGICAL :: Transient
  TYPE(Mesh_t), POINTER :: Mesh
  TYPE(Solver_t), POINTER :: AV
  TYPE(Variable_t), POINTER :: Current
  TYPE(HssCoil_t), ALLOCATABLE :: Coils(:)
  TYPE(HssMaterials_t) :: Materials
  TYPE(hss_mesh) :: Grid
  TYPE(hss_tree) :: Tree
  TYPE(hss_status) :: Status
  INTEGER, ALLOCATABLE :: Tags(:), Regions(:), Pairs(:,:)
  TYPE(HssTied_t) :: Tied
  REAL(KIND=dp), ALLOCATABLE :: Densities(:,:)
  LOGICAL :: Found
  INTEGER :: i

  Mesh => Solver % Mesh
  NULLIFY(AV)
  DO i = Model % NumberOfSolvers, 1, -1
    IF (.NOT. ASSOCIATED(Model % Solvers(i) % Mesh, Mesh)) CYCLE
    IF (ListGetLogical(Model % Solvers(i) % Values, 'Hcurl Basis', Found)) AV => Model % Solvers(i)
  END DO
  CALL HssCheckMesh(Mesh, AV)
  Current => VariableGet(Mesh % Variables, 'CoilCurrent e', UnfoundFatal=.TRUE.)
  Current % Values = 0

  CALL HssReadCoils(Model, Solver, Coils, Tags)
  CALL HssReadDensities(Solver, AV, Tags, Densities)
  IF (SIZE(Coils) == 0 .AND. .NOT. ListCheckPrefixAnyBodyForce(Model, 'Current Density')) CALL Fatal('HssCoilSolver', &
      'No Component has a > Desired Coil Current < or a > Desired Current Density <')
  Materials = HssReadMaterials(Solver, Coils, Tags)
  Regions = [Coils % Tag, PACK(Materials % Tags, Materials % Tags /= Materials % Owners)]
  IF (ANY(Tags == HssForced)) Regions = [Regions, HssForced]
  IF (SIZE(Regions) == 0) RETURN
  Tied = HssReadTies(Model, Mesh, Tags)
  IF (ANY(Tied % Glued)) Pairs = HssPairs(Model, Mesh)

  CALL HssCreateMesh(Mesh, Grid, Materials % CellTags)
  IF (ANY([(ListCheckPresentAnyBC(Model, TRIM(HssTies(i))), i = 1, SIZE(HssTies))])) THEN
    ! hss would take the sides of a sliding interface for a crack. The currents need only their own cells.
    CALL hss_tree_build(Grid, Tree, Status, regions=Regions, periodic_pairs=Pairs)
  ELSE
    CALL hss_tree_build(Grid, Tree, Status)
  END IF
  CALL HssCheck(Status)
  IF (SIZE(Coils) > 0) CALL HssFillCoils(Mesh, AV, Tree, Coils, Materials, Tags, Tied, Current)
  IF (ANY(Tags == HssForced)) CALL HssFillDensities(Mesh, AV, Tree, Densities, Tags, Tied, Current)
  CALL hss_tree_destroy(Tree)
  CALL hss_mesh_destroy(Grid)
END SUBROUTINE


! Elmer's tree gauge, the default of a direct solver, would overwrite A on the wall. hss's takes its place.
SUBROUTINE HssWallSolver_Init(Model, Solver, dt, Transient)
  USE HssWalls
  IMPLICIT NONE
  TYPE(Model_t) :: Model
  TYPE(Solver_t) :: Solver
  REAL(KIND=dp) :: dt
  LOGICAL :: Transient
  TYPE(Solver_t), POINTER :: AV
  LOGICAL :: Gauge, Found
  AV => HssMaster(Model, Solver)
  Gauge = ListGetLogical(AV % Values, 'Use Tree Gauge', Found)
  IF (.NOT. Found) Gauge = ListGetString(AV % Values, 'Linear System Solver', Found) == 'direct' .AND. &
      .NOT. ListGetLogical(AV % Values, 'Use Lagrange Gauge', Found)
  CALL ListAddNewLogical(Solver % Values, 'Hss Tree Gauge', Gauge)
  CALL ListAddLogical(AV % Values, 'Use Tree Gauge', .FALSE.)
END SUBROUTINE

! Sets A on the whole boundary from 'Wall Flux Density' and 'Cut Flux Density'. It runs as one of the 'Assembly Solvers'
! of WhitneyAVSolver.
SUBROUTINE HssWallSolver(Model, Solver, dt, Transient)
  USE HssWalls
  IMPLICIT NONE
  TYPE(Model_t) :: Model
  TYPE(Solver_t) :: Solver
  REAL(KIND=dp) :: dt
  LOGICAL :: Transient
  TYPE(Mesh_t), POINTER :: Mesh
  TYPE(Solver_t), POINTER :: AV
  TYPE(hss_mesh) :: Grid
  TYPE(hss_tree) :: Tree
  TYPE(hss_basis) :: Basis
  TYPE(hss_chains) :: Cuts, Walls
  TYPE(hss_status) :: Status
  REAL(KIND=dp), ALLOCATABLE :: A(:)
  REAL(KIND=dp) :: Tolerance
  LOGICAL :: Found
  INTEGER :: i

  Mesh => Solver % Mesh
  AV => HssMaster(Model, Solver)
  IF (.NOT. ASSOCIATED(AV % Mesh, Mesh)) CALL Fatal('HssWallSolver', 'This solver needs the mesh of WhitneyAVSolver')
  CALL HssCheckMesh(Mesh, AV)
  CALL HssCheckWall(Model, Solver, AV, Transient)
  Tolerance = GetCReal(Solver % Values, 'Net Flux Tolerance', Found)
  IF (.NOT. Found) Tolerance = 1.0e-3_dp
  ALLOCATE(A(Mesh % NumberOfEdges))

  CALL HssCreateMesh(Mesh, Grid)
  CALL hss_tree_build(Grid, Tree, Status)
  CALL HssCheck(Status)
  CALL hss_basis_create(Tree, Basis, Status, parts=HSS_PART_CUTS)
  CALL HssCheck(Status)
  CALL hss_basis_cuts(Basis, Cuts, Status)
  IF (Status == HSS_OK) CALL hss_tree_boundary(Tree, Walls, Status)
  CALL HssCheck(Status)
  CALL hss_potential_from_wall(Tree, Basis, HssWallFluxes(Model, Mesh), HssCutFluxes(Solver, Cuts), A, Status, &
      tolerance=Tolerance)
  CALL HssCheck(Status)
  CALL hss_basis_destroy(Basis)
  CALL hss_tree_destroy(Tree)

  DO i = 1, SIZE(Walls % indices)
    CALL HssSetFace(AV, Mesh % Faces(Walls % indices(i)), A)
  END DO
  IF (GetLogical(Solver % Values, 'Hss Tree Gauge', Found)) CALL HssSetGauge(AV, Grid, Walls % indices)
  CALL hss_mesh_destroy(Grid)
END SUBROUTINE
