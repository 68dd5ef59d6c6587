package matfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tnverify/tnverify/exact"
)

func TestPairWithAFullWidthColon(t *testing.T) {
	const text = "2 3\n4 5\ndiagonals：\n1 1\n0 1\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, content := range []string{text, wide} {
		b, c, err := ReadPair(t.Context(), "-", strings.NewReader(content), Options{Limits: exact.DefaultLimits()})
		if err != nil || c == nil || b.Cells.Rows() != 2 || c.Cells.At(1, 0).Text != "0" {
			t.Errorf("%q gives %v and %v, %v", content, b, c, err)
		}
	}
}
