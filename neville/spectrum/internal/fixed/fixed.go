// Package fixed holds a matrix of balls as integers, with one scale and one radius.
package fixed

import (
	"context"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/dense"
)

// Matrix has entries within Radius·2^Unit of Mid·2^Unit.
type Matrix struct {
	Mid    *dense.Matrix
	Radius *big.Int
	Unit   int
}

// New returns a with midpoints of at most that many bits.
func New(a *exact.Matrix[ball.Ball], bits int) Matrix {
	m := Matrix{Radius: new(big.Int), Unit: Ceiling(a) - bits}
	inUnits := func(x *big.Float) *big.Int {
		z, _ := x.SetMantExp(x, -m.Unit).Int(nil)
		return z
	}
	m.Mid = exact.Build(a.Rows(), a.Cols(), func(i, j int) *big.Int {
		if radius := inUnits(a.At(i, j).Radius()); radius.Cmp(m.Radius) > 0 {
			m.Radius = radius
		}
		return inUnits(a.At(i, j).Mid())
	})
	// Both conversions drop less than a unit.
	m.Radius.Add(m.Radius, big.NewInt(2))
	return m
}

// Ceiling returns an e such that every entry is below 2^e in absolute value.
func Ceiling(a *exact.Matrix[ball.Ball]) int {
	top := math.MinInt32 / 4
	for i := range a.Rows() {
		for _, entry := range a.Row(i) {
			top = max(top, entry.Ceiling())
		}
	}
	return top
}

// Point returns z·2^unit.
func Point(z *big.Int, unit int) ball.Ball {
	x := new(big.Float).SetInt(z)
	b, _ := ball.Between(x.SetMantExp(x, unit), x) // which takes any finite x
	return b
}

// Product encloses a·b to about that many bits of the product of their largest entries.
// An entry whose terms are all exactly zero is so too.
func Product(ctx context.Context, a, b *exact.Matrix[ball.Ball], bits int) (*exact.Matrix[ball.Ball], error) {
	x, y := New(a, bits), New(b, bits)
	mid, err := dense.Mul(ctx, x.Mid, y.Mid)
	if err != nil {
		return nil, err
	}
	// A term is off by at most |x|·ry + rx·|y|, and no number reaches 2^bits units.
	spread := new(big.Int).Add(x.Radius, y.Radius)
	radius := Point(spread.Mul(spread, big.NewInt(int64(a.Cols()))), bits+x.Unit+y.Unit)
	return exact.Build(a.Rows(), b.Cols(), func(i, j int) ball.Ball {
		for k, entry := range a.Row(i) {
			if !entry.IsZero() && !b.At(k, j).IsZero() {
				return Point(mid.At(i, j), x.Unit+y.Unit).Widened(radius)
			}
		}
		return ball.Ball{}
	}), nil
}
