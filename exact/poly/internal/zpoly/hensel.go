package zpoly

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/upoly"
)

// dense returns the coefficients of a polynomial in one variable, from the constant term up.
func (p *Poly) dense() []*big.Int {
	a := slices.Repeat([]*big.Int{new(big.Int)}, p.MaxDegree()+1)
	for t, c := range p.coefs {
		a[p.exps[t]] = c
	}
	return a
}

func sparse(a []*big.Int, name string) *Poly {
	var exps []int32
	var coefs []*big.Int
	for e := len(a) - 1; e >= 0; e-- {
		if a[e].Sign() != 0 {
			exps, coefs = append(exps, int32(e)), append(coefs, a[e])
		}
	}
	return build([]string{name}, exps, coefs)
}

func widen(a []uint64) []*big.Int {
	wide := make([]*big.Int, len(a))
	for k, c := range a {
		wide[k] = new(big.Int).SetUint64(c)
	}
	return wide
}

func (r *Ring) residues(modulus *big.Int) upoly.Ring[*big.Int] {
	each := weight(modulus.BitLen(), modulus.BitLen(), 0)
	return upoly.Modulo(modulus, func(products int) { r.spend(int64(products+4) * each / 4) })
}

// lift turns the factors of a monic polynomial modulo a prime into its monic
// factors modulo the first of moduli. Those are powers of the prime that descend
// to it, each dividing the square of the next.
func (r *Ring) lift(a []*big.Int, small upoly.ModPrime, factors [][]uint64, moduli []*big.Int) [][]*big.Int {
	if len(factors) == 1 {
		return [][]*big.Int{a}
	}
	halves := [2][][]uint64{factors[:len(factors)/2], factors[len(factors)/2:]}
	products := [2][]uint64{{1}, {1}}
	for k, half := range halves {
		for _, factor := range half {
			products[k] = small.Product(products[k], factor)
		}
	}
	inverse := small.Inverse(products[0], products[1])
	g, h, s := widen(products[0]), widen(products[1]), widen(inverse)
	// Newton's method on h, which divides a with quotient g, and on s = 1/g modulo h.
	for k := len(moduli) - 2; k >= 0; k-- {
		m := r.residues(moduli[k])
		_, miss := m.Divide(a, h)
		h = m.Trim(m.AddTerm(h, bigOne, 0, m.Modulo(h, nil, s, miss)))
		if g, _ = m.Divide(a, h); k > 0 {
			miss = m.Modulo(h, []*big.Int{bigOne}, m.Subtract(nil, s), g)
			s = m.Modulo(h, s, s, miss)
		}
	}
	return append(r.lift(g, small, halves[0], moduli), r.lift(h, small, halves[1], moduli)...)
}
