package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"runtime"
)

// File returns the contents of a regular file of at most 512 MiB, unless its format is one that no reader takes.
func File(path string) ([]byte, error) {
	if path == "" {
		return nil, errors.New("the file name is empty; give the path of a file")
	}
	// Stat comes first because opening a pipe waits for a writer.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return nil, fmt.Errorf("%s: this is a directory; name a file in it", path)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: this is a device, pipe or socket, which may never end; save its contents to a file", path)
	case info.Size() > maxBytes:
		return nil, tooLong(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, maxBytes+1)); err != nil {
		return nil, unreadable(path, err)
	}
	if data.Len() > maxBytes {
		return nil, tooLong(path)
	}
	if err := refuseForeign(path, data.Bytes()); err != nil {
		return nil, err
	}
	return data.Bytes(), nil
}

// windowsPath matches a drive, a backslash, or what JSON and Go make of one, as in "data\trace.csv".
var windowsPath = regexp.MustCompile(`(^|/)[A-Za-z]:/|[\\\t\n\r\f\x08]`)

func unreadable(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if errors.Is(err, fs.ErrNotExist) && runtime.GOOS != "windows" && windowsPath.MatchString(path) {
		return fmt.Errorf(`%s: %w; this looks like a Windows path: write / for each \, and copy the file to this `+
			`machine (under WSL, C:\ is /mnt/c/)`, path, err)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w; check the name, and the folder that it is relative to", path, err)
	}
	return fmt.Errorf("%s: %w; check the path and its permissions", path, err)
}

func tooLong(path string) error {
	return fmt.Errorf("%s: the file is larger than the limit of %d MiB; save a part of it, or use .npy", path, maxBytes>>20)
}
