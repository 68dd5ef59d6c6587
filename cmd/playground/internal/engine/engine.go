// Package engine answers the page's requests. It knows nothing of the browser, so it is tested like any package.
package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/closedform/guess"
	"github.com/tnverify/tnverify/cmd/internal/files"
	"github.com/tnverify/tnverify/cmd/internal/verdicts"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/proptest/paper"
)

// Request asks for a "preview", a "guess" or a "check".
type Request struct {
	Action string `json:"action"`
	Form   Form   `json:"form"`
}

// Reply has one of its fields set, but a preview may have a fault too.
type Reply struct {
	Ready    bool     `json:"ready,omitempty"`
	Progress string   `json:"progress,omitempty"`
	Preview  *Preview `json:"preview,omitempty"`
	Guess    *Form    `json:"guess,omitempty"`
	Outcome  *Outcome `json:"outcome,omitempty"`
	Fault    *Fault   `json:"fault,omitempty"`
}

// Outcome is a verdict, in the words of verify claim.
type Outcome struct {
	Verdict claim.Verdict   `json:"verdict"`
	Scope   string          `json:"scope"`
	Facts   []verdicts.Fact `json:"facts"`
	Proof   string          `json:"proof,omitempty"`
	// Files has the downloads, by name.
	Files map[string][]byte `json:"files"`
}

// Answer does what a request asks.
func Answer(ctx context.Context, request Request, progress func(status string)) (reply Reply) {
	var err error
	switch request.Action {
	case "preview":
		reply.Preview, err = preview(ctx, request.Form)
	case "guess":
		reply.Guess, err = guessFormula(ctx, request.Form, progress)
	case "check":
		reply.Outcome, err = check(ctx, request.Form)
	default:
		err = fmt.Errorf("unknown action %q", request.Action)
	}
	if fault, ok := errors.AsType[*Fault](err); ok {
		reply.Fault = fault
	} else if err != nil {
		reply.Fault = &Fault{Message: err.Error()}
	}
	return reply
}

// guessFormula returns the form with a guessed BD or determinant, and the hypotheses that it needs added.
func guessFormula(ctx context.Context, form Form, progress func(string)) (*Form, error) {
	c, err := form.matrixAlone()
	if err != nil {
		return nil, err
	}
	options := guess.Options{Det: form.Kind == "det", Progress: progress}
	if c.Rows != nil && c.Rows.String() == "n" {
		options.Cols = c.Cols.String()
	} else if c.Rows != nil || c.Size.String() != "n" || len(c.For) > 0 {
		return nil, &Fault{"more", "a guess needs n rows: remove the keys size and for"}
	}
	found, err := guess.Find(ctx, family(c, nil), options)
	if err != nil {
		return nil, err
	}
	// The guess may bring keys of its own, such as from, so the form is made anew from its claim file.
	claims, err := claim.Parse("the guess", []byte(found.Claim), exact.Limits{})
	if err != nil {
		return nil, err
	}
	claims[0].From = max(claims[0].From, c.From)
	guessed, stated := formOf(claims[0]), nonEmptyLines(form.Assume)
	if claims[0].Matrix.String() == c.Matrix.String() {
		guessed.Entries = form.Entries
	}
	for _, hypothesis := range slices.Concat(c.Assume, claims[0].Assume) {
		if !slices.ContainsFunc(stated, func(line string) bool { return plain(line) == hypothesis.String() }) {
			stated = append(stated, hypothesis.String())
		}
	}
	guessed.Formula, guessed.Assume = found.BD+found.Det, strings.Join(stated, "\n")
	return &guessed, nil
}

// plain returns a formula as [expr.Node.String] writes it.
func plain(source string) string {
	if formula, err := expr.Parse(source, exact.Limits{}); err == nil {
		return formula.String()
	}
	return source
}

func check(ctx context.Context, form Form) (*Outcome, error) {
	c, file, err := form.claim()
	if err != nil {
		return nil, err
	}
	result, err := c.Check(ctx, claim.Options{Limits: exact.DefaultLimits()})
	if err != nil {
		return nil, file.locate(err)
	}
	entry := verdicts.Entry{Result: paper.Result{Result: *result}, Statement: c.Statement()}
	report := verdicts.Report{Entries: []verdicts.Entry{entry}, Explain: true}
	outcome := &Outcome{
		Verdict: result.Verdict, Scope: entry.Scope(),
		Files: map[string][]byte{"claim.toml": []byte(file.text()), "report.tex": []byte(report.LaTeX())},
	}
	if result.Proof != nil {
		outcome.Proof = result.Proof.Text()
	}
	var development claim.Coq
	theorem := development.Add(ctx, c, result)
	entry.Statement, entry.Coq = nil, &theorem // the page shows the statement typeset
	coq := entry.CoqFact()
	if theorem.File != "" {
		coq.Lines[0] += ", among the Coq files below. Coq has not checked it yet."
		outcome.Files["coq.zip"], err = zipped(development.Files())
	}
	outcome.Facts = append(report.Facts(entry), coq)
	return outcome, err
}

func zipped(texts map[string]string) ([]byte, error) {
	var all []files.File
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if texts[name] != "" {
			all = append(all, files.File{Name: name, Content: []byte(texts[name])})
		}
	}
	return files.Zip("coq", all)
}
