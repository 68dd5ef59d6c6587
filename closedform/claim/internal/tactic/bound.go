package tactic

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// The sign of an irreducible polynomial p is read from a fact that has p as a factor, or by
// division: if f ≥ 0 is known, p = q·f + r, and q and r are nonnegative, then so is p.
// Dividing by a bound on one of its atoms leaves an r without that atom.

const (
	// maxDivisions bounds the divisions that are tried for one sign, and maxDepth those in a row.
	maxDivisions, maxDepth = 120, 4
)

// A search is the state of one question about a sign.
type search struct {
	divisions, depth int
	// wanted is the only sign that would help of a remainder, whose irreducible factor is next.
	next   Term
	wanted kernel.Signs
	// failed has the questions that are being, or have been, asked in vain.
	failed map[question]bool
}

type question struct {
	term   Term
	wanted kernel.Signs
}

// A fact is a term whose sign is known, with its value.
type fact struct {
	signed
	term  Term
	value poly.Frac
}

// factOf reads a proved comparison.
func (s *Scope) factOf(p *Proof) fact {
	a, b, signs := comparison(p.Claim)
	t := difference(a, b)
	switch part, known := kernel.Compared(p.Claim); {
	case known != kernel.AnySign:
		t, signs = part, known
	case signs == kernel.Null:
		p = equation(t, zero, times(-1, Logic(equals(a, b), p)))
	case signs == nonzero:
		same := equation(a, b, times(-1, Assume(equals(t, zero))))
		p = Cases(equals(t, zero), Logic(signClaim(t, signs), p, same), Assume(signClaim(t, signs)))
	default:
		p = combination(signClaim(t, signs), times(1, p))
	}
	return fact{signed{signs, p}, t, s.value(t)}
}

func (s *Scope) factsOf(proofs []*Proof) (facts []fact) {
	for _, p := range proofs {
		s.quickly(func() { facts = append(facts, s.factOf(p)) })
	}
	return facts
}

// factorSigns returns what can be shown of an atom or an irreducible polynomial.
func (s *Scope) factorSigns(t Term, onlyNonzero bool) signed {
	x, ok := s.signed[t]
	if !ok {
		x = unsigned
	}
	if x.enough(onlyNonzero) {
		return x
	}
	linear, isLinear := s.linearSigns(t)
	if x = s.meet(t, x, linear); !x.enough(onlyNonzero) && !isArithmetic(t) {
		x = s.meet(t, x, s.byLemma(t, onlyNonzero))
	}
	if !x.enough(onlyNonzero) && s.generic != nil && t.Varies() {
		x = s.meet(t, x, s.independent(t))
	} else if !x.enough(onlyNonzero) {
		x = s.meet(t, x, s.searchSigns(t, onlyNonzero, isLinear))
	}
	s.signed[t] = x
	return x
}

func (s *Scope) byFacts(t Term, onlyNonzero bool) signed {
	if !slices.ContainsFunc(s.facts, func(p *Proof) bool { return !p.Claim.Varies() }) {
		return unsigned
	}
	return s.byValue(t, onlyNonzero)
}

