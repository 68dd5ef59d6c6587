//go:build !purego

#include "textflag.h"

// Both loops walk SI and DI over CX words. K1 masks the lanes of a last, partial vector.

#define MASK_REST MOVQ $1, AX; SHLQ CX, AX; DECQ AX; KMOVW AX, K1

#define ADD_PRODUCTS(a, b, hi, lo) VPMADD52HUQ b, a, hi; VPMADD52LUQ b, a, lo

// func dotVector(a, b *uint64, count int) (hi, lo uint64)
TEXT ·dotVector(SB), NOSPLIT, $0-40
	MOVQ a+0(FP), SI
	MOVQ b+8(FP), DI
	MOVQ count+16(FP), CX
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	VPXOR X2, X2, X2
	VPXOR X3, X3, X3
	JMP  more

pair:
	VMOVDQU64 (SI), Z4
	VMOVDQU64 (DI), Z5
	VMOVDQU64 64(SI), Z6
	VMOVDQU64 64(DI), Z7
	ADD_PRODUCTS(Z4, Z5, Z0, Z1)
	ADD_PRODUCTS(Z6, Z7, Z2, Z3)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX

more:
	CMPQ CX, $16
	JGE  pair
	MASK_REST
	KSHIFTRW $8, K1, K2
	VMOVDQU64.Z (SI), K1, Z4
	VMOVDQU64.Z (DI), K1, Z5
	VMOVDQU64.Z 64(SI), K2, Z6
	VMOVDQU64.Z 64(DI), K2, Z7
	ADD_PRODUCTS(Z4, Z5, Z0, Z1)
	ADD_PRODUCTS(Z6, Z7, Z2, Z3)

	// Gather the upper halves in the even lanes and the lower in the odd, and fold.
	VPADDQ Z2, Z0, Z0
	VPADDQ Z3, Z1, Z1
	VPUNPCKLQDQ Z1, Z0, Z2
	VPUNPCKHQDQ Z1, Z0, Z3
	VPADDQ Z3, Z2, Z0
	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDQ X1, X0, X0
	VMOVQ X0, hi+24(FP)
	VPEXTRQ $1, X0, lo+32(FP)
	VZEROUPPER
	RET

// SUBTRACT takes m times Z0 from Z1. The product less the estimated multiple of p is below
// 2p, so its lower 52 bits are all of it. As unsigned numbers, min(x, x ± p) is the residue.
#define SUBTRACT \
	VPXOR X2, X2, X2; VPXOR X3, X3, X3; \
	VPMADD52HUQ Z9, Z0, Z2; \
	VPMADD52LUQ Z8, Z0, Z3; \
	VPMADD52LUQ Z11, Z2, Z3; \
	VPANDQ Z12, Z3, Z3; \
	VPSUBQ Z10, Z3, Z2; VPMINUQ Z2, Z3, Z3; \
	VPSUBQ Z3, Z1, Z1; \
	VPADDQ Z10, Z1, Z2; VPMINUQ Z2, Z1, Z1

// func subMultipleVector(dst, src *uint64, count int, m, scaled, p uint64)
TEXT ·subMultipleVector(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ count+16(FP), CX
	MOVQ m+24(FP), AX
	VPBROADCASTQ AX, Z8
	MOVQ scaled+32(FP), AX
	VPBROADCASTQ AX, Z9
	MOVQ p+40(FP), AX
	VPBROADCASTQ AX, Z10
	NEGQ AX
	VPBROADCASTQ AX, Z11
	MOVQ $(1<<52-1), AX
	VPBROADCASTQ AX, Z12
	JMP  more

whole:
	VMOVDQU64 (SI), Z0
	VMOVDQU64 (DI), Z1
	SUBTRACT
	VMOVDQU64 Z1, (DI)
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $8, CX

more:
	CMPQ CX, $8
	JGE  whole
	MASK_REST
	VMOVDQU64.Z (SI), K1, Z0
	VMOVDQU64.Z (DI), K1, Z1
	SUBTRACT
	VMOVDQU64 Z1, K1, (DI)
	VZEROUPPER
	RET
