package read

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The keys of a code in JSON, as plainKey spells them.
var (
	matrixKey  = regexp.MustCompile(`^h([xz])$`)
	indicesKey = regexp.MustCompile(`^(?:checks?|stabili[sz]ers?|generators?)?([xz])(?:checks|stabili[sz]ers|generators)?$`)
	wholeKey   = regexp.MustCompile(`^(h|(check)?matrix|paulis|checks|stabili[sz]ers?(generators|matrix)?|generators)$`)
	// meaningKey matches the keys that cannot be skipped, since the code would be valid without them, and wrong.
	meaningKey = regexp.MustCompile(`^(signs?|phases?|coeffs|(qubit)?order|firstqubit|endian(ness)?)$`)

	objectOpening = regexp.MustCompile(`^\s*\{\s*["'][^"'\n]*["']\s*:`)
)

const indicesForm = `{"checks": {"X": [[0, 1], [1, 2]], "Z": []}}`

// A field is a key of a JSON object with its value.
type field struct {
	key   string
	value json.RawMessage
}

func (f field) plainKey() string {
	return strings.NewReplacer("_", "", " ", "", "-", "").Replace(strings.ToLower(f.key))
}

// letter returns 'X' or 'Z' for the checks of one kind, and otherwise 0.
func (f field) letter() byte {
	for _, pattern := range []*regexp.Regexp{matrixKey, indicesKey} {
		if match := pattern.FindStringSubmatch(f.plainKey()); match != nil {
			return strings.ToUpper(match[1])[0]
		}
	}
	return 0
}

// fieldsOf lists the fields of a valid JSON object in their order.
func fieldsOf(object []byte) []field {
	var fields []field
	decoder := json.NewDecoder(strings.NewReader(string(object)))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		key, _ := decoder.Token()
		f := field{key: fmt.Sprint(key)}
		err = decoder.Decode(&f.value)
		fields = append(fields, f)
	}
	return fields
}

// codeFields returns the fields that hold generators, if the text is a JSON object or a printed Python
// dictionary. Where there are none, the text is left to the readers of lines.
func codeFields(r *report, text string) ([]field, error) {
	object := []byte(strings.TrimSpace(text))
	if !objectOpening.MatchString(text) {
		return nil, nil
	}
	if !json.Valid(object) {
		object = []byte(strings.ReplaceAll(string(object), "'", `"`))
	}
	if !json.Valid(object) {
		return nil, nil
	}
	var fields, kept []field
	for _, f := range fieldsOf(object) {
		if f.value[0] == '{' && wholeKey.MatchString(f.plainKey()) {
			fields = append(fields, fieldsOf(f.value)...)
		} else {
			fields = append(fields, f)
		}
	}
	var skipped []string
	var stated statedSize
	for _, f := range fields {
		key := f.plainKey()
		qubits, notWhole := strconv.Atoi(string(f.value))
		switch {
		case meaningKey.MatchString(key):
			return nil, r.fail(0, fmt.Sprintf("the key %s is not read, and may change the code; remove it, write "+
				"signs into the Pauli strings, and give order and first_qubit beside the file's name", quote(f.key)))
		case slices.ContainsFunc(kept, func(other field) bool { return other.plainKey() == key }):
			return nil, r.fail(0, fmt.Sprintf("the key %s stands twice; keep one", quote(f.key)))
		case f.value[0] == '[' && (f.letter() != 0 || wholeKey.MatchString(key)):
			kept = append(kept, f)
		case key == "n" && notWhole == nil:
			stated = statedSize{line{text: "n"}, qubits}
		default:
			skipped = append(skipped, quote(f.key))
		}
	}
	if kept == nil {
		return nil, nil
	}
	r.stated = stated
	if skipped != nil {
		const mostNamed = 12
		if len(skipped) > mostNamed {
			skipped = append(skipped[:mostNamed], "…")
		}
		r.note(0, "skipped the keys "+strings.Join(skipped, ", "))
	}
	return kept, nil
}

// explainObject replaces the error of the readers of lines, if the text was meant as a JSON object.
func explainObject(r *report, text string, err error) error {
	if err == nil || !objectOpening.MatchString(text) {
		return err
	}
	var raw json.RawMessage
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), &raw)); ok {
		number := 1 + strings.Count(text[:max(0, syntax.Offset-1)], "\n")
		return r.fail(number, fmt.Sprintf("this is not valid JSON (%v); JSON has no comments or trailing commas", syntax))
	}
	return r.fail(0, `no key holds a code; give "stabilizers" with Pauli strings or a binary matrix, the matrices `+
		`"hx" and "hz", or the qubits of each check, as in `+indicesForm)
}

