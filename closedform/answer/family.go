package answer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/closedform"
	"github.com/tnverify/tnverify/closedform/claim"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/suggest"
	"github.com/tnverify/tnverify/internal/tree"
)

// Family is a matrix of each order, with formulas in i, j and n.
type Family struct {
	ID, Title         string
	Params, Sequences []string
	// Optional parameters play a part only when they are named.
	Optional   []string
	Matrix, BD *expr.Node
	// Assume lists the conditions under which BD is what elimination gives.
	Assume    []*expr.Node
	Let       []claim.Definition
	Functions []claim.Function
	// Remark says what the formulas leave out.
	Remark string

	// inPaper means that package closedform does the computing.
	inPaper bool
	// cols is the parameter, if there is one, that stands for the number of columns.
	cols string
	// full is Matrix with the optional parameters.
	full *expr.Node
}

// unweighted returns a formula without its factors from the sequence a.
func unweighted(formula *expr.Node) *expr.Node {
	return tree.Rewrite(formula, func(n *expr.Node) *expr.Node {
		if n.Op == expr.Mul && n.Args[0].Name == "a" {
			return n.Args[1]
		}
		return n
	})
}

// paperFamilies takes the formulas from their one home, the paper's statements. The
// last three families have no statement of their BD, which is the lattice's at their parameters.
func paperFamilies() ([]*Family, error) {
	statements, err := claim.Statements()
	if err != nil {
		return nil, err
	}
	by := map[string]*claim.Claim{}
	for _, c := range statements {
		by[c.ID] = c
	}
	family := func(id, title, statement, bd, assume string) *Family {
		c := *by[statement]
		if c.BD == nil {
			c.Matrix, c.BD = c.Equals, expr.MustParse(bd)
		}
		return &Family{
			ID: id, Title: title, Params: c.Params, inPaper: true,
			Matrix: c.Matrix, BD: c.BD, Assume: []*expr.Node{expr.MustParse(assume)},
		}
	}
	pascal := family("pascal", "Generalized Pascal matrix", "pascal-generic", "", "i == n || x^2 != (i-1)^2*lambda^2")
	pascal.Optional, pascal.full = []string{"y", "a"}, by["pascal-xya"].Matrix
	pascal.Remark = "With y, column j and pivot j are multiplied by rising(y, j-1, lambda); " +
		"with the sequence a, also by a(j-1).\n" +
		"At x = k*lambda only k columns of multipliers remain, and at x = -k*lambda only k subdiagonals."
	return []*Family{
		pascal,
		family("lattice", "Lattice path matrix", "lattice-bd", "", "alpha*beta + gamma != 0"),
		family("r", "Symmetric generalized Pascal matrix", "case-r", "if(i == j, (x*y)^(i-1), i > j, y, x)", "x*y != 0"),
		family("phi", "Extended generalized Pascal matrix", "case-phi", "if(i == j, y^(2*i-2), i > j, x*y, 0)", "y != 0"),
		family("psi", "Extended generalized symmetric Pascal matrix", "case-psi",
			"if(i == j, y^(2*i-2), i > j, x*y, y/x)", "x*y != 0"),
	}, nil
}

// Families returns the paper's families, then the catalogue's.
func Families() ([]*Family, error) {
	catalogue, err := claim.Catalogue()
	if err != nil {
		return nil, err
	}
	families, err := paperFamilies()
	if err != nil {
		return nil, err
	}
	for _, c := range catalogue {
		families = append(families, catalogueFamily(c))
	}
	return families, nil
}

func catalogueFamily(c *claim.Claim) *Family {
	family := &Family{
		ID: c.ID, Title: c.Title, Params: c.Params, Sequences: c.Sequences,
		Matrix: c.Matrix, BD: c.BD, Assume: c.Assume, Let: c.Let, Functions: c.Functions,
	}
	if c.Cols != nil {
		// In a family n is the number of columns, and the catalogue's formulas do not use that of rows.
		family.cols = c.Cols.Name
		family.Let = append(family.Let, claim.Definition{Name: family.cols, Value: expr.MustParse("n")})
		family.Remark = "Here n is the number of columns; it is the order, unless " + family.cols + " or the columns are given."
	}
	return family
}

// FindFamily returns the family with this id, in any case.
func FindFamily(id string) (*Family, error) {
	// Reading all the families takes longer than many a computation.
	wanted := strings.ToLower(expr.CanonicalName(id))
	if c, _ := claim.CatalogueEntry(wanted); c != nil {
		return catalogueFamily(c), nil
	}
	isWanted := func(family *Family) bool { return family.ID == wanted }
	if families, _ := paperFamilies(); slices.ContainsFunc(families, isWanted) {
		return families[slices.IndexFunc(families, isWanted)], nil
	}
	families, err := Families() // which reports any error of the two above
	if err != nil {
		return nil, err
	}
	var ids []string
	for _, family := range families {
		ids = append(ids, family.ID)
	}
	return nil, fmt.Errorf("no family is named %q%s (answer.Families lists them)", id, suggest.Hint(wanted, ids))
}

// closedForm returns the member of the paper's families that s describes. That second
// copy of the formulas knows the BD at x = ±kλ too, and is the faster: see BenchmarkPaperFamilies.
func (s *scope[T]) closedForm() (closedform.Family[T], error) {
	f, v := s.field, s.values
	switch s.in.Family.ID {
	case "lattice":
		return closedform.Lattice(f, v["alpha"], v["beta"], v["gamma"]), nil
	case "r":
		return closedform.RXY(f, v["x"], v["y"]), nil
	case "phi":
		return closedform.Phi(f, v["x"], v["y"]), nil
	case "psi":
		return closedform.Psi(f, v["x"], v["y"]), nil
	}
	if s.in.mentions("a") {
		a, err := exact.Generate(1, s.in.Size, func(_, k int) (T, error) { return s.term("a", k) })
		if err != nil {
			return closedform.Family[T]{}, err
		}
		return closedform.PascalXYA(f, v["x"], v["y"], v["lambda"], a.Row(0)), nil
	}
	if s.in.mentions("y") {
		return closedform.PascalXY(f, v["x"], v["y"], v["lambda"]), nil
	}
	return closedform.PascalLambda(f, v["x"], v["lambda"]), nil
}

// hasSlowBD reports whether an entry of the BD is a sum or a product, so that all of them take n³ steps.
func (f *Family) hasSlowBD() (slow bool) {
	if !f.inPaper {
		f.BD.Walk(func(n *expr.Node) { slow = slow || n.Indices() > 0 })
	}
	return slow
}

// hasShortEntries reports whether the entries take only arithmetic, which keeps a system quick to lift.
func (f *Family) hasShortEntries() bool {
	short := true
	f.Matrix.Walk(func(n *expr.Node) { short = short && n.Op != expr.Call && n.Op != expr.Pow })
	return short
}
