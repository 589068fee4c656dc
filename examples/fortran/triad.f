C     The shortest useful vector loop: two loads, a multiply, an add and
C     a store. Look for the chain in its timeline.
      PROGRAM TRIAD
      PARAMETER (N = 256)
      DIMENSION A(N), B(N), C(N)
      DATA B, C /N * 1., N * 2./
      DO I = 1, N
         A(I) = B(I) + 3 * C(I)
      END DO
      PRINT *, A(N)
      END
