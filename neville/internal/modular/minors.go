package modular

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// InitialMinors returns, at [k][i], the minor of z on rows i..i+k and columns 0..k.
//
// The images come from Neville elimination, which cannot go on past a zero
// pivot. So the result ends early, after the first k at which a minor is zero
// or, very rarely, a multiple of one of the primes.
func InitialMinors(ctx context.Context, z Matrix) ([][]*big.Int, error) {
	var needed []int
	for _, size := range MinorBits(z) {
		needed = append(needed, primesFor(size))
	}
	primes, err := firstPrimes(ctx, 1)
	if err != nil {
		return nil, err
	}
	// One image shows how far the elimination goes, and so how many are needed.
	first := initialMinors(ctx, primes[0], z, len(needed))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	stages := len(first)
	if primes, err = firstPrimes(ctx, needed[stages-1]); err != nil {
		return nil, err
	}
	images := make([][][]uint64, len(primes))
	images[0] = first
	task := progress.Begin(ctx, "minors modulo primes", len(primes)-1)
	defer task.End()
	err = parallel.For(ctx, len(primes)-1, func(t int) {
		task.Step()
		image := initialMinors(ctx, primes[t+1], z, stages)
		unneeded, _ := slices.BinarySearch(needed, t+2)
		clear(image[:min(unneeded, len(image))])
		images[t+1] = image
	})
	if err != nil {
		return nil, err
	}
	for _, image := range images {
		stages = min(stages, len(image))
	}
	minors := make([][]*big.Int, stages)
	task.End()
	task = progress.Begin(ctx, "minors from their images", stages)
	defer task.End()
	return minors, parallel.For(ctx, stages, func(k int) {
		b := newBasis(primes[:needed[k]])
		minors[k] = make([]*big.Int, z.Rows()-k)
		for i := 0; i < len(minors[k]) && ctx.Err() == nil; i++ {
			minors[k][i] = b.lift(func(t int) uint64 { return images[t][k][i] })
		}
		task.Step()
	})
}

// initialMinors is InitialMinors modulo p, for at most so many stages.
func initialMinors(ctx context.Context, p prime, z Matrix, stages int) (minors [][]uint64) {
	w := reduce(ctx, p, z)
	previous := slices.Repeat([]uint64{1}, len(w))
	for k := 0; k < stages && ctx.Err() == nil; k++ {
		// Pivot i is the ratio of minor i to the previous stage's minor i.
		pivots, current := make([]uint64, len(w)), make([]uint64, len(w))
		for i, row := range w {
			pivots[i], current[i] = row[k], p.Mul(row[k], previous[i])
		}
		minors, previous = append(minors, current), current
		if slices.Contains(pivots, 0) {
			break
		}
		inverses := p.Inverses(pivots)
		for i := len(w) - 1; i > 0; i-- {
			p.SubMultiple(w[i][k+1:], p.Mul(pivots[i], inverses[i-1]), w[i-1][k+1:])
		}
		w = w[1:]
	}
	return minors
}
