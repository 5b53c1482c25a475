package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var recordFlags = flag.Bool("record-flags", false, "add new flags to testdata/flags.txt; none is ever removed")

func flagsOf(cmd *cobra.Command) []string {
	lines := []string{cmd.CommandPath()}
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		lines = append(lines, fmt.Sprintf("%s --%s %s", cmd.CommandPath(), f.Name, f.Value.Type()))
		if f.Shorthand != "" {
			lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), f.Shorthand, f.Name))
		}
	})
	for _, sub := range cmd.Commands() {
		lines = append(lines, flagsOf(sub)...)
	}
	return lines
}

// covers reports whether a flag is as it was recorded, or has only gained choices.
func covers(now, recorded string) bool {
	cut := strings.LastIndex(recorded, " ") + 1
	choices, same := strings.CutPrefix(now, recorded[:cut])
	return same && !slices.ContainsFunc(strings.Split(recorded[cut:], "|"), func(choice string) bool {
		return !slices.Contains(strings.Split(choices, "|"), choice)
	})
}

func TestRecordedCommandsAndFlagsStay(t *testing.T) {
	const record = "testdata/flags.txt"
	data, err := os.ReadFile(record)
	if err != nil {
		t.Fatal(err)
	}
	current, recorded := flagsOf(newRoot()), strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(current, recorded))))
	for _, line := range all {
		if !slices.ContainsFunc(current, func(now string) bool { return covers(now, line) }) {
			t.Errorf("gone or changed, which breaks scripts that use it: %s", line)
		} else if !slices.Contains(recorded, line) && !*recordFlags {
			t.Errorf("new; record it with -record-flags: %s", line)
		}
	}
	if *recordFlags {
		if err := os.WriteFile(record, []byte(strings.Join(all, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
