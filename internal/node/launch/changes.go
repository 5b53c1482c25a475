package launch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/share"
	"github.com/spillover-engine/spillover/internal/service/api"
	"github.com/spillover-engine/spillover/lotsize"
)

// answerLimit is how long a firm has to take a change.
const answerLimit = 10 * time.Second

// Submit hands changes to whom they belong: the plant, or one firm.
func (c *cluster) Submit(changes []lotsize.Change, scope actors.Scope) error {
	c.changing.Lock()
	defer c.changing.Unlock()
	next, err := c.whole.Apply(changes, c.engine.Plan())
	if err != nil || len(changes) == 0 {
		return err
	}
	firmFor := func(change lotsize.Change) string { return share.FirmFor(change, c.engine.Problem(), c.names) }
	name := firmFor(changes[0])
	switch {
	case slices.ContainsFunc(changes, func(change lotsize.Change) bool { return firmFor(change) != name }):
		err = errors.New("changes that land together must all be the plant's, or all one firm's")
	case name == "":
		if err = c.plant.CheckOwn(changes); err == nil {
			err = c.engine.Submit(changes, scope)
		}
	default:
		err = c.post(name, changes, scope)
	}
	if err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.whole = next
	}
	return err
}

func (c *cluster) post(name string, changes []lotsize.Change, scope actors.Scope) error {
	c.mu.Lock()
	process := c.firms[name].process
	c.mu.Unlock()
	if process == nil {
		return fmt.Errorf("node %s is not running", name)
	}
	body, err := json.Marshal(map[string]any{"changes": changes})
	if err != nil {
		return err
	}
	request, err := http.NewRequest(http.MethodPost, process.URL+"/api/v1/changes?scope="+string(cmp.Or(scope, actors.Ripple)), bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Prefer", "respond-async")
	// The node has this process's environment, and so asks for its token.
	request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(os.Getenv(api.TokenVariable)))
	response, err := (&http.Client{Timeout: answerLimit}).Do(request)
	if err != nil {
		return fmt.Errorf("node %s: %w", name, err)
	}
	defer response.Body.Close()
	if answer, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusAccepted {
		return fmt.Errorf("node %s: %s", name, bytes.TrimSpace(answer))
	}
	return nil
}
