package neville

import (
	"math/big"
	"slices"
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/minors"
)

// checkClassification holds Classify against all the minors of a, and returns its answer.
func checkClassification(t *testing.T, f exact.Field[*big.Rat], a *ratMatrix) *Classification[*big.Rat] {
	t.Helper()
	before := show(a)
	got, err := Classify(t.Context(), f, a)
	if err != nil || show(a) != before {
		t.Fatalf("%s: error %v, and the input is now %s", before, err, show(a))
	}
	all := must(minors.All(exact.Q, a))
	class := STP
	for _, minor := range all {
		class = min(class, classOfSign(minor.Value.Sign()))
	}
	if singular := rankOf(all) < min(a.Rows(), a.Cols()); got.Class != class || got.Singular != singular {
		t.Fatalf("%s: got %+v, want %v with singular %t", before, got, class, singular)
	}
	if want := class != NotTN && hasSTPPower(t, a); got.Oscillatory != want {
		t.Fatalf("%s: oscillatory is %t", before, got.Oscillatory)
	}
	if class == STP {
		if got.Witness != nil {
			t.Fatalf("%s is STP, yet has the witness %v", before, got.Witness)
		}
		return got
	}
	w := got.Witness
	first := all[slices.IndexFunc(all, func(m minors.Minor[*big.Rat]) bool { return classOfSign(m.Value.Sign()) == class })]
	listed := slices.ContainsFunc(all, func(m minors.Minor[*big.Rat]) bool {
		return slices.Equal(m.Rows, w.Rows) && slices.Equal(m.Cols, w.Cols) && m.Value.Cmp(w.Value) == 0
	})
	if !listed || classOfSign(w.Value.Sign()) != class || len(first.Rows) == 1 && len(w.Rows) > 1 {
		t.Fatalf("%s is %v: witness %v, smallest %v", before, class, w, first)
	}
	return got
}

func rankOf(all []minors.Minor[*big.Rat]) (rank int) {
	for _, minor := range all {
		if minor.Value.Sign() != 0 {
			rank = max(rank, len(minor.Rows))
		}
	}
	return rank
}

// hasSTPPower applies the definition of oscillatory; the power n-1 is enough.
func hasSTPPower(t *testing.T, a *ratMatrix) bool {
	if a.Rows() != a.Cols() || must(minors.Det(exact.Q, a)).Sign() == 0 {
		return false
	}
	power := a
	for range a.Rows() - 2 {
		power = must(exact.Product(t.Context(), exact.Q, power, a))
	}
	return must(minors.LeastSign(exact.Q, power)) > 0
}

func TestClassifyAgreesWithAllMinors(t *testing.T) {
	g := newGenerator(t)
	type kind struct {
		class    Class
		singular bool
	}
	seen, deep := map[kind]int{}, 0
	for i := range 1200 * *effort {
		got := checkClassification(t, []exact.Field[*big.Rat]{exact.Q, plain}[i%2], g.shaped(5))
		seen[kind{got.Class, got.Singular}]++
		if got.Class == NotTN && len(got.Witness.Rows) > 2 {
			deep++
		}
	}
	for _, k := range []kind{{STP, false}, {TN, false}, {TN, true}, {NotTN, false}, {NotTN, true}} {
		if seen[k] < 15 || deep < 15 {
			t.Errorf("too few cases: %d of %+v, %d negative minors above order 2", seen[k], k, deep)
		}
	}
}

// Past the reach of all minors, the signs of a BD with no zero multiplier give the class.
func TestClassifyFindsLargeWitnesses(t *testing.T) {
	const n = 16
	g := newGenerator(t)
	for class, entry := range []*big.Rat{NotTN: big.NewRat(-1, 1<<62), TN: new(big.Rat), STP: big.NewRat(1, 1<<62)} {
		for _, at := range [][2]int{{n - 1, n - 1}, {n - 1, 9}, {11, n - 1}} {
			array := g.array(n, n, 1, 0, 0)
			array.Set(at[0], at[1], entry)
			a := g.expand(array)
			got := must(Classify(t.Context(), exact.Q, a))
			if got.Class != Class(class) {
				t.Fatalf("%v at %v: %v", entry, at, got.Class)
			}
			if w := got.Witness; got.Class != STP {
				value := must(Det(t.Context(), plain, a.Submatrix(w.Rows, w.Cols)))
				if value.Cmp(w.Value) != 0 || value.Sign() != entry.Sign() {
					t.Errorf("%v at %v: the witness %v is really %v", entry, at, w, value)
				}
			}
		}
	}
}

func TestClassifyEverySmallMatrix(t *testing.T) {
	shapes := [][3]int{{2, 3, 3}, {3, 2, 3}, {3, 3, 3}, {3, 4, 2}, {4, 3, 2}}
	if *effort > 1 {
		shapes = append(shapes, [3]int{4, 4, 2}, [3]int{3, 4, 3}, [3]int{4, 3, 3})
	}
	for _, shape := range shapes {
		rows, cols, base := shape[0], shape[1], shape[2]
		for code, rest := 0, 0; rest == 0; code++ {
			rest = code
			a := exact.Build(rows, cols, func(int, int) *big.Rat {
				digit := rest % base
				rest /= base
				return new(big.Rat).SetInt64(int64(digit))
			})
			checkClassification(t, exact.Q, a)
		}
	}
}

// One negative multiplier decides the class, in whichever margin of the BD it lies, or in none.
func TestOneBadMultiplierIsFoundAtAnyDepth(t *testing.T) {
	const rows, cols = 26, 24
	g := newGenerator(t)
	for _, at := range [][2]int{{25, 2}, {3, 23}, {20, 7}, {6, 7}, {25, 12}, {22, 23}} {
		array := g.array(rows, cols, 1, 0, 0)
		array.Set(at[0], at[1], big.NewRat(-1, 1e18))
		a := must(must(NewBD(exact.Q, array)).Expand(t.Context()))
		found := must(Classify(t.Context(), exact.Q, a))
		if found.Class != NotTN {
			t.Fatalf("a negative multiplier at %v: %v", at, found.Class)
		}
		w := found.Witness
		if minor := must(Det(t.Context(), plain, a.Submatrix(w.Rows, w.Cols))); minor.Sign() >= 0 || minor.Cmp(w.Value) != 0 {
			t.Errorf("a negative multiplier at %v: the witness is %v, and its minor %v", at, w, minor)
		}
	}
}
