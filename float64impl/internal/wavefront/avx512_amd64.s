//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernel_amd64.h"

// These are the kernels of kernel.go, sixteen steps at a time. Sixteen numbers take
// three registers: two of mantissas and one of exponents. A step gets its
// neighbour's result by a shift across registers, so each kernel is one loop.

#define STEP 16

#define FRAC_MASK  Z31
#define HALF       Z30
#define HALF_BIAS  Z29
#define ZERO_EXP   Z28
#define ADD_GAP    Z27
#define ADD_FLOOR  Z26
#define ADD_BIAS   Z25
#define SPREAD_LO  Z24
#define SPREAD_HI  Z23
#define HIGH_WORDS Z22
#define SEEN       Z21
#define RESCALE    Z20
#define ODD_WORDS  K7

// Permutations of 32-bit words, a byte for each: those that give every mantissa
// its exponent's word, and the one that collects the mantissas' high words.
DATA permutations<>+0(SB)/8, $0x0303020201010000
DATA permutations<>+8(SB)/8, $0x0707060605050404
DATA permutations<>+16(SB)/8, $0x0b0b0a0a09090808
DATA permutations<>+24(SB)/8, $0x0f0f0e0e0d0d0c0c
DATA permutations<>+32(SB)/8, $0x0f0d0b0907050301
DATA permutations<>+40(SB)/8, $0x1f1d1b1917151311
GLOBL permutations<>(SB), RODATA|NOPTR, $48

// START loads the constants, and the arena at AX into AX (mantissas) and BX (exponents).
#define START \
	MOVQ         arena_exp(AX), BX;                 \
	MOVQ         arena_frac(AX), AX;                \
	VPBROADCASTQ constants<>+0(SB), FRAC_MASK;      \
	VPBROADCASTQ constants<>+8(SB), HALF;           \
	VPBROADCASTD constants<>+16(SB), HALF_BIAS;     \
	VPBROADCASTD constants<>+20(SB), ZERO_EXP;      \
	VPBROADCASTD constants<>+24(SB), ADD_GAP;       \
	VPBROADCASTD constants<>+28(SB), ADD_FLOOR;     \
	VPMOVZXBD    permutations<>+0(SB), SPREAD_LO;   \
	VPMOVZXBD    permutations<>+16(SB), SPREAD_HI;  \
	VPMOVZXBD    permutations<>+32(SB), HIGH_WORDS; \
	MOVL         $0xaaaa, CX;                       \
	KMOVW        CX, ODD_WORDS;                     \
	VPXORD       SEEN, SEEN, SEEN

#define LOAD(frac, exp, lo, hi, e) \
	VMOVUPD   (frac)(CX*8), lo;   \
	VMOVUPD   64(frac)(CX*8), hi; \
	VMOVDQU32 (exp)(CX*4), e

#define PREFETCH(frac, exp) \
	PREFETCHT0 (frac)(CX*8);   \
	PREFETCHT0 64(frac)(CX*8); \
	PREFETCHT0 (exp)(CX*4)

#define STORE(lo, hi, e, shift, frac, exp) \
	VMOVUPD   lo, (8*shift)(frac)(CX*8);    \
	VMOVUPD   hi, (8*shift+64)(frac)(CX*8); \
	VMOVDQU32 e, (4*shift)(exp)(CX*4)

// ALIGN is number.align, for the exponents Z2 of x and Z5 + ADD_BIAS of y. It leaves
// the exponents in Z2, and the powers of two in Z6 and Z7. ADD_BIAS includes
// float64's own bias, so the difference of exponents is a ready scale.
#define ALIGN \
	VPADDD   ADD_BIAS, Z5, Z5;             \
	VPSUBD   ADD_GAP, Z5, Z6;              \
	VPMAXSD  Z6, Z2, Z2;                   \
	VPSUBD   Z2, Z5, Z5;                   \
	VPMAXSD  ADD_FLOOR, Z5, Z5;            \
	VPSLLD   $20, Z5, Z5;                  \
	VPERMD.Z Z5, SPREAD_LO, ODD_WORDS, Z6; \
	VPERMD.Z Z5, SPREAD_HI, ODD_WORDS, Z7

