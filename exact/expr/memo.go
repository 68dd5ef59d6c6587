package expr

// The entries of a matrix repeat work: exp(-(i-j)^2) has n values in n² places, and a kernel on
// equally spaced nodes few more. So within one matrix, a function or a power is computed once for
// the same arguments, and so is arithmetic on what comes of it.

// mostMemos bounds the memory spent on a matrix that repeats nothing.
const mostMemos = 1 << 16

// identity tells values apart cheaply. Values with one identity are equal.
type identity struct {
	// A short fraction, times π or not, has num and den. Any other value has its origin, and den 0.
	num, den int64
	timesPi  bool
}

// memoKey names a step of a formula with its arguments.
type memoKey struct {
	node *Node
	args [3]identity
}

func (v value[T]) identity() (identity, bool) {
	r := v.rational
	if r == nil {
		r = v.overPi()
	}
	switch {
	case r == nil || !r.Num().IsInt64():
	case r.IsInt():
		return identity{r.Num().Int64(), 1, v.rational == nil}, true
	case r.Denom().IsInt64():
		return identity{r.Num().Int64(), r.Denom().Int64(), v.rational == nil}, true
	}
	return identity{num: int64(v.origin)}, v.origin != 0
}

// original gives v an identity, which its copies share.
func (e *Evaluator[T]) original(v value[T]) value[T] {
	if v.origin == 0 {
		e.serials++
		v.origin = e.serials
	}
	return v
}

// once returns the value of a step that depends on nothing but its arguments.
func (e *Evaluator[T]) once(t *task[T], n *Node, args []value[T], compute func() (value[T], error)) (value[T], error) {
	key := memoKey{node: n}
	keyed := t.formula != nil && len(args) <= len(key.args)
	for k := 0; keyed && k < len(args); k++ {
		key.args[k], keyed = args[k].identity()
	}
	if !keyed {
		return compute()
	}
	if v, ok := t.memos[key]; ok {
		return v, nil
	}
	v, err := compute()
	if err == nil && len(t.memos) < mostMemos {
		if t.memos == nil {
			t.memos = map[memoKey]value[T]{}
		}
		v = e.original(v)
		t.memos[key] = v
	}
	return v, err
}
