package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// table is a Markdown table.
type table struct {
	header []string
	rows   [][]string
	errs   []error
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// fail records an error, and returns its first line as a cell.
func (t *table) fail(what string, err error) string {
	t.errs = append(t.errs, fmt.Errorf("%s: %w", what, err))
	line, _, _ := strings.Cut(err.Error(), "\n")
	return "**" + line + "**"
}

// finish returns the table, or nothing if it has no rows, and its errors.
func (t *table) finish() (string, error) {
	if len(t.rows) == 0 {
		return "", nil
	}
	text := "\n"
	for _, row := range slices.Concat([][]string{t.header, slices.Repeat([]string{"---"}, len(t.header))}, t.rows) {
		text += "| " + strings.Join(row, " | ") + strings.Repeat(" |", 1+len(t.header)-len(row)) + "\n"
	}
	return text, errors.Join(t.errs...)
}

func (b *bench) comparisonTable(ctx context.Context, compared []work) (string, error) {
	t := table{header: []string{
		"Work", "Ours, 1 thread", "Ours, all threads", "Peer", "Peer, 1 thread", "Peer, all threads",
		"Speed-up, 1 thread", "Speed-up, best", "Results",
	}}
	for _, w := range compared {
		title := fmt.Sprintf("%s, order %d", w.title, w.order)
		ours, err := b.eachThreadCount(true, func(threads int) (measurement, error) { return b.measureOurs(ctx, w, w.order, threads) })
		if err != nil {
			t.add(title, t.fail(w.name, err))
			continue
		}
		left := append([]string{title}, times(ours)...)
		for _, r := range w.rivals {
			cells, err := b.compare(ctx, w, r, ours)
			if err != nil {
				cells = []string{t.fail(w.name+", "+r.title, err)}
			}
			t.add(slices.Concat(left, []string{r.title}, cells)...)
			left = make([]string, len(left))
		}
	}
	return t.finish()
}

// compare returns the cells after the peer's name. There is no ratio without agreement.
func (b *bench) compare(ctx context.Context, w work, r rival, ours []measurement) ([]string, error) {
	theirs, err := b.measurePeer(ctx, w.name, w.order, r)
	if err != nil {
		return nil, err
	}
	agreement, err := r.agreement(ours, theirs)
	if err != nil {
		return nil, err
	}
	return append(times(theirs), ratio(theirs[0].seconds/ours[0].seconds), ratio(fastest(theirs)/fastest(ours)), agreement), nil
}

func (b *bench) commandTable(ctx context.Context, chosen []command) (string, error) {
	t := table{header: []string{"Whole command", "Time", "Peak memory", "Peer", "Peer's routine", "Peer's peak memory", "Speed-up", "Results"}}
	for _, c := range chosen {
		title := fmt.Sprintf("%s, order %d", c.title, c.order)
		ours, err := b.measureCommand(ctx, c)
		if err != nil {
			t.add(title, t.fail(c.name, err))
			continue
		}
		cells := []string{title, duration(ours.seconds), memory(ours)}
		if c.rival.command == nil {
			t.add(cells...)
			continue
		}
		cells = append(cells, c.rival.title)
		theirs, err := b.measurePeer(ctx, c.name, c.order, c.rival)
		var agreement string
		if err == nil {
			agreement, err = c.rival.agreement([]measurement{ours}, theirs)
		}
		if err != nil {
			t.add(append(cells, t.fail(c.name+", "+c.rival.title, err))...)
			continue
		}
		t.add(append(cells, duration(fastest(theirs)), memory(theirs[0]), ratio(fastest(theirs)/ours.seconds), agreement)...)
	}
	return t.finish()
}

func (b *bench) growthTable(ctx context.Context, grown []work) (string, error) {
	var orders []int
	for _, w := range grown {
		orders = append(orders, w.growth...)
	}
	slices.Sort(orders)
	orders = slices.Compact(orders)
	t := table{header: []string{"Time and peak memory, all threads"}}
	for _, order := range orders {
		t.header = append(t.header, fmt.Sprint("Order ", order))
	}
	for _, w := range grown {
		cells := make([]string, len(orders))
		for _, order := range w.growth {
			cell := &cells[slices.Index(orders, order)]
			if m, err := b.measureOurs(ctx, w, order, b.threads); err != nil {
				*cell = t.fail(fmt.Sprintf("%s at order %d", w.name, order), err)
			} else {
				*cell = duration(m.seconds) + ", " + memory(m)
			}
		}
		t.add(append([]string{w.title}, cells...)...)
	}
	return t.finish()
}

func fastest(all []measurement) float64 { return min(all[0].seconds, all[len(all)-1].seconds) }

// times returns the cells for one thread and for all.
func times(all []measurement) []string {
	cells := []string{"–", "–"}
	for k, m := range all {
		cells[k] = duration(m.seconds)
	}
	return cells
}

// ratio writes a speed-up; one that is a slowdown by k is 1/k.
func ratio(x float64) string {
	if x < 1 {
		return "1/" + figures(1/x)
	}
	return figures(x) + "×"
}

func duration(seconds float64) string {
	if seconds < 1 {
		return figures(1000*seconds) + " ms"
	}
	return figures(seconds) + " s"
}

func memory(m measurement) string {
	if m.peakKiB == 0 {
		return "memory unknown"
	}
	return fmt.Sprintf("%.0f MB", m.peakKiB*1024/1e6)
}

// figures writes x with one decimal below 10, and none from there on.
func figures(x float64) string {
	if x >= 10 {
		x = math.Round(x)
	}
	return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64)
}

func threadCount(n int) string {
	if n == 1 {
		return "1 thread"
	}
	return fmt.Sprint(n, " threads")
}
