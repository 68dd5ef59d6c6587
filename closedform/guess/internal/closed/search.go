// Package closed searches for a closed form of a family's BD or determinant. It
// computes them for small members with the parameters symbolic, has package fit
// find formulas, and accepts those only if they hold for larger members too, at
// exact random parameters.
package closed

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/closedform/guess/internal/family"
	"github.com/tnverify/tnverify/closedform/internal/fit"
	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

const (
	// A formula is confirmed on the next few orders, and at farOrder.
	confirmOrders = 3
	farOrder      = 25
	// The orders below firstOrders need not have a BD, and are too few to fit.
	firstOrders = 4
	// minOrders must be reached for a fit to be tried after a limit.
	minOrders = 6
	// farMembers is how many members of an order beyond the fit are confirmed.
	farMembers = 3
)

// fitOrders are the orders to fit up to, in turn.
var fitOrders = []int{9, 13, 20}

// Form is a confirmed formula.
type Form struct {
	Formula *expr.Node
	// Functions are those that the formula defines for itself.
	Functions      []claim.Function
	FitFrom, FitTo int
	Confirmed      []int
}

// NoFit says why there is no Form, and lists unconfirmed fits of some regions.
type NoFit struct {
	Reason  string
	Partial []string
}

func (e *NoFit) Error() string { return e.Reason }

// Request says what to search for.
type Request struct {
	Det bool
	// Size is one more order to confirm at.
	Size     int
	Progress func(status string)
}

// quantity is the BD or the determinant.
type quantity interface {
	// exact and sampled compute it, as a matrix.
	exact(a *exact.Matrix[poly.Frac]) (*exact.Matrix[poly.Frac], error)
	sampled(a *exact.Matrix[*big.Rat]) (*exact.Matrix[*big.Rat], error)
	// formulas returns those that fit the values so far, the best first; or a *NoFit.
	formulas() ([]Form, error)
}

// known is a member with its entries and its quantity.
type known struct {
	family.Member
	entries, value *exact.Matrix[poly.Frac]
}

type search struct {
	*family.Family
	Request
	quantity
	name   string
	fitter *fit.Fitter
	known  []known
	// reached is the last order that was computed, and stop the reason to go no further.
	reached int
	stop    error
}

// Find returns a closed form, or a *NoFit, or the error that stopped the search.
func Find(f *family.Family, r Request) (*Form, error) {
	s := &search{Family: f, Request: r, fitter: fit.New(f.Ctx, f.Limits, hintsOf(f))}
	if s.quantity, s.name = (decomposition{s}), "BD"; r.Det {
		s.quantity, s.name = determinant{s}, "determinant"
	}
	last := fitOrders[len(fitOrders)-1]
	if f.Table != nil {
		s.Size = max(f.Table.Rows(), f.Table.Cols())
		if last = min(last, s.Size-1-min(s.Size/10, 1)); s.Size < firstOrders {
			return nil, &NoFit{Reason: fmt.Sprintf("order %d is too small to fit and then confirm a formula", s.Size)}
		}
	} else if len(f.Integers)+len(f.Sequences) > 0 || len(f.Params) > 0 && !r.Det {
		last = fitOrders[1]
	}
	var verdict error
	for _, order := range fitOrders {
		before := s.reached
		if err := s.computeUpTo(min(order, last)); err != nil {
			return nil, err
		} else if s.reached == before {
			break
		}
		form, err := s.attempt()
		if _, noFit := errors.AsType[*NoFit](err); !noFit {
			return form, err
		}
		verdict = err
	}
	return nil, s.explain(verdict)
}

// hintsOf looks in the entries for numbers with varying powers, and for q-numbers.
func hintsOf(f *family.Family) fit.Hints {
	hints := fit.Hints{Taken: f.Names(), QNumbers: tree.Calls(f.Formulas(), "qint", "qfactorial", "qbinomial")}
	for _, base := range f.Bases() {
		r, _ := f.Number(base)
		if !slices.ContainsFunc(hints.Bases, func(other *big.Rat) bool { return r.Cmp(other) == 0 }) {
			hints.Bases = append(hints.Bases, r)
		}
	}
	return hints
}

func (s *search) showf(format string, args ...any) {
	if s.Progress != nil {
		s.Progress(fmt.Sprintf(format, args...))
	}
}

func isLimit(err error) bool {
	_, limited := errors.AsType[*exact.LimitError](err)
	return limited || errors.Is(err, fit.ErrTooLarge)
}

// isStop reports whether an error says nothing about the matrix.
func (s *search) isStop(err error) bool {
	return isLimit(err) || errors.Is(err, formal.ErrRestart) || s.Ctx.Err() != nil
}

// computeUpTo adds orders, unless a limit stops it. The orders before that may do.
func (s *search) computeUpTo(order int) error {
	for s.reached < order && s.stop == nil {
		s.showf("computing the %s at order %d", s.name, s.reached+1)
		more, err := s.compute(s.reached + 1)
		switch {
		case s.Ctx.Err() != nil:
			return s.Ctx.Err()
		case isLimit(err):
			s.stop = err
			continue
		case err != nil && (s.isStop(err) || len(s.known) > 0 || s.reached+1 >= firstOrders || !s.UsesOrder()):
			return err // only a formula in n may make no sense for the first few n
		}
		s.known, s.reached = append(s.known, more...), s.reached+1
	}
	return nil
}

