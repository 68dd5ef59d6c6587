package scaled

import (
	"context"
	"math/big"
	"math/bits"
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

// Whole writes a vector as integers times a scale. The result is meaningless if ctx is done.
func Whole(ctx context.Context, line []*big.Rat) (integers []*big.Int, scale *big.Rat) {
	r := wholeRow(line, commonDenominator(ctx, line), slices.Repeat([]*big.Int{one}, len(line)))
	for j := range r.entries {
		integers = append(integers, &r.entries[j])
	}
	return integers, r.scale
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
			ofRows[i] = commonDenominator(ctx, a.Row(i))
			rowBits += (ofRows[i].BitLen() - 1) * a.Cols()
		case j == 0:
			return ones, ofCols
		default:
			j--
			for k := range column {
				column[k] = a.At(k, j)
			}
			ofCols[j] = commonDenominator(ctx, column)
			colBits += (ofCols[j].BitLen() - 1) * a.Rows()
		}
	}
}

func commonDenominator(ctx context.Context, line []*big.Rat) *big.Int {
	lcm, quotient, remainder := big.NewInt(1), new(big.Int), new(big.Int)
	include := func(den *big.Int) {
		if quotient.QuoRem(lcm, den, remainder); remainder.Sign() != 0 {
			missing, _ := fraction.Cancel(den, remainder)
			lcm.Mul(lcm, missing)
		}
	}
	// Short denominators are gathered in a word first.
	gathered, word := uint64(1), new(big.Int)
	// From the right, where the denominator that the others divide tends to be.
	for _, entry := range slices.Backward(line) {
		switch {
		case entry.IsInt():
		case entry.Denom().IsUint64():
			den := entry.Denom().Uint64()
			excess, both := bits.Mul64(gathered, den/fraction.GCD64(gathered, den))
			if excess != 0 {
				include(word.SetUint64(gathered))
				both = den
			}
			gathered = both
		case entry.Denom().Cmp(lcm) != 0 && ctx.Err() == nil:
			include(entry.Denom())
		}
	}
	include(word.SetUint64(gathered))
	return lcm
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
