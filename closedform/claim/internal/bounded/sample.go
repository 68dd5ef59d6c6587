package bounded

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

const (
	samplesEachInstance = 4
	smallAttempts       = 60
	wideAttempts        = 40
	// mostUnjudged is how many points may be too large, or too close to call, before sampling stops.
	mostUnjudged = 8
	// mostAgreed is how many points may agree before a difference of formulas is put down to an unknown relation.
	mostAgreed = 2
	// mostBranches bounds the ways through the alternatives of || whose edges are sampled, and mostEdges their edges.
	mostBranches, mostEdges = 4, 80
	// attemptsEachEdge is how often a point of one kind is looked for on an edge.
	attemptsEachEdge = 4
	// cheapOrder is the last order at which an edge gets a small point and a random one.
	cheapOrder = 6
)

// candidate is a point that was picked to meet the hypotheses.
type candidate struct {
	*point
	from *solver
	// wide says that its values are random, so that only from's equations hold between them.
	wide bool
}

// candidates yields points that meet the hypotheses and some more relations: first
// some with small values, which people can check by hand, then random ones.
func (k *checker) candidates(ctx context.Context, g *region, small int, more ...relation) iter.Seq[candidate] {
	return func(yield func(candidate) bool) {
		var s *solver
		misses, wide := 0, wideAttempts
		if len(more) > 0 {
			wide = attemptsEachEdge
		}
		for attempt := 0; attempt < small+wide && ctx.Err() == nil; attempt++ {
			draw, turn := smallNumbers(k.random, attempt), attempt
			if attempt >= small {
				draw, turn = wideNumbers(k.random, attempt), attempt-small
			}
			if s == nil || len(g.choices) > 0 {
				s = g.newSolver(ctx, k.random, append(g.branch(k.chooser(turn, g.width())), more...))
			}
			if at := s.pick(ctx, draw); at != nil && !yield(candidate{at, s, attempt >= small}) {
				return
			} else if at == nil && attempt < small {
				if misses++; misses*len(s.stages) > smallAttempts*2 {
					attempt = small - 1 // many variables seldom all fit with small values
				}
			}
		}
	}
}

// chooser takes the first alternative everywhere on turn 0, then the second, and so on; after that, any.
func (k *checker) chooser(turn, width int) func(int) int {
	if turn < width {
		return func(count int) int { return turn % count }
	}
	return k.random.IntN
}

// confirm looks for the simplest point at which a failure shows, and returns nil if it finds none.
func (k *checker) confirm(ctx context.Context, g *region, f *failure) (*trial, error) {
	agreed := 0
	for at := range k.candidates(ctx, g, smallAttempts) {
		t, err := g.tryAt(ctx, at.point, confirming)
		switch {
		case unjudged(err):
		case err != nil:
			return nil, err
		case f.sameAs(t.failure):
			return &t, nil
		case t.approximate:
			agreed++
		}
		if agreed == mostAgreed || agreed > 0 && len(t.used) == 0 {
			return nil, errUnknownRelation
		} else if len(t.used) == 0 {
			break // every point is the same one
		}
	}
	return nil, ctx.Err()
}

// unjudged reports whether an error may be the fault of one point alone.
func unjudged(err error) bool {
	limit, ok := errors.AsType[*exact.LimitError](err)
	return ok && limit.Limit == exact.LimitExponent || errors.Is(err, errNotExact)
}

const errNoPoint = beyondError("no point was found that meets the hypotheses")

// sampling is the test of one instance at exact points.
type sampling struct {
	*region
	checker *checker
	// failed is a trial that refutes the claim.
	failed          *trial
	passed, skipped int
	// fewest is the least number of equations that were imposed on a point that passed.
	fewest int
	// special holds the failures that are exceptions if the claim holds with fewer equations.
	special []specialTrial
	// chance is such a failure that may be an accident of its point. It counts when no random point passes.
	chance       *trial
	randomPassed bool
	// unjudged is why the latest skipped point was skipped.
	unjudged error
}

type specialTrial struct {
	trial
	equations []string
}

