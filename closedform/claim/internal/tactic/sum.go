package tactic

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
)

// An identity with sums is written as rest + Σ t(k) = 0, with all sums joined into one over
// a..b. Let G(k) be 0 for k ≤ a, -rest for k > b, and some formula between. If t(k) is
// G(k+1) - G(k), the sum is -rest. The formula is given, or found by Gosper's algorithm.

func (s *Scope) simplifySum(t Term) *Proof {
	if p := s.short(t); p != nil || s.atMost(t.Arg(0), t.Arg(1)) {
		return p
	}
	return s.Use("sum-empty", t.Args())
}

// sumsCancel proves d == 0 for a d that is linear in some sums, or returns nil.
func (s *Scope) sumsCancel(d Term) *Proof {
	rest := s.value(d)
	sums := slices.DeleteFunc(s.atomsOf(rest), func(x Term) bool { return !x.Is("sum") })
	if len(sums) == 0 {
		return nil
	}
	factors := make([]Term, len(sums))
	from, to := sums[0].Arg(0), sums[0].Arg(1)
	for k, x := range sums {
		c := s.coefficients(rest, x)
		if len(c) != 2 || slices.ContainsFunc(s.atomsOf(c[1]), func(x Term) bool { return x.Is("sum") }) {
			return nil
		}
		rest, factors[k] = c[0], s.factored(c[1])
		if !s.atMost(from, x.Arg(0)) {
			from = x.Arg(0)
		}
		if !s.atMost(x.Arg(1), to) {
			to = x.Arg(1)
		}
	}
	var joined Term
	var links []weighted
	var terms []Term
	others := s.factored(rest)
	parts := others
	for k, x := range sums {
		wide := s.Use("sum-widen", append(x.Args(), factors[k], from, to))
		parts, links = add(parts, wide.Claim.Arg(0)), append(links, times(1, wide))
		terms = append(terms, right(wide).Arg(2))
		if k == 0 {
			joined = right(wide)
			continue
		}
		both := s.Use("sum-plus", []Term{from, to, joined.Arg(2), right(wide).Arg(2)})
		joined, links = right(both), append(links, times(1, both))
	}
	links = append(links, times(1, s.identity(d, parts)))

	k, inner := s.Index("k")
	place := append([]Term{k}, s.place()...)
	try := func(candidates ...Term) (p *Proof) {
		for _, g := range candidates {
			whole := kernel.Lambda(form("if(a <= b, 0, c < a, -d, e)", k, from, to, others, g), k)
			if s.Within(0.1, func() { p = s.Use("sum-telescope", append(joined.Args(), whole)) }) == nil {
				telescope := kernel.Lambda(g, place...)
				if s.Used[p] = telescope; g != zero && s.InTheory(telescope) &&
					!slices.Contains(s.Telescopes, telescope) {
					s.Telescopes = append(s.Telescopes, telescope)
				}
				cancels := s.Prove(equals(add(others, right(p)), zero))
				return equation(d, zero, append(links, times(1, p), times(1, cancels))...)
			}
		}
		return nil
	}
	mark := len(s.hints)
	candidates := []Term{zero}
	for _, g := range s.Telescopes {
		candidates = append(candidates, g.At(place...))
	}
	if p := try(candidates...); p != nil {
		return p
	} else if p := try(inner.partialSums(terms, place, from)...); p != nil {
		return p
	}
	s.hints = s.hints[:mark]
	for _, x := range sums {
		if p := s.piecewise(x); p != nil {
			s.teach(p)
			return s.equal(d, zero)
		}
	}
	// Another telescope may serve on each side of the diagonal.
	s.hint(less(place[1], place[2]))
	s.hint(less(place[2], place[1]))
	Fail("no telescope is known for a sum")
	return nil
}

// place returns the row and the column that a goal speaks of.
func (s *Scope) place() []Term {
	place := []Term{patternIndices[1], patternIndices[2]}
	for key, v := range s.indices {
		if k := slices.Index([]string{"i", "j"}, key.name); k >= 0 && slices.Contains(s.opened, v) {
			place[k] = v
		}
	}
	return place
}

// InTheory reports that a term holds none but the statement's own variables.
func (s *Scope) InTheory(t Term) bool { return s.root.inScope(t) }

// piecewise splits a sum where its term changes, or adds up one whose term is constant. It returns nil otherwise.
func (s *Scope) piecewise(t Term) (p *Proof) {
	var total Term
	_ = s.Try(func() {
		p = s.inside(t, func(inner *Scope, v Term) {
			if term := inner.factored(inner.value(t.Arg(2).At(v))); !term.Mentions(v) {
				total = kernel.Lambda(mul(v, term), v)
			}
		})
		if total != (Term{}) {
			p = s.Use("sum-telescope", append(t.Args(), total))
		}
	})
	return p
}

// partialSums guesses G with G(k+1) - G(k) equal to the sum of some lambdas. The place is k, i and j.
func (s *Scope) partialSums(lambdas, place []Term, from Term) (candidates []Term) {
	k := place[0]
	var terms []Term
	for _, f := range lambdas {
		terms = append(terms, f.At(k))
	}
	include := func(g Term) {
		if !slices.Contains(candidates, g) {
			candidates = append(candidates, g)
		}
	}
	// One sum may be another with its index shifted.
	for _, f := range lambdas {
		for _, g := range []Term{f.At(sub(k, one)), neg(f.At(k))} {
			near := s.Near(Point{k: 170, place[1]: 400, place[2]: 300})
			if len(terms) == 2 && !near.Vanishes(g) &&
				near.Vanishes(form("a + b - c + d", terms[0], terms[1], Substitute(g, k, add(k, one)), g)) {
				include(g)
			}
		}
	}
	// The index may lie below both i and j, or between them.
	for _, at := range [][2]int64{{400, 300}, {300, 100}, {100, 300}} {
		near := s.Near(Point{k: 170, place[1]: at[0], place[2]: at[1]})
		_ = near.Within(0.05, func() {
			for _, g := range near.gosper(terms, k) {
				include(g)
			}
		})
	}
	// G must start from 0.
	for _, g := range candidates {
		include(sub(g, Substitute(g, k, from)))
	}
	return candidates
}
