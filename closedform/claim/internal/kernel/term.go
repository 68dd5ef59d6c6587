package kernel

import (
	"math/big"
	"slices"
	"sync/atomic"
	"unique"

	"github.com/tnverify/tnverify/exact/expr"
)

// Sort is the kind of a term's value. An Int may stand wherever a Real may.
type Sort uint8

// The sorts.
const (
	Real Sort = iota
	Int
	Prop
)

const (
	maxArgs = 4
	// maxSize bounds the nodes of a term, and maxBits its numbers.
	maxSize = 20_000
	maxBits = 4096
	// lambda names the call that binds an integer. It is the only binder.
	lambda = "lambda"
)

// Term is an immutable, well-sorted formula. Two terms are == exactly if they
// have the same structure. The zero Term is none.
//
// Its operators are those of [expr.Op], but for Greater, GreaterEq and NotEqual.
// The exponent of a Pow is an Int. A Call is of a built-in (builtin.go), of a
// [Function], or of "lambda", which makes its argument a function of one more integer.
type Term struct{ handle unique.Handle[node] }

type node struct {
	op expr.Op
	// name is that of a symbol or call, or a number's digits.
	name     string
	serial   int64
	function *Function
	args     [maxArgs]Term

	// The rest follows from the above.
	sort         Sort
	count, arity uint8
	// real is true if the value may depend on a real parameter.
	real bool
	// loose is how many lambdas must surround the term to bind all its indices.
	size, loose int32
}

func intern(n node, args ...Term) Term {
	n.count, n.size = uint8(copy(n.args[:], args)), 1
	for _, arg := range args {
		inner := arg.handle.Value()
		n.size, n.loose, n.real = n.size+inner.size, max(n.loose, inner.loose), n.real || inner.real
	}
	if n.arity > 0 {
		n.loose = max(n.loose-1, 0)
	}
	require(n.size <= maxSize, "a formula is too large")
	return Term{unique.Make(n)}
}

// Op returns the kind of the term's top node.
func (t Term) Op() expr.Op { return t.handle.Value().op }

// Name returns that of a symbol or call. Only a built-in is identified by it: see [Term.Is].
func (t Term) Name() string { return t.handle.Value().name }

// Sort returns the sort of the term's value, or of its values if it is a lambda.
func (t Term) Sort() Sort { return t.handle.Value().sort }

// Arity returns how many integers the term is a function of.
func (t Term) Arity() int { return int(t.handle.Value().arity) }

// Function returns the function that the term calls, or nil.
func (t Term) Function() *Function { return t.handle.Value().function }

// Arg returns an argument. That of a lambda is not closed; use [Term.At] to open it.
func (t Term) Arg(k int) Term { return t.handle.Value().args[k] }

// Args returns the arguments.
func (t Term) Args() []Term {
	n := t.handle.Value()
	return slices.Clone(n.args[:n.count])
}

// Serial tells symbols apart. That of a bound one is negative, and -1 for the nearest lambda.
func (t Term) Serial() int64 { return t.handle.Value().serial }

// Size returns the number of nodes.
func (t Term) Size() int { return int(t.handle.Value().size) }

// Closed reports whether the term holds no index of a lambda around it.
func (t Term) Closed() bool { return t.handle.Value().loose == 0 }

// Varies reports whether the value may depend on a real parameter.
func (t Term) Varies() bool { return t.handle.Value().real }

// Is reports whether the term calls the named built-in.
func (t Term) Is(name string) bool {
	return t.Op() == expr.Call && t.Function() == nil && t.Name() == name
}

// Rat returns the value of a Number, and nil for any other term.
func (t Term) Rat() *big.Rat {
	if t.Op() != expr.Number {
		return nil
	}
	r, _ := new(big.Rat).SetString(t.Name())
	return r
}

// Small returns the value of a Number that is an integer of at most 30 bits.
func (t Term) Small() (int64, bool) {
	if r := t.Rat(); r != nil && r.IsInt() && r.Num().BitLen() <= 30 {
		return r.Num().Int64(), true
	}
	return 0, false
}

// The constants. A condition is True if it is trivially so.
var (
	Zero  = Integer(0)
	One   = Integer(1)
	True  = Op(expr.LessEq, Zero, Zero)
	False = Op(expr.Less, Zero, Zero)
)

// Integer returns a whole number.
func Integer(n int64) Term { return Number(big.NewRat(n, 1)) }

