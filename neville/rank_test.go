package neville

import (
	"testing"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/minors"
)

func TestRankAndNullspaceAgainstAllMinors(t *testing.T) {
	eachMethod(t, func(method string) {
		g := newGenerator(t)
		for range 60 {
			inner := 1 + g.IntN(4)
			a := must(exact.Product(t.Context(), exact.Q, g.matrix(1+g.IntN(5), inner), g.matrix(inner, 1+g.IntN(5))))
			want := 0
			for _, minor := range must(minors.All(exact.Q, a)) {
				if minor.Value.Sign() != 0 {
					want = max(want, len(minor.Rows))
				}
			}
			rank, null := must(Rank(t.Context(), exact.Q, a)), must(Nullspace(t.Context(), exact.Q, a))
			plain := must(corePlain(t.Context(), exact.Q, a))
			free := plain.free(a.Cols())
			if rank != want || null.Cols() != a.Cols()-want ||
				show(must(exact.Product(t.Context(), exact.Q, a, null))) != show(zeros(exact.Q, a.Rows(), len(free))) ||
				show(null.Submatrix(free, span(0, len(free)))) != show(exact.Identity(exact.Q, len(free))) {
				t.Fatalf("%s: %v has rank %d; got %d and the null space %v", method, a, want, rank, null)
			}
		}
	})
}
