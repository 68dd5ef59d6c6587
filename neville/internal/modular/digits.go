package modular

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
)

// shortRun is the most digits that are converted one at a time. Longer runs are halved.
const shortRun = 32

// digitCount is enough digits for a number of so many bits.
func digitCount(size int) int { return max((size+primeBits-1)/primeBits, 1) }

// radix converts integers to and from digits in base p, the lowest first. It is for one goroutine.
type radix struct {
	prime   prime
	squares []*big.Int // p, p², p⁴, …
	scratch []big.Word
}

// half returns the largest power of two below count, and p to that power.
func (r *radix) half(count int) (int, *big.Int) {
	level := bits.Len(uint(count-1)) - 1
	if r.squares == nil {
		r.squares = []*big.Int{r.prime.Big()}
	}
	for len(r.squares) <= level {
		last := r.squares[len(r.squares)-1]
		r.squares = append(r.squares, new(big.Int).Mul(last, last))
	}
	return 1 << level, r.squares[level]
}

// split fills digits with those of z, each with the sign of z.
func (r *radix) split(digits []int64, z *big.Int) {
	if len(digits) > shortRun && len(z.Bits()) > 1 {
		at, power := r.half(len(digits))
		upper, lower := new(big.Int).QuoRem(z, power, new(big.Int))
		r.split(digits[:at], lower)
		r.split(digits[at:], upper)
		return
	}
	r.scratch = append(r.scratch[:0], z.Bits()...)
	words := r.scratch
	for t := range digits {
		var digit uint64
		for i, word := range slices.Backward(words) {
			words[i], digit = r.prime.DivWord(digit, word)
		}
		if top := len(words) - 1; top >= 0 && words[top] == 0 {
			words = words[:top]
		}
		digits[t] = int64(digit) * int64(z.Sign())
	}
}

// join returns the number with these digits.
func (r *radix) join(digits []uint64) *big.Int {
	if len(digits) > shortRun {
		at, power := r.half(len(digits))
		z := r.join(digits[at:])
		return z.Add(z.Mul(z, power), r.join(digits[:at]))
	}
	_, p := r.half(2)
	z, digit := new(big.Int).SetBits(make([]big.Word, 0, len(digits)+2)), new(big.Int)
	for _, d := range slices.Backward(digits) {
		z.Add(z.Mul(z, p), digit.SetUint64(d))
	}
	return z
}

// leastGap is how many bits shorter than the modulus the two terms of a fraction must be together.
// It grows, so that no coincidence can hide the true fraction for ever.
func leastGap(size int) int { return 32 + size/64 }

// remainder is a row of Euclid's algorithm on y and a modulus: r ≡ t·y.
type remainder struct{ r, t big.Int }

// shortFraction returns num ≡ den·y, with den > 0, if there are such that are too short for chance.
// They show as a large quotient in Euclid's algorithm. Otherwise, or if ctx ends, it returns nils.
func shortFraction(ctx context.Context, y, modulus *big.Int) (num, den *big.Int) {
	a, b, gap := new(remainder), new(remainder), leastGap(modulus.BitLen())
	a.r.Set(modulus)
	b.r.Set(y)
	b.t.SetInt64(1)
	var quotient, term big.Int
	for a.r.BitLen()-b.r.BitLen() < gap {
		if b.r.Sign() == 0 || ctx.Err() != nil {
			return nil, nil
		}
		if m := leadingSteps(&a.r, &b.r, &term); b.t.BitLen() > 1 && m[0][1] != 0 {
			a, b = combine(m[0], a, b, &term), combine(m[1], a, b, &term)
		} else {
			quotient.QuoRem(&a.r, &b.r, &a.r)
			a.t.Sub(&a.t, term.Mul(&quotient, &b.t))
		}
		if a.r.Cmp(&b.r) < 0 {
			a, b = b, a
		}
	}
	if b.t.Sign() < 0 {
		b.r.Neg(&b.r)
	}
	return &b.r, b.t.Abs(&b.t)
}

// leadingSteps returns the matrix of the steps that the leading word of a ≥ b decides (Lehmer).
// It stops short of a large quotient. A step that is off by one does no harm: r ≡ t·y still holds.
func leadingSteps(a, b, scratch *big.Int) [2][2]int64 {
	shift := uint(max(a.BitLen()-62, 0))
	x, y := scratch.Rsh(a, shift).Int64(), scratch.Rsh(b, shift).Int64()
	m := [2][2]int64{{1, 0}, {0, 1}}
	for y >= 1<<33 {
		q := x / y
		x, y = y, x-q*y
		m = [2][2]int64{m[1], {m[0][0] - q*m[1][0], m[0][1] - q*m[1][1]}}
	}
	return m
}

// combine returns c[0]·a + c[1]·b, or its negative, so that r is not negative.
func combine(c [2]int64, a, b *remainder, scratch *big.Int) *remainder {
	z, first, second := new(remainder), big.NewInt(c[0]), big.NewInt(c[1])
	z.r.Add(z.r.Mul(&a.r, first), scratch.Mul(&b.r, second))
	z.t.Add(z.t.Mul(&a.t, first), scratch.Mul(&b.t, second))
	if z.r.Sign() < 0 {
		z.r.Neg(&z.r)
		z.t.Neg(&z.t)
	}
	return z
}
