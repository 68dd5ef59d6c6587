package render

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"strings"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/float64impl/wide"
)

// style says how the values of one result are written.
type style struct {
	ctx    context.Context
	format app.Format
	// digits is the number of significant digits; zero leaves exact values exact.
	digits int
	// approximate marks float64 results.
	approximate bool
	// symbols are the names that have no value.
	symbols []string
}

// newStyle rounds all the numbers of a result or none, so that a reader need not
// expect both fractions and decimals.
func newStyle(ctx context.Context, result *answer.Result, format app.Format, digits int) style {
	s := style{ctx, format, digits, result.Want.Form == answer.Float64, result.Symbols}
	if result.Op == answer.Rank {
		s.digits = 0
	} else if result.Want.Form == answer.RoundedSteps || !s.approximate && (!result.IsExact() || format == app.CSV && len(result.Symbols) == 0 && !result.IsRational()) {
		s.digits = result.Want.Digits
	}
	return s
}

func (s style) value(v answer.Value) (string, error) {
	switch {
	case v.Infinite:
		return cmp.Or(map[app.Format]string{app.LaTeX: `\infty`, app.Mathematica: "Infinity"}[s.format], "Inf"), nil
	case s.approximate && s.digits == 0:
		return s.decimal(v.Formula), nil
	case v.Rat != nil && s.digits == 0:
		return s.fraction(v.Rat), nil
	case v.Rat != nil:
		return s.decimal(ball.Round(v.Rat, s.digits).String()), nil
	case v.Symbolic || s.digits == 0:
		return s.formula(v.Formula)
	}
	re, err := v.Re.Decimal(s.digits)
	if err != nil || v.IsReal() {
		return s.decimal(re.String()), err
	}
	im, err := v.Im.Decimal(s.digits)
	sign := "+"
	if im.Negative {
		sign, im.Negative = "-", false
	}
	unit := cmp.Or(map[app.Format]string{app.LaTeX: `\,\mathrm{i}`, app.Mathematica: "*I"}[s.format], "i")
	return s.decimal(re.String()) + sign + s.decimal(im.String()) + unit, err
}

func (s style) float(x wide.Float) (string, error) {
	if s.digits == 0 {
		return s.decimal(x.String()), nil
	}
	exactly := x.Big()
	point, err := ball.Between(exactly, exactly)
	if err != nil {
		return "", err
	}
	return s.value(answer.Value{Re: point})
}

func (s style) fraction(r *big.Rat) string {
	if s.format != app.LaTeX || r.IsInt() {
		return r.RatString()
	}
	numerator := r.Num().String()
	size := strings.TrimPrefix(numerator, "-")
	return strings.TrimSuffix(numerator, size) + `\frac{` + size + "}{" + r.Denom().String() + "}"
}

// decimal respells a number such as 1.25e-7.
func (s style) decimal(text string) string {
	if s.format != app.LaTeX && s.format != app.Mathematica {
		return text
	}
	mantissa, exponent, scientific := strings.Cut(text, "e")
	if scientific {
		sign := strings.TrimLeft(strings.TrimRight(exponent, "0123456789"), "+")
		exponent = sign + cmp.Or(strings.TrimLeft(exponent, "+-0"), "0")
	}
	switch {
	case s.format == app.LaTeX && scientific:
		return mantissa + `\times 10^{` + exponent + "}"
	case s.format != app.Mathematica || text == "0":
		return text
	case !strings.Contains(mantissa, "."): // or Mathematica would take it as exact
		mantissa += "."
	}
	if scientific {
		return mantissa + "*^" + exponent
	}
	return mantissa
}

// unlimited is for parsing our own formulas.
var unlimited = exact.Limits{Exponent: math.MaxInt32, Nesting: math.MaxInt32, Steps: math.MaxInt32, Terms: math.MaxInt32}

func (s style) formula(text string) (string, error) {
	dialect, translated := map[app.Format]expr.Dialect{app.LaTeX: expr.LaTeX, app.MATLAB: expr.MATLAB, app.Mathematica: expr.Mathematica}[s.format]
	if !translated {
		return text, nil
	}
	// Beside a parameter gamma, or a sequence of that name, results write Euler's function as Gamma.
	declared := expr.Names{Scalars: s.symbols, Functions: map[string]int{}}
	for _, name := range s.symbols {
		declared.Functions[name] = 1
	}
	node, err := declared.Parse(text, unlimited)
	if err != nil {
		return "", err
	}
	return node.Render(dialect), nil
}
