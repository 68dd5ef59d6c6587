package prover

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact/expr"
)

// A decomposition is a guess at the BD of a matrix.
type decomposition struct {
	bd term
	// ratio is the cross ratios that it was made from, and pivot the recurrence; either may be none.
	ratio, pivot term
}

// withEach returns the proof that use finds with one of the guesses at a matrix's BD.
func (p *search) withEach(s *scope, a array, use func(s *scope, bd term, factors func(*scope) *proof) *proof) *proof {
	var tried []term
	attempt := func(guesses func() []decomposition) func() *proof {
		return func() *proof {
			var attempts []func() *proof
			var found []decomposition
			_ = s.Within(0.2, func() { found = guesses() })
			for _, d := range found {
				if d.bd == none || slices.Contains(tried, d.bd) {
					continue
				}
				tried = append(tried, d.bd)
				attempts = append(attempts, func() *proof { return p.with(s, a, d, use) })
			}
			return first(s, noBD, attempts...)
		}
	}
	one := func(bd func() term) func() *proof {
		return attempt(func() []decomposition { return []decomposition{{bd: bd()}} })
	}
	entry := p.closed(a.entry)
	if a.entry == p.theory.Matrix && p.given.bd != none {
		return p.with(s, a, decomposition{bd: p.given.bd}, use)
	}
	return first(s, noBD,
		one(func() term { return map[bool]term{true: s.Tidy(p.lent.bd)}[a.entry == p.theory.Matrix] }),
		attempt(func() []decomposition { return []decomposition{p.sparse(s, array{a.rows, a.cols, entry})} }),
		attempt(func() []decomposition { return p.condensed(s, entry) }),
		one(func() term { return p.stirlingLike(s, entry) }),
		one(func() term { return p.geometric(s, entry) }),
	)
}

const noBD = "no formula for the BD was found"

func (p *search) with(
	s *scope,
	a array,
	d decomposition,
	use func(s *scope, bd term, factors func(*scope) *proof) *proof,
) *proof {
	if d.pivot != none {
		s = s.Knowing(p.invariant(s, a.rows, a.entry, d.pivot)...)
	}
	return use(s, d.bd, func(s *scope) *proof {
		if d.ratio == none || a.entry == p.theory.Matrix && p.given != (known{bd: p.given.bd}) {
			return p.factorsAt(s, a, d.bd)
		}
		return p.condense(s, a, d.bd, d.ratio)
	})
}

// sparse guesses the BD of a matrix each side of which is 0, one diagonal, or of rank one, as for min(i, j).
func (p *search) sparse(s *scope, a array) (d decomposition) {
	i, j, k, near := p.i, p.j, p.k, p.below(s)
	entries := [2]term{a.entry, p.flipped(a.entry)}
	var sides [2]side
	var multipliers [2]term
	pivot := kernel.Lambda(s.Tidy(a.entry.At(k, k)), k)
	for n, m := range entries {
		if sides[n] = p.sideOf(s, m); sides[n] <= subdiagonal {
			continue
		}
		above := form("a - 1", i)
		if !near.Vanishes(form("a*b - c*d", m.At(i, j), m.At(above, one), m.At(i, one), m.At(above, j))) {
			return d
		}
		sides[n], multipliers[n] = firstColumn, near.Simplest(form("a/b", m.At(i, one), m.At(above, one)))
		later := near.Simplest(form("a - b*c", m.At(i, i), multipliers[n], m.At(above, i)))
		pivot = kernel.Lambda(s.Tidy(form("if(a == 1, b, c)", i, near.Simplest(m.At(one, one)), later)), i)
	}
	if sides == [2]side{subdiagonal, subdiagonal} {
		before := form("a - 1", k)
		f := kernel.Define("p", []term{a.rows}, func(f *kernel.Function) term {
			fill := form("a*b/c", near.Branch(a.entry.At(k, before)), near.Branch(a.entry.At(before, k)), f.At(before))
			body := form("if(a == 1, b, c - d)", k, a.entry.At(one, one), a.entry.At(k, k), fill)
			return kernel.Lambda(s.Tidy(body), k)
		})
		pivot = kernel.Lambda(f.At(k), k)
		d.pivot = pivot
	}
	lower := func(n int) term {
		switch sides[n] {
		case firstColumn:
			return form("if(a == 1, b, 0)", j, multipliers[n])
		case subdiagonal:
			return form("if(a == b + 1, c/d, 0)", i, j, s.Tidy(entries[n].At(form("a + 1", j), j)), pivot.At(j))
		}
		return zero
	}
	d.bd = p.array(s, pivot.At(i), lower(0), p.lambda(lower(1)).At(j, i))
	return d
}

