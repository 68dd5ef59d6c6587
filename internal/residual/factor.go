package residual

import (
	"context"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville"
)

// factors is an approximate P·S = L·U, by elimination with partial pivoting. It halves its
// work again and again, so that nearly all of it is in matrix products.
type factors struct {
	ctx   context.Context
	task  *progress.Task
	point uint
	// both has L below the diagonal, where it has ones, and U. Its row i belongs to row order[i] of S.
	both  *dense.Matrix
	order []int
	sign  int64
}

// span is the indices from one up to another.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

func (s span) halves() (span, span) {
	middle := (s.from + s.to) / 2
	return span{s.from, middle}, span{middle, s.to}
}

func part(m *dense.Matrix, rows, cols span) *dense.Matrix {
	return exact.Build(rows.len(), cols.len(), func(i, j int) *big.Int { return m.At(rows.from+i, cols.from+j) })
}

func factor(ctx context.Context, a *dense.Matrix, point int) (*factors, error) {
	n := a.Rows()
	f := &factors{ctx, progress.Begin(ctx, "eliminating", n), uint(point), a.Clone(), make([]int, n), 1}
	defer f.task.End()
	for i := range n {
		f.order[i] = i
	}
	return f, f.eliminate(span{0, n})
}

// eliminate factors some columns, from which those before them have been eliminated.
func (f *factors) eliminate(cols span) error {
	if cols.len() == 1 {
		return f.pivot(cols.from)
	}
	left, right := cols.halves()
	err := f.eliminate(left)
	if err == nil {
		err = f.forward(f.both, left, right)
	}
	if err == nil {
		err = f.subtract(f.both, span{left.to, f.both.Rows()}, left, right)
	}
	if err != nil {
		return err
	}
	return f.eliminate(right)
}

func (f *factors) pivot(k int) error {
	// A pivot of fewer bits is mostly rounding, and no proof can come of it.
	const leastBits = 24
	best := k
	for i := k + 1; i < f.both.Rows(); i++ {
		if f.both.At(i, k).CmpAbs(f.both.At(best, k)) > 0 {
			best = i
		}
	}
	if f.both.At(best, k).BitLen() < leastBits {
		return &neville.PivotError{Row: k, Col: k, Err: exact.ErrPrecision}
	}
	if best != k {
		f.order[k], f.order[best], f.sign = f.order[best], f.order[k], -f.sign
		for j, x := range f.both.Row(best) {
			f.both.Row(k)[j], f.both.Row(best)[j] = x, f.both.At(k, j)
		}
	}
	divide := f.divisionBy(f.both.At(k, k), int(f.point))
	for i := k + 1; i < f.both.Rows(); i++ {
		f.both.Set(i, k, divide(f.both.At(i, k)))
	}
	f.task.Step()
	return nil
}

// divisionBy multiplies by a reciprocal, which is long enough for quotients of that many bits.
func (f *factors) divisionBy(divisor *big.Int, size int) func(*big.Int) *big.Int {
	extra := uint(max(size+divisor.BitLen()-int(f.point), 0) + 2)
	reciprocal := new(big.Int).Lsh(big.NewInt(1), f.point+extra)
	reciprocal.Quo(reciprocal, divisor)
	return func(x *big.Int) *big.Int {
		z := new(big.Int).Mul(x, reciprocal)
		return z.Rsh(z, extra)
	}
}

// subtract takes both[rows, terms]·x[terms, cols] from x[rows, cols].
func (f *factors) subtract(x *dense.Matrix, rows, terms, cols span) error {
	product, err := dense.Mul(f.ctx, part(f.both, rows, terms), part(x, terms, cols))
	for i := 0; i < rows.len() && err == nil; i++ {
		row := x.Row(rows.from + i)[cols.from:]
		for j, z := range product.Row(i) {
			row[j] = z.Sub(row[j], z.Rsh(z, f.point))
		}
	}
	return err
}

// forward divides x[rows, cols] by L[rows, rows].
func (f *factors) forward(x *dense.Matrix, rows, cols span) error {
	if rows.len() == 1 {
		return nil
	}
	top, bottom := rows.halves()
	err := f.forward(x, top, cols)
	if err == nil {
		err = f.subtract(x, bottom, top, cols)
	}
	if err != nil {
		return err
	}
	return f.forward(x, bottom, cols)
}

// backward divides some rows of x by U[rows, rows].
func (f *factors) backward(x *dense.Matrix, rows span) error {
	all := span{0, x.Cols()}
	if k := rows.from; rows.len() == 1 {
		pivot := f.both.At(k, k)
		divide := f.divisionBy(pivot, dense.BitLen(part(x, rows, all))+int(f.point)-pivot.BitLen())
		for j, entry := range x.Row(k) {
			x.Set(k, j, divide(entry))
		}
		f.task.Step()
		return nil
	}
	top, bottom := rows.halves()
	err := f.backward(x, bottom)
	if err == nil {
		err = f.subtract(x, top, bottom, all)
	}
	if err != nil {
		return err
	}
	return f.backward(x, top)
}

// solve approximates S⁻¹·b.
func (f *factors) solve(b *dense.Matrix) (*dense.Matrix, error) {
	f.task = progress.Begin(f.ctx, "substituting", b.Rows())
	defer f.task.End()
	x, all := f.permuted(b), span{0, b.Rows()}
	if err := f.forward(x, all, span{0, b.Cols()}); err != nil {
		return nil, err
	}
	return x, f.backward(x, all)
}

// permuted returns P·b.
func (f *factors) permuted(b *dense.Matrix) *dense.Matrix {
	return exact.Build(b.Rows(), b.Cols(), func(i, j int) *big.Int { return b.At(f.order[i], j) })
}

func (f *factors) triangles() (lower, upper *dense.Matrix) {
	lower, upper = f.both.Clone(), f.both.Clone()
	zero, one := new(big.Int), new(big.Int).Lsh(big.NewInt(1), f.point)
	for i := range lower.Rows() {
		for j := range i {
			lower.Set(j, i, zero)
			upper.Set(i, j, zero)
		}
		lower.Set(i, i, one)
	}
	return lower, upper
}
