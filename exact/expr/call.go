package expr

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
)

func (e *Evaluator[T]) call(n *Node, s scope[T]) (value[T], error) {
	name, f, given := n.written(), n.function(), n.Args
	own, defined := e.functions[name]
	if (defined || e.sequences[name] != nil) && n.yields() {
		f = nil
	}
	if f != nil {
		if given = f.complete(given); e.table[f.place].form != nil {
			return e.table[f.place].form(e, given, s)
		}
	} else if misused := functions[name]; misused != nil && n.owner != user && !defined && e.sequences[name] == nil {
		return value[T]{}, misused.check(given)
	}
	args, err := e.evalAll(given, s)
	switch {
	case err != nil:
		return value[T]{}, err
	case f != nil && f.expanded != nil && e.table[f.place].value == nil:
		return e.once(s.task, n, args, func() (value[T], error) { return e.remembered(f, args, s.entry) })
	case f != nil:
		return e.once(s.task, n, args, func() (value[T], error) { return e.apply(f, args) })
	case defined:
		return e.invoke(name, own, args, s.entry)
	}
	return e.sequenceTerm(name, args)
}

// apply returns the value of a function that has one in the table.
func (e *Evaluator[T]) apply(f *function, args []value[T]) (value[T], error) {
	if err := e.checkIntegers(f, args); err != nil {
		return value[T]{}, err
	}
	if f.derivative == nil || args[0].series == nil {
		return e.table[f.place].value(e, args)
	}
	return e.compose(args[0].series,
		func(x value[T]) (value[T], error) { return e.apply(f, []value[T]{x}) },
		func(x value[T]) (value[T], error) { return e.substitute(f, f.derivative, []value[T]{x}) })
}

// remembered returns the value of a function that has only its expansion, which may be a recurrence.
func (e *Evaluator[T]) remembered(f *function, args []value[T], at *entry[T]) (value[T], error) {
	if err := e.checkIntegers(f, args); err != nil {
		return value[T]{}, err
	}
	if !f.recursive {
		return e.substitute(f, f.expanded, args)
	}
	// The space keeps it apart from a function of the user's.
	v, err := e.invoke(f.name+" ", definition{f.params, f.expanded}, args, at)
	return v, unlocated(err)
}

// checkIntegers requires the arguments that the table says are integers to be so, and settles them.
func (e *Evaluator[T]) checkIntegers(f *function, args []value[T]) error {
	for k, param := range f.params {
		read := e.toBigInt
		if param == f.counts {
			read = e.count
		} else if param != f.whole {
			continue
		}
		n, err := read(args[k])
		if err != nil {
			return err
		}
		args[k] = value[T]{rational: new(big.Rat).SetInt(n)}
	}
	return nil
}

// expand returns the value of a function's expansion.
func (e *Evaluator[T]) expand(name string, args []value[T]) (value[T], error) {
	return e.substitute(functions[name], functions[name].expanded, args)
}

// substitute evaluates a formula of the table.
func (e *Evaluator[T]) substitute(f *function, formula *Node, args []value[T]) (value[T], error) {
	v, err := e.eval(formula, alone[T]().with(f.params, args))
	return v, unlocated(err)
}

// unlocated takes the place off a fault in a formula of the table: users know only the call.
func unlocated(err error) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		return fault.Err
	}
	return err
}

func (e *Evaluator[T]) evalAll(formulas []*Node, s scope[T]) (values []value[T], err error) {
	values = make([]value[T], len(formulas))
	for k := 0; k < len(formulas) && err == nil; k++ {
		values[k], err = e.eval(formulas[k], s)
	}
	return values, err
}

// integers evaluates two formulas that must be integers.
func (e *Evaluator[T]) integers(formulas []*Node, s scope[T]) (int, int, error) {
	values, err := e.evalAll(formulas, s)
	if err != nil {
		return 0, 0, err
	}
	first, firstErr := e.toInt(values[0])
	second, secondErr := e.toInt(values[1])
	return first, second, cmp.Or(firstErr, secondErr)
}

func (e *Evaluator[T]) sequenceTerm(name string, args []value[T]) (value[T], error) {
	term, ok := e.sequences[name]
	if !ok {
		return value[T]{}, &UnknownNameError{Name: name, Called: true}
	}
	if len(args) != 1 {
		return value[T]{}, fmt.Errorf("the sequence %s takes one index", name)
	}
	k, err := e.toInt(args[0])
	if err != nil {
		return value[T]{}, err
	}
	// The term may be a formula for this same evaluator, which restarts the count.
	steps := e.steps
	element, err := term(k)
	e.steps = steps
	if err != nil {
		return value[T]{}, err
	}
	return e.fromElement(element), nil
}

func (e *Evaluator[T]) choice(args []*Node, s scope[T]) (value[T], error) {
	for ; len(args) > 1; args = args[2:] {
		if holds, err := e.truth(args[0], s); err != nil {
			return value[T]{}, err
		} else if holds {
			return e.eval(args[1], s)
		}
	}
	return e.eval(args[0], s)
}

// folding returns the evaluator of a sum or a product.
func folding[T any](op Op) func(*Evaluator[T], []*Node, scope[T]) (value[T], error) {
	return func(e *Evaluator[T], args []*Node, s scope[T]) (value[T], error) {
		from, to, err := e.integers(args[1:3], s)
		if err != nil {
			return value[T]{}, err
		}
		return e.combine(op, big.NewInt(int64(max(to-from+1, 0))), func(k int) (value[T], error) {
			return e.eval(args[3], scope[T]{s.entry, &local[T]{args[0].Name, integer[T](from + k), s.locals}})
		})
	}
}

// combine adds or multiplies term(0), …, term(count-1), pairwise, which keeps the operands small.
func (e *Evaluator[T]) combine(op Op, count *big.Int, term func(k int) (value[T], error)) (value[T], error) {
	if err := e.spend(count); err != nil || count.Sign() == 0 {
		return boolean[T](op == Mul), err
	}
	var span func(from, to int) (value[T], error)
	span = func(from, to int) (value[T], error) {
		if to-from == 1 {
			return term(from)
		}
		left, err := span(from, (from+to)/2)
		if err != nil {
			return left, err
		}
		right, err := span((from+to)/2, to)
		if err = cmp.Or(err, e.ctx.Err()); err != nil {
			return right, err
		}
		return e.arithmetic(op, left, right)
	}
	return span(0, int(count.Int64()))
}

func (e *Evaluator[T]) abs(args []value[T]) (value[T], error) {
	sign, err := e.sign(args[0])
	if err != nil || sign >= 0 {
		return args[0], err
	}
	return e.arithmetic(Sub, integer[T](0), args[0])
}

func extreme[T any](beats Op) func(*Evaluator[T], []value[T]) (value[T], error) {
	return func(e *Evaluator[T], args []value[T]) (value[T], error) {
		best := args[0]
		for _, candidate := range args[1:] {
			if order, err := e.compare(candidate, best); err != nil {
				return best, err
			} else if satisfies(beats, order) {
				best = candidate
			}
		}
		return best, nil
	}
}
