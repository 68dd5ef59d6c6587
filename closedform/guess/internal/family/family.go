// Package family is the matrices that a guess is about, one for each order and
// each value of its integer parameters, with symbolic or with random entries.
package family

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// maxIntegers is the most integer parameters; each is one more index to fit in.
const maxIntegers = 2

// Integer is a parameter that takes the values from From to n.
type Integer struct {
	Name string
	From int
}

// Family is given by Entry, or else is the leading submatrices of Table.
type Family struct {
	Entry *expr.Node
	Table *exact.Matrix[poly.Frac]
	// Cols is a formula for the number of columns, or nil for n.
	Cols              *expr.Node
	Params, Sequences []string
	Integers          []Integer
	Let               []claim.Definition
	Functions         []claim.Function
	// Hidden gives the formulas that some parameters and sequences stand for; see [Family.Abstracted].
	Hidden map[string]*expr.Node

	Ctx    context.Context
	Field  *poly.Field
	Limits exact.Limits

	atoms *formal.Atoms
	// inAtoms are the names inside the likes of exp(t(1)) and q^a, which can have no random value.
	inAtoms map[string]bool
	random  map[string]*big.Rat
	// denominator is that of the random values. Inside gamma they must be small, and no integers.
	denominator int64
}

// New returns the family of an input. The formula cols may be nil.
func New(ctx context.Context, in *answer.Input, cols *expr.Node) (*Family, error) {
	f := &Family{Ctx: ctx, Limits: in.Limits.OrDefaults(), Cols: cols, inAtoms: map[string]bool{},
		random: map[string]*big.Rat{}, denominator: 1}
	f.Field = poly.NewField(ctx, f.Limits)
	for _, p := range in.Symbols() {
		if p.Sequence {
			f.Sequences = append(f.Sequences, p.Name)
		} else {
			f.Params = append(f.Params, p.Name)
		}
	}
	f.atoms = formal.NewAtoms(ctx, f.Limits, f.Sequences)
	if in.Formula() == nil {
		var err error
		f.Table, err = Settled(func() (*exact.Matrix[poly.Frac], error) {
			return answer.Matrix[poly.Frac](ctx, f.atoms, in, f.symbol)
		})
		return f, err
	}
	f.takeFormulas(in)
	if tree.Calls(f.Formulas(), "gamma", "beta") {
		f.denominator = 1009
	}
	if cols != nil {
		for _, name := range cols.Symbols() {
			if name != "n" && in.Set[name] == nil {
				f.makeInteger(name, 1)
			}
		}
	}
	return f, f.findIntegers()
}

// Settled repeats a computation until the likes of gamma(a + 1) keep their names throughout.
func Settled[T any](compute func() (T, error)) (T, error) {
	for {
		if result, err := compute(); !errors.Is(err, formal.ErrRestart) {
			return result, err
		}
	}
}

// takeFormulas puts the formulas of sequences in the place of their terms, and
// makes definitions of the other settings.
func (f *Family) takeFormulas(in *answer.Input) {
	var inline func(*expr.Node) *expr.Node
	inline = func(n *expr.Node) *expr.Node {
		values := in.Set[n.Name]
		if n.Op != expr.Call || values == nil || len(n.Args) != 1 {
			return n
		}
		return tree.Rewrite(tree.Substitute(values[0], map[string]*expr.Node{"i": n.Args[0], "j": n.Args[0], "k": n.Args[0]}),
			inline)
	}
	own := func(n *expr.Node) *expr.Node {
		if in.Family != nil && f.Cols != nil { // there n counts the columns
			n = tree.Substitute(n, map[string]*expr.Node{"n": f.Cols})
		}
		return tree.Rewrite(n, inline)
	}
	f.Entry = own(in.Formula())
	for _, p := range in.Parameters() {
		if values := in.Set[p.Name]; values != nil && !p.Sequence {
			f.Let = append(f.Let, claim.Definition{Name: p.Name, Value: tree.Rewrite(values[0], inline)})
		}
	}
	if in.Family != nil {
		for _, let := range in.Family.Let {
			let.Value = own(let.Value)
			f.Let = append(f.Let, let)
		}
		for _, g := range in.Family.Functions {
			g.Body = own(g.Body)
			f.Functions = append(f.Functions, g)
		}
	}
}

