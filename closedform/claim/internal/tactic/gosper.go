package tactic

import (
	"slices"

	"github.com/tnverify/tnverify/exact/poly"
)

const (
	// maxShift is the furthest apart that two factors are matched.
	maxShift = 4
	// maxDegree bounds the unknown polynomial of Gosper's equation.
	maxDegree = 8
	// maxSpellings is how many ways of writing one partial sum are offered.
	maxSpellings = 2
)

// gosper sums terms that are rational multiples of one hypergeometric term.
func (s *Scope) gosper(terms []Term, k Term) []Term {
	shift := func(t Term, by int64) Term { return Substitute(t, k, add(k, integer(by))) }
	ratio := func(a, b Term) poly.Frac {
		f := s.Reduce(quo(a, b))
		if slices.ContainsFunc(s.atomsOf(f), func(x Term) bool { return x != k && x.Mentions(k) }) {
			Fail("the terms of a sum are not hypergeometric")
		}
		return f
	}
	terms = slices.DeleteFunc(slices.Clone(terms), func(t Term) bool { return s.isZero(s.value(t)) })
	if len(terms) == 0 {
		return nil
	}
	var multiple poly.Frac
	for _, t := range terms {
		multiple = s.sum(multiple, ratio(t, terms[0]))
	}
	partial := s.antidifference(multiple, ratio(shift(terms[0], 1), terms[0]), k)

	// As a multiple of the right term it has no poles, which would fall on the boundary.
	type spelling struct {
		term  Term
		poles int
	}
	var spellings []spelling
	for _, t := range terms {
		t = s.withoutConstants(s.Branch(t), k)
		for _, base := range []Term{shift(t, -1), t} {
			factor := s.product(partial, ratio(terms[0], base))
			below := s.field.Den(factor)
			poles := 4*s.field.Degree(below, s.variable(k)) + len(s.atomsOf(below))
			spellings = append(spellings, spelling{mul(s.factored(factor), base), poles})
		}
	}
	slices.SortStableFunc(spellings, func(a, b spelling) int {
		return (a.poles-b.poles)<<16 + a.term.Size() - b.term.Size()
	})
	var best []Term
	for _, x := range spellings[:maxSpellings] {
		best = append(best, x.term)
	}
	return best
}

// withoutConstants drops the coefficient that joining the sums has put before a term.
func (s *Scope) withoutConstants(t, k Term) Term {
	if t.Is("if") || len(t.Args()) != 2 || t.Arg(0).Mentions(k) || t != mul(t.Arg(0), t.Arg(1)) {
		return t
	}
	return t.Arg(1)
}

// antidifference returns a rational y with y(k+1)·ratio - y(k) = multiple, by Gosper's algorithm.
func (s *Scope) antidifference(multiple, ratio poly.Frac, k Term) poly.Frac {
	shifted := func(f poly.Frac, by int) poly.Frac {
		return s.substituted(f, k, s.sum(s.atom(k), s.constant(int64(by))))
	}
	// Write the summand as p(k)·h(k), where h(k+1)/h(k) = a(k)/b(k), and no factor of a is one of b shifted.
	p, rest := s.field.Num(multiple), s.quotient(s.field.One(), s.field.Den(multiple))
	ratio = s.product(ratio, s.quotient(shifted(rest, 1), rest))
	for shift := 1; shift <= maxShift; shift++ {
		factors := s.factor(ratio).powers
		for _, x := range factors {
			upper := s.value(x.base)
			lower := shifted(upper, -shift)
			cancels := func(y power) bool { return y.exponent < 0 && s.sameValue(s.value(y.base), lower) }
			if x.exponent < 0 || !x.base.Mentions(k) || !slices.ContainsFunc(factors, cancels) {
				continue
			}
			ratio = s.product(ratio, s.quotient(lower, upper))
			for by := 1; by <= shift; by++ {
				p, rest = s.product(p, shifted(upper, -by)), s.quotient(rest, shifted(upper, -by))
			}
		}
	}
	a, b := s.field.Num(ratio), shifted(s.field.Den(ratio), -1)

	// Solve a·x(k+1) - b·x(k) = p for a polynomial x, by elimination on the images of the powers of k.
	type pair struct{ x, image poly.Frac }
	degree := func(f poly.Frac) int { return s.field.Degree(f, s.variable(k)) }
	byDegree := map[int]pair{}
	eliminate := func(v pair) pair {
		for {
			d := degree(v.image)
			pivot, ok := byDegree[d]
			if !ok {
				return v
			}
			c := s.quotient(s.coefficients(v.image, k)[d], s.coefficients(pivot.image, k)[d])
			v = pair{s.difference(v.x, s.product(c, pivot.x)), s.difference(v.image, s.product(c, pivot.image))}
		}
	}
	for d := range min(degree(p)+2, maxDegree) + 1 {
		x := s.raise(s.atom(k), d)
		if v := eliminate(pair{x, s.difference(s.product(a, shifted(x, 1)), s.product(b, x))}); !s.isZero(v.image) {
			byDegree[degree(v.image)] = v
		}
		if v := eliminate(pair{image: p}); s.isZero(v.image) {
			return s.product(s.product(b, rest), s.product(s.constant(-1), v.x))
		}
	}
	Fail("the sum has no hypergeometric closed form")
	return poly.Frac{}
}
