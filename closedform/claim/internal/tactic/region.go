package tactic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/linear"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

type vector = linear.Vector

// A region is the set of integer points where every row is ≥ 0.
type region struct {
	// symbols[k] is variable k+1 of a vector: an Int symbol, or a div.
	symbols []Term
	// solved[k] is that symbol itself, until an equation gives it in terms of the others.
	solved []vector
	rows   []vector
	// reasons[k] proves a comparison that the kernel reads as rows[k].
	reasons []*Proof
	decided map[vector]bool
}

func (r region) clone() region {
	r.symbols, r.rows, r.reasons = slices.Clip(r.symbols), slices.Clip(r.rows), slices.Clip(r.reasons)
	r.solved, r.decided = slices.Clone(r.solved), map[vector]bool{}
	return r
}

// plus returns u + c·v.
func plus(u vector, c int64, v vector) vector {
	sum, small := linear.Combine(1, u, c, v)
	if !small {
		Fail("an index is too large")
	}
	return sum
}

func negate(v vector) vector { return plus(vector{}, -1, v) }

// opposite returns the row that holds exactly when v does not.
func opposite(v vector) vector { return plus(vector{-1}, -1, v) }

// symbol returns the vector of a symbol, which it adds to the region if need be.
func (s *Scope) symbol(t Term) (v vector) {
	k := slices.Index(s.symbols, t)
	if k >= 0 {
		v[k+1] = 1
		return v
	}
	if t.Is("div") {
		s.mustBeLinear(t.Arg(0)) // any cut comes before the region changes
	}
	if len(s.symbols) == linear.Width {
		Fail("there are too many indices")
	}
	v[len(s.symbols)+1] = 1
	s.symbols, s.solved = append(s.symbols, t), append(s.solved, v)
	if t.Is("div") && s.point == nil {
		s.learn(s.Use("div", t.Args()))
	}
	return v
}

// raw reads an Int term as the kernel's rule Linear does. Where it needs an equation, it adds that
// with the weight that makes up for the difference: scale·t + Σ weight·(right - left) = scale·v.
func (s *Scope) raw(t Term, scale int64, equations *[]weighted) (v vector, ok bool) {
	switch t.Op() {
	case expr.Number:
		v[0], ok = t.Small()
		return v, ok
	case expr.Symbol:
		if t.Sort() != kernel.Int {
			return v, false
		}
		return s.symbol(t), true
	case expr.Neg:
		v, ok = s.raw(t.Arg(0), -scale, equations)
		return negate(v), ok
	case expr.Add, expr.Sub:
		sign := map[bool]int64{true: 1, false: -1}[t.Op() == expr.Add]
		a, okA := s.raw(t.Arg(0), scale, equations)
		b, okB := s.raw(t.Arg(1), sign*scale, equations)
		return plus(a, sign, b), okA && okB
	case expr.Mul:
		for k := range 2 {
			if c, small := t.Arg(k).Small(); small {
				v, ok = s.raw(t.Arg(1-k), plus(vector{}, c, vector{scale})[0], equations)
				return plus(vector{}, c, v), ok
			}
		}
	case expr.Call:
		if t.Sort() != kernel.Int {
			return v, false
		} else if t.Is("div") && !isWhole(t) {
			return s.symbol(t), true
		} else if p := s.rewrite(t); p != nil {
			*equations = append(*equations, times(scale, p))
			return s.raw(right(p), scale, equations)
		}
	}
	return v, false
}

// isWhole reports that a div leaves no remainder.
func isWhole(div Term) bool {
	c, _ := div.Arg(1).Small()
	return kernel.Divides(c, div.Arg(0))
}

// reduced writes a vector in the symbols that no equation has eliminated.
func (r region) reduced(v vector) vector {
	result := vector{v[0]}
	for k, value := range r.solved {
		if v[k+1] != 0 {
			result = plus(result, v[k+1], value)
		}
	}
	return result
}

// linear returns a positive multiple of a term's value as a vector, if that is linear in the integers.
func (s *Scope) linear(t Term) (v vector, denominator int64, ok bool) {
	if t.Sort() == kernel.Int {
		if v, ok = s.raw(t, 1, new([]weighted)); ok {
			return s.reduced(v), 1, true
		}
	}
	return s.asLinear(s.value(t))
}

func (s *Scope) mustBeLinear(t Term) vector {
	v, denominator, ok := s.linear(t)
	if !ok || denominator != 1 {
		Fail("%s is not linear in the indices", t)
	}
	return v
}

