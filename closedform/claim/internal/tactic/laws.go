package tactic

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// A law is a fact for all indices in a range. It is used at the indices that a goal suggests.

// pattern opens the indices of a law.
func pattern(law Term) (indices []Term, body Term) {
	for body = law; body.Is("all"); body = body.Arg(2).At(indices[len(indices)-1]) {
		indices = append(indices, patternIndices[len(indices)%len(patternIndices)])
	}
	return indices, body
}

var patternIndices = []Term{
	kernel.NewSymbol("u", kernel.Int),
	kernel.NewSymbol("v", kernel.Int),
	kernel.NewSymbol("w", kernel.Int),
}

// matches returns the values of an index that make an argument of a call in a pattern equal that of an atom.
func (s *Scope) matches(v, pattern Term, atoms []Term) (found []vector) {
	for _, call := range Parts(pattern, func(t Term) bool { return t.Function() != nil || isRecursive(t) }) {
		for k, arg := range call.Args() {
			at := func(n int64) Term { return Substitute(arg, v, integer(n)) }
			if !arg.Mentions(v) || slices.ContainsFunc(patternIndices, at(0).Mentions) {
				continue
			}
			slope, ok := s.gap(at(1), at(0))
			for _, x := range atoms {
				if ok && slope*slope == 1 && x.Function() == call.Function() && x.Name() == call.Name() {
					found = append(found, plus(vector{}, slope, s.mustBeLinear(sub(x.Arg(k), at(0)))))
				}
			}
		}
	}
	return found
}

// instances returns the comparisons that the laws give about the terms of sequences in t, whose value is p if
// that is known.
func (s *Scope) instances(t Term, p poly.Frac) (found []*Proof) {
	atoms := s.relevant(t)
	shared := func(x Term) bool {
		return x.Op() == expr.Symbol && x.Varies() && t.Mentions(x) ||
			x.Function() != nil && slices.ContainsFunc(atoms, func(y Term) bool { return y.Function() == x.Function() })
	}
	for _, law := range s.laws {
		_, body := pattern(law.Claim)
		needed := s.relevant(body)
		if _, call := s.ruleOf(law.Claim); call == (Term{}) && body.Has(shared) &&
			(len(needed) == 0 || slices.ContainsFunc(needed, shared)) {
			found = append(found, s.instantiate(law, atoms, p, nil)...)
		}
	}
	seen := map[Term]bool{}
	return slices.DeleteFunc(found, func(c *Proof) bool {
		defer func() { seen[c.Claim] = true }()
		return seen[c.Claim]
	})
}

// instantiate returns the comparisons that one law gives, after some of its indices have been chosen.
func (s *Scope) instantiate(law *Proof, atoms []Term, p poly.Frac, chosen []vector) (found []*Proof) {
	if !law.Claim.Is("all") {
		s.quickly(func() { found = s.comparisons(law) })
		return found
	}
	var candidates []vector
	blind := false
	s.quickly(func() {
		indices, body := pattern(law.Claim)
		if candidates = s.matches(indices[0], body, atoms); len(candidates) == 0 && !s.isZero(p) {
			candidates, blind = s.guesses(law.Claim, p, chosen)
		}
	})
	for k, e := range candidates {
		var instance []*Proof
		mark := len(s.hints)
		if slices.Index(candidates, e) == k && s.quickly(func() { instance = s.within(law, s.termOf(e)) }) &&
			instance != nil {
			found = append(found, s.instantiate(instance[0], atoms, p, append(slices.Clip(chosen), e))...)
		}
		// A blind guess is no reason to cut, unless it is an end of the range.
		if blind && k >= 2 {
			s.hints = s.hints[:mark]
		}
	}
	return found
}

// within returns the instance of a law, if the index is in its range.
func (s *Scope) within(all *Proof, e Term) []*Proof {
	if !s.atMost(all.Claim.Arg(0), e) || !s.atMost(e, all.Claim.Arg(1)) {
		return nil
	}
	return []*Proof{s.Instance(all, e)}
}

// comparisons returns those that a proved condition comes to in the scope.
func (s *Scope) comparisons(p *Proof) []*Proof {
	op, a, b, _ := shape(p.Claim)
	switch op {
	case expr.And:
		return append(s.comparisons(Logic(a, p)), s.comparisons(Logic(b, p))...)
	case expr.Or:
		if !s.isDecidable(a) {
			a, b = b, a
		}
		if s.truth(a) {
			return nil
		}
		return s.comparisons(Logic(b, p, s.Prove(not(a))))
	case expr.Call:
		return nil
	}
	return []*Proof{p}
}

// guesses returns values of a law's first index at which it may speak of a polynomial, where no
// sequence shows them. They are solved for if that is its last index, and else guessed blindly.
func (s *Scope) guesses(law Term, p poly.Frac, chosen []vector) (found []vector, blind bool) {
	indices, body := pattern(law)
	isComparison := func(t Term) bool {
		_, _, signs := comparison(t)
		return t.Sort() == kernel.Prop && t.Varies() && signs != kernel.AnySign
	}
	for _, c := range Parts(body, isComparison) {
		if len(indices) == 1 && c.Mentions(indices[0]) && c.Op() != expr.Not {
			found = append(found, s.solutions(c, indices[0], p)...)
		}
	}
	if found != nil {
		return found, false
	}
	found = []vector{s.mustBeLinear(law.Arg(1)), s.mustBeLinear(law.Arg(0))}
	for _, e := range slices.Concat(chosen, s.solved) {
		found = append(found, e, plus(e, 1, vector{1}), plus(e, -1, vector{1}))
	}
	return found, true
}

