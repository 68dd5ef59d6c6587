package modular

import (
	"context"
	"slices"

	"github.com/tnverify/tnverify/internal/modp"
	"github.com/tnverify/tnverify/internal/progress"
)

// factors is Gaussian elimination modulo a prime. Its pivots span the core: a submatrix that is
// nonsingular for certain, and largest and leftmost unless the prime divides a minor.
type factors struct {
	prime prime
	// rows lists all rows, those of the core first. cols lists the columns of the core.
	rows, cols []int
	// lu has the multipliers of the core below the diagonal, the inverses of its pivots on it,
	// and the rest of its upper triangle above.
	lu [][]uint64
	// Each row of lu is zero before its start, and ends with its last residue that is not.
	starts []int
	// det is the determinant of a square matrix.
	det uint64
}

// factor steps the task for each column. Its result is meaningless if ctx is done.
func factor(ctx context.Context, p prime, z Matrix, task *progress.Task) *factors {
	w, f := reduce(ctx, p, z), &factors{prime: p, rows: make([]int, z.Rows()), det: 1}
	for i := range f.rows {
		f.rows[i] = i
	}
	for col := 0; col < z.Cols() && ctx.Err() == nil; col++ {
		task.Step()
		k := len(f.cols)
		found := k + slices.IndexFunc(w[k:], func(row []uint64) bool { return row[col] != 0 })
		if found < k {
			f.det = 0
			continue
		}
		if found > k {
			w[k], w[found], f.rows[k], f.rows[found], f.det = w[found], w[k], f.rows[found], f.rows[k], p.Neg(f.det)
		}
		pivot := w[k]
		f.cols, f.det, pivot[col] = append(f.cols, col), p.Mul(f.det, pivot[col]), p.Inverse(pivot[col])
		pivot = trimmed(pivot)
		for _, row := range w[k+1:] {
			row[col] = p.Mul(row[col], pivot[col])
			p.SubMultiple(row[col+1:], row[col], pivot[col+1:])
		}
	}
	f.lu = w[:len(f.cols)]
	for i, row := range f.lu {
		for k, col := range f.cols {
			row[k] = row[col]
		}
		f.lu[i] = trimmed(row[:len(f.cols)])
		f.starts = append(f.starts, slices.IndexFunc(row, func(x uint64) bool { return x != 0 }))
	}
	return f
}

// trimmed drops the zeros at the end of a row with a pivot. As in a band, they need no work.
func trimmed(row []uint64) []uint64 {
	for row[len(row)-1] == 0 {
		row = row[:len(row)-1]
	}
	return row
}

// leading returns the factors of the first pivots alone.
func (f factors) leading(count int) *factors {
	f.cols, f.lu = f.cols[:count], f.lu[:count]
	return &f
}

// solve overwrites x with the inverse of the core times x.
func (f *factors) solve(x []uint64) {
	p := f.prime
	for k, row := range f.lu {
		_, sum := p.DivMod(modp.Dot(x[f.starts[k]:k], row[f.starts[k]:]))
		x[k] = p.Wrap(x[k] - sum)
	}
	for k, row := range slices.Backward(f.lu) {
		_, sum := p.DivMod(modp.Dot(x[k+1:min(len(x), len(row))], row[k+1:]))
		x[k] = p.Mul(p.Wrap(x[k]-sum), row[k])
	}
}