func (f *Family) makeInteger(name string, from int) {
	f.Params = slices.DeleteFunc(f.Params, func(other string) bool { return other == name })
	f.Integers = append(f.Integers, Integer{name, from})
}

// findIntegers makes an integer of each parameter that is a count, or is compared with an index.
func (f *Family) findIntegers() error {
	for {
		const order = 4
		members := f.Members(order)
		if len(f.Integers) > maxIntegers {
			return fmt.Errorf("at most %d integer parameters can stay open: %w", maxIntegers, exact.ErrSymbolic)
		} else if len(members) == 0 {
			return fmt.Errorf("the number of columns, %s, must be a positive integer", f.Cols)
		}
		_, err := Settled(func() (*exact.Matrix[poly.Frac], error) { return f.Matrix(members[len(members)/2]) })
		fault, located := errors.AsType[*expr.Error](err)
		if !located || !errors.Is(err, exact.ErrSymbolic) && !errors.Is(err, expr.ErrNotInteger) {
			return nil
		}
		used := fault.Node.Symbols()
		k := slices.IndexFunc(f.Params, func(name string) bool { return slices.Contains(used, name) })
		if k < 0 || !errors.Is(err, expr.ErrNotInteger) && !slices.Contains(used, "i") && !slices.Contains(used, "j") {
			return err
		}
		f.makeInteger(f.Params[k], 0)
	}
}

// Formulas returns the entry and the definitions.
func (f *Family) Formulas() (all []*expr.Node) {
	for _, let := range f.Let {
		all = append(all, let.Value)
	}
	if f.Entry != nil {
		all = append(all, f.Entry)
	}
	return all
}

// UsesOrder reports whether the entries depend on n. If not, each member is a leading part of the next.
func (f *Family) UsesOrder() bool {
	formulas := f.Formulas()
	for _, g := range f.Functions {
		formulas = append(formulas, g.Body)
	}
	return slices.ContainsFunc(formulas, func(n *expr.Node) bool { return slices.Contains(n.Symbols(), "n") })
}

// Names returns every name that the family declares.
func (f *Family) Names() []string {
	names := slices.Concat(f.Params, f.Sequences)
	for _, p := range f.Integers {
		names = append(names, p.Name)
	}
	for _, let := range f.Let {
		names = append(names, let.Name)
	}
	for _, g := range f.Functions {
		names = append(names, g.Name)
	}
	for _, formula := range f.Hidden {
		names = append(names, formula.Symbols()...)
	}
	return names
}

// Parse reads a formula in the family's names.
func (f *Family) Parse(source string) (*expr.Node, error) {
	declared := expr.Names{Scalars: f.Params, Functions: map[string]int{}}
	for _, name := range f.Sequences {
		declared.Functions[name] = 1
	}
	for _, g := range f.Functions {
		declared.Functions[g.Name] = len(g.Args)
	}
	return declared.Parse(source, f.Limits)
}

// Member is one matrix of a family.
type Member struct {
	Order, Rows, Cols int
	Integers          []int
}

// Members returns those of an order.
func (f *Family) Members(order int) []Member {
	if f.Table != nil {
		return []Member{{Order: order, Rows: min(order, f.Table.Rows()), Cols: min(order, f.Table.Cols())}}
	}
	members := []Member{{Order: order, Rows: order, Cols: order}}
	for _, p := range f.Integers {
		var more []Member
		for _, m := range members {
			for value, before := p.From, m.Integers; value <= order; value++ {
				m.Integers = append(slices.Clone(before), value)
				more = append(more, m)
			}
		}
		members = more
	}
	for k, m := range members {
		if f.Cols != nil {
			members[k].Cols, _ = f.Evaluator(m).Int(f.Cols) // one without a number of columns is left out
		}
	}
	return slices.DeleteFunc(members, func(m Member) bool { return m.Cols < 1 || m.Cols > f.Limits.Order })
}

