package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"unicode/utf8"
)

// Stdin is what messages call standard input.
const Stdin = "<stdin>"

// headBytes is how much of an input decides its encoding and format.
const headBytes = 64 << 10

// Stream is an open input whose format is known. Reading gives its text
// unpacked, and in UTF-8 if it was in UTF-16 or UTF-32.
type Stream struct {
	io.Reader
	// Path is what messages call the input.
	Path   string
	Format Format
	// Size is the number of bytes stored, or 0 if that is not known.
	Size int64
	// Head is the start of the text, for a look ahead.
	Head string

	loneCR bool
	dir    string
	raw    *meter
	file   *os.File
}

// meter tells a watcher how many stored bytes have been read.
type meter struct {
	io.Reader
	untold int64
	watch  func(int64)
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	if m.untold += int64(n); m.watch != nil {
		m.watch(m.untold)
		m.untold = 0
	}
	return n, err
}

// OpenStream opens the file at path, or stdin for "-". It refuses what is not
// text, and the formats of other tools, by name.
func OpenStream(path string, stdin io.Reader) (*Stream, error) {
	if path != "-" {
		return openFile(path)
	}
	s := &Stream{Path: Stdin, dir: "."}
	return s, s.start(stdin)
}

func openFile(path string) (*Stream, error) {
	s := &Stream{Path: path, dir: filepath.Dir(path)}
	file, err := os.Open(path)
	if err != nil {
		return nil, s.Failure(err)
	}
	s.file = file
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		s.Size = info.Size()
	}
	if err := s.start(file); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Stream) start(raw io.Reader) error {
	s.raw = &meter{Reader: raw}
	head, err := s.peek(s.raw)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var unpacked io.Reader
		if unpacked, err = gzip.NewReader(s.Reader); err == nil {
			head, err = s.peek(unpacked)
		}
	}
	if wide := wideEncoding(head); err == nil && wide != nil {
		head, err = s.peek(wide.NewDecoder().Reader(s.Reader))
	}
	if err != nil {
		return s.Failure(err)
	}
	if foreign := foreignFormat(s.Path, head); foreign != "" {
		return fmt.Errorf("%s is %s", s.Path, foreign)
	}
	s.Head, s.loneCR = normalText(head), bytes.Contains(head, []byte("\r")) && !bytes.Contains(head, []byte("\n"))
	s.Format = formatOf(s.Path, s.Head)
	return nil
}

// peek goes on with r as the stream's reader, and returns its first bytes. An
// error after some of them is left for whoever reads that far.
func (s *Stream) peek(r io.Reader) ([]byte, error) {
	buffered := bufio.NewReaderSize(r, headBytes)
	head, err := buffered.Peek(headBytes)
	s.Reader = buffered
	if err != nil {
		s.Reader = io.MultiReader(bytes.NewReader(head), failedReader{err})
	}
	if len(head) > 0 || errors.Is(err, io.EOF) {
		return head, nil
	}
	return nil, err
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

// Watch has advance told of the stored bytes as they are read.
func (s *Stream) Watch(advance func(bytes int64)) { s.raw.watch = advance }

// Close releases the file.
func (s *Stream) Close() {
	if s.file != nil {
		s.file.Close()
	}
}

// Failure words an error in reading the stream.
func (s *Stream) Failure(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", s.Path, err)
}

// Source reads all of a network file, a DBC or a CSV.
func (s *Stream) Source() (*Source, error) {
	if s.Format.IsLog() {
		return nil, fmt.Errorf("%s is %s, not a network; measure it with \"canrta trace\", make a network file of it with \"canrta import\", or add it to a DBC with --log", s.Path, s.Format)
	}
	var data bytes.Buffer
	if s.Size <= MaxFileBytes {
		data.Grow(int(s.Size) + bytes.MinRead)
		if _, err := data.ReadFrom(io.LimitReader(s, MaxFileBytes+1)); err != nil {
			return nil, s.Failure(err)
		}
	}
	if max(s.Size, int64(data.Len())) > MaxFileBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB for a network file, a DBC or a CSV; give each bus its own file", s.Path, MaxFileBytes>>20)
	}
	return &Source{Path: s.Path, Dir: s.dir, Text: normalText(data.Bytes()), legacy: !utf8.Valid(data.Bytes())}, nil
}
