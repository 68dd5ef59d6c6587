package spectrum_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum"
)

func ExampleEigenvectors() {
	a := exact.Build(2, 2, func(i, j int) *big.Rat { return big.NewRat([][]int64{{2, 1}, {1, 1}}[i][j], 1) })
	found, err := spectrum.Eigenvectors(context.Background(), spectrum.Matrix(exact.Q, a), spectrum.Options{Digits: 40})
	if err != nil {
		panic(err)
	}
	fmt.Println(found.V.At(0, 0).Re.Decimal(40))
	// Output: 0.8506508083520399321815404970630110722404 <nil>
}

func word(z spectrum.Complex, digits int) string {
	text := must(z.Re.Decimal(digits)).String()
	if !z.IsReal() {
		text += "|" + must(z.Im.Decimal(digits)).String()
	}
	return text
}

// ofFormula gives exact entries where they are surds, and enclosures otherwise.
func ofFormula(t *testing.T, entry string, rows, cols int) spectrum.Source {
	formula := must(expr.Parse(entry, exact.Limits{}))
	if a, err := expr.NewEvaluator(t.Context(), surds, exact.Limits{}).Matrix(formula, rows, cols); err == nil {
		return spectrum.Matrix(surds, a)
	}
	return spectrum.EnclosedMatrix(func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		return expr.NewEvaluator[ball.Ball](t.Context(), f, exact.Limits{}).Matrix(formula, rows, cols)
	})
}

// The expected values are mpmath's, at 150 digits.
func TestVectorsAgreeWithMpmath(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		entry         string
		order, column int
		want          map[int]string
	}{
		{"1/(i+j-1)", 20, 19, map[int]string{0: "6.4727458342694159832e-14", 19: "-0.0019191004631818242855"}},
		{"mod(i*i*j + j^3 + i, 17) - 8", 14, 2, map[int]string{0: "0.18620725163619855359", 13: "-0.49763998003305980307"}},
		{"sin(i^2 + j^3 + i*j)", 14, 3, map[int]string{13: "0.19886221231361101408|0.12616005952047026277"}},
		{"if(i >= j, exp(i*j/4), 0)", 4, 1, map[int]string{1: "0", 2: "0.91353728167607688307", 3: "-0.40675500610058158636"}},
		{"min(i, j)", 7, 1, map[int]string{0: "0.30353099910334311155", 4: "0", 6: "-0.49112347318842301141"}},
	} {
		found := must(spectrum.Eigenvectors(t.Context(), ofFormula(t, c.entry, c.order, c.order), spectrum.Options{}))
		for i, want := range c.want {
			if got := word(found.V.At(i, c.column), 20); got != want {
				t.Errorf("%s, component %d: got %s, want %s", c.entry, i, got, want)
			}
		}
	}
	for _, c := range []struct {
		entry      string
		rows, cols int
		want       string
	}{
		{"i^(j-1)", 6, 3, "-0.53526770754641678863 0.79539508820286213078 102.69863070714306086"},
		{"sqrt(i+j)", 2, 4, "0.22151619344980015410 -0.75002987571940679175 52.823077871152795302"},
	} {
		src, last := ofFormula(t, c.entry, c.rows, c.cols), min(c.rows, c.cols)-1
		found := must(spectrum.SingularVectors(t.Context(), src, spectrum.Options{}))
		ratio, _, err := spectrum.Condition(t.Context(), src, spectrum.Options{})
		got := fmt.Sprint(word(found.V.At(1, last), 20), " ", word(found.U.At(0, last), 20), " ", must(ratio.Decimal(20)))
		if got != c.want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", c.entry, got, err, c.want)
		}
	}
}

// These were worked by hand. Each lists one column, and the repeats.
func TestZerosTiesAndRepeatsInVectors(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		matrix         string
		digits, column int
		want           string
	}{
		{"0 -1; 1 0", 3, 0, "0.707 0|-0.707 []"},
		{"0 1 0 0; 0 0 1 0; 0 0 0 1; 1 0 0 0", 2, 1, "0.50 0|0.50 -0.50 0|-0.50 []"},
		{"0 1 0; -1 0 1; 0 -1 0", 2, 0, "0.50 0|0.71 -0.50 []"},
		{"2 1 0; 1 2 1; 0 1 2", 3, 1, "0.707 0 -0.707 []"},
		{"0 sqrt(2) 0; sqrt(2) 0 1; 0 1 0", 3, 1, "0.577 0 -0.816 []"},
		{"1 1; 0 1", 1, 1, "1 0 [{0 2 1}]"},
		{"1 1 1; 1 1 1; 1 1 1", 3, 2, "0 0.707 -0.707 [{1 2 2}]"},
		{"0 -1 1 0; 1 0 0 1; 0 0 0 -1; 0 0 1 0", 3, 1, "0.707 0|-0.707 0 0 [{0 2 1} {2 2 1}]"},
		// The vector is (1, √15)/4, and 0.25 is a tie.
		{"1 sqrt(15); sqrt(15) 15", 1, 0, "0.2 1 []"},
		{"9 3*sqrt(7); 3*sqrt(7) 7", 1, 0, "0.8 0.7 []"},
		{"1 1e-70; 1e-70 2", 2, 0, "1.0e-70 1.0 []"},
	} {
		found := must(spectrum.Eigenvectors(t.Context(), source(t, c.matrix), spectrum.Options{Digits: c.digits}))
		var words []string
		for _, z := range found.V.Transpose().Row(c.column) {
			words = append(words, word(z, c.digits))
		}
		if got := fmt.Sprint(strings.Join(words, " "), " ", found.Repeats); got != c.want {
			t.Errorf("%s: got %s, want %s", c.matrix, got, c.want)
		}
	}
}

