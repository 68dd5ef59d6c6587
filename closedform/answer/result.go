package answer

import (
	"math/big"
	"strings"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum"
)

// Op is an operation, named as its command is.
type Op string

// The operations.
const (
	BD           Op = "bd"       // the bidiagonal decomposition
	Expand       Op = "expand"   // the entries
	Classify     Op = "classify" // STP, TN or neither
	Det          Op = "det"
	Inverse      Op = "inv"
	Solve        Op = "solve" // the x with A·x = Input.RHS
	Eig          Op = "eig"   // by decreasing real part
	SVD          Op = "svd"   // largest first
	Rank         Op = "rank"
	Nullspace    Op = "nullspace" // a basis, as columns; see [neville.Nullspace]
	CharPoly     Op = "charpoly"  // the coefficients of det(xI - A), highest power first
	Cond         Op = "cond"      // the condition number in the 2-norm
	LeastSquares Op = "lstsq"     // the shortest x that minimizes ‖A·x - Input.RHS‖
	Pair         Op = "pair"      // the [B, C] of [neville.DecomposePair], for a TN matrix of any rank
)

// NeedsSquare reports whether op has no meaning for a rectangular matrix.
func (op Op) NeedsSquare() bool {
	return op == Det || op == Inverse || op == Solve || op == Eig || op == CharPoly
}

// NeedsRHS reports whether op takes [Input.RHS].
func (op Op) NeedsRHS() bool { return op == Solve || op == LeastSquares }

// AllowsSymbols reports whether op works with parameters that have no value.
func (op Op) AllowsSymbols() bool { return op != Classify && !op.usesSpectrum() }

// IsSpectrum reports whether op gives eigenvalues or singular values.
func (op Op) IsSpectrum() bool { return op == Eig || op == SVD }

func (op Op) usesSpectrum() bool { return op.IsSpectrum() || op == Cond }

// Form is the kind of values that a caller wants.
type Form int

// The forms.
const (
	// Natural values are exact, unless they involve exp, log or pi, or so many square
	// roots that exact work would be slow.
	Natural Form = iota
	// Decimal values need only have their digits certain, which can be much faster.
	Decimal
	// Float64 values come from package float64impl, and are not certified.
	Float64
	// RoundedSteps, for [BD] alone, eliminates in decimal floating point of [Want.Digits]
	// digits. The values are not certified; see [Result.DigitsLost].
	RoundedSteps
)

// DefaultDigits stands in for a zero [Want.Digits].
const DefaultDigits = 20

// Want says how values are wanted. Its zero value asks for [Natural] ones.
type Want struct {
	Form Form
	// Digits is the number of significant digits that every enclosure must settle.
	Digits int
	// Nearest asks that every enclosure settle the nearest float64 too.
	Nearest bool
	// Vectors asks [Eig] and [SVD] for [Result.Vectors] too.
	Vectors bool
	// Floats asks that a [Float64] matrix come as [Result.Floats], which takes a tenth of the memory.
	Floats bool
}

// Value is one number or formula. An exact zero always has its Rat.
type Value struct {
	// Rat is the value, if it is known to be rational.
	Rat *big.Rat
	// Formula is the value, if it is exact and not rational. For Float64 it is the
	// shortest decimal that identifies the computed number.
	Formula string
	// Symbolic means that Formula depends on a parameter.
	Symbolic bool
	// Re and Im enclose a value that is neither rational nor symbolic. Im is exactly
	// zero for a real value.
	Re, Im ball.Ball
	// Infinite marks the condition number of a singular matrix.
	Infinite bool

	// digits is the number that String rounds to, or 0 for none.
	digits int
}

// String writes v as its result has it: exactly, or correctly rounded to the digits wanted.
func (v Value) String() string {
	switch {
	case v.Infinite:
		return "Inf"
	case v.Rat != nil && v.digits == 0:
		return v.Rat.RatString()
	case v.Rat != nil:
		return ball.Round(v.Rat, v.digits).String()
	case v.Symbolic || v.Formula != "" && v.digits == 0:
		return v.Formula
	}
	part := func(x ball.Ball) string {
		if rounded, err := x.Decimal(v.digits); err == nil && v.digits > 0 {
			return rounded.String()
		}
		return x.String()
	}
	if v.IsReal() {
		return part(v.Re)
	}
	return part(v.Re) + strings.Replace("+"+part(v.Im), "+-", "-", 1) + "i"
}

// IsExact reports whether v is known as a fraction or a formula, or is infinite.
func (v Value) IsExact() bool { return v.Rat != nil || v.Formula != "" || v.Infinite }

// IsReal reports whether v has no imaginary part.
func (v Value) IsReal() bool {
	sign, err := v.Im.Sign()
	return sign == 0 && err == nil
}

// Result is the answer to an operation.
type Result struct {
	Op   Op
	Want Want
	// Values is a matrix; one column for a solution, a spectrum or a polynomial; and one
	// entry for a number, and for the witness of Classify, or nil where there is no witness.
	Values *exact.Matrix[Value]
	// Floats is set in place of Values where [Want.Floats] asks, for several columns without Diagonals.
	Floats *wide.Matrix
	// Vectors has an eigenvector or a right singular vector for each value, as columns,
	// and Left the left singular vectors. They and Repeats are as in [spectrum.Vectors].
	Vectors, Left *exact.Matrix[Value]
	Repeats       []spectrum.Repeat
	// DigitsLost is, for [RoundedSteps], how many digits of the worst entry are wrong.
	DigitsLost float64
	// Diagonals is set if the result is a pair [B, C]. It is C, and Values is B.
	Diagonals *exact.Matrix[Value]
	// ZeroJordanBlocks has the sizes of the Jordan blocks of the eigenvalue 0, largest first. Eig sets
	// it for a singular TN matrix, and for an input with Diagonals that is TN or rational.
	ZeroJordanBlocks []int
	// Class is set by Classify. The value of its witness is in Values.
	Class *neville.Classification[Value]
	// Symbols are the parameters without a value.
	Symbols []string
	// Notes say how to read the values, and Warnings why to doubt them.
	Notes, Warnings []string
}

// String writes the class, a single value, or a matrix such as [1, 2; 3, 4].
func (r *Result) String() string {
	switch {
	case r.Class != nil:
		return r.Class.Class.String()
	case r.Floats != nil:
		return r.Floats.String()
	case r.Diagonals != nil:
		return "B = " + r.Values.String() + ", C = " + r.Diagonals.String()
	case r.Values != nil && r.Values.Rows()*r.Values.Cols() == 1:
		return r.Values.At(0, 0).String()
	}
	return r.Values.String()
}

// round tells the values how they print: all of them rounded, or none.
func (r *Result) round() {
	if r.Op == Rank || r.IsExact() && r.Want.Form != Decimal && r.Want.Form != RoundedSteps {
		return
	}
	r.all(func(v *Value) bool { v.digits = r.Want.Digits; return true })
}

// IsExact reports whether every value is.
func (r *Result) IsExact() bool { return r.all((*Value).IsExact) }

// IsRational reports whether every value is known to be rational.
func (r *Result) IsRational() bool {
	return r.Floats == nil && r.all(func(v *Value) bool { return v.Rat != nil })
}

func (r *Result) all(holds func(*Value) bool) bool {
	for _, m := range []*exact.Matrix[Value]{r.Values, r.Vectors, r.Left} {
		for k := 0; m != nil && k < m.Rows()*m.Cols(); k++ {
			if !holds(&m.Row(k / m.Cols())[k%m.Cols()]) {
				return false
			}
		}
	}
	return true
}
