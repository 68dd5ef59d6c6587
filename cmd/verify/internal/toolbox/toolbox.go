// Package toolbox holds the functions for MATLAB and Octave. Each one runs the command, so nothing is compiled.
package toolbox

import (
	"embed"

	"github.com/tnverify/tnverify/cmd/internal/files"
)

//go:embed matlab
var embedded embed.FS

// Files returns the toolbox, as it is to be written into a folder.
func Files() ([]files.File, error) { return files.Read(embedded, "matlab") }