// Describe names a member for a message.
func (f *Family) Describe(m Member) string {
	text := fmt.Sprint("order ", m.Order)
	for k, value := range m.Integers {
		text += fmt.Sprintf(", %s = %d", f.Integers[k].Name, value)
	}
	return text
}

func (f *Family) symbol(name string) (poly.Frac, error) { return f.Field.Var(name), nil }

// Evaluator evaluates formulas for a member, with the parameters symbolic.
func (f *Family) Evaluator(m Member) *expr.Evaluator[poly.Frac] {
	return f.evaluator(m, func(_, variable string) poly.Frac { return f.Field.Var(variable) })
}

func (f *Family) evaluator(m Member, value func(name, variable string) poly.Frac) *expr.Evaluator[poly.Frac] {
	e := expr.NewEvaluator[poly.Frac](f.Ctx, f.atoms, f.Limits)
	e.SetInt("n", m.Order)
	for k, n := range m.Integers {
		e.SetInt(f.Integers[k].Name, n)
	}
	for _, name := range f.Params {
		e.Set(name, value(name, name))
	}
	for _, name := range f.Sequences {
		e.SetSequence(name, func(k int) (poly.Frac, error) { return value(name, fmt.Sprintf("%s(%d)", name, k)), nil })
	}
	for _, let := range f.Let {
		e.Define(let.Name, let.Value)
	}
	for _, g := range f.Functions {
		e.DefineFunction(g.Name, g.Args, g.Body)
	}
	return e
}

// Matrix returns the entries of a member, with the parameters symbolic.
func (f *Family) Matrix(m Member) (*exact.Matrix[poly.Frac], error) {
	if f.Table != nil {
		return exact.Build(m.Rows, m.Cols, f.Table.At), nil
	}
	a, err := f.Evaluator(m).Matrix(f.Entry, m.Rows, m.Cols)
	for k := 0; err == nil && k < m.Rows*m.Cols; k++ {
		for _, name := range f.Field.Vars(a.At(k/m.Cols, k%m.Cols)) {
			f.noteAtom(name)
		}
	}
	return a, err
}

func (f *Family) noteAtom(variable string) {
	if function, _ := f.atoms.Atom(variable); function == "" || function == "gamma" || f.inAtoms[variable] {
		return
	}
	f.inAtoms[variable] = true
	if n, err := f.Parse(variable); err == nil {
		for _, use := range n.Free() {
			f.inAtoms[use.Name] = true
		}
	}
}

// randomValue gives each variable a different number, the same on every run.
func (f *Family) randomValue(variable string) *big.Rat {
	if f.random[variable] == nil {
		k := uint64(len(f.random))
		f.random[variable] = big.NewRat(int64(10_000+1000*k+rand.New(rand.NewPCG(2, k)).Uint64N(1000)), f.denominator)
	}
	return f.random[variable]
}

// Sampled evaluates a formula at each entry of a member, at random values of the
// parameters and of the likes of exp(t(1)). The nil formula gives the member itself.
func (f *Family) Sampled(formula *expr.Node, m Member) (*exact.Matrix[*big.Rat], error) {
	var a *exact.Matrix[poly.Frac]
	var err error
	if formula == nil {
		formula = f.Entry
	}
	if formula == nil {
		a, err = f.Matrix(m)
	} else {
		a, err = f.evaluator(m, func(name, variable string) poly.Frac {
			if f.inAtoms[name] {
				return f.Field.Var(variable)
			}
			value, _ := f.Field.FromRat(f.randomValue(variable))
			return value
		}).Matrix(formula, m.Rows, m.Cols)
	}
	if err != nil {
		return nil, err
	}
	return exact.Map(a, func(x poly.Frac) (*big.Rat, error) {
		for _, name := range f.Field.Vars(x) {
			f.randomValue(name)
		}
		return f.Field.Eval(x, f.random)
	})
}
