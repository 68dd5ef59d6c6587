package answer_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

func onSystem(t *testing.T, op answer.Op, entry string, order int, want answer.Want) (*answer.Result, error) {
	t.Helper()
	in, err := answer.FromFormula(entry, order)
	if err != nil {
		t.Fatal(err)
	}
	if op == answer.Solve {
		rhs := make([]int, order)
		for k := range rhs {
			rhs[k] = (2*k + 1 - order) * (2*k + 1 - order)
		}
		if in.RHS, err = answer.NewTable(rhs); err != nil {
			t.Fatal(err)
		}
	}
	return answer.Compute(t.Context(), op, in, want)
}

// The entries are long enough for enclosures to be tried, and the results have zeros and ties.
func TestDigitsOfLargeSystemsAreThoseOfTheFractions(t *testing.T) {
	const long = "(1 + 1/7^40)"
	for _, entry := range []string{
		"((2*i - n - 1)*" + long + ")^(j - 1)", "((2*j - n - 1)*" + long + ")^(i - 1)", "1/(i + j*" + long + ")",
		long + "^abs(i - j)", "if(i > 4 && j <= 4, 0, 1/(i + j*" + long + "))", "min(i, j)*4 + if(i == n && j == n, " + long + ", 0)",
		"(1/7^9)^((i - j)^2)", "(i == j) - 2*" + long + "^(i + j)*mod(i*j, 2)/sum(k, 0, 6, " + long + "^(4*k + 2))",
		"if(i == 1 || j == 1, (i == j)*4, 1/(i + j*" + long + "))", "(i + j*" + long + ")^11*(n - 11)",
	} {
		for _, op := range []answer.Op{answer.Det, answer.Inverse, answer.Solve} {
			fractions, wantErr := onSystem(t, op, entry, 13, answer.Want{})
			for _, digits := range []int{1, 17} {
				got, err := onSystem(t, op, entry, 13, answer.Want{Form: answer.Decimal, Digits: digits})
				if err != nil || wantErr != nil {
					if fmt.Sprint(err) != fmt.Sprint(wantErr) {
						t.Errorf("%s of %s: %v, but exactly %v", op, entry, err, wantErr)
					}
					continue
				}
				want, _ := exact.Map(fractions.Values, func(v answer.Value) (ball.Decimal, error) { return ball.Round(v.Rat, digits), nil })
				if got.Values.String() != want.String() {
					t.Errorf("%s of %s is %v, want %v", op, entry, got.Values, want)
				}
			}
		}
	}
}

// The inverse of r^|i-j| is tridiagonal, with 1/(1-r²) in the corners and -r/(1-r²) beside the diagonal. That of
// sqrt(min/max) is a scaling of the second difference matrix. The first row of an inverse cosine
// transform is 1/n. The last matrix is nearly I + e^-300·(J + J').
func TestZerosOfIrrationalInverses(t *testing.T) {
	for entry, want := range map[string]string{
		"exp(-abs(i - j))":            "1.15652 -0.425459 0 0",
		"sqrt(min(i, j)/max(i, j))":   "2.00000 -1.41421 0 0",
		"cos(pi*(i - 1/2)*(j - 1)/n)": "0.0416667 0.0416667 0.0416667 0.0416667",
		"exp(-300*(i - j)^2)":         "1.00000 -5.14820e-131 2.65040e-261 -1.36448e-391",
	} {
		result, err := onSystem(t, answer.Inverse, entry, 24, answer.Want{Form: answer.Decimal, Digits: 6})
		if err != nil {
			t.Fatalf("%s: %v", entry, err)
		}
		if got := strings.Trim(fmt.Sprint(result.Values.Row(0)[:4]), "[]"); got != want {
			t.Errorf("%s: the inverse starts %s, want %s", entry, got, want)
		}
	}
}

// Rows of the sine transform of order n are orthogonal. For these n the angles π/N have many divisors.
func TestRelationsAmongCosines(t *testing.T) {
	for _, n := range []int{50, 59, 62} {
		entry := fmt.Sprintf("sum(k, 1, %d, sin(pi*31*k/%d)*sin(pi*3*k/%[2]d))", n, n+1)
		if sum, err := onSystem(t, answer.Expand, entry, 1, answer.Want{}); err != nil || sum.String() != "0" {
			t.Errorf("%s: %v, %v", entry, sum, err)
		}
	}
}

func TestSmallValuesAreNotTakenForZeros(t *testing.T) {
	// To first order the inverse loses ε·x·x', where x = (1.157, -0.4255, 0, …) is its first column.
	result, err := onSystem(t, answer.Inverse, "exp(-abs(i - j)) + if(i == 1 && j == n, 1e-400, 0)", 14, answer.Want{Digits: 4})
	if err != nil {
		t.Fatal(err)
	}
	if corner, middle := result.Values.At(0, 13).String(), result.Values.At(6, 0).String(); corner != "-1.338e-400" || middle != "0" {
		t.Errorf("got %s and %s", corner, middle)
	}
}

