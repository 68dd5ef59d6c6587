package prover

import (
	"cmp"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact/expr"
)

// A band has so many diagonals below the main one, and above it; none stands for all.
type band struct{ below, above term }

// bandOf finds the band of a matrix whose entries are 0 beyond a comparison, or where a binomial is.
func (p *search) bandOf(s *scope, entry term) band {
	width := func(entry term) term {
		near := p.near(s, 100, 100)
		candidates := []term{zero}
		for _, t := range tactic.Parts(entry.At(p.i, p.j), func(t term) bool {
			return t.Op() == expr.Less || t.Op() == expr.LessEq || t.Is("binomial") || t.Is("qbinomial")
		}) {
			for _, d := range []term{form("a - b", t.Arg(0), t.Arg(1)), t.Arg(1)} {
				c := guess(s, func() term { return near.Expanded(tactic.Substitute(d, p.j, p.i)) })
				if c != none && c.Sort() == kernel.Int && c.Op() != expr.Number && !c.Mentions(p.i) {
					candidates = append(candidates, c, form("-a", c), form("a - 1", c), form("-a - 1", c))
				}
			}
		}
		for _, w := range candidates {
			at := func(beyond int64) term { return entry.At(p.i, form("a + b + c", p.i, w, kernel.Integer(beyond))) }
			if near.Truth(form("0 <= a", w)) && near.Vanishes(at(1)) && near.Vanishes(at(2)) && !near.Vanishes(at(0)) {
				return w
			}
		}
		return none
	}
	return band{width(p.flipped(entry)), width(entry)}
}

// inside returns the condition that a place is strictly inside the band, or in it.
func (p *search) inside(b band, relation string) term {
	below := form("a - b "+relation+" c", p.i, p.j, cmp.Or(b.below, zero))
	above := form("b - a "+relation+" c", p.i, p.j, cmp.Or(b.above, zero))
	switch {
	case b.below == none:
		return above
	case b.above == none:
		return below
	}
	return form("a && b", below, above)
}

// crossRatios guesses Y of the lemma "condensation". It applies the recurrence with i and j as symbols, and
// extends the pattern.
func (p *search) crossRatios(s *scope, entry term) (y term, b band) {
	near, m := p.below(s), entry.At(p.i, p.j)
	if b = p.bandOf(s, entry); b.below == zero {
		near = p.near(s, 100, 300)
	}
	y = p.ratios(near, entry, none)
	if b == (band{}) && m.Is("if") {
		y = cmp.Or(guess(s, func() term { return p.acrossColumns(s, entry) }), y)
	}
	if b != (band{}) {
		y = s.Tidy(form("if(a, b, 0)", p.inside(b, "<"), y))
	}
	return p.stage(y), b
}

// ratios guesses Y(k, i, j) from the recurrence; or Y(k, i, first + k), unless first is none.
func (p *search) ratios(near *scope, entry, first term) term {
	type place struct {
		k int64
		j term
	}
	up := func(t term) term { return tactic.Substitute(t, p.i, form("a - 1", p.i)) }
	left := func(j term) term { return near.Expanded(form("a - 1", j)) }
	cross := func(here, left term) term { return form("a*b/(c*d)", up(here), left, here, up(left)) }
	known := map[place]term{}
	var ratio func(k int64, j term) term
	rest := func(k int64, j term) term {
		t := near.Simplest(form("1 - a", ratio(k, j)))
		p.mustBeSmooth(near, t)
		return t
	}
	ratio = func(k int64, j term) term {
		at := place{k, j}
		switch {
		case k == 0:
			return one
		case known[at] != none:
		case j != p.j && j.Mentions(p.j):
			known[at] = near.Simplest(tactic.Substitute(ratio(k, p.j), p.j, j))
		case k == 1:
			known[at] = near.Simplest(cross(entry.At(p.i, j), entry.At(p.i, left(j))))
		default:
			known[at] = near.Simplest(form("a*b*c/d", ratio(k-1, j), up(ratio(k-1, left(j))),
				cross(rest(k-1, j), rest(k-1, left(j))), up(ratio(k-2, left(j)))))
		}
		return known[at]
	}
	return p.extend(near, func(k int64) term {
		if first == none {
			return ratio(k, near.Expanded(p.j))
		}
		return ratio(k, near.Expanded(form("a + b", first, kernel.Integer(k))))
	})
}

// acrossColumns guesses the cross ratios of a matrix with one formula up to some column, and another
// after it, as a Cauchy-Vandermonde matrix has. Blocks that straddle that column have a third.
func (p *search) acrossColumns(s *scope, entry term) term {
	m, near := entry.At(p.i, p.j), p.below(s)
	limits := p.lastColumns(s, p.lambda(form("if(a, 0, 1)", m.Arg(0).Replace(func(t term) term {
		if t.Op() == expr.Equal {
			return form("a <= b", t.Args()...)
		}
		return none
	}))))
	if len(limits) != 1 || limits[0].Mentions(p.i) {
		return none
	}
	branch := func(j term) term {
		return near.Branch(tactic.Substitute(kernel.Call("if", m.Arg(0), zero, one), p.j, j))
	}
	last := limits[0]
	if branch(last) == branch(form("a + 1", last)) {
		last = near.Expanded(form("a - 1", last))
	}
	uniform := func(side term) term {
		return p.ratios(near, p.lambda(m.Arg(map[term]int{zero: 1, one: 2}[side])), none)
	}
	from := func(first term) term { return p.ratios(near, entry, first) }
	first, y := form("a - b", p.j, p.k), uniform(branch(form("a + 1", last)))
	if count, constant := last.Small(); constant && count <= 3 {
		for c := count; c >= 1; c-- {
			y = form("if(a == b, c, d)", first, kernel.Integer(c), from(kernel.Integer(c)), y)
		}
	} else {
		y = form("if(a <= b, c, d)", first, last, tactic.Substitute(from(last), last, first), y)
	}
	if last == one {
		return s.Tidy(y)
	}
	before := guess(s, func() term { return uniform(branch(last)) })
	return s.Tidy(form("if(a <= b, c, d)", p.j, last, cmp.Or(before, zero), y))
}

// condense proves a factorization by condensation, with cross ratios that it guesses if there are none.
func (p *search) condense(s *scope, a array, bd, y term) *proof {
	b := p.bandOf(s, p.closed(a.entry))
	if y == none {
		if y = guess(s, func() term { y, _ := p.crossRatios(s, p.closed(a.entry)); return y }); y == none {
			return nil
		}
	}
	args := []term{a.rows, a.cols, a.entry, bd, y}
	if b == (band{}) {
		return s.Use("condensation", args)
	}
	return s.Use("banded", append(args, cmp.Or(b.below, a.rows), cmp.Or(b.above, a.cols)))
}
