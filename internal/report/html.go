package report

import (
	"bytes"
	"errors"
)

func (d document) writeHTML(*bytes.Buffer) error { return errors.New("no HTML yet") }
