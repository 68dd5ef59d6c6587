package neville

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/progress"
)

// sharesDenominators reports whether the multipliers of each stage have a common denominator that is
// not much longer than their own. Those of doubles and of decimals do, and those of most families.
func sharesDenominators(ctx context.Context, array *ratMatrix) bool {
	n, transpose := array.Rows(), array.Transpose()
	for k := range n {
		for _, stage := range [][]*big.Rat{array.Row(k)[k+1:], transpose.Row(k)[k+1:]} {
			longest := 0
			for _, m := range stage {
				longest = max(longest, m.Denom().BitLen())
			}
			if fraction.CommonDenominator(ctx, stage).BitLen() > 4*longest+8*n {
				return false
			}
		}
	}
	return true
}

// substituteRational is applyInverse over Q for one column. The entries that a stage works on share a
// denominator, so that it takes a few GCDs, and not some for each entry.
func substituteRational(ctx context.Context, array *ratMatrix, b []*big.Rat) ([]*big.Rat, error) {
	n, transpose := len(b), array.Transpose()
	task := progress.Begin(ctx, "applying the factors", 2*n)
	defer task.End()
	v, y := fraction.Whole(ctx, b), make([]*big.Rat, n)
	for k := 0; k < n && ctx.Err() == nil; k++ {
		y[k] = fraction.Quo(fraction.New(v.Num[0], v.Den), array.At(k, k))
		subtractNeighbours(ctx, v, transpose.Row(k)[k+1:])
		v.Num = v.Num[1:]
		v.Reduce(ctx)
		task.Step()
	}
	// The way back runs upward, so v holds the unknowns from the last to the first.
	for k := n - 1; k >= 0 && ctx.Err() == nil; k-- {
		ours, theirs := fraction.Cancel(v.Den, y[k].Denom())
		entry := new(big.Int).Mul(y[k].Num(), ours)
		for _, term := range slices.Concat(v.Num, []*big.Int{v.Den}) {
			term.Mul(term, theirs)
		}
		v.Num = append(v.Num, entry)
		multipliers := slices.Clone(array.Row(k)[k+1:])
		slices.Reverse(multipliers)
		subtractNeighbours(ctx, v, multipliers)
		v.Reduce(ctx)
		task.Step()
	}
	slices.Reverse(v.Num)
	return v.Rats(ctx), ctx.Err()
}

// subtractNeighbours takes multipliers[p] times the old entry p from entry p+1, in place.
func subtractNeighbours(ctx context.Context, v fraction.Vector, multipliers []*big.Rat) {
	m := fraction.Whole(ctx, multipliers)
	for p := len(m.Num) - 1; p >= 0 && ctx.Err() == nil; p-- {
		next := v.Num[p+1]
		next.Sub(next.Mul(next, m.Den), m.Num[p].Mul(m.Num[p], v.Num[p]))
	}
	v.Num[0].Mul(v.Num[0], m.Den)
	v.Den.Mul(v.Den, m.Den)
}
