package answer

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/tree"
)

// fromNodes also makes the job's input the matrix itself, for an exact computation to start from.
func (j *operationJob) fromNodes() (*Result, error) {
	x, err := j.roundNodes("node", j.in)
	if err != nil {
		return nil, err
	}
	y, cols := x, j.Degree+1
	if j.Kind == Cauchy {
		if j.Y != nil {
			if y, err = j.roundNodes("y node", j.beside(j.Y)); err != nil {
				return nil, err
			}
		}
		cols = len(y)
	}
	switch limit := j.in.Limits.Order; {
	case j.Kind != Cauchy && j.Degree < 0:
		return nil, fmt.Errorf("the degree must be at least 0, got %d", j.Degree)
	case j.Kind != Cauchy && j.Degree >= limit:
		return nil, &exact.LimitError{Limit: exact.LimitOrder, Max: limit, What: fmt.Sprintf("degree %d", j.Degree)}
	}
	entry, distinct, repeated := "x(i)^(j-1)", float64impl.Vandermonde, float64impl.VandermondePair
	switch j.Kind {
	case Cauchy:
		entry = "1/(x(i) + y(j))"
		distinct = func([]float64, int) (*float64impl.BD, error) { return float64impl.Cauchy(x, y) }
		repeated = func([]float64, int) (*float64impl.Pair, error) { return float64impl.CauchyPair(x, y) }
	case BernsteinVandermonde:
		entry += fmt.Sprintf(" * binomial(%d, j-1) * (1 - x(i))^(%d - j)", j.Degree, cols)
		distinct, repeated = float64impl.BernsteinVandermonde, float64impl.BernsteinVandermondePair
	}
	matrix, err := FromFormula(entry, len(x))
	if err != nil {
		return nil, err
	}
	matrix.Cols, matrix.Limits, matrix.Set = cols, j.in.Limits, map[string][]*expr.Node{"x": numbers(x), "y": numbers(y)}
	j.in, j.Kind = matrix, Canonical
	if bd, err := distinct(x, cols); !errors.Is(err, float64impl.ErrDomain) {
		return j.fromBD(bd, err)
	}
	pair, err := repeated(x, cols)
	if errors.Is(err, float64impl.ErrBreakdown) {
		return nil, unreliableError{"the nodes are out of order"}
	}
	return j.fromPair(pair, err)
}

func numbers(doubles []float64) []*expr.Node {
	nodes := make([]*expr.Node, len(doubles))
	for k, x := range doubles {
		nodes[k] = tree.Number(new(big.Rat).SetFloat64(x))
	}
	return nodes
}

// roundNodes returns the nearest doubles, with a note if they differ from the nodes:
// differences of close nodes magnify that.
func (j *operationJob) roundNodes(kind string, in *Input) ([]float64, error) {
	rows, cols := in.Dims()
	if rows > 1 && cols > 1 {
		return nil, fmt.Errorf("%w: the nodes must be one row or one column, not %d×%d", exact.ErrShape, rows, cols)
	}
	result, err := (&job{j.ctx, Expand, in, Want{Form: Decimal, Digits: 17, Nearest: true}}).numeric()
	if err != nil {
		return nil, err
	}
	row := result.Values
	if rows > 1 {
		row = row.Transpose()
	}
	doubles, err := wide.Float64s(toWide(row).Row(0))
	if err != nil {
		return nil, fmt.Errorf("the %ss: %w", kind, err)
	}
	for k, node := range row.Row(0) {
		if node.Rat == nil || node.Rat.Cmp(new(big.Rat).SetFloat64(doubles[k])) != 0 {
			j.notes = append(j.notes, fmt.Sprintf("%s %d is not a float64; this is the BD for the nearest doubles", kind, k+1))
			break
		}
	}
	return doubles, nil
}
