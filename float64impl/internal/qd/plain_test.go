package qd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tnverify/tnverify/float64impl/wide"
)

func TestPlainLoopsMatchWideOnesBitForBit(t *testing.T) {
	usual := plainExp
	defer func() { plainExp = usual }()
	r := rand.New(rand.NewPCG(7, 7))
	for range 600 {
		n, centre, spread := 2+r.IntN(40), r.IntN(6000)-3000, []int{1, 8, 60, 190, 400}[r.IntN(5)]
		q, e := make([]wide.Float, n), make([]wide.Float, n)
		for k := range n {
			q[k] = wide.New(0.5+r.Float64(), centre+r.IntN(2*spread)-spread)
			e[k] = wide.New(0.5+r.Float64(), centre+r.IntN(2*spread)-spread)
		}
		e[n-1] = wide.Float{}
		plainExp = usual
		got, err := Eigenvalues(t.Context(), slices.Clone(q), slices.Clone(e))
		plainExp = 0
		want, wantErr := Eigenvalues(t.Context(), q, e)
		if err != nil || wantErr != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v; want %v, %v", got, err, want, wantErr)
		}
	}
}
