// Package scaled holds a rational matrix as diag(r)·Z·diag(c), where Z is an
// integer matrix, and r and c are positive. Common factors of a row of Z move to r.
//
// A row operation then costs a few GCDs, where big.Rat takes two for every
// entry. In a matrix with structure the entries of Z stay small, and most
// coefficients fit one word.
package scaled

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
)

// Matrix is a rational matrix under row operations. It is for one goroutine.
type Matrix struct {
	rows     []row
	colScale []*big.Rat
	workers  []*worker
}

type row struct {
	scale   *big.Rat
	entries []big.Int
	stale   int // operations since the content, the GCD of the entries, was removed
}

// Transpose returns the transpose of the listed rows.
func (m *Matrix) Transpose(ctx context.Context, rows []int) (*Matrix, error) {
	t := &Matrix{rows: make([]row, m.Cols())}
	for _, i := range rows {
		t.colScale = append(t.colScale, m.rows[i].scale)
	}
	return t, parallel.For(ctx, t.Rows(), func(j int) {
		t.rows[j] = row{scale: m.colScale[j], entries: make([]big.Int, len(rows))}
		for p, i := range rows {
			t.rows[j].entries[p].Set(m.Int(i, j))
		}
		t.rows[j].reduce(ctx)
	})
}

// reduce moves the content of the entries to the scale.
func (r *row) reduce(ctx context.Context) {
	r.scale = fraction.Mul(r.scale, new(big.Rat).SetInt(new(worker).removeContent(ctx, r.entries)))
}

// Clone returns an independent copy.
func (m *Matrix) Clone() *Matrix {
	clone := &Matrix{rows: slices.Clone(m.rows), colScale: m.colScale}
	for i, r := range m.rows {
		clone.rows[i].entries = make([]big.Int, len(r.entries))
		for j := range r.entries {
			clone.rows[i].entries[j].Set(&r.entries[j])
		}
	}
	return clone
}

// Words returns the size of Z.
func (m *Matrix) Words() (words int) {
	for _, r := range m.rows {
		for j := range r.entries {
			words += len(r.entries[j].Bits())
		}
	}
	return words
}

// Rows returns the number of rows.
func (m *Matrix) Rows() int { return len(m.rows) }

// Cols returns the number of columns.
func (m *Matrix) Cols() int { return len(m.colScale) }

// Int returns Z's entry (i, j), which has the sign of the matrix's. It is a
// view, valid until the next row operation.
func (m *Matrix) Int(i, j int) *big.Int { return &m.rows[i].entries[j] }

// RowScale returns r[i].
func (m *Matrix) RowScale(i int) *big.Rat { return m.rows[i].scale }

// ColScale returns c[j].
func (m *Matrix) ColScale(j int) *big.Rat { return m.colScale[j] }

// At returns the entry in row i and column j.
func (m *Matrix) At(i, j int) *big.Rat {
	return fraction.Mul(fraction.Mul(new(big.Rat).SetInt(m.Int(i, j)), m.colScale[j]), m.rows[i].scale)
}
