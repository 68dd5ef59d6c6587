package claim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tnverify/tnverify/closedform/claim/internal/bounded"
	"github.com/tnverify/tnverify/closedform/claim/internal/diagnose"
	"github.com/tnverify/tnverify/closedform/claim/internal/statement"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

// Options control a check. What is left out has its value in [DefaultOptions].
// Only beside both a MaxN and Limits, as there, are a Budget and a Seed of zero taken as given.
type Options struct {
	// MaxN is the last n to check.
	MaxN int
	// Budget is the time allowed for algebra, after which larger n are only
	// sampled, and again for the sampling. One that is not positive sets no limit.
	Budget time.Duration
	Seed   uint64
	Limits exact.Limits
}

// DefaultOptions returns the options of verify claim.
func DefaultOptions() Options {
	return Options{MaxN: 20, Budget: 5 * time.Second, Seed: 1, Limits: exact.DefaultLimits()}
}

// OrDefaults returns the options with what is left out filled in.
func (o Options) OrDefaults() Options {
	if defaults := DefaultOptions(); o.MaxN == 0 || o.Limits == (exact.Limits{}) {
		o.MaxN = cmp.Or(o.MaxN, defaults.MaxN)
		o.Budget, o.Seed = cmp.Or(o.Budget, defaults.Budget), cmp.Or(o.Seed, defaults.Seed)
	}
	o.Limits = o.Limits.OrDefaults()
	return o
}

// Check decides the claim for n = From, From+1, … by algebra for as long as it
// can, and then by exact samples. Unless that refutes it, it looks for a proof for every n.
//
// A false claim or a limit is a [Result]. An error means that ctx ended, or that
// the claim has no meaning, as when its matrix divides by zero.
func (c *Claim) Check(ctx context.Context, o Options) (*Result, error) {
	return c.checkBy(ctx, o, checkAndProve)
}

func (c *Claim) checkBy(
	ctx context.Context, o Options, check func(context.Context, *statement.Statement, Options) (*Result, error),
) (*Result, error) {
	o = o.OrDefaults()
	s, err := c.statement(o.Limits)
	if err != nil {
		return nil, err
	}
	r, err := check(ctx, s, o)
	if err = cmp.Or(err, ctx.Err()); errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("claim %s: %w", s.ID, err)
	} else if err != nil {
		return nil, exported(s.Place(fmt.Errorf("claim %s: %w", s.ID, err)))
	}
	r.Notes = append(r.Notes, s.Warnings...)
	return r, nil
}

const (
	// glance is how many n are checked before a proof is looked for. Most slips show there.
	glance = 3
	// briefShare divides the budget for that glance, and for the check of a claim that has a proof.
	briefShare = 5
	// leastOrder is the first order at which algebra earns Verified: below it, most formulas have no room to go wrong.
	leastOrder = 3
	// reach is how many n past the last are searched for a point, before a proof is taken to be about nothing.
	reach = 100
)

func checkAndProve(ctx context.Context, s *statement.Statement, o Options) (*Result, error) {
	brief := o
	brief.Budget = (o.Budget + briefShare - 1) / briefShare
	first := brief
	first.MaxN = min(o.MaxN, s.From+glance-1)
	if r, _, err := checkBounded(ctx, s, first); err != nil || r.Verdict == Refuted {
		return r, err
	}
	proof, open := prove(ctx, s, o.Limits)
	if proof != nil {
		o = brief
	}
	r, e, err := checkBounded(ctx, s, o)
	if err != nil || r.Verdict == Refuted {
		return r, err
	}
	isMet := func(from, to int) (found, searched bool) {
		return bounded.FindPoint(ctx, s, from, to, bounded.Options(o))
	}
	last, met := max(o.MaxN, s.From), e.LastMet >= s.From
	if e.LastMet < last {
		if found, searched := isMet(last, last); searched && !found {
			r.IdleN = last
		}
	}
	if proof != nil && !met {
		met, _ = isMet(last, last+reach)
	}
	switch unread := e.Algebraic < min(s.From, o.MaxN); {
	case len(r.Exceptions) > 0:
		r.OpenObligation = "the claim has exceptions; exclude them with assume"
	case proof == nil:
		r.OpenObligation = open
	case met || unread:
		r.Verdict, r.Proof, r.Sampled, r.MaxN, r.Notes = Proved, proof, nil, 0, idleNotes(e)
		if r.MinN = s.From; e.Algebraic >= s.From {
			r.MaxN = e.Algebraic
		}
		if r.IdleN > 0 && e.Sampled < last {
			r.notef("No point was found that meets the hypotheses at n = %d.", last)
		}
	}
	return r, nil
}

