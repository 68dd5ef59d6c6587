package answer

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/tnverify/tnverify/exact"
)

// OperationKind is what an [Operation] does to a matrix A.
type OperationKind string

// The kinds. All but the last three give a matrix as its BD, or as a [Pair] if it has none.
const (
	Canonical   OperationKind = "canonical" // A itself
	Transpose   OperationKind = "transpose"
	JInverse    OperationKind = "jinverse"    // J·A⁻¹·J, for J = diag(1, -1, 1, …)
	Converse    OperationKind = "converse"    // the rows and columns in reverse order
	Tridiagonal OperationKind = "tridiagonal" // similar to a nonsingular TN matrix
	Product     OperationKind = "product"     // A·Times
	Scale       OperationKind = "scale"       // diag(Left)·A·diag(Right)
	AddRow      OperationKind = "add-row"     // Multiple times row From, added to its neighbour To
	Schur       OperationKind = "schur"       // the complement of the leading Block
	Submatrix   OperationKind = "submatrix"   // on Rows and Cols
	FactorR     OperationKind = "r"           // of the economy-size A = Q·R

	SymmetricTridiagonal OperationKind = "symmetric-tridiagonal" // with the eigenvalues of a nonsingular TN matrix
	Bidiagonal           OperationKind = "bidiagonal"            // upper, with the singular values of a TN matrix that has a BD

	// For these A is a row or a column of nodes, which are rounded to float64.
	Vandermonde          OperationKind = "vandermonde"           // of some Degree
	BernsteinVandermonde OperationKind = "bernstein-vandermonde" // of some Degree
	Cauchy               OperationKind = "cauchy"                // with Y, or else the same nodes again

	FactorQ         OperationKind = "q"
	LeastSquaresFit OperationKind = "least-squares" // the shortest x nearest to A·x = Input.RHS
	Eigenvectors    OperationKind = "eigenvectors"  // of a nonsingular TN matrix, as columns
)

// Operation is a kind, with the operands that its comment names. Indices count from 0.
type Operation struct {
	Kind OperationKind
	// Expand asks for the resulting matrix, and not its BD.
	Expand bool

	Times *Input
	// Left, Right and Y are rows or columns. A nil one is left out.
	Left, Right, Y *Table
	Multiple       *big.Rat
	From, To       int
	Block, Degree  int
	// Rows and Cols increase. A nil list keeps them all.
	Rows, Cols []int
	// Floats is as in [Want].
	Floats bool
}

// Operate returns the result of an operation on in, in the form [Float64]. It uses
// package float64impl where the bounds of that hold. Elsewhere it rounds the exact or
// certified result, and says so in a note. It leaves its arguments untouched.
func Operate(ctx context.Context, o Operation, in *Input) (*Result, error) {
	if in == nil {
		return nil, errors.New("no matrix is given")
	}
	j := &operationJob{job: job{ctx, BD, in.complete(), Want{Form: Float64, Digits: DefaultDigits}}, Operation: o}
	j.want.Floats = o.Floats
	if err := j.check(); err != nil {
		return nil, err
	}
	result, err := j.inFloat64()
	if unreliable, ok := errors.AsType[unreliableError](err); ok {
		result, err = j.exactly(unreliable)
	}
	if err != nil {
		return nil, err
	}
	result.Op, result.Want, result.Notes = j.resultOp(), j.want, append(j.notes, result.Notes...)
	if result.Diagonals != nil {
		result.Op = Pair
	}
	return result, nil
}

// operationJob is one call of Operate.
type operationJob struct {
	job
	Operation
	notes []string
	// isInvertible is set once the matrix is known to be.
	isInvertible bool
}

func (j *operationJob) resultOp() Op {
	switch {
	case j.Kind == LeastSquaresFit:
		return Solve
	case j.Kind == FactorQ, j.Kind == Eigenvectors:
		return Op(j.Kind)
	case j.Expand:
		return Expand
	}
	return BD
}

// check leaves the two ways of computing nothing to find wrong with the operands.
func (j *operationJob) check() error {
	inputs := []*Input{j.in}
	if j.Kind == Product {
		if j.Times == nil {
			return errors.New("a product needs its second factor")
		}
		j.Times = j.Times.complete()
		inputs = append(inputs, j.Times)
	}
	for _, in := range inputs {
		if err := in.Validate(); err != nil {
			return err
		}
		if symbols := namesOf(in.Symbols()); len(symbols) > 0 {
			return unsetError{"op needs numbers:", symbols}
		}
	}
	if problem := j.misfit(j.in.Dims()); problem != "" {
		return fmt.Errorf("%w: %s", exact.ErrShape, problem)
	}
	return nil
}

// misfit says what does not suit a matrix of that shape.
func (o *Operation) misfit(rows, cols int) string {
	switch o.Kind {
	case JInverse, Tridiagonal, SymmetricTridiagonal, Eigenvectors:
		if rows != cols {
			return fmt.Sprintf("the matrix is %d×%d, not square", rows, cols)
		}
	case Product:
		if inner, outer := o.Times.Dims(); inner != cols {
			return fmt.Sprintf("cannot multiply %d×%d by %d×%d", rows, cols, inner, outer)
		}
	case Scale:
		if o.Left != nil && !o.Left.isVector(rows) || o.Right != nil && !o.Right.isVector(cols) {
			return fmt.Sprintf("the scalings need %d factors on the left, and %d on the right", rows, cols)
		}
	case AddRow:
		if low := min(o.From, o.To); low < 0 || low+1 >= rows || max(o.From, o.To) != low+1 || o.Multiple == nil {
			return fmt.Sprintf("a multiple and two neighbouring rows are needed, out of %d; got rows %d and %d",
				rows, o.From+1, o.To+1)
		}
	case Schur:
		if o.Block < 0 || o.Block >= min(rows, cols) {
			return fmt.Sprintf("the block has order %d, and a %d×%d matrix allows 0 to %d",
				o.Block, rows, cols, min(rows, cols)-1)
		}
	case Submatrix:
		if !increasesBelow(o.Rows, rows) || !increasesBelow(o.Cols, cols) {
			return fmt.Sprintf("the rows and columns of a submatrix must increase, within %d×%d", rows, cols)
		}
	}
	return ""
}

// increasesBelow is true of a nil list, and false of an empty one.
func increasesBelow(indices []int, count int) bool {
	previous := -1
	for _, index := range indices {
		if index <= previous || index >= count {
			return false
		}
		previous = index
	}
	return indices == nil || previous >= 0
}
