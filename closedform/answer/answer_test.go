package answer

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/minors"
	"github.com/tnverify/tnverify/neville"
)

var formula = expr.MustParse

func entry(source string, size int) *Input {
	return &Input{Entry: formula(source), Size: size, Limits: exact.DefaultLimits()}
}

// outcome writes a result, or the kind of its failure.
func outcome(t *testing.T, op Op, in *Input) string {
	t.Helper()
	result, err := Compute(t.Context(), op, in, Want{})
	_, singular := errors.AsType[*neville.SingularError](err)
	_, exchange := errors.AsType[*neville.ExchangeError](err)
	switch {
	case singular, exchange:
		return "none"
	case errors.Is(err, exact.ErrDivisionByZero), errors.Is(err, exact.ErrDomain):
		return "undefined"
	case errors.Is(err, exact.ErrPrecision):
		return "undecided"
	case err != nil:
		t.Fatalf("%s of %v: %v", op, in.Formula(), err)
	case op == Classify:
		return fmt.Sprint(result.Class.Class, result.Class.Singular, result.Class.Oscillatory)
	}
	var cells []string
	for i := range result.Values.Rows() {
		for _, v := range result.Values.Row(i) {
			switch rounded, _ := v.Re.Decimal(6); {
			case v.Rat != nil:
				cells = append(cells, v.Rat.RatString())
			case v.Formula != "":
				cells = append(cells, v.Formula)
			default:
				cells = append(cells, rounded.String())
			}
		}
	}
	return strings.Join(cells, ", ")
}

// Small values make nodes coincide and pivots vanish, where a closed form is not valid.
func TestFamiliesAgreeWithTheirEntries(t *testing.T) {
	families, err := Families()
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	values := []string{"-2", "-1", "0", "1/2", "1", "2", "3"}
	draw := func(count int) []*expr.Node {
		return exact.Build(1, count, func(_, _ int) *expr.Node { return formula(values[random.IntN(len(values))]) }).Row(0)
	}
	for _, family := range families {
		trials := 12
		if family.inPaper {
			trials = 60
		}
		for range trials {
			in := &Input{Family: family, Size: 2 + random.IntN(3), Transposed: random.IntN(2) == 0, Limits: exact.DefaultLimits()}
			in.Declared = family.Optional[:random.IntN(len(family.Optional)+1)]
			in.Set = map[string][]*expr.Node{}
			for _, p := range in.Parameters() {
				if in.Set[p.Name] = draw(1); p.Sequence {
					in.Set[p.Name] = draw(in.Size)
				}
			}
			plain := *in
			if plain.Family, plain.Entry = nil, in.Formula(); in.mentions("a") {
				// The family counts its list from a(0), and a formula from a(1).
				plain.Entry = formula(strings.ReplaceAll(plain.Entry.String(), "a(j - 1)", "a(j)"))
			}
			if family.Let != nil {
				// Without a BD that applies, the family is its entries alone.
				bare := *family
				plain.Family, plain.Entry, bare.Assume = &bare, nil, []*expr.Node{formula("0")}
			}
			for _, op := range []Op{Expand, BD, Det, Inverse, Classify} {
				if got, want := outcome(t, op, in), outcome(t, op, &plain); got != want {
					t.Fatalf("%s of %s, order %d, at %v: got %s, want %s", op, family.ID, in.Size, in.Set, got, want)
				}
			}
		}
	}
}

func TestListedBDsAreWhatEliminationGives(t *testing.T) {
	families, err := paperFamilies()
	if err != nil {
		t.Fatal(err)
	}
	for _, family := range families {
		listed := outcome(t, Expand, entry(family.BD.String(), 4))
		if want := outcome(t, BD, entry(family.Matrix.String(), 4)); listed != want {
			t.Errorf("%s: the listed BD is %s, elimination gives %s", family.ID, listed, want)
		}
	}
}

func TestAssumptionsGuardTheClosedForm(t *testing.T) {
	family := &Family{Matrix: formula("abs(x)"), BD: formula("x"), Assume: []*expr.Node{formula("x > 0")}}
	in := &Input{Family: family, Size: 1, Set: map[string][]*expr.Node{"x": {formula("-3")}}, Limits: exact.DefaultLimits()}
	if got := outcome(t, Det, in); got != "3" {
		t.Errorf("got %s, want 3", got)
	}
}

