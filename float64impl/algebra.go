package float64impl

import (
	"context"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/float64impl/internal/leading"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// Transpose returns the BD of Aᵀ. It is exact for a canonical BD; see [BD.Canonical].
func (b *BD) Transpose(ctx context.Context) (*BD, error) {
	g, err := b.canonicalGrid(ctx)
	if err != nil {
		return nil, err
	}
	return g.t().result(ctx, b)
}

// Scale returns the BD of diag(left)·A·diag(right), in O(mn) operations. A nil
// slice stands for the identity, and no factor may be zero.
//
// For a canonical BD of any signs ([BD.Canonical]), each entry is rounded at most
// twice, so K = 2 is proved.
func (b *BD) Scale(ctx context.Context, left, right []float64) (*BD, error) {
	g, err := b.canonicalGrid(ctx)
	if err != nil {
		return nil, err
	}
	if err := g.scaleRowsBy("left", left); err != nil {
		return nil, err
	}
	if err := g.t().scaleRowsBy("right", right); err != nil {
		return nil, err
	}
	return g.result(ctx, b)
}

// scaleRowsBy is scaleRows for a caller's factors.
func (g grid) scaleRowsBy(side string, values []float64) error {
	if values == nil {
		return nil
	}
	factors := wide.Slice(values)
	if rows, _ := g.dims(); len(factors) != rows {
		return fmt.Errorf("%w: the %s scaling has %d factors, and needs %d", ErrShape, side, len(factors), rows)
	}
	if i := slices.IndexFunc(factors, wide.Float.IsNaN); i >= 0 {
		return fmt.Errorf("factor %d of the %s scaling: %w", i+1, side, ErrNotFinite)
	}
	if i := slices.IndexFunc(factors, wide.Float.IsZero); i >= 0 {
		return fmt.Errorf("%w: factor %d of the %s scaling is zero", ErrDomain, i+1, side)
	}
	terms := make([]term, len(factors))
	for i, factor := range factors {
		terms[i] = leading.Of(factor)
	}
	g.scaleRows(terms)
	return nil
}

// scaleRows multiplies the first rows of A by nonzero factors, and the rest by 1.
func (g grid) scaleRows(factors []term) {
	rows, cols := g.dims()
	previous := leading.One
	for i := range rows {
		factor := leading.One
		if i < len(factors) {
			factor = factors[i]
		}
		ratio := factor.Quo(previous)
		for j := range min(i, cols) {
			g.scale(i, j, ratio)
		}
		if i < cols {
			g.scale(i, i, factor)
		}
		previous = factor
	}
}

// AddToNext returns the BD of A after x times row i-1 is added to row i. For
// columns, use [BD.Transpose]. With x ≥ 0 the bound of [BD.Canonical] holds, and the
// measured K is 2n.
func (b *BD) AddToNext(ctx context.Context, i int, x float64) (*BD, error) {
	return b.addRow(ctx, i, x, grid.prepend)
}

// AddToPrevious is [BD.AddToNext] for adding x times row i to row i-1. Its
// measured K is 4n.
func (b *BD) AddToPrevious(ctx context.Context, i int, x float64) (*BD, error) {
	return b.addRow(ctx, i, x, grid.prependUpper)
}

func (b *BD) addRow(ctx context.Context, i int, x float64, add func(grid, int, term)) (*BD, error) {
	g, err := b.canonicalGrid(ctx)
	if err != nil {
		return nil, err
	}
	if rows, _ := b.Dims(); i < 1 || i >= rows {
		return nil, fmt.Errorf("%w: rows %d and %d are not both among the BD's %d", ErrShape, i, i+1, rows)
	}
	multiple := wide.NewMatrix(1, 1)
	if multiple.Set(0, 0, wide.Of(x)); multiple.At(0, 0).IsNaN() {
		return nil, fmt.Errorf("the multiple is %v: %w", x, ErrNotFinite)
	}
	add(g, i, leading.Of(multiple.At(0, 0)))
	return g.result(ctx, b, &BD{multiple})
}

// prependUpper replaces BD(A) by BD(E_i(x)ᵀ·A), which adds x times row i to row i-1.
func (g grid) prependUpper(i int, x term) { g.t().mulJ(i, x, leading.One) }

// Mul returns the BD of the product A·B, where other is the BD of B, in O(n³)
// operations. The bound is that of [BD.Canonical], and the measured K is 4n.
//
// If A has fewer columns than rows, and B fewer rows than columns, the product
// lacks full rank, which is [ErrNoBD].
func (b *BD) Mul(ctx context.Context, other *BD) (*BD, error) {
	if err := b.checkPivots(); err != nil {
		return nil, fmt.Errorf("left factor: %w", err)
	}
	g, err := other.canonicalGrid(ctx)
	if err != nil {
		return nil, fmt.Errorf("right factor: %w", err)
	}
	rows, inner := b.Dims()
	if otherRows, cols := other.Dims(); inner == otherRows && inner < min(rows, cols) {
		return nil, fmt.Errorf("%w: the product is %d×%d, and its rank is only %d", ErrNoBD, rows, cols, inner)
	}
	if g, err = b.grid().mul(ctx, g); err != nil {
		return nil, err
	}
	return g.result(ctx, b, other)
}

// mul returns the BD of the product with a canonical right factor, which it overwrites.
// The inner dimension must not be the least.
func (g grid) mul(ctx context.Context, right grid) (grid, error) {
	if g.cols != right.rows {
		return grid{}, fmt.Errorf("%w: cannot multiply %d×%d by %d×%d", ErrShape, g.rows, g.cols, right.rows, right.cols)
	}
	if err := g.t().eachFactor(ctx, leftToRight, right.prependUpper); err != nil {
		return grid{}, err
	}
	right.scaleRows(g.pivots())
	product := right.window(0, g.rows, right.cols)
	if err := product.canonicalize(ctx); err != nil {
		return grid{}, err
	}
	return product, g.eachFactor(ctx, rightToLeft, product.prepend)
}

// JInverse returns the BD of J·A⁻¹·J, where J = diag(1, -1, 1, …), in O(n³)
// operations. For a totally nonnegative A that matrix is |A⁻¹|, and is totally
// nonnegative too. The bound is that of [BD.Canonical], and the measured K is 4n.
func (b *BD) JInverse(ctx context.Context) (*BD, error) {
	n, err := b.invertibleOrder()
	if err != nil {
		return nil, err
	}
	// J·E_i(x)⁻¹·J = E_i(x), so the result has A's factors in the opposite order.
	a, g := b.grid(), identity(n)
	if err := a.eachFactor(ctx, leftToRight, g.prepend); err != nil {
		return nil, err
	}
	inverses := a.pivots()
	for k, pivot := range inverses {
		inverses[k] = leading.One.Quo(pivot)
	}
	g.scaleRows(inverses)
	if err := a.t().eachFactor(ctx, rightToLeft, g.prependUpper); err != nil {
		return nil, err
	}
	return g.result(ctx, b)
}

// Converse returns the BD of A with its rows and its columns in reverse order, in
// O(max(m, n)³) operations. The bound is that of [BD.Canonical], and the measured K
// is 4n. With zero multipliers, the converse of a rectangular matrix can be [ErrNoBD].
func (b *BD) Converse(ctx context.Context) (*BD, error) {
	if err := b.checkPivots(); err != nil {
		return nil, err
	}
	// Reversal turns E_i(x) into E_{n-i}(x)ᵀ. A rectangular matrix is the leading block
	// of a square one, whose converse has the result as its trailing block.
	rows, cols := b.Dims()
	n := max(rows, cols)
	a, g := b.grid().window(0, n, n), identity(n)
	if err := a.t().eachFactor(ctx, leftToRight, func(i int, x term) { g.prepend(n-i, x) }); err != nil {
		return nil, err
	}
	pivots := a.pivots()
	slices.Reverse(pivots)
	g.scaleRows(pivots)
	if err := a.eachFactor(ctx, rightToLeft, func(i int, x term) { g.prependUpper(n-i, x) }); err != nil {
		return nil, err
	}
	square, err := g.result(ctx, b)
	if err != nil || rows == cols {
		return square, err
	}
	return square.Submatrix(ctx, indexRange(n-rows, n), indexRange(n-cols, n))
}

// Schur returns the BD of the Schur complement of the leading k×k block of A, which
// is what k steps of Gaussian elimination leave, for 0 ≤ k < min(m, n). It takes
// O(kmn) operations. The bound is that of [BD.Canonical], and the measured K is 2n.
func (b *BD) Schur(ctx context.Context, k int) (*BD, error) {
	if err := b.checkPivots(); err != nil {
		return nil, err
	}
	rows, cols := b.Dims()
	if k < 0 || k >= min(rows, cols) {
		return nil, fmt.Errorf("%w: the block has order %d, and a %d×%d BD allows 0 to %d", ErrShape, k, rows, cols, min(rows, cols)-1)
	}
	// The complement is the product of the trailing blocks of L, D and U, to which
	// E_1, …, E_k and their transposes add nothing.
	g := b.grid()
	for i := range k + 1 {
		for j := range i {
			g.set(i, j, term{})
			g.set(j, i, term{})
		}
	}
	if err := g.canonicalize(ctx); err != nil {
		return nil, err
	}
	return g.window(k, rows-k, cols-k).result(ctx, b)
}

// Tridiagonal returns the BD of a tridiagonal matrix that is similar to A, in O(n³)
// operations. It is the first half of [BD.Eigenvalues], and its eigenvalues have
// the same accuracy.
func (b *BD) Tridiagonal(ctx context.Context) (*BD, error) {
	if _, err := b.invertibleOrder(); err != nil {
		return nil, err
	}
	t, err := b.reduce(ctx, kernel.Tridiagonalize, func(g grid) error { return g.tridiagonalize(ctx) })
	if err != nil {
		return nil, err
	}
	return b.fromBands(ctx, t)
}

type direction bool

const (
	leftToRight direction = false
	rightToLeft direction = true
)

// eachFactor visits the factors E_i(x) of L with x ≠ 0. Those of U are the
// transposes of g.t()'s, in the opposite direction.
func (g grid) eachFactor(ctx context.Context, d direction, visit func(i int, x term)) error {
	rows, cols := g.dims()
	n := min(rows, cols)
	task := progress.Begin(ctx, "applying factors", n)
	defer task.End()
	for column := range n {
		task.Step()
		if err := ctx.Err(); err != nil {
			return err
		}
		j := column
		if d == rightToLeft {
			j = n - 1 - column
		}
		for step := range rows - 1 - j {
			i := rows - 1 - step
			if d == rightToLeft {
				i = j + 1 + step
			}
			if x := g.at(i, j); !x.IsZero() {
				visit(i, x)
			}
		}
	}
	return nil
}

func (g grid) pivots() []term {
	pivots := make([]term, min(g.dims()))
	for k := range pivots {
		pivots[k] = g.at(k, k)
	}
	return pivots
}

func identity(n int) grid { return grid{}.window(0, n, n) }

// indexRange returns from, …, to-1.
func indexRange(from, to int) []int {
	indices := make([]int, to-from)
	for k := range indices {
		indices[k] = from + k
	}
	return indices
}
