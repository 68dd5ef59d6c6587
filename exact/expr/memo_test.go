package expr_test

import (
	"math/big"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/expr"
)

type countedExp struct {
	*ball.Field
	calls int
}

func (f *countedExp) Exp(x ball.Ball) (ball.Ball, error) {
	f.calls++
	return f.Field.Exp(x)
}

// A formula alone remembers nothing, so it gives the expected entries.
func TestRepeatedValuesAreComputedOnce(t *testing.T) {
	const order = 6
	for formula, most := range map[string]int{
		"exp(-(i - j)^2/10)": order, "exp(-a*sqrt(1 + (i - j)^2)) + i": order, "exp(pi*abs(i - j))*exp(abs(i - j))": 2 * order,
		"sum(k, 0, 1, exp(if(k == 0, pi, 1)*i))": 2 * order, "exp(sqrt(i + 1) - sqrt(j + 1))/max(a, i, j)": order * order,
	} {
		f := &countedExp{Field: ball.NewField(100, exact.Limits{})}
		e := expr.NewEvaluator[ball.Ball](t.Context(), f, exact.Limits{})
		three, _ := f.FromRat(big.NewRat(3, 1))
		root, _ := f.Sqrt(three)
		e.Set("a", root)
		m, err := e.Matrix(expr.MustParse(formula), order, order)
		if err != nil || f.calls > most {
			t.Fatalf("%s took %d exponentials: %v", formula, f.calls, err)
		}
		for k := range order * order {
			e.SetInt("i", k/order+1)
			e.SetInt("j", k%order+1)
			if want, err := e.Eval(expr.MustParse(formula)); err != nil || want.String() != m.At(k/order, k%order).String() {
				t.Fatalf("%s, entry %d: got %v, want %v (%v)", formula, k, m.At(k/order, k%order), want, err)
			}
		}
	}
}

// The values are mpmath's.
func TestLongPowersAreEnclosed(t *testing.T) {
	e := expr.NewEvaluator[ball.Ball](t.Context(), ball.NewField(100, exact.Limits{}), exact.Limits{})
	for formula, want := range map[string]string{
		"(2/3)^10000": "1.22295208889301e-1761", "(pi/3)^10000": "1.93276808072356e200", "(pi/3)^(-10001)": "4.94073587035791e-201",
		"(2*gamma(1/3)/5)^9000": "1.60201205584756e270", "(-2*gamma(1/2)/3)^10001": "-8.11440333830430e724",
	} {
		x, err := e.Eval(expr.MustParse(formula))
		if err != nil {
			t.Fatalf("%s: %v", formula, err)
		}
		if got, err := x.Decimal(15); err != nil || got.String() != want {
			t.Errorf("%s = %v, want %s (%v)", formula, got, want, err)
		}
	}
}
