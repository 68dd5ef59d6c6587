package tactic

import (
	"maps"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// Point gives values to indices. The statement's own integers get large ones.
type Point map[Term]int64

func (p *Point) with(v Term, value int64) *Point {
	other := maps.Clone(*p)
	other[v] = value
	return &other
}

func (p *Point) value(s *Scope, v vector) int64 {
	total := v[0]
	for k, x := range s.symbols {
		if v[k+1] == 0 {
			continue
		}
		at, known := (*p)[x]
		if x.Is("div") {
			c, _ := x.Arg(1).Small()
			c = max(c, 1)
			top, _ := s.raw(x.Arg(0), 1, new([]weighted))
			n := p.value(s, top)
			at = (n - (n%c+c)%c) / c
		} else if !known {
			at = 230
		}
		total += v[k+1] * at
	}
	return total
}

func (p *Point) holds(s *Scope, v vector) bool { return p.value(s, v) >= 0 }

// Near returns a scope for guessing. It evaluates a term as in the case that holds a point, and takes any sign
// for positive.
func (s *Scope) Near(at Point) *Scope {
	near, point := s.child(), maps.Clone(at)
	near.point = &point
	near.forget()
	// Each integer of the statement lies at a place of its own between its bounds.
	for _, v := range s.theory.Variables {
		x := slices.Index(s.symbols, v) + 1
		if _, given := point[v]; x == 0 || given {
			continue
		}
		low, high := int64(-40_000), int64(40_000)
		for _, row := range s.rows {
			slope, known := row[x], true
			row[x] = 0
			for k, other := range s.symbols {
				_, placed := point[other]
				known = known && (row[k+1] == 0 || placed && slices.Contains(s.theory.Variables, other))
			}
			if known && slope > 0 {
				low = max(low, -point.value(s, row)/slope)
			} else if known && slope < 0 {
				high = min(high, -point.value(s, row)/slope)
			}
		}
		point[v] = low + (max(low, high)-low)*5/int64(9+x)
	}
	return near
}

// looksNegative reports that a term is negative if each monotone sequence is its index, or the negative of that.
func (s *Scope) looksNegative(t Term) bool {
	f := s.value(t)
	for _, x := range s.atomsOf(f) {
		for _, o := range s.orders {
			if x.Function() == o.sequence {
				sign := map[bool]int64{true: -1, false: 1}[o.f.Arg(0).Op() == expr.Neg]
				f = s.substituted(f, x, s.constant(sign*s.point.value(s, s.mustBeLinear(x.Arg(0)))))
			}
		}
	}
	r, constant := s.field.Rat(f)
	return constant && r.Sign() < 0
}

// Reduce returns the value of a term with all relations among its atoms applied.
func (s *Scope) Reduce(t Term) poly.Frac {
	for range maxRelations {
		if !s.relate(s.atomsOf(s.value(t)), true) {
			break
		}
	}
	f := s.value(right(s.refactored(t)))
	if s.point != nil && !s.isZero(f) {
		// Powers of -1 are their own inverses.
		m := s.factor(f)
		for k, x := range m.powers {
			if x.base.Op() == expr.Pow && x.base.Arg(0) == minusOne {
				m.powers[k].exponent = x.exponent & 1
			}
		}
		m.powers = slices.DeleteFunc(m.powers, func(x power) bool { return x.exponent == 0 })
		return s.value(m.term())
	}
	return f
}

// Simplest returns a term's value as a product of irreducible factors.
func (s *Scope) Simplest(t Term) Term { return s.joinPowers(s.factor(s.Reduce(t))).term() }

// joinPowers writes q^i·q^j/q as q^(i + j - 1), which has a value at q = 0 too.
func (s *Scope) joinPowers(m monomial) monomial {
	joined := monomial{coefficient: m.coefficient}
	baseOf := func(x power) Term { return map[bool]Term{true: x.base.Arg(0), false: x.base}[x.base.Op() == expr.Pow] }
	for k, x := range m.powers {
		base := baseOf(x)
		if !slices.ContainsFunc(m.powers, func(y power) bool { return y.base.Op() == expr.Pow && baseOf(y) == base }) {
			joined.powers = append(joined.powers, x)
		} else if !slices.ContainsFunc(m.powers[:k], func(y power) bool { return baseOf(y) == base }) {
			total := m.exponentOf(base, func(t Term) bool { return t.Op() == expr.Pow })
			joined.powers = append(joined.powers, power{pow(base, s.normal(total)), 1})
		}
	}
	return joined
}

// Factor is an irreducible factor of a value.
type Factor struct {
	Base     Term
	Exponent int
	// Terms is the number of its monomials.
	Terms int
}

// Factors returns a term's value as a number and some factors.
func (s *Scope) Factors(t Term) (scale Term, factors []Factor) {
	m := s.factor(s.Reduce(t))
	for _, x := range m.powers {
		monomials, _ := s.monomials(s.value(x.base))
		factors = append(factors, Factor{x.base, x.exponent, len(monomials)})
	}
	return kernel.Number(m.coefficient), factors
}

// Expanded returns a term's value as a sum.
func (s *Scope) Expanded(t Term) Term { return s.expanded(s.value(t)) }

// Vanishes reports that a term's value is 0.
func (s *Scope) Vanishes(t Term) (zero bool) {
	_ = s.Try(func() { zero = s.isZero(s.reduce(t)) })
	return zero
}

// Truth returns the value of a condition.
func (s *Scope) Truth(c Term) bool { return s.truth(c) }

// Branch returns the value of an if that is selected.
func (s *Scope) Branch(t Term) Term {
	for t.Is("if") || t.Is("after") {
		t = right(s.rewrite(t))
	}
	return t
}