func (s *Scope) searchSigns(t Term, onlyNonzero, isLinear bool) signed {
	outermost := s.search == nil
	if outermost {
		s.search = &search{failed: map[question]bool{}}
		defer func() { s.search = nil }()
	}
	q, asked := s.search, question{t, nonzero}
	if q.next == t {
		asked.wanted, q.next = q.wanted, Term{}
	}
	if q.failed[asked] || q.failed[question{t, nonzero}] || q.depth > maxDepth || s.quiet > 0 && s.hopeless[t] {
		return unsigned
	}
	q.failed[asked] = true
	q.depth++
	defer func() { q.depth-- }()

	p := s.value(t)
	atoms := s.atomsOf(p)
	facts := s.factsOf(slices.Concat(s.facts, s.instances(t, p)))
	x := unsigned
	for _, f := range facts {
		if !x.enough(onlyNonzero) {
			s.quickly(func() { x = s.meet(t, x, s.asFactor(t, p, f, onlyNonzero)) })
		}
	}
	mark := len(s.hints)
	if !x.enough(onlyNonzero) && !isLinear {
		x = s.meet(t, x, s.termwise(t))
		s.hints = s.hints[:mark]
	}
	if !x.enough(onlyNonzero) && !isLinear {
		divisions := s.divisions(p, atoms, facts)
		mark = len(s.hints)
		for _, d := range divisions {
			if q.divisions++; !x.enough(onlyNonzero) && q.divisions < maxDivisions {
				s.quickly(func() { x = s.meet(t, x, s.byDivision(t, d, asked.wanted)) })
			}
		}
		// What the integers leave open may matter; the sign of a remainder does not.
		s.hints = slices.DeleteFunc(s.hints, func(c Term) bool { mark--; return mark < 0 && c.Varies() })
	}
	q.failed[asked] = !x.enough(onlyNonzero)
	s.hopeless[t] = x.signs == kernel.AnySign && asked.wanted == nonzero && q.depth <= 2 && q.divisions < maxDivisions
	if q.failed[asked] && outermost && t.Varies() {
		if x.signs&kernel.Null != 0 && (s.isPlain(atoms) || isArithmetic(t)) {
			s.hint(equals(t, zero))
		}
		if s.isPlain(atoms) {
			s.hint(less(zero, t))
		}
	}
	return x
}

// isPlain reports that some atoms are symbols, or terms of sequences.
func (s *Scope) isPlain(atoms []Term) bool {
	return !slices.ContainsFunc(atoms, func(x Term) bool {
		return x.Op() != expr.Symbol && (x.Function() == nil || isRecursive(x))
	})
}

// asFactor reads the sign of t, whose value is p, from a fact that has it as a factor.
func (s *Scope) asFactor(t Term, p poly.Frac, f fact, onlyNonzero bool) signed {
	if s.isZero(f.value) {
		return unsigned
	}
	rest := s.quotient(f.value, p)
	if slices.ContainsFunc(s.atomsOf(p), func(x Term) bool {
		return s.field.Degree(s.field.Den(rest), s.variable(x)) > s.field.Degree(s.field.Den(f.value), s.variable(x))
	}) {
		return unsigned
	}
	if _, constant := s.field.Rat(rest); onlyNonzero && !constant && f.signs&kernel.Null == 0 {
		vanishing := through(s.identity(f.term, mul(t, s.factored(rest))), kernel.Null, known(Assume(equals(t, zero))))
		absurd := Logic(signClaim(t, nonzero), vanishing.proof, bySigns(f.term, nonzero, f.signed).proof)
		return known(Cases(equals(t, zero), absurd, Assume(absurd.Claim)))
	}
	m := s.factor(s.quotient(s.field.One(), rest))
	y := s.monomialSigns(m, false)
	if signs := f.signs.Times(y.signs); signs != kernel.AnySign {
		return through(s.identity(t, mul(f.term, m.term())), signs, f.signed, y)
	}
	return unsigned
}

// termwise adds up the signs of a polynomial's monomials.
func (s *Scope) termwise(t Term) signed {
	monomials, _ := s.monomials(s.value(t))
	if len(monomials) < 2 {
		return unsigned
	}
	signs, parts := kernel.Null, []signed(nil)
	for _, m := range monomials {
		product := kernel.SignOf(m.coefficient.Sign())
		for _, x := range m.powers {
			part := s.factorSigns(x.base, x.exponent%2 == 0)
			parts, product = append(parts, part), product.Times(part.signs.Power(int64(x.exponent)))
		}
		if signs = signs.Plus(product); signs == kernel.AnySign {
			return unsigned
		}
	}
	return bySigns(t, signs, parts...)
}

// A division is a fact, and a multiple of it to take out of a polynomial.
type division struct {
	fact
	quotient, remainder poly.Frac
}

