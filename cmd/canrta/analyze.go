package main

import (
	"github.com/spf13/cobra"

	"canrta/internal/network"
	"canrta/internal/protocols"
)

func newAnalyze() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "analyze FILE",
		Aliases: []string{"analyse"},
		Short:   "Worst-case response time and verdict of every message",
		Long: `Bound the response time of every message and hold it to its deadline. With a
fault rate, also give each message's probability of a miss.

FILE is a network file (.yaml), a .dbc, a .csv, or - for standard input.`,
		Example: `  canrta analyze bus.yaml
  canrta analyze car.dbc --bitrate 500k --untimed 100ms
  canrta analyze bus.yaml --max-load 70% --min-slack 10% -o report.html`,
		Args: takes("FILE"),
	}
	in, out, limits := addLoader(cmd), addOutput(cmd), addLimits(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		net, err := in.load(cmd, args[0])
		if err != nil {
			return err
		}
		bounds, err := protocols.Analyze(net, *limits)
		if err != nil {
			return err
		}
		bounds.Only(in.Bus)
		if err := out.report(cmd, analysisReport(cmd, out, net, bounds), bounds.Warnings); err != nil {
			return err
		}
		return gate(bounds.Passed)
	}
	return cmd
}

func addLimits(cmd *cobra.Command) *protocols.Limits {
	limits := &protocols.Limits{}
	addFlag(cmd, &limits.MaxLoad, "max-load", "PERCENT", network.ParseRatio, "fail above this bus load, such as 70%")
	addFlag(cmd, &limits.MinSlack, "min-slack", "PERCENT", network.ParseRatio, "fail with less of a deadline left, such as 10%")
	return limits
}
