package tactic

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
)

// A call of a recurrence is an atom until a law rewrites it, as an induction hypothesis does,
// or until it fails to cancel. Then the latest call is unfolded.

func isRecursive(t Term) bool {
	return t.Function() != nil && t.Function().Recursive() || t.Is("stirling1") || t.Is("stirling2") ||
		t.Is("fibonacci")
}

// Recursive reports whether a term calls a recurrence.
func Recursive(t Term) bool { return t.Has(isRecursive) }

// ruleOf reads a law as an equation that rewrites a call, on its left side or else on its right.
// The call is none if there is no such side, or if the other side could be rewritten again.
func (s *Scope) ruleOf(law Term) (indices []Term, call Term) {
	indices, body := pattern(law)
	if body.Op() != expr.Equal || len(indices) > 2 {
		return nil, Term{}
	}
	for k, side := range body.Args() {
		again := func(other Term) bool {
			if other.Function() != side.Function() || other.Name() != side.Name() {
				return false
			}
			for k, arg := range side.Args() {
				if arg != other.Arg(k) && !slices.ContainsFunc(indices, arg.Mentions) &&
					!slices.ContainsFunc(s.opened[max(len(s.opened)-1, 0):], func(v Term) bool {
						return len(indices) == 1 && arg.Mentions(v)
					}) {
					return false
				}
			}
			return true
		}
		if isRecursive(side) && !side.Is("fibonacci") &&
			!slices.ContainsFunc(Parts(body.Arg(1-k), isRecursive), again) {
			return indices, side
		}
	}
	return nil, Term{}
}

func (s *Scope) needsInduction(goal Term) bool {
	if !Recursive(goal) {
		return false
	}
	_, call := s.ruleOf(goal)
	return call != Term{}
}

func (s *Scope) simplifyCall(t Term) *Proof {
	if p := s.baseCase(t); p != nil {
		return p
	}
	for _, law := range s.laws {
		indices, call := s.ruleOf(law.Claim)
		if call == (Term{}) {
			continue
		} else if p := s.byLaw(law, indices, call, t); p != nil {
			return p
		}
		// A law is read backwards where that leads to a base case.
		var p *Proof
		_, body := pattern(law.Claim)
		if other := body.Arg(1); other != call && isRecursive(other) && other.Function() != call.Function() {
			if s.quickly(func() { p = s.byLaw(law, indices, other, t) }) && p != nil && s.baseCase(right(p)) != nil {
				return p
			}
		}
	}
	return nil
}

// baseCase unfolds a call that is short, or that reaches no other. It returns nil for any other.
func (s *Scope) baseCase(t Term) (p *Proof) {
	short := !slices.ContainsFunc(t.Args(),
		func(arg Term) bool { n, ok := arg.Small(); return !ok || n < 0 || n > maxExplicit })
	s.quickly(func() {
		if definition := s.Unfold(t); short || !Recursive(s.Branch(right(definition))) {
			p = definition
		}
	})
	return p
}

// byLaw rewrites t by a law, if it is an instance of the call on one side of that.
func (s *Scope) byLaw(law *Proof, indices []Term, call, t Term) *Proof {
	if call.Function() != t.Function() || call.Name() != t.Name() {
		return nil
	}
	var at []Term
	instance := call
	for _, v := range indices {
		candidates := s.matches(v, call, []Term{t})
		if len(candidates) == 0 {
			return nil
		}
		at = append(at, s.termOf(candidates[0]))
		instance = Substitute(instance, v, at[len(at)-1])
	}
	for k, arg := range instance.Args() {
		if n, constant := s.gap(arg, t.Arg(k)); !constant || n != 0 {
			return nil
		}
	}
	for _, e := range at {
		inRange := s.within(law, e)
		if inRange == nil {
			return nil
		}
		law = inRange[0]
	}
	if law.Claim.Arg(0) != instance {
		law = Reversed(law)
	}
	return Chain(step(kernel.Same, equals(t, instance), s.fixedIntegers()...), law)
}

// Unfold returns the definition of a call.
func (s *Scope) Unfold(t Term) *Proof {
	f := t.Function()
	if f == nil {
		return s.Use(t.Name(), t.Args())
	}
	if s.founded[f] == nil && s.point == nil {
		integers := s.root.child()
		integers.region = region{}.clone()
		var hypotheses []*Proof
		for _, h := range s.theory.Hypotheses {
			if !h.Varies() {
				hypotheses = append(hypotheses, Assume(h))
			}
		}
		goal := f.WellFounded()
		s.founded[f] = integers.Under(goal, hypotheses, func(s *Scope) *Proof { return s.Defined(goal) })
	}
	return step(kernel.Unfold, equals(t, f.Body().At(t.Args()...)), s.founded[f], s.Prove(f.Covers(t.Args()...)))
}

// Unfolding proves a goal with the definition of a call in place of the call.
func (s *Scope) Unfolding(call, goal Term) *Proof {
	inner := s.child()
	inner.forget()
	if p := inner.canonical(call); p != nil {
		call = right(p)
	}
	inner.teach(inner.Unfold(call))
	return inner.direct(goal)
}

// unfoldLatest unfolds the call that a law stops short of, or else the one with the largest arguments.
func (s *Scope) unfoldLatest(atoms []Term) bool {
	calls := slices.DeleteFunc(slices.Clone(atoms), func(x Term) bool { return !isRecursive(x) })
	if len(calls) == 0 {
		return false
	}
	ruled := func(x Term) bool {
		return slices.ContainsFunc(s.laws, func(law *Proof) bool {
			indices, call := s.ruleOf(law.Claim)
			return call != (Term{}) && call.Function() == x.Function() && call.Name() == x.Name() &&
				(len(x.Args()) < 3 || slices.ContainsFunc(indices, call.Arg(0).Mentions) || s.normal(call.Arg(0)) == x.Arg(0))
		})
	}
	latest := calls[0]
	for _, x := range calls[1:] {
		later := false
		if ruled(x) != ruled(latest) {
			later = ruled(x)
		} else if x.Function() == latest.Function() && x.Name() == latest.Name() {
			for k, arg := range x.Args() {
				if n, constant := s.gap(arg, latest.Arg(k)); constant && n != 0 {
					later = n > 0
					break
				}
			}
		}
		if later {
			latest = x
		}
	}
	if latest.Is("fibonacci") && !slices.ContainsFunc(calls, func(x Term) bool {
		n, constant := s.gap(latest.Arg(0), x.Arg(0))
		return x.Is("fibonacci") && constant && n >= 2
	}) {
		return false
	}
	return s.Try(func() { s.teach(s.Unfold(latest)) }) == nil
}