// For the rank-one matrix xxᵀ, null vector j is a multiple of eⱼ·Σxₖ² - xⱼ·x, over k ≥ j. With
// x = (1, …, 12), the last is (12, -11)/√265, and the first begins with √(649/650).
func TestNullVectorsOfALowRank(t *testing.T) {
	t.Parallel()
	a := exact.Build(12, 12, func(i, j int) *big.Rat { return big.NewRat(int64((i+1)*(j+1)), 1) })
	for _, find := range []func(context.Context, spectrum.Source, spectrum.Options) (*spectrum.Vectors, error){
		spectrum.Eigenvectors, spectrum.SingularVectors,
	} {
		found := must(find(t.Context(), spectrum.Matrix(exact.Q, a), spectrum.Options{Digits: 8}))
		for _, side := range []*exact.Matrix[spectrum.Complex]{found.V, cmp.Or(found.U, found.V)} {
			got := fmt.Sprintln(word(side.At(0, 1), 8), word(side.At(9, 11), 8), word(side.At(11, 11), 8), found.Repeats)
			if want := "0.99923047 0 -0.67572463 [{1 11 11}]\n"; got != want {
				t.Errorf("got %swant %s", got, want)
			}
		}
	}
}

func TestEnclosuresProveNoZeroComponent(t *testing.T) {
	t.Parallel()
	opts := spectrum.Options{Limits: exact.Limits{Digits: 100}}
	for _, text := range []string{"pi 1 0; 1 pi 1; 0 1 pi", "pi 0; 0 pi"} {
		if _, err := spectrum.Eigenvectors(t.Context(), source(t, text), opts); !errors.Is(err, exact.ErrPrecision) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestConditionAtTiesAndInfinity(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"13 12; 12 13": "2e1", "18 17; 17 18": "4e1", "25 25; -1 1": "2e1", "13 12; 12 13-1e-60": "3e1", "1 2; 2 4": "0",
	} {
		ratio, finite, err := spectrum.Condition(t.Context(), source(t, text), spectrum.Options{Digits: 1})
		if err != nil || must(ratio.Decimal(1)).String() != want || finite == (want == "0") {
			t.Errorf("%s: got %v, %t, %v; want %s", text, ratio, finite, err, want)
		}
	}
}

func number(z spectrum.Complex) complex128 {
	return complex(must(z.Re.Float64()), must(z.Im.Float64()))
}

func offOrthonormal(m *exact.Matrix[spectrum.Complex], k, l int) float64 {
	product := map[bool]complex128{true: -1}[l == k]
	for i := range m.Rows() {
		product += cmplx.Conj(number(m.At(i, k))) * number(m.At(i, l))
	}
	return cmplx.Abs(product)
}

// timesColumn multiplies a row of 0, 1 and -1 by column k.
func timesColumn(row []*big.Rat, vectors *exact.Matrix[spectrum.Complex], k int) (product complex128) {
	for j, entry := range row {
		product += complex(float64(entry.Sign()), 0) * number(vectors.At(j, k))
	}
	return product
}

// Sparse small integers give zeros, repeats, defects and complex pairs.
func TestVectorsSatisfyTheirEquations(t *testing.T) {
	t.Parallel()
	random, opts := rand.New(rand.NewPCG(5, 6)), spectrum.Options{Float64: true}
	for trial := range 150 {
		rows, cols, singular := 1+random.IntN(5), 1+random.IntN(5), trial%2 == 0
		find := spectrum.SingularVectors
		if !singular {
			rows, find = cols, spectrum.Eigenvectors
		}
		a := exact.Build(rows, cols, func(_, _ int) *big.Rat { return big.NewRat([]int64{0, 0, 0, 1, 1, -1}[random.IntN(6)], 1) })
		found := must(find(t.Context(), spectrum.Matrix(exact.Q, a), opts))
		image := map[bool]*exact.Matrix[spectrum.Complex]{true: found.U, false: found.V}[singular]
		for k, value := range found.Values {
			for i := range rows {
				residual := timesColumn(a.Row(i), found.V, k) - number(value)*number(image.At(i, k))
				if cmplx.Abs(residual) > 1e-14 {
					t.Fatalf("%v, vector %d: residual %v", a, k, residual)
				}
			}
			for l := k; l >= 0 && (singular || l == k); l-- {
				if off := max(offOrthonormal(found.V, k, l), offOrthonormal(image, k, l)); off > 1e-14 {
					t.Fatalf("%v: columns %d and %d are off by %v", a, k, l, off)
				}
			}
		}
		for _, r := range found.Repeats {
			if !singular && found.Values[r.First].Re.IsZero() && found.Values[r.First].IsReal() &&
				r.Dimension != cols-must(neville.Rank(t.Context(), exact.Q, a)) {
				t.Fatalf("%v: the null space has dimension %d", a, r.Dimension)
			}
		}
	}
}
