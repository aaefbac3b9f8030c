// Package renumber writes new identifiers into a network file, and keeps the
// rest of it as its author left it.
package renumber

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"canrta/internal/input"
	"canrta/internal/network"
)

// move is one message's new identifier.
type move struct {
	bus     int
	message *network.Message
	id      network.ID
}

// File returns the source's text with the identifiers of after, which is a copy of
// the network that the source describes.
//
// Where each identifier stands in its own entry, only those characters change.
// Where one comes from a DBC or an anchor, the file is laid out anew, with its
// comments and its order.
func File(source *input.Source, after *network.Network) ([]byte, error) {
	before, problems := source.Read()
	if before == nil {
		return nil, problems.Err()
	}
	var moves []move
	for i, bus := range before.Buses {
		for k, m := range bus.Messages {
			if id := after.Buses[i].Messages[k].ID; id != m.ID {
				moves = append(moves, move{i, m, id})
			}
		}
	}
	if text := patch(source, moves); says(source, text, before, after) {
		return []byte(text), nil
	}
	if text, err := rewrite(source, moves); err == nil && says(source, text, before, after) {
		return []byte(text), nil
	}
	return nil, errors.New("the new identifiers cannot be written into this file, since several buses or messages share an anchor; write those out in full")
}

// says reads the text back, so that no slip in editing can reach a user's file.
func says(source *input.Source, text string, before, after *network.Network) bool {
	edited := *source
	edited.Text = text
	read, problems := edited.Read()
	if read == nil || len(problems) > 0 || len(read.Buses) != len(after.Buses) {
		return false
	}
	for i, bus := range read.Buses {
		if len(bus.Messages) != len(after.Buses[i].Messages) {
			return false
		}
		for k, m := range bus.Messages {
			was := before.Buses[i].Messages[k]
			// On the ATM FieldBus the format does not follow from the identifier.
			sameFormat := m.Extended == was.Extended || bus.Protocol == network.ATM
			if m.ID != after.Buses[i].Messages[k].ID || m.Name != was.Name || !sameFormat {
				return false
			}
		}
	}
	return true
}

// patch replaces each old identifier where it stands.
func patch(source *input.Source, moves []move) string {
	lines := strings.SplitAfter(source.Text, "\n")
	at := func(m move) network.Position { return m.message.Origin.At("id") }
	// From the right, so that a longer number does not shift one yet to be replaced.
	for _, m := range slices.SortedFunc(slices.Values(moves), func(a, b move) int { return cmp.Compare(at(b).Column, at(a).Column) }) {
		place := at(m)
		if place.File != source.Path || place.Line > len(lines) {
			continue
		}
		line := []rune(lines[place.Line-1])
		start := min(place.Column-1, len(line))
		if start < len(line) && strings.ContainsRune(`"'`, line[start]) {
			start++
		}
		end := start
		for end < len(line) && strings.ContainsRune("0123456789abcdefxhABCDEFXH", line[end]) {
			end++
		}
		lines[place.Line-1] = string(line[:start]) + spell(m.id, string(line[start:end])) + string(line[end:])
	}
	return strings.Join(lines, "")
}

// spell writes the identifier in the manner of the old one.
func spell(id network.ID, old string) string {
	switch lower := strings.ToLower(old); {
	case strings.HasPrefix(lower, "0x"):
		return fmt.Sprintf("0x%0*X", len(old)-len("0x"), uint32(id))
	case strings.HasSuffix(lower, "h"):
		return fmt.Sprintf("%0*Xh", len(old)-len("h"), uint32(id))
	default:
		return strconv.Itoa(int(id))
	}
}

// rewrite gives each moved message an entry with its own id, and its name and
// format where those would follow from the new identifier.
func rewrite(source *input.Source, moves []move) (string, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(source.Text), &document); err != nil {
		return "", err
	}
	buses := document.Content
	if list := valueOf(buses[0], "buses"); list != nil {
		buses = list.Content
	}
	for _, m := range moves {
		if m.bus >= len(buses) {
			continue
		}
		entry := entryOf(buses[m.bus], m.message)
		if !m.message.Origin.Has("name") {
			set(entry, "name", &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: m.message.Name})
		}
		set(entry, "id", &yaml.Node{Kind: yaml.ScalarNode, Value: m.id.Hex(m.message.Extended)})
		if m.message.Extended && m.id <= network.MaxStandardID {
			set(entry, "extended", &yaml.Node{Kind: yaml.ScalarNode, Value: "true"})
		}
	}
	untagMerges(&document)
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(&document), encoder.Close())
	return out.String(), err
}

// entryOf finds the message's entry in the bus, or adds one that amends the DBC.
func entryOf(bus *yaml.Node, m *network.Message) *yaml.Node {
	list := valueOf(bus, "messages")
	if list == nil {
		list = &yaml.Node{Kind: yaml.SequenceNode}
		set(bus, "messages", list)
	}
	for _, entry := range list.Content {
		name := valueOf(entry, "name")
		if name != nil && name.Value == m.Name || entry.Line == m.Origin.Line && entry.Column == m.Origin.Column {
			return entry
		}
	}
	entry := &yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle}
	set(entry, "name", &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: m.Name})
	list.Content = append(list.Content, entry)
	return entry
}

func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for i := 0; mapping.Kind == yaml.MappingNode && i < len(mapping.Content); i += 2 {
		if strings.EqualFold(mapping.Content[i].Value, key) {
			return mapping.Content[i+1]
		}
	}
	return nil
}

func set(mapping *yaml.Node, key string, value *yaml.Node) {
	if old := valueOf(mapping, key); old != nil {
		value.HeadComment, value.LineComment, value.FootComment = old.HeadComment, old.LineComment, old.FootComment
		*old = *value
		return
	}
	mapping.Content = append(mapping.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, value)
}

// untagMerges keeps the encoder from writing "!!merge <<" for a merge key.
func untagMerges(n *yaml.Node) {
	if n.Tag == "!!merge" {
		n.Tag = ""
	}
	for _, child := range n.Content {
		untagMerges(child)
	}
}
