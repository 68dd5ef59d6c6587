// Package writeup words a proof that the kernel has accepted, as text, LaTeX or JSON. It names
// the theorems that the proof applies and states their premises, and leaves out the algebra that meets those.
package writeup

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/prover"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

// Writeup is a proof in words.
type Writeup struct {
	certificate certificate
	opening     []passage
	steps       []step
	conclusion  string
}

// certificate has the keys of a [claim.proof] table.
type certificate struct {
	Index     string   `json:"index"`
	Factored  bool     `json:"factored,omitempty"`
	BD        string   `json:"bd,omitempty"`
	Stage     string   `json:"stage,omitempty"`
	Upper     string   `json:"upper,omitempty"`
	Ratio     string   `json:"ratio,omitempty"`
	Telescope []string `json:"telescope,omitempty"`
}

// writer is the state of one call of [New].
type writer struct {
	Writeup
	*prover.Result
	algebra *tactic.Scope
	// meanings are the terms that the names M, B, … stand for at this point of the text.
	meanings map[string]kernel.Term
	told     map[*kernel.Proof]bool
	// supposed are the conditions of the current case, and announced those that the text has last stated.
	supposed  []kernel.Term
	announced string
	// factorizations are the steps that apply a theorem on factors.
	factorizations []*kernel.Proof
}

// New words a proof. The lemma is the id of the claim that its certificate comes from, if any.
func New(result *prover.Result, lemma string) *Writeup {
	t := result.Theory
	w := &writer{
		Result: result, algebra: tactic.New(context.Background(), t, exact.DefaultLimits()),
		meanings: map[string]kernel.Term{}, told: map[*kernel.Proof]bool{},
	}
	w.certificate.Index = indexName(t)
	w.open(lemma)
	w.tell(result.Conclusion)
	w.supposed = nil
	if w.obligation("defined", nil, result.Defined); t.Defined == kernel.True {
		w.steps = w.steps[:len(w.steps)-1]
	}
	switch w.conclusion = conclusions[t.Kind]; {
	case t.Kind < kernel.TN:
	case t.Formula == kernel.Term{}:
		w.conclusion += "."
	default:
		w.conclusion += " if the condition holds, and only then."
	}
	w.fillCertificate()
	return &w.Writeup
}

// indexName returns a name for the third index that the statement does not use.
func indexName(t *kernel.Theory) string {
	for k, names := 0, []string{"k", "s", "m"}; ; k++ {
		if _, taken := t.Symbols[names[k]]; !taken && t.Sequences[names[k]] == nil {
			return names[k]
		}
		names = append(names, "k"+strconv.Itoa(k+1))
	}
}

// open states the hypotheses, and names the statement's formulas.
func (w *writer) open(lemma string) {
	t := w.Theory
	scope := passage{text: "Take any integer $n$, and any values of the parameters, with"}
	if len(t.Variables)+len(t.Sequences) == 1 {
		scope.text = "Take any integer $n$ with"
	}
	for k, h := range t.Hypotheses {
		if k == 0 || h != kernel.Form("1 <= a", t.Rows) && h != kernel.Form("1 <= a", t.Cols) {
			scope.displays = append(scope.displays, w.quantified(h))
		}
	}
	names := passage{text: "Write", displays: w.define("M", t.Matrix)}
	switch {
	case t.Kind == kernel.BD:
		names.displays = append(names.displays, w.define("B", t.Formula)...)
	case t.Kind == kernel.Det:
		names.displays = append(names.displays, display{name: expr.MustParse("F(n)"), formula: t.Formula.Formula()})
	case t.Kind < kernel.TN:
		names.displays = append(names.displays, w.define("F", t.Formula)...)
	}
	if t.Rows != t.Variables[0] || t.Cols != t.Rows {
		names.text = fmt.Sprintf("The matrix has $%s$ rows and $%s$ columns. Write", t.Rows, t.Cols)
	}
	w.opening = []passage{scope, names}
	if t.Kind >= kernel.TN && t.Formula != (kernel.Term{}) {
		w.opening = append(w.opening, passage{"The condition is", []display{w.quantified(t.Formula)}})
	}
	if lemma != "" {
		text := "The certificate is specialised from the proof of " + strings.ReplaceAll(lemma, "$", "")
		w.opening = append(w.opening, passage{text: text + ", and checked anew."})
	}
}

