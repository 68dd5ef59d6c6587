package modular

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/modp"
)

const (
	// mostTerms keeps a sum of products of a digit and a shifted digit below 2^127.
	mostTerms = 1 << (127 - (2*primeBits + 3))
	// entryTerms is what a dot product for one entry costs beyond its digits, in terms of a long one.
	entryTerms = 64
)

// equation is a row of A in base p, in whichever of two forms is less work.
type equation struct {
	// padded has the row's part of …, A(1), A(0), for one long dot product. The digits have the
	// signs of their entries, and are shifted by p so that none is negative.
	padded []uint64
	// entries serves instead if most of those digits are zero: in a band, or beside one long entry.
	entries []entry
}

// entry is a coefficient that is not zero, with the digits of its size, the highest first.
type entry struct {
	unknown  int
	negative bool
	digits   []uint64
}

// newEquation converts a row. Its result is meaningless if ctx is done.
func newEquation(ctx context.Context, p prime, row []*big.Int) (q equation, err error) {
	base, digits := radix{prime: p}, make([]int64, digitCount(longest(row)))
	padded, apart := len(digits)*len(row), 0
	for _, z := range row {
		if z.Sign() != 0 {
			apart += digitCount(z.BitLen()) + entryTerms
		}
	}
	if min(padded, apart) > mostTerms {
		return q, fmt.Errorf("%d columns of numbers of %d bits are too many to solve for: %w", len(row), longest(row), exact.ErrShape)
	}
	if padded <= apart {
		q.padded = make([]uint64, padded)
	}
	for k := 0; k < len(row) && ctx.Err() == nil; k++ {
		if z := row[k]; q.padded != nil {
			base.split(digits, z)
			for t, digit := range digits {
				q.padded[(len(digits)-1-t)*len(row)+k] = uint64(digit + int64(p))
			}
		} else if z.Sign() != 0 {
			own, e := digits[:digitCount(z.BitLen())], entry{unknown: k, negative: z.Sign() < 0}
			base.split(own, z)
			for _, digit := range slices.Backward(own) {
				e.digits = append(e.digits, uint64(max(digit, -digit)))
			}
			q.entries = append(q.entries, e)
		}
	}
	return q, nil
}

// unknowns has the digits of x so far, in the order that each form of equation reads.
type unknowns struct {
	byPlace   []uint64 // x(0), x(1), …
	byUnknown [][]uint64
	// totals[s] is the sum of the digits before x(s).
	totals []modp.Wide
}

func (x *unknowns) places() int { return len(x.totals) - 1 }

// reserve makes room for so many places in all.
func (x *unknowns) reserve(places int) {
	block := make([]uint64, places*len(x.byUnknown))
	for k, digits := range x.byUnknown {
		x.byUnknown[k] = append(block[k*places:k*places:(k+1)*places], digits...)
	}
	x.byPlace = slices.Grow(x.byPlace, len(block)-len(x.byPlace))
}

// push adds a place.
func (x *unknowns) push(digits []uint64) {
	total := x.totals[x.places()]
	for k, digit := range digits {
		total, x.byUnknown[k] = total.Add(modp.Widen(int64(digit))), append(x.byUnknown[k], digit)
	}
	x.byPlace, x.totals = append(x.byPlace, digits...), append(x.totals, total)
}

// earlier returns the row's part of A(1)·x(s-1) + A(2)·x(s-2) + ···, for the next place s.
func (q *equation) earlier(x *unknowns) (sum modp.Wide) {
	if len(q.padded) > 0 {
		return dotEnds(q.padded[:len(q.padded)-len(x.byUnknown)], x.byPlace)
	}
	for _, e := range q.entries {
		sum = e.add(sum, dotEnds(e.digits[:len(e.digits)-1], x.byUnknown[e.unknown]))
	}
	return sum
}

// latest returns the row's part of A(0)·x(s), for the place s just added. With [equation.earlier]
// that is too large by p times excess: the shift met every digit of x that the row did.
func (q *equation) latest(x *unknowns) (sum, excess modp.Wide) {
	if rank, places := len(x.byUnknown), x.places(); len(q.padded) > 0 {
		met := min(len(q.padded)/rank, places)
		return dotEnds(q.padded[len(q.padded)-rank:], x.byPlace), x.totals[places].Sub(x.totals[places-met])
	}
	for _, e := range q.entries {
		sum = e.add(sum, dotEnds(e.digits[len(e.digits)-1:], x.byUnknown[e.unknown]))
	}
	return sum, excess
}

// add adds a term with the sign of the entry.
func (e entry) add(sum, term modp.Wide) modp.Wide {
	if e.negative {
		return sum.Sub(term)
	}
	return sum.Add(term)
}

// dotEnds is the dot product of the ends of a and b, as far back as both go.
func dotEnds(a, b []uint64) modp.Wide {
	count := min(len(a), len(b))
	return modp.Dot(a[len(a)-count:], b[len(b)-count:])
}
