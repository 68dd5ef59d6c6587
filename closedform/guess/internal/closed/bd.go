package closed

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/guess/internal/family"
	"github.com/tnverify/tnverify/closedform/internal/fit"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
	"github.com/tnverify/tnverify/neville"
)

// decomposition is the quantity BD.
type decomposition struct{ *search }

func (d decomposition) exact(a *exact.Matrix[poly.Frac]) (*exact.Matrix[poly.Frac], error) {
	numbers, err := exact.Map(a, func(x poly.Frac) (*big.Rat, error) {
		if r, ok := d.Field.Rat(x); ok {
			return r, nil
		}
		return nil, exact.ErrSymbolic
	})
	if err != nil {
		return fit.NewMinors(d.Ctx, d.Field, a).BD()
	} else if numbers, err = d.sampled(numbers); err != nil {
		return nil, err
	}
	return exact.Map(numbers, d.Field.FromRat)
}

func (d decomposition) sampled(a *exact.Matrix[*big.Rat]) (*exact.Matrix[*big.Rat], error) {
	bd, err := neville.Decompose(d.Ctx, exact.Q, a)
	if err != nil {
		return nil, err
	}
	return bd.Matrix(), nil
}

// regions are the parts of a matrix that get formulas of their own, by the sign of i - j.
var regions = [...]struct {
	name    string
	sign    int
	indices []string
}{{"on the diagonal", 0, []string{"i"}}, {"below the diagonal", 1, []string{"i", "j"}},
	{"above the diagonal", -1, []string{"j", "i"}}}

// fitRegions fits a matrix of each member. It stops at a region without a fit, which has nil.
func (s *search) fitRegions(matrix func(known) *exact.Matrix[poly.Frac]) (found [len(regions)]*expr.Node, err error) {
	for k, r := range regions {
		found[k], err = s.piecewise(s.table(r.indices, func(m known, add func(poly.Frac, ...int)) {
			for at := range m.Rows * m.Cols {
				if i, j := at/m.Cols, at%m.Cols; max(-1, min(i-j, 1)) == r.sign {
					add(matrix(m).At(i, j), []int{max(i, j) + 1, min(i, j) + 1}[:len(r.indices)]...)
				}
			}
		}))
		if found[k] == nil {
			break
		}
	}
	return found, err
}

func (d decomposition) formulas() ([]Form, error) {
	found, err := d.fitRegions(func(k known) *exact.Matrix[poly.Frac] { return k.value })
	if err != nil {
		return nil, err
	} else if !slices.Contains(found[:], nil) {
		return spellings(found), nil
	}
	if forms, err := d.recurrence(pivotRecurrence, pivotBD); err != nil || forms != nil {
		return forms, err
	}
	missing := slices.Index(found[:], nil)
	noFit := NoFit{Reason: fmt.Sprintf("up to order %d, no formula fits the BD %s", d.reached, regions[missing].name)}
	for k, r := range regions[:missing] {
		noFit.Partial = append(noFit.Partial, r.name+": "+d.Restored(found[k]).String())
	}
	return nil, &noFit
}

// spellings returns ways to join the formulas of the regions, the shortest first.
// Only the last is sure to be right.
func spellings(found [len(regions)]*expr.Node) (forms []Form) {
	on, below, above := found[0], found[1], found[2]
	diagonal, lower := expr.MustParse("i == j"), expr.MustParse("i > j")
	all := []*expr.Node{below, above, tree.Call("if", diagonal, on, below)}
	if below.Builtin() == "if" && above.Builtin() == "if" {
		all = append(all, tree.Call("if", slices.Concat([]*expr.Node{diagonal, on}, below.Args[:len(below.Args)-1],
			above.Args)...))
	}
	for _, formula := range append(all, tree.Call("if", diagonal, on, lower, below, above)) {
		forms = append(forms, Form{Formula: formula})
	}
	return forms
}

// Entries returns a closed form for the entries of a table, or nil.
func Entries(f *family.Family) (*expr.Node, error) {
	s := &search{Family: f, fitter: fit.New(f.Ctx, f.Limits, fit.Hints{Taken: f.Names()})}
	s.reached = min(max(f.Table.Rows(), f.Table.Cols()), fitOrders[1])
	s.known = []known{{Member: f.Members(s.reached)[0], entries: f.Table}}
	found, err := s.fitRegions(func(k known) *exact.Matrix[poly.Frac] { return k.entries })
	if err != nil || slices.Contains(found[:], nil) {
		return nil, err
	}
	// The entries are part of the claim, so they are compared symbolically.
	e := f.Evaluator(family.Member{})
	for _, form := range spellings(found) {
		if a, err := e.Matrix(form.Formula, f.Table.Rows(), f.Table.Cols()); err == nil {
			if same, _ := exact.EqualMatrices(f.Field, a, f.Table); same {
				return form.Formula, nil
			}
		}
	}
	return nil, f.Ctx.Err()
}
