package claim

import (
	"embed"
	"path"
	"slices"

	"github.com/tnverify/tnverify/exact"
)

//go:embed statements/*.toml catalogue/*.toml
var embedded embed.FS

// Statements returns the statements of the paper that fit the claim format,
// as printed and as corrected.
func Statements() ([]*Claim, error) { return parseFolder("statements") }

// Catalogue returns one claim for each family of the catalogue, sorted by file
// name. Each gives a BD, and its n is the order, or the number of rows.
func Catalogue() ([]*Claim, error) { return parseFolder("catalogue") }

// CatalogueEntry returns the claim of the [Catalogue] with this id, or nil. It reads no other.
func CatalogueEntry(id string) (*Claim, error) {
	found, err := parseFolder("catalogue", id+".toml")
	if len(found) == 0 {
		return nil, err
	}
	return found[0], nil
}

// parseFolder reads all its files, or only those named.
func parseFolder(folder string, only ...string) ([]*Claim, error) {
	entries, err := embedded.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var all []*Claim
	for _, entry := range entries {
		if only != nil && !slices.Contains(only, entry.Name()) {
			continue
		}
		name := path.Join(folder, entry.Name())
		content, err := embedded.ReadFile(name)
		if err != nil {
			return nil, err
		}
		claims, err := Parse(name, content, exact.DefaultLimits())
		if err != nil {
			return nil, err
		}
		all = append(all, claims...)
	}
	return all, nil
}
