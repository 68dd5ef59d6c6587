// Bench times tnverify beside FLINT, PARI/GP, Arb and LAPACK, checks that both
// sides computed the same thing, and records how time and memory grow with the
// order. It prints the tables of docs/performance.md.
//
// Usage:
//
//	go run ./cmd/verify/internal/bench [-rows det,hilbert,growth-eig] [-repeat 1s]
//
// It exits 1 if a peer is missing, fails, or disagrees with us.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// growthPrefix turns the name of a work into that of its growth row.
const growthPrefix = "growth-"

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	if name := os.Getenv(workVariable); name != "" {
		return serve(ctx, os.Stdout, name)
	}
	names := flag.String("rows", strings.Join(rowNames(), ","), "the rows to measure")
	repeat := flag.Duration("repeat", time.Second, "repeat each computation for this long, and keep its best time")
	flag.Parse()
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; choose rows with -rows", flag.Arg(0))
	}
	chosen, err := choose(strings.Split(*names, ","))
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "tnverify-bench")
	if err != nil {
		return err
	}
	b := &bench{dir: dir, repeat: *repeat, threads: runtime.GOMAXPROCS(0), progress: os.Stderr}
	return errors.Join(b.report(ctx, os.Stdout, chosen), os.RemoveAll(dir))
}

func rowNames() []string {
	var compared, grown []string
	for _, c := range commands {
		compared = append(compared, c.name)
	}
	for _, w := range works {
		compared = append(compared, w.name)
		if w.growth != nil {
			grown = append(grown, growthPrefix+w.name)
		}
	}
	return append(compared, grown...)
}

// rows are the whole commands to time, the routines to compare with their peers, and those whose growth to record.
type rows struct {
	commands        []command
	compared, grown []work
}

func choose(names []string) (chosen rows, err error) {
	for _, name := range names {
		if !slices.Contains(rowNames(), name) {
			return chosen, fmt.Errorf("there is no row %q; the rows are %s", name, strings.Join(rowNames(), ", "))
		}
	}
	chosen.commands = slices.DeleteFunc(slices.Clone(commands), func(c command) bool { return !slices.Contains(names, c.name) })
	for _, w := range works {
		if slices.Contains(names, w.name) {
			chosen.compared = append(chosen.compared, w)
		}
		if slices.Contains(names, growthPrefix+w.name) {
			chosen.grown = append(chosen.grown, w)
		}
	}
	return chosen, nil
}

// report measures everything, and then prints it. A failure spoils only its own row.
func (b *bench) report(ctx context.Context, out io.Writer, chosen rows) error {
	whole, wholeErr := b.commandTable(ctx, chosen.commands)
	comparison, comparisonErr := b.comparisonTable(ctx, chosen.compared)
	growth, growthErr := b.growthTable(ctx, chosen.grown)
	if err := ctx.Err(); err != nil {
		return err
	}
	cpu := cmp.Or(procValue("/proc/cpuinfo", "model name"), "An unknown processor")
	software := append([]string{fmt.Sprintf("%s on %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)}, b.versions...)
	_, err := fmt.Fprintf(out, "%s, %s. %s.\n%s%s%s", cpu, threadCount(b.threads), strings.Join(software, "; "), whole, comparison, growth)
	return errors.Join(wholeErr, comparisonErr, growthErr, err)
}

// procValue returns the value on a "key: value" line of a file in Linux's /proc, or "".
func procValue(path, key string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
