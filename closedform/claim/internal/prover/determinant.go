package prover

import (
	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact/expr"
)

// determinant proves the statement's determinant.
func (p *search) determinant(s *scope) *proof {
	t := p.theory
	if t.Rows.Op() == expr.Number && p.given == (known{}) {
		var result *proof
		if s.Within(0.3, func() { result = p.identity(s, t.Conclusion) }) == nil {
			return result
		}
	}
	return p.evaluate(s, array{t.Rows, t.Rows, t.Matrix}, t.Formula, true)
}

// identity proves an equation that is left of the statement.
func (p *search) identity(s *scope, goal term) *proof {
	result := s.Obligation("determinant", detGoal, goal)
	p.determinants[result] = true
	return result
}

// evaluate proves that a determinant has a value.
func (p *search) evaluate(s *scope, a array, value term, mayReverse bool) *proof {
	n, lower, upper := a.rows, p.sideOf(s, a.entry), p.sideOf(s, p.flipped(a.entry))
	finish := func(s *scope, det *proof) *proof { return tactic.Chain(det, p.multiplyOut(s, det.Claim.Arg(1), value)) }
	byBD := func() *proof {
		return p.withEach(s, a, func(s *scope, bd term, factors func(*scope) *proof) *proof {
			return finish(s, s.Use("det-factors", []term{n, a.entry, bd}, factors(s)))
		})
	}
	if p.given != (known{}) {
		return byBD()
	}
	return first(s, "no rule for this determinant was found",
		func() *proof {
			if lower != empty && upper != empty {
				return nil
			}
			return finish(s, p.triangular(s, a))
		},
		func() *proof {
			if lower > subdiagonal || upper > subdiagonal {
				return nil
			}
			det := s.Use("det-tridiagonal", []term{n, a.entry, p.partials(s, value)[0]})
			return tactic.Chain(det, s.Prove(form("a == b", det.Claim.Arg(1), value)))
		},
		byBD,
		func() *proof { return finish(s, p.rankOne(s, a)) },
		func() *proof {
			left, right := p.asProduct(s, a)
			det := s.Use("det-product", []term{n, a.entry, left.entry, right.entry})
			parts := tactic.Congruent(det.Claim.Arg(1), p.pivots(s, left), p.pivots(s, right))
			both := parts.Claim.Arg(1)
			joined := s.Use("prod-times", []term{one, n, both.Arg(0).Arg(2), both.Arg(1).Arg(2)})
			return finish(s, tactic.Chain(det, parts, tactic.Reversed(joined)))
		},
		func() *proof {
			// A matrix with zeros in its first corner may have a BD once its columns are reversed.
			if !mayReverse || !p.below(s).Vanishes(a.entry.At(one, one)) && !p.below(s).Vanishes(a.entry.At(n, n)) {
				return nil
			}
			det := s.Use("det-reverse", []term{n, a.entry})
			sign, rest := det.Claim.Arg(1).Arg(0), det.Claim.Arg(1).Arg(1)
			reversed := p.evaluate(s, array{n, n, rest.Arg(1)}, form("a*b", sign, value), false)
			signed := tactic.Congruent(det.Claim.Arg(1), reversed)
			return tactic.Chain(det, signed, s.Prove(form("a == b", signed.Claim.Arg(1), value)))
		},
	)
}

// triangular proves that a determinant is the product of its diagonal.
func (p *search) triangular(s *scope, a array) *proof {
	if p.sideOf(s, p.flipped(a.entry)) == empty {
		return s.Use("det-triangular", []term{a.rows, a.entry})
	}
	return tactic.Chain(s.Use("det-transpose", []term{a.rows, a.entry}),
		s.Use("det-triangular", []term{a.rows, p.flipped(a.entry)}))
}

// pivots proves that a determinant is some product from 1 to its order.
func (p *search) pivots(s *scope, a array) *proof {
	if p.sideOf(s, a.entry) == empty || p.sideOf(s, p.flipped(a.entry)) == empty {
		return p.triangular(s, a)
	}
	return p.withEach(s, a, func(s *scope, bd term, factors func(*scope) *proof) *proof {
		return s.Use("det-factors", []term{a.rows, a.entry, bd}, factors(s))
	})
}

// rankOne evaluates the determinant of a diagonal matrix plus one of rank one.
func (p *search) rankOne(s *scope, a array) *proof {
	i, j, near := p.i, p.j, p.below(s)
	off := p.lambda(near.Simplest(a.entry.At(i, j)))
	// The factors that hold i go to the column, and the others to the row.
	column := one
	_, factors := near.Factors(off.At(i, j))
	for _, x := range factors {
		if x.Base.Mentions(i) && x.Base.Mentions(j) {
			tactic.Fail("the matrix is not of rank one off its diagonal")
		} else if x.Base.Mentions(i) {
			column = form("a*b^c", column, x.Base, integer(x.Exponent))
		}
	}
	row := kernel.Lambda(near.Simplest(form("a/b", off.At(i, j), column)), j)
	diagonal := kernel.Lambda(near.Simplest(form("a - b", a.entry.At(i, i), off.At(i, i))), i)
	return s.Use("det-rank-one", []term{a.rows, a.entry, kernel.Lambda(s.Tidy(column), i), row, diagonal})
}

// partials lists guesses at the leading minor of order k, from the formula for the whole: n becomes k
// everywhere, or only in the ranges of its products.
func (p *search) partials(s *scope, value term) []term {
	n := p.theory.Variables[0]
	order := p.below(s).Expanded(form("a - b + c", p.k, p.theory.Rows, n))
	if order.Mentions(n) {
		tactic.Fail("the order is not n plus a constant")
	}
	var ranges func(t term) term
	ranges = func(t term) term {
		return t.Replace(func(part term) term {
			if !part.Is("prod") {
				return none
			}
			from, to := tactic.Substitute(part.Arg(0), n, order), tactic.Substitute(part.Arg(1), n, order)
			return kernel.Call("prod", from, to, ranges(part.Arg(2)))
		})
	}
	all := kernel.Lambda(s.Tidy(tactic.Substitute(value, n, order)), p.k)
	if some := kernel.Lambda(s.Tidy(ranges(value)), p.k); some != all && p.theory.Matrix.Mentions(n) {
		return []term{all, some}
	}
	return []term{all}
}

// multiplyOut proves that a product of pivots has a value: by induction on its length, or by the factors of both.
func (p *search) multiplyOut(s *scope, product, value term) *proof {
	goal := form("a == b", product, value)
	var attempts []func() *proof
	_ = s.Try(func() {
		for _, partial := range p.partials(s, value) {
			attempts = append(attempts, func() *proof {
				if !product.Is("prod") {
					return nil
				}
				whole := s.Use("prod-telescope", append(product.Args(), partial))
				p.determinants[whole] = true
				return tactic.Chain(whole, p.identity(s, form("a == b", whole.Claim.Arg(1), value)))
			})
		}
	})
	return first(s, "", append(attempts, func() *proof { return p.identity(s, goal) })...)
}
