! Reads where a current crosses a periodic boundary.
MODULE HssPeriods
  USE HssUtils
  IMPLICIT NONE

  ! The faces of the currents' cells that are tied to others.
  TYPE HssTied_t
    ! Whether a face is in a 'Conforming BC' that hss glues.
    LOGICAL, ALLOCATABLE :: Glued(:)
    ! Otherwise its Boundary Condition, or 0. No current may cross there, since hss could not match it on both sides.
    INTEGER, ALLOCATABLE :: Barrier(:)
  END TYPE
CONTAINS

  FUNCTION HssReadTies(Model, Mesh, Tags) RESULT(Tied)
    TYPE(Model_t) :: Model
    TYPE(Mesh_t), POINTER :: Mesh
    INTEGER, INTENT(IN) :: Tags(:)
    TYPE(HssTied_t) :: Tied
    INTEGER, ALLOCATABLE :: Faces(:)
    LOGICAL :: Found, Glued
    INTEGER :: b, i, k, Partner

    ALLOCATE(Tied % Glued(Mesh % NumberOfFaces), SOURCE=.FALSE.)
    ALLOCATE(Tied % Barrier(Mesh % NumberOfFaces), SOURCE=0)
    DO b = 1, Model % NumberOfBCs
      DO k = 1, SIZE(HssTies)
        Partner = ListGetInteger(Model % BCs(b) % Values, TRIM(HssTies(k)), Found)
        IF (.NOT. Found) CYCLE
        Faces = [HssFacesAt(Mesh, b, Tags > 0), HssFacesAt(Mesh, Partner, Tags > 0)]
        Glued = HssTies(k) == 'Conforming BC' .AND. ASSOCIATED(Mesh % PeriodicPerm)
        IF (Glued) Glued = .NOT. ANY([(Mesh % PeriodicFlip(Mesh % Faces(Faces(i)) % NodeIndexes), i = 1, SIZE(Faces))])
        IF (Glued) THEN
          Tied % Glued(Faces) = .TRUE.
        ELSE
          Tied % Barrier(Faces) = b
        END IF
      END DO
    END DO
  END FUNCTION

  SUBROUTINE HssCheckBarriers(Tied, Flux)
    TYPE(HssTied_t), INTENT(IN) :: Tied
    REAL(KIND=dp), INTENT(IN) :: Flux(:)
    INTEGER :: i
    i = FINDLOC(Tied % Barrier > 0 .AND. ABS(Flux) > 1.0e-12_dp * MAXVAL(ABS(Flux)), .TRUE., 1)
    IF (i > 0) CALL Fatal('HssCoilSolver', 'A current crosses Boundary Condition '//I2S(Tied % Barrier(i))// &
        ' or its partner, which is served only for a > Conforming BC < that is not antiperiodic')
  END SUBROUTINE

  ! The corners on each 'Conforming BC', with their masters.
  FUNCTION HssPairs(Model, Mesh) RESULT(Pairs)
    TYPE(Model_t) :: Model
    TYPE(Mesh_t), POINTER :: Mesh
    INTEGER, ALLOCATABLE :: Pairs(:,:), Masters(:), Nodes(:)
    LOGICAL :: Found
    INTEGER :: b, i, Partner
    ALLOCATE(Masters(Mesh % NumberOfNodes), SOURCE=0)
    DO b = 1, Model % NumberOfBCs
      Partner = ListGetInteger(Model % BCs(b) % Values, 'Conforming BC', Found)
      IF (.NOT. Found) CYCLE
      ! A corner on both sides lies on the axis of a turn, and is its own partner.
      WHERE (Masters == 0 .AND. CornersOf(b) .AND. CornersOf(Partner)) Masters = [(i, i = 1, SIZE(Masters))]
      WHERE (CornersOf(b) .AND. Mesh % PeriodicPerm(:SIZE(Masters)) > 0) Masters = Mesh % PeriodicPerm(:SIZE(Masters))
    END DO
    Nodes = PACK([(i, i = 1, SIZE(Masters))], Masters > 0)
    Pairs = RESHAPE([(Nodes(i), Masters(Nodes(i)), i = 1, SIZE(Nodes))], [2, SIZE(Nodes)])
  CONTAINS
    FUNCTION CornersOf(Condition) RESULT(Chosen)
      INTEGER, INTENT(IN) :: Condition
      LOGICAL, ALLOCATABLE :: Chosen(:), Inside(:)
      INTEGER :: f
      ALLOCATE(Chosen(Mesh % NumberOfNodes), SOURCE=.FALSE.)
      Inside = HssFacesOf(Mesh, Condition)
      DO f = 1, SIZE(Inside)
        IF (Inside(f)) Chosen(Mesh % Faces(f) % NodeIndexes(:HssCorners(Mesh % Faces(f)))) = .TRUE.
      END DO
    END FUNCTION
  END FUNCTION

END MODULE
