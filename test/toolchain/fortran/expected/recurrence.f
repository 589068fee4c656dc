C     A loop that must stay scalar: its subscripts become pointers.
      SUBROUTINE PREFIX(N, A)
      REAL A(N)
      DO 10 I = 2, N
   10 A(I) = A(I) + A(I - 1)
      END
