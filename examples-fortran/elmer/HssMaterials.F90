! Reads the conductivities of massive coils. hss takes one for each tag, so a coil gets a tag for each that it has.
MODULE HssMaterials
  USE HssCoilKeywords
  IMPLICIT NONE

  TYPE HssMaterials_t
    ! The tag of each cell for hss.
    INTEGER, ALLOCATABLE :: CellTags(:)
    ! The tags that have a conductivity, the tag of each one's coil, and that conductivity.
    INTEGER, ALLOCATABLE :: Tags(:), Owners(:)
    REAL(KIND=dp), ALLOCATABLE :: Conductivities(:)
  END TYPE
CONTAINS

  TYPE(HssMaterials_t) FUNCTION HssReadMaterials(Solver, Coils, Tags) RESULT(Materials)
    TYPE(Solver_t) :: Solver
    TYPE(HssCoil_t), INTENT(IN) :: Coils(:)
    INTEGER, INTENT(IN) :: Tags(:)
    CHARACTER(:), ALLOCATABLE :: Name
    INTEGER, ALLOCATABLE :: Cells(:)
    REAL(KIND=dp), ALLOCATABLE :: Values(:)
    LOGICAL :: Found
    INTEGER :: c, i

    ALLOCATE(Materials % CellTags, SOURCE=Tags)
    ALLOCATE(Materials % Tags(0), Materials % Owners(0), Materials % Conductivities(0))
    IF (GetLogical(Solver % Values, 'Use Unity Conductivity', Found)) RETURN
    Name = ListGetString(Solver % Values, 'Electric Conductivity Name', Found)
    IF (.NOT. Found) Name = 'Electric Conductivity'
    DO c = 1, SIZE(Coils)
      IF (.NOT. Coils(c) % Massive) CYCLE
      Cells = PACK([(i, i = 1, SIZE(Tags))], Tags == Coils(c) % Tag)
      Values = [(MeanOf(Solver % Mesh % Elements(Cells(i))), i = 1, SIZE(Cells))]
      IF (MINVAL(Values) >= MAXVAL(Values)) CYCLE
      i = MINLOC(Values, 1)
      IF (.NOT. Values(i) > 0) CALL Fatal('HssCoilSolver', 'Body '//I2S(Solver % Mesh % Elements(Cells(i)) % BodyId)// &
          ' of '//Coils(c) % Name//' needs a positive > '//Name//' <. To ignore it, set > Use Unity Conductivity <')
      CALL HssAddMaterials(Materials, Coils(c) % Tag, MAXVAL([Coils % Tag, Materials % Tags]), Cells, Values)
    END DO
  CONTAINS
    REAL(KIND=dp) FUNCTION MeanOf(Element)
      TYPE(Element_t), TARGET :: Element
      REAL(KIND=dp), POINTER :: Nodal(:)
      CurrentModel % CurrentElement => Element
      Nodal => GetReal(GetMaterial(CurrentModel % CurrentElement), Name, Found, CurrentModel % CurrentElement)
      MeanOf = SUM(Nodal) / SIZE(Nodal)
    END FUNCTION
  END FUNCTION

  ! The first conductivity keeps the coil's tag, and the others get those after LastTag. Values within 0.1 % may share
  ! a tag, so that one that follows a temperature does not need a tag for each cell.
  SUBROUTINE HssAddMaterials(Materials, Owner, LastTag, Cells, Values)
    TYPE(HssMaterials_t), INTENT(INOUT) :: Materials
    INTEGER, INTENT(IN) :: Owner, LastTag, Cells(:)
    REAL(KIND=dp), INTENT(IN) :: Values(:)
    INTEGER, ALLOCATABLE :: Levels(:), TagOf(:)
    INTEGER :: i, Added
    ALLOCATE(Levels, SOURCE=NINT(1000 * LOG(Values)))
    ALLOCATE(TagOf(MINVAL(Levels):MAXVAL(Levels)), SOURCE=0)
    Added = 0
    DO i = 1, SIZE(Cells)
      IF (TagOf(Levels(i)) == 0) THEN
        TagOf(Levels(i)) = MERGE(Owner, LastTag + Added, Added == 0)
        Added = Added + 1
        Materials % Tags = [Materials % Tags, TagOf(Levels(i))]
        Materials % Owners = [Materials % Owners, Owner]
        Materials % Conductivities = [Materials % Conductivities, Values(i)]
      END IF
      Materials % CellTags(Cells(i)) = TagOf(Levels(i))
    END DO
  END SUBROUTINE

END MODULE
