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
	indicesKey = regexp.MustCompile(
		`^(?:checks?|stabili[sz]ers?|generators?)?([xz])(?:checks|stabili[sz]ers|generators)?$`)
	wholeKey = regexp.MustCompile(`^(h|(check)?matrix|paulis|checks|stabili[sz]ers?(generators|matrix)?|generators)$`)
	// meaningKey matches the keys that cannot be skipped, since the code would be valid without them, and wrong.
	meaningKey = regexp.MustCompile(`^(signs?|phases?|coeffs|(qubit)?order|firstqubit|endian(ness)?)$`)

	// remarkLine matches a line of comment, or the fence around pasted text.
	remarkLine    = regexp.MustCompile("(?m)^[ \t]*(//|#|```).*$")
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

// objectIn returns the text with its remarks blanked if it opens as an object, and otherwise nothing.
func objectIn(text string) string {
	if !strings.Contains(text, "{") {
		return ""
	}
	text = remarkLine.ReplaceAllString(text, "")
	if !objectOpening.MatchString(text) {
		return ""
	}
	return text
}

// codeFields returns the fields that hold generators, if the text is a JSON object or a printed Python
// dictionary. Where there are none, the text is left to the readers of lines.
func codeFields(r *report, text string) ([]field, error) {
	object := []byte(objectIn(text))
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
	var statedK string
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
		case key == "k" && notWhole == nil:
			statedK = string(f.value)
		default:
			skipped = append(skipped, quote(f.key))
		}
	}
	if kept == nil {
		return nil, nil
	}
	r.stated = stated
	if statedK != "" {
		r.stateParameters(line{text: "k = " + statedK}, "", statedK)
	}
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
	text = objectIn(text)
	if err == nil || text == "" {
		return err
	}
	var raw json.RawMessage
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), &raw)); ok {
		number := 1 + strings.Count(text[:max(0, syntax.Offset-1)], "\n")
		return r.fail(number, fmt.Sprintf("this is not valid JSON (%v); correct it", syntax))
	}
	return r.fail(0, `no key holds a code; give "stabilizers" with Pauli strings or a binary matrix, the matrices `+
		`"hx" and "hz", or the qubits of each check, as in `+indicesForm)
}
