package tactic

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
)

// signed is a set that holds the sign of a term. The proof compares the term with 0, and is nil for AnySign.
type signed struct {
	signs kernel.Signs
	proof *Proof
}

var unsigned = signed{signs: kernel.AnySign}

// known reads a proved comparison with 0.
func known(p *Proof) signed {
	_, signs := kernel.Compared(p.Claim)
	return signed{signs, p}
}

// bySigns derives the signs of a term from those of its parts.
func bySigns(t Term, signs kernel.Signs, parts ...signed) signed {
	if signs == kernel.AnySign {
		return unsigned
	}
	p := step(kernel.Sign, signClaim(t, signs))
	for _, part := range parts {
		if part.proof != nil && !slices.Contains(p.Premises, part.proof) {
			p.Premises = append(p.Premises, part.proof)
		}
	}
	return signed{signs, p}
}

// through derives the signs of the left side of an equation from those of the right.
func through(equation *Proof, signs kernel.Signs, parts ...signed) signed {
	return bySigns(equation.Claim.Arg(0), signs, append([]signed{{proof: equation}}, parts...)...)
}

// meet joins two things that are known of a term.
func (s *Scope) meet(t Term, a, b signed) signed {
	switch both := a.signs & b.signs; both {
	case a.signs:
		return a
	case b.signs:
		return b
	case 0: // the scope is empty, and any sign will do
		positive := bySigns(t, kernel.Positive, a, b)
		s.absurd = combination(kernel.False, times(1, positive.proof),
			times(1, bySigns(t, kernel.Negative|kernel.Null, a, b).proof))
		return positive
	default:
		return bySigns(t, both, a, b)
	}
}

// enough reports that no more need be known of a sign: that it is not 0, or what it is.
func (x signed) enough(onlyNonzero bool) bool {
	return x.signs&(x.signs-1) == 0 || onlyNonzero && x.signs&kernel.Null == 0
}

// sign proves that the sign of a term is one of those wanted.
func (s *Scope) sign(t Term, wanted kernel.Signs) *Proof {
	x := s.signs(t, wanted == nonzero)
	switch {
	case x.signs&^wanted != 0:
		Fail("the hypotheses are not seen to imply %s", signClaim(t, wanted))
	case x.proof != nil && x.proof.Claim == signClaim(t, wanted):
		return x.proof
	}
	return bySigns(t, wanted, x).proof
}

// signs returns what can be shown of the sign of a term: by its form, or else by the factors of its value.
func (s *Scope) signs(t Term, onlyNonzero bool) signed {
	if t.Op() == expr.Number {
		return signed{signs: kernel.SignOf(t.Rat().Sign())}
	} else if s.point != nil {
		return known(Assume(less(zero, t)))
	}
	x := unsigned
	for outer := s; outer != nil && !x.enough(onlyNonzero); outer = outer.outer {
		if earlier, ok := outer.signed[t]; ok {
			x = s.meet(t, x, earlier)
		}
	}
	if x.enough(onlyNonzero) {
		return x
	}
	s.spend(2)
	if linear, ok := s.linearSigns(t); ok {
		x = s.meet(t, x, linear)
		if !x.enough(onlyNonzero) {
			x = s.meet(t, x, s.byFacts(t, onlyNonzero))
		}
	} else if x = s.meet(t, x, s.byForm(t, onlyNonzero)); !x.enough(onlyNonzero) {
		x = s.meet(t, x, s.byValue(t, onlyNonzero))
	}
	s.signed[t] = x
	return x
}

// linearSigns reads the sign of a linear Int term from the region.
func (s *Scope) linearSigns(t Term) (signed, bool) {
	if t.Sort() != kernel.Int {
		return unsigned, false
	}
	v, ok := s.raw(t, 1, new([]weighted))
	if !ok {
		return unsigned, false
	}
	x := unsigned
	for _, c := range []Term{less(zero, t), less(t, zero), atMost(zero, t), atMost(t, zero)} {
		if !x.enough(false) {
			if p := s.derive(c); p != nil {
				x = s.meet(t, x, known(p))
			}
		}
	}
	if !x.enough(false) {
		s.hint(less(zero, s.termOf(v)))
		s.hint(less(s.termOf(v), zero))
	}
	return x, true
}

