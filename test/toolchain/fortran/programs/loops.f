C     Vector loops whose answers are known from school arithmetic.
      PARAMETER (N = 150)
      DIMENSION A(N), B(N), Z(N), K(N)
      DO 10 I = 1, N
        A(I) = I
        Z(I) = MOD(I, 3) - 1
   10 K(I) = I * I

      S = 0
      T = 0
      M = 0
      DO 20 I = N, 1, -1
        S = S + A(I)
        T = T + A(I) * A(I)
   20 M = M + K(I)
      CALL CHECK(1, S .EQ. 11325 .AND. I .EQ. 0)
      CALL CHECK(2, T .EQ. 1136275 .AND. M .EQ. 1136275)

C     A third of Z is zero, and a third negative.
      DO 30 I = 1, N
        B(I) = 0
        IF (Z(I) .GT. 0) B(I) = SQRT(Z(I)) / Z(I) + ALOG(Z(I))
   30 CONTINUE
      CALL NEAR(3, SSUM(N, B, 1), 50.)

C     The first and the last place of the greatest.
      IFIRST = 1
      ILAST = 1
      DO 40 I = 2, N
   40 IF (Z(I) .GT. Z(IFIRST)) IFIRST = I
      DO 45 I = 2, N
   45 IF (Z(I) .GE. Z(ILAST)) ILAST = I
      CALL CHECK(4, IFIRST .EQ. 2 .AND. ILAST .EQ. 149)

      P = 0
      Q = 0
      R = 0
      S = 0
      M = 0
      DO 50 I = 1, N
        P = P + CVMGP(1., 0., Z(I))
        Q = Q + CVMGM(1., 0., Z(I))
        R = R + CVMGZ(2., 0., Z(I))
        S = S + CVMGN(2., 0., Z(I))
   50 M = M + CVMGT(3, 0, I .GT. 140)
      CALL CHECK(5, P .EQ. 100 .AND. Q .EQ. 50)
      CALL CHECK(6, R .EQ. 100 .AND. S .EQ. 200)
      CALL CHECK(7, M .EQ. 30)

C     A shift each way: one moves the elements, and one repeats the first.
      CALL SLIDE(K, 1, 0, N - 1)
      CALL CHECK(8, K(1) .EQ. 4 .AND. K(N-1) .EQ. N * N)
      CALL SLIDE(K, 0, 1, N - 1)
      CALL CHECK(9, K(2) .EQ. 4 .AND. K(N) .EQ. 4)

      J = N + 1
      DO 60 I = 1, N, 2
        J = J - 2
        T = TWICE(A(I))
   60 B(J) = T
      CALL CHECK(10, J .EQ. 1 .AND. T .EQ. 298)
      CALL CHECK(11, B(N-1) .EQ. 2 .AND. B(1) .EQ. 298)

      DO 70 I = 2, N
        A(I) = A(I-1) + A(I)
   70 B(I) = 2 * A(I)
      CALL CHECK(12, B(N) .EQ. 22650)
      CALL DONE
      END

      SUBROUTINE SLIDE(K, IFROM, ITO, N)
      DIMENSION K(*)
      DO 10 I = 1, N
   10 K(I+ITO) = K(I+IFROM)
      END

      FUNCTION TWICE(X)
      TWICE = X + X
      END
