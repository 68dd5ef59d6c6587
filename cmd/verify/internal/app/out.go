package app

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// Out is where a command's result goes: the file of --out, or standard output.
type Out struct {
	cmd  *cobra.Command
	path string
}

// OutFlag declares --out on cmd.
func OutFlag(cmd *cobra.Command) *Out {
	o := &Out{cmd: cmd}
	cmd.Flags().StringVar(&o.path, "out", "", "write the result to `FILE`, in the format that --format names")
	return o
}

// Extension returns that of the file, in lower case.
func (o *Out) Extension() string { return strings.ToLower(filepath.Ext(o.path)) }

func (o *Out) isNamed() bool { return o.path != "" && o.path != "-" }

// IsFile reports whether the result goes to a file, if only by the shell's >.
func (o *Out) IsFile() bool {
	file, ok := stdout(o.cmd)
	if o.isNamed() || !ok {
		return o.isNamed()
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// Replaces reports whether the result would take the place of the file at path.
func (o *Out) Replaces(path string) bool {
	out, outErr := os.Stat(o.path)
	other, otherErr := os.Stat(path)
	return outErr == nil && otherErr == nil && out.Mode().IsRegular() && os.SameFile(out, other)
}

// promised lists the formats that an extension stands for. It is empty for those that no command writes.
var promised = map[string][]Format{
	".csv": {CSV}, ".json": {JSON}, ".tex": {LaTeX}, ".m": {MATLAB, Mathematica},
	".wl": {Mathematica}, ".wls": {Mathematica},
	".tsv": {}, ".mtx": {}, ".mat": {}, ".npy": {}, ".npz": {}, ".xlsx": {}, ".xls": {},
}

// Write writes a result, with a warning if the file's name promises another format.
func (o *Out) Write(format Format, content []byte) error {
	if !o.isNamed() {
		_, err := o.cmd.OutOrStdout().Write(content)
		return err
	}
	switch formats, known := promised[o.Extension()]; {
	case !known, slices.Contains(formats, format):
	case len(formats) == 0:
		o.cmd.PrintErrf("warning: %s gets the %s format, since no --format writes %s files; most programs read --format csv\n",
			o.path, format, o.Extension())
	default:
		o.cmd.PrintErrf("warning: %s gets the %s format, whatever its name; pass --format %s\n", o.path, format, formats[0])
	}
	// The file may be the terminal, by a name such as /dev/stdout.
	if shared, ok := o.cmd.OutOrStdout().(sharedWriter); ok {
		shared.line.yield()
		defer shared.line.resume(nil)
	}
	return WriteFile(o.path, content)
}
