package harness

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/proseqec/proseqec/notebooks/internal/process"
)

// ServeHub runs JupyterLab on dir as JupyterHub would: with a bare environment, below a base URL, and
// behind a proxy that speaks https. It returns the proxy's address, with the token.
func ServeHub(t *testing.T, dir, home string) *url.URL {
	t.Helper()
	program, err := exec.LookPath("jupyter-lab")
	Check(t, err)
	token, runtimeDir := rand.Text(), t.TempDir()
	command := process.Command{Dir: dir, Args: []string{
		"env", "-i", "PATH=/usr/bin:/bin", "HOME=" + home, "JUPYTER_RUNTIME_DIR=" + runtimeDir,
		program, "--ip=127.0.0.1", "--port=18988", "--allow-root", "--no-browser", "--ServerApp.base_url=/user/some.one/",
		"--LabApp.expose_app_in_browser=True",
		// These keep it from asking other hosts for news, versions and extensions.
		"--LabApp.news_url=", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
		"--LabApp.extension_manager=readonly",
	}}
	WriteFile(t, filepath.Join(home, ".jupyter", "jupyter_server_config.json"),
		fmt.Sprintf(`{"IdentityProvider": {"token": %q}}`, token))
	settings := filepath.Join(home, ".jupyter", "lab", "user-settings", "@jupyterlab", "apputils-extension")
	WriteFile(t, filepath.Join(settings, "notification.jupyterlab-settings"), `{"fetchNews": "false"}`)
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan struct{})
	var failure error
	go func() {
		defer close(ended)
		_, failure = command.Run(ctx)
	}()
	t.Cleanup(func() {
		stop()
		<-ended
	})

	address := serverAddress(runtimeDir)
	for deadline := time.After(patience); address == nil; address = serverAddress(runtimeDir) {
		select {
		case <-ended:
			t.Fatalf("JupyterLab stopped: %v", failure)
		case <-deadline:
			t.Fatal("JupyterLab does not start")
		case <-time.After(50 * time.Millisecond):
		}
	}
	proxy := httptest.NewUnstartedServer(httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: address.Host}))
	proxy.Config.ErrorLog = log.New(io.Discard, "", 0) // GoNB's own socket comes without TLS
	proxy.StartTLS()
	t.Cleanup(proxy.Close)
	return &url.URL{Scheme: "https", Host: proxy.Listener.Addr().String(), Path: address.Path, RawQuery: "token=" + token}
}

// serverAddress is nil until the server has written its file.
func serverAddress(runtimeDir string) *url.URL {
	files, _ := filepath.Glob(filepath.Join(runtimeDir, "jpserver-*.json")) // fails only on a bad pattern
	for _, file := range files {
		var info struct{ URL string }
		if data, err := os.ReadFile(file); err == nil && json.Unmarshal(data, &info) == nil {
			address, _ := url.Parse(info.URL)
			return address
		}
	}
	return nil
}

// A Lab is JupyterLab 4 in headless Chromium. The methods of its Page act on the tab in front.
type Lab struct{ Page }

// OpenLab shows the JupyterLab at an address from ServeHub.
func OpenLab(t *testing.T, address *url.URL) Lab {
	t.Helper()
	const front = ".jp-NotebookPanel:not(.lm-mod-hidden)"
	lab := Lab{browse(t, address.JoinPath("lab"), frontEnd{
		notebook: front,
		output:   front + " .jp-OutputArea",
		failure:  front + ` [data-mime-type="application/vnd.jupyter.error"]`,
		runAll:   `void jupyterapp.commands.execute("notebook:run-all-cells")`,
		idle: `jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === "idle" &&
			jupyterapp.shell.currentWidget.content.widgets.every(cell => cell.model.executionState !== "running")`,
	})}
	lab.Wait(`globalThis.jupyterapp`)
	lab.Eval(`jupyterapp.restored`)
	lab.Wait(`!document.getElementById("jupyterlab-splash")`)
	return lab
}

// For returns the same Lab for use in a subtest.
func (l Lab) For(t *testing.T) Lab { return Lab{l.Page.For(t)} }

// Show brings a notebook's tab to the front, opening it if need be, and waits for its kernel.
func (l Lab) Show(name string) {
	l.t.Helper()
	l.Eval(fmt.Sprintf(`jupyterapp.commands.execute("docmanager:open", {path: %q}).then(async (tab) => {
		await tab.revealed;
		tab.node.dispatchEvent(new FocusEvent("focus")); // a headless window sends none, and Lab goes by it
		await tab.sessionContext.ready;
		await tab.sessionContext.session.kernel.info;
	})`, name))
	l.Wait(fmt.Sprintf(`jupyterapp.shell.currentWidget?.context?.path === %q`, name))
}

// RunCell runs the first code cell that holds the text, and waits for it.
func (l Lab) RunCell(text string) {
	l.t.Helper()
	l.Eval(fmt.Sprintf(`(() => {
		const notebook = jupyterapp.shell.currentWidget.content;
		notebook.activeCellIndex = notebook.widgets.findIndex(({model}) =>
			model.type === "code" && model.sharedModel.getSource().includes(%q));
		return jupyterapp.commands.execute("notebook:run-cell");
	})()`, text))
}
