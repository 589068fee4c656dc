C     The Mandelbrot set, a row at a time. The loop over points is the
C     inner one, so that it is vector. Its IF becomes a mask and a merge.
      PROGRAM MANDEL
      PARAMETER (NX = 64, NY = 21, LIMIT = 40)
      DIMENSION X(NX), Y(NX), STEPS(NX)
      CHARACTER ROW*(NX), SHADES*9
      DATA SHADES /' .:-=+*#@'/

      DO J = 1, NY
         CY = 1.1 - 2.2 * (J - 1) / (NY - 1)
         DO I = 1, NX
            X(I) = 0
            Y(I) = 0
            STEPS(I) = 0
         END DO

         DO K = 1, LIMIT
            DO I = 1, NX
               IF (X(I)**2 + Y(I)**2 .LT. 4) THEN
                  T = X(I)**2 - Y(I)**2 + (I * (2.8 / NX) - 2.1)
                  Y(I) = 2 * X(I) * Y(I) + CY
                  X(I) = T
                  STEPS(I) = K
               END IF
            END DO
         END DO

         DO I = 1, NX
            K = 1 + 8 * STEPS(I) / LIMIT
            ROW(I:I) = SHADES(K:K)
         END DO
         PRINT '(1X, A)', ROW
      END DO
      END
