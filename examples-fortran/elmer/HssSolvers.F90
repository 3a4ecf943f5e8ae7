! Two user solvers that feed Elmer's WhitneyAVSolver from hss. Copy this file; README.md has the keywords.

MODULE HssUtils
  USE DefUtils
  USE hss
  IMPLICIT NONE
CONTAINS

  SUBROUTINE HssCheck(Status)
    TYPE(hss_status), INTENT(IN) :: Status
    IF (Status /= HSS_OK) CALL Fatal('hss', Status % message)
  END SUBROUTINE

  ! Hands Elmer's mesh over with its own edges and faces, so that results come back in Elmer's numbers and signs.
  SUBROUTINE HssBuild(Mesh, Tags, Grid, Tree)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    INTEGER, INTENT(IN) :: Tags(:)
    TYPE(hss_mesh), INTENT(OUT) :: Grid
    TYPE(hss_tree), INTENT(OUT) :: Tree
    INTEGER, PARAMETER :: Codes(4) = [504, 605, 706, 808]
    INTEGER, PARAMETER :: Known(4) = [HSS_CELL_TETRAHEDRON, HSS_CELL_PYRAMID, HSS_CELL_PRISM, HSS_CELL_HEXAHEDRON]
    INTEGER, ALLOCATABLE :: Cells(:,:), Shapes(:), Edges(:,:), Faces(:,:)
    REAL(KIND=dp), ALLOCATABLE :: xyz(:,:)
    TYPE(hss_status) :: Status
    INTEGER :: i, k, n

    IF (ParEnv % PEs > 1) CALL Fatal('hss', 'The mesh must be on one process')
    IF (Mesh % NumberOfFaces == 0) CALL Fatal('hss', 'The model needs a 3D mesh and a solver with edge elements')
    n = Mesh % NumberOfBulkElements
    ALLOCATE(Cells(8,n), Shapes(n), Edges(2,Mesh % NumberOfEdges), Faces(4,Mesh % NumberOfFaces), SOURCE=0)
    DO i = 1, n
      k = FINDLOC(Codes, Mesh % Elements(i) % TYPE % ElementCode, 1)
      IF (k == 0) CALL Fatal('hss', 'Element '//I2S(i)//' is no solid of first order')
      Shapes(i) = Known(k)
      Cells(:MOD(Codes(k), 100),i) = Mesh % Elements(i) % NodeIndexes
    END DO
    ! Elmer's edge functions run from the lower node to the higher.
    DO i = 1, Mesh % NumberOfEdges
      Edges(:,i) = [MINVAL(Mesh % Edges(i) % NodeIndexes), MAXVAL(Mesh % Edges(i) % NodeIndexes)]
    END DO
    DO i = 1, Mesh % NumberOfFaces
      Faces(:SIZE(Mesh % Faces(i) % NodeIndexes),i) = Mesh % Faces(i) % NodeIndexes
    END DO
    xyz = HssPoints(Mesh, [(i, i = 1, Mesh % NumberOfNodes)])
    CALL hss_mesh_create(Mesh % NumberOfNodes, Cells, Grid, Status, xyz=xyz, cell_types=Shapes, cell_tags=Tags, &
        edges=Edges, faces=Faces)
    CALL HssCheck(Status)
    CALL hss_tree_build(Grid, Tree, Status)
    CALL HssCheck(Status)
  END SUBROUTINE

  FUNCTION HssPoints(Mesh, Nodes) RESULT(xyz)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    INTEGER, INTENT(IN) :: Nodes(:)
    REAL(KIND=dp), ALLOCATABLE :: xyz(:,:)
    ALLOCATE(xyz(3,SIZE(Nodes)))
    xyz(1,:) = Mesh % Nodes % x(Nodes)
    xyz(2,:) = Mesh % Nodes % y(Nodes)
    xyz(3,:) = Mesh % Nodes % z(Nodes)
  END FUNCTION

  ! The flux through a face of the vector that a section gives as 'Name 1' to 'Name 3'.
  REAL(KIND=dp) FUNCTION HssFlux(Mesh, Face, List, Name)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    INTEGER, INTENT(IN) :: Face
    TYPE(ValueList_t), POINTER :: List
    CHARACTER(*), INTENT(IN) :: Name
    INTEGER, POINTER :: Nodes(:)
    REAL(KIND=dp) :: x(3,4), B(3)
    INTEGER :: k, n
    LOGICAL :: Found
    Nodes => Mesh % Faces(Face) % NodeIndexes
    n = SIZE(Nodes)
    x(:,:n) = HssPoints(Mesh, Nodes)
    DO k = 1, 3
      B(k) = SUM(ListGetReal(List, Name//' '//I2S(k), n, Nodes, Found)) / n
    END DO
    HssFlux = DOT_PRODUCT(B, CrossProduct(x(:,3) - x(:,1), x(:,n) - x(:,2))) / 2
  END FUNCTION

  ! Nodal values that equal curl T at the quadrature points of WhitneyAVSolver. One value for a whole hexahedron would
  ! not carry the fluxes of all six faces, and the system would have no solution.
  FUNCTION HssCurl(Element, T) RESULT(J)
    TYPE(Element_t), POINTER :: Element
    REAL(KIND=dp), INTENT(IN) :: T(:)
    REAL(KIND=dp) :: J(Element % TYPE % NumberOfNodes,3), Mass(SIZE(J,1),SIZE(J,1)), Basis(SIZE(J,1))
    REAL(KIND=dp) :: dBasis(SIZE(J,1),3), W(SIZE(T),3), RotW(SIZE(T),3), Curl(3), DetJ
    TYPE(Nodes_t), SAVE :: Nodes
    TYPE(GaussIntegrationPoints_t) :: IP
    INTEGER :: p, k
    CALL GetElementNodes(Nodes, Element)
    IP = GaussPoints(Element, EdgeBasis=.TRUE., PReferenceElement=.FALSE.)
    Mass = 0
    J = 0
    DO p = 1, IP % n
      IF (.NOT. ElementInfo(Element, Nodes, IP % u(p), IP % v(p), IP % w(p), DetJ, Basis, dBasis)) CYCLE
      CALL GetEdgeBasis(Element, W, RotW, Basis, dBasis)
      Curl = MATMUL(T, RotW)
      DO k = 1, SIZE(Basis)
        Mass(k,:) = Mass(k,:) + IP % s(p) * DetJ * Basis(k) * Basis
        J(k,:) = J(k,:) + IP % s(p) * DetJ * Basis(k) * Curl
      END DO
    END DO
    CALL InvertMatrix(Mass, SIZE(Basis))
    J = MATMUL(Mass, J)
  END FUNCTION

END MODULE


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

! Fills 'CoilCurrent e' with the current density of each Component that has a 'Desired Coil Current'.
SUBROUTINE HssCoilSolver(Model, Solver, dt, Transient)
  USE HssUtils
  IMPLICIT NONE
  TYPE(Model_t) :: Model
  TYPE(Solver_t) :: Solver
  REAL(KIND=dp) :: dt
  LOGICAL :: Transient
  TYPE(Mesh_t), POINTER :: Mesh
  TYPE(Element_t), POINTER :: Element, Parent
  TYPE(ValueList_t), POINTER :: List
  TYPE(Variable_t), POINTER :: Current
  TYPE(hss_mesh) :: Grid
  TYPE(hss_tree) :: Tree
  TYPE(hss_status) :: Status
  INTEGER, POINTER :: Bodies(:)
  REAL(KIND=dp), POINTER :: Normal(:,:)
  INTEGER, ALLOCATABLE :: Coils(:), Tags(:), Terminals(:), Ways(:), At(:)
  REAL(KIND=dp), ALLOCATABLE :: Amperes(:), Directions(:,:), Ends(:,:,:), Vectors(:,:), T(:), J(:,:)
  LOGICAL, ALLOCATABLE :: Massive(:), Closed(:)
  LOGICAL :: Found
  INTEGER :: c, i, k, n

  ! The tag of a cell is the number of its Component, which messages call a conductor.
  Mesh => Solver % Mesh
  Coils = [(c, c = 1, Model % NumberOfComponents)]
  Coils = PACK(Coils, [(ListCheckPresent(Model % Components(c) % Values, 'Desired Coil Current'), c = 1, SIZE(Coils))])
  n = SIZE(Coils)
  IF (n == 0) CALL Fatal('HssCoilSolver', 'No Component has a > Desired Coil Current <')
  ALLOCATE(Tags(Mesh % NumberOfBulkElements), Terminals(0), SOURCE=0)
  ALLOCATE(Amperes(n), Directions(3,n), Ends(4,2,n), T(Mesh % NumberOfEdges), SOURCE=0.0_dp)
  ALLOCATE(Massive(n), Closed(n))
  DO c = 1, n
    List => Model % Components(Coils(c)) % Values
    Amperes(c) = GetCReal(List, 'Desired Coil Current')
    Massive(c) = GetLogical(List, 'Coil Massive', Found)
    Closed(c) = GetLogical(List, 'Coil Closed', Found)
    Normal => ListGetConstRealArray(List, 'Coil Normal', Found)
    IF (Found) Directions(:,c) = Normal(1:3,1)
    Bodies => ListGetIntegerArray(List, 'Master Bodies', UnfoundFatal=.TRUE.)
    DO i = 1, SIZE(Tags)
      IF (ALL(Bodies /= Mesh % Elements(i) % BodyId)) CYCLE
      IF (Tags(i) /= 0) CALL Fatal('HssCoilSolver', 'Body '//I2S(Mesh % Elements(i) % BodyId)//' is in two coils')
      Tags(i) = Coils(c)
    END DO
  END DO

  ! The current runs from the mean node of 'Coil Start' to that of 'Coil End'.
  DO i = 1, GetNOFBoundaryElements()
    Element => GetBoundaryElement(i)
    List => GetBC(Element)
    IF (GetElementFamily(Element) < 3 .OR. .NOT. ASSOCIATED(List)) CYCLE
    k = FINDLOC([GetLogical(List, 'Coil Start', Found), GetLogical(List, 'Coil End', Found)], .TRUE., 1)
    IF (k == 0) CYCLE
    Parent => Element % BoundaryInfo % Left
    IF (.NOT. ASSOCIATED(Parent)) Parent => Element % BoundaryInfo % Right
    Terminals = [Terminals, FindBoundaryFaceIndex(Mesh, Element)]
    c = FINDLOC(Coils, Tags(Parent % ElementIndex), 1)
    IF (c == 0) CYCLE
    Ends(:,k,c) = Ends(:,k,c) + [SUM(HssPoints(Mesh, Element % NodeIndexes), 2), 1.0_dp * SIZE(Element % NodeIndexes)]
    IF (ALL(Ends(4,:,c) > 0)) Directions(:,c) = Ends(:3,2,c) / Ends(4,2,c) - Ends(:3,1,c) / Ends(4,1,c)
  END DO

  CALL HssBuild(Mesh, Tags, Grid, Tree)
  CALL hss_source_from_coils(Tree, Coils, Amperes, T, Status, kinds=Ways, vectors=Vectors, massive=Massive, &
      closed=Closed, directions=Directions, terminal_faces=Terminals)
  CALL HssCheck(Status)
  CALL hss_tree_destroy(Tree)
  CALL hss_mesh_destroy(Grid)
  DO c = 1, n
    WRITE(Message, '(A,I0,A,3F7.3)') 'A positive current in Component ', Coils(c), ' has the direction', Vectors(:,c)
    CALL Info('HssCoilSolver', Message, Level=4)
    IF (ALL(Ways(c) /= [HSS_DIRECTION_MOMENT, HSS_DIRECTION_TERMINALS])) CALL Warn('HssCoilSolver', &
        'Another mesh may reverse the current of Component '//I2S(Coils(c))//': check it, or give > Coil Normal <')
  END DO

  Current => VariableGet(Mesh % Variables, 'CoilCurrent e', UnfoundFatal=.TRUE.)
  Current % Values = 0
  DO i = 1, SIZE(Tags)
    IF (Tags(i) == 0) CYCLE
    Element => Mesh % Elements(i)
    At = Current % Perm(Element % DGIndexes)
    IF (ANY(At == 0)) CALL Fatal('HssCoilSolver', 'This solver is not active in Body '//I2S(Element % BodyId))
    J = HssCurl(Element, T(Element % EdgeIndexes))
    DO k = 1, 3
      Current % Values(3 * (At - 1) + k) = J(:,k)
    END DO
  END DO
END SUBROUTINE


! Sets A on the whole boundary from 'Wall Flux Density' and 'Cut Flux Density'. It runs as one of the 'Assembly Solvers'
! of WhitneyAVSolver.
SUBROUTINE HssWallSolver(Model, Solver, dt, Transient)
  USE HssUtils
  IMPLICIT NONE
  TYPE(Model_t) :: Model
  TYPE(Solver_t) :: Solver
  REAL(KIND=dp) :: dt
  LOGICAL :: Transient
  TYPE(Mesh_t), POINTER :: Mesh
  TYPE(Solver_t), POINTER :: AV
  TYPE(Element_t), POINTER :: Element
  TYPE(ValueList_t), POINTER :: List
  TYPE(hss_mesh) :: Grid
  TYPE(hss_tree) :: Tree
  TYPE(hss_basis) :: Basis
  TYPE(hss_chains) :: Cuts, Walls
  TYPE(hss_status) :: Status
  INTEGER, POINTER :: Slaves(:), Edges(:)
  REAL(KIND=dp), ALLOCATABLE :: Flux(:), CutFlux(:), A(:)
  REAL(KIND=dp) :: Tolerance
  LOGICAL :: Found, Piola
  INTEGER :: i, k, Row

  Mesh => Solver % Mesh
  NULLIFY(AV)
  DO i = 1, Model % NumberOfSolvers
    Slaves => ListGetIntegerArray(Model % Solvers(i) % Values, 'Assembly Solvers', Found)
    IF (.NOT. Found) CYCLE
    IF (ANY(Slaves == Solver % SolverId)) AV => Model % Solvers(i)
  END DO
  IF (.NOT. ASSOCIATED(AV)) CALL Fatal('HssWallSolver', 'Name this solver in > Assembly Solvers < of WhitneyAVSolver')
  CALL EdgeElementStyle(AV % Values, Piola)
  IF (Piola .OR. AV % Variable % DOFs /= 1) CALL Fatal('HssWallSolver', 'Only real Whitney elements of first order work')

  CALL HssBuild(Mesh, [(1, i = 1, Mesh % NumberOfBulkElements)], Grid, Tree)
  CALL hss_basis_create(Tree, Basis, Status, parts=HSS_PART_CUTS)
  IF (Status == HSS_OK) CALL hss_basis_cuts(Basis, Cuts, Status)
  IF (Status == HSS_OK) CALL hss_tree_boundary(Tree, Walls, Status)
  CALL HssCheck(Status)

  ALLOCATE(Flux(Mesh % NumberOfFaces), CutFlux(hss_chains_size(Cuts)), A(Mesh % NumberOfEdges), SOURCE=0.0_dp)
  DO i = 1, GetNOFBoundaryElements()
    Element => GetBoundaryElement(i)
    List => GetBC(Element)
    IF (GetElementFamily(Element) < 3 .OR. .NOT. ASSOCIATED(List)) CYCLE
    k = FindBoundaryFaceIndex(Mesh, Element)
    IF (ListCheckPrefix(List, 'Wall Flux Density')) Flux(k) = HssFlux(Mesh, k, List, 'Wall Flux Density')
  END DO
  IF (SIZE(CutFlux) > 0 .AND. .NOT. ListCheckPrefix(Solver % Values, 'Cut Flux Density')) CALL Fatal('HssWallSolver', &
      'The domain has handles, so the wall does not fix the field: give > Cut Flux Density <')
  DO i = 1, SIZE(CutFlux)
    DO k = INT(Cuts % offsets(i)), INT(Cuts % offsets(i + 1)) - 1
      CutFlux(i) = CutFlux(i) + Cuts % coefficients(k) * HssFlux(Mesh, Cuts % indices(k), Solver % Values, 'Cut Flux Density')
    END DO
  END DO

  Tolerance = GetCReal(Solver % Values, 'Net Flux Tolerance', Found)
  IF (.NOT. Found) Tolerance = 1.0e-3_dp
  CALL hss_potential_from_wall(Tree, Basis, Flux, CutFlux, A, Status, tolerance=Tolerance)
  CALL HssCheck(Status)
  CALL hss_basis_destroy(Basis)
  CALL hss_tree_destroy(Tree)
  CALL hss_mesh_destroy(Grid)

  DO i = 1, SIZE(Walls % indices)
    Edges => Mesh % Faces(Walls % indices(i)) % EdgeIndexes
    DO k = 1, SIZE(Edges)
      Row = AV % Variable % Perm(Mesh % NumberOfNodes + Edges(k))
      IF (Row == 0) CALL Fatal('HssWallSolver', 'WhitneyAVSolver must be active in every Body')
      CALL UpdateDirichletDof(AV % Matrix, Row, A(Edges(k)))
    END DO
  END DO
END SUBROUTINE