// COMPENSATE is the rest of number.addCompensated, but for normalizing the sum.
#define COMPENSATE(x, term, scale, lost, sum) \
	VFMADD213PD lost, scale, term;     \
	VADDPD      term, x, sum;          \
	VSUBPD      x, sum, scale;         \
	VSUBPD      scale, term, term;     \
	VPANDNQ     sum, FRAC_MASK, scale; \
	VPSUBQ      scale, RESCALE, scale; \
	VMULPD      scale, term, term;     \
	VMOVUPD     term, lost

// NORMALIZE_POSITIVE is number.normalize for numbers that are not zero.
#define NORMALIZE_POSITIVE(lo, hi, e, tmp) \
	VMOVDQA32  HIGH_WORDS, tmp;            \
	VPERMI2D   hi, lo, tmp;                \
	VPSRLD     $20, tmp, tmp;              \
	VPSUBD     HALF_BIAS, e, e;            \
	VPADDD     tmp, e, e;                  \
	VPTERNLOGQ $0xea, HALF, FRAC_MASK, lo; \
	VPTERNLOGQ $0xea, HALF, FRAC_MASK, hi

#define NORMALIZE(lo, hi, e, tmp) \
	VPMOVD2M  e, K3;                    \
	NORMALIZE_POSITIVE(lo, hi, e, tmp); \
	VMOVDQA32 ZERO_EXP, K3, e

// RECORD ORs two registers of exponents into SEEN.
#define RECORD(e, f) VPTERNLOGD $0xfe, e, f, SEEN

// FINISH leaves rangeBits in AX if any lane of SEEN has one of them, and else 0.
#define FINISH \
	MOVL         $const_rangeBits, AX; \
	VPBROADCASTD AX, Z0;               \
	VPTESTMD     Z0, SEEN, K1;         \
	XORL         CX, CX;               \
	KORTESTW     K1, K1;               \
	CMOVLEQ      CX, AX;               \
	VZEROUPPER

// func passAVX512(a *arena, b, ahead, x, y, next, lost, n int) int32
TEXT ·passAVX512(SB), NOSPLIT, $0-68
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
	VPBROADCASTQ constants<>+40(SB), RESCALE
	LEAQ         (AX)(R14*8), R14
	MOVQ         ahead+16(FP), CX
	LEAQ         (AX)(CX*8), AX
	LEAQ         (BX)(CX*4), BX
	XORQ         CX, CX

	// The last lanes of (Z16, Z17) hold the next[k-1] of a first lane.
	VBROADCASTSD -8(R12), Z16
	VPBROADCASTD -4(R13), Z17

step:
	PREFETCH(AX, BX)

	// u = b[k]·y[k+1], in (Z8, Z9, Z10)
	LOAD(SI, DI, Z8, Z9, Z10)
	VMULPD 8(R10)(CX*8), Z8, Z8
	VMULPD 72(R10)(CX*8), Z9, Z9
	VPADDD 4(R11)(CX*4), Z10, Z10

	// next[k] = y[k] + u·x[k]
	VMULPD    (R8)(CX*8), Z8, Z3
	VMULPD    64(R8)(CX*8), Z9, Z4
	VPADDD    (R9)(CX*4), Z10, Z5
	LOAD(R10, R11, Z11, Z12, Z13)
	VMOVDQA32 Z13, Z2
	ALIGN
	COMPENSATE(Z11, Z3, Z6, (R14)(CX*8), Z0)
	COMPENSATE(Z12, Z4, Z7, 64(R14)(CX*8), Z1)
	NORMALIZE_POSITIVE(Z0, Z1, Z2, Z3)
	STORE(Z0, Z1, Z2, 0, R12, R13)

	// b[k] = u / (y[k]·next[k]) · next[k-1]
	VMULPD    Z0, Z11, Z11
	VMULPD    Z1, Z12, Z12
	VPADDD    Z2, Z13, Z13
	VDIVPD    Z11, Z8, Z8
	VDIVPD    Z12, Z9, Z9
	VPSUBD    Z13, Z10, Z10
	VALIGNQ   $7, Z16, Z0, Z3
	VALIGNQ   $7, Z0, Z1, Z4
	VALIGND   $15, Z17, Z2, Z5
	VMOVAPD   Z1, Z16
	VMOVDQA32 Z2, Z17
	VMULPD    Z3, Z8, Z8
	VMULPD    Z4, Z9, Z9
	VPADDD    Z5, Z10, Z10
	NORMALIZE(Z8, Z9, Z10, Z3)
	STORE(Z8, Z9, Z10, 0, SI, DI)
	RECORD(Z2, Z10)

	ADDQ $STEP, CX
	CMPQ CX, DX
	JLT  step

	FINISH
	MOVL AX, ret+64(FP)
	RET

