package tactic

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// A product is split by the irreducible factors of its term. The index of each part is then shifted
// or reversed so that the term takes a standard form: t(i) - t(i - k) becomes t(i) - t(k), and
// x + i - k becomes x + k. Products of one term differ only in their ranges, which relate.go compares.

// short writes out the last term of an empty or short sum or product, or returns nil.
func (s *Scope) short(t Term) *Proof {
	if n, constant := s.gap(t.Arg(1), t.Arg(0)); constant && 0 <= n && n < maxExplicit {
		return s.Use(t.Name()+"-last", t.Args())
	} else if constant && n < 0 || !s.atMost(t.Arg(0), add(t.Arg(1), one)) || s.holds(s.mustBeLinear(sub(sub(t.Arg(0), t.Arg(1)), one))) {
		return s.Use(t.Name()+"-empty", t.Args())
	}
	return nil
}

// inside runs work on an arbitrary term of a sum or product. If that needs a cut along
// the index, it returns the equation that splits the range there.
func (s *Scope) inside(t Term, work func(inner *Scope, v Term)) *Proof {
	v, inner := s.Index("m")
	a, b := t.Arg(0), t.Arg(1)
	if s.point != nil {
		inner.point = s.point.with(v, (s.point.value(s, s.mustBeLinear(a))+s.point.value(s, s.mustBeLinear(b)))/2)
	}
	inner.learn(Assume(atMost(a, v)))
	inner.learn(Assume(atMost(v, b)))
	request, failure := s.attempt(func() { work(inner, v) })
	switch {
	case failure != nil:
		s.hint(atMost(a, b))
		panic(failure)
	case request == nil:
		return nil
	case !request.condition.Mentions(v):
		panic(request)
	}
	row, _, ok := inner.row(request.condition)
	x := slices.Index(inner.symbols, v) + 1
	slope := row[x]
	if row[x] = 0; !ok || slope*slope != 1 || inner.termOf(row).Mentions(v) {
		Fail("the terms of %s fall into cases", t)
	}
	// The condition changes between c and c + 1.
	c := inner.termOf(map[int64]vector{1: opposite(row), -1: row}[slope])
	if !s.atMost(a, c) || !s.atMost(add(c, one), b) {
		Fail("the terms of %s fall into cases", t)
	}
	return s.Use(t.Name()+"-split", append(t.Args(), c))
}

func (s *Scope) simplifyProduct(t Term) (p *Proof) {
	if p = s.short(t); p != nil {
		return p
	} else if body := t.Arg(2).Arg(0); body.Closed() {
		return s.Use("prod-constant", []Term{t.Arg(0), t.Arg(1), body})
	}
	// A term that cannot be evaluated leaves the product an atom.
	_ = s.Try(func() {
		if p = s.factorProduct(t, Term{}); p == nil {
			p = s.standardize(t)
		}
	})
	return p
}

// factorProduct splits a product by the factors of its term, or returns nil if that is irreducible.
// The atoms of the term are first related to those of beside, a lambda, if that is given.
func (s *Scope) factorProduct(t, beside Term) (p *Proof) {
	a, b := t.Arg(0), t.Arg(1)
	split := s.inside(t, func(inner *Scope, v Term) {
		f := t.Arg(2).At(v)
		if beside != (Term{}) {
			inner.reduce(quo(f, beside.At(v)))
		}
		factored := inner.refactored(f)
		m := inner.factor(inner.value(right(factored)))
		varying := monomial{coefficient: big.NewRat(1, 1)}
		m.powers = slices.DeleteFunc(m.powers, func(x power) bool {
			if x.base.Mentions(v) {
				varying.powers = append(varying.powers, x)
			}
			return x.base.Mentions(v)
		})
		g := varying.term()
		if constant := m.term(); g == one {
			g = constant
		} else if constant != one {
			g = mul(constant, g)
		}
		irreducible := len(varying.powers) == 1 && varying.powers[0].base == g
		normal := kernel.Lambda(g, v)
		if normal != t.Arg(2) && (!irreducible || inner.underBinder(normal) != t.Arg(2)) {
			each := Chain(factored, inner.identity(right(factored), g))
			p = s.Use("prod-equal", []Term{a, b, t.Arg(2), normal}, generalize(kernel.All(v, a, b, each.Claim), v, each))
			s.distribute(right(p))
		} else {
			p = s.distribute(t)
		}
	})
	if split != nil {
		return split
	}
	return p
}

