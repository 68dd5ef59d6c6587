package zpoly

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/tnverify/tnverify/internal/modp"
	"github.com/tnverify/tnverify/internal/upoly"
)

// irreducibles returns the irreducible factors of a primitive, squarefree p,
// each of whose factors holds all of its variables and is not one of them.
func (r *Ring) irreducibles(p *Poly) []*Poly {
	switch {
	case p.IsConstant():
		return nil
	case slices.Contains(p.degrees, 1):
		return []*Poly{p}
	case len(p.vars) == 1:
		factors, rest := r.cyclotomicFactors(p)
		return append(factors, r.zassenhaus(rest)...)
	case r.hasIrreducibleImage(p):
		return []*Poly{p}
	}
	return r.factorByEvaluation(p)
}

// cyclotomicFactors takes out the factors of x^k - 1 for small k. They are the
// usual factors in q-families, and split into many pieces modulo every prime.
func (r *Ring) cyclotomicFactors(p *Poly) (factors []*Poly, rest *Poly) {
	if p.coefs[0].Cmp(bigOne) != 0 || p.coefs[p.Len()-1].CmpAbs(bigOne) != 0 {
		return nil, p
	}
	for k := 1; k <= 3*p.MaxDegree(); k++ {
		// The factors for smaller k are gone, so only the k-th can be shared.
		if g := r.GCD(p, r.Add(r.shifted(one, p.vars[0], k), one.neg())); !g.IsConstant() {
			factors, p = append(factors, g), r.Quo(p, g)
		}
	}
	return factors, p
}

// factorBits bounds the coefficients of g·lc(p/g), for any factor g of p, below
// 2^(factorBits-1). The product's Mahler measure is at most p's, which is at most
// p's 2-norm; and a coefficient is at most the measure times binomials (Mignotte).
func (p *Poly) factorBits() int {
	size := p.bits() + bits.Len(uint(p.Len())) + 2
	for _, degree := range p.degrees {
		size += int(degree)
	}
	return size
}

// zassenhaus factors a squarefree polynomial in one variable modulo a prime,
// lifts the factors to a large power of it, and looks for products that divide.
func (r *Ring) zassenhaus(p *Poly) []*Poly {
	if p.IsConstant() {
		return nil
	}
	small, factors := r.fewestModularFactors(p)
	if len(factors) == 1 {
		return []*Poly{p}
	}
	var moduli []*big.Int
	for n := p.factorBits()/(bits.Len64(uint64(small.P))-1) + 1; ; n = (n + 1) / 2 {
		if moduli = append(moduli, new(big.Int).Exp(small.P.Big(), big.NewInt(int64(n)), nil)); n == 1 {
			break
		}
	}
	m := r.residues(moduli[0])
	monic := m.Monic(p.dense())
	return recombine(r, p, r.lift(monic, small, factors, moduli), func(p *Poly, pieces [][]*big.Int) *Poly {
		product := func(length int) []*big.Int {
			all := []*big.Int{p.coefs[0]}
			for _, piece := range pieces {
				all = m.Product(all, piece[:min(length, len(piece))])
			}
			return all
		}
		// The constant terms alone rule out most subsets.
		last, multiple := product(1), new(big.Int).Mul(p.coefs[0], p.coefs[p.Len()-1])
		if len(last) == 0 || multiple.Rem(multiple, last[0]).Sign() != 0 {
			return nil
		}
		return sparse(product(len(monic)), p.vars[0]).primitive()
	})
}

// fewestModularFactors factors p modulo a few primes that keep it squarefree and of full degree.
func (r *Ring) fewestModularFactors(p *Poly) (best upoly.ModPrime, fewest [][]uint64) {
	coefs := p.dense()
	for prime, tries := int64(101), 3; tries > 0 && len(fewest) != 1; prime += 2 {
		f := r.modulo(modp.Prime(prime))
		if !big.NewInt(prime).ProbablyPrime(0) || f.P.Reduce(p.coefs[0]) == 0 {
			continue
		}
		image := make([]uint64, len(coefs))
		for k, c := range coefs {
			image[k] = f.P.Reduce(c)
		}
		if factors := f.Factor(image); factors != nil {
			if tries--; fewest == nil || len(factors) < len(fewest) {
				best, fewest = f, factors
			}
		}
	}
	return best, fewest
}

// recombine finds p's irreducible factors, each of which is what candidate makes
// of some subset of the pieces. A nil candidate is none.
func recombine[T any](r *Ring, p *Poly, pieces []T, candidate func(p *Poly, subset []T) *Poly) (factors []*Poly) {
	// search extends a subset by pieces from an index on, and removes them if that gives a factor.
	var search func(subset []T, from, missing int) bool
	search = func(subset []T, from, missing int) bool {
		if missing == 0 {
			g := candidate(p, subset)
			if g == nil {
				return false
			}
			quo, ok := r.divide(p, g)
			if ok {
				factors, p = append(factors, g), quo
			}
			return ok
		}
		for k := from; k+missing <= len(pieces); k++ {
			if search(append(subset, pieces[k]), k+1, missing-1) {
				pieces = slices.Delete(pieces, k, k+1)
				return true
			}
		}
		return false
	}
	for size := 1; 2*size <= len(pieces); {
		if !search(nil, 0, size) {
			size++
		}
	}
	return append(factors, p)
}

// hasIrreducibleImage tries small values for all variables but one. Any
// factorization of p would show in an image of full degree.
func (r *Ring) hasIrreducibleImage(p *Poly) bool {
	kept, values := p.lowestVar(), map[string]Ratio{}
	for k, name := range p.vars {
		if name != kept {
			values[name] = Ratio{Constant(big.NewInt(int64(11 + 6*k*(k+2)))), one}
		}
	}
	image := r.Substitute(p, values)
	return image.Degree(kept) == p.Degree(kept) && len(r.pieces(image)) == 1
}

// pieces returns the irreducible factors of p, each as often as it divides.
func (r *Ring) pieces(p *Poly) (all []*Poly) {
	for _, x := range r.squarefree(Power{Base: p.primitive(), N: 1}) {
		factors := []*Poly{x.Base}
		if !x.Irreducible {
			factors = r.irreducibles(x.Base)
		}
		all = append(all, slices.Repeat(factors, x.N)...)
	}
	return all
}

// factorByEvaluation puts a large integer for one variable, factors the image, and
// reads the digits of products of those factors as coefficients.
func (r *Ring) factorByEvaluation(p *Poly) []*Poly {
	name, size := p.lowestVar(), p.factorBits()
	if p.packedBits(size) > maxPackedBits {
		r.exceed("factoring a symbolic value")
	}
	base := largeBase(size)
	return recombine(r, p, r.pieces(r.at(p, name, base)), func(p *Poly, pieces []*Poly) *Poly {
		// A factor's image is known only up to a constant, so give it p's leading coefficient.
		product := one
		for _, piece := range pieces {
			product = r.Mul(product, piece)
		}
		scale := new(big.Int).Quo(r.at(p, name, base).coefs[0], product.coefs[0])
		g := r.fromDigits(product.Scale(scale), name, base)
		other := slices.IndexFunc(g.vars, func(v string) bool { return v != name })
		return r.Quo(g, r.content(g, g.vars[other])).primitive()
	})
}
