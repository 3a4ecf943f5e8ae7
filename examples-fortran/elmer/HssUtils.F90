! Hands Elmer's mesh to hss, and hss's messages to Elmer.
MODULE HssUtils
  USE DefUtils
  USE hss
  IMPLICIT NONE
  ! The keywords that tie one boundary to another.
  CHARACTER(*), PARAMETER :: HssTies(3) = [CHARACTER(13) :: 'Periodic BC', 'Conforming BC', 'Mortar BC']
CONTAINS

  ! Passes on the warnings since the last check, but for those that start with Settled, and stops at an error.
  SUBROUTINE HssCheck(Status, Settled)
    TYPE(hss_status), INTENT(IN) :: Status
    CHARACTER(*), INTENT(IN), OPTIONAL :: Settled
    CHARACTER(:), ALLOCATABLE :: Lines
    LOGICAL :: Skip
    INTEGER :: n
    Lines = hss_last_warning()
    DO WHILE (LEN(Lines) > 0)
      n = INDEX(Lines//NEW_LINE('a'), NEW_LINE('a'))
      Skip = PRESENT(Settled)
      IF (Skip) Skip = INDEX(Lines, Settled) == 1
      IF (.NOT. Skip) CALL Warn('hss', Lines(:n - 1))
      Lines = Lines(n + 1:)
    END DO
    IF (Status /= HSS_OK) CALL Fatal('hss', Status % message)
  END SUBROUTINE

  ! Corners come first among the nodes of an element.
  INTEGER FUNCTION HssCorners(Element)
    TYPE(Element_t), INTENT(IN) :: Element
    INTEGER, PARAMETER :: OfFamily(8) = [1, 2, 3, 4, 4, 5, 6, 8]
    HssCorners = OfFamily(Element % TYPE % ElementCode / 100)
  END FUNCTION

  FUNCTION HssPoints(Mesh, Nodes) RESULT(xyz)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    INTEGER, INTENT(IN) :: Nodes(:)
    REAL(KIND=dp) :: xyz(3,SIZE(Nodes))
    xyz(1,:) = Mesh % Nodes % x(Nodes)
    xyz(2,:) = Mesh % Nodes % y(Nodes)
    xyz(3,:) = Mesh % Nodes % z(Nodes)
  END FUNCTION

  FUNCTION HssCentre(Mesh, Element) RESULT(x)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    TYPE(Element_t), INTENT(IN) :: Element
    REAL(KIND=dp) :: x(3)
    x = SUM(HssPoints(Mesh, Element % NodeIndexes), 2) / SIZE(Element % NodeIndexes)
  END FUNCTION

  ! Refuses what hss, or the edge elements of the solver AV, cannot take.
  SUBROUTINE HssCheckMesh(Mesh, AV)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    TYPE(Solver_t), POINTER :: AV
    INTEGER, PARAMETER :: Straight(4) = [504, 605, 706, 808]
    INTEGER, PARAMETER :: Curved(5) = [510, 613, 715, 820, 827]
    LOGICAL :: Piola
    INTEGER :: i, Code
    IF (ParEnv % PEs > 1) CALL Fatal('hss', 'The mesh must be on one process')
    IF (Mesh % MeshDim /= 3) CALL Fatal('hss', 'The mesh must be 3D')
    IF (.NOT. ASSOCIATED(AV)) CALL Fatal('hss', 'The model needs a solver with edge elements on the same mesh')
    CALL EdgeElementStyle(AV % Values, Piola)
    DO i = 1, Mesh % NumberOfBulkElements
      Code = Mesh % Elements(i) % TYPE % ElementCode
      IF (ANY(Code == Straight)) CYCLE
      IF (ALL(Code /= Curved)) CALL Fatal('hss', 'Element '//I2S(i)//' has the type '//I2S(Code)// &
          ', which is no solid that edge elements take')
      IF (.NOT. Piola) CALL Fatal('hss', 'Mid-side nodes need > Quadratic Approximation < in Solver '//I2S(AV % SolverId))
    END DO
  END SUBROUTINE

  ! The corners of the cells, with Elmer's own edges and faces, so that results come back in its numbers and signs.
  SUBROUTINE HssCreateMesh(Mesh, Grid, Tags)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    TYPE(hss_mesh), INTENT(OUT) :: Grid
    INTEGER, INTENT(IN), OPTIONAL :: Tags(:)
    INTEGER, PARAMETER :: OfFamily(5:8) = [HSS_CELL_TETRAHEDRON, HSS_CELL_PYRAMID, HSS_CELL_PRISM, HSS_CELL_HEXAHEDRON]
    INTEGER, ALLOCATABLE :: Cells(:,:), Shapes(:), Edges(:,:), Faces(:,:)
    REAL(KIND=dp), ALLOCATABLE :: xyz(:,:)
    TYPE(hss_status) :: Status
    INTEGER :: i, n

    n = Mesh % NumberOfBulkElements
    ALLOCATE(Cells(8,n), Shapes(n), Edges(2,Mesh % NumberOfEdges), Faces(4,Mesh % NumberOfFaces), SOURCE=0)
    DO i = 1, SIZE(Shapes)
      n = HssCorners(Mesh % Elements(i))
      Cells(:n,i) = Mesh % Elements(i) % NodeIndexes(:n)
      Shapes(i) = OfFamily(Mesh % Elements(i) % TYPE % ElementCode / 100)
    END DO
    ! Elmer's edge functions run from the lower node to the higher.
    DO i = 1, Mesh % NumberOfEdges
      Edges(:,i) = [MINVAL(Mesh % Edges(i) % NodeIndexes(:2)), MAXVAL(Mesh % Edges(i) % NodeIndexes(:2))]
    END DO
    DO i = 1, Mesh % NumberOfFaces
      n = HssCorners(Mesh % Faces(i))
      Faces(:n,i) = Mesh % Faces(i) % NodeIndexes(:n)
    END DO
    xyz = HssPoints(Mesh, [(i, i = 1, Mesh % NumberOfNodes)])
    CALL hss_mesh_create(Mesh % NumberOfNodes, Cells, Grid, Status, xyz=xyz, cell_types=Shapes, cell_tags=Tags, &
        edges=Edges, faces=Faces)
    CALL HssCheck(Status)
  END SUBROUTINE

  ! For each face, whether it is in Boundary Condition b.
  FUNCTION HssFacesOf(Mesh, b) RESULT(Inside)
    TYPE(Mesh_t), POINTER :: Mesh
    INTEGER, INTENT(IN) :: b
    LOGICAL, ALLOCATABLE :: Inside(:)
    TYPE(Element_t), POINTER :: Element
    INTEGER :: i, Face
    ALLOCATE(Inside(Mesh % NumberOfFaces), SOURCE=.FALSE.)
    DO i = 1, Mesh % NumberOfBoundaryElements
      Element => Mesh % Elements(Mesh % NumberOfBulkElements + i)
      IF (GetElementFamily(Element) < 3 .OR. GetBCId(Element) /= b) CYCLE
      Face = HssFaceOf(Mesh, Element)
      IF (Face == 0) CALL Fatal('hss', 'Boundary Condition '//I2S(b)//' has an element whose nodes are those of no '// &
          'face of a cell. Are the mid-side nodes of the cells in the right order?')
      Inside(Face) = .TRUE.
    END DO
  END FUNCTION

  ! The faces of Boundary Condition b that belong to one of the chosen cells.
  FUNCTION HssFacesAt(Mesh, b, Chosen) RESULT(Faces)
    TYPE(Mesh_t), POINTER :: Mesh
    INTEGER, INTENT(IN) :: b
    LOGICAL, INTENT(IN) :: Chosen(:)
    INTEGER, ALLOCATABLE :: Faces(:)
    LOGICAL, ALLOCATABLE :: Touched(:)
    INTEGER :: i
    ALLOCATE(Touched(Mesh % NumberOfFaces), SOURCE=.FALSE.)
    DO i = 1, SIZE(Chosen)
      IF (Chosen(i)) Touched(Mesh % Elements(i) % FaceIndexes) = .TRUE.
    END DO
    Faces = PACK([(i, i = 1, SIZE(Touched))], Touched .AND. HssFacesOf(Mesh, b))
  END FUNCTION

  ! The face that a boundary element lies on, or 0.
  INTEGER FUNCTION HssFaceOf(Mesh, Element)
    TYPE(Mesh_t), INTENT(IN) :: Mesh
    TYPE(Element_t), INTENT(IN) :: Element
    TYPE(Element_t), POINTER :: Parent
    INTEGER, POINTER :: Nodes(:)
    INTEGER :: i, k
    HssFaceOf = 0
    Parent => Element % BoundaryInfo % Left
    IF (.NOT. ASSOCIATED(Parent)) Parent => Element % BoundaryInfo % Right
    IF (.NOT. ASSOCIATED(Parent)) RETURN
    DO i = 1, Parent % TYPE % NumberOfFaces
      Nodes => Mesh % Faces(Parent % FaceIndexes(i)) % NodeIndexes
      IF (ALL([(ANY(Element % NodeIndexes == Nodes(k)), k = 1, SIZE(Nodes))])) HssFaceOf = Parent % FaceIndexes(i)
    END DO
  END FUNCTION

END MODULE
