// Package tables reads and writes problems and plans as CSV files and workbooks.
package tables

import "github.com/spf13/pflag"

// Options settle what a table leaves open. The zero value guesses nothing.
type Options struct{}

// Flags registers a flag for each option.
func (o *Options) Flags(*pflag.FlagSet) {}