// The blocks on the diagonal have the determinants 1 and 7.
func TestADeterminantOfRationalBlocksIsExact(t *testing.T) {
	det, err := onSystem(t, answer.Det, "if(i > 6 && j <= 6, sin(i*j), i <= 6 && j > 6, 0, min(i, j))", 14, answer.Want{})
	if err != nil || det.String() != "7" {
		t.Errorf("got %v, %v", det, err)
	}
}

func TestSingularLargeSystems(t *testing.T) {
	for _, entry := range []string{"sqrt(i*j)", "exp(i + j) + i", "if(j < 3 && i > 1, 0, exp(1/(i + j)))"} {
		if det, err := onSystem(t, answer.Det, entry, 14, answer.Want{Form: answer.Decimal}); err != nil || det.String() != "0" {
			t.Errorf("the determinant of %s: %v, %v", entry, det, err)
		}
		if _, err := onSystem(t, answer.Inverse, entry, 14, answer.Want{}); err == nil || errors.Is(err, exact.ErrPrecision) {
			t.Errorf("the inverse of %s: %v", entry, err)
		}
	}
}

// The determinant of q^((i-j)²) is the product of (1 - q^2k)^(n-k).
func TestPowersTooLongToBeFractions(t *testing.T) {
	const order = 20
	want, q := big.NewFloat(1).SetPrec(200), big.NewFloat(1).SetPrec(200)
	for range 1000 {
		q.Quo(q.Mul(q, big.NewFloat(9999)), big.NewFloat(10000))
	}
	square, power := new(big.Float).Mul(q, q), big.NewFloat(1).SetPrec(200)
	for k := 1; k < order; k++ {
		power.Mul(power, square)
		for range order - k {
			want.Mul(want, new(big.Float).Sub(big.NewFloat(1), power))
		}
	}
	got, err := onSystem(t, answer.Det, "0.9999^(1000*(i - j)^2)", order, answer.Want{Form: answer.Decimal, Digits: 25})
	if err != nil || got.String() != want.Text('e', 24) {
		t.Errorf("got %v, %v; want %s", got, err, want.Text('e', 24))
	}
}

// The leading block min(i, j) has the second difference matrix as its inverse, whatever stands below it.
func TestZerosOfFractionsAmongIrrationalEntries(t *testing.T) {
	for _, order := range []int{14, 66} {
		result, err := onSystem(t, answer.Inverse, "if(i <= 6, if(j <= 6, min(i, j), 0), j <= 6, 1/(i + j), sin(i*j))", order, answer.Want{Digits: 2})
		if err != nil {
			t.Fatalf("order %d: %v", order, err)
		}
		if got := fmt.Sprint(result.Values.Row(0)[:4]); got != "[2.0 -1.0 0 0]" {
			t.Errorf("order %d: the inverse starts %s", order, got)
		}
	}
}

// The polynomial that is 1 at every node is 1.
func TestZerosThatOnlyTheBDShows(t *testing.T) {
	const order = 34
	in, err := answer.FromFamily("vandermonde", order, "t=cos(pi*(35 - k)/35)")
	if err != nil {
		t.Fatal(err)
	}
	if in.RHS, err = answer.NewTable(slices.Repeat([]int{1}, order)); err != nil {
		t.Fatal(err)
	}
	result, err := answer.Compute(t.Context(), answer.Solve, in, answer.Want{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(result.Values.Transpose().Row(0)), "[1"+strings.Repeat(" 0", order-1)+"]"; got != want {
		t.Errorf("got %s", got)
	}
}

// The first matrix has two equal rows. The second has the right side as its first column.
func TestRankAndLeastSquaresSeeFractionsCancel(t *testing.T) {
	const order = 14
	for op, c := range map[answer.Op]struct{ entry, want string }{
		answer.Rank:         {"if(i <= 2, j, sin(i*j))", "[13]"},
		answer.LeastSquares: {"if(j == 1, 1, sin(i*j))", "[1" + strings.Repeat(" 0", order-1) + "]"},
	} {
		in, err := answer.FromFormula(c.entry, order)
		if err == nil && op.NeedsRHS() {
			in.RHS, err = answer.NewTable(slices.Repeat([]int{1}, order))
		}
		if err != nil {
			t.Fatal(err)
		}
		in.Limits.Digits = 500
		result, err := answer.Compute(t.Context(), op, in, answer.Want{})
		if err != nil {
			t.Fatalf("%s: %v", op, err)
		}
		if got := fmt.Sprint(result.Values.Transpose().Row(0)); got != c.want {
			t.Errorf("%s: got %s, want %s", op, got, c.want)
		}
	}
}
