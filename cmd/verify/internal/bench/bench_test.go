package main

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

// TestMain lets the test binary stand in for the program, which runs itself.
func TestMain(m *testing.M) {
	if os.Getenv(workVariable) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

func newBench(t *testing.T) *bench {
	return &bench{dir: t.TempDir(), threads: 1, progress: io.Discard}
}

func TestPeersAgreeWithUsAtASmallOrder(t *testing.T) {
	for _, w := range works {
		t.Run(w.name, func(t *testing.T) {
			w.order = 9
			table, err := newBench(t).comparisonTable(t.Context(), []work{w})
			if errors.Is(err, errMissing) {
				t.Skip(err)
			}
			if err != nil || strings.Count(table, "\n|") != 2+len(w.rivals) {
				t.Fatal(table, err)
			}
		})
	}
}

func TestAMissingPeerIsReported(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	w := works[0]
	w.order, w.growth = 3, []int{2, 4}
	var out strings.Builder
	if err := newBench(t).report(t.Context(), &out, rows{compared: []work{w}, grown: []work{w}}); !errors.Is(err, errMissing) {
		t.Errorf("the error is %v", err)
	}
	for _, want := range []string{"**missing: apt install gcc libflint-dev**", "**missing: apt install pari-gp**", "| Order 2 | Order 4 |"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is not in\n%s", want, &out)
		}
	}
}

func TestDisagreementIsCaught(t *testing.T) {
	const third = "3.33333333333333333333333333333e-1"
	for _, c := range []struct {
		agree              func(ours, theirs []string) (string, error)
		ours, theirs, want string
	}{
		{sameFractions, "1 1/2", "1 1/2", "every entry equal"},
		{sameFractions, "1 1/2", "1 2/4", ""},
		{sameDigits(30), third, "0.3333333333333333333333333333334", "every digit equal"},
		{sameDigits(30), third, "0.3333333333333333333333333333336", ""},
		{sameDigits(30), third, "0.3333", ""},
		{sameLargest, "2 1 1e-400", "2.0000000001 1.001 NaN", "1 of 3 values to 10 digits"},
		{sameLargest, "2 1", "2.000000001 1", ""},
		{sameLargest, "2 1", "Inf 1", ""},
	} {
		if got, err := c.agree(strings.Fields(c.ours), strings.Fields(c.theirs)); got != c.want || (err == nil) == (c.want == "") {
			t.Errorf("%s against %s: %q, %v", c.ours, c.theirs, got, err)
		}
	}
}

func TestWholeCommandsRunAtASmallOrder(t *testing.T) {
	b := newBench(t)
	for _, c := range commands {
		t.Run(c.name, func(t *testing.T) {
			c.order = min(c.order, 13)
			table, err := b.commandTable(t.Context(), []command{c})
			if errors.Is(err, errMissing) {
				t.Skip(err)
			}
			if err != nil || !strings.Contains(table, c.title) || c.rival.agree != nil && !strings.Contains(table, " equal |") {
				t.Fatal(table, err)
			}
		})
	}
}
