package qec_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// The manual is tested from its own pages. Each fenced block of "go" or "sh" is an example, and the block
// of "text" after it is all that the example prints, standard error included; with no such block it must
// print nothing. The examples of a page run in order in one empty folder, so that one may read the files of
// another. Commands that cannot run there, such as an installation, are indented and not fenced.

// pagesWithoutExamples show code that needs a kernel, or only sketch it.
var pagesWithoutExamples = []string{"architecture.md", "jupyter.md"}

// manualImports are the packages that a Go example may use when it is only the body of main.
var manualImports = []string{
	"context", "fmt", "math",
	"github.com/proseqec/proseqec/datasets",
	"github.com/proseqec/proseqec/plotting",
	"github.com/proseqec/proseqec/qec",
}

// workedExample is a block of code on a page, with the output shown below it.
type workedExample struct {
	page     string
	line     int
	language string
	code     string
	output   string
}

func TestTheManualsExamplesPrintWhatItShows(t *testing.T) {
	slow(t)
	examples := manualExamples(t)
	programs := t.TempDir()
	buildExamples(t, examples, filepath.Join(programs, "examples"))
	goBuild(t, filepath.Join(programs, "qec"), "./cmd/qec")

	folders := map[string]string{}
	for number, example := range examples {
		if folders[example.page] == "" {
			folders[example.page] = t.TempDir()
		}
		script := example.code
		if example.language == "go" {
			script = fmt.Sprint("examples ", number)
		}
		command := exec.CommandContext(t.Context(), "sh", "-ec", script)
		command.Dir = folders[example.page]
		command.Env = append(os.Environ(), "PATH="+programs+string(os.PathListSeparator)+os.Getenv("PATH"))
		printed, err := command.CombinedOutput()
		if err != nil {
			t.Errorf("%s:%d: %v\n%s", example.page, example.line, err, printed)
		} else if !showsOutput(example.output, string(printed)) {
			t.Errorf("%s:%d prints\n%s\nand the page shows\n%s", example.page, example.line, printed, example.output)
		}
	}

	const leastPictureBytes = 10_000
	picture, err := os.ReadFile(filepath.Join(folders["../README.md"], "comparison.png"))
	if len(picture) < leastPictureBytes {
		t.Errorf("the README's picture has %d bytes: %v", len(picture), err)
	}
}

func TestOutputIsComparedToTheDigitsShown(t *testing.T) {
	for _, c := range []struct {
		shown, printed string
		same           bool
	}{
		{"a,0.00053…,7", "a,0.000538,7", true},
		{"a,0.00053…,7", "a,0.000526,7", true},
		{"a,0.00053…,7", "a,0.000541,7", false},
		{"a,0.00053…,7", "a,0.000524,7", false},
		{"a,0.00053…,7", "a,0.000538,8", false},
		{"5.3…e-04", "0.000538", true},
		{"5.3…e-04", "5.38e-05", false},
		{"-5.3…", "-5.38", true},
		{"-5.3…", "5.38", false},
		{"± …", "± 3e-06", true},
		{"± …", "± NaN", false},
		{"0.53", "0.531", false},
		{"a  b \n", "a b", true},
		{"a", "a\nwarning", false},
	} {
		if showsOutput(c.shown, c.printed) != c.same {
			t.Errorf("%q for %q should be %v", c.shown, c.printed, c.same)
		}
	}
}

// manualExamples returns the examples of the README and of docs/, in the order of each page.
func manualExamples(t *testing.T) []workedExample {
	t.Helper()
	fenced := regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	var examples []workedExample
	for _, page := range append(qec.Must(filepath.Glob("../docs/*.md")), "../README.md") {
		if slices.Contains(pagesWithoutExamples, filepath.Base(page)) {
			continue
		}
		text := string(qec.Must(os.ReadFile(page)))
		awaitsOutput := false
		for _, block := range fenced.FindAllStringIndex(text, -1) {
			start, end := block[0], block[1]
			parts := fenced.FindStringSubmatch(text[start:end])
			language, body := parts[1], parts[2]
			line := 1 + strings.Count(text[:start], "\n")
			switch {
			case language == "go" || language == "sh":
				examples = append(examples, workedExample{page: page, line: line, language: language, code: body})
				awaitsOutput = true
			case language == "text" && awaitsOutput:
				examples[len(examples)-1].output = body
				awaitsOutput = false
			default:
				t.Errorf("%s:%d: this block is neither an example nor the output of one", page, line)
			}
		}
	}
	return examples
}

