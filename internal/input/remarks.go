package input

import (
	"slices"

	"canrta/internal/network"
)

// namesShown is how many names a warning lists before it only counts them.
const namesShown = 5

const sharedIDRemark = "messages that share an identifier are all kept, and each delays the other"

// remarks gathers warnings of one kind into one line.
type remarks struct {
	kinds []remark
}

type remark struct {
	text  string
	first network.Position
	names []string
}

// add notes that the text, which says what was found and what was made of it,
// holds for one more name.
func (r *remarks) add(at network.Position, text, name string) {
	i := slices.IndexFunc(r.kinds, func(k remark) bool { return k.text == text })
	if i < 0 {
		i, r.kinds = len(r.kinds), append(r.kinds, remark{text: text, first: at})
	}
	r.kinds[i].names = append(r.kinds[i].names, name)
}

// problems has one warning a kind, at the first place where it was found.
func (r *remarks) problems() network.Problems {
	var all network.Problems
	for _, k := range r.kinds {
		all.Addf(k.first, "%s: %s", k.text, network.NameList(slices.Compact(k.names), namesShown))
	}
	return all
}
