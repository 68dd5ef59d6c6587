package coq

import (
	"math/big"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/prover"
	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// pascal says that the BD of the Pascal matrix, by its recurrence, has this below the diagonal. The truth is R.
func pascal(t *testing.T, below string) *kernel.Theory {
	t.Helper()
	n := expr.MustParse("n")
	theory, err := kernel.NewTheory(kernel.Statement{
		Params: []string{"R"}, From: 1, Rows: n, Cols: n, Kind: kernel.BD,
		Matrix:  expr.MustParse("if(i == j, 1, j > i || j == 0, 0, A(i-1, j-1) + R*A(i-1, j))"),
		Formula: expr.MustParse("if(i == j, 1, i > j, " + below + ", 0)"),
	})
	if err != nil {
		t.Fatal(err)
	}
	return theory
}

func TestCoqRejectsAWrongFormulaThatGotPastTheKernel(t *testing.T) {
	theory := pascal(t, "R*7/7")
	found, failure := prover.Search(t.Context(), theory, statement.Certificate{}, nil, exact.Limits{})
	if failure != nil {
		t.Fatal(failure)
	}
	c := Claim{ID: `*) "`, Text: []string{"(*"}, Theory: theory, Defined: found.Defined, Conclusion: found.Conclusion}
	if out, accepted := checked(t, c); !accepted {
		t.Fatal("Coq rejects the true claim: ", out)
	}

	// The same proof, with R*8/7 in the statement and in every step.
	right, wrong := kernel.Form("a*7", theory.Symbols["R"]), kernel.Form("a*8", theory.Symbols["R"])
	forge := func(t term) term {
		return t.Replace(func(part term) term { return map[term]term{right: wrong}[part] })
	}
	theory.Formula, theory.Conclusion = forge(theory.Formula), forge(theory.Conclusion)
	prover.Walk(found.Conclusion, func(p *kernel.Proof) bool {
		p.Claim, p.Terms = forge(p.Claim), each(p.Terms, forge)
		return true
	})
	if theory.Check(t.Context(), found.Defined, found.Conclusion, exact.Limits{}) == nil {
		t.Error("the kernel accepts the forgery")
	}
	if out, accepted := checked(t, c); accepted || !strings.Contains(out, "vanishes") {
		t.Errorf("Coq should reject the forgery for a false identity:\n%s", out)
	}
}

func TestCoqComputesCounterexamples(t *testing.T) {
	onlyIfThorough(t)
	for value, refutes := range map[int64]bool{2: true, 1: false} {
		point := map[string]*big.Rat{"n": big.NewRat(2, 1), "R": big.NewRat(value, 1)}
		if out, accepted := checked(t, Claim{Theory: pascal(t, "R^2"), Counterexample: point}); accepted != refutes {
			t.Errorf("R = %d as a counterexample to R^2 = R: accepted = %t\n%s", value, accepted, out)
		}
	}
}

func TestRefusalsLeaveNoFile(t *testing.T) {
	for below, reason := range map[string]string{
		"exp(R)": "rational numbers", "R^2": "too long", "mod(i, -2)": "modulus", "if(R > 0, 1, 2)": "selects",
	} {
		var d Development
		c := Claim{ID: "a", Theory: pascal(t, below), Counterexample: map[string]*big.Rat{"n": big.NewRat(40, 1)}}
		if _, err := d.Add(t.Context(), c); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s: got %v, want %q", below, err, reason)
		}
		if files := d.Files(); files["a.v"] != "" || strings.Contains(files["_CoqProject"], "\na.v") {
			t.Errorf("%s has a file", below)
		}
	}
}
