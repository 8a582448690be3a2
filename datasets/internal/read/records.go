package read

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var jsonObjects = regexp.MustCompile(`^\s*((#|//|\x60{3}).*\s*)*(\[\s*)?\{\s*["'}]`)

type object = map[string]json.RawMessage

// jsonTable reads IBM's backend properties, a list of records, or an object of lists.
func jsonTable(r *report, text string, selection Selection) (Table, error) {
	var properties struct {
		Qubits [][]property `json:"qubits"`
	}
	if json.Unmarshal([]byte(text), &properties) == nil && len(properties.Qubits) > 0 {
		return backendTable(r, properties.Qubits, selection)
	}
	var records []object
	if json.Unmarshal([]byte(text), &records) == nil {
		return namedTable(r, recordSheet(records), selection)
	}
	var members object
	if err := json.Unmarshal([]byte(text), &members); err != nil {
		return Table{}, r.fail(0, fmt.Sprintf("this is not valid JSON (%v); write it with json.dump", err))
	}
	return objectTable(r, members, selection)
}

// namedTable reads a sheet from JSON, where columns have no order and must be picked by name.
func namedTable(r *report, s sheet, selection Selection) (Table, error) {
	if selection.Columns == nil && len(s.header) == 1 {
		selection.Columns = []Column{{Name: s.header[0]}}
	}
	if selection.Columns == nil || slices.ContainsFunc(selection.Columns, func(c Column) bool { return c.Name == "" }) {
		names := cmp.Or(listed(s.header), "no list")
		return Table{}, r.fail(0, fmt.Sprintf(`it holds %s; pick by name with "columns"`, names))
	}
	return s.table(r, selection)
}

// A property is one calibrated value of a qubit in IBM's backend properties.
type property struct {
	Name, Unit string
	Value      json.RawMessage
}

func backendTable(r *report, qubits [][]property, selection Selection) (Table, error) {
	records := make([]object, len(qubits))
	for qubit, properties := range qubits {
		records[qubit] = object{"qubit": json.RawMessage(strconv.Itoa(qubit))}
		for _, p := range properties {
			if p.Unit != "" {
				p.Name += " (" + p.Unit + ")"
			}
			records[qubit][p.Name] = p.Value
		}
	}
	s := recordSheet(records)
	for qubit := range s.rows {
		s.rows[qubit].text = fmt.Sprint("qubit ", qubit)
	}
	table, err := namedTable(r, s, selection)
	if slices.ContainsFunc(table.Header, func(name string) bool { return strings.HasPrefix(name, "T2 ") }) {
		r.note(0, "IBM measures T2 with an echo, so it may be much longer than T2*")
	}
	return table, err
}

func recordSheet(records []object) sheet {
	const mostNames = 256 // so that records with unrelated keys cannot fill the memory
	names := map[string]bool{}
	for _, members := range records {
		for _, name := range slices.Sorted(maps.Keys(members)) {
			if len(names) < mostNames {
				names[name] = true
			}
		}
	}
	s := sheet{header: slices.Sorted(maps.Keys(names))}
	for i, members := range records {
		row := record{line: line{text: fmt.Sprint("entry ", i+1)}}
		for _, name := range s.header {
			row.cells = append(row.cells, strings.Trim(string(members[name]), `"`))
		}
		s.rows = append(s.rows, row)
	}
	return s
}

// objectTable takes the lists of an object for columns, or its only list for the table. Its texts are remarks.
func objectTable(r *report, members object, selection Selection) (table Table, err error) {
	var lists, remarks []string
	var records []object
	for _, name := range slices.Sorted(maps.Keys(members)) {
		var entries []json.RawMessage
		switch member := members[name]; {
		case member[0] == '"' || strings.Contains(strings.ToLower(name), "unit"):
			var content any
			_ = json.Unmarshal(member, &content) // it is valid
			remarks = append(remarks, fmt.Sprintf("%s: %v", name, content))
		case member[0] == '[':
			_ = json.Unmarshal(member, &entries)
			lists = append(lists, name)
		}
		for i, entry := range entries {
			if i == len(records) {
				records = append(records, object{})
			}
			records[i][name] = entry
		}
	}
	if len(lists) == 1 && selection.Columns == nil && selection.Qubits == nil {
		var list printedList
		problem := list.add(string(members[lists[0]]))
		if problem == "" {
			problem = list.fill(&table)
		}
		if problem != "" {
			return Table{}, r.fail(0, fmt.Sprintf("in %s, %s", quote(lists[0]), problem))
		}
		table.Header = slices.Repeat(lists, len(table.Rows[0]))
	} else if table, err = namedTable(r, recordSheet(records), selection); err != nil {
		return Table{}, err
	}
	for _, remark := range remarks {
		table.addRemark(remark)
	}
	return table, nil
}
