      PROGRAM CONTROL
      EXTERNAL CUBE
      INTRINSIC SQRT
      DIMENSION A(-1:1, 2:3), B(6)
      COMMON /SHARED/ L, T(2)
      EQUIVALENCE (A, B)
      N = 0
      DO 10 I = 5, 4
   10 N = N + 1
      CALL CHECK(1, N .EQ. 0 .AND. I .EQ. 5)
      DO 20 I = 10, 1, -4
      DO 20 L = 1, 2
   20 N = N + I * L
      CALL CHECK(2, N .EQ. 54 .AND. I .EQ. -2 .AND. L .EQ. 3)
      S = 0
      DO X = 0.5, 2.1, 0.5
         S = S + X
      END DO
      CALL CHECK(3, S .EQ. 5. .AND. X .EQ. 2.5)
      DO WHILE (N .GT. 10)
         N = N / 2
      END DO
      CALL CHECK(4, N .EQ. 6)

      GO TO (99, 99, 99, 99, 99, 30, 99), N
   99 CALL CHECK(5, .FALSE.)
   30 GO TO (99, 99), N
      ASSIGN 40 TO M
      GO TO M
      CALL CHECK(6, .FALSE.)
   40 IF (S - 5) 99, 50, 99
   50 CALL PICK(2, *99, *60)
      CALL CHECK(7, .FALSE.)
   60 CALL PICK(3, *99, *99)

      CALL CHECK(8, APPLY(CUBE, 2.) + APPLY(SQRT, 9.) .EQ. 11.)
      CALL RESET(10)
      K = NEXT()
      CALL CHECK(9, NEXT() .EQ. 12 .AND. K .EQ. 11)
      CALL NUMBER(A, -1, 3)
      CALL CHECK(10, B(1) .EQ. -9. .AND. B(6) .EQ. 12.)
      CALL CHECK(11, T(2) .EQ. 7. .AND. A(0, 3) .EQ. 2.)

C     Nothing that could abort is moved out of a branch that is not taken.
      ZERO = T(1)
      DO 70 I = 1, 6
         IF (ZERO .NE. 0) B(I) = B(K * 1000000) / ZERO + K / INT(ZERO)
   70 CONTINUE
      CALL DONE
      END

      BLOCK DATA
      COMMON /SHARED/ L, T(2)
      DATA T /0., 7./
      END

      SUBROUTINE PICK(N, *, *)
      RETURN N
      END

      FUNCTION CUBE(X)
      CUBE = X ** 3
      END

      FUNCTION APPLY(F, X)
      APPLY = F(X)
      END

      SUBROUTINE RESET(N)
      COMMON /TALLY/ LAST
      LAST = N
      END

      FUNCTION FIRST(X)
      COMMON /TALLY/ LAST
      FIRST = X
      RETURN
      ENTRY NEXT()
      LAST = LAST + 1
      NEXT = LAST
      END

      SUBROUTINE NUMBER(A, LOW, N)
      DIMENSION A(LOW:LOW+N-1, *)
      DO 10 J = 1, 2
      DO 10 I = LOW, LOW + N - 1
   10 A(I, J) = 10 * I + J
      END