// array joins the three parts of a BD.
func (p *search) array(s *scope, pivot, lower, upper term) term {
	return p.lambda(s.Tidy(form("if(a == b, c, b < a, d, e)", p.i, p.j, pivot, lower, upper)))
}

// invariant proves, if it can, a positive lower bound on the pivots of a tridiagonal matrix. They exceed
// the entry beside them, or the one below, if the diagonal dominates.
func (p *search) invariant(s *scope, order, entry, pivot term) (found []*proof) {
	k, next := p.k, form("a + 1", p.k)
	for _, relation := range []string{"b(k) < c(k)", "b(k) <= c(k)", "if(k < a, b(k), 0) < c(k)"} {
		for _, bound := range []term{entry.At(k, next), entry.At(next, k)} {
			goal := form("all(k, 1, a, "+relation+")", order, kernel.Lambda(s.Tidy(bound), k), pivot)
			if found == nil {
				_ = s.Within(0.05, func() {
					found = []*proof{
						s.Induction(goal, func(s *scope, goal term) *proof { return s.Unfolding(goal.Arg(1), goal) }),
					}
				})
			}
		}
	}
	return found
}

// condensed guesses a BD from the cross ratios of the minors: simplified if that is short, and as it comes.
func (p *search) condensed(s *scope, entry term) []decomposition {
	y, b := p.crossRatios(s, entry)
	i, j := p.i, p.j
	pivot := func(i, j, stage term) term {
		return form("a*b", entry.At(i, j), p.product(one, form("a - 1", stage), form("1 - a", y.At(p.r, i, j))))
	}
	parts := [3]term{
		pivot(i, i, i),
		form("a/b", pivot(i, j, j), pivot(form("a - 1", i), j, j)),
		form("a/b", pivot(i, j, i), pivot(i, form("a - 1", j), i)),
	}
	join := func(parts [3]term) decomposition {
		for n, width := range []term{b.below, b.above} {
			if width == zero {
				parts[n+1] = zero
			} else if width != none {
				parts[n+1] = form("if(a, b, 0)", p.inside(b, "<="), parts[n+1])
			}
		}
		return decomposition{bd: p.array(s, parts[0], parts[1], parts[2]), ratio: y}
	}
	near := [3]*scope{p.below(s), p.below(s), p.near(s, 100, 300)}
	short := parts
	for n := range parts {
		if n == 0 || []term{b.below, b.above}[n-1] != zero {
			short[n] = p.simplest(near[n], parts[n])
		}
	}
	guesses := []decomposition{join(parts), join(short)}
	if b.below == zero || b.above == zero {
		guesses[1].ratio = none // stages may do without dividing by a parameter
	}
	if !form("a + b", short[1], short[2]).Has(func(t term) bool { return t.Is("prod") }) || b.below == zero ||
		b.above == zero {
		slices.Reverse(guesses)
	}
	// At a special value of a parameter, a multiplier is 0, and all beyond it are too.
	for n, width := range []term{b.above, b.below} {
		if width != zero {
			continue
		}
		multiplier := [2]term{p.lambda(short[1]), p.flipped(p.lambda(short[2]))}[n]
		_, factors := near[1].Factors(multiplier.At(i, j))
		for _, x := range factors {
			if x.Exponent < 0 || x.Base.Sort() != kernel.Int || !x.Base.Mentions(j) || !s.HasIndex(x.Base) {
				continue
			}
			at := p.lambda(x.Base)
			for _, edge := range []term{at.At(form("a + 1", j), j), at.At(form("a - b + 1", i, j), one)} {
				kept := form("a < 0", near[1].Expanded(edge))
				if !near[1].Truth(kept) {
					kept = form("0 < a", near[1].Expanded(edge))
				}
				cut := short
				cut[n+1] = p.lambda(form("if(a, b, 0)", kept, multiplier.At(i, j))).At([]term{i, j}[n], []term{j, i}[n])
				guesses = slices.Insert(guesses, len(guesses)-1, decomposition{bd: join(cut).bd})
			}
		}
	}
	return guesses
}

