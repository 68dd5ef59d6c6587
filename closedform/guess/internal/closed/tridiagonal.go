package closed

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// The pivots and leading minors of a tridiagonal matrix are seldom products, but
// they follow recurrences f(k). In these, on(k), below(k) and above(k) stand for the
// entries (k, k), (k + 1, k) and (k, k + 1).
const (
	pivotRecurrence = "if(k == 1, on(1), on(k) - below(k - 1)*above(k - 1)/f(k - 1))"
	pivotBD         = "if(i == j, f(i), i == j + 1, below(j)/f(j), j == i + 1, above(i)/f(i), 0)"
	minorRecurrence = "if(k == 0, 1, k == 1, on(1), on(k)*f(k - 1) - below(k - 1)*above(k - 1)*f(k - 2))"
)

// recurrence fills in a recurrence and a formula in terms of it. It returns nil
// unless the matrices are tridiagonal, and formulas fit their three diagonals.
func (s *search) recurrence(body, formula string) ([]Form, error) {
	if slices.ContainsFunc(s.known, s.isWide) {
		return nil, nil
	}
	bands, taken := map[string]*expr.Node{}, s.Names()
	for name, offset := range map[string][2]int{"on": {0, 0}, "below": {1, 0}, "above": {0, 1}} {
		band, err := s.piecewise(s.table([]string{"i"}, func(k known, add func(poly.Frac, ...int)) {
			for i := 0; i+offset[0] < k.Rows && i+offset[1] < k.Cols; i++ {
				add(k.entries.At(i+offset[0], i+offset[1]), i+1)
			}
		}))
		if bands[name] = band; band == nil {
			return nil, err
		}
	}
	g := claim.Function{Name: tree.FreshName("f", taken), Args: []string{tree.FreshName("k", taken)}}
	filled := func(template string) *expr.Node {
		renamed := tree.Substitute(expr.MustParse(template), map[string]*expr.Node{"k": tree.Symbol(g.Args[0])})
		return s.fitter.Tidy(tree.Rewrite(renamed, func(n *expr.Node) *expr.Node {
			if n.Op == expr.Call && bands[n.Name] != nil {
				return tree.Substitute(bands[n.Name], map[string]*expr.Node{"i": n.Args[0]})
			} else if n.Op == expr.Call && n.Name == "f" {
				n.Name = g.Name
			}
			return n
		}))
	}
	g.Body = filled(body)
	return []Form{{Formula: filled(formula), Functions: []claim.Function{g}}}, nil
}

// isWide reports whether a matrix has entries beyond three diagonals.
func (s *search) isWide(k known) bool {
	for at := range k.Rows * k.Cols {
		i, j := at/k.Cols, at%k.Cols
		if zero, _ := s.Field.IsZero(k.entries.At(i, j)); !zero && max(i-j, j-i) > 1 {
			return true
		}
	}
	return false
}
