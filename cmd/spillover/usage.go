package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// add declares the flags under a heading of their own. Only tables need them,
// and so many would otherwise bury a command's own in its help.
func (f *problemFlags) add(cmd *cobra.Command) {
	const heading = "Flags for a PROBLEM in CSV or xlsx"
	group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	group.SortFlags = false
	f.tables.Flags(group)
	cmd.Flags().AddFlagSet(group)
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		own := pflag.NewFlagSet(cmd.Name(), pflag.ContinueOnError)
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if group.Lookup(flag.Name) == nil {
				own.AddFlag(flag)
			}
		})
		sections := []string{"Usage:\n  " + cmd.UseLine() + "\n"}
		if cmd.HasExample() {
			sections = append(sections, "Examples:\n"+cmd.Example+"\n")
		}
		sections = append(sections, "Flags:\n"+own.FlagUsages(), heading+":\n"+group.FlagUsages())
		cmd.Print(strings.Join(sections, "\n"))
		return nil
	})
}