// distribute teaches, and returns, the equation that splits a product by the form of its term.
func (s *Scope) distribute(t Term) (p *Proof) {
	v, _ := s.Index("m")
	a, b, f := t.Arg(0), t.Arg(1), t.Arg(2).At(v)
	part := func(k int) Term { return kernel.Lambda(f.Arg(k), v) }
	switch _, literal := literalPower(f); {
	case !f.Mentions(v):
		return nil
	case f.Op() == expr.Mul:
		p = s.Use("prod-times", []Term{a, b, part(0), part(1)})
	case f.Op() == expr.Quo:
		p = s.Use("prod-over", []Term{a, b, part(0), part(1)})
	case literal:
		p = s.Use("prod-power", []Term{a, b, part(0), f.Arg(1)})
	default:
		return nil
	}
	s.rewrites[t] = p
	for _, factor := range right(p).Args() {
		if factor.Is("prod") {
			s.distribute(factor)
		}
	}
	return p
}

// standardize moves the index of a product whose term is irreducible, or returns nil if it is in place.
func (s *Scope) standardize(t Term) *Proof {
	a, b := t.Arg(0), t.Arg(1)
	var where position
	var total, root Term
	if split := s.inside(t, func(inner *Scope, v Term) {
		if f := t.Arg(2).At(v); isPower(f) && !f.Arg(0).Mentions(v) {
			total = inner.totalPower(f, v, a)
		} else {
			where = inner.position(f, v)
			for _, x := range inner.relevant(f) {
				if e := x.Arg(0); !x.Mentions(v) && isArithmetic(f) && inner.isZero(inner.value(t.Arg(2).At(e))) {
					root = e // as for t(i) - t(k)
				}
			}
		}
	}); split != nil {
		return split
	}
	switch {
	case total != Term{}:
		s.atMost(a, b)
		return s.Use("prod-telescope", append(t.Args(), total))
	case root != Term{} && s.truth(form("a <= b <= c", a, root, b)):
		return s.Use("prod-zero", append(t.Args(), root))
	case !where.found:
		return nil
	}
	offset, direction := where.offset, where.direction
	if v, denominator, ok := s.asLinear(offset); ok && direction == 0 {
		// The term is a function of v + offset alone. The standard form has that positive.
		at := func(end Term) vector { return plus(v, denominator, s.mustBeLinear(end)) }
		root = s.termOf(negate(v))
		switch direction = 1; {
		case s.decide(plus(at(a), -1, vector{1})):
		case s.decide(opposite(at(b))):
			direction = -1
		case denominator == 1 && s.isZero(s.value(t.Arg(2).At(root))):
			return s.Use("prod-zero", append(t.Args(), root))
		}
	} else if direction == 0 {
		rest := s.difference(offset, s.value(s.linearPart(offset, false)))
		direction = int64(s.factor(rest).coefficient.Sign())
	}
	switch shift := s.linearPart(s.product(s.constant(direction), offset), true); {
	case direction < 0:
		return s.Use("prod-reverse", append(t.Args(), shift))
	case shift != zero:
		return s.Use("prod-shift", append(t.Args(), shift))
	case !t.Arg(2).Arg(0).Closed() && t.Arg(2).Arg(0).Op() == expr.Symbol:
		return s.Use("factorial-range", []Term{a, b})
	}
	return nil
}

// A position says that a term is a function of direction·(v + offset). The direction is 0 if either would do.
type position struct {
	found     bool
	offset    poly.Frac
	direction int64
}

