package householder

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

// SymmetricEigenvalues encloses the eigenvalues of a symmetric matrix, largest first, to
// about f's precision relative to its largest entry.
func SymmetricEigenvalues(ctx context.Context, f *ball.Field, a *exact.Matrix[ball.Ball]) ([]ball.Ball, error) {
	m := newGrid(a, int(f.Precision()))
	precision := uint(m.size) * wordBits
	t, err := m.tridiagonal(ctx)
	if err != nil {
		return nil, err
	}
	near, err := t.approximate(ctx, precision, &m.slack)
	if err != nil {
		return nil, err
	}
	values := make([]ball.Ball, len(near))
	return values, parallel.For(ctx, len(near), func(below int) {
		radius := t.bracket(near[below], below, &m.slack)
		values[len(near)-1-below] = fixed.Point(near[below], m.unit).Widened(fixed.Point(radius.Add(radius, &m.slack), m.unit))
	})
}

// tridiagonal is a symmetric matrix of integers. It has the squares of the entries beside
// the diagonal, and a last one of 0.
type tridiagonal struct{ diagonal, squares []*big.Int }

// tridiagonal reflects on both sides. The roundings E are not symmetric, and the result is
// read from the lower triangle alone, whose error is at most √2·‖E‖ in the Frobenius norm.
func (m *grid) tridiagonal(ctx context.Context) (t tridiagonal, err error) {
	n := m.cols
	task := progress.Begin(ctx, "reflecting", n)
	defer task.End()
	for k := 0; k < n && err == nil; k++ {
		m.shorten(k)
		beside, rest := new(big.Int), n-k-1
		t.diagonal = append(t.diagonal, m.at(k*n+k).signed())
		if rest > 0 {
			beside, err = m.reflect(ctx, lines{first: (k+1)*n + k, count: rest + 1, across: 1, length: rest, along: n},
				lines{first: (k+1)*n + k + 1, count: rest, across: n, length: rest, along: 1})
		}
		t.squares = append(t.squares, beside.Mul(beside, beside))
		task.Step()
	}
	// The counts add two units.
	m.slack.Add(m.slack.Lsh(&m.slack, 1), big.NewInt(2))
	return t, err
}

// countBelow returns the number of negative pivots of T - xI. Rounding a quotient, or
// raising a pivot of zero, moves one entry of the diagonal by at most a unit.
func (t tridiagonal) countBelow(x *big.Int) (count int) {
	var pivot, quotient, remainder big.Int
	for k, entry := range t.diagonal {
		switch pivot.Sub(pivot.Sub(entry, x), &quotient).Sign() {
		case -1:
			count++
		case 0:
			pivot.SetInt64(1)
		}
		quotient.QuoRem(t.squares[k], &pivot, &remainder)
	}
	return count
}

// bracket returns a distance, no less than the given one, within which the counts find the
// eigenvalue that has so many others below it.
func (t tridiagonal) bracket(near *big.Int, below int, least *big.Int) *big.Int {
	radius, end := new(big.Int).Set(least), new(big.Int)
	for t.countBelow(end.Sub(near, radius)) > below || t.countBelow(end.Add(near, radius)) <= below {
		radius.Lsh(radius, 4)
	}
	return radius
}

// approximate returns the eigenvalues, smallest first, to about the tolerance. No enclosure
// rests on them.
func (t tridiagonal) approximate(ctx context.Context, precision uint, tolerance *big.Int) ([]*big.Int, error) {
	s := ql{precision: precision}
	for k, entry := range t.diagonal {
		s.d, s.e = append(s.d, s.number().SetInt(entry)), append(s.e, s.number().SetInt(t.squares[k]))
	}
	negligible := s.number().SetInt(new(big.Int).Mul(tolerance, tolerance))
	const mostSteps = 100
	values := make([]*big.Int, len(s.d))
	for first := range values {
		for step := 0; s.e[first].Cmp(negligible) > 0; step++ {
			if step == mostSteps || ctx.Err() != nil {
				return nil, cmp.Or(ctx.Err(), exact.ErrPrecision)
			}
			s.step(first, first+slices.IndexFunc(s.e[first:], func(x *big.Float) bool { return x.Cmp(negligible) <= 0 }))
		}
		values[first], _ = s.d[first].Int(nil)
	}
	slices.SortFunc(values, (*big.Int).Cmp)
	return values, nil
}

// ql is the QL iteration of Pal, Walker and Kahan, on a diagonal d and the squares e beside it.
type ql struct {
	precision uint
	d, e      []*big.Float
}

func (s ql) number() *big.Float { return new(big.Float).SetPrec(s.precision) }

// shift is Wilkinson's: the eigenvalue of the leading block of order 2 that is nearer to its corner.
func (s ql) shift(first int) *big.Float {
	half := s.number().Sub(s.d[first+1], s.d[first])
	half.SetMantExp(half, -1)
	root := s.number().Mul(half, half)
	if root.Sqrt(root.Add(root, s.e[first])); half.Sign() < 0 {
		root.Neg(root)
	}
	return root.Sub(s.d[first], root.Quo(s.e[first], root.Add(root, half)))
}

// step works on a block, from first to last, in which no e is zero.
func (s ql) step(first, last int) {
	shift, cos, sin := s.shift(first), s.number().SetInt64(1), s.number()
	gamma := s.number().Sub(s.d[last], shift)
	p, r, lastCos, lastGamma, x, y := s.number().Mul(gamma, gamma), s.number(), s.number(), s.number(), s.number(), s.number()
	for i := last - 1; i >= first; i-- {
		if r.Add(p, s.e[i]); i < last-1 {
			s.e[i+1].Mul(sin, r)
		}
		cos, lastCos, gamma, lastGamma = lastCos, cos, lastGamma, gamma
		cos.Quo(p, r)
		sin.Quo(s.e[i], r)
		gamma.Sub(y.Mul(cos, x.Sub(s.d[i], shift)), r.Mul(sin, lastGamma))
		s.d[i+1].Add(lastGamma, x.Sub(s.d[i], gamma))
		if cos.Sign() == 0 {
			p.Mul(lastCos, s.e[i])
		} else {
			p.Quo(x.Mul(gamma, gamma), cos)
		}
	}
	s.e[first].Mul(sin, p)
	s.d[first].Add(shift, gamma)
}
