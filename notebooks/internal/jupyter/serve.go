package jupyter

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/proseqec/proseqec/notebooks/internal/process"
)

// A Server says how to serve a folder of notebooks.
type Server struct {
	Dir         string
	Port        int // the first one tried
	OpenBrowser bool
	Ready       func(url string) // called once, with the token in the address
}

// Serve runs Jupyter on the loopback address until ctx is cancelled or the user quits from the browser.
func (s *Session) Serve(ctx context.Context, server Server) error {
	token := rand.Text()
	config, err := s.pinToken(token)
	if err != nil {
		return err
	}
	command := process.Command{
		Args: []string{s.setup.Program, "--ip=127.0.0.1", "--port=" + strconv.Itoa(server.Port), "--allow-root",
			"--no-browser", "--MultiKernelManager.default_kernel_name=" + kernelName},
		Dir: server.Dir,
		Env: append(s.env(), "JUPYTER_CONFIG_PATH="+config, "JUPYTER_TOKEN="+token),
	}
	door := doorway{scratch: s.scratch}
	defer door.remove()
	ended := make(chan error)
	go func() {
		_, err := command.Run(ctx)
		ended <- err
	}()
	poll := time.Tick(50 * time.Millisecond)
	for {
		select {
		case err := <-ended:
			if err != nil && ctx.Err() == nil {
				return fmt.Errorf("the Jupyter server stopped: %w", err)
			}
			return nil
		case <-poll:
			url, ok := s.address()
			if !ok {
				continue
			}
			poll = nil
			url += "?token=" + token
			if server.OpenBrowser {
				if err := door.open(ctx, url); err != nil {
					log.Printf("Cannot open a browser: %v", err)
				}
			}
			server.Ready(url)
		}
	}
}

// pinToken returns a folder of configuration that sets the token. The installation's configuration
// could override JUPYTER_TOKEN, even with none, and other users could read a command line.
func (s *Session) pinToken(token string) (string, error) {
	dir := filepath.Join(s.scratch, "config")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	notebook := fmt.Appendf(nil, `{"NotebookApp": {"token": %q}}`, token)
	lab := fmt.Appendf(nil, `{"ServerApp": {"token": %[1]q}, "IdentityProvider": {"token": %[1]q}}`, token)
	return dir, errors.Join(
		os.WriteFile(filepath.Join(dir, "jupyter_notebook_config.json"), notebook, 0o600),
		os.WriteFile(filepath.Join(dir, "jupyter_server_config.json"), lab, 0o600))
}

// address reads the file that Jupyter writes once it has found a free port and listens.
func (s *Session) address() (string, bool) {
	files, _ := os.ReadDir(s.runtimeDir()) // not there at first
	for _, file := range files {
		if ok, _ := filepath.Match("*server-*.json", file.Name()); !ok {
			continue
		}
		var info struct{ URL string }
		data, err := os.ReadFile(filepath.Join(s.runtimeDir(), file.Name()))
		if err == nil && json.Unmarshal(data, &info) == nil {
			return info.URL, true
		}
	}
	return "", false
}
