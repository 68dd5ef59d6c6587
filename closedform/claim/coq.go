package claim

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/coq"
	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/tree"
)

// Coq is a development that Coq 8.16 checks, with a theorem for each claim that was
// proved or refuted. docs/coq.md describes it. The zero value is an empty one.
type Coq struct{ development coq.Development }

// CoqTheorem says what became of a claim in a [Coq] development.
type CoqTheorem struct {
	// File is empty if the claim was not exported, and then Reason says why.
	File   string `json:"file,omitempty"`
	Reason string `json:"not_exported,omitempty"`
	// Added are the hypotheses that the theorem has and the claim lacks.
	Added []string `json:"added_hypotheses,omitempty"`
	// Notes tell of any other difference between them.
	Notes []string `json:"notes,omitempty"`
}

// CoqHeader is in the first line of each file of a development.
const CoqHeader = coq.Header

// Add adds a claim, given the result of its [Claim.Check].
func (d *Coq) Add(ctx context.Context, c *Claim, r *Result) CoqTheorem {
	exported, err := c.forCoq(r)
	var theorem coq.Theorem
	if err != nil {
		d.development.Omit(r.ID)
	} else if theorem, err = d.development.Add(ctx, exported); err == nil {
		return CoqTheorem{File: theorem.File, Added: theorem.Added, Notes: theorem.Notes}
	}
	return CoqTheorem{Reason: err.Error()}
}

// AddText adds a file that was written by hand, and may import the library.
func (d *Coq) AddText(id, text string) CoqTheorem {
	return CoqTheorem{File: d.development.AddText(id, text)}
}

// Files returns the text of each file by its name: the theorems, the library and _CoqProject.
// The text is empty under the name that a claim would have had, had it been exported.
func (d *Coq) Files() map[string]string { return d.development.Files() }

func (c *Claim) forCoq(r *Result) (exported coq.Claim, err error) {
	s, err := c.statement(exact.Limits{})
	if err != nil {
		return exported, err
	}
	exported = coq.Claim{ID: s.ID, Text: s.Lines()}
	if s.Title != "" {
		exported.Text = slices.Insert(exported.Text, 0, s.Title)
	}
	if tree.Calls(append(s.Formulas(), s.Assume...), "diff") {
		exported.Notes = []string{"Each diff is stated as an explicit formula; Coq does not check the differentiation."}
	}
	switch {
	case r.Verdict == Proved && r.Proof != nil && r.Proof.result != nil:
		found := r.Proof.result
		exported.Theory, exported.Defined, exported.Conclusion = found.Theory, found.Defined, found.Conclusion
		return exported, nil
	case r.Verdict != Refuted || r.Counterexample == nil:
		return exported, fmt.Errorf("it is %s, not proved or refuted", r.Verdict)
	}
	exported.Counterexample = map[string]*big.Rat{"n": big.NewRat(int64(r.Counterexample.N), 1)}
	for _, b := range slices.Concat(r.Counterexample.Indices, r.Counterexample.Params) {
		if exported.Counterexample[b.Name], _ = new(big.Rat).SetString(b.Value); exported.Counterexample[b.Name] == nil {
			return exported, errors.New("the counterexample is not rational")
		}
	}
	exported.Theory, err = kernel.NewTheory(forKernel(s))
	return exported, err
}
