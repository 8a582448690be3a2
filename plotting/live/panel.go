package live

import (
	"context"
	_ "embed" // for the panel's page
	"encoding/json"
	"html/template"
	"strings"
	"time"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/comms"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

var (
	//go:embed panel.html
	panelHTML string
	//go:embed panel.js
	panelJS string
	//go:embed socket.js
	socketJS string
)

// A panel is the controls and the picture in the browser. GoNB's own widgets have no labels, and
// replacing an output makes the page jump. The page's side of the connection is in socket.js.
type panel struct {
	id    string
	inbox *inbox
}

func openPanel(kernel string, dials []*dial) panel {
	p := panel{id: "live-" + gonbui.UniqueId(), inbox: newInbox(dials)}
	// The page comes first, since GoNB passes on no output while a subscription waits for a socket.
	gonbui.UpdateHTML(p.id, panelPage(p.id, kernel, dials))
	// The subscription lasts as long as the cell: GoNB deadlocks on a message that nobody listens to.
	comms.Subscribe(p.id+"/move", func(_, message string) {
		var m move
		if json.Unmarshal([]byte(message), &m) == nil {
			p.inbox.put(m)
		}
	})
	return p
}

func panelPage(id, kernel string, dials []*dial) string {
	var page strings.Builder
	// The template is ours and the writer is memory, so this cannot fail.
	_ = template.Must(template.New("panel").Parse(panelHTML)).Execute(&page, struct {
		ID, Kernel string
		Dials      []*dial
		Script     template.JS
	}{id, kernel, dials, template.JS(socketJS + panelJS)})
	return page.String()
}

// connect reports whether the browser answers. A page without a socket has no way to say so.
func (p panel) connect(ctx context.Context) bool {
	const patience = 4 * time.Second
	gonbui.Sync() // GoNB itself waits up to 3 s
	select {
	case <-p.inbox.arrived:
		return true
	case <-ctx.Done():
		return true // nothing is left to do, with or without a browser
	case <-time.After(patience):
		return false
	}
}

// send puts a frame into the metadata of an empty output. comms.Send would have GoNB doubt its
// connection after every pause, and hold up all output while it makes another.
func (p panel) send(f frame) {
	message, _ := json.Marshal(f) // numbers, bytes and strings always encode
	gonbui.SendData(&protocol.DisplayData{
		DisplayID: p.id + "/frame",
		Data:      map[protocol.MIMEType]any{protocol.MIMETextHTML: ""},
		Metadata:  map[string]any{"frame": string(message)},
	})
}

func (p panel) close() {
	gonbui.UpdateHTML(p.id+"/frame", "")
	gonbui.UpdateHTML(p.id, "")
	gonbui.Sync()
}
