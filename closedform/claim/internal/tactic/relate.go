package tactic

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// Normal forms leave atoms that are not independent, such as n! and (n - 1)!. Those
// that do not cancel are related here: one is rewritten by the others, and all starts again.

// maxRelations bounds those that are applied to one term, and maxUnfoldings the steps of recurrences among them.
const maxRelations, maxUnfoldings = 150, 8

// reduce returns the value of a term, with the cheaper relations applied.
func (s *Scope) reduce(t Term) poly.Frac {
	for range maxRelations {
		if !s.relate(s.atomsOf(s.value(t)), false) {
			break
		}
	}
	return s.value(t)
}

// equal proves an equation.
func (s *Scope) equal(a, b Term) *Proof {
	unfoldings := 0
	for range maxRelations {
		x, y := s.value(a), s.value(b)
		if s.sameValue(x, y) {
			return s.identity(a, b)
		}
		atoms := s.atomsOf(s.product(s.nonzeroOr1(x), s.quotient(s.field.One(), s.nonzeroOr1(y))))
		if s.relate(atoms, true) {
			continue
		}
		if left, rest := s.refactored(a), s.refactored(b); right(left) != a || right(rest) != b {
			return Chain(left, s.equal(right(left), right(rest)), Reversed(rest))
		}
		if unfoldings++; unfoldings > maxUnfoldings || !s.unfoldLatest(atoms) {
			break
		}
	}
	d := sub(a, b)
	if s.hasEquations() && b == zero {
		if x := s.byValue(a, false); x.signs == kernel.Null {
			return x.proof
		}
	}
	if slices.ContainsFunc(append(s.atomsOf(s.value(a)), s.atomsOf(s.value(b))...), isUnitOrSum) {
		remainder, multiples, zeros := s.modRoots(s.value(d))
		if s.isZero(remainder) {
			return equation(a, b, times(1, through(s.identity(d, multiples), kernel.Null, zeros...).proof))
		} else if p := s.sumsCancel(d); p != nil {
			return equation(a, b, times(1, p))
		}
	}
	if p := s.byRatios(a, b); p != nil {
		return p
	}
	Fail("the two sides are not seen to be equal")
	return nil
}

func isUnitOrSum(t Term) bool { return t.Is("sum") || isRoot(t) }

// byRatios shows that the quotient of two products is 1, by induction on one of its integers. In the
// ratio of one quotient to the next, all ranges differ by constants. It returns nil if that fails.
func (s *Scope) byRatios(a, b Term) (p *Proof) {
	x, y := s.value(a), s.value(b)
	if s.isZero(x) || s.isZero(y) || s.point != nil || s.quiet > 0 || s.ratios >= 2 {
		return nil
	}
	m := s.factor(s.quotient(x, y))
	isProduct := func(t Term) bool { return t.Is("prod") || t.Is("factorial") || t.Is("gamma") }
	if !slices.ContainsFunc(m.powers, func(x power) bool { return isProduct(x.base) }) ||
		slices.ContainsFunc(m.powers, func(x power) bool { return isArithmetic(x.base) && x.base.Has(isProduct) }) {
		return nil
	}
	s.ratios++
	defer func() { s.ratios-- }()
	q, mark := m.term(), len(s.hints)
	for k, symbol := range slices.Backward(s.symbols) {
		first, bounded := s.lowest(k)
		if !bounded || symbol.Op() != expr.Symbol || !q.Mentions(symbol) {
			continue
		}
		at := kernel.Lambda(q, symbol)
		if s.Within(0.1, func() {
			all := s.Induction(form("all(k, a, b, c(k) == 1)", first, symbol, at), func(s *Scope, goal Term) *Proof {
				v := s.opened[len(s.opened)-1]
				if s.atMost(v, first) {
					return s.direct(goal)
				}
				before := s.Instance(s.laws[len(s.laws)-1], sub(v, one))
				return Chain(s.equal(goal.Arg(0), before.Claim.Arg(0)), before)
			})
			unit := step(kernel.Same, equals(mul(b, q), mul(b, one)), s.Instance(all, symbol))
			p = Chain(s.identity(a, mul(b, q)), unit, step(kernel.Field, equals(mul(b, one), b)))
		}) == nil {
			break
		}
	}
	s.hints = s.hints[:mark]
	return p
}

// lowest returns the greatest lower bound that a row gives on a symbol.
func (s *Scope) lowest(k int) (first Term, found bool) {
	var best vector
	for _, row := range s.rows {
		if v := s.reduced(row); v[k+1] == 1 {
			if v[k+1] = 0; !found || s.holds(plus(best, -1, v)) {
				best, found = v, true
			}
		}
	}
	return s.termOf(negate(best)), found
}

func (s *Scope) nonzeroOr1(f poly.Frac) poly.Frac {
	if s.isZero(f) {
		return s.field.One()
	}
	return f
}

