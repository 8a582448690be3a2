package plotting

import (
	"fmt"
	"image/color"
)

// Rename changes what the legend calls each series, in the panels and insets too: the map takes a
// label to its new text. Labels that the figure lacks are ignored, so one map can serve many figures.
func (f *Figure) Rename(names map[string]string) *Figure {
	f = f.usable()
	for _, s := range f.allSeries() {
		if name, listed := names[s.label]; listed {
			s.label = name
		}
	}
	return f
}

// Style changes the look of the series with this label in the legend, in the panels and insets too.
// A field left at zero stays as it is.
func (f *Figure) Style(label string, style Style) *Figure {
	f = f.usable()
	if err := style.check(label); err != nil {
		return f.fail(err)
	}
	var labels []string
	found := false
	for _, s := range f.allSeries() {
		labels = append(labels, s.label)
		if s.label != label {
			continue
		}
		found = true
		if style.Color != nil {
			s.style.Color = color.NRGBAModel.Convert(style.Color)
		}
		if style.Marker != 0 {
			s.style.Marker = style.Marker
		}
	}
	if !found {
		return f.fail(fmt.Errorf("plotting: no series is labelled %q; the figure has %q", label, labels))
	}
	return f
}

func (s Style) check(label string) error {
	if s.Marker < 0 || s.Marker > Star {
		return fmt.Errorf("plotting: the style of %q has marker %d; use a named one, such as plotting.Circle",
			label, s.Marker)
	}
	return nil
}

// allSeries returns each series of the figure and of those inside it, once.
func (f *Figure) allSeries() []*curve {
	var all []*curve
	seen := map[*Figure]bool{}
	for _, member := range f.family() {
		if member.curves != nil && !seen[member] {
			all = append(all, member.curves.series...)
		}
		seen[member] = true
	}
	return all
}
