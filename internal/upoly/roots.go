package upoly

import (
	"context"
	"math/big"
	"slices"
)

// Gaps returns the simplest rational number in each interval that the real roots of some
// polynomials leave. They are squarefree, pairwise coprime and of positive degree.
func Gaps(ctx context.Context, polys [][]*big.Rat) ([]*big.Rat, error) {
	var roots []*root
	for _, p := range polys {
		found, err := isolate(ctx, clearDenominators(p))
		if err != nil {
			return nil, err
		}
		roots = append(roots, found...)
	}
	return gaps(ctx, roots)
}

// intPoly is a polynomial over the integers. It needs no [Ring]: isolating roots takes only shifts and signs.
type intPoly []*big.Int

func clearDenominators(coefs []*big.Rat) intPoly {
	common := big.NewInt(1)
	for _, c := range coefs {
		common.Mul(common, new(big.Rat).SetFrac(common, c.Denom()).Denom())
	}
	p := make(intPoly, len(coefs))
	for k, c := range coefs {
		p[k] = new(big.Int).Quo(common, c.Denom())
		p[k].Mul(p[k], c.Num())
	}
	return p
}

func (p intPoly) signAt(x *big.Rat) int {
	sum, scale, term := new(big.Int), big.NewInt(1), new(big.Int)
	for _, c := range slices.Backward(p) {
		sum.Mul(sum, x.Num()).Add(sum, term.Mul(c, scale))
		scale.Mul(scale, x.Denom())
	}
	return sum.Sign()
}

// scaled returns a positive multiple of p(2^bits·x).
func (p intPoly) scaled(bits int) intPoly {
	q := make(intPoly, len(p))
	for k, c := range p {
		q[k] = new(big.Int).Lsh(c, uint(max(bits*k, -bits*(len(p)-1-k))))
	}
	return q
}

// shifted returns p(x + 1) for Add, and p(x - 1) for Sub.
func (p intPoly) shifted(step func(z, x, y *big.Int) *big.Int) intPoly {
	q := p.scaled(0)
	for from := range q {
		for k := len(q) - 2; k >= from; k-- {
			step(q[k], q[k], q[k+1])
		}
	}
	return q
}

// descartes bounds the number of roots in (0, 1). A bound of 0 or 1 is the number.
func (p intPoly) descartes() int {
	reversed := slices.Clone(p)
	slices.Reverse(reversed)
	changes, previous := 0, 0
	for _, c := range reversed.shifted((*big.Int).Add) {
		if sign := c.Sign(); sign != 0 {
			if sign == -previous {
				changes++
			}
			previous = sign
		}
	}
	return changes
}

// rootBits returns b such that every root is below 2^b in size, by Fujiwara's bound.
func (p intPoly) rootBits() int {
	degree, bits := len(p)-1, 0
	for k, c := range p[:degree] {
		bits = max(bits, (c.BitLen()-p[degree].BitLen()+1)/(degree-k)+1)
	}
	return bits + 1
}

// root is a real number: lo if that equals hi, and otherwise the only root of p
// strictly between them.
type root struct {
	lo, hi *big.Rat
	p      intPoly
	// signBelow is the sign of p between lo and the root.
	signBelow int
}

func midpoint(a, b *big.Rat) *big.Rat {
	sum := new(big.Rat).Add(a, b)
	return sum.Mul(sum, big.NewRat(1, 2))
}

