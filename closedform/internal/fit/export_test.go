package fit

import "github.com/tnverify/tnverify/exact/expr"

// Product returns one formula, without cases, that gives every value of t.
func (f *Fitter) Product(t Table) (*expr.Node, error) { return f.oneTerm(t, 4*second) }