// asLinear writes a value as v/denominator.
func (s *Scope) asLinear(f poly.Frac) (v vector, denominator int64, ok bool) {
	if slices.ContainsFunc(s.atomsOf(f), func(t Term) bool {
		return t.Sort() != kernel.Int || t.Op() != expr.Symbol && !t.Is("div")
	}) {
		return v, 0, false
	}
	terms, err := s.field.Terms(f)
	denominator = 1
	for _, term := range terms {
		unit := vector{1}
		for name, power := range term.Powers {
			if power > 1 || len(term.Powers) > 1 {
				return v, 0, false
			}
			unit = s.symbol(s.atoms[name])
		}
		c := new(big.Rat).Mul(term.Coefficient, big.NewRat(denominator, 1))
		if c.Num().BitLen() > 30 || c.Denom().BitLen() > 10 {
			return v, 0, false
		}
		v = plus(plus(vector{}, c.Denom().Int64(), v), c.Num().Int64(), unit)
		denominator *= c.Denom().Int64()
	}
	return v, denominator, err == nil
}

// termOf writes a vector as a term.
func (s *Scope) termOf(v vector) Term {
	var monomials []monomial
	for k, c := range v {
		if m := (monomial{coefficient: big.NewRat(c, 1)}); c != 0 && k > 0 {
			m.powers = []power{{s.symbols[k-1], 1}}
			monomials = append(monomials, m)
		} else if c != 0 {
			monomials = append(monomials, m)
		}
	}
	return polynomial(s.sorted(monomials))
}

// holds reports that v ≥ 0 throughout the region.
func (s *Scope) holds(v vector) bool {
	if v.Constant() && (v[0] >= 0 || s.point != nil) {
		return v[0] >= 0
	} else if s.point != nil {
		return s.point.holds(s, v)
	}
	answer, known := s.decided[v]
	if !known {
		s.spend(2 + len(s.rows)/4)
		answer = linear.Refute(append(slices.Clip(s.rows), opposite(v))) != nil
		s.decided[v] = answer
	}
	return answer
}

// decide returns whether v ≥ 0, which has one answer throughout the scope: if it has not, the scope is cut.
func (s *Scope) decide(v vector) bool {
	switch {
	case v.Constant():
		return v[0] >= 0
	case s.holds(v):
		return true
	case s.holds(opposite(v)):
		return false
	}
	panic(&cut{atMost(zero, s.termOf(v))})
}

// atMost decides whether one integer is at most another.
func (s *Scope) atMost(a, b Term) bool { return s.decide(s.mustBeLinear(sub(b, a))) }

// gap returns a - b, if that is a constant integer.
func (s *Scope) gap(a, b Term) (int64, bool) {
	v, denominator, ok := s.linear(sub(a, b))
	return v[0], ok && denominator == 1 && v.Constant()
}

// row reads an inequality between Int terms.
func (s *Scope) row(c Term) (v vector, equations []weighted, ok bool) {
	a, b, signs := comparison(c)
	if signs != kernel.Positive && signs != nonnegative || a.Sort() != kernel.Int || b.Sort() != kernel.Int {
		return v, nil, false
	}
	if v, ok = s.raw(sub(b, a), 1, &equations); signs == kernel.Positive {
		v[0]--
	}
	return v, equations, ok
}

// restrict adds a proved inequality to the region, if it is linear.
func (s *Scope) restrict(p *Proof) bool {
	v, equations, ok := s.row(p.Claim)
	if !ok {
		return false
	} else if equations != nil {
		p = combination(atMost(zero, s.termOf(v)), append(equations, times(1, p))...)
	}
	s.rows, s.reasons = append(s.rows, v), append(s.reasons, p)
	maps.DeleteFunc(s.decided, func(_ vector, holds bool) bool { return !holds })
	return true
}

// derive proves an inequality between Int terms from the region, or returns nil.
func (s *Scope) derive(claim Term) *Proof {
	v, equations, ok := s.row(claim)
	if !ok || !s.holds(v) {
		return nil
	}
	// The negated claim, with its equations, is the last row.
	for k := range equations {
		equations[k].weight.Neg(equations[k].weight)
	}
	if v.Constant() && v[0] >= 0 {
		return combination(claim, equations...)
	}
	denial := Assume(not(claim))
	reason := combination(atMost(zero, s.termOf(opposite(v))), append(slices.Clip(equations), times(1, denial))...)
	absurd := s.refute(append(slices.Clip(s.rows), opposite(v)), append(slices.Clip(s.reasons), reason))
	if absurd == nil {
		return nil
	}
	k := slices.Index(absurd.Premises, reason)
	rounded := func(p *Proof) bool { return p != reason && !slices.Contains(s.reasons, p) }
	if k < 0 || slices.ContainsFunc(absurd.Premises, rounded) {
		return ByContradiction(claim, absurd)
	}
	for other, p := range absurd.Premises {
		if other != k {
			equations = append(equations, weighted{p, new(big.Rat).Quo(absurd.Weights[other+1], absurd.Weights[k+1])})
		}
	}
	return combination(claim, equations...)
}

