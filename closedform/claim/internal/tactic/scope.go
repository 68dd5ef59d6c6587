// Package tactic builds the kernel's proofs of statements about numbers: identities,
// signs, and these for all indices in a range. Nothing here is trusted.
//
// A [Scope] is one case of a goal: a polyhedron of integers (region.go) and some facts
// about the reals (facts.go). In it, a term evaluates to a rational function of atoms
// (value.go), by rewriting with the kernel's lemmas (rewrite.go, power.go, product.go).
// If evaluation needs a condition that the scope leaves open, the scope is cut in two,
// and each part starts again. An equation holds if both sides have one value once the
// atoms that are left have been related (relate.go, sum.go). A sign is read from
// the factors of a value (sign.go, bound.go).
//
// The search is deeply recursive and has nothing to undo, so both a cut and a
// [Failure] unwind it by a panic, which [Scope.Try] and [Scope.Split] receive.
package tactic

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// Term is the kernel's.
type Term = kernel.Term

// Proof is the kernel's.
type Proof = kernel.Proof

// Work is counted, not timed, so that a verdict does not depend on the machine.
const (
	maxWork        = 1_500_000
	costOfOverflow = maxWork / 30
	// maxTerms bounds the size of a polynomial.
	maxTerms = 2000
	// maxHints is how many cuts in a row may be made on a hunch, and maxCuts how many in all.
	maxHints, maxCuts = 5, 40
	maxNesting        = 400
)

// engine is what all scopes of one search share.
type engine struct {
	ctx    context.Context
	field  *poly.Field
	theory *kernel.Theory
	root   *Scope
	// work is what has been spent, and limit what may be.
	work, limit, nesting int

	// An atom is a variable of the field.
	variables map[Term]string
	atoms     map[string]Term
	// ranks order the symbols and functions, whatever their names.
	ranks         map[Term]int
	functionRanks map[*kernel.Function]int
	indices       map[index]Term
	founded       map[*kernel.Function]*Proof

	// hints are conditions that it would have helped to know. A goal that fails is cut on the first.
	hints []Term
	// quiet counts the speculations under way, which follow no hints.
	quiet int
	// ratios counts the inductions on ratios under way.
	ratios int

	// Telescopes are partial sums to try, as lambdas in k, i and j. Used has that of each step that took one.
	Telescopes []Term
	Used       map[*Proof]Term
}

type index struct {
	depth int
	name  string
}

// Scope is a set of points. What is proved in it holds at each of them.
type Scope struct {
	*engine
	region
	knowledge
	// opened are the indices that goals have quantified, and names those that they will.
	opened []Term
	names  []string
	// absurd proves False if the scope is empty.
	absurd *Proof
	// point is set if the scope only serves to guess: it decides conditions there, and proves nothing.
	point         *Point
	cuts, hunches int
	// doubtful is true if the facts that are learnt may be false.
	doubtful bool
	search   *search

	// The equations of earlier hold here too, and so do the signs of outer.
	earlier, outer *Scope
	rewrites       map[Term]*Proof
	values         map[Term]poly.Frac
	signed         map[Term]signed
	shown          map[Term]*Proof
	// nonzeroBases remembers which bases of powers obey all laws of exponents.
	nonzeroBases map[Term]bool
	// hopeless has the polynomials whose sign a speculation need not ask for again.
	hopeless map[Term]bool
}

// New returns a scope that knows nothing yet of a theory's hypotheses.
func New(ctx context.Context, theory *kernel.Theory, limits exact.Limits) *Scope {
	limits.Terms = min(limits.OrDefaults().Terms, maxTerms)
	e := &engine{
		ctx: ctx, field: poly.NewField(ctx, limits), theory: theory, limit: maxWork,
		variables: map[Term]string{}, atoms: map[string]Term{}, indices: map[index]Term{},
		ranks: map[Term]int{}, functionRanks: map[*kernel.Function]int{},
		founded: map[*kernel.Function]*Proof{}, Used: map[*Proof]Term{},
	}
	for k, v := range theory.Variables {
		e.ranks[v] = k
	}
	for _, f := range theory.SequenceList {
		e.functionRank(f)
	}
	e.root = (&Scope{engine: e}).child()
	return e.root
}