// isolate returns the real roots of a squarefree polynomial of positive degree.
func isolate(ctx context.Context, p intPoly) ([]*root, error) {
	if len(p) == 2 {
		x := new(big.Rat).SetFrac(new(big.Int).Neg(p[0]), p[1])
		return []*root{{lo: x, hi: x}}, nil
	}
	var roots []*root
	// On (0, 1), q has the signs that p has on (lo, hi); and q(0) is not zero.
	var bisect func(q intPoly, lo, hi *big.Rat)
	bisect = func(q intPoly, lo, hi *big.Rat) {
		switch count := q.descartes(); {
		case count == 1:
			roots = append(roots, &root{lo, hi, p, q[0].Sign()})
		case count > 1 && ctx.Err() == nil:
			left, middle := q.scaled(-1), midpoint(lo, hi)
			right := left.shifted((*big.Int).Add)
			if right[0].Sign() == 0 {
				roots, right = append(roots, &root{lo: middle, hi: middle}), right[1:]
			}
			bisect(left, lo, middle)
			bisect(right, middle, hi)
		}
	}
	bits := p.rootBits()
	bound := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(bits)))
	bisect(p.scaled(bits).shifted((*big.Int).Sub).scaled(1), new(big.Rat).Neg(bound), bound)
	return roots, ctx.Err()
}

func (r *root) isRational() bool { return r.p == nil }

// compare returns the sign of r - x, and narrows r by what it learns.
func (r *root) compare(x *big.Rat) int {
	switch {
	case r.isRational():
		return r.lo.Cmp(x)
	case x.Cmp(r.lo) <= 0:
		return 1
	case x.Cmp(r.hi) >= 0:
		return -1
	}
	side := r.p.signAt(x) * r.signBelow
	switch side {
	case 1:
		r.lo = x
	case -1:
		r.hi = x
	default:
		*r = root{lo: x, hi: x}
	}
	return side
}

func (r *root) halve() { r.compare(midpoint(r.lo, r.hi)) }

// gaps returns the simplest rational number in each interval that distinct roots leave.
func gaps(ctx context.Context, roots []*root) ([]*big.Rat, error) {
	if len(roots) == 0 {
		return []*big.Rat{new(big.Rat)}, nil
	}
	slices.SortFunc(roots, func(a, b *root) int {
		for a != b && ctx.Err() == nil {
			switch {
			case b.isRational():
				return a.compare(b.lo)
			case a.isRational():
				return -b.compare(a.lo)
			case a.hi.Cmp(b.lo) <= 0 || b.hi.Cmp(a.lo) <= 0:
				return a.lo.Cmp(b.lo)
			}
			a.halve()
			b.halve()
		}
		return 0
	})
	// Two more roots, beyond zero and an integer, close the unbounded gaps.
	far := new(big.Rat).Add(new(big.Rat).Abs(roots[0].lo), new(big.Rat).Abs(roots[len(roots)-1].hi))
	far.Add(far, big.NewRat(2, 1))
	opposite := new(big.Rat).Neg(far)
	roots = slices.Concat([]*root{{lo: opposite, hi: opposite}}, roots, []*root{{lo: far, hi: far}})
	points := make([]*big.Rat, len(roots)-1)
	for k := range points {
		for a, b := roots[k], roots[k+1]; points[k] == nil; {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if x := simplest(a.lo, b.hi); a.compare(x) < 0 && b.compare(x) > 0 {
				points[k] = x
			} else {
				a.halve()
				b.halve()
			}
		}
	}
	return points, nil
}

// simplest returns the rational number strictly between lo and hi with the least
// denominator, and then the least size. It follows their continued fractions.
func simplest(lo, hi *big.Rat) *big.Rat {
	if hi.Sign() <= 0 {
		x := simplest(new(big.Rat).Neg(hi), new(big.Rat).Neg(lo))
		return x.Neg(x)
	} else if lo.Sign() < 0 {
		return new(big.Rat)
	}
	floor := func(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Quo(x.Num(), x.Denom())) }
	one, whole := big.NewRat(1, 1), floor(lo)
	if next := new(big.Rat).Add(whole, one); next.Cmp(hi) < 0 {
		return next
	}
	lo, hi = new(big.Rat).Sub(lo, whole), new(big.Rat).Sub(hi, whole)
	tail := floor(hi.Inv(hi))
	if tail.Add(tail, one); lo.Sign() > 0 {
		tail = simplest(hi, lo.Inv(lo))
	}
	return whole.Add(whole, tail.Inv(tail))
}
