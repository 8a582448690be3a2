package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// listOpening matches the start of a list of numbers as JSON, Python, numpy and MATLAB print it.
	listOpening = regexp.MustCompile(`^\s*([^\[\]=:,]+[=:]\s*)?(?:[\w.]+\(\s*)?(\[[\s\[(]*(?:$|[-+.\d]|np\.|array\().*)`)
	wordAfter   = regexp.MustCompile(`\] *[\pL\d]`) // as in the title "[1] Some paper"
	numpyScalar = regexp.MustCompile(`np\.(?:float|int)\d+\(([^()]*)\)`)
	listEnd     = regexp.MustCompile(`^[\s,;]*(dtype=[\w.'"<]+)?[\s);]*$`)
	listToken   = regexp.MustCompile(`[\[\];,]|[^\s\[\];,]+`)
	tuples      = strings.NewReplacer("array([", "[", "])", "]", "(", "[", ")", "]")
)

// printedTable reads a list in brackets, with any titles above it. If the text has none, found is false.
func printedTable(r *report, text string) (table Table, found bool, err error) {
	if !strings.Contains(text, "[") {
		return Table{}, false, nil
	}
	var titles []line
	var list printedList
	for l := range linesOf(text) {
		if l.text, _ = cutComment(l.text); l.text == "" {
			continue
		}
		if !found {
			match := listOpening.FindStringSubmatch(l.text)
			found = match != nil && !wordAfter.MatchString(l.text)
			if !found && (len(titles) == maxTitles || mostlyNumbers(strings.FieldsFunc(l.text, isSeparator))) {
				return Table{}, false, nil
			}
			if !found {
				titles = append(titles, l)
				continue
			}
			table.addRemark(match[1])
			l.text = match[2]
		}
		if problem := list.add(l.text); problem != "" {
			return Table{}, true, r.fail(l.number, problem)
		}
	}
	if !found {
		return Table{}, false, nil
	}
	if problem := list.fill(&table); problem != "" {
		return Table{}, true, r.fail(0, problem)
	}
	r.skipped(titles, "a title")
	for _, title := range titles {
		table.addRemark(title.text)
	}
	table.addComments(text, 0)
	return table, true, nil
}

const deepestList = 3 // shots × cycles × qubits

// A printedList collects the numbers of nested lists, and checks that they form a rectangle.
type printedList struct {
	values []float64
	open   []int                // the entries so far in each list that is open, outermost first
	sizes  [deepestList + 1]int // the entries of a closed list at each depth
	depth  int                  // at which the numbers stand
	lists  int                  // closed at the top: a row each, if there are several
	// How numbers are parted. Both ways at once would be decimal commas.
	afterNumber, afterComma, byComma, bySpace bool
}

// add takes a line, and returns what is wrong with it, if anything.
func (p *printedList) add(text string) (problem string) {
	text = numpyScalar.ReplaceAllString(text, "$1")
	if end := strings.LastIndexByte(text, ']'); end >= 0 && listEnd.MatchString(text[end+1:]) {
		text = text[:end+1]
	}
	if p.lists > 0 && len(p.open) == 0 && listEnd.MatchString(text) {
		return ""
	}
	text = tuples.Replace(text)
	for text != "" && problem == "" {
		at := listToken.FindStringIndex(text)
		if at == nil {
			break
		}
		token := text[at[0]:at[1]]
		text = text[at[1]:]
		switch {
		case token == ",":
			if p.afterComma {
				return "an entry between two commas is missing; fill it in"
			}
			p.afterComma = true
		case token == "[":
			problem = p.enter()
		case len(p.open) == 0:
			return fmt.Sprintf("%s stands after the list; remove it, or start it with #", quote(token))
		case token == "]":
			problem = p.leave()
		case token == ";" && len(p.open) == 1: // the end of a row in MATLAB
			problem = p.leave() + p.enter()
		default:
			problem = p.number(token)
		}
	}
	return problem
}

func (p *printedList) enter() (problem string) {
	if len(p.open) == deepestList {
		return "the lists are nested too deep; save a list, a matrix, or shots × cycles × qubits"
	}
	p.open = append(p.open, 0)
	p.afterNumber, p.afterComma = false, false
	return ""
}

func (p *printedList) leave() (problem string) {
	depth := len(p.open)
	size := p.open[depth-1]
	if size == 0 || p.sizes[depth] != 0 && p.sizes[depth] != size {
		return fmt.Sprintf("a list has %d entries; give every row the same number, and at least one", size)
	}
	p.sizes[depth], p.open = size, p.open[:depth-1]
	if depth > 1 {
		p.open[depth-2]++
	} else {
		p.lists++
	}
	p.afterNumber, p.afterComma = false, false
	return ""
}

func (p *printedList) number(token string) (problem string) {
	value, ok := decimal(token)
	if p.afterNumber {
		p.byComma, p.bySpace = p.byComma || p.afterComma, p.bySpace || !p.afterComma
	}
	switch {
	case token == "..." || token == "…":
		return "numpy left entries out where it printed ...; save the array with numpy.save"
	case !ok:
		return fmt.Sprintf("%s is not a finite number; replace it", quote(token))
	case p.depth != 0 && p.depth != len(p.open):
		return "numbers and lists stand side by side; give rows of one length"
	case p.byComma && p.bySpace:
		return "both commas and spaces part the numbers, so a comma may be decimal; use decimal points and one separator"
	case len(p.values) == maxNumbers:
		return fmt.Sprintf("more than %d numbers, which is the limit; save a part of the list", maxNumbers)
	}
	p.values, p.depth = append(p.values, value), len(p.open)
	p.open[p.depth-1]++
	p.afterNumber, p.afterComma = true, false
	return ""
}

// fill gives the table its rows. A flat list is one column.
func (p *printedList) fill(t *Table) (problem string) {
	switch {
	case len(p.open) > 0 || p.lists == 0:
		return "a bracket is never closed; the file may be cut short, so copy it again"
	case p.lists > 1 && p.depth > 1:
		return "there are several matrices; keep one in a file"
	}
	width := p.sizes[p.depth]
	if p.depth == 1 && p.lists == 1 {
		width = 1
	}
	if p.depth == deepestList {
		t.Block = p.sizes[deepestList-1]
	}
	t.Rows = slices.Collect(slices.Chunk(p.values, width))
	return ""
}
