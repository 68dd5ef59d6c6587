package prover

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact/expr"
)

// class proves that a matrix is "tn" or "stp": by its BD, or as a product.
func (p *search) class(s *scope, name string, a array) *proof {
	byBD := func() *proof {
		return p.withEach(s, a, func(s *scope, bd term, factors func(*scope) *proof) *proof {
			args := []term{a.rows, a.cols, a.entry, bd}
			var signs []*proof
			if failure := s.Within(0.15, func() { signs = s.Premises(name, args, "signs") }); failure != nil {
				panic(failure)
			}
			return s.Use(name, args, signs[0], p.orGenerically(s, kernel.Call("factors", args...), factors))
		})
	}
	asProduct := func() *proof {
		left, right := p.asProduct(s, a)
		if name == "tn" {
			args := []term{a.rows, a.cols, a.entry, left.cols, left.entry, right.entry}
			product := s.Premises("tn-product", args, "product")[0]
			return s.Use("tn-product", args, product, p.class(s, name, left), p.class(s, name, right))
		}
		if p.sideOf(s, p.flipped(left.entry)) == empty && p.sideOf(s, right.entry) != empty {
			return s.Use("stp-transpose", []term{a.rows, a.cols, a.entry}, p.class(s, name, p.transposed(a)))
		}
		args := []term{a.rows, a.cols, a.entry, left.entry, right.entry}
		product, det := s.Premises("stp-product", args, "product")[0], p.triangular(s, right)
		return s.Use("stp-product", args, product, p.class(s, name, left), p.class(s, "tn", right), s.Nonzero(det))
	}
	return first(s, noBD, byBD, asProduct)
}

// byAlternatives proves that the statement's matrix is in its class, separately
// for each alternative of a hypothesis, and for each factor of a product that is 0.
func (p *search) byAlternatives(s *scope, goal term, hypotheses []term) *proof {
	for k, h := range hypotheses {
		assuming := func(s *scope, c term) *proof {
			rest := append(slices.Clone(hypotheses[k+1:]), c)
			return s.Under(goal, []*proof{tactic.Assume(c)}, func(s *scope) *proof {
				return p.byAlternatives(s, goal, rest)
			})
		}
		switch {
		case !h.Varies():
		case h.Op() == expr.And:
			return s.Discharge(p.byAlternatives(s, goal, append(h.Args(), hypotheses[k+1:]...)), h, h.Args()...)
		case h.Op() == expr.Or:
			return s.Either(h, assuming(s, h.Arg(0)), assuming(s, h.Arg(1)))
		case h.Op() == expr.Equal && h.Arg(0).Is("prod") && h.Arg(1) == zero:
			return s.SomeFactor(h, goal, assuming)
		}
	}
	return s.Split(goal, func(s *scope) *proof {
		p.decideAbsolutes(s)
		return p.class(s.Ordered(), goal.Name(), array{goal.Arg(0), goal.Arg(1), goal.Arg(2)})
	})
}

// decideAbsolutes cuts the scope by the sign of each absolute value in a condition of "iff".
func (p *search) decideAbsolutes(s *scope) {
	if p.theory.Formula != none {
		for _, t := range tactic.Parts(p.theory.Formula, func(t term) bool { return t.Is("abs") }) {
			s.Truth(form("0 <= a", t.Arg(0)))
		}
	}
}

// exactlyWhen proves that a matrix is in a class if a condition holds, and only then.
func (p *search) exactlyWhen(s *scope) *proof {
	t := p.theory
	condition, class := t.Formula, t.Conclusion.Arg(0).Arg(1)
	denial := form("!a", condition)
	absurd := s.Doubting().Under(kernel.False, []*proof{tactic.Assume(denial)}, func(s *scope) *proof {
		return s.Split(kernel.False, func(s *scope) *proof { return p.refute(s, class) })
	})
	enough := s.Under(class, []*proof{tactic.Assume(condition)}, func(s *scope) *proof {
		return p.byAlternatives(s, class, append([]term{condition}, t.Hypotheses...))
	})
	outside := tactic.Cases(class, tactic.FromFalse(t.Conclusion, absurd),
		tactic.Logic(t.Conclusion, tactic.Assume(denial), tactic.Assume(form("!a", class))))
	return tactic.Cases(condition, tactic.Logic(t.Conclusion, tactic.Assume(condition), enough), outside)
}

// refute proves False from the assumption that a matrix is in a class, by the sign of an entry or of an entry
// of its BD.
func (p *search) refute(s *scope, class term) *proof {
	a, name, member := array{class.Arg(0), class.Arg(1), class.Arg(2)}, class.Name(), tactic.Assume(class)
	p.decideAbsolutes(s)
	two := kernel.Integer(2)
	corners := func(s *scope, all *proof, far bool) (instances []*proof) {
		places := [][2]term{{one, one}, {two, one}, {one, two}}
		if far {
			m, n := a.rows, a.cols
			last := [][2]term{{two, two}, {m, one}, {one, n}, {m, n}, {m, form("a - 1", n)}, {form("a - 1", m), n}}
			places = append(places, last...)
		}
		for _, at := range places {
			if s.Truth(form("1 <= a <= c && 1 <= b <= d", at[0], at[1], a.rows, a.cols)) {
				instances = append(instances, s.Instance(all, at[0], at[1]))
			}
		}
		return instances
	}
	entries := corners(s, s.Use(name+"-entries", class.Args(), member), false)
	return s.Under(kernel.False, entries, func(s *scope) *proof {
		if absurd := s.Contradicted(); absurd != nil {
			return absurd
		}
		return p.withEach(s, a, func(s *scope, bd term, factors func(*scope) *proof) *proof {
			args := []term{a.rows, a.cols, a.entry, bd}
			factored := p.orGenerically(s, kernel.Call("factors", args...), factors)
			var signs *proof
			if name == "tn" {
				signs = s.Use("tn-converse", args[1:], member, s.Use("bd", args, factored))
			} else {
				signs = s.Use("stp-converse", args, member, factored)
			}
			return s.Split(kernel.False, func(s *scope) *proof {
				return s.Under(kernel.False, corners(s, signs, true), (*scope).Contradiction)
			})
		})
	})
}
