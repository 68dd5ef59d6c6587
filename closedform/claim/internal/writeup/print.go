package writeup

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/latex"
)

// step is one numbered part of the argument: the obligations of one label, and the cases that they fell into.
type step struct {
	label, title string
	cases        int
	// obligations are among the displays of the passages.
	obligations []display
	passages    []passage
}

// passage is a sentence or two, and the formulas that follow.
type passage struct {
	text     string
	displays []display
}

// display is "name = formula", or "formula for where", or a formula alone.
type display struct{ name, formula, where *expr.Node }

func (d display) render(dialect expr.Dialect) string {
	text := chained(d.formula, dialect)
	if d.name != nil {
		text = d.name.Render(dialect) + " = " + d.formula.Render(dialect)
	}
	switch {
	case d.where == nil:
		return text
	case dialect == expr.LaTeX:
		return text + ` \qquad (` + chained(d.where, dialect) + ")"
	}
	return text + "   for " + chained(d.where, dialect)
}

// lineWidth is about how many characters of a plain formula fit on a typeset line.
const lineWidth = 88

// width estimates that of a typeset formula, in which fractions and cases are stacked.
func width(n *expr.Node) (w int) {
	switch {
	case n.Op == expr.Quo:
		return max(width(n.Args[0]), width(n.Args[1]))
	case n.Builtin() == "if":
		for k := 0; k+1 < len(n.Args); k += 2 {
			w = max(w, width(n.Args[k])+width(n.Args[k+1]))
		}
		return max(w, width(n.Args[len(n.Args)-1])+10) + 6
	case n.Indices() > 0:
		return width(n.Args[3]) + 6
	}
	for _, arg := range n.Args {
		w += width(arg)
	}
	if n.Op == expr.Call || n.Op == expr.Pow {
		return w*3/4 + 2
	}
	return w + map[bool]int{true: 1, false: 3}[len(n.Args) == 0 || n.Op == expr.Mul]
}

// typeset returns the lines of a display. A long one is broken at its relation, before its range, or into its cases.
func (d display) typeset() []string {
	f, show := d.formula, func(n *expr.Node) string { return n.Render(expr.LaTeX) }
	switch {
	case d.name != nil && width(f) > lineWidth-10 && f.Builtin() == "if":
		var lines []string
		for args := f.Args; len(args) > 1; args = args[2:] {
			lines = append(lines, `\text{if } `+chained(args[0], expr.LaTeX)+`\text{:}`,
				show(d.name)+" = "+show(args[1]))
		}
		return append(lines, `\text{otherwise:}`, show(d.name)+" = "+show(f.Args[len(f.Args)-1]))
	case d.name != nil || d.where == nil || width(f)+width(d.where)*2/3 <= lineWidth:
		return []string{d.render(expr.LaTeX)}
	case width(f) > lineWidth && f.Op == expr.Equal:
		return []string{show(f.Args[0]), "= " + show(f.Args[1]), "(" + chained(d.where, expr.LaTeX) + ")"}
	}
	return []string{chained(f, expr.LaTeX), "(" + chained(d.where, expr.LaTeX) + ")"}
}

// In prose, what stands between dollar signs is a formula.

// plain joins the words of each formula by a space at which no line is broken.
func plain(text string) string {
	return inlineFormula.ReplaceAllStringFunc(text,
		strings.NewReplacer("$", "", " && ", " and ", " == ", "\x00=\x00", " ", "\x00").Replace)
}

func prose(text string) string {
	parts := strings.Split(text, "$")
	for k, part := range parts {
		parts[k] = latex.Escape(part)
		if formula, err := expr.Parse(part, exact.DefaultLimits()); k%2 == 1 && err == nil {
			parts[k] = "$" + chained(formula, expr.LaTeX) + "$"
		}
	}
	return strings.Join(parts, "")
}