func (s *Scope) position(f, v Term) (where position) {
	// An argument of a function comes first, and that of a sequence before others.
	var best Term
	for _, call := range Parts(f, func(t Term) bool { return t.Op() == expr.Call && t.Arity() == 0 && !isPower(t) && t.Mentions(v) }) {
		for _, arg := range call.Args() {
			if arg.Arity() > 0 || arg.Sort() == kernel.Prop || !arg.Mentions(v) {
				continue
			}
			c := s.coefficients(s.value(arg), v)
			if len(c) != 2 {
				continue
			}
			slope, constant := s.field.Rat(c[1])
			if !constant || s.factored(c[0]).Mentions(v) {
				continue
			}
			here := position{true, s.quotient(c[0], c[1]), int64(slope.Sign())}
			if !where.found || s.precedes(call, here, best, where) {
				best, where = call, here
			}
		}
	}
	if where.found {
		return where
	}
	p := s.value(f)
	if slices.ContainsFunc(s.atomsOf(p), func(x Term) bool { return x != v && x.Mentions(v) }) {
		return s.positionInExponent(p, v)
	}
	c := s.coefficients(p, v)
	degree := len(c) - 1
	return position{true, s.quotient(c[degree-1], s.product(s.constant(int64(degree)), c[degree])), 0}
}

// precedes reports that one call is to fix the index before another: of one function, that with the least argument.
func (s *Scope) precedes(call Term, here position, other Term, there position) bool {
	switch {
	case call.Name() != other.Name():
		return call.Function() != nil && (other.Function() == nil || s.compare(withZero(call), withZero(other)) < 0)
	case here.direction != there.direction:
		return here.direction > 0
	}
	gap, constant := s.field.Rat(s.difference(here.offset, there.offset))
	return constant && int64(gap.Sign())*here.direction < 0 || !constant && s.isZero(here.offset)
}

func withZero(call Term) Term {
	return call.WithArgs(slices.Repeat([]Term{zero}, len(call.Args()))...)
}

// positionInExponent is that of a binomial such as 1 - t·q^(v + i). Each other atom stands for its logarithm.
func (s *Scope) positionInExponent(p poly.Frac, v Term) position {
	for _, x := range s.exponents(p) {
		c := s.coefficients(s.value(x.exponent), v)
		if len(c) != 2 || x.base.Mentions(v) {
			continue
		}
		offset := c[0]
		for _, y := range s.factor(s.quotient(x.first, x.second)).powers {
			if y.base != x.base && (!isPower(y.base) || y.base.Arg(0) != x.base) {
				if y.base.Mentions(v) {
					return position{}
				}
				offset = s.sum(offset, s.product(s.constant(int64(y.exponent)), s.atom(kernel.Call("log", y.base))))
			}
		}
		return position{true, s.quotient(offset, c[1]), 0}
	}
	return position{}
}

// linearPart returns the part of a value that is linear in the integers, with its coefficients rounded down if asked.
func (s *Scope) linearPart(f poly.Frac, rounded bool) Term {
	below, _ := s.monomials(s.field.Den(f))
	above, _ := s.monomials(s.field.Num(f))
	var part []monomial
	for _, m := range above {
		ratio := s.factor(s.quotient(s.value(m.term()), s.value(below[0].term())))
		if x := ratio.powers; len(x) > 1 || len(x) == 1 && (x[0].exponent != 1 || x[0].base.Sort() != kernel.Int) {
			continue
		}
		if rounded {
			ratio.coefficient.SetInt(new(big.Int).Div(ratio.coefficient.Num(), ratio.coefficient.Denom()))
		}
		if ratio.coefficient.Sign() != 0 {
			part = append(part, ratio)
		}
	}
	return polynomial(part)
}

// totalPower returns the product of base^e(v) from first to v, as a lambda, for a polynomial e.
func (s *Scope) totalPower(f, v, first Term) Term {
	// Each power of v, from the highest, is the leading one of a difference.
	var total poly.Frac
	before := s.value(sub(v, one))
	for rest := s.value(f.Arg(1)); !s.isZero(rest); {
		c := s.coefficients(rest, v)
		if len(c) == 0 || len(c) > 4 || s.factored(c[len(c)-1]).Mentions(v) {
			Fail("the exponents of a product have no sum")
		}
		part := s.quotient(s.product(c[len(c)-1], s.raise(s.atom(v), len(c))), s.constant(int64(len(c))))
		total, rest = s.sum(total, part), s.difference(rest, s.difference(part, s.substituted(part, v, before)))
	}
	total = s.difference(total, s.substituted(total, v, s.value(sub(first, one))))
	if f.Is("rpow") {
		return kernel.Lambda(f.WithArgs(f.Arg(0), s.expanded(total)), v)
	}
	return kernel.Lambda(pow(f.Arg(0), s.integerForm(total)), v)
}
