package modular

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/minors"
	"github.com/tnverify/tnverify/internal/modp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func small(rows ...[]int64) integers {
	return integers{exact.Build(len(rows), len(rows[0]), func(i, j int) *big.Int { return big.NewInt(rows[i][j]) })}
}

// draw returns a number of at most that many bits: random, or at the edge of a digit.
func draw(random *rand.Rand, size int) *big.Int {
	z := new(big.Int)
	if random.IntN(8) == 0 {
		z.Exp(growPrimes(1)[0].Big(), big.NewInt(int64(size/(primeBits+1))), nil)
		z.Sub(z, big.NewInt(random.Int64N(2)))
	} else {
		for range size {
			z.Lsh(z, 1).SetBit(z, 0, random.UintN(2))
		}
	}
	return z.Mul(z, big.NewInt(2*random.Int64N(2)-1))
}

// checkSolution multiplies out z·x, on the listed columns, and requires b and lowest terms.
func checkSolution(t *testing.T, z Matrix, cols []int, x Solution, b []*big.Int) {
	t.Helper()
	for i := range z.Rows() {
		residual := new(big.Int).Mul(x.Den, b[i])
		for k, j := range cols {
			residual.Sub(residual, new(big.Int).Mul(z.Int(i, j), x.Num[k]))
		}
		if residual.Sign() != 0 {
			t.Fatalf("row %d of %v misses %v at %v", i, z, b, x)
		}
	}
	shared := new(big.Int).Set(x.Den)
	for _, num := range x.Num {
		shared.GCD(nil, nil, shared, num)
	}
	if x.Den.Sign() <= 0 || shared.BitLen() != 1 {
		t.Fatalf("%v is not in lowest terms", x)
	}
}

func TestSolutionsLeaveNoResidual(t *testing.T) {
	defer func(was bool) { modp.Vectorized = was }(modp.Vectorized)
	random := rand.New(rand.NewPCG(3, 4))
	for _, modp.Vectorized = range []bool{false, modp.Vectorized} {
		for _, c := range []struct{ n, entry, side int }{
			{1, 300, 5}, {3, 4000, 1}, {4, 8, 4000}, {9, 49, 50}, {9, 51, 100}, {17, 150, 20}, {70, 7, 7},
		} {
			z := integers{exact.Build(c.n, c.n, func(i, _ int) *big.Int { return draw(random, c.entry>>(i%3/2)) })}
			sides := [][]*big.Int{make([]*big.Int, c.n), slices.Repeat([]*big.Int{new(big.Int)}, c.n), z.Transpose().Row(0), z.Row(0)}
			for i := range c.n {
				sides[0][i] = draw(random, c.side)
			}
			solutions, independent, err := Solve(t.Context(), z, sides)
			if err != nil || independent != c.n {
				t.Fatalf("%+v: %d independent columns, %v", c, independent, err)
			}
			for j, x := range solutions {
				checkSolution(t, z, must(FindCore(t.Context(), z, false)).Cols, x, sides[j])
			}
		}
	}
}

// The rows are bands, or have one long entry, or are full, so both forms of equation meet in a system.
func TestSparseRowsLeaveNoResidual(t *testing.T) {
	const n = 24
	random := rand.New(rand.NewPCG(7, 8))
	z := integers{exact.Build(n, n, func(i, j int) *big.Int {
		switch {
		case i == j && i%3 == 1:
			return draw(random, 5000)
		case i%3 != 0:
			return draw(random, 20)
		case max(i-j, j-i) < 2:
			return draw(random, 600)
		}
		return new(big.Int)
	})}
	for i, padded := range []bool{false, false, true} {
		if q := must(newEquation(t.Context(), growPrimes(1)[0], z.Row(i))); (q.padded != nil) != padded {
			t.Errorf("row %d has %d padded digits", i, len(q.padded))
		}
	}
	sides := [][]*big.Int{z.Row(0), z.Transpose().Row(4)}
	solutions, independent, err := Solve(t.Context(), z, sides)
	if err != nil || independent != n {
		t.Fatalf("%d independent columns, %v", independent, err)
	}
	for j, x := range solutions {
		checkSolution(t, z, must(FindCore(t.Context(), z, false)).Cols, x, sides[j])
	}
}

