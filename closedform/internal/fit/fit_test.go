package fit_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/closedform/internal/fit"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/neville"
)

var (
	limits = exact.DefaultLimits()
	field  = poly.NewField(context.Background(), limits)
)

func evaluator(t *testing.T) *expr.Evaluator[poly.Frac] {
	e := expr.NewEvaluator(t.Context(), field, limits)
	for _, name := range strings.Fields("a b h p q") {
		e.Set(name, field.Var(name))
	}
	for _, name := range strings.Fields("t x y") {
		e.SetSequence(name, func(k int) (poly.Frac, error) { return field.Var(fmt.Sprintf("%s(%d)", name, k)), nil })
	}
	return e
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tableOf evaluates a formula at 1 ≤ j < i ≤ n ≤ order, in the indices that it uses.
func tableOf(t *testing.T, formula *expr.Node, order int) fit.Table {
	e, table := evaluator(t), fit.Table{Indices: []string{"i", "j", "n"}}
	for n := 2; n <= order; n++ {
		for at := range n * n {
			if i, j := at/n+1, at%n+1; j < i {
				e.SetInt("i", i)
				e.SetInt("j", j)
				e.SetInt("n", n)
				table.Points = append(table.Points, fit.Point{At: []int{i, j, n}, Value: must(e.Eval(formula))})
			}
		}
	}
	return table
}

// Each formula is in its shortest form, so it must come back as it is.
func TestRecoversAFormulaFromItsValues(t *testing.T) {
	for _, source := range []string{
		"(i - 1)^2/((i + j - 1)*(i + j - 2))",
		"(-1)^(i + j)*binomial(n - 1, j - 1)",
		"(i/(i - 1))^(i - j)",
		"a + (i - 2*j)*h",
		"rising(2*a + i, j)",
		"(a*b + h)^(n - i)",
		"q^(i*j)*qbinomial(i, j, q)",
		"3^i - 1",
		"1/fibonacci(i + j)",
		"prod(k, 1, j - 1, (t(i) - t(i - k))/(t(i - 1) - t(i - k - 1)))",
		"qpochhammer(t(i), q, n - j)",
		"rising(t(i), j - 1, h)",
		"prod(k, 1, j - 1, t(i) - qint(k, q))",
		"x(i)*y(j) - x(j)*y(i)",
		"prod(k, 1, n, factorial(2*k))",
		"i^2 + j + 1",
		"if(j == 1, t(i), 0)",
		"if(i == n, 1, a + j)",
		"if(mod(j, 2) == 1, 2*i - 2*j - 1, 0)",
	} {
		f := fit.New(t.Context(), limits, fit.Hints{Bases: []*big.Rat{big.NewRat(3, 1)}})
		if found, err := f.Piecewise(tableOf(t, expr.MustParse(source), 9)); err != nil || found.String() != source {
			t.Errorf("%s gives %v, %v", source, found, err)
		}
	}
}

func TestRefusesWhatIsNoProduct(t *testing.T) {
	for _, source := range []string{"i^i + 2^j", "sum(k, 1, i, t(k))", "if(j == 1, 0, 1)"} {
		f := fit.New(t.Context(), limits, fit.Hints{})
		if found, err := f.Product(tableOf(t, expr.MustParse(source), 9)); !errors.Is(err, fit.ErrNoFit) {
			t.Errorf("%s gives %v, %v", source, found, err)
		}
	}
}

// The formula is fitted to the minors of order 8, and held against elimination at order 10.
func TestFitsContiguousMinors(t *testing.T) {
	for _, source := range []string{"t(i)^(j-1)", "1/(x(i) + y(j))", "1/(i+j-1)", "1/(1 - q^(i+j))", "rising(a, i+j)"} {
		const order = 8
		e := evaluator(t)
		matrix := must(e.Matrix(expr.MustParse(source), 10, 10))
		minors, table := fit.NewMinors(t.Context(), field, matrix), fit.Table{Indices: []string{"k", "i", "j"}}
		for at := range order * order * order {
			if k, i, j := at/order/order+1, at/order%order, at%order; k+max(i, j) <= order {
				table.Points = append(table.Points,
					fit.Point{At: []int{k, i + 1, j + 1}, Value: must(minors.At(k, i, j))})
			}
		}
		found, err := fit.New(t.Context(), limits, fit.Hints{}).Product(table)
		if err != nil {
			t.Errorf("%s: %v", source, err)
			continue
		}
		t.Log(found)
		e.SetInt("k", 4)
		e.SetInt("i", 7)
		e.SetInt("j", 6)
		want := must(neville.Det(t.Context(), field, matrix.Submatrix([]int{6, 7, 8, 9}, []int{5, 6, 7, 8})))
		if !must(exact.Equal(field, must(e.Eval(found)), want)) {
			t.Errorf("the minors of %s are not %s", source, found)
		}
	}
}

func TestBDIsThatOfElimination(t *testing.T) {
	for _, source := range []string{"t(i)^(j-1)", "t(min(i, j))", "if(i >= j, qbinomial(i, j, q), 0)", "1/(a*i + j)"} {
		for _, shape := range [][2]int{{5, 5}, {5, 3}, {2, 4}} {
			matrix := must(evaluator(t).Matrix(expr.MustParse(source), shape[0], shape[1]))
			want := must(neville.Decompose(t.Context(), field, matrix)).Matrix()
			if got := must(fit.NewMinors(t.Context(), field, matrix).BD()); !must(exact.EqualMatrices(field, got,
				want)) {
				t.Errorf("%s: got %v, want %v", source, got, want)
			}
		}
	}
}

// The values are those of each formula at k = 3, …, 7, with i and j left as symbols.
func TestProgressionFollowsSymbolsAndLargeIntegers(t *testing.T) {
	for _, source := range []string{
		"(a + i + j - 2*k)/(a + i + j - k)^2",
		"(x(k) + y(2*k - 1))/(x(k + 40000) + i)",
		"3000*i + a - 3000*k",
		"(i - q^(2*k))/q^k",
		"(i - k)/12345^k",
	} {
		e := evaluator(t)
		e.Set("i", field.Var("i"))
		e.Set("j", field.Var("j"))
		at := func(formula *expr.Node, k int) poly.Frac {
			e.SetInt("k", k)
			return must(e.Eval(formula))
		}
		var values []*expr.Node
		for k := 3; k <= 7; k++ {
			values = append(values, expr.MustParse(field.Format(at(expr.MustParse(source), k))))
		}
		found, err := fit.Progression(t.Context(), limits, "k", 3, values)
		if err != nil || !must(exact.Equal(field, at(found, 20), at(expr.MustParse(source), 20))) {
			t.Errorf("%s gives %v, %v", source, found, err)
		}
	}
}
