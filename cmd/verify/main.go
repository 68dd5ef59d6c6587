// Command verify checks theorems about totally nonnegative matrices, computes
// exact and certified answers, and grades other programs' results.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tnverify/tnverify/cmd/verify/internal/app"
)

// commands has one entry for each command, beside those in matrixCommands. Each lives in its own file.
var commands = []func(*app.Options) *cobra.Command{
	paperCommand,
	claimCommand,
	guessCommand,
	newFamiliesCommand,
	opCommand,
	newCheckCommand,
	newConformCommand,
	newVectorsCommand,
	experimentsCommand,
	toolboxCommand,
}

func main() {
	if os.Getenv("GOGC") == "" {
		delayFirstCollection()
	}
	os.Exit(int(run()))
}

// delayFirstCollection lets the heap reach 32 MB, and not 4, which spares a short command all collections.
func delayFirstCollection() {
	const early = 800
	usual := debug.SetGCPercent(early)
	runtime.AddCleanup(new([64]byte), func(usual int) {
		if chosen := debug.SetGCPercent(usual); chosen != early { // by the command
			debug.SetGCPercent(chosen)
		}
	}, usual)
}

func run() app.Status {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	root := newRoot()
	status, message := app.Explain(root.ExecuteContext(ctx))
	if message != "" {
		root.PrintErrln("verify:", message)
	}
	return status
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "verify",
		Short: "Exact verification for totally nonnegative matrices",
		Long: `Exact verification for totally nonnegative (TN) matrices and their bidiagonal
decompositions (BD).

Exit codes: 0 all as expected; 1 a claim or a check failed; 2 bad usage or
input, or no answer exists; 3 undecided, or past a limit.`,
		Version:       version(debug.ReadBuildInfo()),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	options := app.NewOptions(root)
	for _, command := range commands {
		root.AddCommand(command(options))
	}
	for _, help := range matrixCommands {
		root.AddCommand(newMatrixCommand(help, options))
	}
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		if cmd.Name() == cobra.ShellCompRequestCmd { // other commands start sooner without
			offerValues(root)
		}
	}
	return root
}

// version names the build. Go derives the module's version from the tag, or from the commit and its date.
func version(build *debug.BuildInfo, known bool) string {
	if !known {
		return "unknown"
	}
	return fmt.Sprintf("%s (%s %s/%s)", build.Main.Version, build.GoVersion, runtime.GOOS, runtime.GOARCH)
}
