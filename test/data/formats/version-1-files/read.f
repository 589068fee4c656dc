      CHARACTER*6 NAME
      OPEN (1, FILE='text')
      READ (1, '(A, I3)') NAME, I
      PRINT *, NAME, I
      OPEN (1, FILE='two-files')
      READ (1, *) I
      READ (1, *, END=1) J
    1 READ (1, *) J
      PRINT *, I, J
      OPEN (1, FILE='control')
      READ (1, '(A)') NAME
      PRINT *, ICHAR(NAME(2:2)), NAME(3:3)
      OPEN (1, FILE='unformatted', FORM='UNFORMATTED')
      READ (1) (K, I = 1, 600)
      READ (1) X, NAME(1:3)
      PRINT *, K, X, NAME(1:3)
      OPEN (1, FILE='direct-text', ACCESS='DIRECT', RECL=4,
     +      FORM='FORMATTED')
      READ (1, '(I4)', REC=4) I
      READ (1, '(I2)', REC=2) J
      READ (1, '(I4)', REC=1, IOSTAT=K) L
      PRINT *, I, J, K
      OPEN (1, FILE='direct', ACCESS='DIRECT', RECL=8)
      READ (1, REC=3) I, J
      PRINT *, I, J
      END
