package answer_test

import (
	"testing"

	"github.com/tnverify/tnverify/closedform/answer"
)

// Scaling A and b by π leaves the answers as they are, and those for fractions are exact.
func TestFullRankInBallsAgreesWithFractions(t *testing.T) {
	compute := func(op answer.Op, scale, entry string, rows, cols int) string {
		t.Helper()
		in, err := answer.FromFormula(scale+"*"+entry, rows)
		if err != nil {
			t.Fatal(err)
		}
		rhs := make([]string, rows)
		for k := range rhs {
			rhs[k] = scale + "*" + []string{"1", "-2", "7"}[k%3]
		}
		in.Cols = cols
		if in.RHS, err = answer.NewTable(rhs); err != nil {
			t.Fatal(err)
		}
		result, err := answer.Compute(t.Context(), op, in, answer.Want{Form: answer.Decimal})
		if err != nil {
			t.Fatalf("%s of %s: %v", op, entry, err)
		}
		return result.String()
	}
	for _, entry := range []string{"1/(i + 2*j)", "(i + j)^2", "(j > 1)/(i + j)"} {
		for _, shape := range [][2]int{{12, 12}, {15, 12}, {12, 14}} {
			for _, op := range []answer.Op{answer.Rank, answer.Nullspace, answer.LeastSquares} {
				if got, want := compute(op, "pi", entry, shape[0], shape[1]), compute(op, "1", entry, shape[0], shape[1]); got != want {
					t.Errorf("%s of %s, %v: got %s, want %s", op, entry, shape, got, want)
				}
			}
		}
	}
}
