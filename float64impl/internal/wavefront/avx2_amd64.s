//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// These are the kernels of kernel.go, eight steps at a time. Eight numbers take
// three registers: two of mantissas and one of exponents. Each kernel makes two
// loops, so that a step can read its neighbour's result from memory.

#define STEP 8

#define FRAC_MASK Y15
#define HALF      Y14
#define HALF_BIAS Y13
#define ZERO_EXP  Y12
#define SEEN      Y11
#define ADD_GAP   Y10
#define ADD_FLOOR Y9
#define ADD_BIAS  Y8

// START loads the constants, and the arena at AX into AX (mantissas) and BX (exponents).
#define START \
	MOVQ         arena_exp(AX), BX;             \
	MOVQ         arena_frac(AX), AX;            \
	VPBROADCASTQ constants<>+0(SB), FRAC_MASK;  \
	VPBROADCASTQ constants<>+8(SB), HALF;       \
	VPBROADCASTD constants<>+16(SB), HALF_BIAS; \
	VPBROADCASTD constants<>+20(SB), ZERO_EXP;  \
	VPBROADCASTD constants<>+24(SB), ADD_GAP;   \
	VPBROADCASTD constants<>+28(SB), ADD_FLOOR; \
	VPXOR        SEEN, SEEN, SEEN

#define LOAD(frac, exp, lo, hi, e) \
	VMOVUPD (frac)(CX*8), lo;   \
	VMOVUPD 32(frac)(CX*8), hi; \
	VMOVDQU (exp)(CX*4), e

#define PREFETCH(frac, exp) \
	PREFETCHT0 (frac)(CX*8); \
	PREFETCHT0 (exp)(CX*4)

#define STORE(lo, hi, e, shift, frac, exp) \
	VMOVUPD lo, (8*shift)(frac)(CX*8);    \
	VMOVUPD hi, (8*shift+32)(frac)(CX*8); \
	VMOVDQU e, (4*shift)(exp)(CX*4)

// MULTIPLY multiplies by the numbers in memory, and leaves their bias in the exponents.
#define MULTIPLY(shift, frac, exp, lo, hi, e) \
	VMULPD (8*shift)(frac)(CX*8), lo, lo;    \
	VMULPD (8*shift+32)(frac)(CX*8), hi, hi; \
	VPADDD (4*shift)(exp)(CX*4), e, e

// ALIGN is number.align, for x = (Y0, Y1, Y2) and y = (Y3, Y4, Y5 + ADD_BIAS). It leaves
// the exponents in Y2, and the powers of two in Y7 and Y6. ADD_BIAS includes
// float64's own bias, so the difference of exponents is a ready scale.
#define ALIGN \
	VPADDD     ADD_BIAS, Y5, Y5;  \
	VPSUBD     ADD_GAP, Y5, Y6;   \
	VPMAXSD    Y6, Y2, Y2;        \
	VPSUBD     Y2, Y5, Y5;        \
	VPMAXSD    ADD_FLOOR, Y5, Y5; \
	VPERMQ     $0xd8, Y5, Y5;     \
	VPSLLD     $20, Y5, Y5;       \
	VPXOR      Y6, Y6, Y6;        \
	VPUNPCKLDQ Y5, Y6, Y7;        \
	VPUNPCKHDQ Y5, Y6, Y6

// COMPENSATE is the rest of number.addCompensated, but for normalizing the sum.
#define COMPENSATE(sum, term, scale, lost) \
	VFMADD213PD  lost, scale, term;         \
	VMOVAPD      sum, Y5;                   \
	VADDPD       term, sum, sum;            \
	VSUBPD       Y5, sum, Y5;               \
	VSUBPD       Y5, term, term;            \
	VPANDN       sum, FRAC_MASK, Y5;        \
	VPBROADCASTQ constants<>+40(SB), scale; \
	VPSUBQ       Y5, scale, scale;          \
	VMULPD       scale, term, term;         \
	VMOVUPD      term, lost

// NORMALIZE is number.normalize, and records the exponents in SEEN.
#define NORMALIZE(lo, hi, e, tmp) \
	VSHUFPS   $0xdd, hi, lo, tmp; \
	VPERMQ    $0xd8, tmp, tmp;    \
	VPSRLD    $20, tmp, tmp;      \
	VPSUBD    HALF_BIAS, e, e;    \
	VPADDD    tmp, e, e;          \
	VBLENDVPS e, ZERO_EXP, e, e;  \
	VPOR      e, SEEN, SEEN;      \
	VPAND     FRAC_MASK, lo, lo;  \
	VPAND     FRAC_MASK, hi, hi;  \
	VPOR      HALF, lo, lo;       \
	VPOR      HALF, hi, hi

// FINISH leaves the OR of SEEN's lanes in AX.
#define FINISH \
	VEXTRACTI128 $1, SEEN, X0;  \
	VPOR         X11, X0, X0;   \
	VPSHUFD      $0x4e, X0, X1; \
	VPOR         X1, X0, X0;    \
	VPSHUFD      $0xb1, X0, X1; \
	VPOR         X1, X0, X0;    \
	VMOVD        X0, AX;        \
	VZEROUPPER

