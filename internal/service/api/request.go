package api

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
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
	name    string
	content []byte
	request *http.Request
}

// A reader puts a body into a request.
type reader func(*body, *changeRequest) error

func readChanges(b *body, r *changeRequest) (err error) {
	r.Changes, err = lotsize.ReadChanges(b, b.name)
	return err
}

func readProblem(b *body, r *changeRequest) (err error) {
	r.Problem, err = lotsize.ReadProblem(b, b.name)
	// What is wrong with a field has a path, and shows that the format was understood.
	if input, ok := errors.AsType[*lotsize.InputError](err); ok && input.Faults[0].Path == "" {
		return fmt.Errorf("%w; the body must be JSON or YAML, which `spillover convert PROBLEM -o problem.json` makes of a workbook, a folder or a CSV file; a plant also takes a table as it is, with ?file=NAME.csv", err)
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
	if bytes.HasPrefix(content, []byte("#")) && !bytes.ContainsAny(content, "\r\n") {
		return nil, badRequest("the body is one line of comment: curl -d drops line ends, and --data-binary keeps them")
	}
	// The content tells the format, but YAML that begins with a bracket passes for JSON.
	if strings.Contains(r.Header.Get("Content-Type"), "yaml") {
		return &body{bytes.NewReader(content), "body.yaml", content, r}, nil
	}
	return &body{bytes.NewReader(content), "body", content, r}, nil
}

var repeatable = []string{"where", "ignore_column", "ignore_item", "stock_column"}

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
		if len(values[name]) > 1 && !slices.Contains(repeatable, name) {
			return nil, badRequest("the query parameter %s is given more than once", name)
		}
	}
	return values, nil
}

// A changeRequest adds what the query asks of the answer.
type changeRequest struct {
	service.Request
	dryRun, plan, problem, chart, resources bool
	// others are the parameters of the route's own reader, and notes what it has to tell.
	others url.Values
	notes  []string
}

func (s *front) readChange(w http.ResponseWriter, r *http.Request, read reader, others ...string) (c changeRequest, err error) {
	values, err := query(r, append([]string{"scope", "move_cost", "firm_through", "dry_run", "plan", "problem", "chart", "resources"}, others...)...)
	if err != nil {
		return c, err
	}
	c.others = maps.Clone(values)
	maps.DeleteFunc(c.others, func(name string, _ []string) bool { return !slices.Contains(others, name) })
	for name, flag := range map[string]*bool{"dry_run": &c.dryRun, "plan": &c.plan, "problem": &c.problem, "chart": &c.chart, "resources": &c.resources} {
		if values.Has(name) {
			if *flag, err = strconv.ParseBool(values.Get(name)); err != nil {
				return c, badRequest("%s is %q: use true or false", name, values.Get(name))
			}
		}
	}
	if err := c.readCalm(values); err != nil {
		return c, err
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
		err = read(body, &c)
	}
	return c, err
}

func (c *changeRequest) readCalm(values url.Values) error {
	if c.Scope = actors.Scope(values.Get("scope")); c.Scope.Check() != nil {
		return badRequest("scope is %q: use ripple or local, or full to let every lot move", c.Scope)
	}
	if values.Has("move_cost") {
		cost, err := strconv.ParseFloat(values.Get("move_cost"), 64)
		if c.MoveCost = &cost; err != nil || (actors.Calm{MoveCost: &cost}).Check(0) != nil {
			return badRequest("move_cost is %q: give a finite number that is not negative", values.Get("move_cost"))
		}
	}
	if c.FirmThrough = values.Get("firm_through"); c.FirmThrough == "" && values.Has("firm_through") {
		return badRequest("firm_through is empty: give a period's label or number, or 0 for none")
	}
	return nil
}

func readRetire(b *body, c *changeRequest) error {
	if c.Scope != "" || c.MoveCost != nil || c.FirmThrough != "" {
		return badRequest("retiring a firm takes none of scope, move_cost and firm_through")
	}
	if c.Retire = b.request.PathValue("name"); c.Retire == "" {
		return badRequest("the firm's name is empty")
	}
	return nil
}
