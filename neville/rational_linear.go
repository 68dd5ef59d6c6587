package neville

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/neville/internal/fraction"
	"github.com/tnverify/tnverify/neville/internal/modular"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

// system is an elimination on integer rows for any matrix. It clears each entry
// with the nearest row that has a nonzero one, so it needs no exchanges, and its
// numbers stay as small as those of Neville elimination.
type system struct {
	z, w      *scaled.Matrix // the input, and the working copy
	race      race
	pivotRows []int
}

func newSystem(ctx context.Context, a *ratMatrix) (*system, error) {
	z, err := scaled.New(ctx, a)
	if err != nil {
		return nil, err
	}
	// Modular images serve only a square matrix, with or without right-hand sides.
	r := noRace
	if z.Rows() <= z.Cols() {
		r = race(modular.Cost(z, 1+z.Rows()*(z.Cols()-z.Rows())))
	}
	return &system{z: z, w: z.Clone(), race: r}, nil
}

// down makes the pivot rows upper triangular.
func (s *system) down(ctx context.Context) error {
	live := span(0, s.w.Rows())
	for k := range min(s.w.Rows(), s.w.Cols()) {
		if s.race.lost(s.w, s.w.Cols()-k) {
			return errRaceLost
		}
		rows := nonzeroRows(s.w, live, k)
		if len(rows) == 0 {
			return &SingularError{Index: k}
		}
		if err := s.w.Clear(ctx, rows, k, nil); err != nil {
			return err
		}
		s.pivotRows = append(s.pivotRows, rows[0])
		live = slices.DeleteFunc(live, func(i int) bool { return i == rows[0] })
	}
	return nil
}

// up makes the triangle diagonal.
func (s *system) up(ctx context.Context) error {
	for k := len(s.pivotRows) - 1; k > 0; k-- {
		if s.race.lost(s.w, k) {
			return errRaceLost
		}
		rows := nonzeroRows(s.w, s.pivotRows[:k+1], k)
		slices.Reverse(rows)
		if err := s.w.Clear(ctx, rows, k, nil); err != nil {
			return err
		}
	}
	return nil
}

// detRational is detPlain over Q.
func detRational(ctx context.Context, a *ratMatrix) (*big.Rat, error) {
	s, err := newSystem(ctx, a)
	if err != nil {
		return nil, err
	}
	switch err := s.down(ctx); {
	case errors.Is(err, errRaceLost):
		return detModular(ctx, s.z)
	case isSingular(err):
		return new(big.Rat), nil
	case err != nil:
		return nil, err
	}
	det := big.NewRat(1, 1)
	for k, i := range s.pivotRows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		det = fraction.Mul(det, s.w.At(i, k))
		for _, earlier := range s.pivotRows[:k] {
			if earlier > i {
				det.Neg(det)
			}
		}
	}
	return det, nil
}

func detModular(ctx context.Context, z *scaled.Matrix) (*big.Rat, error) {
	solution, err := modular.Solve(ctx, z)
	if err != nil {
		return nil, err
	}
	det := new(big.Rat).SetInt(solution.Det)
	for k := 0; k < z.Rows() && ctx.Err() == nil; k++ {
		det = fraction.Mul(det, fraction.Mul(z.RowScale(k), z.ColScale(k)))
	}
	return det, ctx.Err()
}

// solveRational is solvePlain over Q.
func solveRational(ctx context.Context, a, b *ratMatrix) (*ratMatrix, error) {
	s, err := newSystem(ctx, augment(a, b))
	if err != nil {
		return nil, err
	}
	// A BD comes first: its multipliers are often far smaller than the numbers in s.up.
	array, err := decomposeRational(ctx, a, s.race.halfOnRows)
	if err == nil {
		return applyInverse(ctx, exact.Q, array, b)
	}
	if errors.As(err, new(*ExchangeError)) {
		if err = s.down(ctx); err == nil {
			err = s.up(ctx)
		}
	}
	if errors.Is(err, errRaceLost) {
		return solveModular(ctx, s.z)
	}
	if err != nil {
		return nil, err
	}
	return unscaledSolution(ctx, s.z, func(k, j int) (num, den *big.Int) {
		return s.w.Int(s.pivotRows[k], a.Cols()+j), s.w.Int(s.pivotRows[k], k)
	})
}

func solveModular(ctx context.Context, z *scaled.Matrix) (*ratMatrix, error) {
	solution, err := modular.Solve(ctx, z)
	if err != nil {
		return nil, err
	}
	if solution.Det.Sign() == 0 {
		return nil, &SingularError{Index: solution.Independent}
	}
	return unscaledSolution(ctx, z, func(k, j int) (num, den *big.Int) { return solution.Numerators[k][j], solution.Det })
}

// unscaledSolution returns the solution of the system z, given that of its integers.
func unscaledSolution(ctx context.Context, z *scaled.Matrix, entry func(k, j int) (num, den *big.Int)) (*ratMatrix, error) {
	n := z.Rows()
	x := zeros(exact.Q, n, z.Cols()-n)
	err := parallel.Grid(ctx, x.Rows(), x.Cols(), func(k, j int) {
		x.Set(k, j, fraction.Mul(fraction.New(entry(k, j)), fraction.Quo(z.ColScale(n+j), z.ColScale(k))))
	})
	if err != nil {
		return nil, err
	}
	return x, nil
}