// Padded to its longest entry, the row would be past mostTerms.
func TestOneLongEntryDoesNotLengthenItsRow(t *testing.T) {
	row := slices.Repeat([]*big.Int{big.NewInt(1)}, mostTerms/1000)
	row[0] = new(big.Int).Lsh(row[0], 1001*primeBits)
	if q, err := newEquation(t.Context(), growPrimes(1)[0], row); err != nil || len(q.entries) != len(row) {
		t.Errorf("%d entries, %v", len(q.entries), err)
	}
}

// Each of these looks like a short fraction to many places before it turns out to be another.
func TestNoEarlyFractionIsBelieved(t *testing.T) {
	p, one := growPrimes(1)[0].Big(), big.NewInt(1)
	for _, places := range []int64{1, 2, 5, 40} {
		power := new(big.Int).Exp(p, big.NewInt(places), nil)
		above, below := new(big.Int).Add(power, one), new(big.Int).Sub(power, one)
		for _, c := range [][2]*big.Int{{above, one}, {below, one}, {one, above}, {one, power}, {power, one}, {above, below}} {
			z := integers{exact.Build(1, 1, func(_, _ int) *big.Int { return c[0] })}
			solutions, _, err := Solve(t.Context(), z, [][]*big.Int{{c[1]}})
			if err != nil {
				t.Fatal(err)
			}
			checkSolution(t, z, []int{0}, solutions[0], c[1:])
		}
	}
	// Here the matrix is short, and only the solution long: it is p^k in the last row.
	const n = 12
	z := integers{exact.Build(n, n, func(i, j int) *big.Int { return big.NewInt(map[int]int64{0: 1, 1: p.Int64()}[i-j]) })}
	solutions, _, _ := Solve(t.Context(), z, [][]*big.Int{z.Row(0)})
	checkSolution(t, z, must(FindCore(t.Context(), z, false)).Cols, solutions[0], z.Row(0))
}

func TestUnluckyPrimesChangeNothing(t *testing.T) {
	primes := must(firstPrimes(t.Context(), 2))
	p, q := int64(primes[0]), int64(primes[1])
	for _, c := range []struct {
		z    integers
		want string
	}{
		{small([]int64{1, 1}, []int64{1, p + 1}), "[0 1] []"},
		{small([]int64{p, 0}, []int64{0, q}), "[0 1] []"},
		{small([]int64{p, 1}), "[0] [1]"},
		{small([]int64{1, 1, 1}, []int64{1, p + 1, 2}), "[0 1] [2]"},
		{small([]int64{p, 1, 1}, []int64{0, q, q}, []int64{p, 1, 1}), "[0 1] [2]"},
	} {
		if first := factor(t.Context(), primes[0], c.z, nil); slices.Equal(first.cols, must(FindCore(t.Context(), c.z, true)).Cols) {
			t.Errorf("the first prime is not unlucky for %v", c.z)
		}
		core := must(FindCore(t.Context(), c.z, true))
		if got := fmt.Sprint(core.Cols, core.Free); got != c.want {
			t.Errorf("%v has the core and free columns %s, want %s", c.z, got, c.want)
		}
		for k, j := range core.Free {
			checkSolution(t, c.z, core.Cols, core.Weights[k], c.z.Transpose().Row(j))
		}
		if c.z.Rows() == c.z.Cols() {
			checkDet(t, c.z)
			if _, independent, err := Solve(t.Context(), c.z, nil); independent != 2 || err != nil {
				t.Errorf("%v has 2 independent columns, got %d, %v", c.z, independent, err)
			}
		}
	}
}

// checkDet holds the determinant and the bounds against cofactor expansion.
func checkDet(t *testing.T, z integers) {
	t.Helper()
	sizes, det := MinorBits(z), must(Divisor(t.Context(), z))
	if det.Sign() != 0 {
		det = must(Det(t.Context(), z, det, sizes[z.Rows()-1]))
	}
	a := must(exact.Map(z.Matrix, func(x *big.Int) (*big.Rat, error) { return new(big.Rat).SetInt(x), nil }))
	for _, minor := range must(minors.All(exact.Q, a)) {
		order, value := len(minor.Rows), minor.Value.Num()
		if value.BitLen() > sizes[order-1] || order == z.Rows() && value.Cmp(det) != 0 {
			t.Fatalf("%v has the minor %v, the determinant %v and the bounds %v", z, minor, det, sizes)
		}
	}
}

func TestDeterminantsAgreeWithCofactors(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		n, size := 1+random.IntN(4), []int{1, 2, 31, 70, 1500}[random.IntN(5)]
		checkDet(t, integers{exact.Build(n, n, func(_, _ int) *big.Int { return draw(random, 1+random.IntN(size)) })})
	}
}
