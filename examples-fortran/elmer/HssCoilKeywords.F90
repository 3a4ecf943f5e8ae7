! Reads the coils from the keywords of CoilSolver, with its signs.
MODULE HssCoilKeywords
  USE HssUtils
  IMPLICIT NONE

  TYPE HssCoil_t
    ! The number of the Component. It is the tag of the coil's cells, which hss's messages call a conductor.
    INTEGER :: Tag
    CHARACTER(:), ALLOCATABLE :: Name
    TYPE(ValueList_t), POINTER :: List
    REAL(KIND=dp) :: Amperes
    ! The mean current density that is asked for, or zero. If ByDensity, it decides, and Amperes has only its sign.
    REAL(KIND=dp) :: Density
    LOGICAL :: ByDensity, Massive, Closed
    ! The faces where the current enters and leaves, and the vector for it to follow, or zero.
    INTEGER, ALLOCATABLE :: Inlet(:), Outlet(:)
    REAL(KIND=dp) :: Direction(3)
  END TYPE
CONTAINS

  SUBROUTINE HssReadCoils(Model, Solver, Coils, Tags)
    TYPE(Model_t) :: Model
    TYPE(Solver_t) :: Solver
    TYPE(HssCoil_t), ALLOCATABLE, INTENT(OUT) :: Coils(:)
    INTEGER, ALLOCATABLE, INTENT(OUT) :: Tags(:)
    CHARACTER(*), PARAMETER :: OfOneCoil(6) = [CHARACTER(23) :: 'Desired Coil Current', 'Desired Current Density', &
        'Coil Cross Section', 'Coil Normal', 'Coil Center', 'Coil Helicity']
    TYPE(ValueList_t), POINTER :: List
    INTEGER, POINTER :: Bodies(:)
    INTEGER, ALLOCATABLE :: Numbers(:)
    LOGICAL :: Found
    INTEGER :: c, i

    ALLOCATE(Tags(Solver % Mesh % NumberOfBulkElements), Numbers(0), SOURCE=0)
    DO c = 1, Model % NumberOfComponents
      List => Model % Components(c) % Values
      IF (.NOT. HssHasCurrent(List)) THEN
        IF (ListCheckPresent(List, 'Coil Type')) CALL Warn('HssCoilSolver', 'Component '//I2S(c)// &
            ' gets no current, since it has no > Desired Coil Current <. CoilSolver would take 1 A')
        CYCLE
      END IF
      Numbers = [Numbers, c]
      Bodies => ListGetIntegerArray(List, 'Master Bodies', Found)
      IF (.NOT. Found) Bodies => ListGetIntegerArray(List, 'Body', Found)
      IF (.NOT. Found) CALL Fatal('HssCoilSolver', 'Component '//I2S(c)//' needs > Master Bodies <')
      DO i = 1, SIZE(Tags)
        IF (ALL(Bodies /= Solver % Mesh % Elements(i) % BodyId)) CYCLE
        IF (Tags(i) /= 0) CALL Fatal('HssCoilSolver', 'Body '//I2S(Solver % Mesh % Elements(i) % BodyId)//' is in two coils')
        Tags(i) = c
      END DO
    END DO

    IF (SIZE(Numbers) == 0 .AND. HssHasCurrent(Solver % Values)) THEN
      Tags(Solver % ActiveElements(:Solver % NumberOfActiveElements)) = 1
      ALLOCATE(Coils(1))
      Coils(1) % Tag = 1
      Coils(1) % Name = 'Solver '//I2S(Solver % SolverId)
      Coils(1) % List => Solver % Values
    ELSE
      DO i = 1, SIZE(OfOneCoil)
        IF (SIZE(Numbers) > 0 .AND. ListCheckPresent(Solver % Values, TRIM(OfOneCoil(i)))) &
            CALL Fatal('HssCoilSolver', 'Move > '//TRIM(OfOneCoil(i))//' < from the Solver to each Component')
      END DO
      ALLOCATE(Coils(SIZE(Numbers)))
      DO c = 1, SIZE(Coils)
        Coils(c) % Tag = Numbers(c)
        Coils(c) % Name = 'Component '//I2S(Numbers(c))
        Coils(c) % List => Model % Components(Numbers(c)) % Values
      END DO
    END IF

    DO c = 1, SIZE(Coils)
      CALL HssReadCurrent(Coils(c), Solver % Values)
      CALL HssReadTerminals(Coils(c), Model, Solver, Tags)
    END DO
    CALL HssCheckRequests(Solver % Values)
  END SUBROUTINE

  LOGICAL FUNCTION HssHasCurrent(List)
    TYPE(ValueList_t), POINTER :: List
    HssHasCurrent = ListCheckPresent(List, 'Desired Coil Current') .OR. ListCheckPresent(List, 'Desired Current Density')
  END FUNCTION

  ! A flag of the coil, for which the Solver's is the default.
  LOGICAL FUNCTION HssFlag(Coil, Params, Name, Found)
    TYPE(HssCoil_t), INTENT(IN) :: Coil
    TYPE(ValueList_t), POINTER :: Params
    CHARACTER(*), INTENT(IN) :: Name
    LOGICAL, INTENT(OUT) :: Found
    HssFlag = ListGetLogical(Coil % List, Name, Found)
    IF (.NOT. Found) HssFlag = ListGetLogical(Params, Name, Found)
  END FUNCTION

  ! The size of the current, and how it is spread over the section.
  SUBROUTINE HssReadCurrent(Coil, Params)
    TYPE(HssCoil_t), INTENT(INOUT) :: Coil
    TYPE(ValueList_t), POINTER :: Params
    CHARACTER(:), ALLOCATABLE :: CoilType
    REAL(KIND=dp) :: Section
    LOGICAL :: HasAmperes, HasSection, HasType, HasNormalize, Normalize, ForCoilSolver, Found

    Normalize = HssFlag(Coil, Params, 'Normalize Coil Current', HasNormalize)
    CoilType = ListGetString(Coil % List, 'Coil Type', HasType)
    ForCoilSolver = HasType .OR. ASSOCIATED(Coil % List, Params)
    Coil % Massive = HssFlag(Coil, Params, 'Coil Massive', Found)
    ! A model that is written for CoilSolver keeps that solver's default.
    IF (.NOT. Found .AND. (ForCoilSolver .OR. HasNormalize)) &
        Coil % Massive = .NOT. (Normalize .OR. CoilType == 'stranded' .OR. GetLogical(Params, 'Coil Conductivity Fix', Found))
    IF (ABS(ListGetCReal(Coil % List, 'Coil Helicity', Found)) > 0) &
        CALL Fatal('HssCoilSolver', '> Coil Helicity < in '//Coil % Name//' is not served: mesh the helix')

    Coil % Amperes = ListGetCReal(Coil % List, 'Desired Coil Current', HasAmperes)
    Coil % Density = ListGetCReal(Coil % List, 'Desired Current Density', Found)
    Section = ListGetCReal(Coil % List, 'Coil Cross Section', HasSection)
    IF (HasAmperes .AND. Found) CALL Fatal('HssCoilSolver', &
        'Give either > Desired Coil Current < or > Desired Current Density < in '//Coil % Name)
    IF (HasSection .AND. .NOT. Section > 0) CALL Fatal('HssCoilSolver', &
        '> Coil Cross Section < in '//Coil % Name//' must be positive')
    Coil % ByDensity = .NOT. (HasAmperes .OR. HasSection)
    IF (Coil % ByDensity) Coil % Amperes = SIGN(1.0_dp, Coil % Density)
    IF (Coil % ByDensity .AND. ForCoilSolver .AND. .NOT. Normalize) CALL Warn('HssCoilSolver', Coil % Name// &
        ' gets its > Desired Current Density <. Without > Normalize Coil Current <, CoilSolver would take 1 A instead')
    IF (.NOT. HasSection) RETURN
    IF (.NOT. HasAmperes) Coil % Amperes = Coil % Density * Section
    IF (.NOT. Normalize) RETURN
    Coil % Density = Coil % Amperes / Section
    IF (Coil % Amperes < 0) CALL Warn('HssCoilSolver', 'The current of '//Coil % Name//' is negative, as given. '// &
        'With > Coil Cross Section < and > Normalize Coil Current <, CoilSolver would make it positive')
  END SUBROUTINE

  ! In CoilSolver the current enters at 'Coil End', which is the first of 'Electrode Boundaries', and leaves at
  ! 'Coil Start'. In a closed coil it runs clockwise round 'Coil Normal', so that the moment is opposite to that.
  SUBROUTINE HssReadTerminals(Coil, Model, Solver, Tags)
    TYPE(HssCoil_t), INTENT(INOUT) :: Coil
    TYPE(Model_t) :: Model
    TYPE(Solver_t) :: Solver
    INTEGER, INTENT(IN) :: Tags(:)
    INTEGER, POINTER :: Given(:)
    REAL(KIND=dp), POINTER :: Normal(:,:)
    INTEGER, ALLOCATABLE :: Faces(:)
    INTEGER :: Electrodes(2), b
    LOGICAL :: Enters, Leaves, HasClosed, Found

    Coil % Direction = 0
    Normal => ListGetConstRealArray(Coil % List, 'Coil Normal', Found)
    IF (Found) THEN
      IF (SIZE(Normal) /= 3) CALL Fatal('HssCoilSolver', '> Coil Normal < in '//Coil % Name//' needs three numbers')
      Coil % Direction = -RESHAPE(Normal, [3])
    ELSE IF (.NOT. ListGetLogical(Coil % List, 'Fit Coil', Found, DefValue=.TRUE.)) THEN
      Coil % Direction(3) = -1
    END IF

    ALLOCATE(Coil % Inlet(0), Coil % Outlet(0))
    Coil % Closed = HssFlag(Coil, Solver % Values, 'Coil Closed', HasClosed)
    IF (Coil % Closed) RETURN
    Electrodes = 0
    Given => ListGetIntegerArray(Coil % List, 'Electrode Boundaries', Found)
    IF (Found) THEN
      IF (SIZE(Given) /= 2 .OR. ANY(Given < 1 .OR. Given > Model % NumberOfBCs)) CALL Fatal('HssCoilSolver', &
          '> Electrode Boundaries < in '//Coil % Name//' must name two Boundary Conditions')
      Electrodes = Given
    END IF
    DO b = 1, Model % NumberOfBCs
      Enters = b == Electrodes(1) .OR. ListGetLogical(Model % BCs(b) % Values, 'Coil End', Found)
      Leaves = b == Electrodes(2) .OR. ListGetLogical(Model % BCs(b) % Values, 'Coil Start', Found)
      IF (.NOT. (Enters .OR. Leaves)) CYCLE
      Faces = HssFacesAt(Solver % Mesh, b, Tags == Coil % Tag)
      IF (SIZE(Faces) == 0 .AND. ANY(b == Electrodes)) CALL Fatal('HssCoilSolver', &
          'Boundary Condition '//I2S(b)//' is an electrode of '//Coil % Name//', but has no face of it')
      IF (SIZE(Faces) == 0) THEN
        IF (SIZE(HssFacesAt(Solver % Mesh, b, Tags > 0)) == 0) CALL Warn('HssCoilSolver', &
            'Boundary Condition '//I2S(b)//' is a terminal, but has no face of a coil')
        CYCLE
      END IF
      IF (Enters .AND. Leaves) CALL Fatal('HssCoilSolver', 'Boundary Condition '//I2S(b)//' is both ends of '// &
          Coil % Name//'. The first of > Electrode Boundaries < is > Coil End <, and the second > Coil Start <')
      IF (Enters) Coil % Inlet = [Coil % Inlet, Faces]
      IF (Leaves) Coil % Outlet = [Coil % Outlet, Faces]
    END DO

    IF (SIZE(Coil % Inlet) == 0 .AND. SIZE(Coil % Outlet) == 0) THEN
      ! In CoilSolver, one closed Component closes all.
      IF (.NOT. HasClosed) Coil % Closed = ListGetLogicalAnyComponent(Model, 'Coil Closed')
    ELSE IF (SIZE(Coil % Inlet) == 0 .OR. SIZE(Coil % Outlet) == 0) THEN
      CALL Fatal('HssCoilSolver', 'The coil of '//Coil % Name//' needs both > Coil Start < and > Coil End <')
    ELSE
      Coil % Direction = MeanCentre(Coil % Outlet) - MeanCentre(Coil % Inlet)
    END IF
  CONTAINS
    FUNCTION MeanCentre(Terminal) RESULT(x)
      INTEGER, INTENT(IN) :: Terminal(:)
      REAL(KIND=dp) :: x(3)
      INTEGER :: i
      x = 0
      DO i = 1, SIZE(Terminal)
        x = x + HssCentre(Solver % Mesh, Solver % Mesh % Faces(Terminal(i))) / SIZE(Terminal)
      END DO
    END FUNCTION
  END SUBROUTINE

  ! Answers requests for results that only CoilSolver has.
  SUBROUTINE HssCheckRequests(Params)
    TYPE(ValueList_t), POINTER :: Params
    CHARACTER(*), PARAMETER :: Results(4) = [CHARACTER(22) :: 'Calculate Nodal Fields', 'Save Coil Set', &
        'Save Coil Index', 'Test Coil Cut']
    CHARACTER(*), PARAMETER :: Methods(8) = [CHARACTER(25) :: 'Single Coil Cut', 'Select Min Coil Cut', &
        'Coil Tangent', 'Coil Geometry Tall', 'Coil Anisotropic', 'Use Wall Distance', 'CFix Diffusion', &
        'Fix Input Current Density']
    LOGICAL :: Found
    INTEGER :: k
    IF (.NOT. ListGetLogical(Params, 'Calculate Coil Current', Found, DefValue=.TRUE.)) CALL Fatal('HssCoilSolver', &
        '> Calculate Coil Current < must be true, since there is no CoilPot: use "CoilCurrent e"')
    DO k = 1, SIZE(Results)
      IF (ListGetLogical(Params, TRIM(Results(k)), Found)) CALL Warn('HssCoilSolver', &
          '> '//TRIM(Results(k))//' < is ignored: the only result is "CoilCurrent e"')
    END DO
    DO k = 1, SIZE(Methods)
      IF (ListCheckPresent(Params, TRIM(Methods(k))) .OR. ListCheckPresentAnyComponent(CurrentModel, TRIM(Methods(k)))) &
          CALL Info('HssCoilSolver', '> '//TRIM(Methods(k))//' < is not needed, and has no effect', Level=4)
    END DO
  END SUBROUTINE

  ! The sign that CoilSolver gives a closed coil without 'Coil Normal', if a positive current has the given moment: the
  ! largest component of centre x normal is positive. Where rounding would decide that, the moment stays.
  REAL(KIND=dp) FUNCTION HssFittedSign(Coil, Moment, Centroid, Volume)
    TYPE(HssCoil_t), INTENT(IN) :: Coil
    REAL(KIND=dp), INTENT(IN) :: Moment(3), Centroid(3), Volume
    REAL(KIND=dp), POINTER :: Given(:,:)
    REAL(KIND=dp) :: Centre(3), Across(3), Lead
    LOGICAL :: Found, HasPart(3)
    INTEGER :: k
    DO k = 1, 3
      Centre(k) = ListGetCReal(Coil % List, 'Coil '//'xyz'(k:k)//'0', HasPart(k))
    END DO
    IF (.NOT. ANY(HasPart)) Centre = Centroid
    Given => ListGetConstRealArray(Coil % List, 'Coil Center', Found)
    IF (Found) THEN
      IF (SIZE(Given) /= 3) CALL Fatal('HssCoilSolver', '> Coil Center < in '//Coil % Name//' needs three numbers')
      Centre = RESHAPE(Given, [3])
    END IF
    Across = CrossProduct(Centre, -Moment)
    Lead = MAX(0.0_dp, MAXVAL(Across)) + MIN(0.0_dp, MINVAL(Across))
    HssFittedSign = SIGN(1.0_dp, Lead)
    IF (ABS(Lead) > 0.05_dp * (NORM2(Centre) + Volume**(1.0_dp / 3))) RETURN
    HssFittedSign = 1
    CALL Warn('HssCoilSolver', 'Nothing fixes the sign of '//Coil % Name//', and CoilSolver may take the other: '// &
        'give > Coil Normal <')
  END FUNCTION

END MODULE
