package scaled

import (
	"context"
	"math/big"

	"github.com/tnverify/tnverify/internal/fraction"
)

const (
	// entryOverhead is the fixed cost of an entry, in word multiplications.
	entryOverhead = 30
	// maxStale is how many operations in a row may leave a common factor in place.
	maxStale = 2
)

// worker owns the scratch space of row operations, so that they seldom allocate.
type worker struct {
	result, waiting row
	term, remainder big.Int
	sums            [2]big.Int
	work            float64
}

// combine sets w.result to the row x, with factor times the integers of y added
// to its integers. The result is meaningless if ctx is done.
func (w *worker) combine(ctx context.Context, x *row, factor *big.Rat, y *row) {
	if w.result.entries == nil {
		w.result.entries = make([]big.Int, len(x.entries))
	}
	a, b, z := factor.Num(), factor.Denom(), w.result.entries
	small := isSmall(a) && isSmall(b)
	entries, words := 0, 0
	for j := range z {
		xj, yj := &x.entries[j], &y.entries[j]
		switch {
		case xj.Sign() == 0 && yj.Sign() == 0:
			z[j].SetInt64(0)
			continue
		case small:
			combineSmall(&z[j], b, xj, a, yj)
		case ctx.Err() == nil:
			z[j].Add(z[j].Mul(b, xj), w.term.Mul(a, yj))
		}
		entries, words = entries+1, words+len(z[j].Bits())
	}
	// Removing the content is half the work, and little of it builds up while the
	// coefficients are much shorter than the entries.
	content := big.NewInt(1)
	w.result.stale = x.stale + 1
	if w.result.stale > maxStale || !small && 4*len(b.Bits())*entries > words {
		content, w.result.stale = w.removeContent(ctx, z), 0
	}
	w.result.scale = fraction.Mul(x.scale, fraction.New(content, b))
	w.work += float64(entries*entryOverhead) + float64(words)*float64(len(a.Bits())+len(b.Bits())+2*len(content.Bits()))
}

// removeContent divides the entries by their GCD and returns it, or 1 if all are zero.
//
// A multiple of the GCD that is rarely much larger comes from one entry and two
// sums of entries. Each division is checked; one that fails lowers the divisor,
// and the entries before it are multiplied back at the end.
func (w *worker) removeContent(ctx context.Context, entries []big.Int) *big.Int {
	d := newDivisor(w.guessContent(entries))
	type run struct {
		entries []big.Int
		divisor *big.Int
	}
	var overdivided []run
	start := 0
	for j := 0; j < len(entries) && d.value.BitLen() > 1; j++ {
		z := &entries[j]
		if len(d.value.Bits()) > 1 && ctx.Err() != nil {
			break
		}
		for z.Sign() != 0 && !d.divide(z, &w.term, &w.remainder) {
			overdivided, start = append(overdivided, run{entries[start:j], d.value}), j
			d = newDivisor(fraction.GCD(d.value, z))
		}
	}
	for _, r := range overdivided {
		excess := w.term.Quo(r.divisor, d.value)
		for j := range r.entries {
			r.entries[j].Mul(&r.entries[j], excess)
		}
	}
	return d.value
}

// guessContent returns a positive multiple of the GCD of the entries.
func (w *worker) guessContent(entries []big.Int) *big.Int {
	var shortest *big.Int
	w.sums[0].SetInt64(0)
	w.sums[1].SetInt64(0)
	for j := range entries {
		z := &entries[j]
		if z.Sign() == 0 {
			continue
		}
		if shortest == nil || len(z.Bits()) < len(shortest.Bits()) {
			shortest = z
		}
		w.sums[j%2].Add(&w.sums[j%2], z)
	}
	if shortest == nil {
		return big.NewInt(1)
	}
	return fraction.GCD(fraction.GCD(shortest, &w.sums[0]), &w.sums[1])
}
