package proptest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/float64impl"
)

// Op is an operation on a BD. It is an [answer.Op] by conversion, and a type of its own because a release has it so.
type Op string

// The operations, by their names on the command line.
const (
	Eig    = Op(answer.Eig)
	SVD    = Op(answer.SVD)
	Inv    = Op(answer.Inverse)
	Solve  = Op(answer.Solve)
	Expand = Op(answer.Expand)
)

// Ops returns every [Op] on one BD.
func Ops() []Op { return []Op{Eig, SVD, Inv, Solve, Expand} }

func (op Op) isKnown() bool { return op == Product || slices.Contains(Ops(), op) }

func unknownOp(op Op) error {
	return fmt.Errorf("unknown operation %q; there are %v and %s", op, Ops(), Product)
}

// Columns returns the number of columns of the result for a BD of that order,
// which is 1 for a vector or a spectrum.
func (op Op) Columns(order int) int {
	if op == Inv || op == Expand || op == Product {
		return order
	}
	return 1
}

// Implementation is the software under test. Each function gets a copy of a square
// BD, and answers for the matrix that it represents. A nil function is skipped.
type Implementation struct {
	// Eigenvalues and SingularValues may answer in any order.
	Eigenvalues, SingularValues func(bd *mat.Dense) ([]float64, error)
	Inverse, Expand             func(bd *mat.Dense) (*mat.Dense, error)
	Solve                       func(bd *mat.Dense, rhs []float64) ([]float64, error)
	// Product gets the BDs of two matrices, and returns that of their product.
	Product func(a, b *mat.Dense) (*mat.Dense, error)
}

// ErrSkip is what an [Implementation] returns to leave a case out.
var ErrSkip = errors.New("skipped")

// Float64Impl returns this module's own algorithms, package float64impl, for [Ops].
// [Float64Product] is the one for [Product].
func Float64Impl(ctx context.Context) Implementation {
	return Implementation{
		Eigenvalues:    onBD(ctx, (*float64impl.BD).Eigenvalues),
		SingularValues: onBD(ctx, (*float64impl.BD).SingularValues),
		Inverse:        onBD(ctx, (*float64impl.BD).Inverse),
		Expand:         onBD(ctx, (*float64impl.BD).Expand),
		Solve: func(entries *mat.Dense, rhs []float64) ([]float64, error) {
			return onBD(ctx, func(bd *float64impl.BD, _ context.Context) ([]float64, error) { return bd.Solve(rhs) })(entries)
		},
	}
}

func onBD[R any](ctx context.Context, method func(*float64impl.BD, context.Context) (R, error)) func(*mat.Dense) (R, error) {
	return func(entries *mat.Dense) (result R, err error) {
		bd, err := float64impl.New(entries)
		if err != nil {
			return result, err
		}
		return method(bd, ctx)
	}
}

// call returns the result row by row. A panic or a misshapen result is a [*Fault].
func (impl Implementation) call(op Op, c Case) (result []float64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, &Fault{Crash, fmt.Sprint("panic: ", cause)}
		}
	}()
	order, c := c.order(), c.clone()
	switch {
	case op == Eig && impl.Eigenvalues != nil:
		result, err = impl.Eigenvalues(c.BD)
	case op == SVD && impl.SingularValues != nil:
		result, err = impl.SingularValues(c.BD)
	case op == Solve && impl.Solve != nil:
		result, err = impl.Solve(c.BD, c.RHS)
	case op == Inv && impl.Inverse != nil:
		return rowByRow(impl.Inverse, c)
	case op == Expand && impl.Expand != nil:
		return rowByRow(impl.Expand, c)
	case op == Product && impl.Product != nil && c.Times != nil:
		return rowByRow(func(bd *mat.Dense) (*mat.Dense, error) { return impl.Product(bd, c.Times) }, c)
	case op.isKnown():
		return nil, ErrSkip
	default:
		return nil, unknownOp(op)
	}
	if err == nil && len(result) != order {
		return nil, &Fault{Malformed, fmt.Sprintf("%d values for a matrix of order %d", len(result), order)}
	}
	return slices.Clone(result), err
}

func rowByRow(function func(*mat.Dense) (*mat.Dense, error), c Case) ([]float64, error) {
	order := c.order()
	result, err := function(c.BD)
	if err != nil {
		return nil, err
	}
	if result == nil {
		return nil, &Fault{Malformed, "a nil matrix and no error"}
	}
	if rows, cols := result.Dims(); rows != order || cols != order {
		return nil, &Fault{Malformed, fmt.Sprintf("a %d×%d result for a matrix of order %d", rows, cols, order)}
	}
	return mat.DenseCopyOf(result).RawMatrix().Data, nil
}

func (c Case) order() int { return c.BD.RawMatrix().Rows }
