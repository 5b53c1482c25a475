package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A choice is a flag's value that must be one of a few words.
type choice[W ~string] struct {
	value *W
	words []string
}

func (c choice[W]) String() string { return string(*c.value) }
func (c choice[W]) Type() string   { return strings.Join(c.words, "|") }

func (c choice[W]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = W(word)
	return nil
}

// choiceFlag adds a flag that takes and completes one of the words. Its default
// is what value holds.
func choiceFlag[W ~string](cmd *cobra.Command, value *W, name, usage string, choices ...W) {
	var words []string
	for _, word := range choices {
		words = append(words, string(word))
	}
	cmd.Flags().Var(choice[W]{value, words}, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// jsonFlag adds --json.
func jsonFlag(cmd *cobra.Command, value *bool) {
	cmd.Flags().BoolVar(value, "json", false, "write one JSON value to standard output")
}

// printJSON writes a command's result for --json.
func printJSON(cmd *cobra.Command, result any) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// printResult writes a result for people, or for programs under --json.
func printResult(cmd *cobra.Command, asJSON bool, result interface{ Text() string }) error {
	if asJSON {
		return printJSON(cmd, result)
	}
	_, err := fmt.Fprint(cmd.OutOrStdout(), result.Text())
	return err
}