// relate teaches relations among some atoms, and reports whether it found one.
func (s *Scope) relate(atoms []Term, thorough bool) bool {
	atoms = slices.DeleteFunc(slices.Clone(atoms), func(x Term) bool {
		return x.Op() == expr.Symbol || x.Function() != nil
	})
	found := false
	for _, x := range atoms {
		for _, y := range atoms {
			if x != y && x.Op() == expr.Call && x.Name() == y.Name() {
				if p := s.neighbour(x, y); p != nil {
					s.teach(p)
					found = true
					break
				}
			}
		}
	}
	relations := []func([]Term) *Proof{s.relateRoots, func(atoms []Term) *Proof { return s.relatePowers(atoms, true) }}
	if thorough {
		relations = append(relations, func(atoms []Term) *Proof { return s.relatePowers(atoms, false) },
			s.relateGammas, s.relateNested, s.relateRanges, s.relateDoubles)
	}
	for _, relation := range relations {
		if found || len(atoms) == 0 {
			break
		}
		if p := relation(atoms); p != nil {
			s.teach(p)
			found = true
		}
	}
	return found
}

// neighbour rewrites x by an atom that is nearer to y, if it is a few terms longer.
func (s *Scope) neighbour(x, y Term) *Proof {
	beyond := func(a, b Term) (int64, bool) {
		n, constant := s.gap(a, b)
		return n, constant && max(n, -n) <= 2*maxExplicit
	}
	switch x.Name() {
	case "factorial":
		if n, ok := beyond(x.Arg(0), y.Arg(0)); ok && n > 0 && s.atMost(one, x.Arg(0)) {
			return s.Use("factorial-last", x.Args())
		}
	case "gamma":
		if n, ok := beyond(x.Arg(0), y.Arg(0)); ok && n > 0 {
			return s.shiftGamma(x, y, integer(n))
		}
	case "prod", "sum":
		if x.Arg(2) != y.Arg(2) {
			return nil
		}
		early, startsNear := beyond(y.Arg(0), x.Arg(0))
		late, endsNear := beyond(x.Arg(1), y.Arg(1))
		if startsNear && endsNear && (early > 0 || late > 0) && s.atMost(x.Arg(0), x.Arg(1)) {
			return s.peel(x, late > 0)
		}
	}
	return nil
}

// peel takes the last or the first term out of a sum or product that is not empty.
func (s *Scope) peel(x Term, last bool) *Proof {
	if last {
		return s.Use(x.Name()+"-last", x.Args())
	}
	return s.Use(x.Name()+"-split", append(x.Args(), x.Arg(0)))
}

// shiftGamma rewrites Γ(z + n) by Γ(z), if that is no pole.
func (s *Scope) shiftGamma(x, y, n Term) (p *Proof) {
	_ = s.Try(func() {
		shift := s.Use("gamma-shift", []Term{y.Arg(0), n})
		p = Chain(Congruent(x, s.identity(x.Arg(0), add(y.Arg(0), n))), shift)
	})
	return p
}

func (s *Scope) relateGammas(atoms []Term) *Proof {
	for k, x := range atoms {
		for _, y := range atoms[:k] {
			if !x.Is("gamma") || !y.Is("gamma") {
				continue
			}
			if v, denominator, ok := s.linear(sub(x.Arg(0), y.Arg(0))); ok && denominator == 1 && s.decide(v) {
				return s.shiftGamma(x, y, s.termOf(v))
			} else if ok && denominator == 1 {
				return s.shiftGamma(y, x, s.termOf(negate(v)))
			}
		}
	}
	return nil
}

// relateNested relates the terms of two products that hold products themselves.
func (s *Scope) relateNested(atoms []Term) (p *Proof) {
	kind := func(x Term) string {
		if body := x.Arg(2); x.Is("prod") && body.Arg(0).Function() == nil && !isArithmetic(body.Arg(0)) {
			return body.Arg(0).Name() + "."
		}
		return ""
	}
	for _, x := range atoms {
		for _, y := range atoms {
			if kind(x) != "" && kind(x) == kind(y) && x.Arg(2) != y.Arg(2) {
				if _ = s.Try(func() { p = s.factorProduct(x, y.Arg(2)) }); p != nil {
					return p
				}
			}
		}
	}
	return nil
}

// relateRanges splits a product where another of the same term ends. That helps only if the
// ranges form a cycle, as edges between their ends; ends that differ by a constant count as one.
func (s *Scope) relateRanges(atoms []Term) *Proof {
	type end struct {
		term  Term
		place vector
	}
	endOf := func(x Term, k int) end {
		v := s.mustBeLinear(x.Arg(k))
		v[0] = 0
		return end{x.Arg(2), v}
	}
	edges := slices.DeleteFunc(slices.Clone(atoms), func(x Term) bool { return !x.Is("prod") })
	for before := -1; len(edges) != before; {
		degrees := map[end]int{}
		for _, x := range edges {
			degrees[endOf(x, 0)]++
			degrees[endOf(x, 1)]++
		}
		before = len(edges)
		edges = slices.DeleteFunc(edges, func(x Term) bool {
			return degrees[endOf(x, 0)] < 2 || degrees[endOf(x, 1)] < 2
		})
	}
	for k, x := range edges {
		for _, y := range edges[:k] {
			if endOf(x, 0) != endOf(y, 0) || endOf(x, 1) == endOf(y, 1) {
				continue
			}
			long, short := x, y
			if !s.atMost(y.Arg(1), x.Arg(1)) {
				long, short = y, x
			}
			if s.atMost(long.Arg(0), add(short.Arg(1), one)) {
				return s.Use("prod-split", append(long.Args(), short.Arg(1)))
			}
		}
	}
	return nil
}