// func passAVX2(a *arena, b, ahead, x, y, next, lost, n int) int32
TEXT ·passAVX2(SB), NOSPLIT, $0-68
	MOVQ         a+0(FP), AX
	MOVQ         b+8(FP), SI
	MOVQ         x+24(FP), R8
	MOVQ         y+32(FP), R10
	MOVQ         next+40(FP), R12
	MOVQ         lost+48(FP), R14
	MOVQ         n+56(FP), DX
	START
	VPBROADCASTD constants<>+36(SB), ADD_BIAS
	VECTOR(SI, DI)
	VECTOR(R8, R9)
	VECTOR(R10, R11)
	VECTOR(R12, R13)
	LEAQ         (AX)(R14*8), R14
	XORQ         CX, CX

advance:  // next[k] = y[k] + b[k]·y[k+1]·x[k]
	LOAD(SI, DI, Y3, Y4, Y5)
	MULTIPLY(1, R10, R11, Y3, Y4, Y5)
	MULTIPLY(0, R8, R9, Y3, Y4, Y5)
	LOAD(R10, R11, Y0, Y1, Y2)
	ALIGN
	COMPENSATE(Y0, Y3, Y7, (R14)(CX*8))
	COMPENSATE(Y1, Y4, Y6, 32(R14)(CX*8))
	NORMALIZE(Y0, Y1, Y2, Y3)
	STORE(Y0, Y1, Y2, 0, R12, R13)
	ADDQ $STEP, CX
	CMPQ CX, DX
	JLT  advance
	XORQ CX, CX
	MOVQ ahead+16(FP), R8
	VECTOR(R8, R9)

rescale:  // b[k] = b[k]·y[k+1] / (y[k]·next[k]) · next[k-1]
	PREFETCH(R8, R9)
	LOAD(SI, DI, Y0, Y1, Y2)
	MULTIPLY(1, R10, R11, Y0, Y1, Y2)
	LOAD(R10, R11, Y3, Y4, Y5)
	MULTIPLY(0, R12, R13, Y3, Y4, Y5)
	VDIVPD Y3, Y0, Y0
	VDIVPD Y4, Y1, Y1
	VPSUBD Y5, Y2, Y2
	MULTIPLY(-1, R12, R13, Y0, Y1, Y2)
	NORMALIZE(Y0, Y1, Y2, Y3)
	STORE(Y0, Y1, Y2, 0, SI, DI)
	ADDQ   $STEP, CX
	CMPQ   CX, DX
	JLT    rescale

	FINISH
	MOVL AX, ret+64(FP)
	RET

// func mergeAVX2(a *arena, b, ahead, z, sums, n int) int32
TEXT ·mergeAVX2(SB), NOSPLIT, $0-52
	MOVQ         a+0(FP), AX
	MOVQ         b+8(FP), SI
	MOVQ         z+24(FP), R8
	MOVQ         sums+32(FP), R10
	MOVQ         n+40(FP), DX
	START
	VPBROADCASTD constants<>+32(SB), ADD_BIAS
	VECTOR(SI, DI)
	VECTOR(R8, R9)
	VECTOR(R10, R11)
	LEAQ         -STEP(DX), CX

	// sums[n] = b[n]
	MOVQ (SI)(DX*8), R12
	MOVQ R12, (R10)(DX*8)
	MOVL (DI)(DX*4), R12
	MOVL R12, (R11)(DX*4)

add:  // sums[k] = b[k] + z[k]
	LOAD(SI, DI, Y0, Y1, Y2)
	LOAD(R8, R9, Y3, Y4, Y5)
	ALIGN
	VFMADD231PD Y7, Y3, Y0
	VFMADD231PD Y6, Y4, Y1
	STORE(Y0, Y1, Y2, 0, R10, R11)
	SUBQ        $STEP, CX
	JGE         add
	LEAQ        -STEP(DX), CX
	MOVQ        ahead+16(FP), R12
	VECTOR(R12, R13)

share:  // with r = sums[k+1]/sums[k]: b[k+1] = b[k]·r and z[k] = z[k]·r
	PREFETCH(R12, R13)
	VMOVUPD 8(R10)(CX*8), Y6
	VMOVUPD 40(R10)(CX*8), Y7
	VMOVDQU 4(R11)(CX*4), Y8
	VDIVPD  (R10)(CX*8), Y6, Y0
	VDIVPD  32(R10)(CX*8), Y7, Y1
	VPSUBD  (R11)(CX*4), Y8, Y2
	VMOVDQU (R9)(CX*4), Y9
	VMULPD  (R8)(CX*8), Y0, Y3
	VMULPD  32(R8)(CX*8), Y1, Y4
	VPADDD  Y9, Y2, Y5
	MULTIPLY(0, SI, DI, Y0, Y1, Y2)

	// Where z[k] is zero it stays so, and b[k+1] = sums[k+1].
	VBLENDVPS Y9, Y9, Y5, Y5
	VBLENDVPS Y9, Y8, Y2, Y2
	VPMOVSXDQ (R9)(CX*4), Y8
	VPMOVSXDQ 16(R9)(CX*4), Y9
	VBLENDVPD Y8, Y6, Y0, Y0
	VBLENDVPD Y9, Y7, Y1, Y1

	NORMALIZE(Y0, Y1, Y2, Y6)
	NORMALIZE(Y3, Y4, Y5, Y7)
	STORE(Y0, Y1, Y2, 1, SI, DI)
	STORE(Y3, Y4, Y5, 0, R8, R9)
	SUBQ $STEP, CX
	JGE  share

	// b[0] = sums[0]
	XORQ  CX, CX
	LOAD(R10, R11, Y0, Y1, Y2)
	NORMALIZE(Y0, Y1, Y2, Y3)
	VMOVQ X0, (SI)
	VMOVD X2, (DI)

	FINISH
	MOVL AX, ret+48(FP)
	RET
