package api

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

const maxKeyBytes = 255

// A body is a request's content, with the name that stands for a file in messages.
type body struct {
	io.Reader
	name string
}

// A reader puts a body into a request.
type reader func(*body, *service.Request) error

func readChanges(b *body, r *service.Request) (err error) {
	r.Changes, err = lotsize.ReadChanges(b, b.name)
	return err
}

func readProblem(b *body, r *service.Request) (err error) {
	r.Problem, err = lotsize.ReadProblem(b, b.name)
	// What is wrong with a field has a path, and shows that the format was understood.
	if input, ok := errors.AsType[*lotsize.InputError](err); ok && input.Faults[0].Path == "" {
		return fmt.Errorf("%w; the body must be JSON or YAML, which `spillover convert PROBLEM -o problem.json` makes of a workbook, a folder or a CSV file", err)
	}
	return err
}

func (s *front) body(w http.ResponseWriter, r *http.Request) (*body, error) {
	tooLarge := refuse(http.StatusRequestEntityTooLarge, "too_large", "the body is over the limit of %d bytes, which --max-body sets", s.MaxBody)
	if r.ContentLength > s.MaxBody {
		return nil, tooLarge
	}
	content, err := io.ReadAll(http.MaxBytesReader(w, r.Body, s.MaxBody))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	} else if errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, refuse(http.StatusRequestTimeout, "too_slow", "the body did not arrive within %s", transferLimit)
	} else if err != nil {
		return nil, badRequest("the body cannot be read: %v", err)
	}
	// The content tells the format, but YAML that begins with a bracket passes for JSON.
	if strings.Contains(r.Header.Get("Content-Type"), "yaml") {
		return &body{bytes.NewReader(content), "body.yaml"}, nil
	}
	return &body{bytes.NewReader(content), "body"}, nil
}

// query refuses what it does not know: a misspelt dry_run must not change the plant.
func query(r *http.Request, known ...string) (url.Values, error) {
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, badRequest("the query cannot be read: %v", err)
	}
	for name := range values {
		if !slices.Contains(known, name) {
			return nil, badRequest("unknown query parameter %q%s", name, source.Suggest(name, known))
		}
		if len(values[name]) > 1 {
			return nil, badRequest("the query parameter %s is given more than once", name)
		}
	}
	return values, nil
}

// A changeRequest adds what the query asks of the answer.
type changeRequest struct {
	service.Request
	dryRun, plan, chart bool
}

func (s *front) readChange(w http.ResponseWriter, r *http.Request, read reader) (c changeRequest, err error) {
	values, err := query(r, "scope", "dry_run", "plan", "chart")
	if err != nil {
		return c, err
	}
	for name, flag := range map[string]*bool{"dry_run": &c.dryRun, "plan": &c.plan, "chart": &c.chart} {
		if values.Has(name) {
			if *flag, err = strconv.ParseBool(values.Get(name)); err != nil {
				return c, badRequest("%s is %q: use true or false", name, values.Get(name))
			}
		}
	}
	if c.Scope = actors.Scope(values.Get("scope")); c.Scope != "" && c.Scope != actors.Ripple && c.Scope != actors.Local {
		return c, badRequest("scope is %q: use ripple or local", c.Scope)
	}
	if c.Key = r.Header.Get("Idempotency-Key"); len(c.Key) > maxKeyBytes {
		return c, badRequest("Idempotency-Key has %d bytes, and the limit is %d", len(c.Key), maxKeyBytes)
	}
	if match := r.Header.Get("If-Match"); match != "" && match != "*" {
		if c.Revision, err = strconv.ParseUint(strings.Trim(match, `"`), 10, 64); err != nil || c.Revision == 0 {
			return c, badRequest(`If-Match is %q: give one ETag of this server, such as "7"`, match)
		}
	}
	body, err := s.body(w, r)
	if err == nil {
		err = read(body, &c.Request)
	}
	return c, err
}