// Number returns a rational number.
func Number(r *big.Rat) Term {
	require(r.Num().BitLen()+r.Denom().BitLen() <= maxBits, "a number is too large")
	n := node{op: expr.Number, name: r.RatString()}
	if r.IsInt() {
		n.sort = Int
	}
	return intern(n)
}

var serials atomic.Int64

// NewSymbol returns an Int or Real variable that differs from all others. Its name is only for printing.
func NewSymbol(name string, sort Sort) Term {
	return intern(node{op: expr.Symbol, name: name, serial: serials.Add(1), sort: sort, real: sort != Int})
}

// Op applies an operator.
func Op(op expr.Op, args ...Term) Term {
	switch op {
	case expr.Greater:
		return Op(expr.Less, args[1], args[0])
	case expr.GreaterEq:
		return Op(expr.LessEq, args[1], args[0])
	case expr.NotEqual:
		return Op(expr.Not, Op(expr.Equal, args...))
	}
	require(operators[op].args != "", "there is no such operator")
	n := node{op: op, sort: operators[op].resultFor(args)}
	if op == expr.Pow && args[0].Sort() == Int && args[1].Op() == expr.Number && args[1].Name()[0] != '-' {
		n.sort = Int
	}
	return intern(n, args...)
}

// Call applies a built-in.
func Call(name string, args ...Term) Term {
	return intern(
		node{op: expr.Call, name: name, sort: builtins[name].resultFor(args), real: name == "generic"},
		args...)
}

// WithArgs returns the term with other arguments.
func (t Term) WithArgs(args ...Term) Term {
	switch {
	case t.Arity() > 0:
		return abstraction(args[0])
	case t.Function() != nil:
		return t.Function().At(args...)
	case t.Op() == expr.Call:
		return Call(t.Name(), args...)
	}
	return Op(t.Op(), args...)
}

func abstraction(body Term) Term {
	return intern(node{op: expr.Call, name: lambda, sort: body.Sort(), arity: uint8(body.Arity() + 1)}, body)
}

// transform replaces, from the top down, each part for which change returns a term.
// It tells change how many lambdas lie around the part.
func (t Term) transform(depth int64, change func(Term, int64) Term) Term {
	if changed := change(t, depth); changed != (Term{}) {
		return changed
	}
	if t.Arity() > 0 {
		depth++
	}
	args, same := t.Args(), true
	for k, arg := range args {
		args[k] = arg.transform(depth, change)
		same = same && args[k] == arg
	}
	if same {
		return t
	}
	return t.WithArgs(args...)
}

// Replace replaces, from the top down, each part for which change returns a term.
// It does not look into the definitions of functions.
func (t Term) Replace(change func(Term) Term) Term {
	return t.transform(0, func(part Term, _ int64) Term { return change(part) })
}

// Lambda returns a closed term as a function of some Int symbols.
func Lambda(body Term, symbols ...Term) Term {
	for _, v := range slices.Backward(symbols) {
		body = abstraction(body.transform(0, func(part Term, depth int64) Term {
			if part != v {
				return Term{}
			}
			return intern(node{op: expr.Symbol, serial: -1 - depth, sort: Int, loose: int32(depth + 1)})
		}))
	}
	return body
}

// At applies a closed lambda to closed integers.
func (t Term) At(args ...Term) Term {
	for _, arg := range args {
		require(t.Arity() > 0 && t.Closed() && arg.Closed() && arg.fits('i'), "a function is misapplied")
		t = t.Arg(0).transform(0, func(part Term, depth int64) Term {
			switch {
			case int64(part.handle.Value().loose) <= depth:
				return part
			case part.Op() == expr.Symbol:
				return arg
			}
			return Term{}
		})
	}
	return t
}

// All returns the statement that body holds for each v in from..to.
func All(v, from, to, body Term) Term { return Call("all", from, to, Lambda(body, v)) }

// Has reports whether some part of the term, or of a definition that it calls, passes a test.
func (t Term) Has(test func(Term) bool) bool {
	var seen []*Function
	var walk func(Term) bool
	walk = func(t Term) bool {
		n := t.handle.Value()
		if f := n.function; f != nil && f.Recursive() && !slices.Contains(seen, f) {
			if seen = append(seen, f); walk(f.body) || slices.ContainsFunc(f.last, walk) {
				return true
			}
		}
		return test(t) || slices.ContainsFunc(n.args[:n.count], walk)
	}
	return walk(t)
}

// Mentions reports whether the term, or a definition that it calls, holds another.
func (t Term) Mentions(part Term) bool { return t.Has(func(other Term) bool { return other == part }) }
