package fraction

import (
	"math"
	"math/big"
)

// Add returns a + b.
func Add(a, b *big.Rat) *big.Rat { return sum(a, b, 1, (*big.Int).Add) }

// Sub returns a - b.
func Sub(a, b *big.Rat) *big.Rat { return sum(a, b, -1, (*big.Int).Sub) }

func sum(a, b *big.Rat, sign int64, op func(z, x, y *big.Int) *big.Int) *big.Rat {
	if p, q, r, s, ok := smallTerms(a, b); ok {
		return Small(p*s+sign*r*q, q*s)
	}
	if a.IsInt() && b.IsInt() {
		z := new(big.Rat)
		op(z.Num(), a.Num(), b.Num())
		return z
	}
	// Only a factor that the denominators share can cancel in the sum.
	aOnly, bOnly := Cancel(denominator(a), denominator(b))
	total, shared := new(big.Int).Mul(a.Num(), bOnly), new(big.Int).Quo(denominator(a), aOnly)
	total, shared = Cancel(op(total, total, new(big.Int).Mul(b.Num(), aOnly)), shared)
	den := new(big.Int).Mul(aOnly, bOnly)
	return Coprime(total, den.Mul(den, shared))
}

// Mul returns a·b.
func Mul(a, b *big.Rat) *big.Rat {
	if p, q, r, s, ok := smallTerms(a, b); ok {
		return Small(p*r, q*s)
	}
	return product(a.Num(), denominator(a), b.Num(), denominator(b))
}

// Quo returns a/b, for a nonzero b.
func Quo(a, b *big.Rat) *big.Rat {
	if p, q, r, s, ok := smallTerms(a, b); ok {
		return Small(p*s, q*r)
	}
	return product(a.Num(), denominator(a), denominator(b), b.Num())
}

// product multiplies two fractions in lowest terms, which can only cancel crosswise.
func product(num1, den1, num2, den2 *big.Int) *big.Rat {
	num1, den2 = Cancel(num1, den2)
	num2, den1 = Cancel(num2, den1)
	z := new(big.Rat).SetInt64(0)
	z.Num().Mul(num1, num2)
	z.Denom().Mul(den1, den2)
	return withPositiveDenominator(z)
}

// denominator is Denom, which would allocate for some integers.
func denominator(a *big.Rat) *big.Int {
	if a.IsInt() {
		return one
	}
	return a.Denom()
}

// smallTerms returns a = p/q and b = r/s, if sums of two products of those fit an int64.
func smallTerms(a, b *big.Rat) (p, q, r, s int64, ok bool) {
	var terms [4]int64
	for k, term := range [...]*big.Int{a.Num(), denominator(a), b.Num(), denominator(b)} {
		if words := term.Bits(); len(words) > 1 || len(words) == 1 && words[0] > math.MaxInt32 {
			return 0, 0, 0, 0, false
		}
		terms[k] = term.Int64()
	}
	return terms[0], terms[1], terms[2], terms[3], true
}

// Small returns num/den, for a nonzero den. Neither may be the least int64.
func Small(num, den int64) *big.Rat {
	if den < 0 {
		num, den = -num, -den
	}
	// An integer takes one allocation, with its word beside it.
	z := new(struct {
		big.Rat
		word [1]big.Word
	})
	z.Num().SetBits(z.word[:0])
	if den > 1 {
		shared := int64(GCD64(uint64(max(num, -num)), uint64(den)))
		num /= shared
		z.SetInt64(0).Denom().SetInt64(den / shared)
	}
	z.Num().SetInt64(num)
	return &z.Rat
}
