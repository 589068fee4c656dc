C     Heat spreads through a square plate with one hot edge. The two
C     sweeps do the same sums, but only one can be vector: --report says
C     why. By symmetry the centre tends to a quarter of the edge's 100.
      PROGRAM HEAT
      PARAMETER (N = 33, NSWEEP = 1200)
      DIMENSION U(N,N), V(N,N), W(N,N)
      DO I = 1, N
         U(I,1) = 100
         V(I,1) = 100
         W(I,1) = 100
      END DO

      T0 = SECOND()
      DO K = 1, NSWEEP / 2
         CALL JACOBI(U, V, N)
         CALL JACOBI(V, U, N)
      END DO
      T1 = SECOND()
      DO K = 1, NSWEEP
         CALL SEIDEL(W, N)
      END DO
      T2 = SECOND()

      M = (N + 1) / 2
      PRINT 10, 'Jacobi', U(M,M), 1000 * (T1 - T0)
      PRINT 10, 'Seidel', W(M,M), 1000 * (T2 - T1)
   10 FORMAT (1X, A, ': the centre is at', F5.1, ' after', F6.1, ' ms')
      END

C     New values go to another array, so no point waits for the last.
      SUBROUTINE JACOBI(U, V, N)
      DIMENSION U(N,N), V(N,N)
      DO J = 2, N - 1
         DO I = 2, N - 1
            V(I,J) = (U(I-1,J) + U(I+1,J) + U(I,J-1) + U(I,J+1)) * .25
         END DO
      END DO
      END

C     Each point uses the one just made, which is a recurrence.
      SUBROUTINE SEIDEL(U, N)
      DIMENSION U(N,N)
      DO J = 2, N - 1
         DO I = 2, N - 1
            U(I,J) = (U(I-1,J) + U(I+1,J) + U(I,J-1) + U(I,J+1)) * .25
         END DO
      END DO
      END