// relateDoubles pairs the factors of a product or factorial of even length, if there is a product of every
// other number.
func (s *Scope) relateDoubles(atoms []Term) *Proof {
	if !slices.ContainsFunc(atoms, func(x Term) bool { return x.Is("prod") }) {
		return nil
	}
	half := func(t Term, shift int64) (v vector, odd, ok bool) {
		v = plus(s.mustBeLinear(t), shift, vector{1})
		odd, ok = v[0]%2 != 0, !slices.ContainsFunc(v[1:], func(c int64) bool { return c%2 != 0 })
		for k := range v {
			v[k] /= 2
		}
		return v, odd, ok
	}
	for _, x := range atoms {
		var definition *Proof
		product := x
		if x.Is("factorial") && s.atMost(zero, x.Arg(0)) {
			definition = s.Use("factorial", x.Args())
			product = right(definition)
		} else if !x.Is("prod") {
			continue
		}
		a, startsEven, okA := half(product.Arg(0), 1)
		b, endsOdd, okB := half(product.Arg(1), 0)
		switch {
		case !okA || !okB || a.Constant() && b.Constant():
		case endsOdd && definition != nil:
			return s.Use("factorial-last", x.Args())
		case endsOdd || startsEven:
			if s.atMost(x.Arg(0), x.Arg(1)) {
				return s.peel(x, endsOdd)
			}
		default:
			pairs := s.Use("prod-pairs", []Term{s.termOf(a), s.termOf(b), product.Arg(2)})
			return Chain(definition, step(kernel.Same, equals(product, pairs.Claim.Arg(0))), pairs)
		}
	}
	return nil
}

// refactored returns t == u, where u has a product for each factor of t that is a difference
// of two products of sines, or of Fibonacci numbers. If there is none, u is t.
func (s *Scope) refactored(t Term) *Proof {
	f := s.reduce(t)
	if !slices.ContainsFunc(s.atomsOf(f), func(x Term) bool { return x.Is("sin") || x.Is("fibonacci") }) {
		return s.identity(t, t)
	}
	m := s.factor(f)
	before := m.term()
	var equations []*Proof
	for k, x := range m.powers {
		if p := s.threeTerms(x.base); p != nil {
			equations, m.powers[k].base = append(equations, p), right(p)
		}
	}
	if equations == nil {
		return s.identity(t, t)
	}
	return Chain(s.identity(t, before), step(kernel.Same, equals(before, m.term()), equations...))
}

// threeTerms writes f(a)·f(b) - f(c)·f(d) as a product, where a + b = c + d up to the signs of an odd f.
func (s *Scope) threeTerms(t Term) *Proof {
	monomials, _ := s.monomials(s.value(t))
	var args []Term
	var name string
	for _, m := range monomials {
		for _, x := range m.powers {
			if name = x.base.Name(); !x.base.Is("sin") && !x.base.Is("fibonacci") || x.exponent > 2 {
				return nil
			}
			args = append(args, slices.Repeat(x.base.Args(), x.exponent)...)
		}
	}
	if len(monomials) != 2 || len(args) != 4 {
		return nil
	}
	for flips := range map[string]int{"sin": 8, "fibonacci": 1}[name] {
		at := slices.Clone(args)
		for k := range 3 {
			if flips>>k&1 != 0 {
				at[k] = neg(at[k])
			}
		}
		if !s.isZero(s.value(form("a + b - c - d", at...))) {
			continue
		}
		// Any of the four may be x. That of Fibonacci numbers should be the least, so that no index is negative.
		for k := range at {
			x, y, z := at[k], s.normal(sub(at[(k+2)%4], at[k])), s.normal(sub(at[3-k], at[k]))
			if name == "fibonacci" && k < 3 && (!s.holds(s.mustBeLinear(y)) || !s.holds(s.mustBeLinear(z))) {
				continue
			}
			identity := s.Use(name+"-three", []Term{x, y, z})
			if c, ok := s.field.Rat(s.quotient(s.value(t), s.value(identity.Claim.Arg(0)))); ok {
				scale := kernel.Number(new(big.Rat).Set(c))
				link := s.identity(t, mul(scale, identity.Claim.Arg(0)))
				return Chain(link, Congruent(right(link), identity))
			}
		}
	}
	return nil
}
