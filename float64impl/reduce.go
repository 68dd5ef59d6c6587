package float64impl

import (
	"context"

	"github.com/tnverify/tnverify/float64impl/internal/leading"
	"github.com/tnverify/tnverify/float64impl/internal/wavefront"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// These scalar reductions take entries of any sign, and are the reference that
// package wavefront must match bit for bit.

// tridiagonalize reduces a square grid with nonzero pivots to the BD of a similar
// tridiagonal matrix. Each step takes a factor from one end of the product to the other.
func (g grid) tridiagonalize(ctx context.Context) error {
	n, _ := g.dims()
	task := progress.Begin(ctx, "reducing the BD", n-2)
	defer task.End()
	for i := range n - 2 {
		task.Step()
		for _, side := range []grid{g, g.t()} {
			if err := ctx.Err(); err != nil {
				return err
			}
			for j := n - 1; j > i+1; j-- {
				x := side.at(j, i)
				if x.IsZero() {
					continue
				}
				side.set(j, i, term{})
				side.mulJFrom(i, j, x, leading.One)
			}
		}
	}
	return nil
}

// bidiagonalize reduces a grid with nonzero pivots, and no more columns than rows,
// to the BD of an upper bidiagonal matrix with the same singular values.
func (g grid) bidiagonalize(ctx context.Context) error {
	rows, cols := g.dims()
	task := progress.Begin(ctx, "reducing the BD", cols)
	defer task.End()
	for i := range cols {
		task.Step()
		if err := ctx.Err(); err != nil {
			return err
		}
		for j := rows - 1; j > i; j-- {
			g.rotateAway(j, i)
		}
		for j := cols - 1; j > i+1; j-- {
			g.t().rotateAway(j, i)
		}
	}
	return nil
}

// triangularize is the reference for [wavefront.Kernel.Triangularize].
func (b *BD) triangularize(ctx context.Context, report func(j int, c, s wide.Float)) (func(i, j int) wide.Float, error) {
	g := b.grid()
	for i := 0; i < min(g.dims()) && ctx.Err() == nil; i++ {
		for j := g.rows - 1; j > i; j-- {
			c, s := g.rotateAway(j, i)
			if s.Limit().IsNaN() {
				return nil, whyNaN(b)
			}
			if !s.IsZero() {
				report(j, c.Limit(), s.Limit())
			}
		}
	}
	return g.entries().At, ctx.Err()
}

// tall returns g or its transpose, whichever has no more columns than rows.
func (g grid) tall() grid {
	if rows, cols := g.dims(); rows < cols {
		return g.t()
	}
	return g
}

// bands returns the three middle diagonals of a tall grid.
func (g grid) bands() wavefront.Bands {
	_, n := g.dims()
	return wavefront.NewBands(n, func(i, j int) wide.Float { return g.at(i, j).Limit() })
}

// isTriangular reports whether L or U is the identity, for a square BD.
func (b *BD) isTriangular() bool {
	n, _ := b.Dims()
	lower, upper := false, false
	for i := 0; i < n && (!lower || !upper); i++ {
		for j := range i {
			lower, upper = lower || !b.entries.At(i, j).IsZero(), upper || !b.entries.At(j, i).IsZero()
		}
	}
	return !lower || !upper
}
