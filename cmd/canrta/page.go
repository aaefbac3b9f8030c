package main

import (
	"github.com/spf13/cobra"

	"canrta/internal/network"
	"canrta/internal/report"
	"canrta/internal/result"
)

// analysisReport is the report of analyze and simulate.
func analysisReport(_ *cobra.Command, _ *output, _ *network.Network, bounds *result.Network) *report.Report {
	return report.Analysis(bounds)
}
