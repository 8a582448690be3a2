package datasets_test

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// outsideThePackage writes a recipe's names as a notebook must.
var outsideThePackage = strings.NewReplacer("must(Code(", "qec.Must(datasets.Code(", "must(", "qec.Must(")

// codeCells returns the source of each code cell of a notebook.
func codeCells(t *testing.T, path string) (sources []string) {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Type   string `json:"cell_type"`
			Source []string
		}
	}
	if err := json.Unmarshal(qec.Must(os.ReadFile(path)), &notebook); err != nil {
		t.Fatal(err)
	}
	for _, cell := range notebook.Cells {
		if cell.Type == "code" {
			sources = append(sources, strings.Join(cell.Source, ""))
		}
	}
	return sources
}

// program is Go source as text without comments: the declarations but for imports, and apart from
// them the statements of each function whose name starts with "figure".
type program struct {
	declarations []string
	figures      [][]string
}

func parse(source string) (p program) {
	files := token.NewFileSet()
	text := func(node ast.Node) string {
		var b strings.Builder
		qec.Must(0, printer.Fprint(&b, files, node))
		return outsideThePackage.Replace(b.String())
	}
	for _, declaration := range qec.Must(parser.ParseFile(files, "", source, 0)).Decls {
		function, isFunction := declaration.(*ast.FuncDecl)
		if isFunction && strings.HasPrefix(function.Name.Name, "figure") {
			var statements []string
			for _, statement := range function.Body.List {
				statements = append(statements, text(statement))
			}
			p.figures = append(p.figures, statements)
		} else if written := text(declaration); !strings.HasPrefix(written, "import") {
			p.declarations = append(p.declarations, written)
		}
	}
	return p
}

func TestNotebookCellsAreTheRecipes(t *testing.T) {
	recipes := parse(string(qec.Must(os.ReadFile("figures_recipes.go"))))
	cells := codeCells(t, "../notebooks/06-paper-figures.ipynb")
	setUp, figureCells := cells[0], cells[1:len(cells)-1] // the last cell has the claims
	source := "package main\n" + setUp
	for _, cell := range figureCells {
		source += "\nfunc figure() {" + strings.TrimPrefix(cell, "%%") + "\n}"
	}
	notebook := parse(source)

	// Each side opens with a declaration of its own: the list of recipes, and the context.
	if got, want := notebook.declarations[1:], recipes.declarations[1:]; !slices.Equal(got, want) {
		t.Errorf("the first cell declares\n%s\nand the recipes\n%s", got, want)
	}
	if len(notebook.figures) != len(recipes.figures) {
		t.Fatalf("the notebook has %d figures, for %d recipes", len(notebook.figures), len(recipes.figures))
	}
	for i, recipe := range recipes.figures {
		last := len(recipe) - 1
		if strings.HasPrefix(recipe[last], "return figure, ") {
			recipe[last] = "figure.Show()"
		}
		if cell := notebook.figures[i]; !slices.Equal(cell, recipe) {
			t.Errorf("figure %d: the cell reads\n%s\n\nand the recipe\n%s",
				i+1, strings.Join(cell, "\n"), strings.Join(recipe, "\n"))
		}
	}
}
