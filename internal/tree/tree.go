// Package tree builds and rewrites formulas. It changes none that it is given.
package tree

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact/expr"
)

// Number returns the formula that is a number.
func Number(r *big.Rat) *expr.Node { return &expr.Node{Op: expr.Number, Number: r} }

// Integer returns the formula that is an integer.
func Integer(n int) *expr.Node { return Number(big.NewRat(int64(n), 1)) }

// Symbol returns the formula that is a name.
func Symbol(name string) *expr.Node { return &expr.Node{Op: expr.Symbol, Name: name} }

// Op applies an operator.
func Op(op expr.Op, args ...*expr.Node) *expr.Node { return &expr.Node{Op: op, Args: args} }

// Call applies a function.
func Call(name string, args ...*expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Call, Name: name, Args: args}
}

// Head returns the left side of a definition, such as f(k, x).
func Head(name string, args []string) *expr.Node {
	head := Call(name)
	for _, arg := range args {
		head.Args = append(head.Args, Symbol(arg))
	}
	return head
}

// Join puts an operator between formulas, from the left. It returns nil for none.
func Join(op expr.Op, parts []*expr.Node) *expr.Node {
	if len(parts) == 0 {
		return nil
	}
	all := parts[0]
	for _, part := range parts[1:] {
		all = Op(op, all, part)
	}
	return all
}

// Negations gives each comparison the one that holds where it does not.
var Negations = map[expr.Op]expr.Op{
	expr.Less: expr.GreaterEq, expr.LessEq: expr.Greater, expr.Greater: expr.LessEq, expr.GreaterEq: expr.Less,
	expr.Equal: expr.NotEqual, expr.NotEqual: expr.Equal,
}

// Has reports whether some part of some formula passes a test. A nil formula has no parts.
func Has(test func(*expr.Node) bool, formulas ...*expr.Node) bool {
	return slices.ContainsFunc(formulas, func(n *expr.Node) bool { return n != nil && (test(n) || Has(test, n.Args...)) })
}

// Calls reports whether some formula calls one of these built-in functions.
func Calls(formulas []*expr.Node, builtins ...string) bool {
	return Has(func(n *expr.Node) bool { return slices.Contains(builtins, n.Builtin()) }, formulas...)
}

// withArgs returns a copy of n with each argument changed.
func withArgs(n *expr.Node, change func(*expr.Node) *expr.Node) *expr.Node {
	copied := *n
	copied.Args = slices.Clone(n.Args)
	for k, arg := range n.Args {
		copied.Args[k] = change(arg)
	}
	return &copied
}

// Rewrite passes a copy of each node through change, the innermost first.
func Rewrite(n *expr.Node, change func(*expr.Node) *expr.Node) *expr.Node {
	return change(withArgs(n, func(arg *expr.Node) *expr.Node { return Rewrite(arg, change) }))
}

// Replace replaces, from the top down, each part for which change returns a formula.
func Replace(n *expr.Node, change func(*expr.Node) *expr.Node) *expr.Node {
	if other := change(n); other != nil {
		return other
	}
	return withArgs(n, func(arg *expr.Node) *expr.Node { return Replace(arg, change) })
}

// Substitute replaces free symbols by formulas. It renames a counter that would capture one of theirs.
func Substitute(n *expr.Node, values map[string]*expr.Node) *expr.Node {
	var brought []string
	for _, value := range values {
		brought = append(brought, value.Symbols()...)
	}
	n = Rewrite(n, func(binder *expr.Node) *expr.Node {
		for k, last := 0, len(binder.Args)-1; k < binder.Indices(); k++ {
			if name := binder.Args[k].Name; slices.Contains(brought, name) {
				binder.Args[k] = Symbol(FreshName(name, brought, binder))
				binder.Args[last] = Substitute(binder.Args[last], map[string]*expr.Node{name: binder.Args[k]})
			}
		}
		return binder
	})
	free := n.Free()
	return Replace(n, func(use *expr.Node) *expr.Node {
		if use.Op == expr.Symbol && values[use.Name] != nil && slices.Contains(free, use) {
			return values[use.Name]
		}
		return nil
	})
}

// FreshName returns a name like the one wanted that is not taken, nor used in some formulas.
func FreshName(wanted string, taken []string, formulas ...*expr.Node) string {
	name := wanted
	used := func(n *expr.Node) bool { return n.Name == name }
	for k := 1; slices.Contains(taken, name) || Has(used, formulas...); k++ {
		name = fmt.Sprint(wanted, k)
	}
	return name
}
