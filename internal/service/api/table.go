package api

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"mime"
	"net/url"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/service"
)

// tableFlags are those of the command line. In a query they have underscores.
func tableFlags(opts *tables.Options) *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	opts.Flags(flags)
	return flags
}

func parameterOf(flag string) string {
	return strings.ReplaceAll(strings.TrimPrefix(flag, "--"), "-", "_")
}

func tableParameters() []string {
	names := []string{"file"}
	tableFlags(new(tables.Options)).VisitAll(func(f *pflag.Flag) { names = append(names, parameterOf(f.Name)) })
	return names
}

// tableName returns the file name of a body that is a table, or else "".
func tableName(b *body, values url.Values) string {
	kind, _, _ := mime.ParseMediaType(b.request.Header.Get("Content-Type"))
	switch {
	case values.Has("file"):
		return cmp.Or(values.Get("file"), "table.csv")
	case kind == workbookType || bytes.HasPrefix(b.content, []byte("PK\x03\x04")):
		return "table.xlsx"
	case kind == "text/csv" || kind == "text/tab-separated-values":
		return "table.csv"
	}
	return ""
}

// readUpload takes a whole problem, or a table.
func readUpload(b *body, c *changeRequest) error {
	name, given := tableName(b, c.others), maps.Clone(c.others)
	delete(given, "file")
	switch {
	case name == "" && len(given) > 0:
		return badRequest("%s is for tables; name the body's file, as in file=orders.csv", slices.Min(slices.Collect(maps.Keys(given))))
	case name == "":
		return readProblem(b, c)
	case len(name) > maxKeyBytes:
		return badRequest("file has %d bytes, and the limit is %d", len(name), maxKeyBytes)
	}
	var opts tables.Options
	flags := tableFlags(&opts)
	for _, parameter := range slices.Sorted(maps.Keys(given)) {
		for _, value := range given[parameter] {
			if err := flags.Lookup(strings.ReplaceAll(parameter, "_", "-")).Value.Set(value); err != nil {
				return badRequest("%s is %.60q: %v", parameter, value, err)
			}
		}
	}
	update, notes, err := tables.ReadUpdate(name, b.content, opts)
	if err != nil {
		return question(err)
	}
	c.notes = append([]string{notes.Read}, notes.Warnings...)
	c.Table = &service.Table{Name: name, Digest: fmt.Sprintf("%x %s", sha256.Sum256(b.content), given.Encode()), Update: update}
	return nil
}

// A choice is one way to read a table that leaves a question open.
type choice struct {
	Query string `json:"query"`
	Reads string `json:"reads"`
}

// question offers queries where the table reader offers commands.
func question(err error) error {
	choices := tables.Choices(err)
	if len(choices) == 0 {
		return err
	}
	r := asRefusal(err)
	r.Message = fmt.Sprintf("%v\nAdd the query of one of the choices, and send the table again", r.input)
	for _, c := range choices {
		values := url.Values{}
		for pair := range slices.Chunk(c.Flags, 2) {
			values.Add(parameterOf(pair[0]), pair[1])
		}
		r.Choices = append(r.Choices, choice{values.Encode(), c.Reads})
	}
	return r
}
