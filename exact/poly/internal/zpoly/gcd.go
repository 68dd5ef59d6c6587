package zpoly

import (
	"cmp"
	"hash/fnv"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/modp"
	"github.com/tnverify/tnverify/internal/upoly"
)

const (
	samplePrime = 1<<31 - 1
	// maxPackedBits bounds the integers that stand for whole polynomials, as
	// their GCD takes quadratic time and cannot be interrupted.
	maxPackedBits = 1 << 20
)

func (r *Ring) modulo(prime modp.Prime) upoly.ModPrime {
	return upoly.OverPrime(prime, func(products int) { r.spend(int64(products/16 + 1)) })
}

// termValues returns each term's value modulo samplePrime at one fixed point,
// whose coordinates are hashes of the variables' names.
func (p *Poly) termValues() []uint64 {
	p.sampleOnce.Do(func() {
		f := modp.Prime(samplePrime)
		p.sample = make([]uint64, p.Len())
		for t, c := range p.coefs {
			p.sample[t] = f.Reduce(c)
		}
		for k, name := range p.vars {
			hash := fnv.New64a()
			_, _ = hash.Write([]byte(name))
			x := f.Power(7, hash.Sum64()%samplePrime) // 7 is a primitive root
			for t := range p.coefs {
				p.sample[t] = f.Mul(p.sample[t], f.Power(x, uint64(p.monomial(t)[k])))
			}
		}
	})
	return p.sample
}

// image restricts p, modulo samplePrime, to the line through the fixed point
// along one of its variables.
func (p *Poly) image(name string) []uint64 {
	k := slices.Index(p.vars, name)
	image := make([]uint64, p.degrees[k]+1)
	for t, value := range p.termValues() {
		e := p.monomial(t)[k]
		image[e] = modp.Prime(samplePrime).Wrap(image[e] + value - samplePrime)
	}
	return image
}

// degreeBound returns an upper bound on the degree of gcd(a, b) in a variable,
// nearly always the degree itself. The GCD's image divides both images, and
// keeps its degree if either of them does.
func (r *Ring) degreeBound(a, b *Poly, name string) int {
	bound := min(a.Degree(name), b.Degree(name))
	if bound == 0 {
		return 0
	}
	r.spend(int64(a.Len()+b.Len()+a.Degree(name)+b.Degree(name)) / 16)
	f := r.modulo(samplePrime)
	imageA, imageB := f.Trim(a.image(name)), f.Trim(b.image(name))
	if len(imageA) <= a.Degree(name) && len(imageB) <= b.Degree(name) {
		return bound
	}
	return min(bound, len(f.Euclid(imageA, imageB))-1)
}

// GCD returns the primitive greatest common divisor of two nonzero polynomials.
func (r *Ring) GCD(a, b *Poly) *Poly {
	vars := Union(a.vars, b.vars)
	bounds := make([]int, len(vars))
	for k, name := range vars {
		bounds[k] = r.degreeBound(a, b, name)
	}
	if !slices.ContainsFunc(bounds, func(bound int) bool { return bound > 0 }) {
		return one
	}
	if a, b = a.primitive(), b.primitive(); Compare(a, b) == 0 {
		return a
	}
	// A common divisor that reaches the bounds is the greatest.
	greatest := func(g *Poly) bool {
		return slices.EqualFunc(vars, bounds, func(name string, bound int) bool { return g.Degree(name) == bound }) &&
			r.divides(g, a) && r.divides(g, b)
	}
	if greatest(a) {
		return a
	} else if greatest(b) {
		return b
	}
	if k := slices.Index(bounds, 0); k >= 0 {
		return r.gcdOfAll(append(a.Coefficients(vars[k]), b.Coefficients(vars[k])...))
	}
	for _, name := range vars {
		if contentA, contentB := r.content(a, name), r.content(b, name); !contentA.IsConstant() || !contentB.IsConstant() {
			return r.Mul(r.GCD(contentA, contentB), r.GCD(r.Quo(a, contentA), r.Quo(b, contentB)))
		}
	}
	if g := r.gcdByEvaluation(a, b, greatest); g != nil {
		return g
	}
	return r.gcdByRemainders(a, b, a.lowestVar())
}

func (r *Ring) divides(divisor, p *Poly) bool {
	if divisor == p {
		return true
	}
	_, ok := r.divide(p, divisor)
	return ok
}

