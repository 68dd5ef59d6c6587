package prover

import (
	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
)

// Guesses look at a formula in the case that holds a typical place, far from every boundary.

// An array is a matrix or a BD, whose entry is a lambda.
type array struct{ rows, cols, entry term }

func (p *search) lambda(t term) term { return kernel.Lambda(t, p.i, p.j) }

func (p *search) flipped(entry term) term { return p.lambda(entry.At(p.j, p.i)) }

func (p *search) transposed(a array) array { return array{a.cols, a.rows, p.flipped(a.entry)} }

// closed returns the formula to guess from: a closed form of the statement's matrix, if a lemma has one.
func (p *search) closed(entry term) term {
	switch {
	case p.lent.form == none:
	case entry == p.theory.Matrix:
		return p.lent.form
	case entry == p.flipped(p.theory.Matrix):
		return p.flipped(p.lent.form)
	}
	return entry
}

func (p *search) near(s *scope, i, j int64) *scope {
	return s.Near(tactic.Point{p.i: i, p.j: j, p.k: 50, p.r: 20})
}

func (p *search) below(s *scope) *scope { return p.near(s, 300, 100) }

// shift returns a term in i and j at another place.
func (p *search) shift(t term, di, dj int64) term {
	return p.lambda(t).At(form("a + b", p.i, kernel.Integer(di)), form("a + b", p.j, kernel.Integer(dj)))
}

// A side says where an array is not 0 below its diagonal.
type side int

const (
	empty side = iota
	subdiagonal
	firstColumn
	full
)

func (p *search) sideOf(s *scope, entry term) side {
	near := p.below(s)
	switch {
	case !near.Vanishes(entry.At(p.i, p.j)) || !p.near(s, 301, 101).Vanishes(entry.At(p.i, p.j)):
		return full
	case !near.Vanishes(entry.At(p.i, one)):
		return firstColumn
	case !near.Vanishes(entry.At(form("a + 2", p.j), p.j)):
		return full
	case !near.Vanishes(entry.At(form("a + 1", p.j), p.j)):
		return subdiagonal
	}
	return empty
}

// simplest returns a short formula with the value that a term has near a place, or the term itself.
func (p *search) simplest(near *scope, t term) term {
	if short := guess(near, func() term { return near.Simplest(t) }); short != none {
		return short
	}
	return t
}

func integer(n int) term { return kernel.Integer(int64(n)) }

// product returns that of f over r from one value to another.
func (p *search) product(from, to, f term) term {
	if f == one {
		return one
	}
	return kernel.Call("prod", from, to, kernel.Lambda(f, p.r))
}
