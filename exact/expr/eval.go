package expr

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact"
)

// maxDepth keeps evaluation inside Go's stack, however far the limits are raised.
const maxDepth = 400_000

// Evaluator gives formulas their values in a field. It is for one goroutine.
type Evaluator[T any] struct {
	ctx    context.Context
	field  exact.Field[T]
	limits exact.Limits
	table  []builtin[T]

	values      map[string]value[T]
	definitions map[string]*Node
	sequences   map[string]func(index int) (T, error)
	functions   map[string]definition
	// gammas keeps Γ(r) and cosines cos(rπ), which a matrix may need in every entry.
	gammas  map[string]T
	cosines map[string]value[T]
	// indices keeps the numbers 0, 1, 2, … as far as the places in a matrix have needed them.
	indices []*big.Rat

	// chain counts the calls and references under way, and placeReads the uses of i, j and A.
	steps, depth, chain, placeReads, serials int
}

// NewEvaluator returns an evaluator over f that knows no names yet.
func NewEvaluator[T any](ctx context.Context, f exact.Field[T], limits exact.Limits) *Evaluator[T] {
	return &Evaluator[T]{
		ctx: ctx, field: f, limits: limits.OrDefaults(), table: tableFor[T](),
		values:      map[string]value[T]{},
		definitions: map[string]*Node{},
		sequences:   map[string]func(int) (T, error){},
		functions:   map[string]definition{},
		gammas:      map[string]T{},
		cosines:     map[string]value[T]{},
	}
}

// Set gives a symbol a value.
func (e *Evaluator[T]) Set(name string, element T) {
	e.values[CanonicalName(name)] = e.original(e.fromElement(element))
}

// SetInt gives a symbol an integer value.
func (e *Evaluator[T]) SetInt(name string, n int) {
	e.values[CanonicalName(name)] = integer[T](n)
}

// SetSequence gives name(k) a value for each integer k. Like
// [Evaluator.DefineFunction], it wins over a built-in function of that name.
func (e *Evaluator[T]) SetSequence(name string, term func(index int) (T, error)) {
	e.sequences[CanonicalName(name)] = term
}

// Eval returns the value of a formula. A fault is an [*Error].
func (e *Evaluator[T]) Eval(formula *Node) (T, error) {
	v, err := e.evalAlone(formula)
	if err != nil {
		return e.field.Zero(), err
	}
	element, err := e.element(v)
	return element, locate(formula, err)
}

// Int returns the value of a formula that must be an integer.
func (e *Evaluator[T]) Int(formula *Node) (int, error) {
	v, err := e.evalAlone(formula)
	if err != nil {
		return 0, err
	}
	n, err := e.toInt(v)
	return n, locate(formula, err)
}

// Holds reports whether a condition is true.
func (e *Evaluator[T]) Holds(condition *Node) (bool, error) {
	e.steps = 0
	return e.truth(condition, alone[T]())
}

func (e *Evaluator[T]) evalAlone(formula *Node) (value[T], error) {
	e.steps = 0
	return e.eval(formula, alone[T]())
}

// scope is what a part of a formula sees beyond the evaluator's own names.
type scope[T any] struct {
	*entry[T]
	locals *local[T]
}

func alone[T any]() scope[T] { return scope[T]{entry: &entry[T]{task: &task[T]{}}} }

// with returns s with more local names.
func (s scope[T]) with(names []string, values []value[T]) scope[T] {
	for k, name := range names {
		s.locals = &local[T]{name, values[k], s.locals}
	}
	return s
}

// local is an index or a function's parameter, linked to those around it.
type local[T any] struct {
	name  string
	value value[T]
	outer *local[T]
}

func (l *local[T]) find(name string) *local[T] {
	for l != nil && l.name != name {
		l = l.outer
	}
	return l
}

// task is the state of one matrix, or of a formula alone. Nothing is remembered for
// longer: names may get other values, and a field may be watching what is computed.
type task[T any] struct {
	formula *Node // that of the matrix, or nil
	// known is nil until A(i, j) is first used; a nil value is still being computed.
	known map[[2]int]*value[T]
	// shared has the values of definitions that are the same in every entry.
	shared map[string]value[T]
	memos  map[memoKey]value[T]
	// arguments are the latest to have been given serial numbers.
	arguments []value[T]
	// varied has the parameters of the diffs around the task, which are that many.
	varied *local[T]
	diffs  int
}