// chained writes a <= b && b < c && d < e as "a <= b < c, d < e".
func chained(n *expr.Node, dialect expr.Dialect) string {
	var text, last string
	for _, link := range conjuncts(n) {
		whole, compares := link.Render(dialect), expr.Less <= link.Op && link.Op <= expr.NotEqual
		switch {
		case text == "":
			text = whole
		case compares && last == link.Args[0].Render(dialect) && strings.HasPrefix(whole, last):
			text += whole[len(last):]
		case dialect == expr.LaTeX:
			text += `,\ ` + whole
		default:
			text += ", " + whole
		}
		if last = ""; compares && link.Args[1].Op == expr.Symbol {
			last = link.Args[1].Render(dialect)
		}
	}
	return text
}

func conjuncts(n *expr.Node) []*expr.Node {
	if n.Op != expr.And {
		return []*expr.Node{n}
	}
	return append(conjuncts(n.Args[0]), conjuncts(n.Args[1])...)
}

func (s step) heading() string {
	if s.cases < 2 {
		return s.title + "."
	}
	return fmt.Sprintf("%s (%d cases).", s.title, s.cases)
}

// Text writes the proof as numbered steps.
func (p *Writeup) Text() string {
	var out strings.Builder
	write := func(lead string, passages []passage) {
		indent := strings.Repeat(" ", strings.Index(lead, " ")+1)
		for _, part := range passages {
			out.WriteString(wrapped(lead+plain(part.text), indent))
			for _, d := range part.displays {
				out.WriteString(indent + "    " + d.render(expr.Plain) + "\n")
			}
			lead = indent
		}
	}
	out.WriteString("Proof.\n")
	write("", p.opening)
	for k, step := range p.steps {
		write(fmt.Sprintf("%d. %s ", k+1, step.heading()), step.passages)
	}
	return out.String() + wrapped(plain(p.conclusion), "")
}

// wrapped breaks a paragraph into lines, all but the first of them indented.
func wrapped(text, indent string) string {
	const width = 100
	var lines string
	line := text[:len(text)-len(strings.TrimLeft(text, " "))]
	for k, word := range strings.Fields(text) {
		if k > 0 && utf8.RuneCountInString(line+word) >= width {
			lines, line = lines+line+"\n", indent
		} else if k > 0 {
			line += " "
		}
		line += word
	}
	return strings.ReplaceAll(lines+line, "\x00", " ") + "\n"
}

// LaTeX writes the proof as a fragment of a LaTeX document that uses amsmath.
func (p *Writeup) LaTeX() string {
	var out strings.Builder
	write := func(passages []passage) {
		for _, part := range passages {
			out.WriteString(prose(part.text) + "\n")
			var lines []string
			for _, d := range part.displays {
				lines = append(lines, d.typeset()...)
			}
			if lines != nil {
				out.WriteString("\\begin{gather*}\n" + strings.Join(lines, " \\\\\n") + "\n\\end{gather*}\n")
			}
		}
	}
	out.WriteString(`\noindent\emph{Proof.} `)
	write(p.opening)
	if len(p.steps) > 0 {
		out.WriteString("\\begin{enumerate}\n")
		for _, step := range p.steps {
			out.WriteString(`\item \emph{` + latex.Escape(step.heading()) + "} ")
			write(step.passages)
		}
		out.WriteString("\\end{enumerate}\n")
	}
	return out.String() + prose(p.conclusion) + "\n"
}

// JSON writes the certificate and the steps, with formulas as a claim file has them.
func (p *Writeup) JSON() ([]byte, error) {
	type obligation struct {
		Goal  string `json:"goal"`
		Where string `json:"where"`
	}
	type shownStep struct {
		Rule        string       `json:"rule"`
		Cases       int          `json:"cases"`
		Obligations []obligation `json:"obligations"`
	}
	form := struct {
		Certificate certificate `json:"certificate"`
		Steps       []shownStep `json:"steps"`
	}{Certificate: p.certificate}
	for _, s := range p.steps {
		shown := shownStep{Rule: s.label, Cases: s.cases}
		for _, d := range s.obligations {
			o := obligation{Goal: d.formula.String()}
			if d.where != nil {
				o.Where = d.where.String()
			}
			shown.Obligations = append(shown.Obligations, o)
		}
		if shown.Obligations != nil {
			form.Steps = append(form.Steps, shown)
		}
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false) // formulas are full of < and &
	err := encoder.Encode(form)
	return []byte(out.String()), err
}
