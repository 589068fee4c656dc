C     A vector loop, in strips, with a chain.
      SUBROUTINE TRIAD(N, S, X, Y)
      REAL X(N), Y(N)
      DO 10 I = 1, N
   10 Y(I) = Y(I) + S * X(I)
      END
