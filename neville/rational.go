package neville

// Over Q there are three faster ways to the same exact results.
//
// Integer rows (package scaled) cost what the numbers in the elimination really
// need, which is little if the matrix has structure. Modular images (package
// modular) cost what Hadamard's bound allows for, which is much less than the
// rows need if it has none. Lifting (there too) solves a system for what its
// solution really needs. An elimination starts on integer rows, and gives way to
// the others when the growth of its numbers makes them cheaper.

import (
	"context"
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/neville/internal/scaled"
)

type ratMatrix = exact.Matrix[*big.Rat]

// Variables, so that tests can force each method.
var (
	// fastOrder is the least number of rows and columns that repays the conversion to integers.
	fastOrder = 6
	// modularPrice weighs the estimated cost of modular images against that of integer rows.
	modularPrice = 1.0
)

func isQ[T any](f exact.Field[T]) bool {
	_, rational := any(f).(exact.Rationals)
	return rational
}

// overQ returns a as a rational matrix, if the fast paths apply to it.
func overQ[T any](f exact.Field[T], a *exact.Matrix[T]) (*ratMatrix, bool) {
	if !isQ(f) || min(a.Rows(), a.Cols()) < fastOrder {
		return nil, false
	}
	return as[*ratMatrix](a), true
}

// as converts between *big.Rat and a type parameter that isQ has shown to be it.
func as[T any](value any) T { return value.(T) }

// errRaceLost ends an elimination on integer rows in favour of modular images.
var errRaceLost = errors.New("modular images are cheaper")

// race is the estimated cost of the modular images that integer rows have to beat.
type race float64

// noRace keeps an elimination on integer rows.
const noRace race = -1

// lost is called before each stage, with the work of the last. It reports that the stages
// left would cost more than the images, even if the numbers grew no further.
func (r race) lost(work float64, stagesLeft int) bool {
	// Each stage is smaller than the last; on average, by a factor of three.
	return r != noRace && work*float64(stagesLeft)/3 >= modularPrice*float64(r)
}

// nonzeroRows returns the listed rows whose entry in col is not zero.
func nonzeroRows(w *scaled.Matrix, rows []int, col int) (nonzero []int) {
	for _, i := range rows {
		if w.Int(i, col).Sign() != 0 {
			nonzero = append(nonzero, i)
		}
	}
	return nonzero
}

// integerTableau is the tableau on integer rows.
type integerTableau struct{ w *scaled.Matrix }

func (t integerTableau) sign(i, j int) (int, error) { return t.w.Int(i, j).Sign(), nil }

func (t integerTableau) clear(ctx context.Context, rows []int, col int) error {
	return t.w.Clear(ctx, rows, col, nil)
}

func (t integerTableau) transpose(ctx context.Context, rows []int) (tableau, error) {
	w, err := t.w.Transpose(ctx, rows)
	return integerTableau{w}, err
}
