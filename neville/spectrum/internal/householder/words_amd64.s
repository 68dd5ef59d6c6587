//go:build !purego

#include "textflag.h"

// A column is summed in R8, R9 and R10. SI points past x, and BX past the words of y that
// the column takes. CX counts those from below zero, and R11 the columns. R13 has the
// carry into z, as 0 or -1.

#define TERM(offset) \
	MOVQ offset(SI)(CX*8), AX; \
	MULQ offset(BX)(CX*8); \
	ADDQ AX, R8; \
	ADCQ DX, R9; \
	ADCQ $0, R10

#define STORE \
	XORQ R12, R8; \
	ADDQ R13, R13; \
	ADCQ R8, (DI); \
	SBBQ R13, R13; \
	ADDQ $8, DI

// func addProduct(z, x, reversed words, sign uint)
TEXT ·addProduct(SB), NOSPLIT, $0-80
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), R11
	MOVQ x_base+24(FP), SI
	MOVQ reversed_base+48(FP), BX
	MOVQ sign+72(FP), R12
	MOVQ R12, R13
	LEAQ (SI)(R11*8), SI
	LEAQ (BX)(R11*8), BX
	NEGQ R11
	XORL R8, R8
	XORL R9, R9
	JMP  column

store:
	STORE

next:
	MOVQ R9, R8
	MOVQ R10, R9
	SUBQ $8, BX
	INCQ R11
	JZ   last

column:
	XORL  R10, R10
	MOVQ  R11, CX
	TESTQ $1, CX
	JZ    pair
	TERM(0)
	INCQ  CX
	JZ    summed

pair:
	TERM(0)
	TERM(8)
	ADDQ $2, CX
	JNZ  pair

summed:
	// The first column gives only its carries.
	MOVQ z_len+8(FP), AX
	ADDQ R11, AX
	JZ   next
	JMP  store

last:
	STORE
	RET