// lowestVar returns the variable of least degree.
func (p *Poly) lowestVar() string { return p.vars[slices.Index(p.degrees, slices.Min(p.degrees))] }

// gcdOfAll returns the primitive GCD of polynomials that are not all zero.
func (r *Ring) gcdOfAll(all []*Poly) *Poly {
	all = slices.DeleteFunc(all, func(p *Poly) bool { return p.Len() == 0 })
	slices.SortFunc(all, func(a, b *Poly) int { return cmp.Compare(a.Len(), b.Len()) })
	g := all[0].primitive()
	for _, p := range all[1:] {
		if g.IsConstant() {
			break
		}
		g = r.GCD(g, p)
	}
	return g
}

// content returns the product of p's factors that are free of a variable.
func (r *Ring) content(p *Poly, name string) *Poly {
	if len(p.vars) == 1 && p.vars[0] == name {
		return one
	}
	r.spend(int64(p.Len()+p.Degree(name)) * weight(0, 0, len(p.vars)) / 2)
	return r.gcdOfAll(p.Coefficients(name))
}

// gcdByEvaluation is the heuristic of Char, Geddes and Gonnet: put a large
// integer for one variable, take the GCD there, and read its digits as
// coefficients. It returns nil unless greatest confirms the result.
func (r *Ring) gcdByEvaluation(a, b *Poly, greatest func(*Poly) bool) *Poly {
	name := a.vars[0]
	for bits := min(a.bits(), b.bits()) + 16; max(a.packedBits(bits), b.packedBits(bits)) <= maxPackedBits; bits *= 2 {
		base := largeBase(bits)
		contentA, restA := r.at(a, name, base).Primitive()
		contentB, restB := r.at(b, name, base).Primitive()
		if restA.Len() == 0 || restB.Len() == 0 {
			continue
		}
		r.spend(weight(contentA.BitLen(), contentB.BitLen(), 0))
		image := r.GCD(restA, restB).Scale(new(big.Int).GCD(nil, nil, contentA, contentB))
		if g := r.fromDigits(image, name, base).primitive(); greatest(g) {
			return g
		}
	}
	return nil
}

// packedBits estimates the size of p's value once every variable is a large integer.
func (p *Poly) packedBits(bits int) float64 {
	size := float64(bits)
	for _, degree := range p.degrees {
		size *= float64(degree + 1)
	}
	return size
}

// largeBase returns an integer above 2^bits with no algebraic pattern to it.
func largeBase(bits int) *big.Int {
	base := new(big.Int).Lsh(bigOne, uint(bits))
	return base.Add(base, big.NewInt(int64(12345+2*bits)))
}

// fromDigits undoes name = base, for a polynomial with coefficients below base/2.
func (r *Ring) fromDigits(image *Poly, name string, base *big.Int) *Poly {
	sum := zero
	for e := 0; image.Len() > 0; e++ {
		r.spend(int64(image.Len()) * weight(image.bits(), base.BitLen(), 0))
		var exps []int32
		var coefs []*big.Int
		for t, c := range image.coefs {
			if digit := upoly.Balanced(c, base); digit.Sign() != 0 {
				exps, coefs = append(exps, image.monomial(t)...), append(coefs, digit)
			}
		}
		digits := build(image.vars, exps, coefs)
		sum = r.Add(sum, r.shifted(digits, name, e))
		image = r.Quo(r.Add(image, digits.neg()), Constant(base))
	}
	return sum
}

// gcdByRemainders is Euclid's algorithm on primitive parts, for a and b with no
// factor free of the variable. It is slow, but needs no luck.
func (r *Ring) gcdByRemainders(a, b *Poly, name string) *Poly {
	for b.Degree(name) > 0 {
		lead := b.leading(name)
		for a.Degree(name) >= b.Degree(name) {
			cancel := r.shifted(a.leading(name).neg(), name, a.Degree(name)-b.Degree(name))
			a = r.Add(r.Mul(a, lead), r.Mul(b, cancel))
		}
		if a.Len() == 0 {
			return b
		}
		a, b = b, r.Quo(a, r.content(a, name)).primitive()
	}
	return one
}

// leading returns the coefficient of the highest power of a variable.
func (p *Poly) leading(name string) *Poly { return p.Coefficients(name)[p.Degree(name)] }
