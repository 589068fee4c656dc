      PROGRAM FILES
      DIMENSION K(5), X(2, 2)
      LOGICAL OPEN
      WRITE (7, '(5I3)') 3, (I * I, I = 1, 3)
      WRITE (7, *) 'x'
      REWIND 7
      READ (7, '(5I3)') N, (K(I), I = 1, N)
      CALL CHECK(1, K(3) .EQ. 9 .AND. I .EQ. 4)
      READ (7, *, IOSTAT=J, ERR=10) N
      CALL CHECK(2, .FALSE.)
   10 CALL CHECK(3, J .GT. 0)
      READ (7, *, END=20) N
      CALL CHECK(4, .FALSE.)
   20 REWIND 7
      READ (7, *) N, K(N)
      CALL CHECK(5, K(3) .EQ. 1)

      OPEN (8, STATUS='SCRATCH', ACCESS='DIRECT', RECL=32)
      DO 30 I = 1, 3
   30 WRITE (8, REC=4-I) (REAL(I * J), J = 1, 4)
      READ (8, REC=1) X
      INQUIRE (8, OPENED=OPEN, NEXTREC=NEXT)
      CALL CHECK(6, X(2, 2) .EQ. 12. .AND. OPEN .AND. NEXT .EQ. 2)
      CALL DONE
      END
