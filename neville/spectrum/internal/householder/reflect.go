package householder

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

// grid is a tall matrix of integers times 2^unit, whose values are within
// slack·2^unit of the true ones.
type grid struct {
	data       words
	rows, cols int
	// An entry has room for size words. Those that are still to be reduced use only the
	// first active, and their Frobenius norm is below W/16.
	size, active int
	unit         int
	slack        big.Int
}

// spareBits, above every entry, keep the Frobenius norm below W/32.
func (m *grid) spareBits() int { return bits.Len(uint(m.rows)) + 5 }

// leastWords keeps W far above all that the roundings can add to that norm.
const leastWords = 128 / wordBits

func newGrid(a *exact.Matrix[ball.Ball], precision int) *grid {
	m := &grid{rows: a.Rows(), cols: a.Cols()}
	m.size = max((precision+2*m.spareBits())/wordBits+1, leastWords)
	m.active, m.data = m.size, make(words, m.rows*m.cols*m.size)
	integers := fixed.New(a, m.size*wordBits-m.spareBits())
	for k := range m.rows * m.cols {
		m.at(k).set(integers.Mid.At(k/m.cols, k%m.cols))
	}
	// A norm is at most the larger dimension times the largest entry.
	m.unit = integers.Unit
	m.slack.Mul(integers.Radius, big.NewInt(int64(m.rows)))
	return m
}

// at returns the entry at a position, counted by rows.
func (m *grid) at(position int) words { return m.data[position*m.size:][:m.active] }

// shorten drops a word that the entries from (k, k) on do not need. Those of an
// ill-conditioned matrix dwindle as it is reduced.
func (m *grid) shorten(k int) {
	for i := k; i < m.rows; i++ {
		for j := k; j < m.cols; j++ {
			if m.active == leastWords || !m.at(i*m.cols+j).fits(m.spareBits()) {
				return
			}
		}
	}
	m.active--
}

// lines are parts of rows, or of columns: entry i of line k is at first + k·across + i·along.
type lines struct{ first, count, across, length, along int }

// reflection is I - 2uuᵀ/uᵀu, where W/2 ≤ ‖u‖ < W.
type reflection struct {
	// reversed has the magnitudes of the entries of u, highest word first.
	reversed []words
	signs    []uint
	square   *big.Int
}

// newReflection returns one that takes x nearly to a multiple of the first unit vector.
func newReflection(x []*big.Int, size int) (r reflection) {
	norm := new(big.Int).Sqrt(squaredNorm(x))
	if x[0].Sign() < 0 {
		norm.Neg(norm)
	}
	x[0].Add(x[0], norm)
	r.square = squaredNorm(x)
	shift := uint(size*wordBits - (r.square.BitLen()+1)/2)
	r.square.Lsh(r.square, 2*shift)
	for _, z := range x {
		r.signs = append(r.signs, uint(z.Sign()>>1))
		magnitude := make(words, size).set(z.Lsh(z.Abs(z), shift))
		slices.Reverse(magnitude)
		r.reversed = append(r.reversed, magnitude)
	}
	return r
}

func squaredNorm(x []*big.Int) *big.Int {
	var sum, term big.Int
	for _, z := range x {
		sum.Add(&sum, term.Mul(z, z))
	}
	return &sum
}

// apply subtracts factor·u/W from a line y of n entries, where factor = 2W·uᵀy/uᵀu is at most
// 4‖y‖. With an error of e in each product, the factor is off by less than 8ne + 1, and the
// norm of the whole error is below 10ne.
func (r reflection) apply(m *grid, first, along int) {
	sum, size := make(words, m.active), make(words, m.active)
	for i, u := range r.reversed {
		y := m.at(first + i*along)
		size.negateIf(y, y.sign())
		addProduct(sum, size, u, y.sign()^r.signs[i])
	}
	factor := sum.signed()
	factor.Quo(factor.Lsh(factor, uint(2*m.active*wordBits+1)), r.square)
	opposite := ^uint(factor.Sign() >> 1)
	size.set(factor.Abs(factor))
	for i, u := range r.reversed {
		addProduct(m.at(first+i*along), size, u, opposite^r.signs[i])
	}
}

// reflect finds the reflection that clears the first line but for its first entry, which it
// returns. It applies that to all the lines, and then to any others.
func (m *grid) reflect(ctx context.Context, l lines, others ...lines) (*big.Int, error) {
	firstLine := func() []*big.Int {
		x := make([]*big.Int, l.length)
		for i := range x {
			x[i] = m.at(l.first + i*l.along).signed()
		}
		return x
	}
	x := firstLine()
	if !slices.ContainsFunc(x[1:], func(z *big.Int) bool { return z.Sign() != 0 }) {
		return x[0], ctx.Err()
	}
	r := newReflection(x, m.active)
	for _, l := range append([]lines{l}, others...) {
		// A share is worth a goroutine, and keeps two of them off the same cache lines.
		const shareWork = 4000
		share := 1 + shareWork/(l.length*m.active)
		if err := parallel.For(ctx, (l.count+share-1)/share, func(part int) {
			for k := part * share; k < min((part+1)*share, l.count); k++ {
				r.apply(m, l.first+k*l.across, l.along)
			}
		}); err != nil {
			return x[0], err
		}
		ofLine := 10 * int64(l.length) * int64(m.active+1)
		m.slack.Add(&m.slack, big.NewInt(ofLine*int64(math.Sqrt(float64(l.count))+1)))
	}
	x = firstLine()
	for _, dropped := range x[1:] {
		m.slack.Add(&m.slack, dropped.Abs(dropped))
	}
	return x[0], nil
}
