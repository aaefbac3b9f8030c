package main

import (
	"github.com/spf13/cobra"

	"canrta/internal/input"
	"canrta/internal/network"
)

// loader reads a network as the flags amend it.
type loader struct {
	network.Overrides
}

func addLoader(cmd *cobra.Command) *loader {
	l := &loader{}
	addFlag(cmd, &l.Bitrate, "bitrate", "RATE", network.ParseBitRate, "nominal bit rate, such as 500k")
	addFlag(cmd, &l.DataBitrate, "data-bitrate", "RATE", network.ParseBitRate, "CAN FD data rate, such as 2M")
	addChoice(cmd, &l.Protocol, "protocol", network.Protocols)
	addChoice(cmd, &l.Method, "method", network.Methods)
	addChoice(cmd, &l.Stuffing, "stuffing", network.Stuffings)
	addFlag(cmd, &l.Untimed, "untimed", "GAP", network.ParseUntimedRule, "for unknown rates: a least gap, or ignore")
	addFlag(cmd, &l.FaultRate, "fault-rate", "RATE", network.ParseFaultRate, "mean rate of random faults, such as 30/s")
	cmd.Flags().StringVar(&l.Bus, "bus", "", "report on and override only the bus of this `NAME`")
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml", "dbc", "csv"}, cobra.ShellCompDirectiveFilterFileExt)
	return l
}

// load returns the prepared network at path, or on standard input for "-".
func (l *loader) load(cmd *cobra.Command, path string) (*network.Network, error) {
	source, err := input.Open(path, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	return l.prepare(cmd, source)
}

func (l *loader) prepare(_ *cobra.Command, source *input.Source) (*network.Network, error) {
	net, problems := source.Read()
	if net == nil {
		return nil, problems.Err()
	}
	return net, net.Prepare(l.Overrides, problems)
}
