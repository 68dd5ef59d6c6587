package upoly

import (
	"math/rand/v2"

	"github.com/tnverify/tnverify/internal/modp"
)

// ModPrime is the polynomials modulo a prime that fits a word.
type ModPrime struct {
	Ring[uint64]
	P modp.Prime
}

// OverPrime returns the polynomials modulo p. It tells spend of products before they are computed.
func OverPrime(p modp.Prime, spend func(products int)) ModPrime {
	return ModPrime{Ring[uint64]{words{p, spend}}, p}
}

type words struct {
	modp.Prime
	spend func(int)
}

func (w words) Int(n int) uint64 { return w.Wrap(uint64(int64(n) % int64(w.Prime))) }

func (w words) Reciprocal(a uint64) uint64 { return w.Inverse(a) }

func (w words) AddMultiple(p []uint64, a uint64, q []uint64) { w.SubMultiple(p, w.Neg(a), q) }

func (w words) Trim(p []uint64) []uint64 { return trim(p, func(a uint64) bool { return a == 0 }) }

func (w words) Spend(products int) bool {
	w.spend(products)
	return true
}

// power returns aⁿ modulo a monic g, for a positive n.
func (f ModPrime) power(a []uint64, n uint64, g []uint64) []uint64 {
	if n == 1 {
		return a
	}
	half := f.power(a, n/2, g)
	square := f.Modulo(g, nil, half, half)
	if n%2 == 1 {
		return f.Modulo(g, nil, square, a)
	}
	return square
}

// Factor returns the monic irreducible factors of a, or none if one is repeated.
// It is Cantor and Zassenhaus's method: x^(P^d) - x is the product of the
// irreducible polynomials whose degree divides d.
func (f ModPrime) Factor(a []uint64) (factors [][]uint64) {
	if a = f.Monic(a); len(f.Euclid(a, f.Derivative(a))) > 1 {
		return nil
	}
	rng, x := rand.New(rand.NewPCG(uint64(f.P), 0)), []uint64{0, 1}
	for degree, power := 1, x; 2*degree < len(a); degree++ {
		power = f.power(power, uint64(f.P), a)
		if same := f.Euclid(a, f.Subtract(power, x)); len(same) > 1 {
			factors = append(factors, f.splitEqualDegrees(same, degree, rng)...)
			a, _ = f.Divide(a, same)
		}
	}
	if len(a) > 1 {
		factors = append(factors, a)
	}
	return factors
}

// splitEqualDegrees factors a monic product of irreducibles of one degree. Modulo each
// of them, a random polynomial's norm is a square half of the time.
func (f ModPrime) splitEqualDegrees(a []uint64, degree int, rng *rand.Rand) [][]uint64 {
	for len(a)-1 > degree {
		conjugate := make([]uint64, len(a)-1)
		for k := range conjugate {
			conjugate[k] = 1 + rng.Uint64N(uint64(f.P)-1)
		}
		norm := conjugate
		for range degree - 1 {
			conjugate = f.power(conjugate, uint64(f.P), a)
			norm = f.Modulo(a, nil, norm, conjugate)
		}
		part := f.Euclid(a, f.Subtract(f.power(norm, uint64(f.P)/2, a), []uint64{1}))
		if 1 < len(part) && len(part) < len(a) {
			rest, _ := f.Divide(a, part)
			return append(f.splitEqualDegrees(part, degree, rng), f.splitEqualDegrees(rest, degree, rng)...)
		}
	}
	return [][]uint64{a}
}
