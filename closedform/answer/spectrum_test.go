package answer

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

// r2 is the squared distance between points i and j of a 4×4 grid.
const r2 = "((mod(i-1,4) - mod(j-1,4))^2 + (floor((i-1)/4) - floor((j-1)/4))^2)"

// The values are mpmath's, at 60 digits, or follow from a low rank. The limits leave no room
// for exact polynomials, nor for a great precision.
func TestSpectraOfFormulas(t *testing.T) {
	for _, c := range []struct {
		op      Op
		formula string
		order   int
		want    map[int]string
	}{
		{Eig, "sqrt(1 + r2)", 16, map[int]string{0: "37.388525938355465150", 14: "-8.1599876470540124934", 15: "-8.1599876470540124934"}},
		{Eig, "exp(-r2)", 16, map[int]string{1: "1.9517724577053931726", 2: "1.9517724577053931726", 15: "0.17726007653109171687"}},
		{Eig, "log(1 + r2)", 16, map[int]string{1: "-0.12319381917631071279", 15: "-7.3444957666682417500"}},
		{Eig, "abs(cos(i) - cos(j))", 16, map[int]string{0: "13.115820170159579900", 1: "-0.024443131038173272788"}},
		{Eig, "sin(i + j)", 16, map[int]string{0: "8.1643291688432897171", 1: "0", 14: "0", 15: "-7.8353938501658557923"}},
		{Eig, "if(i == j, sum(k, 0, 15, exp(-(mod(i-1,4) - mod(k,4))^2 - (floor((i-1)/4) - floor(k/4))^2)), 0) - exp(-r2)", 16,
			map[int]string{0: "2.7670602036942315649", 14: "0.38529764179351051836", 15: "0"}},
		{Eig, "sqrt(i*j)", 16, map[int]string{0: "136.00000000000000000", 1: "0", 15: "0"}},
		{Eig, "sqrt((i - 1)*(j - 1))", 16, map[int]string{0: "120.00000000000000000", 1: "0", 15: "0"}},
		{Eig, "sqrt(i)*exp(j/7)", 16, map[int]string{0: "217.96903339574227664", 1: "0", 15: "0"}},
		{Eig, "sin(i - j)/(i + j)", 13, map[int]string{0: "0+0.65772724125572774056i", 6: "0", 12: "0-0.65772724125572774056i"}},
		{Eig, "sin(i^2 + j^3 + i*j)", 14, map[int]string{0: "2.1596764842810026716", 3: "1.1713508845815038006+2.1383798697232268775i"}},
		{SVD, "sqrt(i*j)", 16, map[int]string{0: "136.00000000000000000", 1: "0"}},
		{CharPoly, "sqrt(1 + r2)", 16, map[int]string{16: "-1.2958687381783955783e-6"}},
		{CharPoly, "sin(i^2 + j^3 + i*j)", 14, map[int]string{14: "1861.9003292284271494"}},
		{CharPoly, "sqrt(i)*exp(j/7)", 16, map[int]string{1: "-217.96903339574227664", 2: "0", 16: "0"}},
	} {
		in := entry(strings.ReplaceAll(c.formula, "r2", r2), c.order)
		in.Limits = exact.Limits{Digits: 100, Steps: 5000}
		result, err := Compute(t.Context(), c.op, in, Want{})
		if err != nil {
			t.Errorf("%s of %s: %v", c.op, c.formula, err)
			continue
		}
		got := strings.Split(strings.Trim(result.String(), "[]"), "; ")
		for k, want := range c.want {
			if got[k] != want {
				t.Errorf("%s of %s, value %d: got %s, want %s", c.op, c.formula, k, got[k], want)
			}
		}
	}
}

// Enclosures of 20 digits cannot tell these from a symmetric matrix, and from one of rank 1.
func TestANearStructureIsNotTakenForOne(t *testing.T) {
	for formula, want := range map[string]string{
		"pi*(1 + (i == j)*max(i - 2, 1)) + 1e-150*if(max(i, j) <= 3, mod(i - j + 1, 3) - 1, 0)": "1.7320508075688772935e-150i",
		"exp((i + j)/9) + 1e-150*(i == j)": "1.0000000000000000000e-150]",
	} {
		if result, err := Compute(t.Context(), Eig, entry(formula, 13), Want{}); err != nil || !strings.Contains(result.String(), want) {
			t.Errorf("%s: got %v, %v", formula, result, err)
		}
	}
}

func TestZeroJordanBlocksOfFormulas(t *testing.T) {
	// The second has two zero eigenvalues, and rank 2.
	for formula, want := range map[string]string{"sqrt(i*j)": "[1 1]", "pi*(j > i || i == 3 && j == 3)": "[2]"} {
		if result, err := Compute(t.Context(), Eig, entry(formula, 3), Want{}); err != nil || fmt.Sprint(result.ZeroJordanBlocks) != want {
			t.Errorf("%s: got %+v, %v; want %s", formula, result.ZeroJordanBlocks, err, want)
		}
	}
}

func TestALastingDoubtEndsAtTheLimitOnSteps(t *testing.T) {
	in := entry("exp(-"+r2+")", 16)
	in.Limits.Steps = 1000
	_, err := Compute(t.Context(), Eig, in, Want{Vectors: true})
	if !isPastLimit(err, exact.LimitSteps) || !errors.Is(err, exact.ErrPrecision) {
		t.Errorf("got %v", err)
	}
}

// A multiple of I shifts the zero eigenvalues of a matrix of rank 1. Mpmath gave exp(-900).
func TestAPerturbationIsNotGivenUp(t *testing.T) {
	for shift, want := range map[string]string{"exp(-900)": "1.3644772123656827617e-391]", "1e-400": "1.0000000000000000000e-400]"} {
		in := entry("sin(i)*sin(j) + (i == j)*"+shift, 13)
		in.Limits.Steps = 1000
		if result, err := Compute(t.Context(), Eig, in, Want{}); err != nil || !strings.HasSuffix(result.String(), want) {
			t.Errorf("%s: got %v, %v", shift, result, err)
		}
	}
}

// I + uvᵀ has the eigenvalue 1 in all but one direction. Its polynomial has 6 independent roots.
func TestARepeatedValueAmongManySquareRoots(t *testing.T) {
	result, err := Compute(t.Context(), Eig, entry("sqrt(i)*j + (i == j)", 13), Want{})
	if err != nil || strings.Count(result.String(), "; 1.0000000000000000000") != 12 {
		t.Errorf("got %v, %v", result, err)
	}
}

// No entry is small in this triangular matrix, nor in Moler's. The values are mpmath's, at 500 digits.
func TestALoneTinyValueIsNotGivenUp(t *testing.T) {
	for _, c := range []struct {
		formula, want string
		steps         int
	}{
		{"(i == j) - 1e15*pi*(j > i)", "3.4894092627910178180e-233]", 1000},
		{"(min(i, j) - 1)*1e12*pi^2 + if(i == j, 1, -1e6*pi)", "1.2175868483202355610e-195]", 10000},
	} {
		in := entry(c.formula, 16)
		in.Limits.Steps = c.steps
		if result, err := Compute(t.Context(), SVD, in, Want{}); err != nil || !strings.HasSuffix(result.String(), c.want) {
			t.Errorf("%s: got %v, %v", c.formula, result, err)
		}
	}
}
