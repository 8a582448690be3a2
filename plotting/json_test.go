package plotting_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/proseqec/proseqec/plotting"
)

func TestJSONKeepsTextDigitsAndTypes(t *testing.T) {
	const awkward = "a \"b\"\n<\\\x00"
	df := dataframe.New(
		series.New([]string{"00000110", "18446744073709551615", awkward, "NaN"}, series.String, awkward),
		series.New([]float64{1.2345678901234567e-300, math.NaN(), math.Inf(1), math.Inf(-1)}, series.Float, "x"),
		series.New([]int{1, -2, 3, 4}, series.Int, "count"),
		series.New([]any{1, nil, 3, 4}, series.Int, "gaps"),
		series.New([]bool{true, false, true, true}, series.Bool, "best"))
	var written bytes.Buffer
	if err := plotting.WriteJSON(&written, df); err != nil {
		t.Fatal(err)
	}
	type field struct{ Name, Type string }
	var got struct {
		Schema struct{ Fields []field }
		Data   []map[string]any
	}
	if err := json.Unmarshal(written.Bytes(), &got); err != nil {
		t.Fatal(err, written.String())
	}
	fields := []field{
		{awkward, "string"}, {"x", "number"}, {"count", "integer"}, {"gaps", "number"}, {"best", "boolean"},
	}
	rows := []map[string]any{
		{awkward: "00000110", "x": 1.2345678901234567e-300, "count": 1.0, "gaps": 1.0, "best": true},
		{awkward: "18446744073709551615", "x": nil, "count": -2.0, "gaps": nil, "best": false},
		{awkward: awkward, "x": "inf", "count": 3.0, "gaps": 3.0, "best": true},
		{awkward: "NaN", "x": "-inf", "count": 4.0, "gaps": 4.0, "best": true},
	}
	if !reflect.DeepEqual(got.Schema.Fields, fields) || !reflect.DeepEqual(got.Data, rows) {
		t.Error(written.String())
	}
}

func TestJSONPassesOnAFramesError(t *testing.T) {
	cause := errors.New("an earlier step")
	if err := plotting.WriteJSON(io.Discard, dataframe.DataFrame{Err: cause}); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}
