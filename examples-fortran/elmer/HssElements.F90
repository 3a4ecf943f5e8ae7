! Carries a field of hss, which has one value for each edge, into Elmer's elements of any order, curved ones too.
MODULE HssElements
  USE HssUtils
  IMPLICIT NONE
  INTEGER, PARAMETER :: HssMostDofs = 54

  ! A cell at one quadrature point. Rows that the cell does not have are zero.
  TYPE HssPoint_t
    REAL(KIND=dp) :: Weight
    ! The functions of all nodes, and of the corners alone.
    REAL(KIND=dp) :: Nodal(27) = 0, Corner(8) = 0, dCorner(8,3) = 0
    ! The edge functions of AV, and Whitney's with their curls.
    REAL(KIND=dp) :: Own(HssMostDofs,3) = 0, Whitney(12,3) = 0, Curl(12,3) = 0
  END TYPE
CONTAINS

  ! The element without its mid-side nodes.
  FUNCTION HssStraight(Element) RESULT(Straight)
    TYPE(Element_t), INTENT(IN) :: Element
    TYPE(Element_t) :: Straight
    Straight = Element
    Straight % TYPE => GetElementType(100 * (Element % TYPE % ElementCode / 100) + HssCorners(Element), .FALSE.)
  END FUNCTION

  ! The cell at the points of the usual rule for the edge elements of the solver AV, or of the given rule.
  FUNCTION HssSample(Element, AV, Rule) RESULT(Points)
    TYPE(Element_t), POINTER :: Element
    TYPE(Solver_t), POINTER :: AV
    TYPE(GaussIntegrationPoints_t), INTENT(IN), OPTIONAL :: Rule
    TYPE(HssPoint_t), ALLOCATABLE :: Points(:)
    TYPE(Element_t) :: Straight
    TYPE(Nodes_t), SAVE :: Nodes
    TYPE(GaussIntegrationPoints_t) :: IP
    REAL(KIND=dp) :: AtNodes(8,27), dNodal(27,3), OwnCurl(HssMostDofs,3), DetJ
    LOGICAL :: Piola
    INTEGER :: k, p, Degree

    IF (Element % TYPE % ElementCode == 613) CALL Fatal('hss', 'Element '//I2S(Element % ElementIndex)// &
        ' is a pyramid with mid-side nodes, which is not served in a current or at the wall')
    ! A corner's function is the sum of the nodal ones, weighed by its values at the nodes.
    Straight = HssStraight(Element)
    AtNodes = 0
    DO k = 1, Element % TYPE % NumberOfNodes
      IF (k <= HssCorners(Element)) THEN
        AtNodes(k,k) = 1
      ELSE
        CALL NodalBasisFunctions(HssCorners(Element), AtNodes(:,k), Straight, Element % TYPE % NodeU(k), &
            Element % TYPE % NodeV(k), Element % TYPE % NodeW(k))
      END IF
    END DO

    CALL GetElementNodes(Nodes, Element)
    IF (PRESENT(Rule)) THEN
      IP = Rule
    ELSE
      CALL EdgeElementStyle(AV % Values, Piola, BasisDegree=Degree)
      IP = GaussPoints(Element, EdgeBasis=.TRUE., PReferenceElement=Piola, EdgeBasisDegree=Degree)
    END IF
    ALLOCATE(Points(IP % n))
    dNodal = 0
    DO p = 1, IP % n
      ASSOCIATE (At => Points(p))
        IF (.NOT. ElementInfo(Element, Nodes, IP % u(p), IP % v(p), IP % w(p), DetJ, At % Nodal, dNodal, &
            EdgeBasis=At % Own, RotBasis=OwnCurl, USolver=AV)) &
            CALL Fatal('hss', 'Element '//I2S(Element % ElementIndex)//' is degenerate')
        At % Weight = IP % s(p) * DetJ
        At % Corner = MATMUL(AtNodes, At % Nodal)
        At % dCorner = MATMUL(AtNodes, dNodal)
        CALL GetEdgeBasis(Straight, At % Whitney, At % Curl, At % Corner, At % dCorner)
      END ASSOCIATE
    END DO
  END FUNCTION

  ! The volume of the cell as hss sees it, without its mid-side nodes.
  REAL(KIND=dp) FUNCTION HssStraightVolume(Element, AV)
    TYPE(Element_t), POINTER :: Element, Straight
    TYPE(Solver_t), POINTER :: AV
    TYPE(HssPoint_t), ALLOCATABLE :: Points(:)
    ALLOCATE(Straight, SOURCE=HssStraight(Element))
    Points = HssSample(Straight, AV)
    HssStraightVolume = SUM(Points % Weight)
    DEALLOCATE(Straight)
  END FUNCTION

  ! The gradients that the edge elements of AV hold: of the corners' functions, and at second order of their products.
  FUNCTION HssGradients(At, Corners, Products) RESULT(Gradients)
    TYPE(HssPoint_t), INTENT(IN) :: At
    INTEGER, INTENT(IN) :: Corners
    LOGICAL, INTENT(IN) :: Products
    REAL(KIND=dp), ALLOCATABLE :: Gradients(:,:)
    INTEGER :: a, b, k
    IF (Products) THEN
      Gradients = RESHAPE([(((At % Corner(a) * At % dCorner(b,k) + At % Corner(b) * At % dCorner(a,k), &
          a = 1, b), b = 1, Corners), k = 1, 3)], [Corners * (Corners + 1) / 2, 3])
    ELSE
      Gradients = At % dCorner(:Corners,:)
    END IF
  END FUNCTION

  ! The nodal values that come nearest to curl T.
  FUNCTION HssNearestCurl(Element, Points, T) RESULT(J)
    TYPE(Element_t), INTENT(IN) :: Element
    TYPE(HssPoint_t), INTENT(IN) :: Points(:)
    REAL(KIND=dp), INTENT(IN) :: T(:)
    REAL(KIND=dp) :: J(3,Element % TYPE % NumberOfNodes), Mass(SIZE(J, 2),SIZE(J, 2)), Curl(3)
    INTEGER :: k, p
    Mass = 0
    J = 0
    DO p = 1, SIZE(Points)
      Curl = MATMUL(T, Points(p) % Curl(:SIZE(T),:))
      DO k = 1, SIZE(J, 2)
        Mass(:,k) = Mass(:,k) + Points(p) % Weight * Points(p) % Nodal(k) * Points(p) % Nodal(:SIZE(J, 2))
        J(:,k) = J(:,k) + Points(p) % Weight * Points(p) % Nodal(k) * Curl
      END DO
    END DO
    CALL InvertMatrix(Mass, SIZE(J, 2))
    J = MATMUL(J, Mass)
  END FUNCTION

  ! The system of AV has a solution only if J has the same integrals against gradients as curl T, by AV's own rule.
  ! On a curved or warped cell the nearest J does not, and gets the least change that mends it. Defect is the share
  ! that the cell's nodes are too few to mend.
  SUBROUTINE HssBalance(Element, AV, T, J, Defect)
    TYPE(Element_t), POINTER :: Element
    TYPE(Solver_t), POINTER :: AV
    REAL(KIND=dp), INTENT(IN) :: T(:)
    REAL(KIND=dp), INTENT(INOUT) :: J(:,:)
    REAL(KIND=dp), INTENT(OUT) :: Defect
    TYPE(HssPoint_t), ALLOCATABLE :: Points(:)
    REAL(KIND=dp), ALLOCATABLE :: Gradients(:,:), Integrals(:,:), Wanted(:), Lack(:)
    LOGICAL :: Piola, SecondKind, Quadratic
    INTEGER :: k, p

    Defect = 0
    ! There the curl is constant.
    IF (Element % TYPE % ElementCode == 504) RETURN
    ! The harmonic solver has the usual rule, and the real one its own.
    IF (AV % Variable % DOFs > 1) THEN
      Points = HssSample(Element, AV)
    ELSE
      Points = HssSample(Element, AV, GaussPointsAdapt(Element, AV, EdgeBasis=.TRUE.))
    END IF
    CALL EdgeElementStyle(AV % Values, Piola, SecondKind, Quadratic)
    DO p = 1, SIZE(Points)
      Gradients = Points(p) % Weight * HssGradients(Points(p), HssCorners(Element), Quadratic .OR. SecondKind)
      IF (p == 1) ALLOCATE(Integrals(SIZE(Gradients, 1),SIZE(J)), Wanted(SIZE(Gradients, 1)), SOURCE=0.0_dp)
      Wanted = Wanted + MATMUL(Gradients, MATMUL(T, Points(p) % Curl(:SIZE(T),:)))
      DO k = 1, SIZE(J, 2)
        Integrals(:,3 * k - 2:3 * k) = Integrals(:,3 * k - 2:3 * k) + Points(p) % Nodal(k) * Gradients
      END DO
    END DO
    Lack = Wanted - MATMUL(Integrals, RESHAPE(J, [SIZE(J)]))
    IF (NORM2(Lack) <= 1.0e-13_dp * NORM2(Wanted)) RETURN
    J = J + RESHAPE(HssLeastSquares(Integrals, Lack, 1.0e-6_dp), SHAPE(J))
    Defect = NORM2(Wanted - MATMUL(Integrals, RESHAPE(J, [SIZE(J)]))) / NORM2(Wanted)
  END SUBROUTINE

  ! The coefficients of the edge functions of AV for the field with the circulations A.
  FUNCTION HssCoefficients(Points, A) RESULT(Coefficients)
    TYPE(HssPoint_t), INTENT(IN) :: Points(:)
    REAL(KIND=dp), INTENT(IN) :: A(:)
    REAL(KIND=dp), ALLOCATABLE :: Coefficients(:)
    REAL(KIND=dp) :: Functions(3 * SIZE(Points),HssMostDofs), Field(3 * SIZE(Points))
    INTEGER :: p, n
    DO p = 1, SIZE(Points)
      Functions(3 * p - 2:3 * p,:) = TRANSPOSE(Points(p) % Own)
      Field(3 * p - 2:3 * p) = MATMUL(A, Points(p) % Whitney(:SIZE(A),:))
    END DO
    n = COUNT(ANY(ABS(Functions) > 0, 1))
    Coefficients = HssLeastSquares(Functions(:,:n), Field, 1.0e-14_dp)
  END FUNCTION

  ! The least x that brings Matrix x nearest to b. Singular values below Cutoff times the largest count as zero.
  FUNCTION HssLeastSquares(Matrix, b, Cutoff) RESULT(x)
    REAL(KIND=dp), INTENT(IN) :: Matrix(:,:), b(:), Cutoff
    REAL(KIND=dp) :: x(SIZE(Matrix, 2)), Copy(SIZE(b),SIZE(x)), Side(SIZE(b) + SIZE(x)), Singular(SIZE(x))
    REAL(KIND=dp) :: Work(5 * SIZE(Side))
    INTEGER :: Rank, Failed
    EXTERNAL :: DGELSS
    Copy = Matrix
    Side = 0
    Side(:SIZE(b)) = b
    CALL DGELSS(SIZE(b), SIZE(x), 1, Copy, SIZE(b), Side, SIZE(Side), Singular, Cutoff, Rank, Work, SIZE(Work), Failed)
    IF (Failed /= 0) CALL Fatal('hss', 'LAPACK could not fit the field in an element')
    x = Side(:SIZE(x))
  END FUNCTION

END MODULE
