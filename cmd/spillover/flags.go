package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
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

// plainFlagError says what a flag takes, where Go's parsers would say what they tried.
func plainFlagError(_ *cobra.Command, err error) error {
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	kind := invalid.GetFlag().Value.Type()
	var takes string
	switch {
	case kind == "duration":
		takes = "a time with its unit, such as 10s, 5m or 1h30m"
	case errors.Is(err, strconv.ErrRange):
		takes = "a number that is not so large"
	case !errors.Is(err, strconv.ErrSyntax):
		return err
	case kind == "bool":
		takes = "true or false, or no value"
	case strings.HasPrefix(kind, "float"):
		takes = "a plain number such as 0.01, with no % or separators"
	case strings.HasPrefix(kind, "uint"):
		takes = "a whole number that is not negative"
	default:
		takes = "a whole number"
	}
	return fmt.Errorf("invalid argument %q for --%s: give %s", invalid.GetValue(), invalid.GetFlag().Name, takes)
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
