package neville

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/decimal"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/exact/surd"
)

func checkEqual[T any](t *testing.T, what string, f exact.Field[T], got, want *exact.Matrix[T]) {
	t.Helper()
	if !must(exact.EqualMatrices(f, got, want)) {
		t.Errorf("%s: got %s, want %s", what, got.Format(f), want.Format(f))
	}
}

// checkLattice builds Lp(α, β, γ) by its recurrence, and holds it against its known BD.
func checkLattice[T any](t *testing.T, f exact.Field[T], alpha, beta, gamma T) *exact.Matrix[T] {
	t.Helper()
	const n = 5
	ctx, c := t.Context(), exact.NewCalc(f)
	a := exact.Build(n, n, func(i, j int) T { return c.Mul(c.Pow(beta, i), c.Pow(alpha, j)) })
	for i := 1; i < n; i++ {
		for j := 1; j < n; j++ {
			a.Set(i, j, c.Add(c.Mul(gamma, a.At(i-1, j-1)), c.Add(c.Mul(alpha, a.At(i, j-1)), c.Mul(beta, a.At(i-1, j)))))
		}
	}
	d := c.Add(c.Mul(alpha, beta), gamma)
	bd := must(Decompose(ctx, f, a))
	checkEqual(t, "BD", f, bd.Matrix(), exact.Build(n, n, func(i, j int) T {
		return []T{alpha, c.Pow(d, i), beta}[1+cmp.Compare(i, j)]
	}))
	checkEqual(t, "Expand", f, must(bd.Expand(ctx)), a)
	for _, inverse := range []*exact.Matrix[T]{must(bd.Inverse(ctx)), must(Inverse(ctx, f, a))} {
		checkEqual(t, "A·A⁻¹", f, must(exact.Product(ctx, f, a, inverse)), exact.Identity(f, n))
	}
	if det := must(Det(ctx, f, a)); !must(exact.Equal(f, det, c.Pow(d, n*(n-1)/2))) {
		t.Errorf("det = %s", f.Format(det))
	}
	return a
}

func TestSurds(t *testing.T) {
	f := surd.Over(exact.Q)
	c := exact.NewCalc(f)
	root := func(n int) surd.Number[*big.Rat] { return must(f.Sqrt(c.Int(n))) }
	if got := must(Classify(t.Context(), f, checkLattice(t, f, root(2), root(3), root(5)))); got.Class != STP || !got.Oscillatory {
		t.Errorf("Lp(√2, √3, √5): %+v", got)
	}
	got := must(Classify(t.Context(), f, checkLattice(t, f, root(2), root(3), c.Neg(root(7)))))
	if got.Class != NotTN || got.Singular || c.Sign(got.Witness.Value) >= 0 {
		t.Errorf("Lp(√2, √3, -√7): %+v", got)
	}
	singular := must(exact.FromRows([][]surd.Number[*big.Rat]{{root(2), root(3)}, {root(6), root(9)}}))
	if _, err := Decompose(t.Context(), f, singular); !isSingular(err) {
		t.Errorf("[√2 √3; √6 3]: %v", err)
	}
}

func TestSymbols(t *testing.T) {
	f := poly.NewField(t.Context(), exact.DefaultLimits())
	a := checkLattice(t, f, f.Var("alpha"), f.Var("beta"), f.Var("gamma"))
	if _, err := Classify(t.Context(), f, a); !errors.Is(err, exact.ErrSymbolic) {
		t.Errorf("a class that depends on the parameters: %v", err)
	}
	// One negative entry settles the class, but not whether the matrix is singular.
	a.Set(2, 1, exact.NewCalc(f).Int(-1))
	if class, err := ClassOf(t.Context(), f, a); class != NotTN || err != nil {
		t.Errorf("ClassOf: %v, %v", class, err)
	}
	if _, err := Classify(t.Context(), f, a.Submatrix(span(1, 3), span(0, 2))); !errors.Is(err, exact.ErrSymbolic) {
		t.Errorf("a rank that depends on the parameters: %v", err)
	}
}

// The minors of a Cauchy matrix are products of short factors. Those of its triangular factor are not.
func TestSymbolicCauchyStaysWithinASmallLimit(t *testing.T) {
	const n = 9
	limits := exact.DefaultLimits()
	limits.Terms = 100
	f := poly.NewField(t.Context(), limits)
	c := exact.NewCalc(f)
	sum := func(i, j int) poly.Frac { return c.Add(f.Var(fmt.Sprint("x", i)), f.Var(fmt.Sprint("y", j))) }
	a := exact.Build(n, n, func(i, j int) poly.Frac { return c.Pow(sum(i, j), -1) })
	checkEqual(t, "Expand", f, must(must(Decompose(t.Context(), f, a)).Expand(t.Context())), a)

	dense := exact.Build(6, 6, func(i, j int) poly.Frac { return f.Var(fmt.Sprint("a", i, "_", j)) })
	if _, err := Decompose(t.Context(), f, dense); !errors.As(err, new(*exact.LimitError)) {
		t.Errorf("720 terms, with a limit of 100: %v", err)
	}
}

