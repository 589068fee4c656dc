C     The smallest step that a CRAY-1 can take from 1, and how long it
C     takes to find it.
      PROGRAM HELLO
      START = SECOND()
      STEP = 1
      DO WHILE (1 + STEP / 2 .GT. 1)
         STEP = STEP / 2
      END DO
      TIME = SECOND() - START
      PRINT 10, STEP, 1E6 * TIME
   10 FORMAT (' The step is', 1PE10.3, ', found in', 0PF5.1,
     +        ' microseconds')
      END
