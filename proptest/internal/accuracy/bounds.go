package accuracy

import (
	"context"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/proptest"
)

// solvesPerOrder is the number of right-hand sides that Measure draws for a matrix.
const solvesPerOrder = 3

// Accuracy is the measured error of an operation on the paper's lattice matrices.
type Accuracy struct {
	// K is the worst relative error of any computed number, in units of U, and Order
	// is that of the matrix where it occurs.
	K     float64
	Order int
	// Factor gives the bound, K ≤ Factor × order.
	Factor int
	// Violation is the least order at which the bound fails, and ViolationK the worst
	// error there. Both are 0 if it holds throughout.
	Violation  int
	ViolationK float64
	// MinOrder and MaxOrder are the range of orders, which go up by five.
	MinOrder, MaxOrder int
	// Samples counts the problems solved, and Values the numbers compared.
	Samples, Values int
	// Seed drew the right-hand sides. Only Solve depends on it.
	Seed uint64
}

// Measure holds float64impl against certified values on Lp_n(√2, √3, √5),
// n = 5, 10, …, 50, with the float64 BD taken as exact. Right-hand sides alternate in sign.
func Measure(ctx context.Context, op proptest.Op, seed uint64) (*Accuracy, error) {
	if !slices.Contains([]proptest.Op{proptest.Eig, proptest.SVD, proptest.Inv, proptest.Solve}, op) {
		return nil, fmt.Errorf("there is no accuracy bound for %q", op)
	}
	factor := int(proptest.TightBound(op, 1))
	a := &Accuracy{Factor: factor, MinOrder: Step + 1, MaxOrder: PaperMaxN + 1, Seed: seed}
	for order := a.MinOrder; order <= a.MaxOrder; order += Step {
		bd, err := lattice.float64BD(order)
		if err != nil {
			return nil, err
		}
		var all Errors
		for _, p := range problemsFor(op, order, seed) {
			errs, err := takenAsExact(bd).measure(ctx, p)
			if err != nil {
				return nil, fmt.Errorf("%s at order %d: %w", op, order, err)
			}
			all = append(all, errs...)
			a.Samples++
		}
		a.record(order, all)
	}
	return a, nil
}

func problemsFor(op proptest.Op, order int, seed uint64) []problem {
	if op != proptest.Solve {
		return []problem{{op: op}}
	}
	r := randomFor(seed, order)
	problems := make([]problem, solvesPerOrder)
	for k := range problems {
		problems[k] = problem{op, alternatingRHS(r, order)}
	}
	return problems
}

func (a *Accuracy) record(order int, errs Errors) {
	a.Values += len(errs)
	k := errs.Worst()
	if k > a.K || a.Order == 0 {
		a.K, a.Order = k, order
	}
	if k > float64(a.Factor*order) && a.Violation == 0 {
		a.Violation, a.ViolationK = order, k
	}
}

// measure returns the errors of float64impl on one problem.
func (s subject) measure(ctx context.Context, p problem) (Errors, error) {
	want, err := s.reference(ctx, p, measuringDigits)
	if err != nil {
		return nil, err
	}
	got, err := fromBD(ctx, s.bd, p)
	return compare(got, want), err
}

// PascalSingularValues returns the errors, in units of U, of the smallest and of the
// worst singular value of P_{n,1}[3/2], computed from its BD. That has negative
// multipliers, so no bound applies.
func PascalSingularValues(ctx context.Context, n int) (smallest, worst float64, err error) {
	s, err := pascal.member(ctx, n+1)
	if err != nil {
		return 0, 0, err
	}
	errs, err := s.measure(ctx, problem{op: proptest.SVD})
	if err != nil {
		return 0, 0, err
	}
	return errs.Last(), errs.Worst(), nil
}
