// Package plots writes the experiments as CSV tables, SVG pictures and one HTML page.
package plots

import (
	"bytes"
	_ "embed" // for the page's template
	"encoding/csv"
	"fmt"
	"html/template"
	"math"
	"strconv"

	"github.com/tnverify/tnverify/cmd/internal/files"
	"github.com/tnverify/tnverify/proptest/experiments"
)

// Index is the name of the page that holds everything.
const Index = "index.html"

//go:embed index.html.tmpl
var pageSource string

// page is what the template shows.
type page struct {
	*experiments.Report
	Citation, Ours, Dense string
	Sections              []section
}

type section struct {
	experiments.Figure
	Number  int
	Picture template.HTML
}

// Files returns a picture and a table for each figure, the table of references,
// and last the page, which cites the paper as given.
func Files(report *experiments.Report, citation string) ([]files.File, error) {
	var all []files.File
	content := page{Report: report, Citation: citation, Ours: ours.name, Dense: dense.name}
	for k, figure := range report.Figures {
		picture, err := drawFigure(report.N, figure)
		if err != nil {
			return nil, fmt.Errorf("figure %d: %w", k+1, err)
		}
		name := fmt.Sprintf("figure%d-%s", k+1, figure.ID)
		all = append(all, files.File{Name: name + ".svg", Content: picture},
			files.File{Name: name + ".csv", Content: table(report.N, errorColumns(figure))})
		inline := bytes.TrimPrefix(picture, []byte(`<?xml version="1.0"?>`))
		// The picture's own writer has escaped its text.
		content.Sections = append(content.Sections, section{figure, k + 1, template.HTML(inline)})
	}
	all = append(all, files.File{Name: "references.csv", Content: table(report.N, referenceColumns(report.References))})

	layout, err := template.New(Index).Funcs(template.FuncMap{"short": short}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	if err := layout.Execute(&html, content); err != nil {
		return nil, err
	}
	return append(all, files.File{Name: Index, Content: html.Bytes()}), nil
}

// short writes a relative error for people.
func short(relative float64) string {
	switch {
	case relative == 0:
		return "0"
	case math.IsInf(relative, 1):
		return "∞"
	}
	return fmt.Sprintf("%.1e", relative)
}

// A column has a heading, and a cell for each n.
type column struct {
	heading string
	cell    func(row int) string
}

func errorColumns(figure experiments.Figure) []column {
	var columns []column
	for _, panel := range figure.Panels {
		for _, m := range methodsOf(panel) {
			columns = append(columns, column{panel.ID + "_" + m.id, func(row int) string {
				return strconv.FormatFloat(m.series(panel)[row], 'e', 3, 64)
			}})
		}
	}
	return columns
}

func referenceColumns(references []experiments.Reference) []column {
	var columns []column
	for _, r := range references {
		columns = append(columns, column{r.ID, func(row int) string { return r.Values[row].Scientific() }})
	}
	return columns
}

func table(ns []int, columns []column) []byte {
	records := [][]string{{"n"}}
	for _, n := range ns {
		records = append(records, []string{strconv.Itoa(n)})
	}
	for _, c := range columns {
		records[0] = append(records[0], c.heading)
		for row := range ns {
			records[row+1] = append(records[row+1], c.cell(row))
		}
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(records) // a buffer takes everything
	return text.Bytes()
}
