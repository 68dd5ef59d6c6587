package term

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/expr"
)

func evaluate[T any](t *testing.T, f exact.Field[T], formula string, n int) (*exact.Matrix[T], error) {
	node, err := expr.Parse(formula, exact.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return expr.NewEvaluator(t.Context(), f, exact.Limits{}).Matrix(node, n, n)
}

func newField() *Field { return NewField(ball.NewField(100, exact.Limits{}), 1e6) }

func TestFormsShowSymmetryOnlyWhereItIs(t *testing.T) {
	for formula, want := range map[string]int{
		"exp(-(cos(i) - cos(j))^2)": 1, "abs(log(i) - log(j))": 1, "pi*exp(i)*exp(j)/(1 + sqrt(i) + sqrt(j))": 1,
		"sin(i - j)/(pi*(i - j) + (i == j))": 1, "cosh(i - j)": 1, "log(i/j)^2": 1, "(1 + (sin(i) - sin(j))^2)^pi": 1,
		"sin(exp(i) - exp(j))": -1, "log(i/j)": -1, "(gamma(i/3) - gamma(j/3))^3": -1,
		"exp(i - j)": 0, "exp(i*j + (i - j)*1e-500)": 0, "sin(i)*cos(j)": 0, "(pi + i)^(pi + j)": 0,
	} {
		a, err := evaluate(t, newField(), formula, 4)
		if err != nil {
			t.Fatalf("%s: %v", formula, err)
		}
		for _, sign := range []int{1, -1} {
			if got := a.At(1, 3).Is(sign, a.At(3, 1)) && a.At(0, 1).Is(sign, a.At(1, 0)); got != (sign == want) {
				t.Errorf("%s with the sign %d: %t", formula, sign, got)
			}
		}
	}
}

func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"i", "j", "pi", "(-2/3)", "sqrt(i)", "exp(j/5)", "log(i/3)"}[r.IntN(7)]
	}
	forms := []string{"(%s + %s)", "(%s - %s)", "%s*%s", "%s/(%s)", "sin(%s - %s)", "cos(%s)*%s", "(%s)^2*%s", "sqrt(%s + %s)", "(%s)^-3*%s"}
	return fmt.Sprintf(forms[r.IntN(len(forms))], randomFormula(r, depth-1), randomFormula(r, r.IntN(depth)))
}

func TestFormsKeepTheValuesThatBallsGive(t *testing.T) {
	r, fine, compared := rand.New(rand.NewPCG(7, 8)), ball.NewField(300, exact.Limits{}), 0
	for range 400 {
		formula := randomFormula(r, 3)
		want, wantErr := evaluate[ball.Ball](t, fine, formula, 2)
		kept, err := evaluate(t, newField(), formula, 2)
		if err == nil && wantErr != nil && !errors.Is(wantErr, exact.ErrPrecision) {
			t.Fatalf("%s hides the failure %v", formula, wantErr)
		}
		if err != nil || wantErr != nil {
			continue
		}
		got, err := Matrix[ball.Ball](t.Context(), fine, kept)
		if compared++; err != nil || !got.At(0, 1).Overlaps(want.At(0, 1)) || !got.At(1, 1).Overlaps(want.At(1, 1)) {
			t.Fatalf("%s: got %v, %v; want %v", formula, got, err, want)
		}
	}
	if compared < 200 {
		t.Errorf("only %d formulas had values", compared)
	}
}

func TestNullityCountsOnlyTrueNullVectors(t *testing.T) {
	for formula, want := range map[string]int{
		"exp(i*min(j, 3))": 2, "exp(i*j)": 0, "if(i == j, sum(k, 1, 5, sin(i*k)), 0) - sin(i*j)": 1, "pi*(i + j)": 3, "exp(i) + j": 3,
	} {
		a, err := evaluate(t, newField(), formula, 5)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Nullity(t.Context(), a); got != want || err != nil {
			t.Errorf("%s: got %d, %v; want %d", formula, got, err, want)
		}
	}
}

func TestTheRoomIsBounded(t *testing.T) {
	if _, err := evaluate(t, NewField(ball.NewField(64, exact.Limits{}), 50), "sum(k, 1, 99, sin(k))", 1); !errors.Is(err, ErrTooLong) {
		t.Errorf("got %v", err)
	}
}
