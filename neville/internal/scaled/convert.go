package scaled

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
)

var one = big.NewInt(1)

// New converts a.
func New(ctx context.Context, a *exact.Matrix[*big.Rat]) (*Matrix, error) {
	ofRows, ofCols := commonDenominators(ctx, a)
	m := &Matrix{rows: make([]row, a.Rows()), colScale: make([]*big.Rat, a.Cols())}
	_ = parallel.For(ctx, a.Rows(), func(i int) {
		m.rows[i] = wholeRow(a.Row(i), ofRows[i], ofCols)
	})
	_ = parallel.For(ctx, a.Cols(), func(j int) {
		column := row{scale: fraction.Coprime(one, ofCols[j]), entries: make([]big.Int, a.Rows())}
		for i := range m.rows {
			column.entries[i] = m.rows[i].entries[j]
		}
		column.reduce(ctx)
		for i := range m.rows {
			m.rows[i].entries[j] = column.entries[i]
		}
		m.colScale[j] = column.scale
	})
	// Once ctx is done, no loop starts, and this one says so.
	return m, parallel.For(ctx, a.Rows(), func(i int) { m.rows[i].reduce(ctx) })
}

// commonDenominators returns those of the rows and ones for the columns, or the other way round,
// whichever adds fewer bits. The choice matters: the columns of a Vandermonde matrix mix all the
// denominators of its nodes, and each row has only one. Only the side that is ahead does more work.
func commonDenominators(ctx context.Context, a *exact.Matrix[*big.Rat]) (ofRows, ofCols []*big.Int) {
	ofRows, ofCols = make([]*big.Int, a.Rows()), make([]*big.Int, a.Cols())
	ones, column := slices.Repeat([]*big.Int{one}, max(a.Rows(), a.Cols())), make([]*big.Rat, a.Rows())
	for i, j, rowBits, colBits := a.Rows(), a.Cols(), 0, 0; ; {
		switch byRows := rowBits <= colBits; {
		case byRows && i == 0:
			return ofRows, ones
		case byRows:
			i--
			ofRows[i] = fraction.CommonDenominator(ctx, a.Row(i))
			rowBits += (ofRows[i].BitLen() - 1) * a.Cols()
		case j == 0:
			return ones, ofCols
		default:
			j--
			for k := range column {
				column[k] = a.At(k, j)
			}
			ofCols[j] = fraction.CommonDenominator(ctx, column)
			colBits += (ofCols[j].BitLen() - 1) * a.Rows()
		}
	}
}

// wholeRow multiplies each entry by the common denominators of its row and its column, one of which is 1.
func wholeRow(line []*big.Rat, ofRow *big.Int, ofCols []*big.Int) row {
	r := row{scale: fraction.Coprime(one, ofRow), entries: make([]big.Int, len(line))}
	// The entries share blocks of memory, which spares the collector.
	var block []big.Word
	var factor, rest, product big.Int
	for j, entry := range line {
		z, lcm := entry.Num(), ofCols[j]
		if ofRow.BitLen() > 1 {
			lcm = ofRow
		}
		if z.Sign() != 0 && lcm.BitLen() > 1 && entry.Denom().Cmp(lcm) != 0 {
			factor.QuoRem(lcm, entry.Denom(), &rest)
			z = product.Mul(&factor, z)
		}
		size := len(z.Bits())
		if size > len(block) {
			block = make([]big.Word, size*min(len(line)-j, 32))
		}
		r.entries[j].SetBits(block[:0:size]).Set(z)
		block = block[size:]
	}
	return r
}
