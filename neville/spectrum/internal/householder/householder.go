// Package householder encloses the singular values of any real matrix.
//
// It works in fixed point. The reflection I - 2vvᵀ/vᵀv is exactly orthogonal for
// any integer vector v, so only the roundings in applying it change the singular
// values, and by Weyl's inequality by no more than their norm. The error is
// absolute: the precision must grow with the condition number, but clusters and
// repeated values cost nothing.
package householder

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/neville/spectrum/internal/positive"
)

// parallelWork is the number of entries from which a second goroutine pays.
const parallelWork = 1000

// SingularValues encloses the singular values, largest first, to about f's
// precision relative to the largest, and to no more than about so many bits of
// their own. Those that rows or columns of zeros account for are exactly zero.
func SingularValues(ctx context.Context, f *ball.Field, a *exact.Matrix[ball.Ball], bits int) ([]ball.Ball, error) {
	values := make([]ball.Ball, min(a.Rows(), a.Cols()))
	if a = a.Submatrix(nonzeroRows(a), nonzeroRows(a.Transpose())); a.Rows() == 0 {
		return values, nil
	}
	if a.Rows() < a.Cols() {
		a = a.Transpose()
	}
	m := newFixed(a, int(f.Precision()))
	for k := range m.cols {
		if err := m.reflect(ctx, m.cols[k:], k); err != nil {
			return nil, err
		}
		if err := m.reflect(ctx, m.rows[k:], k+1); err != nil {
			return nil, err
		}
	}
	bd, err := m.bidiagonal(f)
	if err != nil {
		return nil, err
	}
	nonzero, err := positive.Values(ctx, bd, true, bits)
	for k, value := range nonzero {
		values[k] = value.Widened(m.ball(&m.slack))
	}
	return values, err
}

// SymmetricEigenvalues encloses the eigenvalues of a symmetric matrix, largest
// first. Adding c ≥ ‖A‖ to each makes it a singular value of A + cI.
func SymmetricEigenvalues(ctx context.Context, f *ball.Field, a *exact.Matrix[ball.Ball]) ([]ball.Ball, error) {
	c := exact.NewCalc[ball.Ball](f)
	shift, shifted := point(big.NewFloat(float64(a.Rows())), ceiling(a)), a.Clone()
	for k := range a.Rows() {
		shifted.Set(k, k, c.Add(a.At(k, k), shift))
	}
	if c.Err() != nil {
		return nil, c.Err()
	}
	values, err := SingularValues(ctx, f, shifted, int(f.Precision()))
	if err != nil {
		return nil, err
	}
	for k, value := range values {
		values[k] = c.Sub(value, shift)
	}
	return values, c.Err()
}

func nonzeroRows(a *exact.Matrix[ball.Ball]) (rows []int) {
	for i := range a.Rows() {
		if slices.ContainsFunc(a.Row(i), func(b ball.Ball) bool { return !b.IsZero() }) {
			rows = append(rows, i)
		}
	}
	return rows
}

// ceiling returns an e such that every entry is below 2^e in absolute value.
func ceiling(a *exact.Matrix[ball.Ball]) int {
	top := math.MinInt32 / 4
	for i := range a.Rows() {
		for _, entry := range a.Row(i) {
			top = max(top, entry.Ceiling())
		}
	}
	return top
}

// point returns x·2^exp, and overwrites x.
func point(x *big.Float, exp int) ball.Ball {
	b, _ := ball.Between(x.SetMantExp(x, exp), x) // which takes any finite x
	return b
}

// fixed is a tall matrix of integers times 2^unit, whose singular values are within
// slack·2^unit of the true ones.
type fixed struct {
	rows, cols [][]*big.Int // two views of the same entries
	unit       int
	slack      big.Int
}

func newFixed(a *exact.Matrix[ball.Ball], bits int) *fixed {
	m := &fixed{rows: make([][]*big.Int, a.Rows()), cols: make([][]*big.Int, a.Cols()), unit: ceiling(a) - bits}
	inUnits := func(x *big.Float) *big.Int {
		z, _ := x.SetMantExp(x, -m.unit).Int(nil)
		return z
	}
	for i := range m.rows {
		for j, entry := range a.Row(i) {
			z := inUnits(entry.Mid())
			m.rows[i], m.cols[j] = append(m.rows[i], z), append(m.cols[j], z)
			if radius := inUnits(entry.Radius()); radius.Cmp(&m.slack) > 0 {
				m.slack.Set(radius)
			}
		}
	}
	// Both conversions drop less than a unit. A norm is at most the larger
	// dimension times the largest entry.
	m.slack.Mul(m.slack.Add(&m.slack, big.NewInt(2)), big.NewInt(int64(a.Rows())))
	return m
}

func (m *fixed) ball(z *big.Int) ball.Ball { return point(new(big.Float).SetInt(z), m.unit) }

// reflect applies to all the lines the reflection that clears the first of them
// after the position from.
func (m *fixed) reflect(ctx context.Context, lines [][]*big.Int, from int) error {
	x := lines[0][from:]
	if len(x) < 2 || !slices.ContainsFunc(x[1:], func(z *big.Int) bool { return z.Sign() != 0 }) {
		return nil
	}
	v := make([]*big.Int, len(x))
	for i := range x {
		v[i] = new(big.Int).Set(x[i])
	}
	norm := new(big.Int).Sqrt(dot(x, x))
	if x[0].Sign() < 0 {
		norm.Neg(norm)
	}
	// No entry of v reaches 2^shift.
	shift, square := uint(v[0].Add(v[0], norm).BitLen()), dot(v, v)
	apply := func(k int) {
		y := lines[k][from:]
		factor := dot(v, y)
		factor.Quo(factor.Lsh(factor, shift+1), square)
		var term big.Int
		for i := range y {
			y[i].Sub(y[i], term.Rsh(term.Mul(factor, v[i]), shift))
		}
	}
	if len(lines)*len(x) < parallelWork {
		for k := range lines {
			apply(k)
		}
	} else if err := parallel.For(ctx, len(lines), apply); err != nil {
		return err
	}
	// The quotient and the shift each cost an entry less than a unit.
	m.slack.Add(&m.slack, big.NewInt(int64(2*len(m.rows))))
	for _, rest := range x[1:] {
		m.slack.Add(&m.slack, rest.Abs(rest))
		rest.SetInt64(0)
	}
	return ctx.Err()
}

func dot(x, y []*big.Int) *big.Int {
	var sum, term big.Int
	for i := range x {
		sum.Add(&sum, term.Mul(x[i], y[i]))
	}
	return &sum
}

// bidiagonal returns the BD of what the reflections left, without its signs, which
// do not affect singular values. It raises a zero on the diagonal to one unit. It
// drops entries beside it that are mere noise, which would make repeated values a
// slow cluster.
func (m *fixed) bidiagonal(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
	c, n := exact.NewCalc[ball.Ball](f), len(m.cols)
	bd := exact.Build(n, n, func(int, int) ball.Ball { return ball.Ball{} })
	for k, row := range m.rows[:n] {
		if row[k].Sign() == 0 {
			row[k].SetInt64(1)
		}
		bd.Set(k, k, m.ball(row[k]))
		if k+1 < n && row[k+1].CmpAbs(&m.slack) > 0 {
			bd.Set(k, k+1, c.Quo(m.ball(row[k+1]), bd.At(k, k)))
		}
	}
	m.slack.Add(m.slack.Lsh(&m.slack, 1), big.NewInt(1))
	return bd, c.Err()
}
