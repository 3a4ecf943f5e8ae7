! Gives WhitneyAVSolver its values on the wall, and a gauge that agrees with them.
MODULE HssWalls
  USE HssElements
  USE HssVectors
  IMPLICIT NONE
CONTAINS

  ! The solver that has this one among its 'Assembly Solvers'.
  FUNCTION HssMaster(Model, Solver) RESULT(AV)
    TYPE(Model_t) :: Model
    TYPE(Solver_t) :: Solver
    TYPE(Solver_t), POINTER :: AV
    INTEGER, POINTER :: Slaves(:)
    LOGICAL :: Found
    INTEGER :: i
    NULLIFY(AV)
    DO i = 1, Model % NumberOfSolvers
      Slaves => ListGetIntegerArray(Model % Solvers(i) % Values, 'Assembly Solvers', Found)
      IF (.NOT. Found) CYCLE
      IF (ALL(Slaves /= Solver % SolverId)) CYCLE
      IF (ASSOCIATED(AV)) CALL Fatal('HssWallSolver', 'Only one solver may name this one in > Assembly Solvers <')
      AV => Model % Solvers(i)
    END DO
    IF (.NOT. ASSOCIATED(AV)) CALL Fatal('HssWallSolver', 'Name this solver in > Assembly Solvers < of WhitneyAVSolver')
  END FUNCTION

  ! Refuses the settings that would overwrite A on the wall, or that A on the wall would silence.
  SUBROUTINE HssCheckWall(Model, Solver, AV, Transient)
    TYPE(Model_t) :: Model
    TYPE(Solver_t) :: Solver
    TYPE(Solver_t), POINTER :: AV
    LOGICAL, INTENT(IN) :: Transient
    CHARACTER(MAX_NAME_LEN) :: Rivals(5)
    TYPE(Element_t), POINTER :: Cell
    TYPE(ValueList_t), POINTER :: BC
    LOGICAL :: Found, Piola, Changes
    INTEGER :: b, k

    IF (AV % Variable % DOFs /= 1) CALL Fatal('HssWallSolver', 'The harmonic solver is not served')
    DO k = 1, AV % Mesh % NumberOfBulkElements
      Cell => AV % Mesh % Elements(k)
      IF (.NOT. CheckElementEquation(Model, Cell, ListGetString(AV % Values, 'Equation'))) &
          CALL Fatal('HssWallSolver', 'WhitneyAVSolver must be active in Body '//I2S(Cell % BodyId))
    END DO
    Rivals = [CHARACTER(MAX_NAME_LEN) :: TRIM(AV % Variable % Name)//' {e}', 'Magnetic Flux Density', HssTies]
    Changes = HssDependsOn(Solver % Values, 'Cut Flux Density', 'time')
    DO b = 1, Model % NumberOfBCs
      BC => Model % BCs(b) % Values
      Changes = Changes .OR. HssDependsOn(BC, 'Wall Flux Density', 'time')
      DO k = 1, SIZE(Rivals)
        IF (ListCheckPrefix(BC, TRIM(Rivals(k)))) CALL Fatal('HssWallSolver', 'Remove > '//TRIM(Rivals(k))// &
            ' < from Boundary Condition '//I2S(b)//', since this solver sets A on the whole boundary')
      END DO
    END DO
    IF (.NOT. ListCheckPrefixAnyBC(Model, 'Wall Flux Density') .AND. .NOT. ListCheckPrefix(Solver % Values, 'Cut Flux Density')) &
        CALL Warn('HssWallSolver', 'No Boundary Condition has a > Wall Flux Density <, so A is zero on the wall')
    IF (Changes .AND. (GetLogical(AV % Values, 'Constant System', Found) .OR. &
        GetLogical(AV % Values, 'Constant Bulk System', Found))) CALL Fatal('HssWallSolver', &
        'B changes with time, but with > Constant System < or > Constant Bulk System < it is read only once')

    IF (Transient .AND. GetLogical(AV % Values, 'Use Lagrange Gauge', Found)) &
        CALL Fatal('HssWallSolver', '> Use Lagrange Gauge < is served only in a steady model')
    IF (.NOT. GetLogical(Solver % Values, 'Hss Tree Gauge', Found)) RETURN
    CALL EdgeElementStyle(AV % Values, Piola)
    IF (Piola) CALL Fatal('HssWallSolver', 'A tree gauge needs edge elements of the lowest order: use an iterative solver')
    IF (Transient .AND. (ListCheckPresentAnyMaterial(Model, 'Electric Conductivity') .OR. &
        GetLogical(AV % Values, 'Electrodynamics Model', Found))) CALL Fatal('HssWallSolver', &
        'A tree gauge is not served with eddy currents: use an iterative solver, without > Use Tree Gauge <')
  END SUBROUTINE

  ! The flux through a face, which may be curved, of the vector that a section gives.
  REAL(KIND=dp) FUNCTION HssFlux(Mesh, Number, List, Name)
    TYPE(Mesh_t), POINTER :: Mesh
    INTEGER, INTENT(IN) :: Number
    TYPE(ValueList_t), POINTER :: List
    CHARACTER(*), INTENT(IN) :: Name
    TYPE(Element_t), POINTER :: Face
    TYPE(GaussIntegrationPoints_t) :: IP
    REAL(KIND=dp), ALLOCATABLE :: B(:,:), Basis(:), dBasis(:,:)
    REAL(KIND=dp) :: Tangents(3,2)
    INTEGER :: p
    Face => Mesh % Faces(Number)
    CurrentModel % CurrentElement => Face
    B = HssVector(List, Name, Face % NodeIndexes)
    ALLOCATE(Basis(SIZE(B, 2)), dBasis(SIZE(B, 2),3))
    IP = GaussPoints(Face, EdgeBasis=.TRUE., PReferenceElement=.FALSE., EdgeBasisDegree=2)
    HssFlux = 0
    DO p = 1, IP % n
      CALL NodalBasisFunctions2D(Basis, Face, IP % u(p), IP % v(p))
      CALL NodalFirstDerivatives2D(dBasis, Face, IP % u(p), IP % v(p))
      Tangents = MATMUL(HssPoints(Mesh, Face % NodeIndexes), dBasis(:,:2))
      HssFlux = HssFlux + IP % s(p) * SUM(MATMUL(B, Basis) * CrossProduct(Tangents(:,1), Tangents(:,2)))
    END DO
  END FUNCTION

  ! The flux of 'Wall Flux Density' through each face.
  FUNCTION HssWallFluxes(Model, Mesh) RESULT(Flux)
    TYPE(Model_t) :: Model
    TYPE(Mesh_t), POINTER :: Mesh
    REAL(KIND=dp), ALLOCATABLE :: Flux(:)
    CHARACTER(*), PARAMETER :: Name = 'Wall Flux Density'
    TYPE(ValueList_t), POINTER :: BC
    LOGICAL, ALLOCATABLE :: Inside(:)
    LOGICAL :: HasFlux, HasField, OnWall
    INTEGER :: b, i
    ALLOCATE(Flux(Mesh % NumberOfFaces), SOURCE=0.0_dp)
    DO b = 1, Model % NumberOfBCs
      BC => Model % BCs(b) % Values
      HasFlux = HssHasVector(BC, Name)
      HasField = ListCheckPrefix(BC, 'Magnetic Field Strength') .OR. ListCheckPresent(BC, 'Magnetic Transfer Coefficient')
      IF (ListCheckPrefix(BC, Name) .AND. .NOT. HasFlux) CALL Fatal('HssWallSolver', &
          'Give > '//Name//' < in Boundary Condition '//I2S(b)//' as one vector of three, or by its components')
      Inside = HssFacesOf(Mesh, b)
      DO i = 1, SIZE(Inside)
        IF (.NOT. Inside(i)) CYCLE
        OnWall = .NOT. ASSOCIATED(Mesh % Faces(i) % BoundaryInfo % Right)
        IF (OnWall .AND. HasField) CALL Fatal('HssWallSolver', &
            'Boundary Condition '//I2S(b)//' gives H, but this solver sets A on the whole boundary')
        IF (HasFlux .AND. .NOT. OnWall) CALL Fatal('HssWallSolver', &
            'Boundary Condition '//I2S(b)//' has a > '//Name//' <, but lies inside the mesh')
        IF (HasFlux) Flux(i) = HssFlux(Mesh, i, BC, Name)
      END DO
    END DO
  END FUNCTION

  ! The flux of 'Cut Flux Density' through each cut.
  FUNCTION HssCutFluxes(Solver, Cuts) RESULT(Flux)
    TYPE(Solver_t) :: Solver
    TYPE(hss_chains), INTENT(IN) :: Cuts
    REAL(KIND=dp), ALLOCATABLE :: Flux(:)
    CHARACTER(*), PARAMETER :: Name = 'Cut Flux Density'
    INTEGER :: i, k
    ALLOCATE(Flux(hss_chains_size(Cuts)), SOURCE=0.0_dp)
    IF (SIZE(Flux) == 0) RETURN
    IF (.NOT. HssHasVector(Solver % Values, Name)) CALL Fatal('HssWallSolver', &
        'The domain has handles, so the wall does not fix the field: give > '//Name//' <')
    DO i = 1, SIZE(Flux)
      DO k = INT(Cuts % offsets(i)), INT(Cuts % offsets(i + 1)) - 1
        Flux(i) = Flux(i) + Cuts % coefficients(k) * HssFlux(Solver % Mesh, Cuts % indices(k), Solver % Values, Name)
      END DO
    END DO
  END FUNCTION

  ! The rows of AV's matrix for a cell or a face: those of its nodes, if any, and then those of its edge functions.
  FUNCTION HssRows(AV, Element) RESULT(Rows)
    TYPE(Solver_t), POINTER :: AV
    TYPE(Element_t), TARGET :: Element
    INTEGER, ALLOCATABLE :: Rows(:)
    INTEGER :: Indexes(HssMostDofs + 27), n
    n = GetElementDOFs(Indexes, Element, AV)
    Rows = AV % Variable % Perm(Indexes(:n))
  END FUNCTION

  INTEGER FUNCTION HssNodalRows(AV, Cell)
    TYPE(Solver_t), POINTER :: AV
    TYPE(Element_t), TARGET :: Cell
    HssNodalRows = Cell % TYPE % NumberOfNodes * AV % Def_Dofs(GetElementFamily(Cell), Cell % BodyId, 1)
  END FUNCTION

  ! Sets the unknowns of AV on a face of the wall to the field with the circulations A.
  SUBROUTINE HssSetFace(AV, Face, A)
    TYPE(Solver_t), POINTER :: AV
    TYPE(Element_t), TARGET :: Face
    REAL(KIND=dp), INTENT(IN) :: A(:)
    TYPE(Element_t), POINTER :: Cell
    REAL(KIND=dp), ALLOCATABLE :: Coefficients(:)
    INTEGER, ALLOCATABLE :: OfCell(:), OfFace(:)
    LOGICAL :: Found
    INTEGER :: k, Nodal

    Cell => Face % BoundaryInfo % Left
    OfCell = HssRows(AV, Cell)
    OfFace = HssRows(AV, Face)
    Nodal = HssNodalRows(AV, Cell)
    Coefficients = HssCoefficients(HssSample(Cell, AV), A(Cell % EdgeIndexes))
    DO k = 1, SIZE(OfCell)
      IF (ALL(OfFace /= OfCell(k))) CYCLE
      IF (k > Nodal) THEN
        CALL UpdateDirichletDof(AV % Matrix, OfCell(k), Coefficients(k - Nodal))
      ELSE IF (GetLogical(AV % Values, 'Use Lagrange Gauge', Found)) THEN
        ! A free multiplier on the wall would be a second condition there.
        CALL UpdateDirichletDof(AV % Matrix, OfCell(k), 0.0_dp)
      END IF
    END DO
  END SUBROUTINE

  ! Sets A to zero on a tree that keeps off the wall.
  SUBROUTINE HssSetGauge(AV, Grid, Wall)
    TYPE(Solver_t), POINTER :: AV
    TYPE(hss_mesh), INTENT(IN) :: Grid
    INTEGER, INTENT(IN) :: Wall(:)
    TYPE(Element_t), POINTER :: Cell
    TYPE(hss_tree) :: Tree
    TYPE(hss_status) :: Status
    INTEGER, ALLOCATABLE :: Edges(:), Rows(:)
    LOGICAL, ALLOCATABLE :: Fixed(:)
    INTEGER :: i, k

    CALL hss_tree_build(Grid, Tree, Status, gamma_faces=Wall)
    IF (Status == HSS_OK) CALL hss_tree_full_gauge(Tree, Edges, Status)
    CALL HssCheck(Status)
    CALL hss_tree_destroy(Tree)
    ALLOCATE(Fixed(AV % Mesh % NumberOfEdges), SOURCE=.FALSE.)
    Fixed(Edges) = .TRUE.
    DO i = 1, AV % Mesh % NumberOfBulkElements
      Cell => AV % Mesh % Elements(i)
      Rows = HssRows(AV, Cell)
      DO k = 1, Cell % TYPE % NumberOfEdges
        IF (Fixed(Cell % EdgeIndexes(k))) CALL UpdateDirichletDof(AV % Matrix, Rows(HssNodalRows(AV, Cell) + k), 0.0_dp)
      END DO
    END DO
  END SUBROUTINE

END MODULE
