// Package prover searches for a proof of a statement. It picks the theorem to apply and
// guesses what that needs (a BD, stages, cross ratios); package tactic proves the premises.
// Nothing here is trusted: a wrong guess only fails, and the kernel replays the result.
package prover

import (
	"cmp"
	"context"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

type (
	term  = kernel.Term
	proof = kernel.Proof
	scope = tactic.Scope
)

var (
	none      term
	zero, one = kernel.Zero, kernel.One
	form      = kernel.Form
)

// Result is a proof, which the kernel has yet to check.
type Result struct {
	Theory              *kernel.Theory
	Defined, Conclusion *kernel.Proof
	// Telescopes has the partial sum of each step that telescopes, as a lambda in k, i and j.
	Telescopes map[*kernel.Proof]kernel.Term
	// Determinants are the steps that take a product of pivots to the statement's determinant.
	Determinants map[*kernel.Proof]bool
	// Work is what the search has cost.
	Work int
}

// Walk visits each step of a proof once, before its premises. It leaves those out if visit returns false.
func Walk(p *kernel.Proof, visit func(*kernel.Proof) bool) {
	seen := map[*proof]bool{}
	var walk func(*proof)
	walk = func(p *proof) {
		if !seen[p] {
			if seen[p] = true; visit(p) {
				for _, premise := range p.Premises {
					walk(premise)
				}
			}
		}
	}
	walk(p)
}

// known are parts of a certificate as lambdas. Any may be none.
type known struct {
	stage, upper, ratio, bd term
	factored                bool
	// form is another formula for the matrix.
	form term
}

// search is the state of one call of [Search].
type search struct {
	ctx          context.Context
	limits       exact.Limits
	theory       *kernel.Theory
	given, lent  known
	i, j, k, r   term
	determinants map[*proof]bool
}

// Search returns a proof of a theory's statement, or else what stays open. The lemma, if there is one, is the
// proof of a related statement.
func Search(
	ctx context.Context, theory *kernel.Theory, given statement.Certificate, lemma *Result, limits exact.Limits,
) (*Result, *tactic.Failure) {
	root, result := tactic.New(ctx, theory, limits), &Result{Theory: theory, Determinants: map[*proof]bool{}}
	p := &search{ctx: ctx, limits: limits, theory: theory, determinants: result.Determinants}
	p.i, p.j, p.k, p.r = root.Placeholder("i"), root.Placeholder("j"), root.Placeholder("k"), root.Placeholder("r")
	failure := root.Run(func() {
		root.Telescopes = slices.Concat(p.read(given), p.borrow(lemma, given.With))
		var hypotheses []*proof
		for _, h := range theory.Hypotheses {
			hypotheses = append(hypotheses, tactic.Assume(h))
		}
		possible := false
		both := root.Under(form("a && b", theory.Defined, theory.Conclusion), hypotheses, func(s *scope) *proof {
			possible = possible || !s.Impossible()
			return p.prove(s.Ordered())
		})
		if !possible {
			tactic.Fail("the statement speaks of no matrix")
		}
		result.Defined, result.Conclusion = part(both, 0), part(both, 1)
	})
	if result.Telescopes, result.Work = root.Used, root.Work(); failure != nil {
		return nil, failure
	}
	return result, nil
}

// part returns the proof of one side of a conjunction.
func part(both *proof, k int) *proof {
	if both.Rule == kernel.Logic && len(both.Premises) == 2 && both.Premises[k].Claim == both.Claim.Arg(k) {
		return both.Premises[k]
	}
	return tactic.Logic(both.Claim.Arg(k), both)
}

func (p *search) prove(s *scope) *proof {
	t := p.theory
	goal := form("a && b", t.Defined, t.Conclusion)
	var lemmas []*proof
	if t.Kind == kernel.BD && tactic.Recursive(t.Formula) {
		pivot := kernel.Lambda(t.Formula.At(p.k, p.k), p.k)
		for _, call := range tactic.Parts(pivot.At(p.k), func(t term) bool { return len(t.Args()) == 1 && t.Function() != nil && t.Function().Recursive() }) {
			pivot = kernel.Lambda(call.Function().At(p.k), p.k)
		}
		lemmas = p.invariant(s, t.Rows, t.Matrix, pivot)
	}
	if p.lent.form != none && tactic.Recursive(t.Matrix) {
		lemmas = append(lemmas, p.entries(s, form(sameEntries, t.Rows, t.Cols, t.Matrix, p.lent.form)))
	}
	return s.Under(goal, lemmas, func(s *scope) *proof {
		defined := s.Defined(t.Defined)
		return tactic.Logic(goal, defined, p.conclude(s))
	})
}

func (p *search) conclude(s *scope) *proof {
	t := p.theory
	switch t.Kind {
	case kernel.Equals, kernel.Inverse:
		return p.entries(s, t.Conclusion)
	case kernel.BD:
		return p.bd(s, array{t.Rows, t.Cols, t.Matrix}, t.Formula)
	case kernel.Det:
		return p.orGenerically(s, t.Conclusion, p.determinant)
	}
	if t.Formula != none {
		return p.exactlyWhen(s)
	}
	return p.byAlternatives(s, t.Conclusion, t.Hypotheses)
}

// The obligations that no lemma states, as a report shows them.
var (
	EqualGoal   = expr.MustParse("all(i, 1, m, all(j, 1, n, M(i, j) == F(i, j)))")
	InverseGoal = expr.MustParse("all(i, 1, n, all(j, 1, n, sum(k, 1, n, M(i, k)*F(k, j)) == if(i == j, 1, 0)))")
	detGoal     = expr.MustParse("det(i, j, n, M(i, j)) == F")
)

// sameEntries is the form of the statement that two arrays with a rows and b columns agree.
const sameEntries = "all(i, 1, a, all(j, 1, b, c(i, j) == d(i, j)))"

// entries proves an equation at each place of the matrix.
func (p *search) entries(s *scope, goal term) *proof {
	label, pattern := "equal", EqualGoal
	if p.theory.Kind == kernel.Inverse {
		label, pattern = "inverse", InverseGoal
	}
	return p.orGenerically(s, goal, func(s *scope) *proof { return s.Obligation(label, pattern, goal) })
}

// orGenerically proves an identity at every point, or else as one between rational functions.
func (p *search) orGenerically(s *scope, goal term, body func(*scope) *proof) (result *proof) {
	share := 1.0
	if s.MayBeGeneric(goal) {
		share = 0.6
	}
	failure := s.Within(share, func() { result = body(s) })
	if failure == nil {
		return result
	} else if !s.MayBeGeneric(goal) {
		panic(failure)
	}
	return s.Generically(goal, body)
}

// first returns the first proof that one of some attempts finds, or fails as the one did that came furthest.
func first(s *scope, nothing string, attempts ...func() *proof) (result *proof) {
	var furthest *tactic.Failure
	for _, attempt := range attempts {
		if failure := s.Try(func() { result = attempt() }); failure == nil && result != nil {
			return result
		} else if failure != nil && (furthest == nil || progress(failure) > progress(furthest)) {
			furthest = failure
		}
	}
	if furthest == nil || furthest.Label == "" {
		tactic.Fail("%s", nothing)
	}
	panic(furthest)
}

// obligations are the labels of the lemmas' premises, in the order in which a proof meets them.
var obligations = []string{
	"", "triangular", "tridiagonal", "rank one", "band", "edges", "first ratio", "start", "entries", "multipliers",
	"step", "minors", "next ratio", "diagonal", "upper start", "upper multipliers", "upper step", "product",
	"first minor", "next minor", "first factor", "next factor", "determinant", "defined", "pivots", "zeros", "signs",
}

// progress ranks a failure by how many obligations come before it.
func progress(f *tactic.Failure) int { return slices.Index(obligations, f.Label) }

// guess returns the term that derive makes, or none if it fails.
func guess(s *scope, derive func() term) (t term) {
	_ = s.Within(0.1, func() { t = derive() })
	return t
}

// read takes in the author's certificate, and returns its telescopes.
func (p *search) read(c statement.Certificate) (telescopes []term) {
	lambda := func(n *expr.Node, indices ...term) term {
		if n == nil {
			return none
		}
		names := map[string]term{"i": p.i, "j": p.j, cmp.Or(c.Index, "k"): p.k}
		if len(indices) == 2 {
			names = map[string]term{"i": p.i, "j": p.j}
		}
		return kernel.Lambda(form("1*a", p.theory.Read(n, names)).Arg(1), indices...)
	}
	p.given = known{
		stage:    lambda(c.Stage, p.k, p.i, p.j),
		upper:    lambda(c.Upper, p.k, p.i, p.j),
		ratio:    lambda(c.Ratio, p.k, p.i, p.j),
		bd:       lambda(c.BD, p.i, p.j),
		factored: c.Factored,
	}
	for _, g := range c.Telescopes {
		telescopes = append(telescopes, lambda(g, p.k, p.i, p.j))
	}
	return telescopes
}

// borrow takes in those parts of a lemma's proof that make sense here, and returns its telescopes.
func (p *search) borrow(lemma *Result, with map[string]*expr.Node) (telescopes []term) {
	if lemma == nil {
		return nil
	}
	var here func(term) term
	here = func(t term) term {
		return t.Replace(func(part term) term {
			name := part.Name()
			switch {
			case part.Function() != nil && p.theory.Sequences[name] != nil && !part.Function().Recursive():
				return p.theory.Sequences[name].At(here(part.Arg(0)))
			case part.Function() != nil:
				tactic.Fail("the lemma's %s has no meaning here", name)
			case part.Op() == expr.Symbol && part.Closed():
				return p.theory.Read(cmp.Or(with[name], tree.Symbol(name)), nil)
			}
			return none
		})
	}
	usable := func(t term) (result term) {
		defer func() { _ = recover() }() // a part that does not carry over is left out
		return here(t)
	}
	if lemma.Theory.Kind == kernel.Equals {
		p.lent.form = usable(lemma.Theory.Formula)
	}
	Walk(lemma.Conclusion, func(step *proof) bool {
		switch step.Lemma {
		case "stages", "factored":
			p.lent.stage, p.lent.upper = usable(step.Terms[4]), usable(step.Terms[5])
			p.lent.factored = step.Lemma == "factored"
			fallthrough
		case "condensation", "banded", "transpose":
			p.lent.bd = cmp.Or(p.lent.bd, usable(step.Terms[3]))
		}
		if g, ok := lemma.Telescopes[step]; ok {
			if g = usable(g); g != none && !slices.Contains(telescopes, g) {
				telescopes = append(telescopes, g)
			}
		}
		return true
	})
	return telescopes
}
