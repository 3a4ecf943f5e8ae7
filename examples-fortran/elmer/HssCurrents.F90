! Finds the current density in 'CoilCurrent e'.
MODULE HssCurrents
  USE HssElements
  USE HssMaterials
  USE HssPeriods
  USE HssVectors
  IMPLICIT NONE
  ! The tag of the cells whose current is that of their Body Force.
  INTEGER, PARAMETER :: HssForced = HUGE(1)
CONTAINS

  ! Where 'CoilCurrent e' exists, WhitneyAVSolver does not read the 'Current Density' of a Body Force. So it is read here.
  SUBROUTINE HssReadDensities(Solver, AV, Tags, Densities)
    TYPE(Solver_t) :: Solver
    TYPE(Solver_t), POINTER :: AV
    INTEGER, INTENT(INOUT) :: Tags(:)
    REAL(KIND=dp), ALLOCATABLE, INTENT(OUT) :: Densities(:,:)
    CHARACTER(*), PARAMETER :: Name = 'Current Density'
    CHARACTER(*), PARAMETER :: Cure = ': take this solver out of its Equation'
    TYPE(Element_t), POINTER :: Element
    TYPE(ValueList_t), POINTER :: Force
    TYPE(HssPoint_t), ALLOCATABLE :: Points(:)
    REAL(KIND=dp), ALLOCATABLE :: Nodal(:,:)
    LOGICAL :: Found
    INTEGER :: i, k, p

    ALLOCATE(Densities(3,SIZE(Tags)), SOURCE=0.0_dp)
    DO k = 1, GetNOFActive()
      Element => GetActiveElement(k)
      i = Element % ElementIndex
      Force => GetBodyForce(Element, Found)
      IF (.NOT. ASSOCIATED(Force)) CYCLE
      ! Such a density only passes on this solver's result.
      IF (HssDependsOn(Force, Name, 'coilcurrent') .OR. HssDependsOn(Force, Name//' Im', 'coilcurrent')) CYCLE
      IF (HssHasVector(Force, Name//' Im')) CALL Fatal('HssCoilSolver', &
          'Body '//I2S(Element % BodyId)//' has a complex > '//Name//' <'//Cure)
      IF (.NOT. HssHasVector(Force, Name)) CYCLE
      IF (Solver % SolverExecWhen == SOLVER_EXEC_AHEAD_ALL .AND. HssDependsOn(Force, Name, 'time')) &
          CALL Fatal('HssCoilSolver', 'This solver runs once, but > '//Name//' < changes in Body '//I2S(Element % BodyId)//Cure)
      Nodal = HssVector(Force, Name, Element % NodeIndexes)
      IF (.NOT. ANY(ABS(Nodal) > 0)) CYCLE
      IF (Tags(i) /= 0) CALL Fatal('HssCoilSolver', &
          'Body '//I2S(Element % BodyId)//' is a coil, and also has a > '//Name//' < in its Body Force')
      Tags(i) = HssForced
      Points = HssSample(Element, AV)
      DO p = 1, SIZE(Points)
        Densities(:,i) = Densities(:,i) + Points(p) % Weight * MATMUL(Nodal, Points(p) % Nodal(:SIZE(Nodal, 2)))
      END DO
      ! So a curved wire keeps its whole current.
      Densities(:,i) = Densities(:,i) / HssStraightVolume(Element, AV)
    END DO
  END SUBROUTINE

  ! Writes curl T in the chosen cells, and gives their volume, their centroid and the mean of |J|.
  SUBROUTINE HssStore(Mesh, AV, Cells, T, Current, Volume, Centroid, Mean)
    TYPE(Mesh_t), POINTER :: Mesh
    TYPE(Solver_t), POINTER :: AV
    LOGICAL, INTENT(IN) :: Cells(:)
    REAL(KIND=dp), INTENT(IN) :: T(:)
    TYPE(Variable_t), POINTER :: Current
    REAL(KIND=dp), INTENT(OUT) :: Volume, Centroid(3), Mean
    TYPE(Element_t), POINTER :: Element
    TYPE(HssPoint_t), ALLOCATABLE :: Points(:)
    REAL(KIND=dp), ALLOCATABLE :: J(:,:)
    REAL(KIND=dp) :: Defect, Worst
    INTEGER :: i, p

    Volume = 0
    Centroid = 0
    Mean = 0
    Worst = 0
    DO i = 1, SIZE(Cells)
      IF (.NOT. Cells(i)) CYCLE
      Element => Mesh % Elements(i)
      Points = HssSample(Element, AV)
      J = HssNearestCurl(Element, Points, T(Element % EdgeIndexes))
      CALL HssBalance(Element, AV, T(Element % EdgeIndexes), J, Defect)
      Current % Values(HssPlaces(Current, Element)) = RESHAPE(J, [SIZE(J)])
      Worst = MAX(Worst, Defect)
      Volume = Volume + SUM(Points % Weight)
      Centroid = Centroid + SUM(Points % Weight) * HssCentre(Mesh, Element)
      DO p = 1, SIZE(Points)
        Mean = Mean + Points(p) % Weight * NORM2(MATMUL(J, Points(p) % Nodal(:SIZE(J, 2))))
      END DO
    END DO
    Centroid = Centroid / Volume
    Mean = Mean / Volume
    IF (Worst < 1.0e-10_dp) RETURN
    WRITE(Message, '(A,ES8.1,A)') 'The nodes of some cells hold the current only to', Worst, &
        ', so the residual may stall. Loosen the tolerance, or use tetrahedra or hexahedra of 27 nodes'
    CALL Warn('HssCoilSolver', Message)
  END SUBROUTINE

  ! Where the values of an element are in 'CoilCurrent e', node after node.
  FUNCTION HssPlaces(Current, Element) RESULT(Places)
    TYPE(Variable_t), POINTER :: Current
    TYPE(Element_t), INTENT(IN) :: Element
    INTEGER, ALLOCATABLE :: Places(:)
    INTEGER :: i, k
    Places = [((3 * (Current % Perm(Element % DGIndexes(i)) - 1) + k, k = 1, 3), i = 1, Element % TYPE % NumberOfNodes)]
    IF (ANY(Places < 1)) CALL Fatal('HssCoilSolver', 'This solver is not active in Body '//I2S(Element % BodyId))
  END FUNCTION

  ! The current that leaves the mesh through these faces of its boundary.
  REAL(KIND=dp) FUNCTION HssOutflow(Mesh, Faces, Flux)
    TYPE(Mesh_t), POINTER :: Mesh
    INTEGER, INTENT(IN) :: Faces(:)
    REAL(KIND=dp), INTENT(IN) :: Flux(:)
    TYPE(Element_t), POINTER :: Face
    REAL(KIND=dp) :: x(3,3), Outwards(3)
    INTEGER :: i
    HssOutflow = 0
    DO i = 1, SIZE(Faces)
      Face => Mesh % Faces(Faces(i))
      x = HssPoints(Mesh, Face % NodeIndexes(:3))
      Outwards = HssCentre(Mesh, Face) - HssCentre(Mesh, Face % BoundaryInfo % Left)
      HssOutflow = HssOutflow + Flux(Faces(i)) * SIGN(1.0_dp, SUM(Outwards * CrossProduct(x(:,2) - x(:,1), x(:,3) - x(:,1))))
    END DO
  END FUNCTION

  SUBROUTINE HssFillCoils(Mesh, AV, Tree, Coils, Materials, Tags, Tied, Current)
    TYPE(Mesh_t), POINTER :: Mesh
    TYPE(Solver_t), POINTER :: AV
    TYPE(hss_tree), INTENT(IN) :: Tree
    TYPE(HssCoil_t), INTENT(IN) :: Coils(:)
    TYPE(HssMaterials_t), INTENT(IN) :: Materials
    INTEGER, INTENT(IN) :: Tags(:)
    TYPE(HssTied_t), INTENT(IN) :: Tied
    TYPE(Variable_t), POINTER :: Current
    INTEGER, ALLOCATABLE :: Terminals(:), Ways(:), Places(:)
    REAL(KIND=dp), ALLOCATABLE :: Directions(:,:), Vectors(:,:), T(:), Flux(:)
    REAL(KIND=dp) :: Factors(SIZE(Coils)), Volume, Centroid(3), Mean
    TYPE(hss_status) :: Status
    INTEGER :: c, i

    DO i = 1, SIZE(Tags)
      c = FINDLOC(Coils % Tag, Tags(i), 1)
      IF (c == 0) CYCLE
      IF (SIZE(Coils(c) % Outlet) == 0 .AND. ANY(Tied % Glued(Mesh % Elements(i) % FaceIndexes))) CALL Fatal('HssCoilSolver', &
          'The coil of '//Coils(c) % Name//' reaches a periodic face, so its sign needs > Coil Start < and > Coil End <')
    END DO
    ALLOCATE(T(Mesh % NumberOfEdges), Flux(Mesh % NumberOfFaces))
    Terminals = [(Coils(c) % Inlet, Coils(c) % Outlet, c = 1, SIZE(Coils))]
    Terminals = PACK(Terminals, .NOT. Tied % Glued(Terminals))
    Directions = RESHAPE([(Coils(c) % Direction, c = 1, SIZE(Coils))], [3, SIZE(Coils)])
    CALL FindSource(Coils % Amperes)
    CALL HssCheckBarriers(Tied, Flux)

    ! The size or the sign of some currents follows only from their shape.
    Factors = 1
    DO c = 1, SIZE(Coils)
      ASSOCIATE (Coil => Coils(c), Factor => Factors(c))
        CALL HssStore(Mesh, AV, Tags == Coil % Tag, T, Current, Volume, Centroid, Mean)
        IF (SIZE(Coil % Outlet) > 0) THEN
          IF (Coil % Amperes * HssOutflow(Mesh, Coil % Outlet, Flux) < 0) Factor = -1
        ELSE IF (.NOT. ANY(ABS(Coil % Direction) > 0) .AND. Ways(c) /= HSS_DIRECTION_TERMINALS) THEN
          Factor = HssFittedSign(Coil, Vectors(:,c), Centroid, Volume)
        END IF
        Vectors(:,c) = Factor * Vectors(:,c)
        IF (Coil % ByDensity) THEN
          Factor = Factor * ABS(Coil % Density) / Mean
        ELSE IF (ABS(Coil % Density) > 0 .AND. ABS(Mean - ABS(Coil % Density)) > 0.05_dp * Mean) THEN
          WRITE(Message, '(A,ES10.3,A,ES10.3)') '> Coil Cross Section < of '//Coil % Name// &
              ' is not that of the mesh. The mean current density is', Mean, ' instead of', ABS(Coil % Density)
          CALL Warn('HssCoilSolver', Message)
        END IF
        DO i = 1, SIZE(Tags)
          IF (Tags(i) /= Coil % Tag) CYCLE
          Places = HssPlaces(Current, Mesh % Elements(i))
          Current % Values(Places) = Factor * Current % Values(Places)
        END DO
        WRITE(Message, '(A,ES12.5,A,3F7.3)') Coil % Name//' is '//TRIM(MERGE('massive ', 'stranded', Coil % Massive))// &
            ' and carries ', ABS(Factor) * Coil % Amperes, ' A in the direction', Vectors(:,c)
        CALL Info('HssCoilSolver', Message, Level=4)
      END ASSOCIATE
    END DO
    ! If one coil is the way back of another, hss checks that the final currents balance too.
    IF (COUNT(Ways /= HSS_DIRECTION_MOMENT) > 1 .AND. ANY(ABS(Factors - 1) > 0)) CALL FindSource(Factors * Coils % Amperes)
  CONTAINS
    SUBROUTINE FindSource(Amperes)
      REAL(KIND=dp), INTENT(IN) :: Amperes(:)
      INTEGER :: c
      CALL hss_source_from_coils(Tree, [Coils % Tag], Amperes, T, Status, flux=Flux, kinds=Ways, vectors=Vectors, &
          massive=[Coils % Massive], closed=[Coils % Closed], directions=Directions, terminal_faces=Terminals, &
          joined=RESHAPE([Materials % Tags, Materials % Owners], [2, SIZE(Materials % Tags)], ORDER=[2, 1]), &
          conductivities=Materials % Conductivities, conductivity_tags=Materials % Tags)
      IF (Status /= HSS_OK) CALL HssCheck(Status)
      ! Named terminals fix a sign even where no vector does.
      IF (ALL([(SIZE(Coils(c) % Outlet) > 0, c = 1, SIZE(Coils))] .OR. Ways == HSS_DIRECTION_MOMENT)) THEN
        CALL HssCheck(Status, Settled='nothing fixes the sign')
      ELSE
        CALL HssCheck(Status)
      END IF
    END SUBROUTINE
  END SUBROUTINE

  SUBROUTINE HssFillDensities(Mesh, AV, Tree, Densities, Tags, Tied, Current)
    TYPE(Mesh_t), POINTER :: Mesh
    TYPE(Solver_t), POINTER :: AV
    TYPE(hss_tree), INTENT(IN) :: Tree
    REAL(KIND=dp), INTENT(IN) :: Densities(:,:)
    INTEGER, INTENT(IN) :: Tags(:)
    TYPE(HssTied_t), INTENT(IN) :: Tied
    TYPE(Variable_t), POINTER :: Current
    REAL(KIND=dp), ALLOCATABLE :: T(:), Flux(:)
    REAL(KIND=dp) :: Change, Volume, Centroid(3), Mean
    TYPE(hss_status) :: Status
    ALLOCATE(T(Mesh % NumberOfEdges), Flux(Mesh % NumberOfFaces))
    CALL hss_source_from_density(Tree, Densities, T, Status, flux=Flux, change=Change)
    CALL HssCheck(Status)
    CALL HssCheckBarriers(Tied, Flux)
    CALL HssStore(Mesh, AV, Tags == HssForced, T, Current, Volume, Centroid, Mean)
    WRITE(Message, '(A,F5.1,A)') 'Removing the divergence changed > Current Density < by', 100 * Change, ' %'
    IF (Change > 0.1_dp) THEN
      CALL Warn('HssCoilSolver', Message)
    ELSE
      CALL Info('HssCoilSolver', Message, Level=4)
    END IF
  END SUBROUTINE

END MODULE
