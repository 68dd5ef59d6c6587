package source

import (
	"context"
	"fmt"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/cmd/verify/internal/app"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile"
)

// ReadBD reads a BD, or the B of a pair [B, C]. C follows B in the same file, or is in
// the file diagonals, or else is nil.
func (s *Flags) ReadBD(
	ctx context.Context, path, diagonals string, options matfile.Options,
) (b, c *answer.Table, err error) {
	options.AsFloat64, options.Lean = s.asFloat64, true
	if err := s.admit(path, &options); err != nil {
		return nil, nil, err
	}
	first, second, err := matfile.ReadPair(ctx, path, s.cmd.InOrStdin(), options)
	switch {
	case err != nil:
		return nil, nil, err
	case second != nil && diagonals != "":
		return nil, nil, fmt.Errorf("%s holds both B and C, so leave out %s", first.Name, diagonals)
	}
	tables := make([]*answer.Table, 2)
	for k, table := range []*matfile.Table{first, second} {
		if table == nil {
			break
		}
		for _, note := range table.Notes {
			app.Notef(s.cmd, "%s", note)
		}
		tables[k] = formulas(table, table.Cells)
	}
	if diagonals != "" {
		tables[1], err = s.ReadTable(ctx, diagonals, options)
	}
	return tables[0], tables[1], err
}