// entry is the state of one top-level value: an entry of a matrix, or a formula alone.
type entry[T any] struct {
	*task[T]
	i, j int
	// own has the values of the other definitions; a nil value is still being computed.
	own map[string]*value[T]
}

// locate attaches the innermost failing node to err.
func locate(n *Node, err error) error {
	if err == nil {
		return nil
	}
	if _, located := errors.AsType[*Error](err); located {
		return err
	}
	return &Error{Offset: n.Offset, Node: n, Err: err}
}

func (e *Evaluator[T]) eval(n *Node, s scope[T]) (value[T], error) {
	if e.depth >= maxDepth {
		return value[T]{}, errors.New("the formula is too deep to evaluate")
	}
	e.depth++
	v, err := e.dispatch(n, s)
	e.depth--
	return v, locate(n, err)
}

func (e *Evaluator[T]) dispatch(n *Node, s scope[T]) (value[T], error) {
	switch n.Op {
	case Number:
		return value[T]{rational: n.Number}, nil
	case Symbol:
		return e.symbol(n, s)
	case Call:
		return e.call(n, s)
	case Not, And, Or:
		holds, err := e.logic(n, s)
		return boolean[T](holds), err
	}
	left, err := e.eval(n.Args[0], s)
	if err != nil {
		return left, err
	}
	if n.Op == Neg {
		return e.operation(n, s, Sub, value[T]{rational: ratZero}, left)
	}
	right, err := e.eval(n.Args[1], s)
	switch {
	case err != nil:
		return right, err
	case n.Op <= Pow:
		return e.operation(n, s, n.Op, left, right)
	}
	order, err := e.compare(left, right)
	return boolean[T](satisfies(n.Op, order)), err
}

// operation returns a power, or the result of arithmetic.
func (e *Evaluator[T]) operation(n *Node, s scope[T], op Op, a, b value[T]) (value[T], error) {
	if op != Pow && !a.isElement() && !b.isElement() {
		return e.arithmetic(op, a, b)
	}
	return e.once(s.task, n, []value[T]{a, b}, func() (value[T], error) {
		if op == Pow {
			return e.power(a, b)
		}
		return e.arithmetic(op, a, b)
	})
}

func satisfies(comparison Op, order int) bool {
	switch comparison {
	case Less:
		return order < 0
	case LessEq:
		return order <= 0
	case Greater:
		return order > 0
	case GreaterEq:
		return order >= 0
	case Equal:
		return order == 0
	default:
		return order != 0
	}
}

func (e *Evaluator[T]) truth(n *Node, s scope[T]) (bool, error) {
	v, err := e.eval(n, s)
	if err != nil {
		return false, err
	}
	sign, err := e.sign(v)
	return sign != 0, locate(n, err)
}

func (e *Evaluator[T]) logic(n *Node, s scope[T]) (bool, error) {
	first, err := e.truth(n.Args[0], s)
	switch {
	case err != nil:
		return false, err
	case n.Op == Not:
		return !first, nil
	case first == (n.Op == Or):
		return first, nil
	}
	return e.truth(n.Args[1], s)
}

func (e *Evaluator[T]) symbol(n *Node, s scope[T]) (value[T], error) {
	name := n.written()
	if l := cmp.Or(s.locals.find(name), s.varied.find(name)); l != nil {
		return l.value, nil
	}
	if s.formula != nil && (name == "i" || name == "j") {
		if e.placeReads++; name == "i" {
			return e.index(s.i), nil
		}
		return e.index(s.j), nil
	}
	if v, ok := e.values[name]; ok && name != piName {
		return v, nil
	}
	if formula, ok := e.definitions[name]; ok && name != piName {
		return e.invoke(name, definition{body: formula}, nil, s.entry)
	}
	if n.Name == piName {
		return multipleOf[T](ratOne, powersOfPi), nil
	}
	return value[T]{}, &UnknownNameError{Name: name}
}

// spend accounts for steps before they are taken.
func (e *Evaluator[T]) spend(steps *big.Int) error {
	if !steps.IsInt64() || steps.Int64() > int64(e.limits.Steps-e.steps) {
		return &exact.LimitError{Limit: exact.LimitSteps, Max: e.limits.Steps, What: "the number of terms"}
	}
	e.steps += int(steps.Int64())
	return e.ctx.Err()
}
