package paste

import (
	"slices"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
)

// mostTitles is the number of lines that may come above a matrix.
const mostTitles = 100

var (
	// prompt matches those of MATLAB, Octave, Python, IPython, Sage, Julia, R, Maple, Mathematica, Maxima and GP.
	prompt = lex.Pattern(`^[ \t]*(K?>{1,3}|(octave(:\d+)?|julia|gp ?)>|sage:|\? |(In|Out) ?\[\d+\](//\w+)?(:=|=|:)` +
		`|\(%[io]\d+\))`)
	// secondPrompt matches the prompt of a statement that goes on. R's is a plus sign.
	secondPrompt = lex.Pattern(`^( *\.{3,4}:|\.{3}( |$)|\+ )`)
	tallBrackets = strings.NewReplacer("⎡", "[", "⎢", "[", "⎣", "[", "⎤", "]", "⎥", "]", "⎦", "]")
)

// CutPrompt returns what was typed after the prompt that starts a line, if one does.
func CutPrompt(line lex.Token) (typed lex.Token, found bool) {
	length := len(prompt().FindString(line.Text))
	return line.From(length).Trim(), length > 0
}

// withoutPrompts blanks the prompts in text, and reports whether it had any.
func withoutPrompts(text string) (string, bool) {
	if strings.Contains(text, "⎡") {
		text = tallBrackets.Replace(text)
	}
	if !slices.ContainsFunc([]byte(">:=?%"), func(mark byte) bool { return strings.IndexByte(text, mark) >= 0 }) {
		return text, false
	}
	var plain strings.Builder
	last := ""
	for line := range strings.Lines(text) {
		mark := prompt().FindString(line)
		if mark != "" {
			last = strings.TrimSpace(mark)
		} else if last != "" && (last == ">") == strings.HasPrefix(line, "+") {
			mark = secondPrompt().FindString(line)
		}
		plain.WriteString(lex.Blank(mark) + line[len(mark):])
	}
	return plain.String(), last != ""
}

// findStatement returns the text from the statement that holds a matrix, and the
// lines above it. It finds none if a row of numbers comes first.
func findStatement(text string) (start token, titles []token, found bool) {
	p := &parser{rest: lex.Start(text)}
	var open []token
	depth := 0
	for p.skipSpace(true); p.rest.Text != "" && len(titles)+len(open) < mostTitles; p.skipSpace(true) {
		if len(open) == 0 {
			start = p.rest
		}
		line := p.rest.Take(len(p.rest.FirstLine().Text)).Trim()
		if HasMatrix(line.Text) {
			return start, titles, true
		}
		code := trailingComment().ReplaceAllString(line.Text, "")
		if open, depth = append(open, line), depth+openBrackets(code); depth > 0 || IsUnfinished(code) {
			continue
		}
		if !lex.StartsWithLetter(open[0].Text) {
			break
		}
		titles, open, depth = append(titles, open...), nil, 0
	}
	return start, nil, false
}

var (
	trailingComment = lex.Pattern(`\s(#|%+\s).*`)
	// lastOperator matches the end of a line that goes on, but not that of "*** Title ***", C++ or a path.
	lastOperator = lex.Pattern(`([-+*/^@\\×·⋅(]|%\S*%|\s\.|[-+*/^.]=|=.*\.\.\.)$`)
	ornament     = lex.Pattern(`^[-+*/=]{2}.*[-+*/=]{2}$|^[^=]*(\b[Cc]\+\+|(^|\s)[~.]*/\S+/)$`)
)

// IsUnfinished reports whether a line leaves a bracket open or ends in an
// operator, and so acts on what follows it.
func IsUnfinished(line string) bool {
	return openBrackets(line) > 0 || lastOperator().MatchString(line) && !ornament().MatchString(line)
}

func openBrackets(text string) int {
	count := func(a, b, c string) int {
		return strings.Count(text, a) + strings.Count(text, b) + strings.Count(text, c)
	}
	return count("(", "[", "{") - count(")", "]", "}")
}

var (
	// rLabel matches how R starts the lines of a printed matrix or vector.
	rLabel = lex.Pattern(`^(\[,\d+\]|\[\d+,\]\s+[^\s;%#]|\[\d+\]\s+-?[\w."])`)
	// matrixMark matches, in turn: a bracket that starts the line or follows an operator, unless it holds a
	// unit such as [m]; nested lists; rows; a list as an argument; a list after a factor or after Julia's
	// type; Maple's angle brackets; and R's calls.
	matrixMark = lex.Pattern(`(^|=|<-|\(['"])\s*[\[{]|[-+*/^@(×·]\s*[\[{]([^\]}]*[\d,; ]|$)` +
		`|\[\s*\[|\{\s*\{|\[[^\[\]]*;[^\[\]]*\]|\([^()]*,\s*[\[{]` +
		`|(^[^\pL]*|[\])])\s*\{[^{}]*,|^[^\pL\s]+\[|\b` + juliaType + `\[` +
		`|(^|[=*(])\s*<\s*(<|[^<>]*[,|;])` +
		`|(^|[-=*(:.@])\s*(c|[rc]bind|matrix)\(([^)]*[,:(]|$)|\b(array|[mM]atrix)\(\s*(\(|['"][^'"]*;)`)
)

const juliaType = `(?:Any|Real|Big(?:Int|Float)|Int(?:64)?|Float64|Rational(?:\{\w+\})?)`

// HasMatrix reports whether a matrix, written as an expression, starts on this line.
func HasMatrix(line string) bool {
	// Most lines are long rows of numbers, and a matrix starts early in its line.
	line = line[:min(len(line), 1000)]
	return strings.ContainsAny(line, "[{<(") && !rLabel().MatchString(line) && matrixMark().MatchString(line) ||
		isLaTeX(line)
}

var (
	// label matches "A =", "A :=", "A <-", "A:", "double a[2][2] =" and "\mathbf{A}^{-1} =", and not
	// "2*A =" or "A(1,:) =".
	label = lex.Pattern(`^\s*([\pL_\\](?:(?:[\pL\w\\^. ]|\{[^=\n]*\}|\(\pL\w*\)|\[\d*\])*?` +
		`(?:[\pL\w]|\{[^=\n]*\}|\(\pL\w*\)|\[\d*\]))??)\s*(:?=|<<?-|:)`)
	// qualified matches what follows the name of a module in Maple and R.
	qualified = lex.Pattern(`^:[-:]\pL`)
	plainName = lex.Pattern(`^(\\[a-z]+ ?\{?)?[\pL\w.]+\}?$`)
)

// takeLabels passes the names that a statement gives its matrix, and returns those
// that are more than one word.
func takeLabels(statement *token) (titles []token) {
	for {
		at := label().FindStringSubmatchIndex(statement.Text)
		if at == nil || strings.Contains(statement.Text[:at[1]], "frac") ||
			qualified().MatchString(statement.Text[at[3]:]) {
			return titles
		}
		if name := statement.Slice(at[2], at[3]); !plainName().MatchString(name.Text) {
			titles = append(titles, name)
		}
		statement.Take(at[1])
	}
}
