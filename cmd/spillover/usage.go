package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// tableGroup heads the many flags that only tables need, which would otherwise
// bury a command's own in its help.
const tableGroup = "Flags for a PROBLEM in CSV or xlsx"

// addFlagGroup adds the flags that declare makes, under a heading of their own.
func addFlagGroup(cmd *cobra.Command, heading string, declare func(*pflag.FlagSet)) {
	group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	group.SortFlags = false
	declare(group)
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