// quantified displays a condition with the ranges of its indices.
func (w *writer) quantified(c kernel.Term) display {
	var ranges []*expr.Node
	for _, name := range []string{"i", "j"} {
		if v := kernel.NewSymbol(name, kernel.Int); c.Is("all") {
			ranges, c = append(ranges, kernel.Form("a <= b <= c", c.Arg(0), v, c.Arg(1)).Formula()), c.Arg(2).At(v)
		}
	}
	return display{formula: c.Formula(), where: tree.Join(expr.And, ranges)}
}

func (w *writer) arguments(t kernel.Term) []string {
	k := w.certificate.Index
	return [][]string{nil, {k}, {"i", "j"}, {k, "i", "j"}}[t.Arity()]
}

// define gives a name a meaning, and returns the displays that say so if it is new.
func (w *writer) define(name string, t kernel.Term) (displays []display) {
	if w.meanings[name] == t {
		return nil
	}
	w.meanings[name] = t
	show := func(name string, t kernel.Term) {
		head := tree.Head(name, w.arguments(t))
		if body := w.tidy(t).Formula(w.arguments(t)...); body.String() != head.String() {
			displays = append(displays, display{name: head, formula: body})
		}
	}
	show(name, t)
	t.Has(func(part kernel.Term) bool {
		if f := part.Function(); f != nil && f.Recursive() && w.meanings[f.Name()+"()"] != f.Body() {
			w.meanings[f.Name()+"()"] = f.Body()
			show(f.Name(), withoutBorders(f))
		}
		return false
	})
	return displays
}

// withoutBorders returns a recurrence as its author wrote it, before the kernel wrote it out beyond the matrix.
func withoutBorders(f *kernel.Function) kernel.Term {
	return f.Body().Replace(func(t kernel.Term) kernel.Term {
		if t.Is("if") && t.Arg(1).Function() == f && t.Arg(0) == f.Covers(t.Arg(1).Args()...) {
			return t.Arg(1)
		}
		return kernel.Term{}
	})
}

func (w *writer) tidy(t kernel.Term) kernel.Term {
	w.algebra.Run(func() { t = w.algebra.Tidy(t) })
	return t
}

// tell words the theorems that a proof applies.
func (w *writer) tell(p *kernel.Proof) {
	if w.told[p] {
		return
	}
	w.told[p] = true
	t := w.Theory
	theorem, named := theorems[p.Lemma]
	switch {
	case p.Rule == kernel.Generic:
		w.add(step{title: "Indeterminates", passages: []passage{{text: genericText}}})
		w.tell(p.Premises[0])
		w.remark("This ends the use of indeterminates.")
	case p.Claim == t.Conclusion && t.Kind == kernel.Equals && p.Rule != kernel.Cases && p.Rule != kernel.Logic:
		w.obligation("equal", pattern(prover.EqualGoal, w.sizes(), w.certificate.Index), p)
	case p.Claim == t.Conclusion && t.Kind == kernel.Inverse && p.Rule != kernel.Cases && p.Rule != kernel.Logic:
		w.obligation("inverse", pattern(prover.InverseGoal, w.sizes(), w.certificate.Index), p)
	case named && (p.Lemma != "prod-telescope" || w.Determinants[p]):
		w.apply(p, theorem)
	case w.Determinants[p]:
		shown := w.tidy(p.Claim)
		if p.Claim.Arg(0) != p.Claim.Arg(1) && shown.Op() == expr.Equal && shown.Arg(0) != shown.Arg(1) {
			w.obligation("determinant", shown.Formula(), p)
		}
	case p.Rule == kernel.ForAll:
		w.supposed = append(w.supposed, kernel.Form("a <= b <= c", p.Claim.Arg(0), p.Terms[0], p.Claim.Arg(1)))
		w.tell(p.Premises[0])
		w.supposed = w.supposed[:len(w.supposed)-1]
	case p.Rule == kernel.Cases && p.Premises[0].Rule != kernel.Assume:
		for k, c := range []kernel.Term{p.Terms[0], kernel.Op(expr.Not, p.Terms[0])} {
			w.supposed = append(w.supposed, c)
			before := len(w.steps)
			w.tell(p.Premises[k])
			if p.Claim == kernel.False && len(w.steps) > before && p.Premises[k].Rule != kernel.Cases {
				w.remark("For the entries in its corners, that contradicts what is supposed.")
			}
			w.supposed = w.supposed[:len(w.supposed)-1]
		}
	default:
		for _, premise := range p.Premises {
			w.tell(premise)
		}
	}
}

func (w *writer) sizes() map[string]kernel.Term {
	return map[string]kernel.Term{"m": w.Theory.Rows, "n": w.Theory.Cols}
}

