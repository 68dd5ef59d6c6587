package neville

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/internal/modular"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// triangle is an elimination on integer rows for any square matrix. It clears each entry
// with the nearest row that has a nonzero one, so it needs no exchanges, and its
// numbers stay as small as those of Neville elimination.
type triangle struct {
	z, w            *scaled.Matrix // the input, and the working copy
	pivotRows, live []int
}

// det goes on with the elimination to its end, or fails with errRaceLost.
func (t *triangle) det(ctx context.Context, r race) (*big.Rat, error) {
	n := t.z.Rows()
	if t.w == nil {
		if r.lost(t.z.LeastWork(), n) {
			return nil, errRaceLost
		}
		t.w, t.live = t.z.Clone(), span(0, n)
	}
	task := progress.Begin(ctx, "eliminating", len(t.live))
	defer task.End()
	for k := len(t.pivotRows); k < n; k++ {
		if r.lost(t.w.TakeWork(), n-k) {
			return nil, errRaceLost
		}
		rows := nonzeroRows(t.w, t.live, k)
		if len(rows) == 0 {
			return new(big.Rat), nil
		}
		if err := t.w.Clear(ctx, rows, k, nil); err != nil {
			return nil, err
		}
		t.pivotRows = append(t.pivotRows, rows[0])
		t.live = slices.DeleteFunc(t.live, func(i int) bool { return i == rows[0] })
		task.Step()
	}
	det := big.NewRat(1, 1)
	for k, i := range t.pivotRows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		det = fraction.Mul(det, t.w.At(i, k))
		for _, earlier := range t.pivotRows[:k] {
			if earlier > i {
				det.Neg(det)
			}
		}
	}
	return det, nil
}

// detRational is detPlain over Q. Integer rows, if they are allowed, race first the lifting
// that finds a divisor, and then the images for what that divisor leaves.
func detRational(ctx context.Context, a *ratMatrix, onRows bool) (*big.Rat, error) {
	z, err := scaled.New(ctx, a)
	if err != nil {
		return nil, err
	}
	rows, size := &triangle{z: z}, modular.MinorBits(z)[z.Rows()-1]
	byRows := func(cost float64) (*big.Rat, error) {
		if !onRows {
			return nil, errRaceLost
		}
		return rows.det(ctx, race(cost))
	}
	if det, err := byRows(modular.LiftingCost(z, size)); !errors.Is(err, errRaceLost) {
		return det, err
	}
	divisor, err := modular.Divisor(ctx, z)
	if err != nil || divisor.Sign() == 0 {
		return new(big.Rat), err
	}
	if det, err := byRows(modular.ImagesCost(z, 1, size-divisor.BitLen())); !errors.Is(err, errRaceLost) {
		return det, err
	}
	whole, err := modular.Det(ctx, z, divisor, size)
	if err != nil {
		return nil, err
	}
	scale := big.NewRat(1, 1)
	for k := 0; k < z.Rows() && ctx.Err() == nil; k++ {
		scale = fraction.Mul(scale, fraction.Mul(z.RowScale(k), z.ColScale(k)))
	}
	return fraction.Mul(scale, new(big.Rat).SetInt(whole)), ctx.Err()
}

// solveRational is solvePlain over Q.
func solveRational(ctx context.Context, a, b *ratMatrix) (*ratMatrix, error) {
	z, err := scaled.New(ctx, a)
	if err != nil {
		return nil, err
	}
	n := a.Rows()
	if b.Cols() >= fastOrder {
		if array, err := shortBD(ctx, a, z, b.Cols()); err == nil {
			return applyInverse(ctx, exact.Q, array, b)
		}
	}
	// With a = R·Z·C the system is Z·(C·x) = R⁻¹·b, whose columns get denominators of their own.
	sides, dens := make([][]*big.Int, b.Cols()), make([]*big.Int, b.Cols())
	err = parallel.For(ctx, b.Cols(), func(j int) {
		side := make([]*big.Rat, n)
		for i := range side {
			side[i] = fraction.Quo(b.At(i, j), z.RowScale(i))
		}
		whole := fraction.Whole(ctx, side)
		sides[j], dens[j] = whole.Num, whole.Den
	})
	if err != nil {
		return nil, err
	}
	solutions, independent, err := modular.Solve(ctx, z, sides)
	if err != nil {
		return nil, err
	} else if independent < n {
		return nil, &SingularError{Index: independent}
	}
	x, task := zeros(exact.Q, n, b.Cols()), progress.Begin(ctx, "reducing the fractions", b.Cols())
	defer task.End()
	err = parallel.For(ctx, b.Cols(), func(j int) {
		for k, entry := range unscaled(ctx, z, span(0, n), solutions[j], fraction.Coprime(big.NewInt(1), dens[j])) {
			x.Set(k, j, entry)
		}
		solutions[j] = modular.Solution{} // which may be most of the memory
		task.Step()
	})
	if err != nil {
		return nil, err
	}
	return x, nil
}

// shortBD returns the BD of a, if it has one that solves so many systems sooner than lifting does.
func shortBD(ctx context.Context, a *ratMatrix, z *scaled.Matrix, systems int) (*ratMatrix, error) {
	// Finding the BD is about this part of the work with it.
	const share = 1.0 / 8
	divisor, err := modular.Divisor(ctx, z)
	if err != nil {
		return nil, err
	}
	r := race(share * float64(systems) * modular.LiftingCost(z, divisor.BitLen()/2))
	return decomposeRational(ctx, a, z, r.halfOnRows)
}

// unscaled turns the weights of some columns of the integers of z into those of z's own, times a factor.
func unscaled(ctx context.Context, z *scaled.Matrix, cols []int, weights modular.Solution, factor *big.Rat) []*big.Rat {
	x := weights.Rats(ctx)
	for p := 0; p < len(cols) && ctx.Err() == nil; p++ {
		x[p] = fraction.Mul(x[p], fraction.Quo(factor, z.ColScale(cols[p])))
	}
	return x
}
