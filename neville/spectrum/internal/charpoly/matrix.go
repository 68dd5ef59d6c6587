package charpoly

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/internal/upoly"
)

// berkowitz returns det(xI - a) in n⁴/4 products, and never divides or asks
// whether a number is zero. Bordering M by a column s, a row r and a corner d
// multiplies its polynomial by x - d - Σ r·Mᵏ·s/xᵏ⁺¹.
func berkowitz[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], limits exact.Limits) ([]T, error) {
	n := a.Rows()
	if err := admit(n, limits); err != nil {
		return nil, err
	}
	task := progress.Begin(ctx, "expanding the characteristic polynomial", n)
	defer task.End()
	c := exact.NewCalc(f)
	dot := func(row, vector []T) T {
		sum := f.Zero()
		for i := 0; i < len(vector) && ctx.Err() == nil; i++ {
			sum = c.Add(sum, c.Mul(row[i], vector[i]))
		}
		return sum
	}
	p, columns, polys := []T{f.One()}, a.Transpose(), upoly.Over(c, c.Err)
	for m := range n {
		next := polys.AddTerm(polys.AddTerm(nil, f.One(), 1, p), c.Neg(a.At(m, m)), 0, p)
		power := columns.Row(m)[:m]
		for k := range m {
			next = polys.AddTerm(next, c.Neg(dot(a.Row(m), power)), 0, p[k+1:])
			previous := power
			power = make([]T, m)
			for i := range power {
				power[i] = dot(a.Row(i), previous)
			}
		}
		if err := cmp.Or(c.Err(), ctx.Err()); err != nil {
			return nil, err
		}
		p = next
		task.Step()
	}
	return p, nil
}

// admit refuses an order at which berkowitz takes too many steps.
func admit(order int, limits exact.Limits) error {
	if math.Pow(float64(order), 4)/4 <= float64(limits.Steps) {
		return nil
	}
	return &exact.LimitError{Limit: exact.LimitSteps, Max: limits.Steps,
		What: fmt.Sprintf("the characteristic polynomial of an irrational or symbolic matrix of order %d", order)}
}

// Enclosed returns enclosures of the coefficients of det(xI - a).
func Enclosed(ctx context.Context, f *ball.Field, a *exact.Matrix[ball.Ball], limits exact.Limits) ([]ball.Ball, error) {
	// Below this order it costs little more to keep the zeros that division would blur.
	const small = 12
	if a.Rows() < small {
		return berkowitz(ctx, f, a, limits)
	}
	h := a.Clone()
	task := progress.Begin(ctx, "reducing to Hessenberg form", h.Rows())
	defer task.End()
	for k := 0; k+2 < h.Rows(); k++ {
		task.Step()
		cleared, err := clearColumn(ctx, f, h, k)
		if err != nil {
			return nil, err
		}
		if !cleared {
			// The pivot may be a true zero. Berkowitz loses far more bits, so it waits for them.
			const bitsPerLine = 32
			if n := a.Rows(); int(f.Precision()) < bitsPerLine*n || admit(n, limits) != nil {
				return nil, fmt.Errorf("a pivot of the Hessenberg form: %w", exact.ErrPrecision)
			}
			return berkowitz(ctx, f, a, limits)
		}
	}
	return ofHessenberg(ctx, f, h)
}

// Hessenberg returns H above T, where a·T = T·H, and H is zero below a subdiagonal that
// is certainly nonzero. It returns nil if it finds no such H at this precision.
func Hessenberg(ctx context.Context, f *ball.Field, a *exact.Matrix[ball.Ball]) (*exact.Matrix[ball.Ball], error) {
	n, identity := a.Rows(), exact.Identity[ball.Ball](f, a.Rows())
	h := exact.Build(2*n, n, func(i, j int) ball.Ball { return []*exact.Matrix[ball.Ball]{a, identity}[i/n].At(i%n, j) })
	task := progress.Begin(ctx, "reducing to Hessenberg form", n)
	defer task.End()
	for k := range n - 1 {
		task.Step()
		if cleared, err := clearColumn(ctx, f, h, k); err != nil || !cleared || h.At(k+1, k).IsZero() {
			return nil, err
		}
	}
	return h, nil
}

// clearColumn zeroes column k of h below the subdiagonal by a similarity, unless it
// finds no pivot that is certainly nonzero. Further rows take only the column operations.
func clearColumn(ctx context.Context, f *ball.Field, h *exact.Matrix[ball.Ball], k int) (bool, error) {
	n, next, pivot := h.Cols(), k+1, k+1
	for i := next; i < n; i++ {
		if h.At(i, k).Ceiling() > h.At(pivot, k).Ceiling() {
			pivot = i
		}
	}
	if sign, _ := h.At(pivot, k).Sign(); sign == 0 {
		return h.At(pivot, k).IsZero(), nil
	}
	top := slices.Clone(h.Row(pivot))
	copy(h.Row(pivot), h.Row(next))
	copy(h.Row(next), top)
	for i := range h.Rows() {
		row := h.Row(i)
		row[pivot], row[next] = row[next], row[pivot]
	}
	multipliers, failures := make([]ball.Ball, n), make([]error, h.Rows())
	eachRow := func(from, to int, work func(c *exact.Calc[ball.Ball], i int, row []ball.Ball)) error {
		err := parallel.For(ctx, to-from, func(i int) {
			c := exact.NewCalc[ball.Ball](f)
			work(c, from+i, h.Row(from+i))
			failures[i] = c.Err()
		})
		return cmp.Or(err, cmp.Or(failures...))
	}
	if err := eachRow(next+1, n, func(c *exact.Calc[ball.Ball], i int, row []ball.Ball) {
		multipliers[i], row[k] = c.Quo(row[k], h.At(next, k)), ball.Ball{}
		for j := next; j < n; j++ {
			row[j] = c.Sub(row[j], c.Mul(multipliers[i], h.At(next, j)))
		}
	}); err != nil {
		return false, err
	}
	return true, eachRow(0, h.Rows(), func(c *exact.Calc[ball.Ball], _ int, row []ball.Ball) {
		for j := next + 1; j < n; j++ {
			row[next] = c.Add(row[next], c.Mul(multipliers[j], row[j]))
		}
	})
}

// ofHessenberg expands each leading minor of xI - h along its last column.
func ofHessenberg(ctx context.Context, f *ball.Field, h *exact.Matrix[ball.Ball]) ([]ball.Ball, error) {
	c := exact.NewCalc[ball.Ball](f)
	minors, polys := [][]ball.Ball{{f.One()}}, upoly.Over(c, c.Err)
	for m := range h.Rows() {
		next, chain := polys.AddTerm(nil, f.One(), 1, minors[m]), c.Int(-1)
		for i := m; i >= 0 && ctx.Err() == nil; i-- {
			next = polys.AddTerm(next, c.Mul(chain, h.At(i, m)), 0, minors[i])
			if i > 0 {
				chain = c.Mul(chain, h.At(i, i-1))
			}
		}
		minors = append(minors, next)
	}
	return minors[h.Rows()], cmp.Or(c.Err(), ctx.Err())
}