// apply words one theorem.
func (w *writer) apply(p *kernel.Proof, theorem theorem) {
	lemma, values := kernel.Lemmas()[p.Lemma], map[string]kernel.Term{}
	for k, name := range lemma.Params {
		values[name] = p.Terms[k]
	}
	define := func() (displays []display) {
		for _, name := range theorem.shown {
			displays = append(displays, w.define(name, values[name])...)
		}
		return displays
	}
	if theorem.opening != "" {
		// What an earlier step has not named comes first, as the opening ends by introducing the rest.
		opening := passage{text: w.inIndex(theorem.opening, values)}
		s := step{title: theorem.title}
		if opening.displays = define(); len(opening.displays) > 1 && lemma.Conclusion.Name == "factors" {
			at := slices.IndexFunc(opening.displays, func(d display) bool {
				return d.name.Name != "M" && d.name.Name != "B" && d.name.Name != "p"
			})
			if at > 0 {
				s.passages, opening.displays = []passage{{"Here", opening.displays[:at]}}, opening.displays[at:]
			}
		}
		s.passages = append(s.passages, opening)
		w.add(s)
	}
	if lemma.Conclusion.Name == "factors" {
		w.factorizations = append(w.factorizations, p)
	}
	for k, premise := range p.Premises {
		if lemma.Labels[k] == "" {
			w.tell(premise)
			continue
		} else if lemma.Labels[k] == "nonsingular" {
			w.tell(premise)
		}
		if displays := define(); displays != nil {
			w.add(step{title: "Notation", passages: []passage{{"Now let", displays}}})
		}
		w.obligation(lemma.Labels[k], pattern(lemma.Premises[k], values, w.certificate.Index), premise)
		if y := values["Y"]; lemma.Labels[k] == "minors" {
			w.factorsOfRest(y)
		}
	}
	if theorem.closing != "" {
		w.remark(w.inIndex(theorem.closing, values))
	}
}

// factorsOfRest shows 1 - Y as a product, from which a reader can see that it is not 0.
func (w *writer) factorsOfRest(y kernel.Term) {
	k, i, j := w.algebra.Placeholder(w.certificate.Index), w.algebra.Placeholder("i"), w.algebra.Placeholder("j")
	for _, row := range []int64{300, 100} {
		var rest kernel.Term
		w.algebra.Run(func() {
			near := w.algebra.Near(tactic.Point{k: 50, i: row, j: 400 - row})
			rest = near.Simplest(kernel.Form("1 - a", y.At(k, i, j)))
		})
		if rest != (kernel.Term{}) && rest != kernel.One {
			last := &w.steps[len(w.steps)-1]
			name := pattern(expr.MustParse("1 - Y(k, i, j)"), nil, w.certificate.Index)
			last.passages = append(last.passages, passage{"Indeed,", []display{{name: name, formula: rest.Formula()}}})
			return
		}
	}
}

// fillCertificate notes the formulas that a claim file could give, if one factorization of the matrix itself
// was proved.
func (w *writer) fillCertificate() {
	if len(w.factorizations) != 1 || w.factorizations[0].Terms[2] != w.Theory.Matrix {
		return
	}
	p, c := w.factorizations[0], &w.certificate
	text := func(k int) string {
		if t := p.Terms[k]; !tactic.Recursive(t) && w.algebra.InTheory(t) {
			return w.tidy(t).Formula(w.arguments(t)...).String()
		}
		return ""
	}
	if w.Theory.Kind != kernel.BD {
		c.BD = text(3)
	}
	if p.Lemma == "condensation" || p.Lemma == "banded" {
		c.Ratio = text(4)
	} else {
		c.Stage, c.Upper, c.Factored = text(4), text(5), p.Lemma == "factored"
	}
}

// Open words an obligation that stays open.
func Open(t *kernel.Theory, failure *tactic.Failure) string {
	reason := failure.Reason()
	if failure.Goal == nil || failure.Exhausted {
		return reason
	}
	if len(t.Ignored) > 0 {
		reason += "; a hypothesis was not used, as " + t.Ignored[0].Error()
	}
	goal := ranged(pattern(failure.Goal, nil, indexName(t))).formula.String()
	if failure.Label == "defined" {
		goal = "each formula has a value"
	}
	if conditions := failure.Case(); conditions != nil {
		goal += " where " + strings.Join(conditions, ", ")
	}
	return fmt.Sprintf("%s: %s (%s)", cmp.Or(failure.Label, "open"), goal, reason)
}