// child returns a scope that knows what s does, and may learn more.
func (s *Scope) child() *Scope {
	c := *s
	c.region, c.knowledge = s.region.clone(), s.knowledge.clone()
	c.earlier, c.outer, c.search = s, s, nil
	c.rewrites, c.values, c.signed, c.shown = map[Term]*Proof{}, map[Term]poly.Frac{}, map[Term]signed{}, map[Term]*Proof{}
	c.nonzeroBases, c.hopeless = map[Term]bool{}, map[Term]bool{}
	maps.Copy(c.nonzeroBases, s.nonzeroBases)
	return &c
}

// forget drops the rewrites, which a new equation may have put out of date.
func (s *Scope) forget() {
	s.earlier = nil
	clear(s.rewrites)
	clear(s.values)
	clear(s.nonzeroBases)
	clear(s.hopeless)
}

// Index returns an Int symbol that is not in use in the scope, and a scope in which it is.
func (s *Scope) Index(name string) (Term, *Scope) {
	key := index{len(s.opened), name}
	v, known := s.indices[key]
	if !known {
		taken := func(name string) bool {
			_, declared := s.theory.Symbols[name]
			return declared || slices.ContainsFunc(s.opened, func(v Term) bool { return v.Name() == name })
		}
		for k := 1; taken(name); k++ {
			name = key.name + strconv.Itoa(k)
		}
		v = kernel.NewSymbol(name, kernel.Int)
		s.indices[key], s.ranks[v] = v, len(s.theory.Variables)+key.depth
	}
	inner := s.child()
	inner.opened = append(slices.Clip(s.opened), v)
	return v, inner
}

// Placeholder returns an Int symbol for guessing with. No proof may hold it.
func (s *Scope) Placeholder(name string) Term {
	v := kernel.NewSymbol(name, kernel.Int)
	s.ranks[v] = len(s.ranks) + 1000
	return v
}

// HasIndex reports that a term holds an integer parameter other than n, or an index that the scope has opened.
func (s *Scope) HasIndex(t Term) bool {
	return slices.ContainsFunc(slices.Concat(s.opened, s.theory.Variables[1:]), func(v Term) bool {
		return v.Sort() == kernel.Int && t.Mentions(v)
	})
}

// Failure says why no proof was found.
type Failure struct {
	// Label names the premise of a lemma that failed, and Goal is that premise as the lemma has it.
	Label string
	Goal  *expr.Node
	// Exhausted is true if the work ran out or the context ended.
	Exhausted bool

	format string
	args   []any
	scope  *Scope
}

// Reason describes the cause.
func (f *Failure) Reason() string { return fmt.Sprintf(f.format, f.args...) }

// Case describes the part of the goal that failed.
func (f *Failure) Case() []string {
	if f.scope == nil {
		return nil
	}
	return f.scope.conditions()
}

// Fail abandons the current goal.
func Fail(format string, args ...any) { panic(&Failure{format: format, args: args}) }

// A cut asks for a scope to be divided by a condition.
type cut struct{ condition Term }

func (e *engine) spend(work int) {
	if e.work += work; e.work > e.limit || e.ctx.Err() != nil {
		panic(&Failure{format: "the search for a proof reached its limit of work", Exhausted: true})
	}
}

// Work returns how much work has been spent.
func (e *engine) Work() int { return e.work }

// attempt runs work, and returns what interrupted it.
func (e *engine) attempt(work func()) (request *cut, failure *Failure) {
	nesting, quiet := e.nesting, e.quiet
	defer func() {
		e.nesting, e.quiet = nesting, quiet
		switch cause := recover().(type) {
		case nil:
		case *cut:
			request = cause
		case *Failure:
			failure = cause
		case kernel.Refusal:
			failure = &Failure{format: "%s", args: []any{cause}}
		default:
			panic(cause)
		}
	}()
	work()
	return nil, nil
}

// Run is the outermost [Scope.Try]: it also returns if the work runs out.
func (s *Scope) Run(work func()) (failure *Failure) {
	defer func() {
		if cause := recover(); cause != nil { // a fault in the search costs a proof, and no more
			failure = &Failure{format: "the search for a proof broke down: %v", args: []any{cause}}
		}
	}()
	request, failure := s.attempt(work)
	if request != nil {
		return &Failure{format: "it depends on whether %s", args: []any{request.condition}}
	}
	return failure
}

// Try runs work, and returns why if it fails.
func (s *Scope) Try(work func()) *Failure {
	request, failure := s.attempt(work)
	if request != nil {
		panic(request)
	} else if failure != nil && failure.Exhausted {
		panic(failure)
	}
	return failure
}

