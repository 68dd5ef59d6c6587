package float64impl

import (
	"context"
	"errors"

	"github.com/tnverify/tnverify/float64impl/internal/leading"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// ErrNoBD means that the result of an operation is a matrix without a BD: a leading
// principal minor is zero, or its elimination needs an exchange.
var ErrNoBD = errors.New("the result has no BD")

// Canonical returns the BD that Neville elimination gives for the same matrix, in
// which only zeros follow a zero multiplier, down a column below the diagonal and
// along a row above it. A BD that is so already comes back unchanged.
//
// Every operation that returns a BD returns this form, needs nonzero pivots, and
// shares the following bound, with n the largest dimension involved. No step
// subtracts, so if the input is nonnegative ([BD.Guarantee]), zeros are exact and
// every other entry has a relative error of O(n³)·u, whatever the condition
// number. That is proved, and far from sharp: each operation gives the K, in units
// of u, that its measured errors stay below; here it is 2n. With negative entries
// there is no bound, and a division by zero gives [ErrBreakdown].
func (b *BD) Canonical(ctx context.Context) (*BD, error) {
	g, err := b.canonicalGrid(ctx)
	if err != nil {
		return nil, err
	}
	return g.result(ctx, b)
}

// canonicalGrid returns a working copy of b in canonical form.
func (b *BD) canonicalGrid(ctx context.Context) (grid, error) {
	if err := b.checkPivots(); err != nil {
		return grid{}, err
	}
	g := b.grid()
	return g, g.canonicalize(ctx)
}

// canonicalize makes the grid canonical. The factors of L_j that lie past a zero
// commute with the rest of L_j, so they can move on into L_{j+1}·L_{j+2}·….
func (g grid) canonicalize(ctx context.Context) error {
	task := progress.Begin(ctx, "ordering the factors", 2*min(g.dims()))
	defer task.End()
	for _, side := range []grid{g, g.t()} {
		rows, cols := side.dims()
		for j := min(rows, cols) - 1; j >= 0; j-- {
			task.Step()
			if err := ctx.Err(); err != nil {
				return err
			}
			i := j + 1
			for i < rows && !side.at(i, j).IsZero() {
				i++
			}
			for ; i < rows; i++ {
				x := side.at(i, j)
				side.set(i, j, term{})
				side.prependFrom(j+1, i, x)
			}
		}
	}
	return nil
}

// prepend replaces BD(A) by BD(E_i(x)·A), which adds x times row i-1 to row i, in
// O(cols) operations. L must be canonical, and stays so.
func (g grid) prepend(i int, x term) { g.prependFrom(0, i, x) }

// prependFrom is prepend for the product L_j·L_{j+1}·…, with j < i. It uses
// E_i(x)·E_{i+1}(a)·E_i(b) = E_{i+1}(a·b/s)·E_i(s)·E_{i+1}(a·x/s), where s = b + x.
// A factor that is left at the end meets zero rows of D.
func (g grid) prependFrom(j, i int, x term) {
	rows, cols := g.dims()
	for ; j < cols && !x.IsZero(); j++ {
		if i > j+1 && g.at(i-1, j).IsZero() {
			continue // L_j ends before row i-1, and commutes with E_i
		}
		b := g.at(i, j)
		sum := b.Add(x)
		g.set(i, j, sum)
		if i++; i == rows || g.at(i, j).IsZero() {
			return
		}
		ratio := g.at(i, j).Quo(sum)
		g.set(i, j, b.Mul(ratio))
		x = x.Mul(ratio)
	}
}

// result returns the canonical BD for a grid that was computed from the inputs.
func (g grid) result(ctx context.Context, inputs ...*BD) (*BD, error) {
	if err := g.canonicalize(ctx); err != nil {
		return nil, err
	}
	entries := g.entries()
	b := &BD{entries}
	if _, _, found := find(entries, wide.Float.IsNaN); found || b.checkPivots() != nil {
		return nil, whyNaN(inputs...)
	}
	return b, nil
}

// whyNaN returns the cause of a NaN that was computed from the inputs.
func whyNaN(inputs ...*BD) error {
	for _, b := range inputs {
		if b.Guarantee() != nil {
			return ErrBreakdown
		}
	}
	return ErrExponent
}

// window returns a copy of the rows×cols block whose first entry is (k, k). Where it
// overhangs g, it continues as the BD of an identity matrix.
func (g grid) window(k, rows, cols int) grid {
	return newGrid(rows, cols, func(i, j int) term {
		switch {
		case k+i < g.rows && k+j < g.cols:
			return g.at(k+i, k+j)
		case i == j:
			return leading.One
		}
		return term{}
	})
}