// buildExamples links all Go examples into one program, which runs the one whose number it is given.
func buildExamples(t *testing.T, examples []workedExample, program string) {
	t.Helper()
	folder := t.TempDir()
	var files []string
	write := func(name, source string) {
		path := filepath.Join(folder, name+".go")
		qec.Must(0, os.WriteFile(path, []byte(source), 0o600))
		files = append(files, path)
	}
	cases := ""
	for number, example := range examples {
		if example.language != "go" {
			continue
		}
		name := fmt.Sprint("example", number)
		write(name, strings.Replace(example.program(), "func main()", "func "+name+"()", 1))
		cases += fmt.Sprintf("case \"%d\": %s()\n", number, name)
	}
	write("main", "package main\nimport \"os\"\nfunc main() {\nswitch os.Args[1] {\n"+cases+"}\n}\n")
	goBuild(t, program, files...)
}

// program returns a Go example as a whole program, whose compile errors point at the page.
func (e workedExample) program() string {
	code := fmt.Sprintf("//line %s:%d\n%s", filepath.Base(e.page), e.line+1, e.code)
	if strings.HasPrefix(e.code, "package main") {
		return code
	}
	imports := ""
	for _, path := range manualImports {
		if regexp.MustCompile(`\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(e.code) {
			imports += fmt.Sprintf("import %q\n", path)
		}
	}
	return "package main\n" + imports + "func main() {\n" + code + "}\n"
}

func goBuild(t *testing.T, program string, sources ...string) {
	t.Helper()
	const withoutSymbols = "-ldflags=-s -w" // links faster
	arguments := append([]string{"build", "-buildvcs=false", withoutSymbols, "-o", program}, sources...)
	if said, err := exec.CommandContext(t.Context(), "go", arguments...).CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", filepath.Base(program), err, said)
	}
}

// showsOutput says whether a page's text stands for what was printed. All must be the same but the width of
// spaces and the numbers that are cut short: 0.00053… and 5.3…e-04 give the first digits, and … alone none.
func showsOutput(shown, printed string) bool {
	const anyNumber = `(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)`
	cutNumber := regexp.MustCompile(`(?:-?\d+(?:\.\d+)?)?…(?:e[-+]\d+)?`)
	pattern := cutNumber.Split(evenlySpaced(shown), -1)
	for i, literal := range pattern {
		pattern[i] = regexp.QuoteMeta(literal)
	}
	match := regexp.MustCompile("^" + strings.Join(pattern, anyNumber) + "$").FindStringSubmatch(evenlySpaced(printed))
	if match == nil {
		return false
	}
	return slices.EqualFunc(cutNumber.FindAllString(shown, -1), match[1:], showsNumber)
}

// showsNumber says whether the digits before the … are those of the printed number, cut off or rounded.
func showsNumber(shown, printed string) bool {
	digits, exponent, _ := strings.Cut(shown, "…")
	if digits == "" {
		return true
	}
	_, decimals, _ := strings.Cut(digits, ".")
	lastPlace := qec.Must(strconv.ParseFloat("1"+exponent, 64)) * math.Pow10(-len(decimals))
	want := qec.Must(strconv.ParseFloat(digits+exponent, 64))
	got := qec.Must(strconv.ParseFloat(printed, 64))
	excess := (got - want) / math.Copysign(lastPlace, want)
	return -0.5 <= excess && excess < 1
}

// evenlySpaced leaves one space between the words of a line, since a table's columns widen with its digits.
func evenlySpaced(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = strings.Join(strings.Fields(line), " ")
	}
	return strings.Join(lines, "\n")
}
