//go:build !purego

#include "textflag.h"

// A wide.Float is a mantissa and an exponent, of eight bytes each. Both terms of a sum are
// scaled to the larger exponent, exactly, so the product and the sum are each rounded once.
// Exponents fit 32 bits, and those of AVX2's instructions that lack a 64-bit form use that.

#define FRAC      Y15
#define EXP       Y14
#define ZERO      Y13
#define ZERO_EXP  Y12
#define FLOOR     Y11
#define BIAS      Y10
#define FIELD     Y9
#define HALF      Y8
#define HALF_BIAS Y7
#define REACH     Y6

#define CONSTANT(value, register) \
	MOVQ         $(value), AX; \
	VMOVQ        AX, X0;       \
	VPBROADCASTQ X0, register

#define LOAD(from, frac, exp) \
	VMOVUPD   (from), exp;         \
	VUNPCKLPD 32(from), exp, frac; \
	VUNPCKHPD 32(from), exp, exp

// SINK gives a zero an exponent below all others.
#define SINK(frac, exp) \
	VCMPPD    $0, ZERO, frac, Y4; \
	VBLENDVPD Y4, ZERO_EXP, exp, exp

// SCALE rescales a mantissa to the exponent in Y4. A term 2^128 times smaller rounds away like any smaller one.
#define SCALE(frac, exp) \
	VPSUBD  Y4, exp, exp;    \
	VPMAXSD FLOOR, exp, exp; \
	VPADDD  BIAS, exp, exp;  \
	VPSLLQ  $52, exp, exp;   \
	VMULPD  exp, frac, frac

// func addMultipleAVX2(target, source *wide.Float, n int, frac float64, exp int) int
TEXT ·addMultipleAVX2(SB), NOSPLIT, $0-48
	MOVQ         target+0(FP), DI
	MOVQ         source+8(FP), SI
	MOVQ         n+16(FP), DX
	VBROADCASTSD frac+24(FP), FRAC
	VPBROADCASTQ exp+32(FP), EXP
	VPXOR        ZERO, ZERO, ZERO
	CONSTANT(-1<<30, ZERO_EXP)
	CONSTANT(-128, FLOOR)
	CONSTANT(1023, BIAS)
	CONSTANT(0x7ff<<52, FIELD)
	CONSTANT(1022<<52, HALF)
	CONSTANT(1022, HALF_BIAS)
	CONSTANT(1<<28, REACH)
	XORQ         CX, CX

step:
	// The product is (Y0, Y1), and the target (Y2, Y3). Y5 gathers bits above 2^29 for what is out of reach.
	LOAD(SI, Y0, Y1)
	LOAD(DI, Y2, Y3)
	VMULPD FRAC, Y0, Y0
	VPADDQ EXP, Y1, Y1
	VPADDQ REACH, Y1, Y5
	SINK(Y0, Y1)
	SINK(Y2, Y3)

	// The sum is (Y0, Y4).
	VPMAXSD Y1, Y3, Y4
	SCALE(Y0, Y1)
	SCALE(Y2, Y3)
	VADDPD  Y2, Y0, Y0
	VCMPPD  $3, Y0, Y0, Y1
	VPOR    Y1, Y5, Y5

	// Normalize it into (Y0, Y1).
	VCMPPD $0, ZERO, Y0, Y2
	VPAND  FIELD, Y0, Y1
	VPXOR  Y1, Y0, Y0
	VPOR   HALF, Y0, Y0
	VPSRLQ $52, Y1, Y1
	VPSUBQ HALF_BIAS, Y1, Y1
	VPADDQ Y4, Y1, Y1
	VPANDN Y0, Y2, Y0
	VPANDN Y1, Y2, Y1

	VPADDQ REACH, Y1, Y2
	VPOR   Y2, Y5, Y5
	VPSRLQ $29, Y5, Y5
	VPTEST Y5, Y5
	JNE    done

	VUNPCKLPD Y1, Y0, Y2
	VUNPCKHPD Y1, Y0, Y3
	VMOVUPD   Y2, (DI)
	VMOVUPD   Y3, 32(DI)
	ADDQ      $64, SI
	ADDQ      $64, DI
	ADDQ      $4, CX
	CMPQ      CX, DX
	JLT       step

done:
	VZEROUPPER
	MOVQ CX, ret+40(FP)
	RET
