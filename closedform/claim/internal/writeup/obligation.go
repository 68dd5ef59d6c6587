package writeup

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/prover"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

var inlineFormula = regexp.MustCompile(`\$[^$]*\$`)

// inIndex writes the formulas of a text with the statement's own sizes and index.
func (w *writer) inIndex(text string, values map[string]kernel.Term) string {
	return inlineFormula.ReplaceAllStringFunc(text, func(formula string) string {
		n, err := expr.Parse(strings.Trim(formula, "$"), exact.DefaultLimits())
		if err != nil {
			return formula
		}
		return "$" + pattern(n, values, w.certificate.Index).String() + "$"
	})
}

// pattern writes a lemma's formula with values for its integers, and a name for k.
func pattern(formula *expr.Node, values map[string]kernel.Term, index string) *expr.Node {
	return tree.Rewrite(formula, func(n *expr.Node) *expr.Node {
		switch value, given := values[n.Name]; {
		case n.Op == expr.Symbol && given && value.Arity() == 0:
			return value.Formula()
		case n.Op == expr.Symbol && n.Name == "k":
			return tree.Symbol(index)
		case n.Name == "min" && n.Args[0].String() == n.Args[1].String():
			return n.Args[0]
		}
		return n
	})
}

// ranged splits a goal into its ranges and what holds in them. A comparison of indices that excuses it joins
// the ranges.
func ranged(goal *expr.Node) display {
	var ranges []*expr.Node
	atMost := func(a, b *expr.Node) *expr.Node {
		if a.Op == expr.Add && a.Args[1].String() == "1" {
			return tree.Op(expr.Less, a.Args[0], b)
		} else if b.Op == expr.Sub && b.Args[1].String() == "1" {
			return tree.Op(expr.Less, a, b.Args[0])
		}
		return tree.Op(expr.LessEq, a, b)
	}
	for ; goal.Name == "all"; goal = goal.Args[3] {
		ranges = append(ranges, atMost(goal.Args[1], goal.Args[0]), atMost(goal.Args[0], goal.Args[2]))
	}
	var excuses func(n *expr.Node) bool
	excuses = func(n *expr.Node) bool {
		opposite, compares := map[expr.Op]expr.Op{expr.Less: expr.LessEq, expr.LessEq: expr.Less}[n.Op]
		if compares {
			ranges = append(ranges, tree.Op(opposite, n.Args[1], n.Args[0]))
		}
		return compares || n.Op == expr.Or && excuses(n.Args[0]) && excuses(n.Args[1])
	}
	if goal.Op == expr.Or && excuses(goal.Args[0]) {
		goal = goal.Args[1]
	}
	return display{formula: goal, where: tree.Join(expr.And, ranges)}
}

// add appends a step, after one that says what is supposed if that has changed.
func (w *writer) add(s step) {
	var conditions []string
	for _, c := range w.supposed {
		conditions = append(conditions, w.supposition(c))
	}
	if now := strings.Join(conditions, ", and "); now != w.announced && now != "" {
		w.steps = append(w.steps, step{title: "Case", passages: []passage{{text: "Suppose that " + now + "."}}})
	}
	w.steps, w.announced = append(w.steps, s), strings.Join(conditions, ", and ")
}

func (w *writer) supposition(c kernel.Term) string {
	denied := c.Op() == expr.Not
	atom := map[bool]kernel.Term{true: c.Arg(0), false: c}[denied]
	switch {
	case atom == w.Theory.Formula:
		return "the condition " + map[bool]string{true: "fails", false: "holds"}[denied]
	case c.Op() == expr.And && !c.Varies():
		return "an integer has $" + c.String() + "$"
	case atom.Op() == expr.Call:
		return "$M$ is " + map[bool]string{true: "not "}[denied] + strings.ToUpper(atom.Name())
	case denied && (atom.Op() == expr.Less || atom.Op() == expr.LessEq):
		c = kernel.Op(expr.Less+expr.LessEq-atom.Op(), atom.Arg(1), atom.Arg(0))
	}
	return "$" + c.String() + "$"
}

