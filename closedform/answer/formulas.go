package answer

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/closedform/internal/term"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum"
)

// formulas is a matrix whose entries are kept as they were written. It is their [spectrum.Algebra].
type formulas struct {
	*job
	entries *exact.Matrix[term.Number]
	// rank is the least bound proved for the whole matrix.
	rank  int
	scale int
}

var _ spectrum.Algebra = (*formulas)(nil)

// keptFormulas returns nil if the matrix has no short formulas, or if they fail.
func (j *job) keptFormulas(balls *ball.Field) *formulas {
	if j.in.then != nil || j.in.Diagonals != nil {
		return nil
	}
	const roomPerEntry = 40
	rows, cols := j.in.Dims()
	f := term.NewField(balls, roomPerEntry*(rows+10)*(cols+10))
	entries, err := Matrix(j.ctx, f, j.in, nil)
	if err != nil {
		return nil
	}
	return &formulas{j, entries, min(rows, cols), f.Scale(entries)}
}

func (m *formulas) enclose(balls *ball.Field) (*exact.Matrix[ball.Ball], error) {
	return term.Matrix[ball.Ball](m.ctx, balls, m.entries)
}

func (m *formulas) Equal(i, j, sign, k, l int) bool {
	return m.entries.At(i, j).Is(sign, m.entries.At(k, l))
}

func (m *formulas) RankAtMost(rows, cols []int, rank int) bool {
	proved := m.rank <= rank || m.provesRank(m.entries.Submatrix(rows, cols), rank)
	if proved && len(rows) == m.entries.Rows() && len(cols) == m.entries.Cols() {
		m.rank = min(m.rank, rank)
	}
	return proved
}

// zeroJordanBlocks returns them if they all have size 1, and else nil.
func (m *formulas) zeroJordanBlocks(eigenvalues []Value) []int {
	nonzero := len(slices.DeleteFunc(slices.Clone(eigenvalues), isZeroValue))
	zeros, all := len(eigenvalues)-nonzero, span(0, len(eigenvalues)-1)
	if zeros == 0 || zeros > 1 && !m.RankAtMost(all, all, nonzero) {
		return nil
	}
	return slices.Repeat([]int{1}, zeros)
}

// provesRank tries the fields from the cheapest up. Elimination is in their reach only
// while it takes few steps.
func (m *formulas) provesRank(block *exact.Matrix[term.Number], rank int) bool {
	if rank <= min(block.Rows(), block.Cols())/2 {
		roots := &countedRoots{Field: surd.Over(exact.Q).Within(m.ctx, m.in.Limits), most: anyRoots}
		roots.workLeft.Store(littleWork)
		found, err := rankIn[surd.Number[*big.Rat]](m.ctx, roots, block, rank)
		if err != nil {
			const share = 50
			limits := m.in.Limits
			limits.Terms = max(limits.Terms/share, 1)
			found, err = formal.Run(m.ctx, limits, nil, formal.Expanded, func(f formal.Field) (int, error) {
				return rankIn(m.ctx, f, block, rank)
			})
		}
		if err == nil {
			return found <= rank
		}
	}
	for _, a := range []*exact.Matrix[term.Number]{block, block.Transpose()} {
		if nullity, err := term.Nullity(m.ctx, a); err == nil && a.Cols()-nullity <= rank {
			return true
		}
	}
	return false
}

// rankIn returns the rank, or any number above most if the rank is. A leading block alone
// usually shows that, before the entries swell.
func rankIn[T any](ctx context.Context, f exact.Field[T], entries *exact.Matrix[term.Number], most int) (int, error) {
	a, err := term.Matrix(ctx, f, entries)
	if err != nil {
		return 0, err
	}
	if rank, err := neville.Rank(ctx, f, a.Submatrix(span(0, most), span(0, most))); err != nil || rank > most {
		return rank, err
	}
	return neville.Rank(ctx, f, a)
}
