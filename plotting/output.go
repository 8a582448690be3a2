package plotting

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2/maybe"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/proseqec/proseqec/plotting/internal/canvas"
)

const (
	screenDPI = 120
	printDPI  = 300
)

// Show displays the figure in a notebook, with its notes below. Outside a notebook it prints a
// description and the notes. A failure is shown in place of the picture.
func (f *Figure) Show() {
	f = f.usable()
	var notes []string
	for _, member := range f.family() {
		notes = append(notes, member.notes...)
	}
	picture, err := f.PNG()
	switch {
	case err != nil:
		notes = append([]string{err.Error()}, notes...)
	case inNotebook():
		display(output{png: picture, text: f.describe()})
	default:
		display(output{text: f.describe() + "\nOutside a notebook, write it to a file with Save.\n"})
	}
	if notes = distinctNotes(notes); len(notes) > 0 {
		display(output{html: notesHTML(notes), text: notesText(notes)})
	}
}

// describe stands in for the picture where only text can be shown.
func (f *Figure) describe() string {
	var lines []string
	for _, member := range f.family() {
		p, line := member.plot, member.kind
		if p.Title.Text != "" {
			line += fmt.Sprintf(" %q", p.Title.Text)
		}
		if p.Y.Label.Text != "" {
			line += " of " + p.Y.Label.Text
		}
		if p.Y.Label.Text != "" && strings.TrimSpace(p.X.Label.Text) != "" {
			line += " against " + p.X.Label.Text
		}
		lines = append(lines, strings.TrimSpace(line+". "+member.omitted()))
	}
	return "Figure: " + strings.Join(slices.Compact(lines), "\n  ")
}

// PNG returns the picture that Show displays: a small file, at the resolution of a screen.
func (f *Figure) PNG() ([]byte, error) {
	return f.render(func(w, h vg.Length) vg.CanvasWriterTo { return canvas.NewPNG(w, h, screenDPI, true) })
}

// Save writes the figure as PDF, SVG or PNG (300 dpi), by the extension of the path, with its fonts
// embedded. If it fails, whatever was at the path is left as it was.
func (f *Figure) Save(path string) error {
	var format func(w, h vg.Length) vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".pdf":
		format = canvas.NewPDF
	case ".svg":
		format = canvas.NewSVG
	case ".png":
		format = func(w, h vg.Length) vg.CanvasWriterTo { return canvas.NewPNG(w, h, printDPI, false) }
	default:
		return fmt.Errorf("plotting: cannot tell the format of %q; end the name in .pdf, .svg or .png", path)
	}
	data, err := f.render(format)
	if err != nil {
		return err
	}
	if err := maybe.WriteFile(path, data, 0o666); err != nil {
		return fmt.Errorf("plotting: cannot save %q; check that its folder exists and is writable: %w", path, err)
	}
	return nil
}

func (f *Figure) render(format func(w, h vg.Length) vg.CanvasWriterTo) (data []byte, err error) {
	f = f.usable()
	for _, member := range f.family() {
		if member.err != nil {
			return nil, member.err
		}
	}
	// gonum panics on some settings that a user can reach through Plot.
	defer func() {
		if cause := recover(); cause != nil {
			data, err = nil, fmt.Errorf("plotting: cannot draw the %s; check any changes made through Plot(): %v", f.kind, cause)
		}
	}()
	c := format(f.width, f.height)
	f.paint(draw.New(c), *f.plot, nil)
	var file bytes.Buffer
	if _, err := c.WriteTo(&file); err != nil {
		return nil, fmt.Errorf("plotting: cannot encode the %s: %w", f.kind, err)
	}
	return file.Bytes(), nil
}
