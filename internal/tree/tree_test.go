package tree_test

import (
	"testing"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

func TestSubstituteCapturesNothing(t *testing.T) {
	for source, want := range map[string]string{
		"sum(k, 1, i, t(i + k))":  "sum(k1, 1, k - 1, t(k - 1 + k1))",
		"i + prod(i, 1, i, t(i))": "k - 1 + prod(i, 1, k - 1, t(i))",
	} {
		if got := tree.Substitute(expr.MustParse(source),
			map[string]*expr.Node{"i": expr.MustParse("k - 1")}); got.String() != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestRewritingLeavesTheFormulaAsItWas(t *testing.T) {
	const source = "f(x) + f(f(y))"
	formula := expr.MustParse(source)
	inner := tree.Rewrite(formula, func(n *expr.Node) *expr.Node {
		if n.Name == "f" {
			n.Name = "g"
		}
		return n
	})
	outer := tree.Replace(formula, func(n *expr.Node) *expr.Node {
		if n.Name == "f" {
			return n.Args[0]
		}
		return nil
	})
	if inner.String() != "g(x) + g(g(y))" || outer.String() != "x + f(y)" || formula.String() != source {
		t.Errorf("got %s and %s, and the formula is now %s", inner, outer, formula)
	}
}
