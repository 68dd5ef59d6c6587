package answer_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/float64impl"
)

func ExampleOperate() {
	design, _ := answer.FromFormula("(i-4)^(j-1)", 7)
	design.Cols = 3
	design.RHS, _ = answer.NewTable([]int{7, 4, 2, 2, 4, 8, 13})
	fit, _ := answer.Operate(context.Background(), answer.Operation{Kind: answer.LeastSquaresFit}, design)
	fmt.Println(fit)
	// Output: [2.1904761904761907; 1; 0.8809523809523809]
}

func rows(t *testing.T, text string) *answer.Input {
	t.Helper()
	var cells [][]string
	for row := range strings.SplitSeq(text, ";") {
		cells = append(cells, strings.Fields(row))
	}
	in, err := answer.FromRows(cells)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Each result has entries that only cancellation gives.
func TestOperationsOutsideTheGuarantee(t *testing.T) {
	for _, c := range []struct {
		o       answer.Operation
		a, want string
	}{
		{answer.Operation{Kind: answer.Transpose}, "0.1 -0.3; 0.7 0", "[0.1, 0.7; -0.3, 0]"},
		{answer.Operation{Kind: answer.Converse}, "0.1 -0.3; 0.7 0", "[0, 0.7; -0.3, 0.1]"},
		{answer.Operation{Kind: answer.JInverse}, "3 -1; 10 0", "[0, -0.1; 1, 0.3]"},
		{answer.Operation{Kind: answer.Product, Times: rows(t, "3; 1")}, "0.1 -0.3; 1 1", "[0; 4]"},
		{answer.Operation{Kind: answer.Product, Times: rows(t, "sqrt(2); 2")}, "sqrt(2) -1; 0 1", "[0; 2]"},
		{answer.Operation{Kind: answer.Scale, Left: rows(t, "0 -2").Matrix}, "1 1; 1 2", "[0, 0; -2, -4]"},
		{answer.Operation{Kind: answer.AddRow, To: 1, Multiple: big.NewRat(-1, 10)}, "3 1; 0.3 1", "[3, 1; 0, 0.9]"},
		{answer.Operation{Kind: answer.Schur, Block: 1}, "3 -1 1; 0.3 -0.1 1", "[0, 0.9]"},
		{answer.Operation{Kind: answer.Submatrix, Cols: []int{1}}, "0.1 -0.3; 0.7 0", "[-0.3; 0]"},
		{answer.Operation{Kind: answer.FactorR}, "3 -4; 4 3", "[5, 0; 0, 5]"},
		{answer.Operation{Kind: answer.FactorQ}, "3 -4; 4 3", "[0.6, -0.8; 0.8, 0.6]"},
		{answer.Operation{Kind: answer.FactorR}, "0 3 6; 0 -4 -8", "[0, 5, 10]"},
		{answer.Operation{Kind: answer.BernsteinVandermonde, Degree: 2}, "2 0", "[1, -4, 4; 1, 0, 0]"},
	} {
		c.o.Expand = true
		got, err := answer.Operate(t.Context(), c.o, rows(t, c.a))
		if err != nil || got.String() != c.want || len(got.Notes) == 0 {
			t.Errorf("%s of [%s]: got %v, %v; want %s and a note", c.o.Kind, c.a, got, err, c.want)
		}
	}
}

// The first has the vectors (1, ±√2, 1)/2 and (1, 0, -1)/√2. In the second, two blocks
// with the eigenvalue 3 are joined weakly, so its first vectors are (1, 1, ±1, ±1)/2.
func TestEigenvectorsAreThoseOfTheInputAsGiven(t *testing.T) {
	for a, want := range map[string]string{
		"2 1 0; 1 2 1; 0 1 2":                                "; 0.7071067811865476, 0, -0.7071067811865476; ",
		"2 1 0 0; 1 2 1e-20 0; 0 1e-20 2.5 0.5; 0 0 0.5 2.5": "; 0.5, -0.5, ",
	} {
		got, err := answer.Operate(t.Context(), answer.Operation{Kind: answer.Eigenvectors}, rows(t, a))
		if err != nil || !strings.Contains(got.String(), want) {
			t.Errorf("[%s]: got %v, %v; want %q in it", a, got, err, want)
		}
	}
	for kind, c := range map[answer.OperationKind]struct {
		a    string
		want error
	}{
		answer.Eigenvectors: {"0.1 1; 0 0.1", float64impl.ErrRepeated},
		answer.JInverse:     {"1 1; 1 1", float64impl.ErrSingular},
	} {
		if _, err := answer.Operate(t.Context(), answer.Operation{Kind: kind}, rows(t, c.a)); !errors.Is(err, c.want) {
			t.Errorf("%s of [%s]: got %v, want %v", kind, c.a, err, c.want)
		}
	}
}

func TestOperandsMustFit(t *testing.T) {
	for _, o := range []answer.Operation{
		{Kind: answer.JInverse}, {Kind: answer.Schur, Block: 1}, {Kind: answer.AddRow, To: 1}, {Kind: answer.LeastSquaresFit},
		{Kind: answer.Submatrix, Cols: []int{1, 0}}, {Kind: answer.Submatrix, Rows: []int{}},
		{Kind: answer.Scale, Left: rows(t, "1 2").Matrix}, {Kind: answer.Product, Times: rows(t, "1")},
	} {
		if _, err := answer.Operate(t.Context(), o, rows(t, "1 -2")); !errors.Is(err, exact.ErrShape) {
			t.Errorf("%s: %v", o.Kind, err)
		}
	}
}

// The solution is (1, 0, …, 0), since b is the first column.
func TestFloat64SolveSeesCancellation(t *testing.T) {
	in, _ := answer.FromFamily("hilbert", 4)
	in.RHS = rows(t, "1 1/2 1/3 1/4").Matrix
	got, err := answer.Compute(t.Context(), answer.Solve, in, answer.Want{Form: answer.Float64})
	if err != nil || got.String() != "[1; 0; 0; 0]" {
		t.Errorf("got %v, %v", got, err)
	}
}

// The entries are r^|i-j| for r = -1/2, plus 1 in the corner (1,1). Without that the determinant is
// (1 - r²)^(n-1), and the corner's cofactor is (1 - r²)^(n-2).
func TestFloat64DetOfALargeMatrixThatIsNotTN(t *testing.T) {
	const n = 64
	for entry, want := range map[string]float64{
		"(-1/2)^abs(i-j) + if(i+j == 2, 1, 0)": math.Pow(0.75, n-2) * 1.75,
		"(-1)^(i+j)*binomial(i+j-2, i-1)":      1, // a dense BD, of 1s and -1s
	} {
		in, _ := answer.FromFormula(entry, n)
		got, err := answer.Compute(t.Context(), answer.Det, in, answer.Want{Form: answer.Float64})
		if err != nil {
			t.Fatal(err)
		}
		det, _ := got.Values.At(0, 0).Re.Float64()
		if certified := len(got.Notes) > 0; math.Abs(det/want-1) > 1e-13 || certified != (want == 1) {
			t.Errorf("%s: got %v with the notes %q, want %v", entry, got, got.Notes, want)
		}
	}
}

// The inverse of Pascal's matrix has n in its first entry, and negating rows and columns alike keeps that.
func TestFloat64InverseOfALargeMatrixThatIsTNButForSigns(t *testing.T) {
	const n = 64
	in, _ := answer.FromFormula("(-1)^(binomial(i, 2)+binomial(j, 2))*binomial(i+j-2, i-1)", n)
	got, err := answer.Compute(t.Context(), answer.Inverse, in, answer.Want{Form: answer.Float64})
	if err != nil {
		t.Fatal(err)
	}
	if first := got.Values.At(0, 0).String(); first != "64" || !strings.Contains(fmt.Sprint(got.Notes), "little cancels") {
		t.Errorf("got %s with the notes %q", first, got.Notes)
	}
}

func TestTheNoteNamesTheLargeFactorThatIsNotTN(t *testing.T) {
	const n = 64
	identity, _ := answer.FromFormula("if(i == j, 1, 0)", n)
	signed, _ := answer.FromFormula("(-1)^(i+j)*binomial(i+j-2, i-1)", n)
	for name, pair := range map[string][2]*answer.Input{"input": {signed, identity}, "second factor": {identity, signed}} {
		got, err := answer.Operate(t.Context(), answer.Operation{Kind: answer.Product, Times: pair[1], Expand: true}, pair[0])
		if err != nil {
			t.Fatal(err)
		}
		if want := "in the " + name + ", BD entry (1,2): -1 is negative"; !strings.Contains(fmt.Sprint(got.Notes), want) {
			t.Errorf("got the notes %q, want %q", got.Notes, want)
		}
	}
}
