//go:build man

package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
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
		cmd.Flags().VisitAll(showPlaceholder)
	}
	return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "canrta " + root.Version, Manual: "canrta manual"}, folder)
}

// showPlaceholder makes an option read as in --help. The generator writes the
// default value where the name of the value belongs.
func showPlaceholder(flag *pflag.Flag) {
	placeholder, usage := pflag.UnquoteUsage(flag)
	if placeholder == "" {
		return
	}
	if flag.DefValue != "" && flag.DefValue != "0" {
		usage += " (default " + flag.DefValue + ")"
	}
	flag.DefValue, flag.Usage = placeholder, usage
}
