package family_test

import (
	"testing"

	"github.com/tnverify/tnverify/closedform/answer"
	"github.com/tnverify/tnverify/closedform/guess/internal/family"
)

func TestAbstractsOnlyWhatOneIndexDetermines(t *testing.T) {
	for source, want := range map[string]string{
		"sin(t(i)) + sin(t(j))*sqrt(2)":                  "hidden(i) + hidden(j)*hidden1",
		"sin(t(i) - t(j))*cos(t(j))":                     "sin(t(i) - t(j))*hidden(j)",
		"sum(k, 1, j, sin(k*t(i)))/sum(k, 1, n, t(k)^i)": "sum(k, 1, j, sin(k*t(i)))/hidden(i)",
	} {
		in, err := answer.FromFormula(source, 1)
		if err != nil {
			t.Fatal(err)
		}
		given, err := family.New(t.Context(), in, nil)
		if err != nil {
			t.Fatal(err)
		}
		general := given.Abstracted()
		if general.Entry.String() != want || general.Restored(general.Entry).String() != source {
			t.Errorf("%s gives %s, and then %s", source, general.Entry, general.Restored(general.Entry))
		}
	}
}
