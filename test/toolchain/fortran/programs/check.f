C     What the other programs here are linked with. Each check has a
C     number, and prints it if it fails. DONE prints how many were made.
      SUBROUTINE CHECK(N, OK)
      LOGICAL OK
      COMMON /CHECKS/ MADE
      MADE = MADE + 1
      IF (.NOT. OK) PRINT *, 'FAILED', N
      END

      SUBROUTINE NEAR(N, X, Y)
      CALL CHECK(N, ABS(X - Y) .LE. 1E-13 * ABS(Y))
      END

      SUBROUTINE DONE
      COMMON /CHECKS/ MADE
      PRINT '(I3, '' checks'')', MADE
      END
