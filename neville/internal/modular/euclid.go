package modular

// Euclid's algorithm on a modulus M and a residue y gives remainders r ≡ t·y (mod M), and
// |r·t| is about M over the next quotient. So a large quotient marks a fraction r/t that is
// too short for chance.
//
// The first steps depend only on the leading bits: 2k of them decide the steps that remove k.
// Those are found recursively, and applied at once (Lehmer, Schönhage). A step that is off by one
// does no harm, since any combination of the rows keeps r ≡ t·y.

import (
	"context"
	"math/big"
)

// leastGap is the length of a quotient that counts as large. It grows with that of the
// modulus, so that no coincidence can hide the true fraction for ever.
func leastGap(size int) int { return 32 + size/64 }

// remainder is (r, t, s), with r = s·a + t·b ≥ 0 for the numbers a and b at the start.
type remainder []big.Int

// shortFraction returns num ≡ den·y, with den > 0, at the first large quotient. If there is
// none, or ctx ends, it returns nils.
func shortFraction(ctx context.Context, y, modulus *big.Int) (num, den *big.Int) {
	gap := leastGap(modulus.BitLen())
	a, b := euclid(ctx, modulus, y, 0, gap)
	if a[0].BitLen()-b[0].BitLen() < gap {
		return nil, nil
	}
	if b[1].Sign() < 0 {
		b[0].Neg(&b[0])
	}
	return &b[0], b[1].Abs(&b[1])
}

// euclid takes steps from x ≥ y until the smaller remainder has at most stop bits, or is gap
// bits shorter than the other. If stop is 0 the remainders have no s.
func euclid(ctx context.Context, x, y *big.Int, stop, gap int) (a, b remainder) {
	a, b = make(remainder, 2+min(stop, 1)), make(remainder, 2+min(stop, 1))
	a[0].Set(x)
	b[0].Set(y)
	if b[1].SetInt64(1); stop > 0 {
		a[2].SetInt64(1)
	}
	var quotient, term big.Int
	for b[0].BitLen() > stop && a[0].BitLen()-b[0].BitLen() < gap && ctx.Err() == nil {
		var first, second remainder
		// A whole number shows after one plain step, so that comes first.
		if a[1].Sign() != 0 {
			first, second = leadingSteps(ctx, &a[0], &b[0], min(a[0].BitLen()-stop, x.BitLen()/4), gap)
		}
		if first != nil && first[1].Sign() != 0 {
			a, b = first.apply(a, b, &term), second.apply(a, b, &term)
		} else {
			quotient.Quo(&a[0], &b[0])
			for k := range a {
				a[k].Sub(&a[k], term.Mul(&quotient, &b[k]))
			}
		}
		if a[0].Cmp(&b[0]) < 0 {
			a, b = b, a
		}
	}
	return a, b
}

// leadingSteps returns the steps on a ≥ b that remove about so many bits, short of a large quotient.
func leadingSteps(ctx context.Context, a, b *big.Int, count, gap int) (first, second remainder) {
	const leastCount = 256 // that is worth a recursion
	size := 62
	if count >= leastCount {
		size = min(2*count, a.BitLen())
	}
	shift := uint(max(a.BitLen()-size, 0))
	a, b = new(big.Int).Rsh(a, shift), new(big.Int).Rsh(b, shift)
	if count >= leastCount {
		return euclid(ctx, a, b, size/2+2, gap)
	}
	u, v := [3]int64{a.Int64(), 0, 1}, [3]int64{b.Int64(), 1, 0}
	for v[0] >= 1<<33 {
		q := u[0] / v[0]
		u, v = v, [3]int64{u[0] - q*v[0], u[1] - q*v[1], u[2] - q*v[2]}
	}
	first, second = make(remainder, 3), make(remainder, 3)
	for k := 1; k < 3; k++ {
		first[k].SetInt64(u[k])
		second[k].SetInt64(v[k])
	}
	return first, second
}

// apply returns s·a + t·b, or its negative.
func (c remainder) apply(a, b remainder, term *big.Int) remainder {
	z := make(remainder, len(a))
	for k := range z {
		z[k].Add(z[k].Mul(&a[k], &c[2]), term.Mul(&b[k], &c[1]))
	}
	if z[0].Sign() < 0 {
		for k := range z {
			z[k].Neg(&z[k])
		}
	}
	return z
}
