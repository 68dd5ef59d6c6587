package answer

import (
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/neville"
)

func classify[T any](s *scope[T], value func(T) (Value, error)) (*Result, error) {
	found, err := s.classify()
	if err != nil {
		return nil, err
	}
	result := &Result{Class: &neville.Classification[Value]{Class: found.Class, Singular: found.Singular, Oscillatory: found.Oscillatory}}
	if found.Witness == nil {
		return result, nil
	}
	minor, err := value(found.Witness.Value)
	result.Class.Witness = &neville.Minor[Value]{Rows: found.Witness.Rows, Cols: found.Witness.Cols, Value: minor}
	result.Values, err = scalar(minor, err)
	return result, err
}

func (s *scope[T]) classify() (*neville.Classification[T], error) {
	bd, err := s.factorsFor(Classify)
	if err != nil {
		return nil, err
	}
	if bd != nil {
		signs, err := exact.Map(bd.Matrix(), s.field.Sign)
		if err != nil {
			return nil, err
		}
		if found := classifyFactors(signs, s.field.Zero()); found != nil {
			return found, nil
		}
	}
	a, err := s.matrix()
	if err != nil {
		return nil, err
	}
	return neville.Classify(s.ctx, s.field, a)
}

// classifyFactors reads the class from the signs of nonnegative factors with
// positive pivots, and returns nil for any others. It needs no minor to cancel, so
// it also decides over balls.
func classifyFactors[T any](signs *exact.Matrix[int], zero T) *neville.Classification[T] {
	rows, cols := signs.Rows(), signs.Cols()
	// A positive multiplier in row i, below the diagonal, is what makes entry
	// (i, i-1) positive; likewise above.
	linkedRows, linkedCols := map[int]bool{}, map[int]bool{}
	var witness *neville.Minor[T]
	for i := range rows {
		for j, sign := range signs.Row(i) {
			switch k := min(i, j); {
			case sign < 0, sign == 0 && i == j:
				return nil
			case sign > 0 && i > j:
				linkedRows[i] = true
			case sign > 0 && i < j:
				linkedCols[j] = true
			case sign == 0 && (witness == nil || k+1 < len(witness.Rows)):
				// After k stages with positive multipliers, this one is zero with its minor.
				witness = &neville.Minor[T]{Rows: span(i-k, i), Cols: span(j-k, j), Value: zero}
			}
		}
	}
	found := &neville.Classification[T]{Class: neville.STP, Witness: witness}
	if witness != nil {
		found.Class = neville.TN
	}
	// Gantmacher and Krein: nonsingular, TN, and positive next to the diagonal.
	found.Oscillatory = rows == cols && len(linkedRows) == rows-1 && len(linkedCols) == cols-1
	return found
}

func span(first, last int) []int {
	indices := make([]int, last-first+1)
	for k := range indices {
		indices[k] = first + k
	}
	return indices
}
