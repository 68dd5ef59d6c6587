package matfile

import (
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
)

// blanks as a separator stands for any run of white space.
const blanks = ' '

// trailingComment needs a word after %, since "50 %" is a value.
var trailingComment = lex.Pattern(`\s(#(\s|[a-z]|$)|%+\s*\pL)[^"]*$`)

func withoutComment(line token) token {
	if strings.Contains(line.Text, "#") || strings.Contains(line.Text, "%") {
		if at := trailingComment().FindStringIndex(line.Text); at != nil {
			line.Text = line.Text[:at[0]]
		}
	}
	return line
}

// split cuts a line into at most most cells. Quotes and balanced brackets protect a
// separator. Empty cells at the end are dropped.
func split(line token, separator rune, most int) []token {
	if separator != ';' {
		line.Text = strings.TrimRight(line.Text, "; ")
	}
	nests := strings.Count(line.Text, "(")+strings.Count(line.Text, "[") == strings.Count(line.Text,
		")")+strings.Count(line.Text, "]")
	cells := make([]token, 0, min(strings.Count(line.Text, string(separator))+1, len(line.Text)/8+1, most))
	written := 0
	for line.Text != "" && len(cells) < most {
		if from, to := numberEnd(line.Text, separator); to > from {
			cells = append(cells, token{Text: line.Text[from:to], Line: line.Line, Column: line.Column + from})
			written, line.Text, line.Column = len(cells), line.Text[to+1:], line.Column+to+1
			continue
		}
		if separator == blanks {
			line = line.Trim()
		}
		end, next := cellEnd(line.Text, separator, nests)
		cell := line.Slice(0, end).Trim()
		if cells = append(cells, cell.Unquote()); cell.Text != "" {
			written = len(cells)
		}
		line = line.From(next)
	}
	if strings.TrimFunc(line.Text, func(r rune) bool { return r == separator || lex.IsBlank(r) }) != "" {
		return cells
	}
	return cells[:written]
}

// numberChars marks the characters of plain numbers.
var numberChars = func() (set [256]bool) {
	for _, c := range "0123456789+-./eE" {
		set[c] = true
	}
	return set
}()

// numberEnd is a fast path of cellEnd, for a number between spaces and the separator. Otherwise from is to.
func numberEnd(text string, separator rune) (from, to int) {
	from = len(text) - len(strings.TrimLeft(text, " "))
	for to = from; to < len(text) && numberChars[text[to]]; {
		to++
	}
	if to == len(text) || rune(text[to]) != separator ||
		separator == blanks && lex.Continues(text[from:to], strings.TrimLeftFunc(text[to:], lex.IsBlank)) {
		return 0, 0
	}
	return from, to
}

// cellEnd returns where the first cell of text ends, and where the next starts.
func cellEnd(text string, separator rune, nests bool) (end, next int) {
	depth, resume := 0, quotedLength(text)
	for at, r := range text {
		switch {
		case at < resume, r >= '0' && r <= '9':
		case nests && (r == '(' || r == '['):
			depth++
		case nests && (r == ')' || r == ']'):
			depth--
		case depth > 0:
		case separator == blanks && lex.IsBlank(r):
			rest := strings.TrimLeftFunc(text[at:], lex.IsBlank)
			if !lex.Continues(text[:at], rest) {
				return at, at
			}
			resume = len(text) - len(rest)
		case r == separator:
			return at, at + 1
		}
	}
	return len(text), len(text)
}

// quotedLength returns the length of the quoted text that starts text, or 0.
func quotedLength(text string) int {
	start := len(text) - len(strings.TrimLeft(text, " "))
	if !strings.HasPrefix(text[start:], `"`) {
		return 0
	}
	for at := start + 1; at < len(text); at++ {
		if strings.HasPrefix(text[at:], `""`) {
			at++
		} else if text[at] == '"' {
			return at + 1
		}
	}
	return 0
}

// words returns up to most blank-separated words of a line.
func words(line token, most int) []token {
	var found []token
	for line = line.Trim(); line.Text != "" && len(found) < most; {
		end := strings.IndexFunc(line.Text, lex.IsBlank)
		if end < 0 {
			end = len(line.Text)
		}
		found = append(found, line.Slice(0, end))
		line = line.From(end).Trim()
	}
	return found
}
