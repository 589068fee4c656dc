C     A branch, a division and a function's result.
      FUNCTION RATIO(X, Y)
      RATIO = 0
      IF (Y .NE. 0) RATIO = X / Y
      END
