package read

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errLegacy = errors.New("the text is neither UTF-8 nor UTF-16; save it as UTF-8")

// Text decodes UTF-8, UTF-16 or UTF-32, drops the byte-order mark and ends every line with "\n".
// Its errors name no file, which is left to the caller.
func Text(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		if len(data)%2 != 0 {
			return "", errors.New("the UTF-16 text ends in the middle of a character; save it again as UTF-8")
		}
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the text cannot be decoded (%w); save it as UTF-8", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("this is binary data of an unknown kind, not text; unpack it, or export it as UTF-8 text")
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} { // Python's csv module writes the first on Windows
		text = strings.ReplaceAll(text, end, "\n")
	}
	if !utf8.ValidString(text) {
		number := 1
		for s := range strings.Lines(text) {
			if !utf8.ValidString(s) {
				break
			}
			number++
		}
		return "", fmt.Errorf("line %d: %w", number, errLegacy)
	}
	return text, nil
}

// wideEncoding finds UTF-16 or UTF-32 by its mark, or UTF-16 by the zero bytes of leading ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(4, len(data))])
	switch {
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(head, "\xfe\xff"), len(head) == 4 && head[1] != 0 && head[0] == 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// decode is Text for data files, with typographic characters made plain. Data are ASCII in every
// code page, so guessing one can garble only titles and column names.
func decode(r *report, data []byte) (string, error) {
	text, err := Text(data)
	if errors.Is(err, errLegacy) {
		r.note(0, "the text is not UTF-8 and was read as Windows-1252, which matters only to titles and column names")
		if data, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff"))); err == nil {
			text, err = Text(data)
		}
	}
	if err != nil {
		return "", r.fail(0, err.Error())
	}
	if strings.ContainsAny(text, "\u00a0\u2009\u202f") {
		// Made plain, the space in 1 200 would part two columns. With this mark the cell is refused.
		text = digitGroup.ReplaceAllString(text, "${1}_$2")
	}
	return strings.Map(plain, text), nil
}

var digitGroup = regexp.MustCompile(`(?m)((?:^|[^\d.])[1-9]\d{0,2})[\x{a0}\x{2009}\x{202f}](\d{3}\b)`)

func plain(c rune) rune {
	switch c {
	case '\u2212', '\u2010', '\u2011', '\u2012', '\u2013':
		return '-'
	case '\u00a0', '\u2007', '\u2009', '\u202f', '\u3000', '\f', '\v':
		return ' '
	case '“', '”':
		return '"'
	case '‘', '’':
		return '\''
	case '\ufeff', '\u200b', '\u200e', '\u200f', '\x1a': // invisible, or DOS's end of file
		return -1
	}
	if '！' <= c && c <= '～' { // full-width ASCII
		return c - '！' + '!'
	}
	return c
}

// A line is a line of text with its number, counted from 1.
type line struct {
	number int
	text   string
}

// linesOf yields the lines that hold more than spaces and separators. Tabs are kept, since a
// leading one marks an empty cell.
func linesOf(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for s := range strings.SplitSeq(text, "\n") {
			number++
			if strings.Trim(s, " \t,;\"") != "" && !yield(line{number, strings.Trim(s, " ")}) {
				return
			}
		}
	}
}

// codeLines lists the lines of a text that holds a code, with LaTeX and Python made plain.
func codeLines(r *report, text string) ([]line, error) {
	var lines []line
	for l := range linesOf(text) {
		if len(lines) == maxLines {
			return nil, r.fail(l.number, fmt.Sprintf("more than %d lines, the limit for a code; check that this is the right file", maxLines))
		}
		lines = append(lines, l)
	}
	r.findBracketedParameters(lines)
	return withoutParameterTitle(r, withoutPython(withoutLaTeX(lines))), nil
}

// cutComment parts a line at "#" or "//", or at a "%" that starts it.
func cutComment(s string) (content, comment string) {
	if rest, ok := strings.CutPrefix(strings.TrimLeft(s, " \t"), "%"); ok {
		return "", rest
	}
	if rest, ok := strings.CutPrefix(s, `"# `); ok { // a spreadsheet quotes a comment that has a comma
		return "", rest
	}
	if strings.HasPrefix(s, "```") { // Markdown's fence around pasted text
		return "", ""
	}
	at := strings.IndexByte(s, '#')
	if at >= 0 && (isSpreadsheetError(s[at:]) || at > 0 && strings.ContainsAny(s[at-1:at], ",;") && strings.HasPrefix(s[at:], "###")) {
		at = -1
	}
	if slashes := strings.Index(s, "//"); slashes >= 0 && (at < 0 || slashes < at) {
		at = slashes
	}
	if at < 0 {
		return s, ""
	}
	if content = s[:at]; strings.Trim(content, " \t,;") == "" {
		content = ""
	}
	return strings.TrimRight(content, " "), strings.TrimLeft(s[at:], "#/")
}

// isSpreadsheetError tells a failed cell, which is missing data, from a comment.
func isSpreadsheetError(s string) bool {
	return failedCell.MatchString(s)
}

// Spreadsheets translate their errors, and fill a cell that is too narrow with #.
var failedCell = regexp.MustCompile(`^#(N/A|NV|DIV/0|INF|IND|QNAN|[A-ZÜ¡]{3,10}[!?]([,;\t"]|$)|#{2,}[,;\t][+-]?\d)`)
