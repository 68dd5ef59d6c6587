package scaled

import (
	"context"
	"math/big"
	"runtime"

	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
)

// rowsPerChunk is the least work that is worth handing to another processor.
const rowsPerChunk = 4

// Clear zeroes the column in each listed row after the first, by subtracting a
// multiple of the listed row before it, as that was before the call. Their
// entries in the column must not be zero. If multipliers is not nil,
// multipliers[p] becomes the multiple taken from rows[p].
//
// After an error the matrix is not to be used.
func (m *Matrix) Clear(ctx context.Context, rows []int, col int, multipliers []*big.Rat) error {
	return m.stage(ctx, rows, func(p int, dst, src *row) *big.Rat {
		ratio := fraction.New(&dst.entries[col], &src.entries[col])
		if multipliers != nil {
			multipliers[p] = fraction.Mul(ratio, fraction.Quo(dst.scale, src.scale))
		}
		return ratio
	})
}

// Subtract is [Matrix.Clear] with given multipliers.
func (m *Matrix) Subtract(ctx context.Context, rows []int, multipliers []*big.Rat) error {
	return m.stage(ctx, rows, func(p int, dst, src *row) *big.Rat {
		if multipliers[p].Sign() == 0 {
			return multipliers[p]
		}
		return fraction.Mul(multipliers[p], fraction.Quo(src.scale, dst.scale))
	})
}

// stage subtracts, from the integers of each rows[p], ratio times the old ones
// of rows[p-1]. It overwrites a ratio that is not zero.
func (m *Matrix) stage(ctx context.Context, rows []int, ratio func(p int, dst, src *row) *big.Rat) error {
	count := len(rows) - 1
	chunks := min((count+rowsPerChunk-1)/rowsPerChunk, 4*runtime.GOMAXPROCS(0))
	m.hire(chunks)
	last := func(chunk int) int { return count * (chunk + 1) / chunks }
	waits := make([]bool, chunks)
	err := parallel.For(ctx, chunks, func(chunk int) {
		w := m.workers[chunk]
		for p := last(chunk); p > last(chunk-1) && ctx.Err() == nil; p-- {
			dst, src := &m.rows[rows[p]], &m.rows[rows[p-1]]
			factor := ratio(p, dst, src)
			if factor.Sign() == 0 {
				continue
			}
			w.combine(ctx, dst, factor.Neg(factor), src)
			if p == last(chunk) {
				// The next chunk still reads this row, so the new one waits.
				dst, waits[chunk] = &w.waiting, true
			}
			*dst, w.result = w.result, *dst
		}
	})
	for chunk, w := range m.workers[:chunks] {
		if dst := &m.rows[rows[last(chunk)]]; waits[chunk] {
			*dst, w.waiting = w.waiting, *dst
		}
	}
	return err
}

// AddMultiple adds factor times row src to row dst.
func (m *Matrix) AddMultiple(ctx context.Context, dst int, factor *big.Rat, src int) error {
	if factor.Sign() != 0 {
		m.hire(1)
		w, to, from := m.workers[0], &m.rows[dst], &m.rows[src]
		w.combine(ctx, to, fraction.Mul(factor, fraction.Quo(from.scale, to.scale)), from)
		*to, w.result = w.result, *to
	}
	return ctx.Err()
}

// Multiply multiplies row i by a number.
func (m *Matrix) Multiply(i int, factor *big.Rat) {
	r := &m.rows[i]
	if factor.Sign() == 0 {
		clear(r.entries)
		return
	}
	r.scale = fraction.Mul(r.scale, factor)
	if r.scale.Sign() < 0 {
		r.scale.Neg(r.scale)
		for j := range r.entries {
			r.entries[j].Neg(&r.entries[j])
		}
	}
}

// LeastWork is about the least that clearing the first column can cost.
func (m *Matrix) LeastWork() (work float64) {
	for _, r := range m.rows[1:] {
		for j := 0; j < len(r.entries) && r.entries[0].Sign() != 0; j++ {
			if words := len(r.entries[j].Bits()); words > 0 {
				work += float64(entryOverhead + 2*words)
			}
		}
	}
	return work
}

// TakeWork estimates, in word multiplications, the cost of the row operations
// since it was last called.
func (m *Matrix) TakeWork() (work float64) {
	for _, w := range m.workers {
		work, w.work = work+w.work, 0
	}
	return work
}

func (m *Matrix) hire(count int) {
	for len(m.workers) < count {
		m.workers = append(m.workers, new(worker))
	}
}