// stirlingLike guesses the BD of a triangular matrix from the weights of its recurrence.
func (p *search) stirlingLike(s *scope, entry term) term {
	if p.sideOf(s, entry) == empty && p.sideOf(s, p.flipped(entry)) != empty {
		if bd := p.stirlingLike(s, p.flipped(entry)); bd != none {
			return p.flipped(bd)
		}
	}
	weight := p.weight(s, entry, 0)
	if weight == none || p.sideOf(s, p.flipped(entry)) != empty {
		return none
	}
	near := p.below(s)
	pivot := near.Simplest(entry.At(p.i, p.i))
	if growth := p.weight(s, entry, 1); tactic.Recursive(pivot) && growth != none {
		pivot = form("a*b", near.Simplest(entry.At(one, one)),
			p.product(kernel.Integer(2), p.i, p.lambda(growth).At(p.r, p.r)))
	}
	return p.array(s, pivot, near.Simplest(p.lambda(weight).At(form("a - b + 1", p.i, p.j), p.j)), zero)
}

// geometric fits constant multipliers and a geometric diagonal to the leading block.
func (p *search) geometric(s *scope, entry term) term {
	near, two := p.below(s), kernel.Integer(2)
	corner := near.Simplest(entry.At(one, one))
	over := func(t term) term { return near.Simplest(form("a/b", t, corner)) }
	lower, upper := over(entry.At(two, one)), over(entry.At(one, two))
	ratio := near.Simplest(form("a - b*c", over(entry.At(two, two)), lower, upper))
	if !near.Vanishes(form("a - b*(b*c + 2*d)", over(entry.At(kernel.Integer(3), two)), lower, upper, ratio)) {
		return none
	}
	return p.array(s, form("a*b^(c - 1)", corner, ratio, p.i), lower, upper)
}

// asProduct writes a matrix whose entry is a sum as the product of two, with an inner order.
func (p *search) asProduct(s *scope, a array) (left, right array) {
	i, j, k := p.i, p.j, p.k
	m := p.below(s).Branch(a.entry.At(i, j))
	sums := tactic.Parts(m, func(t term) bool { return t.Is("sum") })
	if len(sums) != 1 {
		tactic.Fail("the matrix is not seen to be a product")
	}
	from, to, index := sums[0].Arg(0), sums[0].Arg(1), k
	if from.Op() == expr.Number {
		index = form("a + b - 1", k, from)
	}
	sides := [2]term{one, one}
	sideOf := func(t term) int {
		if t.Mentions(i) && t.Mentions(j) {
			tactic.Fail("the matrix is not seen to be a product")
		}
		return map[bool]int{true: 0, false: 1}[t.Mentions(i)]
	}
	var split func(t term, operation, inverse string)
	split = func(t term, operation, inverse string) {
		switch {
		case t == sums[0]:
			split(t.Arg(2).At(index), operation, inverse)
		case t.Op() == expr.Mul:
			split(t.Arg(0), operation, inverse)
			split(t.Arg(1), operation, inverse)
		case t.Op() == expr.Quo:
			split(t.Arg(0), operation, inverse)
			split(t.Arg(1), inverse, operation)
		default:
			sides[sideOf(t)] = form(operation, sides[sideOf(t)], t)
		}
	}
	split(m, "a*b", "a/b")
	guards := []term{form("a <= b", from, index), form("a <= b", index, to)}
	if to.Is("min") {
		guards = append(guards[:1], form("a <= b", index, to.Arg(0)), form("a <= b", index, to.Arg(1)))
	}
	inner := a.cols
	for _, guard := range guards {
		if guard.Mentions(i) || guard.Mentions(j) {
			sides[sideOf(guard)] = form("if(a, b, 0)", guard, sides[sideOf(guard)])
		}
	}
	if to.Mentions(i) && !to.Mentions(j) {
		inner = a.rows
	} else if !to.Mentions(j) {
		inner = p.below(s).Expanded(form("a - b + c", to, index, k))
	}
	left = array{a.rows, inner, kernel.Lambda(s.Tidy(sides[0]), i, k)}
	return left, array{inner, a.cols, kernel.Lambda(s.Tidy(sides[1]), k, j)}
}
