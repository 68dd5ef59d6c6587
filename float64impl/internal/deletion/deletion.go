// Package deletion finds the BD of a submatrix, without subtraction.
//
// Rows and columns go one at a time. With zero multipliers, a matrix along the way
// can lack a BD although the last one has it: delete the first row of an identity
// matrix, and then its first column. So the caller replaces each zero by ε (package
// leading), which makes every submatrix strictly totally positive.
//
// The notation is that of package float64impl: A = L·D·U, L = L_0·L_1·…, and L_j is
// the product of the factors E_i(x) in column j of the BD, from the bottom up.
package deletion

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tnverify/tnverify/float64impl/internal/leading"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// ErrNaN means that negative entries cancelled, or that an exponent overflowed.
var ErrNaN = errors.New("the deletion gave NaN")

// ObstacleError says why a submatrix has no BD.
type ObstacleError struct{ reason string }

func (e *ObstacleError) Error() string { return e.reason }

// A triangle holds the multipliers of L or of Uᵀ. Entry [j][i] is the one in row i
// and column j, and has a meaning only for i > j.
type triangle [][]term

type term = leading.Term

// add returns NaN if the terms cancel, since the next term is not known.
func add(x, y term) term {
	sum := x.Add(y)
	if sum.IsZero() {
		sum.Coefficient = wide.Of(math.NaN())
	}
	return sum
}

// Factors is a BD whose entries depend on ε.
type Factors struct {
	lower, upper triangle
	pivots       []term
}

// Dims returns the numbers of rows and columns.
func (f *Factors) Dims() (rows, cols int) { return len(f.lower[0]), len(f.upper[0]) }

// At returns an entry.
func (f *Factors) At(i, j int) leading.Term {
	switch {
	case i > j:
		return f.lower[j][i]
	case i < j:
		return f.upper[i][j]
	}
	return f.pivots[i]
}

// Keep returns the BD of the submatrix on the given rows and columns, which are
// increasing and not empty. No entry of the given BD may be zero.
func Keep(ctx context.Context, at func(i, j int) term, rows, cols []int) (*Factors, error) {
	// The BD of a leading block is the leading block of the BD.
	m, n := rows[len(rows)-1]+1, cols[len(cols)-1]+1
	pivots := make([]term, min(m, n))
	lower, upper := make(triangle, len(pivots)), make(triangle, len(pivots))
	for k := range pivots {
		pivots[k], lower[k], upper[k] = at(k, k), make([]term, m), make([]term, n)
		for i := range m {
			lower[k][i] = at(i, k)
		}
		for j := range n {
			upper[k][j] = at(k, j)
		}
	}
	task := progress.Begin(ctx, "deleting rows and columns", 0)
	defer task.End()
	for _, kept := range [][]int{rows, cols} {
		for r := kept[len(kept)-1]; r >= 0; r-- {
			task.Step()
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if _, found := slices.BinarySearch(kept, r); !found {
				deleteRow(lower, pivots, upper, r)
				size := min(len(pivots), len(lower[0]))
				lower, pivots, upper = lower[:size], pivots[:size], upper[:size]
			}
		}
		lower, upper = upper, lower
	}
	return &Factors{lower, upper, pivots}, nil
}