func TestClassFromFactorsAgreesWithAllMinors(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 400 {
		rarity := 2 + random.IntN(8)
		array := exact.Build(1+random.IntN(4), 1+random.IntN(4), func(i, j int) *expr.Node {
			if i != j && random.IntN(rarity) == 0 {
				return formula("0")
			}
			return formula(fmt.Sprint(1 + random.IntN(3)))
		})
		in := &Input{BD: &Table{Entries: array}, Limits: exact.DefaultLimits()}
		a, err := Matrix(t.Context(), exact.Q, in, nil)
		if err != nil {
			t.Fatal(err)
		}
		result, resultErr := Compute(t.Context(), Classify, in, Want{})
		want, wantErr := neville.Classify(t.Context(), exact.Q, a)
		all, err := minors.All(exact.Q, a)
		if err := errors.Join(resultErr, wantErr, err); err != nil {
			t.Fatal(err)
		}
		got := result.Class
		zeros := slices.DeleteFunc(all, func(m minors.Minor[*big.Rat]) bool { return m.Value.Sign() != 0 })
		witnessed := got.Witness != nil && slices.ContainsFunc(zeros, func(m minors.Minor[*big.Rat]) bool {
			return slices.Equal(m.Rows, got.Witness.Rows) && slices.Equal(m.Cols, got.Witness.Cols)
		})
		if got.Class != want.Class || got.Singular != want.Singular || got.Oscillatory != want.Oscillatory || witnessed != (len(zeros) > 0) {
			t.Fatalf("%s: got %+v with the witness %+v, want %+v", a.Format(exact.Q), got, got.Witness, want)
		}
	}
}

func TestZerosAreProvedOrLeftUndecided(t *testing.T) {
	for _, c := range []struct {
		op          Op
		entry, want string
	}{
		{Det, "exp(i/2 + j/3)", "0"},
		{Det, "2^(pi*(i+j)/3)", "0"},
		{Det, "exp(sqrt(2)*i + pi*j)", "0"},
		{Det, "exp(x*i + y*j/2)", "0"},
		{Inverse, "pi^(i+j)", "none"},
		{BD, "if(i == j, 1, exp(-x))", "1, 1/exp(x), 1/exp(x), (exp(x) - 1)*(exp(x) + 1)/exp(x)^2"},
		{Eig, "exp(i+j)", "61.9872, 0"},                              // e² + e⁴
		{SVD, "pi*i", "9.93459, 0"},                                  // π√10
		{Eig, "if(i == j, pi + 3 - 2*i, i - j)", "3.14159, 3.14159"}, // πI and a nilpotent matrix
		{Det, "sqrt(2)^(i+j)*x^i", "0"},
		{Inverse, "if(i == j, sqrt(2)*x, i*x)", "none"},
		{Det, "if(i + j == 4, log(4), i + j == 3, log(2), log(2)/2)", "0"},
		{Inverse, "if(i == j, sqrt(x), i == 1, x, 1)", "none"},
		{Inverse, "sin(x + i*y)*gamma(x + j)", "none"},
		{Det, "if(i == j, cos(x), (i - j)*sin(x))", "1"},
		{Det, "t(i)^(a + j - 1)", "t(1)^a*t(2)^a*(t(2) - t(1))"},
		// Each of these is singular, by a relation that no field here knows.
		{Det, "if(i + j == 2, gamma(1/6), i + j == 4, gamma(5/6)/2, sqrt(pi))", "undecided"},
		{Inverse, "if(i + j == 2, sqrt(3 + 2*sqrt(2)), i + j == 4, sqrt(2) - 1, 1)", "undecided"},
		{Eig, "if(i + j == 2, gamma(1/6), i + j == 4, gamma(5/6)/2, sqrt(pi))", "undecided"},
		// The conjugate of this divisor is zero, so no root may be moved up from it.
		{Det, "if(i == j, x/(sqrt(3 + 2*sqrt(2)) - 1 + sqrt(2)), 0)", "x^2/(sqrt(2*sqrt(2) + 3) - 1 + sqrt(2))^2"},
		// A tiny value is not zero.
		{Det, "if(i + j == 4, exp(1e-250), 1)", "1.00000e-250"},
	} {
		in := entry(c.entry, 2)
		in.Limits.Digits = 400
		if got := outcome(t, c.op, in); got != c.want {
			t.Errorf("%s of %s: got %s, want %s", c.op, c.entry, got, c.want)
		}
	}
}

