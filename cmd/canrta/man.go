//go:build man

package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
)

// A build with the tag "man" answers "canrta man FOLDER" with the man pages.
// The tag keeps their generator out of the program that is shipped.
func init() {
	if len(os.Args) == 3 && os.Args[1] == "man" {
		cobra.CheckErr(writeManPages(os.Args[2]))
		os.Exit(0)
	}
}

func writeManPages(folder string) error {
	root := newRoot()
	root.DisableAutoGenTag = true
	root.InitDefaultVersionFlag()
	// The generator reads help texts as Markdown, and they are plain text.
	literal := strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "<", `\<`, "[", `\[`)
	for _, cmd := range append(root.Commands(), root) {
		cmd.Long = literal.Replace(cmd.Long)
	}
	return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "canrta " + root.Version, Manual: "canrta manual"}, folder)
}
