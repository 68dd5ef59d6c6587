package prover

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/closedform/internal/fit"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/tree"
)

const (
	// maxGuess bounds the size of a term that a guess is extended from; one that is right stays small.
	maxGuess = 1200
	// window is how many values a formula is fitted to.
	window = 5
)

// extend finds the formula in k of a sequence of products, from the value that next gives of each in turn.
// It leaves out the earliest values, in which factors coincide.
func (p *search) extend(near *scope, next func(k int64) term) term {
	var values []term
	for _, last := range []int{7, 9} {
		for len(values) < last {
			if values = append(values, next(int64(len(values)+1))); values[len(values)-1].Size() > maxGuess {
				tactic.Fail("the minors are not products of small factors")
			}
		}
		var known glossary
		index := known.name(p.k)
		var formulas []*expr.Node
		for _, value := range values[last-window:] {
			formulas = append(formulas, known.write(value))
		}
		if formula, err := fit.Progression(p.ctx, p.limits, index, last-window+1, formulas); err == nil {
			// The normal form has its terms in their usual order, but it takes a power such as q^(2*k + 1) apart.
			found := near.Tidy(known.read(formula))
			return slices.MinFunc([]term{p.simplest(near, found), found}, func(a, b term) int { return a.Size() - b.Size() })
		}
	}
	tactic.Fail("a factor follows no pattern")
	return none
}

// A glossary translates between terms and the fitter's formulas, in which each of its terms is v and a number.
// The fitter follows the subscripts of sequences. So an atom becomes a lambda in its integers, and each of those the
// subscript of a sequence of its own: sin(t(i - 3) + 2*x) is written v1(s0v1(3), s1v1(2)).
type glossary []term

func (g *glossary) name(t term) string {
	if !slices.Contains(*g, t) {
		*g = append(*g, t)
	}
	return "v" + strconv.Itoa(slices.Index(*g, t))
}

func isLiteralPower(t term) bool { return t.Op() == expr.Pow && t.Arg(1).Op() == expr.Number }

func (g *glossary) write(t term) *expr.Node {
	n := &expr.Node{Op: t.Op()}
	switch {
	case n.Op == expr.Number:
		return t.Formula()
	case n.Op != expr.Symbol && n.Op != expr.Call && (n.Op != expr.Pow || isLiteralPower(t)):
		for _, arg := range t.Args() {
			n.Args = append(n.Args, g.write(arg))
		}
		return n
	}
	var slots, integers []term
	var outline func(term) term
	outline = func(part term) term {
		switch {
		case isLiteralPower(part):
			return kernel.Op(expr.Pow, part.Arg(0).Replace(outline), part.Arg(1))
		case part.Op() != expr.Number || part.Sort() != kernel.Int:
			return none
		}
		slots, integers = append(slots, kernel.NewSymbol("k", kernel.Int)), append(integers, part)
		return slots[len(slots)-1]
	}
	body := t.Replace(outline)
	n.Op, n.Name = expr.Symbol, g.name(kernel.Lambda(body, slots...))
	for k, value := range integers {
		slot := tree.Call("s"+strconv.Itoa(k)+n.Name, value.Formula())
		n.Op, n.Args = expr.Call, append(n.Args, slot)
	}
	return n
}

func (g glossary) read(n *expr.Node) term {
	args := make([]term, len(n.Args))
	for k, arg := range n.Args {
		args[k] = g.read(arg)
	}
	switch slot, digits, ours := strings.Cut(n.Name, "v"); {
	case n.Op == expr.Number:
		return kernel.Number(n.Number)
	case n.Op == expr.Pow:
		return form("a^b", args...)
	case n.Name == "":
		return kernel.Op(n.Op, args...)
	case !ours: // no function that the fitter writes has a v in its name
		return kernel.Call(n.Name, args...)
	case slot != "":
		return args[0]
	default:
		number, _ := strconv.Atoi(digits)
		return g[number].At(args...)
	}
}
