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

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/neville/internal/fraction"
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

// New converts a.
func New(ctx context.Context, a *exact.Matrix[*big.Rat]) (*Matrix, error) {
	transpose := a.Transpose()
	rowDenominators, rowBits, err := commonDenominators(ctx, a)
	if err != nil {
		return nil, err
	}
	colDenominators, colBits, err := commonDenominators(ctx, transpose)
	if err != nil {
		return nil, err
	}
	// The choice matters: the columns of a Vandermonde matrix mix all the
	// denominators of its nodes, and each row has only one.
	if colBits < rowBits {
		return transposeOf(ctx, transpose, colDenominators)
	}
	m, err := transposeOf(ctx, a, rowDenominators)
	if err != nil {
		return nil, err
	}
	return m.Transpose(ctx, nil)
}

// commonDenominators returns the least common denominator of each row, and the
// bits that multiplying by them adds to the matrix.
func commonDenominators(ctx context.Context, a *exact.Matrix[*big.Rat]) (lcms []*big.Int, bits int, err error) {
	lcms = make([]*big.Int, a.Rows())
	err = parallel.For(ctx, a.Rows(), func(i int) {
		lcm, quotient, remainder := big.NewInt(1), new(big.Int), new(big.Int)
		// From the right, where the denominator that the others divide tends to be.
		for _, entry := range slices.Backward(a.Row(i)) {
			if entry.IsInt() || ctx.Err() != nil {
				continue
			}
			if quotient.QuoRem(lcm, entry.Denom(), remainder); remainder.Sign() != 0 {
				missing, _ := fraction.Cancel(entry.Denom(), remainder)
				lcm.Mul(lcm, missing)
			}
		}
		lcms[i] = lcm
	})
	if err != nil {
		return nil, 0, err
	}
	for _, lcm := range lcms {
		bits += (lcm.BitLen() - 1) * a.Cols()
	}
	return lcms, bits, nil
}

// transposeOf returns aᵀ, given a common denominator for each row of a.
func transposeOf(ctx context.Context, a *exact.Matrix[*big.Rat], denominators []*big.Int) (*Matrix, error) {
	ones := slices.Repeat([]*big.Rat{big.NewRat(1, 1)}, a.Cols())
	colScale := make([]*big.Rat, a.Rows())
	for j, denominator := range denominators {
		colScale[j] = fraction.Coprime(big.NewInt(1), denominator)
	}
	return build(ctx, ones, colScale, func(z *big.Int, i, j int) {
		if entry := a.At(j, i); entry.Sign() != 0 {
			z.Mul(z.Quo(denominators[j], entry.Denom()), entry.Num())
		}
	})
}

// build returns the matrix with the given scales and integers, removing each row's content.
func build(ctx context.Context, rowScale, colScale []*big.Rat, set func(z *big.Int, i, j int)) (*Matrix, error) {
	m := &Matrix{rows: make([]row, len(rowScale)), colScale: colScale}
	return m, parallel.For(ctx, len(m.rows), func(i int) {
		entries := make([]big.Int, len(colScale))
		for j := 0; j < len(entries) && ctx.Err() == nil; j++ {
			set(&entries[j], i, j)
		}
		content := new(big.Rat).SetInt(new(worker).removeContent(ctx, entries))
		m.rows[i] = row{scale: fraction.Mul(rowScale[i], content), entries: entries}
	})
}

// Transpose returns the transpose of the listed rows, or of all if rows is nil.
func (m *Matrix) Transpose(ctx context.Context, rows []int) (*Matrix, error) {
	chosen := m.rows
	if rows != nil {
		chosen = make([]row, len(rows))
		for p, i := range rows {
			chosen[p] = m.rows[i]
		}
	}
	colScale := make([]*big.Rat, len(chosen))
	for j, r := range chosen {
		colScale[j] = r.scale
	}
	return build(ctx, m.colScale, colScale, func(z *big.Int, i, j int) { z.Set(&chosen[j].entries[i]) })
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
