package datasets

import (
	"bytes"
	"strconv"
	"strings"
)

// Comments, and the letter case of names, change nothing in a study's results.

// commentKey may stand in any object of a study.
const commentKey = "comment"

func lowerCaseName(v value) (string, error) {
	name, err := text[string](v)
	return strings.ToLower(name), err
}

// canonical returns a swept value as it labels its rows: without comments, with names in lower case
// and operators in capitals. The value has been read once already, so it has no mistakes.
func (m member) canonical() value {
	var parts []string
	switch {
	case m.key == "counterpart":
		return bytes.ToLower(m.value)
	case m.key == "about":
		entries, _ := oneOrMore(text[string])(m.value)
		for _, entry := range entries {
			parts = append(parts, strconv.Quote(strings.ToUpper(entry)))
		}
		if !m.startsWith('[') {
			return value(parts[0])
		}
		return value("[" + strings.Join(parts, ",") + "]")
	case !bytes.ContainsRune(m.value, '{'):
		return m.value
	case m.startsWith('['):
		items, _ := listOf(asIs)(m.value)
		for _, item := range items {
			parts = append(parts, string(member{m.key, item}.canonical()))
		}
		return value("[" + strings.Join(parts, ",") + "]")
	case m.startsWith('{'):
		members, _ := m.members()
		for _, inner := range members {
			parts = append(parts, strconv.Quote(inner.key)+":"+string(inner.canonical()))
		}
		return value("{" + strings.Join(parts, ",") + "}")
	}
	return m.value
}
