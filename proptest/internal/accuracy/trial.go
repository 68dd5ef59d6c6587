// Package accuracy measures float64 results on the paper's matrices against certified
// ones, for the accuracy statements of package paper and the figures of package experiments.
package accuracy

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/proptest"
)

const (
	// Step is the least n, and the distance between two.
	Step = 5
	// PaperMaxN is where the paper's figures end.
	PaperMaxN = 50
	// referenceDigits is the number of certain digits in [Outcome.Smallest].
	referenceDigits = 45
)

// A Trial is one problem, posed at every n.
type Trial struct {
	family *family
	op     proptest.Op
	rhs    func(r *rand.Rand, order int) []float64
}

// The trials of the figures.
var (
	LatticeEig         = &Trial{family: lattice, op: proptest.Eig}
	LatticeSVD         = &Trial{family: lattice, op: proptest.SVD}
	LatticeInverse     = &Trial{family: lattice, op: proptest.Inv}
	LatticeAlternating = &Trial{family: lattice, op: proptest.Solve, rhs: alternatingRHS}
	LatticeMixed       = &Trial{family: lattice, op: proptest.Solve, rhs: mixedRHS}
	PascalSVD          = &Trial{family: pascal, op: proptest.SVD}
	PascalInverse      = &Trial{family: pascal, op: proptest.Inv}
	PascalMixed        = &Trial{family: pascal, op: proptest.Solve, rhs: mixedRHS}
)

// Outcome is the result of a trial at one n.
type Outcome struct {
	Ours, Dense Errors
	// Pivoted is the inverse of a triangular matrix by pivoted LU, and otherwise nil.
	Pivoted  Errors
	Smallest ball.Decimal // of a spectrum
}

// Run solves the problem of that order both ways.
func (t *Trial) Run(ctx context.Context, order int, seed uint64) (Outcome, error) {
	p, digits := problem{op: t.op}, measuringDigits
	if t.rhs != nil {
		p.rhs = t.rhs(randomFor(seed, order), order)
	}
	isSpectrum := t.op == proptest.Eig || t.op == proptest.SVD
	if isSpectrum {
		digits = referenceDigits
	}
	s, err := t.family.member(ctx, order)
	if err != nil {
		return Outcome{}, err
	}
	want, err := s.reference(ctx, p, digits)
	if err != nil {
		return Outcome{}, err
	}
	ours, err := fromBD(ctx, s.bd, p)
	if err != nil {
		return Outcome{}, err
	}
	a, err := t.family.dense(ctx, order)
	if err != nil {
		return Outcome{}, err
	}
	result := Outcome{Ours: compare(ours, want), Dense: compare(fromEntries(a, p), want)}
	if t.family.triangular && t.op == proptest.Inv {
		result.Pivoted = compare(lower(fromEntries(mat.DenseCopyOf(a), p), order), lower(want, order))
	}
	if isSpectrum {
		result.Smallest, err = want[len(want)-1].Decimal(digits)
	}
	return result, err
}

// lower returns the lower triangle of a matrix that is given row by row, or nil for none.
// Above it a pivoted LU leaves noise for zeros, which has no relative error.
func lower[T any](entries []T, order int) (triangle []T) {
	for k, entry := range entries {
		if k%order <= k/order {
			triangle = append(triangle, entry)
		}
	}
	return triangle
}