// divisions returns the ways to take an atom out of p.
func (s *Scope) divisions(p poly.Frac, atoms []Term, facts []fact) (found []division) {
	for _, x := range s.exponents(p) {
		s.quickly(func() { found = append(found, s.byExponent(p, x)) })
	}
	// A neighbour of a term would only lead on to the next.
	facts = slices.DeleteFunc(slices.Clone(facts), func(f fact) bool {
		return slices.ContainsFunc(s.atomsOf(f.value), func(x Term) bool {
			return x.Function() != nil && !slices.Contains(atoms, x) && x.Arg(0).Op() != expr.Number &&
				slices.ContainsFunc(atoms, func(y Term) bool { return y.Function() == x.Function() })
		})
	})
	hasReals := slices.ContainsFunc(atoms, func(x Term) bool { return x.Sort() == kernel.Real })
	for _, x := range slices.Backward(atoms) {
		if hasReals && x.Sort() == kernel.Int {
			continue
		}
		for _, f := range slices.Concat(facts, s.factsOf(s.ordered(x, atoms)), s.bounds(x)) {
			if c := s.coefficients(f.value, x); len(c) == 2 && f.signs != nonzero {
				s.quickly(func() {
					remainder := s.substituted(p, x, s.quotient(c[0], s.product(s.constant(-1), c[1])))
					found = append(found, division{f, s.quotient(s.difference(p, remainder), f.value), remainder})
				})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b division) int {
		return len(s.field.Vars(a.remainder)) - len(s.field.Vars(b.remainder))
	})
	return found
}

// bounds returns what the region and the lemmas say of an atom.
func (s *Scope) bounds(x Term) (facts []fact) {
	switch {
	case x.Sort() == kernel.Int:
		for k, row := range s.rows {
			if at := slices.Index(s.symbols, x); at >= 0 && s.reduced(row)[at+1] != 0 {
				bound := combination(atMost(zero, s.termOf(row)), times(1, s.reasons[k]))
				facts = append(facts, s.factsOf([]*Proof{bound})...)
			}
		}
	case x.Is("pi"):
		bounds := s.Use("pi", nil)
		return s.factsOf([]*Proof{Logic(bounds.Claim.Arg(0), bounds), Logic(bounds.Claim.Arg(1), bounds)})
	case x == eulerNumber:
		return s.factsOf([]*Proof{s.Use("e", nil)})
	case x.Op() != expr.Symbol && x.Function() == nil:
		s.quickly(func() {
			if y := s.byLemma(x, false); y.proof != nil {
				facts = []fact{{y, x, s.atom(x)}}
			}
		})
	}
	return facts
}

func (s *Scope) byDivision(t Term, d division, wanted kernel.Signs) signed {
	q := s.factor(d.quotient)
	a := s.monomialSigns(q, false)
	signs := a.signs.Times(d.signs)
	if signs&nonzero == nonzero || signs&nonzero&^wanted != 0 {
		return unsigned
	}
	r := s.factor(d.remainder)
	if len(r.powers) == 1 && r.powers[0].exponent%2 != 0 && signs != kernel.Null {
		s.search.next, s.search.wanted = r.powers[0].base, (signs & nonzero).Times(kernel.SignOf(r.coefficient.Sign()))
	}
	b := s.monomialSigns(r, false)
	if signs = signs.Plus(b.signs); signs == kernel.AnySign {
		return unsigned
	}
	return through(s.identity(t, add(mul(q.term(), d.term), r.term())), signs, a, d.signed, b)
}

// An exponent says that the monomials of a binomial are base^exponent·w·high and w·low, with no power of base
// in high or low.
type exponent struct {
	base, exponent Term
	// first and second are the two monomials.
	first, second poly.Frac
}

// exponents returns, for each base of a power in a binomial, its exponent in the ratio of the monomials.
func (s *Scope) exponents(p poly.Frac) (found []exponent) {
	monomials, _ := s.monomials(p)
	if len(monomials) != 2 {
		return nil
	}
	first, second := s.value(monomials[0].term()), s.value(monomials[1].term())
	ratio := s.factor(s.quotient(first, second))
	for _, x := range ratio.powers {
		base := x.base.Arg(0)
		if !isPower(x.base) || slices.ContainsFunc(found, func(e exponent) bool { return e.base == base }) {
			continue
		}
		total := ratio.exponentOf(base, isPower)
		if n, ok := base.Small(); ok && n > 1 {
			c := ratio.coefficient
			total = add(total, integer(multiplicity(c.Num(), n)-multiplicity(c.Denom(), n)))
		}
		found = append(found, exponent{base, s.expanded(s.value(total)), first, second})
	}
	return found
}

// exponentOf adds up the exponents of a base, which stands alone or in the powers that pass a test.
func (m monomial) exponentOf(base Term, counts func(Term) bool) Term {
	total := zero
	for _, y := range m.powers {
		if y.base == base {
			total = add(total, integer(int64(y.exponent)))
		} else if counts(y.base) && y.base.Arg(0) == base {
			total = add(total, mul(integer(int64(y.exponent)), y.base.Arg(1)))
		}
	}
	return total
}

func isPower(t Term) bool { return t.Op() == expr.Pow || t.Is("rpow") }

// multiplicity returns how often p divides n, which is not 0.
func multiplicity(n *big.Int, p int64) (count int64) {
	for rest, r := new(big.Int).Set(n), new(big.Int); ; count++ {
		if rest.QuoRem(rest, big.NewInt(p), r); r.Sign() != 0 {
			return count
		}
	}
}

// byExponent divides a binomial by base^±exponent - 1.
func (s *Scope) byExponent(p poly.Frac, x exponent) division {
	s.sign(x.base, kernel.Positive)
	e, high := x.exponent, x.first
	growth := s.signs(mul(sub(x.base, one), e), false).signs
	if growth&kernel.Negative != 0 {
		e, high, growth = neg(e), x.second, growth.Times(kernel.Negative)
	}
	if growth&kernel.Negative != 0 {
		s.hint(less(one, x.base))
		s.hint(less(zero, e))
	}
	lemma := map[bool]string{true: "rpow-above", false: "rpow-at-least"}[growth == kernel.Positive]
	f := s.factOf(s.Use(lemma, []Term{x.base, e}))
	quotient := s.quotient(high, s.sum(f.value, s.field.One()))
	return division{f, quotient, s.difference(p, s.product(quotient, f.value))}
}

// independent shows that a term is not 0 at a generic point, by finding another point where it is not.
func (s *Scope) independent(t Term) signed {
	var unknowns, bases []Term
	t.Has(func(x Term) bool {
		switch {
		case x.Op() == expr.Pow && !isArithmetic(x):
			bases = append(bases, x.Arg(0))
		case x.Function() != nil && !x.Closed() && !x.Function().Recursive():
			unknowns = append(unknowns, x.Function().At(zero))
		case x.Closed() && x.Varies() && (x.Op() == expr.Symbol || x.Function() != nil) && !slices.Contains(unknowns, x):
			unknowns = append(unknowns, x)
		}
		return false
	})
	for _, others := range []Term{zero, one, half} {
		for _, chosen := range unknowns {
			var p *Proof
			point, pointwise := trialPoint(unknowns, bases, chosen, others), s.child()
			pointwise.generic = nil
			if s.quickly(func() { p = pointwise.Prove(kernel.NonzeroAt(t, point)) }) {
				p = step(kernel.Independent, signClaim(t, nonzero), s.generic, p)
				p.Terms = point
				return known(p)
			}
		}
	}
	return unsigned
}

// trialPoint makes the bases of powers 2, one chosen unknown 1/7, and the others all alike.
func trialPoint(unknowns, bases []Term, chosen, others Term) (point []Term) {
	v, seventh := patternIndices[0], kernel.Number(big.NewRat(1, 7))
	for _, x := range unknowns {
		value := others
		switch {
		case x.Function() != nil && x.Function() == chosen.Function():
			value = kernel.Call("if", equals(v, chosen.Arg(0)), seventh, others)
		case slices.Contains(bases, x):
			value = integer(2)
		case x == chosen:
			value = seventh
		}
		if x.Function() != nil {
			value = kernel.Lambda(value, v)
		}
		point = append(point, x, value)
	}
	return point
}