func TestSymbolsWithRootsStayFactored(t *testing.T) {
	for source, want := range map[string]string{
		"(x + sqrt(2))^6":                 "(x + sqrt(2))^6",
		"1/(sqrt(8) - x)":                 "-1/(x - 2*sqrt(2))",
		"-x - sqrt(3)":                    "-x - sqrt(3)",
		"x*(sqrt(2)*sqrt(3) + y)^2":       "(y + sqrt(6))^2*x",
		"x/(1 + sqrt(2))":                 "(-1 + sqrt(2))*x",
		"(x + sqrt(2))*(x - sqrt(2))-x^2": "-2",
		"x*sqrt(2)^2 - 2*x":               "0",
	} {
		if got := outcome(t, Det, entry(source, 1)); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}

// The formulas, evaluated at a point, must be what the numeric path gives there.
func TestFormulasWithRootsHaveTheRightValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	values := []string{"x", "1", "2", "sqrt(2)", "sqrt(6)", "sqrt(3)*x", "x - sqrt(8)", "1/(1 + sqrt(2))"}
	at := func(source string) string { return strings.ReplaceAll(source, "x", "(17/5)") }
	for range 40 {
		draw := func() string { return values[random.IntN(len(values))] }
		source := fmt.Sprintf("if(i + j == 2, %s, i < j, %s, i > j, %s, x*(%s))", draw(), draw(), draw(), draw())
		for _, op := range []Op{BD, Det, Inverse} {
			got := strings.Split(outcome(t, op, entry(source, 2)), ", ")
			for k := 0; k < len(got) && got[k] != "none"; k++ {
				got[k] = outcome(t, Det, entry(at(got[k]), 1))
			}
			if want := outcome(t, op, entry(at(source), 2)); strings.Join(got, ", ") != want {
				t.Errorf("%s of %s at 17/5: got %v, want %s", op, source, got, want)
			}
		}
	}
}

// The closed forms beside the same formulas evaluated entry by entry.
func BenchmarkPaperFamilies(b *testing.B) {
	for _, inPaper := range []bool{true, false} {
		in, err := FromFamily("pascal", 200, "x=3/2", "lambda=1")
		if err != nil {
			b.Fatal(err)
		}
		in.Family.inPaper = inPaper
		b.Run(fmt.Sprint("closedform=", inPaper), func(b *testing.B) {
			for b.Loop() {
				if _, err := Compute(b.Context(), Expand, in, Want{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestARectangularFamilyTakesItsColumnsByName(t *testing.T) {
	in, err := FromFamily("bernstein-vandermonde-rect", 3, "t=k/4", "d=2")
	if err != nil {
		t.Fatal(err)
	}
	// The Bernstein polynomials of degree 1 are 1 - t and t.
	if got := outcome(t, Expand, in); got != "3/4, 1/4, 1/2, 1/2, 1/4, 3/4" {
		t.Errorf("got %s", got)
	}
}

// A family may be answered from its entries, its BD, or its pivots alone.
func TestAFamilyAnswersAsItsEntriesDo(t *testing.T) {
	for id, settings := range map[string][]string{
		"hilbert": nil, "vandermonde": {"t=(3-k)/(k+1)"}, "cauchy": {"x=k^2", "y=k/3"}, "bernstein-vandermonde": {"t=k/7"},
	} {
		family, err := FromFamily(id, 7, settings...)
		if err != nil {
			t.Fatal(err)
		}
		a, err := Matrix(t.Context(), exact.Q, family, nil)
		if err != nil {
			t.Fatal(err)
		}
		det, err := minors.Det(exact.Q, a)
		if got := outcome(t, Det, family); err != nil || got != det.RatString() {
			t.Errorf("%s: the determinant is %s, and by cofactors %v (%v)", id, got, det, err)
		}
		family.RHS, _ = NewTable(a.Transpose().Row(2))
		if got := outcome(t, Solve, family); got != "0, 0, 1, 0, 0, 0, 0" {
			t.Errorf("%s: the solution for the third column is %s", id, got)
		}
	}
}
