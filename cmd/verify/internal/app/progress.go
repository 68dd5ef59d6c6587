package app

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/tnverify/tnverify/internal/progress"
)

// statusLine shows the time and the tasks under way, once a command has been silent for a second.
type statusLine struct {
	mu       sync.Mutex
	terminal io.Writer
	start    time.Time
	// quietSince is the last time that the command wrote or read, and busy counts the calls in which it does.
	quietSince time.Time
	busy       int
	// midLine means that the command's output so far does not end with its line.
	shown, midLine bool
}

// showProgress gives cmd a status line until stop is called, if standard error is a terminal.
func showProgress(ctx context.Context, cmd *cobra.Command) (_ context.Context, stop func()) {
	terminal, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) || os.Getenv("TERM") == "dumb" {
		return ctx, func() {}
	}
	line := &statusLine{terminal: terminal, start: time.Now(), quietSince: time.Now()}
	cmd.SetOut(sharedWriter{cmd.OutOrStdout(), line})
	cmd.SetErr(sharedWriter{terminal, line})
	if input, ok := cmd.InOrStdin().(*os.File); ok && term.IsTerminal(int(input.Fd())) {
		cmd.SetIn(sharedReader{input, line})
	}
	ctx, board := progress.Watch(ctx)
	done := make(chan struct{})
	go func() {
		for ticks := time.Tick(200 * time.Millisecond); ; {
			select {
			case <-done:
				return
			case now := <-ticks:
				width, _, _ := term.GetSize(int(terminal.Fd()))
				line.show(now, board.String(), width)
			}
		}
	}()
	return ctx, func() {
		line.yield()
		close(done)
	}
}

func (l *statusLine) show(now time.Time, tasks string, width int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.busy > 0 || l.midLine || now.Sub(l.quietSince) < time.Second {
		return
	}
	text := []rune(strings.TrimSuffix(fmt.Sprintf("working, %s: %s", now.Sub(l.start).Truncate(time.Second), tasks), ": "))
	if width > 1 {
		// A line that wraps could not be erased.
		text = text[:min(len(text), width-1)]
	}
	l.write(string(text))
}

func (l *statusLine) write(text string) {
	l.shown = text != ""
	// A lost status line is no reason to stop the work.
	_, _ = io.WriteString(l.terminal, "\r\x1b[K"+text)
}

// yield erases the line, and keeps it away until resume is called.
func (l *statusLine) yield() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.busy++; l.shown {
		l.write("")
	}
}

func (l *statusLine) resume(written []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.busy, l.quietSince = l.busy-1, time.Now()
	if len(written) > 0 {
		l.midLine = written[len(written)-1] != '\n'
	}
}

// sharedWriter and sharedReader take turns on the terminal with the status line.
type (
	sharedWriter struct {
		io.Writer
		line *statusLine
	}
	sharedReader struct {
		io.Reader
		line *statusLine
	}
)

func (w sharedWriter) Write(p []byte) (int, error) {
	w.line.yield()
	defer w.line.resume(p)
	return w.Writer.Write(p)
}

func (r sharedReader) Read(p []byte) (int, error) {
	r.line.yield()
	defer r.line.resume(nil)
	return r.Reader.Read(p)
}

// stdout returns the standard output of cmd, if that is a file of any kind.
func stdout(cmd *cobra.Command) (*os.File, bool) {
	out := cmd.OutOrStdout()
	if shared, ok := out.(sharedWriter); ok {
		out = shared.Writer
	}
	file, ok := out.(*os.File)
	return file, ok
}
