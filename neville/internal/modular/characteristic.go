package modular

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/modp"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// integers is a dense [Matrix].
type integers struct{ *exact.Matrix[*big.Int] }

func (z integers) Int(i, j int) *big.Int { return z.At(i, j) }

func (z integers) Words() (words int) {
	for i := range z.Rows() {
		for _, entry := range z.Row(i) {
			words += len(entry.Bits())
		}
	}
	return words
}

// Characteristic returns the coefficients of det(xD - z), from the constant term
// up, for a square z and the positive diagonal d of D.
//
// On the unit circle Hadamard's bound for the determinant is ∏(dᵢ + ‖zᵢ‖), and by
// Cauchy's estimate no coefficient is larger.
func Characteristic(ctx context.Context, z *exact.Matrix[*big.Int], d []*big.Int) ([]*big.Int, error) {
	n, size, scale := z.Rows(), 0, big.NewInt(1)
	for i := range n {
		rowBits := d[i].BitLen()
		for j := range n {
			rowBits = max(rowBits, z.At(i, j).BitLen())
		}
		size += rowBits + (bits.Len(uint(n))+1)/2 + 1
		scale.Mul(scale, d[i])
	}
	primes, err := primesAvoiding(ctx, primesFor(size), scale)
	if err != nil {
		return nil, err
	}
	needed := len(primes)
	images := make([][]uint64, needed)
	task := progress.Begin(ctx, "the characteristic polynomial modulo primes", needed)
	defer task.End()
	if err := parallel.For(ctx, needed, func(t int) {
		images[t] = characteristic(ctx, primes[t], integers{z}, d)
		task.Step()
	}); err != nil {
		return nil, err
	}
	b, coefficients := newBasis(primes), make([]*big.Int, n+1)
	return coefficients, parallel.For(ctx, n+1, func(k int) {
		coefficients[k] = b.lift(func(t int) uint64 { return images[t][k] })
	})
}

// characteristic is Characteristic modulo p, which must not divide det D.
func characteristic(ctx context.Context, p prime, z Matrix, d []*big.Int) []uint64 {
	h, det := reduce(ctx, p, z), uint64(1)
	for i, row := range h {
		scale := p.Reduce(d[i])
		h[i], det = make([]uint64, len(row)), p.Mul(det, scale)
		p.SubMultiple(h[i], p.Neg(p.Inverse(scale)), row)
	}
	for k := 0; k+2 < len(h) && ctx.Err() == nil; k++ {
		clearBelowSubdiagonal(p, h, k)
	}
	// Expand each leading minor of xI - h along its last column.
	minors := [][]uint64{{det}}
	for m := range h {
		next, chain := append([]uint64{0}, minors[m]...), uint64(1)
		for i := m; i >= 0 && chain != 0 && ctx.Err() == nil; i-- {
			p.SubMultiple(next, p.Mul(chain, h[i][m]), minors[i])
			chain = p.Mul(chain, h[i][max(i-1, 0)])
		}
		minors = append(minors, next)
	}
	return minors[len(h)]
}

// clearBelowSubdiagonal brings column k of h to Hessenberg form, by a similarity.
func clearBelowSubdiagonal(p prime, h [][]uint64, k int) {
	next := k + 1
	pivot := next + slices.IndexFunc(h[next:], func(row []uint64) bool { return row[k] != 0 })
	if pivot < next {
		return
	}
	h[pivot], h[next] = h[next], h[pivot]
	for _, row := range h {
		row[pivot], row[next] = row[next], row[pivot]
	}
	inverse, multipliers := p.Inverse(h[next][k]), make([]uint64, len(h))
	for i := next + 1; i < len(h); i++ {
		multipliers[i] = p.Mul(h[i][k], inverse)
		p.SubMultiple(h[i][k:], multipliers[i], h[next][k:])
	}
	for _, row := range h {
		_, sum := p.DivMod(modp.Dot(multipliers[next+1:], row[next+1:]))
		row[next] = p.Wrap(row[next] + sum - uint64(p))
	}
}
