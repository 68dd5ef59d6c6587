//go:build !purego

#include "textflag.h"

// Both kernels keep six rows of two vectors in registers 0 to 11. SI walks along the
// first three rows of a, DX along the other three, and BX down b.

#define START \
	SHLQ $3, R8; SHLQ $3, R9; SHLQ $3, R10; \
	LEAQ (SI)(R9*2), DX; ADDQ R9, DX; \
	VZEROALL

#define ADD_ROW(entry, x, b0, b1, c0, c1) \
	VBROADCASTSD entry, x; \
	VFMADD231PD b0, x, c0; \
	VFMADD231PD b1, x, c1

#define ADVANCE ADDQ $8, SI; ADDQ $8, DX; ADDQ R10, BX; DECQ CX

#define STORE_ROW(c0, c1, width) VMOVUPD c0, (DI); VMOVUPD c1, width(DI); ADDQ R8, DI

// func tileAVX512(c, a, b []float64, cStride, aStride, bStride, terms int)
TEXT ·tileAVX512(SB), NOSPLIT, $0-104
	MOVQ c_base+0(FP), DI
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), BX
	MOVQ cStride+72(FP), R8
	MOVQ aStride+80(FP), R9
	MOVQ bStride+88(FP), R10
	MOVQ terms+96(FP), CX
	START

term:
	VMOVUPD (BX), Z12
	VMOVUPD 64(BX), Z13
	ADD_ROW((SI), Z14, Z12, Z13, Z0, Z1)
	ADD_ROW((SI)(R9*1), Z14, Z12, Z13, Z2, Z3)
	ADD_ROW((SI)(R9*2), Z14, Z12, Z13, Z4, Z5)
	ADD_ROW((DX), Z14, Z12, Z13, Z6, Z7)
	ADD_ROW((DX)(R9*1), Z14, Z12, Z13, Z8, Z9)
	ADD_ROW((DX)(R9*2), Z14, Z12, Z13, Z10, Z11)
	ADVANCE
	JNZ term
	STORE_ROW(Z0, Z1, 64)
	STORE_ROW(Z2, Z3, 64)
	STORE_ROW(Z4, Z5, 64)
	STORE_ROW(Z6, Z7, 64)
	STORE_ROW(Z8, Z9, 64)
	STORE_ROW(Z10, Z11, 64)
	VZEROUPPER
	RET

// func halfTileAVX2(c, a, b []float64, cStride, aStride, bStride, terms int)
TEXT ·halfTileAVX2(SB), NOSPLIT, $0-104
	MOVQ c_base+0(FP), DI
	MOVQ a_base+24(FP), SI
	MOVQ b_base+48(FP), BX
	MOVQ cStride+72(FP), R8
	MOVQ aStride+80(FP), R9
	MOVQ bStride+88(FP), R10
	MOVQ terms+96(FP), CX
	START

term:
	VMOVUPD (BX), Y12
	VMOVUPD 32(BX), Y13
	ADD_ROW((SI), Y14, Y12, Y13, Y0, Y1)
	ADD_ROW((SI)(R9*1), Y14, Y12, Y13, Y2, Y3)
	ADD_ROW((SI)(R9*2), Y14, Y12, Y13, Y4, Y5)
	ADD_ROW((DX), Y14, Y12, Y13, Y6, Y7)
	ADD_ROW((DX)(R9*1), Y14, Y12, Y13, Y8, Y9)
	ADD_ROW((DX)(R9*2), Y14, Y12, Y13, Y10, Y11)
	ADVANCE
	JNZ term
	STORE_ROW(Y0, Y1, 32)
	STORE_ROW(Y2, Y3, 32)
	STORE_ROW(Y4, Y5, 32)
	STORE_ROW(Y6, Y7, 32)
	STORE_ROW(Y8, Y9, 32)
	STORE_ROW(Y10, Y11, 32)
	VZEROUPPER
	RET
