C     Wrote the files beside it, with --dir.
      CHARACTER*6 NAME
      NAME = 'José'
      OPEN (1, FILE='text')
      WRITE (1, '(A, I3)') NAME, 12, 'second', 34
      OPEN (1, FILE='two-files')
      WRITE (1, '(I3)') 1
      ENDFILE 1
      WRITE (1, '(I3)') 2
      OPEN (1, FILE='control')
      WRITE (1, '(A)') 'a' // CHAR(7) // 'b'
      OPEN (1, FILE='unformatted', FORM='UNFORMATTED')
      WRITE (1) (I, I = 1, 600)
      WRITE (1) 2.5, 'abc'
      OPEN (1, FILE='direct-text', ACCESS='DIRECT', RECL=4,
     +      FORM='FORMATTED')
      WRITE (1, '(I2)', REC=2) 22
      WRITE (1, '(I4)', REC=4) 4444
      OPEN (1, FILE='direct', ACCESS='DIRECT', RECL=8)
      WRITE (1, REC=3) 33, 34
      END
