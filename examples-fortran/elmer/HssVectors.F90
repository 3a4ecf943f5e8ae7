! Reads a vector that a section gives as 'Name(3)', or as 'Name 1' to 'Name 3'.
MODULE HssVectors
  USE DefUtils
  IMPLICIT NONE
CONTAINS

  ! Whether the section has the vector. A form that would be misread is refused.
  LOGICAL FUNCTION HssHasVector(List, Name)
    TYPE(ValueList_t), POINTER :: List
    CHARACTER(*), INTENT(IN) :: Name
    TYPE(ValueListEntry_t), POINTER :: Whole
    LOGICAL :: Parts, Readable
    INTEGER :: k
    Whole => ListFind(List, Name, HssHasVector)
    Parts = ANY([(ListCheckPresent(List, Name//' '//I2S(k)), k = 1, 3)])
    IF (HssHasVector) THEN
      Readable = ASSOCIATED(Whole % FValues) .AND. .NOT. Parts
      IF (Readable) Readable = SIZE(Whole % FValues, 1) == 3 .AND. SIZE(Whole % FValues, 2) == 1
      IF (.NOT. Readable) CALL Fatal('hss', 'Give > '//Name//' < either as one vector of three, or by its components')
    END IF
    HssHasVector = HssHasVector .OR. Parts
  END FUNCTION

  FUNCTION HssVector(List, Name, Nodes) RESULT(Values)
    TYPE(ValueList_t), POINTER :: List
    CHARACTER(*), INTENT(IN) :: Name
    INTEGER, INTENT(IN) :: Nodes(:)
    REAL(KIND=dp) :: Values(3,SIZE(Nodes)), Columns(3,3)
    LOGICAL :: Found
    INTEGER :: k
    ! Elmer writes a constant vector to three columns, however many nodes there are. So each node is read alone.
    DO k = 1, SIZE(Nodes)
      Columns = 0
      CALL ListGetRealVector(List, Name, Columns, 1, Nodes(k:k), Found)
      Values(:,k) = Columns(:,1)
    END DO
  END FUNCTION

  ! Whether the vector is a function of a variable whose name has this word, in lower case.
  LOGICAL FUNCTION HssDependsOn(List, Name, Word)
    TYPE(ValueList_t), POINTER :: List
    CHARACTER(*), INTENT(IN) :: Name, Word
    CHARACTER(*), PARAMETER :: Endings(4) = ['  ', ' 1', ' 2', ' 3']
    TYPE(ValueListEntry_t), POINTER :: Keyword
    LOGICAL :: Found
    INTEGER :: k
    HssDependsOn = .FALSE.
    DO k = 1, SIZE(Endings)
      Keyword => ListFind(List, TRIM(Name//Endings(k)), Found)
      IF (.NOT. Found) CYCLE
      IF (Keyword % DepNameLen == 0) CYCLE
      IF (INDEX(Keyword % DependName, Word) > 0) HssDependsOn = .TRUE.
    END DO
  END FUNCTION

END MODULE
