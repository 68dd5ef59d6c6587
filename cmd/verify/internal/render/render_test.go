package render

import (
	"bytes"
	"math/big"
	"strings"
	"testing"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
)

func compute(t *testing.T, op answer.Op, entry string, rows, cols int, want answer.Want) *answer.Result {
	t.Helper()
	formula, err := expr.Parse(entry, exact.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	result, err := answer.Compute(t.Context(), op, &answer.Input{Entry: formula, Size: rows, Cols: cols, Limits: exact.DefaultLimits()}, want)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func written(t *testing.T, result *answer.Result, format app.Format, digits int) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, result, newStyle(t.Context(), result, format, digits)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	exactly := compute(t, answer.Expand, "if(i == 1, -j/2, j == 1, sqrt(2), alpha^2)", 2, 2, answer.Want{})
	rounded := compute(t, answer.Expand, "10^(9*j - 18)*25", 1, 3, answer.Want{Form: answer.Decimal, Digits: 2})
	for format, want := range map[app.Format][2]string{
		app.Text:        {"   -1/2       -1\nsqrt(2)  alpha^2\n", "2.5e-8  25  2.5e10\n"},
		app.CSV:         {"-1/2,-1\nsqrt(2),alpha^2\n", "2.5e-8,25,2.5e10\n"},
		app.MATLAB:      {"[-1/2, -1;\n sqrt(2), alpha^2]\n", "[2.5e-8, 25, 2.5e10]\n"},
		app.Mathematica: {"{{-1/2, -1},\n {Sqrt[2], alpha^2}}\n", "{{2.5*^-8, 25., 2.5*^10}}\n"},
		app.LaTeX: {
			"\\left(\\begin{array}{cc}\n-\\frac{1}{2} & -1 \\\\\n\\sqrt{2} & {\\alpha }^{2}\n\\end{array}\\right)\n",
			"\\left(\\begin{array}{ccc}\n2.5\\times 10^{-8} & 25 & 2.5\\times 10^{10}\n\\end{array}\\right)\n",
		},
	} {
		if got := [2]string{written(t, exactly, format, 0), written(t, rounded, format, 2)}; got != want {
			t.Errorf("%s: got %q, want %q", format, got, want)
		}
	}
}

// canonical spells an entry, as it is in a result or was read, in one way.
func canonical(cell *matfile.Cell) string {
	if cell.Formula != nil {
		return cell.Formula.String()
	}
	if cell.Imag != nil {
		return cell.Rat.RatString() + " " + cell.Imag.RatString()
	}
	return cell.Rat.RatString()
}

func expected(t *testing.T, v answer.Value, s style) string {
	t.Helper()
	s.format = app.Text
	text, err := s.value(v)
	if err != nil {
		t.Fatal(err)
	}
	if r, ok := new(big.Rat).SetString(text); ok {
		return r.RatString()
	}
	if !v.IsReal() {
		re, _ := v.Re.Decimal(s.digits)
		im, _ := v.Im.Decimal(s.digits)
		x, _ := new(big.Rat).SetString(re.String())
		y, _ := new(big.Rat).SetString(im.String())
		return x.RatString() + " " + y.RatString()
	}
	node, err := expr.Parse(text, exact.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	return node.String()
}

func TestEverythingReadsBack(t *testing.T) {
	decimal, inFloat64 := answer.Want{Form: answer.Decimal, Digits: 7}, answer.Want{Form: answer.Float64}
	for _, c := range []struct {
		op         answer.Op
		entry      string
		rows, cols int
		want       answer.Want
	}{
		{answer.Inverse, "1/(i + 2*j)", 3, 3, answer.Want{}},
		{answer.Expand, "j - 1", 3, 3, answer.Want{}},
		{answer.Expand, "(j - 1)*i", 3, 2, answer.Want{}},
		{answer.Expand, "(i - 1)*j", 2, 3, answer.Want{}},
		{answer.Expand, "if(i == 1, x(j), i + j)", 2, 2, answer.Want{}},
		{answer.Expand, "if(i == 1, x(j), i + j)", 3, 2, answer.Want{}},
		{answer.Expand, "if(j == 1, x(i), i + j)", 2, 3, answer.Want{}},
		{answer.Expand, "i - 1", 3, 1, answer.Want{}},
		{answer.Expand, "100*i + j", 3, 2, answer.Want{}},
		{answer.Expand, "(-10)^(40*(i-j))/3", 2, 3, decimal},
		{answer.Inverse, "sqrt(i + j)", 3, 3, answer.Want{}},
		{answer.Inverse, "1/(x(i) - alpha*j)", 2, 2, answer.Want{}},
		{answer.Expand, "x(2*i + j)", 2, 2, answer.Want{}},
		{answer.BD, "exp(x*i*j) + pi*sqrt(2)", 2, 2, answer.Want{}},
		{answer.Det, "x^(i*j)", 3, 3, answer.Want{}},
		{answer.Det, "if(i == j, x, 1)", 2, 2, answer.Want{}},
		{answer.Det, "sqrt(i + j)", 2, 2, answer.Want{}},
		{answer.Det, "exp(i*j)", 3, 3, answer.Want{}},
		{answer.Eig, "(i - j + 1/(i + j))/1e9", 3, 3, answer.Want{}},
		{answer.Eig, "i - j", 3, 3, decimal},
		{answer.SVD, "1e200^(i*j)", 2, 2, inFloat64},
		{answer.Inverse, "1e5/(i + j)", 3, 3, inFloat64},
	} {
		result := compute(t, c.op, c.entry, c.rows, c.cols, c.want)
		formats := []app.Format{app.Text, app.CSV, app.JSON, app.MATLAB, app.Mathematica}
		if shapeOf(c.op) != scalar {
			formats = append(formats, app.LaTeX)
		}
		for _, format := range formats {
			text := written(t, result, format, c.want.Digits)
			options := matfile.Options{Limits: exact.DefaultLimits(), Symbolic: true, Results: c.op == answer.Eig}
			table, err := matfile.Parse(t.Context(), "f", []byte(text), options)
			if err != nil {
				t.Errorf("%s: %v", text, err)
				continue
			}
			cells := table.Cells
			if shapeOf(c.op) == vector && cells.Rows() == 1 {
				cells = cells.Transpose()
			}
			got := exact.Build(cells.Rows(), cells.Cols(), func(i, j int) string { return canonical(cells.At(i, j)) })
			want := exact.Build(result.Values.Rows(), result.Values.Cols(), func(i, j int) string {
				return expected(t, result.Values.At(i, j), newStyle(t.Context(), result, format, c.want.Digits))
			})
			if flatten(got) != flatten(want) {
				t.Errorf("%s reads back as %s, want %s", text, flatten(got), flatten(want))
			}
		}
	}
}

func flatten(m *exact.Matrix[string]) string {
	rows := make([]string, m.Rows())
	for i := range rows {
		rows[i] = strings.Join(m.Row(i), ", ")
	}
	return strings.Join(rows, "; ")
}

func TestTitlesStayText(t *testing.T) {
	one := &expr.Node{Op: expr.Number, Number: big.NewRat(1, 1)}
	families := []*answer.Family{{ID: "a_b", Title: `=SUM(1,2) \input{x}`, Matrix: one, BD: one}}
	for format, want := range map[app.Format]string{
		app.CSV:   `a_b,"'=SUM(1,2) \input{x}"`,
		app.LaTeX: `\paragraph{a\_b} =SUM(1,2) \textbackslash{}input\{x\}.`,
	} {
		var out strings.Builder
		if err := Families(&out, families, format); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("%s: got %s, %v; want %s", format, out.String(), err, want)
		}
	}
}

func TestFloatsPrintAsValuesDo(t *testing.T) {
	const entry = "if(i == 1 && j == 2, 0, (i^j/7)*10^(400*(i-2)))"
	values := compute(t, answer.Expand, entry, 3, 2, answer.Want{Form: answer.Float64})
	floats := compute(t, answer.Expand, entry, 3, 2, answer.Want{Form: answer.Float64, Floats: true})
	if floats.Floats == nil {
		t.Fatal("got no Floats")
	}
	for _, format := range []app.Format{app.Text, app.JSON, app.CSV, app.LaTeX, app.MATLAB, app.Mathematica} {
		for _, digits := range []int{0, 1, 5, 17, 30} {
			if got, want := written(t, floats, format, digits), written(t, values, format, digits); got != want {
				t.Errorf("%s to %d digits: got %q, want %q", format, digits, got, want)
			}
		}
	}
}
