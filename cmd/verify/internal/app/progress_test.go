package app

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestStatusLineTakesTurnsWithTheOutput(t *testing.T) {
	var screen strings.Builder
	start := time.Now()
	line := &statusLine{terminal: &screen, start: start, quietSince: start}
	out := sharedWriter{&screen, line}
	line.show(start.Add(time.Second/2), "too early", 80)
	line.show(start.Add(2500*time.Millisecond), "", 80)
	line.show(start.Add(time.Minute), "eliminating (3 of 9)", 21)
	_, _ = fmt.Fprint(out, "1, ")
	line.show(start.Add(time.Hour), "within a line", 80)
	_, _ = fmt.Fprintln(out, "2")
	line.show(start.Add(time.Hour), "more", 0)
	line.yield()
	line.show(start.Add(time.Hour), "after the end", 80)
	want := "|working, 2s|working, 1m0s: elimi|1, 2\n|working, 1h0m0s: more|"
	if got := strings.ReplaceAll(screen.String(), "\r\x1b[K", "|"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