func (w *writer) remark(text string) {
	if len(w.steps) > 0 {
		last := &w.steps[len(w.steps)-1]
		last.passages = append(last.passages, passage{text: text})
	}
}

// obligation words a premise, and how it was met. Two in a row with one label share a step.
func (w *writer) obligation(label string, goal *expr.Node, p *kernel.Proof) {
	if len(w.steps) == 0 || w.steps[len(w.steps)-1].label != label || label != "zeros" {
		opening := passage{text: w.inIndex(labels[label].text, nil)}
		w.add(step{label: label, title: labels[label].title, passages: []passage{opening}})
	}
	s := &w.steps[len(w.steps)-1]
	shown := display{formula: expr.MustParse("M(i, j)"), where: ranged(pattern(prover.EqualGoal, w.sizes(), "k")).where}
	if goal != nil {
		shown = ranged(goal)
		s.passages[0].displays = append(s.passages[0].displays, shown)
	}
	s.obligations, s.cases = append(s.obligations, shown), s.cases+countCases(p, map[*kernel.Proof]int{})

	used, sums := map[string]bool{}, passage{}
	prover.Walk(p, func(p *kernel.Proof) bool {
		used[p.Lemma] = true
		if g, ok := w.Telescopes[p]; ok {
			d := display{
				name:    pattern(expr.MustParse("G(k)"), nil, w.certificate.Index),
				formula: w.tidy(g).Formula(w.arguments(g)...),
			}
			text := d.formula.String()
			if !slices.ContainsFunc(sums.displays, func(d display) bool { return d.formula.String() == text }) {
				sums.displays = append(sums.displays, d)
				if w.algebra.InTheory(g) && text != "0" && !slices.Contains(w.certificate.Telescope, text) {
					w.certificate.Telescope = append(w.certificate.Telescope, text)
				}
			}
		} else if p.Lemma == "induction" && p.Claim.Arg(2).Arg(0).Op() != expr.Equal && !p.Claim.Arg(2).Arg(0).Is("all") && !w.told[p] {
			w.told[p] = true
			s.passages = append(s.passages, passage{"By induction on $i$,", []display{w.quantified(w.tidy(p.Claim))}})
		}
		return true
	})
	var how []string
	for _, m := range map[bool][]mean{true: signMeans, false: means}[slices.Contains(signLabels, label)] {
		if used[m.lemma] && !slices.Contains(how, m.text) && label != "defined" &&
			(label != "zeros" || len(s.obligations) == 1) {
			how = append(how, m.text)
		}
	}
	if how != nil {
		s.passages = append(s.passages, passage{text: "This follows " + strings.Join(how, ", and ") + "."})
	}
	if sums.displays != nil {
		sums.text = w.inIndex("The sums telescope. Joined into one, their term is $G(k+1) - G(k)$, "+
			"where $G$ is 0 at the first term, the wanted total after the last, and in between", nil)
		sums.text += map[bool]string{true: ", according to the case:", false: ":"}[len(sums.displays) > 1]
		s.passages = append(s.passages, sums)
	}
}

// countCases returns the number of parts that the range of a goal was cut into.
func countCases(p *kernel.Proof, known map[*kernel.Proof]int) int {
	if known[p] > 0 {
		return known[p]
	}
	count := 1
	switch {
	case p.Rule == kernel.Cases && p.Premises[0].Rule != kernel.Assume && p.Premises[1].Rule != kernel.Assume:
		count = countCases(p.Premises[0], known) + countCases(p.Premises[1], known)
	case p.Rule == kernel.ForAll || p.Rule == kernel.Logic && len(p.Premises) == 1 || p.Lemma == "induction":
		count = countCases(p.Premises[0], known)
	}
	known[p] = count
	return count
}
