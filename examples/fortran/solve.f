C     Solves A X = B by Gaussian elimination with partial pivoting.
C     FORTRAN keeps a matrix by columns, so the inner loops go down
C     columns, and are vector. Try --report, and then --no-vector.
      PROGRAM SOLVE
C     An odd leading dimension keeps a row's elements in different banks.
      PARAMETER (N = 200, LDA = N + 1)
      DIMENSION A(LDA,N), B(N)

C     Each B is the sum of its row, so every X should be 1.
      DO J = 1, N
         DO I = 1, N
            A(I,J) = SIN(REAL(I * I * J + J * J))
            B(I) = B(I) + A(I,J)
         END DO
      END DO

      START = SECOND()
      CALL REDUCE(A, LDA, N, B)
      CALL BACK(A, LDA, N, B)
      TIME = SECOND() - START

      ERROR = 0
      DO I = 1, N
         ERROR = MAX(ERROR, ABS(B(I) - 1))
      END DO
      FLOPS = 2. / 3 * N**3 + 2 * N**2
      PRINT 10, N, FLOPS / TIME / 1E6, ERROR
   10 FORMAT (I4, ' equations at', F6.1, ' MFLOPS; worst error', 1PE8.1)
      END

C     Makes A upper triangular, and does the same to B.
      SUBROUTINE REDUCE(A, LDA, N, B)
      DIMENSION A(LDA,N), B(N)
      DO K = 1, N - 1
         L = K - 1 + ISAMAX(N - K + 1, A(K,K), 1)
         CALL SSWAP(N - K + 1, A(K,K), LDA, A(L,K), LDA)
         CALL SSWAP(1, B(K), 1, B(L), 1)
         DO I = K + 1, N
            A(I,K) = A(I,K) / A(K,K)
            B(I) = B(I) - A(I,K) * B(K)
         END DO
         DO J = K + 1, N
            DO I = K + 1, N
               A(I,J) = A(I,J) - A(I,K) * A(K,J)
            END DO
         END DO
      END DO
      END

C     Back substitution, which leaves X in B.
      SUBROUTINE BACK(A, LDA, N, B)
      DIMENSION A(LDA,N), B(N)
      DO K = N, 1, -1
         B(K) = B(K) / A(K,K)
         DO I = 1, K - 1
            B(I) = B(I) - A(I,K) * B(K)
         END DO
      END DO
      END