// refute proves False from some rows, or returns nil. Each rounding is a step of its own.
func (s *Scope) refute(rows []vector, reasons []*Proof) *Proof {
	s.spend(4 + len(rows)/2)
	var flatten func(d *linear.Derivation, scale *big.Rat) []weighted
	flatten = func(d *linear.Derivation, scale *big.Rat) (premises []weighted) {
		constant := rows[d.Given][0]
		if d.From[0] != nil {
			constant = d.Weights[0]*d.From[0].Row[0] + d.Weights[1]*d.From[1].Row[0]
		}
		rounded, share := constant != d.Row[0]*d.Divisor, big.NewRat(1, d.Divisor)
		if !rounded {
			share.Mul(share, scale)
		}
		if premises = []weighted{{reasons[d.Given], share}}; d.From[0] != nil {
			premises = nil
			for k, from := range d.From {
				premises = append(premises, flatten(from, new(big.Rat).Mul(share, big.NewRat(d.Weights[k], 1)))...)
			}
		}
		if rounded {
			return []weighted{{combination(atMost(zero, s.termOf(d.Row)), premises...), scale}}
		}
		return premises
	}
	if d := linear.Refute(rows); d != nil {
		return combination(kernel.False, flatten(d, big.NewRat(1, 1))...)
	}
	return nil
}

// solve eliminates a symbol for each row that can only be 0. Algebra then sees the equation.
func (s *Scope) solve() {
	if s.absurd == nil && s.point == nil {
		s.absurd = s.refute(s.rows, s.reasons)
	}
	for k := 0; k < len(s.rows) && s.absurd == nil; k++ {
		if v := s.reduced(s.rows[k]); !v.Constant() && s.holds(negate(v)) && s.eliminate(v) {
			s.forget()
			k = -1
		}
	}
}

// eliminate solves v = 0 for its last symbol that has a coefficient which divides the others.
func (s *Scope) eliminate(v vector) bool {
	for x := len(s.symbols); x > 0; x-- {
		if v[x] == 0 || slices.ContainsFunc(v[:], func(c int64) bool { return c%v[x] != 0 }) {
			continue
		}
		var value vector
		for k := range v {
			value[k] = -v[k] / v[x]
		}
		value[x] = 0
		symbol, other := s.symbols[x-1], s.termOf(value)
		below, above := s.derive(atMost(symbol, other)), s.derive(atMost(other, symbol))
		if below == nil || above == nil {
			return false
		}
		s.fix(apply("antisymmetry", []Term{symbol, other}, below, above))
		value[x] = -1
		for k, old := range s.solved {
			s.solved[k] = plus(old, old[x], value)
		}
		return true
	}
	return false
}

// thinCuts slice a region that is two or three points thick, as an identity may hold on each slice and not
// between them.
func (s *Scope) thinCuts() (cuts []Term) {
	for _, row := range s.rows {
		if v := s.reduced(row); !v.Constant() && s.holds(plus(vector{2}, -1, v)) {
			cuts = append(cuts, less(zero, s.termOf(v)))
		}
	}
	return cuts
}

// conditions describes the scope, for a report.
func (s *Scope) conditions() (all []string) {
	describe := func(relation string, v vector) {
		var left, right vector
		for k, c := range v {
			left[k], right[k] = max(c, 0), max(-c, 0)
		}
		all = append(all, s.termOf(left).String()+relation+s.termOf(right).String())
	}
	for k, value := range s.solved {
		if itself := s.symbol(s.symbols[k]); value != itself {
			describe(" == ", plus(itself, -1, value))
		}
	}
	var rows []vector
	for _, row := range s.rows {
		rows = append(rows, s.reduced(row))
	}
	for k := 0; k < len(rows); k++ {
		others := slices.Concat(rows[:k], rows[k+1:])
		if linear.Refute(append(slices.Clip(others), opposite(rows[k]))) != nil {
			rows, k = others, k-1
		} else {
			describe(" >= ", rows[k])
		}
	}
	for _, p := range s.supposed {
		all = append(all, p.Claim.String())
	}
	return all
}
