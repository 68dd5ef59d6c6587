package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed peers
var peerSources embed.FS

var errMissing = errors.New("missing")

// peer is another library's way to do a work.
type peer struct {
	title    string
	packages string // in Debian
	threaded bool
	command  []string
	// builds are the C compiler's arguments; the first list that works is used.
	builds [][]string
}

var (
	flint = peer{
		title: "FLINT, Neville loop on fmpq", packages: "gcc libflint-dev",
		command: []string{"./peer"}, builds: [][]string{{"flint.c", "-lflint", "-lgmp"}},
	}
	pari = peer{
		title: "PARI/GP, Neville loop", packages: "pari-gp",
		command: []string{"gp", "-q", "-f", "-s", "1G", "-D", "recover=0", "neville.gp"},
	}
	arb = peer{
		title: "Arb, approx_eig_qr + eig_simple at 2048 bits", packages: "gcc libflint-arb-dev", threaded: true,
		command: []string{"./peer"},
		builds:  withArb("arb.c"),
	}
)

// withArb allows for Arb being part of FLINT from version 3 on.
func withArb(source string) [][]string {
	return [][]string{{source, "-lflint-arb", "-lflint", "-lgmp"}, {source, "-lflint", "-lgmp"}}
}

// flintRoutine is fmpq_mat_det or fmpq_mat_solve.
func flintRoutine(name string) peer {
	p := flint
	p.title, p.command, p.threaded = "FLINT fmpq_mat_"+name, []string{"./peer", name}, true
	return p
}

// arbInverse inverts the matrix of the input, or the Gaussian kernel.
func arbInverse(matrix string, bits int) peer {
	p := arb
	p.title, p.command, p.builds = fmt.Sprintf("Arb arb_mat_inv at %d bits", bits), []string{"./peer", matrix, fmt.Sprint(bits)}, withArb("inverse.c")
	return p
}

// lapack calls one of Octave's functions.
func lapack(title, function string) peer {
	return peer{
		title: title, packages: "octave libopenblas0-pthread", threaded: true,
		command: []string{"octave-cli", "-q", "-f", "-H", "lapack.m", function},
	}
}

// install makes p's command ready to run in b.dir, or fails with errMissing.
func (b *bench) install(ctx context.Context, p peer) error {
	sources, err := fs.Sub(peerSources, "peers")
	if err != nil {
		return err
	}
	if err := os.CopyFS(b.dir, sources); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	if p.builds == nil {
		_, err = exec.LookPath(p.command[0])
	}
	for _, arguments := range p.builds {
		if _, err = b.execute(ctx, append([]string{"cc", "-O2", "-o", "peer"}, arguments...), nil); err == nil {
			break
		}
	}
	if err != nil {
		return fmt.Errorf("%w: apt install %s\n%w", errMissing, p.packages, err)
	}
	return nil
}

// measurePeer returns a measurement for one thread and, if the peer can use them, for all.
func (b *bench) measurePeer(ctx context.Context, name string, order int, r rival) ([]measurement, error) {
	if err := b.install(ctx, r.peer); err != nil {
		return nil, err
	}
	if r.input != nil {
		entries, err := r.input(ctx, order)
		if err != nil {
			return nil, err
		}
		if err := os.WriteFile(filepath.Join(b.dir, "matrix.txt"), []byte(strings.Join(entries, "\n")+"\n"), 0o600); err != nil {
			return nil, err
		}
	}
	all, err := b.eachThreadCount(r.threaded, func(threads int) (measurement, error) {
		return b.measure(ctx, name+": "+r.title, order, threads, r.command)
	})
	if err == nil && !slices.Contains(b.versions, all[0].about) {
		b.versions = append(b.versions, all[0].about)
	}
	return all, err
}

func (b *bench) eachThreadCount(threaded bool, measure func(threads int) (measurement, error)) ([]measurement, error) {
	one, err := measure(1)
	if err != nil || !threaded || b.threads == 1 {
		return []measurement{one}, err
	}
	all, err := measure(b.threads)
	return []measurement{one, all}, err
}