// deleteRow deletes row r, which is not the last. That is a product G·A, where G is
// upper bidiagonal: row k has α_k at k and β_k at k+1, with (α, β) = (1, 0) before
// row r and (0, 1) from there on.
//
// The inverse of L_j is bidiagonal, with -x_k in row k. Comparing entries gives
// G·L_j = L_j'·G' for
//
//	s_k = α_k + β_k·x_{k+1},  x_k' = x_k·s_k/s_{k-1},  α_k' = α_{k-1}·s_k/s_{k-1},  β' = β.
//
// Each L_j makes one more α nonzero, and past it the multipliers just move up. At
// the end D takes G's diagonal, and what remains of G merges into U.
func deleteRow(lower triangle, pivots []term, upper triangle, r int) {
	rows := len(lower[0]) - 1
	alpha := make([]term, 0, len(lower)) // from row r on, as far as they are not zero
	for j, x := range lower {
		previousAlpha, previousSum := leading.One, leading.One
		last := min(r+j, rows-1)
		for k := max(j, r); k <= last; k++ {
			sum := x[k+1]
			if k < r+j {
				sum = add(sum, alpha[k-r])
			} else {
				alpha = append(alpha, term{})
			}
			ratio := sum.Quo(previousSum)
			x[k] = x[k].Mul(ratio)
			alpha[k-r], previousAlpha, previousSum = previousAlpha.Mul(ratio), alpha[k-r], sum
		}
		lower[j] = slices.Delete(x, last+1, last+2)
	}
	for k := r; k < min(len(pivots), rows); k++ {
		pivots[k] = pivots[k].Mul(alpha[k-r])
		if k+1 < len(pivots) {
			upper.append(k+1, pivots[k+1].Quo(pivots[k]))
		}
	}
}

// append replaces L by L·E_i(z).
func (t triangle) append(i int, z term) {
	left, right := t[i-1], t[i]
	for r := i; r < len(left); r++ {
		a := left[r]
		left[r] = add(a, z)
		if r+1 < len(left) {
			ratio := right[r+1].Quo(left[r])
			right[r+1], z = a.Mul(ratio), z.Mul(ratio)
		}
	}
}

// prepend replaces L_j·L_{j+1}·… by its product with E_i(x) on the left.
func (t triangle) prepend(j, i int, x term) {
	for ; j < len(t) && i < len(t[j]); j, i = j+1, i+1 {
		b := t[j][i]
		t[j][i] = add(b, x)
		if i+1 < len(t[j]) {
			ratio := t[j][i+1].Quo(t[j][i])
			t[j][i+1], x = b.Mul(ratio), x.Mul(ratio)
		}
	}
}

// Limit returns the canonical BD of the matrix at ε = 0. It overwrites f.
func (f *Factors) Limit(ctx context.Context) (*wide.Matrix, error) {
	bd := wide.NewMatrix(f.Dims())
	for k, pivot := range f.pivots {
		switch {
		case pivot.Coefficient.IsNaN():
			return nil, ErrNaN
		case pivot.Order != 0:
			return nil, &ObstacleError{fmt.Sprintf("its leading %d×%d block is singular", k+1, k+1)}
		}
		bd.Set(k, k, pivot.Coefficient)
	}
	if err := f.lower.limit(ctx, "rows", bd.Set); err != nil {
		return nil, err
	}
	if err := f.upper.limit(ctx, "columns", func(i, j int, x wide.Float) { bd.Set(j, i, x) }); err != nil {
		return nil, err
	}
	return bd, nil
}

// limit reports each multiplier that is not zero at ε = 0.
//
// The products of the multipliers down column j are the pivots of stage j, over the
// diagonal one. Once one vanishes, all the later ones must, or the elimination needs
// an exchange. If they do, the first factor to vanish adds nothing to the limit.
// Without it the factors below, which may be unbounded, commute with those above
// and move on into the later columns.
func (t triangle) limit(ctx context.Context, lines string, set func(i, j int, x wide.Float)) error {
	for j, x := range t {
		if err := ctx.Err(); err != nil {
			return err
		}
		order, vanished := 0, false
		for i := j + 1; i < len(x); i++ {
			switch order += x[i].Order; {
			case x[i].Coefficient.IsNaN():
				return ErrNaN
			case vanished && order <= 0:
				return &ObstacleError{fmt.Sprintf("its elimination needs to exchange %s %d and %d", lines, i, i+1)}
			case vanished:
				t.prepend(j+1, i, x[i])
			case order == 0:
				set(i, j, x[i].Coefficient)
			default:
				vanished = true
			}
		}
	}
	return nil
}
