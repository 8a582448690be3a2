package read

import (
	"regexp"
	"slices"
	"strings"
)

var (
	latexSign = regexp.MustCompile(`[01IXYZ}$]\s*&\s*[=$\\01IXYZ]|\\\\\s*$|\\(begin|otimes)\b|^\s*\$.*\$\s*$`)
	// latexBreak matches the end of a row, and the two ends of an environment.
	latexBreak = regexp.MustCompile(`\\\\(\[[\w.]+\])?|\\cr\b|\\end\{\w+\*?\}|` +
		`\\begin\{(array|tabular)\}(\[\w\])?\{([^{}]|\{[^{}]*\})*\}|\\begin\{\w+\*?\}(\[[\w!]+\])?`)
	// latexLayout matches what changes only the look. Other commands stay, and are refused with their row.
	latexLayout = regexp.MustCompile(`\\(left|right)(\\?[^\w\s\\]|\\[lr]angle)|\\[,;:! \[\]()]|[$~]|` +
		`\\(hline|(top|mid|bottom)rule|q?quad|centering|nonumber|[lr]angle)\b`)
	latexFont      = regexp.MustCompile(`\\(?:math[a-z]+|text[a-z]*)\{([^{}]*)\}`)
	latexSubscript = regexp.MustCompile(`_\{(\w+)\}`)
	latexAligned   = regexp.MustCompile(`&?\s*=\s*&?`)
	// latexLeftover matches a row that still has a command in it, and so must not pass for a title.
	latexLeftover = regexp.MustCompile(`\\[lcvd]?dots|(^|[,⊗]) *[IXYZ] *[,⊗].*\\|\\.*[,⊗] *[IXYZ] *([,⊗]|$)`)
	latexSymbols  = strings.NewReplacer(`\otimes`, "⊗", `\vert`, "|", `\mid`, "|", `\overline`, `\bar`,
		`\mathbb{1}`, "I", `\openone`, "I")
)

// withoutLaTeX turns the rows of a LaTeX matrix or table into lines with commas between their cells.
// Other text comes back as it is.
func withoutLaTeX(lines []line) []line {
	if !slices.ContainsFunc(lines, isLaTeX) {
		return lines
	}
	var plain []line
	for _, l := range lines {
		if !strings.ContainsAny(l.text, `&\${%`) {
			plain = append(plain, l)
			continue
		}
		content, comment := cutComment(strings.Replace(l.text, "%", "#", 1))
		var rows []string
		for _, row := range latexBreak.Split(content, maxRows+2) {
			row = latexRow(row)
			if row != "" {
				rows = append(rows, row)
			}
		}
		if comment != "" && len(rows) == 0 {
			rows = []string{"#" + comment}
		} else if comment != "" {
			rows[len(rows)-1] += " #" + comment
		}
		for _, row := range rows {
			plain = append(plain, line{l.number, row})
		}
	}
	return plain
}

func isLaTeX(l line) bool {
	content, _ := cutComment(l.text)
	return strings.ContainsAny(content, `&\$`) && latexSign.MatchString(content)
}

func latexRow(row string) string {
	row = latexLayout.ReplaceAllString(row, " ")
	row = latexSymbols.Replace(row)
	row = latexFont.ReplaceAllString(row, "$1")
	row = latexSubscript.ReplaceAllString(row, "_$1")
	row = latexAligned.ReplaceAllString(row, "=")
	if strings.Trim(row, " \t,.&") == "" {
		return ""
	}
	if name, opensMatrix := strings.CutSuffix(row, "="); opensMatrix {
		return "#" + name
	}
	cells := strings.Split(row, "&")
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	if len(cells) > 1 && isRowName(cells[0]) {
		return cells[0] + ": " + strings.Join(cells[1:], ",")
	}
	return strings.Join(cells, ",")
}

// isRowName reports whether the first cell of a row names its operator, as g_1 and \bar{X} do.
func isRowName(cell string) bool {
	isEntry := strings.Trim(cell, "0123456789_IXYZixyz") == ""
	return !isEntry && (generatorName.MatchString(cell) || sectionOf(cell) == otherSection)
}
