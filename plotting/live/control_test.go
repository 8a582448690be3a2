package live

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestSlidersTakeRoundValues(t *testing.T) {
	for _, c := range []struct {
		slider Range
		count  int
		begins string
	}{
		{Slider("", -1, 1, 0.5), 101, "-1 -0.98 -0.96"},
		{Slider("", 0, 0.3, 0.1), 61, "0 0.005 0.01 0.015"},
		{Slider("", -0.125, 1, 0.013), 59, "-0.125 -0.12 -0.1"},
		{Slider("", 1, 9, 3).Whole(), 9, "1 2 3"},
		{LogSlider("", 1e-3, 1, 0.1), 61, "0.001 0.0011 0.0012 0.0014"},
		{LogSlider("", 1, 100, 10).Whole(), 30, "1 2 3 4 5 6 7 8 9 10 11 12 14"},
	} {
		texts := c.slider.dial.Texts
		if len(texts) != c.count || !strings.HasPrefix(strings.Join(texts, " "), c.begins) {
			t.Errorf("got %d values %v, want %d from %s", len(texts), texts, c.count, c.begins)
		}
		for i, text := range texts {
			if typed, _ := strconv.ParseFloat(text, 64); typed != c.slider.values[i] {
				t.Errorf("%v is labelled %s", c.slider.values[i], text)
			}
		}
	}
}

func TestAnySliderHoldsItsEndsAndStart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfNDistinct(rapid.Float64Range(-1e300, 1e300), 3, 3, rapid.ID).Draw(t, "x")
		slices.Sort(x)
		sliders := []Range{Slider("", x[0], x[2], x[1])}
		if x[0] > 0 {
			sliders = append(sliders, LogSlider("", x[0], x[2], x[1]))
		}
		for _, s := range sliders {
			if got := []float64{s.values[0], s.values[s.dial.Start], s.values[len(s.values)-1]}; !slices.Equal(got, x) {
				t.Fatalf("got %v", got)
			}
		}
	})
}

func TestMistakenControlsAreExplained(t *testing.T) {
	twice := Select("a", "b")
	for want, controls := range map[string][]Control{
		`"a" runs from 1 to 0`:        {Slider("a", 1, 0, 0)},
		`"a" runs from 0 to +Inf`:     {Slider("a", 0, math.Inf(1), 0).Whole()},
		"starts at NaN":               {Slider("a", 0, 1, math.NaN())},
		"give a value from 0 to 1":    {Slider("a", 0, 1, 2)},
		"give a positive lower end":   {LogSlider("a", 0, 1, 1)},
		"whole numbers starts at 0.5": {Slider("a", 0, 9, 0.5).Whole()},
		`"a" has no choices`:          {Select("a")},
		"control 1 is empty":          {Range{}},
		"control 2 is empty":          {twice, nil},
		`"a" is passed to Run twice`:  {twice, twice},
	} {
		_, err := newScene(func(context.Context, View) error { return nil }, controls)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPageEscapesUserText(t *testing.T) {
	const text = `</script><b>"`
	if page := panelPage("id", "kernel", []*dial{Select(text, text).dial}); strings.Contains(page, "<b>") || strings.Count(page, "</script>") != 1 {
		t.Errorf("the text is not escaped in\n%s", page)
	}
}