func decimals(digits int, a *ratMatrix) (*decimal.Field, *exact.Matrix[decimal.Number]) {
	f := must(decimal.NewField(digits))
	return f, must(exact.Map(a, f.FromRat))
}

func TestDecimalsSayWhenAPivotIsLost(t *testing.T) {
	// The exact pivot is zero, and rounding must not make it a small number.
	f, a := decimals(20, parse(t, "3 1; 1 1/3"))
	_, err := Decompose(t.Context(), f, a)
	if pivot, ok := errors.AsType[*PivotError](err); !ok || pivot.Row != 1 || pivot.Col != 1 || !errors.Is(err, exact.ErrPrecision) {
		t.Errorf("Decompose: %v", err)
	}
	f, a = decimals(20, parse(t, "1 1/3 1/3; 3 2 1; 1 5 7"))
	if _, err := Decompose(t.Context(), f, a); err != nil {
		t.Errorf("a lost entry of U that is no pivot: %v", err)
	}
	f, a = decimals(20, parse(t, "1 1/3 1/3; 3 2 2; 1 5 7"))
	if _, err := Decompose(t.Context(), f, a); !strings.HasPrefix(fmt.Sprint(err), "pivot at (2,3): the precision") {
		t.Errorf("a lost pivot of the transpose: %v", err)
	}
	// Without rounding, a zero is known to be one.
	f, a = decimals(20, parse(t, "2 1; 1 0.5"))
	if _, err := Decompose(t.Context(), f, a); !isSingular(err) {
		t.Errorf("an exact zero: %v", err)
	}
	for digits, want := range map[int]error{8: exact.ErrPrecision, 40: nil} {
		f, a = decimals(digits, hilbert(12))
		if _, err := Decompose(t.Context(), f, a); !errors.Is(err, want) {
			t.Errorf("Hilbert at %d digits: %v", digits, err)
		}
	}
}

// At any precision, decimals enclose the rational answer or say that they cannot tell.
func TestDecimalsNeverContradictRationals(t *testing.T) {
	g, ctx := newGenerator(t), t.Context()
	outcomes := map[bool]int{}
	compare := func(q *ratMatrix, got *exact.Matrix[decimal.Number], err error, want *ratMatrix, wantErr error) {
		t.Helper()
		outcomes[isDoubt(err)]++
		if !isDoubt(err) && fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%s: %v, want %v", show(q), err, wantErr)
		}
		for i := 0; err == nil && i < want.Rows(); i++ {
			for j, value := range want.Row(i) {
				if lo, hi := got.At(i, j).Bounds(); lo.Cmp(value) > 0 || hi.Cmp(value) < 0 {
					t.Fatalf("%s: entry (%d,%d) is %v, outside [%v, %v]", show(q), i, j, value, lo, hi)
				}
			}
		}
	}
	for range 200 * *effort {
		q := g.shaped(4)
		f, a := decimals(pick(g, 3, 8, 30), q)
		bd, err := Decompose(ctx, f, a)
		wantBD, wantErr := Decompose(ctx, exact.Q, q)
		compare(q, bd.Matrix(), err, wantBD.Matrix(), wantErr)
		inverse, err := Inverse(ctx, f, a)
		wantInverse, wantErr := Inverse(ctx, exact.Q, q)
		compare(q, inverse, err, wantInverse, wantErr)
		got, err := Classify(ctx, f, a)
		if want := must(Classify(ctx, exact.Q, q)); !isDoubt(err) &&
			(err != nil || got.Class != want.Class || got.Singular != want.Singular || got.Oscillatory != want.Oscillatory) {
			t.Fatalf("%s: %+v, %v, want %+v", show(q), got, err, want)
		}
	}
	if outcomes[true] < 20 || outcomes[false] < 200 {
		t.Errorf("undecided, and not: %v", outcomes)
	}
}

// sharedOut is Q, passing for a field of enclosures, whose stages are shared among the processors.
type sharedOut struct{ exact.Rationals }

func (sharedOut) Precision() uint { return 64 }

func TestAStageThatIsSharedOutGivesTheBDBack(t *testing.T) {
	array := newGenerator(t).array(52, 50, 1, 0, 0.5)
	a := must(must(NewBD(exact.Q, array)).Expand(t.Context()))
	checkEqual(t, "BD", exact.Q, must(Decompose[*big.Rat](t.Context(), sharedOut{}, a)).Matrix(), array)
}
