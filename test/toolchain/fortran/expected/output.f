C     A call, a COMMON block and an I/O request.
      PROGRAM SHOW
      COMMON /DATA/ K
      CALL FILL(3)
      PRINT '(I5)', K
      END