// objectGenerators reads the generators in the fields of an object. Checks of X come before those of Z,
// unless all are Pauli strings, which keep their order.
func objectGenerators(r *report, fields []field, notation Notation) ([]string, error) {
	var strung []string
	var numeric []field
	for _, f := range fields {
		var entries []string
		if json.Unmarshal(f.value, &entries) == nil {
			strung = append(strung, entries...)
		} else {
			numeric = append(numeric, f)
		}
	}
	if numeric == nil {
		operators, err := parseListed(r, strung)
		if err != nil {
			return nil, err
		}
		return spelledOut(r, operators, notation)
	}
	slices.SortStableFunc(numeric, func(a, b field) int { return int(a.letter()) - int(b.letter()) })
	first, last := numeric[0], numeric[len(numeric)-1]
	switch {
	case strung == nil && len(numeric) == 1 && first.letter() == 0:
		m, err := fieldBits(r, first)
		if err != nil {
			return nil, err
		}
		return matrixGenerators(r, m, notation)
	case strung != nil, len(numeric) > 2, first.letter() == 0, len(numeric) == 2 && first.letter() == last.letter():
		return nil, r.fail(0, "several keys hold generators in different forms; keep one form")
	}
	var operators []pauli
	for _, f := range numeric {
		checks, err := fieldChecks(r, f)
		if err != nil {
			return nil, err
		}
		operators = append(operators, checks...)
	}
	if len(operators) > maxRows {
		return nil, r.fail(0, "the list "+errTooManyGenerators.Error())
	}
	if notation.Order == Qiskit {
		return nil, r.fail(0, qiskitIsForStrings)
	}
	return spelledOut(r, operators, notation)
}

// fieldBits reads a field as a binary matrix.
func fieldBits(r *report, f field) (bits, error) {
	within := &report{path: fmt.Sprintf("%s, in %s", r.path, quote(f.key))}
	m, err := parseBits(within, f.value, "")
	r.notes = append(r.notes, within.notes...)
	return m, err
}

// roleBits reads H_X or H_Z, as role says, from the fields of an object.
func roleBits(r *report, fields []field, role string) (bits, error) {
	for _, f := range fields {
		if f.plainKey() == role || len(fields) == 1 && f.letter() == 0 {
			return fieldBits(r, f)
		}
	}
	return bits{}, r.fail(0, fmt.Sprintf(`there is no matrix %q; if this is a whole code, give it alone, as "file"`, role))
}

// fieldChecks reads checks of one kind: the rows of a matrix, or the qubits of each check.
func fieldChecks(r *report, f field) ([]pauli, error) {
	var rows [][]float64
	isNumbers := json.Unmarshal(f.value, &rows) == nil && !strings.Contains(string(f.value), "null")
	// Three entries of 0 and 1 cannot be different qubits.
	isMatrix := !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) < 3 || slices.Max(row) > 1 })
	if isNumbers && !isMatrix && !matrixKey.MatchString(f.plainKey()) {
		return numberedChecks(r, f, rows)
	}
	m, err := fieldBits(r, f)
	if err != nil {
		return nil, err
	}
	if m.cols > maxQubits {
		return nil, tooLarge(r, 0, m.rows, m.cols)
	}
	checks := make([]pauli, m.rows)
	for i := range checks {
		letters := make([]byte, m.cols)
		for q := range letters {
			letters[q] = [2]byte{'I', f.letter()}[m.at(i, q)]
		}
		checks[i].letters = string(letters)
	}
	return checks, nil
}

func numberedChecks(r *report, f field, rows [][]float64) ([]pauli, error) {
	if len(rows) > maxRows {
		return nil, r.fail(0, "the list "+errTooManyGenerators.Error())
	}
	checks := make([]pauli, len(rows))
	for i, qubits := range rows {
		var factors strings.Builder
		for _, q := range qubits {
			fmt.Fprintf(&factors, "%c%s", f.letter(), strconv.FormatFloat(q, 'f', -1, 64))
		}
		check, err := parsePauli(factors.String())
		if err != nil {
			return nil, r.fail(0, fmt.Sprintf("check %d of %s does not list one or more different qubits, each by a "+
				"whole number from 0 to %d; correct it", i+1, quote(f.key), maxQubits-1))
		}
		checks[i] = check
	}
	return checks, nil
}

// explainIndices replaces the error on a binary matrix, if the text may list the qubits of each check.
func explainIndices(r *report, text string, err error) error {
	var rows [][]uint
	if err == nil || json.Unmarshal([]byte(text), &rows) != nil {
		return err
	}
	for _, row := range rows {
		if len(slices.Compact(slices.Sorted(slices.Values(row)))) < len(row) {
			return err
		}
	}
	return r.fail(0, "this is not a matrix of 0 and 1; if it lists the qubits of each check, name their kind "+
		"in one file, as in "+indicesForm)
}
