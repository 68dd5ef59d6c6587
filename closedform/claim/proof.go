package claim

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/prover"
	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/closedform/claim/internal/writeup"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

const (
	// maxLemmas is how many earlier claims about the same matrix are tried unasked.
	maxLemmas = 3
	// maxUses bounds a chain of claims that each use the one before.
	maxUses = 8
)

// Proof is a checked argument for every n. Its JSON form has the certificate,
// under the keys of a [claim.proof] table, and the steps.
type Proof struct {
	// result is what the kernel has accepted.
	result *prover.Result
	// lemma is the id of the claim that the certificate was taken from, if any.
	lemma string
}

// Text writes the proof as numbered steps.
func (p *Proof) Text() string { return writeup.New(p.result, p.lemma).Text() }

// LaTeX writes the proof as a fragment of a LaTeX document that uses amsmath.
func (p *Proof) LaTeX() string { return writeup.New(p.result, p.lemma).LaTeX() }

// MarshalJSON writes the certificate and the steps, with formulas as a claim file has them.
func (p *Proof) MarshalJSON() ([]byte, error) { return writeup.New(p.result, p.lemma).JSON() }

// prove returns a proof for every n, or else the obligation that stays open.
func prove(ctx context.Context, c *statement.Statement, limits exact.Limits) (proof *Proof, open string) {
	lemma := c.Proof.Use
	found, open := derive(ctx, c, limits, lemma, maxUses)
	for _, earlier := range lemmas(c) {
		if found == nil && !slices.ContainsFunc(beyondLemmas, func(start string) bool { return strings.HasPrefix(open, start) }) {
			found, _ = derive(ctx, c, limits, earlier, maxUses)
			lemma = earlier
		}
	}
	if found == nil {
		return nil, open
	}
	// The verdict rests on this line, and on the statement that the theory was read from.
	if err := found.Theory.Check(ctx, found.Defined, found.Conclusion, limits); err != nil {
		return nil, "the kernel refused the proof that was found: " + err.Error()
	}
	proof = &Proof{result: found}
	if lemma != nil {
		proof.lemma = lemma.ID
	}
	return proof, ""
}

// beyondLemmas start the reports of failures that no other certificate would mend.
var beyondLemmas = []string{"defined:", "pivots:", "zeros:", "signs:", "the search for a proof reached"}

// derive searches for a proof, starting from that of the lemma if there is one.
func derive(
	ctx context.Context, c *statement.Statement, limits exact.Limits, lemma *statement.Statement, depth int,
) (found *prover.Result, open string) {
	var lent *prover.Result
	if lemma != nil {
		if depth > 0 {
			lent, _ = derive(ctx, lemma, limits, lemma.Proof.Use, depth-1)
		}
		if lent == nil {
			return nil, fmt.Sprintf("it uses %s, which is not proved", lemma.ID)
		}
	}
	theory, err := kernel.NewTheory(forKernel(c))
	if err != nil {
		return nil, err.Error()
	}
	found, failure := prover.Search(ctx, theory, c.Proof, lent, limits)
	if failure != nil {
		return nil, writeup.Open(theory, failure)
	}
	found.Theory = theory // the search has no say in what is to be proved
	return found, ""
}

// lemmas returns the nearest earlier claims of the file that give a closed form
// or the BD of the same matrix, if this claim could use one and names none.
func lemmas(c *statement.Statement) (nearest []*statement.Statement) {
	if c.Proof.Use != nil || c.Equals != nil || c.Inverse != nil {
		return nil
	}
	for _, earlier := range slices.Backward(c.Earlier) {
		lends := earlier.Equals != nil || earlier.BD != nil && c.BD == nil
		if lends && earlier.Expect != string(Refuted) && len(nearest) < maxLemmas && earlier.Matrix.String() == c.Matrix.String() {
			nearest = append(nearest, earlier)
		}
	}
	return nearest
}

// forKernel returns what the claim asserts, for the kernel.
func forKernel(c *statement.Statement) kernel.Statement {
	key, formula := c.Assertion()
	if c.Class != "" {
		key, formula = c.Class, c.Iff
	}
	s := kernel.Statement{
		Params: c.Params, Sequences: c.Sequences, From: c.From,
		Let: map[string]*expr.Node{}, Functions: map[string]kernel.Definition{},
		Assume: c.Hypotheses(), Rows: c.Rows, Cols: c.Cols, Matrix: c.Matrix, Formula: formula,
		Kind: map[string]kernel.Kind{
			statement.KeyEquals: kernel.Equals, statement.KeyInverse: kernel.Inverse,
			statement.KeyBD: kernel.BD, statement.KeyDet: kernel.Det, "tn": kernel.TN, "stp": kernel.STP,
		}[key],
	}
	for _, loop := range c.For {
		s.Ranges = append(s.Ranges, kernel.Range(loop))
	}
	for _, let := range c.Let {
		s.Let[let.Name] = let.Value
	}
	for _, f := range c.Functions {
		s.Functions[f.Name] = kernel.Definition{Args: f.Args, Body: f.Body}
	}
	return s
}
