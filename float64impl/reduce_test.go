package float64impl

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/tnverify/tnverify/float64impl/internal/wavefront"
	"github.com/tnverify/tnverify/float64impl/wide"
)

// drawBD returns a BD with entries within 2^±spread, whose multipliers are zero
// with the given probability, and farther than band from the diagonal.
func drawBD(r *rand.Rand, rows, cols, spread, band int, zeros float64) *BD {
	m := wide.NewMatrix(rows, cols)
	for i := range rows {
		for j := range cols {
			if i == j || max(i-j, j-i) <= band && r.Float64() >= zeros {
				m.Set(i, j, wide.New(0.5+r.Float64(), r.IntN(2*spread+1)-spread))
			}
		}
	}
	return &BD{m}
}

// drawAnyBD varies drawBD's arguments.
func drawAnyBD(r *rand.Rand, rows, cols int) *BD {
	spread := []int{0, 3, 40, 3000}[r.IntN(4)]
	zeros := []float64{0, 0, 0.1, 0.5, 0.9}[r.IntN(5)]
	return drawBD(r, rows, cols, spread, 1+r.IntN(3*max(rows, cols)), zeros)
}

// checkKernels holds the reductions of every kernel against the scalar ones.
func checkKernels(t *testing.T, b *BD) {
	t.Helper()
	rows, cols := b.Dims()
	bidiagonal, tridiagonal := b.grid().tall(), b.grid()
	err := bidiagonal.bidiagonalize(t.Context())
	if rows == cols {
		err = errors.Join(err, tridiagonal.tridiagonalize(t.Context()))
	}
	if err != nil {
		t.Fatal(err)
	}
	var scalar QR
	r, err := b.triangularize(t.Context(), scalar.record)
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range wavefront.Kernels() {
		var fast QR
		if got, err := k.Triangularize(t.Context(), b.entries, fast.record); err != nil ||
			!reflect.DeepEqual(build(rows, cols, got), build(rows, cols, r)) || !reflect.DeepEqual(fast, scalar) {
			t.Fatalf("%s, %d×%d: the QR factorizations differ, or %v", k.Name, rows, cols, err)
		}
		got, err := k.Bidiagonalize(t.Context(), b.entries)
		if err != nil || !reflect.DeepEqual(got, bidiagonal.bands()) {
			t.Fatalf("%s, %d×%d: bidiagonal %v, %v; want %v", k.Name, rows, cols, got, err, bidiagonal.bands())
		}
		if rows != cols {
			continue
		}
		got, err = k.Tridiagonalize(t.Context(), b.entries)
		if err != nil || !reflect.DeepEqual(got, tridiagonal.bands()) {
			t.Fatalf("%s, order %d: tridiagonal %v, %v; want %v", k.Name, rows, got, err, tridiagonal.bands())
		}
	}
}

func TestKernelsMatchScalarReductionBitForBit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		rows, cols := 1+r.IntN(36), 1+r.IntN(36)
		if r.IntN(2) == 0 {
			cols = rows
		}
		checkKernels(t, drawAnyBD(r, rows, cols))
	}
	checkKernels(t, drawBD(r, 120, 120, 1, 120, 0))
}

// Powers of two make ties, and multipliers near √u make terms that only the
// compensation keeps.
func TestKernelsMatchScalarReductionOnTiesAndTinyTerms(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		n := 2 + r.IntN(24)
		b := drawBD(r, n, n, 0, n, 0.1)
		centre, spread := []int{0, -27, -130}[r.IntN(3)], []int{1, 4, 60, 300}[r.IntN(4)]
		for i := range n {
			for j, x := range b.entries.Row(i) {
				b.entries.Set(i, j, wide.New(float64(x.Sign()), centre+r.IntN(2*spread)-spread))
			}
		}
		checkKernels(t, b)
	}
}

// Near the end of their range the kernels must decline, or else be right.
func TestKernelsDeclineExponentsOutOfReach(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, k := range wavefront.Kernels() {
		declined := 0
		const cases = 600
		for range cases {
			n := 2 + r.IntN(9)
			b := drawBD(r, n, n, 1<<(20+r.IntN(6))-2, n, 0.2)
			got, err := k.Bidiagonalize(t.Context(), b.entries)
			if errors.Is(err, wavefront.ErrUnsupported) {
				declined++
				continue
			}
			g := b.grid()
			if err := errors.Join(err, g.bidiagonalize(t.Context())); err != nil || !reflect.DeepEqual(got, g.bands()) {
				t.Fatalf("%s: got %v, %v; want %v", k.Name, got, err, g.bands())
			}
		}
		if declined == 0 || declined == cases {
			t.Errorf("%s declined %d of %d cases, so the boundary was not tested", k.Name, declined, cases)
		}
	}
}

// BenchmarkReduction compares the forms of the reduction to tridiagonal form.
func BenchmarkReduction(b *testing.B) {
	const n = 500
	bd := drawBD(rand.New(rand.NewPCG(3, 3)), n, n, 0, n, 0)
	run := func(name string, reduce func() error) {
		b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
			for b.Loop() {
				if err := reduce(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("scalar", func() error { return bd.grid().tridiagonalize(b.Context()) })
	for _, k := range wavefront.Kernels() {
		run(k.Name, func() error {
			_, err := k.Tridiagonalize(b.Context(), bd.entries)
			return err
		})
	}
}