// solutions returns values of v at which a comparison is about p. It is linear in v, or an exponent in it is.
func (s *Scope) solutions(c, v Term, p poly.Frac) (found []vector) {
	solve := func(t Term, wanted poly.Frac) {
		first := s.value(Substitute(t, v, zero))
		slope := s.difference(s.value(Substitute(t, v, one)), first)
		for _, target := range []poly.Frac{wanted, s.product(s.constant(-1), wanted)} {
			if s.isZero(slope) {
				return
			} else if e, denominator, ok := s.asLinear(s.quotient(s.difference(target, first), slope)); ok && denominator == 1 {
				found = append(found, e)
			}
		}
	}
	exponents := s.exponents(p)
	if len(exponents) == 0 {
		solve(sub(c.Arg(1), c.Arg(0)), p)
		return found
	}
	for _, x := range exponents {
		for _, y := range Parts(c, func(t Term) bool { return isPower(t) || t.Is("qint") }) {
			if y.Is("qint") {
				solve(y.Arg(0), s.value(x.exponent))
			} else if !y.Arg(0).Varies() || s.sameValue(s.value(y.Arg(0)), s.value(x.base)) {
				solve(y.Arg(1), s.value(x.exponent))
			}
		}
	}
	// The base may stand beside its power, as in q·q^v.
	for _, e := range found {
		found = append(found, plus(e, -1, vector{1}))
	}
	return found
}

// An order says that f, which is a sequence or its negative, grows from first to last.
type order struct {
	sequence       *kernel.Function
	f, first, last Term
	strict, weak   *Proof
}

// Ordered returns a scope that knows which sequences its laws make monotone.
func (s *Scope) Ordered() *Scope {
	c := s.child()
	for _, law := range s.laws {
		indices, body := pattern(law.Claim)
		for _, sequence := range s.theory.SequenceList {
			var offsets []int64
			for _, call := range Parts(body, func(t Term) bool { return t.Function() == sequence }) {
				s.quickly(func() {
					if offset, ok := s.child().gap(call.Arg(0), indices[0]); ok {
						offsets = append(offsets, offset)
					}
				})
			}
			if len(indices) == 1 && len(offsets) > 1 {
				first := add(law.Claim.Arg(0), integer(slices.Min(offsets)))
				last := add(law.Claim.Arg(1), integer(slices.Max(offsets)))
				c.orders = append(c.orders, s.order(sequence, first, last)...)
			}
		}
	}
	return c
}

func (s *Scope) order(sequence *kernel.Function, first, last Term) []order {
	v := patternIndices[0]
	for _, ends := range [][2]int64{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		for _, f := range []Term{sequence.At(v), neg(sequence.At(v))} {
			o := order{sequence: sequence, f: kernel.Lambda(f, v)}
			if !s.quickly(func() {
				o.first = s.termOf(s.mustBeLinear(add(first, integer(ends[0]))))
				o.last = s.termOf(s.mustBeLinear(sub(last, integer(ends[1]))))
				o.weak = s.Prove(form("all(k, a + 1, b, c(k - 1) <= c(k))", o.first, o.last, o.f))
			}) {
				continue
			}
			s.quickly(func() { o.strict = s.Prove(form("all(k, a + 1, b, c(k - 1) < c(k))", o.first, o.last, o.f)) })
			return []order{o}
		}
	}
	return nil
}

// ordered returns the comparisons of an atom with the other terms of its sequence among some, and with the ends.
func (s *Scope) ordered(x Term, atoms []Term) (found []*Proof) {
	for _, o := range s.orders {
		if o.sequence != x.Function() {
			continue
		}
		var others []Term
		for _, y := range atoms {
			if y != x && y.Function() == o.sequence {
				others = append(others, y.Arg(0))
			}
		}
		for _, other := range append(others, o.first, o.last) {
			s.quickly(func() {
				c, d := other, x.Arg(0)
				if s.holds(s.mustBeLinear(sub(c, d))) {
					c, d = d, c
				}
				_, same := s.gap(c, d)
				if same && s.atMost(d, c) || !s.atMost(c, d) || !s.atMost(o.first, c) || !s.atMost(d, o.last) {
					return
				}
				args := []Term{o.first, o.last, o.f, c, d}
				if o.strict != nil && s.holds(opposite(s.mustBeLinear(sub(c, d)))) {
					found = append(found, s.Use("increasing", args, o.strict))
					return
				} else if o.strict != nil && slices.Contains(others, other) {
					s.hint(less(c, d))
				}
				found = append(found, s.Use("nondecreasing", args, o.weak))
			})
		}
	}
	return found
}