// func mergeAVX512(a *arena, b, ahead, z, sums, n int) int32
TEXT ·mergeAVX512(SB), NOSPLIT, $0-52
	MOVQ         a+0(FP), AX
	MOVQ         b+8(FP), SI
	MOVQ         ahead+16(FP), R10
	MOVQ         z+24(FP), R8
	START
	MOVQ         n+40(FP), CX
	VPBROADCASTD constants<>+32(SB), ADD_BIAS
	VECTOR(SI, DI)
	VECTOR(R8, R9)
	VECTOR(R10, R11)

	// The first lanes of (Z16, Z17) hold the sum[k+1] of a last lane.
	VBROADCASTSD (SI)(CX*8), Z16
	VPBROADCASTD (DI)(CX*4), Z17
	SUBQ         $STEP, CX

step:
	PREFETCH(R10, R11)

	// sum[k] = b[k] + z[k]
	LOAD(SI, DI, Z8, Z9, Z10)
	LOAD(R8, R9, Z3, Z4, Z11)
	VMOVAPD     Z8, Z0
	VMOVAPD     Z9, Z1
	VMOVDQA32   Z10, Z2
	VMOVDQA32   Z11, Z5
	ALIGN
	VFMADD231PD Z6, Z3, Z0
	VFMADD231PD Z7, Z4, Z1

	// r = sum[k+1]/sum[k], from (Z12, Z13, Z14) into (Z0, Z1, Z2)
	VALIGNQ   $1, Z0, Z1, Z12
	VALIGNQ   $1, Z1, Z16, Z13
	VALIGND   $1, Z2, Z17, Z14
	VMOVAPD   Z0, Z16
	VMOVDQA32 Z2, Z17
	VDIVPD    Z0, Z12, Z0
	VDIVPD    Z1, Z13, Z1
	VPSUBD    Z2, Z14, Z2

	// b[k+1] = b[k]·r and z[k] = z[k]·r. Where z[k] is zero it stays so, and b[k+1] = sum[k+1].
	VPCMPGTD ZERO_EXP, Z11, K1
	KSHIFTRW $8, K1, K2
	VMULPD   Z0, Z8, K1, Z12
	VMULPD   Z1, Z9, K2, Z13
	VPADDD   Z2, Z10, K1, Z14
	VMULPD   Z0, Z3, Z3
	VMULPD   Z1, Z4, Z4
	VPADDD   Z2, Z11, K1, Z11

	NORMALIZE(Z12, Z13, Z14, Z6)
	NORMALIZE(Z3, Z4, Z11, Z7)
	STORE(Z12, Z13, Z14, 1, SI, DI)
	STORE(Z3, Z4, Z11, 0, R8, R9)
	RECORD(Z14, Z11)

	SUBQ $STEP, CX
	JGE  step

	// b[0] = sum[0], from the first lane alone
	VMOVAPD      Z16, Z0
	VMOVDQA32    Z17, Z2
	NORMALIZE(Z0, Z16, Z2, Z3)
	VMOVQ        X0, (SI)
	VMOVD        X2, (DI)
	VPBROADCASTD X2, Z2
	RECORD(Z2, Z2)

	FINISH
	MOVL AX, ret+48(FP)
	RET
