package answer

import (
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

// partial is a determinant, or an inverse or a solution for a matrix that is proved to be nonsingular.
type partial struct {
	values *exact.Matrix[Value]
	// doubts is nil where a value is settled.
	doubts *exact.Matrix[error]
}

// open counts the values that are not settled, and names the first.
func (e *partial) open() (count int, first error) {
	for i := range e.doubts.Rows() {
		for j, doubt := range e.doubts.Row(i) {
			if doubt == nil {
				continue
			}
			if count++; count == 1 && e.mayBeZero(i, j) {
				first = fmt.Errorf("entry (%d,%d) of the result may be zero: %w", i+1, j+1, doubt)
			} else if count == 1 {
				first = fmt.Errorf("entry (%d,%d) of the result: %w", i+1, j+1, doubt)
			}
		}
	}
	return count, first
}

func (e *partial) mayBeZero(i, j int) bool {
	v := e.values.At(i, j)
	if v.Rat != nil {
		return v.Rat.Sign() == 0
	}
	_, err := v.Re.Sign()
	return err != nil
}

// hasOnlyTies reports whether every open value is known to many more digits than it is rounded to.
func (e *partial) hasOnlyTies(digits int) bool {
	const margin = 128
	for i := range e.doubts.Rows() {
		for j, doubt := range e.doubts.Row(i) {
			if doubt != nil && e.values.At(i, j).Re.Accuracy() < int(ball.Bits(digits))+margin {
				return false
			}
		}
	}
	return true
}

func (e *partial) transposed() *partial {
	return &partial{e.values.Transpose(), e.doubts.Transpose()}
}

func (e *partial) openColumns() (columns []int) {
	doubts := e.doubts.Transpose()
	for j := range doubts.Rows() {
		if slices.ContainsFunc(doubts.Row(j), func(doubt error) bool { return doubt != nil }) {
			columns = append(columns, j)
		}
	}
	return columns
}