func (s *search) compute(order int) (all []known, err error) {
	for _, m := range s.Members(order) {
		k := known{Member: m}
		if k.entries, err = s.Matrix(m); err != nil {
			return nil, err
		} else if k.value, err = s.exact(k.entries); err != nil {
			return nil, s.failedAt(m, err)
		}
		all = append(all, k)
	}
	return all, nil
}

// failedAt names the member for which there is no BD, unless that is not what the error says.
func (s *search) failedAt(m family.Member, err error) error {
	if s.isStop(err) {
		return err
	}
	return fmt.Errorf("no %s at %s: %w", s.name, s.Describe(m), err)
}

// explain says what a limit left unknown.
func (s *search) explain(verdict error) error {
	noFit, tried := errors.AsType[*NoFit](verdict)
	if s.stop == nil {
		return verdict
	}
	status := fmt.Sprintf("the %s at order %d", s.name, s.reached+1)
	for _, m := range s.Members(s.reached + 1) {
		if _, err := s.sampledAt(m); isLimit(err) {
			return fmt.Errorf("%s was not computed, so whether it exists is not known: %w", status, s.stop)
		} else if err != nil {
			return err
		}
	}
	if !errors.Is(s.stop, fit.ErrTooLarge) {
		return fmt.Errorf("%s exists, but no formula was found before a limit stopped the search: %w", status, s.stop)
	} else if status += " has a factor too large to be part of a formula"; !tried || s.reached < minOrders {
		return &NoFit{Reason: status}
	}
	return &NoFit{noFit.Reason + "; " + status, noFit.Partial}
}

func (s *search) attempt() (*Form, error) {
	if len(s.known) == 0 || s.stop != nil && s.reached < minOrders {
		return nil, &NoFit{Reason: fmt.Sprintf("%d orders are too few to fit", s.reached)}
	}
	s.showf("fitting orders up to %d", s.reached)
	forms, err := s.formulas()
	for _, form := range forms {
		form.FitFrom, form.FitTo = s.known[0].Order, s.reached
		if s.Table == nil {
			for k := range confirmOrders {
				form.Confirmed = append(form.Confirmed, s.reached+1+k)
			}
			form.Confirmed = append(form.Confirmed, farOrder)
		}
		if s.Size > s.reached && !slices.Contains(form.Confirmed, s.Size) {
			form.Confirmed = append(form.Confirmed, s.Size)
			slices.Sort(form.Confirmed)
		}
		if err = s.confirm(form); err == nil {
			return &form, nil
		} else if _, noFit := errors.AsType[*NoFit](err); !noFit {
			break
		}
	}
	return nil, err
}

func (s *search) sampledAt(m family.Member) (*exact.Matrix[*big.Rat], error) {
	a, err := s.Sampled(nil, m)
	if err != nil {
		return nil, err
	} else if a, err = s.sampled(a); err != nil {
		return nil, s.failedAt(m, err)
	}
	return a, nil
}

// confirm holds a formula against the members that it was fitted to, which tests
// how it was written, and against some that it has not seen.
func (s *search) confirm(form Form) error {
	var members []family.Member
	for _, k := range s.known {
		members = append(members, k.Member)
	}
	for _, order := range form.Confirmed {
		all := s.Members(order)
		for k := range min(farMembers, len(all)) {
			members = append(members, all[((2*k+1)*len(all)/(2*farMembers)+k)%len(all)])
		}
	}
	with := *s.Family
	with.Functions = slices.Concat(s.Functions, form.Functions)
	for _, m := range members {
		s.showf("confirming at order %d", m.Order)
		want, err := s.sampledAt(m)
		if err != nil {
			return err
		}
		shape := m
		shape.Rows, shape.Cols = want.Rows(), want.Cols()
		got, err := with.Sampled(form.Formula, shape)
		if s.isStop(err) {
			return cmp.Or(s.Ctx.Err(), err)
		} else if err != nil || !equal(got, want) {
			return &NoFit{Reason: fmt.Sprintf("the formula that fits up to order %d is wrong at %s", form.FitTo,
				s.Describe(m))}
		}
	}
	return nil
}

func equal(a, b *exact.Matrix[*big.Rat]) bool {
	same, err := exact.EqualMatrices(exact.Q, a, b)
	return same && err == nil
}

// table collects values of the members so far. Its indices are those given, the
// integer parameters, and n.
func (s *search) table(indices []string, values func(k known, add func(value poly.Frac, at ...int))) fit.Table {
	t := fit.Table{Indices: slices.Clone(indices)}
	for _, p := range s.Integers {
		t.Indices = append(t.Indices, p.Name)
	}
	withOrder := s.UsesOrder() || len(indices) == 0
	if withOrder {
		t.Indices = append(t.Indices, "n")
	}
	for _, k := range s.known {
		if withOrder || k.Order == s.reached {
			values(k, func(value poly.Frac, at ...int) {
				t.Points = append(t.Points, fit.Point{At: slices.Concat(at, k.Integers,
					[]int{k.Order})[:len(t.Indices)], Value: value})
			})
		}
	}
	return t
}

// piecewise returns nil if no formula fits a table.
func (s *search) piecewise(t fit.Table) (*expr.Node, error) {
	if len(t.Points) == 0 {
		return expr.MustParse("0"), nil
	}
	formula, err := s.fitter.Piecewise(t)
	if errors.Is(err, fit.ErrNoFit) {
		return nil, nil
	}
	return formula, err
}
