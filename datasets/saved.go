package datasets

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2/maybe"

	"github.com/proseqec/proseqec/datasets/internal/read"
	"github.com/proseqec/proseqec/qec"
)

// The versions of a saved study; docs/studies.md describes them. The first release ignored some units,
// so a study that converts any has a format of its own, and neither release can mistake the other's work.
const (
	formatWithoutUnits = 1
	snapshotFormat     = 2
)

// snapshot is a study with copies of its input files, so that later edits cannot reach it.
type snapshot struct {
	Format int               `json:"saved_format"`
	Shards int               `json:"shards"`
	Inputs map[string]string `json:"inputs"` // the name in the study, and that of the copy beside the snapshot
	Study  json.RawMessage   `json:"study"`
	// Version is the build that saved it first. Shards of different builds must agree on a snapshot's
	// name, so this is no part of its identity.
	Version string `json:"version,omitempty"`
}

func (s snapshot) encode() ([]byte, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // swept values are printed as they were written
	err := encoder.Encode(s)
	return data.Bytes(), err
}

// identity returns what is the same in every build's copy of a snapshot, or nil for a damaged one.
func identity(data []byte) []byte {
	var s snapshot
	if json.Unmarshal(data, &s) != nil {
		return nil
	}
	s.Version = ""
	unversioned, _ := s.encode() // what was decoded encodes
	return unversioned
}

// fileHasSnapshot reports whether the file holds the snapshot, whichever build saved it.
func fileHasSnapshot(path string, data []byte) bool {
	held, err := os.ReadFile(path)
	return err == nil && bytes.Equal(identity(held), identity(data))
}

// latestName is the snapshot, in a folder's studies, that was saved last.
const latestName = "latest.json"

func (p *parser) unwrapSnapshot(path string) error {
	members, err := p.source.members()
	if err != nil || !slices.ContainsFunc(members, func(m member) bool { return m.key == "saved_format" }) {
		return err
	}
	var s snapshot
	if err := json.Unmarshal(p.source, &s); s.Format > snapshotFormat {
		return fmt.Errorf("it has format %d, and this release reads format %d; use a newer release", s.Format, snapshotFormat)
	} else if err != nil {
		return err
	}
	for name, copied := range s.Inputs {
		p.inputs[name] = filepath.Join(p.dir, filepath.Base(copied))
		if data, err := read.File(p.inputs[name]); err != nil || nameByContent(".input", data) != copied {
			return fmt.Errorf("its copy of %s is missing or damaged; save the study again from the original files", name)
		}
	}
	p.source, p.saved, p.shards = value(s.Study), path, s.Shards
	p.savedFormat = s.Format
	return nil
}

// nameByContent names a file by its hash, so that writers at the same time agree and damage shows.
func nameByContent(extension string, data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:12]) + extension
}

func writeByContent(dir, extension string, data []byte) (string, error) {
	name := nameByContent(extension, data)
	if fileHas(filepath.Join(dir, name), data) {
		return name, nil
	}
	return name, maybe.WriteFile(filepath.Join(dir, name), data, 0o666)
}

func fileHas(path string, data []byte) bool {
	held, err := os.ReadFile(path)
	return err == nil && bytes.Equal(held, data)
}

// Save copies the study file and its inputs into a folder, as the study that [Load] reads there,
// to be run in so many shards. It returns the copy, which has the folder as its Store, and its path.
// Changes to Model and Axes after reading are not saved.
func (s *Study) Save(dir string, shards int) (saved *Study, path string, err error) {
	if s.source == nil || shards < 1 {
		return nil, "", errors.New("only a study from ReadStudy can be saved, for one or more shards")
	}
	studies := filepath.Join(dir, "studies")
	var data []byte // stays nil for a Slurm task, which must not change what Load reads
	if path = s.saved; filepath.Dir(path) != studies || s.shards != shards {
		if path, data, err = s.writeSnapshot(studies, shards); err != nil {
			return nil, "", fmt.Errorf("cannot save the study: %w", err)
		}
	}
	if saved, err = ReadStudy(path); err != nil {
		return nil, "", err
	}
	saved.Model.Store = dir
	if latest := filepath.Join(studies, latestName); data != nil && !fileHasSnapshot(latest, data) {
		if err = saved.validate(shards); err != nil {
			return nil, "", err
		}
		if err = maybe.WriteFile(latest, data, 0o666); err != nil {
			return nil, "", fmt.Errorf("cannot save the study: %w", err)
		}
	}
	return saved, path, nil
}

// validate keeps a mistaken study from displacing a folder's latest. A run checks all its points
// before it heeds its context.
func (s *Study) validate(shards int) error {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if err := s.Model.RunShard(ctx, 1, shards, s.Axes...); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

func (s *Study) writeSnapshot(dir string, shards int) (string, []byte, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", nil, err
	}
	copies := map[string]string{}
	for name, path := range s.inputs {
		data, err := read.File(path)
		if err == nil {
			copies[name], err = writeByContent(dir, ".input", data)
		}
		if err != nil {
			return "", nil, err
		}
	}
	format := formatWithoutUnits
	if s.convertsUnits {
		format = snapshotFormat
	}
	data, err := snapshot{
		Format: format, Shards: shards, Inputs: copies, Study: json.RawMessage(s.source),
		Version: qec.Version(),
	}.encode()
	if err != nil {
		return "", nil, err
	}
	path := filepath.Join(dir, nameByContent(".json", identity(data)))
	if fileHasSnapshot(path, data) {
		return path, data, nil
	}
	return path, data, maybe.WriteFile(path, data, 0o666)
}

// Load returns the result of the study that was last saved in a folder, without sampling.
// If work is missing, the error wraps a [qec.MissingShards].
func Load(ctx context.Context, dir string) (*qec.Result, error) {
	path := filepath.Join(dir, "studies", latestName)
	if _, err := os.Stat(path); err != nil {
		return nil, fmt.Errorf("%s holds no saved study; make one with qec run -save or qec submit", dir)
	}
	study, err := ReadStudy(path)
	if err != nil {
		return nil, err
	}
	study.Model.Store = dir
	result, err := study.Model.Merge(ctx, study.shards, study.Axes...)
	if errors.As(err, new(qec.MissingShards)) {
		err = fmt.Errorf("%w (of %d; only work on the study and input files saved last counts)", err, study.shards)
	}
	return result, err
}
