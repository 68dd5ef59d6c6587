package main

// Every measurement, ours too, is a process of its own, so that it has its own
// thread limit and peak memory. It reads its settings from BENCH_ variables, and
// prints a line about itself, its best time in seconds, and its results, one to a line.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// workVariable makes this program measure one work, instead of directing others.
const workVariable = "BENCH_WORK"

// bench directs the measurements, one at a time.
type bench struct {
	dir      string // holds the peers and their input
	verify   string // the program, once it is built
	repeat   time.Duration
	threads  int
	progress io.Writer
	versions []string // of the peers that have run
}

type measurement struct {
	about            string // a peer's version
	seconds, peakKiB float64
	values           []string
}

// execute runs a command in b.dir, and returns its output.
func (b *bench) execute(ctx context.Context, command, env []string) (string, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	var complaints bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stderr = b.dir, append(os.Environ(), env...), &complaints
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command[0], err, bytes.TrimSpace(complaints.Bytes()))
	}
	return string(output), nil
}

// watch is execute, with the peak memory if GNU time is there to tell it. The kernel's figure for
// a child of ours would start from our own peak.
func (b *bench) watch(ctx context.Context, command, env []string) (output string, peakKiB float64, err error) {
	const report = "peak.txt"
	if _, err := exec.LookPath("time"); err == nil && runtime.GOOS == "linux" {
		command = append([]string{"time", "-f", "%M", "-o", report}, command...)
	}
	output, err = b.execute(ctx, command, env)
	peak, _ := os.ReadFile(filepath.Join(b.dir, report))
	peakKiB, _ = strconv.ParseFloat(strings.TrimSpace(string(peak)), 64)
	return output, peakKiB, err
}

func (b *bench) measure(ctx context.Context, label string, order, threads int, command []string, env ...string) (measurement, error) {
	_, _ = fmt.Fprintf(b.progress, "%s, order %d, %s\n", label, order, threadCount(threads))
	env = append(env, fmt.Sprint("BENCH_ORDER=", order), fmt.Sprint("BENCH_MILLISECONDS=", b.repeat.Milliseconds()))
	for _, name := range []string{"BENCH_THREADS", "GOMAXPROCS", "OPENBLAS_NUM_THREADS"} {
		env = append(env, fmt.Sprint(name, "=", threads))
	}
	output, peak, err := b.watch(ctx, command, env)
	if err != nil {
		return measurement{}, err
	}
	lines := strings.Split(strings.TrimSpace(output), "\n")
	if len(lines) < 3 {
		return measurement{}, fmt.Errorf("%s printed no results", command[0])
	}
	seconds, err := strconv.ParseFloat(lines[1], 64)
	return measurement{about: lines[0], seconds: seconds, peakKiB: peak, values: lines[2:]}, err
}

func (b *bench) measureOurs(ctx context.Context, w work, order, threads int) (measurement, error) {
	self, err := os.Executable()
	if err != nil {
		return measurement{}, err
	}
	return b.measure(ctx, w.name+": ours", order, threads, []string{self}, workVariable+"="+w.name)
}

// serve is our side of a measurement.
func serve(ctx context.Context, out io.Writer, name string) error {
	chosen, nameErr := choose([]string{name})
	order, orderErr := strconv.Atoi(os.Getenv("BENCH_ORDER"))
	repeat, repeatErr := time.ParseDuration(os.Getenv("BENCH_MILLISECONDS") + "ms")
	if err := errors.Join(nameErr, orderErr, repeatErr); err != nil {
		return err
	}
	if len(chosen.compared) == 0 {
		return fmt.Errorf("%s is not a work", name)
	}
	compute, err := chosen.compared[0].prepare(ctx, order)
	if err != nil {
		return err
	}
	var results func() []string
	best := math.Inf(1)
	for end := time.Now().Add(repeat); results == nil || time.Now().Before(end); {
		start := time.Now()
		if results, err = compute(); err != nil {
			return err
		}
		best = min(best, time.Since(start).Seconds())
	}
	_, err = fmt.Fprintf(out, "tnverify\n%g\n%s\n", best, strings.Join(results(), "\n"))
	return err
}
