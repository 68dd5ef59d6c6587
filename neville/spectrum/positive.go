package spectrum

import (
	"context"
	"errors"
	"math"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/internal/margin"
	"github.com/tnverify/tnverify/neville/spectrum/internal/positive"
)

var errNotPositive = errors.New("the matrix has no nonnegative BD")

// byPositiveBD returns the values, if it finds a nonnegative BD that has them.
func (p *problem) byPositiveBD() (values []ball.Ball, found bool, err error) {
	if !p.isBD && p.hasNegativeMinor() {
		return nil, false, nil
	}
	s, factors := p.newSettler(), p.factors()
	least := s.accuracy
	// Elimination loses some bits for each line. A sign that is still unknown
	// after that is likely a zero, which the general path does not need to know.
	patience := 2*least + 256 + 32*max(p.sample.Rows(), p.sample.Cols())
	values, err = refine(p, func(f *ball.Field) ([]ball.Ball, error) {
		bd, err := factors(f)
		if err == nil {
			err = checkSigns(f, bd)
		}
		if errors.Is(err, exact.ErrPrecision) && (int(f.Precision()) > patience || p.isLast(f)) {
			return nil, errNotPositive
		}
		if err != nil {
			return nil, err
		}
		if leastAccuracy(bd)-2*p.orderBits() < least {
			return nil, errWide
		}
		values, err := positive.Values(p.ctx, bd, p.singular, s.aim(f))
		if err != nil {
			return nil, err
		}
		return s.finish(f, values)
	})
	if errors.Is(err, errNotPositive) {
		return nil, false, nil
	}
	return values, err == nil, err
}

// isDearToEliminate reports whether the other methods are faster even for a TN matrix. They
// are for a dense one of rounded numbers, unless the range of its diagonal alone would take
// them a great precision.
func (p *problem) isDearToEliminate() bool {
	const small, bitsPerLine, shortest, longest = 24, 16, 40, 70
	order, least, most := min(p.sample.Rows(), p.sample.Cols()), math.MaxInt32, math.MinInt32
	for k := range order {
		if x := p.sample.At(k, k); !x.IsZero() {
			least, most = min(least, x.Ceiling()), max(most, x.Ceiling())
		}
	}
	return !p.isBD && order >= small && most <= least+bitsPerLine*order && p.isMostly(func(x ball.Ball) bool {
		r, known := x.Rat()
		if !known {
			return true
		}
		length := r.Num().BitLen() - int(r.Num().TrailingZeroBits())
		return shortest <= length && length <= longest
	})
}

// factors returns the BD of the matrix. It fails with errNotPositive if there is none.
func (p *problem) factors() Enclosure {
	if p.isBD {
		return p.enclose
	}
	var decomposed Enclosure
	eliminate := func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		if decomposed == nil && p.affordsAlgebra(f) {
			bd, err := p.exact.decompose()
			if err != nil {
				return nil, err
			}
			decomposed = bd.enclose
		}
		if decomposed != nil {
			return decomposed(f)
		}
		a, err := p.enclose(f)
		if err != nil {
			return nil, err
		}
		return decomposeSigned(p.ctx, f, a)
	}
	return func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		bd, err := eliminate(f)
		_, singular := errors.AsType[*neville.SingularError](err)
		if _, exchange := errors.AsType[*neville.ExchangeError](err); singular || exchange {
			return nil, errNotPositive
		}
		return bd, err
	}
}

// decomposeSigned returns the BD of a, but may stop with errNotPositive once a part of it fails checkSigns.
func decomposeSigned[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (array *exact.Matrix[T], err error) {
	for part := range margin.Widening(a) {
		bd, err := neville.Decompose(ctx, f, part)
		if err != nil {
			return nil, err
		}
		if array = bd.Matrix(); part != a && errors.Is(checkSigns(f, array), errNotPositive) {
			return nil, errNotPositive
		}
	}
	return array, nil
}

// hasNegativeMinor reports whether |A| certainly has a negative minor on two
// adjacent rows and columns. That spares most other matrices an elimination.
func (p *problem) hasNegativeMinor() bool {
	a, c := p.sample, exact.NewCalc[ball.Ball](ball.NewField(64, p.Limits))
	product := func(x, y ball.Ball) ball.Ball { return c.Mul(x, y).Abs() }
	for i := 1; i < a.Rows() && p.ctx.Err() == nil; i++ {
		for j := 1; j < a.Cols(); j++ {
			minor := c.Sub(product(a.At(i-1, j-1), a.At(i, j)), product(a.At(i-1, j), a.At(i, j-1)))
			if sign, _ := minor.Sign(); sign < 0 {
				return true
			}
		}
	}
	return false
}

// checkSigns requires a positive diagonal, and one sign among the multipliers
// that join lines k-1 and k. Then a similarity by a diagonal matrix of signs,
// which keeps the singular values too, gives the absolute value of the BD.
func checkSigns[T any](f exact.Field[T], bd *exact.Matrix[T]) (unknown error) {
	joins := make([]int, max(bd.Rows(), bd.Cols()))
	for i := range bd.Rows() {
		for j, entry := range bd.Row(i) {
			sign, err := f.Sign(entry)
			switch join := &joins[max(i, j)]; {
			case err != nil:
				unknown = err
			case i == j && sign <= 0, i != j && sign**join < 0:
				return errNotPositive
			case i != j && sign != 0:
				*join = sign
			}
		}
	}
	return unknown
}

func leastAccuracy(a *exact.Matrix[ball.Ball]) int {
	least := math.MaxInt
	for i := range a.Rows() {
		for _, entry := range a.Row(i) {
			least = min(least, entry.Accuracy())
		}
	}
	return least
}
