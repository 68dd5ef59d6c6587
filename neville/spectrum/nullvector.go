package spectrum

// The eigenvector of a simple eigenvalue λ, in balls.
//
// Any n - 1 independent rows of A - λ determine it, and λ's enclosure carries through
// their solution, so nothing needs a residual or a gap. Elimination does that in O(n³)
// for each λ, and keeps the zeros that a block triangular pattern forces. A Hessenberg
// form, found once, makes it O(n²): its last n - 1 rows are triangular (Hyman).

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// nullVectors takes the Hessenberg form of a, or nil.
func (s *vectorFinder) nullVectors(f *ball.Field, a, hessenberg *exact.Matrix[ball.Ball], values []Complex) ([][]Complex, error) {
	task := progress.Begin(s.ctx, "solving for the vectors", len(values))
	defer task.End()
	vectors, failures := make([][]Complex, len(values)), make([]error, len(values))
	var failed atomic.Bool
	err := parallel.For(s.ctx, len(values), func(step int) {
		// The smallest values come last, and are the likeliest to fail.
		c, k := newPlane(f), len(values)-1-step
		switch {
		case failed.Load():
			return
		case hessenberg != nil:
			vectors[k] = byHyman(c, hessenberg, values[k])
		default:
			vectors[k], failures[k] = byElimination(s.ctx, c, a, values[k])
		}
		if failures[k] = cmp.Or(failures[k], c.Err()); failures[k] == nil && s.isVague(vectors[k]) {
			failures[k] = errWide
		}
		failed.CompareAndSwap(false, failures[k] != nil)
		task.Step()
	})
	return vectors, cmp.Or(err, cmp.Or(failures...))
}

// byHyman takes the result of charpoly.Hessenberg.
func byHyman(c plane, h *exact.Matrix[ball.Ball], value Complex) []Complex {
	n := h.Cols()
	x, v := make([]Complex, n), make([]Complex, n)
	x[n-1].Re = c.Int(1)
	for i := n - 1; i > 0; i-- {
		x[i-1] = c.quo(c.addProduct(c.dot(h.Row(i)[i:], x[i:]).neg(), value, x[i]), Complex{Re: h.At(i, i-1)})
	}
	for i := range v {
		v[i] = c.dot(h.Row(n+i), x)
	}
	return v
}

func byElimination(ctx context.Context, c plane, a *exact.Matrix[ball.Ball], value Complex) ([]Complex, error) {
	n := a.Rows()
	w := exact.Build(n, n, func(i, j int) Complex { return Complex{Re: a.At(i, j)} })
	rows, cols := make([]int, n), make([]int, n)
	for k := range n {
		rows[k], cols[k] = k, k
		w.Set(k, k, Complex{c.Sub(a.At(k, k), value.Re), value.Im.Neg()})
	}
	for k := range n - 1 {
		if !choosePivot(w, rows[k:], cols[k:]) || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), c.Err(), error(errWide))
		}
		pivotRow := w.Row(rows[k])
		for _, i := range rows[k+1:] {
			multiple := c.quo(w.At(i, cols[k]), pivotRow[cols[k]]).neg()
			for p := k + 1; p < n && !multiple.isZero(); p++ {
				w.Set(i, cols[p], c.addProduct(w.At(i, cols[p]), multiple, pivotRow[cols[p]]))
			}
		}
	}
	v := make([]Complex, n)
	v[cols[n-1]].Re = c.Int(1)
	for k, i := range slices.Backward(rows[:n-1]) {
		var sum Complex
		for _, j := range cols[k+1:] {
			sum = c.addProduct(sum, w.At(i, j), v[j])
		}
		v[cols[k]] = c.quo(sum.neg(), w.At(i, cols[k]))
	}
	return v, nil
}

// choosePivot brings the largest entry that is certainly nonzero to the front of the
// lists. It leaves the diagonal only if it must.
func choosePivot(w *exact.Matrix[Complex], rows, cols []int) bool {
	row, col, largest := -1, -1, 0
	try := func(p, q int) {
		z := w.At(rows[p], cols[q])
		if size := max(z.Re.Ceiling(), z.Im.Ceiling()); (row < 0 || size > largest) && !z.mayBeZero() {
			row, col, largest = p, q, size
		}
	}
	for p := range rows {
		try(p, p)
	}
	for p := 0; p < len(rows) && row < 0; p++ {
		for q := range cols {
			try(p, q)
		}
	}
	if row >= 0 {
		rows[0], rows[row], cols[0], cols[col] = rows[row], rows[0], cols[col], cols[0]
	}
	return row >= 0
}
