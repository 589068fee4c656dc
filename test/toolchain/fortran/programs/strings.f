      PROGRAM STRINGS
      CHARACTER A*5, B*11, C(3)*3, WHOLE*9, TWICE*8, LINE*20, F*3, S*2
      EQUIVALENCE (C, WHOLE)
      DATA C /'ONE', 'TWO', 'SIX'/
      F(S) = S // '!?'
      A = 'ABCDEFG'
      B = 'XY'
      CALL CHECK(1, A .EQ. 'ABCDE' .AND. B .EQ. 'XY   ')
      CALL CHECK(2, WHOLE .EQ. 'ONETWOSIX' .AND. C(2)(2:) .EQ. 'WO')
      I = 3
      B(I:I+4) = A
      CALL CHECK(3, B .EQ. 'XYABCDE' .AND. LEN(B(I:)) .EQ. 9)
      B = C(I) // B
      CALL CHECK(4, B .EQ. 'SIXXYABCDE' .AND. INDEX(B, 'AB') .EQ. 6)
      CALL CHECK(5, A .LT. B .AND. 'AB' .GT. 'A' .AND. LLE(A, A))
      CALL CHECK(6, ICHAR(A(I:I)) .EQ. 67 .AND. CHAR(62+I) .EQ. A(:1))
      CALL CHECK(7, TWICE(C(2)) .EQ. 'TWOTWO')
      CALL CHECK(8, F('abc') // F('d') .EQ. 'ab!d !')
      CALL FILL(C, 3)
      CALL CHECK(9, WHOLE .EQ. '3  2  1')
      WRITE (LINE, '(I3, F6.2, A)') 12, 1.5, A
      CALL CHECK(10, LINE .EQ. ' 12  1.50ABCDE')
      READ (LINE, '(2I2)') J, K
      CALL CHECK(11, J .EQ. 1 .AND. K .EQ. 2)
      K = 4HABCD
      CALL CHECK(12, K .EQ. 8HABCD    )
      CALL DONE
      END

      CHARACTER*(*) FUNCTION TWICE(S)
      CHARACTER*(*) S
      TWICE = S // S
      END

      SUBROUTINE FILL(C, N)
      CHARACTER*(*) C(N)
      DO 10 I = 1, N
   10 C(I) = CHAR(ICHAR('0') + N + 1 - I)
      END
