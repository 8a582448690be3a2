package plotting

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// WriteJSON writes df with the type of each column, so that text such as 00000110 stays text:
//
//	{"schema": {"fields": [{"name": "eigenspace", "type": "string"}, …]},
//	"data": [{"eigenspace": "00000110", …}, …]}
//
// pandas reads it with read_json(path, orient="table", precise_float=True). Floats take the shortest
// form that reads back exactly. JSON has no NaN or infinity, so those are null, "inf" and "-inf".
func WriteJSON(w io.Writer, df dataframe.DataFrame) error {
	if err := newReader(df).err; err != nil {
		return err
	}
	var fields []string
	members := make([][]string, df.Nrow())
	for _, name := range df.Names() {
		column := df.Col(name)
		key := jsonText(name)
		fields = append(fields, fmt.Sprintf(`{"name": %s, "type": %q}`, key, jsonType(column)))
		for row := range members {
			members[row] = append(members[row], key+": "+jsonValue(column.Elem(row)))
		}
	}
	rows := make([]string, len(members))
	for row := range rows {
		rows[row] = "\n{" + strings.Join(members[row], ", ") + "}"
	}
	const layout = `{"schema": {"fields": [%s]},` + "\n" + `"data": [%s` + "\n]}\n"
	if _, err := fmt.Fprintf(w, layout, strings.Join(fields, ", "), strings.Join(rows, ",")); err != nil {
		return fmt.Errorf("plotting: cannot write the JSON: %w", err)
	}
	return nil
}

func jsonType(column series.Series) string {
	switch {
	case column.Type() == series.String:
		return "string"
	case column.Type() == series.Float || column.HasNaN(): // pandas has gaps only in floats
		return "number"
	case column.Type() == series.Int:
		return "integer"
	}
	return "boolean"
}

func jsonValue(e series.Element) string {
	switch {
	case e.Type() == series.String:
		return jsonText(e.String())
	case e.IsNA() || math.IsNaN(e.Float()):
		return "null"
	case e.Type() != series.Float:
		return e.String()
	case math.IsInf(e.Float(), 0):
		return jsonText(formatFloat(e.Float(), -1))
	}
	return formatFloat(e.Float(), -1)
}

func jsonText(text string) string {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // text always encodes
	return strings.TrimSuffix(quoted.String(), "\n")
}