// checkBounded gives the verdict that the n up to o.MaxN support.
func checkBounded(ctx context.Context, s *statement.Statement, o Options) (*Result, *bounded.Evidence, error) {
	e, err := bounded.Check(ctx, s, bounded.Options(o))
	if err != nil {
		return nil, nil, err
	}
	r := &Result{
		ID: s.ID, Title: s.Title, Source: s.Source, Expected: Verdict(s.Expect), MinN: s.From,
		Notes: e.Notes, ReadAs: each(s.Readings, func(r statement.Reading) Reading { return Reading(r) }),
	}
	if s.Square() {
		r.Size = unusualSize(s)
	} else {
		r.Rows, r.Cols = s.Rows.String(), s.Cols.String()
	}
	if found := e.Refutation; found != nil {
		r.Verdict, r.MaxN, r.Counterexample = Refuted, found.N, counterexample(ctx, found)
		return r, e, nil
	}
	if e.Samples > 0 {
		r.Sampled = &Sampling{MinN: e.Algebraic + 1, MaxN: e.Sampled, Samples: e.Samples, Seed: o.Seed}
		if e.Approximate {
			r.Sampled.Digits = bounded.AgreedDigits
		}
	}
	if r.weigh(e, o.MaxN); r.Verdict != Undecided {
		r.Exceptions = each(e.Exceptions, func(e bounded.Exception) Exception { return Exception(e) })
		r.Notes = append(r.Notes, idleNotes(e)...)
	}
	return r, e, nil
}

// weigh sets the verdict of a claim that was not refuted.
func (r *Result) weigh(e *bounded.Evidence, maxN int) {
	first := r.MinN
	neverGrows := e.Samples > 0 && e.SampledOrder <= e.AlgebraOrder && e.Algebraic-first+1 >= leastOrder
	switch r.Verdict = Undecided; {
	case e.Doubtful && e.LastMet >= first:
		r.MaxN = e.Sampled
		r.notef("Nothing was found against the claim up to n = %d.", e.Sampled)
	case e.AlgebraOrder >= leastOrder, e.AlgebraOrder > 0 && (e.Algebraic == maxN || neverGrows):
		r.Verdict, r.MaxN = Verified, e.Algebraic
	case e.Samples > 0:
		r.Verdict, r.MinN, r.MaxN = Tested, e.Algebraic+1, e.Sampled
	case first > maxN:
		r.notef("Nothing to check: n starts at %d, past --max-n %d.", first, maxN)
	case e.Algebraic == maxN:
		r.notef(idleNote, first, maxN)
	case e.AlgebraOrder > 0:
		r.MaxN = e.Algebraic
		r.notef("Nothing was found against the claim up to n = %d, which is too little to go by.", e.Algebraic)
	default:
		r.notef("No n was checked in full.")
	}
}

const idleNote = "Nothing to check: for each n = %d..%d a range is empty, the size is below 1, " +
	"or the hypotheses are never met."

// idleNotes passes over one idle n at the end, which may be a matter of parity; more suggest a mistyped hypothesis.
func idleNotes(e *bounded.Evidence) []string {
	if e.Sampled <= e.LastMet+1 {
		return nil
	}
	return []string{fmt.Sprintf(idleNote, e.LastMet+1, e.Sampled)}
}

func (r *Result) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// unusualSize returns the size, unless it is n plus a constant.
func unusualSize(s *statement.Statement) string {
	rest := s.Rows
	for (rest.Op == expr.Add || rest.Op == expr.Sub) && rest.Args[1].Op == expr.Number {
		rest = rest.Args[0]
	}
	if rest.Op == expr.Symbol && rest.Name == "n" {
		return ""
	}
	return s.Rows.String()
}

func counterexample(ctx context.Context, found *bounded.Refutation) *Counterexample {
	c := &Counterexample{
		N: found.N, Order: found.Height, I: found.I, J: found.J, Claimed: found.Claimed, Actual: found.Actual,
		Params:       each(found.Point, func(b bounded.Binding) Binding { return Binding(b) }),
		ClaimedValue: found.ClaimedValue, ActualValue: found.ActualValue, Detail: found.Detail,
	}
	for k, value := range found.Indices {
		c.Indices = append(c.Indices, Binding{Name: found.For[k].Name, Value: fmt.Sprint(value)})
	}
	if !found.Square() {
		c.Cols = found.Width
	}
	if found.WrongValue {
		c.Diagnosis = diagnose.Slip(ctx, found.Instance)
	}
	return c
}