func (s *Scope) byForm(t Term, onlyNonzero bool) signed {
	of := func(k int) signed { return s.signs(t.Arg(k), onlyNonzero) }
	n, literal := literalPower(t)
	switch op := t.Op(); {
	case op == expr.Neg:
		a := of(0)
		return bySigns(t, a.signs.Times(kernel.Negative), a)
	case op == expr.Mul, op == expr.Quo:
		a, b := of(0), of(1)
		return bySigns(t, a.signs.Times(b.signs), a, b)
	case literal:
		a := s.signs(t.Arg(0), onlyNonzero || n%2 == 0)
		return bySigns(t, a.signs.Power(int64(n)), a)
	case op == expr.Add && s.generic == nil:
		// Most sums need their value, and the signs of their terms are no hint.
		x, mark := unsigned, len(s.hints)
		s.quickly(func() {
			if a := s.signs(t.Arg(0), false); a.signs&nonzero != nonzero {
				b := s.signs(t.Arg(1), false)
				x = bySigns(t, a.signs.Plus(b.signs), a, b)
			}
		})
		s.hints = s.hints[:mark]
		return x
	case isArithmetic(t):
		return unsigned
	}
	if x := s.byLemma(t, onlyNonzero); x.enough(onlyNonzero) || !definitional[t.Name()] || t.Function() != nil {
		return x
	} else if p := s.rewrite(t); p != nil {
		rest := s.signs(right(p), onlyNonzero)
		return s.meet(t, x, through(p, rest.signs, rest))
	}
	return unsigned
}

// byLemma returns what the lemmas say of the sign of an atom.
func (s *Scope) byLemma(t Term, onlyNonzero bool) signed {
	var lemmas []string
	args := t.Args()
	switch {
	case t.Function() != nil || t.Op() == expr.Symbol:
	case t.Op() == expr.Pow:
		base := s.signs(args[0], onlyNonzero)
		for _, rule := range []struct {
			base  kernel.Signs
			lemma string
		}{{kernel.Positive, "power-positive"}, {nonzero, "power-nonzero"}, {nonnegative, "power-nonnegative"}} {
			if base.signs&^rule.base == 0 && lemmas == nil {
				lemmas = []string{rule.lemma}
			}
		}
	case t.Is("prod") && onlyNonzero:
		lemmas = []string{"prod-nonzero"}
	case t.Is("prod"):
		lemmas = []string{"prod-positive", "prod-nonnegative", "prod-nonzero"}
	case t.Is("sum"):
		lemmas = []string{"sum-positive", "sum-nonnegative"}
	case t.Is("gamma"):
		lemmas = []string{"gamma-positive", "gamma-nonzero"}
	case t == eulerNumber:
		return known(combination(less(zero, t), times(1, s.Use("e", nil))))
	case t.Is("pi"):
		return known(combination(less(zero, t), times(1, Logic(less(integer(3), t), s.Use("pi", nil)))))
	case t.Is("sin"):
		return s.sineSigns(t)
	case t.Is("factorial"), t.Is("rpow"), t.Is("fibonacci"), t.Is("qint") && s.generic == nil:
		lemmas = []string{t.Name() + "-positive"}
	}
	for _, lemma := range lemmas {
		var p *Proof
		if lemma == "gamma-nonzero" && !s.quickly(func() { s.sign(add(args[0], integer(3)), kernel.Positive) }) {
			break // it would climb for ever
		} else if s.Within(0.02, func() { p = s.Use(lemma, args) }) == nil {
			return known(p)
		}
	}
	return unsigned
}

func (s *Scope) sineSigns(t Term) (x signed) {
	if s.quickly(func() { x = known(s.Use("sin-positive", t.Args())) }) || s.quickly(func() {
		x = through(s.Use("sin-odd", t.Args()), kernel.Negative, known(s.Use("sin-positive", []Term{neg(t.Arg(0))})))
	}) {
		return x
	}
	return unsigned
}

func (s *Scope) byValue(t Term, onlyNonzero bool) (x signed) {
	x = unsigned
	_ = s.Try(func() {
		if p := s.refactored(t); right(p) != t {
			y := s.signs(right(p), onlyNonzero)
			x = through(p, y.signs, y)
			return
		}
		m := s.factor(s.value(t))
		if normal := m.term(); normal == t && len(m.powers) == 1 && m.powers[0].base == t {
			x = s.factorSigns(t, onlyNonzero)
		} else if y := s.monomialSigns(m, onlyNonzero); y.signs != kernel.AnySign && normal == t {
			x = y
		} else if y.signs != kernel.AnySign {
			x = through(s.identity(t, normal), y.signs, y)
		}
	})
	return x
}

// monomialSigns multiplies the signs of irreducible factors.
func (s *Scope) monomialSigns(m monomial, onlyNonzero bool) signed {
	signs, parts := kernel.SignOf(m.coefficient.Sign()), make([]signed, len(m.powers))
	for k, x := range m.powers {
		parts[k] = s.factorSigns(x.base, onlyNonzero || x.exponent%2 == 0)
		if signs = signs.Times(parts[k].signs.Power(int64(x.exponent))); signs == kernel.AnySign && !s.hasEquations() {
			return unsigned
		}
	}
	return bySigns(m.term(), signs, parts...)
}