// bySampling tests an instance inside its hypotheses, and then on their edges.
func (k *checker) bySampling(ctx context.Context, in instance) (*Refutation, error) {
	g, err := in.readHypotheses(ctx)
	if err != nil || g.empty {
		return nil, err
	}
	s := &sampling{region: g, checker: k}
	// Small values land on the jumps of floor, and on the boundaries of classes.
	small := samplesEachInstance / 2
	if s.Class != "" {
		small = samplesEachInstance
	}
	if err = s.inside(ctx, small); err == nil && s.failed == nil && s.passed > 0 && !s.randomPassed && s.hasEquation() {
		err = s.inside(ctx, smallAttempts) // as on a circle, they are all that there is to find
	}
	if err == nil && s.failed == nil {
		err = s.onEdges(ctx)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	for _, t := range s.special {
		if s.failed == nil && (s.passed == 0 || len(t.equations) <= s.fewest) {
			s.failed = &t.trial
		}
		k.except(Exception{Where: strings.Join(t.equations, " and "), Why: t.failure.reason(), N: in.N})
	}
	if !s.randomPassed && s.unjudged == nil {
		s.failed = cmp.Or(s.failed, s.chance)
	}
	switch k.Samples, k.passes = k.Samples+s.passed, k.passes+s.passed; {
	case s.failed != nil:
		if simpler, err := k.confirm(ctx, g, s.failed.failure); err == nil && simpler != nil {
			s.failed = simpler
		}
		return in.refutedBy(s.failed.failure, *s.failed)
	case s.passed == 0 && s.unjudged != nil:
		return nil, s.unjudged
	case s.passed == 0:
		k.gap = errNoPoint
	}
	return nil, nil
}

func (s *sampling) inside(ctx context.Context, small int) error {
	for at := range s.checker.candidates(ctx, s.region, small) {
		t, err := s.try(ctx, at)
		done := s.passed == small+samplesEachInstance || len(t.used) == 0
		if err != nil || done || s.failed != nil || s.skipped > mostUnjudged || len(s.special) > samplesEachInstance {
			return err
		}
	}
	return nil
}

// try checks a point, and records the outcome.
func (s *sampling) try(ctx context.Context, at candidate) (trial, error) {
	d := ordinary
	if s.passed == 0 && s.Order() <= thoroughOrder {
		d = thorough
	}
	t, err := s.tryAt(ctx, at.point, d)
	switch equations := at.from.equations(); {
	case unjudged(err):
		s.skipped, s.unjudged = s.skipped+1, err
	case err != nil || !t.met:
		return t, err
	case t.failure == nil:
		s.checker.Approximate = s.checker.Approximate || t.approximate
		s.randomPassed = s.randomPassed || at.wide && !at.isSmall()
		if s.passed++; s.passed == 1 || len(equations) < s.fewest {
			s.fewest = len(equations)
		}
	case !t.failure.exceptional():
		s.failed = &t
	case at.wide && s.persists(ctx, at, t.failure):
		s.special = append(s.special, specialTrial{t, equations})
	default:
		s.chance = &t
	}
	return t, nil
}

// persists reports whether a failure shows next to a point too, and so is no chance.
func (s *sampling) persists(ctx context.Context, at candidate, f *failure) bool {
	for range attemptsEachEdge {
		if near := at.from.pick(ctx, at.nearby(s.checker.random)); near != nil {
			if t, err := s.tryAt(ctx, near, ordinary); err == nil && t.met {
				return f.sameAs(t.failure)
			}
		}
	}
	return false
}

// equations describes the equations among a solver's relations.
func (s *solver) equations() (all []string) {
	for _, g := range s.goals {
		if !g.isEquation() {
			continue
		}
		text := tree.Substitute(g.formula, map[string]*expr.Node{"i": tree.Integer(g.i), "j": tree.Integer(g.j)}).String()
		if g.value != nil {
			_, factors, _ := s.trace.factors(s.trace.Num(*g.value))
			if text = s.trace.Format(*g.value); len(factors) == 1 {
				text = factors[0].text
			}
		}
		if !slices.Contains(all, text+" = 0") {
			all = append(all, text+" = 0")
		}
	}
	if s.pin != nil {
		all = append(all, s.pin.name+" = "+s.pin.value.String())
	}
	return all
}
