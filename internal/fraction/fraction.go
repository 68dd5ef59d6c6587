// Package fraction builds big.Rat values in lowest terms with fewer and smaller
// GCDs than big.Rat's own methods take. No function changes an operand.
package fraction

import (
	"math/big"
	"math/bits"
)

var one = big.NewInt(1)

// GCD returns the nonnegative greatest common divisor, which the caller must not change.
func GCD(a, b *big.Int) *big.Int {
	if len(a.Bits()) < len(b.Bits()) {
		a, b = b, a
	}
	switch {
	case b.Sign() == 0:
		return new(big.Int).Abs(a)
	case len(b.Bits()) == 1:
		return wordGCD(a.Bits(), uint(b.Bits()[0]))
	case isPowerOfTwo(a) || isPowerOfTwo(b): // as in the denominator of a float
		return new(big.Int).Lsh(one, min(a.TrailingZeroBits(), b.TrailingZeroBits()))
	}
	return new(big.Int).GCD(nil, nil, a, b)
}

func wordGCD(a []big.Word, b uint) *big.Int {
	var r uint
	for i := len(a) - 1; i >= 0 && b > 1; i-- {
		_, r = bits.Div(r, uint(a[i]), b)
	}
	if b = uint(GCD64(uint64(b), uint64(r))); b == 1 {
		return one
	}
	return new(big.Int).SetUint64(uint64(b))
}

// GCD64 returns the greatest common divisor of two words.
func GCD64(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func isPowerOfTwo(a *big.Int) bool { return int(a.TrailingZeroBits()) == a.BitLen()-1 }

func isUnit(a *big.Int) bool { return a.BitLen() == 1 }

// Cancel returns a and b, not both zero, divided by their GCD. The results may be the operands.
func Cancel(a, b *big.Int) (*big.Int, *big.Int) {
	if isUnit(a) || isUnit(b) {
		return a, b
	}
	if p, q, ok := shortRatio(a, b); ok {
		return withSignOf(a, p), withSignOf(b, q)
	}
	g := GCD(a, b)
	if isUnit(g) {
		return a, b
	}
	if twos := g.TrailingZeroBits(); isPowerOfTwo(g) {
		return new(big.Int).Rsh(a, twos), new(big.Int).Rsh(b, twos)
	}
	return new(big.Int).Quo(a, g), new(big.Int).Quo(b, g)
}

// Coprime returns num/den, which must be in lowest terms already.
func Coprime(num, den *big.Int) *big.Rat {
	z := new(big.Rat).SetInt(num)
	z.Denom().Set(den)
	return withPositiveDenominator(z)
}

// withPositiveDenominator finishes a z whose terms were written in place. Denom
// is documented to allow that once z has been set.
func withPositiveDenominator(z *big.Rat) *big.Rat {
	if den := z.Denom(); den.Sign() < 0 {
		den.Neg(den)
		z.Neg(z)
	}
	return z
}

// New returns num/den, for a nonzero den.
func New(num, den *big.Int) *big.Rat { return Coprime(Cancel(num, den)) }