// Within is [Scope.Try] for work that fails once it has spent a share of the whole allowance.
func (s *Scope) Within(share float64, work func()) *Failure {
	limit := s.limit
	s.limit = min(limit, s.work+int(share*maxWork))
	request, failure := s.attempt(work)
	if s.limit = limit; request != nil {
		panic(request)
	} else if failure != nil {
		s.spend(0)
		failure.Exhausted = false
	}
	return failure
}

// quickly reports whether a speculation succeeds without a cut.
func (s *Scope) quickly(work func()) bool {
	request, failure := s.attempt(func() { s.quiet++; work() })
	if request != nil {
		s.hint(request.condition)
	} else if failure != nil && failure.Exhausted {
		panic(failure)
	}
	return request == nil && failure == nil
}

func (s *Scope) hint(condition Term) { s.hints = append(s.hints, condition) }

// Split proves a goal by running body on cases that cover the scope.
func (s *Scope) Split(goal Term, body func(*Scope) *Proof) (p *Proof) {
	if s.absurd != nil {
		return FromFalse(goal, s.absurd)
	}
	mark := len(s.hints)
	request, failure := s.attempt(func() { p = body(s) })
	if failure != nil && !failure.Exhausted {
		if contradiction := s.Contradicted(); contradiction != nil {
			s.hints = s.hints[:mark]
			return FromFalse(goal, contradiction)
		}
	}
	hints, hunches := slices.Clone(s.hints[mark:]), s.hunches
	s.hints = s.hints[:mark]
	if failure != nil && !failure.Exhausted {
		// A premise of a theorem has had its hunches.
		if failure.Label == "" && !isTheorem(goal) {
			request, hunches = s.hunch(hints), hunches+1
		}
	}
	switch {
	case request == nil && failure == nil:
		return p
	case request == nil:
		if failure.scope == nil {
			failure.scope = s
		}
		if s.quiet > 0 {
			s.hints = append(s.hints[:mark], hints...)
		}
		panic(failure)
	}
	return s.divide(goal, request.condition, hunches, body)
}

// isTheorem reports that a goal speaks of a whole matrix. The search for its proof is too long to repeat on a hunch.
func isTheorem(goal Term) bool {
	return goal.Has(func(t Term) bool { return t.Arity() > 1 && !t.Arg(0).Is("all") }) && !goal.Is("all") &&
		goal.Op() != expr.Equal
}

// hunch picks the condition to cut a failed goal on: about integers if it can.
func (s *Scope) hunch(hints []Term) *cut {
	if s.quiet > 0 || s.hunches >= maxHints {
		return nil
	}
	for _, p := range s.choices {
		_, a, _, _ := shape(p.Claim)
		hints = append(hints, a)
	}
	second := slices.DeleteFunc(slices.Clone(hints), func(c Term) bool { return !c.Varies() })
	first := slices.DeleteFunc(hints, Term.Varies)
	if s.hunches >= maxHints-2 {
		first, second = second, first
	}
	for _, c := range slices.Concat(first, second, s.thinCuts()) {
		if s.inScope(c) && s.undecided(c) {
			return &cut{c}
		}
	}
	return nil
}

// inScope reports that a term holds no index of an inner scope.
func (s *Scope) inScope(t Term) bool {
	return !t.Has(func(v Term) bool {
		return v.Op() == expr.Symbol && v.Closed() && !slices.Contains(s.opened, v) &&
			!slices.Contains(s.theory.Variables, v)
	})
}

// Under proves a goal by running body on cases in which some more things are known.
func (s *Scope) Under(goal Term, known []*Proof, body func(*Scope) *Proof) *Proof {
	inner := s.child()
	request, failure := s.attempt(func() {
		for _, p := range known {
			inner.learn(p)
		}
		inner.solve()
	})
	switch {
	case failure != nil:
		panic(failure)
	case request == nil:
		return inner.Split(goal, body)
	}
	return s.divide(goal, request.condition, s.hunches, func(s *Scope) *Proof { return s.Under(goal, known, body) })
}

// divide proves a goal where a condition holds, and where it does not.
func (s *Scope) divide(goal, condition Term, hunches int, body func(*Scope) *Proof) *Proof {
	if s.cuts >= maxCuts {
		Fail("the goal falls into too many cases")
	}
	part := func(condition Term) *Proof {
		c := s.child()
		c.cuts, c.hunches = s.cuts+1, hunches
		return c.Under(goal, []*Proof{Assume(condition)}, body)
	}
	yes := part(condition)
	return Cases(condition, yes, part(not(condition)))
}
